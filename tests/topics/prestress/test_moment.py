"""The strength of prestressed sections, against closed forms and limits."""

import math

import pytest
from figure_checks import assert_legible
from hypothesis import given, settings
from hypothesis import strategies as st
from read_back import assert_reads_back

import rccourse as rc

SECTION = rc.Section(
    "12 in", "28 in", "6 ksi", "60 ksi", tendons="1.25 in^2 at 23 in", fse="160 ksi"
)
SHAPES = [
    {},
    {"b": "5 in", "bf": "24 in", "hf": "2 in"},
    {"b": "6 in", "bf": "24 in", "hf": "4 in", "bf_bottom": "16 in", "hf_bottom": "7 in"},
    {"bf": "36 in", "hf": "5 in", "box": True},
    {"b": None, "h": None, "diameter": "28 in"},
]


def test_a_bilinear_strand_by_its_quadratic():
    start = 160 / 28500 + (200 / 336 + 200 * 81 / 21952) / (57 * math.sqrt(6000))
    slope, block = 27 / (0.035 - 243 / 28500), 0.85 * 6 * 12 * 0.75
    linear = 1.25 * (243 + slope * (start - 0.003 - 243 / 28500))
    c = (linear + math.sqrt(linear**2 + 4 * block * 1.25 * slope * 0.003 * 23)) / (2 * block)
    result = rc.prestressed_moment(SECTION, strand="bilinear")
    assert result.c.m_as("in") == pytest.approx(c)
    assert result.Mn.m_as("kip*in") == pytest.approx(block * c * (23 - 0.75 * c / 2))
    assert result.Mcr.m_as("kip*in") == pytest.approx(
        1568 * 7.5 * math.sqrt(6000) / 1000 + 200 * (9 + 28 / 6)
    )


def test_a_vanishing_tendon_leaves_a_reinforced_beam():
    bars = SECTION.replace(layers=["3 #9 at 25 in", "2 #6 at 2.5 in"], tendons=(), fse=None)
    result = rc.prestressed_moment(bars.replace(tendons="1e-9 in^2 at 23 in", fse="160 ksi"))
    assert result.phiMn.m == pytest.approx(rc.nominal_moment(bars).phiMn.m)
    assert result.PPR == pytest.approx(0, abs=1e-6)


def test_prestress_moves_cracking_far_more_than_strength():
    low, high = (rc.prestressed_moment(SECTION.replace(fse=f)) for f in ("100 ksi", "190 ksi"))
    assert high.Mcr > 1.5 * low.Mcr
    assert low.Mn < high.Mn < 1.03 * low.Mn


def test_the_codes_equation_with_bars():
    result = rc.prestressed_moment(SECTION.replace(layers=["2 in^2 at 25 in", "0.4 in^2 at 2 in"]))
    fps = 270 * (1 - 0.28 / 0.75 * (1.25 * 270 + 1.6 * 60) / (12 * 23 * 6))
    a = (1.25 * fps + 96) / (0.85 * 6 * 12)
    assert result.fps_code.m_as("ksi") == pytest.approx(fps)
    about_top = 1.25 * fps * 23 + 120 * 25 - 24 * 2 - 0.85 * 6 * 12 * a**2 / 2
    assert result.Mn_code.m_as("kip*in") == pytest.approx(about_top)
    assert result.PPR == pytest.approx(1.25 * result.fps.m / (1.25 * result.fps.m + 120))


def test_top_bars_that_would_not_yield_are_left_out_of_the_equation():
    light = SECTION.replace(tendons="0.6 in^2 at 23 in")
    with_bars = rc.prestressed_moment(light.replace(layers="1 in^2 at 2 in"))
    assert with_bars.Mn_code == rc.prestressed_moment(light).Mn_code


def test_the_codes_equation_with_the_block_in_the_web():
    result = rc.prestressed_moment(SECTION.replace(**SHAPES[1]))
    T = 1.25 * 270 * (1 - 0.28 / 0.75 * 1.25 * 270 / (24 * 23 * 6))
    Cf = 5.1 * 19 * 2
    a = (T - Cf) / (5.1 * 5)
    assert result.Mn_code.m_as("kip*in") == pytest.approx(Cf * 22 + (T - Cf) * (23 - a / 2))


