"""Sections off midspan, several tendons, and the edges of each rule. Kip and inch."""

import math

import numpy as np
import pytest
from pytest import approx

import rccourse as rc

BEAM = rc.Beam("40 ft", dead="0.4 kip/ft", live="0.8 kip/ft")
SECTION = rc.Section(
    "12 in", "28 in", "6 ksi", "60 ksi", tendons="1.25 in^2 at 23 in", fse="160 ksi"
)
TWO_ROWS = ["0.4 in^2 at 20 in", "0.4 in^2 at 24 in"]
I_SHAPE = {"b": "6 in", "bf": "24 in", "hf": "2 in", "bf_bottom": "16 in", "hf_bottom": "18 in"}
A, I, S, PT, PE, EC = 336, 21952, 1568, 240, 200, 57 * math.sqrt(6000)
TRANSFER = ("4.5 ksi", "192 ksi")


def value(result, name, unit=""):
    return result.sheet[name].quantity.m_as(unit)


def failed(result):
    return [check for check in result.checks if not check.ok]


def moment(w, x):
    return w * x * (40 - x) * 6


def test_a_straight_tendon_is_worst_where_the_end_zone_stops():
    result = rc.prestress_stresses(BEAM, SECTION, *TRANSFER, end_zone="4 ft", sustained=0.25)
    assert value(result, "fi_top_A", "ksi") == approx(PT / A + (moment(0.35, 4) - 9 * PT) / S)
    assert result.fs_top.m_as("ksi") == approx(PE / A + (moment(0.95, 20) - 9 * PE) / S)
    (check,) = failed(result)
    assert check.label == "top tension at transfer, at 4 ft" and check.clause == "24.5.3.2"
    assert "higher {fci}" in check.remedy
    assert "bottom compression under sustained load, at the ends" in str(result)


@pytest.mark.parametrize(("share", "ok"), [(0.99, True), (1.01, False)])
def test_the_limits_at_the_very_ends(share, ok):
    # With the whole span an end zone, the top may have 6√f'ci of tension over the supports.
    e = S / A + share * 6 * math.sqrt(4500) / 1000 * S / PT
    section = SECTION.replace(tendons=f"1.25 in^2 at {14 + e} in")
    beam = BEAM.replace(live="0.5 kip/ft")
    assert rc.prestress_stresses(beam, section, *TRANSFER, end_zone="20 ft").ok == ok
    zone = rc.tendon_zone(beam, section, *TRANSFER, end_zone="20 ft")
    assert zone.room_below.m == approx((1 - share) / share * (e - S / A))
    assert ("stays inside" in zone.sheet.conclusion) == ok


@pytest.mark.parametrize("x", [9, 31])
@pytest.mark.parametrize("profile", ["harped", "parabolic"])
def test_a_draped_tendon_under_a_point_load(profile, x):
    beam = rc.Beam("40 ft", live=f"30 kip at {x} ft")
    e = 3 + 6 * (9 / 20 if profile == "harped" else 1 - (11 / 20) ** 2)
    M = moment(0.35, 9) + 30 * 9 * 31 / 40 * 12
    given = {"profile": profile, "dp_end": "17 in"}
    result = rc.prestress_stresses(beam, SECTION, *TRANSFER, **given)
    assert result.ft.m_as("ksi") == approx(M / S - PE / A - PE * e / S)
    zone = rc.tendon_zone(beam, SECTION, *TRANSFER, **given)
    assert zone.room_above.m == approx(e + S / A - (M - 7.5 * math.sqrt(6000) / 1000 * S) / PE)
    if profile == "harped":
        assert value(result, "Vp", "kip") == approx(PE * 6 / 240)
    else:
        assert value(result, "wp", "kip/in") == approx(8 * PE * 6 / 480**2)


def test_compression_can_set_either_edge_of_the_zone():
    section = SECTION.replace(tendons="3.75 in^2 at 16 in")
    zone = rc.tendon_zone(rc.Beam("40 ft", dead="1 kip/ft", live="0.2 kip/ft"), section, *TRANSFER)
    # 0.6 f'ci at the bottom at transfer, and 0.45 f'c at the top under sustained load.
    assert zone.e_max.m == approx(-S / A + (2.7 * S + moment(0.35, 20)) / (3 * PT))
    assert zone.e_min.m == approx(S / A + (moment(1.35, 20) - 2.7 * S) / (3 * PE))


def test_a_uniform_and_a_point_load_add_up_at_midspan():
    result = rc.prestress_stresses(
        BEAM.replace(live=["0.5 kip/ft", "8 kip at 20 ft"]), SECTION, *TRANSFER
    )
    assert value(result, "ML", "kip*ft") == approx(100 + 80)
    assert "at midspan" in result.checks[-1].label


def test_bars_ease_the_spacing_rule_only_if_they_are_in_tension():
    section = SECTION.replace(tendons="0.75 in^2 at 23 in", layers="1 in^2 at 2 in")
    assert "that limit, for strands" in str(rc.prestress_stresses(BEAM, section, *TRANSFER))


