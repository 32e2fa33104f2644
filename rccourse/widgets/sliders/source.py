"""A study's present inputs, written as Python that gives the same result."""

import inspect
import json
from typing import Any

import pint

from rccourse.model.base import Model, as_typed
from rccourse.result import Result
from rccourse.units.kinds import unit_of
from rccourse.units.reading import quantity
from rccourse.widgets.sliders.study import Positions, Study, has_unit

_LINE = 88


def as_python(study: Study, positions: Positions) -> str:
    if study.worksheet is not None:
        return _as_lines(study, positions)
    name = study.name if study.name.isidentifier() else "my_function"
    return _call(name, study.function, study.arguments(positions), "")


def _as_lines(study: Study, positions: Positions) -> str:
    """The inputs that the controls set, as they are typed in a worksheet."""
    now = study.arguments(positions)
    varied = dict.fromkeys(
        name if name in now else name.rpartition("_")[0] for name in study.keywords
    )
    return "\n".join(f"{name} = {_typed(now[name])}" for name in varied)


def _typed(value: Any, alone: bool = True) -> str:
    if isinstance(value, list):
        return f"[{', '.join(_typed(item, alone=False) for item in value)}]"
    if isinstance(value, str) and has_unit(value):
        value = quantity(value)
    if not isinstance(value, pint.Quantity):
        return json.dumps(value, ensure_ascii=False) if isinstance(value, str) else str(value)
    if alone:
        return str(as_typed(value)).replace("²", "^2").replace("³", "^3").replace("⁴", "^4")
    return f"{value.magnitude:.7g}*{unit_of(value).spelling}"


def _call(name: str, function: Any, arguments: Any, indent: str) -> str:
    ours = hasattr(function, "is_calculation") or inspect.isclass(function)
    parameters = inspect.signature(function).parameters
    starred = next((key for key, p in parameters.items() if p.kind is p.VAR_POSITIONAL), None)
    inner, written = indent + "    ", []
    by_position = starred in arguments
    for key in sorted(arguments, key=[*parameters, *arguments].index):
        if key == starred:
            written += [_value(item, ours, inner) for item in arguments[key]]
            by_position = False
        else:
            written.append(("" if by_position else f"{key}=") + _value(arguments[key], ours, inner))
    opening = f"rc.{name}(" if ours else f"{name}("
    one_line = f"{opening}{', '.join(written)})"
    if len(indent + one_line) <= _LINE and "\n" not in one_line:
        return one_line
    return opening + "".join(f"\n{inner}{each}," for each in written) + f"\n{indent})"


def _value(value: Any, takes_text: bool, indent: str) -> str:
    if isinstance(value, Model):
        inputs = {
            name: getattr(value, name) if _holds_model(getattr(value, name)) else typed
            for name, typed in value.inputs().items()
        }
        return _call(type(value).__name__, type(value), inputs, indent)
    if isinstance(value, Result):
        return _call(
            value.call.function.__name__, value.call.function, value.call.arguments, indent
        )
    if isinstance(value, list | tuple):
        return f"[{', '.join(_value(item, takes_text, indent) for item in value)}]"
    typed = value if isinstance(value, dict) else as_typed(value)
    if not isinstance(typed, str):
        return repr(typed)
    text = json.dumps(
        typed.replace("²", "^2").replace("³", "^3").replace("⁴", "^4"), ensure_ascii=False
    )
    return f"rc.quantity({text})" if isinstance(value, pint.Quantity) and not takes_text else text


def _holds_model(value: object) -> bool:
    items = value if isinstance(value, tuple) else (value,)
    return any(isinstance(item, Model) for item in items)
