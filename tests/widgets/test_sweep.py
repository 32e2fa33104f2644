import numpy as np
import pytest
from figure_checks import assert_legible
from pytest import approx

import rccourse as rc

B = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", ["3 #9 at 21.5 in"])


@pytest.fixture(scope="module")
def steel():
    return rc.sweep(rc.nominal_moment, B, As=("0.5 in^2", "9 in^2", "0.5 in^2"))


def test_outputs_are_arrays_with_units(steel):
    As = steel.As.m_as("inch**2")
    assert As == approx(np.arange(1, 19) / 2)
    assert steel.Mn.m_as("kip * ft")[:12] == approx((5 * As * (21.5 - As * 60 / 81.6))[:12])
    assert steel["phi"][[0, -1]] == approx([0.9, 0.65])
    assert list(As[steel.ok]) == [1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5]


def test_shading_ends_at_the_code_limits_and_not_at_the_stops(steel):
    too_little, too_much = steel.picture("Mn").find("failing")
    c = 21.5 * 0.003 / (0.006 + 60 / 29000)
    assert too_little.x == approx([0.5, 200 / 60000 * 12 * 21.5], abs=0.01)
    assert too_much.x == approx([0.85 * 4 * 12 * 0.85 * c / 60, 9], abs=0.01)


def test_the_figure_plots_the_arrays(steel):
    (axes,) = steel.figure("Mn", "phiMn").axes
    lines = {line.get_label(): line.get_ydata() for line in axes.lines}
    assert lines["phiMn"] == approx(steel.phiMn.m_as("kip * ft"))
    assert_legible(steel.picture())


def test_impossible_values_are_gaps():
    depth = rc.sweep(rc.nominal_moment, B, d=("20 in", "26 in", "2 in"))
    assert list(np.isnan(depth.Mn.magnitude)) == [False, False, True, True]
    assert depth.results[2] is None and not depth.ok[2]
    assert depth.picture("Mn").find("impossible")[0].x == approx([24 - 1.128 / 2, 26], abs=0.04)


def test_a_list_is_swept_too():
    sizes = rc.sweep(rc.nominal_moment, B, bar=["#6", "#9"])
    assert sizes.x == ["#6", "#9"]
    assert sizes.a.m_as("inch") == approx(np.array([1.32, 3]) * 60 / 40.8)


def test_mistakes_are_named(steel):
    with pytest.raises(rc.InputError, match="one input"):
        rc.sweep(rc.nominal_moment, B, b=("12 in", "20 in"), fc=("3 ksi", "5 ksi"))
    with pytest.raises(rc.InputError, match="outside the section"):
        rc.sweep(rc.nominal_moment, B, d=("25 in", "30 in"))
    with pytest.raises(ZeroDivisionError):
        rc.sweep(lambda x: 1 / x, x=(0, 4))
    with pytest.raises(AttributeError, match="no output named Mm"):
        _ = steel.Mm


def test_a_function_with_no_checks_gets_no_verdict(steel):
    assert "check" not in repr(rc.sweep(lambda x: 2 * x, x=(1, 4)))
    assert "Every check passes at 8 of the 18 values" in repr(steel)
