"""A continuous beam: one size throughout, with bars and stirrups for each support and span."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from rccourse.aci import detailing
from rccourse.aci.editions import CodeSheet
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.figures.continuous import BarRun, SpanStirrups, continuous_beam_picture
from rccourse.figures.sections import DrawnStirrup
from rccourse.figures.shear import spacings_text
from rccourse.model.bars import Bar
from rccourse.model.beam import LETTERS, Beam, Span
from rccourse.model.section import Section
from rccourse.result import Output, Result
from rccourse.sheet.expression import Expr, Symbol
from rccourse.sheet.sheet import Sheet
from rccourse.topics.beams.beam_sizing import Brief, TrialSize, conclude, size
from rccourse.topics.beams.continuous_bar_ends import (
    TopRun,
    anchor_ends,
    anchor_sagging_ends,
    designed_section,
    run_top_bars,
)
from rccourse.topics.common.folds import include_together
from rccourse.topics.common.span_sections import hogging_ends, is_symmetric
from rccourse.topics.development.anchorage import Anchorage
from rccourse.topics.flexure.design_flexure import FlexuralDesign
from rccourse.topics.loads import load_steps, places
from rccourse.topics.loads.analyze_beam import ContinuousAnalysis, analyze_beam, every_pattern
from rccourse.topics.loads.places import Place
from rccourse.topics.service.crack_width import SPREAD_IN_FLANGE, CrackWidth, crack_width
from rccourse.topics.service.deflection import Deflection, deflection
from rccourse.topics.shear.design_stirrups import drawn_stirrup
from rccourse.topics.shear.stirrup_zones import StirrupZones, drawn_zones, stirrup_zones
from rccourse.units.kinds import LENGTH, SPAN
from rccourse.units.numbers import at_most
from rccourse.units.registry import Quantity, plain

_SPAN_TO_DEPTH, _OVERHANG_TO_DEPTH = 12, 7.5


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
            SpanStirrups(spans[i - 1].start, drawn_zones(each), str(each.critical.stirrup or ""))
            for i, each in self.stirrups.items()
        ]
        moments = every_pattern(self.loads).moments
        return continuous_beam_picture(self.beam, moments, top, bottom, stirrups, self._cuts())

    def _cuts(self) -> dict[str, tuple[Section, DrawnStirrup | None]]:
        """The support and the span with the largest moments."""
        cuts, groups = {}, (self.top, self.bottom) if self.sections else ()
        for at in (places.busiest(designs) for designs in groups if designs):
            beside = (s for s in self.beam.spans if at in (s.number, *(LETTERS[j] for j in s.ends)))
            span = next(beside)
            stirrup = drawn_stirrup(self.stirrups[span.number].critical)
            section = self.sections[at]
            if at in self.top and span.number in self.bottom:  # those bars run through
                through = self.sections[span.number].layers
                section = section.replace(layers=[*section.layers, *through])
            cuts[f"Section {places.where([at])}"] = section, stirrup
        return cuts


def _run(design: FlexuralDesign, start: float, end: float) -> BarRun:
    assert design.strength is not None
    return BarRun(start, end, str(design.bars), plain(design.strength.phiMn))


@dataclass(frozen=True)
class _StrengthDesign:
    """The strength design at one size. It has `sections` and `stirrups` only if the bars work."""

    loads: ContinuousAnalysis
    bending: dict[Place, FlexuralDesign]
    least_gap: Expr  # between top and bottom bars
    sections: dict[Place, Section] = field(default_factory=dict)
    stirrups: dict[int, StirrupZones] = field(default_factory=dict)

    @property
    def ok(self) -> bool:
        shears = self.stirrups.values()
        return bool(shears) and all(each.ok for each in shears) and not self.bars_clash

    @property
    def gap(self) -> float:
        """The least clear distance between a span's bottom bars and the top bars at its ends."""
        beam, gaps = self.loads.beam, []
        for span in beam.spans:
            for j in hogging_ends(beam, span):
                above = self.sections[LETTERS[j]].bar_rows[-1]
                below = self.sections[span.number].bar_rows[0]
                radii = (max(above.diameters) + max(below.diameters)) / 2
                gaps.append(below.depth - above.depth - radii)
        return min(gaps, default=math.inf)

    @property
    def bars_clash(self) -> bool:
        return not at_most(self.least_gap.value, self.gap)

    @property
    def top(self) -> dict[str, FlexuralDesign]:
        return {at: each for at, each in self.bending.items() if isinstance(at, str)}

    @property
    def bottom(self) -> dict[int, FlexuralDesign]:
        return {at: each for at, each in self.bending.items() if isinstance(at, int)}

    @property
    def flexures(self) -> list[FlexuralDesign]:
        return list(self.bending.values())

    @property
    def stirrup(self) -> Bar | None:
        chosen = (each.critical.stirrup for each in self.stirrups.values())
        bars = [each.bar for each in chosen if each]
        return max(bars, key=lambda bar: plain(bar.diameter), default=None)

    def of_span(self, span: Span) -> dict[str, Any]:
        """The arguments that name one span to `stirrup_zones` and `deflection`."""
        beam, at = self.loads.beam, LETTERS[span.ends[0]] if span.overhangs else span.number
        ends = [self.sections[LETTERS[j]] for j in hogging_ends(beam, span)]
        return {"beam": beam, "section": self.sections[at], "span": span.number, "ends": ends}


