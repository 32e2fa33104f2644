"""Loads, materials, flexure and columns: each coefficient, and each limit from both sides."""

import pytest
from by_hand import FROM, SI, UP_TO, US, either_side, passes, q, same, sheet, work
from pytest import approx

import rccourse as rc
from rccourse.aci import (
    coefficients,
    columns,
    flanges,
    flexure,
    loads,
    materials,
    slabs,
    tied_columns,
)

cases = pytest.mark.parametrize


@cases(("live", "Mu", "Ma"), [(0.1, 140, 105), (1, 200, 150)])
def test_load_combinations(live, Mu, Ma):
    result = rc.analyze_beam(rc.Beam("20 ft", dead="2 klf", live=f"{live} klf"))
    assert (result.Mu.m, result.Ma.m) == approx((Mu, Ma))


@cases(("cantilever", "L"), [(False, "96 in"), (True, "48 in")])
def test_deep_beams(cantilever, L):
    assert either_side(L, lambda L: passes(loads.flag_deep_beam, L, "24 in", cantilever)) == FROM


@cases(("code", "fc"), [(US, "2500 psi"), (SI, "17 MPa")])
def test_weakest_concrete(code, fc):
    def allowed(fc):
        return passes(lambda on: materials.concrete_strength(on, fc), code=code)

    assert either_side(fc, lambda fc: allowed(fc.value * rc.quantity("1 MPa"))) == FROM


@cases(
    ("code", "fy"), [(US, "100 ksi"), (SI, "690 MPa"), ("318-14", "80 ksi"), ("318M-08", "550 MPa")]
)
def test_strongest_steel(code, fy):
    def allowed(fy):
        return passes(lambda on: materials.steel_strength(on, fy), code=code)

    assert either_side(fy, lambda fy: allowed(fy.value * rc.quantity("1 MPa"))) == UP_TO


def test_unit_weight_and_lightweight_concrete():
    assert same(work(materials.unit_weight, code=SI), "23.6 kN/m^3")
    assert same(work(materials.lightweight_factor, None, "134.5 pcf"), 1)

    def normal(wc):
        return same(work(materials.lightweight_factor, None, wc, code="318-14"), 1)

    assert either_side("135 pcf", normal) == FROM


@cases(("Es", "warned"), [(23100, True), (23300, False)])
def test_bars_a_fifth_softer_than_steel_are_warned_of(Es, warned):
    on = sheet()
    materials.steel_modulus(on, rc.quantity(f"{Es} ksi"))
    assert bool(on.warnings) == warned


@cases(("fc", "beta1"), [(28, 0.85), (29, 0.85 - 0.05 / 7), (49, 0.7), (55, 0.65)])
def test_metric_beta1(fc, beta1):
    assert same(work(flexure.beta1, f"{fc} MPa", code=SI), beta1)


def test_beta1_stops_falling_at_8000_psi():
    assert same(work(flexure.beta1, "8100 psi"), 0.65)
    assert same(work(flexure.beta1, "7900 psi"), 0.655)


@cases(("code", "fy", "grade"), [("318-14", "60 ksi", "60"), ("318M-14", "420 MPa", "420")])
def test_the_rounded_yield_strain_of_earlier_editions(code, fy, grade):
    on = sheet(code)
    assert same(flexure.yield_strain(on, q(fy), q("29000 ksi")), 0.002)
    assert on.steps["eps_ty"].label.endswith(f"Grade {grade}")


def test_ductility_before_2019():
    def ductile(eps_t):
        return work(flexure.check_ductility, eps_t, 0.005, code="318-11")

    assert either_side(0.004, ductile) == FROM


def test_only_550_mpa_of_metric_steel_counts():
    As_min = work(flexure.minimum_steel, "25 MPa", "560 MPa", "220 mm", "500 mm", code=SI)
    assert same(As_min, "280 mm^2")
    P0 = work(columns.squash_load, "20 MPa", "560 MPa", "101000 mm^2", "1000 mm^2", code=SI)
    assert same(P0, "2250 kN")


@cases(("material", "eps_cu"), [("clay masonry", 0.0035), ("concrete masonry", 0.0025)])
def test_masonry(material, eps_cu):
    # a = 48 / (0.80 × 2 × 10) = 3 in, so c = 3.75 in and Mn = 48 × 13.5 / 12.
    wall = rc.Section("10 in", "18 in", "2 ksi", "60 ksi", ["0.8 in^2 at 15 in"], material=material)
    found = rc.nominal_moment(wall)
    assert (found.c.m, found.eps_t, found.phiMn.m) == approx((3.75, 3 * eps_cu, 0.9 * 54))


