"""Stresses and the tendon zone, against closed forms and a search along the span."""

import math

import numpy as np
import pytest
from figure_checks import assert_legible
from hypothesis import given, settings
from hypothesis import strategies as st
from read_back import assert_reads_back

import rccourse as rc

BEAM = rc.Beam("40 ft", dead="0.4 kip/ft", live="0.8 kip/ft")
SECTION = rc.Section(
    "12 in", "28 in", "6 ksi", "60 ksi", tendons="1.25 in^2 at 23 in", fse="160 ksi"
)
I_SHAPE = {"b": "6 in", "bf": "24 in", "hf": "4 in", "bf_bottom": "16 in", "hf_bottom": "7 in"}
A, S, PT, PE = 336, 1568, 240, 200
EDITIONS = [f"ACI 318{m}-{year}" for m in ("", "M") for year in ("19", "14", "11", "08")]


def stresses(beam=BEAM, section=SECTION, **options):
    return rc.prestress_stresses(beam, section, **{"fci": "4.5 ksi", "fpt": "192 ksi"} | options)


def zone(beam=BEAM, section=SECTION, **options):
    return rc.tendon_zone(beam, section, **{"fci": "4.5 ksi", "fpt": "192 ksi"} | options)


def test_a_balanced_load_leaves_uniform_compression():
    balanced = 8 * PE * 0.75 / 40**2
    beam = rc.Beam("40 ft", dead=f"{balanced - 0.35} kip/ft")
    result = stresses(beam, profile="parabolic")
    assert result.sheet["wp"].quantity.m_as("kip/ft") == pytest.approx(balanced)
    for stress in (result.f_top, result.f_bottom, result.f_top_end, -result.ft):
        assert stress.m_as("ksi") == pytest.approx(PE / A)


def test_a_tendon_at_the_kern_leaves_the_top_unstressed():
    result = stresses(section=SECTION.replace(tendons=f"1.25 in^2 at {14 + 28 / 6} in"))
    assert result.fi_top_end.m_as("psi") == pytest.approx(0, abs=1e-6)
    assert result.fi_bottom_end.m_as("ksi") == pytest.approx(2 * PT / A)


def test_the_bottom_reaches_the_modulus_of_rupture_at_the_cracking_moment():
    section = SECTION.replace(**I_SHAPE)
    Mcr, weight = rc.prestressed_moment(section).Mcr, stresses(section=section).sheet["w_self"]
    beam = rc.Beam("40 ft", live=8 * Mcr / rc.quantity("40 ft") ** 2 - weight.quantity)
    result = stresses(beam, section)
    assert result.ft.m_as("psi") == pytest.approx(7.5 * math.sqrt(6000))
    assert result.stress_class == "U"


@pytest.mark.parametrize("code", EDITIONS)
def test_limits_and_classes_in_every_edition(code):
    root = math.sqrt(6000 if "M" not in code else 41.36854) * (1 if "M" not in code else 145.0377)
    U, T = (0.62, 1.0) if "M" in code else (7.5, 12)
    for factor, expected in ((0.99 * U, "U"), (1.01 * U, "T"), (0.99 * T, "T"), (1.01 * T, "C")):
        M = S * (factor * root / 1000 + PE / A + PE * 9 / S) / 12
        result = stresses(rc.Beam("40 ft", live=f"{M / 200 - 0.35} kip/ft"), code=code)
        assert result.stress_class == expected
        assert all(check.clause for check in result.checks)
    limits = {"Fci": 2700, "Fci_end": 3150, "Fcs": 2700, "Fc": 3600, "Fti": 201.2, "Fti_end": 402.5}
    for name, psi in limits.items():
        assert result.sheet[name].quantity.m_as("psi") == pytest.approx(psi, rel=0.005)


def test_a_single_harp_is_worst_away_from_midspan():
    # Pe·2e·x/L − w·x(L − x)/2 is least at x = L/2 − 2·Pe·e/(w·L).
    x = 20 - 2 * PE * 0.75 / (1.55 * 40)
    M, e = 1.55 * x * (40 - x) / 2 * 12, 9 * x / 20
    result = stresses(profile="harped")
    assert result.ft.m_as("ksi") == pytest.approx(M / S - PE / A - PE * e / S)
    assert result.ft > -result.f_bottom


