"""Loads that a section cannot carry, although φMn alone seems to cover them."""

import pytest
from pytest import approx

import rccourse as rc

GRADE = {"fc": "4 ksi", "fy": "60 ksi"}
BEAM = rc.Section("12 in", "24 in", **GRADE, layers="3 #9 at 21.5 in")
SQUARE = rc.Section("16 in", "16 in", **GRADE, bars="8 #8 around at 2.5 in")
ROUND = rc.Section(diameter="20 in", **GRADE, bars="8 #8 around at 2.5 in", spiral="#3 at 2 in")
PRESTRESSED = rc.Section(
    "12 in", "28 in", "6 ksi", "60 ksi", tendons="8 x 0.5 in strands at 23 in", fse="160 ksi"
)


def failed(result):
    return [check.label for check in result.checks if not check.ok]


@pytest.mark.parametrize(
    "call",
    [
        lambda: rc.nominal_moment(BEAM, Mu="-200 kip-ft"),
        lambda: rc.prestressed_moment(PRESTRESSED, "-400 kip-ft"),
        lambda: rc.section_properties(BEAM, "-100 kip-ft", "positive"),
        lambda: rc.design_flexure("-200 kip-ft", "12 in", "21 in", **GRADE, bending="positive"),
    ],
)
def test_a_hogging_moment_is_never_set_against_the_sagging_side(call):
    with pytest.raises(rc.InputError, match='bending="negative"'):
        call()


def test_a_hogging_moment_is_checked_by_its_size_on_the_right_face():
    top_bars = BEAM.replace(layers="3 #9 at 2.5 in")  # 0.9 × 180 × (21.5 − 2.206)/12 = 260.5 kip-ft
    assert rc.nominal_moment(top_bars, Mu="-260 kip-ft", bending="negative").ok
    assert not rc.nominal_moment(top_bars, Mu="-261 kip-ft", bending="negative").ok
    assert rc.nominal_moment(SQUARE, Mu="-100 kip-ft").ok  # both faces are alike


def test_tension_on_one_sided_steel_needs_some_moment():
    # Turned over, the bars are 2.5 in from the crushing face, and T = 180 kip. At c = 1.3788 in,
    # C = 47.82 kip, εt = 0.002440 and φ = 0.6809, so that φ (T − C) = 90 kip, which is Pu.
    # About mid-depth, M = 180 × 9.5 − 47.82 × (12 − 0.586) = 1164.2 kip-in.
    result = rc.nominal_moment(BEAM, "-100 kip", Mu="20 kip-ft")
    assert result.sheet["M_min"].quantity.m_as("kip*inch") == approx(0.6809 * 1164.2, rel=2e-4)
    assert failed(result) == ["strength of the other face"]
    assert rc.nominal_moment(BEAM, "-100 kip", Mu="70 kip-ft").ok


def test_a_moment_does_not_pass_with_an_axial_load_above_the_cut_off():
    # 0.80 × (3.4 × 249.68 + 60 × 6.32) = 982.5 kip
    assert rc.nominal_moment(SQUARE, "982 kip", Mu="20 kip-ft").ok
    assert failed(rc.nominal_moment(SQUARE, "983 kip", Mu="20 kip-ft")) == ["axial strength"]


def test_a_spiral_that_raises_phi_must_meet_the_code():
    assert rc.nominal_moment(ROUND, "700 kip", Mu="190 kip-ft").ok
    loose = ROUND.replace(spiral="#3 at 12 in")  # ρs = 0.0022, against 0.0128
    assert "amount of spiral" in failed(rc.nominal_moment(loose, "700 kip", Mu="190 kip-ft"))
    assert rc.nominal_moment(loose.replace(spiral=None, ties="#3 at 12 in")).ok  # the remedy


@pytest.mark.parametrize(("bar", "fails"), [("8 mm", ["spiral size"]), ("#10", [])])
def test_a_spiral_is_at_least_three_eighths_of_an_inch_thick(bar, fails):
    bars, spiral = "8 x 25 mm around at 62 mm", f"{bar} at 35 mm"
    column = rc.Section(diameter="500 mm", fc="28 MPa", fy="420 MPa", bars=bars, spiral=spiral)
    assert failed(rc.interaction_diagram(column, points=10, code="318M-19")) == fails


def test_a_load_in_a_fold_of_the_biaxial_contour_fails():
    bars = [f"#7 at ({x} mm, {depth} mm)" for x in (-210, 0, 210) for depth in (65, 485)]
    flange = {"bf_bottom": "1650 mm", "hf_bottom": "120 mm"}
    column = rc.Section("550 mm", "550 mm", "6.5 ksi", "80 ksi", bars=bars, **flange)
    load = {"Pu": "2300 kN", "Mux": "-540 kN-m", "Muy": "1080 kN-m", "code": "318-14"}
    # The column crushes in this direction under Pn = Pu/0.65, so it can be no stronger than that.
    crushed = rc.biaxial_bending(column, f"{2300 / 0.65} kN", angle=116.56505, code="318-14")
    assert crushed.phi == 0.65
    result = rc.biaxial_bending(column, **load)
    assert result.phiMn.m == approx(crushed.phiMn.m, rel=1e-4)
    assert "moment at that axial load" in failed(result)