def test_the_flange_names_the_limit_that_governs():
    on = sheet()
    flanges.effective_width(on, q("12 in"), {"span": q("30 in"), "next beam": q("40 in")}, False)
    assert on.steps["bo"].label.endswith("span")


def test_the_most_unequal_neighbours_decide_on_the_coefficients():
    def allowed(L):
        return work(coefficients.check_spans, [q("20 ft"), q("20 ft"), L])

    assert either_side("24 ft", allowed) == UP_TO


@cases(("code", "ln"), [(US, "10 ft"), (SI, "3 m")])
def test_short_slabs(code, ln):
    assert either_side(ln, lambda ln: work(coefficients.is_short_slab, [ln], code=code)) == UP_TO


@cases(
    ("code", "fy", "ratio"),
    [
        (US, "40 ksi", 0.0018),
        ("318-14", "59 ksi", 0.0020),
        ("318-14", "60 ksi", 0.0018),
        ("318-14", "72 ksi", 0.0015),
        ("318-14", "80 ksi", 0.0014),
        ("318M-14", "420 MPa", 0.0018),
        ("318M-14", "504 MPa", 0.0015),
    ],
)
def test_least_slab_steel(code, fy, ratio):
    assert same(work(slabs.minimum_steel, "1 in", "1 in", fy, code=code), ratio * q("1 in^2"))


@cases(("ends", "h"), [(0, "210 mm"), (1, "175 mm"), (2, "150 mm"), (None, "420 mm")])
def test_least_slab_thickness(ends, h):
    assert same(slabs.least_thickness(sheet(SI), q("5.25 m"), ends, q("280 MPa")), h)


@cases(
    ("code", "h", "main", "across"),
    [
        (US, "3 in", "9 in", "15 in"),
        (US, "7 in", "18 in", "18 in"),
        (SI, "1 m", "450 mm", "450 mm"),
    ],
)
def test_slab_bar_spacing(code, h, main, across):
    assert same(work(slabs.main_spacing_limit, h, code=code), main)
    assert same(work(slabs.shrinkage_spacing_limit, h, code=code), across)


@cases(("Ast", "side"), [("1 in^2", FROM), ("8 in^2", UP_TO)])
def test_column_steel(Ast, side):
    assert either_side(Ast, lambda Ast: passes(columns.check_steel_ratio, Ast, "100 in^2")) == side


@cases(
    ("code", "fc", "fyt", "rho_s"),
    [
        (US, "4 ksi", "60 ksi", 0.015),
        (US, "4 ksi", "102 ksi", 0.009),
        (SI, "46 MPa", "700 MPa", 0.015),
    ],
)
def test_amount_of_spiral(code, fc, fyt, rho_s):
    def enough(rho_s):
        return passes(columns.check_spiral, rho_s, "300 in^2", "200 in^2", fc, fyt, code=code)

    assert either_side(rho_s, enough) == FROM


@cases(
    ("code", "s", "side"),
    [(US, "1.5 in", FROM), (US, "3.5 in", UP_TO), (SI, "37.7 mm", FROM), (SI, "87.7 mm", UP_TO)],
)
def test_pitch_of_a_spiral(code, s, side):
    assert (
        either_side(s, lambda s: passes(columns.check_spiral_pitch, s, "0.5 in", code=code)) == side
    )


@cases(
    ("db", "side", "s"),
    [("1 in", "20 in", "16 in"), ("1.27 in", "20 in", "18 in"), ("1 in", "12 in", "12 in")],
)
def test_tie_spacing(db, side, s):
    assert (
        either_side(s, lambda s: passes(columns.check_tie_spacing, s, db, "0.375 in", side))
        == UP_TO
    )


def test_the_axial_load_at_which_a_beam_becomes_a_column():
    def is_beam(Pu):
        return flexure.acts_as_beam(Pu, q("4 ksi"), q("100 in^2"))

    assert either_side("40 kip", is_beam) == UP_TO


def test_short_columns():
    assert either_side("102 in", lambda lu: work(tied_columns.check_short, lu, "10 in")) == UP_TO


@cases(("eps", "fs"), [(0.001, 29), (0.01, 60), (-0.001, -29), (-0.01, -60)])
def test_the_stress_in_a_bar(eps, fs):
    assert same(materials.bar_stress(q(eps), q("29000 ksi"), q("60 ksi")), f"{fs} ksi")


def test_the_deepest_tension_controlled_block():
    a_max = work(flexure.deepest_block, "8 in", "4 ksi", "60 ksi", "30000 ksi", 0.003)
    assert same(a_max, "2.55 in")  # 0.85 × 3/8 × 8


def test_a_combination_of_two_loads():
    assert same(loads.DEAD_AND_LIVE.of(q(10), q(5)), 20)
    assert same(loads.DEAD_ALONE.of(q(10), q(5)), 14)
