"""The design of a beam at one trial size, whether it has one span or many."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from rccourse.aci import detailing, materials
from rccourse.model.bars import Bar, Bars
from rccourse.model.beam import LETTERS, Span
from rccourse.model.section import Bending
from rccourse.sheet.expression import Constant
from rccourse.topics import (
    LENGTH,
    LINE_LOAD,
    Beam,
    CodeSheet,
    Expr,
    InputError,
    Quantity,
    Section,
    Symbol,
)
from rccourse.topics.beams.check_beam import (
    CastSlab,
    Conditions,
    flange_span,
    share_of_limit,
)
from rccourse.topics.common.span_sections import continuous_ends
from rccourse.topics.flexure.design_flexure import FlexuralDesign, design_flexure
from rccourse.topics.flexure.flange_width import FlangeWidth, flange_width
from rccourse.topics.loads import places
from rccourse.topics.loads.analyze_beam import BeamAnalysis, analyze_beam
from rccourse.topics.loads.places import Place
from rccourse.topics.service.deflection import Deflection, deflection
from rccourse.topics.shear.stirrup_zones import StirrupZones, stirrup_zones
from rccourse.units.kinds import typed
from rccourse.units.numbers import at_most
from rccourse.units.registry import plain


@dataclass(frozen=True)
class DesignInputs:
    """What the designer was given. A size or bar that is None is the designer's to choose."""

    sheet: CodeSheet
    beam: Beam
    fc: Quantity
    fy: Quantity
    b: Quantity | None
    h: Quantity | None
    bar: Bar | None
    cover: Symbol | None
    slab: CastSlab | None
    compression_steel: bool | Bars
    conditions: Conditions

    @property
    def code(self) -> str:
        return self.sheet.code.name


@dataclass(frozen=True)
class Trial:
    """A beam of one size, whose outer bars stand where `bar` would, inside `stirrup`.

    Each step is worked when it is first asked for, so a size that fails early costs little.
    """

    given: DesignInputs
    outline: Section
    beam: Beam  # with the weight of any slab beyond the flange
    flange: FlangeWidth | None
    bar: Bar
    stirrup: Bar
    settled: bool = False  # whether the design must start from `bar`

    @cached_property
    def loads(self) -> BeamAnalysis:
        return analyze_beam(self.beam, self.outline, code=self.given.code)

    @cached_property
    def flexure(self) -> dict[Place, FlexuralDesign]:
        """Top bars at each support that has a moment, and bottom bars in each span."""
        beam, Mu = self.beam, self.loads.working.moments
        supports = [LETTERS[j] for j in range(len(beam.supports)) if beam.restrains(j)]
        where: list[Place] = [*supports, *(s.number for s in beam.spans if not s.overhangs)]
        determinate = {LETTERS[j] for span in beam.spans if span.overhangs for j in span.ends}
        return places.once_each(
            {at: (places.bending_at(at), at in determinate, f"{Mu[at].value:.9g}") for at in where},
            lambda at: self._design_bars(Mu[at], places.bending_at(at), at in determinate),
        )

    @cached_property
    def sections(self) -> dict[Place, Section]:
        """With their bars. It is empty if no bars will do somewhere."""
        if any(design.section is None for design in self.flexure.values()):
            return {}
        bf, hf = self.outline.bf, self.outline.hf
        designed = {at: designed_section(design) for at, design in self.flexure.items()}
        return {
            at: section.replace(bf=bf, hf=hf) if hf and not section.hf else section
            for at, section in designed.items()
        }

    @cached_property
    def stirrups(self) -> dict[int, StirrupZones]:
        return {
            span.number: stirrup_zones(**self._span(span), **self._ties(span))
            for span in (self.beam.spans if self.sections else ())
        }

    @cached_property
    def deflections(self) -> dict[int, Deflection]:
        service = self.given.conditions.service
        return {span.number: deflection(**self._span(span), **service) for span in self.beam.spans}

    @property
    def is_strong(self) -> bool:
        shears = self.stirrups.values()
        return (
            bool(shears) and all(each.working.adequate for each in shears) and not self.bars_clash
        )

    @property
    def excess_deflection(self) -> float:
        """The worst deflection as a share of its limit, or 0 if every one passes."""
        checks = (check for each in self.deflections.values() for check in each.checks)
        return max((share_of_limit(check) for check in checks if not check.ok), default=0.0)

    @property
    def gap(self) -> float:
        """The least clear distance between a span's bottom bars and the top bars at its ends."""
        gaps = []
        for span in self.beam.spans:
            for j in continuous_ends(self.beam, span):
                above = self.sections[LETTERS[j]].bar_rows[-1]
                below = self.sections[span.number].bar_rows[0]
                radii = (max(above.diameters) + max(below.diameters)) / 2
                gaps.append(below.depth - above.depth - radii)
        return min(gaps, default=math.inf)

    @property
    def bars_clash(self) -> bool:
        return not at_most(detailing.gap_between_layers(self.given.sheet.code).value, self.gap)

    def insets(self, db: Expr, ds: Expr) -> tuple[Expr, Expr]:
        """From the tension face to the bars' centers, and from a side face to their surface."""
        cover, code = self.given.cover, self.given.sheet.code
        if cover is None:
            return detailing.usual_bar_inset(code), detailing.usual_side_cover(code)
        return cover + ds + db / 2, cover + ds

    def _design_bars(self, Mu: Symbol, bending: Bending, determinate: bool) -> FlexuralDesign:
        """A flange in tension raises the minimum steel only where the beam is `determinate`."""
        given, outline, system = self.given, self.outline, self.given.sheet.system
        ds, compression = Constant.of(self.stirrup.diameter), given.compression_steel

        def inset(bar: Bar) -> float:
            distance = self.insets(Constant.of(bar.diameter), ds)[0].value
            if at_most(plain(outline.h) / 2, distance):
                raise InputError(
                    f"h = {typed(outline.h)} leaves no room: the bars stand "
                    f"{LENGTH.show(distance, system)} from the face. "
                    "Give a larger h or a smaller cover.",
                    "h",
                )
            return distance

        bf, hf = (outline.bf, outline.hf) if determinate or bending == "positive" else (None, None)
        fixed = compression if isinstance(compression, Bars) else None
        return design_flexure(
            Mu=Mu,
            b=outline.b,
            d=LENGTH.quantity(plain(outline.h) - inset(self.bar), system),
            fc=given.fc,
            fy=given.fy,
            h=outline.h,
            bf=bf,
            hf=hf,
            bar=self.bar if self.settled else None,
            bending=bending,
            compression_steel=str(fixed) if fixed else bool(compression),
            d_prime=LENGTH.quantity(inset(fixed.bar), system) if fixed else None,
            side_cover=LENGTH.quantity(self.insets(ds, ds)[1].value, system),
            crack_control=True,
            exposure=None if given.bar else given.conditions.exposure,
            choices=1,
            code=given.code,
        )

    def _span(self, span: Span) -> dict[str, Any]:
        """The arguments that name one span to `stirrup_zones` and `deflection`."""
        one = {
            "beam": self.beam,
            "section": self.sections[main_place(span)],
            "code": self.given.code,
        }
        if not self.beam.is_continuous:
            return one
        ends = [self.sections[LETTERS[j]] for j in continuous_ends(self.beam, span)]
        return one | {"span": span.number, "ends": ends}

    def _ties(self, span: Span) -> dict[str, Any]:
        """Keywords for `stirrup_zones`, so that its stirrups also hold any compression bars."""
        flexure, code = self.flexure[main_place(span)], self.given.sheet.code
        if flexure.compression_bars is None:
            return {}
        tie = detailing.tie_bar(code, flexure.compression_bars.bar)
        return {
            "s_max": flexure.s_tie,
            "bar": None if tie is detailing.stirrup_bars(code)[0] else tie,
        }


