"""Kinds of quantity, each with the unit an engineer would write it in."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Literal, TypeAlias

from rccourse.units.numbers import SIGNIFICANT_FIGURES, close, figures
from rccourse.units.registry import Dimension, Quantity, make, scale_of, spelling, ureg

System: TypeAlias = Literal["US", "SI"]


@dataclass(frozen=True)
class Unit:
    """A unit as it is printed, and as pint spells it."""

    label: str
    spelling: str

    @cached_property
    def factor(self) -> float:
        """One of this unit in N, mm and months."""
        return scale_of(make(1.0, self.spelling)).factor

    @property
    def suffix(self) -> str:
        """The label as it follows a number: 0.0002 /in, not 0.0002 1/in."""
        return self.label.removeprefix("1")

    def quantity(self, value: Any) -> Quantity:
        """A plain float or array in this unit. Round-off is trimmed, so that 12 in == 12 in."""
        number = value / self.factor
        return make(float(f"{number:.14g}") if isinstance(number, float) else number, self.spelling)

    def show(self, value: float, count: int = SIGNIFICANT_FIGURES) -> str:
        """A plain float as text in this unit: '289.4 kip-ft'."""
        return f"{figures(value / self.factor, count)} {self.suffix}".strip()


@dataclass(frozen=True)
class Wording(Unit):
    """Stands where a unit does, for a value that is a word, or is true or false."""

    meaning: str | bool

    def show(self, value: float, count: int = SIGNIFICANT_FIGURES) -> str:
        return str(self.meaning)


@dataclass(frozen=True)
class Kind:
    """Depths and spans are both lengths, but one is written in inches and the other in feet."""

    noun: str
    dimension: Dimension
    us: Unit
    si: Unit
    example: str = ""

    def unit(self, system: System) -> Unit:
        return self.us if system == "US" else self.si

    def convert(self, value: Any, system: System) -> Any:
        """A plain float or array, as a number of this kind's unit."""
        return value / self.unit(system).factor

    def quantity(self, value: Any, system: System) -> Quantity:
        return self.unit(system).quantity(value)

    def show(self, value: float, system: System, count: int = SIGNIFICANT_FIGURES) -> str:
        return self.unit(system).show(value, count)


def _kind(noun: str, powers: tuple[int, ...], us: str, si: str, example: str) -> Kind:
    return Kind(noun, Dimension(*powers), _unit(us), _unit(si), example)


def _unit(label: str) -> Unit:
    spelling = label
    for printed, spelt in {"-": "*", "·": "*", "²": "**2", "³": "**3", "⁴": "**4"}.items():
        spelling = spelling.replace(printed, spelt)
    return Unit(label, spelling)


NUMBER = _kind("a plain number", (), "", "", "0.3")
LENGTH = _kind("a length", (0, 1), "in", "mm", '"12 in" or "300 mm"')
SPAN = _kind("a length", (0, 1), "ft", "m", '"20 ft" or "6 m"')
AREA = _kind("an area", (0, 2), "in²", "mm²", '"3 in^2" or "1900 mm^2"')
FLOOR_AREA = _kind("an area", (0, 2), "ft²", "m²", '"400 ft^2" or "36 m^2"')
VOLUME = _kind("a length cubed", (0, 3), "in³", "mm³", '"1152 in^3"')
INERTIA = _kind("a moment of inertia", (0, 4), "in⁴", "mm⁴", '"13824 in^4" or "5.4e9 mm^4"')
CURVATURE = _kind("a curvature", (0, -1), "1/in", "1/mm", '"0.0002 /in"')
FORCE = _kind("a force", (1,), "kip", "kN", '"20 kip" or "90 kN"')
MOMENT = _kind("a moment", (1, 1), "kip-ft", "kN·m", '"200 kip-ft" or "270 kN-m"')
STIFFNESS = _kind("a flexural stiffness", (1, 2), "kip-in²", "kN·m²", '"2e7 kip-in^2"')
DEFLECTION_TIMES_EI = _kind("a force times a length cubed", (1, 3), "kip-ft³", "kN·m³", "")
LINE_LOAD = _kind("a load per length", (1, -1), "kip/ft", "kN/m", '"1.5 kip/ft" or "22 kN/m"')
STRESS = _kind("a stress", (1, -2), "ksi", "MPa", '"4 ksi" or "28 MPa"')
SMALL_STRESS = _kind("a stress", (1, -2), "psi", "MPa", '"4000 psi" or "28 MPa"')
AREA_LOAD = _kind("a load per area", (1, -2), "psf", "kPa", '"50 psf" or "2.4 kPa"')
SOIL_PRESSURE = _kind("a pressure", (1, -2), "ksf", "kPa", '"4 ksf" or "190 kPa"')
UNIT_WEIGHT = _kind("a unit weight", (1, -3), "pcf", "kN/m³", '"150 pcf" or "23.6 kN/m^3"')
DURATION = _kind("a time", (0, 0, 1), "months", "months", '"60 months" or "5 years"')
WORD = _kind("a word", (0, 0, 99), "", "", '"dry"')  # a dimension that no quantity has

