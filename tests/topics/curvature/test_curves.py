"""Moment-curvature: closed forms, exact events, and equilibrium at every point."""

import numpy as np
import pytest
from figure_checks import assert_legible
from hypothesis import given
from hypothesis import strategies as st
from read_back import assert_reads_back

import rccourse as rc
from rccourse.units import ksi

GRADE = {"fc": "4 ksi", "fy": "60 ksi"}
BEAM = rc.Section("12 in", "24 in", **GRADE, layers="3 #9 at 21.5 in")
COLUMN = rc.Section("16 in", "16 in", **GRADE, bars="8 #8 around at 2.5 in", ties="#3 at 4 in")
ROUND = rc.Section(diameter="20 in", **GRADE, bars="8 #9 around at 2.5 in", spiral="#3 at 2 in")
TEE = BEAM.replace(
    bf="48 in", hf="3 in", layers=["2 #6 at 2.5 in", "4 #9 at 21.5 in"], ties="#3 at 6 in"
)
PRESTRESSED = BEAM.replace(fc="6 ksi", layers=(), tendons="1 in^2 at 18 in", fse="160 ksi")
PLAIN = {"concrete": "parabola", "steel": "elastic-plastic", "tension": False}


def test_crushing_in_closed_form():
    # Parabola then flat: the mean stress is 7/9 of f'c, and it acts 17/42 of c from the top.
    c = 180 / (7 / 9 * 4 * 12)
    curve = rc.moment_curvature(BEAM, **PLAIN)
    assert curve.ultimate.curvature.m_as("1/in") == pytest.approx(0.003 / c, rel=1e-8)
    assert curve.ultimate.moment.m_as("kip*in") == pytest.approx(
        180 * (21.5 - 17 / 42 * c), rel=1e-8
    )
    assert (curve.failure, curve.cracking, curve.cover_loss) == ("crushing", None, None)


def test_first_yield_of_the_worked_example():
    # C = T is a cubic in c. With x = eps_top/0.002, (x − x²/3) × 4 × 12 × c = 180 at c = 7.856 in.
    first = rc.moment_curvature(BEAM, **PLAIN).first_yield
    assert first.moment.m_as("kip*ft") == pytest.approx(280.8, abs=0.05)
    assert first.curvature.m_as("1/in") == pytest.approx(1.516e-4, abs=5e-8)
    assert first.eps_top == pytest.approx(60 / 29000 * 7.856 / (21.5 - 7.856), rel=2e-4)
    assert rc.moment_curvature(BEAM.replace(layers="9 in^2 at 21.5 in")).first_yield is None


def test_cracking_is_that_of_the_transformed_section():
    curve = rc.moment_curvature(
        BEAM.replace(Ec="3605 ksi"), concrete=lambda strain: 3605 * ksi * strain
    )
    added = (29000 / 3605 - 1) * 3
    y = (288 * 12 + added * 21.5) / (288 + added)
    I = 13824 + 288 * (y - 12) ** 2 + added * (21.5 - y) ** 2
    assert curve.cracking.moment.m_as("kip*in") == pytest.approx(0.474342 * I / (24 - y), rel=1e-5)


@pytest.mark.parametrize("P", [-30, -100])
def test_a_tie_starts_uncracked_even_if_its_bars_could_not_hold_it(P):
    section = BEAM.replace(Ec="3605 ksi", layers="1 in^2 at 12 in")
    curve = rc.moment_curvature(section, f"{P} kip", lambda strain: 3605 * ksi * strain)
    Mcr = (0.474342 + P / (287 + 29000 / 3605)) * 1152
    reached = curve.cracking or curve.ultimate
    assert reached.moment.m_as("kip*in") == pytest.approx(Mcr, rel=0.02 if P == -100 else 1e-5)
    assert (curve.failure == "axial collapse") == (P == -100)


@pytest.mark.parametrize("section", [BEAM, COLUMN, TEE, PRESTRESSED])
def test_events_do_not_depend_on_the_grid_and_are_on_it(section):
    coarse, fine = (rc.moment_curvature(section, "100 kip", points=n) for n in (20, 400))
    assert len(coarse.moment) == 20
    for name in ("cracking", "first_yield", "peak", "cover_loss", "ultimate"):
        if point := getattr(fine, name):
            assert getattr(coarse, name).moment.m == pytest.approx(point.moment.m, rel=1e-6)
            assert np.abs(fine.curvature.m / point.curvature.m - 1).min() < 1e-10
    assert fine.peak.moment.m == pytest.approx(fine.moment.m.max(), rel=1e-10)


