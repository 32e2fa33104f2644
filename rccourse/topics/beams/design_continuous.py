"""A continuous beam: one size throughout, with bars and stirrups for each support and span."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from rccourse.aci import cutoffs, detailing
from rccourse.figures.continuous import (
    BarRun,
    add_bars,
    add_strengths,
    describe,
    moment_panel,
    side_panel,
)
from rccourse.figures.loads import places_panel
from rccourse.figures.sections import DrawnStirrup, section_panel
from rccourse.figures.shear import StirrupZone, add_stirrups, spacings_text
from rccourse.figures.text import SMALL
from rccourse.mechanics.piecewise import Piecewise
from rccourse.model.beam import LETTERS, Span, Spanning
from rccourse.sheet.expression import Constant
from rccourse.sheet.sheet import Sheet
from rccourse.topics import (
    LENGTH,
    MOMENT,
    SPAN,
    Beam,
    CodeSheet,
    Output,
    Picture,
    Quantity,
    Result,
    Section,
    Symbol,
)
from rccourse.topics.beams.check_beam import check_proportions
from rccourse.topics.beams.sizing import describe_size
from rccourse.topics.beams.trial import Trial, designed_section
from rccourse.topics.common.folds import include_together
from rccourse.topics.common.span_sections import is_symmetric
from rccourse.topics.development import anchorage as anchoring
from rccourse.topics.development import top_bars
from rccourse.topics.development.anchorage import Anchorage, anchorage
from rccourse.topics.development.development_length import bar_development
from rccourse.topics.flexure.design_flexure import FlexuralDesign
from rccourse.topics.loads import places
from rccourse.topics.loads.analyze_beam import ContinuousAnalysis
from rccourse.topics.loads.places import Place, side_of
from rccourse.topics.service.crack_width import SPREAD_IN_FLANGE, CrackWidth, crack_width
from rccourse.topics.service.deflection import Deflection, tip_uplift
from rccourse.topics.shear.stirrup_zones import StirrupZones
from rccourse.units.registry import plain


def design_continuous(sheet: CodeSheet, trial: Trial) -> "ContinuousDesign":
    """What `design_beam` does with a continuous beam. Moments are taken at supports' centers."""
    given, loads, beam = trial.given, trial.loads, trial.beam
    code, (_, exposure, support_width) = given.code, given.conditions
    assert isinstance(loads, ContinuousAnalysis)
    top = {at: each for at, each in trial.flexure.items() if isinstance(at, str)}
    bottom = {at: each for at, each in trial.flexure.items() if isinstance(at, int)}
    bars = places.titled("Top bars", top) | places.titled("Bottom bars", bottom)
    if not trial.stirrups:
        stuck = [at for at, design in trial.flexure.items() if not design.bars]
        sheet.conclusion = f"{describe_size(trial)} No bars will do {places.where(stuck)}."
        sheet.include(loads.sheet)
        for title, part in bars.items():
            sheet.include(part, title=title)
        return ContinuousDesign(sheet, beam=beam, loads=loads, top=top, bottom=bottom)

    runs = {at: _run_top_bars(loads, at, each, support_width) for at, each in top.items()}
    design = ContinuousDesign(
        sheet,
        beam=beam,
        loads=loads,
        top=top,
        bottom=bottom,
        sections=trial.sections,
        stirrups=trial.stirrups,
        deflection=trial.deflections,
        cracking=places.once_each(
            trial.flexure,
            lambda at: crack_width(designed_section(trial.flexure[at]), exposure, code=code),
        ),
        anchorage=_anchor_ends(loads, top, trial.sections, support_width),
        top_runs={at: (run.start, run.end) for at, run in runs.items()},
    )
    if given.slab and top:
        sheet.unchecked(*SPREAD_IN_FLANGE)
    sheet.settled(*(tip_uplift(span) for span in beam.spans))  # each is with the span behind it
    check_proportions(sheet, beam, trial.outline, given.slab, support_width)
    _write_tables(sheet, design)
    bottom_ends = _anchor_bottom_bars(loads, trial.sections, support_width)
    _note_bar_ends(sheet, design, bottom_ends, runs)
    if trial.bars_clash:
        gap = sheet.found("s_layers", trial.gap, "clear gap between top and bottom bars", LENGTH)
        label = "the top bars clear the bottom bars"
        least = detailing.gap_between_layers(sheet.code)
        sheet.check(gap >= least, label, "Deepen the beam.", "25.2.2")
    ends = [*((at, run.working) for at, run in runs.items()), *bottom_ends.items()]
    failing = _include_parts(sheet, design, bars, ends)
    said = [
        places.bars_in_words(face, {at: str(each.bars) for at, each in designs.items()})
        for face, designs in (("Top", design.top), ("Bottom", design.bottom))
    ]
    if failing:
        said.append(f"See: {'; '.join(failing)}.")
    sheet.conclusion = " ".join(filter(None, [describe_size(trial), *said]))
    return design


