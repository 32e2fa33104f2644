"""Continuous beams against closed forms, PyCBA, and every pattern tried in turn."""

from itertools import product

import numpy as np
import pytest
from beam_strategies import by_pycba, continuous_beams, edges_of
from figure_checks import assert_legible, label_texts
from hypothesis import given, settings
from hypothesis import strategies as st
from read_back import assert_reads_back

import rccourse as rc
from rccourse.mechanics import patterns, statics
from rccourse.units import ft, kip

THREE = rc.Beam(["20 ft", "24 ft", "20 ft"], dead="1 kip/ft", live="1.5 kip/ft")


def sizes(quantities):
    return [each.m for each in quantities]


@pytest.mark.parametrize(
    ("spans", "ends", "reactions", "hogging", "sagging"),
    [
        (1, ("fixed", "fixed"), [1 / 2, 1 / 2], [1 / 12, 1 / 12], [1 / 24]),
        (1, ("fixed", "pinned"), [5 / 8, 3 / 8], [1 / 8, 0], [9 / 128]),
        (1, ("free", "fixed"), [1], [1 / 2], [0]),
        (2, ("pinned", "pinned"), [3 / 8, 5 / 4, 3 / 8], [0, 1 / 8, 0], [9 / 128] * 2),
        (3, ("pinned", "pinned"), [0.4, 1.1, 1.1, 0.4], [0, 0.1, 0.1, 0], [0.08, 0.025, 0.08]),
        (25, ("fixed", "fixed"), [0.5, *[1] * 24, 0.5], [1 / 12] * 26, [1 / 24] * 25),
    ],
)
def test_equal_spans_under_dead_load(spans, ends, reactions, hogging, sagging):
    result = rc.analyze_beam(
        rc.Beam(["20 ft"] * spans, dead="2 kip/ft", left=ends[0], right=ends[1])
    )
    wL = 1.4 * 2 * 20
    assert sizes(result.reactions) == pytest.approx(wL * np.array(reactions))
    assert sizes(result.hogging) == pytest.approx(wL * 20 * np.array(hogging))
    assert sizes(result.sagging) == pytest.approx(wL * 20 * np.array(sagging))


def test_three_equal_spans_under_patterned_live_load():
    result = rc.analyze_beam(rc.Beam(["20 ft"] * 3, live="1 kip/ft"))
    wL2 = 1.6 * 400
    assert sizes(result.hogging) == pytest.approx([0, 7 / 60 * wL2, 7 / 60 * wL2, 0])
    assert sizes(result.sagging) == pytest.approx(wL2 * np.array([0.45**2 / 2, 0.075, 0.45**2 / 2]))
    assert result.governing["Mu_B"].pattern == (True, True, False)
    assert result.governing["Mu_1"].pattern == (True, False, True)
    assert result.moment("30 ft", bound="lower").m == pytest.approx(-0.05 * wL2)


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_load_at_the_very_tip_of_an_overhang(mirrored):
    beam = rc.Beam(["20 ft", "6 ft"], dead="10 kip at 26 ft", right="free")
    if mirrored:
        beam = rc.Beam(["6 ft", "20 ft"], dead="10 kip at 0 ft", left="free")
    result = rc.analyze_beam(beam)
    assert sizes(result.service_reactions) == pytest.approx([13, -3] if mirrored else [-3, 13])
    assert result.moment("6 ft" if mirrored else "20 ft", "service").m == pytest.approx(-60)
    assert "hold the beam down with 4.2 kip" in result.sheet.warnings[0]


def test_a_load_typed_in_metres_over_a_support_makes_no_shear():
    result = rc.analyze_beam(rc.Beam(["20 ft", "20 ft"], live="10 kip at 6.096 m"))
    assert sizes(result.reactions) == pytest.approx([0, 16, 0], abs=1e-9)
    assert (result.Vu.m, result.Mu.m) == pytest.approx((0, 0), abs=1e-9)


@given(continuous_beams(), st.data())
def test_one_pattern_agrees_with_pycba(beam, data):
    pattern = [data.draw(st.booleans()) for _ in beam.spans]
    result = rc.analyze_beam(beam, live_on=pattern)
    R, x, V, M, _ = by_pycba(beam, 1.2, 1.6, pattern)
    assert sizes(result.reactions) == pytest.approx(R, abs=1e-7)
    between_loads = np.abs(x - x.round()) > 1e-6
    x, V, M = (each[between_loads][::7] for each in (x, V, M))
    assert result.moment(x * ft).m == pytest.approx(M, abs=1e-6)
    assert result.shear(x * ft).m == pytest.approx(V, abs=1e-7)


