"""A beam tested to failure, against closed forms and against laboratory results."""

import numpy as np
import pytest
from pytest import approx

import rccourse as rc
from rccourse.aci.editions import EDITIONS

BEAM = rc.Section("8 in", "12 in", "4 ksi", "60 ksi", "2 #6 at 10 in")
EC, FR, N = 3605.0, 0.4743, 29000 / 3605  # ksi
WEIGHTLESS = {"stirrups": "enough", "self_weight": False}
STIFF = {"Ec": "34300 MPa"}
JANNEY = rc.Section("6 in", "12 in", "5250 psi", "48.3 ksi", [("600 mm^2", "8.3 in")])
OA1 = rc.Section(
    "305 mm", "552 mm", "22.6 MPa", "440 MPa", [("1000 mm^2", "424 mm"), ("1400 mm^2", "488 mm")]
)
TOP = ("300 mm^2", "50 mm")
A3 = rc.Section(
    "305 mm", "552 mm", "43.5 MPa", "438.4 MPa", [TOP, ("3800 mm^2", "457 mm")], **STIFF
)
C3 = rc.Section(
    "152 mm", "552 mm", "43.5 MPa", "439.8 MPa", [TOP, ("2400 mm^2", "457 mm")], **STIFF
)


def with_steel(area):
    return BEAM.replace(layers=[(f"{area} in^2", "10 in")])


def kips(force):
    return force.m_as("kip")


@pytest.mark.parametrize(
    ("loading", "arm", "factor"), [("third points", 18, 23 / 1296), ("midspan", 27, 1 / 48)]
)
def test_it_is_an_elastic_transformed_section_until_it_cracks(loading, arm, factor):
    added = (N - 1) * 0.88
    y = (96 * 6 + added * 10) / (96 + added)
    inertia = 1152 + 96 * (y - 6) ** 2 + added * (10 - y) ** 2
    test = rc.load_test(BEAM, "9 ft", loading, load="0.5 kip", **WEIGHTLESS)
    assert test.delta.m_as("in") == approx(factor * 0.5 * 108**3 / (EC * inertia), rel=0.003)
    assert test.c.m_as("in") == approx(y, rel=0.003)
    assert kips(test.P_cr) == approx(FR * inertia / (12 - y) / arm, rel=0.01)


def test_once_cracked_it_is_nearly_the_cracked_elastic_section():
    rho_n = N * 0.88 / 80
    kd = 10 * (np.sqrt(2 * rho_n + rho_n**2) - rho_n)
    inertia = 8 * kd**3 / 3 + N * 0.88 * (10 - kd) ** 2
    test = rc.load_test(BEAM, "9 ft", load="18 kip", **WEIGHTLESS)
    assert test.delta.m_as("in") == approx(23 / 1296 * 18 * 108**3 / (EC * inertia), rel=0.04)
    assert kips(test.P_y) == approx(52.8 * (10 - kd / 3) / 18, rel=0.015)


def test_the_peak_is_that_of_a_parabola_with_a_level_top():
    r = 2 * 4 / EC / 0.003  # the share of the compression zone that is under the parabola
    mean, centroid = 1 - r / 3, 1 - (1 / 2 - r**2 / 12) / (1 - r / 3)
    c = 1.5 * 60 / (mean * 4 * 8)  # the bars are still on their plateau, at a strain of 0.005
    test = rc.load_test(with_steel(1.5), "9 ft", **WEIGHTLESS)
    assert test.failure == "crushing after yield"
    assert kips(test.P_max) == approx(90 * (10 - centroid * c) / 18, rel=0.002)
    assert test.c.m_as("in") == approx(c, rel=0.005)


def test_self_weight_takes_its_moment_from_the_load():
    light = rc.load_test(BEAM, "9 ft", **WEIGHTLESS)
    heavy = rc.load_test(BEAM, "9 ft", stirrups="enough")
    for name in ("P_cr", "P_y", "P_max"):  # 6/L × wL²/8, with w = 0.1 kip/ft
        assert kips(getattr(light, name) - getattr(heavy, name)) == approx(0.675)


