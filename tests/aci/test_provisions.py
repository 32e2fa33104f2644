"""Cases that break careless programs, and each edition's rules worked by hand."""

import re
from pathlib import Path

import pytest
from pytest import approx

import rccourse as rc
from rccourse.aci.clauses import EARLIER_CLAUSES

B = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", ["3 in^2 at 21.5 in"])
T = B.replace(bf="30 in", hf="3 in")
SI = rc.Section("300 mm", "600 mm", "35 MPa", "420 MPa", ["3 #25 at 540 mm"])


def steel(section, area, depth=21.5):
    return section.replace(layers=[f"{area} in^2 at {depth} in"])


def step(result, name):
    symbol = result.sheet[name]
    return symbol.value / symbol.unit.factor


def failures(result):
    return [check.label for check in result.checks if not check.ok]


def stirrups(Vu, b=12, d=21.5, fc=4, fyt=60, **more):
    return rc.design_stirrups(f"{Vu} kip", f"{b} in", f"{d} in", f"{fc} ksi", f"{fyt} ksi", **more)


def test_steel_that_does_not_yield():
    result = rc.nominal_moment(steel(B, 9))
    assert (result.c.m, result.Mn.m, result.phi) == approx((13.47, 614.0, 0.65), rel=5e-4)
    assert failures(result) == ["ductile enough for a beam"]


def test_tees():
    deep = rc.nominal_moment(steel(T, 6.5))
    assert (deep.a.m, deep.Mn.m, step(deep, "As_min")) == approx((5.06, 632.3, 0.86), rel=1e-3)
    light = rc.nominal_moment(steel(T, 0.4, 2.5), bending="negative")
    assert light.Mn.m == approx(42.4, abs=0.05) and failures(light) == ["minimum reinforcement"]
    assert step(light, "As_min") == approx(200 * 24 * 21.5 / 60000)
    assert rc.section_properties(steel(T, 0.4, 2.5), bending="negative").Mcr.m == approx(
        72.2, abs=0.05
    )
    assert rc.nominal_moment(steel(T, 3, 2.5), bending="negative").Mn.m == approx(289.4, abs=0.05)


def test_a_guess_in_a_column_names_its_axis():
    column = rc.Section(
        "16 in", "16 in", "4 ksi", "60 ksi", ["3 in^2 at 2.5 in", "3 in^2 at 13.5 in"]
    )
    result = rc.nominal_moment(column, c="5.019 in")
    assert result.Mn.m == approx(251.3, abs=0.05)
    assert "gross centroid" in result.sheet.steps["Mn"].label


@pytest.mark.parametrize(
    ("As", "Ma", "Ie"),
    [(3, 0, 13824), (3, 20, 13824), (3, 25, 13824), (3, 100, 6751), (10, 100, 13824)],
)
def test_effective_inertia_stays_within_its_bounds(As, Ma, Ie):
    assert rc.section_properties(steel(B, As), f"{Ma} kip-ft").Ie.m == approx(Ie, abs=0.5)


@pytest.mark.parametrize("fc", ["4 ksi", "4000 psi", "27.579 MPa"])
def test_one_concrete_in_three_units(fc):
    section = B.replace(fc=fc)
    assert rc.section_properties(section).Ec.m == approx(3605, abs=0.5)
    assert step(rc.nominal_moment(section), "beta1") == 0.85


@pytest.mark.parametrize(
    ("fc", "code", "beta1"),
    [
        ("5 ksi", "318-19", 0.80),
        ("7.5 ksi", "318-08", 0.675),
        ("9 ksi", "318-14", 0.65),
        ("28 MPa", "318M-19", 0.85),
        ("35 MPa", "318M-11", 0.80),
        ("54 MPa", "318M-19", 0.85 - 0.05 * 26 / 7),
        ("55 MPa", "318M-19", 0.65),
    ],
)
def test_beta1(fc, code, beta1):
    assert step(rc.nominal_moment(B.replace(fc=fc), code=code), "beta1") == approx(beta1)


def test_the_ductility_rule_changed_in_2019():
    section = steel(B, 5.1)  # a = 7.5 in, so the strain is 0.00431
    assert not rc.nominal_moment(section).ok and rc.nominal_moment(section, code="318-14").ok
    assert not rc.nominal_moment(steel(B, 5.35), code="318-14").ok  # 0.00397
    # The rule ends at Pu = 0.10 f'c Ag = 115.2 kip. With φ = 0.65, that is a nominal 177.2 kip.
    assert not rc.nominal_moment(section, P="177 kip").ok
    assert rc.nominal_moment(section, P="178 kip").ok


def test_minimum_steel():
    def As_min(section, code="318-19"):
        return step(rc.nominal_moment(section, code=code), "As_min")

    assert As_min(B.replace(fc="6400 psi")) == approx(240 * 258 / 60000)
    assert As_min(B.replace(fy="100 ksi")) == approx(200 * 258 / 80000)
    assert As_min(SI.replace(fc="25 MPa"), "318M-19") == approx(1.4 * 300 * 540 / 420)
    assert As_min(SI.replace(fc="36 MPa"), "318M-19") == approx(1.5 * 300 * 540 / 420)