@pytest.mark.parametrize(
    ("fpy", "gamma"), [("243 ksi", 0.28), ("230 ksi", 0.40), ("216 ksi", 0.55), ("1670 MPa", 0.28)]
)
def test_the_factor_for_the_kind_of_strand(fpy, gamma):
    assert rc.prestressed_moment(SECTION.replace(fpy=fpy)).sheet["gamma_p"].value == gamma


@pytest.mark.parametrize(
    "change",
    [
        {"fse": "130 ksi"},
        {"fpy": "200 ksi"},
        {"tendons": ["1 in^2 at 23 in", "0.3 in^2 at 3 in"]},
        {"tendons": "8 in^2 at 23 in"},
    ],
)
def test_the_equation_is_withheld_where_it_does_not_apply(change):
    result = rc.prestressed_moment(SECTION.replace(**change))
    assert result.fps_code is None and result.Mn_code is None
    assert "does not apply" in str(result)


def test_phi_uses_the_strain_apart_from_prestress():
    result = rc.prestressed_moment(SECTION.replace(tendons="2.4 in^2 at 23 in"))
    eps_t = 0.003 * (23 / result.c.m_as("in") - 1)
    assert 0.002 < eps_t < 0.005
    assert result.phi == pytest.approx(0.65 + 0.25 * (eps_t - 0.002) / 0.003)


def test_checks_can_fail():
    assert rc.prestressed_moment(SECTION, "400 kip-ft").ok
    assert not rc.prestressed_moment(SECTION, "600 kip-ft").ok
    brittle = rc.prestressed_moment(SECTION.replace(tendons="0.15 in^2 at 23 in"))
    assert not brittle.ok and brittle.sheet.warnings


def test_negative_bending_is_the_section_turned_over():
    upright = SECTION.replace(bf="30 in", hf="4 in", layers="2 #8 at 25 in")
    turned = SECTION.replace(
        bf_bottom="30 in", hf_bottom="4 in", layers="2 #8 at 3 in", tendons="1.25 in^2 at 5 in"
    )
    a, b = rc.prestressed_moment(upright), rc.prestressed_moment(turned, bending="negative")
    assert [b.Mcr.m, b.Mn.m, b.Mn_code.m] == pytest.approx([a.Mcr.m, a.Mn.m, a.Mn_code.m])


@settings(max_examples=60)
@given(
    st.sampled_from(SHAPES),
    st.lists(st.tuples(st.integers(1, 15), st.integers(2, 26)), min_size=1, max_size=3),
    st.integers(0, 220),
    st.sampled_from([(), "1 in^2 at 25 in", ("2 in^2 at 25 in", "1 in^2 at 2 in")]),
    st.sampled_from(["Menegotto-Pinto", "bilinear"]),
    st.sampled_from(["ACI 318-19", "ACI 318M-14", "ACI 318-08"]),
)
def test_the_sheet_proves_what_the_solver_found(shape, rows, fse, layers, strand, code):
    tendons = [f"{area / 10} in^2 at {depth} in" for area, depth in rows]
    section = SECTION.replace(tendons=tendons, fse=f"{fse} ksi", layers=layers, **shape)
    result = rc.prestressed_moment(section, strand=strand, code=code)
    assert abs(result.sheet["SigmaF"].value) < 1.0  # newtons
    assert result.fps.m_as("ksi") <= 270 * (1 + 1e-9)
    assert_reads_back(result.sheet)
    result.picture()


@pytest.mark.parametrize("shape", SHAPES)
def test_the_picture(shape):
    result = rc.prestressed_moment(SECTION.replace(**shape), "400 kip-ft")
    picture = result.picture()
    assert picture.find("fps")[0].y[0] == pytest.approx(result.fps.m)
    assert picture.find("Mcr")[0].x.max() == pytest.approx(result.Mcr.m)
    assert_legible(picture)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"fse": None}, "fse is missing"),
        ({"tendons": (), "fse": None}, "no tendons"),
        ({"tendons": "30 in^2 at 14 in"}, "would crush"),
    ],
)
def test_bad_input_is_named(change, words):
    with pytest.raises(rc.InputError, match=words):
        rc.prestressed_moment(SECTION.replace(**change))
