"""Gross, cracked and effective inertia, in kip and inch. Worked values are in cases/."""

import numpy as np
import pytest
from figure_checks import assert_legible
from hypothesis import given
from hypothesis import strategies as st

import rccourse as rc


def section(b, h, *layers, fc="4 ksi", **more):
    steel = [f"{area} in^2 at {depth} in" for area, depth in layers]
    return rc.Section(f"{b} in", f"{h} in", fc, "60 ksi", steel, **more)


def tee(*layers):
    return section(10, 20, *layers, bf="72 in", hf="4 in", wc="145 pcf")


SPAN = {
    "left": (tee((0.80, 2.5), (0.40, 17.75)), "28 kip-ft", "negative"),
    "middle": (tee((0.88, 2.5), (1.32, 17.5)), "56 kip-ft", "positive"),
    "right": (tee((2.22, 2.5), (0.62, 17.75)), "78 kip-ft", "negative"),
}


def at(place, code="ACI 318-14"):
    return rc.section_properties(*SPAN[place], code=code)


def near(value, rel=3e-4):
    return pytest.approx(value, rel=rel)


def test_a_negative_moment_means_negative_bending():
    result = rc.section_properties(SPAN["right"][0], "-78 kip-ft")
    assert result.Ie.m == near(7213)


@pytest.mark.parametrize(("Ma", "Ie"), [(20, 13_824), (25, 13_824), (100, 6751)])
def test_Ie_near_cracking(Ma, Ie):
    result = rc.section_properties(section(12, 24, (3, 21.5)), f"{Ma} kip-ft")
    assert (result.Icr.m, result.Mcr.m, result.Ie.m) == near((6418, 45.54, Ie))


@pytest.mark.parametrize("code", ["ACI 318-14", "ACI 318-19"])
def test_Ie_stays_at_Ig_when_Icr_exceeds_it(code):
    result = rc.section_properties(section(12, 24, (10, 21.5)), "200 kip-ft", code=code)
    assert result.Icr > result.Ig
    assert result.Ie.m == near(13_824)


def test_a_slab_strip_follows_the_closed_form():
    result = rc.section_properties(section(12, 6, (0.31, 5)), n=8)
    rho_n = 8 * 0.31 / (12 * 5)
    assert result.kd.m == near(5 * ((2 * rho_n + rho_n**2) ** 0.5 - rho_n), 1e-9)


def test_lightweight_concrete():
    result = rc.section_properties(section(12, 24, (3, 21.5), wc="110 pcf"))
    assert result.Ec.m_as("psi") == near(33 * 110**1.5 * 4000**0.5)
    assert result.fr.m_as("psi") == near(7.5 * 0.825 * 4000**0.5)
    sand = rc.section_properties(section(12, 24, (3, 21.5), wc="110 pcf", lam=0.85))
    assert sand.fr.m_as("psi") == near(7.5 * 0.85 * 4000**0.5)


@given(
    hf=st.floats(1, 15),
    bf=st.floats(10, 90),
    layers=st.lists(st.tuples(st.floats(0.2, 6), st.floats(1, 19)), min_size=1, max_size=5),
    bending=st.sampled_from(["positive", "negative"]),
)
def test_any_cracked_section_agrees_with_thin_strips(hf, bf, layers, bending):
    shape = section(10, 20, *layers, bf=f"{bf} in", hf=f"{hf} in")
    result = rc.section_properties(shape, bending=bending, n=8)
    kd, sagging = result.kd.m, bending == "positive"
    y = (np.arange(200_000) + 0.5) * kd / 200_000
    strips = np.where((y if sagging else 20 - y) < hf, bf, 10) * kd / y.size
    As, d = np.array(layers).T
    d = d if sagging else 20 - d
    areas, arms = np.append(strips, As * np.where(d < kd, 7, 8)), kd - np.append(y, d)
    assert abs(areas @ arms) < 1e-4 * (areas @ abs(arms))
    assert result.Icr.m == near(areas @ arms**2, 1e-4)


def test_average_of_the_span():
    result = rc.average_inertia(at("middle"), at("left"), at("right"))
    assert result.Ie.m_as("in**4") == near(10_258)
    assert result.sheet.basis == "ACI 318-14"
    assert not result.sheet.warnings
    assert result.picture().find("average")[0].y[0] == near(10_258)
    assert_legible(result.picture())


@pytest.mark.parametrize(
    ("ends", "Ie"),
    [((), 4000), (("8000 in^4",), 6000), (("8000 in^4", "12000 in^4"), 7000)],
)
def test_average_of_plain_values(ends, Ie):
    result = rc.average_inertia("4000 in^4", *ends)
    assert result.Ie.m == near(Ie)
    assert result.call.again(mid="6000 in^4").Ie.m == near(Ie + (1000 if ends else 2000))
    assert_legible(result.picture())


def test_sections_in_the_wrong_order_are_flagged():
    assert "negative bending" in rc.average_inertia(at("left"), at("middle")).sheet.warnings[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (lambda: [rc.section_properties(tee((1, 17)))], "service moment Ma"),
        (lambda: [at("middle"), at("left", "ACI 318-19")], "same edition"),
        (lambda: ["1 in^4"] * 4, "only two ends"),
        (lambda: ["4000 in^4", 8000], "needs a unit"),
    ],
)
def test_what_cannot_be_averaged(arguments, message):
    with pytest.raises(rc.InputError, match=message):
        rc.average_inertia(*arguments())


def test_the_two_rules_are_drawn_together_and_differ_as_the_lesson_says():
    def gaps(As):
        result = rc.section_properties(tee((0.88, 2.5), (As, 17.5)), "56 kip-ft")
        new, old = (result.picture().find(code)[0] for code in ("ACI 318-19", "ACI 318-14"))
        return new.x / result.Mcr.m, old.y - new.y

    shares, light = gaps(1.32)
    assert shares[light.argmax()] == near(1)
    assert light[-1] < 0.02 * light.max()
    assert gaps(5)[1].max() < light.max() / 2
    assert_legible(at("middle").picture())


def test_the_lessons_claims_about_heavy_steel_and_strong_concrete():
    def beam(As, fc="4 ksi"):
        return rc.section_properties(section(12, 24, (As, 21.5), fc=fc))

    assert beam(9).Icr < beam(9).Ig < beam(10).Icr
    weak, strong = beam(3), beam(3, "8 ksi")
    assert strong.Icr < weak.Icr
    assert strong.Ec * strong.Icr > weak.Ec * weak.Icr
