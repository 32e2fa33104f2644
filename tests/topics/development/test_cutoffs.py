"""Where bars stop and how they end, in cases that can be worked by hand. Kip, ft and inch."""

from math import sqrt

import pytest
from pytest import approx

import rccourse as rc
from rccourse.aci.editions import CodeSheet
from rccourse.sheet.expression import constant
from rccourse.topics.development import top_bars
from rccourse.topics.development.anchorage import anchorage
from rccourse.topics.development.development_length import bar_development

SPAN = rc.Beam("28 ft", dead="1.2 kip/ft", live="1.1 kip/ft")
ARM = rc.Beam("12 ft", "cantilever", dead="1 kip/ft", live="1.2 kip/ft")
BOTTOM = rc.Section("16 in", "26 in", "4 ksi", "60 ksi", "4 #9 at 23 in", side_cover="2.5 in")
TOP = BOTTOM.replace(h="24 in", layers="4 #8 at 3 in")
LD, LDH_TIED = 55.02, 22.39  # of BOTTOM's bars, as lesson 10 works them


def inches(result, name):
    return result.sheet[name].quantity.m_as("inch")


def web_fails(result):
    return any("without stirrups" in check.label for check in result.checks if not check.ok)


def test_a_cantilever():
    phiMn_r = 0.9 * 94.8 * (21 - 94.8 / (1.7 * 4 * 16)) / 12
    from_tip = sqrt(2 * phiMn_r / 3.6)
    result = rc.bar_cutoffs(ARM, TOP, cut=2, support_width="30 in")
    assert result.needed_to.m == approx(12 - from_tip)
    assert result.sheet["Mt_R"].quantity.m == approx(phiMn_r)
    assert result.cut_from is None and result.cut_to.m == approx(58)  # 37 in, and d
    assert inches(result, "l_tip") == approx(12 * from_tip - 2)
    assert inches(result, "l_room") == approx(28)
    assert "Run the bars 19 in into the support, hooked inside ties" in result.sheet.conclusion
    (warning,) = result.sheet.warnings
    assert "10 in apart" in warning  # the two bars that continue


def test_bars_that_reach_the_end_are_not_cut():
    stub = rc.bar_cutoffs(rc.Beam("4.75 ft", "cantilever", live="25 kip at 4.75 ft"), TOP)
    assert inches(stub, "xc_R") == approx(57 - 2)  # ld is 55.5 in
    short = rc.bar_cutoffs(rc.Beam("9 ft", live="18 kip/ft"), BOTTOM)  # ld passes both supports
    assert (short.start.m, short.end.m) == approx((0, 9))
    for result in (stub, short):
        assert result.cut_from is None and result.cut_to is None
        assert "cannot be stopped short" in result.sheet.conclusion


def test_a_cut_off_that_rounds_to_the_support_runs_on():
    result = rc.bar_cutoffs(rc.Beam("111 in", live="13.5 kip/ft"), BOTTOM)
    assert inches(result, "xc_L") == approx(55.5 - LD, abs=0.01)
    assert result.cut_from is None and result.cut_to is None


def test_the_strength_is_drawn_from_where_the_bars_end():
    (capacity,) = rc.bar_cutoffs(SPAN, BOTTOM, support_width="12 in").picture().find("capacity")
    assert (capacity.x.min(), capacity.x.max()) == approx((-4 / 12, 28 + 4 / 12))


def test_a_load_off_centre_and_its_mirror_image():
    left, right = (
        rc.bar_cutoffs(rc.Beam("24 ft", live=f"40 kip at {x} ft"), BOTTOM, cut=2) for x in (7, 17)
    )
    assert (left.sheet["xm"].quantity.m, right.sheet["xm"].quantity.m) == approx((7, 17))
    assert (left.start.m, left.end.m) == approx((24 - right.end.m, 24 - right.start.m))
    # The bars that run on are anchored for the nearer of the two places.
    assert inches(left, "lx") == inches(right, "lx") == approx(12 * left.needed_from.m)
    assert "that stop, on the left." in left.sheet.conclusion
    assert "that stop, on the right." in right.sheet.conclusion
    assert "that stop, at each end." in rc.bar_cutoffs(SPAN, BOTTOM, cut=2).sheet.conclusion


