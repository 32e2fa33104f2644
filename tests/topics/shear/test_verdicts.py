"""Whenever a calculation says ok, a separate plain check of the provisions must agree.

The plain check works in pounds and inches, or newtons and millimeters, and shares no code with the
package: it has its own statics, and finds the envelope by loading short strips one at a time.
"""

import math
import random
from itertools import accumulate, pairwise

import numpy as np
import pytest

import rccourse as rc

EDITIONS = [f"ACI 318{m}-{year}" for m in ("", "M") for year in ("19", "14", "11", "08")]
BARS = {False: {"#3": (0.375, 0.11), "#4": (0.5, 0.2), "#5": (0.625, 0.31)},
        True: {"#10": (9.5, 71), "#13": (12.7, 129), "#16": (15.9, 199)}}  # fmt: skip
SLACK = 1 + 1e-7
STRIPS = 40


class Units:
    """`inch` and `psi` scale a problem that is drawn in inches and pounds."""

    def __init__(self, code):
        self.code, self.metric = code, "M" in code
        self.inch, self.psi = (25, 0.007) if self.metric else (1, 1)
        self.lb = self.psi * self.inch**2
        self.length, self.force, self.stress = (
            ("mm", "N", "MPa") if self.metric else ("in", "lb", "psi")
        )

    def of(self, quantity):
        return quantity.m_as(self.length)


def adequate(u, Vu, b, d, h, fc, fyt, As, lam, stirrups, Nu=0):
    """`stirrups` is None, or (bar, legs, s)."""
    new, root = u.code.endswith("19"), math.sqrt(fc)

    def k(inch_pound, metric):
        return metric if u.metric else inch_pound

    def concrete(stress, root):
        axial = Nu / (b * h)
        if new:
            return min(max(stress + min(axial / 6, 0.05 * fc), 0), k(5, 0.42) * lam * root) * b * d
        return max(1 + axial / (k(2000, 14) if Nu > 0 else k(500, 3.5)), 0) * stress * b * d

    capped = min(root, k(100, 8.3))
    size = min(math.sqrt(2 / (1 + d / k(10, 250))), 1)
    factor = k(8, 0.66) * size * (As / (b * d)) ** (1 / 3) if new else k(2, 0.17)
    alone = 0.75 * concrete(factor * lam * capped, capped)
    if h > k(10, 250):
        alone = min(alone, 0.75 * k(1, 0.083) * lam * root * b * d) if new else alone / 2
    if stirrups is None:
        return Vu <= alone * SLACK
    bar, legs, s = stirrups
    (db, Ab), fyt = BARS[u.metric][bar], min(fyt, k(60_000, 420))
    outer, gap = b - 2 * k(1.5, 40) - db, k(1, 25)
    if s * SLACK < db + gap or (legs - 1) * (db + gap) > outer * SLACK:
        return False
    needed = Vu / 0.75 - concrete(k(2, 0.17) * lam * root, root)
    share = 0.5 if needed > k(4, 0.33) * root * b * d * SLACK else 1
    rules = [
        (needed, legs * Ab * fyt * d / s),
        (needed, k(8, 0.66) * root * b * d),
        (max(k(0.75, 0.062) * root, k(50, 0.35)) * b * s / fyt, legs * Ab),
        (s, share * min(d / 2, k(24, 600))),
        (new * (outer / (legs - 1) if legs > 1 else b), share * min(d, k(24, 600))),
    ]
    return Vu <= alone * SLACK or all(demand <= limit * SLACK for demand, limit in rules)


def draw_web(draw, u):
    d = draw.choice([6, 7.5, 12, 17.5, 21, 27, 33, 52]) * u.inch
    b = draw.choice([5, 8, 10, 12, 14, 18, 30, 48]) * u.inch
    return {
        "b": b,
        "d": d,
        "h": d + 2.5 * u.inch,
        "fc": draw.choice([3000, 4000, 6000, 12_000]) * u.psi,
        "fyt": draw.choice([40_000, 60_000, 80_000]) * u.psi,
        "As": draw.choice([0.002, 0.008, 0.025]) * b * d,
        "lam": draw.choice([1, 1, 0.75]),
    }


