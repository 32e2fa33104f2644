"""The design moments, shears and reactions of a continuous beam, each from its own worst case."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from rccourse.aci.editions import CodeSheet
from rccourse.aci.loads import DEAD_ALONE, SERVICE, Combination
from rccourse.model.beam import LETTERS, Beam, Span
from rccourse.sheet.expression import Expr, Symbol, maximum, total
from rccourse.sheet.sheet import Sheet
from rccourse.topics.common.folds import summary
from rccourse.topics.loads import load_steps
from rccourse.topics.loads.continuous_steps import (
    Case,
    LoadsBySpan,
    beside_name,
    beside_words,
    in_words,
)
from rccourse.topics.loads.envelope import Arrangement, Envelope, Worst, factors, lifts
from rccourse.topics.loads.load_steps import Loads, WrittenLoad
from rccourse.units.kinds import FORCE, MOMENT, SPAN, Kind
from rccourse.units.numbers import at_most
from rccourse.units.registry import Quantity

_FEW_SPANS = 5  # in a longer beam, a case proves only the support moments that it uses


class _DesignValue(NamedTuple):
    """One value of the envelope, and how to work it under the case that gives it."""

    name: str
    label: str
    kind: Kind
    worst: Worst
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


def _hogging_values(envelope: Envelope, under: Sequence[Combination]) -> Iterator[_DesignValue]:
    for j, support in enumerate(envelope.beam.supports):
        if envelope.beam.restrains(j):
            yield _DesignValue(
                name=f"Mu_{LETTERS[j]}",
                label=f"hogging at {LETTERS[j]}",
                kind=MOMENT,
                worst=envelope.worst_at(envelope.solved.moment, support.x, "right", -1, under),
                supports=(j,),
                work=partial(_hogging, j),
            )


def _sagging_values(envelope: Envelope, under: Sequence[Combination]) -> Iterator[_DesignValue]:
    upper = envelope.bounds(envelope.solved.moment, 1, under)
    for span in envelope.beam.spans:
        if not span.overhangs:
            peaks = [curve.between(span.start, span.end).extreme(1) for curve in upper]
            x, _, side = max(peaks, key=lambda peak: peak.value)
            yield _DesignValue(
                name=f"Mu_{span.number}",
                label=f"sagging in span {span.number}",
                kind=MOMENT,
                worst=envelope.worst_at(envelope.solved.moment, span.start + x, side, 1, under),
                supports=span.ends,
                work=partial(_sagging, span),
            )


def _shear_values(envelope: Envelope) -> Iterator[_DesignValue]:
    for span in envelope.beam.spans:
        for j in span.ends:
            yield _DesignValue(
                name=f"Vu_{beside_name(span, j)}",
                label=f"shear just {beside_words(span, j)}",
                kind=FORCE,
                worst=envelope.worst_shear(span, j),
                supports=span.ends,
                work=partial(Case.shear, span=span, j=j),
            )


def _reaction_values(envelope: Envelope) -> Iterator[_DesignValue]:
    for j in range(len(envelope.beam.supports)):
        yield _DesignValue(
            name=f"Ru_{LETTERS[j]}",
            label=f"largest reaction at {LETTERS[j]}",
            kind=FORCE,
            worst=envelope.worst_reaction(j, 1),
            supports=tuple(k for span in envelope.beam.spans if j in span.ends for k in span.ends),
            work=partial(Case.reaction, j=j),
        )


def write_envelope(sheet: CodeSheet, envelope: Envelope, loads: Loads) -> dict[str, Arrangement]:
    """Writes `Mu_B`, `Mu_1`, `Vu_B_left`, `Ru_B` and the like. Gives the case behind each."""
    placed = LoadsBySpan(sheet, envelope.beam, loads)
    hogging = list(_hogging_values(envelope, envelope.factored))
    sagging = list(_sagging_values(envelope, envelope.factored))
    shears = list(_shear_values(envelope))
    values = [*hogging, *sagging, *shears, *_reaction_values(envelope)]
    governing = {each.name: each.worst.arrangement for each in values}
    largest = _largest(hogging + sagging)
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
    _write_service_moment(placed, envelope, loads)
    _write_tables(sheet, envelope.beam, loads.lengths, governing, cases)
    with sheet.folded("The largest anywhere") as fold:
        Vu = _write_largest(sheet, "Vu", shears, "design shear", FORCE)
        top = _write_largest(sheet, "Mu_neg", hogging, "hogging: the top is in tension", MOMENT)
        bottom = _write_largest(
            sheet, "Mu_pos", sagging, "sagging: the bottom is in tension", MOMENT
        )
        fold.conclusion = summary(Vu, sheet.let("Mu", maximum(top, bottom), "design moment"))
    _flag_uplift(sheet, envelope)
    sheet.conclusion = f"The largest moment is {largest.label}, under {largest.worst.arrangement}."
    return governing


def moments_at(sheet: Sheet, places: Iterable[object]) -> tuple[Quantity, ...]:
    """The design moment at each place, or zero where there can be none."""
    names = (f"Mu_{place}" for place in places)
    values = (sheet[name].value if name in sheet else 0.0 for name in names)
    return tuple(MOMENT.quantity(value, sheet.system) for value in values)


def _largest(values: Sequence[_DesignValue]) -> _DesignValue:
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
    values: Sequence[_DesignValue],
    suffix: str,
) -> Case:
    """Writes the support moments of the case that these values share."""
    by, pattern = values[0].worst.arrangement
    moments = envelope.solved.moment.under(factors(by), pattern)
    case = Case(placed, [acting[on] for on in pattern], moments, suffix)
    every, used = range(len(envelope.beam.supports)), [j for each in values for j in each.supports]
    case.write_support_moments(every if len(pattern) <= _FEW_SPANS else used)
    return case


def _work(case: Case, values: Sequence[_DesignValue]) -> None:
    for each in values:
        worked = each.work(case)
        with case.sheet.unshown():  # the tables show it
            case.sheet.let(each.name, worked, each.label, each.kind)


def _write_service_moment(placed: LoadsBySpan, envelope: Envelope, loads: Loads) -> None:
    sheet = placed.sheet
    Ma = _largest([*_hogging_values(envelope, [SERVICE]), *_sagging_values(envelope, [SERVICE])])
    title = f"The largest service moment: {in_words(Ma.worst.arrangement.pattern)}"
    with sheet.folded(title) as fold:
        acting = _write_acting(sheet, loads, SERVICE, [Ma.worst.arrangement])
        case = _start_case(placed, envelope, acting, [Ma], "_a")
        fold.conclusion = summary(sheet.let("Ma", Ma.work(case), Ma.label, MOMENT))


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
        x = sheet[f"xm_{span.number}{_suffix(governing[name], cases)}"]
        with sheet.unshown():
            start = total(lengths[: span.number - 1])
            at = sheet.let(f"xu_{span.number}", start + x, "peak, from the left end", SPAN)
        rows.append([str(span.number), *cells(name), at])
    if rows:
        sheet.heading("In the spans")
        sheet.table(["Span", "{Mu}, sagging", *how, "from the left end"], rows)


def _write_largest(
    sheet: CodeSheet, name: str, values: Sequence[_DesignValue], label: str, kind: Kind
) -> Symbol:
    if len(values) > _FEW_SPANS + 1:  # the table has them all
        values = [_largest(values)]
    most = maximum(*(sheet[each.name] for each in values)) if values else 0
    return sheet.let(name, most, label, kind, "5.3.1")


def _flag_uplift(sheet: CodeSheet, envelope: Envelope) -> None:
    for j in range(len(envelope.beam.supports)):
        if lifts(envelope, j):
            pull, how = envelope.worst_reaction(j, -1)
            sheet.warn(
                f"Support {LETTERS[j]} must hold the beam down with "
                f"{FORCE.show(pull, sheet.system)} under {how}."
            )
