"""A calculation's arguments, as they were typed."""

import inspect
from collections.abc import Mapping
from typing import Any

from rccourse.report.blocks import TypedInputs
from rccourse.result import Result
from rccourse.sheet.entries import Step


def arguments(result: Result) -> list[TypedInputs]:
    """A row for each section, beam or slab, one for the rest, and one for what was left unsaid."""
    typed = result.call.inputs()
    models = {name: value for name, value in typed.items() if isinstance(value, dict)}
    groups = {name.replace("_", " ").capitalize(): table for name, table in models.items()}
    groups["Given"] = {name: value for name, value in typed.items() if name not in models}
    groups["By default"] = {
        name: parameter.default
        for name, parameter in inspect.signature(result.call.function).parameters.items()
        if name not in typed and isinstance(parameter.default, str | int | float)
    }
    tables = (_table(result, title, values) for title, values in groups.items())
    return [table for table in tables if table.rows]


def choices(result: Result) -> list[TypedInputs]:
    """Only the typed arguments that hold no number, for a sheet that states its own inputs."""
    typed = result.call.inputs()
    models = [value for value in typed.values() if isinstance(value, dict)]
    rows = [row for table in (*models, typed) for row in _table(result, "", table).rows]
    in_words = [(name, value) for name, value in rows if not any(map(str.isdigit, value))]
    return [TypedInputs("Choices", in_words)] if in_words else []


def _table(result: Result, title: str, values: Mapping[str, Any]) -> TypedInputs:
    symbols = {entry.symbol.name for entry in result.sheet.walk() if isinstance(entry, Step)}
    rows = [
        (f"{{{name}}}" if name in symbols else name.replace("_", " "), _as_text(value))
        for name, value in values.items()
        if value is not None and name != "code"  # the edition is in the title block
    ]
    return TypedInputs(title, rows)


def _as_text(value: Any, joint: str = "; ") -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} = {_as_text(item, ', ')}" for key, item in value.items())
    if isinstance(value, list):
        return joint.join(_as_text(item, ", ") for item in value) or "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return str(value)
