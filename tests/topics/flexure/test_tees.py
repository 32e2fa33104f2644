"""Flanges, compression steel and the choice of bars, against values worked by hand."""

import numpy as np
import pytest
from figure_checks import assert_legible

import rccourse as rc
from rccourse.units import inch

A = rc.Beam("30 ft", dead="1.5 kip/ft", live=["20 kip at 10 ft", "20 kip at 20 ft"])
SHALLOW = {"Mu": "540 kip-ft", "b": "18 in", "d": "20 in", "fc": "4 ksi", "fy": "60 ksi"}


@pytest.mark.parametrize(
    ("hf", "span", "spacing", "edge", "code", "bf"),
    [
        (4, 20, 10, False, "318-19", 12 + 2 * 30),
        (4, 30, 10, False, "318-14", 12 + 2 * 32),
        (4, 30, 5, False, "318-19", 60),
        (4, 20, 10, False, "318-08", 60),
        (4, 3, 10, False, "318-11", 12),  # a quarter of the span is less than the web
        (4, 20, 10, True, "318-19", 12 + 20),
        (4, 30, 10, True, "318-11", 12 + 24),
        (6, 30, 4, True, "318M-19", 12 + 18),
    ],
)
def test_each_limit_on_the_flange_can_govern(hf, span, spacing, edge, code, bf):
    flange = rc.flange_width(
        "12 in", f"{hf} in", f"{span} ft", f"{spacing} ft", edge=edge, code=code
    )
    assert flange.bf.m == pytest.approx(bf)
    assert np.ptp(flange.picture().find("beam")[0].x) == pytest.approx(bf)


def test_a_beam_takes_its_flange_from_the_clear_span_and_weighs_the_slab_once():
    beam = rc.Beam("21 ft", live="1 kip/ft")
    size = {"b": "12 in", "h": "22 in", "hf": "4 in", "spacing": "10 ft"}
    design = rc.design_beam(beam, "4 ksi", "60 ksi", **size, support_width="12 in")
    assert design.bf.m == pytest.approx(12 + 2 * 240 / 8)
    dead = 0.150 * (120 * 4 + 12 * 18) / 144
    assert design.loads.Mu.m == pytest.approx((1.2 * dead + 1.6) * 21**2 / 8)


def test_a_flange_in_tension_gives_no_strength_and_doubles_the_least_steel():
    given = ("-100 kip-ft", "12 in", "21.5 in", "4 ksi", "60 ksi")
    rectangle, tee = rc.design_flexure(*given), rc.design_flexure(*given, bf="60 in", hf="4 in")
    assert tee.As_required == rectangle.As_required
    assert tee.As_min.m == pytest.approx(2 * 0.86)


def test_a_plain_call_says_to_use_a_bigger_section_and_mentions_compression_steel():
    design = rc.design_flexure(**SHALLOW)
    (failed,) = (check for check in design.checks if not check.ok)
    assert "bigger section" in failed.remedy and "compression_steel=True" in failed.remedy
    assert design.section is None and design.As_prime_required is None


def test_compression_bars_also_balance_the_rounding_up_of_the_tension_bars():
    # c = 7.436, so f's = 29000 × 0.003 × 4.436/7.436 = 51.90, and As_max = 6.447.
    design = rc.design_flexure(**SHALLOW, compression_steel=True, bar="#11")
    assert design.fs_prime.m == pytest.approx(51.90, abs=0.01)
    assert str(design.bars) == "5 #11"
    assert design.sheet["As_prime_need"].quantity.m == pytest.approx(
        (7.8 - 6.447) * 60 / 48.5, 1e-3
    )
    assert str(design.compression_bars) == "2 #9"
    assert design.s_tie.m == pytest.approx(18)
    picture = design.picture()
    curve, point = picture.find("phiMn")[0], picture.find("provided")[0]
    assert np.interp(point.x, curve.x, curve.y) == pytest.approx(point.y, rel=2e-3)
    assert picture.find("without")[0].y.max() < 540