def test_the_zone_by_the_textbook_formulas():
    result = zone()
    top_tension, bottom_tension = 3 * math.sqrt(4500) / 1000, 7.5 * math.sqrt(6000) / 1000
    for x in (5, 20, 31):
        Mg, Ma = (w * x * (40 - x) * 6 for w in (0.35, 1.55))
        least, own, most = (e.m_as("in") for e in result.at(f"{x} ft"))
        assert most == pytest.approx(S / A + (top_tension * S + Mg) / PT)
        assert least == pytest.approx(-S / A + (Ma - bottom_tension * S) / PE)
        assert own == pytest.approx(9)
    assert result.at("0 ft")[2].m_as("in") == pytest.approx(S / A + 2 * top_tension * S / PT)
    assert result.e_min.m == pytest.approx(result.at("20 ft")[0].m)
    assert result.e_max.m == pytest.approx(result.at("20 ft")[2].m)
    assert zone(stress_class="T").e_min < result.e_min


def test_draping_brings_a_tendon_into_the_zone():
    section = SECTION.replace(fse="180 ksi")
    assert not zone(section=section).ok
    assert zone(section=section, profile="parabolic", dp_end="17 in").ok
    assert not zone(BEAM.replace(live="2 kip/ft")).checks[0].ok  # no zone at all


@pytest.mark.parametrize(
    ("options", "at_10_ft"),
    [
        ({"profile": "parabolic"}, 6.75),
        ({"profile": "harped"}, 4.5),
        ({"profile": "harped", "harp": 0.4, "dp_end": "15 in"}, 6),
        ({"profile": "harped", "harp": 0.2}, 9),
    ],
)
def test_the_tendon_is_drawn_where_it_lies(options, at_10_ft):
    result = zone(**options)
    picture = result.picture()
    (tendon,), (edge,) = picture.find("tendon"), picture.find("e_max")
    assert np.interp([10, 20, 30], tendon.x, tendon.y) == pytest.approx([at_10_ft, 9, at_10_ft])
    assert np.interp(20, edge.x, edge.y) == pytest.approx(result.e_max.m_as("in"))
    assert_legible(picture)


@st.composite
def problems(draw):
    def number(low, high):
        return draw(st.integers(low, high)) / 100

    loads = [f"{number(0, 120)} kip/ft", f"{number(0, 1500)} kip at {number(0, 4000)} ft"]
    beam = rc.Beam("40 ft", dead=f"{number(0, 50)} kip/ft from 3 ft to 25 ft", live=loads)
    tendon = f"{number(40, 300)} in^2 at {number(1200, 2600)} in"
    shape = draw(st.sampled_from([{}, I_SHAPE, {"bf": "40 in", "hf": "3 in"}]))
    options = {"profile": draw(st.sampled_from(["straight", "harped", "parabolic"]))}
    options |= {"dp_end": f"{number(800, 2200)} in", "harp": number(20, 50)}
    return beam, SECTION.replace(tendons=tendon, **shape), options | {"sustained": number(0, 100)}


@settings(max_examples=25)
@given(problems())
def test_the_two_views_agree_and_no_section_is_missed(problem):
    beam, section, options = problem
    checked, drawn = stresses(beam, section, **options), zone(beam, section, **options)
    assert drawn.ok == (checked.ok and checked.stress_class == "U")
    places = [drawn.at(f"{x} ft") for x in np.linspace(0, 40, 41)]
    below = min((most - e).m for _, e, most in places)
    above = min((e - least).m for least, e, _ in places)
    assert drawn.room_below.m <= below + 1e-9
    assert drawn.room_above.m <= above + 1e-9
    assert assert_reads_back(checked.sheet) and assert_reads_back(drawn.sheet)


