"""A continuous beam's bars, stirrups and deflection, checked by other routes."""

import re

import numpy as np
import pytest
from beam_strategies import by_pycba, continuous_beams, edges_of
from figure_checks import assert_legible
from hypothesis import given, settings
from hypothesis import strategies as st
from read_back import assert_reads_back

import rccourse as rc
from rccourse.aci.editions import EDITIONS
from rccourse.model.beam import LETTERS
from rccourse.units import ft, inch, kip

THREE = rc.Beam(["20 ft", "24 ft", "20 ft"], dead="1 kip/ft", live="1.5 kip/ft")
BOTH_FACES = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", ["3 #8 at 2.5 in", "3 #7 at 21.5 in"])
options = st.sampled_from(
    [
        {},
        {"cover": "1.5 in"},
        {"hf": "4 in", "spacing": "8 ft"},
        {"bar": "#7", "support_width": "2 ft"},
    ]
)


@settings(max_examples=15)
@given(continuous_beams(most=3), st.sampled_from(sorted(EDITIONS)), options)
def test_every_design_covers_its_envelope(beam, code, chosen):
    design = rc.design_beam(beam, "4 ksi", "60 ksi", code=code, **chosen)
    loads = rc.analyze_beam(design.beam, next(iter(design.sections.values())), code=code)
    edges = edges_of(beam)
    x = np.linspace(0, edges[-1], 120)[1:-1] + 1e-5
    sagging, hogging = np.zeros((2, len(x)))
    for at, section in design.sections.items():
        top = isinstance(at, str)
        strength = rc.nominal_moment(section, bending="negative" if top else "positive", code=code)
        assert strength.phi == 0.9
        start, end = (each.m for each in design.top_runs[at]) if top else edges[at - 1 : at + 1]
        covered = hogging if top else sagging
        np.maximum(covered, strength.phiMn.m * ((x >= start) & (x <= end)), out=covered)
    assert np.all(loads.moment(x * ft, bound="upper").m <= sagging + 1e-6)
    assert np.all(-loads.moment(x * ft, bound="lower").m <= hogging + 1e-6)

    shear, d = abs(loads.shear(x * ft).m), design.d.m_as(ft)
    for i, stirrups in design.stirrups.items():
        along, length = x - edges[i - 1], edges[i] - edges[i - 1]
        assert stirrups.zones[-1].end.m == pytest.approx(length)
        for zone in stirrups.zones:
            inside = (along > max(zone.start.m, d)) & (along < min(zone.end.m, length - d))
            assert np.all(shear[inside] <= zone.phiVn.m * (1 + 1e-6))
    assert set(design.deflection) == set(design.stirrups) == set(range(1, len(edges)))
    assert all(check.remedy for check in design.checks if not check.ok)


@settings(max_examples=25)
@given(continuous_beams(most=3), st.data())
def test_deflection_agrees_with_pycba_at_the_averaged_inertia(beam, data):
    span = data.draw(st.sampled_from(beam.spans))
    result = rc.deflection(beam, BOTH_FACES, Ie="single", span=span.number)
    EI = (result.sheet["Ec"].quantity * result.Ie).m_as(kip * ft**2)
    count, i = len(beam.spans), span.number - 1
    alternate = [(k - i) % 2 == 0 for k in range(count)]
    for ours, live in ((result.dead, 0), (result.total, 1)):
        drop = 12 * by_pycba(beam, 1, live, alternate, w_self=0.3, EI=EI, points=600)[4][i]
        peak = (0 if span.left is None else -1) if span.overhangs else abs(drop).argmax()
        assert ours.m == pytest.approx(drop[peak], rel=0.01, abs=2e-4)


