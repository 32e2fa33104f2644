"""A finished design at a glance: the beam from the side, and its section."""

from collections.abc import Sequence

from rccourse.figures.captions import amount
from rccourse.figures.profile import profile_of
from rccourse.figures.scene import Pad, Picture
from rccourse.figures.sections import DrawnStirrup, describe, section_panel
from rccourse.figures.shear import WALL, StirrupZone, elevation_panel, spacings_text
from rccourse.mechanics.statics import Support
from rccourse.model.section import Section
from rccourse.units.kinds import SPAN, System, dimensioned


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
