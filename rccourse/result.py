"""What every calculation returns, and the decorator that makes a function a calculation."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, wraps
from os import PathLike
from types import MappingProxyType, NoneType
from typing import TYPE_CHECKING, Any, ClassVar, Generic, ParamSpec, TypeVar, get_args, overload

import numpy as np
import pint

from rccourse.aci.editions import EDITIONS
from rccourse.errors import nearest
from rccourse.figures import Picture, to_figure
from rccourse.model.base import Model, as_typed, bind
from rccourse.sheet import html, text
from rccourse.sheet.entries import Check
from rccourse.sheet.expression import Leaf, Symbol
from rccourse.sheet.sheet import Sheet

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Params = ParamSpec("Params")
Value = TypeVar("Value")
Made = TypeVar("Made", bound="Result")


class Output(Generic[Value]):
    """A result's attribute that is a step of its sheet, so the two cannot disagree.

    It reads as a quantity, or as a float if it has no dimension. One declared with `| None` reads
    as None if the calculation took a branch without that step; any other must be on the sheet.
    """

    def __init__(self, step: str = "") -> None:
        self.step = step

    def __set_name__(self, owner: type, name: str) -> None:
        self.step = self.step or name

    @cached_property
    def optional(self) -> bool:
        declared = get_args(getattr(self, "__orig_class__", None))
        return any(NoneType in get_args(each) for each in declared)

    @overload
    def __get__(self, result: None, owner: type) -> Output[Value]: ...
    @overload
    def __get__(self, result: Result, owner: type) -> Value: ...
    def __get__(self, result: Result | None, owner: type) -> Any:
        if result is None:
            return self
        return result.sheet[self.step].for_user if self.step in result.sheet else None


@dataclass(frozen=True)
class Call:
    """The calculation that made a result, and the arguments it was given."""

    function: Callable[..., Result]
    arguments: Mapping[str, Any]

    def again(self, **changes: Any) -> Result:
        """The same call with some arguments changed. One written `*ends` is given as a list."""
        keywords = {**self.arguments, **changes}
        leading, starred = _before_star(self.function)
        if starred not in keywords or not keywords.keys() >= set(leading):
            return self.function(**{k: v for k, v in keywords.items() if k != starred})
        first, rest = [keywords.pop(name) for name in leading], keywords.pop(starred)
        return self.function(
            *first, *(rest if isinstance(rest, list | tuple) else [rest]), **keywords
        )

    def inputs(self) -> dict[str, Any]:
        """The arguments as text, numbers, lists and tables: what a problem file holds."""
        return {name: _written(value) for name, value in self.arguments.items()}


@lru_cache(maxsize=128)
def _before_star(function: Callable[..., Any]) -> tuple[tuple[str, ...], str]:
    """The names ahead of a `*name` parameter, and that name; nothing if there is none."""
    parameters = list(inspect.signature(function).parameters.values())
    for i, parameter in enumerate(parameters):
        if parameter.kind is parameter.VAR_POSITIONAL:
            return tuple(earlier.name for earlier in parameters[:i]), parameter.name
    return (), ""


def as_table(result: Result) -> dict[str, Any]:
    """The call as data. The edition is always named, so that a later default cannot change it."""
    function, basis = result.call.function, result.sheet.basis
    table = {"calculation": function.__name__, "code": None, **result.call.inputs()}
    if basis in EDITIONS and "code" in inspect.signature(function).parameters:
        table["code"] = basis
    return {name: value for name, value in table.items() if value is not None}


def _written(value: Any) -> Any:
    if isinstance(value, Result):
        return as_table(value)
    if isinstance(value, Model):
        return _written(value.inputs())
    if isinstance(value, Mapping):
        return {str(key): _written(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return _written(value.tolist())
    if isinstance(value, pint.Quantity) and np.ndim(value.magnitude):
        return _written(list(value))
    if isinstance(value, list | tuple | range):
        return [_written(item) for item in value]
    return as_typed(value)


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Values, a worked sheet, checks and a picture. Nothing is typeset or drawn until asked for.

    A name with no leading underscore is a promise to users. The exception is `working`: where a
    drawing or another calculation needs symbols or plain floats, it holds them as typed fields.
    """

    sheet: Sheet
    call: Call = field(init=False)
    _project: tuple[tuple[str, str], ...] = field(init=False, default=())

    headline: ClassVar[tuple[str, ...]] = ()  # the outputs to show first; "part.name" will do
    chosen: ClassVar[tuple[str, ...]] = ()  # arguments it chooses if left out, and checks if given

    def picture(self) -> Picture:
        """The drawing as plain data, for any renderer."""
        raise NotImplementedError(f"{type(self).__name__} needs a picture() to be shown.")

    def figure(self) -> Figure:
        """The drawing as a matplotlib figure."""
        return to_figure(self.picture())

    @property
    def checks(self) -> tuple[Check, ...]:
        return self.sheet.checks

    @property
    def ok(self) -> bool:
        return self.sheet.ok

    @property
    def project(self) -> dict[str, str]:
        """The title, job number and so on, if it was opened from a file that has them."""
        return dict(self._project)

    def save(
        self,
        path: str | PathLike[str],
        *,
        summary: bool = False,
        paper: str | None = None,
        overwrite: bool = False,
        **project: str,
    ) -> None:
        """Writes the sheet to a .pdf or .html file, or the inputs to a .toml file for `rc.load`.

        `title`, `job`, `description`, `designed_by`, `checked_by` and `date` fill the title block.
        `summary=True` prints the inputs, results and checks without the working. `paper` is
        "letter" or "a4"; left out, it follows the units. A file that was made or edited elsewhere
        is replaced only with `overwrite=True`.
        """
        from rccourse.problems.saving import save

        save(self, path, project, summary=summary, paper=paper, overwrite=overwrite)

    def parts(self) -> dict[str, Result]:
        """The results that this one is built from."""
        return {name: value for name, value in vars(self).items() if isinstance(value, Result)}

    def outputs(self) -> dict[str, Symbol]:
        """Each named output's step on the sheet. A part's are named like "flexure.As_min"."""
        owner: type = type(self)
        own = {
            name: self.sheet[output.step]
            for name, output in declared_outputs(owner).items()
            if output.step in self.sheet
        }
        for prefix, part in self.parts().items():
            own |= {f"{prefix}.{name}": symbol for name, symbol in part.outputs().items()}
        return own

    def key_numbers(self) -> dict[str, Symbol]:
        outputs = self.outputs()
        return {name: outputs[name] for name in self.headline if name in outputs}

    def to_dict(self) -> dict[str, Any]:
        """Inputs, values with their units, and checks, in types that JSON takes."""
        return {
            "calculation": self.call.function.__name__,
            "code": self.sheet.basis,
            "project": self.project,
            "inputs": self.call.inputs(),
            "ok": self.ok,
            "conclusion": text.prose(self.sheet.conclusion),
            "values": {
                name: {"value": _finite(symbol), "unit": symbol.unit.label}
                for name, symbol in self.outputs().items()
            },
            "checks": [
                {
                    "label": text.prose(check.label),
                    "ok": check.ok,
                    "comparison": text.comparison(check),
                    "clause": check.clause,
                    "remedy": "" if check.ok else text.prose(check.remedy),
                }
                for check in self.checks
            ],
            "warnings": [text.prose(warning) for warning in self.sheet.warnings],
            "not_checked": [
                {"label": text.prose(what), "reason": text.prose(why)}
                for what, why in self.sheet.not_checked
            ],
        }

    def __repr__(self) -> str:
        return text.verdict(self.sheet, self.key_numbers().values())

    def __str__(self) -> str:
        return f"{self!r}\n\n{text.working(self.sheet)}"

    def _ipython_display_(self) -> None:
        from IPython.display import display

        verdict = html.verdict(self.sheet, self.key_numbers().values())
        display({"text/markdown": verdict, "text/plain": repr(self)}, raw=True)
        display(self.picture())
        display(self.sheet)


