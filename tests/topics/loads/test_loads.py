"""The statics of one span, and the beam formulas against the numerical solver."""

import pytest
from figure_checks import label_texts
from pytest import approx

import rccourse as rc
from rccourse.aci.editions import CodeSheet
from rccourse.topics.loads import load_steps, places
from rccourse.units import ft

SECTION = rc.Section("12 in", "24 in", "4 ksi", "60 ksi")
LOADS = ["2 klf", "9 kip at 6 ft", "9 kip at 17 ft", "2 klf from 3 ft to 11 ft"]


def test_dead_load_alone_can_govern_both_shear_and_moment():
    roof = rc.analyze_beam(rc.Beam("20 ft", dead="4 klf", live="0.1 klf"))
    assert (roof.Vu.m, roof.Mu.m) == approx((56, 280))
    assert roof.sheet.conclusion == "1.4D gives the largest moment. The bottom is in tension."
    assert [roof.sheet.steps[name].clause for name in ("wu", "wa")] == ["5.3.1", ""]


def test_a_load_on_a_support_adds_to_its_reaction_and_not_to_the_shear():
    beam = rc.Beam("20 ft", dead=["1 klf", "10 kip at 0 ft", "5 kip at 20 ft"])
    analysis = rc.analyze_beam(beam)
    assert analysis.Vu.m == approx(14) and [R.m for R in analysis.reactions] == approx([28, 21])


def test_two_loads_in_one_place_keep_their_own_names():
    sheet = rc.analyze_beam(rc.Beam("20 ft", dead=["1 klf", "2 klf"])).sheet
    assert [sheet[name].quantity.m for name in ("wD", "wD_n2", "wu_D")] == approx([1, 2, 4.2])


def test_every_place_asked_for_must_be_on_the_beam():
    analysis = rc.analyze_beam(rc.Beam("20 ft", dead="1 klf"))
    assert analysis.moment([5, 10] * ft).m == approx([52.5, 70])
    with pytest.raises(rc.InputError, match="off the beam"):
        analysis.moment(["5 ft", "21 ft"])


def test_a_short_span_beside_a_long_one_is_a_deep_beam_and_not_an_error():
    analysis = rc.analyze_beam(rc.Beam(["20 ft", "1.5 ft"], dead="1 klf"), SECTION)
    assert any(each.startswith("Span 2 is only 0.75 times") for each in analysis.sheet.warnings)


@pytest.mark.parametrize("load", LOADS)
def test_the_formulas_of_a_simple_span_agree_with_the_solver(load):
    beam, sheet = rc.Beam("20 ft", dead=load), CodeSheet("", "US", "ACI 318-19")
    written = load_steps.write_loads(sheet, beam)
    L, (acting,) = written.L, written.dead
    sag = load_steps.solve(beam, [acting]).EI_deflection
    for share in (0.1, 1 / 3, 0.5, 0.9):
        formula = load_steps.span_deflection(acting, L, share * L)
        assert formula.value == approx(float(sag(share * L.value)))
    dx = 1e-5 * L.value
    slopes = [load_steps.end_slope(acting, L, left).value for left in (True, False)]
    assert slopes == approx([float(sag(x)) / dx for x in (dx, L.value - dx)], rel=1e-4)
    W, x = load_steps.resultant(acting, L)
    assert (W * x / L).value == approx(load_steps.simple_reaction([acting], L, left=False).value)


def test_places_in_words():
    assert places.where(["B", "C", 2]) == "at B and C, or in span 2"
    assert places.where([1, 3]) == "in spans 1 and 3"
    assert places.bars_in_words("Top", {"B": "3 #9", "C": "3 #9"}) == "Top bars: 3 #9."
    assert (
        places.bars_in_words("Top", {"B": "3 #9", "C": "2 #9"}) == "Top bars: 3 #9 (B); 2 #9 (C)."
    )


def test_the_busiest_place_has_the_largest_moment():
    analyses = {i: rc.analyze_beam(rc.Beam(f"{L} ft", dead="1 klf")) for i, L in ((1, 9), (2, 12))}
    assert places.busiest(analyses) == 2


def test_each_reaction_is_drawn_with_the_symbol_that_the_sheet_gives_it():
    # At A, 1.4 × 40 beats 1.2 × 40 + 1.6 × 1. At B, 1.2 × 40 + 1.6 × 9 beats it.
    result = rc.analyze_beam(rc.Beam("20 ft", dead="4 klf", live="10 kip at 18 ft"))
    assert {"{RA_D} = 56 kip", "{RB} = 62.4 kip"} <= set(label_texts(result.picture()))
    assert [result.sheet[name].quantity.m for name in ("RA_D", "RB")] == approx([56, 62.4])
