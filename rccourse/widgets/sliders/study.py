"""A function, the inputs that stay fixed, and the controls that vary the rest."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from types import CodeType, FunctionType
from typing import Any, TypeAlias

import numpy as np

from rccourse.errors import InputError, nearest, quoted
from rccourse.result import Call, Result
from rccourse.sheet.entries import Step
from rccourse.units.numbers import close
from rccourse.units.reading import quantity
from rccourse.units.registry import DIMENSIONLESS, plain, scale_of
from rccourse.widgets.outcome import Outcome, outcome_of
from rccourse.widgets.sliders.controls import Control, Menu, make_control, make_switches, varies
from rccourse.widgets.sliders.parts import (
    STEEL_PARTS,
    InnerPart,
    Place,
    depth_from_bottom,
    inner_parts,
    with_changes,
)
from rccourse.worksheet.worksheet import Worksheet

MOST_CONTROLS = 16

Positions: TypeAlias = Mapping[str, float]  # where each control stands


class Study:
    """`keywords` are as for `explore`: a tuple is a range, a list a menu, anything else fixed."""

    def __init__(
        self, subject: Callable[..., Any] | Result, args: tuple[Any, ...], keywords: dict[str, Any]
    ) -> None:
        function, given = _read_call(subject, args)
        self.keywords = keywords
        self.worksheet = subject if isinstance(subject, Worksheet) else None
        self._first = 1 if self.worksheet is None else 0  # a worksheet's P[0] is P_0
        self.function = _snapshot(function)
        self.name: str = getattr(function, "__name__", "function")
        self.is_calculation = hasattr(function, "is_calculation")
        self._parameters = inspect.signature(function).parameters
        self._given = given
        self._from_bottom = False
        self._together: dict[str, int] = {}  # a range for a list of spans moves them all
        self._fixed = {name: value for name, value in keywords.items() if not varies(value)}
        self.controls: dict[str, Control] = {}

        # The arguments come first, because one of them may be the model that has the other parts.
        ranges = {name: value for name, value in keywords.items() if varies(value)}
        if len(ranges) > MOST_CONTROLS:
            raise InputError(f"There are {len(ranges)} ranges, and the limit is {MOST_CONTROLS}.")
        self._arguments = {name for name, given in keywords.items() if self._takes(name, given)}
        for name in [name for name in ranges if name in self._arguments]:
            self._add(name, ranges[name], self._present(name, subject))
        self._refuse_missing()
        self._add_parts({name: keywords[name] for name in keywords if name not in self._arguments})
        self.controls = {name: self.controls[name] for name in ranges if name in self.controls}
        if not self.controls:
            raise InputError('Nothing varies. Give a range, such as fc=("3 ksi", "8 ksi").')

    @property
    def start(self) -> dict[str, float]:
        return {name: control.start for name, control in self.controls.items()}

    def control(self, name: str) -> Control:
        if name not in self.controls:
            raise InputError(f"{name} does not vary here. These do: {', '.join(self.controls)}.")
        return self.controls[name]

    def arguments(self, positions: Positions) -> dict[str, Any]:
        values = self._values(positions)
        arguments = self._outer(values)
        inner = {name: value for name, value in values.items() if name not in self._arguments}
        if not inner:
            return arguments
        parts = inner_parts(arguments, self._first)
        changes: dict[Place, Any] = {}
        for name, value in inner.items():
            changes |= dict.fromkeys(self._part(name, parts).places, value)
        return with_changes(arguments, changes, self._from_bottom)

    def run(self, positions: Positions) -> Outcome:
        """Never raises: an impossible combination is an outcome too."""
        try:
            return outcome_of(Call(self.function, self.arguments(positions)).again(), self.name)
        except Exception as error:  # a student's function may raise anything
            return Outcome(error=error)

    def draw(self, positions: Positions) -> Outcome:
        """As `run`, with the picture made. One that fails must not leave the last looking true."""
        outcome = self.run(positions)
        try:
            _ = outcome.picture
        except Exception as error:
            return Outcome(error=error)
        return outcome

    def hint(self, name: str, outcome: Outcome) -> str:
        """What the sheet calls this input."""
        if isinstance(self.controls[name], Menu) and name not in self._arguments:
            return ""
        symbol = "L" if name == "span" else name
        linked = self.worksheet.linked.values() if self.worksheet is not None else ()
        sheets = [outcome.sheet, *(each.sheet for each in linked)] if outcome.sheet else []
        entries = (entry for sheet in sheets for entry in sheet.walk())
        steps = (each for each in entries if isinstance(each, Step) and each.symbol.name == symbol)
        usual = None if name in self._arguments else STEEL_PARTS.get(name.rstrip("_0123456789"))
        label = next((step.label for step in steps), usual)
        return "" if label in (None, name) else str(label).partition(", ")[0]  # room for no more

    def _values(self, positions: Positions) -> dict[str, Any]:
        varied = {name: self.controls[name].value(at) for name, at in positions.items()}
        lists = {name: [varied[name]] * count for name, count in self._together.items()}
        return self._fixed | varied | lists

    def _outer(self, values: Mapping[str, Any]) -> dict[str, Any]:
        own = {name: value for name, value in values.items() if name in self._arguments}
        arguments = self._given | own
        if self.is_calculation:
            return arguments
        return {name: _for_arithmetic(name, value) for name, value in arguments.items()}

    def _takes(self, name: str, given: Any) -> bool:
        """Whether this is for the function itself, and not for a model that it is given."""
        if name in self._parameters:
            # `span=2` picks a span by its number, but `span="20 ft"` can only mean the beam's.
            counts = str(self._parameters[name].annotation).removesuffix(" | None") == "int"
            last = given[-1] if isinstance(given, tuple | list) and given else given
            return not (counts and has_unit(last) and name in inner_parts(self._given))
        any_name = any(each.kind is each.VAR_KEYWORD for each in self._parameters.values())
        return any_name and name not in inner_parts(self._given)

    def _present(self, name: str, subject: object) -> Any:
        """Where an argument's control starts: as given, at its default, or as worked out."""
        parameter = self._parameters.get(name)
        default = (
            None if not parameter or parameter.default is parameter.empty else parameter.default
        )
        value = self._given.get(name, default)
        if value is None and isinstance(subject, Result) and name in subject.sheet:
            return subject.sheet[name].for_user
        return value

    def _add(self, name: str, given: Any, present: Any) -> None:
        annotation = self._parameters[name].annotation if name in self._parameters else ""
        fraction = isinstance(present, float) or "float" in str(annotation)
        if fraction and self.worksheet is not None:  # where 3 bars are held as 3.0
            fraction = not present.is_integer()
        if "[bool" in str(annotation) and given and all(isinstance(on, bool) for on in given):
            self.controls[name] = make_switches(name, given)
            return
        if isinstance(present, list | tuple) and present and isinstance(given, tuple):
            self._together[name], present = len(present), present[0]
        control = make_control(name, given, present, fraction)
        if len(control.stops) == 1:  # the way to fix an input that is itself a list
            self._fixed[name] = control.value(0)
        else:
            self.controls[name] = control

    def _add_parts(self, keywords: Mapping[str, Any]) -> None:
        if not keywords:
            return
        arguments = self._outer(self._values(self.start))
        parts = inner_parts(arguments, self._first)
        chosen = {name: self._part(name, parts) for name in keywords}
        depths = {name: part for name, part in chosen.items() if part.places[0].piece == "d"}
        self._from_bottom = bool(depths) and self._measures_upward(arguments, depths)
        for name, part in chosen.items():
            if varies(keywords[name]):
                flipped = self._from_bottom and name in depths
                present = depth_from_bottom(arguments, part) if flipped else part.value
                self._add(name, keywords[name], present)

    def _measures_upward(self, arguments: dict[str, Any], depths: Mapping[str, InnerPart]) -> bool:
        """Whether the sheet gives these depths from the bottom face, so that `d` means its `d`."""
        try:
            sheet = outcome_of(Call(self.function, arguments).again(), self.name).sheet
        except InputError:
            return False
        for name, part in depths.items():
            other = depth_from_bottom(arguments, part)
            if sheet and name in sheet and other is not None:
                shown = sheet[name].value
                if close(shown, plain(other)) and not close(shown, plain(part.value)):
                    return True
        return False

    def _part(self, name: str, parts: Mapping[str, InnerPart]) -> InnerPart:
        if name in parts:
            return parts[name]
        known = list(dict.fromkeys([*self._parameters, *parts]))
        near = f"{name}_1" if f"{name}_1" in known else nearest(name, known)
        hint = f" (did you mean {near}?)" if near else ""
        if self.worksheet is not None and name in self.worksheet:
            hint = ": a formula works it out"
        raise InputError(
            f"{self.name} has no input named {name}{hint}. These can vary: {', '.join(known)}."
        )

    def _refuse_missing(self) -> None:
        supplied = self._given.keys() | self._arguments
        for name, each in self._parameters.items():
            starred = each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
            if each.default is each.empty and not starred and name not in supplied:
                raise InputError(f"{self.name} needs {name}. Give it a value or a range.")


