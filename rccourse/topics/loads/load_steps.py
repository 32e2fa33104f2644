"""A beam's loads as symbols, and the statics of a simple span or cantilever as formulas."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import mul
from typing import Literal

from rccourse.aci.editions import CodeSheet
from rccourse.aci.loads import Combination
from rccourse.mechanics import statics
from rccourse.model.beam import LETTERS, Beam, Spanning
from rccourse.model.loads import PointLoad
from rccourse.sheet.expression import Constant, Expr, Symbol, total
from rccourse.units.kinds import FORCE, MOMENT, SPAN
from rccourse.units.numbers import close
from rccourse.units.registry import Quantity

ORIGIN = Constant(0.0, SPAN.dimension, SPAN.us)  # the left end, which formulas leave out
ENDS: tuple[Literal["left", "right"], ...] = ("left", "right")


@dataclass(frozen=True)
class WrittenLoad:
    """A point load has one place, a partial load two, and a uniform load on the whole span none.

    A triangle has two places, and its `size` at the end that `peak` names. A trapezoid is written
    as two triangles.
    """

    size: Expr
    places: tuple[Expr, ...]
    tag: str  # ends the names of symbols that come from it
    peak: Literal["left", "right"] | None = None

    @property
    def is_point(self) -> bool:
        return len(self.places) == 1

    def covers(self, L: Expr) -> bool:
        """Whether it is a triangle along the whole of this span."""
        return self.places == (ORIGIN, L)

    def share_at(self, x: Expr) -> Expr:
        """A triangle's height at x, over its height at the peak."""
        start, end = self.places
        return (_length(start, x) if self.peak == "right" else end - x) / _length(start, end)

    def on(self, length: float) -> statics.Load:
        w, places = self.size.value, [min(x.value, length) for x in self.places] or [0.0, length]
        if self.peak and places[0] < places[1]:
            return statics.Linear(w * (self.peak == "left"), w * (self.peak == "right"), *places)
        return (statics.Point if self.is_point else statics.Uniform)(w, *places)


@dataclass(frozen=True)
class Loads:
    lengths: tuple[Symbol, ...]  # of the spans
    dead: tuple[WrittenLoad, ...]
    live: tuple[WrittenLoad, ...]
    given: Mapping[str, Sequence[tuple[Symbol, ...]]]  # by case, the `numbers` of each load
    w_self: Symbol | None = None  # it is among the dead loads too

    @property
    def L(self) -> Symbol:
        """Of a beam with one span."""
        (length,) = self.lengths
        return length

    @property
    def self_weight(self) -> float:
        """In N/mm. It is zero until `with_self_weight` adds one."""
        return self.w_self.value if self.w_self else 0.0

    def with_self_weight(self, w_self: Symbol) -> "Loads":
        return replace(self, dead=(*self.dead, WrittenLoad(w_self, (), "")), w_self=w_self)


def write_spans(sheet: CodeSheet, member: Spanning) -> tuple[Symbol, ...]:
    if len(member.spans) == 1:
        label = "cantilever" if member.spans[0].overhangs else "span"
        return (sheet.given("L", member.lengths[0], label, SPAN),)
    written = []
    for span, length in zip(member.spans, member.lengths, strict=True):
        ends = " to ".join(LETTERS[j] for j in span.ends)
        label = f"overhang at {ends}" if span.overhangs else f"span, {ends}"
        written.append(sheet.given(f"L_{span.number}", length, label, SPAN))
    return tuple(written)


