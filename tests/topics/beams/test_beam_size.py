"""The size that a beam starts from and grows to, and where its bars stand."""

import pytest
from pytest import approx

import rccourse as rc

HEAVY = rc.Beam("10 ft", dead="8 klf", live="8 klf")  # about 285 kip-ft, from a start of 8 × 12


def design(beam, **more):
    return rc.design_beam(beam, "4 ksi", "60 ksi", **more)


def light(span):
    return rc.Beam(span, dead="0.3 klf")


def size(result):
    return result.b.m, result.h.m


def strong(result):
    return result.layout is not None and result.layout.ok


def test_the_smallest_beam():
    assert size(design(light("4 ft"))) == approx((8, 8))
    metric = rc.design_beam(light("1.2 m"), "28 MPa", "420 MPa", code="ACI 318M-19")
    assert size(metric) == approx((200, 200)) and "whole inches" not in str(metric)
    assert "Sizes are in whole inches" in str(rc.design_beam(light("4 m"), "28 MPa", "420 MPa"))


def test_a_tee_is_twice_as_deep_as_its_slab_and_no_wider_than_its_flange():
    assert size(design(light("8 ft"), hf="6 in", bf="30 in")) == approx((8, 12))
    assert size(design(light("20 ft"), hf="4 in", bf="13 in")) == approx((13, 24))


@pytest.mark.parametrize(("flange", "widest"), [({"bf": "11 in"}, 11), ({"spacing": "12 in"}, 11)])
def test_a_web_grows_no_wider_than_its_slab_allows(flange, widest):
    grown = design(HEAVY, hf="3 in", **flange)
    assert strong(grown) and grown.b.m == approx(widest)


def test_an_edge_beam_carries_half_the_slab_beside_it():
    # The overhang is L/12 = 20 in, of the 54 in that reach halfway to the next web.
    edge = design(light("20 ft"), b="12 in", hf="4 in", spacing="10 ft", edge=True)
    assert edge.sheet["w_slab"].quantity.m == approx(0.150 * 4 * 34 / 144)


def test_a_beam_grows_in_whichever_direction_is_free_and_no_further_than_it_must():
    deeper, wider, both = design(HEAVY, b="12 in"), design(HEAVY, h="18 in"), design(HEAVY)
    assert strong(deeper) and strong(wider) and strong(both)
    assert (deeper.b.m, wider.h.m) == approx((12, 18))
    assert not strong(design(HEAVY, b="12 in", h=f"{deeper.h.m - 1} in"))
    assert not strong(design(HEAVY, b=f"{wider.b.m - 1} in", h="18 in"))
    assert 0.6 * both.h.m <= both.b.m <= both.h.m


def test_bars_need_more_than_twice_their_inset():
    with pytest.raises(rc.InputError, match="h = 6 in leaves no room"):
        design(light("6 ft"), h="6 in")
    assert design(light("6 ft"), h="7 in").d.m == approx(4)


@pytest.mark.parametrize(("cover", "ok"), [(1.25, False), (1.5, True)])
def test_cover_places_the_bars_chosen_inside_the_stirrup(cover, ok):
    beam = design(rc.Beam("20 ft", dead="1 klf"), cover=f"{cover} in")
    db = beam.flexure.bars.bar.diameter.m
    assert db < 1 and beam.d.m == approx(24 - cover - 0.375 - db / 2)
    assert beam.section.side_cover.m == approx(cover + 0.375) and beam.ok == ok


def test_a_heavier_stirrup_moves_the_bars_in():
    short = rc.Beam("12 ft", dead="1 klf", live="95 kip at 1.5 ft")
    beam = design(short, b="14 in", h="27 in", bar="#8", cover="1.5 in")
    assert beam.section.stirrup.name == "#4" and beam.d.m == approx(27 - 1.5 - 0.5 - 0.5)


def test_a_continuous_beam_keeps_its_cover_over_its_largest_bars():
    beam = design(rc.Beam(["26 ft", "14 ft"], dead="1 klf", live="1 klf"), cover="1.5 in")
    db = max(each.bars.bar.diameter.m for each in (*beam.top.values(), *beam.bottom.values()))
    assert beam.d.m == approx(beam.h.m - 1.875 - db / 2)


