"""Checking a given beam, against values worked by hand."""

import math

import pytest
from figure_checks import assert_legible
from pytest import approx
from read_back import assert_reads_back

import rccourse as rc

SECTION = rc.Section("14 in", "26 in", "4 ksi", "60 ksi", ["4 #8 at 23.5 in"])
BEAM = rc.Beam("22 ft", dead="1.2 kip/ft", live="1.5 kip/ft")
DEAD = 1.2 + 0.150 * 14 * 26 / 144
PHI_MN = 0.9 * 3.16 * 60 * (23.5 - 3.16 * 60 / (0.85 * 4 * 14) / 2) / 12
ROOT_BD = math.sqrt(4000) * 14 * 23.5 / 1000


def failing(result):
    return [check.label for check in result.checks if not check.ok]


def test_a_simple_span_by_hand():
    checked = rc.check_beam(BEAM, SECTION, "#3 at 10 in")
    assert checked.phiMn.m == approx(PHI_MN)
    assert checked.phiVn.m == approx(0.75 * (2 * ROOT_BD + 0.22 * 60 * 23.5 / 10))
    assert checked.live_factor == approx((8 * PHI_MN / 22**2 - 1.2 * DEAD) / (1.6 * 1.5))
    assert checked.ok and checked.governs == "flexural strength"
    assert assert_reads_back(checked.sheet) > 50


def test_with_no_stirrups_shear_governs():
    checked = rc.check_beam(BEAM, SECTION)
    assert checked.phiVn.m == approx(0.75 * ROOT_BD) and checked.governs == "shear strength"
    assert not checked.ok and checked.live_factor == 0 and "dead load alone" in repr(checked)
    assert rc.check_beam(BEAM, SECTION.replace(ties="#3 at 10 in")).ok


def test_a_cantilever_by_hand():
    top = SECTION.replace(layers=["4 #8 at 2.5 in"])
    beam = rc.Beam("8 ft", "cantilever", dead="1.2 kip/ft", live="10 kip at 8 ft")
    checked = rc.check_beam(beam, top, "#3 at 10 in")
    assert checked.live_factor == approx((PHI_MN - 1.2 * DEAD * 32) / (1.6 * 80)) and checked.ok
    assert "into the support" in checked.sheet.warnings[0]
    too_wide = rc.check_beam(beam, top.replace(bf="79 in", hf="4 in"), "#3 at 10 in")
    assert failing(too_wide) == ["flange width"]
    upside_down = rc.check_beam(beam, SECTION, "#3 at 10 in")
    assert "steel on the tension side" in failing(upside_down)


@pytest.mark.parametrize(
    ("live", "governs"),
    [
        ("{} kip at 7 ft", "flexural strength"),
        ("0 to {} kip/ft", "flexural strength"),
        ("{} kip at 2.5 ft", "shear strength"),
    ],
)
def test_the_live_factor_is_where_strength_runs_out(live, governs):
    def under(size):
        return rc.check_beam(BEAM.replace(live=live.format(size)), SECTION, "#3 at 10 in")

    found = under(1)
    assert found.governs == governs
    at_limit = under(found.live_factor)
    demand, capacity = ("Mu", "phiMn") if "flex" in governs else ("Vu", "phiVn")
    assert getattr(at_limit, demand).m == approx(getattr(at_limit, capacity).m)


def test_with_no_live_load_there_is_no_factor():
    checked = rc.check_beam(BEAM.replace(live=()), SECTION, "#3 at 10 in")
    assert checked.ok and checked.live_factor is None


def test_a_strong_beam_that_deflects_too_much_is_governed_by_that():
    checked = rc.check_beam(BEAM, SECTION, "#3 at 10 in", damageable=True)
    assert failing(checked) == [checked.governs] == ["long-term deflection"]
    assert checked.live_factor > 1


def test_steel_given_by_area_names_what_it_cannot_show():
    checked = rc.check_beam(BEAM, SECTION.replace(layers=["3.16 in^2 at 23.5 in"]), "#3 at 10 in")
    assert checked.ok and checked.cracking is None
    assert "cracking and anchorage" in dict(checked.sheet.not_checked)


@pytest.mark.parametrize(("s", "tied"), [(10, True), (11, False)])
def test_compression_bars_that_are_relied_on_need_ties(s, tied):
    # Alone, eight #8 have a net tensile strain of 0.0045. A #5 needs ties at 16 × 0.625 = 10 in.
    heavy = SECTION.replace(layers=["4 #8 at 23.5 in", "4 #8 at 21.5 in", "3 #5 at 2.5 in"])
    assert failing(rc.check_beam(BEAM, heavy, f"#3 at {s} in")) == ["tie spacing"] * (not tied)
    hangers = SECTION.replace(layers=["4 #8 at 23.5 in", "2 #4 at 2.5 in"])
    assert rc.check_beam(BEAM, hangers, f"#3 at {s} in").ok


def test_the_largest_stirrups_must_have_their_cover():
    zones = ["#3 at 10 in from 0 ft to 11 ft", "#6 at 10 in from 11 ft to 22 ft"]
    assert failing(rc.check_beam(BEAM, SECTION, zones)) == ["cover to the #6 stirrups"]


@pytest.mark.parametrize(
    ("given", "widest"),
    [
        ({}, 14 + 16 * 4),
        ({"spacing": "5 ft"}, 60),
        ({"edge": True}, 14 + 264 / 12),
        ({"code": "318-11"}, 66),
    ],
)
def test_each_limit_on_a_flange(given, widest):
    tees = (SECTION.replace(bf=f"{widest + more} in", hf="4 in") for more in (0, 1))
    verdicts = [failing(rc.check_beam(BEAM, tee, "#3 at 10 in", **given)) for tee in tees]
    assert not verdicts[0] and "flange width" in verdicts[1]


@pytest.mark.parametrize(
    ("beam", "given", "said"),
    [
        (rc.Beam(["20 ft"] * 2), {}, "simple span or a cantilever"),
        (BEAM, {"spacing": "8 ft"}, "spacing is for a beam with a flange"),
        (BEAM, {"stirrups": "#3"}, "its spacing"),
    ],
)
def test_bad_input_is_named(beam, given, said):
    with pytest.raises(rc.InputError, match=said):
        rc.check_beam(beam, SECTION, **given)


def test_the_picture_shows_each_check_as_a_share_of_its_limit():
    checked = rc.check_beam(BEAM, SECTION, "#3 at 13 in")
    picture = checked.picture()
    (flexure,), (spacing,) = (
        picture.find("flexural strength"),
        picture.find("maximum stirrup spacing"),
    )
    assert flexure.x.max() == approx((1.2 * DEAD + 2.4) * 22**2 / 8 / PHI_MN)
    assert spacing.x.max() == approx(13 / 11.75) and spacing.role == "failing"
    assert picture.find("capacity")[0].y == approx([PHI_MN] * 2)
    assert_legible(picture)