def test_too_few_given_compression_bars_fail_with_both_areas():
    design = rc.design_flexure(**SHALLOW, compression_steel="2 #4", bar="#11")
    assert [c.label for c in design.checks if not c.ok] == ["enough to stay tension-controlled"]
    assert design.As_prime is None


def test_bars_below_the_neutral_axis_are_no_use():
    design = rc.design_flexure(**SHALLOW, compression_steel=True, d_prime="8 in")
    assert [c.label for c in design.checks if not c.ok] == ["compression bars would help"]


def test_compression_bars_cut_creep_by_the_code_s_factor():
    design = rc.design_beam(A, "4 ksi", "60 ksi", compression_steel="3 #9")
    assert design.deflection.sheet["lam_inf"].value == pytest.approx(2 / (1 + 50 * 3 / (22 * 33)))
    assert design.deflection.long_term < 1.15 * inch  # 1.265 in without them


def test_the_table_lists_the_sizes_with_least_steel_that_fit():
    # 4.516 in² is 8 #7, 6 #8, 5 #9, 4 #10 or 3 #11. Of those a 14 in web holds only the last two.
    design = rc.design_flexure("633.875 kip-ft", "22 in", "33 in", "4 ksi", "60 ksi")
    assert list(map(str, design.choices)) == ["8 #7", "6 #8", "5 #9", "4 #10", "3 #11"]
    narrow = design.call.again(b="14 in", Mu="600 kip-ft")
    assert [choice.layers for choice in narrow.choices] == [2, 2, 2, 1, 1]
    assert "5 #9 (chosen)" in str(design)
    assert "chosen" not in str(design.call.again(choices=1))


def test_a_beam_whose_bars_do_not_fit_is_widened_before_it_is_deepened():
    beam = rc.Beam("20 ft", dead="3 klf", live="3 klf")
    design = rc.design_beam(beam, "4 ksi", "60 ksi", bar="#8")
    assert (design.b.m, design.h.m) == pytest.approx((18, 24))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"bf": "48 in"}, "hf is missing"),
        ({"edge": True}, "hf is missing"),
        ({"hf": "4 in"}, "either the flange's width bf, or the spacing"),
        ({"hf": "4 in", "bf": "48 in", "spacing": "8 ft"}, "not both"),
        ({"hf": "4 in", "spacing": "10 in", "b": "12 in"}, "spacing = 10 in must be more than"),
        ({"compression_steel": "yes"}, 'two or more bars, like "2 #8"'),
        ({"compression_steel": "1 #8"}, "two or more bars"),
        ({"compression_steel": 2}, "compression_steel = 2 must be True"),
        ({"support_width": "20 ft"}, "less than half of the span"),
        ({"b": "8 in", "h": "10 in", "sustained": 30}, "sustained = 30 must be from 0 to 1"),
        ({"b": "8 in", "h": "10 in", "exposure": "wet"}, "exposure = 'wet' must be one of"),
    ],
)
def test_bad_input_to_a_beam_is_named(given, message):
    with pytest.raises(rc.InputError, match=message):
        rc.design_beam(A, "4 ksi", "60 ksi", **given)


def test_compression_bars_must_be_near_their_own_face():
    with pytest.raises(rc.InputError, match="d_prime = 20 in runs from the compression face"):
        rc.design_flexure(**SHALLOW, compression_steel=True, d_prime="20 in")


@pytest.mark.parametrize(
    "make",
    [
        lambda: rc.flange_width("12 in", "4 in", "20 ft", "10 ft"),
        lambda: rc.flange_width("300 mm", "120 mm", "9 m", "1.2 m", edge=True),
        lambda: rc.design_flexure(**SHALLOW, compression_steel=True),
        lambda: rc.design_flexure(**SHALLOW | {"Mu": "900 kip-ft"}, compression_steel=True),
        lambda: rc.design_beam(A, "4 ksi", "60 ksi", b="14 in", hf="4 in", spacing="10 ft"),
        lambda: rc.design_beam(A, "4 ksi", "60 ksi", "20 in", "22 in", compression_steel=True),
    ],
)
def test_pictures_are_legible(make):
    assert_legible(make().picture())
