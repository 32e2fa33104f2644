"""Crack control and deflection, against values worked by hand."""

import math

import pytest
from figure_checks import assert_legible
from pytest import approx

import rccourse as rc

B = rc.Beam("14 ft", "cantilever", dead="0.5 kip/ft", live=["8 kip at 7 ft", "5 kip at 14 ft"])


def section(*layers, **more):
    return rc.Section("12 in", "24 in", "4 ksi", "60 ksi", layers, **more)


def steps(result, *names):
    return [result.sheet[name].value / result.sheet[name].unit.factor for name in names]


def test_bar_spacing_and_its_limit():
    cracks = rc.crack_width(section("3 #8 at 21 in", side_cover="2 in"))
    assert steps(cracks, "cs", "s", "cc", "s_max") == approx([2, 3.5, 2.5, 8.75])
    assert rc.crack_width(section("1 #8 at 21 in")).s.m == approx(12)


@pytest.mark.parametrize(
    ("inner", "count", "A"),
    [("2 #9", 4, 24), ("2 #6", 2.88, 2 * (2 * 3 + 0.88 * 5) / 2.88 * 12 / 2.88)],
)
def test_two_layers_share_the_concrete_about_their_centroid(inner, count, A):
    cracks = rc.crack_width(section("2 #9 at 21 in", f"{inner} at 19 in"))
    assert steps(cracks, "dc", "n_bars", "A") == approx([3, count, A])
    assert ("Ab" in cracks.sheet) == (inner != "2 #9")


@pytest.mark.parametrize(("depth", "bending"), [(11, "negative"), (13, "positive")])
def test_the_tension_face_is_the_one_nearer_the_bars(depth, bending):
    cracks = rc.crack_width(section(f"3 #8 at {depth} in"))
    assert cracks.bending == bending and steps(cracks, "dc") == approx([11])
    assert "Use less cover." in repr(cracks)  # 15 in − 2.5 × 10.5 in is negative


def test_bars_too_many_for_the_web_share_the_flange_that_they_stand_in():
    top, bottom = (section(f"12 #5 at {d} in", bf="36 in", hf="6 in") for d in (2, 22))
    assert [rc.crack_width(each).A.m for each in (top, bottom)] == approx([12, 4])


def test_a_failed_deflection_says_by_how_much():
    # 0.4828 in and 1.283 in, with 30% of the live load on for five years, against L/360 and L/240.
    sag = rc.deflection(B, rc.Section("14 in", "23 in", "4 ksi", "60 ksi", ["4 #9 at 3 in"]))
    assert steps(sag, "ks", "t") == approx([0.3, 60])
    assert [check.remedy.partition(" over")[0] for check in sag.checks] == [
        "It is 3.5%",
        "It is 83.3%",
    ]
    assert sag.sheet.title == "Deflection" and sag.checks[1].label == "long-term deflection"


def test_each_deflection_is_worked_at_its_own_peak():
    # Uncracked, so EI = 3605 ksi × 13,824 in⁴. A load at a peaks √((L² − a²)/3) from the far end.
    sag = rc.deflection(rc.Beam("20 ft", live="3 kip at 4 ft"), section("3 #9 at 21 in"))
    EI, L, a = 57 * math.sqrt(4000) * 13824, 240, 48
    assert sag.dead.m == approx(5 * 0.025 * L**4 / (384 * EI))
    assert sag.live.m == approx(3 * a * (L**2 - a**2) ** 1.5 / (9 * math.sqrt(3) * L * EI))
    assert "KL_p1" not in str(sag) and "KL_p2" in str(sag)


def test_the_curves_drawn_peak_at_the_values_found():
    sag = rc.deflection(rc.Beam("24 ft", dead="1 klf", live="1 klf"), section("3 #9 at 21 in"))
    assert "Where the" not in str(sag)  # all at midspan
    for name, value in (("dead", sag.dead), ("live", sag.live), ("long-term", sag.long_term)):
        assert f"{name} {value.m:.3g} in" in sag.picture().alt


def test_a_span_that_its_neighbours_lift_is_checked_by_its_size():
    beam = rc.Beam(["40 ft", "10 ft", "40 ft"], dead="6 klf")
    sag = rc.deflection(beam, section("2 #5 at 21 in", "2 #5 at 3 in"), span=2)
    assert sag.long_term.m < -120 / 240 and not sag.ok
    assert sag.sheet.title == "Deflection of span 2" and sag.checks[-1].label.endswith("span 2")


def test_the_width_is_drawn_in_proportion_to_the_stress():
    cracks = rc.crack_width(section("3 #8 at 21 in"))
    (line,) = cracks.picture().find("width")
    assert [*line.x, *line.y] == approx([0, 60, 0, cracks.w.m / 0.6])


def failing(result):
    return [check.label for check in result.checks if not check.ok]


