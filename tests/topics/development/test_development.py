"""Development, anchorage and cut-offs, against values worked by hand."""

from math import sqrt

import numpy as np
import pytest
from figure_checks import assert_legible
from read_back import assert_reads_back

import rccourse as rc

A = rc.Beam("30 ft", dead="1.5 kip/ft", live=["20 kip at 10 ft", "20 kip at 20 ft"])
B = rc.Beam("14 ft", "cantilever", dead="0.5 kip/ft", live=["8 kip at 7 ft", "5 kip at 14 ft"])
SECTION_A = rc.Section("22 in", "36 in", "4 ksi", "60 ksi", ["5 #9 at 33 in"], side_cover="2.5 in")
SECTION_B = rc.Section("14 in", "23 in", "4 ksi", "60 ksi", ["4 #9 at 3 in"], side_cover="2.5 in")
BAR = {"bar": "#8", "fc": "4 ksi", "fy": "60 ksi", "cover": "1.5 in", "spacing": "5 in"}
METRIC = {"bar": "#25", "fc": "28 MPa", "fy": "420 MPa", "cover": "40 mm", "spacing": "100 mm"}
ROOT = sqrt(4000)
LD = 3 / 40 * 60000 / ROOT / 2  # cb = 2 in
LDH = 60000 * (4 / 15 + 0.6) / (55 * ROOT)  # with ψr and ψo of 1
OLD_LDH = 0.02 * 60000 / ROOT


@pytest.mark.parametrize(
    ("changes", "output", "inches"),
    [
        ({}, "ld", LD),
        ({"top": True}, "ld", 1.3 * LD),
        ({"epoxy": True}, "ld", 1.5 * LD),
        ({"epoxy": True, "top": True}, "ld", 1.7 * LD),
        ({"epoxy": True, "cover": "3 in", "spacing": "7 in"}, "ld", 1.2 * LD * 2 / 2.5),
        ({"epoxy": True, "cover": "3 in", "spacing": "6.9 in"}, "ld", 1.5 * LD * 2 / 2.5),
        ({"lam": 0.85}, "ld", LD / 0.75),
        ({"spacing": "3 in"}, "ld", LD * 2 / 1.5),
        ({"side_cover": "1 in"}, "ld", LD * 2 / 1.5),
        ({"Ktr": "2 in"}, "ld", LD * 2 / 2.5),
        ({"bar": "#6"}, "ld", 0.8 * 0.75 * LD * 2 / 2.5),
        ({"bar": "#3"}, "ld", 12),
        ({"fc": "12 ksi"}, "ld", LD * ROOT / 100),
        ({"fy": "420 MPa"}, "ld", LD * 60.9159 / 60),
        ({"fy": "80 ksi"}, "ld", LD * 80 / 60 * 1.15),
        ({"fy": "100 ksi"}, "ld", LD * 100 / 60 * 1.3),
        ({"fy": "80 ksi", "code": "318-14"}, "ld", LD * 80 / 60),
        ({}, "lap", 1.3 * LD),
        ({}, "lap_A", LD),
        ({"bar": "#3"}, "lap", 12),  # 1.3 × 8.54 in, not 1.3 × 12 in
        ({}, "ldh", 1.6 * 1.25 * LDH),
        ({"top": True}, "ldh", 1.6 * 1.25 * LDH),
        ({}, "ldh_tied", 1.25 * LDH),
        ({"spacing": "6 in", "epoxy": True}, "ldh", 1.2 * 1.25 * LDH),
        ({"side_cover": "6 in"}, "ldh", 1.6 * LDH),
        ({"side_cover": "2.5 in", "in_column": True}, "ldh", 1.6 * LDH),
        ({"side_cover": "2.4 in", "in_column": True}, "ldh", 1.6 * 1.25 * LDH),
        ({"bar": "#14", "spacing": "12 in", "cover": "12 in"}, "ldh_tied", 2 * LDH * 1.693**1.5),
        ({"bar": "#3"}, "ldh", 6),
        ({"fy": "40 ksi", "fc": "10 ksi", "cover": "6 in", "spacing": "6 in"}, "ldh", 8),
        ({"code": "318-14"}, "ldh", OLD_LDH),
        ({"code": "318-08"}, "ldh_tied", 0.8 * OLD_LDH),
        ({"code": "318-11", "cover": "2 in", "side_cover": "2.5 in"}, "ldh", 0.7 * OLD_LDH),
        ({"code": "318-11", "side_cover": "2.5 in"}, "ldh", OLD_LDH),
    ],
)
def test_each_factor(changes, output, inches):
    result = rc.development_length(**BAR | changes)
    assert getattr(result, output).to("inch").m == pytest.approx(inches, rel=1e-5)
    assert assert_reads_back(result.sheet) > 3
    assert all(step.label for step in result.sheet.steps.values())


