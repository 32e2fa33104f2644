"""The solvers alone, on problems with closed forms. Units are any that are consistent."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from rccourse.mechanics import biaxial, cover_moment, laws, patterns, statics, strength, zones
from rccourse.mechanics.laws import ElasticPlastic, StressBlock
from rccourse.mechanics.piecewise import Piecewise
from rccourse.mechanics.roots import Bracket, find_roots
from rccourse.mechanics.section import Concrete, CrossSection, Reinforcement
from rccourse.mechanics.shapes import Bands
from rccourse.mechanics.statics import Point, Support, Uniform

# 10 wide and 20 deep, fully plastic: concrete at a stress of 1, and four bars that each carry 5.
# At P = 100 half is compressed, so Mx = 100 × 5 + 20 × 8 = 660 and My = 100 × 2.5 + 20 × 3 = 310.
COLUMN = biaxial.Column(
    [[(-5, 10), (5, 10), (5, -10), (-5, -10)]],
    None,
    np.array([(1.0, x, y) for x in (-3, 3) for y in (-8, 8)]),
    StressBlock(1.0, 1.0, 0.003),
    ElasticPlastic(5.0, 1e6),
    deduct_displaced=False,
)


def half(eps_t):
    return np.full_like(eps_t, 0.5)


def test_a_plastic_column_about_each_axis():
    about_x, about_y = COLUMN.about_each_axis()
    assert (about_x.capacity(100), about_y.capacity(100)) == approx((660, 310))
    assert about_x.capacity(50, half) == approx(330)
    eps_t = strength.reduction(about_x.section, 0.003, np.array([9.0]), lambda eps_t: eps_t)
    assert eps_t == approx([0.003])  # the far bars are 18 deep


def test_its_surface_goes_once_round():
    P, Mx, My = biaxial.surface(COLUMN, loads=3, angles=5)
    assert P[:, 0] == approx([-20, 100, 220])
    assert Mx[1] == approx([660, 0, -660, 0, 660], abs=1e-6)
    assert My[1] == approx([0, 310, 0, -310, 0], abs=1e-6)


def test_its_reciprocal_contour():
    # Halfway from 1/100 to 1/220, Px = 137.5, and Mx = 137.5 × 3.125 + 160 about x alone.
    middle = (137.5 * 3.125 + 160) * 100 / 137.5
    for P, phi, share in ((100, None, 1), (50, half, 0.5)):
        Mx, My = biaxial.reciprocal_contour(COLUMN, P, phi)
        assert Mx[[0, len(Mx) // 2, -1]] / share == approx([660, middle, 0], abs=1e-4)
        assert My[[0, -1]] / share == approx([0, 310], abs=1e-4)


@pytest.mark.parametrize(
    ("e", "P"),
    [
        (6.6, 100),
        ((40 * 8 + 160) / 40, 40),
        (190 * 0.5 / 210, 210),  # a = 19 is past the far bars, so the bars' moments cancel
        (0, 220),
        (-1, 220),  # no depth gives this, so the search ends in pure compression
    ],
)
def test_the_load_at_an_eccentricity(e, P):
    view = COLUMN.about_each_axis()[0]
    assert strength.load_at_eccentricity(view.section, 0.003, e) == approx(P, rel=1e-7)


def test_a_slight_column_at_an_eccentricity():
    slight = replace(COLUMN, block=StressBlock(0.001, 1.0, 0.003), steel=ElasticPlastic(0.005, 1e3))
    section = slight.about_each_axis()[0].section
    assert strength.load_at_eccentricity(section, 0.003, 6.6) == approx(0.1)


def test_a_jump_across_zero_is_no_root():
    def function(x):
        return np.array([np.sign(x[0] - 0.3) + 0.5, x[1] - 0.3])

    a, b = np.zeros(2), np.ones(2)
    found = find_roots(function, Bracket(a, b, function(a), function(b)), 1e-12)
    assert found == approx([np.nan, 0.3], nan_ok=True)


def test_a_section_is_as_high_as_its_lowest_part():
    parts = [Bands([(4, 0, 2)]), Bands([(1, 2, 5), (3, 5, 9)])]
    assert CrossSection([Concrete(part, COLUMN.block) for part in parts], []).height == 9


def test_where_the_laws_change_formula():
    assert laws.KentPark(1, 0.002, Z=100).kinks[:3] == approx((0, 0.002, 0.010))
    assert ElasticPlastic(60, 30000).kinks == approx((-0.002, 0.002))
    steel = laws.Hardening(60, 30000, 90, 0.01, 0.1)
    assert steel.kinks == approx((-0.1, -0.01, -0.002, 0.002, 0.01, 0.1))


def test_a_crack_passes_a_bar_and_leaves_nothing():
    displaced = laws.Displaced(laws.WithTension(laws.KentPark(4, 0.002), 4000, 0.0001))
    assert displaced.stress(np.array([-0.0001, -0.00015, -0.01])) == approx([-0.4, -0.2, 0])


@pytest.mark.parametrize(("fpy", "strain"), [(150, 0.007), (255, 0.01), (300, 0.0105)])
def test_the_strain_at_which_strand_yields(fpy, strain):
    assert laws.strand_yield_strain(30000, fpy) == approx(strain)


@pytest.mark.parametrize(("fpy", "knee"), [(230, 239.2), (260, 265)])
def test_the_knee_of_the_strand_curve(fpy, knee):
    assert laws.MenegottoPinto.through(28500, fpy, 270, 0.05).knee == approx(knee)


# 4x − x² as far as x = 3, where it jumps from 3 to 7; then level.
HUMP = Piecewise(np.array([0.0, 3, 5]), np.array([[0.0, 4, -1], [7, 0, 0]]))


def test_either_side_of_a_jump():
    assert (HUMP(3, "left"), HUMP(3, "right")) == approx((3, 7))
    assert [peak.x for peak in HUMP.peaks(0, 3)] == approx([0, 2, 2, 3])


def test_where_a_parabola_crosses_a_level():
    assert HUMP.crossings(3.75) == approx([1.5, 2.5])


def test_a_curve_is_the_same_after_it_is_cut():
    x = np.array([0.2, 0.9, 1.7, 2.8])
    assert HUMP.between(1, 5)(x) == approx([*(4 * (x[:3] + 1) - (x[:3] + 1) ** 2), 7])


def test_the_end_moments_of_a_fixed_beam_in_a_pattern():
    supports = (Support(0.0, True), Support(6.0, True))
    solved = patterns.solve((0.0, 6.0), supports, (Uniform(1, 0, 6),), (Uniform(2, 0, 6),))
    left, right = solved.diagrams(patterns.Factors(1, 1), (True,)).reactions
    assert (left.force, left.moment, right.moment) == approx((9, -9, 9))  # wL²/12


def test_stirrup_zones_under_a_straight_shear_diagram():
    # The shear is 100 − x from each end. It falls to 62 at x = 38, and to 20 at x = 80.
    def demand(a, b):
        return max(abs(100 - a), abs(100 - b))

    found = zones.lay_out(0, 200, 100, demand, [zones.Option(4, 100), zones.Option(9, 62)], 20)
    assert found == [(0, 40, 4), (40, 85, 9), (85, 115, None), (115, 160, 9), (160, 200, 4)]
    assert [zone.number for zone in found] == [10, 5, 0, 5, 10]


def test_of_two_neutral_axes_the_weaker_is_taken():
    # The force is 10a, less 10 once the block passes a hole at 5. About a depth of 10, P = 42 gives
    # 331.8 at a = 4.2 and 334.8 at 5.2; P = 48 gives 364.8 at a = 4.8 and 361.8 at 5.8.
    block = StressBlock(1.0, 0.8, 0.003)
    hole = Reinforcement([10], [5], ElasticPlastic(0, 1), displaces=block)
    section = CrossSection([Concrete(Bands([(10, 0, 20)]), block)], [hole], axis=10)
    c = strength.neutral_axes(section, 0.003, np.array([42.0, 48, 100]))
    assert 0.8 * c == approx([4.2, 5.8, 11])


def test_the_envelope_of_two_spans():
    # With 6 on one span of 4 alone, the middle support hogs by wL²/16 and each midspan has half.
    supports = tuple(Support(x) for x in (0.0, 4.0, 8.0))
    live = (Uniform(6, 0, 3), Uniform(6, 3, 8))
    moment = patterns.solve((0.0, 4.0, 8.0), supports, (), live).moment
    upper, lower = (moment.bound(patterns.Factors(1, 1), sign) for sign in (1, -1))
    assert (upper(2), lower(2), lower(4), upper(6)) == approx((12 - 3, -3, -12, 12 - 3))


def test_the_tilt_that_points_the_moment():
    # A diagonal axis compresses a triangle, whose centroid is at (5/3, 10/3), and the top bars.
    Mx, My = 100 * 10 / 3 + 20 * 8, 100 * 5 / 3
    tilt = np.arctan2(20, 10)
    assert biaxial.angles_toward(COLUMN, np.arctan2(My, Mx), 100) == approx([tilt], rel=1e-4)
    assert biaxial.angles_toward(COLUMN, np.pi / 2, 100) == [np.pi / 2]


def test_a_ray_crosses_the_contour_twice_or_never_unless_the_load_alone_can_be_carried():
    # With the two bottom bars alone, pulling 10, a load of −5 leaves 5 in a block 0.5 deep. That is
    # at the top or at the bottom, and Mx = 10 × 8 ± 5 × 9.75.
    column = replace(COLUMN, bars=np.array([(1.0, -3, -8), (1.0, 3, -8)]))
    angles = np.array(biaxial.angles_toward(column, 0, -5))
    assert sorted(biaxial.Tilted(column, angles).contour(-5)[0]) == approx([31.25, 128.75])
    assert biaxial.angles_toward(column, np.pi, -5) == []
    # The least Mx falls through zero where the block's P + 10 balances the bars' moment of 80.
    # Its moment is C(10 − C/20), so that is at C = 100 − √8400.
    limit = 90 - 8400**0.5
    for direction in (0, 0.7, -1.2):
        counts = [len(biaxial.angles_toward(column, direction, limit + by)) for by in (-0.1, 0.1)]
        assert counts == [2, 1]


def test_zones_too_short_to_leave_bare():
    def demand(a, b):
        return max(abs(100 - a), abs(100 - b))

    def spacings(without):
        found = zones.lay_out(0, 200, 100, demand, [zones.Option(10, 100)], without)
        return [zone.spacing for zone in found]

    assert spacings(11) == [10, None, 10]  # a gap of two spacings is kept
    assert spacings(9) == [10]


def test_both_neutral_axes_are_found_beside_a_small_bar():
    # The force drops by 1 at a = 5. As above, the depth further from the bar is the weaker.
    block = StressBlock(1.0, 0.8, 0.003)
    hole = Reinforcement([1], [5], ElasticPlastic(0, 1), displaces=block)
    section = CrossSection([Concrete(Bands([(10, 0, 20)]), block)], [hole], axis=10)
    c = strength.neutral_axes(section, 0.003, np.array([49.2, 49.8]))
    assert 0.8 * c == approx([4.92, 5.08])
    for P in np.linspace(49.025, 49.975, 20):
        assert 0.8 * strength.neutral_axis(section, 0.003, P) == approx((P + (P > 49.5)) / 10)


def test_zones_at_their_edges():
    def demand(a, b):
        return max(abs(100 - a), abs(100 - b))

    # One close strip is enough, as the wider spacing just carries 96. Its strips end 12 short of
    # the middle on each side, and a gap under two spacings is not left bare.
    options = [zones.Option(4, 100), zones.Option(14, 96)]
    found = zones.lay_out(0, 200, 100, demand, options, 13)
    assert found == [(0, 4, 4), (4, 196, 14), (196, 200, 4)]


def v_shaped(lowest, least=0):
    return lambda a, b: least + max(abs(lowest - a), abs(lowest - b))


def test_a_short_gap_takes_the_wider_spacing_beside_it():
    # The shear is 90 at the left end and 20 at the right. The left has strips of 4 until its shear
    # is 30, then of 9. The right's 20 needs one strip of 9. The gap from 87 to 101 is short.
    options = [zones.Option(4, 100), zones.Option(9, 30)]
    assert zones.lay_out(0, 110, 90, v_shaped(90), options, 11.5) == [(0, 60, 4), (60, 110, 9)]

    # Here the left needs strips of 4 right up to the gap.
    def steep_on_the_left(a, b):
        return max(100 * (a < 90), b - 90)

    found = zones.lay_out(0, 110, 92, steep_on_the_left, options, 11.5)
    assert found == [(0, 92, 4), (92, 110, 9)]
    mirrored = zones.lay_out(
        0, 110, 18, lambda a, b: steep_on_the_left(110 - b, 110 - a), options, 11.5
    )
    assert mirrored == [(0, 18, 9), (18, 110, 4)]


def test_the_last_strip_stops_short_of_the_middle_and_the_rest_takes_what_it_needs():
    # Strips of 7 reach 49 from each end. The 2 between them carry 51, which a spacing of 9 can.
    options = [zones.Option(7, 100), zones.Option(9, 51.5)]
    found = zones.lay_out(0, 100, 50, v_shaped(50, least=50), options, 10)
    assert found == [(0, 49, 7), (49, 51, 9), (51, 100, 7)]
    assert [zone.number for zone in found] == [7, 1, 7]


@given(
    start=st.sampled_from([0, 30]),
    lowest=st.integers(0, 200),
    least=st.sampled_from([0, 15]),
    spacings=st.sets(st.sampled_from([3, 4, 5, 7, 10, 12.5, 25]), min_size=1, max_size=3),
    without=st.sampled_from([-1, 5.5, 20.5, 40.5]),
)
def test_zones_agree_with_placing_one_stirrup_at_a_time(start, lowest, least, spacings, without):
    lowest, end = start + lowest, start + 200
    demand = v_shaped(lowest, least)
    options = [zones.Option(s, 450 / s) for s in sorted(spacings)]
    found = zones.lay_out(start, end, lowest, demand, options, without)
    assert [zone.start for zone in found] + [end] == [start] + [zone.end for zone in found]
    for x, way in ((start, 1), (end, -1)):
        while (V := demand(x, lowest)) > without:
            s = max((s for s in spacings if 450 / s >= V), default=min(spacings))
            if s > abs(lowest - x):
                break
            middle = x + way * s / 2
            assert [zone.spacing for zone in found if zone.start < middle < zone.end] == [s]
            x += way * s
    for zone in found:
        V = demand(zone.start, zone.end)
        assert V <= without or zone.spacing == min(spacings) or 450 / zone.spacing >= V


def test_a_propped_cantilever_under_a_point_load_and_a_part_load():
    # Fixed at 0 and propped at L = 10. A load P at x gives the prop P x²(3L − x)/(2L³), and a load
    # w from a to b gives it the integral of that, w [L x³ − x⁴/4]/(2L³).
    loads = [Point(6, 3), Uniform(2, 4, 8)]
    _, prop = statics.solve(10, [Support(0.0, True), Support(10.0)], loads).reactions
    assert prop.force == approx((6 * 9 * 27 + 2 * (10 * (512 - 64) - (4096 - 256) / 4)) / 2000)


def test_an_overhang_loaded_across_its_support():
    # 1 all along 12, on supports at 2 and 10: each end hogs by 2, and the middle sags by 8 − 2.
    beam = statics.solve(12, [Support(2.0), Support(10.0)], [Uniform(1, 0, 12)])
    assert beam.moment([2, 6, 10]) == approx([-2, 6, -2])
    assert beam.EI_deflection(6) == approx(5 * 8**4 / 384 - 2 * 8**2 / 8)
    bare = statics.solve(12, [Support(2.0), Support(10.0)], [Point(1, 6)])
    assert bare.EI_deflection(0) == approx(-2 * 8**2 / 16)  # the end slope, times the overhang


def test_the_highest_and_the_lowest_point():
    assert HUMP.extreme(1)[:2] == (3, 7) and HUMP.extreme(-1)[:2] == (0, 0)


def test_points_for_drawing_lie_on_the_curve_and_are_spread_along_it():
    x, y = HUMP.sample(50)
    assert y[x < 3] == approx(4 * x[x < 3] - x[x < 3] ** 2) and y[x == 3] == approx([3, 7])
    assert 0.09 < np.diff(x).max() <= 0.1


def test_where_a_moment_diagram_needs_cover():
    parabola = HUMP.between(0, 3)
    assert cover_moment.above([parabola], 3.75) == approx((1.5, 2.5))
    assert cover_moment.above([parabola], 4.1) is None
    # The slope 4 − 2x is 2 at x = 1.
    assert cover_moment.touching_point([parabola], 2, 0, 3) == approx((1, 3))


def test_the_pattern_for_a_reaction():
    supports = tuple(Support(x) for x in (0.0, 4.0, 8.0))
    solved = patterns.solve((0.0, 4.0, 8.0), supports, (), (Uniform(6, 0, 8),))
    assert [solved.reaction_pattern(0, sign) for sign in (1, -1)] == [(True, False), (False, True)]