def test_each_event_stands_at_its_strain():
    def sheet(event):
        return rc.moment_curvature(COLUMN, "300 kip", along=event).sheet

    assert sheet("first yield")["eps_s_3"].value == pytest.approx(-60 / 29000)
    assert sheet("loss of cover")["eps_top"].value == pytest.approx(0.004)
    assert sheet("ultimate")["eps_s_1"].value == pytest.approx(0.004)


def test_kent_park_by_hand():
    sheet = rc.moment_curvature(COLUMN).sheet
    rho = 4 * 0.11 / (12.75 * 4)
    K = 1 + rho * 15
    Z = 0.5 / (11 / 3000 + 0.75 * rho * (12.75 / 4) ** 0.5 - 0.002 * K)
    found = [sheet[name].value for name in ("Z", "K", "Zc", "eps_ccu")]
    assert found == pytest.approx([300, K, Z, 0.004 + 0.9 * rho * 413.685 / 300], rel=1e-5)
    assert sheet["f_cr"].quantity.m_as("ksi") == pytest.approx(np.pi**2 * 30 / 0.082 / 16**2)
    assert rc.moment_curvature(COLUMN, concrete="Kent-Park").sheet["K"].value == 1


def test_the_four_ways_to_fail():
    curves = [
        rc.moment_curvature(COLUMN, "300 kip", buckling=False),
        rc.moment_curvature(COLUMN, "300 kip"),
        rc.moment_curvature(BEAM.replace(layers="0.2 in^2 at 21.5 in")),
        rc.moment_curvature(COLUMN, "1250 kip", buckling=False),
    ]
    assert [curve.failure for curve in curves] == [
        "crushing",
        "bar buckling",
        "fracture",
        "axial collapse",
    ]
    assert curves[0].ultimate.moment < 0.9 * curves[0].peak.moment
    assert curves[2].sheet["fs"].quantity.m_as("ksi") == pytest.approx(-90)
    assert curves[3].ductility is None
    assert_legible(rc.compare_curves({f"<{curve.failure}>": curve for curve in curves}))


def test_ductility_follows_steel_load_and_confinement():
    def ductility(section, P="0 kip"):
        return rc.moment_curvature(section, P, buckling=False).ductility

    assert ductility(BEAM.replace(layers="4 #9 at 21.5 in")) < ductility(BEAM)
    assert ductility(BEAM.replace(layers=[*BEAM.layers, "2 #9 at 2.5 in"])) > ductility(BEAM)
    assert ductility(BEAM, "100 kip") < ductility(BEAM)
    assert ductility(COLUMN.replace(ties="#4 at 3 in"), "200 kip") > ductility(COLUMN, "200 kip")


def test_a_prestressed_beam_starts_cambered_at_its_effective_stress():
    start = rc.moment_curvature(PRESTRESSED, along=0)
    assert start.M.m == pytest.approx(0, abs=1e-3)
    assert start.kappa.m < 0
    assert start.sheet["fp"].quantity.m_as("ksi") == pytest.approx(-160, rel=0.01)


def test_the_cracking_moment_of_a_prestressed_beam():
    section = PRESTRESSED.replace(Ec="4400 ksi")
    curve = rc.moment_curvature(
        section, concrete=lambda strain: 4400 * ksi * strain, strand="bilinear"
    )
    n = 28500 / 4400
    force = 160 + n * (160 / 288 + 160 * 6**2 / 13824)  # with the concrete back at zero strain
    y = (288 * 12 + n * 18) / (288 + n)
    I = 13824 + 288 * (y - 12) ** 2 + n * (18 - y) ** 2
    Mcr = (0.580948 + force / (288 + n)) * I / (24 - y) + force * (18 - y)
    assert curve.cracking.moment.m_as("kip*in") == pytest.approx(Mcr, rel=1e-5)


def test_a_students_own_laws_match_ours():
    def parabola(strain):
        x = min(strain / 0.002, 1)
        return 4 * ksi * (2 * x - x**2)

    ours = rc.moment_curvature(BEAM, **PLAIN)
    own = rc.moment_curvature(BEAM, None, parabola, [(60 / 29000, "60 ksi")], tension=False)
    assert own.moment.m == pytest.approx(ours.moment.m, rel=1e-3, abs=0.01)