def test_the_peak_is_that_of_the_combination_that_governs():
    # 1.4D peaks at midspan, and is less. 1.2D + 1.6L peaks under the load.
    beam = rc.Beam("24 ft", dead="0.5 kip/ft", live="30 kip at 7 ft")
    assert rc.bar_cutoffs(beam, BOTTOM).sheet["xm"].quantity.m == approx(7)


def test_how_many_stop_when_it_is_not_said():
    def stopped(bars):
        result = rc.bar_cutoffs(SPAN, BOTTOM.replace(layers=f"{bars} at 23 in"))
        return round(result.sheet["As_c"].value / result.development.bar.area.m_as("mm^2"))

    # Half; but two run on; and 1.227 in² must, which takes three #6.
    assert [stopped(bars) for bars in ("6 #7", "3 #11", "4 #6")] == [3, 1, 1]


def test_bars_that_are_never_needed_are_pointed_out():
    light = rc.bar_cutoffs(SPAN.replace(dead="0.2 kip/ft", live="0.2 kip/ft"), BOTTOM)
    assert any("strong enough alone" in each for each in light.sheet.warnings)


@pytest.mark.parametrize(("live", "fails"), [(0.25, False), (0.45, True)])
def test_a_web_with_no_stirrups_is_weaker_where_bars_have_stopped(live, fails):
    # With 2 #5 it carries 0.75 × 8 × 0.778 × (0.62/368)^⅓ × √4000 × 368 = 12.9 kip.
    # At d from a support, the envelope gives 11.31 kip, or 15.33 kip.
    result = rc.bar_cutoffs(
        rc.Beam("28 ft", live=f"{live} kip/ft"), BOTTOM.replace(layers="6 #5 at 23 in"), cut=4
    )
    assert web_fails(result) == fails


@pytest.mark.parametrize(
    ("code", "enough", "too_narrow", "said"),
    [("318-19", "8 in", "7.9 in", "8 in"), ("318M-19", "200 mm", "198 mm", "7.874 in")],
)
def test_bars_reach_six_inches_onto_a_simple_support(code, enough, too_narrow, said):
    assert anchorage(BOTTOM, "simple", "50 kip", "14 ft", enough, code=code).ok
    (failed,) = anchorage(BOTTOM, "simple", "50 kip", "14 ft", too_narrow, code=code).checks
    assert not failed.ok and f"at least {said} wide" in failed.remedy


def test_bars_fully_stressed_close_to_a_simple_support():
    def at(reach, width=None):
        return anchorage(BOTTOM, "simple", "50 kip", f"{reach} in", width)

    assert at(40).la_required.m == approx(LD - 40, abs=0.01)
    assert "and 16 in past its center" in at(40).sheet.conclusion
    assert "past its center" not in at(56).sheet.conclusion
    # A 12 in support has 4 in past its center. A hook needs 35.82 in.
    ends = [at(reach, "12 in") for reach in (52, 51, 32, 31, 19, 18)]
    assert [end.ending for end in ends] == [
        "straight",
        *["hooked"] * 2,
        *["hooked inside ties"] * 3,
    ]
    assert [end.ok for end in ends] == [True] * 5 + [False]


def test_a_wall_that_is_too_thin_is_told_what_would_do():
    result = anchorage(BOTTOM.replace(layers="4 #9 at 3 in"), "fixed", "50 kip", None, "20 in")
    assert result.sheet.conclusion == "The support cannot anchor these bars."
    assert f"at least {LDH_TIED + 2 + 0.5:.0f} in wide" in result.checks[0].remedy


def test_supports_may_not_fill_half_of_the_shortest_span():
    with pytest.raises(rc.InputError, match="less than half of the span, 6 ft"):
        rc.design_beam(
            rc.Beam(["20 ft", "6 ft"], live="1 kip/ft"), "4 ksi", "60 ksi", support_width="3 ft"
        )


def test_mixed_bars_are_developed_as_the_largest_at_the_least_cover_and_spacing():
    section = BOTTOM.replace(layers=["2 #6 at 20.5 in", "4 #9 at 23 in"])
    bond = bar_development(section, "positive", "318-19")
    found = [inches(bond, name) for name in ("db", "cc", "cs", "s")]
    assert found == approx([1.128, 3 - 0.564, 2.5, (16 - 5 - 1.128) / 3])


