"""Whenever a whole member is said to pass, the plain checks agree; and remedies work."""

import os
import random
import re

import plain_members as plain
import pytest
from plain_checks import diameter_and_area, edition, inches

import rccourse as rc
from rccourse.aci.editions import EDITIONS
from rccourse.units import inch, kip

ROUNDS = int(os.environ.get("RCCOURSE_ROUNDS", "1"))  # raise it for a longer search
US = "4 ksi", "60 ksi"


def draws(code, count):
    return (random.Random(f"{code} {i}") for i in range(count * ROUNDS))


def bar(draw, code, *sizes):
    size = draw.choice(sizes)
    metric = {3: 10, 4: 13, 5: 16, 6: 19, 7: 22, 8: 25, 9: 29, 11: 36}
    return f"#{metric[size] if 'M' in code else size}"


def materials(draw):
    return f"{draw.choice([3, 4, 4, 5, 8, 12])} ksi", f"{draw.choice([40, 60, 60, 60, 75])} ksi"


def one_span(draw, L, scale):
    """`scale` is about the factored uniform load that the beam should carry."""
    cantilever = draw.random() < 0.3
    L, w = (L / 2.5, scale * 1.4) if cantilever else (L, scale)
    dead, live = (draw.choice([0, 0.15, 0.3, 0.45]) * w for _ in range(2))
    places = [
        draw.choice([0.03, 0.1, 0.33, 0.5, 0.95]) * L for _ in range(draw.choice([0, 0, 1, 2]))
    ]
    return plain.Loads([L], dead, live, [(0.12 * w * L, x) for x in places], cantilever)


def beam_of(loads):
    live = [loads.live * kip / inch, *((P * kip, x * inch) for P, x in loads.points)]
    support = "cantilever" if loads.cantilever else "simple"
    return rc.Beam([L * inch for L in loads.spans], support, loads.dead * kip / inch, live)


def given_beam(draw, code):
    b, h = draw.choice([8, 10, 12, 14, 18, 30]), draw.choice([10, 14, 18, 24, 30, 40])
    L, inset = h * draw.choice([3.5, 6, 8, 9, 11, 13, 18]), draw.choice([1.5, 2.5, 2.7, 2.7, 3, 3])
    count, main = (
        max(2, round(b / draw.choice([2.2, 3.5, 4.5, 4.5]))),
        bar(draw, code, 5, 6, 7, 8, 9, 11),
    )
    layers = [(f"{count} {main}", h - inset)]
    if draw.random() < 0.25 and h > 14:
        layers.append((f"2 {main}", h - inset - draw.choice([1.6, 2.5, 3])))
    if draw.random() < 0.35:
        layers.append((f"2 {bar(draw, code, 4, 6, 9)}", 2.5))
    flange = (
        {"bf": f"{b + draw.choice([8, 24, 60])} in", "hf": "4 in"} if draw.random() < 0.3 else {}
    )

    def section(upside_down):
        placed = [f"{bars} at {h - y if upside_down else y} in" for bars, y in layers]
        return rc.Section(b * inch, h * inch, fc, fy, placed, **flange)

    fc, fy = materials(draw)
    phiMn = plain.moment_strength(section(False), "positive", code)
    loads = one_span(draw, L, 8 * phiMn / L**2 * draw.uniform(0.3, 1.2))
    L, tie, legs = loads.spans[0], bar(draw, code, 3, 3, 4), 4 if b > 20 else 2
    Av = (
        legs
        * diameter_and_area(
            rc.Section(b * inch, h * inch, *US, stirrup=tie).stirrup, edition(code)
        )[1]
    )
    edges = draw.choice([[0, L], [0, L], [0, 0.3 * L, 0.7 * L, L]])
    spacings = [draw.choice([0, 0.15, 0.2, 0.2, 0.3, 0.3, 0.38, 0.55]) * h for _ in edges[1:]]
    zones = [plain.Zone(a, z, s, Av) for a, z, s in zip(edges, edges[1:], spacings, strict=False)]
    stirrups = [
        f"{tie} at {z.s} in from {z.start} in to {z.end} in, {legs} legs" for z in zones if z.s
    ]
    return loads, section(loads.cantilever != (draw.random() < 0.04)), zones, stirrups


