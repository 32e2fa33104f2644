"""The floor bay's choice of column steel, and the rarer marks of its schedule, by hand."""

import math
import re

import pytest

import rccourse as rc

OFFICE = {"span": "26 ft", "spacing": "12 ft", "dead": "25 psf", "live": "80 psf"}
OFFICE |= {"fc": "4 ksi", "fy": "60 ksi"}


def design(**changes):
    return rc.floor_bay(**OFFICE | changes)


# Under 60 psf a floor sends about 115 kip down, and the strength is 0.52 (3.4 Ag + 56.6 Ast).
@pytest.mark.parametrize(
    ("column", "floors", "said"),
    [
        ("17.5 in", 2, "with 4 #8 and #3 ties at 16 in."),  # 1.03%
        ("17.5 in", 20, "even with 12 #9."),  # 3.92%, 4.2 in apart; 8 #11 would be 4.08%
        ("15.5 in", 20, "even with 8 #9."),  # 12 #8 would be 3.95%, but only 3.6 in apart
        ("19 in", 8, "with 8 #10 and #3 ties at 18 in."),  # needs 9.6 in²; the gaps are 5.7 in
        ("20 in", 8, "with 8 #9 and #3 ties at 18 in (3 legs)."),  # 7.4 in²; gaps of 6.4 in
        ("22 in", 2, "with 4 #10 and"),  # 1% is 4.84 in²: 16 #5 give 4.96, and these 2% more
        ("30 in", 2, "with 8 #10 and"),  # 1% is 9 in²: 12 #8 give 9.48, and these 7% more
        ("18 in", 2, "with 8 #6 and"),  # 1% is 3.24 in²: these give 3.52, and 4 #9 14% more
    ],
)
def test_the_column_gets_the_fewest_bars_within_a_tenth_of_the_least_steel(column, floors, said):
    assert said in design(column=column, floors=floors, live="60 psf").sheet.conclusion


def test_a_middle_bar_that_needs_holding_gets_a_crosstie_each_way():
    rows = design(column="20 in", floors=8, live="60 psf").schedule.rows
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
        runs = [(start / 25.4, end / 25.4) for start, end in schedule.placing.bars[mark].runs]
        assert runs[0][0] + runs[-1][1] == pytest.approx(whole), mark
        for start, end in runs:
            assert -1e-6 < schedule.rows[mark].length.m - (end - start) < 1, mark


def test_a_metric_floor_has_metric_defaults():
    floor = rc.floor_bay("8 m", "3.5 m", "1 kPa", "4 kPa", "30 MPa", "420 MPa", code="ACI 318M-19")
    assert [floor.sheet[name].value for name in ("H", "hc", "tw")] == pytest.approx(
        [3600, 400, 300]
    )
    assert floor.schedule.rows["S2"].length.m == pytest.approx(3500 + 2 * 150)


def refusal(**changes):
    """The number of floors is read last, so a wrong one shows that the sizes were taken."""
    with pytest.raises(rc.InputError) as raised:
        design(**{"floors": 0} | changes)
    return str(raised.value)


@pytest.mark.parametrize(
    ("name", "least", "most", "under", "over"),
    [
        ("span", "10 ft", "50 ft", "9.8 ft", "50.3 ft"),  # 2.987 m and 15.33 m
        ("span", "3 m", "15.3 m", "2.99 m", "15.31 m"),
        ("spacing", "4 ft", "25 ft", "3.9 ft", "25.3 ft"),  # 1.189 m and 7.711 m
        ("spacing", "1.2 m", "7.7 m", "1.19 m", "7.71 m"),
        ("height", "7 ft", "30 ft", "6.8 ft", "30.2 ft"),  # 2.073 m and 9.205 m
        ("height", "2.1 m", "9.2 m", "2.09 m", "9.21 m"),
        ("column", "8 in", "48 in", "7.8 in", "48.1 in"),  # 198.1 mm and 1222 mm
        ("column", "200 mm", "1220 mm", "199 mm", "1221 mm"),
    ],
)
def test_each_size_is_taken_up_to_the_limits_that_are_quoted(name, least, most, under, over):
    for size in (least, most):
        assert refusal(**{name: size}).startswith("floors")
    for size in (under, over):
        assert refusal(**{name: size}) == f"{name} = '{size}' must be from {least} to {most}."


