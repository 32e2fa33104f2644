"""What lesson 15 says will happen when a slider moves."""

import rccourse as rc

BEAM = rc.Beam("40 ft", dead="0.4 kip/ft", live="0.8 kip/ft")


def section(strands=8, **more):
    tendon = f"{strands} x 0.5 in strands at 23 in"
    return rc.Section("12 in", "28 in", "6 ksi", "60 ksi", tendons=tendon, **more)


def test_what_moves_the_losses():
    usual = rc.prestress_losses(BEAM, section(), "4.5 ksi")
    assert 0.12 < usual.loss / usual.fpi < 0.16
    assert usual.call.again(humidity=0.3).shrinkage > usual.shrinkage
    assert usual.call.again(beam=BEAM.replace(dead="0.8 kip/ft")).creep < usual.creep
    assert usual.call.again(section=section(12)).fse < usual.fse


def test_the_harped_tendon_leaves_the_zone_beside_midspan():
    zone = rc.tendon_zone(BEAM, section(), "4.5 ksi", profile="harped", dp_end="18 in")
    raised = zone.call.again(dp_end="14 in")
    assert zone.ok and raised.room_above.m < 0
    assert 12 < raised.sheet["x_up"].quantity.m < 18
    assert raised.call.again(harp=0.4).ok and raised.call.again(profile="parabolic").ok
    loaded = zone.call.again(beam=BEAM.replace(live="1.4 kip/ft"))
    assert loaded.e_max == zone.e_max < loaded.e_min


def test_half_the_prestress_costs_little_strength():
    full, half = (rc.prestressed_moment(section(fse=f)) for f in ("175 ksi", "87.5 ksi"))
    assert half.Mcr < 2 / 3 * full.Mcr and half.Mn > 0.96 * full.Mn
    assert half.fps_code is None


def test_bars_do_not_change_the_class():
    def stresses(strands, As):
        partial = section(strands, layers=f"{As} in^2 at 25.5 in")
        path = {"profile": "harped", "harp": 0.4, "dp_end": "17 in"}
        return rc.prestress_stresses(BEAM, partial, "4.5 ksi", **path)

    for As in (0.2, 3):
        assert [stresses(n, As).stress_class for n in (8, 7, 6, 5)] == list("UTTC")
    assert not stresses(3, 1).ok and stresses(3, 2).ok


def test_a_low_tendon_needs_a_third_of_the_force():
    def is_uncracked(P, e):
        tendon = {"tendons": f"{P / 150:.4f} in^2 at {14 + e} in", "fse": "150 ksi"}
        trial = rc.Section("12 in", "28 in", "6 ksi", "60 ksi", **tendon)
        return rc.prestress_stresses(BEAM, trial, "4.5 ksi", "170 ksi").stress_class == "U"

    assert [is_uncracked(P, 0) for P in (590, 610)] == [False, True]
    assert [is_uncracked(P, 9) for P in (200, 210)] == [False, True]