def given_beams(code):
    for draw in draws(code, 8):
        try:
            loads, section, zones, stirrups = given_beam(draw, code)
        except rc.InputError:  # bars that overlap
            continue
        checked = rc.check_beam(beam_of(loads), section, stirrups, code=code)
        yield checked.ok
        assert not (checked.ok and plain.beam_failures(loads, section, zones, code)), checked.call


def designed_beams(code):
    for draw in draws(code, 3):
        loads = one_span(draw, 12 * draw.choice([8, 16, 22, 30]), draw.choice([0.05, 0.2, 0.5]))
        awkward = [
            *[{}] * 2,
            {"b": "10 in", "h": "16 in", "compression_steel": True},
            {"cover": draw.choice(["1 in", "1.6 in", "3 in"])},
            {"hf": "4 in", "bf": draw.choice(["30 in", "70 in"])},
            {"h": "14 in", "b": "30 in", "bar": bar(draw, code, 5, 11)},
            {"compression_steel": f"2 {bar(draw, code, 5, 9)}", "b": "14 in", "h": "26 in"},
        ]
        design = rc.design_beam(beam_of(loads), *materials(draw), **draw.choice(awkward), code=code)
        yield design.ok
        if design.ok:
            zones = plain.zones_of(design.layout, code)
            assert not plain.beam_failures(loads, design.section, zones, code), design.call
            stirrup = design.stirrups.stirrup
            given = [
                f"{stirrup.bar} at {z.s} in from {z.start} in to {z.end} in, {stirrup.legs} legs"
                for z in zones
                if z.s
            ]
            assert rc.check_beam(design.beam, design.section, given, code=code).ok, design.call


def continuous_beams(code):
    for draw in draws(code, 1):
        spans = [12 * draw.choice([12, 18, 24]) for _ in range(draw.choice([2, 3]))]
        loads = plain.Loads(spans, draw.choice([0.02, 0.1]), draw.choice([0.05, 0.15]))
        design = rc.design_beam(beam_of(loads), *materials(draw), b="14 in", h="26 in", code=code)
        yield design.ok
        if design.ok:
            zones = {i: plain.zones_of(each, code) for i, each in design.stirrups.items()}
            assert not plain.continuous_failures(loads, design.sections, zones, code), design.call


def slabs(code):
    for draw in draws(code, 1):
        spans = [12 * draw.choice([5, 9, 14]) for _ in range(draw.choice([1, 2, 3]))]
        dead, live = (draw.choice([0, 50, 200, 700]) for _ in range(2))
        h, (fc, fy) = draw.choice([None, None, "5 in", "8 in"]), materials(draw)
        slab = rc.Slab([L * inch for L in spans], dead=f"{dead} psf", live=f"{live} psf", h=h)
        design = rc.design_slab(slab, fc, fy, code=code)
        yield design.ok
        if design.ok:
            b, h, d = design.b, design.h, inches(design.d)
            sections = {
                at: rc.Section(b, h, fc, fy, [f"{steel.bars} at {y} in"])
                for face, y in ((design.top, inches(h) - d), (design.bottom, d))
                for at, steel in face.items()
            }
            loads = plain.Loads(spans, *(q * inches(b) / 144_000 for q in (dead, live)))
            bare = {i: [plain.Zone(0, L, 0, 0)] for i, L in enumerate(spans, start=1)}
            assert not plain.continuous_failures(loads, sections, bare, code, slab=True), (
                design.call
            )


@pytest.mark.parametrize("members", [given_beams, designed_beams, continuous_beams, slabs])
def test_a_member_that_passes_is_adequate(members):
    """Each of these asserts so for every member that it draws, and yields the verdicts."""
    verdicts = [ok for code in EDITIONS for ok in members(code)]
    print(f"{sum(verdicts)} of {len(verdicts)} pass")
    assert sum(verdicts) >= 4


def test_the_plain_checks_find_each_kind_of_fault():
    section = rc.Section("12 in", "24 in", *US, ["3 #8 at 21.5 in"])
    loads, zones = plain.Loads([216], 0.09, 0.1), [plain.Zone(0, 216, 10, 0.22)]

    def broken(loads=loads, section=section, zones=zones):
        return plain.beam_failures(loads, section, zones, "ACI 318-19")

    assert not broken()
    assert broken(zones=[plain.Zone(0, 216, 12, 0.22)]) == {"shear"}
    assert broken(loads._replace(live=0.2)) == {"strength"}
    assert broken(plain.Loads([420], 0.03, 0)) == {"long-term deflection"}
    assert broken(section=section.replace(bf="70 in", hf="4 in")) == {"flange width"}


