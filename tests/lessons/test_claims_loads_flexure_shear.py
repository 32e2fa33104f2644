"""What lessons 01 to 03 say will happen when a slider moves or an input changes."""

from functools import cache
from unittest.mock import patch

import pytest
from lesson_cells import code_cells, play, worksheet_of

import rccourse as rc
from rccourse.classroom import content
from rccourse.units import ft, inch

A = rc.Beam("30 ft", dead="1.5 kip/ft", live=["20 kip at 10 ft", "20 kip at 20 ft"])
SECTION_A = rc.Section("22 in", "36 in", "4 ksi", "60 ksi", ["5 #9 at 33 in"], side_cover="2.5 in")


@cache
def worksheets(lesson):
    """The lesson's own formulas, without its exercises, checks and sliders."""
    sources = code_cells(content.folder("notebooks") / f"{lesson}.ipynb").items()
    own = {i: text for i, text in sources if worksheet_of(text)[:2] not in ("", "ex")}
    with patch.object(rc, "explore"), patch.object(rc, "check"):
        return play(own, {"rc": rc}).worksheets


def changed(lesson, worksheet, **inputs):
    with patch.object(rc, "explore"), patch.object(rc, "check"):
        return worksheets(lesson)[worksheet].call.again(**inputs)


def failures(result):
    return {check.label for check in result.checks if not check.ok}


def test_dead_load_alone_governs_below_a_little_over_3_kip():
    # 1.6 × PL × 10 ft = 0.2 × 2.325 kip/ft × (30 ft)²/8 at PL = 3.27 kip.
    light, heavier = (changed("01-loads", "loads", PL=f"{P} kip") for P in (3, 4))
    assert light.Mu == light.M_D and heavier.Mu == heavier.M_DL


def test_the_peak_moment_leaves_the_machine_near_a_support():
    def peak(x, P=15):
        return changed("01-loads", "machine", x_1=f"{x} ft", PL=f"{P} kip").xm.m_as("ft")

    assert peak(5) == pytest.approx(5)
    assert peak(1) > peak(3) > peak(4.8) > 5
    assert peak(4, P=30) == pytest.approx(4)


def test_wind_governs_the_column_and_lifts_it_whatever_the_live_load():
    def column(PW, PL=50):
        return changed("01-loads", "column", PW=f"{PW} kip", PL=f"{PL} kip")

    assert column(0).Pu.m == column(30).Pu.m == pytest.approx(1.2 * 80 + 1.6 * 50 + 0.5 * 20)
    assert column(32).Pu.m == pytest.approx(1.2 * 80 + 32 + 50 + 0.5 * 20)
    assert column(72).ok and not column(74).ok and not column(74, PL=100).ok


def test_live_load_is_reduced_between_its_limits():
    assert worksheets("01-loads")["office"].qL.m_as("psf") == pytest.approx([43.1, 30.2, 25], 0.01)
    extremes = changed("01-loads", "office", AT=[150, 200, 5000] * ft**2)
    assert extremes.qL.m_as("psf") == pytest.approx([50, 50, 25])


def test_more_steel_ends_tension_control_and_then_yielding():
    def strength(As):
        section = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", [(f"{As} in^2", "21.5 in")])
        return rc.nominal_moment(section)

    balanced = 0.85 * 0.85 * 4 / 60 * 87 / (87 + 60)
    assert worksheets("02-flexure")["given"].rho_b == pytest.approx(balanced)
    assert strength(6).Mn < 2 * strength(3).Mn
    assert strength(4.6).phi == 0.9 > strength(4.7).phi
    assert strength(7.3).eps_t > 60 / 29000 > strength(7.4).eps_t
    assert strength(7.3).phiMn / strength(4.6).phiMn == pytest.approx(1, abs=0.05)


def test_depth_saves_far_more_steel_than_width_or_concrete():
    depth, width, concrete = (
        changed("02-flexure", "flexure", **inputs).As_req / (4.517 * inch**2)
        for inputs in ({"h": "48 in"}, {"b": "29.3 in"}, {"fc": "5.33 ksi"})
    )
    assert 0.7 < depth < 0.75 and width > 0.98 and concrete > 0.98