@pytest.mark.parametrize("code", EDITIONS)
def test_a_section(code):
    draw, u, verdicts = random.Random(code), Units(code), []
    for _ in range(50):
        web = draw_web(draw, u)
        Vu = draw.choice([0.3, 1, 3, 8]) * draw.uniform(0.5, 1.1) * 63 * u.psi * web["b"] * web["d"]
        Nu = draw.choice([0, 0, -300, 900]) * u.psi * web["b"] * web["h"]
        s = draw.choice([None, None, 1, 3, 4.5, 6, 9, 13, 25])
        legs = draw.choice([None, 1, 2, 2, 4, 9] + [0] * (s is None))
        result = rc.design_stirrups(
            f"{Vu} {u.force}",
            *(f"{web[name]} {u.length}" for name in "bd"),
            *(f"{web[name]} {u.stress}" for name in ("fc", "fyt")),
            bar=draw.choice([None, *BARS[u.metric]]),
            legs=legs,
            As=f"{web['As']} {u.length}^2",
            h=f"{web['h']} {u.length}",
            Nu=f"{Nu} {u.force}" if Nu else None,
            lam=web["lam"],
            s=s and f"{s * u.inch} {u.length}",
            code=code,
        )
        chosen = result.stirrup and (result.stirrup.bar.name, result.stirrup.legs, u.of(result.s))
        assert result.ok == adequate(u, Vu, **web, stirrups=chosen, Nu=Nu), result.call.inputs()
        verdicts.append(result.ok)
    assert 10 < sum(verdicts) < 40


def shear_from_unit_loads(edges, ends, x, at):
    """By the force method: a row for each section x, and a column for a unit load at each `at`.

    The unknowns are the reactions, and the deflection and slope of the left end.
    """
    holds = [ends[0], *["pinned"] * (len(edges) - 2), ends[1]]
    pins = [edge for edge, hold in zip(edges, holds, strict=True) if hold != "free"]
    walls = [edge for edge, hold in zip(edges, holds, strict=True) if hold == "fixed"]
    L = edges[-1]
    pins, walls, at, x = (np.array(each, dtype=float) / L for each in (pins, walls, at, x))

    def ramp(place, start, n):
        return np.maximum(place - start, 0) ** n / math.factorial(n)

    rows = [[*np.ones(len(pins)), *0 * walls, 0, 0], [*(1 - pins), *np.ones(len(walls)), 0, 0]]
    loads = [np.ones(len(at)), 1 - at]
    for n, places in ((3, pins), (2, walls)):
        for place in places:
            start = [1, place] if n == 3 else [0, 1]
            rows.append([*ramp(place, pins, n), *ramp(place, walls, n - 1), *start])
            loads.append(ramp(place, at, n))
    reactions = np.linalg.solve(rows, loads)[: len(pins)]
    return (pins < x[:, None]) @ reactions - (at < x[:, None])


def envelope(edges, ends, dead, live, x):
    """Loads are (P, x) or (w, w_end, start, end). A span's point loads act together."""

    def effects(loads):
        points = np.array([load for load in loads if len(load) == 2]).reshape(-1, 2)
        strips = [np.zeros((len(x), 0))]
        for w, w_end, start, end in (load for load in loads if len(load) == 4):
            cuts = np.unique(
                np.clip([*np.linspace(start, end, 4 * STRIPS), *x, *edges], start, end)
            )
            at = (cuts[1:] + cuts[:-1]) / 2
            P = np.interp(at, [start, end], [w, w_end]) * np.diff(cuts)
            strips.append(shear_from_unit_loads(edges, ends, x, at) * P)
        V = shear_from_unit_loads(edges, ends, x, points[:, 1]) * points[:, 0]
        span = np.searchsorted(edges[1:-1], points[:, 1])
        return np.hstack([*strips, V @ (span[:, None] == np.arange(len(edges) - 1))])

    D, L = effects(dead).sum(axis=1), effects(live)
    both = (1.2 * D + 1.6 * part.sum(axis=1) for part in (L.clip(min=0), L.clip(max=0)))
    return np.abs([1.4 * D, *both]).max(axis=0)


