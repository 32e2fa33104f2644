"""What must hold for any beam or section, in any edition and any units."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from read_back import assert_reads_back

import rccourse as rc
from rccourse.aci.editions import EDITIONS
from rccourse.units import MPa, ft, inch, kip, kN, ksi, m, mm

codes = st.sampled_from(sorted(EDITIONS))
strengths = st.sampled_from([3, 4, 5, 6.5, 9]).map(lambda fc: fc * ksi)
yields = st.sampled_from([40, 60, 75]).map(lambda fy: fy * ksi)


@st.composite
def beams(draw):
    support = draw(st.sampled_from(["simple", "cantilever"]))
    span = draw(st.integers(10, 40) if support == "simple" else st.integers(5, 16))
    place = st.integers(0, 20).map(lambda i: i * span / 20 * ft)
    w = st.integers(1, 30).map(lambda i: i / 10 * kip / ft)
    extent = st.lists(place, min_size=2, max_size=2, unique_by=str).map(sorted)
    load = st.one_of(
        w,
        st.tuples(st.integers(1, 40).map(lambda P: P * kip), place),
        st.builds(lambda size, ends: (size, *ends), w, extent),
    )
    return rc.Beam(
        span * ft, support, draw(st.lists(load, max_size=3)), draw(st.lists(load, max_size=3))
    )


@st.composite
def sections(draw):
    b, h = draw(st.integers(8, 24)), draw(st.integers(12, 40))
    layer = st.tuples(
        st.integers(2, 30).map(lambda i: i / 10 * inch**2),
        st.integers(2, h - 2).map(lambda depth: depth * inch),
    )
    flange = {}
    if draw(st.booleans()):
        flange = {"bf": (b + draw(st.integers(0, 50))) * inch, "hf": draw(st.integers(2, 9)) * inch}
    layers = draw(st.lists(layer, min_size=1, max_size=10))
    return rc.Section(b * inch, h * inch, draw(strengths), draw(yields), layers, **flange)


def beam_in_si(beam):
    def loads(case):
        return [
            (load.P.to(kN), load.x.to(m)) if hasattr(load, "P")
            else (load.w.to(kN / m), *(x.to(m) for x in load.positions))
            for load in case
        ]  # fmt: skip

    return rc.Beam(beam.span.to(m), beam.support, loads(beam.dead), loads(beam.live))


def section_in_si(s):
    flange = {"bf": s.bf.to(mm), "hf": s.hf.to(mm)} if s.bf is not None else {}
    layers = [(layer.area.to(mm**2), layer.depth.to(mm)) for layer in s.layers]
    return rc.Section(s.b.to(mm), s.h.to(mm), s.fc.to(MPa), s.fy.to(MPa), layers, **flange)


def assert_same(us, si):
    assert (us.sheet.system, si.sheet.system) == ("US", "SI")
    values = [{name: each.value for name, each in r.outputs().items()} for r in (us, si)]
    assert values[1] == pytest.approx(values[0], rel=1e-6, abs=1e-9)
    assert [check.ok for check in us.checks] == [check.ok for check in si.checks]


@given(beams(), strengths, yields, codes)
def test_a_design_is_the_same_in_si_units(beam, fc, fy, code):
    us = rc.design_beam(beam, fc, fy, code=code)
    assert_same(us, rc.design_beam(beam_in_si(beam), fc.to(MPa), fy.to(MPa), code=code))


@given(sections(), st.sampled_from(["positive", "negative"]), codes)
def test_a_section_is_the_same_in_si_units(section, bending, code):
    for calculation in (rc.nominal_moment, rc.section_properties):
        us, si = (
            calculation(s, bending=bending, code=code) for s in (section, section_in_si(section))
        )
        assert_same(us, si)


@given(sections(), st.sampled_from(["positive", "negative"]), st.floats(-0.5, 0.9), st.booleans())
def test_forces_balance(section, bending, share, deduct):
    steel = sum(layer.area for layer in section.layers) * section.fy
    P = share * (steel if share < 0 else 0.85 * section.fc * section.b * section.h)
    assume(share == 0 or abs(share) > 1e-6)
    result = rc.nominal_moment(section, P, bending=bending, deduct_displaced=deduct)
    area = section.b * result.a
    if section.bf is not None:
        inside = (
            min(result.a, section.hf)
            if bending == "positive"
            else result.a - section.h + section.hf
        )
        area += (section.bf - section.b) * max(inside, 0 * inch)
    net = 0.85 * section.fc * area + sum(layer.force for layer in result.layers) - P
    assert abs(net) < 1e-6 * steel
    assert abs(result.imbalance) < 1e-6 * steel
    assert assert_reads_back(result.sheet) > 0


@given(sections(), st.sampled_from(["positive", "negative"]), st.integers(1, 900), codes)
def test_cracked_section_agrees_with_thin_strips(section, bending, Ma, code):
    result = rc.section_properties(section, Ma * kip * ft, bending, code=code)
    h, kd = section.h.m, result.kd.m
    edges = np.unique(np.concatenate([np.linspace(0, kd, 2001), np.arange(0, kd)]))
    y = (edges[1:] + edges[:-1]) / 2
    from_top = y if bending == "positive" else h - y
    in_flange = from_top < (section.hf.m if section.hf is not None else 0)
    strips = np.where(in_flange, (section.bf or section.b).m, section.b.m) * np.diff(edges)
    d = np.array([x.depth.m if bending == "positive" else h - x.depth.m for x in section.layers])
    steel = np.array([x.area.m for x in section.layers]) * (result.n - (d < kd))
    assert strips @ (kd - y) == pytest.approx(steel @ (d - kd), rel=1e-6)
    assert result.Icr.m == pytest.approx(strips @ (kd - y) ** 2 + steel @ (d - kd) ** 2, rel=1e-5)
    assert min(result.Icr, result.Ig) * (1 - 1e-9) <= result.Ie <= result.Ig * (1 + 1e-9)
    assert_reads_back(result.sheet)


def by_sections(beam, w_self, dead_factor, live_factor, x):
    """Shear and moment from the loads to the right of x, in kip and ft."""
    L, V, M, about_left = beam.span.m, np.zeros_like(x), np.zeros_like(x), 0.0
    loads = [(dead_factor * w_self, 0, L)]
    for factor, case in ((dead_factor, beam.dead), (live_factor, beam.live)):
        for load in case:
            size = factor * (load.P if hasattr(load, "P") else load.w).m
            loads.append((size, *([p.m for p in load.positions] or [0, L])))
    for size, *places in loads:
        if len(places) == 1:
            W, at = size * (x < places[0]), places[0]
            about_left += size * at
        else:
            start = np.clip(x, *places)
            W, at = size * (places[1] - start), (start + places[1]) / 2
            about_left += size * (places[1] ** 2 - places[0] ** 2) / 2
        V, M = V + W, M - W * (at - x)
    RB = about_left / L if beam.support == "simple" else 0
    return V - RB, M + RB * (L - x)


def stations(beam):
    """Just to each side of every place a load can stand."""
    x = np.linspace(0, beam.span.m, 2001)
    return np.sort(np.concatenate([x[:-1] + 1e-6, x[1:] - 1e-6]))


@given(beams())
def test_peaks_agree_with_the_method_of_sections(beam):
    result = rc.analyze_beam(beam, rc.Section("12 in", "24 in", "4 ksi", "60 ksi"))
    x = stations(beam)
    cases = np.array([by_sections(beam, 0.3, *factors, x) for factors in ((1.4, 0), (1.2, 1.6))])
    assert [result.Vu.m, result.Mu.m] == pytest.approx(np.abs(cases).max(axis=(0, 2)), rel=1e-5)
    V, M = by_sections(beam, 0.3, 1, 1, x)
    assert result.Ma.m == pytest.approx(np.abs(M).max(), rel=1e-5)
    assert result.shear(x[::97] * ft, "service").m == pytest.approx(V[::97], abs=1e-6)
    assert result.moment(x[::97] * ft, "service").m == pytest.approx(M[::97], abs=1e-6)


@given(beams(), st.sampled_from(["single", "staged"]))
def test_deflection_agrees_with_integrating_the_moment_twice(beam, Ie):
    depth = "21.5 in" if beam.support == "simple" else "2.5 in"
    section = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", [f"3 #9 at {depth}"])
    result = rc.deflection(beam, section, sustained=0.5, duration="6 months", Ie=Ie)
    x = np.linspace(0, beam.span.m, 4001)
    sense = "positive" if beam.support == "simple" else "negative"

    def curve(live_share):
        M = by_sections(beam, 0.3, 1, live_share, x)[1]
        level = M if Ie == "staged" else by_sections(beam, 0.3, 1, 1, x)[1]
        stiff = rc.section_properties(section, np.abs(level).max() * kip * ft, sense)
        y = -M / (stiff.Ec * stiff.Ie).to(kip * ft**2).m
        for _ in range(2):
            y = np.concatenate([[0], np.cumsum((y[1:] + y[:-1]) / 2 * np.diff(x))])
        return 12 * (y - y[-1] * x / x[-1] if beam.support == "simple" else y)

    dead, sustained, total = curve(0), curve(0.5), curve(1)
    expected = [dead, total - dead, total, total - dead + 2 * dead + 1.2 * (sustained - dead)]
    ours = [result.dead.m, result.live.m, result.total.m, result.long_term.m]
    assert ours == pytest.approx([y.max() for y in expected], rel=1e-4, abs=1e-9)
    assert_reads_back(result.sheet)


options = st.fixed_dictionaries(
    {},
    optional={
        "b": st.integers(10, 20).map(lambda b: b * inch),
        "bar": st.sampled_from(["#6", "#8", "#11", "25 mm"]),
        "cover": st.sampled_from(["40 mm", "2 in"]),
    },
)


@settings(max_examples=80)
@given(beams(), strengths, yields, codes, options)
def test_every_design_passes_our_own_analysis(beam, fc, fy, code, chosen):
    design = rc.design_beam(beam, fc, fy, code=code, **chosen)
    if design.layout is None or not design.layout.ok:
        assert "b" in chosen and not design.ok  # only a width that we may not change can defeat us
        return
    bending = "positive" if beam.support == "simple" else "negative"
    loads = rc.analyze_beam(beam, design.section, code=code)
    strength = rc.nominal_moment(design.section, bending=bending, code=code)
    assert strength.ok and strength.phi == 0.9
    assert strength.phiMn >= loads.Mu * (1 - 1e-9)
    for row in design.section.bar_rows:
        gaps = np.diff(row.x) - row.diameters[0]
        assert gaps.min() >= max(row.diameters[0], 25) - 1e-6

    zones, d = design.layout.zones, design.stirrups.sheet["d"].quantity
    assert zones[0].start.m == 0 and zones[-1].end.m == pytest.approx(beam.span.m)
    x = np.linspace(0, beam.span.m, 81)[1:-1] + 1e-5
    clear = (x * ft > d) & (x * ft < beam.span - d)
    for zone in zones:
        inside = x[(x > zone.start.m) & (x < zone.end.m) & clear]
        assert np.all(abs(loads.shear(inside * ft)) <= zone.phiVn * (1 + 1e-6))
        assert zone.s is None or zone.s <= d / 2 * (1 + 1e-9)
    assert all(check.remedy for check in design.checks if not check.ok)


@settings(max_examples=15)
@given(beams(), strengths, yields, codes, options, st.booleans())
def test_every_displayed_line_evaluates_to_its_result(beam, fc, fy, code, chosen, si):
    design = rc.design_beam(beam_in_si(beam) if si else beam, fc, fy, code=code, **chosen)
    assert assert_reads_back(design.sheet) > 10


@given(
    st.integers(0, 900),
    st.integers(8, 24),
    st.integers(9, 36),
    strengths,
    yields,
    codes,
    st.booleans(),
)
def test_required_steel_gives_exactly_the_moment(Mu, b, d, fc, fy, code, tee):
    flange = {"bf": 2 * b * inch, "hf": 2 * inch} if tee else {}
    design = rc.design_flexure(Mu * kip * ft, b * inch, d * inch, fc, fy, code=code, **flange)
    assert design.ok == (design.section is not None)
    assume(Mu and design.As_required is not None)
    layers = [(design.As_required, d * inch)]
    section = rc.Section(b * inch, (d + 3) * inch, fc, fy, layers, **flange)
    assert rc.nominal_moment(section, code=code).phiMn.m == pytest.approx(Mu)
    assert_reads_back(design.sheet)