def write_loads(sheet: CodeSheet, beam: Beam) -> Loads:
    """Loads that stand in the same place share its symbols."""
    lengths = write_spans(sheet, beam)
    spots: dict[tuple[float, ...], tuple[str, tuple[Symbol, ...]]] = {(): ("", ())}
    written: dict[str, list[WrittenLoad]] = {"dead": [], "live": []}
    given: dict[str, list[tuple[Symbol, ...]]] = {"dead": [], "live": []}
    used: Counter[str] = Counter()

    def write_size(name: str, size: Quantity, label: str) -> Symbol:
        used[name] += 1
        return sheet.given(name if used[name] == 1 else f"{name}_n{used[name]}", size, label)

    for case, loads in (("dead", beam.dead), ("live", beam.live)):
        for load in loads:
            spot = tuple(round(x / beam.length_mm, 9) for x in load.on(beam.length_mm).positions)
            spot = () if spot == (0, 1) else spot
            tag = spots[spot][0] if spot in spots else f"_{len(spots)}"
            point = isinstance(load, PointLoad)
            name = f"{'P' if point else 'w'}{case[0].upper()}{tag}"
            if isinstance(load, PointLoad) or load.w_end is None:
                sizes = [write_size(name, load.numbers[0], f"{case} load")]
            else:
                sizes = [
                    write_size(f"{name}_{end}", w, f"{case} load at its {end} end")
                    for end, w in zip(ENDS, load.sizes, strict=True)
                ]
            if spot not in spots:
                names = [("x", "acts at")] if point else [("xs", "from"), ("xe", "to")]
                named = zip(names, load.positions, strict=True)
                symbols = (sheet.given(x + tag, at, label, SPAN) for (x, label), at in named)
                spots[spot] = tag, tuple(symbols)
            places = spots[spot][1]
            given[case].append((*sizes, *places))
            if len(sizes) == 1:
                written[case].append(WrittenLoad(sizes[0], places, tag))
            else:
                written[case] += [
                    WrittenLoad(w, places or (ORIGIN, total(lengths)), f"{tag}_{end}", end)
                    for end, w in zip(ENDS, sizes, strict=True)
                    if w.value
                ]
    return Loads(lengths, tuple(written["dead"]), tuple(written["live"]), given)


def merged(loads: Iterable[WrittenLoad]) -> list[WrittenLoad]:
    """One load to a place, those on the whole span first."""
    by_place: dict[str, list[WrittenLoad]] = {}
    for load in sorted(loads, key=lambda each: (len(each.tag), each.tag)):
        by_place.setdefault(load.tag, []).append(load)
    return [replace(here[0], size=total(each.size for each in here)) for here in by_place.values()]


def combine(
    sheet: CodeSheet, loads: Loads, by: Combination, mark: str, suffix: str, remark: str = ""
) -> list[WrittenLoad]:
    """The loads of a combination, named like `wu` or `Pu_1`."""
    scaled = [
        load if factor == 1 else replace(load, size=factor * load.size)
        for factor, case in ((by.dead, loads.dead), (by.live, loads.live))
        for load in merged(case)
        if factor != 0
    ]
    level, clause = ("service", "") if by.dead == 1 else ("factored", "5.3.1")
    combined = []
    for load in merged(scaled):
        name = f"{'P' if load.is_point else 'w'}{mark}{load.tag}{suffix}"
        shape = "triangular" if load.peak else ("uniform", "point", "partial")[len(load.places)]
        label = f"{level} {shape} load{remark}"
        combined.append(replace(load, size=sheet.let(name, load.size, label, clause=clause)))
    return combined


def solve(beam: Beam, loadings: Iterable[WrittenLoad]) -> statics.Diagrams:
    return statics.solve(
        beam.length_mm, beam.supports, [each.on(beam.length_mm) for each in loadings]
    )


def write_largest_moment(
    sheet: CodeSheet,
    beam: Beam,
    L: Symbol,
    loads: Sequence[WrittenLoad],
    name: str,
    suffix: str,
    RA: Symbol | None = None,
) -> Symbol:
    """In a simple span or a cantilever. `RA` is the left reaction, if it is already written."""
    if beam.support == "cantilever":
        return sheet.let(name, cantilever_moment(loads, L), "moment at the fixed end", MOMENT)
    if len(loads) == 1 and not loads[0].places:
        return sheet.let(name, loads[0].size * L**2 / 8, "moment at midspan")
    RA = RA or sheet.let(f"RA{suffix}", simple_reaction(loads, L, True), "left reaction", FORCE)
    peak = solve(beam, loads).moment.largest()
    x = sheet.found(f"xm{suffix}", peak.x, "where the shear changes sign", SPAN)
    return sheet.let(name, moment_at(loads, RA, x), "largest moment")