@lru_cache(maxsize=128)
def declared_outputs(result: type) -> dict[str, Output[Any]]:
    return {
        name: output
        for owner in reversed(result.__mro__)
        for name, output in vars(owner).items()
        if isinstance(output, Output)
    }


def _require_outputs(result: Result) -> None:
    owner: type = type(result)
    for name, output in declared_outputs(owner).items():
        if output.step not in result.sheet and not output.optional:
            near = nearest(output.step, result.sheet.steps)
            raise TypeError(
                f"{owner.__name__}.{name} needs a step named {output.step} on the sheet. "
                + (f"Did you mean {near}?" if near else "Declare it with | None if it is optional.")
            )


def _finite(symbol: Symbol) -> float | None:
    """JSON has no infinity."""
    return symbol.value / symbol.unit.factor if math.isfinite(symbol.value) else None


def with_project(result: Made, project: Mapping[str, str]) -> Made:
    labelled = copy(result)
    object.__setattr__(labelled, "_project", tuple(project.items()))
    return labelled


def calculation(function: Callable[Params, Made]) -> Callable[Params, Made]:
    """Makes the result remember its call, which sliders, files and the checker all work from."""

    @wraps(function)
    def calculate(*args: Params.args, **keywords: Params.kwargs) -> Made:
        arguments = {name: _kept(value) for name, value in bind(function, args, keywords).items()}
        result = function(*args, **keywords)
        _require_outputs(result)
        result.sheet.finish()
        object.__setattr__(result, "call", Call(calculate, MappingProxyType(arguments)))
        return result

    calculate.is_calculation = True  # type: ignore[attr-defined]
    return calculate


def _kept(value: Any) -> Any:
    """A copy that a later change to the caller's list or dict cannot reach."""
    if isinstance(value, Leaf):
        return value.for_user
    if isinstance(value, dict):
        return {key: _kept(item) for key, item in value.items()}
    return [_kept(item) for item in value] if isinstance(value, list) else value
