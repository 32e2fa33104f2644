"""Webs with no stirrups, where a rule could be applied too kindly. All worked by hand."""

import pytest
from pytest import approx

import rccourse as rc

GRADE = {"fc": "4 ksi", "fy": "60 ksi"}


def bare_web(fc="3600 psi", fyt="60 ksi", **more):
    return rc.design_stirrups("1 kip", "12 in", "10 in", fc, fyt, legs=0, **more)


@pytest.mark.parametrize(("fyt", "fy"), [(40, 60), (60, 60), (80, 80)])
def test_mild_stirrups_do_not_raise_the_tension_steel_assumed(fyt, fy):
    Vc = 8 * (0.2 / fy) ** (1 / 3) * 0.060 * 120
    assert bare_web(fyt=f"{fyt} ksi").Vc.m == approx(Vc)


def test_the_limit_on_root_fc_also_limits_the_cap_on_vc():
    # 8 × 0.2 × 100 + 600 = 760 psi, capped at 5 × 100 and not 5 × 120.
    web = bare_web("14400 psi", As="0.96 in^2", h="12 in", Nu="518.4 kip")
    assert web.Vc.m == approx(0.500 * 120)


@pytest.mark.parametrize(
    ("Nu", "clauses"),
    [
        (None, ["22.5.5.1", "22.5.5.1", "11.2.1"]),
        ("9 kip", ["22.5.5.1", "22.5.6.1", "11.2.1.2"]),
        ("-9 kip", ["22.5.5.1", "22.5.7.1", "11.2.2.3"]),
    ],
)
def test_axial_force_has_its_own_shear_clauses_before_2019(Nu, clauses):
    webs = [bare_web(h="12 in", Nu=Nu, code=code) for code in ("318-19", "318-14", "318-11")]
    assert [web.sheet.steps["Vc"].clause for web in webs] == clauses


@pytest.mark.parametrize(("code", "fails"), [("318-19", True), ("318-14", False)])
def test_stopping_bars_weakens_a_web_with_no_stirrups(code, fails):
    # λs = 0.6523. Three #8 give ρ = 0.004575 and φVc = 0.75 × 0.8663 × 63.25 × 518 = 21.3 kip.
    # Six allow 24.6 kip, so the last 5 ft have no stirrups. Vu is 20.8 kip at the tip, and rises.
    section = rc.Section("14 in", "40 in", **GRADE, layers=["6 #8 at 3 in"])
    beam = rc.Beam("20 ft", "cantilever", live="13 kip at 20 ft")
    result = rc.bar_cutoffs(beam, section, cut=3, code=code)
    assert ("phiVc_r = 21.29 kip  FAILS" in repr(result)) == fails