def _read_call(subject: object, args: tuple[Any, ...]) -> tuple[Callable[..., Any], dict[str, Any]]:
    if isinstance(subject, Result):
        if args:
            raise InputError("After a result, give each input by name, such as d=(low, high).")
        given = dict(subject.call.arguments)
        if isinstance(subject, Worksheet):  # as a list, a vector's items can vary one by one
            given |= {name: list(each) for name, each in given.items() if np.ndim(each)}
        return subject.call.function, given
    if not callable(subject):
        raise InputError(
            f"{quoted(subject)} cannot be explored. Start with a calculation, such as "
            "rc.nominal_moment, a result of one, a worksheet, or a function of your own."
        )
    try:
        return subject, dict(inspect.signature(subject).bind_partial(*args).arguments)
    except (TypeError, ValueError) as error:
        raise InputError(f"{getattr(subject, '__name__', 'The function')}: {error}.") from None


def _for_arithmetic(name: str, value: Any) -> Any:
    """A student's function gets "12 in" as a quantity, just as it gets a slider's value."""
    names_a_bar = name.startswith(("bar", "stirrup"))  # as "20 mm" does
    return (
        quantity(value) if isinstance(value, str) and has_unit(value) and not names_a_bar else value
    )


def has_unit(value: Any) -> bool:
    try:
        return scale_of(quantity(value)).dimension != DIMENSIONLESS
    except InputError:
        return False


def _snapshot(function: Callable[..., Any]) -> Callable[..., Any]:
    """A copy that keeps today's values of the names it uses, as do the helpers beside it.

    A notebook's cells share their names. Without this, `d = 30 * inch` in a later cell would
    silently change the answers of every earlier slider whose function mentions `d`.
    """
    if isinstance(function, partial):
        return partial(_snapshot(function.func), *function.args, **function.keywords)
    if not isinstance(function, FunctionType) or hasattr(function, "is_calculation"):
        return function
    live = function.__globals__
    kept = {name: value for name, value in live.items() if name.startswith("__")}

    def copy(original: FunctionType) -> FunctionType:
        for name in _names(original.__code__):
            if name in live and name not in kept:
                value = kept[name] = live[name]
                if isinstance(value, FunctionType) and value.__globals__ is live:
                    kept[name] = copy(value)
        made = FunctionType(
            original.__code__, kept, original.__name__, original.__defaults__, original.__closure__
        )
        made.__kwdefaults__ = original.__kwdefaults__
        made.__annotations__ = original.__annotations__
        vars(made).update(vars(original))
        return made

    return copy(function)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