def design_continuous(brief: Brief) -> ContinuousDesign:
    """What `design_beam` does with a continuous beam. Moments are taken at supports' centres."""
    sheet, code = brief.sheet, brief.sheet.code.name
    if brief.compression_steel:
        raise InputError(
            "compression_steel is for a simple span or a cantilever. For one section of a "
            "continuous beam, give its moment to design_flexure."
        )
    lengths = zip(load_steps.write_spans(sheet, brief.beam), brief.beam.spans, strict=True)
    rules = [(L, _OVERHANG_TO_DEPTH if span.overhangs else _SPAN_TO_DEPTH) for L, span in lengths]
    trial = size(brief, *max(rules, key=lambda rule: rule[0].value / rule[1]), _attempt)
    loads, beam = trial.loads, trial.loads.beam
    bars = places.titled("Top bars", trial.top) | places.titled("Bottom bars", trial.bottom)
    if not trial.stirrups:
        stuck = [at for at, design in trial.bending.items() if not design.bars]
        conclude(brief, [loads], [f"No bars will do {places.where(stuck)}."])
        for title, part in bars.items():
            sheet.include(part, title=title)
        return ContinuousDesign(sheet, beam=beam, loads=loads, top=trial.top, bottom=trial.bottom)

    runs = {
        at: run_top_bars(loads, at, each, brief.support_width) for at, each in trial.top.items()
    }
    design = ContinuousDesign(
        sheet,
        beam=beam,
        loads=loads,
        top=trial.top,
        bottom=trial.bottom,
        sections=trial.sections,
        stirrups=trial.stirrups,
        deflection={
            span.number: deflection(**trial.of_span(span), **brief.service, code=code)
            for span in beam.spans
        },
        cracking=places.once_each(
            trial.bending,
            lambda at: crack_width(designed_section(trial.bending[at]), brief.exposure, code=code),
        ),
        anchorage=anchor_ends(loads, trial.top, trial.sections, brief.support_width),
        top_runs={at: (run.start, run.end) for at, run in runs.items()},
    )
    if brief.slab and trial.top:
        sheet.warn(SPREAD_IN_FLANGE)
    _write_tables(sheet, design)
    sagging = anchor_sagging_ends(loads, trial.sections, brief.support_width)
    _note_bar_ends(sheet, design, sagging, runs)
    if trial.bars_clash:
        gap = sheet.found("s_layers", trial.gap, "clear gap between top and bottom bars", LENGTH)
        label = "the top bars clear the bottom bars"
        sheet.check(gap >= trial.least_gap, label, "Deepen the beam.", "25.2.2")
    ends = [*((at, run.working) for at, run in runs.items()), *sagging.items()]
    failing = _include_parts(sheet, design, bars, ends)
    said = [
        places.bars_in_words(face, {at: str(each.bars) for at, each in designs.items()})
        for face, designs in (("Top", design.top), ("Bottom", design.bottom))
    ]
    if failing:
        said.append(f"See: {'; '.join(failing)}.")
    conclude(brief, [], [each for each in said if each])
    return design


