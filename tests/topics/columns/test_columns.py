"""Interaction diagrams, about one axis and about both."""

import numpy as np
import pytest
from figure_checks import assert_legible
from read_back import assert_reads_back

import rccourse as rc

GRADE = {"fc": "4 ksi", "fy": "60 ksi"}
TWO_LAYERS = rc.Section("16 in", "16 in", **GRADE, layers=["3 in^2 at 2.5 in", "3 in^2 at 13.5 in"])
SQUARE = rc.Section("16 in", "16 in", **GRADE, bars="8 #8 around at 2.5 in", ties="#3 at 12 in")
OBLONG = rc.Section("14 in", "24 in", **GRADE, bars="6 #9 around at 2.5 in")
ROUND = rc.Section(diameter="20 in", **GRADE, bars="8 #9 around at 2.5 in", spiral="#3 at 2 in")
LOPSIDED = rc.Section("16 in", "16 in", **GRADE, layers=["2 #5 at 2.5 in", "4 #11 at 13.5 in"])


def test_ten_points_still_hold_the_exact_corners():
    diagram = rc.interaction_diagram(TWO_LAYERS, points=10)
    points = np.column_stack([diagram.phiPn.m_as("kip"), diagram.phiMn.m_as("kip*ft")])
    assert len(points) == 10
    for corner in ((233.1, 196.2), (155.6, 226.2)):
        assert np.abs(points - corner).max(axis=1).min() < 0.06
    assert points[:, 0].max() == pytest.approx(629.2, abs=0.05)
    assert diagram.Pn.m_as("kip")[[0, -1]] == pytest.approx([-360, 1210])


@pytest.mark.parametrize("section", [SQUARE, ROUND, LOPSIDED])
@pytest.mark.parametrize("code", ["ACI 318-19", "ACI 318-11"])
def test_every_point_is_the_nominal_moment_at_its_load(section, code):
    diagram = rc.interaction_diagram(section, points=14, code=code)
    for P, M, phiM in list(zip(diagram.Pn, diagram.Mn, diagram.phiMn, strict=True))[1:-1]:
        one = rc.nominal_moment(section, P, code=code)
        assert (one.Mn.m, one.phiMn.m) == pytest.approx((M.m, phiM.m), rel=1e-3)
    assert_reads_back(diagram.sheet)


def test_a_spiral_earns_a_higher_cut_off_and_must_be_enough():
    P0 = 3.4 * (100 * np.pi - 8) + 480
    assert rc.interaction_diagram(ROUND).phiPn_max.m_as("kip") == pytest.approx(0.75 * 0.85 * P0)
    loose = rc.interaction_diagram(ROUND.replace(spiral="#3 at 3 in"))
    assert [check.label for check in loose.checks if not check.ok] == ["amount of spiral"]


def test_strong_bars_count_for_no_more_than_80_ksi_in_p0():
    diagram = rc.interaction_diagram(TWO_LAYERS.replace(fy="100 ksi"))
    assert diagram.Pn.m_as("kip").max() == pytest.approx(3.4 * 250 + 80 * 6)


@pytest.mark.parametrize(
    ("Pu", "Mu", "ok"),
    [
        (233.1, 196, True),
        (233.1, -196, True),
        (233.1, 196.5, False),
        (629, 0, True),
        (630, 0, False),
        (-323, 0, True),
        (-325, 0, False),
    ],
)
def test_loads_just_inside_and_outside(Pu, Mu, ok):
    diagram = rc.interaction_diagram(TWO_LAYERS, f"{Pu} kip", f"{Mu} kip-ft")
    assert diagram.ok is ok
    (load,) = diagram.picture().find("load")
    assert (load.x[0], load.y[0]) == pytest.approx((abs(Mu), Pu))


def test_an_unsymmetric_column_needs_a_moment_to_carry_much_tension():
    assert not rc.interaction_diagram(LOPSIDED, "-300 kip", "0 kip-ft").ok
    assert rc.interaction_diagram(LOPSIDED, "-300 kip", "125 kip-ft").ok
    assert not rc.biaxial_bending(LOPSIDED, Pu="-300 kip", Mux="1 kip-ft", Muy="0 kip-ft").ok
    assert rc.biaxial_bending(LOPSIDED, Pu="-300 kip", Mux="125 kip-ft", Muy="0 kip-ft").ok
    assert not rc.biaxial_bending(LOPSIDED, Pu="-300 kip", Mux="-1 kip-ft", Muy="0 kip-ft").ok