def failing(result):
    return {check.label: check.remedy for check in result.checks if not check.ok}


def test_a_search_that_finds_no_bars_fails():
    beam = rc.Beam("6 ft", dead="1 kip/ft", live="0.7 kip/ft")
    design = rc.design_beam(beam, *US, b="8 in", h="8 in", compression_steel="2 #8")
    assert design.layout is None and not design.ok


def test_stirrups_cover_live_load_on_part_of_the_span():
    beam = rc.Beam("30 ft", dead="1 kip/ft", live="3 kip/ft")
    design = rc.design_beam(beam, *US, b="16 in", h="36 in")
    loads, code = plain.Loads([360], 1 / 12, 3 / 12), "ACI 318-19"
    assert not plain.beam_failures(loads, design.section, plain.zones_of(design.layout, code), code)


def test_a_flange_wider_than_the_code_allows_fails_and_its_remedy_works():
    beam = rc.Beam("16 ft", dead="3 kip/ft", live="4.22 kip/ft")
    design = rc.design_beam(beam, "3 ksi", "60 ksi", b="18 in", h="24 in", hf="4 in", bf="80 in")
    assert list(failing(design)) == ["flange width"] and "66 in" in failing(design)["flange width"]
    assert design.call.again(bf="66 in").ok and not design.call.again(bf="67 in").ok


def test_an_edge_beam_says_what_is_not_checked():
    beam = rc.Beam("20 ft", dead="0.5 kip/ft")
    edge, tee = (
        rc.design_beam(beam, *US, hf="4 in", spacing="8 ft", edge=e) for e in (True, False)
    )
    assert list(dict(edge.sheet.not_checked)) == ["torsion"] and not tee.sheet.not_checked
    assert "worked as a T-beam" in repr(edge)


def test_a_deep_beam_does_not_pass_by_beam_theory():
    design = rc.design_beam(rc.Beam("8 ft", dead="2 kip/ft"), *US, b="12 in", h="24 in")
    assert list(failing(design)) == ["slender enough for beam theory"]
    assert design.call.again(h="23 in").ok


@pytest.mark.parametrize(
    ("beam", "given"),
    [
        (rc.Beam("14 ft", "cantilever", "0.5 kip/ft", ["8 kip at 7 ft", "5 kip at 14 ft"]), {}),
        (rc.Beam("20 ft", dead="2 kip/ft", live="1 kip/ft"), {"damageable": True, "b": "14 in"}),
        (rc.Beam("6 m", "cantilever", dead="20 kN/m"), {"code": "ACI 318M-19"}),
    ],
)
def test_a_trial_size_that_fails_names_one_that_passes(beam, given):
    design = rc.design_beam(beam, *US, **given)
    sizes = dict(re.findall(r'(\w)="(.+?)"', design.sheet.conclusion))
    assert not design.ok and set(sizes) == {"b", "h"} - set(given)
    assert design.call.again(**sizes).ok


def test_the_economical_size_is_the_lightest_that_passes():
    beam = rc.Beam("22 ft", dead="1 kip/ft", live="1 kip/ft")
    usual, economical = (rc.design_beam(beam, *US, sizing=how) for how in ("trial", "economical"))
    b, h = round(economical.b.m), round(economical.h.m)
    assert usual.h.m == pytest.approx(27) and economical.ok and b * h < usual.b.m * usual.h.m
    sizes = [(b, h) for b in range(8, 20, 2) for h in range(12, 40, 2) if 1.5 * b <= h <= 2 * b]
    assert (b, h) in sizes
    for lighter in (size for size in sizes if size[0] * size[1] < b * h):
        assert not rc.design_beam(beam, *US, *(side * inch for side in lighter)).ok


def test_economical_sizing_keeps_a_given_side_and_says_when_nothing_passes():
    beam = rc.Beam("6 m", dead="15 kN/m", live="10 kN/m")
    design = rc.design_beam(beam, *US, b="310 mm", sizing="economical", code="ACI 318M-19")
    assert design.ok and design.b.m == pytest.approx(310) and round(design.h.m) % 50 == 0
    assert not design.call.again(h=design.h - rc.quantity("50 mm")).ok
    hopeless = design.call.again(support_width="100 mm")
    assert not hopeless.ok and "No size of the usual proportions" in hopeless.sheet.warnings[0]
