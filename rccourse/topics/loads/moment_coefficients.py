"""The code's approximate moments and shears, beside the exact envelope."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, get_args

from rccourse.aci import coefficients
from rccourse.aci.coefficients import Ends
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.aci.loads import DEAD_ALONE, DEAD_AND_LIVE
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.figures.captions import amount
from rccourse.figures.continuous import Estimate, add_estimates, moment_panel
from rccourse.figures.loads import add_supports, places_panel
from rccourse.figures.scene import Pad
from rccourse.model.base import read_model
from rccourse.model.beam import LETTERS, Beam
from rccourse.model.section import Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Expr, Symbol, maximum, total
from rccourse.sheet.sheet import Input
from rccourse.topics.loads import load_steps
from rccourse.topics.loads.analyze_beam import BeamAnalysis, analyze_beam
from rccourse.topics.loads.envelope import Envelope
from rccourse.topics.loads.load_steps import Loads
from rccourse.topics.loads.places import (
    Place,
    beside_name,
    beside_words,
    moments_at,
    read_support_width,
)
from rccourse.units.kinds import FORCE, LINE_LOAD, MOMENT, SPAN, Kind
from rccourse.units.reading import read_choice, read_flag
from rccourse.units.registry import Quantity


@calculation
def moment_coefficients(
    beam: Beam,
    section: Section | None = None,
    ends: Ends | None = None,
    support_width: Input | None = None,
    *,
    slab: bool = False,
    code: str = DEFAULT_CODE,
) -> MomentCoefficients:
    """Moments and shears by the code's coefficients, if its conditions allow them.

    The beam's `ends` are "unrestrained", or built into a "spandrel" beam or a "column". Left out,
    a pinned end is unrestrained and a fixed one is at a column. Clear spans are `support_width`
    less than the spans. A `slab` of short spans has its own rule. Self-weight is added if a section
    is given.
    """
    beam = read_model(beam, Beam, "beam")
    sheet = CodeSheet("Moment coefficients", beam.system, code)
    held, is_slab = _read_ends(ends, beam), read_flag(slab, "slab")
    width = read_support_width(support_width, beam)
    exact = analyze_beam(beam, section, code=code)
    loads = load_steps.write_loads(sheet, beam)
    if w_self := exact.working.loads.w_self:
        loads = loads.with_self_weight(sheet.given("w_self", w_self, "self-weight"))
    bs = None if width is None else sheet.given("w_support", width, "width of the supports")

    with sheet.folded("Conditions"):
        uniform = _check_conditions(sheet, beam, loads)
    working = CoefficientsWorking(None, {}, {}, ())
    if uniform is not None:
        spans = _LoadedSpans(
            wu=_write_factored_load(sheet, *uniform),
            clear_spans=_write_clear_spans(sheet, loads.lengths, bs),
            ends=held,
            face=bs.value / 2 if bs else 0.0,
        )
        short = is_slab and coefficients.is_short_slab(sheet, spans.clear_spans)
        envelope = exact.working.envelope
        sheet.heading("Moments")
        negative = _write_negative(sheet, spans, envelope, short)
        positive = _write_positive(sheet, spans, exact)
        with sheet.folded("Shears") as fold:
            shears = _write_shears(sheet, spans, envelope)
            fold.conclusion = (
                f"Up to {max((row.value for row in shears.values()), key=lambda V: V.value)}."
            )
        _compare(sheet, [*negative.values()], [*positive.values()], [*shears.values()])
        working = CoefficientsWorking(
            wu=spans.wu,
            moments={at: row.value for at, row in (negative | positive).items()},
            shears={end: row.value for end, row in shears.items()},
            estimates=tuple(row.mark for row in (negative | positive).values() if row.mark),
        )
    sheet.include(exact.sheet)
    if not sheet.ok:
        sheet.conclusion = "The coefficients may not be used for this beam."
    return MomentCoefficients(sheet, exact=exact, working=working)


class _Compared(NamedTuple):
    """A value by coefficient, and the exact one. A moment also has its mark on the diagram."""

    place: str
    value: Symbol
    exact: float
    mark: Estimate | None = None


class _LoadedSpans(NamedTuple):
    """What every coefficient is applied to. `face` is from a support's center to its face."""

    wu: Symbol
    clear_spans: Sequence[Symbol]
    ends: Sequence[Ends]
    face: float


