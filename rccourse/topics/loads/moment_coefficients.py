"""The code's approximate moments and shears, beside the exact envelope."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, get_args

from rccourse.aci import coefficients
from rccourse.aci.coefficients import Ends
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.aci.loads import DEAD_ALONE, DEAD_AND_LIVE
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.figures.continuous import Estimate, coefficients_picture
from rccourse.model.base import read_model
from rccourse.model.beam import LETTERS, Beam
from rccourse.model.section import Section
from rccourse.sheet.expression import Expr, Symbol, maximum, total
from rccourse.topics.development.anchorage import read_support_width
from rccourse.topics.loads import load_steps
from rccourse.topics.loads.analyze_beam import BeamAnalysis, analyze_beam
from rccourse.topics.loads.continuous_steps import beside_name
from rccourse.topics.loads.envelope_steps import Envelope, moments_at
from rccourse.topics.loads.load_steps import Loads
from rccourse.topics.result import Output, Result, calculation
from rccourse.units.kinds import FORCE, LINE_LOAD, MOMENT, SPAN, Kind
from rccourse.units.reading import Given, read_choice, read_flag
from rccourse.units.registry import Quantity


@dataclass(frozen=True, eq=False, repr=False)
class MomentCoefficients(Result):
    """The sheet names its values as `exact`'s does: `Mu_B`, `Mu_1`, `Vu_B_left`.

    There are none if the beam has no coefficients: one span, an overhang, or uneven load.
    """

    exact: BeamAnalysis
    _estimates: tuple[Estimate, ...]  # the moments as drawn, in N and mm

    wu = Output[Quantity | None]()
    Vu = Output[Quantity | None]()
    Mu_negative = Output[Quantity | None]("Mu_neg")
    Mu_positive = Output[Quantity | None]("Mu_pos")

    headline = ("wu", "Vu", "Mu_negative", "Mu_positive")

    @property
    def hogging(self) -> tuple[Quantity, ...]:
        """At the face of each support, left to right."""
        return self._moments(LETTERS[: len(self.exact.beam.supports)])

    @property
    def sagging(self) -> tuple[Quantity, ...]:
        """In each span, left to right."""
        return self._moments([span.number for span in self.exact.beam.spans])

    @property
    def shears(self) -> tuple[Quantity, ...]:
        """At the left and then the right face of each span in turn."""
        ends = (beside_name(span, j) for span in self.exact.beam.spans for j in span.ends)
        return tuple(self.sheet[f"Vu_{end}"].quantity for end in ends if self._estimates)

    def _moments(self, places: Sequence[object]) -> tuple[Quantity, ...]:
        return moments_at(self.sheet, places) if self._estimates else ()

    def picture(self) -> Picture:
        envelope = self.exact._every_pattern()
        moments = envelope.curves(envelope.solved.moment)
        return coefficients_picture(envelope.beam, moments, self._estimates)


class _Row(NamedTuple):
    place: str
    value: Symbol
    exact: float


@calculation
def moment_coefficients(
    beam: Beam,
    section: Section | None = None,
    ends: Ends | None = None,
    support_width: Given | None = None,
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
    if exact.self_weight is not None:
        loads = loads.with_self_weight(sheet.given("w_self", exact.self_weight, "self-weight"))
    bs = None if width is None else sheet.given("w_support", width, "width of the supports")

    sheet.heading("Conditions")
    estimates: list[Estimate] = []
    if _check_form(sheet, beam, loads):
        wu = _write_load(sheet, loads)
        clear = _write_clear_spans(sheet, loads.lengths, bs)
        short = is_slab and coefficients.is_short_slab(sheet, clear)
        envelope, face = exact._every_pattern(), bs.value / 2 if bs else 0.0
        sheet.heading("Moments")
        hogging = _write_hogging(sheet, envelope, wu, clear, held, short, face, estimates)
        sagging = _write_sagging(sheet, exact, wu, clear, held, estimates)
        with sheet.folded("Shears"):
            shears = _write_shears(sheet, envelope, wu, clear, face)
        _compare(sheet, hogging, sagging, shears)
    sheet.include(exact.sheet)
    if not sheet.ok:
        sheet.conclusion = "The coefficients may not be used for this beam."
    return MomentCoefficients(sheet, exact, tuple(estimates))


def _read_ends(ends: object, beam: Beam) -> list[Ends]:
    if ends is None:
        return ["column" if end == "fixed" else "unrestrained" for end in (beam.left, beam.right)]
    held: Ends = read_choice(ends, "ends", get_args(Ends))
    if held == "unrestrained" and "fixed" in (beam.left, beam.right):
        raise InputError('ends = "unrestrained", but an end is fixed. Leave one of them out.')
    return [held, held]


def _check_form(sheet: CodeSheet, beam: Beam, loads: Loads) -> bool:
    """The conditions without which there is no coefficient to use."""
    overhangs = sum(span.overhangs for span in beam.spans)
    uneven = sum(bool(load.places and load.size.value) for load in (*loads.dead, *loads.live))
    with sheet.unshown():
        spans = sheet.given("n_spans", len(beam.spans) - overhangs, "supported spans")
        free = sheet.given("n_overhangs", overhangs, "overhangs")
        placed = sheet.given("n_uneven", uneven, "point and partial loads")
    for condition, label in (
        (spans >= 2, "there are two or more spans"),
        (free <= 0, "no end overhangs"),
        (placed <= 0, "there is no point load or partial load"),
    ):
        sheet.check(condition, label, coefficients.REMEDY, "6.5.1")
    return sheet.ok


def _write_load(sheet: CodeSheet, loads: Loads) -> Symbol:
    """The last two conditions, and then the factored load."""
    coefficients.check_spans(sheet, loads.lengths)
    dead, live = (
        total(load.size for load in case if not load.places) for case in (loads.dead, loads.live)
    )
    with sheet.unshown():
        dead = dead if dead > 0 else sheet.let("w_dead", 0, "no dead load", LINE_LOAD)
        live = live if live > 0 else sheet.let("w_live", 0, "no live load", LINE_LOAD)
    coefficients.check_live_load(sheet, dead, live)
    sheet.heading("Load and clear spans")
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


def _write_hogging(
    sheet: CodeSheet,
    envelope: Envelope,
    wu: Symbol,
    clear: Sequence[Symbol],
    held: Sequence[Ends],
    short_slab: bool,
    face: float,
    estimates: list[Estimate],
) -> list[_Row]:
    beam, count, rows = envelope.beam, len(clear), []
    for j, support in enumerate(beam.supports):
        end = held[0] if j == 0 else held[1]
        rule = coefficients.support_divisor(min(j, count - j), count, end, short_slab)
        if rule is None:
            continue
        divisor, why = rule
        beside, at = clear[max(j - 1, 0) : j + 1], LETTERS[j]
        ln: Expr = total(beside) / 2 if beside[0].value != beside[-1].value else beside[0]
        Mu = coefficients.moment(sheet, f"Mu_{at}", wu, ln, divisor, f"at {at}: {why}")
        faces = [x for x in (support.x - face, support.x + face) if 0 <= x <= beam.length_mm]
        exact = max(envelope.worst_at(envelope.solved.moment, x, "right", -1)[0] for x in faces)
        rows.append(_Row(f"hogging at {at}", Mu, exact if beam.restrains(j) else 0.0))
        estimates.append(Estimate(support.x, -Mu.value, divisor))
    return rows


def _write_sagging(
    sheet: CodeSheet,
    exact: BeamAnalysis,
    wu: Symbol,
    clear: Sequence[Symbol],
    held: Sequence[Ends],
    estimates: list[Estimate],
) -> list[_Row]:
    rows = []
    for i, ln in enumerate(clear, start=1):
        divisor, why = coefficients.span_divisor({1: held[0], len(clear): held[1]}.get(i))
        Mu = coefficients.moment(sheet, f"Mu_{i}", wu, ln, divisor, f"in span {i}: {why}")
        rows.append(_Row(f"sagging in span {i}", Mu, exact.sheet[f"Mu_{i}"].value))
        estimates.append(Estimate(exact.sheet[f"xu_{i}"].value, Mu.value, divisor))
    return rows


def _write_shears(
    sheet: CodeSheet, envelope: Envelope, wu: Symbol, clear: Sequence[Symbol], face: float
) -> list[_Row]:
    beam, effect, rows = envelope.beam, envelope.solved.shear, []
    for span, ln in zip(beam.spans, clear, strict=True):
        for j in span.ends:
            raised = span.number in (1, len(clear)) and 0 < j < len(clear)
            if span.left == j:
                side, (exact, _) = "right", envelope.worst_at(effect, span.start + face, "right", 1)
            else:
                side, (exact, _) = "left", envelope.worst_at(effect, span.end - face, "left", -1)
            place = f"shear {side} of {LETTERS[j]}"
            Vu = coefficients.shear(sheet, f"Vu_{beside_name(span, j)}", wu, ln, raised, place)
            rows.append(_Row(place, Vu, exact))
    return rows


def _compare(
    sheet: CodeSheet, hogging: list[_Row], sagging: list[_Row], shears: list[_Row]
) -> None:
    def cells(row: _Row, kind: Kind) -> list[Symbol | str]:
        if row.exact <= 0:
            return [row.place, row.value, "none", "–"]
        exact = kind.show(row.exact, sheet.system)
        return [row.place, row.value, exact, f"{row.value.value / row.exact:.2f}"]

    columns = ("", "by coefficient", "exact", "ratio")
    sheet.heading("Beside the exact envelope")
    sheet.table(columns, (cells(row, MOMENT) for row in hogging + sagging))
    with sheet.folded("The same for shear"):
        sheet.table(columns, (cells(row, FORCE) for row in shears))
    sheet.note(
        "The exact beam stands on knife edges, centre to centre, and is read at the supports' "
        "faces. The coefficients allow for the restraint of real supports, so they can be lower."
    )
    with sheet.unshown():
        for name, rows in (("Mu_neg", hogging), ("Mu_pos", sagging), ("Vu", shears)):
            sheet.let(name, maximum(*(row.value for row in rows)), "the largest")
    ratios = [row.value.value / row.exact for row in hogging + sagging if row.exact > 0]
    sheet.conclusion = "The coefficients apply."
    if ratios:
        sheet.conclusion += (
            f" They give {min(ratios):.0%} to {max(ratios):.0%} of the exact moments."
        )