def draw_beam(draw, u, web):
    count = draw.choice([1, 1, 1, 2, 3])
    ends = draw.choice([("pinned", "pinned")] * 3 + [("fixed", "free"), ("pinned", "fixed")])
    ends = ("free", "pinned") if count > 1 and draw.random() < 0.3 else ends
    spans = [draw.choice([3, 7, 10, 14]) * web["h"] for _ in range(count)]
    edges = [0, *accumulate(spans)]
    P = draw.choice([0.5, 2, 4]) * 40 * u.psi * web["b"] * web["d"]

    def load():
        w, (start, end) = P / max(spans), sorted(draw.sample(range(41), 2))
        part = start * edges[-1] / 40, end * edges[-1] / 40
        whole = (w, w, 0, edges[-1])
        awkward = [(0, 2 * w, 0, edges[-1]), (3 * w, w, *part), (2 * w, 2 * w, *part)]
        return draw.choice([whole, whole, whole, (P / 2, part[0]), (P / 2, part[1]), *awkward])

    dead, live = ([load() for _ in range(draw.randint(1, 2))] for _ in range(2))
    return edges, ends, dead, live


def as_beam(u, edges, ends, dead, live):
    def text(load):
        if len(load) == 2:
            return f"{load[0]} {u.force} at {load[1]} {u.length}"
        sizes = " to ".join(f"{w} {u.force}/{u.length}" for w in dict.fromkeys(load[:2]))
        return f"{sizes} from {load[2]} {u.length} to {load[3]} {u.length}"

    spans = [f"{b - a} {u.length}" for a, b in pairwise(edges)]
    loads = {"dead": [*map(text, dead)], "live": [*map(text, live)]}
    if len(spans) == 1 and ends == ("fixed", "free"):
        return rc.Beam(spans, "cantilever", **loads)
    return rc.Beam(spans, left=ends[0], right=ends[1], **loads)


def as_section(u, web):
    depths = (web["d"], web["h"] - web["d"])
    return rc.Section(
        *(f"{web[name]} {u.length}" for name in "bh"),
        *(f"{web[name]} {u.stress}" for name in ("fc", "fyt")),
        [f"{web['As']} {u.length}^2 at {depth} {u.length}" for depth in depths],
        lam=web["lam"],
    )


def mirrored(edges, ends, dead, live):
    L = edges[-1]

    def turned(load):
        return (
            (load[0], L - load[1])
            if len(load) == 2
            else (load[1], load[0], L - load[3], L - load[2])
        )

    return [L - x for x in edges[::-1]], ends[::-1], [*map(turned, dead)], [*map(turned, live)]


def shear_along(u, web, edges, ends, dead, live, i):
    """Sections of span i, and the shear for which each must be designed (9.4.3.2)."""
    a, b, d = edges[i], edges[i + 1], web["d"]
    own = (150 / 1728 if not u.metric else 23.6e-6) * web["b"] * web["h"]
    points = [load[1] for load in dead + live if len(load) == 2]
    holds = [ends[0], *["pinned"] * (len(edges) - 2), ends[1]]
    tiny = 1e-6 * (b - a)
    first, last = (
        x
        + way
        * (d if hold == "pinned" and not any(tiny < way * (p - x) <= d for p in points) else tiny)
        for x, way, hold in ((a, 1, holds[i]), (b, -1, holds[i + 1]))
    )
    x = a + (b - a) * (np.arange(STRIPS + 1) + 0.0123).clip(max=STRIPS - 0.0123) / STRIPS
    loads = [*dead, (own, own, 0, edges[-1])]
    actual, held = envelope(edges, ends, loads, live, np.append(x, x.clip(first, last))).reshape(
        2, -1
    )
    return x - a, np.minimum(actual, held)


