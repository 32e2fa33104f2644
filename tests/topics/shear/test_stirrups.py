"""Stirrups at a section and along a span, against values worked by hand. f'c is 4 ksi."""

import re

import pytest
from pytest import approx

import rccourse as rc


def design(Vu, b=14, d=24, **more):
    return rc.design_stirrups(f"{Vu} kip", f"{b} in", f"{d} in", "4 ksi", "60 ksi", **more)


def section(b, d, bars="4 #9", **more):
    return rc.Section(f"{b} in", f"{d + 3} in", "4 ksi", "60 ksi", [f"{bars} at {d} in"], **more)


def step(result, name):
    return result.sheet[name].quantity.m


def failures(result):
    return [check.label for check in result.checks if not check.ok]


def test_a_wide_web_gets_a_third_leg():
    # The outer legs are 36 − 3 − 0.375 in apart, and the limit is d. s = 0.33 × 60 × 20/42.26.
    wide = design(100, b=36, d=20)
    assert wide.sheet.conclusion == "Use 3-leg #3 stirrups at 9 in (designed stirrups)."
    assert step(wide, "sw") == approx(32.625 / 2) and wide.s_required.m == approx(9.37, abs=0.005)
    two, one = (design(100, b=36, d=20, legs=legs) for legs in (2, 1))
    assert (step(two, "sw"), step(one, "sw")) == approx((32.625, 36))
    assert failures(two) == ["the legs are close enough"]


def test_stirrups_that_would_be_crowded_are_made_heavier():
    # Vs = 144.2 kip takes two legs of #3 at 2.2 in, three at 3.3 in, or two of #4 at 3.99 in.
    free, thin, fixed = design(140), design(140, bar="#3"), design(140, bar="#3", legs=2)
    assert [str(each.stirrup) for each in (free, thin, fixed)] == ["#4", "3-leg #3", "#3"]
    assert [each.s.m for each in (free, thin, fixed)] == approx([3, 3, 2])
    assert not free.sheet.warnings and "little room" in fixed.sheet.warnings[0]


def test_too_little_steel_for_any_spacing_fails():
    # 600 lb/(50 psi × 14 in) = 0.86 in
    light = design(30, Av="0.01 in^2")
    assert failures(light) == ["minimum shear reinforcement", "room between the stirrups"]
    assert light.Vs_required.m == 0  # 30/0.75 is less than Vc = 42.5 kip
    assert design(30, Av="0 in^2").sheet.conclusion == "This web needs stirrups."
    assert design(30, Av="1 in^2").ok


def test_a_web_that_would_crush_is_told_the_width_it_needs():
    crushed = design(200)  # 200/(0.75 × 10 × 0.06325 × 24) = 17.6 in
    assert "Widen it to 18 in" in repr(crushed) and "Vs_half" not in str(crushed)
    assert "Vs_half" in str(design(100))


def test_the_sheet_says_whether_the_shear_asks_for_stirrups():
    assert "stirrups are needed: " in str(design(30))
    assert "the shear alone needs none: " in str(design(5, s_max="8 in"))


def test_mild_stirrups_leave_the_main_bars_at_grade_420():
    web = rc.design_stirrups("10 kN", "300 mm", "500 mm", "28 MPa", "280 MPa", code="ACI 318M-19")
    assert step(web, "As_min") == approx(1.4 * 300 * 500 / 420)


@pytest.mark.parametrize(("x", "left", "right"), [(2, 0, 2.75), (15, 2.75, 2.75), (28, 2.75, 0)])
def test_a_point_load_within_d_moves_that_critical_section(x, left, right):
    layout = rc.stirrup_zones(rc.Beam("30 ft", live=f"40 kip at {x} ft"), section(22, 33))
    assert (step(layout, "x_left"), step(layout, "x_right")) == approx((left, right))


def test_a_point_load_is_placed_within_its_own_span():
    beam = rc.Beam(["20 ft", "20 ft"], dead="2 klf", live="30 kip at 21 ft")
    both = section(14, 22).replace(layers=["4 #9 at 22 in", "4 #9 at 3 in"])
    layout = rc.stirrup_zones(beam, both, span=2)
    assert (step(layout, "x_left"), step(layout, "x_right")) == approx((0, 22 / 12))
    assert layout.sheet.title == "Stirrups along span 2"


@pytest.mark.parametrize(("span", "x"), [(5, 0), (6, 2.75)])
def test_critical_sections_never_cross(span, x):
    layout = rc.stirrup_zones(rc.Beam(f"{span} ft", dead="10 klf"), section(22, 33))
    assert step(layout, "x_left") == approx(x)
    assert layout.Vu.m == approx(1.4 * 10.825 * (span / 2 - x))


def test_stirrups_stand_just_outside_the_main_bars():
    layout = rc.stirrup_zones(rc.Beam("20 ft", dead="4 klf"), section(14, 22, side_cover="2.5 in"))
    assert step(layout.critical, "cc") == approx(2.5 - 0.375)