def _read_ends(ends: object, beam: Beam) -> list[Ends]:
    if ends is None:
        return ["column" if end == "fixed" else "unrestrained" for end in (beam.left, beam.right)]
    held: Ends = read_choice(ends, "ends", get_args(Ends))
    if held == "unrestrained" and "fixed" in (beam.left, beam.right):
        raise InputError(
            'ends = "unrestrained", but an end is fixed. Leave one of them out.', "ends"
        )
    return [held, held]


def _check_conditions(sheet: CodeSheet, beam: Beam, loads: Loads) -> tuple[Expr, Expr] | None:
    """Gives the uniform dead and live load, or None if this kind of beam has no coefficients."""
    overhangs = sum(span.overhangs for span in beam.spans)
    uneven = sum(bool(load.places and load.size.value) for load in (*loads.dead, *loads.live))
    with sheet.unshown():
        spans = sheet.given("n_spans", len(beam.spans) - overhangs, "supported spans")
        free = sheet.given("n_overhangs", overhangs, "overhangs")
        placed = sheet.given("n_uneven", uneven, "point, partial and triangular loads")
    if not coefficients.check_form(sheet, spans, free, placed):
        return None
    coefficients.check_spans(sheet, loads.lengths)
    dead, live = (
        total(load.size for load in case if not load.places) for case in (loads.dead, loads.live)
    )
    with sheet.unshown():
        dead = dead if dead > 0 else sheet.let("w_dead", 0, "no dead load", LINE_LOAD)
        live = live if live > 0 else sheet.let("w_live", 0, "no live load", LINE_LOAD)
    coefficients.check_live_load(sheet, dead, live)
    return dead, live


def _write_factored_load(sheet: CodeSheet, dead: Expr, live: Expr) -> Symbol:
    both, alone = DEAD_AND_LIVE.of(dead, live), DEAD_ALONE.of(dead, live)
    wu = both if both >= alone else maximum(both, alone)
    return sheet.let("wu", wu, "factored load", LINE_LOAD, "5.3.1")


def _write_clear_spans(
    sheet: CodeSheet, lengths: Sequence[Symbol], width: Symbol | None
) -> Sequence[Symbol]:
    if width is None:
        sheet.note("No support_width was given, so the spans are taken as the clear spans.")
        return lengths
    numbered = enumerate(lengths, start=1)
    return [sheet.let(f"ln_{i}", L - width, f"clear span {i}", SPAN) for i, L in numbered]


def _write_negative(
    sheet: CodeSheet, spans: _LoadedSpans, envelope: Envelope, short_slab: bool
) -> dict[Place, _Compared]:
    beam, count = envelope.beam, len(spans.clear_spans)
    rows: dict[Place, _Compared] = {}
    for j, support in enumerate(beam.supports):
        end = spans.ends[0] if j == 0 else spans.ends[1]
        rule = coefficients.support_divisor(min(j, count - j), count, end, short_slab)
        if rule is None:
            continue
        divisor, why = rule
        beside, at = spans.clear_spans[max(j - 1, 0) : j + 1], LETTERS[j]
        ln: Expr = total(beside) / 2 if beside[0].value != beside[-1].value else beside[0]
        Mu = coefficients.moment(sheet, f"Mu_{at}", spans.wu, ln, divisor, f"at {at}: {why}")
        exact = _negative_at_faces(envelope, support.x, spans.face) if beam.restrains(j) else 0.0
        rows[at] = _Compared(
            f"negative moment at {at}", Mu, exact, Estimate(support.x, -Mu.value, divisor)
        )
    return rows


def _negative_at_faces(envelope: Envelope, center: float, face: float) -> float:
    faces = [x for x in (center - face, center + face) if 0 <= x <= envelope.beam.length_mm]
    return max(envelope.worst_at(envelope.solved.moment, x, "right", -1).size for x in faces)


def _write_positive(
    sheet: CodeSheet, spans: _LoadedSpans, exact: BeamAnalysis
) -> dict[Place, _Compared]:
    rows: dict[Place, _Compared] = {}
    outer_end = {1: spans.ends[0], len(spans.clear_spans): spans.ends[1]}
    for i, ln in enumerate(spans.clear_spans, start=1):
        divisor, why = coefficients.span_divisor(outer_end.get(i))
        Mu = coefficients.moment(sheet, f"Mu_{i}", spans.wu, ln, divisor, f"in span {i}: {why}")
        mark = Estimate(exact.working.peaks[i], Mu.value, divisor)
        rows[i] = _Compared(
            f"positive moment in span {i}", Mu, exact.working.moments[i].value, mark
        )
    return rows


