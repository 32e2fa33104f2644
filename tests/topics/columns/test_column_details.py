"""The smaller steps of a column's sheets, each worked by hand."""

import numpy as np
import pytest
from pytest import approx

import rccourse as rc
from rccourse.topics.common.section_steps import is_symmetric

GRADE = {"fc": "4 ksi", "fy": "60 ksi"}
SQUARE = rc.Section("16 in", "16 in", **GRADE, bars="4 #9 around at 2.5 in")
ROUND = rc.Section(diameter="20 in", **GRADE, bars="8 #8 around at 2.5 in", spiral="#3 at 2 in")
ONE_SIDED = rc.Section("16 in", "16 in", **GRADE, layers="3 #9 at 13.5 in")


def diagram(section, *load):
    return rc.interaction_diagram(section, *load, points=10)


def test_the_amount_of_a_spiral_and_the_least_that_will_do():
    sheet = diagram(ROUND).sheet  # the core is 20 − 2 × 1.625 in across
    assert sheet["rho_s"].value == approx(0.11 * np.pi * 16.75 / (np.pi * 16.75**2 / 4 * 2))
    assert sheet["rho_s_min"].value == approx(0.45 * ((20 / 16.75) ** 2 - 1) * 4 / 60)


def test_ties_are_no_further_apart_than_the_shorter_side_or_sixteen_of_the_smallest_bar():
    def widest(b, *layers):
        section = rc.Section(b, "24 in", **GRADE, layers=layers, ties="#4 at 8 in")
        return diagram(section).sheet["s_max"].quantity.m_as("in")

    assert widest("12 in", "2 #9 at 2.5 in", "2 #9 at 21.5 in") == approx(12)
    assert widest("14 in", "2 #9 at 2.5 in", "2 #6 at 21.5 in") == approx(16 * 0.75)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, True),
        ({"bf": "30 in", "hf": "4 in"}, False),
        ({"bf": "30 in", "hf": "4 in", "bf_bottom": "30 in", "hf_bottom": "4 in"}, True),
        ({"layers": ["2 in^2 at 3 in", "2 in^2 at 14 in"]}, False),
        ({"layers": ["2 in^2 at 3 in", "2.1 in^2 at 13 in"]}, False),
        ({"layers": ["1 in^2 at 3 in", "1 in^2 at 3 in", "2 in^2 at 13 in"]}, True),
    ],
)
def test_symmetry(changes, expected):
    section = ONE_SIDED.replace(**{"layers": ["2 in^2 at 3 in", "2 in^2 at 13 in"], **changes})
    assert is_symmetric(section) is expected


def test_the_cut_off_and_pure_bending_are_points_of_the_curve():
    result = diagram(SQUARE)
    assert np.abs(result.Pn.m_as("kip") - 0.8 * (3.4 * 252 + 240)).min() < 1e-6
    assert np.abs(result.Pn.m_as("kip")).min() < 1e-6
    assert not result.sheet.warnings


def test_bars_that_cannot_yield_leave_the_curve_short_of_p0():
    result = diagram(SQUARE.replace(eps_cu=0.002))  # they reach 58 ksi
    assert result.Pn.m_as("kip").max() == approx(3.4 * 252 + 58 * 4)
    assert "stops short" in result.sheet.warnings[0]


def test_several_loads_are_numbered_from_one():
    result = diagram(SQUARE, ["100 kip", "900 kip"], ["10 kip-ft", "10 kip-ft"])
    assert [check.label for check in result.checks if not check.ok] == ["axial strength, load 2"]


def test_the_least_moment_that_goes_with_a_pull_on_one_layer():
    # Pn = −162/0.9 would be all the bars can give. Under φPn = −153 kip they pull 180 kip, and a
    # block of 10 kip, 10/54.4 in deep, stands at the bottom face.
    least = 0.9 * (180 * 5.5 - 10 * (8 - 5 / 54.4))
    one_way = diagram(ONE_SIDED, "-153 kip", "1 kip-ft")
    both_ways = rc.biaxial_bending(ONE_SIDED, Pu="-153 kip", Mux="1 kip-ft", Muy="0 kip-ft")
    for result in (one_way, both_ways):
        assert result.sheet["M_min"].quantity.m_as("kip*in") == approx(least)
        assert not result.ok
    assert rc.biaxial_bending(ONE_SIDED, Pu="-153 kip", Mux="0 kip-ft", Muy="9 kip-ft").phiMn.m == 0


def test_a_round_column_bent_toward_any_bar_is_as_in_plain_bending():
    result = rc.biaxial_bending(ROUND, "300 kip", angle=45)
    assert result.Mn.m == approx(rc.nominal_moment(ROUND, "300 kip").Mn.m)
    assert result.sheet["SigmaF"].quantity.m_as("kip") == approx(0, abs=1e-6)


def test_a_block_stops_at_the_far_face():
    result = rc.biaxial_bending(SQUARE, "1090 kip", angle=0)
    assert result.c.m_as("in") > 16 / 0.85
    assert result.sheet["a"].quantity.m_as("in") == approx(16)


def test_the_contour_goes_once_round_and_is_for_no_load_unless_given_one():
    result = rc.biaxial_bending(SQUARE)
    turned = np.unwrap(np.arctan2(result.My.m, result.Mx.m))
    assert turned[[0, -1]] == approx([0, 2 * np.pi], abs=1e-9)
    assert result.Pn.m_as("kip") == approx(0, abs=1e-6)


@pytest.mark.parametrize(("P", "applies"), [(102.3, False), (102.5, True)])
def test_the_reciprocal_formula_starts_at_a_tenth_of_fc_ag(P, applies):
    assert (rc.biaxial_bending(SQUARE, f"{P} kip", angle=0).Pn_Bresler is not None) is applies
