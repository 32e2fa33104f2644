"""A whole beam: size, loads, bars, stirrups, deflection and cracking."""

from collections.abc import Sequence
from dataclasses import dataclass

from rccourse.aci.loads import FACTORED
from rccourse.aci.service import CRACK_WIDTHS
from rccourse.figures.captions import amount
from rccourse.figures.profile import profile_of
from rccourse.figures.scene import Pad
from rccourse.figures.sections import DrawnStirrup, describe, section_panel
from rccourse.figures.shear import WALL, StirrupZone, elevation_panel, spacings_text
from rccourse.mechanics.statics import Support
from rccourse.model.bars import Bar, read_bar
from rccourse.topics import (
    DEFAULT_CODE,
    LENGTH,
    SPAN,
    Beam,
    CodeSheet,
    Input,
    InputError,
    Output,
    Picture,
    Quantity,
    Result,
    Section,
    System,
    calculation,
    read_choice,
    read_fc,
    read_flag,
    read_fy,
    read_model,
    read_number,
)
from rccourse.topics.beams.design_continuous import ContinuousDesign, design_continuous
from rccourse.topics.beams.sizing import choose_size, describe_size
from rccourse.topics.beams.trial import CastSlab, DesignInputs, ServiceKeywords
from rccourse.topics.common.span_sections import bending_in
from rccourse.topics.development.anchorage import Anchorage, anchorage
from rccourse.topics.flexure.design_flexure import FlexuralDesign, read_compression_steel
from rccourse.topics.loads.analyze_beam import BeamAnalysis
from rccourse.topics.loads.places import read_support_width
from rccourse.topics.service.crack_width import CrackWidth, crack_width
from rccourse.topics.service.deflection import DURATION_OF_LOAD, SUSTAINED, Deflection, deflection
from rccourse.topics.shear.design_stirrups import StirrupDesign
from rccourse.topics.shear.stirrup_zones import StirrupZones
from rccourse.units.kinds import DURATION, dimensioned
from rccourse.units.reading import optional, read


@calculation
def design_beam(
    beam: Beam,
    fc: Input,
    fy: Input,
    b: Input | None = None,
    h: Input | None = None,
    bar: str | Bar | None = None,
    cover: Input | None = None,
    sustained: float = SUSTAINED,
    duration: Input = DURATION_OF_LOAD,
    exposure: str = "dry",
    *,
    hf: Input | None = None,
    bf: Input | None = None,
    spacing: Input | None = None,
    edge: bool = False,
    compression_steel: bool | str = False,
    support_width: Input | None = None,
    roof: bool = False,
    damageable: bool = False,
    code: str = DEFAULT_CODE,
) -> "BeamDesign | ContinuousDesign":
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
    given = DesignInputs(
        sheet=sheet,
        beam=beam,
        fc=read_fc(fc),
        fy=read_fy(fy),
        b=_length(b, "b"),
        h=_length(h, "h"),
        bar=optional(bar, lambda value: read_bar(value).in_edition(sheet.code.metric)),
        cover=None if cover is None else sheet.read("cover", cover, LENGTH, "cover", step="cc"),
        slab=_read_slab(hf, bf, spacing, edge),
        compression_steel=read_compression_steel(compression_steel, sheet.code.metric),
        support_width=read_support_width(support_width, beam),
        service=_read_service(sustained, duration, roof, damageable),
        exposure=read_choice(exposure, "exposure", CRACK_WIDTHS),
    )
    if beam.is_continuous and given.compression_steel:
        raise InputError(
            "compression_steel is for a simple span or a cantilever. For one section of a "
            "continuous beam, give its moment to design_flexure.",
            "compression_steel",
        )

    # 1. Size. Self-weight depends on it, so each size tried is taken through steps 2 to 4.
    trial = choose_size(given)
    if beam.is_continuous:
        return design_continuous(trial)

    # 2. Factored loads, shear and moment.
    loads = trial.loads
    sheet.include(loads.sheet)

    # 3. Bars for the moment.
    (flexure,) = trial.flexure.values()
    sheet.include(flexure.sheet)
    if flexure.section is None:
        sheet.conclusion = f"{describe_size(trial)} {flexure.sheet.conclusion}"
        return BeamDesign(sheet, trial.beam, trial.outline, loads, flexure)

    # 4. Stirrups for the shear.
    layout = trial.stirrups[1]
    sheet.include(layout.sheet)
    stirrup = layout.critical.stirrup
    section = flexure.section.replace(stirrup=stirrup and stirrup.bar)

    # 5. Deflection, 6. cracking and 7. anchorage.
    deflected = deflection(trial.beam, section, **given.service, code=code)
    cracks = crack_width(section, given.exposure, bending=bending_in(beam.spans[0]), code=code)
    ends = _anchor(given, section, loads)
    for part in (deflected, cracks, ends):
        sheet.include(part.sheet)

    said = (part.sheet.conclusion for part in (flexure, layout, ends))
    sheet.conclusion = " ".join([describe_size(trial), *said])
    return BeamDesign(
        sheet,
        beam=trial.beam,
        section=section,
        loads=loads,
        flexure=flexure,
        stirrups=layout.critical,
        layout=layout,
        deflection=deflected,
        cracking=cracks,
        anchorage=ends,
    )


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
        raise InputError(
            'hf is missing: a flange needs the slab\'s thickness, like hf="4 in".', "hf"
        )
    if (width is None) == (centres is None):
        raise InputError(
            "With hf, give either the flange's width bf, or the spacing of the beams from which "
            "the code finds it, but not both.",
            "bf",
        )
    return CastSlab(hf=thickness, bf=width, spacing=centres, edge=one_side)


