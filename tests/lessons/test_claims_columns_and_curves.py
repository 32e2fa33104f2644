"""What lessons 13 and 14 say will happen when a slider moves."""

import pytest

import rccourse as rc

COLUMN = rc.Section("16 in", "16 in", "4 ksi", "60 ksi", bars="8 #8 around at 2.5 in")
BEAM = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", "3 #9 at 21.5 in")
PLAIN = {"concrete": "parabola", "steel": "elastic-plastic", "tension": False}


def test_the_far_bars_stop_pulling_near_800_kip():
    below, above = (rc.nominal_moment(COLUMN, f"{P} kip").eps_t for P in (780, 830))
    assert below > 0 > above


def test_concrete_lifts_the_top_and_bars_widen_the_bottom():
    first, concrete, bars = (
        rc.interaction_diagram(COLUMN.replace(**changes))
        for changes in ({}, {"fc": "6 ksi"}, {"bars": "8 #10 around at 2.5 in"})
    )
    assert concrete.P0 / first.P0 > 1.3 and concrete.M0 / first.M0 < 1.05
    assert bars.M0 / first.M0 > bars.Mb / first.Mb > bars.P0 / first.P0 > 1
    assert bars.Pb.m == pytest.approx(first.Pb.m, rel=0.02)


def test_the_storm_column_fails_when_load_comes_off():
    loads = (40, 50, 60, 100, 160, 170)
    passes = [rc.interaction_diagram(COLUMN, f"{P} kip", "190 kip-ft").ok for P in loads]
    assert passes == [False, False, True, True, True, False]


def test_the_diagonal_is_weaker_and_bresler_is_close_then_cautious():
    square, diagonal = (rc.biaxial_bending(COLUMN, "400 kip", angle=angle) for angle in (0, 45))
    assert 0.8 < diagonal.Mn / square.Mn < 0.84
    assert diagonal.Pn_Bresler.m == pytest.approx(400, rel=0.01)
    assert rc.biaxial_bending(COLUMN, "800 kip").Pn_Bresler.m < 780
    assert 1.01 < rc.biaxial_bending(COLUMN, "250 kip").Pn_Bresler.m / 250 < 1.06
    assert rc.biaxial_bending(COLUMN, "100 kip").Pn_Bresler is None


@pytest.mark.parametrize(("eps_top", "c"), [(0.001, "7.725 in"), (0.002, "5.625 in")])
def test_the_trial_slider_can_balance(eps_top, c):
    assert rc.moment_curvature(BEAM, **PLAIN, eps_top=eps_top, c=c).ok


def test_the_axis_climbs_at_cracking_then_holds_then_climbs_again():
    points = [rc.moment_curvature(BEAM, along=share) for share in (0.02, 0.03, 0.1, 0.26, 1)]
    c = [point.c.m_as("in") for point in points]
    assert c[0] > 12 > 10 > c[1] > c[2] == pytest.approx(c[3], rel=0.03) and c[4] < 0.7 * c[3]
    assert points[1].M < points[0].M


def test_the_homeworks_ways_to_win_ductility_back():
    def ductility(*layers, fc="4 ksi"):
        return rc.moment_curvature(BEAM.replace(layers=layers, fc=fc), **PLAIN).ductility

    first, more = ductility("3 in^2 at 21.5 in"), "4.5 in^2 at 21.5 in"
    assert ductility(more, fc="6 ksi") == pytest.approx(first)
    assert ductility(more, "1.5 in^2 at 2.5 in") < first < ductility(more, "3 in^2 at 2.5 in")
    assert rc.moment_curvature(BEAM.replace(layers=more, ties="#3 at 4 in")).ductility > first


def test_heavy_steel_ends_the_plateau_and_top_bars_bring_it_back():
    def ductility(top):
        layers = [f"{top} in^2 at 2.5 in", "8 in^2 at 21.5 in"]
        return rc.moment_curvature(BEAM.replace(layers=layers)).ductility

    assert ductility(0.2) is None and ductility(5) > 2.5


def test_only_the_closest_ties_hold_the_bars_and_the_plateau():
    def curve(ties, buckling):
        return rc.moment_curvature(COLUMN.replace(ties=ties), "600 kip", buckling=buckling)

    wide, close = curve("#3 at 12 in", False), curve("#4 at 1.75 in, 3 legs", False)
    assert wide.ductility is None and wide.M_ult < 0.5 * wide.M_max
    assert close.ductility == pytest.approx(20, abs=0.5)
    assert 0.4 < curve("#4 at 1.75 in, 3 legs", True).ductility / close.ductility < 0.6
    assert curve("#4 at 3 in, 3 legs", True).sheet["eps_b"].value == 0.004
    assert curve("#4 at 1.75 in, 3 legs", True).sheet["eps_b"].value > 0.015


def test_prestress_delays_cracking_but_adds_little_strength():
    strand = BEAM.replace(fc="6 ksi", layers=(), tendons="6 x 0.5 in strands at 18 in")
    slack, taut = (rc.moment_curvature(strand.replace(fse=f"{fse} ksi")) for fse in (0, 160))
    assert taut.M_cr > 3 * slack.M_cr and taut.M_max < 1.1 * slack.M_max
