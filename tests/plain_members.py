"""ACI 318's rules for a whole beam or slab, on plain floats and sharing nothing with rccourse.

Statics is by influence lines on a grid. Values are in inches, kips and ksi.
"""

import math
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from plain_checks import (
    MPA,
    concrete_of,
    diameter_and_area,
    edition,
    failures,
    inches,
    ksi,
    steel_of,
    strength,
)

CELLS = 120  # to a span
SLACK = 1.005  # for the grid


class Loads(NamedTuple):
    """Uniform loads on the whole length, and live point loads as (P, x)."""

    spans: list
    dead: float
    live: float
    points: tuple = ()
    cantilever: bool = False


class Zone(NamedTuple):
    start: float
    end: float
    s: float  # 0 for no stirrups
    Av: float


def self_weight(section, code):
    area = sum(w * (end - start) for w, start, end in concrete_of(section, "positive"))
    return area * (23.6e-6 * MPA / 0.0393700787 if edition(code).metric else 0.150 / 1728)


def _sag(x, a, L):
    """EI times the deflection at x of a simple span, under a unit load at a."""
    near, far = np.minimum(x, a), L - np.maximum(x, a)
    return near * far * (L**2 - near**2 - far**2) / (6 * L)


def _influence(loads, x, a):
    """Moment, shear and EI times deflection at each x (rows) for a unit load at each a."""
    x, a, L = x[:, None], np.asarray(a, dtype=float)[None, :], sum(loads.spans)
    if loads.cantilever:
        near, far = np.minimum(x, a), np.maximum(x, a)
        return -np.maximum(a - x, 0), 1.0 * (a > x), near**2 * (3 * far - near) / 6

    def simple(a):
        left = (L - a) / L
        return np.array([left * x - np.maximum(x - a, 0), left - (a < x), _sag(x, a, L)])

    inner = np.array(list(accumulate(loads.spans))[:-1])[None, :]
    if not inner.size:
        return simple(a)
    reactions = np.linalg.solve(_sag(inner.T, inner, L), _sag(inner.T, a, L))
    return simple(a) - simple(inner) @ reactions


def effects(loads, w_self, x):
    """Dead and live moment, shear and deflection at x. Live ones have their upper and lower bounds.

    Live load is placed span by span for moment, and on any part of a span for shear.
    """
    edges = [0, *accumulate(loads.spans)]
    cuts = np.unique(np.concatenate([x, *map(np.linspace, edges, edges[1:], [CELLS] * 9)]))
    middles, widths = (cuts[1:] + cuts[:-1]) / 2, np.diff(cuts)
    M, V, sag = (line * widths for line in _influence(loads, x, middles))
    dead = [(loads.dead + w_self) * line.sum(axis=1) for line in (M, V, sag)]
    span_of = np.searchsorted(edges, middles)
    M, sag = (np.array([e[:, span_of == i].sum(axis=1) for i in set(span_of)]).T for e in (M, sag))
    P, at = np.array(loads.points, dtype=float).reshape(-1, 2).T
    live = [
        [loads.live * bound(line, 0).sum(axis=1) + points @ P for bound in (np.maximum, np.minimum)]
        for line, points in zip((M, V, sag), _influence(loads, x, at), strict=True)
    ]
    return dead, live


def factored(dead, live):
    """The upper and lower envelopes."""
    cases = np.array([1.4 * dead, *(1.2 * dead + 1.6 * bound for bound in live)])
    return cases.max(axis=0), cases.min(axis=0)


def along(loads, i):
    start, L = sum(loads.spans[:i]), loads.spans[i]
    at_points = [x + side for _, x in loads.points for side in (-1e-4, 1e-4) if 0 < x + side < L]
    return start + np.unique([*np.linspace(1e-6, L - 1e-6, CELLS + 1), *at_points])


def tension_steel(section, bending, code):
    steel = [s for s in steel_of(section, bending, edition(code)) if s.d > inches(section.h) / 2]
    As = sum(layer.area for layer in steel)
    return As, sum(layer.area * layer.d for layer in steel) / As


