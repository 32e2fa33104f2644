"""The working for a continuous beam: each design value, under the pattern that causes it.

The stiffness method finds the moments at the supports. The sheet proves them by showing that the
slope is continuous there, which is the three-moment equation, and works the rest span by span.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, NamedTuple

from rccourse.aci.editions import CodeSheet
from rccourse.aci.loads import DEAD_ALONE, SERVICE, UPLIFT, Combination
from rccourse.mechanics import patterns
from rccourse.mechanics.piecewise import SNAP, Piecewise
from rccourse.model.beam import LETTERS, Beam, Span
from rccourse.sheet.expression import Expr, Operand, Symbol, maximum, total
from rccourse.topics.common.folds import summary
from rccourse.topics.loads import load_steps
from rccourse.topics.loads.envelope import Arrangement, Envelope, Worst, factors, in_words
from rccourse.topics.loads.load_steps import ORIGIN, Loads, WrittenLoad
from rccourse.topics.loads.places import Place, beside_name, beside_words
from rccourse.units.kinds import FORCE, MOMENT, SPAN, Kind, Unit
from rccourse.units.numbers import at_most, close
from rccourse.units.registry import Dimension

SLOPE_TIMES_EI = Kind(
    "a force times an area", Dimension(1, 2), Unit("kip-ft²", "kip*ft**2"), Unit("kN·m²", "kN*m**2")
)
_FEW_SPANS = 5  # in a longer beam, a case proves only the support moments that it uses


@dataclass(frozen=True)
class DesignValues:
    """What a beam is designed for. One span has the same `Vu` at each end: the larger."""

    Vu: Symbol
    Mu: Symbol
    Ma: Symbol
    moments: Mapping[Place, Symbol]  # at each support that has one, and then in each span
    peaks: Mapping[int, float]  # where each span's moment acts, in mm from the beam's left end
    shears: Mapping[tuple[int, int], Symbol]  # by the span's number and the support's index
    uniform: tuple[Expr, ...]  # the factored loads on the whole length, such as wu and wu_D


def write_envelope(
    sheet: CodeSheet, envelope: Envelope, loads: Loads
) -> tuple[DesignValues, dict[str, Arrangement]]:
    """Writes `Mu_B`, `Mu_1`, `Vu_B_left`, `Ru_B` and the like, and gives the case behind each."""
    beam = envelope.beam
    placed = LoadsBySpan(sheet, beam, loads)
    negative = list(_negative_values(envelope, envelope.factored))
    positive = list(_positive_values(envelope, envelope.factored))
    shears = list(_shear_values(envelope))
    values = [*negative, *positive, *shears, *_reaction_values(envelope)]
    governing = {each.name: each.worst.arrangement for each in values}
    largest = _largest(negative + positive)
    cases = list(dict.fromkeys([largest.worst.arrangement, *governing.values()]))

    acting = {by: _write_acting(sheet, loads, by, cases) for by in envelope.factored}
    if envelope.only is None:
        sheet.note(
            "Live load may stand on any of the spans. Each value below is the worst of all "
            f"{2 ** len(loads.lengths):,} patterns, and is worked under the one that causes it."
        )
    for i, arrangement in enumerate(cases, start=1):
        title = f"Case {i}: {arrangement}" if len(cases) > 1 else str(arrangement)
        here = [each for each in values if each.worst.arrangement == arrangement]
        in_view = i == 1 and len(loads.lengths) <= 2  # a longer one would fill the screen
        with sheet.folded(title, when=not in_view):
            suffix = _suffix(arrangement, cases)
            case = _start_case(placed, envelope, acting[arrangement.combination], here, suffix)
            _work(case, [each for each in here if each.kind is MOMENT])
            if forces := [each for each in here if each.kind is FORCE]:
                with sheet.folded("Shears and reactions", when=in_view):
                    _work(case, forces)
    Ma = _write_service_moment(placed, envelope, loads)
    peaks = _write_tables(sheet, beam, loads.lengths, governing, cases)
    with sheet.folded("The largest anywhere") as fold:
        Vu = _write_largest(sheet, "Vu", shears, "design shear", FORCE)
        top = _write_largest(
            sheet, "Mu_neg", negative, "negative moment: the top is in tension", MOMENT
        )
        bottom = _write_largest(
            sheet, "Mu_pos", positive, "positive moment: the bottom is in tension", MOMENT
        )
        Mu = sheet.let("Mu", maximum(top, bottom), "design moment")
        fold.conclusion = summary(Vu, Mu)
    _flag_uplift(sheet, envelope)
    sheet.conclusion = f"The largest is the {largest.label}, under {largest.worst.arrangement}."
    places: list[Place] = [LETTERS[j] for j in range(len(beam.supports)) if beam.restrains(j)]
    factored = (load for cases in acting.values() for case in cases.values() for load in case)
    return DesignValues(
        Vu=Vu,
        Mu=Mu,
        Ma=Ma,
        moments={at: sheet[f"Mu_{at}"] for at in [*places, *peaks]},
        peaks=peaks,
        shears={
            (span.number, j): sheet[f"Vu_{beside_name(span, j)}"]
            for span in beam.spans
            for j in span.ends
        },
        uniform=tuple(load.size for load in factored if not load.places),
    ), governing


class _Demand(NamedTuple):
    """One value of the envelope, and how to work it under the case that gives it."""

    name: str
    label: str
    kind: Kind
    worst: Worst
    supports: tuple[int, ...]  # whose moments it uses
    work: Callable[[Case], Expr]


def _not_below_zero(value: Expr) -> Expr:
    return value if value >= 0 else maximum(value, 0)


def _negative_moment(j: int, case: Case) -> Expr:
    moment = case.moment(j)
    assert moment is not None
    return _not_below_zero(-moment)


def _positive_moment(span: Span, case: Case) -> Expr:
    return _not_below_zero(case.span_moment(span))


def _negative_values(envelope: Envelope, under: Sequence[Combination]) -> Iterator[_Demand]:
    for j, support in enumerate(envelope.beam.supports):
        if envelope.beam.restrains(j):
            yield _Demand(
                name=f"Mu_{LETTERS[j]}",
                label=f"negative moment at {LETTERS[j]}",
                kind=MOMENT,
                worst=envelope.worst_at(envelope.solved.moment, support.x, "right", -1, under),
                supports=(j,),
                work=partial(_negative_moment, j),
            )


def _positive_values(envelope: Envelope, under: Sequence[Combination]) -> Iterator[_Demand]:
    upper = envelope.bounds(envelope.solved.moment, 1, under)
    for span in envelope.beam.spans:
        if not span.overhangs:
            peaks = [curve.between(span.start, span.end).extreme(1) for curve in upper]
            x, _, side = max(peaks, key=lambda peak: peak.value)
            yield _Demand(
                name=f"Mu_{span.number}",
                label=f"positive moment in span {span.number}",
                kind=MOMENT,
                worst=envelope.worst_at(envelope.solved.moment, span.start + x, side, 1, under),
                supports=span.ends,
                work=partial(_positive_moment, span),
            )


def _shear_values(envelope: Envelope) -> Iterator[_Demand]:
    for span in envelope.beam.spans:
        for j in span.ends:
            yield _Demand(
                name=f"Vu_{beside_name(span, j)}",
                label=f"shear just {beside_words(span, j)}",
                kind=FORCE,
                worst=envelope.worst_shear(span, j),
                supports=span.ends,
                work=partial(Case.shear, span=span, j=j),
            )


def _reaction_values(envelope: Envelope) -> Iterator[_Demand]:
    for j in range(len(envelope.beam.supports)):
        yield _Demand(
            name=f"Ru_{LETTERS[j]}",
            label=f"largest reaction at {LETTERS[j]}",
            kind=FORCE,
            worst=envelope.worst_reaction(j, 1),
            supports=tuple(k for span in envelope.beam.spans if j in span.ends for k in span.ends),
            work=partial(Case.reaction, j=j),
        )


def _largest(values: Sequence[_Demand]) -> _Demand:
    """The first of equals."""
    most = max(each.worst.size for each in values)
    return next(each for each in values if at_most(most, each.worst.size))


def _suffix(case: Arrangement, cases: Sequence[Arrangement]) -> str:
    return f"_c{cases.index(case) + 1}" if len(cases) > 1 else ""


def _write_acting(
    sheet: CodeSheet, loads: Loads, by: Combination, cases: Sequence[Arrangement]
) -> dict[bool, list[WrittenLoad]]:
    """The loads on a span with its live load on, and with it off: whichever are used."""
    mark, acting = "a" if by is SERVICE else "u", {}
    used = {on for case in cases if case.combination is by for on in case.pattern}
    if True in used:
        acting[True] = load_steps.combine(sheet, loads, by, mark, "")
    if False in used:
        suffix, where = ("_D", ", 1.4D") if by is DEAD_ALONE else ("_off", ", live load off")
        acting[False] = load_steps.combine(sheet, loads, by._replace(live=0.0), mark, suffix, where)
    return acting


def _start_case(
    placed: LoadsBySpan,
    envelope: Envelope,
    acting: dict[bool, list[WrittenLoad]],
    values: Sequence[_Demand],
    suffix: str,
) -> Case:
    """Writes the support moments of the case that these values share."""
    by, pattern = values[0].worst.arrangement
    moments = envelope.solved.moment.under(factors(by), pattern)
    case = Case(placed, [acting[on] for on in pattern], moments, suffix)
    every, used = range(len(envelope.beam.supports)), [j for each in values for j in each.supports]
    case.write_support_moments(every if len(pattern) <= _FEW_SPANS else used)
    return case


def _work(case: Case, values: Sequence[_Demand]) -> None:
    for each in values:
        worked = each.work(case)
        with case.sheet.unshown():  # the tables show it
            case.sheet.let(each.name, worked, each.label, each.kind)


def _write_service_moment(placed: LoadsBySpan, envelope: Envelope, loads: Loads) -> Symbol:
    sheet = placed.sheet
    Ma = _largest([*_negative_values(envelope, [SERVICE]), *_positive_values(envelope, [SERVICE])])
    title = f"The largest service moment: {in_words(Ma.worst.arrangement.pattern)}"
    with sheet.folded(title) as fold:
        acting = _write_acting(sheet, loads, SERVICE, [Ma.worst.arrangement])
        case = _start_case(placed, envelope, acting, [Ma], "_a")
        moment = sheet.let("Ma", Ma.work(case), Ma.label, MOMENT)
        fold.conclusion = summary(moment)
    return moment


def _write_tables(
    sheet: CodeSheet,
    beam: Beam,
    lengths: Sequence[Symbol],
    governing: dict[str, Arrangement],
    cases: list[Arrangement],
) -> dict[int, float]:
    """Gives the place of each span's peak moment."""

    def cells(*names: str) -> list[Symbol | str]:
        """A moment, the spans loaded for it if that varies, and then other values."""
        moment, *others = (sheet[name] if name in governing else "–" for name in names)
        how = governing[names[0]].brief if names[0] in governing else "–"
        return [moment, *[how] * (len(cases) > 1), *others]

    how = ["live load on"] * (len(cases) > 1)
    sheet.heading("At the supports")
    sheet.table(
        ["Support", "negative {Mu}", *how, "{Vu} to its left", "{Vu} to its right", "{Ru}"],
        (
            [at, *cells(f"Mu_{at}", f"Vu_{at}_left", f"Vu_{at}_right", f"Ru_{at}")]
            for at in LETTERS[: len(beam.supports)]
        ),
    )
    rows, peaks = [], {}
    for span in (span for span in beam.spans if not span.overhangs):
        name = f"Mu_{span.number}"
        x = sheet[f"xm_{span.number}{_suffix(governing[name], cases)}"]
        with sheet.unshown():
            start = total(lengths[: span.number - 1])
            at = sheet.let(f"xu_{span.number}", start + x, "peak, from the left end", SPAN)
        rows.append([str(span.number), *cells(name), at])
        peaks[span.number] = at.value
    if rows:
        sheet.heading("In the spans")
        sheet.table(["Span", "positive {Mu}", *how, "from the left end"], rows)
    return peaks


