"""The floor bay's choice of column steel, and the rarer marks of its schedule, by hand."""

import math

import pytest

import rccourse as rc
from rccourse.topics.floor.bar_schedule import drawn_bars

OFFICE = {"span": "26 ft", "spacing": "12 ft", "dead": "25 psf", "live": "80 psf"}
OFFICE |= {"fc": "4 ksi", "fy": "60 ksi"}


def design(**changes):
    return rc.floor_bay(**OFFICE | changes)


# A floor sends about 115 kip down, and the strength is 0.52 (3.4 Ag + 56.6 Ast).
@pytest.mark.parametrize(
    ("column", "floors", "said"),
    [
        ("17.5 in", 2, "with 4 #8 and #3 ties at 16 in."),  # 1.03%
        ("17.5 in", 20, "even with 12 #9."),  # 3.92%, 4.2 in apart; 8 #11 would be 4.08%
        ("15.5 in", 20, "even with 8 #9."),  # 12 #8 would be 3.95%, but only 3.6 in apart
        ("19 in", 8, "with 8 #10 and #3 ties at 18 in."),  # needs 9.6 in²; the gaps are 5.7 in
        ("20 in", 8, "with 8 #9 and #3 ties at 18 in (3 legs)."),  # 7.4 in²; gaps of 6.4 in
    ],
)
def test_the_column_gets_the_least_steel_that_works(column, floors, said):
    assert said in design(column=column, floors=floors).sheet.conclusion


def test_a_middle_bar_that_needs_holding_gets_a_crosstie_each_way():
    rows = design(column="20 in", floors=8).schedule.rows
    assert (rows["C2"].number, rows["C3"].number) == (2 * 8, 2 * 2 * 8)


def test_two_floors_balance_and_share_the_moment_with_the_column_above():
    floor = design(floors=2)
    found = [floor.sheet[name].quantity.m for name in ("W", "SigmaF", "lu", "Mu")]
    whole = 0.180 * 36 * 52 + 2 * 52 / 3
    assert found == pytest.approx([whole, 0, 11.5, 26.11], abs=0.005)
    assert floor.schedule.rows["C1"].shape == "straight"
    assert "12 ft 10 in" in str(floor.schedule) and not floor.schedule.sheet.warnings


def test_a_panel_just_twice_as_long_as_it_is_wide_spans_one_way():
    one_way, two_way = (design(span=span).checks[0] for span in ("12 ft", "11.9 ft"))
    assert one_way.ok and not two_way.ok


def test_with_no_live_load_each_beam_has_its_own_top_bars():
    # The slab hogs for 0.2 S outside a beam and 0.276 S inside; the bars run S/16 further.
    outside, inside = (math.ceil(4 * 12 * (x + 1 / 16)) * 3 for x in (0.2, 0.2764))
    rows = design(live="0 psf", column="14 in").schedule.rows
    assert (rows["S3"].number, rows["S3"].length.m) == (2 * 54, pytest.approx(outside + inside))
    assert rows["C1"].length.m == pytest.approx(154)  # 144 − 2, and 11.81 for a #7's hook


def test_each_inner_leg_of_a_stirrup_is_a_link():
    floor = design(span="20 ft", live="250 psf", b="30 in", h="18 in", column="20 in")
    rows, legs = floor.schedule.rows, floor.beam.stirrups[1].critical.stirrup.legs
    assert legs > 2 and rows["B5"].number == (legs - 2) * rows["B4"].number


def test_straight_bars_are_drawn_as_long_as_they_are_cut_and_the_floor_is_symmetric():
    schedule = design(floors=4).schedule
    for mark, whole in {"S1": 432, "S2": 432, "S3": 432, "B1": 624, "B2": 624, "B3": 624}.items():
        runs = [(start / 25.4, end / 25.4) for start, end in drawn_bars(schedule)[mark].runs]
        assert runs[0][0] + runs[-1][1] == pytest.approx(whole), mark
        for start, end in runs:
            assert -1e-6 < schedule.rows[mark].length.m - (end - start) < 1, mark


def test_a_metric_floor_has_metric_defaults():
    floor = rc.floor_bay("8 m", "3.5 m", "1 kPa", "4 kPa", "30 MPa", "420 MPa", code="ACI 318M-19")
    assert [floor.sheet[name].value for name in ("H", "hc", "tw")] == pytest.approx(
        [3600, 400, 300]
    )
    assert floor.schedule.rows["S2"].length.m == pytest.approx(3500 + 2 * 150)
