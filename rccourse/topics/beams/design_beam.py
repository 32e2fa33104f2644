"""A whole beam: size, loads, bars, stirrups, deflection and cracking."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from rccourse.aci import detailing
from rccourse.figures.captions import amount
from rccourse.figures.profile import profile_of
from rccourse.figures.scene import Pad
from rccourse.figures.sections import DrawnStirrup, describe, section_panel
from rccourse.figures.shear import WALL, StirrupZone, elevation_panel, spacings_text
from rccourse.mechanics.statics import Support
from rccourse.model.bars import Bar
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
)
from rccourse.topics.beams.check_beam import (
    CastSlab,
    check_member,
    read_conditions,
    with_stirrups,
)
from rccourse.topics.beams.design_continuous import ContinuousDesign, design_continuous
from rccourse.topics.beams.sizing import (
    choose_economical_size,
    choose_size,
    describe_size,
    larger_size_that_passes,
)
from rccourse.topics.beams.trial import DesignInputs, Trial
from rccourse.topics.development.anchorage import Anchorage
from rccourse.topics.flexure.design_flexure import FlexuralDesign, read_compression_steel
from rccourse.topics.loads.analyze_beam import BeamAnalysis
from rccourse.topics.service.crack_width import CrackWidth
from rccourse.topics.service.deflection import DURATION_OF_LOAD, SUSTAINED, Deflection
from rccourse.topics.shear.design_stirrups import StirrupDesign
from rccourse.topics.shear.stirrup_zones import StirrupZones
from rccourse.units.kinds import dimensioned
from rccourse.units.reading import optional, read
from rccourse.units.registry import plain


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
    sizing: Literal["trial", "economical"] = "trial",
    code: str = DEFAULT_CODE,
) -> "BeamDesign | ContinuousDesign":
    """Designs a beam for strength, then checks it in service.

    A size that is given is kept. One that is left out starts from a trial, h = L/10 and b = 0.6h
    for a simple span, and grows until the beam is strong enough. With `sizing="economical"` it is
    instead the lightest that passes every check, in steps of 2 in (50 mm) with h from 1.5b to 2b.

    The outer bars' centers are 3 in (75 mm) from the face, unless
    `cover`, the clear cover to the stirrups, places them. Unless `bar` is given, the bars are small
    enough to keep cracks fine for the `exposure`, if any size can.

    For a T-beam give the slab's thickness `hf`, with the flange's width `bf` or the beams'
    `spacing`, center to center. With `spacing` the slab's own weight is added for you, and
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
        bar=optional(bar, lambda value: sheet.read_bar(value, "bar")),
        cover=None if cover is None else sheet.read("cover", cover, LENGTH, "cover", step="cc"),
        slab=_read_slab(hf, bf, spacing, edge),
        compression_steel=read_compression_steel(compression_steel, sheet.code.metric),
        conditions=read_conditions(
            beam, sustained, duration, roof, damageable, exposure, support_width
        ),
    )
    economical = read_choice(sizing, "sizing", ("trial", "economical")) == "economical"
    if beam.is_continuous and given.compression_steel:
        raise InputError(
            "compression_steel is for a simple span or a cantilever. For one section of a "
            "continuous beam, give its moment to design_flexure.",
            "compression_steel",
        )

    # 1. Size. Self-weight depends on it, so each size that is tried goes through the steps below.
    trial = choose_economical_size(given, _passes) if economical else choose_size(given)
    if beam.is_continuous:
        design = design_continuous(sheet, trial)
        sheet.conclusion += _size_that_passes(trial, economical)
        return design

    # 2. Factored loads, shear and moment.
    loads = trial.loads
    sheet.include(loads.sheet)

    # 3. Bars for the moment.
    (flexure,) = trial.flexure.values()
    sheet.include(flexure.sheet)
    if flexure.strength is None:
        sheet.conclusion = f"{describe_size(trial)} {flexure.sheet.conclusion}"
        sheet.conclusion += _size_that_passes(trial, economical)
        return BeamDesign(sheet, trial.beam, trial.outline, loads, flexure)

    # 4. Stirrups for the shear.
    layout = trial.stirrups[1]
    sheet.include(layout.sheet)
    section = with_stirrups(flexure.strength.section, layout)

    # 5. Deflection, cracking and anchorage: the checks that check_beam gives any beam.
    deflected, cracks, ends = check_member(
        sheet, loads, flexure.strength, layout, given.conditions, given.slab
    )

    said = (part.sheet.conclusion for part in (flexure, layout, ends) if part)
    sheet.conclusion = " ".join([describe_size(trial), *said]) + _size_that_passes(
        trial, economical
    )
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


def _passes(trial: Trial) -> bool:
    """Whether the whole design at this size passes every check."""
    given, scratch = trial.given, trial.given.sheet.scratch()
    if given.cover is not None and given.cover < detailing.least_cover(scratch.code):
        return False
    if trial.beam.is_continuous:
        return design_continuous(scratch, trial).ok
    (flexure,), layout = trial.flexure.values(), trial.stirrups[1]
    assert flexure.strength is not None
    check_member(scratch, trial.loads, flexure.strength, layout, given.conditions, given.slab)
    return scratch.ok and flexure.ok and layout.ok and trial.loads.ok


def _size_that_passes(failed: Trial, searched: bool) -> str:
    """A sentence for a design that fails at a size which was ours to choose."""
    given = failed.given
    if given.sheet.ok or searched or (given.b is not None and given.h is not None):
        return ""
    trial = larger_size_that_passes(failed, _passes)
    if trial is None:
        return ""
    system: System = "SI" if given.sheet.code.metric else "US"  # the one that sizes are round in
    sides = {"b": trial.outline.b, "h": trial.outline.h}
    free = (name for name, side in (("b", given.b), ("h", given.h)) if side is None)
    sizes = " and ".join(f'{name}="{LENGTH.show(plain(sides[name]), system)}"' for name in free)
    return f" With {sizes} it passes every check."


def _length(value: object, name: str) -> Quantity | None:
    return None if value is None else read(value, LENGTH, name)


def _read_slab(hf: object, bf: object, spacing: object, edge: object) -> CastSlab | None:
    thickness, width, centers = _length(hf, "hf"), _length(bf, "bf"), _length(spacing, "spacing")
    one_side = read_flag(edge, "edge")
    if thickness is None:
        if width is None and centers is None and not one_side:
            return None
        raise InputError(
            'hf is missing: a flange needs the slab\'s thickness, like hf="4 in".', "hf"
        )
    if (width is None) == (centers is None):
        raise InputError(
            "With hf, give either the flange's width bf, or the spacing of the beams from which "
            "the code finds it, but not both.",
            "bf",
        )
    return CastSlab(hf=thickness, bf=width, spacing=centers, edge=one_side)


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

    chosen = ("b", "h")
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