@pytest.mark.parametrize(
    ("code", "stirrups", "Vn"),
    [
        ("ACI 318-19", None, 8 * 0.011 ** (1 / 3) * 5.0596),  # √f'c·b·d = 5.0596 kip
        ("ACI 318-14", None, 2 * 5.0596),
        ("ACI 318-19", "#3 at 4 in", 2 * 5.0596 + 33),
        ("ACI 318-19", "#4 at 2 in", 10 * 5.0596),  # the web crushes
        ("ACI 318-14", "#3 at 12 in", 2 * 5.0596),  # a crack passes between them
    ],
)
def test_shear_strength_is_the_codes(code, stirrups, Vn):
    test = rc.load_test(BEAM, "9 ft", stirrups=stirrups, code=code)
    assert kips(test.P_shear) == approx(2 * (Vn - 0.1 * 44 / 12), rel=1e-4)
    assert test.P_max == min(test.P_shear, test.P_flexure)
    assert (test.failure == "diagonal tension") == (test.P_y is None) == (Vn < 13)


def test_ties_are_stirrups():
    tied = BEAM.replace(layers=["2 #3 at 2 in", "2 #6 at 10 in"], ties="#3 at 4 in")
    assert kips(rc.load_test(tied, "9 ft").sheet["Vs"].quantity) == approx(33)
    assert rc.load_test(tied, "9 ft", stirrups="none").failure == "diagonal tension"


@pytest.mark.parametrize(
    ("area", "failure", "mark"),
    [
        (0.05, "first crack", "break"),
        (0.11, "bar fracture", "break"),
        (0.88, "crushing after yield", "crushed concrete"),
        (3.2, "crushing before yield", "crushed concrete"),  # the balanced area is 2.3 in²
    ],
)
@pytest.mark.parametrize("loading", ["third points", "midspan"])
def test_each_way_of_failing_ends_a_rising_curve(area, failure, mark, loading):
    section = with_steel(area).replace(eps_cu=0.006 if failure == "bar fracture" else None)
    test = rc.load_test(section, "9 ft", loading, stirrups="enough")
    load, deflection = test.load.magnitude, test.deflection.magnitude
    assert test.failure == failure and test.picture().find(mark)
    assert (test.P_y is None) == (failure in ("first crack", "crushing before yield"))
    assert load[0] == deflection[0] == 0
    assert (np.diff(load) > 0).all() and (np.diff(deflection) >= 0).all()
    assert (load[-1], deflection[-1]) == approx((kips(test.P_max), test.delta_max.m_as("in")))
    assert test.sheet["M"].value == approx(test.sheet["Ma"].value, rel=1e-6)


def test_cracks_spread_the_axis_rises_and_the_bars_yield_as_the_load_grows():
    loads = (0, 4, 6, 16, 26, 40)
    tests = [rc.load_test(BEAM, "9 ft", load=f"{P} kip", stirrups="#3 at 4 in") for P in loads]
    cracks, yielded, crushed = (
        [len(test.picture().find(name)) for test in tests]
        for name in ("crack", "yielded bars", "crushed concrete")
    )
    assert 0 == cracks[0] == cracks[1] < cracks[2] < cracks[3] <= cracks[4] <= cracks[5]
    assert yielded == [0, 0, 0, 0, 1, 1] and crushed == [0, 0, 0, 0, 0, 1]
    assert tests[1].c > tests[2].c > tests[4].c > tests[5].c
    for test in tests:  # the layer-by-layer sum resists the moment that statics gives
        assert test.sheet["M"].value == approx(test.sheet["Ma"].value, rel=1e-6)
    words = " ".join(label.text for label in tests[0].picture().rows[0][0].labels)
    assert "Computed:" in words and "Schematic:" in words


