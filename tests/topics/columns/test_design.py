"""Design, slenderness, and the strength at an eccentricity."""

import numpy as np
import pytest

import rccourse as rc

GRADE = {"fc": "4 ksi", "fy": "60 ksi"}
COLUMN = rc.Section("16 in", "16 in", **GRADE, bars="8 #8 around at 2.5 in", ties="#3 at 16 in")
OBLONG = rc.Section("14 in", "24 in", **GRADE, layers=["3 #9 at 2.5 in", "3 #9 at 21.5 in"])


def failures(result):
    return [check.label for check in result.checks if not check.ok]


def test_the_balanced_eccentricity_gives_the_balanced_load():
    # McCormac & Brown, Example 10.2: 504.4 kip with 559.7 kip-ft.
    result = rc.interaction_diagram(OBLONG, e=f"{559.7 / 504.4} ft")
    assert result.Pn_e.m_as("kip") == pytest.approx(504.4, rel=1e-3)
    assert result.phiPn_e.m_as("kip") == pytest.approx(0.65 * 504.4, rel=1e-3)


@pytest.mark.parametrize("e", [0.5, 4, 30, 500])
def test_an_eccentric_load_lies_on_the_diagram(e):
    result = rc.interaction_diagram(OBLONG, e=f"{e} in", points=400)
    on_curve = np.interp(result.Pn_e.m_as("kip"), result.Pn.m_as("kip"), result.Mn.m_as("kip*in"))
    assert on_curve == pytest.approx(e * result.Pn_e.m_as("kip"), rel=5e-3)
    assert result.phiPn_e <= result.phiPn_max


def test_no_eccentricity_gives_the_squash_load():
    result = rc.interaction_diagram(OBLONG, e="0 in")
    assert result.Pn_e.m_as("kip") == pytest.approx(1482, rel=1e-4)


def test_a_load_beyond_the_plastic_centroid_is_sent_to_the_other_face():
    uneven = OBLONG.replace(layers=["4 #9 at 2.5 in", "2 #6 at 21.5 in"])
    with pytest.raises(rc.InputError, match=r'bending="negative" and e="-0\.5 in"'):
        rc.interaction_diagram(uneven, e="0.5 in")
    other = rc.interaction_diagram(uneven, e="-0.5 in", bending="negative")
    assert 0.8 * other.P0 < other.Pn_e < other.P0


@pytest.mark.parametrize("code", ["ACI 318-19", "ACI 318-11"])
@pytest.mark.parametrize(("curvature", "limit", "Cm"), [("single", 25, 0.9), ("double", 40, 0.3)])
def test_the_editions_differ_in_the_sign_of_the_ratio_alone(code, curvature, limit, Cm):
    ends = "60 kip-ft", "80 kip-ft"
    result = rc.moment_magnifier(COLUMN, "300 kip", *ends, "18 ft", curvature=curvature, code=code)
    assert (result.limit, result.Cm) == pytest.approx((limit, Cm))


def test_the_minimum_moment_and_a_transverse_load_each_make_cm_one():
    # M2,min = 300 × (0.6 + 0.48) = 324 kip-in. Pc = π² × 0.4 × 3605 × 5461/1.6/192² = 1318 kip.
    small = rc.moment_magnifier(COLUMN, "300 kip", "0 kip-ft", "10 kip-ft", "16 ft")
    assert small.Mc.m_as("kip*in") == pytest.approx(324 / (1 - 300 / (0.75 * 1318)), rel=1e-3)
    assert small.call.again(M2="80 kip-ft", transverse_load=True).Cm == 1


@pytest.mark.parametrize(
    ("lu", "failed"), [("17 ft", "limit on second-order moment"), ("40 ft", "stability")]
)
def test_a_column_that_is_too_slender_fails_and_a_deeper_one_passes(lu, failed):
    result = rc.moment_magnifier(COLUMN, "300 kip", "50 kip-ft", "50 kip-ft", lu)
    assert failures(result) == [failed] and (result.Mc is None) == (failed == "stability")
    assert result.picture().alt
    assert result.call.again(section=COLUMN.replace(h="36 in", ties="#3 at 16 in, 4 legs")).ok


def test_an_unsymmetric_section_must_carry_the_moment_both_ways():
    uneven = OBLONG.replace(layers=["2 #6 at 2.5 in", "4 #9 at 21.5 in"])
    assert rc.interaction_diagram(uneven, "50 kip", "300 kip-ft").ok
    assert not rc.moment_magnifier(uneven, "50 kip", "0 kip-ft", "300 kip-ft", "6 ft").ok


@pytest.mark.parametrize(
    ("own", "failed"),
    [
        ({"bars": "4 #9"}, []),
        ({"bars": "4 #8"}, ["axial strength"]),  # 3.16 in², where 3.31 is needed
        ({"s": "12 in"}, []),
        ({"s": "15 in"}, ["tie spacing"]),
        ({"ties": "#3 at 15 in"}, ["tie spacing"]),
        ({"b": "10 in", "h": "10 in"}, ["axial strength"]),
        ({"spiral": "#3 at 3 in"}, ["amount of spiral"]),
    ],
)
def test_a_students_own_choice_is_checked(own, failed):
    result = rc.design_column("444 kip", **GRADE, **own)
    assert failures(result) == failed
    assert result.sheet.conclusion.endswith("not adequate.") == bool(failed)


def test_a_thin_column_is_checked_for_slenderness_across_its_width():
    result = rc.design_column("400 kip", "50 kip-ft", **GRADE, b="10 in", h="30 in", lu="18 ft")
    assert failures(result) == ["stability"]  # 0.75Pc = 0.75 × 477 kip
    assert result.call.again(b=None).ok


def test_cross_ties_are_drawn_at_the_bars_that_need_them():
    result = rc.design_column("900 kip", **GRADE, b="16 in", h="30 in", bars="6 #10")
    drawn = [mark for mark in result.picture().rows[0][0].marks if mark.name == "crossties"]
    assert result.section.ties.legs == 3 and len(drawn) == 1


@pytest.mark.parametrize(
    ("inputs", "name"),
    [
        ({"Pu": "-50 kip"}, "Pu"),
        ({"Pu": "444000 kip"}, "Pu"),
        ({"rho": 2}, "rho"),
        ({"bars": "4 in^2"}, "bars"),
        ({"b": "4 in"}, "b"),
        ({"inset": "1.5 in"}, "inset"),
        ({"b": "14 in", "diameter": "14 in"}, "diameter"),
        ({"spiral": True, "faces": 2}, "faces"),
        ({"spiral": True, "ties": "#3 at 9 in"}, "ties"),
        ({"M1": "10 kip-ft"}, "M1"),
        ({"Mu": "10 kip-ft", "M1": "20 kip-ft", "lu": "12 ft"}, "M1"),
        ({"lu": "12 ft", "k": 1.3}, "k"),
        ({"b": "12 in", "h": "12 in", "inset": "7 in"}, "inset"),
    ],
)
def test_bad_input_is_named(inputs, name):
    with pytest.raises(rc.InputError) as refusal:
        rc.design_column(**{"Pu": "444 kip", **GRADE, **inputs})
    assert refusal.value.name == name
