"""What lessons 09 and 10 say will happen when a slider moves."""

import pytest

import rccourse as rc

MATERIALS = ("4 ksi", "60 ksi")
B = rc.Beam("14 ft", "cantilever", dead="0.5 kip/ft", live=["8 kip at 7 ft", "5 kip at 14 ft"])


def ratio(result, output, **changes):
    return (getattr(result.call.again(**changes), output) / getattr(result, output)).m_as("")


def test_only_the_tightest_limit_moves_the_flange():
    flange = rc.flange_width("12 in", "4 in", "24 ft", "10 ft")
    assert [ratio(flange, "bf", span=f"{L} ft") for L in (40, 22)] == [1, 1]
    assert ratio(flange, "bf", span="21 ft") < 1
    assert ratio(flange, "bf", edge=True) < 0.5
    assert flange.call.again(spacing="6 ft").bf.m == pytest.approx(72)
    assert flange.call.again(spacing="7 ft").bf.m < 84


def test_a_flange_saves_little_steel_but_balances_much():
    tee = rc.design_flexure("560 kip-ft", "14 in", "23 in", *MATERIALS, bf="28 in", hf="3 in")
    assert ratio(tee, "As_required", bf="72 in") == pytest.approx(0.95, abs=0.01)
    assert 1.85 < ratio(tee, "As_max", bf="72 in") < 2
    assert tee.call.again(bf="14 in").As_required is None


def test_top_bars_yield_only_near_the_face():
    def at(d_prime):
        size = ("540 kip-ft", "18 in", "20 in", *MATERIALS)
        return rc.design_flexure(*size, compression_steel=True, d_prime=f"{d_prime} in")

    assert at(2.3).fs_prime.m == pytest.approx(60) and at(2.35).fs_prime.m < 60
    assert at(3).As_prime > 2 * at(3).As_prime_required
    assert at(6).ok and not at(7).ok
    assert at(7.4).fs_prime.m > 0 > at(7.5).fs_prime.m


def test_top_steel_buys_strain_rather_than_strength():
    little, much = (
        rc.nominal_moment(
            rc.Section("18 in", "23 in", *MATERIALS, [f"{area} in^2 at 2.5 in", "6 in^2 at 20 in"])
        )
        for area in (0.2, 6)
    )
    assert little.phi == 0.9 and much.Mn.m / little.Mn.m == pytest.approx(1.05, abs=0.01)
    assert much.eps_t > 2 * little.eps_t


def test_top_bars_cut_the_long_term_deflection():
    beam = rc.Beam("24 ft", dead="1.5 kip/ft", live="1 kip/ft")
    before = rc.design_beam(beam, *MATERIALS, "16 in", "22 in")
    after = before.call.again(compression_steel="4 #9")
    assert [check.label for check in before.checks if not check.ok] == ["long-term deflection"]
    assert not before.call.again(compression_steel="2 #9").ok
    assert after.ok and all(zone.s for zone in after.layout.zones)
    assert after.deflection.live.m / before.deflection.live.m == pytest.approx(0.95, abs=0.01)
    assert after.deflection.long_term < 2 / 3 * before.deflection.long_term


def test_spacing_shortens_a_crowded_bar_and_cover_does_not():
    bond = rc.development_length("#9", *MATERIALS, "2.436 in", "3.29 in")
    assert ratio(bond, "ld", cover="5 in") == 1
    assert ratio(bond, "ld", spacing="6.58 in") == pytest.approx(0.6, abs=0.02)
    assert ratio(bond, "ld", fc="8 ksi") == pytest.approx(0.7, abs=0.01)
    assert 1 / 3 < ratio(bond, "ld", bar="#6") < 0.37


def test_a_thin_wall_chooses_the_bar():
    def design(bar, wall):
        return rc.design_beam(B, *MATERIALS, "14 in", "28 in", bar, support_width=f"{wall} in")

    designs = [design(bar, 20) for bar in ("#6", "#7", "#9", "#11")]
    assert [each.anchorage.ok for each in designs] == [True, True, False, False]
    assert all(each.flexure.ok for each in designs)
    assert [design("#11", wall).anchorage.ok for wall in (32, 34)] == [False, True]


def test_fewer_bars_stop_sooner_and_more_load_later():
    beam = rc.Beam("28 ft", dead="1.2 kip/ft", live="1.1 kip/ft")
    section = rc.Section("16 in", "26 in", *MATERIALS, "4 #9 at 23 in", side_cover="2.5 in")
    result = rc.bar_cutoffs(beam, section, cut=2)
    heavier = beam.replace(live="1.4 kip/ft")
    assert ratio(result, "start", cut=1) > 1 > ratio(result, "start", beam=heavier)
    assert "s_extra" in result.sheet and "s_extra" not in result.call.again(cut=1).sheet
    assert result.ok and not result.call.again(beam=heavier).full.ok


def test_stronger_concrete_needs_no_top_bars():
    size = ("540 kip-ft", "18 in", "20 in", "6 ksi", "60 ksi")
    design = rc.design_flexure(*size, compression_steel=True, d_prime="3 in")
    assert design.ok and design.As_prime is None


def test_three_small_bars_can_be_developed_in_the_balcony():
    choices = {"#4": "4 in", "#5": "6 in", "#6": "8 in", "#7": "12 in"}
    lengths = [rc.development_length(bar, *MATERIALS, "1 in", s).ld for bar, s in choices.items()]
    assert [ld.m <= 24 for ld in lengths] == [True, True, True, False]
