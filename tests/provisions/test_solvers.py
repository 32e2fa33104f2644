"""The solvers alone, on problems with closed forms. Units are any that are consistent."""

import numpy as np
import pytest
from pytest import approx

from rccourse.mechanics import biaxial, curve, laws, patterns, strength, zones
from rccourse.mechanics.balance import LoadedSection
from rccourse.mechanics.events import StrainLimit
from rccourse.mechanics.laws import ElasticPlastic, StressBlock
from rccourse.mechanics.piecewise import Piecewise
from rccourse.mechanics.section import Concrete, CrossSection, Reinforcement
from rccourse.mechanics.shapes import Bands
from rccourse.mechanics.statics import Support, Uniform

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


def test_the_load_at_an_eccentricity():
    view = COLUMN.about_each_axis()[0]
    assert strength.load_at_eccentricity(view.section, 0.003, 6.6) == approx(100)


def test_a_section_is_as_high_as_its_lowest_part():
    parts = [Bands([(4, 0, 2)]), Bands([(1, 2, 5), (3, 5, 9)])]
    assert CrossSection([Concrete(part, COLUMN.block) for part in parts], []).height == 9


# Concrete rises straight to a stress of 1 at 0.002 and falls straight to 0 at 0.004. The steel,
# 20 deep under a width of 10, yields at a force of 10. With u = 2 − top/0.002, the block's area is
# A = 1 − u²/2, and its moment about the top is A(2 − u) − (1 − u² + u³/3), in strains of 0.002.
def softening_moment(top):
    u = 2 - top / 0.002
    A = 1 - u**2 / 2
    return 10 * (20 - (A * (2 - u) - (1 - u**2 + u**3 / 3)) / A**2)


@pytest.mark.parametrize("crushes", [0.0022, 0.0024, 0.0035])
def test_the_peak_of_a_softening_curve(crushes):
    """It is at the end, or just short of it, or well before it."""
    concrete = Concrete(Bands([(10, 0, 22)]), laws.Polyline([0, 0.002, 0.004], [0, 1, 0]))
    section = CrossSection([concrete], [Reinforcement([1], [20], ElasticPlastic(10, 5000))])
    limits = [
        StrainLimit("crushing", 0, crushes, True, True),
        StrainLimit("fracture", 20, -0.1, False, True),
        StrainLimit("yield", 20, -0.002, False),
    ]
    found = curve.trace(LoadedSection(section, 0), limits, 12)
    most = softening_moment(np.linspace(0.002, crushes, 20001)).max()
    assert found.events["peak"].moment == approx(most, rel=2e-9)
    assert found.moment[-1] == approx(softening_moment(crushes), rel=1e-9)
    assert found.failure == "crushing" and (np.diff(found.curvature) > 0).all()
    first = found.events["yield"]
    assert first.top - 20 * first.curvature == approx(-0.002, rel=1e-9)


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


def test_zones_at_their_edges():
    def demand(a, b):
        return max(abs(100 - a), abs(100 - b))

    # One close strip is enough, as the wider spacing just carries 96. Its strips end 12 short of
    # the middle on each side, and a gap under two spacings is not left bare.
    options = [zones.Option(4, 100), zones.Option(14, 96)]
    found = zones.lay_out(0, 200, 100, demand, options, 13)
    assert found == [(0, 4, 4), (4, 196, 14), (196, 200, 4)]
