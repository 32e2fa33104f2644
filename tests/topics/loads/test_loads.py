"""The statics of one span, and the beam formulas against the numerical solver."""

from itertools import pairwise

import numpy as np
import pytest
from figure_checks import label_texts
from pytest import approx

import rccourse as rc
from rccourse.aci.editions import CodeSheet
from rccourse.mechanics import statics
from rccourse.topics.loads import load_steps, places
from rccourse.units import ft

SECTION = rc.Section("12 in", "24 in", "4 ksi", "60 ksi")
LOADS = ["2 klf", "9 kip at 6 ft", "9 kip at 17 ft", "2 klf from 3 ft to 11 ft"]
LOADS += ["0 to 2 klf", "2 to 0 klf", "3 to 1 klf", "1 to 4 klf from 3 to 11 ft"]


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
def test_the_formulas_of_one_span_agree_with_the_solver(load):
    beam, sheet = rc.Beam("20 ft", dead=load), CodeSheet("", "US", "ACI 318-19")
    written = load_steps.write_loads(sheet, beam)
    L, acting, placed = written.L, written.dead, [beam.dead[0].on(beam.length_mm)]
    solved = statics.solve(L.value, beam.supports, placed)
    sag, RA = solved.EI_deflection, load_steps.simple_reaction(acting, L, left=True)

    def summed(formula, *arguments):
        return sum(formula(each, L, *arguments).value for each in acting)

    for x in (share * L for share in (0.1, 1 / 3, 0.5, 0.9)):
        assert summed(load_steps.span_deflection, x) == approx(float(sag(x.value)))
        assert load_steps.moment_at(acting, RA, x).value == approx(float(solved.moment(x.value)))
    dx = 1e-5 * L.value
    slopes = [summed(load_steps.end_slope, left) for left in (True, False)]
    assert slopes == approx([float(sag(x)) / dx for x in (dx, L.value - dx)], rel=1e-4)
    about_A = sum((W * x / L).value for W, x in (load_steps.resultant(each, L) for each in acting))
    assert about_A == approx(load_steps.simple_reaction(acting, L, left=False).value)
    for wall, tip in ((0.0, L.value), (L.value, 0.0)):
        drop = statics.solve(L.value, [statics.Support(wall, True)], placed).EI_deflection(tip)
        assert summed(load_steps.tip_deflection, wall == 0) == approx(float(drop))


def test_a_triangle_on_a_simple_span():
    # The reactions are wL/6 and wL/3, and the peak is wL²/(9√3) at L/√3.
    result = rc.analyze_beam(rc.Beam("18 ft", live="0 to 3 kip/ft"))
    assert [R.m for R in result.reactions] == approx([4.8 * 3, 4.8 * 6])
    assert result.Mu.m == approx(4.8 * 18**2 / (9 * 3**0.5), rel=1e-12)
    assert result.sheet["xm"].quantity.m == approx(18 / 3**0.5, rel=1e-12)
    assert "live 0 kip/ft to 3 kip/ft" in label_texts(result.picture())


def test_a_triangle_between_fixed_ends():
    # The end moments are wL²/30 and wL²/20, and the reactions 3wL/20 and 7wL/20.
    result = rc.analyze_beam(rc.Beam("20 ft", dead="0 to 3 klf", left="fixed", right="fixed"))
    assert [M.m for M in result.negative_moments] == approx([4.2 * 400 / 30, 4.2 * 400 / 20])
    assert [R.m for R in result.reactions] == approx([4.2 * 3, 4.2 * 7])


@pytest.mark.parametrize("load", ["0 to 3 klf", "3 to 1 klf", "1 to 4 klf from 3 to 31 ft"])
def test_a_trapezoid_across_supports_is_the_limit_of_narrow_strips(load):
    beam = rc.Beam(["12 ft", "16 ft", "6 ft"], live=load, dead="1 klf", right="free")
    line = beam.live[0].on(beam.length_mm)
    cuts = np.unique([*np.linspace(line.start, line.end, 60), *beam.edges[1:-1]])
    strips = [f"{line.at((a + b) / 2)} N/mm from {a} mm to {b} mm" for a, b in pairwise(cuts)]
    exact, stepped = rc.analyze_beam(beam), rc.analyze_beam(beam.replace(live=strips))
    for name in ("negative_moments", "positive_moments", "reactions"):
        found, expected = ([value.m for value in getattr(r, name)] for r in (exact, stepped))
        assert found == approx(expected, rel=1e-3)
    proofs = [step for name, step in exact.sheet.steps.items() if name.startswith("kink")]
    assert proofs and all(step.symbol.value == 0 for step in proofs)


def test_a_trapezoid_is_saved_and_opened(tmp_path):
    result = rc.analyze_beam(rc.Beam("6 m", dead=["0 to 20 kN/m", "5 to 9 kN/m from 1 to 4 m"]))
    result.save(tmp_path / "beam.toml")
    assert rc.load(tmp_path / "beam.toml").beam == result.beam
    assert result.beam.replace(dead=[load.numbers for load in result.beam.dead]) == result.beam


@pytest.mark.parametrize(
    "load",
    [
        "-1 to 2 klf",
        "1 to 2 kip at 3 ft",
        "1 to 2 to 3 klf",
        "1 to 2 klf from 3 ft",
        "2 klf to 9 ft",
    ],
)
def test_a_trapezoid_that_cannot_be_read_is_refused(load):
    with pytest.raises(rc.InputError, match="live load"):
        rc.Beam("20 ft", live=load)


def test_uplift_behind_an_overhang_is_tried_with_less_dead_load():
    # At A, dead load gives 2 × (20² − 8²)/40 = 16.8 kip, and the tip's load −27.5 × 8/20 = −11.
    beam = rc.Beam(["20 ft", "8 ft"], dead="2 klf", live="27.5 kip at 28 ft", right="free")
    (warning,) = rc.analyze_beam(beam).sheet.warnings
    assert "A must hold the beam down with 2.48 kip under 0.9D + 1.6L" in warning
    assert rc.analyze_beam(beam.replace(live="23 kip at 28 ft")).sheet.warnings == ()


def test_places_in_words():
    assert places.where(["B", "C", 2]) == "at B and C, or in span 2"
    assert places.where([1, 3]) == "in spans 1 and 3"
    assert places.bars_in_words("Top", {"B": "3 #9", "C": "3 #9"}) == "Top bars: 3 #9."
    assert (
        places.bars_in_words("Top", {"B": "3 #9", "C": "2 #9"}) == "Top bars: 3 #9 (B); 2 #9 (C)."
    )


def test_the_governing_place_has_the_largest_moment():
    assert places.governing({"B": 9.0, 1: 12.0, 2: 12.0 + 1e-12}) == 1


def test_each_reaction_is_drawn_with_the_symbol_that_the_sheet_gives_it():
    # At A, 1.4 × 40 beats 1.2 × 40 + 1.6 × 1. At B, 1.2 × 40 + 1.6 × 9 beats it.
    result = rc.analyze_beam(rc.Beam("20 ft", dead="4 klf", live="10 kip at 18 ft"))
    assert {"{RA_D} = 56 kip, factored: 1.4D", "{RB} = 62.4 kip"} <= set(
        label_texts(result.picture())
    )
    assert [result.sheet[name].quantity.m for name in ("RA_D", "RB")] == approx([56, 62.4])
