"""What an instructor writes a template with: draw numbers, give them, ask, and ask why."""

import keyword
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from inspect import cleandoc
from typing import Any

import pint

from rccourse.checking import find_step
from rccourse.classroom.homework.draws import Draw
from rccourse.errors import InputError, quoted
from rccourse.model.base import Model
from rccourse.result import Result
from rccourse.sheet.expression import Constant, Leaf, Symbol
from rccourse.units.kinds import typed
from rccourse.units.reading import read_any, read_count, read_flag, read_number
from rccourse.units.registry import make
from rccourse.worksheet.cell import in_a_line
from rccourse.worksheet.result_units import UNITS

MOST_ATTEMPTS = 2000


@dataclass(frozen=True)
class Datum:
    """One of a student's numbers: as it reads in a sentence, and as Python."""

    name: str
    text: str
    code: str


@dataclass(frozen=True, eq=False)
class Numeric:
    """A value to be found. It is `step` of `result`, or else the template's own."""

    name: str
    points: float
    tolerance: float
    right: Leaf
    result: Result | None
    step: str
    exact: bool = False  # an adequate choice of the student's own will not do


@dataclass(frozen=True)
class Written:
    """Something to explain in words. `model` is for the marker's eyes."""

    name: str
    points: float
    model: str


class Assignment:
    """The questions of a template notebook. `rccourse assign` runs it once for each student.

    `tolerance` is the share by which an answer may be off. `carried` is the share of the points
    earned by a wrong answer that follows from the student's earlier ones. Change `sample` to try
    the template with other numbers.
    """

    def __init__(self, *, tolerance: float = 0.01, carried: float = 1.0, sample: int = 1) -> None:
        self._tolerance = _read_tolerance(tolerance)
        self._carried = read_number(carried, "carried", 0, 1)
        self._seed: tuple[str, ...] = ("sample", str(read_count(sample, "sample", 0, 10**9)))
        self._attempts: list[int] = []  # the latest draw of each loop
        self._skipped: tuple[int, ...] = ()  # draws known to be rejected, for each loop
        self._items: list[Datum | Numeric | Written] = []
        self._live = "IPython" in sys.modules and sys.modules["IPython"].get_ipython() is not None

    def draws(self) -> Iterator[Draw]:
        """Attempts at a set of numbers. Loop over them, and `break` at the first sensible one."""
        loop = len(self._attempts)
        self._attempts.append(0)
        for attempt in range(sum(self._skipped[loop : loop + 1]), MOST_ATTEMPTS):
            self._attempts[loop] = attempt
            yield Draw((*self._seed, str(len(self._attempts))), attempt)
        raise InputError(
            f"None of {MOST_ATTEMPTS:,} draws was accepted. The loop must reach `break`: widen the "
            "ranges, or loosen the condition."
        )

    def give(self, **values: Any) -> None:
        """Hands these to the student, as Python names and for `{{name}}` in the text."""
        if taken := values.keys() & {"hw", "rc", *UNITS}:
            raise InputError(
                f"The name {min(taken)} is taken in a student's notebook. Use another."
            )
        data = [Datum(name, _in_words(value), _as_code(value)) for name, value in values.items()]
        self._add(*data)
        self._show("Given: " + "; ".join(f"{datum.name} = {datum.text}" for datum in data))

    def ask(
        self,
        name: str,
        answer: Any,
        *,
        points: float = 1,
        step: str | None = None,
        tolerance: float | None = None,
        exact: bool = False,
    ) -> None:
        """Asks for a value: `answer` itself, or the `step` or `name` of a worksheet or result.

        Where a design chooses bars, a spacing or a size, any adequate choice is right, and is
        carried forward. With `exact`, only the design's own is.
        """
        result = answer if isinstance(answer, Result) else None
        right: Leaf
        if result is not None:
            right = _step_of(result, step or name)
        else:
            right = Constant.of(read_any(answer, f"The answer {name}", '"12 in"'))
        if result is not None and any(
            isinstance(p, Numeric) and p.right is right for p in self._items
        ):
            raise InputError(f"{step or name} of this result has been asked for already.")
        allowed = self._tolerance if tolerance is None else _read_tolerance(tolerance)
        part = Numeric(_read_name(name), _read_points(points), allowed, right, result, step or name)
        self._add(replace(part, exact=read_flag(exact, "exact")))
        self._show(f"{name} = {right} ({points_in_words(part.points)})")

    def explain(self, name: str, model: str, *, points: float = 1) -> None:
        """Asks for an answer in words, to be marked by hand against `model`."""
        if not isinstance(model, str):
            raise InputError(
                f"model = {quoted(model)} must be text: what a good answer says.", "model"
            )
        part = Written(_read_name(name), _read_points(points), " ".join(cleandoc(model).split()))
        self._add(part)
        self._show(f"{name}, in words ({points_in_words(part.points)})")

    def _add(self, *items: Datum | Numeric | Written) -> None:
        if in_a_line():  # it would be asked again whenever the worksheet is reworked
            raise InputError("give, ask and explain go in a Python cell, under the %%calc cell")
        self._items += items

    def _show(self, line: str) -> None:
        if self._live:
            print(line)


def points_in_words(points: float) -> str:
    return f"{points:g} point{'' if points == 1 else 's'}"


def _read_tolerance(value: object) -> float:
    return read_number(value, "tolerance", 1e-6, 0.2)


def _read_points(value: object) -> float:
    return read_number(value, "points", 0, 1000)


def _read_name(name: object) -> str:
    usable = isinstance(name, str) and name.isascii() and name.isidentifier()
    if not usable or keyword.iskeyword(str(name)):
        raise InputError(
            f'The answer\'s name {quoted(name)} must be a Python name, such as "Mn" or "why_phi".'
        )
    return str(name)


def _step_of(result: Result, name: str) -> Symbol:
    found = find_step(result, name)
    if found is None:
        raise InputError(f"With these numbers the calculation has no {name}. Draw others.")
    return found.symbol


def _tidied(value: Any) -> str:
    """As typed, whatever arithmetic made it: 0.3 in, not 0.30000000000000004 in."""
    return typed(value if isinstance(value, pint.Quantity) else make(value, ""))


def _in_words(value: Any) -> str:
    if isinstance(value, list | tuple):
        return ", ".join(map(_in_words, value))
    return _tidied(value) if isinstance(value, pint.Quantity | float) else str(value)


def _as_code(value: Any) -> str:
    if isinstance(value, pint.Quantity):
        return f'rc.quantity("{_tidied(value)}")'
    if isinstance(value, Model):
        return f"rc.{value!r}"
    if isinstance(value, list | tuple):
        items = ", ".join(map(_as_code, value))
        return f"[{items}]" if isinstance(value, list) else f"({items},)"
    if isinstance(value, float):
        return _tidied(value)
    if isinstance(value, str | int):
        return repr(value)
    raise InputError(
        f"give() takes quantities, numbers, text, sections, beams and lists of them, not "
        f"{type(value).__name__}."
    )