class _TopRun(NamedTuple):
    """Measured from the left end of the beam. `at_tip` says so if the bars need hooks there."""

    start: Quantity
    end: Quantity
    at_tip: str
    working: CodeSheet


def _anchor_ends(
    loads: ContinuousAnalysis,
    top: Mapping[str, FlexuralDesign],
    sections: Mapping[Place, Section],
    support_width: Quantity | None,
) -> dict[str, Anchorage]:
    """Bottom bars at a pinned end, and top bars at a fixed one. An overhang has neither."""
    beam, code = loads.beam, loads.sheet.basis

    def anchor(span: Span, j: int) -> Anchorage:
        Vu = abs(loads.working.shears[span.number, j].quantity)
        if beam.supports[j].fixed:
            section = designed_section(top[LETTERS[j]])
            return anchorage(section, "fixed", Vu, support_width=support_width, code=code)
        peak = loads.working.peaks[span.number]
        reach = SPAN.quantity(abs(peak - beam.supports[j].x), beam.system)
        return anchorage(sections[span.number], "simple", Vu, reach, support_width, code=code)

    first, last, ends = beam.spans[0], beam.spans[-1], {}
    if first.left is not None:
        ends["A"] = anchor(first, first.left)
    if last.right is not None:
        ends[LETTERS[last.right]] = ends["A"] if is_symmetric(beam) else anchor(last, last.right)
    return ends


def _anchor_bottom_bars(
    loads: ContinuousAnalysis, sections: Mapping[Place, Section], support_width: Quantity | None
) -> dict[str, CodeSheet]:
    """Load farther along can make a positive moment at a fixed end, and stress its bottom bars."""
    beam, code, envelope = loads.beam, loads.sheet.basis, loads.working.envelope
    sheets = {}
    fixed = [(span, j) for span in beam.spans for j in span.ends if beam.supports[j].fixed]
    for span, j in fixed:
        worst = envelope.worst_at(envelope.solved.moment, beam.supports[j].x, side_of(span, j), 1)
        if worst.size <= 1e-9 * plain(loads.Mu):
            continue
        at = LETTERS[j]
        sheet = sheets[at] = CodeSheet(f"Anchorage of the bottom bars at {at}", beam.system, code)
        sheet.found("Mu", worst.size, f"positive moment at {at}, under {worst.arrangement}", MOMENT)
        bond = bar_development(sections[span.number], "positive", code)
        needs = anchoring.write_lengths(sheet, bond)
        width = anchoring.write_support_width(sheet, support_width)
        sheet.conclusion = anchoring.write_fixed_end(sheet, needs, width).advice
    return sheets


def _run_top_bars(
    loads: ContinuousAnalysis, at: str, design: FlexuralDesign, support_width: Quantity | None
) -> _TopRun:
    assert design.bars is not None
    beam, j, code = loads.beam, LETTERS.index(at), loads.sheet.basis
    sheet = CodeSheet(f"Length of the top bars at {at}", beam.system, code)
    needs = anchoring.write_lengths(
        sheet, bar_development(designed_section(design), "negative", code)
    )
    d = sheet.given("d", design.working.given.d, "effective depth")
    db = sheet.given("db", design.bars.bar.diameter, "bar diameter")
    width = anchoring.write_support_width(sheet, support_width)
    l_ext = cutoffs.extension(sheet, d, db)
    start, end = top_bars.write_run(sheet, loads.working.envelope, j, needs.ld, l_ext, width)
    x, at_tip = beam.supports[j].x, ""
    room = min({x, beam.length_mm - x} - {0.0})
    if room - needs.c_end.value < needs.ld.value:  # the beam ends too soon
        reach = Constant.of(SPAN.quantity(room, beam.system))
        at_tip = anchoring.write_free_end(sheet, needs, reach).advice
    run = f"From {SPAN.show(start, beam.system)} to {SPAN.show(end, beam.system)}."
    sheet.conclusion = f"{run} {at_tip}".strip()
    return _TopRun(
        SPAN.quantity(start, beam.system), SPAN.quantity(end, beam.system), at_tip, sheet
    )