@pytest.mark.parametrize(("h", "psi_t"), [(15.4, 1), (15.6, 1.3)])
def test_a_top_bar_has_over_twelve_inches_below_it(h, psi_t):
    section = BOTTOM.replace(h=f"{h} in", layers=["3 #8 at 3 in", "2 #8 at 6 in"])
    assert bar_development(section, "negative", "318-19").sheet["psi_t"].value == psi_t


def run(spans, j, ld="2 ft", l_ext="18 in", width=None, code="318-19", live=()):
    """Where the bars over support j start and end, in ft, under a uniform dead load."""
    loads = rc.analyze_beam(rc.Beam([f"{L} ft" for L in spans], dead="1 kip/ft", live=live))
    lengths = constant(ld), constant(l_ext), width and constant(width)
    ends = top_bars.write_run(CodeSheet("", "US", code), loads.working.envelope, j, *lengths)
    return [x / 304.8 for x in ends]


@pytest.mark.parametrize(
    ("given", "reach"),
    [
        ({}, 16 + 4),  # a sixteenth of the span
        ({"l_ext": "49 in"}, 20.25),
        ({"ld": "21 ft", "width": "2 ft"}, 22),
        ({"ld": "70 ft"}, 64),
        ({"code": "318M-19"}, 6100 / 304.8),
    ],
)
def test_top_bars_pass_the_point_of_inflection(given, reach):
    # Two equal spans hog for a quarter of each.
    assert run([64, 64], 1, **given) == approx([64 - reach, 64 + reach])


def test_top_bars_serve_the_pattern_that_hogs_furthest():
    # 1.2 kip/ft beside 2.8 kip/ft gives M = L²/4 over the support, and hogs for 2M/(wL) = 20 ft.
    assert run([48, 48], 1, live="1 kip/ft") == approx([48 - 23, 48 + 23])


def test_top_bars_lap_where_a_whole_span_hogs():
    # By three moments: 84 MB + 12 MC = −7182 and 12 MB + 72 MC = −3888.
    MC = (7182 / 7 - 3888) / (72 - 12 / 7)
    MB = (-7182 - 12 * MC) / 84
    least = 30 + 6 + (MC - MB) / 12
    assert 0 <= run([30, 12, 24], 1)[1] - (least + 2) + 0.06 <= 0.37
    assert 0 <= (least - 2) - run([30, 12, 24], 2)[0] + 0.06 <= 0.37


def test_the_rising_strength_is_a_tangent_to_a_curved_moment_diagram():
    # The bar that stops gains its share over ld. That line touches the parabola where the shear
    # equals its slope, and starts further out than d past xt (1.23 ft) or ld from the peak (1.41).
    wu, L = 1.2 * 0.15 * 16 * 26 / 144 + 1.6 * 12.6, 12
    full, rest = (0.9 * T * (23 - T / (1.7 * 4 * 16)) / 12 for T in (240, 180))
    slope = (full - rest) / (LD / 12)
    touch = L / 2 - slope / wu
    start = touch - (wu * touch * (L - touch) / 2 - rest) / slope  # 1.07 ft
    result = rc.bar_cutoffs(rc.Beam("12 ft", live="12.6 kip/ft"), BOTTOM, cut=1)
    assert inches(result, "xr_L") == approx(12 * touch, abs=0.01)
    assert (result.start.m, result.end.m) == approx((start, L - start), abs=0.001)
    assert result.sheet["xc_L"].quantity.m < result.needed_from.m - 23 / 12


def test_the_tangent_is_not_worked_where_another_rule_governs():
    # Strength builds at 177/4.585 = 38.6 kip-ft a foot, and past xt the moment at 35.3 at most.
    assert "xr_L" not in rc.bar_cutoffs(SPAN, BOTTOM, cut=2).sheet


def test_bars_that_stop_where_the_stirrups_end_are_checked_on_the_weaker_side():
    # wu = 3.24 kip/ft. The bar stops ld from the peak, at 88 in, and so do eight spaces of 11 in.
    # The shear there is over two thirds of what the bare web may carry, though not of 55.6 kip.
    result = rc.bar_cutoffs(
        rc.Beam("24 ft", dead=f"{3.24 / 1.4 - 16 * 26 * 0.15 / 144} klf"), BOTTOM, cut=1
    )
    assert (result.cut_from.m, result.cut_to.m) == approx((88, 200))
    for side in "LR":
        assert result.sheet[f"Vu_{side}"].quantity.m == approx(3.24 * (144 - 88) / 12)
        assert result.sheet[f"phiVn_{side}"].quantity.m == approx(0.75 * sqrt(4000) * 368 / 1000)
    assert "Add extra #3 stirrups" in result.sheet.conclusion


