"""What a moment-curvature curve is built from, each part against a working of its own."""

import numpy as np
import pytest
from pytest import approx

import rccourse as rc

GRADE = {"fc": "4 ksi", "fy": "60 ksi"}
BEAM = rc.Section("12 in", "24 in", **GRADE, layers="3 #9 at 21.5 in")
OBLONG = rc.Section("14 in", "20 in", **GRADE, bars="4 #8 around at 2.5 in", ties="#3 at 4 in")
ROUND = rc.Section(diameter="20 in", **GRADE, bars="8 #8 around at 2.5 in", spiral="#3 at 2 in")
STRANDS = BEAM.replace(fc="6 ksi", layers=(), tendons="0.1 in^2 at 18 in", fse="160 ksi")
PLAIN = {"concrete": "parabola", "steel": "elastic-plastic", "tension": False}


def curve(section, P=None, **inputs):
    return rc.moment_curvature(section, P, points=10, **inputs)


def kent_park(strain, K, Z):
    x = strain / (0.002 * K)
    falling = np.maximum(1 - Z * (strain - 0.002 * K), 0.2)
    return 4 * K * np.where(x > 1, falling, 2 * x - x**2) * (strain > 0)


@pytest.mark.parametrize("section", [OBLONG, ROUND])
@pytest.mark.parametrize(("eps_top", "c"), [(0.003, 8), (0.012, 9), (0.006, 60)])
def test_a_confined_column_against_thin_strips(section, eps_top, c):
    """Both are 20 in deep. The hoops' outer face is 2.5 − 0.5 − 0.375 in from the surface."""
    y, dy = np.linspace(0.0005, 19.9995, 20000), 0.001
    if section is ROUND:
        whole, core = (2 * np.sqrt(np.maximum(r**2 - (y - 10) ** 2, 0)) for r in (10, 8.375))
        bars = 10 - 7.5 * np.cos(np.arange(8) * np.pi / 4)
        rho, bc, s = 0.11 * np.pi * 16.75 / (np.pi * 16.75**2 / 4 * 2), 16.75, 2
    else:
        whole, core = 14, 10.75 * (abs(y - 10) < 8.375)
        bars = np.array([2.5, 2.5, 17.5, 17.5])
        rho, bc, s = 0.11 * 2 * (10.75 + 16.75) / (10.75 * 16.75 * 4), 10.75, 4
    K = 1 + rho * 15
    Z = 0.5 / (11 / 3000 + 0.75 * rho * (bc / s) ** 0.5 - 0.002 * K)
    strain, bar_strain = eps_top * (1 - y / c), eps_top * (1 - bars / c)
    cover = kent_park(strain, 1, 300) * (strain <= 0.004)
    concrete = (cover * (whole - core) + kent_park(strain, K, Z) * core) * dy
    steel = 0.79 * (np.clip(29000 * bar_strain, -60, 60) - kent_park(bar_strain, K, Z))

    trial = curve(section, steel="elastic-plastic", tension=False, eps_top=eps_top, c=f"{c} in")
    assert trial.imbalance.m_as("kip") == approx(concrete.sum() + steel.sum(), rel=2e-4)
    moment = concrete @ (10 - y) + steel @ (10 - bars)
    assert trial.M.m_as("kip*in") == approx(moment, rel=2e-4, abs=0.2)


def test_a_wide_flange_holds_on_for_as_long_as_any_strain_balances():
    """As the flange spalls, the section keeps the least top strain that balances, until none is
    left near by and it snaps. That strain is found here by trying thousands."""
    layers = ["3 #6 at 2.5 in", "3 #11 at 21.5 in"]
    tee = BEAM.replace(layers=layers, bf="48 in", hf="5 in", ties="#3 at 4 in")
    laws = PLAIN | {"concrete": "Kent-Park"}
    result = rc.moment_curvature(tee, **laws, buckling=False, points=40)
    found, model = result.working.curve, result.working.bent.model
    tops = np.linspace(1e-4, 0.03, 6000)

    def least_balance(curvature):
        return min(tops[model.axial(tops, curvature) >= 0], default=np.inf)

    later = found.top > 0.002
    expected = [least_balance(curvature) for curvature in found.curvature[later][:-1]]
    assert found.top[later][:-1] == approx(expected, abs=1e-5)
    before, after = (least_balance(share * found.curvature[-1]) for share in (0.999, 1.001))
    assert before == approx(found.top[-1], rel=0.02) and after > 0.03


def test_the_core_crushes_at_its_own_edge():
    sheet = curve(OBLONG, "300 kip", buckling=False).sheet
    at_edge = sheet["eps_top"].value - sheet["kappa"].value * 1.625 * 25.4
    assert at_edge == approx(sheet["eps_ccu"].value)


