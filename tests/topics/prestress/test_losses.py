"""Losses against arithmetic done in kips and inches, and the ways they must move."""

import math

import pytest
from figure_checks import assert_legible
from read_back import assert_reads_back

import rccourse as rc

BEAM = rc.Beam("40 ft", dead="0.4 kip/ft", live="0.8 kip/ft")
SECTION = rc.Section("12 in", "28 in", "6 ksi", "60 ksi", tendons="8 x 0.5 in strands at 23 in")
CAUSES = ("elastic_shortening", "creep", "shrinkage", "relaxation")


def losses(beam=BEAM, section=SECTION, fci="4.5 ksi", **options):
    return rc.prestress_losses(beam, section, fci, **options)


def test_each_loss_by_hand():
    P, A, I, e = 1.224 * 202.5, 336, 21952, 9
    fcir = 0.9 * (P / A + P * e**2 / I) - 840 * e / I
    ES = 28500 / (57 * math.sqrt(4500)) * fcir
    CR = 2 * 28500 / (57 * math.sqrt(6000)) * (fcir - 960 * e / I)
    SH = 8.2e-6 * 28500 * (1 - 0.06 * 4.2) * 30
    RE = 5 - 0.04 * (ES + CR + SH)
    result = losses()
    assert [getattr(result, name).m_as("ksi") for name in CAUSES] == pytest.approx([ES, CR, SH, RE])
    assert result.fpt.m_as("ksi") == pytest.approx(202.5 - ES)
    assert result.section.fse.m_as("ksi") == pytest.approx(202.5 - ES - CR - SH - RE)
    assert assert_reads_back(result.sheet) > 15


def test_elastic_shortening_is_near_the_exact_value_for_a_concentric_tendon():
    result = losses(section=SECTION.replace(tendons="20 x 0.5 in strands at 14 in"))
    n_rho = 28500 / (57 * math.sqrt(4500)) * 3.06 / 336
    exact = 202.5 * n_rho / (1 + n_rho)
    assert result.elastic_shortening.m_as("ksi") == pytest.approx(exact, rel=0.05)


@pytest.mark.parametrize(
    ("ratio", "C"),
    [(0.60, 0.33), (0.68, 0.66), (0.70, 0.75), (0.74, 0.95), (0.77, 1.11), (0.8, 1.28)],
)
def test_the_relaxation_factor_follows_the_published_table(ratio, C):
    assert losses(fpi=f"{270 * ratio} ksi").sheet["C"].value == pytest.approx(C, abs=0.005)


def test_grade_250_has_the_published_constants():
    result = losses(section=SECTION.replace(fpu="250 ksi"))
    others = (result.loss - result.relaxation).m_as("ksi")
    assert result.relaxation.m_as("ksi") == pytest.approx(4.63 - 0.037 * others, rel=1e-3)


def test_what_raises_and_lowers_each_loss():
    usual = losses()
    assert losses(humidity="100%").shrinkage.magnitude == 0
    assert losses(humidity=0.4).shrinkage.m == pytest.approx(2 * usual.shrinkage.m)
    assert losses(fci="3 ksi").elastic_shortening > usual.elastic_shortening
    assert losses(BEAM.replace(live="5 kip/ft")).fse == usual.fse
    assert losses(BEAM.replace(dead="3 kip/ft")).creep.magnitude == 0
    assert losses(section=SECTION.replace(wc="115 pcf")).sheet["Kcr"].value == 1.6
    assert losses(volume_to_surface="2 in").shrinkage > usual.shrinkage


@pytest.mark.parametrize(
    ("shape", "perimeter"),
    [
        ({"bf": "48 in", "hf": "3 in"}, 152),
        ({"bf": "30 in", "hf": "4 in", "bf_bottom": "20 in", "hf_bottom": "6 in"}, 132),
        ({"bf": "36 in", "hf": "6 in", "box": True}, 128),
        (
            {"bf": "36 in", "hf": "6 in", "bf_bottom": "20 in", "hf_bottom": "6 in", "box": True},
            128,
        ),
        ({"b": None, "h": None, "diameter": "28 in"}, 28 * math.pi),
    ],
)
def test_the_drying_perimeter(shape, perimeter):
    sheet = losses(section=SECTION.replace(**shape)).sheet
    assert sheet["u"].quantity.m_as("in") == pytest.approx(perimeter)


@pytest.mark.parametrize("year", ["19", "14", "11", "08"])
def test_metric_editions_agree_with_inch_pound_ones(year):
    metric = losses(code=f"ACI 318M-{year}", fpi="202.5 ksi")
    assert metric.loss.m == pytest.approx(losses(code=f"ACI 318-{year}").loss.m, rel=0.01)


def test_limits_on_the_strand():
    assert losses(fpi="216 ksi").ok
    assert not losses(fpi="217 ksi").ok
    assert not losses(fpi="216 ksi", code="ACI 318-08").ok  # over 0.82 fpy after transfer
    assert losses(section=SECTION.replace(fpy="229.5 ksi")).sheet.warnings
    assert losses(fpi="140 ksi").sheet.warnings


def test_the_picture_steps_down_to_fse():
    result = losses()
    picture = result.picture()
    assert picture.find("relaxation")[0].y.min() == pytest.approx(result.fse.m_as("ksi"))
    assert picture.find("creep")[0].y.max() == pytest.approx(result.fpt.m_as("ksi"))
    assert_legible(picture)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"fci": "7 ksi"}, "fci = 7 ksi must be no more than"),
        ({"fci": 4500}, "needs a unit"),
        ({"humidity": 70}, "humidity"),
        ({"fpi": "250 ksi"}, "yield strength"),
        ({"beam": rc.Beam("10 ft", "cantilever")}, "one simple span"),
        ({"beam": rc.Beam(["30 ft", "30 ft"])}, "one simple span"),
        ({"section": SECTION.replace(tendons=())}, "no tendons"),
        ({"section": SECTION.replace(tendons="30 in^2 at 27 in")}, "use up all"),
    ],
)
def test_bad_input_is_named(change, words):
    with pytest.raises(rc.InputError, match=words):
        losses(**change)