@pytest.mark.parametrize(("P", "elastic"), [(27, True), (28, False), (40, False)])
def test_deflection_does_not_apply_once_the_steel_yields(P, elastic):
    # kd = 4.48 in, so the steel yields at 0.88 × 60 × (21.5 − 4.48/3) = 88.0 kip-ft = 5.4 + 3P.
    sag = rc.deflection(rc.Beam("12 ft", live=f"{P} kip at 6 ft"), section("2 #6 at 21.5 in"))
    assert failing(sag) == ["the steel is elastic under service load"] * (not elastic)


def test_steel_that_yields_over_a_support_fails_the_span():
    light_top = section("4 #9 at 21 in", "2 #4 at 3 in")
    sag = rc.deflection(rc.Beam(["16 ft"] * 2, dead="2 klf"), light_top, span=1)
    assert failing(sag) == ["the steel is elastic under service load at the right end"]


def test_concrete_that_crushes_before_the_steel_yields_fails():
    heavy = section("16 in^2 at 20 in")
    Mn = rc.nominal_moment(heavy).Mn
    under, over = (rc.section_properties(heavy, share * Mn) for share in (0.98, 1.02))
    assert over.f_steel < heavy.fy and under.ok and under.sheet.warnings
    assert failing(over) == ["the section can carry its service load"]


def test_the_service_moment_gives_the_stress_at_a_crack():
    beam = section("3 #9 at 21 in")
    nrho = 29000 / (57 * math.sqrt(4000)) * 3 / (12 * 21)
    fs = 150 * 12 / (3 * 21 * (1 - (math.sqrt(2 * nrho + nrho**2) - nrho) / 3))
    by_moment, by_stress = (
        rc.crack_width(beam, Ma="150 kip-ft"),
        rc.crack_width(beam, fs=f"{fs} ksi"),
    )
    assert (by_moment.w.m, by_moment.s_max.m) == approx((by_stress.w.m, by_stress.s_max.m))
    assert rc.section_properties(beam, "150 kip-ft").f_steel.m == approx(fs)
    upside_down = rc.crack_width(section("3 #9 at 3 in", "0.001 in^2 at 21 in"), Ma="-150 kip-ft")
    assert upside_down.w.m == approx(by_moment.w.m, rel=1e-4)
    for result in (
        rc.crack_width(beam, Ma="290 kip-ft"),
        rc.section_properties(beam, "290 kip-ft"),
    ):
        assert "the steel is elastic under service load" in failing(result)


@pytest.mark.parametrize(
    ("given", "said"), [({"Ma": "0 kip-ft"}, "zero"), ({"Ma": "9 kip-ft", "fs": "9 ksi"}, "both")]
)
def test_a_service_moment_that_cannot_be_used_is_refused(given, said):
    with pytest.raises(rc.InputError, match=said):
        rc.crack_width(section("3 #9 at 21 in"), **given)


@pytest.mark.parametrize("Ma", ["30 kip-ft", "150 kip-ft", "-150 kip-ft"])
def test_the_stresses_drawn_lie_on_one_straight_line(Ma):
    result = rc.section_properties(section("3 #9 at 21 in", "3 #9 at 3 in"), Ma)
    (steel,) = result.picture().find("steel stress")
    assert -steel.x.min() == approx((result.f_steel / result.n / result.f_concrete).m)
    assert bool(result.picture().find("concrete tension")) == (Ma == "30 kip-ft")
    assert_legible(result.picture())


@pytest.mark.parametrize(("live", "lifts_too_far"), [(0.3, False), (1.1, True)])
def test_a_span_is_checked_for_lifting_its_overhang(live, lifts_too_far):
    # The tip rises by the span's end slope, w L³/(24 EI), times its own length.
    beam = rc.Beam(["24 ft", "4 ft"], live=f"{live} klf from 0 ft to 24 ft", right="free")
    both = section("4 #9 at 21 in", "2 #9 at 3 in")
    behind = rc.deflection(beam, both, Ie="single", span=1)
    rise = live / 12 * 288**3 / (24 * 57 * math.sqrt(4000) * behind.Ie.m) * 48
    assert steps(behind, "delta_L_tip2") == approx([-rise])
    stiff = rc.deflection(beam, both, Ie="single", span=1, sustained=1, damageable=True)
    assert ("long-term uplift of the tip of span 2" in failing(stiff)) == lifts_too_far
    assert "uplift of the tip of span 2" in dict(
        rc.deflection(beam, both, span=2).sheet.not_checked
    )


def test_a_triangular_load_on_a_simple_span_and_on_a_cantilever():
    # Uncracked. The handbook's peaks are 0.00652 w L⁴/EI, and w L⁴/(30 EI) with w at the wall.
    both, EI = section("3 #9 at 21 in", "3 #9 at 3 in"), 57 * math.sqrt(4000) * 13824
    simple = rc.Beam("10 ft", live="0 to 1.2 kip/ft")
    cantilever = rc.Beam("10 ft", "cantilever", live="1.2 to 0 kip/ft")
    found = [rc.deflection(beam, both, self_weight=False).live.m for beam in (simple, cantilever)]
    assert found == approx([k * 0.1 * 120**4 / EI for k in (0.006522, 1 / 30)], rel=1e-4)