def _length(start: Expr, end: Expr) -> Expr:
    return end if start is ORIGIN else end - start


def resultant(load: WrittenLoad, L: Expr) -> tuple[Expr, Expr]:
    """The whole of a load, and where it acts."""
    if load.is_point:
        return load.size, load.places[0]
    if not load.places:
        return load.size * L, L / 2
    start, end = load.places
    if not load.peak:
        return load.size * (end - start), (start + end) / 2
    thirds = (start, 2 * end) if load.peak == "right" else (2 * start, end)
    return load.size * _length(start, end) / 2, total(thirds[start is ORIGIN :]) / 3


def simple_reaction(loads: Sequence[WrittenLoad], L: Expr, left: bool) -> Expr:
    """By moments about the other support."""
    terms = []
    for load in loads:
        W, x = resultant(load, L)
        if load.covers(L):
            terms.append(load.size * L / (3 if (load.peak == "left") == left else 6))
        else:
            terms.append(W * (L - x if left else x) / L if load.places else W / 2)
    return total(terms)


def cantilever_reaction(loads: Sequence[WrittenLoad], L: Expr) -> Expr:
    return total(resultant(load, L)[0] for load in loads)


def cantilever_moment(loads: Sequence[WrittenLoad], L: Expr, held_left: bool = True) -> Expr:
    terms = []
    for load in loads:
        W, x = resultant(load, L)
        terms.append(W * (x if held_left else L - x) if load.places else load.size * L**2 / 2)
    return total(terms)


def moment_at(loads: Sequence[WrittenLoad], RA: Expr, x: Expr) -> Expr:
    """In a simple span, from the free body to the left of x."""
    terms = []
    for load in loads:
        if not load.places:
            terms.append(load.size * x**2 / 2)
        elif load.places[0] >= x:
            continue
        elif load.places[-1] <= x:
            W, at = resultant(load, x)
            terms.append(W * (x - at))
        else:
            start, end = load.places
            w, u = load.size, _length(start, x)
            uniform, rising = w * u**2 / 2, w * u**3 / (6 * _length(start, end))
            terms.append({None: uniform, "right": rising, "left": uniform - rising}[load.peak])
    return RA * x - total(terms) if terms else RA * x


def less_loads_on_support(R: Expr, loads: Sequence[WrittenLoad], x: float, L: Expr) -> Expr:
    """A load that stands on a support goes straight into it, and makes no shear."""
    there = [
        load.size
        for load in loads
        if load.is_point and close(L.value + load.places[0].value, L.value + x)
    ]
    return R - total(there) if there else R


def _from_end(load: WrittenLoad, L: Expr, left: bool) -> list[Expr]:
    """A load's places measured from one end, the nearest first."""
    if left:
        return list(load.places)
    return [ORIGIN if place is L else _length(place, L) for place in reversed(load.places)]


def _triangle_moment(load: WrittenLoad, L: Expr, left: bool, n: int) -> Expr:
    """∫ w aⁿ da under a triangle, with a measured from one end of the span."""
    near, far = _from_end(load, L, left)
    peak, zero = (near, far) if (load.peak == "left") == left else (far, near)
    terms = []
    for k in range(n + 1):
        powers = [(a, m) for a, m in ((peak, k), (zero, n - k)) if m]
        if all(a is not ORIGIN for a, _ in powers):
            term = reduce(mul, (a if m == 1 else a**m for a, m in powers))
            terms.append((k + 1) * term if k else term)
    return load.size * _length(near, far) * total(terms) / ((n + 1) * (n + 2))