def test_beam_a_with_stronger_concrete_or_a_light_moment():
    assert changed("02-flexure", "flexure", fc="5 ksi").As_max.m == pytest.approx(15.3, abs=0.05)
    assert changed("02-flexure", "flexure", Mu="200 kip-ft").n_bars == 3


def test_sizing_by_steel_ratio_trades_concrete_for_steel():
    sizing = worksheets("02-flexure")["sizing"]
    design = rc.design_flexure("633.9 kip-ft", sizing.b, sizing.h - 3 * inch, "4 ksi", "60 ksi")
    assert sizing.h == 32 * inch and design.ok
    assert design.As_required.m / 4.517 == pytest.approx(1.2, abs=0.03)


@pytest.mark.parametrize("bars", ["4 #9", "5 #8", "3 #11", "7 #7"])
def test_the_bars_named_for_beam_b(bars):
    design = rc.design_flexure(
        "299.8 kip-ft", "14 in", "20 in", "4 ksi", "60 ksi", bending="negative", bars=bars
    )
    assert design.ok and len(design.section.layers) == (2 if bars == "7 #7" else 1)


def test_a_larger_stirrup_and_then_a_heavier_load():
    assert changed("03-stirrups", "shear", bar="#4").s == 10 * inch
    heavy = changed("03-stirrups", "shear", bar="#4", wL="6 kip/ft")
    assert heavy.s == 5 * inch and heavy.Vs_half < heavy.Vs_req < heavy.Vs_max


def test_where_a_given_spacing_may_start():
    def drawing(s, x=4):
        return changed("03-stirrups", "drawing", s=f"{s} in", x_start=f"{x} ft")

    assert drawing(4).phiVn / drawing(8).phiVn == pytest.approx(1.5, abs=0.05)
    assert drawing(12, x=5).ok and failures(drawing(12, x=4.5)) == {"strong enough"}
    assert failures(drawing(13, x=9)) == {"close enough"}


def test_the_small_beam_runs_out_of_room_before_concrete():
    designs = [
        rc.design_flexure(f"{Mu} kip-ft", "14 in", "22 in", "4 ksi", "60 ksi")
        for Mu in range(20, 601, 10)
    ]
    assert designs[0].As_required < designs[0].As_min
    assert any(d.ok and d.bars.bar.name in ("#10", "#11") for d in designs)
    assert any(d.ok and len(d.section.layers) == 2 for d in designs)
    assert any(failures(d) == {"the bars fit", "tension-controlled"} for d in designs)
    assert failures(designs[-1]) == {"the section is big enough"}


def test_stirrups_stay_at_half_d_well_past_the_concrete():
    def design(Vu, bar="#4"):
        return rc.design_stirrups(f"{Vu} kip", "14 in", "24 in", "4 ksi", "60 ksi", bar=bar)

    assert design(60).s == 12 * inch and 60 > 1.5 * 0.75 * design(60).Vc.m
    assert not design(180, "#5").ok


def test_a_heavy_point_load_shrinks_the_gap_in_the_stirrups():
    def gap(P, x=10):
        layout = rc.stirrup_zones(
            A.replace(live=[f"{P} kip at {x} ft", "20 kip at 20 ft"]), SECTION_A
        )
        return sum((zone.end - zone.start).m for zone in layout.zones if zone.s is None)

    assert gap(20) == gap(40) == pytest.approx(10) and gap(20, x=13) < 8
    # By hand, |Vu| = 0.533 P - 24.6 + 2.79 (x - 10) kip past the load, and stirrups are needed
    # above 34.4 kip. So the gap starts to close at P = 58, and is 6.8 ft at 75 and 2.0 ft at 100.
    assert gap(55) == pytest.approx(10) and gap(60) < 10
    assert 4.8 < gap(75) <= 6.8 and gap(100) == 0