def check_spans(code, count, seed=""):
    draw, u, verdicts = random.Random(code + seed), Units(code), []
    for _ in range(count):
        web = draw_web(draw, u)
        problem = draw_beam(draw, u, web)
        i = draw.randrange(len(problem[0]) - 1)
        x, Vu = shear_along(u, web, *problem, i)
        design = rc.stirrup_zones(as_beam(u, *problem), as_section(u, web), span=i + 1, code=code)
        bar, legs = design.critical.stirrup or (next(iter(BARS[u.metric])), 2)
        own, loose = (
            [
                f"{bar} at {u.of(zone.s) * wider} {u.length}, {legs} legs "
                f"from {u.of(zone.start)} {u.length} to {u.of(zone.end)} {u.length}"
                for zone in design.zones
                if zone.s is not None
            ]
            for wider in (1, draw.choice([1.2, 1.7]))
        )
        checks = [design.call.again(stirrups=layout) for layout in (own, loose, "none")]
        assert checks[0].ok == design.ok, design.call.inputs()
        for result in (design, *checks):
            verdicts.append(result.ok)
            for zone in result.zones if result.ok else ():
                here = Vu[(u.of(zone.start) <= x) & (x <= u.of(zone.end))].max(initial=0)
                chosen = zone.s and (str(bar), legs, u.of(zone.s))
                assert adequate(u, here / 1.0001, **web, stirrups=chosen), result.call.inputs()
        image = design.call.again(
            beam=as_beam(u, *mirrored(*problem)), span=len(problem[0]) - 1 - i
        )
        numbers = [sum(zone.number for zone in each.zones) for each in (design, image)]
        assert numbers[0] == numbers[1], design.call.inputs()
    return verdicts


@pytest.mark.parametrize("code", EDITIONS)
def test_a_span_and_its_mirror_image(code):
    verdicts = check_spans(code, 4)
    assert any(verdicts) and not all(verdicts)


@pytest.mark.parametrize("seed", range(8))
def test_the_envelope_is_the_worst_of_loading_strip_by_strip(seed):
    draw, u = random.Random(seed), Units("ACI 318-19")
    web = draw_web(draw, u)
    edges, ends, dead, live = draw_beam(draw, u, web)
    live.append((30, 10, 0.1 * edges[-1], 0.9 * edges[-1]))
    i, own = seed % (len(edges) - 1), 150 / 1728 * web["b"] * web["h"]
    x = (edges[i + 1] - edges[i]) * np.linspace(0.003, 0.993, 23)
    exact = envelope(edges, ends, [*dead, (own, own, 0, edges[-1])], live, edges[i] + x)
    layout = rc.stirrup_zones(as_beam(u, edges, ends, dead, live), as_section(u, web), span=i + 1)
    ours = np.abs([V(25.4 * x) for V in layout.working.demand.shears]).max(axis=0) / 4.4482216
    assert ours == pytest.approx(exact, abs=1e-4 * exact.max())


def test_a_beam_and_its_mirror_image_get_the_same_number_of_stirrups():
    beams = [
        rc.Beam(
            ["20 ft", "23 ft", "28 ft"],
            dead="1 klf",
            live=["20 kip at 32 ft", "1 klf from 14 to 71 ft"],
        ),
        rc.Beam(
            ["28 ft", "23 ft", "20 ft"],
            dead="1 klf",
            live=["20 kip at 39 ft", "1 klf from 0 to 57 ft"],
        ),
    ]
    designs = [rc.design_beam(beam, "4 ksi", "60 ksi") for beam in beams]
    one, other = (
        [sum(zone.number for zone in span.zones) for span in design.stirrups.values()]
        for design in designs
    )
    assert one == other[::-1]
