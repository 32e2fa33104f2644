"""A continuous beam: one size throughout, with bars and stirrups for each support and span."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from rccourse.aci.editions import CodeSheet
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.figures.continuous import BarRun, SpanStirrups, continuous_beam_picture
from rccourse.figures.sections import DrawnStirrup
from rccourse.figures.shear import spacings_text
from rccourse.model.bars import Bar
from rccourse.model.beam import LETTERS, Beam, Span
from rccourse.model.section import Section
from rccourse.sheet.expression import Constant, Symbol
from rccourse.topics.beams.beam_sizing import Brief, TrialSize, conclude, size
from rccourse.topics.development import anchorage as anchoring
from rccourse.topics.development import top_bars
from rccourse.topics.development.anchorage import Anchorage, anchorage
from rccourse.topics.development.development_length import bar_development
from rccourse.topics.flexure.design_flexure import FlexuralDesign
from rccourse.topics.loads import load_steps, places
from rccourse.topics.loads.analyze_beam import ContinuousAnalysis, analyze_beam
from rccourse.topics.loads.continuous_steps import beside_name
from rccourse.topics.loads.places import Place
from rccourse.topics.result import Output, Result
from rccourse.topics.service.crack_width import SPREAD_IN_FLANGE, CrackWidth, crack_width
from rccourse.topics.service.deflection import Deflection, deflection
from rccourse.topics.shear.stirrup_zones import StirrupZones, stirrup_zones
from rccourse.topics.span_sections import hogging_ends
from rccourse.units.kinds import SPAN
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
        envelope, spans = self.loads._envelope, self.beam.spans
        top = [_run(self.top[at], *map(plain, run)) for at, run in self.top_runs.items()]
        bottom = [
            _run(design, spans[i - 1].start, spans[i - 1].end)
            for i, design in self.bottom.items()
            if design.bars
        ]
        stirrups = [
            SpanStirrups(spans[i - 1].start, each._drawn, str(each.critical.stirrup or ""))
            for i, each in self.stirrups.items()
        ]
        moments = envelope.curves(envelope.solved.moment)
        return continuous_beam_picture(self.beam, moments, top, bottom, stirrups, self._cuts())

    def _cuts(self) -> dict[str, tuple[Section, DrawnStirrup | None]]:
        """The support and the span with the largest moments."""
        cuts, groups = {}, (self.top, self.bottom) if self.sections else ()
        for at in (places.busiest(designs) for designs in groups if designs):
            beside = (s for s in self.beam.spans if at in (s.number, *(LETTERS[j] for j in s.ends)))
            span = next(beside)
            stirrup = self.stirrups[span.number].critical._drawn_stirrup()
            section = self.sections[at]
            if at in self.top and span.number in self.bottom:  # those bars run through
                through = self.sections[span.number].layers
                section = section.replace(layers=[*section.layers, *through])
            cuts[f"Section {places.where([at])}"] = section, stirrup
        return cuts


def _run(design: FlexuralDesign, start: float, end: float) -> BarRun:
    assert design.strength is not None
    return BarRun(start, end, str(design.bars), design.strength.sheet["phiMn"].value)


@dataclass(frozen=True)
class _Trial:
    """The strength design at one size. It has `sections` and `stirrups` only if the bars work."""

    loads: ContinuousAnalysis
    bending: dict[Place, FlexuralDesign]
    sections: dict[Place, Section] = field(default_factory=dict)
    stirrups: dict[int, StirrupZones] = field(default_factory=dict)

    @property
    def ok(self) -> bool:
        return bool(self.stirrups) and all(each.ok for each in self.stirrups.values())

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
    parts = [
        loads,
        *places.titled("Top bars", trial.top),
        *places.titled("Bottom bars", trial.bottom),
    ]
    if not trial.stirrups:
        stuck = [at for at, design in trial.bending.items() if not design.bars]
        conclude(brief, parts, [f"No bars will do {places.where(stuck)}."])
        return ContinuousDesign(sheet, beam, loads, trial.top, trial.bottom)

    sags = {
        s.number: deflection(**trial.of_span(s), **brief.service, code=code) for s in beam.spans
    }
    cracks = places.once_each(trial.bending, lambda at: _cracking(brief, trial.bending[at]))
    ends = _anchor_ends(brief, trial)
    runs, working = _run_top_bars(brief, trial)
    _write_schedule(sheet, trial, runs, sags)
    parts += [*trial.stirrups.values(), *sags.values(), *places.titled("Crack control", cracks)]
    parts += places.titled("Anchorage", ends)
    failing = [part.sheet.title for part in parts if not part.ok]
    said = [
        places.bars_in_words(face, {at: str(each.bars) for at, each in designs.items()})
        for face, designs in (("Top", trial.top), ("Bottom", trial.bottom))
    ]
    if failing:
        said.append(f"See: {'; '.join(failing)}.")
    conclude(brief, parts, [each for each in said if each])
    for each in working:
        sheet.include(each)
    return ContinuousDesign(
        sheet, beam, loads, trial.top, trial.bottom, trial.sections, trial.stirrups,
        sags, cracks, ends, runs,
    )  # fmt: skip


def _attempt(site: TrialSize) -> _Trial:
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
    trial = _Trial(loads, designs)
    designed = {at: each.section for at, each in trial.bending.items() if each.section}
    if len(designed) == len(trial.bending):
        for at, section in designed.items():
            trial.sections[at] = section.replace(bf=site.outline.bf, hf=site.outline.hf)
        for span in beam.spans:
            trial.stirrups[span.number] = stirrup_zones(**trial.of_span(span), code=code)
    return trial


def _cracking(brief: Brief, design: FlexuralDesign) -> CrackWidth:
    assert design.section is not None
    cracks = crack_width(design.section, brief.exposure, code=brief.sheet.code.name)
    if brief.slab and cracks.bending == "negative" and design.section.bf is None:
        cracks.sheet.warn(SPREAD_IN_FLANGE)
    return cracks


def _anchor_ends(brief: Brief, trial: _Trial) -> dict[str, Anchorage]:
    """Bottom bars at a pinned end, and top bars at a fixed one."""
    loads, beam, ends = trial.loads, trial.loads.beam, {}
    for span, j in ((beam.spans[0], beam.spans[0].left), (beam.spans[-1], beam.spans[-1].right)):
        if j is None:
            continue
        at, Vu = LETTERS[j], abs(loads.sheet[f"Vu_{beside_name(span, j)}"].quantity)
        given: dict[str, Any] = {"support_width": brief.support_width, "code": loads.sheet.basis}
        if beam.supports[j].fixed:
            ends[at] = anchorage(_designed(trial.top[at]), "fixed", Vu, **given)
            continue
        peak = loads.sheet[f"xu_{span.number}"].value
        reach = SPAN.quantity(abs(peak - beam.supports[j].x), loads.sheet.system)
        ends[at] = anchorage(trial.sections[span.number], "simple", Vu, reach, **given)
    return ends


def _designed(design: FlexuralDesign) -> Section:
    assert design.section is not None
    return design.section


def _run_top_bars(
    brief: Brief, trial: _Trial
) -> tuple[dict[str, tuple[Quantity, Quantity]], list[CodeSheet]]:
    beam, system, code = trial.loads.beam, brief.sheet.system, brief.sheet.code.name
    runs, working = {}, []
    for at, design in trial.top.items():
        j, sheet = LETTERS.index(at), CodeSheet(f"Length of the top bars at {at}", system, code)
        anchoring.write_lengths(sheet, bar_development(_designed(design), "negative", code))
        sheet.given("d", design.sheet["d"], "effective depth")
        sheet.given("db", design.sheet["db"], "bar diameter")
        anchoring.write_support_width(sheet, brief.support_width)
        start, end = top_bars.write_run(sheet, trial.loads._envelope, j, sheet["ld"])
        sheet.conclusion = f"From {SPAN.show(start, system)} to {SPAN.show(end, system)}."
        x = beam.supports[j].x
        for room in {x, beam.length_mm - x} - {0.0}:
            if room - sheet["c_end"].value < sheet["ld"].value:  # the beam ends too soon
                tip = anchoring.write_free_end(sheet, Constant.of(SPAN.quantity(room, system)))
                sheet.conclusion += f" {tip.advice}"
        runs[at] = SPAN.quantity(start, system), SPAN.quantity(end, system)
        working.append(sheet)
    return runs, working


def _write_schedule(
    sheet: CodeSheet,
    trial: _Trial,
    runs: Mapping[str, tuple[Quantity, Quantity]],
    sags: Mapping[int, Deflection],
) -> None:
    def bars(design: FlexuralDesign | None) -> list[Symbol | str]:
        if design is None or design.strength is None:
            return ["–"] * 3
        return [design.sheet["Mu"], str(design.bars), design.strength.sheet["phiMn"]]

    if trial.top:
        sheet.heading("Over the supports")
        sheet.table(
            ("Support", "{Mu}", "top bars", "{phiMn}", "from", "to"),
            (
                [at, *bars(design), *(SPAN.show(plain(x), sheet.system) for x in runs[at])]
                for at, design in trial.top.items()
            ),
        )
    rows: list[list[Symbol | str]] = []
    for i, zones in trial.stirrups.items():
        sag, stirrups = (
            sags[i].sheet,
            spacings_text(zones._drawn, str(zones.critical.stirrup), sheet.system),
        )
        row = [*bars(trial.bottom.get(i)), zones.sheet["Vu"], stirrups]
        rows.append([str(i), *row, sag["Ie"], sag["delta_L"], sag["delta_LT"]])
    sheet.heading("In the spans")
    columns = ("{Mu}", "bottom bars", "{phiMn}", "{Vu}", "stirrups", "{Ie}", "{delta_L}")
    sheet.table(("Span", *columns, "{delta_LT}"), rows)
    sheet.note("Bottom bars run the whole of their span, and are lapped over the inner supports.")