def _attempt(site: TrialSize) -> _StrengthDesign:
    beam, code = site.beam, site.brief.sheet.code.name
    loads = analyze_beam(beam, site.outline, code=code)
    assert isinstance(loads, ContinuousAnalysis)
    cantilevered = {LETTERS[j] for span in beam.spans if span.overhangs for j in span.ends}
    held: list[Place] = [LETTERS[j] for j in range(len(beam.supports)) if beam.restrains(j)]
    where = held + [span.number for span in beam.spans if not span.overhangs]
    Mu = {at: loads.sheet[f"Mu_{at}"] for at in where}
    designs = places.once_each(
        {at: (places.bending_at(at), at in cantilevered, f"{Mu[at].value:.9g}") for at in where},
        lambda at: site.flexure(Mu[at].quantity, places.bending_at(at), at in cantilevered),
    )
    bare = _StrengthDesign(loads, designs, detailing.gap_between_layers(site.brief.sheet.code))
    if any(design.section is None for design in designs.values()):
        return bare
    flange = {"bf": site.outline.bf, "hf": site.outline.hf}
    sections = {at: designed_section(each).replace(**flange) for at, each in designs.items()}
    bent = replace(bare, sections=sections)
    stirrups = {span.number: stirrup_zones(**bent.of_span(span), code=code) for span in beam.spans}
    return replace(bent, stirrups=stirrups)


def _write_tables(sheet: CodeSheet, design: ContinuousDesign) -> None:
    def bars(place: FlexuralDesign | None) -> list[Symbol | str]:
        if place is None or place.strength is None:
            return ["–"] * 3
        return [place.sheet["Mu"], str(place.bars), place.strength.sheet["phiMn"]]

    def over_support(at: str) -> list[Symbol | str]:
        run = (SPAN.show(plain(x), sheet.system) for x in design.top_runs[at])
        return [at, *bars(design.top[at]), *run]

    def in_span(i: int) -> list[Symbol | str]:
        zones, sag = design.stirrups[i], design.deflection[i].sheet
        stirrups = spacings_text(drawn_zones(zones), str(zones.critical.stirrup), sheet.system)
        shear = zones.sheet["Vu"], stirrups
        return [str(i), *bars(design.bottom.get(i)), *shear, sag["delta_L"], sag["delta_LT"]]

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
    design: ContinuousDesign,
    sagging: Mapping[str, Sheet],
    runs: Mapping[str, TopRun],
) -> None:
    """A hook must not be learned of only by opening the working."""
    anchored = places.titled("Anchorage", design.anchorage) | _by_title(sagging.values())
    for title, part in anchored.items():
        sheet.note(f"{title}. {part.conclusion}")
    for at, run in runs.items():
        if run.at_tip:
            sheet.note(f"Top bars at {at}. {run.at_tip}")


def _include_parts(
    sheet: CodeSheet,
    design: ContinuousDesign,
    bars: Mapping[str, Sheet],
    ends: Iterable[tuple[str, Sheet]],
) -> list[str]:
    """The working, under a line for each kind. Gives the titles of the parts that fail."""
    beam = design.beam
    spans, supports = [span.number for span in beam.spans], LETTERS[: len(beam.supports)]
    if is_symmetric(beam) and len(spans) > 1:
        sheet.note("The right half of the beam mirrors the left, and is not shown again.")
        spans, supports = spans[: (len(spans) + 1) // 2], supports[: (len(supports) + 1) // 2]
    Vu = max((zones.sheet["Vu"] for zones in design.stirrups.values()), key=lambda V: V.value)
    sags = (each.sheet["delta_LT"] for each in design.deflection.values())
    sag = max(sags, key=lambda delta: abs(delta.value))
    w = max((each.sheet["w"] for each in design.cracking.values()), key=lambda w: w.value)
    stirrups = _by_title(design.stirrups[i].sheet for i in spans)
    deflections = _by_title(design.deflection[i].sheet for i in spans)
    lengths = _by_title(working for at, working in ends if at in supports)
    kinds = {
        "Loads": _by_title([design.loads.sheet]),
        "Bars for each support and span": bars,
        f"Stirrups, for a shear of up to {Vu}": stirrups,
        f"Long-term deflection, up to {sag}": deflections,
        f"Cracks, up to {w} wide": places.titled("Crack control", design.cracking),
        "Where the bars end": places.titled("Anchorage", design.anchorage) | lengths,
    }
    for title, parts in kinds.items():
        include_together(sheet, title, parts)
    return [title for parts in kinds.values() for title, part in parts.items() if not part.ok]


def _by_title(sheets: Iterable[Sheet]) -> dict[str, Sheet]:
    return {sheet.title: sheet for sheet in sheets}
