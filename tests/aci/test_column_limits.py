"""Limits that a column must meet besides its strength. All worked by hand."""

import pytest

import rccourse as rc

GRADE = {"fc": "4 ksi", "fy": "60 ksi"}
COLUMN = rc.Section("16 in", "16 in", **GRADE, layers=["3 in^2 at 2.5 in", "3 in^2 at 13.5 in"])


def failures(result):
    return [check.label for check in result.checks if not check.ok]


def test_a_load_above_the_maximum_axial_strength_fails():
    # 0.80 × (3.4 × 250 + 60 × 6) = 968 kip
    assert rc.nominal_moment(COLUMN, P="967 kip").ok
    assert failures(rc.nominal_moment(COLUMN, P="969 kip")) == ["axial strength"]


@pytest.mark.parametrize(
    ("spiral", "failed"),
    [
        ("#6 at 3.75 in", []),
        ("#6 at 3.8 in", ["maximum clear pitch"]),
        ("#4 at 1.5 in", []),
        ("#4 at 1.48 in", ["minimum clear pitch"]),
    ],
)
def test_enough_spiral_must_also_have_the_right_pitch(spiral, failed):
    column = rc.Section(diameter="20 in", **GRADE, bars="8 #9 around at 2.75 in", spiral=spiral)
    assert failures(rc.interaction_diagram(column, points=10)) == failed


@pytest.mark.parametrize(("bar", "tie", "ok"), [(10, 3, True), (11, 3, False), (11, 4, True)])
def test_large_bars_need_larger_ties(bar, tie, ok):
    bars, ties = f"4 #{bar} around at 3 in", f"#{tie} at 12 in"
    column = rc.Section("16 in", "16 in", **GRADE, bars=bars, ties=ties)
    assert failures(rc.interaction_diagram(column, points=10)) == ["tie size"] * (not ok)