def test_the_metric_rules():
    new, old = (rc.development_length(**METRIC, code=f"318M-{year}") for year in (19, 14))
    pull = 420 / sqrt(28)
    assert new.ld.m == old.ld.m == pytest.approx(pull / 1.1 / (50 / 25.4) * 25.4)
    assert new.ldh.m == pytest.approx(pull * 1.6 * 1.25 * (28 / 105 + 0.6) / 23 * 25.4**1.5)
    assert old.ldh.m == pytest.approx(0.24 * pull * 25.4)
    assert assert_reads_back(new.sheet) > 3


def test_the_largest_bars_have_no_lap():
    assert rc.development_length(**BAR | {"bar": "#11"}).lap is not None
    assert rc.development_length(**BAR | {"bar": "#14"}).lap is None


def test_close_high_strength_bars_need_ties():
    strong = BAR | {"fy": "80 ksi"}
    assert rc.development_length(**strong).sheet.warnings
    assert not rc.development_length(**strong, Ktr="0.4 in").ok
    assert rc.development_length(**strong, Ktr="0.5 in").ok
    assert rc.development_length(**strong | {"spacing": "6 in"}, Ktr="0 in").ok


def test_a_cantilever_with_no_support_given_is_told_the_length():
    # 4 #9 in 14 in stand 2.624 in apart, and have 19 in of concrete below them.
    ld = 3 / 40 * 60000 / ROOT * 1.3 / (1.312 / 1.128) * 1.128
    design = rc.design_beam(B, "4 ksi", "60 ksi")
    assert design.anchorage.ok and design.anchorage.ld.m == pytest.approx(ld)
    assert "90 in into the support, or 36 in with a hook" in design.sheet.conclusion


@pytest.mark.parametrize(
    ("width", "ending", "ok"),
    [
        (92, "straight", True),
        (91, "hooked", True),
        (38, "hooked", True),
        (37, "hooked inside ties", True),
        (25, "hooked inside ties", True),
        (24, "hooked inside ties", False),
    ],
)
def test_a_narrower_wall_needs_hooks_then_ties_then_fails(width, ending, ok):
    # 89.7 in, 35.8 in and 22.4 in, each with 2 in of cover behind.
    anchorage = rc.design_beam(B, "4 ksi", "60 ksi", support_width=f"{width} in").anchorage
    assert (anchorage.ending, anchorage.ok) == (ending, ok)
    assert bool(anchorage.picture().find("ties")) == (ending == "hooked inside ties")
    assert "straight bars will do at the tip" in str(anchorage)


def test_a_short_cantilever_needs_hooks_at_its_tip():
    corbel = rc.Beam("5 ft", "cantilever", live="35 kip at 5 ft")
    design = rc.design_beam(corbel, "4 ksi", "60 ksi", "14 in", "23 in")
    assert "At the tip they must be hooked" in design.sheet.conclusion


