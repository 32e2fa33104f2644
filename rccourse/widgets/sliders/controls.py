"""What a range or a list of choices means: a slider's stops, or a menu's items."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import Any, TypeAlias

import pint

from rccourse.errors import InputError, quoted
from rccourse.model.base import as_typed
from rccourse.units.kinds import NUMBER, Unit, kind_of, unit_of
from rccourse.units.numbers import at_most, close, whole_above
from rccourse.units.reading import read, read_any
from rccourse.units.registry import DIMENSIONLESS, Dimension, Quantity, make, plain, scale_of

MOST_STOPS = 2000
MOST_CHOICES = 100
MOST_SWITCHES = 10
_USUAL_STEPS = 35  # fine enough to look smooth, few enough to walk with an arrow key


@dataclass(frozen=True)
class Slider:
    """A range. Its position is a number of `unit`."""

    name: str
    low: float
    high: float
    step: float
    start: float
    unit: Unit
    dimension: Dimension
    whole: bool  # a count, such as the number of bars

    @cached_property
    def stops(self) -> tuple[float, ...]:
        count = whole_above((self.high - self.low) / self.step)
        return (*(_tidy(self.low + i * self.step, self.step) for i in range(count)), self.high)

    @property
    def ends(self) -> tuple[float, float]:
        return self.low, self.high

    def nearest(self, position: float) -> float:
        return min(self.stops, key=lambda stop: abs(stop - position))

    def next_stop(self, before: float, now: float) -> float | None:
        """Where a slider that has just moved by one step is heading."""
        old, new = (self.stops.index(self.nearest(position)) for position in (before, now))
        if abs(new - old) != 1:
            return None
        ahead = 2 * new - old
        return self.stops[ahead if 0 <= ahead < len(self.stops) else old]

    def neighbors(self, position: float) -> tuple[float, ...]:
        """The stops that one key press can reach."""
        i = self.stops.index(self.nearest(position))
        return self.stops[i + 1 : i + 2] + self.stops[max(i - 1, 0) : i]

    def value(self, position: float) -> Quantity | float:
        """What the function is given."""
        if self.dimension == DIMENSIONLESS:
            return round(position) if self.whole else position
        return make(position, self.unit.spelling)

    def text(self, position: float) -> str:
        return f"{position:.7g} {self.unit.label}".strip()

    def read(self, given: object) -> float:
        """The position of a value in any unit. It may lie between stops, or beyond the ends."""
        if self.dimension == DIMENSIONLESS:
            position = plain(read(given, NUMBER, self.name, "any"))
        else:
            position = plain(read(given, kind_of(self.dimension), self.name, "any"))
        if self.whole and position != round(position):
            raise InputError(f"{self.name} = {quoted(given)} must be a whole number.")
        return _tidy(position / self.unit.factor)

    def read_box(self, text: str) -> float:
        """In the box beside a slider the unit is in plain sight, so a bare number will do."""
        number = read_any(text, self.name, f'"{self.text(self.start)}"')
        bare = scale_of(number).dimension == DIMENSIONLESS and "%" not in text
        return self.read(f"{text} {self.unit.label}" if bare else text)


@dataclass(frozen=True)
class Menu:
    """A list of choices. Its position is the index of one."""

    name: str
    labels: tuple[str, ...]
    choices: tuple[Any, ...]
    start: int

    @property
    def stops(self) -> tuple[int, ...]:
        return tuple(range(len(self.choices)))

    @property
    def ends(self) -> tuple[int, ...]:
        return self.stops

    @property
    def is_switch(self) -> bool:
        return sorted(self.labels) == ["False", "True"] and isinstance(self.choices[0], bool)

    def value(self, position: float) -> Any:
        return self.choices[int(position)]

    def text(self, position: float) -> str:
        return self.labels[int(position)]

    def read(self, given: object) -> int:
        found = _index(given, self.labels, self.choices)
        if found is None:
            listed = ", ".join(self.labels)
            raise InputError(f"{self.name} = {quoted(given)} must be one of {listed}.")
        return found


@dataclass(frozen=True)
class Switches(Menu):
    """A list of True and False, such as one for each span. Bit i of its position is switch i."""

    @property
    def count(self) -> int:
        return len(self.choices[0])

    @property
    def ends(self) -> tuple[int, ...]:
        return (0, len(self.choices) - 1, *(self.start ^ (1 << i) for i in range(self.count)))


Control: TypeAlias = Slider | Menu


def varies(given: object) -> bool:
    return isinstance(given, tuple | list | range | Mapping)


def make_control(name: str, given: Any, present: object = None, fraction: bool = False) -> Control:
    """It starts at `present` if it can. With `fraction`, whole-number ends do not make a count."""
    if isinstance(given, tuple) and not (given and all(isinstance(end, bool) for end in given)):
        return _slider(name, given, present, fraction)
    return _menu(name, given, present)


def _slider(name: str, given: tuple[Any, ...], present: object, fraction: bool) -> Slider:
    forms = '("3 ksi", "8 ksi") or ("3 ksi", "8 ksi", "0.5 ksi"); a list in [ ] makes a menu'
    if len(given) not in (2, 3):
        raise InputError(f"{name} = {quoted(given)} is not a range. Write it like {forms}.", name)
    ends = [read_any(end, f"An end of {name}", forms) for end in given[:2]]
    sized = next((end for end in ends if scale_of(end).dimension != DIMENSIONLESS), None)
    dimension = DIMENSIONLESS if sized is None else scale_of(sized).dimension
    unit = NUMBER.us if sized is None else unit_of(sized)

    def number(value: object, what: str) -> float:
        if isinstance(value, int | float) and value == 0:  # zero is the same in every unit
            return 0.0
        return _tidy(plain(read(value, kind_of(dimension), what, "any")) / unit.factor)

    low, high = (number(end, f"An end of {name}") for end in given[:2])
    if at_most(high, low):
        raise InputError(
            f"{name} = {quoted(given)} must run from a low value to a higher one.", name
        )
    counts = all(isinstance(end, Integral) for end in given) and (low, high) != (0, 1)
    whole = counts and not fraction
    try:
        start = None if present is None else min(max(number(present, name), low), high)
    except InputError:  # such as a word that stands for "work it out"
        start = None
    if len(given) == 3:
        step = number(given[2], f"The step of {name}")
    else:
        step = _round_step(low, high, start, whole)
    if step <= 0 or not 1 - 1e-9 <= (high - low) / step <= MOST_STOPS:
        raise InputError(
            f"The step of {name} = {quoted(given)} must be greater than zero, and divide the "
            f"range into 1 to {MOST_STOPS:,} steps."
        )
    if start is None:
        start = _tidy(low + step * round((high - low) / 2 / step), step)
    return Slider(name, low, high, step, start, unit, dimension, whole)


def _round_step(low: float, high: float, start: float | None, whole: bool) -> float:
    """1, 2, 2.5 or 5 times a power of ten, that lands on the top and the start if one can."""
    power = 10.0 ** math.floor(math.log10((high - low) / 100))
    steps = [_tidy(size * power) for size in (1, 2, 2.5, 5, 10, 20, 25, 50)]
    steps = [step for step in steps if 16 <= (high - low) / step <= 125]
    if whole:
        steps = [step for step in steps if step == round(step)] or [1.0]

    def misfit(step: float) -> float:
        counts = [(at - low) / step for at in (high, low if start is None else start)]
        misses = sum(not close(1 + count, 1 + round(count)) for count in counts)
        unround = not close(1 + abs(low) / step, 1 + round(abs(low) / step))
        return 2 * misses + unround + abs(math.log((high - low) / step / _USUAL_STEPS))

    return min(steps, key=misfit)


def _tidy(number: float, beside: float = 0.0) -> float:
    """Without the round-off of adding steps: 0.3, not 0.30000000000000004."""
    return 0.0 if abs(number) < 1e-9 * beside else float(f"{number:.12g}")


def _menu(name: str, given: Any, present: object) -> Menu:
    if not 1 <= len(given) <= MOST_CHOICES:
        raise InputError(f"The menu for {name} must have from 1 to {MOST_CHOICES} choices.")
    choices = tuple(given.values() if isinstance(given, Mapping) else given)
    labels = tuple(map(str, given) if isinstance(given, Mapping) else map(_label, choices))
    if len(set(labels)) < len(labels):
        raise InputError(f"The menu for {name} lists a choice twice: {quoted(', '.join(labels))}.")
    start = None if present is None else _index(present, labels, choices)
    return Menu(name, labels, choices, start or 0)


def make_switches(name: str, given: Sequence[bool]) -> Switches:
    if len(given) > MOST_SWITCHES:
        raise InputError(f"{name} has {len(given)} switches, and the limit is {MOST_SWITCHES}.")
    bits = range(len(given))
    choices = tuple([bool(number >> i & 1) for i in bits] for number in range(2 ** len(given)))
    labels = tuple(", ".join(str(i + 1) for i in bits if on[i]) or "none" for on in choices)
    return Switches(name, labels, choices, choices.index(list(given)))


def _label(choice: object) -> str:
    if isinstance(choice, list | tuple):
        return ", ".join(map(_label, choice)) or "none"
    if choice is None:
        return "not given"
    return str(as_typed(choice) if isinstance(choice, pint.Quantity) else choice)


def _index(value: object, labels: Sequence[str], choices: Sequence[Any]) -> int | None:
    """Where a value stands in a menu, however each was written: "4 ksi" is 4000 psi."""
    for i, (label, choice) in enumerate(zip(labels, choices, strict=True)):
        if _label(value) in (label, _label(choice)) or _same_amount(value, choice):
            return i
    return None


def _same_amount(first: object, second: object) -> bool:
    try:
        a, b = (read_any(value, "", "") for value in (first, second))
    except InputError:
        return False
    return scale_of(a).dimension == scale_of(b).dimension and close(plain(a), plain(b))