def shear_capacity(section, As, d, zone, code, slab=False):
    """The largest Vu for which this zone meets every rule."""
    code, b, h, fc = edition(code), inches(section.b), inches(section.h), ksi(section.fc)
    unit = MPA if code.metric else 1e-3

    def stress(us, metric, most=math.inf):
        return (metric if code.metric else us) * min(math.sqrt(fc / unit), most) * unit

    most = 8.3 if code.metric else 100
    Vc = stress(2, 0.17, most) * b * d
    if code.year >= 2019:
        size = min(1, math.sqrt(2 / (1 + d / code.inches(10, 250))))
        by_steel = stress(8, 0.66, most) * size * (As / (b * d)) ** (1 / 3)
        Vc = min(by_steel, stress(5, 0.42, most)) * b * d
    bare = 0.75 * Vc
    if not slab and h > code.inches(10, 250) + 1e-6:
        bare = min(bare, 0.75 * stress(1, 0.083) * b * d) if code.year >= 2019 else bare / 2
    fyt = min(ksi(section.fy), code.ksi(60, 420))
    least = max(stress(0.75, 0.062), code.ksi(0.05, 0.35)) * b * zone.s / fyt
    if not zone.s or zone.Av < least - 1e-6 or zone.s > min(d / 2, code.inches(24, 600)) + 1e-6:
        return bare
    close = zone.s <= min(d / 4, code.inches(12, 300)) + 1e-6
    Vs = min(zone.Av * fyt * d / zone.s, (stress(8, 0.66) if close else stress(4, 0.33)) * b * d)
    return max(bare, 0.75 * (stress(2, 0.17) * b * d + Vs))


def shear_fails(loads, w_self, i, section, steel, zones, code, slab=False):
    (As, d), start, L = steel, sum(loads.spans[:i]), loads.spans[i]
    x = along(loads, i) - start
    near = [at for _, at in loads.points]
    first = 0 if loads.cantilever or any(1e-6 < at <= d for at in near) else d
    last = L if loads.cantilever or any(1e-6 < L - at <= d for at in near) else L - d
    for zone in zones:
        inside = [zone.start + 1e-3, zone.end - 1e-3, *x[(zone.start < x) & (x < zone.end)]]
        dead, live = effects(loads, w_self, start + np.clip(inside, first, max(first, last)))
        Vu = np.abs(factored(dead[1], live[1])).max()
        if Vu > SLACK * shear_capacity(section, As, d, zone, code, slab):
            return True
    return False


def zones_of(layout, code):
    """A design's stirrups."""
    stirrup = layout.critical.stirrup
    Av = stirrup.legs * diameter_and_area(stirrup.bar, edition(code))[1] if stirrup else 0
    return [
        Zone(inches(zone.start), inches(zone.end), 0 if zone.s is None else inches(zone.s), Av)
        for zone in layout.zones
    ]


def stiffness(section, bending, Ma, code):
    """Ec·Ie, and the stress in the outer steel if the section has cracked."""
    code, fc, h = edition(code), ksi(section.fc), inches(section.h)
    root = math.sqrt(fc / MPA) * MPA if code.metric else math.sqrt(1000 * fc) / 1000
    Ec, fr = (4700 * root, 0.62 * root) if code.metric else (57000 * root, 7.5 * root)
    n, concrete = code.ksi(29000, 200000) / Ec, concrete_of(section, bending)
    steel = steel_of(section, bending, code)

    def moment(power, axis, depth):
        parts = ((w, min(a, depth) - axis, min(z, depth) - axis) for w, a, z in concrete)
        return sum(w * (z ** (power + 1) - a ** (power + 1)) / (power + 1) for w, a, z in parts)

    def cracked(power, kd):
        bars = sum((n - (s.d < kd)) * s.area * (s.d - kd) ** power for s in steel)
        return moment(power, kd, kd) + bars

    y = moment(1, 0, h) / moment(0, 0, h)
    Ig, low, high = moment(2, y, h), 0, h
    for _ in range(40):
        kd = (low + high) / 2
        low, high = (kd, high) if cracked(1, kd) > 0 else (low, kd)
    Icr, share = cracked(2, kd), fr * Ig / (h - y) / max(Ma, 1e-9)
    if code.year >= 2019:
        Ie = Ig if share >= 1.5 else Icr / (1 - (share / 1.5) ** 2 * (1 - Icr / Ig))
    else:
        Ie = Ig if share >= 1 else share**3 * Ig + (1 - share**3) * Icr
    return Ec * min(Ie, Ig), n * Ma * (max(s.d for s in steel) - kd) / Icr * (share < 1)


