"""What `Section` and `Beam` have in common: frozen, checked when made, printed as Python."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields
from functools import lru_cache, wraps
from typing import Any, ParamSpec, Self, TypeVar

import pint

from rccourse.errors import InputError, nearest, quoted
from rccourse.units.kinds import typed

Params = ParamSpec("Params")
Made = TypeVar("Made")
Wanted = TypeVar("Wanted")


@lru_cache(maxsize=128)
def _signature(function: Any) -> inspect.Signature:
    return inspect.signature(function)


def bind(
    function: Callable[..., Any], args: tuple[Any, ...], keywords: Mapping[str, Any]
) -> dict[str, Any]:
    """The arguments by name. A misspelled or missing one is bad input, not a bug."""
    signature = _signature(function)
    try:
        return dict(signature.bind(*args, **keywords).arguments)
    except TypeError as error:
        name = function.__qualname__.removesuffix(".__init__")
        known = [key for key in signature.parameters if key != "self"]
        cause = str(error)
        for key in keywords.keys() - signature.parameters.keys():
            near = nearest(key, known)
            cause = f"no input is named {key}" + (f" (did you mean {near}?)" if near else "")
        raise InputError(f"{name}: {cause}. Its inputs are {', '.join(known)}.") from None


def checks_arguments(function: Callable[Params, Made]) -> Callable[Params, Made]:
    @wraps(function)
    def checked(*args: Params.args, **keywords: Params.kwargs) -> Made:
        try:
            return function(*args, **keywords)
        except TypeError:
            bind(function, args, keywords)
            raise

    return checked


def read_model(value: object, wanted: type[Wanted], name: str) -> Wanted:
    if not isinstance(value, wanted):
        kind = wanted.__name__
        raise InputError(
            f"{name} = {quoted(value)} must be a {kind}: make one with rc.{kind}(...).", name
        )
    return value


def read_list(value: object, name: str, most: int) -> list[Any]:
    """One item or several, as a list."""
    if value is None:
        return []
    if isinstance(value, str | pint.Quantity | Mapping) or not isinstance(value, Iterable):
        return [value]
    items = [item for _, item in zip(range(most + 1), value, strict=False)]
    if len(items) > most:
        raise InputError(f"{name} has more than {most} entries, which is the limit.")
    return items


def as_typed(value: Any) -> Any:
    """A value as text, numbers and lists that read back to the same thing."""
    if isinstance(value, pint.Quantity):
        return typed(value)
    if isinstance(value, list | tuple):
        return [as_typed(item) for item in value]
    if isinstance(value, Model):
        return value.inputs()
    return value if value is None or isinstance(value, str | int | float) else str(value)


class Model:
    """A frozen dataclass whose fields are its constructor's arguments."""

    __dataclass_fields__: Any

    def _set(self, **values: object) -> None:
        vars(self).update(values)

    def _values(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}  # type: ignore[arg-type]

    def replace(self, **changes: Any) -> Self:
        """A copy with some inputs changed, checked like a new one."""
        return type(self)(**self._values() | changes)

    def inputs(self) -> dict[str, Any]:
        """The arguments that make this again, as text, numbers and lists. Defaults are left out."""
        defaults = inspect.signature(type(self)).parameters
        written = {name: as_typed(value) for name, value in self._values().items()}
        return {
            name: value
            for name, value in written.items()
            if value != as_typed(defaults[name].default)
        }

    def __dir__(self) -> list[str]:
        # Tab completion offers only what users may rely on. The rest serves the calculations.
        return [*self._values(), "inputs", "replace"]

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={value!r}" for name, value in self.inputs().items())
        return f"{type(self).__name__}({arguments})"
