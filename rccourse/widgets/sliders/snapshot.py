"""Keeps a student's function as it was when its sliders were made.

A notebook's cells share their names. Without this, `d = 30 * inch` in a later cell would silently
change the answers of every earlier slider whose function mentions `d`.
"""

from collections.abc import Callable, Iterator
from functools import partial
from types import CodeType, FunctionType
from typing import Any


def snapshot(function: Callable[..., Any]) -> Callable[..., Any]:
    """A copy that sees today's values of the names it uses, as do the helpers beside it."""
    if isinstance(function, partial):
        return partial(snapshot(function.func), *function.args, **function.keywords)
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
