"""The statics of a continuous beam as formulas.

The stiffness method finds the moments at the supports. The sheet proves them by showing that the
beam has no kink there, which is the three-moment equation, and works the rest span by span.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from rccourse.aci.editions import CodeSheet
from rccourse.errors import listed
from rccourse.mechanics import patterns
from rccourse.mechanics.patterns import Pattern, Patterns
from rccourse.mechanics.piecewise import SNAP, Piecewise, Side
from rccourse.mechanics.statics import Load, Uniform
from rccourse.model.beam import LETTERS, Beam, Span
from rccourse.sheet.expression import Expr, Operand, Symbol, total
from rccourse.topics.loads import load_steps
from rccourse.topics.loads.load_steps import Loads, WrittenLoad
from rccourse.units.kinds import FORCE, MOMENT, SPAN, Kind, Unit
from rccourse.units.numbers import close
from rccourse.units.registry import Dimension

SLOPE_TIMES_EI = Kind(
    "a force times an area", Dimension(1, 2), Unit("kip-ft²", "kip*ft**2"), Unit("kN·m²", "kN*m**2")
)


def solve(beam: Beam, w_self: float = 0.0) -> Patterns:
    """Under service loads, with a self-weight in N/mm."""
    dead, live = (
        tuple(load.on(beam.length_mm) for load in case) for case in (beam.dead, beam.live)
    )
    own: tuple[Load, ...] = (Uniform(w_self, 0.0, beam.length_mm),)
    return patterns.solve(beam.edges, beam.supports, dead + own, live)


def in_brief(pattern: Pattern) -> str:
    """The loaded spans in a few characters: "1, 3"."""
    if all(pattern):
        return "all"
    return ", ".join(str(i) for i, on in enumerate(pattern, start=1) if on) or "none"


def in_words(pattern: Pattern) -> str:
    if all(pattern):
        return "live load on every span"
    if not any(pattern):
        return "live load on no span"
    loaded = listed(str(i) for i, on in enumerate(pattern, start=1) if on)
    return f"live load on span{'s' * (sum(pattern) > 1)} {loaded}"


class LoadsBySpan:
    """Each span's length, and where each load stands within it, as symbols."""

    def __init__(self, sheet: CodeSheet, beam: Beam, loads: Loads) -> None:
        self.sheet, self.beam, self._lengths = sheet, beam, loads.lengths
        self._places: dict[tuple[int, str], tuple[Symbol, ...]] = {}
        self._on_support: dict[str, tuple[Span, int]] = {}
        spots = {load.tag: load for load in (*loads.dead, *loads.live)}
        placed = any(load.places for load in spots.values()) and len(beam.spans) > 1
        with sheet.unshown(not placed), sheet.folded("Where the loads stand in each span"):
            for load in spots.values():
                shares = patterns.by_span([load.on(beam.length_mm)], beam.edges)
                for span, share in zip(beam.spans, shares, strict=True):
                    if share:
                        self._place(load, span, share[0][1:])

    def L(self, span: Span) -> Symbol:
        return self._lengths[span.number - 1]

    def within(self, span: Span, loads: Iterable[WrittenLoad]) -> list[WrittenLoad]:
        """This span's part of the loads, placed from its left end."""
        keys = ((load, (span.number, load.tag)) for load in loads)
        return [
            replace(load, places=self._places[key]) for load, key in keys if key in self._places
        ]

    def over(self, j: int, span: Span, loads: Iterable[WrittenLoad]) -> list[Expr]:
        """Point loads of this span that go straight into support j."""
        return [load.size for load in loads if self._on_support.get(load.tag) == (span, j)]

    def _place(self, load: WrittenLoad, span: Span, extent: Sequence[float]) -> None:
        def at(x: float, edge: float) -> bool:
            return abs(x - edge) <= SNAP * self.beam.length_mm

        for j in span.ends if load.is_point else ():
            if at(extent[0], self.beam.supports[j].x):
                self._on_support[load.tag] = span, j
                return
        places = []
        if load.is_point or not (at(extent[0], span.start) and at(extent[1], span.end)):
            names = ("a",) if load.is_point else ("as", "ae")
            for name, place, x in zip(names, load.places, extent, strict=True):
                local: Operand = place
                if at(x, span.start):
                    local = 0
                elif at(x, span.end):
                    local = self.L(span)
                elif span.number > 1:
                    local = place - total(self._lengths[: span.number - 1])
                if local is not place:
                    label = f"{{{place.name}}} from the left end of span {span.number}"
                    place = self.sheet.let(f"{name}{load.tag}_{span.number}", local, label, SPAN)
                places.append(place)
        self._places[span.number, load.tag] = tuple(places)


