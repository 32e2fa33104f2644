"""A beam's loads as symbols, and the statics of a simple span or cantilever as formulas."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from rccourse.aci.editions import CodeSheet
from rccourse.aci.loads import Combination
from rccourse.mechanics import statics
from rccourse.model.beam import LETTERS, Beam, Spanning
from rccourse.model.loads import PointLoad
from rccourse.sheet.expression import Expr, Symbol, total
from rccourse.sheet.sheet import Sheet
from rccourse.units.kinds import SPAN
from rccourse.units.numbers import close


@dataclass(frozen=True)
class WrittenLoad:
    """A point load has one place, a partial load two, and a load on the whole span none."""

    size: Expr
    places: tuple[Symbol, ...]
    tag: str  # ends the names of symbols that come from it

    @property
    def is_point(self) -> bool:
        return len(self.places) == 1

    def on(self, length: float) -> statics.Load:
        places = [min(place.value, length) for place in self.places] or [0.0, length]
        return (statics.Point if self.is_point else statics.Uniform)(self.size.value, *places)


@dataclass(frozen=True)
class Loads:
    lengths: tuple[Symbol, ...]  # of the spans
    dead: tuple[WrittenLoad, ...]
    live: tuple[WrittenLoad, ...]

    @property
    def L(self) -> Symbol:
        """Of a beam with one span."""
        (length,) = self.lengths
        return length

    def with_self_weight(self, w_self: Symbol) -> "Loads":
        return replace(self, dead=(*self.dead, WrittenLoad(w_self, (), "")))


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
    for case, loads in (("dead", beam.dead), ("live", beam.live)):
        for load in loads:
            spot = tuple(round(x / beam.length_mm, 9) for x in load.on(beam.length_mm)[1:])
            spot = () if spot == (0, 1) else spot
            tag = spots[spot][0] if spot in spots else f"_{len(spots)}"
            point = isinstance(load, PointLoad)
            name = f"{'P' if point else 'w'}{case[0].upper()}{tag}"
            repeats = sum(each.tag == tag for each in written[case])
            size = sheet.given(
                f"{name}_n{repeats + 1}" if repeats else name,
                load.P if isinstance(load, PointLoad) else load.w,
                f"{case} load",
            )
            if spot not in spots:
                names = [("x", "acts at")] if point else [("xs", "from"), ("xe", "to")]
                places = zip(names, load.positions, strict=True)
                symbols = (sheet.given(x + tag, at, label, SPAN) for (x, label), at in places)
                spots[spot] = tag, tuple(symbols)
            written[case].append(WrittenLoad(size, spots[spot][1], tag))
    return Loads(lengths, tuple(written["dead"]), tuple(written["live"]))


def self_weight(sheet: Sheet) -> float:
    """In N/mm, or zero if this sheet leaves it out."""
    return sheet["w_self"].value if "w_self" in sheet else 0.0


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
        label = f"{level} {('uniform', 'point', 'partial')[len(load.places)]} load{remark}"
        combined.append(replace(load, size=sheet.let(name, load.size, label, clause=clause)))
    return combined


def solve(beam: Beam, loadings: Iterable[WrittenLoad]) -> statics.Diagrams:
    return statics.solve(
        beam.length_mm, beam.supports, [each.on(beam.length_mm) for each in loadings]
    )


def resultant(load: WrittenLoad, L: Expr) -> tuple[Expr, Expr]:
    """The whole of a load, and where it acts."""
    if load.is_point:
        return load.size, load.places[0]
    if not load.places:
        return load.size * L, L / 2
    start, end = load.places
    return load.size * (end - start), (start + end) / 2


def simple_reaction(loads: Sequence[WrittenLoad], L: Expr, left: bool) -> Expr:
    """By moments about the other support."""
    terms = []
    for load in loads:
        W, x = resultant(load, L)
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
            terms.append(load.size * (x - load.places[0]) ** 2 / 2)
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
    return list(load.places) if left else [L - place for place in reversed(load.places)]


def end_slope(load: WrittenLoad, L: Expr, left: bool) -> Expr:
    """EI times the slope at one end of a simple span."""
    if not load.places:
        return load.size * L**3 / 24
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

    def strip(near: Expr, far: Expr, u: Expr) -> Expr:
        """The point-load formula, integrated over a from `near` to `far`."""
        return w * u * (far**2 - near**2) * (2 * L**2 - 2 * u**2 - far**2 - near**2) / (24 * L)

    start, end = load.places
    left = [strip(start, end if end <= x else x, L - x)] if start < x else []
    right = [strip(L - end, L - (start if start >= x else x), x)] if end > x else []
    return total(left + right)