def test_a_beam_with_no_load_at_all_is_drawn_straight():
    test = rc.load_test(BEAM, "9 ft", load="0 kip", **WEIGHTLESS)
    assert test.delta.magnitude == 0 and not test.picture().find("neutral axis")


def test_a_beam_that_its_own_weight_cracks_has_no_cracking_load():
    assert kips(rc.load_test(BEAM, "30 ft").P_cr) == 0  # 11.25 kip-ft against about 8.5


@pytest.mark.parametrize(
    ("name", "section", "span", "loading", "peak"),
    [
        ("Janney", JANNEY, "108 in", "third points", 90.8),
        ("A3", A3, "6400 mm", "midspan", 420),
        ("C3", C3, "6400 mm", "midspan", 265),
    ],
)
def test_published_flexural_peaks_are_met_within_a_tenth(name, section, span, loading, peak):
    test = rc.load_test(section, span, loading, stirrups="enough", measured=name)
    assert test.failure == "crushing after yield" and not test.sheet.warnings
    assert 0.9 * peak < test.P_max.m_as("kN") < peak
    assert test.test_ratio == approx(peak / test.P_max.m_as("kN"), rel=1e-3)
    assert "second-hand" in str(test)


@pytest.mark.parametrize(("code", "twice_Vc"), [("ACI 318M-14", 227), ("ACI 318M-19", 191)])
def test_the_codes_shear_strength_is_a_lower_bound_on_a_published_shear_failure(code, twice_Vc):
    test = rc.load_test(OA1, "3660 mm", "midspan", measured="OA1", self_weight=False, code=code)
    assert test.failure == "diagonal tension" and test.picture().find("diagonal crack")
    assert test.P_max.m_as("kN") == approx(twice_Vc, abs=1)
    assert test.picture().find("measured")[0].y.max() == approx(332)
    assert test.P_flexure.m_as("kN") > 332


@pytest.mark.parametrize("code", EDITIONS)
def test_the_units_typed_do_not_matter(code):
    metric = BEAM.replace(b="203.2 mm", h="304.8 mm", fc="27.579029 MPa", fy="413.68544 MPa")
    us, si = (rc.load_test(each, "2743.2 mm", code=code) for each in (BEAM, metric))
    assert si.load[-1].m_as("kip") == approx(kips(us.P_max), rel=1e-6)
    assert si.deflection[-1].m_as("in") == approx(us.delta_max.m_as("in"), rel=1e-6)


def test_your_own_readings_are_drawn_and_survive_a_problem_file(tmp_path):
    test = rc.load_test(BEAM, "9 ft", measured=[("5 kip", "0.03 in"), ("88.964 kN", "12.7 mm")])
    test.save(tmp_path / "lab.toml")
    (mark,) = rc.load(tmp_path / "lab.toml").picture().find("measured")
    assert [*mark.x, *mark.y] == approx([0.03, 0.5, 5, 20], rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"measured": "Janney"}, "different beam"),
        ({"span": "5 ft"}, "arch"),
        ({"stirrups": "#3 at 8 in"}, "may carry less"),
        ({"section": BEAM.replace(stirrup="#3")}, "without a spacing"),
    ],
)
def test_what_makes_the_prediction_doubtful_is_said(changes, words):
    test = rc.load_test(**{"section": BEAM, "span": "9 ft", **changes})
    assert words in " ".join(test.sheet.warnings)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"span": "80 ft"}, "own weight"),
        ({"span": "9 in"}, "twice the depth"),
        ({"load": "-1 kip"}, "load"),
        ({"loading": "uniform"}, "third points"),
        ({"stirrups": "#3"}, "its spacing"),
        ({"measured": [("0.1 in", "5 kip")]}, "load of reading 1"),
        ({"measured": ["5 kip"]}, "a load and a deflection"),
        ({"measured": []}, "needs a reading"),
    ],
)
def test_bad_input_is_named(changes, words):
    with pytest.raises(rc.InputError, match=words):
        rc.load_test(**{"section": BEAM, "span": "9 ft", **changes})