def _anchor(given: DesignInputs, section: Section, loads: BeamAnalysis) -> Anchorage:
    """Both ends of a simple span get the detail that the worse one needs."""
    reach, fixed = given.beam.length_mm, given.beam.support == "cantilever"
    if not fixed:
        peaks = (loads.working.cases[each].moment.largest() for each in FACTORED)
        x = max(peaks, key=lambda peak: peak.value).x
        reach = min(x, reach - x)
    return anchorage(
        section,
        "fixed" if fixed else "simple",
        loads.working.Vu,
        SPAN.quantity(reach, given.sheet.system),
        given.support_width,
        code=given.sheet.code.name,
    )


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
        stirrup = self.layout.critical.working.drawn
        beam, zones = self.beam, self.layout.working.zones
        return whole_beam_picture(
            beam.length_mm, beam.supports, self.section, zones, system, stirrup=stirrup
        )


def whole_beam_picture(
    length: float,
    supports: Sequence[Support],
    section: Section,
    zones: Sequence[StirrupZone],
    system: System,
    *,
    stirrup: DrawnStirrup | None = None,
) -> Picture:
    """The elevation is stretched in depth where that is needed to show the bars."""
    profile, span = profile_of(section, system), SPAN.convert(length, system)
    side = elevation_panel(length, supports, zones, system, stirrup=stirrup.text if stirrup else "")
    side.title, side.share_x, side.width, side.height = (
        "Elevation (depth not to scale)",
        "",
        1.75,
        300,
    )
    side.pad = Pad(1.2, 3.0, 1.2, 5.6)
    share = min(max(2.9 * profile.h * profile.unit / length, 0.3), 1.0)
    side.include(y=[0.5 - 0.5 / share, 0.5 + 0.5 / share])
    ends = [0.006 * span, 0.994 * span]
    anchored = ends.copy()
    for support in (support for support in supports if support.fixed):
        right = support.x > length / 2
        anchored[right] = span * (1 + WALL if right else -WALL)  # they go on into the wall
    levels = [row.depth / profile.h for row in profile.rows]
    for level in levels:
        side.line(anchored, level, "steel", name="bars")
    for level, bare in ((0.08, min(levels) > 1 / 3), (0.92, max(levels) < 2 / 3)):
        if bare and any(zone.s for zone in zones):
            side.line(ends, level, "hanger", name="hangers")
    if len(zones) > 1:
        side.dimension((0, 1), (span, 1), dimensioned(length, system), "below", 3.6)
    cut = section_panel(section, system, stirrup=stirrup, title="Section")
    cut.height = side.height
    spacings = spacings_text(zones, stirrup.text if stirrup else "", system)
    alt = f"A beam {amount(length, SPAN, system)} long. Stirrups from the left: {spacings}."
    return Picture([[side, cut]], f"{alt} {describe(section, system)}", width=820)