@settings(max_examples=40)
@given(continuous_beams(most=4))
def test_the_envelope_is_the_worst_of_every_pattern(beam):
    result, length = rc.analyze_beam(beam), beam.length_mm
    dead = [load.on(length) for load in beam.dead]
    live = patterns.by_span([load.on(length) for load in beam.live], beam.edges)
    cases = [[load.scaled(1.4) for load in dead]]
    for pattern in product([0, 1.6], repeat=len(live)):
        acting = [
            load.scaled(on) for on, share in zip(pattern, live, strict=True) for load in share
        ]
        cases.append([load.scaled(1.2) for load in dead] + acting)
    solved = [statics.solve(length, beam.supports, loads) for loads in cases]
    x, kips, feet = np.linspace(0, edges_of(beam)[-1], 41), 4448.2216152605, 304.8

    for effect, unit in (("shear", kips), ("moment", kips * feet)):
        values = np.array([getattr(each, effect)(x * feet) for each in solved]) / unit
        for bound, expected in (("upper", values.max(axis=0)), ("lower", values.min(axis=0))):
            assert getattr(result, effect)(x * ft, bound=bound).m == pytest.approx(
                expected, abs=1e-6
            )
    forces = np.array([[R.force for R in each.reactions] for each in solved]) / kips
    assert sizes(result.reactions) == pytest.approx(forces.max(axis=0), abs=1e-7)
    over = np.array([each.moment([s.x for s in beam.supports]) for each in solved]) / kips / feet
    assert sizes(result.hogging) == pytest.approx((-over).max(axis=0).clip(min=0), abs=1e-6)
    for span, ours in zip(beam.spans, result.sagging, strict=True):
        peak = max(p.value for each in solved for p in each.moment.peaks(span.start, span.end))
        assert ours.m == pytest.approx(max(peak, 0) / kips / feet, abs=1e-6)
    largest = max(abs(each.shear.largest().value) for each in solved) / kips
    assert result.Vu.m == pytest.approx(largest, abs=1e-7)


@settings(max_examples=15)
@given(continuous_beams(most=7))
def test_the_sheet_proves_its_support_moments_and_reads_back(beam):
    sheet = rc.analyze_beam(beam, rc.Section("12 in", "24 in", "4 ksi", "60 ksi")).sheet
    proofs = [sheet[name].value for name in sheet.steps if name.startswith(("kink", "slope"))]
    found = [
        name for name, step in sheet.steps.items() if step.origin == "search" and name[0] == "M"
    ]
    assert bool(proofs) == bool(found) and not any(proofs)
    assert assert_reads_back(sheet) > 3


def test_the_work_is_one_solution_for_each_span(monkeypatch):
    calls, solve = [], statics.solve
    monkeypatch.setattr(statics, "solve", lambda *given: calls.append(1) or solve(*given))
    rc.analyze_beam(rc.Beam(["17.5 ft"] * 20, dead="1 kip/ft", live="1 kip/ft"))
    assert len(calls) == 21


def test_metric_input_gives_the_same_numbers():
    metric = rc.analyze_beam(THREE.replace(span=["6.096 m", "7.3152 m", "6.096 m"]))
    assert metric.sheet.system == "SI"
    assert metric.Mu.m_as(kip * ft) == pytest.approx(rc.analyze_beam(THREE).Mu.m)


def test_a_beam_is_written_as_it_was_typed():
    beam = rc.Beam([20, 6] * ft, live="1 kip/ft", right="free")
    assert repr(beam) == "Beam(span=['20 ft', '6 ft'], right='free', live=['1 kip/ft'])"
    assert rc.Beam(**beam.inputs()) == beam
    assert beam.replace(span=["20 ft"], right="pinned") == rc.Beam("20 ft", live="1 kip/ft")


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: rc.Beam([]), "span is empty"),
        (lambda: rc.Beam(["20 ft", 24]), "span 2 = 24 needs a unit"),
        (lambda: rc.Beam(["20 ft"] * 26), "more than 25"),
        (lambda: rc.Beam(["6 m", "6 mm"]), "check their units"),
        (lambda: rc.Beam("20 ft", right="free"), "too few supports"),
        (lambda: rc.Beam(["9 ft"] * 2, left="free", right="free"), "too few supports"),
        (lambda: rc.Beam(["9 ft"] * 2, "cantilever"), 'right="free"'),
        (lambda: rc.Beam("9 ft", "continuous"), "list of spans"),
        (lambda: rc.Beam("9 ft", left="fixd"), "Did you mean 'fixed'"),
        (lambda: THREE.replace(live="5 kip at 65 ft"), "sum of the spans, 64 ft"),
        (lambda: rc.analyze_beam(THREE, live_on=[True, False]), "each of the beam's 3 spans"),
        (lambda: rc.analyze_beam(THREE, live_on=[1, 2, 3]), "must be True or False"),
        (lambda: rc.analyze_beam(THREE).moment("70 ft"), "off the beam"),
    ],
)
def test_bad_input_is_named(make, said):
    with pytest.raises(rc.InputError, match=said):
        make()


def test_the_picture_plots_the_envelope_with_sagging_upward():
    result = rc.analyze_beam(THREE)
    picture = result.picture()
    assert picture.find("moment upper")[0].y.max() == pytest.approx(result.Mu_positive.m)
    assert picture.find("moment lower")[0].y.min() == pytest.approx(-result.Mu_negative.m)
    assert {"A", "D", "span 2"} <= set(label_texts(picture))
    assert_legible(picture)


def test_switching_a_span_off_takes_its_load_from_the_picture():
    result = rc.analyze_beam(THREE, live_on=[True, False, True])
    picture = result.picture()
    arrows = np.concatenate([mark.x.ravel() for mark in picture.find("live")])
    assert not np.any((arrows > 20.01) & (arrows < 43.99))
    assert picture.find("moment")[0].y.min() == pytest.approx(-result.Mu_negative.m)
    assert picture.size == rc.analyze_beam(THREE, live_on=[False] * 3).picture().size
    assert_legible(picture)