def test_large_bars_in_a_short_span_must_pass_the_support_or_be_hooked():
    beam = rc.Beam("8 ft", live="20 kip/ft")
    design = rc.design_beam(beam, "4 ksi", "60 ksi", "12 in", "24 in", "#11")
    # 2 #11: Mn = 187.2 × (21 − 2.294) kip-in, Vu = 32.36 × 4 kip, cb = 2.795 in.
    ld = 3 / 40 * 60000 / ROOT / (2.795 / 1.41) * 1.41
    assert design.anchorage.la_required.m == pytest.approx(ld - 1.3 * 3501.7 / 129.44, rel=1e-3)
    ends = [design.call.again(support_width=f"{w} in").anchorage for w in (36, 12, 7)]
    assert [(end.ending, end.ok) for end in ends[:2]] == [("straight", True), ("hooked", True)]
    assert not ends[2].ok


def test_bars_stop_d_past_where_they_are_needed():
    result = rc.bar_cutoffs(A, SECTION_A)
    # 73.85 x − 1.395 x² = 429.26
    x = (73.85 - sqrt(73.85**2 - 4 * 1.395 * 429.26)) / 2.79
    places = [result.needed_from.m, result.start.m, result.end.m]
    assert places == pytest.approx([x, x - 2.75, 32.75 - x], abs=1e-3)
    capacity, demand = (result.picture().find(name)[0] for name in ("capacity", "demand"))
    assert (capacity.y.max(), demand.y.max()) == pytest.approx((697.4, 633.9), abs=0.05)
    assert np.all(np.interp(demand.x, capacity.x, capacity.y) >= demand.y - 1e-6)


