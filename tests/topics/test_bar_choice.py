"""Which bars a design takes, and the reason it gives. Widths are worked by hand."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rccourse as rc

A = rc.Beam("30 ft", dead="1.5 kip/ft", live=["20 kip at 10 ft", "20 kip at 20 ft"])
WIDE = {"Mu": "300 kip-ft", "b": "21 in", "d": "31 in", "fc": "4 ksi", "fy": "60 ksi"}


def failures(result):
    return {check.label for check in result.checks if not check.ok}


def test_smaller_bars_replace_those_that_leave_wide_cracks():
    # 2.22 in² is 3 #8 or 4 #7. w = 0.003283 ∛(3 × 6 × 21/n) is 0.01646 in, or 0.01495.
    assert str(rc.design_flexure(**WIDE, crack_control=True).bars) == "3 #8"
    design = rc.design_flexure(**WIDE, crack_control=True, exposure="dry")
    assert str(design.bars) == "4 #7"
    assert "3 #8 would be strong enough, but would leave cracks 0.01646 in wide" in str(design)
    assert "4 #7 keep them to 0.01495 in" in str(design)
    assert all(rc.crack_width(choice.section).ok for choice in design.choices)


def test_beam_a_in_moist_air_takes_one_bar_more_than_strength_needs():
    # 0.012 in needs 5 × (0.0141/0.012)³ = 8.1 bars, and strength needs only eight #7.
    design = rc.design_beam(A, "4 ksi", "60 ksi", exposure="moist")
    assert design.ok and str(design.flexure.bars) == "9 #7"
    assert "Use 9 #7 at the bottom, to keep cracks fine." in repr(design)
    assert (design.b.m, design.h.m) == pytest.approx((22, 36))


def test_the_smallest_bar_may_be_added_to_freely():
    # The least steel, 0.54 in², is three #4. Moist air needs 6 × 18/16.28 = 6.6 bars.
    design = rc.design_flexure("10 kip-ft", "18 in", "9 in", "4 ksi", "60 ksi", exposure="moist")
    assert str(design.bars) == "7 #4"


def test_fine_bars_go_in_two_layers_only_when_one_will_not_hold_them():
    # Moist air needs five bars in a 12 in web, which holds five only of #4: too little steel.
    design = rc.design_flexure("190 kip-ft", "12 in", "21 in", "4 ksi", "60 ksi", exposure="moist")
    cracks = rc.crack_width(design.section, "moist")
    assert len(design.section.layers) == 2 and cracks.ok
    assert f"keep them to {cracks.sheet['w']}." in str(design)


def test_a_bar_that_is_named_is_kept():
    design = rc.design_beam(A, "4 ksi", "60 ksi", bar="#9", exposure="moist")
    assert str(design.flexure.bars) == "5 #9" and failures(design) == {"crack width"}


def test_when_no_bars_are_fine_enough_the_usual_ones_fail_and_say_so():
    design = rc.design_beam(A, "4 ksi", "60 ksi", exposure="deicing")  # it would take 41 bars
    assert str(design.flexure.bars) == "5 #9" and failures(design) == {"crack width"}
    assert "none that fit keep cracks within 0.007 in" in design.sheet.warnings[0]


@pytest.mark.parametrize(
    ("Mu", "b", "reason"),
    [
        (100, 12, "There must be at least 2 bars, and #7 is the smallest that will do."),
        (370, 14, "#9 bars will not do in one layer, but #11 bars will."),
    ],
)
def test_the_sheet_says_why_the_bar_is_not_the_usual_one(Mu, b, reason):
    design = rc.design_flexure(f"{Mu} kip-ft", f"{b} in", "22 in", "4 ksi", "60 ksi")
    assert reason in str(design)
    assert reason not in str(design.call.again(bar=design.bars.bar))


@settings(max_examples=30)
@given(
    st.integers(14, 38),
    st.integers(4, 25),
    st.sampled_from([1, 1, 2]),
    st.sampled_from(["dry", "moist"]),
    st.sampled_from([None, "2 in"]),
)
def test_cracks_pass_if_they_would_with_any_bar(span, load, spans, exposure, cover):
    beam = rc.Beam([f"{span} ft"] * spans, dead=f"{load / 10} klf", live=f"{load / 12} klf")
    design = rc.design_beam(beam, "4 ksi", "60 ksi", exposure=exposure, cover=cover)
    if "crack width" in failures(design):
        for size in range(4, 12):
            assert not design.call.again(b=design.b, h=design.h, bar=f"#{size}").ok
