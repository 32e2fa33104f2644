"""The units that a formula may name, and the unit that its result is shown in."""

import re
from functools import lru_cache
from typing import Any

import pint

from rccourse import units
from rccourse.sheet.expression import CONDITIONS, Constant, Expr, Leaf, taken, word
from rccourse.units import grammar, kinds
from rccourse.units.kinds import Unit, kind_of, unit_of
from rccourse.units.reading import read_any
from rccourse.units.registry import Dimension, make, scale_of

UNITS: dict[str, Any] = {
    name: unit for name in units.__all__ if isinstance(unit := getattr(units, name), pint.Unit)
}
# These give way to a value of the same name.
OTHER_UNITS = ("deg", "rad", "kg", "kgf", "kNm", "MN", "Pa", "days")
DEGREES = Unit("deg", "degree")
_KSF = Unit("ksf", "ksf")
_MOMENT_PER_WIDTH = {"US": Unit("kip-ft/ft", "kip"), "SI": Unit("kN·m/m", "kN")}
_ANGLES = ("asin", "acos", "atan")


class BareUnit(Constant):
    """One of a unit, waiting for the number that it multiplies."""

    __slots__ = ()


def bare(unit: Unit) -> BareUnit:
    return BareUnit(unit.factor, _scale(unit).dimension, unit)


@lru_cache(maxsize=256)
def _scale(unit: Unit) -> Any:
    return scale_of(make(1.0, unit.spelling))


@lru_cache(maxsize=256)
def unit_named(text: str) -> BareUnit:
    if text in ("deg", "rad"):
        return bare(DEGREES if text == "deg" else Unit("rad", "radian"))
    return bare(typed(f"1 {text}").unit)


@lru_cache(maxsize=1024)
def typed(text: str) -> Constant:
    """`18 kip-ft/ft` keeps its unit as written, though the feet cancel."""
    found = Constant.of(read_any(text, "the value", "12 in", any_size=True))
    above, slash, below = text.rpartition("/")
    if slash and found.dimension == kinds.FORCE.dimension and not below.strip()[:1].isdigit():
        per = unit_of(make(1.0, grammar.parse(f"1 {below}")[1]))
        return Constant(found.value, found.dimension, joined(typed(above).unit, per, -1))
    return found


@lru_cache(maxsize=512)
def joined(first: Unit, second: Unit, power: float) -> Unit:
    """`first` times `second` to a power."""
    unit = unit_of(make(1.0, first.spelling) * make(1.0, second.spelling) ** power)
    if power == -1 and _scale(first).dimension == kinds.MOMENT.dimension:
        return Unit(f"{first.label}/{second.label}", unit.spelling)  # for each foot of wall
    return unit


def natural_unit(formula: Expr, name: str = "") -> Unit:
    """The unit an engineer would expect, judged from the units that went in and from the name."""
    formula = taken(formula)
    if isinstance(formula, Leaf):
        return formula.unit
    if formula.op in CONDITIONS:
        return word(bool(formula.value)).unit
    if not any(formula.dimension):
        return DEGREES if _is_angle(formula) else kinds.NUMBER.us
    used = [leaf.unit for leaf in formula.leaves() if leaf.dimension.force or leaf.dimension.length]
    votes = [_scale(unit).is_us for unit in used] or [True]
    system: kinds.System = "US" if 2 * sum(votes) + votes[0] > len(votes) else "SI"
    labels = " ".join(unit.label for unit in used)
    stresses = re.search("[kp]si|[MG]Pa", labels)
    at_span_scale = not stresses and not re.search(r"\bin|[mc]m", labels)
    is_pressure = at_span_scale or re.search("[pk][cs]f|/ft³|/m³|kPa", labels) or name[:1] == "q"
    kind = kind_of(formula.dimension)
    if kind is kinds.LENGTH and at_span_scale:
        kind = kinds.SPAN
    elif kind is kinds.AREA and at_span_scale:
        kind = kinds.FLOOR_AREA
    elif kind is kinds.FORCE and re.match(r"(phi)?M([a-zA-Z]{0,3}\d*$|_)", name):
        return _MOMENT_PER_WIDTH[system]
    elif kind is kinds.STRESS and is_pressure and not stresses:
        is_soil = "ksf" in labels or abs(formula.value) >= _KSF.factor
        return _KSF if is_soil and system == "US" else kinds.AREA_LOAD.unit(system)
    if kind is kinds.STRESS and abs(formula.value) < kind.us.factor:
        kind = kinds.SMALL_STRESS
    return kind.unit(system)


def _is_angle(formula: Expr) -> bool:
    if isinstance(formula := taken(formula), Leaf):
        return formula.unit == DEGREES
    angles = [_is_angle(arg) for arg in formula.args]
    if formula.op in ("add", "sub", "neg", "min", "max", "abs"):
        return all(angles)
    if formula.op in ("mul", "div"):  # half an angle is one, but a radius times an angle is not
        other = formula.args[0 if angles[1] else 1]
        return angles[0] != angles[1] and type(other) is Constant and not other.unit.label
    return formula.op in _ANGLES


def is_unusual(dimension: Dimension) -> bool:
    """No quantity in the subject has such a dimension, so a unit has probably been left out."""
    force, length, _ = dimension
    if force % 1 or length % 1 or abs(force) > 2:
        return True
    return length < (-3 * force if force > 0 else -1 if not force else -3)