def test_each_slice_shows_the_stress_of_its_own_concrete():
    # The first fifth of c = 5 in is all cover. The last acts near 4.33 in, in the core.
    sheet = curve(OBLONG, tension=False, eps_top=0.003, c="5 in").sheet
    first, last = (sheet[f"eps_c_{i}"].value for i in (1, 5))
    assert sheet["sigma_1"].quantity.m_as("ksi") == approx(kent_park(first, 1, 300))
    assert sheet["sigma_5"].quantity.m_as("ksi") == approx(kent_park(last, sheet["K"].value, 0))
    assert 0 < sheet["yc_1"].quantity.m_as("in") < 1 and "Fc_6" not in sheet


def test_the_moment_of_the_bars_and_the_tolerance_of_a_trial():
    trial = curve(BEAM, **PLAIN, eps_top=0.002, c="5 in")
    assert trial.M.m_as("kip*in") == approx(160 * (12 - 3 / 8 * 5) + 180 * 9.5)
    assert trial.sheet["F_tol"].quantity.m_as("kip") == approx(0.005 * 160)
    assert "yielded" in trial.sheet.steps["fs"].label
    assert "elastic" in curve(BEAM, eps_top=0.0005, c="8 in").sheet.steps["fs"].label


def test_the_deepest_bars_break_and_the_highest_buckle():
    light = BEAM.replace(layers=["0.05 in^2 at 18 in", "0.1 in^2 at 21.5 in"])
    assert curve(light).sheet["eps_s_2"].value == approx(-0.09)
    mixed = BEAM.replace(layers=["3 #9 at 21.5 in", "2 #5 at 2.5 in"], ties="#3 at 4 in")
    assert curve(mixed).sheet["db"].quantity.m_as("in") == approx(0.625)


@pytest.mark.parametrize(("law", "yields"), [("Menegotto-Pinto", 0.01), ("bilinear", 243 / 28500)])
def test_a_tendon_yields_and_breaks_at_its_whole_strain(law, yields):
    at_yield, at_end = (curve(STRANDS, strand=law, along=at) for at in ("first yield", "ultimate"))
    assert at_yield.sheet["eps_p"].value == approx(-yields)
    assert at_yield.sheet["fp"].quantity.m_as("ksi") == approx(-243)
    assert (at_end.failure, at_end.sheet["eps_p"].value) == ("fracture", approx(-0.035))


def test_a_share_of_the_way_is_measured_from_the_camber():
    result = curve(STRANDS.replace(tendons="1 in^2 at 18 in"), along=0.25)
    start, end = result.curvature.m[[0, -1]]
    assert start < 0 and result.kappa.m == approx(0.75 * start + 0.25 * end)


@pytest.mark.parametrize(("fy", "fu"), [("420 MPa", "630 MPa"), ("64 ksi", "80 ksi")])
def test_the_typical_tensile_strength(fy, fu):
    found = curve(BEAM.replace(fy=fy)).sheet["fu"].quantity
    assert (found / rc.quantity(fu)).m_as("") == approx(1)


def test_too_great_a_load_is_told_the_range():
    # 4 × 285 + 60 × 3 in compression, and the bars alone in tension.
    with pytest.raises(rc.InputError, match="1320 kip of compression or 180 kip of tension"):
        curve(BEAM, "2000 kip", **PLAIN)


def test_negative_bending_is_drawn_with_its_compression_at_the_bottom():
    for bending, depth in (("positive", 0), ("negative", 20)):
        (strain,) = curve(OBLONG, bending=bending).picture().find("strain")
        assert strain.y[np.argmax(strain.x)] == approx(depth)


def test_the_main_line_is_in_view_and_the_rest_is_folded():
    def in_view(**inputs):
        entries = curve(OBLONG, "100 kip", **inputs).sheet.entries
        return {entry.symbol.name for entry in entries if hasattr(entry, "symbol")}

    whole, point = in_view(), in_view(along=0.5)
    assert "mu" in whole - point and {"c", "SigmaF", "M"} <= point - whole
    assert not {"Z", "K", "fu", "f_cr"} & (whole | point)


def test_the_table_of_events_runs_in_order_and_ends_with_the_failure():
    result = curve(OBLONG, "100 kip", buckling=False)
    (table,) = (entry for entry in result.sheet.entries if hasattr(entry, "rows"))
    names, curvatures = [row[0] for row in table.rows], [row[1].value for row in table.rows]
    assert (names[0], names[-1]) == ("cracking", "ultimate: crushing")
    assert curvatures == sorted(curvatures)
    assert "The forces at ultimate" in str(result)


def test_a_trial_that_balances_beyond_crushing_is_not_on_the_curve():
    # With a flat top the block's mean stress is f'c(1 − 0.002/(3 × 0.01)), so c = 4.018 in.
    beam = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", ["3 in^2 at 21.5 in"])
    laws = {"concrete": "parabola", "steel": "elastic-plastic", "tension": False}
    trial = rc.moment_curvature(beam, eps_top=0.01, c="4.018 in", **laws)
    assert [check.label for check in trial.checks if not check.ok] == ["no crushing"]
