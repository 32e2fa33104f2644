"""A prestressed section beside its stresses at each stage, with the code's limits."""

from collections.abc import Sequence
from typing import NamedTuple

from rccourse.figures.captions import amount, titled
from rccourse.figures.marks import Side
from rccourse.figures.parts import add_signed, sense
from rccourse.figures.profile import profile_of
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.sections import add_steel, concrete_panel, describe
from rccourse.figures.text import SMALL
from rccourse.model.section import Section
from rccourse.units.kinds import SMALL_STRESS, System
from rccourse.units.numbers import at_most


class StressDiagram(NamedTuple):
    """Stresses in MPa, compression positive. The limits are magnitudes."""

    title: str
    top: float
    bottom: float
    most_tension: float
    most_compression: float


def stresses_picture(
    section: Section, diagrams: Sequence[StressDiagram], stress_class: str, system: System
) -> Picture:
    """The last diagram is in service, where tension sets the class and is no fault."""
    profile = profile_of(section, system)
    shape = concrete_panel(profile, share_y="depth")
    shape.title, shape.width, shape.pad = f"Class {stress_class}", 0.62, Pad(0.6, 2.0, 0.6, 2.0)
    add_steel(shape, profile)
    panels = [_panel(each, profile.h, system, each is diagrams[-1]) for each in diagrams]
    values = (
        f"{each.title}: {amount(each.top, SMALL_STRESS, system)} at the top and "
        f"{amount(each.bottom, SMALL_STRESS, system)} at the bottom."
        for each in diagrams
    )
    alt = " ".join([describe(section, system), "Compression is positive.", *values])
    return Picture([[shape, *panels]], alt, width=840)


def _panel(diagram: StressDiagram, h: float, system: System, in_service: bool) -> Panel:
    panel = Panel(
        diagram.title,
        x_title=titled("Compression", SMALL_STRESS, system),
        y_down=True,
        share_x="stress",
        share_y="depth",
        height=340,
        pad=Pad(1.0, 2.0, 1.0, 2.0),
    )
    top, bottom, tension, compression = (SMALL_STRESS.convert(f, system) for f in diagram[1:])
    add_signed(panel, [top, bottom], [0, h], diagram.title)
    for limit in (-tension, compression):
        panel.line(limit, [0, h], "limit", name="limit")
    faces: tuple[tuple[float, float, Side], ...] = (
        (diagram.top, 0, "above"),
        (diagram.bottom, h, "below"),
    )
    for stress, depth, side in faces:
        within = at_most(stress, diagram.most_compression) and (
            in_service or at_most(-stress, diagram.most_tension)
        )
        text = amount(stress, SMALL_STRESS, system) + ", too much" * (not within)
        x = SMALL_STRESS.convert(stress, system)
        panel.label(x, depth, text, sense(stress) if within else "limit", side, bold=not within)
    text = f"limit\n{amount(diagram.most_compression, SMALL_STRESS, system)}"
    panel.label(compression, h / 2, text, "limit", "left", size=SMALL, optional=True)
    return panel
