"""Reading material properties. A value no real material has is a slip of the unit."""

from rccourse.errors import InputError, quoted
from rccourse.units.kinds import STRESS, UNIT_WEIGHT, Kind
from rccourse.units.numbers import at_most
from rccourse.units.reading import quantity, read, read_number
from rccourse.units.registry import Quantity, plain, scale_of

_LIKELY_UNITS = {
    (STRESS, True): ("ksi", "psi", "MPa"),
    (STRESS, False): ("MPa", "GPa", "kgf/cm^2", "psi"),
    (UNIT_WEIGHT, True): ("pcf", "kip/ft^3"),
    (UNIT_WEIGHT, False): ("kN/m^3", "kg/m^3"),
}


def _read_within(value: object, kind: Kind, name: str, least: str, most: str) -> Quantity:
    given = read(value, kind, name)
    low, high = plain(quantity(least)), plain(quantity(most))
    if at_most(low, plain(given)) and at_most(plain(given), high):
        return given
    is_us = scale_of(given).is_us
    meant = (f"{given.magnitude:g} {unit}" for unit in _LIKELY_UNITS[kind, is_us])
    likely = next((text for text in meant if low <= plain(quantity(text)) <= high), None)
    limits = " to ".join(kind.show(limit, "US" if is_us else "SI", 3) for limit in (low, high))
    hint = f' Did you mean "{likely}"?' if likely else ""
    raise InputError(f"{name} = {quoted(value)} is outside the range {limits}.{hint}", name)


def read_fc(value: object, name: str = "fc") -> Quantity:
    return _read_within(value, STRESS, name, "0.5 ksi", "25 ksi")


def read_fy(value: object, name: str = "fy") -> Quantity:
    return _read_within(value, STRESS, name, "20 ksi", "300 ksi")


def read_Es(value: object, name: str = "Es") -> Quantity:
    return _read_within(value, STRESS, name, "4000 ksi", "50000 ksi")


def read_Ec(value: object, name: str = "Ec") -> Quantity:
    return _read_within(value, STRESS, name, "300 ksi", "12000 ksi")


def read_wc(value: object) -> Quantity:
    """The code's formula for Ec holds from 90 to 160 pcf, or 1440 to 2560 kg/m³."""
    return _read_within(value, UNIT_WEIGHT, "wc", "1440 kg/m^3", "160 pcf")


def read_lam(value: object) -> float:
    return read_number(value, "lam", 0.75, 1)