def test_a_trial_shows_which_way_to_move():
    trial = rc.moment_curvature(BEAM, **PLAIN, eps_top=0.002, c="5 in")
    assert trial.imbalance.m_as("kip") == pytest.approx(2 / 3 * 4 * 12 * 5 - 180)
    assert "larger" in trial.checks[0].remedy
    assert rc.moment_curvature(BEAM, **PLAIN, eps_top=0.002, c="5.625 in").ok


def test_moments_about_the_plastic_centroid():
    gross, plastic = (
        rc.moment_curvature(BEAM, "200 kip", about=f"{axis} centroid")
        for axis in ("gross", "plastic")
    )
    shift = 56.6 * 3 * 9.5 / (3.4 * 288 + 56.6 * 3)
    assert (plastic.M_ult - gross.M_ult).m_as("kip*in") == pytest.approx(200 * shift)


def test_negative_bending_is_the_section_turned_over():
    over = rc.Section(
        "12 in",
        "24 in",
        **GRADE,
        bf_bottom="48 in",
        hf_bottom="3 in",
        ties="#3 at 6 in",
        layers=["2 #6 at 21.5 in", "4 #9 at 2.5 in"],
    )
    assert rc.moment_curvature(over, bending="negative").moment.m == pytest.approx(
        rc.moment_curvature(TEE).moment.m
    )


def test_units_do_not_matter():
    metric = rc.Section(
        "304.8 mm", "609.6 mm", "27.579029 MPa", "413.68544 MPa", "1935.48 mm^2 at 546.1 mm"
    )
    found = rc.moment_curvature(metric)
    assert found.moment.m_as("kip*ft") == pytest.approx(
        rc.moment_curvature(BEAM).moment.m, rel=1e-5
    )
    assert_reads_back(found.sheet)


@pytest.mark.parametrize("section", [BEAM, COLUMN, ROUND, TEE, PRESTRESSED])
@pytest.mark.parametrize("along", [0, 0.4, 1])
def test_sheet_and_picture(section, along):
    curve = rc.moment_curvature(section, "50 kip", along=along)
    assert curve.imbalance.m_as("kip") == pytest.approx(0, abs=1e-4)
    assert_reads_back(curve.sheet)
    assert curve.picture().find("curve")[0].y == pytest.approx(curve.moment.m_as("kip*ft"))
    if along == 0.4:
        assert_legible(curve.picture())
        assert_legible(curve.laws())


@given(
    section=st.sampled_from([BEAM, COLUMN, ROUND, TEE, PRESTRESSED]),
    P=st.integers(-100, 800),
    tension=st.booleans(),
    buckling=st.booleans(),
    bending=st.sampled_from(["positive", "negative"]),
)
def test_every_point_is_in_equilibrium(section, P, tension, buckling, bending):
    result = rc.moment_curvature(
        section, f"{P} kip", tension=tension, buckling=buckling, bending=bending
    )
    curve = result.working.curve
    forces = result.working.bent.model.axial(curve.top, curve.curvature)
    assert forces == pytest.approx(P * 4448.2216152605, abs=0.1)
    assert (np.diff(curve.curvature) > 0).all()
    assert result.M.m == pytest.approx(result.M_ult.m)


@pytest.mark.parametrize(
    ("section", "inputs", "message"),
    [
        (BEAM, {"P": "2000 kip"}, "fail before it bends"),
        (BEAM, {"P": "-280 kip"}, "fail before it bends"),
        (BEAM, {"concrete": "Mander"}, "must be one of"),
        (BEAM, {"concrete": lambda strain: 4000 * strain}, "needs a unit"),
        (BEAM, {"concrete": lambda strain: -4 * ksi}, "zero or more"),
        (BEAM, {"steel": [(0.01, "60 ksi"), (0.002, "60 ksi")]}, "rising strain"),
        (BEAM, {"steel": 3}, "name of a law"),
        (BEAM, {"fu": "50 ksi"}, "at least fy"),
        (BEAM, {"eps_sh": 0.001}, "must lie between"),
        (BEAM, {"c": "5 in"}, "eps_top is missing"),
        (BEAM, {"along": "loss of cover"}, "not on this curve"),
        (BEAM, {"along": 1.5}, "from 0 to 1"),
        (PRESTRESSED.replace(fse=None), {}, "fse is missing"),
        (PRESTRESSED.replace(fse="260 ksi"), {}, "above the yield"),
        (PRESTRESSED.replace(fpy="280 ksi"), {}, "less than fpu"),
    ],
)
def test_bad_input(section, inputs, message):
    with pytest.raises(rc.InputError, match=message):
        rc.moment_curvature(section, **inputs)
