"""ACI 318's rules for a section, written afresh on plain floats and sharing nothing with rccourse.

Tests assert that whenever a calculation says `ok`, `failures` finds nothing. Values are in inches,
kips and ksi. It reads rectangles and tees whose steel is in `layers`.
"""

import math
from typing import NamedTuple

MM, MPA = 1 / 25.4, 1 / 6.894757293168361
SLACK = 1e-6


class Code(NamedTuple):
    year: int
    metric: bool

    def inches(self, inches, mm):
        return mm * MM if self.metric else inches

    def ksi(self, ksi, mpa):
        return mpa * MPA if self.metric else ksi


class Steel(NamedTuple):
    area: float
    d: float  # from the compression face
    db: float  # 0 if only the area is known
    count: float


class Strength(NamedTuple):
    c: float
    eps_t: float
    phi: float
    Mn: float  # kip-in
    tension_controlled: bool


def edition(code):
    return Code(2000 + int(code[-2:]), "M" in code)


def inches(length):
    return length.to("inch").m


def ksi(stress):
    return stress.to("ksi").m


def diameter_and_area(bar, code):
    if bar.name == "#10":
        return (9.5 * MM, 71 * MM**2) if code.metric else (1.27, 1.27)
    return inches(bar.diameter), bar.area.to("inch**2").m


def steel_of(section, bending, code):
    layers = []
    for layer in section.layers:
        d = inches(layer.depth if bending == "positive" else section.h - layer.depth)
        if given := layer.bars or layer.spaced:
            db, Ab = diameter_and_area(given.bar, code)
            n = layer.bars.count if layer.bars else inches(section.b) / inches(given.spacing)
            layers.append(Steel(n * Ab, d, db, n))
        else:
            layers.append(Steel(layer.area.to("inch**2").m, d, 0.0, 0))
    return layers


def concrete_of(section, bending):
    """Rectangles as (width, from, to), measured from the compression face."""
    b, h = inches(section.b), inches(section.h)
    if section.bf is None:
        return [(b, 0, h)]
    bf, hf = inches(section.bf), inches(section.hf)
    if bending == "positive":
        return [(bf, 0, hf), (b, hf, h)]
    return [(b, 0, h - hf), (bf, h - hf, h)]


def strength(section, bending="positive", P=0.0, code="ACI 318-19"):
    """By bisection on c. `P` is a nominal axial load in kips."""
    code, fc, fy = edition(code), ksi(section.fc), ksi(section.fy)
    steel, concrete = steel_of(section, bending, code), concrete_of(section, bending)
    Es, low_fc = code.ksi(29000, 200000), code.ksi(4, 28)
    beta1 = min(0.85, 0.85 - 0.05 * (fc - low_fc) / code.ksi(1, 7))
    beta1 = 0.65 if fc >= code.ksi(8, 55) - SLACK else beta1
    Ag = sum(w * (end - start) for w, start, end in concrete)
    y = sum(w * (end**2 - start**2) / 2 for w, start, end in concrete) / Ag

    def forces(c):
        a = beta1 * c
        for w, start, end in concrete:
            if a > start:
                yield 0.85 * fc * w * (min(a, end) - start), (min(a, end) + start) / 2
        for area, d, _, _ in steel:
            stress = max(-fy, min(fy, Es * 0.003 * (c - d) / c))
            yield area * (stress - 0.85 * fc * (d < a)), d

    low, high = 1e-9, 100 * inches(section.h)
    for _ in range(60):
        c = (low + high) / 2
        low, high = (c, high) if sum(force for force, _ in forces(c)) < P else (low, c)
    eps_t = 0.003 * (max(layer.d for layer in steel) - c) / c
    grade_60 = abs(fy - 60) < 0.06 or abs(fy / MPA - 420) < 0.42
    eps_ty = 0.002 if code.year < 2019 and grade_60 else fy / Es
    eps_tc = eps_ty + 0.003 if code.year >= 2019 else 0.005
    phi = 0.65 + 0.25 * min(1, max(0, (eps_t - eps_ty) / max(eps_tc - eps_ty, 1e-12)))
    Mn = sum(force * (y - depth) for force, depth in forces(c))
    return Strength(c, eps_t, phi, Mn, eps_t >= eps_tc - SLACK)


