"""What lesson 13 says will happen when a slider moves."""

import pytest

import rccourse as rc

COLUMN = rc.Section("16 in", "16 in", "4 ksi", "60 ksi", bars="8 #8 around at 2.5 in")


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
