"""Opening a problem file. What it may hold is read from the calculation's own signature."""

import inspect
import os
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path
from typing import Any, get_args, get_type_hints

import rccourse
from rccourse.errors import InputError, nearest, quoted
from rccourse.model.base import Model
from rccourse.problems import FORMAT, text
from rccourse.report.project import DETAILS, read_project
from rccourse.result import Call, Result, with_project

Maker = Callable[..., Any]  # a calculation, or a model's class
_FILE_KEYS = ("format", "calculation", "project")
_DEEPEST = 12


def load(path: str | os.PathLike[str]) -> Result:
    """The result of the problem in a .toml file, with its project details."""
    path = read_path(path)
    return loads(read_file(path), str(path))


def read_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or not Path(path).name or "\0" in str(path):
        raise InputError(
            f'path = {quoted(path)} must be the name of a file, like "beam.toml".', "path"
        )
    return Path(os.path.expanduser(path))


def read_file(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder. Name a .toml file in it.")
        with path.open("rb") as file:
            return file.read(text.LARGEST_FILE + 1)
    except FileNotFoundError:
        # Notepad adds .txt to a name, and Windows then hides it.
        near = nearest(path.name, [other.name for other in path.parent.glob("*.toml*")])
        hint = f" Did you mean {near}?" if near else ""
        raise InputError(f"There is no file {path}.{hint}") from None
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}.") from None


def loads(content: bytes, name: str) -> Result:
    """The same from a file's content. `name` is for messages."""
    written = ""
    try:
        written = text.decode(content)
        return _solve(text.parse(written))
    except InputError as error:
        line = text.line_of(error.name, written) if error.name else None
        place = f"{name}, line {line}" if line else name
        raise InputError(f"{place}: {error}", error.name) from None


def calculations() -> dict[str, Maker]:
    public = {name: getattr(rccourse, name) for name in rccourse.__all__}
    return {name: value for name, value in public.items() if hasattr(value, "is_calculation")}


def _solve(tables: dict[str, Any]) -> Result:
    _check_format(tables.pop("format", FORMAT))
    details = tables.pop("project", {})
    if not isinstance(details, dict):
        raise InputError('project must be a table: [project], then title = "Beam B2".', "project")
    function = _calculation(tables)
    _check_keys(details, DETAILS, "project", function)
    project = read_project(details)
    result: Result = _Reader(function, tables.get("code")).make(function, tables)
    return with_project(result, project)


def _check_format(number: object) -> None:
    if isinstance(number, int | float) and FORMAT < number < float("inf"):
        raise InputError(
            f"it is in format {quoted(number)}, and this rccourse ({rccourse.__version__}) reads "
            f"format {FORMAT}. Upgrade rccourse to open it.",
            "format",
        )
    if number is True or number not in (FORMAT, str(FORMAT)):
        raise InputError(f"format = {quoted(number)} must be format = {FORMAT}.", "format")


def _calculation(table: dict[str, Any]) -> Maker:
    """Takes the calculation's name out of the table."""
    if "calculation" not in table:
        if near := nearest("calculation", table):
            raise InputError(f"there is no key {quoted(near)}. Did you mean calculation?", near)
        raise InputError(
            'it names no calculation. Put a line like calculation = "nominal_moment" above the '
            "first [table]."
        )
    name = table.pop("calculation")
    function: Maker | None = getattr(rccourse, name, None) if name in rccourse.__all__ else None
    if function is None or not hasattr(function, "is_calculation"):
        known = calculations()
        near = nearest(str(name), known)
        raise InputError(
            f"calculation = {quoted(name)} is not one of {', '.join(known)}."
            + (f" Did you mean {near}?" if near else ""),
            "calculation",
        )
    return function


class _Reader:
    """Turns tables into the models, and the other results, that a calculation takes."""

    def __init__(self, calculation: Maker, code: object) -> None:
        self.calculation = calculation
        self.code = code  # the file's edition serves every calculation in it

    def make(self, maker: Maker, table: dict[str, Any], place: str = "") -> Any:
        parameters = inspect.signature(maker).parameters
        _check_keys(table, [*parameters, *(() if place else _FILE_KEYS)], place, self.calculation)
        for name, parameter in parameters.items():
            needed = parameter.default is parameter.empty
            if needed and name not in table and parameter.kind is not parameter.VAR_POSITIONAL:
                what = f"the table [{_within(place, name)}]" if _models(maker, name) else name
                raise InputError(f"{what} is missing{f' from [{place}]' if place else ''}.", place)
        arguments = {
            name: self._value(value, _models(maker, name), _within(place, name))
            for name, value in table.items()
        }
        if inspect.isclass(maker):
            return maker(**arguments)
        if self.code is not None and "code" in parameters:
            arguments.setdefault("code", self.code)
        return Call(maker, arguments).again()

    def _value(self, value: Any, models: list[type[Model]], place: str, depth: int = 0) -> Any:
        if depth + place.count(".") > _DEEPEST:
            raise InputError(f"{quoted(place)} nests more than {_DEEPEST} lists or tables.")
        if isinstance(value, list):
            return [self._value(item, models, place, depth + 1) for item in value]
        if not isinstance(value, dict):
            return value
        if "calculation" in value:
            return self.make(_calculation(value), value, place)
        if models:
            return self.make(min(models, key=lambda model: _misfit(model, value)), value, place)
        return {key: self._value(item, [], _within(place, key)) for key, item in value.items()}


def _within(place: str, name: str) -> str:
    return f"{place}.{name}" if place else name


def _models(maker: Maker, name: str) -> list[type[Model]]:
    """The models that an argument's annotation allows, alone or in a list."""

    def within(annotation: Any) -> Iterator[type[Model]]:
        for inner in get_args(annotation):
            yield from within(inner)
        if type(annotation) is type and issubclass(annotation, Model):
            yield annotation

    annotated = maker.__init__ if inspect.isclass(maker) else maker
    return list(within(get_type_hints(annotated).get(name)))


def _misfit(model: type[Model], table: Mapping[str, Any]) -> int:
    parameters = inspect.signature(model).parameters
    needed = {name for name, each in parameters.items() if each.default is each.empty}
    return len(table.keys() - parameters.keys()) + len(needed - table.keys())


def _check_keys(table: Collection[str], known: Collection[str], place: str, top: Maker) -> None:
    for key in table:
        if key in known:
            continue
        near, home = nearest(key, known), _home(key, top)
        if home and not (near and near.lower() == key.lower()):
            advice = f"Move it {home}."
        else:
            advice = f"Did you mean {near}?" if near else f"The keys are {', '.join(known)}."
        owner = f"[{place}]" if place else top.__name__
        raise InputError(f"{owner} has no key {quoted(key)}. {advice}", key)


def _home(key: str, calculation: Maker) -> str:
    """Where a key belongs. In TOML, every line below a [table] heading is part of that table."""
    names = inspect.signature(calculation).parameters
    if key in names or key in _FILE_KEYS:
        return "above the first [table]"
    for name in names:
        if any(key in inspect.signature(m).parameters for m in _models(calculation, name)):
            return f"under [{name}]"
    return "under [project]" if key in DETAILS else ""
