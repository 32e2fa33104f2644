"""The equilibrium solver under the stress block, in kip and inch."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rccourse.mechanics.laws import ElasticPlastic, StressBlock
from rccourse.mechanics.section import Concrete, CrossSection, Reinforcement
from rccourse.mechanics.shapes import Bands
from rccourse.mechanics.strength import axial_range, neutral_axes, neutral_axis

CRUSH = 0.003
COLUMN = [(2.37, 2.5), (1.58, 8), (2.37, 13.5)]


def section(bands, layers, fc=4.0, beta1=0.85, fy=60.0, deduct_displaced=True):
    block = StressBlock(0.85 * fc, beta1, CRUSH)
    areas, depths = zip(*layers, strict=True)
    bars = Reinforcement(
        areas, depths, ElasticPlastic(fy, 29000), block if deduct_displaced else None
    )
    return CrossSection([Concrete(Bands(bands), block)], [bars], bands[-1][2] / 2)


@pytest.mark.parametrize(
    ("bands", "layers", "fc", "beta1", "P", "c", "Mn"),
    [
        ([(12, 0, 18)], [(2, 2), (2, 15)], 3, 0.85, 0, 2.837, 1618.61),
        ([(30, 0, 3), (14, 3, 20)], [(2, 2), (3, 15), (3, 17)], 3, 0.85, 0, 4.703, 5101.40),
        ([(9, 0, 18)], [(2, 15)], 3, 0.85, 0, 6.151, 1486.27),
        ([(9, 0, 18)], [(2, 15)], 5, 0.80, 0, 3.922, 1611.76),
        ([(9, 0, 18)], [(4, 15)], 3, 0.85, 0, 9.712, 2059.89),
        ([(9, 0, 18)], [(12, 15)], 3, 0.85, 0, 12.213, 2337.06),
        ([(12, 0, 24)], [(2, 3), (3, 18), (3, 21)], 4, 0.85, 0, 7.552, 5885.06),
        ([(12, 0, 240)], [(0.62, d) for d in range(6, 240, 12)], 4, 0.85, 500, 30.546, 132206),
    ],
)
def test_worked_cases(bands, layers, fc, beta1, P, c, Mn):
    model = section(bands, layers, fc, beta1)
    found = neutral_axis(model, CRUSH, P)
    assert found == pytest.approx(c, abs=6e-4)
    assert model.moment(CRUSH, CRUSH / found) == pytest.approx(Mn, rel=5e-6)


def test_column():
    model = section([(16, 0, 16)], COLUMN)
    c = neutral_axes(model, CRUSH, np.array([0, 300, 360.7]))
    assert model.moment(CRUSH, CRUSH / c) / 12 == pytest.approx([186.8, 259.9, 268.2], abs=0.06)
    assert axial_range(model, CRUSH) == pytest.approx((-60 * 6.32, 3.4 * 249.68 + 60 * 6.32))


def test_closed_form_to_ten_figures():
    c = neutral_axis(section([(12, 0, 24)], [(3, 21.5)]), CRUSH)
    assert c == pytest.approx(180 / (3.4 * 12 * 0.85), rel=1e-10)


def test_no_root_outside_the_range():
    model = section([(16, 0, 16)], COLUMN)
    least, most = axial_range(model, CRUSH)
    c = neutral_axes(model, CRUSH, np.array([least - 0.01, least + 0.01, most, most + 0.01]))
    assert np.isnan(c).tolist() == [True, False, False, True]


def test_of_two_roots_the_weaker_is_taken():
    model = section([(16, 0, 16)], COLUMN)
    jump = 2.5 / 0.85
    P = model.axial(CRUSH, CRUSH / (jump * np.array([0.999999, 1.000001]))).mean()
    c = np.linspace(jump - 0.3, jump + 0.3, 200_001)
    roots = c[np.flatnonzero(np.diff(np.sign(model.axial(CRUSH, CRUSH / c) - P)) > 0)]
    assert len(roots) == 2
    weaker = roots[model.moment(CRUSH, CRUSH / roots).argmin()]
    assert neutral_axis(model, CRUSH, P) == pytest.approx(weaker, abs=1e-5)


@given(
    layers=st.lists(st.tuples(st.floats(0.05, 6), st.floats(0.5, 23.5)), min_size=1, max_size=8),
    share=st.floats(1e-6, 1),
    fy=st.sampled_from([40, 60, 100]),
    deduct=st.booleans(),
)
def test_every_load_in_range_is_balanced(layers, share, fy, deduct):
    model = section([(40, 0, 4), (12, 4, 24)], layers, fy=fy, deduct_displaced=deduct)
    least, most = axial_range(model, CRUSH)
    P = least + share * (most - least)
    c = neutral_axis(model, CRUSH, P)
    assert model.axial(CRUSH, CRUSH / c) == pytest.approx(P, abs=1e-8)