@dataclass(frozen=True)
class Case:
    """One arrangement of load. Each line is written once, when it is first needed.

    `loads` holds, for each span, the loads as they are when acting on it. `suffix` ends the names.
    """

    placed: LoadsBySpan
    loads: Sequence[Sequence[WrittenLoad]]
    moments: Piecewise
    suffix: str

    @property
    def sheet(self) -> CodeSheet:
        return self.placed.sheet

    def on(self, span: Span) -> list[WrittenLoad]:
        return self.placed.within(span, self.loads[span.number - 1])

    def beside(self, j: int) -> list[Span]:
        return [span for span in self.placed.beam.spans if j in span.ends]

    def write_support_moments(self, supports: Iterable[int]) -> None:
        """States the moments at these supports and their neighbours, then proves the former."""
        held = sorted(j for j in set(supports) if self.placed.beam.restrains(j))
        found = [j for j in held if not any(span.overhangs for span in self.beside(j))]
        neighbours = {k for j in found for span in self.beside(j) for k in span.ends}
        for j in sorted({*held, *neighbours}):
            self.moment(j)
        for j in found:
            self._prove(j)

    def moment(self, j: int | None) -> Symbol | None:
        """At support j, sagging positive. A pin at the end has none."""
        if j is None or not self.placed.beam.restrains(j):
            return None
        name = f"M_{LETTERS[j]}{self.suffix}"
        if name in self.sheet:
            return self.sheet[name]
        for span in self.beside(j):
            if span.overhangs:
                loads, L = self.on(span), self.placed.L(span)
                M = -load_steps.cantilever_moment(loads, L, span.left == j) if loads else 0
                return self.sheet.let(name, M, f"at {LETTERS[j]}, from the overhang", MOMENT)
        value = float(self.moments(self.placed.beam.supports[j].x))
        return self.sheet.found(name, value, f"at {LETTERS[j]}, by the stiffness method", MOMENT)

    def _load_slope(self, span: Span, j: int) -> list[Expr]:
        L = self.placed.L(span)
        return [load_steps.end_slope(load, L, span.left == j) for load in self.on(span)]

    def _moment_slope(self, span: Span, j: int) -> list[Expr]:
        L, ends = self.placed.L(span), ((self.moment(k), 3 if k == j else 6) for k in span.ends)
        return [M * L / divisor for M, divisor in ends if M is not None]

    def slope(self, span: Span, j: int) -> Expr:
        """EI times the slope at support j, positive if the span dips away from it."""
        return total(self._load_slope(span, j) + self._moment_slope(span, j))

    def _prove(self, j: int) -> None:
        letter, spans = LETTERS[j], self.beside(j)
        what = "kink" if len(spans) == 2 else "slope"
        opened = self.sheet.let(
            f"theta_{letter}{self.suffix}",
            total(term for span in spans for term in self._load_slope(span, j)),
            f"{{EI}} × the {what} at {letter}, if every span were simple",
            SLOPE_TIMES_EI,
        )
        closed = total([opened, *(term for span in spans for term in self._moment_slope(span, j))])
        label = f"proof: the moments leave no {what} at {letter}"
        self.sheet.let(f"{what}_{letter}{self.suffix}", closed, label, SLOPE_TIMES_EI)

    def shear(self, span: Span, j: int) -> Symbol:
        """The force with which support j pushes this span up."""
        left = span.left == j
        name = f"V_{beside_name(span, j)}{self.suffix}"
        if name in self.sheet:
            return self.sheet[name]
        loads, L = self.on(span), self.placed.L(span)
        if span.overhangs:
            V = load_steps.cantilever_reaction(loads, L)
        else:
            V = load_steps.simple_reaction(loads, L, left)
            near, far = self.moment(j), self.moment(span.right if left else span.left)
            if near is not None:
                V = V - near / L if far is None else V + (far - near) / L
            elif far is not None:
                V = V + far / L
        label = f"shear just {beside_words(span, j)}"
        return self.sheet.let(name, V, label, FORCE)

    def reaction(self, j: int) -> Symbol:
        terms: list[Expr] = []
        for span in self.beside(j):
            terms += [self.shear(span, j), *self.placed.over(j, span, self.loads[span.number - 1])]
        name = f"R_{LETTERS[j]}{self.suffix}"
        return self.sheet.let(name, total(terms), f"reaction at {LETTERS[j]}", FORCE)

    def span_moment(self, span: Span) -> Symbol:
        """The highest moment in a span that is supported at both ends."""
        assert span.left is not None
        loads, V, M = self.on(span), self.shear(span, span.left), self.moment(span.left)
        place = self.moments.between(span.start, span.end).extreme(1).x
        name, label = f"xm_{span.number}{self.suffix}", f"its peak, from {LETTERS[span.left]}"
        w = loads[0].size if len(loads) == 1 and not loads[0].places else None
        if w is not None and w > 0 and close((V / w).value, place):
            x = self.sheet.let(name, V / w, f"zero shear, from {LETTERS[span.left]}", SPAN)
        else:
            x = self.sheet.found(name, place, label, SPAN)
        moment = load_steps.moment_at(loads, V, x)
        name, label = f"M_{span.number}{self.suffix}", f"highest moment in span {span.number}"
        return self.sheet.let(name, moment if M is None else M + moment, label, MOMENT)


def side_of(span: Span, j: int) -> Side:
    """The side of support j that the span is on."""
    return "right" if span.left == j else "left"


def beside_name(span: Span, j: int) -> str:
    """The end of a span, named by its support and the side it is on: "B_left"."""
    return f"{LETTERS[j]}_{side_of(span, j)}"


def beside_words(span: Span, j: int) -> str:
    """The same for a label: "left of B"."""
    return f"{side_of(span, j)} of {LETTERS[j]}"
