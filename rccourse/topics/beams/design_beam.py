"""A whole beam: size, loads, bars, stirrups, deflection and cracking."""

from dataclasses import dataclass
from typing import NamedTuple

from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.aci.loads import FACTORED
from rccourse.aci.service import CRACK_WIDTHS
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.figures.whole_beam import whole_beam_picture
from rccourse.model.bars import Bar, read_bar
from rccourse.model.base import read_model
from rccourse.model.beam import Beam
from rccourse.model.materials import read_fc, read_fy
from rccourse.model.section import Section
from rccourse.result import Output, Result, calculation
from rccourse.topics.beams.beam_sizing import (
    Brief,
    CastSlab,
    ServiceKeywords,
    TrialSize,
    conclude,
    size,
)
from rccourse.topics.beams.design_continuous import ContinuousDesign, design_continuous
from rccourse.topics.common.span_sections import bending_in
from rccourse.topics.development.anchorage import Anchorage, anchorage, read_support_width
from rccourse.topics.flexure.design_flexure import FlexuralDesign, read_compression_steel
from rccourse.topics.loads.analyze_beam import BeamAnalysis, analyze_beam, diagrams_under
from rccourse.topics.service.crack_width import CrackWidth, crack_width
from rccourse.topics.service.deflection import DURATION_OF_LOAD, SUSTAINED, Deflection, deflection
from rccourse.topics.shear.design_stirrups import StirrupDesign, drawn_stirrup
from rccourse.topics.shear.stirrup_zones import StirrupZones, drawn_zones, stirrup_zones
from rccourse.units.kinds import DURATION, LENGTH, SPAN
from rccourse.units.reading import Given, optional, read, read_choice, read_flag, read_number
from rccourse.units.registry import Quantity

_SPAN_TO_DEPTH = {"simple": 10, "cantilever": 7.5}


@dataclass(frozen=True, eq=False, repr=False)
class BeamDesign(Result):
    """If no bars will do, `section` has no steel and the parts after `flexure` are None."""

    beam: Beam
    section: Section
    loads: BeamAnalysis
    flexure: FlexuralDesign
    stirrups: StirrupDesign | None = None
    layout: StirrupZones | None = None
    deflection: Deflection | None = None
    cracking: CrackWidth | None = None
    anchorage: Anchorage | None = None

    b = Output[Quantity]()
    h = Output[Quantity]()
    d = Output[Quantity]()
    bf = Output[Quantity | None]()

    headline = (
        *("loads.Mu", "flexure.strength.phiMn", "loads.Vu"),
        *("deflection.live", "deflection.long_term", "cracking.w"),
    )

    def picture(self) -> Picture:
        if self.layout is None:
            return self.flexure.picture()  # there is nothing to draw but why no bars work
        system = self.sheet.system
        stirrup = drawn_stirrup(self.layout.critical)
        beam, zones = self.beam, drawn_zones(self.layout)
        return whole_beam_picture(
            beam.length_mm, beam.supports, self.section, zones, system, stirrup=stirrup
        )


class _SpanTrial(NamedTuple):
    section: Section
    loads: BeamAnalysis
    flexure: FlexuralDesign
    layout: StirrupZones | None

    @property
    def ok(self) -> bool:
        return self.layout is not None and self.layout.ok

    @property
    def flexures(self) -> list[FlexuralDesign]:
        return [self.flexure]

    @property
    def stirrup(self) -> Bar | None:
        return self.section.stirrup


@calculation
def design_beam(
    beam: Beam,
    fc: Given,
    fy: Given,
    b: Given | None = None,
    h: Given | None = None,
    bar: str | Bar | None = None,
    cover: Given | None = None,
    sustained: float = SUSTAINED,
    duration: Given = DURATION_OF_LOAD,
    exposure: str = "dry",
    *,
    hf: Given | None = None,
    bf: Given | None = None,
    spacing: Given | None = None,
    edge: bool = False,
    compression_steel: bool | str = False,
    support_width: Given | None = None,
    roof: bool = False,
    damageable: bool = False,
    code: str = DEFAULT_CODE,
) -> BeamDesign | ContinuousDesign:
    """Designs a beam for strength, then checks it in service.

    A size that is left out starts from the usual proportions and grows until the strength design
    works; one that is given is kept. The outer bars' centres are 3 in (75 mm) from the face, unless
    `cover`, the clear cover to the stirrups, places them. Unless `bar` is given, the bars are small
    enough to keep cracks fine for the `exposure`, if any size can.

    For a T-beam give the slab's thickness `hf`, with the flange's width `bf` or the beams'
    `spacing`, centre to centre. With `spacing` the slab's own weight is added for you, and
    `edge=True` makes an L-beam. `compression_steel=True` adds compression bars before it enlarges
    the beam, and bars such as "2 #8" are put in regardless, to cut creep.

    `support_width`, along the beam, is the room for anchoring the bars; without it the length they
    need is stated. The rest is as for `deflection` and `crack_width`.

    A continuous beam gets one size, and bars for each place: `.top["B"]`, `.bottom[1]`,
    `.stirrups[1]`, `.deflection[1]`.
    """
    beam = read_model(beam, Beam, "beam")
    sheet = CodeSheet("Beam design", beam.system, code)
    brief = Brief(
        sheet=sheet,
        beam=beam,
        fc=read_fc(fc),
        fy=read_fy(fy),
        b=_length(b, "b"),
        h=_length(h, "h"),
        bar=optional(bar, lambda value: read_bar(value).in_edition(sheet.code.metric)),
        cover=optional(
            cover, lambda value: sheet.given("cc", read(value, LENGTH, "cover"), "cover")
        ),
        slab=_read_slab(hf, bf, spacing, edge),
        compression_steel=read_compression_steel(compression_steel, sheet.code.metric),
        support_width=read_support_width(support_width, beam),
        service=_read_service(sustained, duration, roof, damageable),
        exposure=read_choice(exposure, "exposure", CRACK_WIDTHS),
    )
    return design_continuous(brief) if beam.is_continuous else _design_one_span(brief)