def test_a_cracked_rectangle_by_its_cubic():
    section = SECTION.replace(tendons="0.75 in^2 at 23 in", layers="1.8 in^2 at 25.5 in")
    result = stresses(section=section)
    Ec, P = 57 * math.sqrt(6000), 0.75 * 160
    P0 = 0.75 * (160 + 28500 / Ec * (P / A + P * 81 / 21952))
    c, tendon, bars = np.polynomial.Polynomial([0, 1]), 28500 * 0.75, 29000 * 1.8
    force = Ec * 6 * c**2 - tendon * (23 - c) - bars * (25.5 - c)
    about_tendon = Ec * 6 * c**2 * (23 - c / 3) + bars * (25.5 - c) * 2.5
    (depth,) = (r.real for r in (P0 * about_tendon - 3720 * force).roots() if 0 < r.real < 28)
    assert result.stress_class == "C"
    assert result.sheet["c"].quantity.m_as("in") == pytest.approx(depth)
    assert result.Deltafps.m_as("ksi") == pytest.approx(28500 * P0 / force(depth) * (23 - depth))


@pytest.mark.parametrize("shape", [{}, I_SHAPE, {"bf": "40 in", "hf": "3 in"}])
@pytest.mark.parametrize("profile", ["straight", "harped"])
def test_the_cracked_section_is_in_equilibrium(shape, profile):
    tendons = ["0.4 in^2 at 22 in", "0.4 in^2 at 24 in"]
    section = SECTION.replace(tendons=tendons, layers=["2 #7 at 25.5 in", "2 #4 at 2 in"], **shape)
    result = stresses(BEAM.replace(live="1.2 kip/ft"), section, profile=profile)
    sheet = result.sheet
    assert sheet["SigmaF"].value == pytest.approx(0, abs=1e-6 * sheet["Cc"].value)
    Ma = sheet["Ma" if profile == "straight" else "Ma_A"]
    assert sheet["M_inside"].value == pytest.approx(Ma.value)
    assert_reads_back(sheet)
    assert_legible(result.picture())


def test_bars_hold_down_the_rise_in_strand_stress():
    bare = SECTION.replace(tendons="0.75 in^2 at 23 in")
    alone, helped = stresses(section=bare), stresses(section=bare.replace(layers="3 #8 at 25.5 in"))
    assert helped.Deltafps < rc.quantity("36 ksi") < alone.Deltafps
    assert any("strand stress" in check.label and not check.ok for check in alone.checks)
    assert not stresses(BEAM.replace(live="500 kip/ft"), bare).ok


def test_losses_are_estimated_when_no_stresses_are_given():
    section = SECTION.replace(fse=None)
    losses = rc.prestress_losses(BEAM, section, "4.5 ksi")
    estimated = stresses(section=section, fpt=None)
    assert estimated.losses.fse == losses.fse
    explicit = stresses(section=losses.section, fpt=losses.fpt)
    assert estimated.f_bottom.m == pytest.approx(explicit.f_bottom.m)
    assert zone(section=section, fpt=None, profile="parabolic").sheet.warnings


def test_the_stresses_are_drawn_with_their_signs():
    result = stresses()
    picture = result.picture()
    (line,) = picture.find("Ends, at transfer")
    assert line.x == pytest.approx([1000 * (PT / A - PT * 9 / S), 1000 * (PT / A + PT * 9 / S)])
    assert_legible(picture)


def test_metric_input_gives_the_same_numbers():
    beam = rc.Beam("12.192 m", dead=BEAM.dead, live=BEAM.live)
    section = SECTION.replace(b="304.8 mm", h="711.2 mm", fy="420 MPa")
    result = zone(beam, section)
    assert str(result.e_max.units) == str(rc.quantity("1 mm").units)
    assert result.e_max.m == pytest.approx(zone().e_max.m_as("mm"))


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"fpt": None}, "fpt is missing"),
        ({"section": SECTION.replace(fse=None)}, "fse is missing"),
        ({"fpt": "150 ksi"}, "no more than fpt"),
        ({"fpt": "260 ksi"}, "yield strength"),
        ({"profile": "curvy"}, "profile"),
        ({"profile": "harped", "harp": 0.7}, "harp"),
        ({"profile": "harped", "dp_end": "30 in"}, "outside the section"),
        ({"end_zone": "25 ft"}, "half of the span"),
        ({"stress_class": "C"}, "stress_class"),
    ],
)
def test_bad_input_is_named(change, words):
    with pytest.raises(rc.InputError, match=words):
        zone(**change)
