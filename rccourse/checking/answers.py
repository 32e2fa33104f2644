"""Reading one answer, and deciding whether it is close enough to a value."""

import re
from dataclasses import dataclass
from functools import cached_property
from math import floor, log10

from rccourse.errors import InputError
from rccourse.sheet.entries import Step
from rccourse.sheet.expression import Expr, Symbol
from rccourse.units.kinds import Unit, kind_of, unit_of
from rccourse.units.numbers import SIGNIFICANT_FIGURES, TOLERANCE, close
from rccourse.units.reading import read_any
from rccourse.units.registry import DIMENSIONLESS, plain, scale_of

_FEWEST_FIGURES, _MOST_FIGURES = 3, 8
_CONVERTED = 0.02  # of a rounding step: 12 in may be written 305 mm
_CANCELLING = 0.25  # of the tolerance, on the largest term of a difference

# Sheets give moments and shears as sizes and tension in bars as negative. Textbooks differ.
_SIZE_ONLY = re.compile(r"(phi)?[MV](u|a|n|cr)(_\w+)?")
_BAR_STATE = re.compile(r"(fs|eps_s|Fs)(_\d+)?")


class Unreadable(Exception):
    def __init__(self, mistake: str, hint: str) -> None:
        self.mistake, self.hint = mistake, hint


@dataclass(frozen=True)
class Answer:
    """`value` is in N and mm, and `unit` is the one the student wrote."""

    value: float
    unit: Unit

    @property
    def number(self) -> float:
        return self.value / self.unit.factor

    @cached_property
    def figures(self) -> int:
        """How many were written. 12 may be 12.0, so it is never taken as fewer than three."""
        counts = range(_FEWEST_FIGURES, _MOST_FIGURES)
        exact = (n for n in counts if close(to_figures(self.number, n), self.number))
        return next(exact, _MOST_FIGURES)

    @property
    def is_unrounded(self) -> bool:
        """Straight from a calculation cell."""
        return self.figures == _MOST_FIGURES

    @property
    def last_place(self) -> float:
        """What one in the last figure is worth."""
        if not self.value:
            return 0.0
        power = floor(log10(abs(self.number)) + TOLERANCE) + 1 - self.figures
        return 10.0**power * self.unit.factor

    def __str__(self) -> str:
        # Nobody types more than five figures: a longer value came from a calculation cell.
        return self.unit.show(
            self.value, self.figures if self.figures <= 5 else SIGNIFICANT_FIGURES
        )


def to_figures(number: float, count: int) -> float:
    return float(f"{number:.{count - 1}e}")


def is_blank(given: object) -> bool:
    return given is None or given is ... or (isinstance(given, str) and not given.strip(" .…\t\n"))


def read_answer(name: str, given: object, symbol: Symbol) -> Answer:
    label = symbol.unit.label
    try:
        # The example is not the right value, nor near it except by chance.
        quantity = read_any(given, name, f'"1.23 {label}"' if label else "1.23")
    except InputError as error:
        raise Unreadable("unreadable", str(error)) from None
    dimension = scale_of(quantity).dimension
    if dimension == symbol.dimension:
        return Answer(plain(quantity), unit_of(quantity))
    if dimension != DIMENSIONLESS:
        found, needed = kind_of(dimension).noun, kind_of(symbol.dimension).noun
        such_as = f", in a unit such as {label}" if label else ", with no unit"
        raise Unreadable("wrong-dimension", f"That is {found}. This is {needed}{such_as}.")
    if quantity.magnitude:
        raise Unreadable("no-unit", f"Add the unit you worked in, such as {label}.")
    return Answer(0.0, symbol.unit)


def sign_is_convention(symbol: Symbol) -> bool:
    return bool((_SIZE_ONLY if symbol.value > 0 else _BAR_STATE).fullmatch(symbol.name))


def rounding_of(formula: Expr | None) -> Expr | None:
    """The floor or ceiling that a formula ends with, if it does."""
    if formula is None or formula.op in ("floor", "ceil"):
        return formula
    if formula.op in ("min", "max"):
        return next(filter(None, map(rounding_of, formula.args)), None)
    return None


def increment(step: Step) -> float:
    """What a count or a rounded size goes up by. Zero for a value that can be anything."""
    value = step.symbol.value
    if rounding := rounding_of(step.formula):
        size = rounding.args[1].value if len(rounding.args) > 1 else 1.0
        return size if close(value / size, round(value / size)) else 0.0
    counted = step.symbol.name.startswith("n_") and step.symbol.dimension == DIMENSIONLESS
    return float(counted and value == round(value))


def allowance(step: Step, value: float, tolerance: float) -> float:
    """How far an answer to this step may be from `value`."""
    if size := increment(step):
        return size * (TOLERANCE if step.symbol.dimension == DIMENSIONLESS else _CONVERTED)
    # A small difference of large terms cannot be known as closely as they are.
    least = _CANCELLING * largest_term(step) if close(value, step.symbol.value) else 0.0
    return (tolerance + TOLERANCE) * max(abs(value), least)


def largest_term(step: Step) -> float:
    """Zero unless the step is a sum or a difference."""
    return max(map(abs, _terms(step.formula)), default=0.0) if step.formula else 0.0


def _terms(formula: Expr) -> list[float]:
    if formula.op in ("min", "max"):
        return _terms(next(arg for arg in formula.args if arg.value == formula.value))
    if formula.op not in ("add", "sub"):
        return []
    return [term for arg in formula.args for term in _terms(arg) or [arg.value]]
