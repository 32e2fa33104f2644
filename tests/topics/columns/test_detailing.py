"""One set of checks, whichever calculation is given the column. All worked by hand."""

import re

import pytest

import rccourse as rc

GRADE = {"fc": "4 ksi", "fy": "60 ksi"}
CALCULATIONS = {
    "diagram": lambda section: rc.interaction_diagram(section, points=10),
    "biaxial": lambda section: rc.biaxial_bending(section, "200 kip"),
    "moment": lambda section: rc.nominal_moment(section, P="300 kip"),
}


def square(side, **steel):
    return rc.Section(f"{side} in", f"{side} in", **GRADE, **steel)


def failures(result):
    return [check.label for check in result.checks if not check.ok]


def not_checked(result):
    return [what for what, _ in result.sheet.not_checked]


@pytest.mark.parametrize("calculate", CALCULATIONS.values(), ids=CALCULATIONS)
def test_crowded_bars_fail(calculate):
    result = calculate(square(12, bars="24 #6 around at 2.5 in"))
    assert failures(result) == ["clear spacing of column bars"]
    assert result.sheet["s_bars"].quantity.m_as("in") == pytest.approx(7 / 6 - 0.75)


@pytest.mark.parametrize("name", ["diagram", "moment"])
def test_ties_are_checked_as_far_as_they_can_be_when_bars_are_areas(name):
    layers = ["4 in^2 at 2.5 in", "4 in^2 at 13.5 in"]
    result = CALCULATIONS[name](square(16, layers=layers, ties="#3 at 30 in"))
    assert failures(result) == ["tie spacing"]
    assert {"bar spacing", "cover", "tie size", "cross-ties"} <= set(not_checked(result))


@pytest.mark.parametrize(
    ("steel", "failed"),
    [
        ({"bars": "8 #8 around at 2.375 in", "ties": "#3 at 16 in"}, []),
        ({"bars": "8 #8 around at 2.1 in", "ties": "#3 at 16 in"}, ["cover"]),
        ({"bars": "8 #8 around at 1.5 in"}, ["cover"]),
        ({"layers": ["2 in^2 at 1.5 in", "2 in^2 at 14.5 in"]}, ["cover"]),
        ({"layers": ["1 #11 at 3 in", "1 #11 at 13 in"]}, ["bars within ties"]),
        ({"bars": "8 #8 around at 2.5 in", "ties": "#3 at 1.25 in"}, ["clear spacing of ties"]),
        ({"bars": "12 #8 around at 2.5 in", "ties": "#3 at 9 in"}, ["lateral support of the bars"]),
        ({"layers": ["4 #9 at 8 in"], "ties": "#3 at 12 in"}, ["a bar in each corner"]),
        ({"bars": "4 #11 around at 3 in", "stirrup": "#3"}, ["tie size"]),
        # Five #9 need 5 × 1.128 + 4 × 1.692 + 2 × 1.875 = 16.2 in, and four need 13.3 in.
        ({"layers": ["5 #9 at 2.5 in", "5 #9 at 13.5 in"]}, ["clear spacing of column bars"]),
        ({"layers": ["4 #9 at 4 in", "4 #9 at 12 in"]}, []),
    ],
)
def test_each_limit(steel, failed):
    assert failures(CALCULATIONS["diagram"](square(16, **steel))) == failed


@pytest.mark.parametrize("calculate", CALCULATIONS.values(), ids=CALCULATIONS)
def test_concrete_too_weak_for_the_code_fails(calculate):
    assert not calculate(square(16, bars="8 #8 around at 2.5 in").replace(fc="2 ksi")).ok


@pytest.mark.parametrize("calculate", [rc.nominal_moment, rc.biaxial_bending])
def test_a_nominal_load_above_the_maximum_axial_strength_fails(calculate):
    section = square(16, bars="8 #8 around at 2.5 in")  # 0.80 × 1228 = 982.5 kip
    assert failures(calculate(section, "1000 kip")) == ["axial strength"]


def test_a_textbooks_cover_passes_with_a_warning():
    result = CALCULATIONS["diagram"](square(16, bars="8 #9 around at 2.5 in", ties="#4 at 12 in"))
    assert result.ok and "1.436 in" in result.sheet.warnings[0]


@pytest.mark.parametrize(
    ("side", "count", "legs"),
    [(19, 8, 2), (19.5, 8, 3), (20, 12, 3), (30, 12, 4), (24, 16, 3), (36, 16, 5)],
)
def test_the_remedy_for_unsupported_bars_is_the_fewest_legs_that_work(side, count, legs):
    # In the first, the middle bar is (19 − 5)/2 − 1 = 6 in clear of the corners.
    def check(ending):
        section = square(side, bars=f"{count} #8 around at 2.5 in", ties=f"#3 at 12 in{ending}")
        checks = CALCULATIONS["diagram"](section).checks
        return next(each for each in checks if each.clause == "25.7.2.3")

    if legs > 2:
        advice = re.search(r'"(.*)"', check(f", {legs - 1} legs").remedy)[1]
        assert not check(f", {legs - 1} legs").ok and advice == f", {legs} legs"
    assert check(f", {legs} legs").ok


def test_a_load_names_slenderness_as_not_checked():
    section = square(16, bars="8 #8 around at 2.5 in", ties="#3 at 12 in")
    assert not_checked(rc.interaction_diagram(section)) == []
    assert not_checked(rc.interaction_diagram(section, "400 kip", "50 kip-ft")) == ["slenderness"]