def test_the_limits_on_the_slab_and_on_the_floors():
    # A quarter of the 12 ft spacing is 36 in.
    sizes = ("59 mm", "60 mm", "35.9 in", "36 in")
    assert [refusal(hf=hf).split()[0] for hf in sizes] == ["hf", "floors", "floors", "hf"]
    assert re.match(r"floors = 21 .*\b20\b", refusal(floors=21))


def test_a_bar_over_sixty_feet_long_is_flagged():
    # A #8 laps 1.3 × 29.96 = 38.95 in above the floor, and 681 + 39 in is just 60 ft.
    schedule = design(floors=4).schedule
    whole, spliced = (schedule.call.again(height=rc.quantity(f"{H} in")) for H in (681, 682))
    assert whole.rows["C1"].length.m == pytest.approx(720) and not whole.sheet.warnings
    assert "60 ft  " in str(whole) and "60 ft 1 in" in str(spliced)
    (warning,) = spliced.sheet.warnings
    assert warning.startswith("C1 is longer than a stock bar, 60 ft.")


def test_a_metric_bar_over_eighteen_metres_long_is_flagged():
    # Four #25 stop 50 mm under the roof, and a hook adds 13.5 × 25.4 = 343 mm.
    floor = rc.floor_bay("8 m", "3.5 m", "1 kPa", "4 kPa", "30 MPa", "420 MPa", code="ACI 318M-19")
    whole, spliced = (
        floor.schedule.call.again(height=rc.quantity(H)) for H in ("17.7 m", "17.72 m")
    )
    assert [each.rows["C1"].length.m for each in (whole, spliced)] == pytest.approx([18000, 18025])
    assert not whole.sheet.warnings and "stock bar, 18 m." in spliced.sheet.warnings[0]


@pytest.mark.parametrize(("bar", "tied"), [("#9", False), ("#10", True)])
def test_the_schedule_says_when_hooks_need_ties_that_it_leaves_out(bar, tied):
    # The moment peaks 51 in from the wall's centre, and the bars pass that by 4 in. A plain hook
    # needs 80000 × 1.6 × 1.25 × 0.8 / (55 √3000) = 42.5 db^1.5: 50.9 in for a #9, 60.8 for a #10.
    floor = design(span="10 ft", spacing="10 ft", live="400 psf", fc="3 ksi", fy="80 ksi")
    beam = floor.beam.call.again(bar=bar, b="10 in", h="30 in")
    schedule = floor.schedule.call.again(beam=beam)
    assert schedule.rows["B1"].shape == "90° hook at the wall"
    assert ["hooks of B1 need ties" in each for each in schedule.sheet.warnings] == [True] * tied


@pytest.mark.parametrize(("spacing", "lines"), [("141 in", 24 + 1), ("142 in", 25 + 1)])
def test_shrinkage_bars_cover_the_slab_from_wall_to_wall(spacing, lines):
    # Three spans and 4 in past each wall's centre make 431 or 434 in; 24 spaces of 18 in make 432.
    assert design(spacing=spacing).schedule.rows["S4"].number == 2 * lines


def test_metric_hangers_lap_the_top_bars_by_300_mm():
    floor = rc.floor_bay("8 m", "3.6 m", "1.2 kPa", "4 kPa", "28 MPa", "420 MPa", code="318M-19")
    hanger, top = (floor.schedule.rows[mark].length.m_as("mm") for mark in ("B3", "B2"))
    assert hanger + top / 2 == pytest.approx(100 + 8000 + 300)  # from 100 mm past the wall's centre