def test_the_diagram_is_drawn_from_its_numbers():
    diagram = rc.interaction_diagram(SQUARE, ["400 kip", "200 kip"], ["120 kip-ft", "230 kip-ft"])
    (design,) = diagram.picture().find("design")
    assert design.x == pytest.approx(diagram.phiMn.m_as("kip*ft"))
    assert design.y == pytest.approx(diagram.phiPn.m_as("kip"))
    assert_legible(diagram.picture())


def test_a_hand_calculation_of_the_balanced_point_is_checked():
    diagram = rc.interaction_diagram(SQUARE)
    assert rc.check(diagram, Pb="360.7 kip", Mb="268.2 kip-ft", P0="1228 kip").ok
    assert not rc.check(diagram, Pb="380 kip").ok


@pytest.mark.parametrize("P", ["-200 kip", "0 kip", "500 kip", "1300 kip"])
@pytest.mark.parametrize("deduct", [True, False])
def test_along_each_axis_biaxial_bending_is_plain_bending(P, deduct):
    turned = OBLONG.replace(b="24 in", h="14 in")
    about_x, about_y = (
        rc.biaxial_bending(OBLONG, P, angle=angle, deduct_displaced=deduct) for angle in (0, 90)
    )
    assert about_x.Mny.m == about_y.Mnx.m == 0
    assert about_x.Mnx.m == pytest.approx(
        rc.nominal_moment(OBLONG, P, deduct_displaced=deduct).Mn.m
    )
    assert about_y.Mny.m == pytest.approx(
        rc.nominal_moment(turned, P, deduct_displaced=deduct).Mn.m
    )


@pytest.mark.parametrize("section", [OBLONG, ROUND, LOPSIDED])
@pytest.mark.parametrize("angle", [30, 135, -100])
def test_the_moment_points_where_it_was_asked_to(section, angle):
    result = rc.biaxial_bending(section, "300 kip", angle=angle)
    assert np.degrees(np.arctan2(result.Mny.m, result.Mnx.m)) == pytest.approx(angle, abs=0.05)
    assert result.Pn.m_as("kip") == pytest.approx(300)
    assert_reads_back(result.sheet)


def test_breslers_estimate_is_exact_on_an_axis_and_near_elsewhere():
    assert rc.biaxial_bending(OBLONG, "500 kip", angle=0).Pn_Bresler.m == pytest.approx(
        500, rel=1e-4
    )
    assert rc.biaxial_bending(OBLONG, "500 kip").Pn_Bresler.m == pytest.approx(500, rel=0.1)
    light = rc.biaxial_bending(OBLONG, "50 kip")
    assert light.Pn_Bresler is None
    assert 0.7 * light.Mn < light.Mn_Bresler < light.Mn
    assert rc.biaxial_bending(LOPSIDED, "500 kip").Pn_Bresler is None


def test_two_moments_that_pass_alone_can_fail_together():
    def check(Mux, Muy, Pu="400 kip"):
        return rc.biaxial_bending(SQUARE, Pu=Pu, Mux=f"{Mux} kip-ft", Muy=f"{Muy} kip-ft")

    assert [check(*pair).ok for pair in ((130, 0), (0, 130), (130, 130))] == [True, True, False]
    alone = rc.interaction_diagram(SQUARE, "400 kip", "130 kip-ft")
    assert check(130, 0).phiMn.m == pytest.approx(alone.phiMn_u.m)
    for result in (check(130, 130), check(0, 0, "900 kip")):
        assert not result.ok
        assert_legible(result.picture())


def test_the_surface_closes_at_pure_tension_and_pure_compression():
    surface = rc.biaxial_bending(SQUARE).surface()
    assert surface.P.m_as("kip")[[0, -1], 0] == pytest.approx([-379.2, 1228.112])
    assert np.hypot(surface.Mx.m, surface.My.m)[[0, -1]] == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rc.interaction_diagram(SQUARE, "400 kip"), "one moment for each"),
        (lambda: rc.interaction_diagram(LOPSIDED, "0 kip", "-9 kip-ft"), "other way"),
        (lambda: rc.interaction_diagram(SQUARE, points=10**6), "from 10 to 2000"),
        (lambda: rc.biaxial_bending(TWO_LAYERS), "where the steel is"),
        (lambda: rc.biaxial_bending(SQUARE, "1300 kip"), "beyond the section's capacity"),
        (lambda: rc.biaxial_bending(SQUARE, "400 kip", Mux="9 kip-ft"), "give Pu, Mux and Muy"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(rc.InputError, match=message):
        call()