def _cut_triangle(load: WrittenLoad, x: Expr) -> tuple[list[WrittenLoad], list[WrittenLoad]]:
    """The triangles that make up its part to the left of x, and its part to the right."""
    start, end = load.places
    if end <= x or start >= x:
        return ([load], []) if end <= x else ([], [load])
    w = load.size * load.share_at(x)
    left = [WrittenLoad(w, (start, x), load.tag, "right")]
    right = [WrittenLoad(w, (x, end), load.tag, "left")]
    if load.peak == "left":
        return [replace(load, places=(start, x)), *left], right
    return left, [*right, replace(load, places=(x, end))]


def end_slope(load: WrittenLoad, L: Expr, left: bool) -> Expr:
    """EI times the slope at one end of a simple span."""
    if not load.places:
        return load.size * L**3 / 24
    if load.covers(L):
        return (8 if (load.peak == "left") == left else 7) * load.size * L**3 / 360
    if load.peak:
        first, third = (_triangle_moment(load, L, not left, n) for n in (1, 3))
        return (L**2 * first - third) / (6 * L)
    near, *far = _from_end(load, L, not left)
    if load.is_point:
        return load.size * near * (L**2 - near**2) / (6 * L)
    return load.size * (far[0] ** 2 - near**2) * (2 * L**2 - far[0] ** 2 - near**2) / (24 * L)


def tip_deflection(load: WrittenLoad, L: Expr, held_left: bool = True) -> Expr:
    """EI times the deflection of a cantilever's free end."""
    if not load.places:
        return load.size * L**4 / 8
    if load.is_point:
        (a,) = _from_end(load, L, held_left)
        return load.size * a**2 * (3 * L - a) / 6
    if load.covers(L):
        peak_at_wall = (load.peak == "left") == held_left
        return load.size * L**4 / 30 if peak_at_wall else 11 * load.size * L**4 / 120
    if load.peak:
        second, third = (_triangle_moment(load, L, held_left, n) for n in (2, 3))
        return (3 * L * second - third) / 6
    start, end = _from_end(load, L, held_left)
    return load.size * (4 * L * (end**3 - start**3) - (end**4 - start**4)) / 24


def span_deflection(load: WrittenLoad, L: Expr, x: Expr) -> Expr:
    """EI times the deflection at x in a simple span."""
    w = P = load.size
    at_midspan = close(x.value, L.value / 2)
    if not load.places:
        return 5 * w * L**4 / 384 if at_midspan else w * x * (L**3 - 2 * L * x**2 + x**3) / 24
    if load.is_point:
        place = load.places[0]
        # `a` runs from the load to its support, and `u` from x to the other one.
        a, u = (place, L - x) if place <= x else (L - place, x)
        if at_midspan:
            return P * a * (3 * L**2 - 4 * a**2) / 48
        return P * a * u * (L**2 - a**2 - u**2) / (6 * L)
    if load.covers(L):
        u = x if load.peak == "right" else L - x
        return w * u * (7 * L**4 - 10 * L**2 * u**2 + 3 * u**4) / (360 * L)
    if load.peak:
        terms = []
        for parts, on_left, u in zip(
            _cut_triangle(load, x), (True, False), (L - x, x), strict=True
        ):
            for part in parts:
                first, third = (_triangle_moment(part, L, on_left, n) for n in (1, 3))
                terms.append(u * ((L**2 - u**2) * first - third) / (6 * L))
        return total(terms)

    def strip(near: Expr, far: Expr, u: Expr) -> Expr:
        """The point-load formula, integrated over a from `near` to `far`."""
        return w * u * (far**2 - near**2) * (2 * L**2 - 2 * u**2 - far**2 - near**2) / (24 * L)

    start, end = load.places
    left = [strip(start, end if end <= x else x, L - x)] if start < x else []
    right = [strip(L - end, L - (start if start >= x else x), x)] if end > x else []
    return total(left + right)
