"""Checking an argument, and saying what would have worked when it is wrong."""

import math
from collections.abc import Callable, Collection
from contextlib import suppress
from numbers import Real
from typing import Literal, TypeAlias, TypeVar

import pint

from rccourse.errors import InputError, nearest, quoted
from rccourse.units import grammar, kinds
from rccourse.units.kinds import NUMBER, Kind, System, kind_of
from rccourse.units.numbers import at_most
from rccourse.units.registry import Quantity, make, plain, scale_of, spelling

Sign: TypeAlias = Literal["positive", "not negative", "any"]
Choice = TypeVar("Choice", bound=str)
Read = TypeVar("Read")

# In N and mm. Far outside any structure, and far enough inside floats that no formula overflows.
_SMALLEST, _LARGEST = 1e-12, 1e18


class HasQuantity:
    """A value that stands for a quantity, as a sheet's symbol does. Every reader takes one."""

    __slots__ = ()

    @property
    def quantity(self) -> Quantity:
        raise NotImplementedError


Given: TypeAlias = Quantity | str | HasQuantity


def quantity(value: Given) -> Quantity:
    """A pint quantity from text as engineers type it: "4 ksi", "18'-4\\"", "289 kip-ft"."""
    return read_any(value, "The quantity", '"4 ksi"')


def optional(value: object, reader: Callable[[object], Read]) -> Read | None:
    return None if value is None else reader(value)


def read_any(value: object, name: str, example: str, any_size: bool = False) -> Quantity:
    """A finite quantity of any dimension."""
    if isinstance(value, HasQuantity):
        value = value.quantity
    if isinstance(value, str):
        try:
            magnitude, unit = grammar.parse(value)
        except InputError as cause:
            raise InputError(
                f"{name} = {quoted(value)} cannot be read: {cause}. Write it like {example}.", name
            ) from None
    elif isinstance(value, pint.Quantity) and isinstance(value.magnitude, Real):
        magnitude = _float(value.magnitude)
        unit = spelling(value.unit_items())
        scale_of(value)  # refuses units such as kelvin
    elif isinstance(value, Real) and not isinstance(value, bool):
        magnitude, unit = _float(value), ""
    else:
        raise InputError(
            f"{name} = {quoted(value)} is not one value. Write it like {example}.", name
        )
    result = make(magnitude, unit)
    if not math.isfinite(magnitude):
        raise InputError(f"{name} = {quoted(value)} is not a finite number.", name)
    if magnitude and not any_size and not _SMALLEST <= abs(plain(result)) <= _LARGEST:
        size = "large" if abs(plain(result)) > 1 else "small"
        raise InputError(f"{name} = {quoted(value)} is too {size}. Write it like {example}.", name)
    return result


def _float(number: Real) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf


def read(value: object, kind: Kind, name: str, sign: Sign = "positive") -> Quantity:
    """The argument `name` as a quantity of this kind, in the unit it was given in."""
    result = read_any(value, name, kind.example)
    found = scale_of(result).dimension
    if found != kind.dimension:
        if found == NUMBER.dimension:
            labels = dict.fromkeys((kind.us.label, kind.si.label))
            either = " or ".join(f'"{result.magnitude:g} {label}"' for label in labels)
            raise InputError(f"{name} = {quoted(value)} needs a unit, as in {either}.", name)
        raise InputError(
            f"{name} = {quoted(value)} is {kind_of(found).noun}, but {name} must be "
            f"{kind.noun}, such as {kind.example}.",
            name,
        )
    if sign != "any" and (result.magnitude < 0 or (sign == "positive" and result.magnitude == 0)):
        needed = "greater than zero" if sign == "positive" else "zero or more"
        raise InputError(f"{name} = {quoted(value)} must be {needed}.", name)
    return result


def system_of(*values: object) -> System:
    """The system that most of these inputs are in. Faulty ones are left for their readers."""
    readable = []
    for value in values:
        with suppress(InputError):
            readable += [] if value is None else [read_any(value, "", "")]
    return kinds.system_of(*readable)


def read_number(value: object, name: str, least: float, most: float) -> float:
    """A plain number within limits. Text such as "0.3" or "30%" will do."""
    number = plain(read(value, NUMBER, name, "any"))
    if not (at_most(least, number) and at_most(number, most)):
        raise InputError(f"{name} = {quoted(value)} must be from {least:g} to {most:g}.", name)
    return number


def read_count(value: object, name: str, least: int, most: int) -> int:
    number = read_number(value, name, least, most)
    if number != round(number):
        raise InputError(f"{name} = {quoted(value)} must be a whole number.", name)
    return round(number)


def read_flag(value: object, name: str) -> bool:
    # bool("False") is True, so only real booleans will do.
    if isinstance(value, bool) or type(value).__name__ in ("bool", "bool_"):
        return bool(value)
    raise InputError(f"{name} = {quoted(value)} must be True or False.", name)


def read_choice(value: object, name: str, choices: Collection[Choice]) -> Choice:
    """One of `choices`, whatever its letter case, spaces and hyphens."""
    by_letters = {_letters(choice): choice for choice in choices}
    given = _letters(value[: grammar.LONGEST_TEXT]) if isinstance(value, str) else ""
    if given in by_letters:
        return by_letters[given]
    near = nearest(given, by_letters, cutoff=0.75)
    hint = f" Did you mean {by_letters[near]!r}?" if near else ""
    listed = ", ".join(repr(choice) for choice in choices)
    raise InputError(f"{name} = {quoted(value)} must be one of {listed}.{hint}", name)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))