_USUAL = {
    kind.dimension: kind
    for kind in (
        *(NUMBER, LENGTH, AREA, VOLUME, INERTIA, CURVATURE, FORCE, MOMENT, STIFFNESS),
        *(DEFLECTION_TIMES_EI, LINE_LOAD, STRESS, UNIT_WEIGHT, DURATION, WORD),
    )
}


@lru_cache(maxsize=256)
def kind_of(dimension: Dimension) -> Kind:
    """The usual kind for a dimension, or one composed from force and length units."""
    if dimension in _USUAL:
        return _USUAL[dimension]
    us, si = (_composed(names, dimension) for names in (("kip", "in"), ("N", "mm")))
    return Kind(f"a quantity in {us.label}", dimension, us, si)


def _composed(names: tuple[str, str], dimension: Dimension) -> Unit:
    used = [(name, p) for name, p in zip((*names, "month"), dimension, strict=True) if p]
    return Unit(
        "·".join(name if p == 1 else f"{name}^{p:g}" for name, p in used),
        "*".join(f"{name}**({p})" for name, p in used),
    )


def system_of(*values: Quantity) -> System:
    """The system most of these were given in. A tie goes to the first."""
    scales = [scale_of(value) for value in values]
    votes = [scale.is_us for scale in scales if scale.dimension.force or scale.dimension.length]
    lead = 2 * sum(votes) - len(votes)
    return "US" if lead > 0 or (lead == 0 and (not votes or votes[0])) else "SI"


def unit_of(value: Quantity) -> Unit:
    """The unit a quantity is in, labelled as an engineer would: kip-in, not in·kip."""
    return _labelled(tuple(value.unit_items()))


_LABELS = {"force_pound": "lb", "year": "years", "month": "months", "day": "days"}
_RAISED: dict[float, str] = {1: "", 2: "²", 3: "³", 4: "⁴"}


@lru_cache(maxsize=256)
def _labelled(powers: tuple[tuple[str, float], ...]) -> Unit:
    above: list[str] = []
    below: list[str] = []
    scales = {name: scale_of(make(1.0, name)) for name, _ in powers}
    for name, power in sorted(powers, key=lambda item: -scales[item[0]].dimension.force):
        label = _LABELS.get(name) or ureg.get_symbol(name)
        raised = _RAISED.get(abs(power), f"^{abs(power):g}")
        (above if power > 0 else below).append(label + raised)
    joint = "-" if any(scale.is_us for scale in scales.values()) else "·"
    label = "/".join([joint.join(above) or ("1" if below else ""), *below])
    return Unit(label, spelling(powers))


def dimensioned(length: float, system: System) -> str:
    """A length as on a drawing: in mm, or in feet and inches if the inches are whole."""
    if system == "SI":
        return LENGTH.show(length, system)
    inches = LENGTH.convert(length, system)
    if not close(inches, round(inches)):
        return SPAN.show(length, system)
    parts = zip(divmod(round(inches), 12), ("ft", "in"), strict=True)
    return " ".join(f"{count} {unit}" for count, unit in parts if count) or "0 ft"


def typed(value: Quantity) -> str:
    """A quantity as it would be typed, in its own unit and with all its figures."""
    return f"{value.magnitude:.12g} {unit_of(value).label}".strip()
