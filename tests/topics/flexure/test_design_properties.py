"""Flanged and doubly reinforced designs, and cut-offs, must pass an analysis made afresh."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from read_back import assert_reads_back

import rccourse as rc
from rccourse.aci.editions import EDITIONS
from rccourse.units import MPa, ft, inch, kip, ksi, mm

codes = st.sampled_from(sorted(EDITIONS))
strengths = st.sampled_from([3, 4, 5, 6.5, 11]).map(lambda fc: fc * ksi)
yields = st.sampled_from([40, 60, 80]).map(lambda fy: fy * ksi)


def inches(least, most):
    return st.integers(least, most).map(lambda size: size * inch)


@st.composite
def beams(draw):
    support = draw(st.sampled_from(["simple", "cantilever"]))
    span = draw(st.integers(12, 36) if support == "simple" else st.integers(6, 14))
    point = st.tuples(
        st.integers(1, 40).map(lambda P: P * kip),
        st.integers(0, 10).map(lambda i: i * span / 10 * ft),
    )
    w = st.integers(2, 30).map(lambda i: i / 10 * kip / ft)
    return rc.Beam(span * ft, support, draw(w), draw(st.lists(w | point, max_size=3)))


@st.composite
def near_the_limit(draw):
    """A section, and a moment on either side of what it takes with tension steel alone."""
    given = {"b": draw(inches(10, 26)), "d": draw(inches(10, 32)), "code": draw(codes)}
    given |= {"fc": draw(strengths), "fy": draw(yields)}
    given["bending"] = draw(st.sampled_from(["positive", "negative"]))
    if draw(st.booleans()):
        given |= {"bf": given["b"] + draw(inches(0, 12)), "hf": draw(inches(2, 5))}
    limit = rc.design_flexure("0 kip-ft", **given).sheet["phiMn_max"].quantity
    return given | {"Mu": limit * draw(st.integers(3, 15)) / 10}


def assert_sound(section, Mu, bending, code):
    strength = rc.nominal_moment(section, bending=bending, code=code)
    assert strength.ok and strength.phi == 0.9
    assert strength.phiMn >= Mu * (1 - 1e-9)
    for row in section.bar_rows:
        assert row.width == pytest.approx(section.b.to(mm).m)
        assert np.all(np.diff(row.x) - row.diameters[0] >= max(row.diameters[0], 25) - 1e-6)


@settings(max_examples=100)
@given(
    near_the_limit(),
    st.sampled_from([True, True, "2 #6", "3 #9", "2 x 25 mm"]),
    st.sampled_from([None, "2 in", "4 in"]),
    st.sampled_from([None, None, "#7", "#11", "28 mm"]),
)
def test_every_choice_of_bars_passes_or_a_check_says_why_there_is_none(given, steel, d_prime, bar):
    design = rc.design_flexure(**given, compression_steel=steel, d_prime=d_prime, bar=bar)
    assert design.ok == (design.section is not None) == bool(design.choices)
    assert all(check.remedy for check in design.checks if not check.ok)
    assert len(design.choices) <= 5
    for choice in design.choices:
        assert_sound(choice.section, given["Mu"], given["bending"], given["code"])
    if design.ok and steel is not True:
        assert design.compression_bars.count == int(steel[0])
    assert_reads_back(design.sheet)


@given(near_the_limit(), inches(2, 4))
def test_the_areas_required_give_the_moment_at_the_strain_limit(given, d_prime):
    design = rc.design_flexure(**given, compression_steel=True, d_prime=d_prime)
    assume(design.As_prime_required is not None and design.As_prime_required < design.As_required)
    h = given["d"] + 3 * inch
    layers = [(design.As_required, given["d"]), (design.As_prime_required, d_prime)]
    if given["bending"] == "negative":
        layers = [(area, h - depth) for area, depth in layers]
    flange = {name: given[name] for name in ("bf", "hf") if name in given}
    section = rc.Section(given["b"], h, given["fc"], given["fy"], layers, **flange)
    # Bars at the very edge of the block leave two answers, one on each side of it.
    assume(abs(design.sheet["a_max"].quantity / d_prime - 1) > 0.05)
    strength = rc.nominal_moment(section, bending=given["bending"], code=given["code"])
    assert strength.phiMn.m == pytest.approx(given["Mu"].m)
    assert strength.eps_t == pytest.approx(strength.sheet["eps_tc"].value)


@given(near_the_limit())
def test_asking_for_compression_steel_changes_no_design_that_works_without(given):
    plain = rc.design_flexure(**given, choices=1)
    assume(plain.ok)
    assert repr(rc.design_flexure(**given, compression_steel=True).section) == repr(plain.section)


options = st.fixed_dictionaries(
    {},
    optional={
        "b": inches(12, 22),
        "h": inches(14, 26),
        "cover": st.just("1.75 in"),
        "compression_steel": st.sampled_from([True, "2 #7", "2 #11"]),
        "support_width": inches(8, 40),
    },
)
slabs = st.one_of(
    st.just({}),
    st.fixed_dictionaries({"hf": inches(3, 6), "bf": inches(24, 70)}),
    st.fixed_dictionaries({"hf": inches(3, 6), "spacing": inches(40, 150), "edge": st.booleans()}),
)


@settings(max_examples=70)
@given(beams(), strengths, yields, codes, options, slabs)
def test_every_beam_passes_our_own_analysis(beam, fc, fy, code, chosen, slab):
    design = rc.design_beam(beam, fc, fy, code=code, **chosen, **slab)
    assert all(check.remedy for check in design.checks if not check.ok)
    if design.layout is None or not design.layout.ok:
        assert not design.ok and ({"b", "h"} & set(chosen) or "bf" in slab)
        return
    section, bending = design.section, "positive" if beam.support == "simple" else "negative"
    if "bf" in slab and slab["bf"] > section.b + 16 * slab["hf"]:  # 6.3.2.1
        assert not design.ok
        return
    if "spacing" in slab:  # the web, and the slab halfway to each neighbour
        strip = (slab["spacing"] + section.b) / 2 if slab["edge"] else slab["spacing"]
        area = section.b * (section.h - slab["hf"]) + strip * slab["hf"]
        weight = area * design.loads.sheet["wc"].quantity
        Mu = rc.analyze_beam(beam.replace(dead=[*beam.dead, weight]), code=code).Mu
    else:
        Mu = rc.analyze_beam(beam, section, code=code).Mu
    assert design.loads.Mu.m == pytest.approx(Mu.m)
    assert_sound(section, Mu, bending, code)
    if bars := design.flexure.compression_bars:
        most = min(16 * bars.bar.diameter, 48 * section.stirrup.diameter, section.b)
        assert all(
            zone.s is not None and zone.s <= most * (1 + 1e-9) for zone in design.layout.zones
        )
        assert section.stirrup.diameter > 12 * mm or bars.bar.diameter < 33 * mm
    assert design.anchorage.ok or "support_width" in chosen or beam.support == "cantilever"


@settings(max_examples=8)
@given(beams(), strengths, yields, codes, options, slabs)
def test_a_beam_shows_true_lines_and_is_the_same_in_si_units(beam, fc, fy, code, chosen, slab):
    us = rc.design_beam(beam, fc, fy, code=code, **chosen, **slab)
    metric = {name: x.to(mm) if hasattr(x, "to") else x for name, x in (chosen | slab).items()}
    si = rc.design_beam(beam.replace(span=beam.span.to(mm)), fc.to(MPa), fy, code=code, **metric)
    values = [{name: each.value for name, each in r.outputs().items()} for r in (us, si)]
    assert values[1] == pytest.approx(values[0], rel=1e-6, abs=1e-6)
    assert assert_reads_back(us.sheet) > 10 and assert_reads_back(si.sheet) > 10


@settings(max_examples=40)
@given(beams(), strengths, yields, codes, st.sampled_from(["#5", "#7", "#9", "20 mm"]))
def test_cut_off_bars_cover_the_moment_everywhere(beam, fc, fy, code, bar):
    design = rc.design_beam(beam, fc, fy, bar=bar, code=code)
    assume(design.flexure.bars and design.flexure.bars.count > 2)
    result = rc.bar_cutoffs(beam, design.section, code=code)
    assert_reads_back(result.sheet)
    L, ld, ext = beam.span.m, result.ld.to(ft).m, result.sheet["l_ext"].quantity.to(ft).m
    start = -np.inf if result.start is None or result.start.m == 0 else result.start.m
    end = result.end.m if result.end.m < L - 0.17 else np.inf
    x = np.linspace(0, L, 121)
    moment, rest = np.abs(result.loads.moment(x * ft).m), result.phiMn_remaining.m
    share = (np.minimum(x - start, end - x) / ld).clip(0, 1)
    assert np.all(moment <= (rest + share * (result.phiMn.m - rest)) * (1 + 1e-6))
    needed = x[moment > rest * (1 + 1e-6)]
    assert np.all(needed - start >= ext - 1e-6) and np.all(end - needed >= ext - 1e-6)
    assert ext >= result.full.sheet["d"].quantity.to(ft).m * (1 - 1e-9)
