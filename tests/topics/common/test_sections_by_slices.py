"""The sheets' closed forms for each shape, against sums over thin slices. Kip and inch."""

import numpy as np
import pytest
from pytest import approx

import rccourse as rc
from rccourse.sheet.entries import Decision

H, SLICE = 28, 0.001
Y = (np.arange(H / SLICE) + 0.5) * SLICE
TEE = {"b": "6 in", "h": "28 in", "bf": "24 in", "hf": "4 in"}
SHAPES = {
    "rectangle": ({"b": "12 in", "h": "28 in"}, np.full_like(Y, 12)),
    "tee": (TEE, np.where(Y < 4, 24, 6)),
    "I": (
        TEE | {"bf_bottom": "16 in", "hf_bottom": "7 in"},
        np.select([Y < 4, Y > 21], [24, 16], 6),
    ),
    "round": ({"diameter": "28 in"}, 2 * np.sqrt(Y * (H - Y))),
}
each_way = pytest.mark.parametrize("bending", ["positive", "negative"])


def built(shape, layers, bending, **more):
    """The section, and its slices' areas from the compression face, from which depths are given."""
    sizes, widths = SHAPES[shape]
    flip = bending == "negative"
    steel = [f"{area} in^2 at {H - d if flip else d} in" for area, d in layers]
    section = rc.Section(
        **{"b": None, "h": None} | sizes, fc="4 ksi", fy="60 ksi", layers=steel, **more
    )
    return section, SLICE * (widths[::-1] if flip else widths)


def decisions(result):
    return [entry.label for entry in result.sheet.walk() if isinstance(entry, Decision)]


@each_way
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("c", [4, 12, 30, 40])
def test_forces_and_moment_at_a_guess(shape, bending, c):
    section, dA = built(shape, [(2, 25)], bending)
    yg, push = dA @ Y / dA.sum(), 3.4 * dA * (0.85 * c > Y)
    bar = 2 * (np.clip(87 * (c - 25) / c, -60, 60) - 3.4 * (0.85 * c > 25))
    result = rc.nominal_moment(section, c=f"{c} in", bending=bending)
    assert result.imbalance.m == approx(push.sum() + bar, abs=0.02)
    assert result.Mn.m_as("kip*in") == approx(push @ (yg - Y) + bar * (yg - 25), abs=0.1)
    assert ("stress (yielded)" in str(result)) == (c <= 12)
    assert any("other way" in each for each in result.sheet.warnings) == (result.Mn.m < 0)


@each_way
@pytest.mark.parametrize("shape", SHAPES)
def test_gross_inertia(shape, bending):
    section, dA = built(shape, [], bending, tendons="1 in^2 at 14 in", fse="160 ksi")
    sheet = rc.prestressed_moment(section, bending=bending).sheet
    assert sheet["Ag"].quantity.m == approx(dA.sum(), rel=1e-5)
    assert sheet["Ig"].quantity.m == approx(dA @ (Y - dA @ Y / dA.sum()) ** 2, rel=1e-5)


@each_way
@pytest.mark.parametrize(
    "layers",
    [
        [(0.5, 25)],
        [(0.9, 2), (1.1, 25)],
        [(1, 2), (1, 5), (1, 9), (1, 13), (5, 25)],
        [(100, 27.5)],  # enough to draw the axis into the flange of a tee that hogs
    ],
)
def test_cracked_inertia_of_a_tee(layers, bending):
    section, dA = built("tee", layers, bending)
    As, d = np.array(layers).T

    def transformed(kd):
        areas = np.concatenate([dA * (kd > Y), np.where(d < kd, 7, 8) * As])
        return areas, kd - np.concatenate([Y, d])

    result = rc.section_properties(section, bending=bending, n=8)
    kd = result.kd.m
    areas, arms = transformed(kd)
    assert areas @ arms / areas.sum() == approx(0, abs=1e-5)
    assert result.Icr.m == approx(areas @ arms**2, rel=1e-5)
    in_flange = kd < 4 if bending == "positive" else kd > 24
    assert decisions(result) == [f"the axis is in the {'flange' if in_flange else 'web'}"]


@each_way
def test_the_solver_takes_moments_about_the_same_centroid(bending):
    section, dA = built("tee", [(2, 25)], bending)
    diagram = rc.interaction_diagram(section, bending=bending)
    pulled = diagram.Pn.m.argmin()  # the bar alone, at 120 kip
    assert diagram.Mn[pulled].m_as("kip*in") == approx(120 * (25 - dA @ Y / dA.sum()))


@each_way
def test_a_beam_with_its_steel_on_the_wrong_side_is_told_so(bending):
    beam = rc.Beam("10 ft", "simple" if bending == "positive" else "cantilever", dead="1 kip/ft")
    wrong, right = (rc.deflection(beam, built("rectangle", [(2, d)], bending)[0]) for d in (13, 15))
    face = "bottom" if bending == "positive" else "top"
    assert f"The {face} of this beam is in tension" in str(wrong)
    assert "no steel there" not in str(right)


def test_the_shortcut_states_its_two_assumptions():
    assert decisions(rc.nominal_moment(built("tee", [(2, 25)], "positive")[0])) == [
        "the block is within the flange",
        "the steel has yielded, as assumed",
    ]


@pytest.mark.parametrize(
    ("pull", "remedy"),
    [(1.0052, "larger"), (1.0049, None), (0.9951, None), (0.9948, "smaller")],
)
def test_a_guess_balances_within_half_a_per_cent_of_the_compression(pull, remedy):
    push = 3.4 * 12 * 0.85 * 8 + 2 * (60 - 3.4)  # at c = 8 in, where both layers have yielded
    section, _ = built("rectangle", [(2, 2), (pull * push / 60, 25)], "positive")
    check, *others = rc.nominal_moment(section, c="8 in").checks
    assert bool(others) == check.ok  # a guess that balances gets the member checks
    assert check.ok == (remedy is None)
    assert check.ok or remedy in check.remedy


@pytest.mark.parametrize(
    ("layers", "As", "d"),
    [([(1, 11), (2, 16), (3, 26)], 5, 22), ([(1, 3), (2, 7)], 2, 7)],
)
def test_minimum_steel_counts_the_half_in_tension_or_else_the_deepest_layer(layers, As, d):
    minimum = rc.nominal_moment(built("rectangle", layers, "positive")[0]).checks[-1].comparison
    assert minimum.left.value / minimum.right.value == approx(As / (12 * d / 300))