def test_a_fixed_ended_span_sags_by_the_closed_form():
    beam = rc.Beam("24 ft", dead="2 kip/ft", left="fixed", right="fixed")
    result = rc.deflection(beam, BOTH_FACES, self_weight=False)
    mid, end = (rc.section_properties(BOTH_FACES, M) for M in ("48 kip-ft", "-96 kip-ft"))
    Ie = (mid.Ie + end.Ie) / 2
    assert result.Ie.m == pytest.approx(Ie.m)
    expected = 2 * kip / ft * (24 * ft) ** 4 / (384 * mid.Ec * Ie)
    assert result.dead.m == pytest.approx(expected.m_as(inch))


def test_each_span_averages_its_own_sections_at_their_worst_service_moments():
    design = rc.design_beam(THREE, "4 ksi", "60 ksi")
    x = np.linspace(20, 44, 241) * ft
    sagging = design.loads.moment(x, "service", "upper").max()
    hogging = design.loads.moment("20 ft", "service", "lower")
    mid = rc.section_properties(design.sections[2], sagging)
    end = rc.section_properties(design.sections["B"], hogging)
    assert design.deflection[2].Ie.m == pytest.approx(rc.average_inertia(mid, end, end).Ie.m)


@settings(max_examples=5)
@given(continuous_beams(most=2))
def test_every_displayed_line_evaluates_to_its_result(beam):
    assert assert_reads_back(rc.design_beam(beam, "4 ksi", "60 ksi").sheet) > 50


def test_metric_input_gives_the_same_design():
    us = rc.design_beam(THREE, "4 ksi", "60 ksi")
    si = rc.design_beam(THREE.replace(span=[L.to("m") for L in THREE.span]), "4 ksi", "60 ksi")
    values = [{name: each.value for name, each in r.outputs().items()} for r in (us, si)]
    assert values[1] == pytest.approx(values[0], rel=1e-6)


def test_the_flange_is_set_by_the_shortest_span():
    design = rc.design_beam(THREE, "4 ksi", "60 ksi", b="12 in", hf="5 in", spacing="12 ft")
    assert design.bf.m == pytest.approx(12 + 2 * 240 / 8)


def test_a_size_that_is_too_small_says_where():
    design = rc.design_beam(THREE, "4 ksi", "60 ksi", b="12 in", h="17 in")
    assert not design.ok and "No bars will do at B and C" in design.sheet.conclusion
    assert_legible(design.picture())


def test_the_picture_puts_top_bars_over_the_supports():
    design = rc.design_beam(THREE, "4 ksi", "60 ksi")
    picture = design.picture()
    for line, at in zip(picture.find("top strength"), "BC", strict=True):
        assert line.x.min() < edges_of(THREE)[LETTERS.index(at)] < line.x.max()
        assert line.y.min() == pytest.approx(-design.top[at].strength.phiMn.m)
    assert all(line.y.max() < 0.5 for line in picture.find("top bars"))
    for each in (picture, design.stirrups[2].picture(), design.deflection[2].picture()):
        assert_legible(each)


BOTTOM_ONLY = BOTH_FACES.replace(layers=["3 #7 at 21.5 in"])


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: rc.deflection(THREE, BOTH_FACES), "add span=1"),
        (lambda: rc.stirrup_zones(THREE, BOTH_FACES), "add span=1"),
        (lambda: rc.deflection(THREE, BOTH_FACES, span=4), "from 1 to 3"),
        (lambda: rc.deflection(THREE, BOTH_FACES, span="20 ft"), "a span's number"),
        (lambda: rc.deflection(THREE, BOTTOM_ONLY, span=1), "no top bars"),
        (lambda: rc.deflection(THREE, BOTH_FACES, span=2, ends=[BOTH_FACES]), "B and C"),
        (
            lambda: rc.deflection(THREE, BOTH_FACES, span=1, ends=[BOTH_FACES.replace(h="30 in")]),
            "same b, h",
        ),
        (
            lambda: rc.design_beam(THREE, "4 ksi", "60 ksi", compression_steel=True),
            "design_flexure",
        ),
        (lambda: rc.bar_cutoffs(THREE, BOTTOM_ONLY), "simple span or a cantilever"),
    ],
)
def test_what_cannot_be_done_is_refused(call, said):
    with pytest.raises(rc.InputError, match=said):
        call()


