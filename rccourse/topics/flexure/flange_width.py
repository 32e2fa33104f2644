"""The effective flange width of a T- or L-beam."""

from dataclasses import dataclass

from rccourse.aci import flanges
from rccourse.figures.flanges import flange_picture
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
    calculation,
    read_flag,
    system_of,
)


@dataclass(frozen=True, eq=False, repr=False)
class FlangeWidth(Result):
    edge: bool
    _limits: dict[str, Expr]

    bf = Output[Quantity]()
    overhang = Output[Quantity]("bo")

    headline = ("overhang", "bf")

    def picture(self) -> Picture:
        b, hf, sw = (self.sheet[name].value for name in ("b", "hf", "sw"))
        limits = {name: limit.value for name, limit in self._limits.items()}
        return flange_picture(b, hf, sw, limits, self.edge, self.sheet.system)


@calculation
def flange_width(
    b: Input,
    hf: Input,
    span: Input,
    spacing: Input,
    *,
    edge: bool = False,
    code: str = DEFAULT_CODE,
) -> FlangeWidth:
    """The width of slab, `hf` thick, that acts as the flange of a web `b` wide.

    `spacing` is from this web to the next, centre to centre. `span` is the clear span (in 318-11
    and 318-08, the span). An `edge` beam has slab on one side only: an L-beam.
    """
    sheet = CodeSheet("Effective flange width", system_of(b, hf, span, spacing), code)
    b = sheet.read("b", b, LENGTH, "web width")
    hf = sheet.read("hf", hf, LENGTH, "slab thickness")
    label = "clear span" if sheet.code.year >= 2014 else "span"
    ln = sheet.read("span", span, LENGTH, label, step="ln")
    s = sheet.read("spacing", spacing, LENGTH, "beam spacing, centre to centre", step="s_beams")
    edge = read_flag(edge, "edge")
    sheet.require(s > b, "more than the web's width")
    sheet.require(ln > b, "more than the web's width")

    sw = sheet.let("sw", s - b, "clear distance to the next web")
    limits = flanges.overhang_limits(sheet, b, hf, sw, ln, edge)
    bf = flanges.effective_width(sheet, b, limits, edge)
    sheet.conclusion = f"The flange of this {'L' if edge else 'T'}-beam is {bf} wide."
    return FlangeWidth(sheet, edge=edge, _limits=limits)
