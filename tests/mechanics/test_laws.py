"""Material laws and shapes against their closed forms."""

import numpy as np
import pytest

from rccourse.mechanics import laws
from rccourse.mechanics.biaxial import Column, Tilted, angles_toward
from rccourse.mechanics.section import Concrete, CrossSection
from rccourse.mechanics.shapes import Bands, Disc, GaussRule

BLOCK = laws.StressBlock(3.4, 0.85, 0.003)
STEEL = laws.ElasticPlastic(60, 29000)
SQUARE = [(-8, 8), (8, 8), (8, -8), (-8, -8)]
CORNER_BARS = np.array([(1.0, x, y) for x in (-5.5, 5.5) for y in (-5.5, 5.5)])


def stresses(law, *strains):
    return law.stress(np.array(strains))


def test_kent_park_rises_falls_and_levels_off():
    found = stresses(laws.KentPark(4, 0.002, 300), -0.001, 0.001, 0.002, 0.003, 0.02)
    assert found == pytest.approx([0, 3, 4, 2.8, 0.8])


def test_cover_spalls_and_tension_cracks():
    law = laws.WithTension(laws.KentPark(4, 0.002, 300, spalls=0.004), 3600, 1e-4)
    assert stresses(law, -1.01e-4, -1e-4, 0.004, 0.00401) == pytest.approx([0, -0.36, 1.6, 0])


def test_steel_has_a_plateau_then_hardens():
    law = laws.Hardening(60, 29000, 90, 0.01, 0.09)
    assert stresses(law, 0.001, 0.009, 0.05, -0.09, 0.2) == pytest.approx([29, 60, 82.5, -90, 90])


@pytest.mark.parametrize(
    ("fpy", "eps_py", "fpu"), [(243, 0.01, 270), (229.5, 0.01, 270), (114, 0.006, 150)]
)
def test_strand_passes_through_yield_and_fracture(fpy, eps_py, fpu):
    law = laws.MenegottoPinto.through(28500, fpy, fpu, 0.035)
    assert stresses(law, -eps_py, 0.0005) == pytest.approx([-fpy, 14.25], rel=2e-3)
    assert stresses(law, 0.035) == pytest.approx([fpu], rel=3e-3)


def test_strand_that_yields_almost_at_its_strength_takes_the_sharpest_bend():
    law = laws.MenegottoPinto.through(28500, 269.95, 270, 0.035)
    assert stresses(law, 0.009, 0.01) == pytest.approx([256.5, 269.95], rel=1e-3)


def test_bilinear_strand():
    law = laws.bilinear_strand(25000, 250, 270, 0.03)
    assert stresses(law, -0.02, 0, 0.004, 0.05) == pytest.approx([-260, 0, 100, 270])


def test_a_tabulated_function_stays_on_it_even_round_a_corner():
    def law(strain):
        return min(29000 * strain, 60)

    strain = np.linspace(0, 0.09, 5001)
    table = laws.Polyline(*laws.tabulate(law, 0, 0.09))
    assert table.stress(strain) == pytest.approx([law(x) for x in strain], abs=0.02)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_parabola_integrates_exactly_under_either_curvature(sign):
    section = CrossSection([Concrete(Bands([(12, 0, 24)]), laws.KentPark(4, 0.002))], [], 12)
    top = 0.002 if sign > 0 else 0.002 - 24 * 0.00025
    force = 2 / 3 * 4 * 12 * 8
    assert section.axial(top, sign * 0.00025) == pytest.approx(force, rel=1e-12)
    assert section.moment(top, sign * 0.00025) == pytest.approx(sign * force * 9, rel=1e-12)


@pytest.mark.parametrize("a", [0.5, 6, 10, 17, 20])
def test_a_circular_segment(a):
    section = CrossSection([Concrete(Disc(10, 10), BLOCK)], [], 10)
    theta = np.arccos(1 - a / 10)
    profile = 0.003, 0.003 * 0.85 / a
    area = 100 * (theta - np.sin(theta) * np.cos(theta))
    assert section.axial(*profile) == pytest.approx(3.4 * area, rel=1e-11)
    assert section.moment(*profile) == pytest.approx(3.4 * 2000 / 3 * np.sin(theta) ** 3, abs=1e-7)


@pytest.mark.parametrize(("count", "power"), [(2, 3), (3, 5)])
def test_a_few_gauss_strips_sum_a_power_exactly(count, power):
    x, dx = GaussRule.of(count).strips(np.array(1.0), np.array(3.0))
    assert (x**power * dx).sum() == pytest.approx((3 ** (power + 1) - 1) / (power + 1), rel=1e-14)


@pytest.mark.parametrize("centre", [0.3, 0.7, 1.1])
def test_a_ring_whose_edges_do_not_fall_on_exact_floats(centre):
    discs = Disc(0.2, centre), Disc(0.1, centre, hole=True)
    ring = CrossSection([Concrete(disc, BLOCK) for disc in discs], [])
    assert ring.axial(0.003, 0) == pytest.approx(3.4 * np.pi * 0.03)


def test_the_block_at_a_corner_is_a_triangle():
    view = Tilted(Column([SQUARE], None, CORNER_BARS, BLOCK, STEEL), np.radians([30.0]))
    across, down = 3.4 / np.sin(np.radians(30)), 3.4 / np.cos(np.radians(30))
    force = 3.4 * across * down / 2
    expected = [force, force * (8 - down / 3), force * (8 - across / 3)]
    assert np.ravel(view.block(np.array([4.0]))) == pytest.approx(expected)


def test_a_hole_is_taken_away():
    hole = [(-4, 4), (-4, -4), (4, -4), (4, 4)]
    view = Tilted(Column([SQUARE, hole], None, CORNER_BARS, BLOCK, STEEL), np.array([1.0]))
    assert np.ravel(view.block(np.array([99.0]))) == pytest.approx([3.4 * 192, 0, 0], abs=1e-9)


def test_a_square_column_bends_about_its_diagonal_under_equal_moments():
    column = Column([SQUARE], None, CORNER_BARS, BLOCK, STEEL)
    assert angles_toward(column, np.pi / 4, 200) == pytest.approx([np.pi / 4], abs=1e-6)