def _write_tables(sheet: CodeSheet, design: "ContinuousDesign") -> None:
    def bars(place: FlexuralDesign | None) -> list[Symbol | str]:
        if place is None or place.strength is None:
            return ["–"] * 3
        return [place.working.given.Mu, str(place.bars), place.strength.working.phiMn]

    def over_support(at: str) -> list[Symbol | str]:
        run = (SPAN.show(plain(x), sheet.system) for x in design.top_runs[at])
        return [at, *bars(design.top[at]), *run]

    def in_span(i: int) -> list[Symbol | str]:
        zones, worst = design.stirrups[i], design.deflection[i].working
        stirrups = spacings_text(zones.working.zones, str(zones.critical.stirrup), sheet.system)
        shear = zones.outputs()["Vu"], stirrups
        return [str(i), *bars(design.bottom.get(i)), *shear, worst.live, worst.long_term]

    sheet.heading("Bars and stirrups")
    if design.top:
        columns = ("Support", "{Mu}", "top bars", "{phiMn}", "from", "to")
        sheet.table(columns, map(over_support, design.top))
    sheet.table(
        ("Span", "{Mu}", "bottom bars", "{phiMn}", "{Vu}", "stirrups", "{delta_L}", "{delta_LT}"),
        map(in_span, design.stirrups),
    )
    sheet.note("Bottom bars run the whole of their span, and are lapped over the inner supports.")


def _note_bar_ends(
    sheet: CodeSheet,
    design: "ContinuousDesign",
    bottom_ends: Mapping[str, Sheet],
    runs: Mapping[str, _TopRun],
) -> None:
    """A hook must not be learned of only by opening the working."""
    alike: dict[str, list[Place]] = {}
    for at, end in design.anchorage.items():
        alike.setdefault(end.sheet.conclusion, []).append(at)
    for advice, ends in alike.items():
        sheet.note(f"Anchorage {places.where(ends)}. {advice}")
    for title, part in _by_title(bottom_ends.values()).items():
        sheet.note(f"{title}. {part.conclusion}")
    for at, run in runs.items():
        if run.at_tip:
            sheet.note(f"Top bars at {at}. {run.at_tip}")