def test_both_faces_are_reported_when_both_fail():
    section = SECTION.replace(tendons="5.2 in^2 at 14 in")  # 2.97 ksi all over
    labels = [c.label for c in failed(rc.prestress_stresses(rc.Beam("40 ft"), section, *TRANSFER))]
    assert sum("compression at transfer" in label for label in labels) == 2


def test_a_cracked_section_off_midspan_with_two_tendons_and_two_layers():
    section = SECTION.replace(tendons=TWO_ROWS, layers=["2 in^2 at 25.5 in", "0.4 in^2 at 2 in"])
    beam = rc.Beam("40 ft", live="36 kip at 10 ft")
    result = rc.prestress_stresses(beam, section, *TRANSFER, "harped", dp_end="18 in")
    assert result.stress_class == "C" and value(result, "x_A", "ft") == approx(10)
    assert [value(result, f"dp_x_{i}", "in") for i in (1, 2)] == approx([18, 22])
    assert result.Deltafps.m == approx(value(result, "Deltafps_2", "ksi"))
    assert value(result, "cc", "in") == approx(2.5)
    elastic = result.checks[1]
    assert elastic.ok and elastic.comparison.left.name == "f_bar_1"
    assert "for bars and strands" in str(result)


def test_the_proof_of_a_section_whose_axis_is_in_its_bottom_flange():
    section = SECTION.replace(tendons="2.5 in^2 at 25 in", **I_SHAPE)
    result = rc.prestress_stresses(rc.Beam("40 ft", live="3.1 kip/ft"), section, *TRANSFER)
    c = value(result, "c", "in")
    y = (np.arange(28000) + 0.5) / 1000
    dA = np.select([y > c, y < 2, y > 10], [0, 24, 16], 6) / 1000
    assert 10 < c < 28
    assert value(result, "Qc", "in^3") == approx(dA @ (c - y), rel=1e-6)
    assert value(result, "Ic", "in^4") == approx(dA @ (c - y) ** 2, rel=1e-6)


def test_a_round_section_may_not_be_class_C():
    section = SECTION.replace(b=None, h=None, diameter="28 in")
    result = rc.prestress_stresses(BEAM.replace(live="2 kip/ft"), section, *TRANSFER)
    assert "Class U or T" in [check.label for check in failed(result)]


@pytest.mark.parametrize("strand", ["Menegotto-Pinto", "bilinear"])
def test_each_tendon_has_its_own_strain_and_the_forces_balance(strand):
    result = rc.prestressed_moment(SECTION.replace(tendons=TWO_ROWS), strand=strand)
    start = 160 / 28500 + (128 / A + 128 * 8 * 10 / I) / EC
    assert result.eps_ps == approx(start + 0.003 * (24 / result.c.m - 1))
    assert value(result, "SigmaF", "kip") == approx(0, abs=1e-4)
    assert not result.sheet.warnings and "The code's equation gives" in result.sheet.conclusion


def test_a_strand_carries_no_more_than_fpu():
    result = rc.prestressed_moment(SECTION.replace(tendons="0.15 in^2 at 23 in"))
    assert result.fps.m == approx(270)


def test_tendons_on_the_wrong_side_are_pointed_out():
    (warning,) = rc.prestressed_moment(SECTION, bending="negative").sheet.warnings
    assert "compression side" in warning


@pytest.mark.parametrize(
    ("top", "d_prime", "counted"),
    [(0.4, 3.4, True), (0.4, 3.5, False), (0.9, 2, True), (1, 2, False)],
)
def test_top_bars_count_in_the_equation_only_where_they_would_yield(top, d_prime, counted):
    # 0.15 dp is 3.45 in. The index is 0.171 with 0.9 in² of them, and 0.168 with 1 in².
    result = rc.prestressed_moment(SECTION.replace(layers=f"{top} in^2 at {d_prime} in"))
    assert value(result, "omega") == approx((1.25 * 270 - counted * top * 60) / (12 * 23 * 6))
    assert ("left out here" in str(result)) != counted


@pytest.mark.parametrize(
    ("change", "applies"),
    [
        ({"fse": "135 ksi"}, True),
        ({"fse": "134 ksi"}, False),
        ({"tendons": ["1 in^2 at 23 in", "0.2 in^2 at 14.5 in"]}, True),
        ({"tendons": ["1 in^2 at 23 in", "0.2 in^2 at 13.5 in"]}, False),
        ({**I_SHAPE, "tendons": "1.8 in^2 at 25 in"}, True),
        ({**I_SHAPE, "tendons": "2 in^2 at 25 in"}, False),  # a = 10.7 in, in the lower flange
    ],
)
def test_the_edges_of_the_equation(change, applies):
    assert (rc.prestressed_moment(SECTION.replace(**change)).Mn_code is not None) == applies


def test_losses_warn_only_when_the_method_is_out_of_its_range():
    section = SECTION.replace(fse=None)
    assert not rc.prestress_losses(BEAM, section, "4.5 ksi").sheet.warnings
    (warning,) = rc.prestress_losses(rc.Beam("90 ft"), section, "4.5 ksi").sheet.warnings
    assert "own weight" in warning