def test_concrete_properties():
    metric = rc.section_properties(SI.replace(fc="36 MPa"), code="318M-19")
    assert (metric.Ec.m, metric.fr.m, metric.n) == approx((28200, 3.72, 200000 / 28200))
    by_weight = rc.section_properties(SI.replace(fc="36 MPa", wc="2304 kg/m^3"), code="318M-19")
    assert by_weight.Ec.m == approx(0.043 * 48**3 * 6)
    light = B.replace(fc="3600 psi", wc="121 pcf")
    assert rc.section_properties(light).Ec.m == approx(33 * 11**3 * 60 / 1000)
    assert rc.section_properties(light).fr.m == approx(450 * 0.0075 * 121)
    assert rc.section_properties(light.replace(wc="95 pcf")).fr.m == approx(450 * 0.75)
    assert rc.section_properties(light, code="318-14").fr.m == approx(450 * 0.75)


def test_the_edition_decides_which_bar_number_ten_is():
    section = SI.replace(layers=["6 #10 at 540 mm"])
    assert rc.nominal_moment(section, code="318M-19").layers[0].area.m == approx(6 * 71)
    assert rc.nominal_moment(section).layers[0].area.m == approx(6 * 1.27 * 25.4**2)
    assert "9.5 mm" in str(rc.nominal_moment(section, code="318M-19"))


def test_webs_with_no_stirrups():
    deep = stirrups(5, d=36, As="2.16 in^2", legs=0)
    assert (step(deep, "lam_s"), deep.Vc.m) == approx((0.659, 24.6), rel=2e-3)
    assert stirrups(5, d=36, legs=0, code="318-14").Vc.m == approx(54.6, abs=0.05)
    slab = stirrups(1, d=5, As="0.31 in^2", legs=0)
    assert (step(slab, "lam_s"), slab.Vc.m) == approx((1, 5.25), abs=0.005)
    assert stirrups(5, legs=0, fc=12, code="318-14").Vc.m == approx(0.2 * 258)
    assert not stirrups(20, d=36, As="2.16 in^2", legs=0).ok  # above φVc, though below φ√f'c·b·d


@pytest.mark.parametrize("code", ["318-19", "318-14"])
def test_axial_tension_never_makes_vc_negative(code):
    assert stirrups(5, As="3 in^2", legs=0, h="24 in", Nu="-200 kip", code=code).Vc.m == 0


def test_axial_compression_helps():
    def Vc(Nu, code):
        return stirrups(60, fc=3.6, h="24 in", Nu=f"{Nu} kip", code=code).Vc.m

    assert Vc(172.8, "318-19") == approx((0.12 + 0.1) * 258)
    assert Vc(900, "318-19") == approx(0.3 * 258)
    assert Vc(172.8, "318-14") == approx(0.12 * 1.3 * 258)
    assert Vc(-72, "318-14") == approx(0.12 * 0.5 * 258)


def test_the_sign_of_the_shear_does_not_matter():
    assert str(stirrups(40)) == str(stirrups(-40))


@pytest.mark.parametrize(
    ("Vu", "outcome", "s"),
    [
        (10.8, "no stirrups", None),
        (10.9, "minimum stirrups", 10),
        (21.6, "minimum stirrups", 10),
        (21.7, "designed stirrups", 10),
        (64.8, "designed stirrups", 8),
        (64.9, "spacing limits halved", 5),
        (108, "spacing limits halved", 4),
        (108.1, "section too small", None),
    ],
)
def test_the_five_outcomes_at_their_edges(Vu, outcome, s):
    # √f'c·b·d = 14.4 kip, so the edges are 0.75 × (1, 2, 6, 10) × 14.4.
    design = stirrups(Vu, d=20, fc=3.6, Av="0.4 in^2", code="318-14")
    assert (design.outcome, design.s and design.s.m, design.ok) == (outcome, s, Vu <= 108)


def test_stirrup_limits():
    assert step(stirrups(40, fc=6.4), "s_Av") == approx(0.22 * 60000 / (60 * 12))
    assert stirrups(60, fyt=80).s_required == stirrups(60).s_required
    assert stirrups(100, d=60).s_max.m == 24
    assert stirrups(60, b=40, d=16).stirrup.legs == 4  # 36.6 in between the outer legs
    assert stirrups(60, b=40, d=16, code="318-14").stirrup.legs == 2
    assert stirrups(8, d=8, h="10 in", code="318-14").s is None
    assert stirrups(8, d=8, h="11 in", code="318-14").s.m == 4
    metric = rc.design_stirrups("300 kN", "300 mm", "500 mm", "36 MPa", "420 MPa", code="318M-19")
    expected = {
        "Vc": 153,
        "Vs_half": 297,
        "Vs_max": 594,
        "s_Av": 142 * 420 / (0.372 * 300),
        "s": 100,
    }
    assert {name: step(metric, name) for name in expected} == approx(expected)