def test_s_max_keeps_stirrups_along_the_whole_span():
    zones = rc.stirrup_zones(rc.Beam("20 ft"), BOTTOM_ONLY, s_max="8 in").zones
    assert [(zone.s.m, zone.end.m) for zone in zones] == [pytest.approx((8, 20))]


@pytest.mark.parametrize(("width", "ok"), [("15 in", False), ("18 in", True)])
def test_a_fixed_end_that_sags_must_anchor_its_bottom_bars(width, ok):
    # Half of the overhang's moment carries over. Hooks need 12.1 in for the #6 on top, and
    # 15.3 in for the #7 below, with 2 in of cover behind them.
    beam = rc.Beam(["12 ft", "6 ft"], left="fixed", right="free", live="20 kip at 18 ft")
    design = rc.design_beam(beam, "4 ksi", "60 ksi", b="12 in", h="24 in", support_width=width)
    w = 1.2 * 0.3
    sagging = (1.6 * 20 * 6 + w * 6**2 / 2) / 2 - w * 12**2 / 8
    assert f"live load on span 2: Mu = {sagging:.2f} kip-ft" in str(design)
    assert (str(design.top["A"].bars), str(design.bottom[1].bars)) == ("2 #6", "2 #7")
    assert design.anchorage["A"].ok
    assert ("Anchorage of the bottom bars at A" not in design.sheet.conclusion) == ok


def test_a_fixed_end_that_only_hogs_anchors_only_its_top_bars():
    beam = rc.Beam("20 ft", left="fixed", live="1 kip/ft")
    assert "Anchorage of the bottom bars" not in str(rc.design_beam(beam, "4 ksi", "60 ksi"))


@pytest.mark.parametrize(("h", "clear"), [("9 in", False), ("9.25 in", True), (None, True)])
def test_top_and_bottom_bars_keep_an_inch_apart(h, clear):
    # Cover, stirrup and bar take 3 + 0.375 + 0.75 in at each face: 9.25 in with the gap.
    beam = rc.Beam(["8 ft"] * 2, live="0.8 kip/ft")
    design = rc.design_beam(beam, "4 ksi", "60 ksi", b="18 in", h=h, bar="#6", cover="3 in")
    failed = [check.label for check in design.checks if not check.ok]
    assert ("the top bars clear the bottom bars" not in failed) == clear
    assert h or design.h.m == pytest.approx(10)


def test_bars_may_clash_in_one_span_alone():
    # Only the long span has two layers at each face: 2 × (3 + 0.375 + 0.5 + 1 + 0.5) = 10.75 in.
    beam = rc.Beam(["4 ft", "4 ft", "12 ft"], live="1 kip/ft")
    design = rc.design_beam(beam, "8 ksi", "60 ksi", b="11 in", h="10.5 in", bar="#4", cover="3 in")
    assert design.sheet["s_layers"].quantity.m_as("in") == pytest.approx(-0.25)


@pytest.mark.parametrize(("overhang", "hooked"), [("38.5 in", True), ("39.5 in", False)])
def test_hooks_at_the_tip_of_a_short_overhang_are_told_beside_the_table(overhang, hooked):
    # ld = 3/40 × 60000/√4000 × 1.3/2.5 = 37 in, and the bars stop 2 in from the tip.
    beam = rc.Beam(["20 ft", overhang], right="free", live="3 kip/ft")
    design = rc.design_beam(beam, "4 ksi", "60 ksi", b="16 in", h="24 in", bar="#8")
    assert ("Top bars at B. At the tip they must be hooked." in str(design)) == hooked
    assert "Anchorage at A. Run the bars at least 6 in onto" in str(design)


def test_ends_that_need_the_same_anchorage_share_one_sentence():
    beam = rc.Beam(["20 ft", "24 ft"], dead="1 kip/ft", live="1.5 kip/ft")
    design = rc.design_beam(beam, "4 ksi", "60 ksi", b="16 in", h="24 in")
    assert re.findall(r"Anchorage at ([A-C and]+)\. Run", str(design)) == ["A and C"]