def _length(value: object, name: str) -> Quantity | None:
    return None if value is None else read(value, LENGTH, name)


def _read_service(
    sustained: object, duration: object, roof: object, damageable: object
) -> ServiceKeywords:
    """Read at once, so that a slip is reported even if the design never gets as far as these."""
    return {
        "sustained": read_number(sustained, "sustained", 0, 1),
        "duration": read(duration, DURATION, "duration", "not negative"),
        "roof": read_flag(roof, "roof"),
        "damageable": read_flag(damageable, "damageable"),
    }


def _read_slab(hf: object, bf: object, spacing: object, edge: object) -> CastSlab | None:
    thickness, width, centres = _length(hf, "hf"), _length(bf, "bf"), _length(spacing, "spacing")
    one_side = read_flag(edge, "edge")
    if thickness is None:
        if width is None and centres is None and not one_side:
            return None
        raise InputError('hf is missing: a flange needs the slab\'s thickness, like hf="4 in".')
    if (width is None) == (centres is None):
        raise InputError(
            "With hf, give either the flange's width bf, or the spacing of the beams from which "
            "the code finds it, but not both."
        )
    return CastSlab(hf=thickness, bf=width, spacing=centres, edge=one_side)


def _design_one_span(brief: Brief) -> BeamDesign:
    sheet, code = brief.sheet, brief.sheet.code.name
    L = sheet.given("L", brief.beam.lengths[0], f"{brief.beam.support} span", SPAN)
    section, loads, flexure, layout = size(brief, L, _SPAN_TO_DEPTH[brief.beam.support], _attempt)
    if layout is None:
        conclude(brief, [loads, flexure], [flexure.sheet.conclusion])
        return BeamDesign(sheet, beam=loads.beam, section=section, loads=loads, flexure=flexure)
    sag = deflection(loads.beam, section, **brief.service, code=code)
    cracks = crack_width(
        section, brief.exposure, bending=bending_in(brief.beam.spans[0]), code=code
    )
    ends = _anchor(brief, section, loads)
    said = [part.sheet.conclusion for part in (flexure, layout, ends)]
    conclude(brief, [loads, flexure, layout, sag, cracks, ends], said)
    return BeamDesign(
        sheet,
        beam=loads.beam,
        section=section,
        loads=loads,
        flexure=flexure,
        stirrups=layout.critical,
        layout=layout,
        deflection=sag,
        cracking=cracks,
        anchorage=ends,
    )


def _anchor(brief: Brief, section: Section, loads: BeamAnalysis) -> Anchorage:
    """Both ends of a simple span get the detail that the worse one needs."""
    reach, fixed = brief.beam.length_mm, brief.beam.support == "cantilever"
    if not fixed:
        peaks = (diagrams_under(loads, each).moment.largest() for each in FACTORED)
        x = max(peaks, key=lambda peak: peak.value).x
        reach = min(x, reach - x)
    return anchorage(
        section,
        "fixed" if fixed else "simple",
        loads.Vu,
        SPAN.quantity(reach, brief.sheet.system),
        brief.support_width,
        code=brief.sheet.code.name,
    )


def _attempt(trial: TrialSize) -> _SpanTrial:
    beam, code = trial.beam, trial.brief.sheet.code.name
    loads = analyze_beam(beam, trial.outline, code=code)
    flexure = trial.flexure(loads.Mu, bending_in(beam.spans[0]))
    if flexure.section is None:
        return _SpanTrial(trial.outline, loads, flexure, None)
    layout = stirrup_zones(beam, flexure.section, **trial.ties(flexure), code=code)
    chosen = layout.critical.stirrup
    return _SpanTrial(
        flexure.section.replace(stirrup=chosen and chosen.bar), loads, flexure, layout
    )