def test_a_continuous_span_takes_the_least_steel_and_depth_along_it():
    over = section(14, 22).replace(layers=["3 #9 at 4 in"])
    beam = rc.Beam(["20 ft", "20 ft"], dead="3 klf")
    layout = rc.stirrup_zones(beam, section(14, 22), span=1, ends=[over])
    assert (step(layout.critical, "As"), step(layout.critical, "d")) == approx((3, 21))


def test_wide_stirrups_count_for_no_more_than_the_shear_that_halves_the_limits():
    # √f'c·b·d = 12.65 kip. #5 stirrups could carry 148.8 kip at 5 in and 74.4 kip at 10 in.
    layout = rc.stirrup_zones(rc.Beam("16 ft", dead="9.3 klf"), section(10, 20, "3 #9"), bar="#5")
    close, wide = layout.zones[:2]
    assert (close.s.m, wide.s.m) == approx((5, 10))
    assert (close.phiVn.m, wide.phiVn.m) == approx((0.75 * 10 * 12.649, 0.75 * 6 * 12.649), 1e-4)


@pytest.mark.parametrize(("dead", "spacings"), [(3.87, [4, 6, 11]), (3.1, [6, 11])])
def test_spacings_far_apart_get_one_between(dead, spacings):
    # Halfway in strength from 4 in to 11 in is 2/(1/4 + 1/11) = 5.9 in.
    layout = rc.stirrup_zones(rc.Beam("30 ft", dead=f"{dead} klf"), section(14, 22))
    found = [zone.s.m for zone in layout.zones if zone.s is not None]
    assert found == approx([*spacings, *reversed(spacings)])


@pytest.mark.parametrize("Vu", [10, 31, 33, 95, 97, 159, 160])
def test_the_picture_shows_the_outcome_that_the_sheet_finds(Vu):
    # The bands end at 31.9, 95.6 and 159.4 kip: φVc, three times that, and five times.
    web = design(Vu, As="4 in^2")
    assert f": {web.outcome}." in web.picture().alt


def test_the_picture_shows_what_the_stirrups_add():
    assert "{phiVs} = 19.8 kip" in design(30).picture().alt  # 0.75 × 0.22 × 60 × 24/12


# On 20 ft, Vu = 1.4 (w + self-weight)(10 ft − d) and s = 0.22 × 60 d / (Vu/0.75 − 0.1265 b d).
# The widest is d/2, and the middle one is 2 s s_max / (s + s_max), to the nearest inch.
@pytest.mark.parametrize(
    ("b", "d", "w", "spacings"),
    [
        (12, 16, 4, [4, 5, 8]),  # s = 4.77; just double, and 5.33
        (12, 18, 4.5, [4, 6, 9]),  # s = 4.93; 5.54
        (12, 14, 4, [3, 4, 7]),  # s = 3.83; just 4 in apart, and 4.2
        (12, 12, 3.5, [3, 6]),  # s = 3.62; double, but only 3 in apart
        (14, 24, 5.2, [7, 12]),  # s = 7.72; 5 in apart, but not double
    ],
)
def test_a_middle_spacing_is_used_only_between_two_that_are_far_apart(b, d, w, spacings):
    beam = rc.Beam("20 ft", dead=f"{w} klf")
    zones = rc.stirrup_zones(beam, section(b, d), bar="#3", legs=2).zones
    assert sorted({round(zone.s.m, 6) for zone in zones if zone.s}) == spacings


def test_an_area_alone_cannot_show_that_a_wide_web_has_legs_enough():
    # Vs is small, so the limit across the web is d = 20 in.
    wide = rc.design_stirrups("90 kip", "36 in", "20 in", "4 ksi", "60 ksi", Av="0.4 in^2")
    assert "at most 20 in apart" in wide.sheet.not_checked[0][0]
    assert wide.call.again(b="18 in", Vu="45 kip").sheet.not_checked == ()
    assert wide.call.again(code="ACI 318-14").sheet.not_checked == ()


def test_zones_use_the_sections_own_fyt():
    # The envelope runs from 53.6 to 8 kip, so Vu = 45.43 kip and Vs = 60.57 − 32.63 = 27.94 kip.
    # Then s = 0.22 × fyt × 21.5/Vs is 6.8 in at 40 ksi, and 10.2 in at 60 ksi.
    beam = rc.Beam("20 ft", dead="1.5 klf", live="2 klf")
    mild = section(12, 21.5, "3 #9", fyt="40 ksi")
    assert rc.stirrup_zones(beam, mild).critical.s.m == approx(6)
    assert rc.stirrup_zones(beam, mild, fyt="60 ksi").critical.s.m == approx(10)


@pytest.mark.parametrize(("s", "failing"), [(12, []), (20, ["maximum stirrup spacing"])])
def test_a_sections_own_ties_are_checked(s, failing):
    # Vu = 1.4 × 2.34 × 8 = 26.2 kip needs minimum stirrups, at no more than d/2 = 12 in.
    tied = section(12, 24, "3 #9", ties=f"#3 at {s} in")
    assert failures(rc.stirrup_zones(rc.Beam("20 ft", dead="2 klf"), tied)) == failing