def test_the_widest_crack_is_the_one_quoted():
    design = rc.design_beam(THREE, "4 ksi", "60 ksi", b="15 in", h="24 in", bar="#6")
    counts = [each.bars.count for each in (*design.top.values(), *design.bottom.values())]
    assert min(counts) < max(counts) <= 6  # one layer
    w = 0.076e-3 * 1.2 * 36 * (3 * 2 * 3 * 15 / min(counts)) ** (1 / 3)
    assert f"Cracks, up to {w:.4g} in wide" in str(design)


def warns(result, words):
    return any(words in each for each in result.sheet.warnings)


@pytest.mark.parametrize(
    ("spans", "end", "tip"), [(["24 ft", "5 ft"], "right", 2), (["5 ft", "24 ft"], "left", 1)]
)
def test_a_span_that_sags_lifts_the_overhang_beside_it(spans, end, tip):
    # Loads too light to crack it. In kip and inch, the span's end turns by wL³/24EI, less
    # (wa²/2)L/3EI where the overhang is loaded too, which also bends by wa⁴/8EI.
    beam = rc.Beam(spans, dead="0.12 kip/ft", live="0.06 kip/ft", **{end: "free"})
    sheet = rc.deflection(beam, BOTH_FACES, self_weight=False, span=3 - tip).sheet
    b, h, fc = BOTH_FACES.b.m_as("in"), BOTH_FACES.h.m_as("in"), BOTH_FACES.fc.m_as("psi")
    EI, L, a = 57 * fc**0.5 * b * h**3 / 12, 288, 60
    live = -0.005 * L**3 / 24 * a / EI
    dead = 0.01 * (a**4 / 8 - (L**3 / 24 - a**2 * L / 6) * a) / EI
    assert sheet[f"delta_L_tip{tip}"].quantity.m_as("in") == pytest.approx(live)
    assert sheet[f"delta_D_tip{tip}"].quantity.m_as("in") == pytest.approx(dead)


def test_an_overhangs_uplift_is_checked_with_the_span_behind_it():
    beam = rc.Beam(["24 ft", "5 ft"], right="free", dead="1 kip/ft", live="1 kip/ft")
    uplift = "uplift of the tip of span 2"
    assert uplift in dict(rc.deflection(beam, BOTH_FACES, span=2).sheet.not_checked)
    for result in (
        rc.design_beam(beam, "4 ksi", "60 ksi"),
        rc.deflection(beam, BOTH_FACES, span=1),
    ):
        assert f"live-load {uplift}" in [check.label for check in result.checks]
        assert not result.sheet.not_checked
    cantilever = rc.Beam("5 ft", live="1 kip/ft", support="cantilever")
    assert not rc.deflection(cantilever, BOTH_FACES).sheet.not_checked


@pytest.mark.parametrize("calculate", [rc.deflection, rc.stirrup_zones])
@pytest.mark.parametrize("concrete", [{"wc": "110 pcf"}, {"lam": 0.75}, {"Ec": "2500 ksi"}])
def test_an_end_of_other_concrete_is_warned_of(calculate, concrete):
    other = BOTH_FACES.replace(**concrete)
    assert warns(calculate(THREE, BOTH_FACES, span=1, ends=[other]), "differs from the span's")
    assert not warns(calculate(THREE, other, span=1, ends=[other]), "differs from the span's")


def test_a_continuous_beam_with_tendons_is_warned_of_secondary_moments():
    stressed = rc.Section(
        "12 in", "28 in", "6 ksi", "60 ksi", tendons="8 x 0.5 in strands at 23 in"
    )
    assert warns(rc.analyze_beam(THREE, stressed), "secondary moments")
    assert not warns(rc.analyze_beam(rc.Beam("30 ft"), stressed), "secondary moments")
