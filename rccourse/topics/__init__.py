"""The calculations, a folder to a subject, and the tools for writing one, in one import.

A module named after a public function holds it, and reads in one order: the calculation, its
helpers, the result and the drawing.
"""

# Loaded first, or loading that subject later would replace the function `floor` here.
import rccourse.topics.floor  # noqa: F401
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError
from rccourse.figures import Panel, Picture
from rccourse.model.base import read_model
from rccourse.model.beam import Beam
from rccourse.model.materials import read_fc, read_fy
from rccourse.model.section import Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import (
    Expr,
    Symbol,
    ceil,
    constant,
    floor,
    fraction,
    maximum,
    minimum,
    sqrt,
    total,
)
from rccourse.sheet.sheet import Input
from rccourse.units.kinds import (
    AREA,
    AREA_LOAD,
    FORCE,
    INERTIA,
    LENGTH,
    LINE_LOAD,
    MOMENT,
    NUMBER,
    SMALL_STRESS,
    SPAN,
    STRESS,
    System,
)
from rccourse.units.reading import read_choice, read_count, read_flag, read_number, system_of
from rccourse.units.registry import Quantity
from rccourse.units.words import article

__all__ = [
    "AREA",
    "AREA_LOAD",
    "DEFAULT_CODE",
    "FORCE",
    "INERTIA",
    "LENGTH",
    "LINE_LOAD",
    "MOMENT",
    "NUMBER",
    "SMALL_STRESS",
    "SPAN",
    "STRESS",
    "Beam",
    "CodeSheet",
    "Expr",
    "Input",
    "InputError",
    "Output",
    "Panel",
    "Picture",
    "Quantity",
    "Result",
    "Section",
    "Symbol",
    "System",
    "article",
    "calculation",
    "ceil",
    "constant",
    "floor",
    "fraction",
    "maximum",
    "minimum",
    "read_choice",
    "read_count",
    "read_fc",
    "read_flag",
    "read_fy",
    "read_model",
    "read_number",
    "sqrt",
    "system_of",
    "total",
]