def test_the_slab_helps_a_continuous_beam_only_where_it_sags():
    beam = design(rc.Beam(["20 ft", "20 ft"], dead="1 klf"), hf="4 in", bf="48 in")
    assert beam.bottom[1].section.bf.m == approx(48) and beam.top["B"].section.bf is None


@pytest.mark.parametrize("x", [4, 16])
def test_bars_are_anchored_for_the_nearer_end_from_the_governing_peak(x):
    beam = design(rc.Beam("20 ft", live=f"60 kip at {x} ft"))
    assert beam.anchorage.call.arguments["reach"].m == approx(4)


def test_all_the_live_load_is_the_most_that_can_be_sustained():
    with pytest.raises(rc.InputError, match="from 0 to 1"):
        design(HEAVY, b="8 in", h="10 in", sustained=1.5)


def test_the_largest_bar_anywhere_sets_d():
    # 1.4 × 2.3 × 20²/8 = 161 kip-ft over B needs 1.77 in², and 9/16 of it in a span 0.97 in².
    beam = design(rc.Beam(["20 ft"] * 2, dead="2 klf"), b="12 in", h="24 in", cover="1.5 in")
    assert (str(beam.top["B"].bars), str(beam.bottom[1].bars)) == ("2 #9", "2 #7")
    assert beam.d.m == approx(24 - 1.5 - 0.375 - 1.128 / 2)


@pytest.mark.parametrize(
    "dead",
    [
        # From 15 in. Over B, 376 kip-ft needs five #9: 5 + 9 × 1.128 = 15.2 in. The spans fit.
        5,
        # From 15 in, where five #9 give 406.3 kip-ft against 407.8, and six would need 17.4 in.
        # At 16 in, five fit and give 410.5 against 409.5.
        5.45,
    ],
)
def test_a_continuous_beam_is_widened_for_its_most_crowded_place(dead):
    beam = design(rc.Beam(["20 ft"] * 2, dead=f"{dead} klf"), h="24 in", bar="#9")
    assert beam.b.m == approx(16) and str(beam.top["B"].bars) == "5 #9"
    assert len(beam.top["B"].section.layers) == 1


# A load 6 in from a support. The web takes at most 0.75 × 10 √4000 b d = 0.4743 b d kip.
@pytest.mark.parametrize(
    ("span", "given", "largest", "carried", "too_much"),
    [
        (8, {"b": "12 in"}, (12, 48), 190, 200),  # half the span; 253 and 266 kip against 256
        (8, {"h": "24 in"}, (48, 24), 350, 365),  # half the span; 466 and 486 against 478
        (20, {"h": "15 in"}, (58, 15), 228, 240),  # the next, 61, is over 4h; 324, 340 against 330
    ],
)
def test_a_beam_grows_only_so_far(span, given, largest, carried, too_much):
    grown, beaten = (
        design(rc.Beam(f"{span} ft", dead=f"{P} kip at 6 in"), **given) for P in (carried, too_much)
    )
    assert strong(grown) and size(grown) == approx(largest)
    assert not strong(beaten)


@pytest.mark.parametrize(
    ("top", "bottom", "count", "ok"), [("#11", "3 #4", 2, False), ("#7", "2 #11", 5, True)]
)
def test_a_cantilever_cracks_at_its_top_bars_whatever_is_at_the_bottom(top, bottom, count, ok):
    # dc = 3 in and A = 2 × 3 × 14/count: 0.0165 in with two bars, and 0.0121 in with five.
    beam = rc.Beam("10 ft", dead="2 klf", live="1.5 klf", support="cantilever")
    result = design(beam, b="14 in", h="26 in", bar=top, compression_steel=bottom)
    assert result.flexure.bars.count == count
    assert result.cracking.w.m == approx(0.076 * 1.2 * 0.036 * (3 * 84 / count) ** (1 / 3))
    assert result.ok is ok