def _write_shears(
    sheet: CodeSheet, spans: _LoadedSpans, envelope: Envelope
) -> dict[tuple[int, int], _Compared]:
    rows, count = {}, len(spans.clear_spans)
    for span, ln in zip(envelope.beam.spans, spans.clear_spans, strict=True):
        for j in span.ends:
            raised = span.number in (1, count) and 0 < j < count
            name, place = f"Vu_{beside_name(span, j)}", f"shear {beside_words(span, j)}"
            Vu = coefficients.shear(sheet, name, spans.wu, ln, raised, place)
            rows[span.number, j] = _Compared(
                place, Vu, envelope.worst_shear(span, j, spans.face).size
            )
    return rows


def _compare(
    sheet: CodeSheet, negative: list[_Compared], positive: list[_Compared], shears: list[_Compared]
) -> None:
    def cells(row: _Compared, kind: Kind) -> list[Symbol | str]:
        if row.exact <= 0:
            return [row.place, row.value, "none", "–"]
        exact = kind.show(row.exact, sheet.system)
        return [row.place, row.value, exact, f"{row.value.value / row.exact:.2f}"]

    columns = ("", "by coefficient", "exact", "ratio")
    sheet.heading("Beside the exact envelope")
    sheet.table(columns, (cells(row, MOMENT) for row in negative + positive))
    with sheet.folded("The same for shear"):
        sheet.table(columns, (cells(row, FORCE) for row in shears))
    sheet.note(
        "The exact beam stands on knife edges, center to center, and is read at the supports' "
        "faces. The coefficients allow for the restraint of real supports, so they can be lower."
    )
    with sheet.unshown():
        for name, rows in (("Mu_neg", negative), ("Mu_pos", positive), ("Vu", shears)):
            sheet.let(name, maximum(*(row.value for row in rows)), "the largest")
    ratios = [row.value.value / row.exact for row in negative + positive if row.exact > 0]
    sheet.conclusion = "The coefficients apply."
    if ratios:
        sheet.conclusion += (
            f" They give {min(ratios):.0%} to {max(ratios):.0%} of the exact moments."
        )


class CoefficientsWorking(NamedTuple):
    """Keyed as in an analysis's working. It is empty if the beam has no coefficients."""

    wu: Symbol | None
    moments: Mapping[Place, Symbol]
    shears: Mapping[tuple[int, int], Symbol]
    estimates: tuple[Estimate, ...]  # the moments as drawn, in N and mm


@dataclass(frozen=True, eq=False, repr=False)
class MomentCoefficients(Result):
    """The sheet names its values as `exact`'s does: `Mu_B`, `Mu_1`, `Vu_B_left`.

    There are none if the beam has no coefficients: one span, an overhang, or uneven load.
    """

    exact: BeamAnalysis
    working: CoefficientsWorking

    wu = Output[Quantity | None]()
    Vu = Output[Quantity | None]()
    Mu_negative = Output[Quantity | None]("Mu_neg")
    Mu_positive = Output[Quantity | None]("Mu_pos")

    headline = ("wu", "Vu", "Mu_negative", "Mu_positive")

    @property
    def negative_moments(self) -> tuple[Quantity, ...]:
        """At the face of each support, left to right."""
        return self._moments(LETTERS[: len(self.exact.beam.supports)])

    @property
    def positive_moments(self) -> tuple[Quantity, ...]:
        """In each span, left to right."""
        return self._moments([span.number for span in self.exact.beam.spans])

    hogging, sagging = negative_moments, positive_moments  # their earlier names

    @property
    def shears(self) -> tuple[Quantity, ...]:
        """At the left and then the right face of each span in turn."""
        return tuple(Vu.quantity for Vu in self.working.shears.values())

    def _moments(self, places: Sequence[Place]) -> tuple[Quantity, ...]:
        moments = self.working.moments
        return moments_at(moments, self.sheet.system, places) if moments else ()

    def picture(self) -> Picture:
        beam, system, estimates = self.exact.beam, self.sheet.system, self.working.estimates
        plot = moment_panel(beam, self.exact.working.envelope.moments, faint=True)
        plot.height, plot.pad = 360, Pad(1.2, 3.4, 1.2, 3.4)
        add_supports(plot, beam.supports, beam.length_mm, system)
        add_estimates(plot, estimates, system, labeled=True)
        each = (f"1/{divisor} gives {amount(M, MOMENT, system)}" for _, M, divisor in estimates)
        listed = ", ".join(each) or "none apply"
        alt = f"The exact moment envelope, and the moments by the code's coefficients: {listed}."
        return Picture([[places_panel(beam)], [plot]], alt)