@pytest.mark.parametrize("x", [5.5, 24.5])
def test_stirrups_stop_just_past_a_point_load_if_the_rest_needs_none(x):
    # Under 1.4D the shear is about 28 kip for 66 in, and beyond the load at most 10.7 kip. The web
    # may take 0.75 × √4000 × 12 × 21 = 11.95 kip bare, so seven strips of 10 in will do.
    result = rc.stirrup_zones(rc.Beam("30 ft", dead=f"20 kip at {x} ft"), section(12, 21, "3 #9"))
    zones = result.zones if x < 15 else result.zones[::-1]
    assert [zone.number for zone in zones] == [7, 0]
    assert (zones[0].end - zones[0].start).m_as("in") == approx(70)
    assert result.ok


@pytest.mark.parametrize(
    ("Vu", "s", "failing"),
    [
        (60, 8.4, []),  # Vs = 80 − 42.5 = 37.5 kip, and 0.22 × 60 × 24/37.5 = 8.45 in
        (60, 8.5, ["shear strength"]),
        (33, 13, ["maximum stirrup spacing"]),  # d/2 = 12 in
        (33, 19, ["minimum shear reinforcement", "maximum stirrup spacing"]),  # 18.9 in
        (10, 19, []),  # the web needs none
        (60, 1.25, ["room between the stirrups"]),
        (200, 2, ["the section is big enough", "shear strength"]),
    ],
)
def test_a_given_spacing_is_checked(Vu, s, failing):
    checked = design(Vu, bar="#3", legs=2, s=f"{s} in")
    assert failures(checked) == failing and checked.s.m == approx(s)
    assert ("are adequate" in checked.sheet.conclusion) == (not failing)


def test_stirrups_too_far_apart_add_no_strength():
    assert design(10, s="19 in").phiVn.m == approx(design(10, legs=0).phiVn.m)
    assert failures(design(10, s="19 in", s_max="16 in")) == ["within the spacing wanted"]


@pytest.mark.parametrize(
    ("failing", "argument", "unit"),
    [
        ({"Vu": 60, "s": "11 in"}, "s", "in"),
        ({"Vu": 33, "s": "19 in"}, "s", "in"),
        ({"Vu": 100, "b": 50, "d": 20, "legs": 2}, "legs", "legs"),
        ({"Vu": 200}, "b", "in"),
        ({"Vu": 320, "h": "27 in", "Nu": "400 kip"}, "b", "in"),
        ({"Vu": 30, "b": 6, "legs": 6, "bar": "#3"}, "b", "in"),
    ],
)
def test_a_remedy_works_when_it_is_applied(failing, argument, unit):
    result = design(**failing)
    for remedy in {check.remedy for check in result.checks if not check.ok}:
        number = int(re.search(rf"(\d+) {unit}", remedy)[1])
        assert result.call.again(**{argument: number if unit == "legs" else f"{number} in"}).ok
    assert not result.ok


def test_a_number_10_stirrup_says_which_bar_was_taken():
    metric = rc.design_stirrups("300 kN", "300 mm", "540 mm", "30 MPa", "420 MPa", bar="#10")
    assert "32.3 mm in diameter" in metric.sheet.warnings[0]
    assert metric.call.again(code="ACI 318M-19").sheet.warnings == ()
    assert failures(metric) == ["the bar can be bent and anchored as a stirrup"]


def test_a_heavy_load_on_a_short_length_counts_as_a_point_load():
    layout = rc.stirrup_zones(rc.Beam("20 ft", dead="60 klf from 6 in to 18 in"), section(14, 22))
    assert step(layout, "x_left") == 0
    assert layout.Vu.m == approx(1.4 * (60 * 19 / 20 + 14 * 25 * 0.15 / 144 * 10))


@pytest.mark.parametrize(("x", "supports"), [(0, ""), (50, "A"), (51, ""), (190, "B")])
def test_a_point_load_within_2h_of_a_support_is_named_as_unchecked(x, supports):
    layout = rc.stirrup_zones(rc.Beam("20 ft", dead=f"30 kip at {x} in"), section(14, 22))
    assert "".join(what[-1] for what, _ in layout.sheet.not_checked) == supports


@pytest.mark.parametrize(
    ("change", "failing"),
    [
        ({"cover": "0.5 in"}, "cover to the stirrups"),
        ({"fc": "2 ksi"}, "minimum concrete strength"),
        ({"fc": "2 ksi", "Vu": "1 kip"}, "minimum concrete strength"),
        ({"Av": "22 in^2"}, "the legs fit in the web"),
    ],
)
def test_stirrups_that_are_strong_enough_can_still_fail(change, failing):
    assert failures(design(60).call.again(**change)) == [failing]