def _include_parts(
    sheet: CodeSheet,
    design: "ContinuousDesign",
    bars: Mapping[str, Sheet],
    ends: Iterable[tuple[str, Sheet]],
) -> list[str]:
    """The working, under a line for each kind. Gives the titles of the parts that fail."""
    beam = design.beam
    spans, supports = [span.number for span in beam.spans], LETTERS[: len(beam.supports)]
    if is_symmetric(beam) and len(spans) > 1:
        sheet.note("The right half of the beam mirrors the left, and is not shown again.")
        spans, supports = spans[: (len(spans) + 1) // 2], supports[: (len(supports) + 1) // 2]
    Vu = max((zones.outputs()["Vu"] for zones in design.stirrups.values()), key=lambda V: V.value)
    long_term = (each.working.long_term for each in design.deflection.values())
    worst = max(long_term, key=lambda delta: abs(delta.value))
    w = max((each.working.w for each in design.cracking.values()), key=lambda w: w.value)
    stirrups = _by_title(design.stirrups[i].sheet for i in spans)
    deflections = _by_title(design.deflection[i].sheet for i in spans)
    lengths = _by_title(working for at, working in ends if at in supports)
    kinds = {
        "Loads": _by_title([design.loads.sheet]),
        "Bars for each support and span": bars,
        f"Stirrups, for a shear of up to {Vu}": stirrups,
        f"Long-term deflection, up to {worst}": deflections,
        f"Cracks, up to {w} wide": places.titled("Crack control", design.cracking),
        "Where the bars end": places.titled("Anchorage", design.anchorage) | lengths,
    }
    for title, parts in kinds.items():
        include_together(sheet, title, parts)
    return [title for parts in kinds.values() for title, part in parts.items() if not part.ok]


def _by_title(sheets: Iterable[Sheet]) -> dict[str, Sheet]:
    return {sheet.title: sheet for sheet in sheets}


@dataclass(frozen=True, eq=False, repr=False)
class ContinuousDesign(Result):
    """Parts are found by a support's letter or a span's number: `top["B"]`, `bottom[1]`.

    `sections` are those at each place, and `top_runs` say where each support's top bars start and
    end. If no bars will do somewhere, everything after `bottom` is empty.
    """

    beam: Beam
    loads: ContinuousAnalysis
    top: Mapping[str, FlexuralDesign]
    bottom: Mapping[int, FlexuralDesign]
    sections: Mapping[Place, Section] = field(default_factory=dict)
    stirrups: Mapping[int, StirrupZones] = field(default_factory=dict)
    deflection: Mapping[int, Deflection] = field(default_factory=dict)
    cracking: Mapping[Place, CrackWidth] = field(default_factory=dict)
    anchorage: Mapping[str, Anchorage] = field(default_factory=dict)
    top_runs: Mapping[str, tuple[Quantity, Quantity]] = field(default_factory=dict)

    b = Output[Quantity]()
    h = Output[Quantity]()
    d = Output[Quantity]()
    bf = Output[Quantity | None]()

    chosen = ("b", "h")
    headline = ("b", "h", "loads.Mu_negative", "loads.Mu_positive", "loads.Vu")

    def parts(self) -> dict[str, Result]:
        kinds = ("top", "bottom", "stirrups", "deflection", "cracking", "anchorage")
        each = {f"{kind}_{at}": part for kind in kinds for at, part in getattr(self, kind).items()}
        return {"loads": self.loads, **each}

    def picture(self) -> Picture:
        spans = self.beam.spans
        top = [_run(self.top[at], *map(plain, run)) for at, run in self.top_runs.items()]
        bottom = [
            _run(design, spans[i - 1].start, spans[i - 1].end)
            for i, design in self.bottom.items()
            if design.bars
        ]
        stirrups = [
            SpanStirrups(spans[i - 1].start, each.working.zones, str(each.critical.stirrup or ""))
            for i, each in self.stirrups.items()
        ]
        moments = self.loads.working.envelope.moments
        return continuous_beam_picture(self.beam, moments, top, bottom, stirrups, self._cuts())

    def _cuts(self) -> dict[str, tuple[Section, DrawnStirrup | None]]:
        """The support and the span with the largest moments."""
        groups: list[Mapping[Any, FlexuralDesign]] = [self.top, self.bottom]
        cuts = {}
        for designs in filter(None, groups if self.sections else []):
            at = places.governing({at: each.working.given.Mu.value for at, each in designs.items()})
            beside = (s for s in self.beam.spans if at in (s.number, *(LETTERS[j] for j in s.ends)))
            span = next(beside)
            stirrup = self.stirrups[span.number].critical.working.drawn
            section = self.sections[at]
            if at in self.top and span.number in self.bottom:  # those bars run through
                through = self.sections[span.number].layers
                section = section.replace(layers=[*section.layers, *through])
            cuts[f"Section {places.where([at])}"] = section, stirrup
        return cuts


def _run(design: FlexuralDesign, start: float, end: float) -> BarRun:
    assert design.strength is not None
    return BarRun(start, end, str(design.bars), plain(design.strength.phiMn))


class SpanStirrups(NamedTuple):
    """`zones` are measured from `start`."""

    start: float
    zones: Sequence[StirrupZone]
    name: str


def continuous_beam_picture(
    beam: Spanning,
    moments: Sequence[Piecewise],
    top: Sequence[BarRun],
    bottom: Sequence[BarRun],
    stirrups: Sequence[SpanStirrups],
    cuts: Mapping[str, tuple[Section, DrawnStirrup | None]],
) -> Picture:
    system, side = beam.system, side_panel(beam)
    for start, zones, _ in stirrups:
        for zone in zones:
            add_stirrups(
                side, zone._replace(start=start + zone.start, end=start + zone.end), system
            )
    if any(zone.s for each in stirrups for zone in each.zones):
        side.line(SPAN.convert(np.array([0.004, 0.996]) * beam.length_mm, system), 0.08, "hanger")
    add_bars(side, beam, top, bottom)
    for start, zones, name in stirrups:
        middle, text = (
            SPAN.convert(start + zones[-1].end / 2, system),
            spacings_text(zones, name, system),
        )
        side.label(middle, 1, text, "stirrup", "below", gap=1.6, size=SMALL, optional=True)
    plot = moment_panel(beam, moments)
    add_strengths(plot, beam, top, bottom)
    rows = [[side], [places_panel(beam)], [plot]]
    if cuts:
        rows.append([section_panel(s, system, stirrup=t, title=at) for at, (s, t) in cuts.items()])
        for panel in rows[-1]:
            panel.height = 250
    return Picture(rows, describe("beam", beam, top, bottom), width=820)