def failures(section, Mu=None, *, bending="positive", P=None, code="ACI 318-19", member="beam"):
    """The rules that a "beam", "slab" or tied "column" breaks. `Mu` and `P` are quantities."""
    P = 0.0 if P is None else P.to("kip").m
    found, code = strength(section, bending, P, code), edition(code)
    b, h, fc, fy = inches(section.b), inches(section.h), ksi(section.fc), ksi(section.fy)
    steel = steel_of(section, bending, code)
    Ag = sum(w * (end - start) for w, start, end in concrete_of(section, bending))
    Ast, fy_80 = sum(layer.area for layer in steel), min(fy, code.ksi(80, 550))
    margins = {  # each must be zero or more
        "f'c": fc - 17 * MPA,
        "fy": (690 if code.year >= 2019 else 552) * MPA - fy,
        "axial strength": 0.8 * 0.65 * (0.85 * fc * (Ag - Ast) + fy_80 * Ast) - found.phi * P,
    }
    if Mu is not None:
        margins["strength"] = found.phi * found.Mn / max(abs(Mu.to("kip*inch").m), 1e-9) - 1
    if found.phi * P < 0.1 * fc * Ag:
        ductile = found.tension_controlled if code.year >= 2019 else found.eps_t > 0.004 - SLACK
        margins["ductility"] = ductile - 1
    if member == "column":
        margins["minimum reinforcement"] = Ast / Ag - 0.01
        margins["maximum reinforcement"] = 0.08 - Ast / Ag
    else:
        margins |= _tension_steel(section, steel, bending, code, member)
    if section.bf is not None and bending == "positive":
        margins["flange width"] = b + 16 * inches(section.hf) - inches(section.bf)
    margins |= _bars(section, steel, bending, code, member)
    if section.ties and (member == "column" or any(s.d < min(found.c, h / 2) for s in steel)):
        held = [s.db for s in steel if s.db and (member == "column" or s.d < min(found.c, h / 2))]
        dt = diameter_and_area(section.ties.bar, code)[0]
        most = min(48 * dt, b, h, *(16 * db for db in held))
        margins["tie spacing"] = most - inches(section.ties.spacing)
    return {rule for rule, margin in margins.items() if margin < -SLACK}


def _tension_steel(section, steel, bending, code, member):
    b, h, fc, fy = inches(section.b), inches(section.h), ksi(section.fc), ksi(section.fy)
    tension = [layer for layer in steel if layer.d >= h / 2 - SLACK]
    if not tension:
        return {"tension steel": -1}
    As = sum(layer.area for layer in tension)
    d = sum(layer.area * layer.d for layer in tension) / As
    if member == "slab":
        grade, ratio = code.ksi(60, 420), 0.0018
        if code.year < 2019:
            ratio = 0.002 if fy < grade - SLACK else max(0.0014, 0.0018 * grade / fy)
        return {"minimum reinforcement": As - ratio * b * h}
    if section.bf is not None and bending == "negative":
        b = min(inches(section.bf), 2 * b)
    if code.metric:
        stress = max(0.25 * math.sqrt(fc / MPA), 1.4) * MPA
    else:
        stress = max(3 * math.sqrt(1000 * fc), 200) / 1000
    return {"minimum reinforcement": As - stress * b * d / min(fy, code.ksi(80, 550))}


def _bars(section, steel, bending, code, member):
    """Cover, and the room that each row needs, for the steel whose bars are known."""
    h, fy, sized = inches(section.h), ksi(section.fy), [layer for layer in steel if layer.db]
    if not sized:
        return {}
    cover = code.inches(0.75, 20) if member == "slab" else code.inches(1.5, 40)
    cc = min(min(layer.d, h - layer.d) - layer.db / 2 for layer in sized)
    side = cover if section.side_cover is None else inches(section.side_cover)
    margins = {"cover": min(cc, side) - cover}
    rows = {}
    for layer in sized:
        rows.setdefault(round(layer.d, 6), []).append(layer)
    room, apart, above = [], [], None
    for d, row in sorted(rows.items()):
        db, count = max(layer.db for layer in row), sum(layer.count for layer in row)
        gap = max(1.5 * db, code.inches(1.5, 40)) if member == "column" else db
        gap = max(gap, code.inches(1, 25))
        width = next(w for w, _, end in concrete_of(section, bending) if d <= end)
        if member == "slab":
            room.append(width / count - db - gap)
        else:
            bars = sum(layer.count * layer.db for layer in row)
            room.append(width - bars - (count - 1) * gap - 2 * side)
        if above and d - above[0] >= max(db, above[1]) / 2:
            apart.append(d - above[0] - (db + above[1]) / 2 - code.inches(1, 25))
        above = d, db
    margins["fit"] = min(room)
    if member != "column":
        margins["layers apart"] = min(apart, default=0)
    if member == "slab":
        s, ratio = inches(section.b) / count, code.ksi(40, 280) / (2 / 3 * fy)
        cracks = code.inches(15, 380) * ratio - 2.5 * (h - d - db / 2), code.inches(12, 300) * ratio
        margins["maximum spacing"] = min(3 * h, code.inches(18, 450), *cracks) - s
    return margins