def test_bars_do_not_pass_in_a_web_that_would_crush():
    # Vu = 233 kip, and no stirrups can raise φVn past 0.75 × 10√f'c b d = 175 kip.
    result = rc.bar_cutoffs(rc.Beam("20 ft", live="150 kip at 1 ft"), BOTTOM)
    assert [check.label for check in result.checks if not check.ok] == ["the section is big enough"]


@pytest.mark.parametrize(("b", "side", "depth"), [(12, 2.5, 3), (10, 1.5, 3), (11, 2, 2.5)])
def test_bars_that_just_fit_in_the_web_are_not_developed_as_if_spread_in_the_flange(b, side, depth):
    # Four #8 and three gaps of 1 in fill the web, so cb is half of their 2 in spacing.
    tee = TOP.replace(b=f"{b} in", bf="48 in", hf="4 in", side_cover=f"{side} in")
    bond = bar_development(tee.replace(layers=f"4 #8 at {depth} in"), "negative", "318-19")
    assert bond.ld.m == approx(3 / 40 * 60000 / sqrt(4000) * 1.3)


def test_the_side_cover_of_mixed_bars_is_that_of_the_largest():
    layers = ["2 #9 at 23 in", "2 #6 at 23 in"]
    section = BOTTOM.replace(b="20 in", layers=layers, side_cover="1.5 in")
    bond = bar_development(section, "positive", "318-19")
    assert inches(bond, "cs") == approx(1.5)
    assert bond.ld.m == approx(3 / 40 * 60000 / sqrt(4000) * 1.128**2 / (1.5 + 1.128 / 2))


def test_the_side_cover_is_that_of_the_row_nearest_the_side():
    section = BOTTOM.replace(layers=["1 #8 at 20.5 in", "3 #8 at 23 in"])
    assert inches(bar_development(section, "positive", "318-19"), "cs") == approx(2.5)


def test_extra_stirrups_have_two_legs_in_a_web_that_had_none():
    # Vu = 17.40 kip needs none, but 12.6 kip where the bars stop is over 2/3 of 17.46 kip.
    result = rc.bar_cutoffs(rc.Beam("40 ft", live="10 kip at 20 ft"), BOTTOM, cut=2)
    assert result.sheet["Av"].quantity.m == approx(2 * 0.11)
    assert "Add extra #3 stirrups at 5 in" in result.sheet.conclusion  # d/(8 × 0.5) = 5.75 in


def test_extra_stirrups_have_as_many_legs_as_the_usual_ones():
    # Legs at most d apart make three. Then s = 0.33 × 60,000/(60 × 40) = 8.25 in.
    wide = BOTTOM.replace(b="40 in", layers="8 #9 at 23 in")
    result = rc.bar_cutoffs(rc.Beam("16 ft", live="13.5 kip/ft"), wide, cut=2)
    assert "Add extra 3-leg #3 stirrups at 8 in" in result.sheet.conclusion


@pytest.mark.parametrize("x", [55, 185])
@pytest.mark.parametrize(("P", "fails"), [(33.5, False), (34.5, True)])
def test_only_the_web_without_stirrups_beyond_a_cutoff_is_checked(x, P, fails):
    # The long side has no stirrups, and 4.2 + 1.6 P × 55/240 at d: 16.49 or 16.85 kip. With
    # 3 #6 the web carries 16.64 kip. The short side has far more shear, but it has stirrups.
    section = BOTTOM.replace(layers="6 #6 at 23 in")
    result = rc.bar_cutoffs(rc.Beam("20 ft", live=f"{P} kip at {x} in"), section, cut=3)
    assert web_fails(result) == ("16.64 kip" in repr(result)) == fails


def test_a_bare_web_between_the_stops_has_all_its_bars():
    # Between the loads the shear reaches 16 + 0.95 kip, more than 3 #6 allow, but none stop there.
    beam = rc.Beam("11 ft", live=["40 kip at 44 in", "10 kip at 88 in"])
    section = BOTTOM.replace(layers="6 #6 at 23 in")
    assert rc.stirrup_zones(beam, section).zones[1].s is None
    assert not rc.bar_cutoffs(beam, section, cut=3).sheet.warnings
