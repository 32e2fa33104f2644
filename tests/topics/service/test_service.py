"""Crack control and deflection, against values worked by hand."""

import math

import pytest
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