def main_place(span: Span) -> Place:
    """Where a span's main bars are designed: in the span, or at a cantilever's support."""
    return LETTERS[span.ends[0]] if span.overhangs else span.number


def designed_section(design: FlexuralDesign) -> Section:
    """Of a design for which bars were found."""
    assert design.section is not None
    return design.section


def trial_at(given: DesignInputs, b: float, h: float) -> Trial:
    """A beam `b` by `h` mm. With `cover`, d depends on the bars, which are found by repeating."""
    code, system, slab, beam = given.sheet.code, given.sheet.system, given.slab, given.beam
    width, flange = LENGTH.quantity(b, system), None
    bf, hf = (slab.bf, slab.hf) if slab else (None, None)
    if slab and slab.spacing is not None:
        span = flange_span(beam, given.conditions.support_width, code)
        flange = flange_width(width, slab.hf, span, slab.spacing, edge=slab.edge, code=code.name)
        bf = flange.bf
        rest = write_slab_beyond_flange(given.sheet.scratch(), slab, b, flange)
        if rest > 0:
            beam = beam.replace(dead=[*beam.dead, rest.quantity])
    outline = Section(width, LENGTH.quantity(h, system), given.fc, given.fy, bf=bf, hf=hf)
    bar, stirrup = given.bar or detailing.usual_main_bar(code), detailing.stirrup_bars(code)[0]
    trial = Trial(given, outline, beam, flange, bar, stirrup, settled=given.bar is not None)
    for _ in range(0 if given.cover is None else 3):
        bars = [design.bars.bar for design in trial.flexure.values() if design.bars]
        if not bars:
            break
        chosen = (zones.critical.stirrup for zones in trial.stirrups.values())
        bar = _largest(bars)
        stirrup = _largest([trial.stirrup, *(each.bar for each in chosen if each)])
        if bar == trial.bar and stirrup is trial.stirrup:
            break
        trial = replace(trial, bar=bar, stirrup=stirrup, settled=True)
    return trial


def _largest(bars: Sequence[Bar]) -> Bar:
    return max(bars, key=lambda bar: plain(bar.diameter))


def write_slab_beyond_flange(
    sheet: CodeSheet, slab: CastSlab, b: float, flange: FlangeWidth
) -> Symbol:
    """A beam carries the slab halfway to its neighbors, though only the flange helps it."""
    assert slab.spacing is not None
    scratch = sheet.scratch()  # these three are on the flange's own sheet
    sw = scratch.found("sw", plain(slab.spacing) - b, "", LENGTH)
    bo, hf = scratch.given("bo", flange.overhang, ""), scratch.given("hf", slab.hf, "")
    beyond = sw / 2 - bo if flange.edge else sw - 2 * bo
    weight = materials.unit_weight(sheet) * hf * beyond
    return sheet.let("w_slab", weight, "slab beyond the flange, added to the dead load", LINE_LOAD)
