"""What lesson 07 says will happen when a slider moves."""

import pytest

import rccourse as rc


def test_the_lower_layers_stay_yielded_while_the_guess_closes_in():
    layers = ["2 in^2 at 3 in", "3 in^2 at 18 in", "3 in^2 at 21 in"]
    section = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", layers)
    sheets = [rc.nominal_moment(section, c=f"{c} in").sheet for c in (6, 7.5, 7.6, 10, 11)]
    assert [each["SigmaF"].value > 0 for each in sheets] == [False, False, True, True, True]
    yielded = [each["Fs_2"].quantity.m == pytest.approx(-180) for each in sheets]
    assert yielded == [True, True, True, True, False]


def test_axial_load_first_strengthens_the_wall_and_then_weakens_it():
    layers = [f"0.62 in^2 at {y} in" for y in range(6, 240, 12)]
    wall = rc.Section("12 in", "240 in", "4 ksi", "60 ksi", layers)
    light, middle, heavy = (rc.nominal_moment(wall, P=f"{P} kip").Mn for P in (500, 4000, 9000))
    assert light < middle > heavy


def test_steel_and_concrete_in_the_plain_beam():
    def strength(As, fc=3):
        return rc.nominal_moment(
            rc.Section("9 in", "18 in", f"{fc} ksi", "60 ksi", [f"{As} in^2 at 15 in"])
        )

    base, stronger = strength(2), strength(2, fc=5)
    assert not base.ok and stronger.ok
    assert strength(4).Mn / base.Mn < 1.4 and strength(12).Mn / base.Mn < 1.6
    gains = [(strength(As).phiMn / base.phiMn).m for As in (4, 12)]
    assert gains == pytest.approx([1.08, 1.22], abs=0.005)
    assert (stronger.Mn / base.Mn).m == pytest.approx(1.08, abs=0.005)
    assert stronger.eps_t / base.eps_t == pytest.approx(2, abs=0.05)
