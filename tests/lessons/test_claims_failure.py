"""What lessons 01b and 14 say will happen when a slider moves."""

import pytest

import rccourse as rc

LAB = rc.Section("8 in", "12 in", "4 ksi", "60 ksi", "2 #6 at 10 in")
COLUMN = rc.Section("16 in", "16 in", "4 ksi", "60 ksi", bars="8 #8 around at 2.5 in")
BEAM = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", "3 #9 at 21.5 in")
PLAIN = {"concrete": "parabola", "steel": "elastic-plastic", "tension": False}


def test_after_yield_the_load_grows_a_little_and_the_deflection_triples():
    test = rc.load_test(LAB, "9 ft", stirrups="#3 at 4 in")
    assert (round(test.P_cr.m_as("kip")), round(test.P_y.m_as("kip"))) == (5, 25)
    assert round(float(test.P_max / test.P_y), 2) == 1.07
    assert round(float(test.delta_max / test.delta_y)) == 3


def test_the_sliders_reach_all_three_sudden_failures():
    def test(area, stirrups="#3 at 4 in"):
        return rc.load_test(LAB.replace(layers=[(area, "10 in")]), "9 ft", stirrups=stirrups)

    assert test("2.2 in^2").failure == "crushing after yield"
    assert test("2.4 in^2").failure == test("3.2 in^2").failure == "crushing before yield"
    assert test("0.04 in^2").failure == "first crack"
    bare = test("0.88 in^2", "none")
    assert (bare.failure, round(bare.P_max.m_as("kip"))) == ("diagonal tension", 17)


def test_the_code_predicts_a_shear_failure_that_janneys_beam_did_not_have():
    beam = rc.Section("6 in", "12 in", "5250 psi", "48.3 ksi", "3 #5 at 8.3 in")
    assert rc.load_test(beam, "108 in").failure == "diagonal tension"


@pytest.mark.parametrize("bars", ["2 #8", "3 #6", "3 #7"])
def test_the_demonstration_beam_has_several_answers(bars):
    beam = rc.Section("10 in", "16 in", "4 ksi", "60 ksi", f"{bars} at 13.5 in")
    test = rc.load_test(beam, "12 ft", stirrups="#3 at 6 in")
    assert 35 <= test.P_max.m_as("kip") <= 60 and test.delta_max.m_as("in") >= 1


def test_half_the_steel_and_twice_the_concrete_give_the_same_ductility():
    first, light, strong = (
        rc.moment_curvature(BEAM.replace(**change), **PLAIN)
        for change in ({}, {"layers": "1.5 in^2 at 21.5 in"}, {"fc": "8 ksi"})
    )
    assert light.ductility == pytest.approx(strong.ductility) and round(light.ductility) == 9
    assert 0.5 < light.M_ult / first.M_ult < 0.55
    assert round(float(strong.M_ult / first.M_ult), 2) == 1.05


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
