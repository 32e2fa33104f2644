"""Which bars a design takes, and the reason it gives. Widths are worked by hand."""

import numpy as np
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


def flexure(Mu, b, d, **more):
    return rc.design_flexure(f"{Mu} kip-ft", f"{b} in", f"{d} in", "4 ksi", "60 ksi", **more)


def rows(design):
    return [(str(layer.bars), round(layer.depth.m, 6)) for layer in design.section.layers]


def test_a_bar_is_not_left_alone_in_the_second_layer():
    # A 12 in web holds four #8. Five, as 3 + 2, give 467 kip-ft; in one layer they would give 482.
    five, six = (flexure(Mu, 12, 30, bar="#8") for Mu in (460, 475))
    assert rows(five) == [("3 #8", 30), ("2 #8", 28)] and rows(six) == [("4 #8", 30), ("2 #8", 28)]
    assert five.sheet.conclusion == "Use 5 #8 at the bottom in two layers."
    assert "too wide for one layer: " in str(five) and "two: 3 + 2" in str(five)
    assert "n_used" not in five.sheet and five.sheet["b_min"].quantity.m == pytest.approx(10)
    assert "a second layer has less depth: n_used = 6" in str(six)
    assert six.As.m == pytest.approx(6 * 0.79) and "5 #8 in two layers" in map(repr, five.choices)
    assert all(each.bars.count - each.outer != 1 for each in five.choices)


@pytest.mark.parametrize(("b", "fewest"), [(15, 2), (15.5, 3)])
def test_the_limit_on_spacing_sets_the_fewest_bars(b, fewest):
    # Two #9 stand b − 5 in − 1.128 in apart, against 15 in − 2.5 × 2.436 in = 8.91 in.
    design = flexure(100, b, 22, bar="#9", crack_control=True)
    assert design.bars.count == fewest and ("n_min" in design.sheet) == (fewest > 2)


def test_two_layers_come_before_compression_bars():
    plain, free = (flexure(430, 14, 22, compression_steel=allowed) for allowed in (False, True))
    assert rows(free) == rows(plain) and len(rows(plain)) == 2


def test_there_are_at_least_two_compression_bars():
    # Seven #8 are 0.05 in² over the most steel, 5.48 in², and one #4 would balance that.
    design = flexure(330, 18, 17, compression_steel=True, bar="#8")
    assert design.sheet["n_prime"].value == design.compression_bars.count == 2


@pytest.mark.parametrize(
    ("given", "failing", "passing", "label"),
    [
        ({}, {"h": "22.45 in"}, {"h": "24 in"}, "the bars are inside the section"),
        ({}, {"h": "23.95 in"}, {"h": "24 in"}, "cover"),
        ({"compression_steel": "2 #8"}, {"d_prime": "1.95 in"}, {"d_prime": "2 in"}, "cover"),
        (
            {"compression_steel": "2 #8"},
            {"d_prime": "0.45 in"},
            {"d_prime": "2 in"},
            "so are the compression bars",
        ),
        (
            {"compression_steel": "2 #4", "h": "44 in"},
            {"d_prime": "20.1 in"},
            {"d_prime": "19.9 in"},
            "the layers are apart",
        ),
    ],
)
def test_bars_must_be_inside_the_concrete_and_apart(given, failing, passing, label):
    assert failures(flexure(100, 14, 22, bar="#8", **given, **failing)) == {label}
    assert flexure(100, 14, 22, bar="#8", **given, **passing).ok


@pytest.mark.parametrize(("h", "ok"), [(12.9, True), (13.1, False)])
def test_a_second_layer_stays_in_the_half_that_is_in_tension(h, ok):
    assert flexure(16, 8, 8, h=f"{h} in", bar="#4").ok == ok  # the third bar is at 6.5 in


def test_a_tee_at_the_tension_controlled_limit():
    # a = 7.585 in, so the web pushes 309.5 kip at 20.21 in and the overhangs 183.6 kip at 22.5 in.
    narrow, wide = (flexure(Mu, 12, 24, bf="30 in", hf="3 in") for Mu in (600, 400))
    assert narrow.sheet["phiMn_max"].quantity.m == pytest.approx(778.8, abs=0.05)
    assert narrow.As_max.m == pytest.approx(493.06 / 60, abs=1e-3)
    assert "the block reaches the web" in str(narrow) and "a wide rectangle" in str(wide)
    curve = narrow.picture().find("phiMn")[0]
    assert np.interp(narrow.As_max.m, curve.x, curve.y) == pytest.approx(778.8, abs=0.05)


@pytest.mark.parametrize(("d_prime", "words"), [(2.4, "they yield"), (2.7, "they do not yield")])
def test_the_sheet_says_whether_compression_bars_yield(d_prime, words):
    # c = 8.18 in, and they yield within c × (1 − 0.002069/0.003) = 2.54 in of the face.
    assert f"{words}: " in str(
        flexure(500, 14, 22, compression_steel=True, d_prime=f"{d_prime} in")
    )


def test_compression_bars_must_be_in_their_own_half():
    with pytest.raises(rc.InputError, match="less than half of h"):
        flexure(100, 14, 22, compression_steel=True, d_prime="13 in")