def section_fails(section, Mu, bending, code, member="beam"):
    moment = Mu / SLACK * section.fc._REGISTRY("kip*inch")
    return failures(section, moment, bending=bending, code=code, member=member)


def beam_failures(loads, section, zones, code):
    """The rules that a simple span or cantilever breaks, with 30% of its live load sustained."""
    (L,), b, h = loads.spans, inches(section.b), inches(section.h)
    bending = "negative" if loads.cantilever else "positive"
    w_self, steel = self_weight(section, code), steel_of(section, bending, edition(code))
    (MD, _, KD), (ML, _, KL) = effects(loads, w_self, along(loads, 0))
    Mu = np.abs(factored(MD, ML)).max()
    broken = section_fails(section, Mu, bending, code)
    if "tension steel" in broken:
        return broken
    As, d = tension_steel(section, bending, code)

    (dead, _), (sustained, _), (full, fs) = (
        stiffness(section, bending, np.abs(MD + k * ML[loads.cantilever]).max(), code)
        for k in (0, 0.3, 1)
    )
    live = (KD + KL[0]) / full - KD / dead
    width = inches(section.bf) if section.bf and not loads.cantilever else b
    creep = 2 / (1 + 50 * (sum(layer.area for layer in steel) - As) / (width * d))
    long_term = live + creep * (KD + 0.3 * KL[0]) / sustained
    widest = b + L / 4 if edition(code).year >= 2014 else max(b, L / 4)
    alone = section.replace(
        layers=[each for each, s in zip(section.layers, steel, strict=True) if s.d > h / 2]
    )
    held = min((layer.db for layer in steel if layer.d <= h / 2 and layer.db), default=math.inf)
    peak = along(loads, 0)[np.abs(factored(MD, ML)).max(axis=0).argmax()]
    tied = any(z.start <= peak <= z.end and 0 < z.s <= min(16 * held, b, h) + 1e-6 for z in zones)
    rules = {
        "shear": shear_fails(loads, w_self, 0, section, (As, d), zones, code),
        "deep beam": L < (2 if loads.cantilever else 4) * h,
        "flange width": width > widest + 1e-6,
        "yield in service": fs > SLACK * ksi(section.fy),
        "live-load deflection": live.max() > SLACK * L / 360,
        "long-term deflection": long_term.max() > SLACK * L / 240,
        "compression ties": not broken and not tied and section_fails(alone, Mu, bending, code),
    }
    return broken | {rule for rule, fails in rules.items() if fails}


def continuous_failures(loads, sections, zones, code, slab=False):
    """Strength of spans on pins. `sections` are keyed like "B" and 1, and `zones` by span."""
    w_self, broken, member = self_weight(sections[1], code), set(), "slab" if slab else "beam"
    for i in range(len(loads.spans)):
        dead, live = effects(loads, w_self, along(loads, i))
        upper, lower = factored(dead[0], live[0])
        broken |= section_fails(sections[i + 1], max(upper.max(), 0), "positive", code, member)
        steel = [tension_steel(sections[i + 1], "positive", code)]
        for at, M in (("ABCDE"[i], lower[0]), ("ABCDE"[i + 1], lower[-1])):
            if at in sections:
                web = sections[at].replace(bf=None, hf=None)
                broken |= section_fails(web, max(-M, 0), "negative", code, member)
                steel.append(tension_steel(web, "negative", code))
        best = tuple(np.max(steel, axis=0))  # lenient, as the tension face changes along the span
        if shear_fails(loads, w_self, i, sections[i + 1], best, zones[i + 1], code, slab):
            broken.add("shear")
    return broken


def moment_strength(section, bending, code):
    found = strength(section, bending, code=code)
    return found.phi * found.Mn
