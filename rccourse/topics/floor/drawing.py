"""A floor bay in plan and elevation, with the marks of its bar schedule."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rccourse.figures.captions import amount, said, stated, titled
from rccourse.figures.marks import Floats, Side
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.sections import DrawnStirrup, section_panel
from rccourse.figures.shapes import uprights
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE
from rccourse.model.section import Section
from rccourse.units.kinds import FORCE, LENGTH, SPAN, System

_FOOT = 3.0  # where the column ends, in beam depths: elevations are not to scale vertically


class Floor(NamedTuple):
    """Sizes in mm."""

    span: float
    spacing: float
    wall: float
    height: float
    hf: float
    h: float
    column: float


class Drawn(NamedTuple):
    """Where the bars of one mark lie, in mm from a wall's center or from the column's foot.

    `runs` are bars seen along their length. `places` are (number, start, end) for bars repeated
    along the member.
    """

    text: str
    runs: Sequence[tuple[float, float]] = ()
    places: Sequence[tuple[int, float, float]] = ()
    hooked: bool = False

    def spread(self) -> Floats:
        each = (a + (b - a) * (np.arange(n) + 0.5) / n for n, a, b in self.places)
        return np.concatenate(list(each))


def bay_picture(
    floor: Floor,
    floors: int,
    carried: float,
    axial: tuple[float, float],
    bars: Mapping[str, Drawn],
    footing: tuple[float, str] | None,
    system: System,
) -> Picture:
    """`carried` is the length of beam on one column, and `axial` its load and strength.

    `footing` is the footing's width, and its size in words.
    """
    top = [_plan(floor, carried, system), _stories(floors, *axial, system)]
    alt = (
        f"A floor {amount(2 * floor.span, SPAN, system)} by "
        f"{amount(3 * floor.spacing, SPAN, system)} in plan, the load on its column, which reaches "
        f"{amount(axial[0], FORCE, system)} against a strength of "
        f"{amount(axial[1], FORCE, system)}, and a beam in elevation"
    )
    side = _elevation(floor, bars, system)
    if footing:
        L, half = SPAN.convert(floor.span, system), SPAN.convert(footing[0] / 2, system)
        side.height += 50
        side.rectangle((L - half, L + half), (_FOOT, _FOOT + 0.7), "concrete", name="footing")
        side.label(L, _FOOT + 0.7, f"Footing: {footing[1]}", side="below", size=NOTE)
        side.leave_room(bottom=2.0)
    return Picture([top, [side]], f"{alt}. {said(side)}.", width=820)


def schedule_picture(
    floor: Floor,
    bars: Mapping[str, Drawn],
    beam: Section,
    column: Section,
    stirrup: DrawnStirrup | None,
    system: System,
) -> Picture:
    cuts = [
        section_panel(beam, system, stirrup=stirrup, title="Beam, in a span"),
        section_panel(column, system, title="Column"),
    ]
    cuts[0].labels = [each for each in cuts[0].labels if each.role != "stirrup"]  # B4 says it
    cuts[0].width, cuts[0].height, cuts[1].height = 1.6, 220, 220
    rows = [[_slab_section(floor, bars, system)], [_elevation(floor, bars, system)], cuts]
    listed = "; ".join(f"{mark}, {' '.join(each.text.split())}" for mark, each in bars.items())
    return Picture(rows, f"The slab, beam and column with their bars: {listed}.", width=820)


def _plan(floor: Floor, carried: float, system: System) -> Panel:
    panel = Panel("Plan", width=1.7, height=290, equal=True, pad=Pad(3.2, 1.0, 1.0, 2.8))
    L, S, wall, side, reach = (
        SPAN.convert(size, system)
        for size in (floor.span, floor.spacing, floor.wall / 2, floor.column / 2, carried / 2)
    )
    panel.rectangle((-wall, 2 * L + wall), (-wall, 3 * S + wall), "support")
    panel.rectangle((wall, 2 * L - wall), (wall, 3 * S - wall), "paper")
    strip = (S / 2, 3 * S / 2)
    panel.rectangle((wall, 2 * L - wall), strip, "live", legend="load to a beam")
    panel.rectangle((L - reach, L + reach), strip, "series4", legend="and on to its column")
    for y in (S, 2 * S):
        panel.line([0, 2 * L], y, "steel", name="beam")
        panel.rectangle((L - side, L + side), (y - side, y + side), "steel", name="column")
    panel.arrow((L / 2, 2.5 * S), (L / 2, [2.1 * S, 2.9 * S]))
    panel.label(L / 2, 2.5 * S, "slab spans", side="right", size=NOTE, optional=True)
    for i in range(2):
        text = amount(floor.span, SPAN, system)
        panel.dimension((i * L, -wall), ((i + 1) * L, -wall), text, "below")
    panel.dimension(
        (-wall, 0), (-wall, 3 * S), f"3 × {amount(floor.spacing, SPAN, system)}", "left"
    )
    return panel


def _stories(floors: int, Pu: float, strength: float, system: System) -> Panel:
    named = range(1, floors + 1, 1 + floors // 9)
    panel = Panel(
        x_title=titled("Factored load on the column", FORCE, system),
        y_title="Story",
        height=290,
        y_ticks={story: str(story) for story in named},
        pad=Pad(0.0, 0.4, 1.6, 0.4),
    )
    load, most = FORCE.convert(Pu, system), FORCE.convert(strength, system)
    for story in range(1, floors + 1):
        share = load * (floors + 1 - story) / floors
        role: Role = "demand" if share <= most else "failing"
        panel.rectangle((0, share), (story - 0.4, story + 0.4), role, name="story load")
    panel.include(y=[0.4, max(floors, 3) + 0.5])
    panel.vline(most, "capacity", legend=stated("phiPn_max", strength, FORCE, system))
    panel.markers(load, 1, "present", "ring", legend=stated("Pu_design", Pu, FORCE, system))
    return panel


def _tag(
    panel: Panel,
    bars: Mapping[str, Drawn],
    mark: str,
    x: float,
    y: float,
    side: Side,
    role: Role = "ink",
) -> None:
    lines = f"{mark}: {bars[mark].text}".split("\n")
    # A long list of spacings breaks after every third, to keep between the column and the wall.
    text = "\n".join(re.sub(r"((?:[^,]*,){3}) ", "\\1\n", line) for line in lines)
    panel.label(x, y, text, role, side, gap=1.3, size=NOTE, leader=True)


def _add_runs(
    panel: Panel, bars: Mapping[str, Drawn], mark: str, levels: Sequence[float], system: System,
    role: Role = "steel",
) -> None:  # fmt: skip
    """Bars that lap are set at different `levels`, so that both show. Hooks are at the walls."""
    for i, run in enumerate(bars[mark].runs):
        x, y = SPAN.convert(np.array(run[::-1] if i else run), system), levels[i % len(levels)]
        panel.line(x, y, role, name=mark, weight=0.8 if role == "steel" else 1.4)
        if bars[mark].hooked:
            panel.line(x[0], [y, y - 0.45], role, name=f"{mark} hook", weight=0.8)


def _elevation(floor: Floor, bars: Mapping[str, Drawn], system: System) -> Panel:
    title = "Beam and column, in elevation (heights not to scale)"
    panel = Panel(title, height=250, y_down=True, pad=Pad(1.0, 1.2, 1.0, 0.6))
    L, wall, side = (
        SPAN.convert(x, system) for x in (floor.span, floor.wall / 2, floor.column / 2)
    )
    for x in (0, 2 * L):
        panel.rectangle((x - wall, x + wall), (1, _FOOT), "support")
    panel.rectangle((L - side, L + side), (1, _FOOT), "concrete", name="column")
    panel.rectangle((-wall, 2 * L + wall), (0, 1), "concrete", name="beam")
    panel.line([-wall, 2 * L + wall], floor.hf / floor.h, "guide", weight=0.6)
    panel.include(y=[-0.75])
    if bars:
        _add_beam_bars(panel, floor, bars, system)
        _add_column_bars(panel, floor, bars, system)
    else:
        panel.label(L, 0, "Bars are drawn when every member has bars that work", "note")
    return panel


def _add_beam_bars(panel: Panel, floor: Floor, bars: Mapping[str, Drawn], system: System) -> None:
    L = SPAN.convert(floor.span, system)
    if "B4" in bars:
        at = SPAN.convert(bars["B4"].spread(), system)
        panel.line(*uprights(at, (0.07, 0.93)), "stirrup", name="B4", weight=0.8)
        _add_runs(panel, bars, "B3", [0.1], system, "hanger")
        _tag(panel, bars, "B3", SPAN.convert(sum(bars["B3"].runs[0]) / 2, system), 0.1, "above")
        nearest = float(at[np.abs(at - 1.2 * L).argmin()])
        _tag(panel, bars, "B4", nearest, 0.93, "below right", "stirrup")
        if "B5" in bars:
            _tag(panel, bars, "B5", nearest, 0.07, "above right", "stirrup")
    _add_runs(panel, bars, "B1", [0.87, 0.79], system)
    _add_runs(panel, bars, "B2", [0.16], system)
    _tag(panel, bars, "B1", 0.4 * L, 0.87, "below")
    _tag(panel, bars, "B2", SPAN.convert(bars["B2"].runs[0][0], system) / 2 + L / 2, 0.16, "above")


def _add_column_bars(panel: Panel, floor: Floor, bars: Mapping[str, Drawn], system: System) -> None:
    L, side = SPAN.convert(floor.span, system), SPAN.convert(0.3 * floor.column, system)
    heights = [0, floor.height - floor.h, floor.height, floor.height + floor.h]
    depths = [_FOOT, 1, 0, -0.6]
    at = np.interp(bars["C2"].spread(), heights, depths)
    y, x = uprights(at, (L - 1.3 * side, L + 1.3 * side))
    panel.line(x, y, "stirrup", name="C2", weight=0.8)
    top = float(np.interp(bars["C1"].runs[0][1], heights, depths))
    for way in (-1, 1):
        panel.line(L + way * side, [_FOOT, top], "steel", name="C1", weight=0.7)
        if bars["C1"].hooked:
            panel.line([L + way * side, L + 3.5 * way * side], top, "steel", weight=0.7)
    _tag(panel, bars, "C1", L - side, 2.2, "left")
    low, higher = float(at[0]), float(at[len(at) // 4])
    _tag(panel, bars, "C2", L + 1.3 * side, higher, "right", "stirrup")
    if "C3" in bars:
        _tag(panel, bars, "C3", L + 1.3 * side, low, "right", "stirrup")


def _slab_section(floor: Floor, bars: Mapping[str, Drawn], system: System) -> Panel:
    title = f"Slab, {amount(floor.hf, LENGTH, system)} thick, cut across the beams"
    panel = Panel(title, height=140, y_down=True, pad=Pad(1.0, 2.6, 1.0, 0.8))
    S, wall = SPAN.convert(floor.spacing, system), SPAN.convert(floor.wall / 2, system)
    for i in range(4):
        role: Role = "concrete" if i in (1, 2) else "support"
        panel.rectangle((i * S - wall, i * S + wall), (1, 2), role)
    panel.rectangle((-wall, 3 * S + wall), (0, 1), "concrete", name="slab")
    across = SPAN.convert(bars["S4"].spread(), system)
    panel.circles(across, 0.55, 0.0, "hanger", name="S4")
    for mark, level in (("S1", 0.84), ("S2", 0.73), ("S3", 0.18)):
        _add_runs(panel, bars, mark, [level], system)
    _tag(panel, bars, "S1", S / 2, 0.84, "below")
    _tag(panel, bars, "S2", 1.5 * S, 0.73, "below")
    _tag(panel, bars, "S3", S, 0.18, "above")
    _tag(panel, bars, "S4", float(across[-1 - len(across) // 9]), 0.55, "above")
    return panel
