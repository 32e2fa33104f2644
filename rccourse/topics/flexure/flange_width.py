"""The effective flange width of a T- or L-beam."""

from collections.abc import Mapping
from dataclasses import dataclass

from rccourse.aci import flanges
from rccourse.figures.captions import amount, said, stated
from rccourse.figures.scene import Pad, Panel
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE
from rccourse.topics import (
    DEFAULT_CODE,
    LENGTH,
    CodeSheet,
    Expr,
    Input,
    Output,
    Picture,
    Quantity,
    Result,
    System,
    calculation,
    read_flag,
    system_of,
)


@calculation
def flange_width(
    b: Input,
    hf: Input,
    span: Input,
    spacing: Input,
    *,
    edge: bool = False,
    code: str = DEFAULT_CODE,
) -> "FlangeWidth":
    """The width of slab, `hf` thick, that acts as the flange of a web `b` wide.

    `spacing` is from this web to the next, center to center. `span` is the clear span (in 318-11
    and 318-08, the span). An `edge` beam has slab on one side only: an L-beam.
    """
    sheet = CodeSheet("Effective flange width", system_of(b, hf, span, spacing), code)
    b = sheet.read("b", b, LENGTH, "web width")
    hf = sheet.read("hf", hf, LENGTH, "slab thickness")
    label = "clear span" if sheet.code.year >= 2014 else "span"
    ln = sheet.read("span", span, LENGTH, label, step="ln")
    s = sheet.read("spacing", spacing, LENGTH, "beam spacing, center to center", step="s_beams")
    edge = read_flag(edge, "edge")
    sheet.require(s > b, "more than the web's width")
    sheet.require(ln > b, "more than the web's width")

    sw = sheet.let("sw", s - b, "clear distance to the next web")
    limits = flanges.overhang_limits(sheet, b, hf, sw, ln, edge)
    bf = flanges.effective_width(sheet, b, limits, edge)
    sheet.conclusion = f"The flange of this {'L' if edge else 'T'}-beam is {bf} wide."
    return FlangeWidth(sheet, edge=edge, working=limits)


@dataclass(frozen=True, eq=False, repr=False)
class FlangeWidth(Result):
    edge: bool
    working: dict[str, Expr]  # each limit on the overhang

    bf = Output[Quantity]()
    overhang = Output[Quantity]("bo")

    headline = ("overhang", "bf")

    def picture(self) -> Picture:
        b, hf, sw = (self.sheet[name].value for name in ("b", "hf", "sw"))
        limits = {name: limit.value for name, limit in self.working.items()}
        return _flange_picture(b, hf, sw, limits, self.edge, self.sheet.system)


def _flange_picture(
    b: float, hf: float, sw: float, limits: Mapping[str, float], edge: bool, system: System
) -> Picture:
    """The floor, over a bar for each limit on the overhang. The shortest bar governs."""
    overhang = min(limits.values())
    floor = _floor_panel(b, hf, sw, overhang, edge, system)
    bars = Panel(share_x="floor", y_down=True, height=130, pad=Pad(1.0, 0.4, 1.0, 0.4))
    start = LENGTH.convert(b / 2, system)
    for i, (name, limit) in enumerate(limits.items()):
        governs = limit == overhang
        end = start + LENGTH.convert(min(limit, sw + b), system)
        look: Role = "compression" if governs else "note"
        bars.rectangle((start, end), (i, i + 0.3), look, name=name)
        text = f"{name} allows {amount(limit, LENGTH, system)}{': governs' * governs}"
        bars.label(start, i, text, look, "above right", size=NOTE, bold=governs)
    bars.include(y=-0.7)
    alt = f"A slab on its beams: {said(floor)}. For the overhang, {said(bars)}."
    return Picture([[floor], [bars]], alt)


def _floor_panel(
    b: float, hf: float, sw: float, overhang: float, edge: bool, system: System
) -> Panel:
    """The webs' depth is not an input, so only widths are to scale."""
    panel = Panel(share_x="floor", y_down=True, height=190, pad=Pad(1.0, 3.0, 8.4, 3.0))
    half, gap, reach = (LENGTH.convert(value, system) for value in (b / 2, sw, overhang))
    pitch, slab = gap + 2 * half, 0.28
    centers = (0, pitch) if edge else (-pitch, 0, pitch)
    under = [(at + side * half, y) for at in centers for side, y in _web(slab)]
    x, y = zip((centers[0] - half, 0), *under, (pitch + half, 0), strict=True)
    panel.area(x, y, "concrete", name="floor")
    left, right = -half - reach * (not edge), half + reach
    tee = [(left, 0), (left, slab), *((side * half, y) for side, y in _web(slab))]
    x, y = zip(*tee, (right, slab), (right, 0), strict=True)
    panel.area(x, y, "compression", name="beam")
    bf = stated("bf", b + overhang * (1 if edge else 2), LENGTH, system)
    panel.dimension((left, 0), (right, 0), bf, "above", role="compression")
    panel.dimension((half, 1), (half + gap, 1), stated("sw", sw, LENGTH, system), "below")
    panel.dimension((-half, 1), (half, 1), "", "below")
    panel.label(-half, 1, stated("b", b, LENGTH, system), side="below left", gap=1.0, size=NOTE)
    panel.dimension(
        (pitch + half, 0), (pitch + half, slab), stated("hf", hf, LENGTH, system), "right"
    )
    return panel


def _web(slab: float) -> list[tuple[int, float]]:
    """Down the left side of a web and up the right."""
    return [(-1, slab), (-1, 1), (1, 1), (1, slab)]
