"""The effective flange width of a T- or L-beam."""

from dataclasses import dataclass

from rccourse.aci import flanges
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.figures.flanges import flange_picture
from rccourse.sheet.expression import Expr
from rccourse.topics.result import Output, Result, calculation
from rccourse.units.kinds import LENGTH, SPAN, system_of, typed
from rccourse.units.reading import Given, read, read_flag
from rccourse.units.registry import Quantity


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
    b: Given,
    hf: Given,
    span: Given,
    spacing: Given,
    *,
    edge: bool = False,
    code: str = DEFAULT_CODE,
) -> FlangeWidth:
    """The width of slab, `hf` thick, that acts as the flange of a web `b` wide.

    `spacing` is from this web to the next, centre to centre. `span` is the clear span (in 318-11
    and 318-08, the span). An `edge` beam has slab on one side only: an L-beam.
    """
    width, thickness = read(b, LENGTH, "b"), read(hf, LENGTH, "hf")
    length, centres = read(span, SPAN, "span"), read(spacing, SPAN, "spacing")
    edge = read_flag(edge, "edge")
    sheet = CodeSheet("Effective flange width", system_of(width, thickness, length, centres), code)
    bw, slab = sheet.given("b", width, "web width"), sheet.given("hf", thickness, "slab thickness")
    ln = sheet.given("ln", length, "clear span" if sheet.code.year >= 2014 else "span")
    s = sheet.given("s_beams", centres, "beam spacing, centre to centre")
    for name, given, symbol in (("spacing", centres, s), ("span", length, ln)):
        if symbol <= bw:
            raise InputError(
                f"{name} = {typed(given)} must be more than the web's width, b = {typed(width)}."
            )
    sw = sheet.let("sw", s - bw, "clear distance to the next web")
    limits = flanges.overhang_limits(sheet, bw, slab, sw, ln, edge)
    bf = flanges.effective_width(sheet, bw, limits, edge)
    sheet.conclusion = f"The flange of this {'L' if edge else 'T'}-beam is {bf} wide."
    return FlangeWidth(sheet, edge=edge, _limits=limits)