def test_a_point_load_near_a_support_moves_the_critical_section():
    def Vu(x):
        return rc.stirrup_zones(rc.Beam("20 ft", dead="1.7 klf", live=f"10 kip at {x} ft"), B).Vu.m

    assert Vu(1) == approx(24 + 16 * 19 / 20)
    assert Vu(2) == approx(24 + 16 * 18 / 20 - 2.4 * 21.5 / 12)
    assert Vu(0) == approx(2.8 * (10 - 21.5 / 12))


def test_signs_agree_in_values_and_plot():
    result = rc.analyze_beam(rc.Beam("20 ft", dead="2 kip/ft"))
    assert (result.shear("0 ft", "service").m, result.moment("10 ft", "service").m) == approx(
        (20, 100)
    )
    assert [R.m for R in result.reactions] == approx([28, 28])
    assert rc.analyze_beam(rc.Beam("10 ft", "cantilever", live="5 kip at 10 ft")).moment(
        "0 ft"
    ).m == approx(-80)


def test_a_load_typed_in_metres_lands_on_the_support():
    result = rc.analyze_beam(rc.Beam("20 ft", live="10 kip at 6.096 m"))
    assert [R.m for R in result.reactions] == approx([0, 16], abs=1e-9)
    assert (result.Vu.m, result.Mu.m) == (0, 0)


@pytest.mark.parametrize(
    ("months", "xi"),
    [(0, 0), (3, 1), (4.5, 1.1), (6, 1.2), (12, 1.4), (36, 1.7), (60, 2), (600, 2)],
)
def test_creep(months, xi):
    section = B.replace(layers=["3 in^2 at 21.5 in", "2.58 in^2 at 2.5 in"])  # ρ' = 0.01
    result = rc.deflection(rc.Beam("20 ft", live="1 klf"), section, duration=f"{months} months")
    assert (step(result, "lam_t"), step(result, "lam_inf")) == approx((xi / 1.5, 2 / 1.5))


def test_deflection_limits():
    def limits(**use):
        checks = rc.deflection(rc.Beam("20 ft", live="1 klf"), B, **use).checks
        return [check.comparison.right.value / 25.4 for check in checks]

    assert limits() == approx([240 / 360, 1])
    assert limits(roof=True, damageable=True) == approx([240 / 180, 0.5])


def test_crack_control():
    bars = B.replace(layers=["3 #8 at 22.5 in"])
    allowed = {
        "dry": 0.016,
        "moist": 0.012,
        "De-icing": 0.007,
        "seawater": 0.006,
        "water retaining": 0.004,
    }
    assert {name: rc.crack_width(bars, name).w_allowed.m for name in allowed} == approx(allowed)
    assert rc.crack_width(bars, fs="30 ksi").s_max.m == approx(16)  # the cap, as the cover is small
    two_layers = rc.crack_width(B.replace(layers=["3 #8 at 22 in", "2 #8 at 20 in"]))
    assert two_layers.A.m == approx(2 * 2.8 * 12 / 5)
    metric, imperial = (rc.crack_width(SI, code=code).w.m for code in ("318M-19", "318-19"))
    assert metric == approx(imperial)


def test_a_beam_widens_or_takes_a_second_layer():
    beam = rc.Beam("20 ft", dead="2.5 klf", live="2.5 klf")
    free, fixed = (rc.design_beam(beam, "4 ksi", "60 ksi", bar="#8", b=b) for b in (None, "15 in"))
    assert (free.b.m, len(free.section.layers), str(free.flexure.bars)) == (16, 1, "6 #8")
    assert free.loads.self_weight.m == approx(0.150 * 16 * 24 / 144)
    assert (fixed.b.m, len(fixed.section.layers)) == (15, 2)
    covered = rc.design_beam(
        rc.Beam("20 ft", dead="2 klf"), "4 ksi", "60 ksi", bar="#8", cover="1.5 in"
    )
    assert covered.d.m == approx(24 - 1.5 - 0.375 - 0.5)


def test_each_sheet_cites_its_own_edition():
    clauses = [
        rc.nominal_moment(B, code=code).sheet.steps["As_min"].clause
        for code in ("318-19", "318M-14", "318-08")
    ]
    assert clauses == ["9.6.1.2", "9.6.1.2", "10.5.1"]
    assert "ACI 318M-11" in str(rc.nominal_moment(B, code="aci 318m-11"))


def test_every_clause_cited_is_numbered_for_earlier_editions():
    package = Path(rc.__file__).parent
    sources = [*package.glob("aci/*.py"), *package.glob("topics/**/*.py")]
    text = "".join(
        path.read_text(encoding="utf-8") for path in sources if path.name != "clauses.py"
    )
    cited = set(re.findall(r'"(\d+(?:\.\d+){2,})"', text))
    assert cited - set(EARLIER_CLAUSES) == set(), "add these to rccourse/aci/clauses.py"