def test_cut_offs_are_rounded_outward_to_the_edition_s_step():
    result = rc.bar_cutoffs(A, SECTION_A)  # 6.647 − 2.75 ft is 46.8 in from each end
    assert (result.cut_from.m, result.cut_to.m) == pytest.approx((46, 314))
    assert result.sheet["l_cut"].quantity.m == pytest.approx(268)
    assert "at 3 ft 10 in and 26 ft 2 in from the left end" in result.sheet.conclusion
    # The shear is checked where the bars are really cut.
    assert result.sheet["Vu_L"].quantity.m == pytest.approx(73.85 - 2.79 * 46 / 12)

    section = rc.Section("400 mm", "650 mm", "28 MPa", "420 MPa", "4 #29 at 580 mm")
    beam = rc.Beam("8.5 m", dead="18 kN/m", live="16 kN/m")
    metric = rc.bar_cutoffs(beam, section, code="318M-19")
    start, end = metric.start.m_as("mm"), metric.end.m_as("mm")
    assert metric.cut_from.m == pytest.approx(start // 25 * 25)
    assert metric.cut_to.m == pytest.approx(end // 25 * 25 + 25)
    assert f"at {metric.cut_from.m:.0f} mm and" in metric.sheet.conclusion


def test_a_length_to_provide_is_rounded_up():
    # 35.6 in straight and 29.9 in hooked.
    said = rc.development_length(**BAR).sheet.conclusion
    assert said == "A #8 bar needs 36 diameters. Give it 36 in, or 30 in with a hook."


def test_a_cantilever_s_bars_stop_no_nearer_than_ld_to_the_wall():
    result = rc.bar_cutoffs(B, SECTION_B)
    assert result.start is None and result.end.to("inch").m == pytest.approx(result.ld.m)


def test_bars_are_developed_from_a_point_load_that_is_not_the_peak():
    beam = rc.Beam("24 ft", live=["27 kip at 8 ft", "27 kip at 16 ft"])
    section = rc.Section(
        "14 in", "26 in", "4 ksi", "60 ksi", ["4 #9 at 23 in"], side_cover="2.5 in"
    )
    result = rc.bar_cutoffs(beam, section.replace(fc="6 ksi"), cut=1)
    share = (result.loads.moment("8 ft") - result.phiMn_remaining) / (
        result.phiMn - result.phiMn_remaining
    )
    assert (result.needed_from - result.start).to("inch").m > 23
    assert result.start.m == pytest.approx(8 - (share * result.ld).to("ft").m)


def test_a_stop_in_high_shear_gets_extra_stirrups():
    section = SECTION_A.replace(layers=["5 #9 at 33 in"], b="16 in")
    result = rc.bar_cutoffs(A, section, cut=1)
    assert result.sheet["Vu_L"] > 2 / 3 * result.sheet["phiVn_L"]
    # min(0.22 × 60000/(60 × 16), 33/(8 × 0.2)) = 13.75 in, over 3/4 × 33 = 24.75 in
    assert "extra #3 stirrups at 13 in along the last 25 in" in result.sheet.conclusion


def test_a_third_of_the_steel_must_reach_a_simple_support():
    section = SECTION_A.replace(layers=["8 #7 at 33 in"])
    failed = [c.label for c in rc.bar_cutoffs(A, section, cut=6).checks if not c.ok]
    assert failed == ["minimum reinforcement", "a third of the reinforcement reaches the supports"]
    assert rc.bar_cutoffs(A, section).sheet["As_c"].quantity.m == pytest.approx(1.8)


def test_the_inner_layer_stops_first():
    section = SECTION_A.replace(layers=["2 #8 at 30 in", "4 #9 at 33 in"])
    assert "Stop 2 #8 at" in rc.bar_cutoffs(A, section, cut=2).sheet.conclusion


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rc.development_length(**BAR | {"spacing": "1 in"}), "center to center"),
        (lambda: rc.development_length(**BAR, top="yes"), "top = 'yes' must be True or False"),
        (lambda: rc.development_length(**BAR, Ktr=0.4), "Ktr = 0.4 needs a unit"),
        (lambda: rc.bar_cutoffs(A, SECTION_A, cut=4), "cut = 4 must be no more than 3"),
        (lambda: rc.bar_cutoffs(A, SECTION_A.replace(layers="2 #9 at 33 in")), "too few"),
        (lambda: rc.bar_cutoffs(A, SECTION_A.replace(layers="5 in^2 at 33 in")), "steel as bars"),
        (lambda: rc.bar_cutoffs(B, SECTION_A), "its top steel"),
        (lambda: rc.bar_cutoffs(rc.Beam(["20 ft", "20 ft"]), SECTION_A), "bar_cutoffs"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(rc.InputError, match=message):
        call()


@pytest.mark.parametrize(
    "make",
    [
        lambda: rc.development_length(**BAR),
        lambda: rc.development_length(**BAR | {"bar": "#14", "spacing": "12 in"}),
        lambda: rc.development_length(**METRIC, code="318M-19"),
        lambda: rc.bar_cutoffs(A, SECTION_A),
        lambda: rc.bar_cutoffs(B, SECTION_B),
        lambda: rc.bar_cutoffs(B, SECTION_B, support_width="30 in"),
        lambda: rc.design_beam(B, "4 ksi", "60 ksi", support_width="20 in").anchorage,
        lambda: rc.design_beam(A, "4 ksi", "60 ksi", support_width="12 in").anchorage,
    ],
)
def test_pictures_are_legible(make):
    assert_legible(make().picture())


@pytest.mark.parametrize(
    ("beam", "layers"),
    [
        (rc.Beam("20 ft", dead="2.5 kip/ft"), ["2 #5 at 2.5 in", "4 #8 at 21.5 in"]),
        (rc.Beam("10 ft", "cantilever", dead="2.5 kip/ft"), ["4 #8 at 2.5 in", "2 #5 at 21 in"]),
    ],
)
def test_bars_may_be_cut_off_in_a_section_with_compression_bars(beam, layers):
    result = rc.bar_cutoffs(beam, rc.Section("12 in", "24 in", "4 ksi", "60 ksi", layers))
    assert result.sheet["d"].quantity.m_as("inch") == pytest.approx(21.5)
    assert result.sheet["As_c"].quantity.m_as("inch**2") == pytest.approx(2 * 0.79)
    assert result.needed_to < result.end


@pytest.mark.parametrize(("bar", "fc"), [("#4", 8), ("#8", 4), ("#11", 3)])
def test_a_hook_is_drawn_with_a_round_bend(bar, fc):
    picture = rc.development_length(bar, f"{fc} ksi", "60 ksi", "2 in", "4 in", top=True).picture()
    (hook,), side = picture.find("hooked"), picture.rows[0][1]
    assert side.equal and hook.x[-2] - hook.x[1] == pytest.approx(hook.y[-2] - hook.y[1])
