"""What lessons 11 and 12 say will happen when a slider moves."""

import pytest
from lesson_worksheets import worksheet

import rccourse as rc

BEAM = rc.Beam(["20 ft", "24 ft"], dead="1.4 kip/ft", live="1.5 kip/ft")


def failures(result):
    return [check.label for check in result.checks if not check.ok]


def test_the_worst_patterns_of_four_spans():
    governing = rc.analyze_beam(BEAM.replace(span=["22 ft"] * 4)).governing
    assert governing["Mu_1"].pattern == (True, False, True, False)
    assert governing["Mu_B"].pattern == (True, True, False, True)
    assert not any(all(case.pattern) for case in governing.values())


def test_the_coefficients_fall_short_at_the_support_of_a_long_span():
    shares = []
    for L in (24, 30, 36):
        quick = rc.moment_coefficients(
            BEAM.replace(span=["20 ft", f"{L} ft"]), support_width="12 in"
        )
        assert quick.positive_moments[1].m == pytest.approx(
            quick.exact.positive_moments[1].m, rel=0.04
        )
        shares.append(quick.negative_moments[1] / quick.exact.negative_moments[1])
    assert 1 > shares[0] > shares[1] > shares[2]
    assert all(quick.exact.moment(f"{x} ft", bound="lower").m < 0 for x in range(1, 20))


def test_a_short_span_clamps_its_neighbor_and_lifts_off():
    short, middling, long = (
        rc.analyze_beam(BEAM.replace(span=[f"{L} ft", "24 ft"])) for L in (4, 12, 24)
    )
    assert short.Mu_negative > middling.Mu_negative < long.Mu_negative
    assert "Support A must hold the beam down" in short.sheet.warnings[-1]
    lifts = [
        rc.analyze_beam(BEAM.replace(span=[f"{L} ft", "24 ft"])).sheet.warnings for L in (15, 16)
    ]
    assert ["under 1.2D + 1.6L" in warning for (warning,) in lifts] == [True, False]
    spans = worksheet("11-continuous-beams", "spans")
    assert [spans.call.again(L_1=f"{L} ft").ok for L in (15, 16)] == [False, True]


def test_only_the_span_sets_a_floor_slabs_thickness():
    strip = worksheet("12-slabs", "strip")
    light, heavy = (strip.call.again(qL=live) for live in ("40 psf", "200 psf"))
    assert light.h == strip.h == heavy.h < strip.call.again(L="16 ft").h
    assert light.s == strip.s == strip.s_max > heavy.s


def test_an_inch_of_depth_decides_the_given_slab():
    existing = worksheet("12-slabs", "existing")
    assert existing.ok and not existing.call.again(d="4 in").ok


def test_the_other_answers_that_the_solutions_offer():
    # wu = 1.2 × 1.2 + 1.6 × 1.0 = 3.04 kip/ft, and wu L²/8 = 183.9 kip-ft.
    sizes = "14 in", "19.5 in", "4 ksi", "60 ksi", "22 in"
    assert rc.design_flexure("183.9 kip-ft", *sizes, bars="4 #7").ok
    strip = rc.nominal_moment(rc.Section("12 in", "7 in", "4 ksi", "60 ksi", "#4 @ 6 in at 6 in"))
    assert strip.ok and strip.phiMn > rc.quantity("9 kip-ft")


def test_no_thickness_saves_the_tunnel_roof():
    def roof(h, code):
        slab = rc.Slab("24 ft", dead="1200 psf", live="200 psf", h=f"{h} in")
        return rc.design_slab(slab, "4 ksi", "60 ksi", code=code)

    assert roof(24, "ACI 318-14").ok
    old, new = (roof(48, code).phiVc / roof(24, code).phiVc for code in ("318-14", "318-19"))
    assert 2 < old < 2.1 and 1 < new < 1.05
    assert all(
        failures(roof(h, "ACI 318-19")) == ["shear strength without stirrups"]
        for h in range(18, 49, 2)
    )