def _write_largest(
    sheet: CodeSheet, name: str, values: Sequence[_Demand], label: str, kind: Kind
) -> Symbol:
    if len(values) > _FEW_SPANS + 1:  # the table has them all
        values = [_largest(values)]
    most = maximum(*(sheet[each.name] for each in values)) if values else 0
    return sheet.let(name, most, label, kind, "5.3.1")


def _flag_uplift(sheet: CodeSheet, envelope: Envelope) -> None:
    """Dead load that holds a support down may be lighter than assumed, so 0.9D is tried too."""
    for j in range(len(envelope.beam.supports)):
        pulls: list[Worst] = []
        for under in (envelope.factored, [UPLIFT]):
            pull = envelope.worst_reaction(j, -1, under)
            if envelope.lifts(j, under) and not (pulls and at_most(pull.size, pulls[0].size)):
                pulls.append(pull)
        if pulls:
            forces = (f"{FORCE.show(size, sheet.system)} under {how}" for size, how in pulls)
            at = LETTERS[j]
            sheet.warn(f"Support {at} must hold the beam down with {', or '.join(forces)}.")
            sheet.unchecked(f"the hold-down at {at}", "connections are not designed here")


class LoadsBySpan:
    """Each span's length, and where each load stands within it, as symbols."""

    def __init__(self, sheet: CodeSheet, beam: Beam, loads: Loads) -> None:
        self.sheet, self.beam, self._lengths = sheet, beam, loads.lengths
        self._places: dict[tuple[int, str], tuple[Expr, ...]] = {}
        self._shares: dict[tuple[int, str], dict[Literal["left", "right"], Symbol | None]] = {}
        self._on_support: dict[str, tuple[Span, int]] = {}
        spots = {load.tag: load for load in (*loads.dead, *loads.live)}
        placed = any(load.places for load in spots.values()) and len(beam.spans) > 1
        with sheet.unshown(not placed), sheet.folded("Where the loads stand in each span"):
            for load in spots.values():
                shares = patterns.by_span([load.on(beam.length_mm)], beam.edges)
                for span, share in zip(beam.spans, shares, strict=True):
                    if share:
                        self._place(load, span, share[0].positions)

    def L(self, span: Span) -> Symbol:
        return self._lengths[span.number - 1]

    def within(self, span: Span, loads: Iterable[WrittenLoad]) -> list[WrittenLoad]:
        """This span's part of the loads, placed from its left end."""
        parts = []
        for load in loads:
            if (key := (span.number, load.tag)) not in self._places:
                continue
            here = replace(load, places=self._places[key])
            if not load.peak:
                parts.append(here)
            for end, share in self._shares.get(key, {}).items():
                parts.append(
                    replace(here, size=share * load.size if share else load.size, peak=end)
                )
        return parts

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
        whole = not load.is_point and at(extent[0], span.start) and at(extent[1], span.end)
        places: list[Expr] = [ORIGIN, self.L(span)] if whole and load.peak else []
        if not whole:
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
                    assert isinstance(place, Symbol)  # only a given place can lie within a span
                    label = f"{{{place.name}}} from the left end of span {span.number}"
                    place = self.sheet.let(f"{name}{load.tag}_{span.number}", local, label, SPAN)
                places.append(place)
        self._places[span.number, load.tag] = tuple(places)
        if load.peak:  # cut by a support it becomes a trapezoid, which is two triangles
            shares = self._shares[span.number, load.tag] = {}
            for i, end in enumerate(load_steps.ENDS):
                if not at(extent[i], load.places[i].value):
                    share = load.share_at(total(self._lengths[: span.number - 1 + i]))
                    label = f"share of the triangle's peak at the {end} end of span {span.number}"
                    shares[end] = self.sheet.let(f"k{load.tag}_{span.number}{end[0]}", share, label)
                elif end == load.peak:
                    shares[end] = None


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
        """States the moments at these supports and their neighbors, then proves the former."""
        held = sorted(j for j in set(supports) if self.placed.beam.restrains(j))
        found = [j for j in held if not any(span.overhangs for span in self.beside(j))]
        neighbors = {k for j in found for span in self.beside(j) for k in span.ends}
        for j in sorted({*held, *neighbors}):
            self.moment(j)
        for j in found:
            self._prove(j)

    def moment(self, j: int | None) -> Symbol | None:
        """At support j, with its sign. A pin at the end has none."""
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
        name, what = ("kink", "change of slope") if len(spans) == 2 else ("slope", "slope")
        opened = self.sheet.let(
            f"theta_{letter}{self.suffix}",
            total(term for span in spans for term in self._load_slope(span, j)),
            f"{{EI}} × the {what} at {letter}, if every span were simple",
            SLOPE_TIMES_EI,
        )
        closed = total([opened, *(term for span in spans for term in self._moment_slope(span, j))])
        label = f"proof: the moments leave no {what} at {letter}"
        self.sheet.let(f"{name}_{letter}{self.suffix}", closed, label, SLOPE_TIMES_EI)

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
        name, label = (
            f"xm_{span.number}{self.suffix}",
            f"location of the peak moment, from {LETTERS[span.left]}",
        )
        w = loads[0].size if len(loads) == 1 and not loads[0].places else None
        if w is not None and w > 0 and close((V / w).value, place):
            x = self.sheet.let(name, V / w, f"point of zero shear, from {LETTERS[span.left]}", SPAN)
        else:
            x = self.sheet.found(name, place, label, SPAN)
        moment = load_steps.moment_at(loads, V, x)
        name, label = f"M_{span.number}{self.suffix}", f"largest moment in span {span.number}"
        return self.sheet.let(name, moment if M is None else M + moment, label, MOMENT)
