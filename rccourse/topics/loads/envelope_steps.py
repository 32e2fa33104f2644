"""The design moments, shears and reactions of a continuous beam, each from its own worst case."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from rccourse.aci.editions import CodeSheet
from rccourse.aci.loads import DEAD_ALONE, DEAD_AND_LIVE, FACTORED, SERVICE, Combination
from rccourse.mechanics.patterns import Effect, Factors, Pattern, Patterns
from rccourse.mechanics.piecewise import Piecewise, Side
from rccourse.mechanics.statics import Diagrams
from rccourse.model.beam import LETTERS, Beam, Span
from rccourse.sheet.expression import Expr, Symbol, as_expr, maximum, total
from rccourse.sheet.sheet import Sheet
from rccourse.topics.loads import load_steps
from rccourse.topics.loads.continuous_steps import Case, Layout, beside_name, in_brief, in_words
from rccourse.topics.loads.load_steps import Loads, WrittenLoad
from rccourse.units.kinds import FORCE, MOMENT, SPAN, Kind
from rccourse.units.numbers import at_most
from rccourse.units.registry import Quantity

_FEW_SPANS = 5  # in a longer beam, a case proves only the support moments that it uses


class Arrangement(NamedTuple):
    combination: Combination
    pattern: Pattern

    def __str__(self) -> str:
        name = self.combination.name
        return name if self.combination is DEAD_ALONE else f"{name}, {in_words(self.pattern)}"

    @property
    def brief(self) -> str:
        return "none: 1.4D" if self.combination is DEAD_ALONE else in_brief(self.pattern)


def factors(combination: Combination) -> Factors:
    return Factors(combination.dead, as_expr(combination.live).value)


@dataclass(frozen=True)
class Envelope:
    """The worst of every pattern, or with `only` that one pattern under 1.2D + 1.6L."""

    beam: Beam
    solved: Patterns
    only: Pattern | None = None

    @property
    def factored(self) -> tuple[Combination, ...]:
        return FACTORED if self.only is None else (DEAD_AND_LIVE,)

    def bounds(self, effect: Effect, sign: int, under: Sequence[Combination]) -> list[Piecewise]:
        """For each combination, the upper envelope for a sign of 1 and the lower for −1."""
        if self.only is not None:
            return [effect.under(factors(each), self.only) for each in under]
        return [effect.bound(factors(each), sign) for each in under]

    def curves(self, effect: Effect, under: Sequence[Combination] = ()) -> list[Piecewise]:
        """The upper envelopes and then the lower, factored unless `under` says otherwise."""
        under = under or self.factored
        return self.bounds(effect, 1, under) + self.bounds(effect, -1, under)

    def diagrams(self, by: Combination) -> Diagrams:
        """With the live load on every span, or on those of `only`."""
        return self.solved.diagrams(factors(by), self.only or (True,) * len(self.beam.spans))

    def worst_at(
        self, effect: Effect, x: float, side: Side, sign: int, under: Sequence[Combination] = ()
    ) -> tuple[float, Arrangement]:
        """The most that sign × the effect reaches at x, and how."""
        pattern = self.only or effect.worst_pattern(x, side, sign)
        return self._worst(
            lambda by: sign * float(effect.under(by, pattern)(x, side)), pattern, under
        )

    def worst_reaction(self, j: int, sign: int) -> tuple[float, Arrangement]:
        pattern = self.only or self.solved.reaction_pattern(j, sign)
        return self._worst(lambda by: sign * self.solved.reactions(by, pattern)[j], pattern, ())

    def _worst(
        self, value: Callable[[Factors], float], pattern: Pattern, under: Sequence[Combination]
    ) -> tuple[float, Arrangement]:
        found = [(float(value(factors(each))), each) for each in under or self.factored]
        most = max(size for size, _ in found)
        size, by = next(each for each in found if at_most(most, each[0]))
        return size, Arrangement(by, (False,) * len(pattern) if by is DEAD_ALONE else pattern)


class _Wanted(NamedTuple):
    """A design value: its size, the case that gives it, and how to work it there."""

    name: str
    label: str
    kind: Kind
    size: float
    arrangement: Arrangement
    supports: tuple[int, ...]  # whose moments it uses
    work: Callable[[Case], Expr]


def _not_below_zero(value: Expr) -> Expr:
    return value if value >= 0 else maximum(value, 0)


def _hogging(j: int, case: Case) -> Expr:
    moment = case.moment(j)
    assert moment is not None
    return _not_below_zero(-moment)


def _sagging(span: Span, case: Case) -> Expr:
    return _not_below_zero(case.span_moment(span))


def _moments(envelope: Envelope, under: Sequence[Combination]) -> Iterator[_Wanted]:
    beam, effect = envelope.beam, envelope.solved.moment
    for j, support in enumerate(beam.supports):
        if beam.restrains(j):
            worst = envelope.worst_at(effect, support.x, "right", -1, under)
            name, label = f"Mu_{LETTERS[j]}", f"hogging at {LETTERS[j]}"
            yield _Wanted(name, label, MOMENT, *worst, (j,), partial(_hogging, j))
    upper = envelope.bounds(effect, 1, under)
    for span in beam.spans:
        if not span.overhangs:
            peaks = [curve.between(span.start, span.end).extreme(1) for curve in upper]
            x, _, side = max(peaks, key=lambda peak: peak.value)
            worst = envelope.worst_at(effect, span.start + x, side, 1, under)
            name, label = f"Mu_{span.number}", f"sagging in span {span.number}"
            yield _Wanted(name, label, MOMENT, *worst, span.ends, partial(_sagging, span))


def _forces(envelope: Envelope) -> Iterator[_Wanted]:
    beam, effect = envelope.beam, envelope.solved.shear
    for span in beam.spans:
        for j in span.ends:
            side: Side = "right" if span.left == j else "left"
            worst = envelope.worst_at(
                effect, beam.supports[j].x, side, 1 if side == "right" else -1
            )
            name, label = f"Vu_{beside_name(span, j)}", f"shear just {side} of {LETTERS[j]}"
            work = partial(Case.shear, span=span, j=j)
            yield _Wanted(name, label, FORCE, *worst, span.ends, work)
    for j in range(len(beam.supports)):
        near = tuple(k for span in beam.spans if j in span.ends for k in span.ends)
        name, label = f"Ru_{LETTERS[j]}", f"largest reaction at {LETTERS[j]}"
        work = partial(Case.reaction, j=j)
        yield _Wanted(name, label, FORCE, *envelope.worst_reaction(j, 1), near, work)


def write_envelope(sheet: CodeSheet, envelope: Envelope, loads: Loads) -> dict[str, Arrangement]:
    """Writes `Mu_B`, `Mu_1`, `Vu_B_left`, `Ru_B` and the like. Gives the case behind each."""
    beam, layout = envelope.beam, Layout(sheet, envelope.beam, loads)
    moments = list(_moments(envelope, envelope.factored))
    wanted = moments + list(_forces(envelope))
    largest = _largest(moments)
    cases = list(dict.fromkeys(each.arrangement for each in (largest, *wanted)))
    sheet.heading("Factored loads")
    acting = {by: _write_acting(sheet, loads, by, cases) for by in envelope.factored}
    if envelope.only is None:
        sheet.note(
            "Live load may stand on any of the spans. Each value below is the worst of all "
            f"{2 ** len(beam.spans):,} patterns, and is worked under the one that causes it."
        )
    for i, arrangement in enumerate(cases, start=1):
        suffix, title = (f"_c{i}", f"Case {i}: ") if len(cases) > 1 else ("", "")
        with sheet.folded(f"{title}{arrangement}", when=i > 1):
            here = [each for each in wanted if each.arrangement == arrangement]
            _write_case(layout, envelope, acting[arrangement.combination], here, suffix)

    service = _largest(list(_moments(envelope, [SERVICE])))._replace(name="Ma")
    with sheet.folded(f"The largest service moment: {in_words(service.arrangement.pattern)}"):
        acting[SERVICE] = _write_acting(sheet, loads, SERVICE, [service.arrangement])
        _write_case(layout, envelope, acting[SERVICE], [service], "_a")

    governing = {each.name: each.arrangement for each in wanted}
    _write_tables(sheet, beam, loads.lengths, governing, cases)
    _write_largest(sheet, wanted)
    _flag_uplift(sheet, envelope)
    sheet.conclusion = f"The largest moment is {largest.label}, under {largest.arrangement}."
    return governing


def moments_at(sheet: Sheet, places: Iterable[object]) -> tuple[Quantity, ...]:
    """The design moment at each place, or zero where there can be none."""
    names = (f"Mu_{place}" for place in places)
    values = (sheet[name].value if name in sheet else 0.0 for name in names)
    return tuple(MOMENT.quantity(value, sheet.system) for value in values)


def _largest(wanted: Sequence[_Wanted]) -> _Wanted:
    most = max(each.size for each in wanted)
    return next(each for each in wanted if at_most(most, each.size))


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


def _write_case(
    layout: Layout,
    envelope: Envelope,
    acting: dict[bool, list[WrittenLoad]],
    wanted: Sequence[_Wanted],
    suffix: str,
) -> None:
    beam, sheet, (by, pattern) = layout.beam, layout.sheet, wanted[0].arrangement
    moments = envelope.solved.moment.under(factors(by), pattern)
    case = Case(layout, [acting[on] for on in pattern], moments, suffix)
    used = (j for each in wanted for j in each.supports)
    case.write_support_moments(range(len(beam.supports)) if len(pattern) <= _FEW_SPANS else used)
    for each in wanted:
        value = each.work(case)
        with sheet.unshown(each.name != "Ma"):  # the tables show it
            sheet.let(each.name, value, each.label, each.kind)


def _write_tables(
    sheet: CodeSheet,
    beam: Beam,
    lengths: Sequence[Symbol],
    governing: dict[str, Arrangement],
    cases: list[Arrangement],
) -> None:
    def cells(*names: str) -> list[Symbol | str]:
        """A moment, the spans loaded for it if that varies, and then other values."""
        moment, *others = (sheet[name] if name in governing else "–" for name in names)
        how = governing[names[0]].brief if names[0] in governing else "–"
        return [moment, *[how] * (len(cases) > 1), *others]

    how = ["live load on"] * (len(cases) > 1)
    sheet.heading("At the supports")
    sheet.table(
        ["Support", "{Mu}, hogging", *how, "{Vu} to its left", "{Vu} to its right", "{Ru}"],
        (
            [at, *cells(f"Mu_{at}", f"Vu_{at}_left", f"Vu_{at}_right", f"Ru_{at}")]
            for at in LETTERS[: len(beam.supports)]
        ),
    )
    rows = []
    for span in (span for span in beam.spans if not span.overhangs):
        name = f"Mu_{span.number}"
        suffix = f"_c{cases.index(governing[name]) + 1}" if len(cases) > 1 else ""
        x = sheet[f"xm_{span.number}{suffix}"]
        with sheet.unshown():
            start = total(lengths[: span.number - 1])
            at = sheet.let(f"xu_{span.number}", start + x, "peak, from the left end", SPAN)
        rows.append([str(span.number), *cells(name), at])
    if rows:
        sheet.heading("In the spans")
        sheet.table(["Span", "{Mu}, sagging", *how, "from the left end"], rows)


def _write_largest(sheet: CodeSheet, wanted: Sequence[_Wanted]) -> None:
    def write(name: str, word: str, label: str, kind: Kind) -> Symbol:
        each = [sheet[one.name] for one in wanted if one.label.startswith(word)]
        if len(each) > _FEW_SPANS + 1:  # the table has them all
            each = [max(each, key=lambda symbol: symbol.value)]
        return sheet.let(name, maximum(*each) if each else 0, label, kind, "5.3.1")

    sheet.heading("The largest anywhere")
    write("Vu", "shear", "design shear", FORCE)
    negative = write("Mu_neg", "hogging", "hogging: the top is in tension", MOMENT)
    positive = write("Mu_pos", "sagging", "sagging: the bottom is in tension", MOMENT)
    sheet.let("Mu", maximum(negative, positive), "design moment")


def _flag_uplift(sheet: CodeSheet, envelope: Envelope) -> None:
    for j in range(len(envelope.beam.supports)):
        if lifts(envelope, j):
            pull, how = envelope.worst_reaction(j, -1)
            sheet.warn(
                f"Support {LETTERS[j]} must hold the beam down with "
                f"{FORCE.show(pull, sheet.system)} under {how}."
            )


def lifts(envelope: Envelope, j: int) -> bool:
    """Whether the beam can pull up on support j."""
    return bool(envelope.worst_reaction(j, -1)[0] > 1e-9 * abs(envelope.solved.forces).max())
