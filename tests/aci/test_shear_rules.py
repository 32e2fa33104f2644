"""Shear: each coefficient in both systems of units. √f'c is 60 psi or 6 MPa unless stated."""

import pytest
from by_hand import SI, UP_TO, US, either_side, q, same, sheet, work

from rccourse.aci import shear

cases = pytest.mark.parametrize


def web(code, fc=None, axial=None):
    """bw·d is 100 in² or 100,000 mm², and λs is 1."""
    b, d, usual = ("400 mm", "250 mm", "36 MPa") if "M" in code else ("10 in", "10 in", "3600 psi")
    return shear.Web(q(b), q(d), q(fc or usual), q(1), axial and q(axial))


@cases(
    ("code", "axial", "Vc"),
    [
        (US, "3000 psi", "30 kip"),  # 120 + 180, which is also the cap
        (SI, "12 MPa", "252 kN"),  # the cap, 0.42 × 6
        ("318M-14", "7 MPa", "153 kN"),
        ("318M-14", "-1.75 MPa", "51 kN"),
    ],
)
def test_axial_force(code, axial, Vc):
    assert same(work(shear.concrete_shear, web(code, axial=axial), code=code), Vc)


def test_each_cap_on_axial_force_alone():
    # 2 × 50 + 0.05 × 2500, under 5 × 50; and 2 × 80 + 0.05 × 6400, over 5 × 80.
    assert same(work(shear.concrete_shear, web(US, "2500 psi", "1 ksi")), "22.5 kip")
    assert same(work(shear.concrete_shear, web(US, "6400 psi", "3 ksi")), "40 kip")


@cases(
    ("code", "fc", "As", "Vc"),
    [
        (SI, None, "800 mm^2", "79.2 kN"),  # the cube root of ρ is 0.2
        (US, None, "34.3 in^2", "30 kip"),  # 8 × 0.7 is over 5
        ("318M-14", None, None, "102 kN"),
        ("318M-14", "81 MPa", None, "141.1 kN"),
    ],
)
def test_no_stirrups(code, fc, As, Vc):
    assert same(work(shear.concrete_shear_alone, web(code, fc), As, code=code), Vc)


def test_metric_size_effect():
    assert same(work(shear.size_factor, "1750 mm", code=SI), 0.5)


@cases(
    ("code", "Vc", "threshold"),
    [
        (US, "10 kip", "4.5 kip"),
        (US, "4 kip", "3 kip"),
        (SI, "100 kN", "37.35 kN"),
        ("318-14", "10 kip", "3.75 kip"),
    ],
)
def test_when_stirrups_are_needed(code, Vc, threshold):
    assert same(work(shear.stirrup_threshold, web(code), 0.75, Vc, False, code=code), threshold)


@cases(("code", "h"), [(US, "10 in"), (SI, "250 mm")])
def test_shallow_beams(code, h):
    assert either_side(h, lambda h: work(shear.is_shallow, h, code=code)) == UP_TO


@cases(
    ("code", "d", "halved", "along", "across"),
    [
        (US, "20 in", False, "10 in", "20 in"),
        (US, "20 in", True, "5 in", "10 in"),
        (US, "60 in", False, "24 in", "24 in"),
        (US, "60 in", True, "12 in", "12 in"),
        (SI, "2 m", False, "600 mm", "600 mm"),
        (SI, "2 m", True, "300 mm", "300 mm"),
    ],
)
def test_spacing(code, d, halved, along, across):
    assert same(work(shear.spacing_limit, d, halved, code=code), along)
    assert same(work(shear.leg_spacing_limit, d, halved, code=code), across)


def test_metric_minimum_stirrups_and_usable_yield():
    on = sheet(SI)
    fyt = shear.usable_yield(on, on.given("fyt", q("430 MPa"), ""))
    assert same(shear.minimum_stirrup_spacing(on, web(SI, "25 MPa"), q("100 mm^2"), fyt), "300 mm")


def test_stirrups_count_only_up_to_their_limit():
    assert same(shear.design_strength(*map(q, (0.75, "10 kip", "50 kip", "30 kip"))), "30 kip")


def test_minimum_stirrups_in_weak_concrete():
    assert same(work(shear.minimum_stirrup_spacing, web(US), "0.1 in^2", "60 ksi"), "12 in")
