"""Whatever a function returns, seen in one way: numbers, verdicts, a sheet and a picture."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
import pint

from rccourse.errors import InputError, quoted
from rccourse.figures import Picture
from rccourse.result import Result
from rccourse.sheet.entries import Check, Decision, Entry, Problem, Step, Table
from rccourse.sheet.expression import Symbol
from rccourse.sheet.sheet import Sheet
from rccourse.units.kinds import FORCE, LENGTH, System, Unit, kind_of, unit_of
from rccourse.units.reading import read_any
from rccourse.units.registry import DIMENSIONLESS, Quantity, make, plain, scale_of
from rccourse.worksheet.following import library_results
from rccourse.worksheet.worksheet import Worksheet

MOST_KEY_NUMBERS = 8
SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠", "==": "="}


@dataclass(eq=False)
class Outcome:
    """`returned` is the function's own value, or None with the `error` that it raised."""

    returned: Any = None
    error: Exception | None = None
    outputs: dict[str, Symbol] = field(default_factory=dict)
    headline: list[str] = field(default_factory=list)
    verdicts: list[tuple[str, bool]] = field(default_factory=list)
    failures: list[Check] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    unchecked: list[str] = field(default_factory=list)
    lines: list[Entry] = field(default_factory=list)  # a worksheet's formulas and checks
    sheet: Sheet | None = None
    draw: Callable[[], Picture | None] | None = None

    @cached_property
    def picture(self) -> Picture | None:
        return self.draw() if self.draw else None

    @property
    def failed(self) -> tuple[str, ...]:
        """The labels of the checks that fail."""
        return tuple(dict.fromkeys(label for label, ok in self.verdicts if not ok))

    @property
    def message(self) -> str:
        """Why there is no result."""
        kind = "" if isinstance(self.error, InputError) else f"{type(self.error).__name__}: "
        return f"{kind}{self.error}" if self.error else ""


def outcome_of(returned: Any, function_name: str) -> Outcome:
    """In a dict, True or False is a check, text is a remark, and a result gives the picture."""
    outcome = Outcome(returned)
    if not isinstance(returned, Mapping):
        name = function_name if function_name.isidentifier() else "value"
        _add(outcome, "" if isinstance(returned, Result | Sheet) else name, returned)
        return outcome
    for name, value in returned.items():
        _add(outcome, str(name), value)
    own = [name for name in outcome.headline if name in returned]
    outcome.headline = (own or outcome.headline)[:MOST_KEY_NUMBERS]
    return outcome


def _add(outcome: Outcome, name: str, value: object) -> None:
    prefix = f"{name}." if name else ""
    if isinstance(value, Result):
        outputs = value.outputs()
        outcome.outputs |= {prefix + key: symbol for key, symbol in outputs.items()}
        outcome.headline += [prefix + key for key in value.key_numbers()]
        outcome.draw = outcome.draw or value.picture
        _add_checks(outcome, value.sheet)
        if isinstance(value, Worksheet):
            _add_lines(outcome, prefix, value)
    elif isinstance(value, Sheet):
        steps = (entry for entry in value.entries if isinstance(entry, Step) and entry.formula)
        outputs = {prefix + step.symbol.name: step.symbol for step in steps}
        outcome.outputs |= outputs
        outcome.headline += list(outputs)[-MOST_KEY_NUMBERS:]
        _add_checks(outcome, value)
    elif isinstance(value, Picture):
        outcome.draw = lambda: value
    elif isinstance(value, bool | np.bool_):
        outcome.verdicts.append((name.replace("_", " "), bool(value)))
    elif isinstance(value, pint.Quantity | Real):
        outcome.outputs[name] = _symbol(name, read_any(value, name, '"4 ksi"', any_size=True))
        outcome.headline.append(name)
    elif isinstance(value, str):
        outcome.remarks.append(f"{name.replace('_', ' ')}: {value}")
    elif value is not None or not isinstance(outcome.returned, Mapping):
        raise InputError(
            f"{name} gave {quoted(value)}, which cannot be shown. End the function with a line "
            'that returns a result, a quantity, or a dict of them such as {"a": a, "Mn": Mn}.'
        )


def _add_lines(outcome: Outcome, prefix: str, worksheet: Worksheet) -> None:
    sheets = [each.sheet for each in (*worksheet.linked.values(), worksheet)]
    outcome.lines += [entry for sheet in sheets for entry in sheet.entries if _is_working(entry)]
    for name, result in library_results(worksheet).items():
        numbers = {f"{prefix}{name}.{key}": each for key, each in result.key_numbers().items()}
        outcome.outputs = numbers | outcome.outputs
    if any(isinstance(entry, Problem) for entry in worksheet.sheet.entries):
        outcome.verdicts.append(("every line needs a value", False))


def _is_working(entry: Entry) -> bool:
    if isinstance(entry, Step):
        return entry.origin != "given"
    return isinstance(entry, Check | Decision | Table)


def _label(check: Check, number: int) -> str:
    """A student's check need not have one."""
    left, right = check.comparison.left, check.comparison.right
    if check.label or not (isinstance(left, Symbol) and isinstance(right, Symbol)):
        return check.label or f"check {number}"
    relation = check.comparison.relation
    return f"{{{left.name}}} {SIGNS.get(relation, relation)} {{{right.name}}}"


def _add_checks(outcome: Outcome, sheet: Sheet) -> None:
    verdicts = [(check, check.ok) for check in sheet.checks]
    outcome.verdicts += [(_label(check, i), ok) for i, (check, ok) in enumerate(verdicts, 1)]
    outcome.failures += [check for check, ok in verdicts if not ok]
    outcome.warnings += sheet.warnings
    outcome.unchecked += [note.text for note in sheet.remarks if not note.warning]
    if outcome.sheet is None:
        outcome.sheet = sheet
        outcome.remarks += filter(None, [sheet.conclusion])


def _symbol(name: str, value: Quantity) -> Symbol:
    return Symbol(name, plain(value), scale_of(value).dimension, _shown_in(value))


def _shown_in(value: Quantity) -> Unit:
    """Its own unit if an engineer would write that, as kip-in; not if it is in³·ksi."""
    scale = scale_of(value)
    factors = sorted(scale_of(make(1.0, name)).dimension for name, _ in value.unit_items())
    usual = len(factors) == 1 or factors == [LENGTH.dimension, FORCE.dimension]
    if usual and scale.dimension != DIMENSIONLESS:
        return unit_of(value)
    system: System = "US" if scale.is_us else "SI"
    return kind_of(scale.dimension).unit(system)
