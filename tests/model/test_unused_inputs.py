"""An input that should change the answer is used, refused or flagged, and never passed over."""

import pytest
from pytest import approx

import rccourse as rc

GRADE = {"fc": "4 ksi", "fy": "60 ksi"}
BEAM = rc.Section("12 in", "24 in", **GRADE, layers="3 #9 at 21.5 in")
SQUARE = rc.Section("16 in", "16 in", **GRADE, bars="8 #8 around at 2.5 in")
ROUND = rc.Section(diameter="20 in", **GRADE, bars="6 #9 around at 2.5 in", spiral="#3 at 2 in")
LOPSIDED = SQUARE.replace(
    bars=[f"{bar} at ({x} in, {d} in)" for bar, x in (("#11", -5), ("#5", 5)) for d in (3, 13)]
)
STRANDS = {"tendons": "14 x 0.5 in strands at 14 in", "fse": "160 ksi"}


def failed(result):
    return [check.label for check in result.checks if not check.ok]


def warnings(result):
    return " ".join(result.sheet.warnings)


def test_masonry_in_tension_on_one_sided_steel_needs_some_moment():
    # Turned over, 3 × 101.5 (2.5 − c)/c − 30.72 c = 100 kip gives c = 1.6701 in and C = 51.31 kip.
    # About mid-depth, M = 151.31 × 9.5 − 51.31 × (12 − 0.668) = 856.0 kip-in.
    clay = BEAM.replace(material="clay masonry")
    result = rc.nominal_moment(clay, "-100 kip", Mu="20 kip-ft")
    assert result.sheet["M_min"].quantity.m_as("kip*inch") == approx(0.9 * 856.0, rel=1e-4)
    assert failed(result) == ["strength of the other face"]
    assert rc.nominal_moment(clay, "-100 kip", Mu="65 kip-ft").ok


def test_masonry_has_a_cut_off_of_its_own():
    pier = SQUARE.replace(material="clay masonry")  # 0.80 × (3.2 × 249.68 + 60 × 6.32) = 942.5 kip
    assert rc.nominal_moment(pier, "942 kip", Mu="20 kip-ft").ok
    assert failed(rc.nominal_moment(pier, "943 kip", Mu="20 kip-ft")) == ["axial strength"]


def test_a_spiral_holds_at_least_six_bars():
    assert rc.interaction_diagram(ROUND, points=10).ok
    five = ROUND.replace(bars="5 #9 around at 2.5 in")
    assert failed(rc.interaction_diagram(five, points=10)) == ["bars within a spiral"]


@pytest.mark.parametrize(
    "top",
    [
        ["2 #11 at 2.5 in", "1 #5 at 2.5 in"],
        ["1 #5 at 2.5 in", "2 #11 at 2.5 in"],
        ["2 #11 at 2.5 in", "1 #5 at 2.75 in"],
        ["2 #11 at 2.5 in", "1 #5 at 3.5 in", "2 #4 at 8 in"],
    ],
)
def test_the_thinnest_bar_of_the_outer_row_buckles_first(top):
    column = SQUARE.replace(bars=(), layers=[*top, "3 #9 at 13.5 in"], ties="#4 at 2 in")
    curve = rc.moment_curvature(column, "300 kip", points=10)
    # π² × (30/0.082) / (2/0.15625)² = 22.04 ksi. For a #11 it is 112 ksi, which is above fu.
    assert curve.sheet["f_cr"].quantity.m_as("ksi") == approx(22.04, rel=1e-3)
    assert curve.failure == "bar buckling"


# (979.2 × 12 + F × 21.5) / (979.2 + F), with F = 169.8 kip net, or 180 kip gross
@pytest.mark.parametrize(("deduct", "depth"), [(True, 13.404), (False, 13.475)])
def test_the_plastic_centroid_deducts_displaced_concrete_only_if_asked(deduct, depth):
    curve = rc.moment_curvature(BEAM, about="plastic centroid", deduct_displaced=deduct, points=10)
    assert curve.sheet["yp"].quantity.m_as("inch") == approx(depth, abs=1e-3)


def test_a_layer_is_not_stacked_on_placed_bars_in_biaxial_bending():
    with pytest.raises(rc.InputError, match="overlap"):
        rc.biaxial_bending(SQUARE.replace(layers="2 #8 at 2.5 in"))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: rc.nominal_moment(LOPSIDED), "left to right"),
        (lambda: rc.interaction_diagram(LOPSIDED), "left to right"),
        (lambda: rc.moment_curvature(LOPSIDED), "left to right"),
        (lambda: rc.prestressed_moment(LOPSIDED.replace(**STRANDS)), "left to right"),
        (lambda: rc.section_properties(BEAM.replace(lam=0.75)), "normal weight"),
        (lambda: rc.section_properties(BEAM, "-100 kip-ft"), "no steel there"),
        (lambda: rc.crack_width(BEAM.replace(Es="6000 ksi")), "softer bars"),
        (lambda: rc.nominal_moment(BEAM.replace(Es="6000 ksi")), "softer bars"),
        (lambda: rc.nominal_moment(BEAM.replace(fse="160 ksi")), "no tendons"),
        (lambda: rc.prestressed_moment(ROUND.replace(**STRANDS)), "spiral is not counted"),
        (lambda: rc.moment_curvature(BEAM.replace(Ec="2000 ksi")), "In compression"),
        (lambda: rc.moment_curvature(BEAM.replace(wc="100 pcf")), "In compression"),
        (lambda: rc.moment_curvature(BEAM, concrete=[(0.002, "4 ksi")]), "held level"),
        (lambda: rc.moment_curvature(BEAM, concrete=[(0.004, "4 ksi")]), "only up to 0.003"),
        (lambda: rc.moment_curvature(BEAM, steel=[(0.00276, "80 ksi")]), "does not yield there"),
        (
            lambda: rc.moment_curvature(ROUND.replace(**STRANDS), about="plastic centroid"),
            "not the tendons",
        ),
    ],
)
def test_what_is_left_out_is_flagged(call, words):
    assert words in warnings(call())


def test_inputs_that_agree_draw_no_warning():
    concrete, steel = [(0.002, "4 ksi"), (0.003, "4 ksi")], [(0.002, "60 ksi"), (0.09, "90 ksi")]
    assert not warnings(rc.moment_curvature(BEAM, concrete=concrete, steel=steel))
    assert not warnings(rc.section_properties(BEAM.replace(lam=0.75, wc="100 pcf", Es="190 GPa")))
    assert not warnings(rc.biaxial_bending(LOPSIDED))
    for count in range(6, 14):
        assert not warnings(rc.nominal_moment(ROUND.replace(bars=f"{count} #6 around at 2.375 in")))
