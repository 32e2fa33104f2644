"""Running a calculation again: from a student's values, or under other assumptions."""

import inspect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from itertools import count
from typing import Any, Literal, get_args, get_origin

import numpy as np

from rccourse.aci.editions import EDITIONS, Edition
from rccourse.checking.mistakes import Slip
from rccourse.checking.working import Working
from rccourse.model.beam import Beam
from rccourse.result import Result
from rccourse.sheet.entries import Step
from rccourse.sheet.expression import Symbol
from rccourse.sheet.sheet import REWORK, Sheet

OTHER_SUPPORT = "other-support"
_MOST_STEPS = 60_000  # a search that starts from a wild value may never end


def rerun(result: Result, working: Working, changes: Mapping[str, Any]) -> Sheet | None:
    """The result's sheet with the working's values put in, taking whatever branch they lead to.

    None if the calculation cannot go on from those values.
    """
    if not hasattr(result, "call"):
        return None
    nodes = {name: working.graph.nodes[step.symbol] for name, step in result.sheet.steps.items()}
    theirs = {
        name: working[node]
        for name, node in nodes.items()
        if node in working.pins or node.sheet is not result.sheet
    }
    theirs = {name: value for name, value in theirs.items() if value != result.sheet[name].value}

    recorded = count()

    def put_in(sheet: Sheet, step: Step) -> Step:
        if next(recorded) > _MOST_STEPS:
            raise OverflowError
        old = step.symbol
        if sheet.title != result.sheet.title or old.name not in theirs:
            return step
        return replace(step, symbol=Symbol(old.name, theirs[old.name], old.dimension, old.unit))

    token = REWORK.set(put_in)
    try:
        with np.errstate(all="ignore"):
            return result.call.again(**changes).sheet
    except Exception:  # a student's values have not been through any input check
        return None
    finally:
        REWORK.reset(token)


def editions(result: Result) -> Iterator[tuple[Slip, dict[str, Any]]]:
    """Newest first. No rule in this course differs between 318-08 and 318-11."""
    if own := EDITIONS.get(result.sheet.basis):
        for year in (2019, 2014, 2011):
            if year != max(own.year, 2011):
                other = Edition(year, own.metric).name
                words = f"under {other}, but this problem uses {own.name}"
                yield Slip("other-edition", words), {"code": other}


def assumptions(result: Result) -> Iterator[tuple[Slip, dict[str, Any]]]:
    """Each switch of the calculation set another way, and its beam held or loaded another way."""
    if not hasattr(result, "call"):
        return
    arguments = result.call.arguments
    for name, default, choices in _switches(result.call.function):
        for choice in choices:
            if choice != arguments.get(name, default):
                yield Slip("other-assumption", f"with {name}={choice!r}"), {name: choice}
    for name, beam in arguments.items():
        if not isinstance(beam, Beam):
            continue
        if not beam.is_continuous:
            simple = beam.support == "simple"
            other, noun = ("cantilever", "a cantilever") if simple else ("simple", "a simple span")
            slip = Slip(OTHER_SUPPORT, f"from the formulas for {noun}")
            yield slip, {name: beam.replace(support=other)}
        elif "live_on" in inspect.signature(result.call.function).parameters:
            slip = Slip("load-pattern", "with the live load on every span")
            yield slip, {"live_on": [True] * len(beam.spans)}


@lru_cache(maxsize=64)
def _switches(function: Callable[..., Result]) -> list[tuple[str, Any, tuple[Any, ...]]]:
    switches = []
    for name, parameter in inspect.signature(function).parameters.items():
        # Self-weight has its own slip, and a beam bent the other way is another problem.
        if name in ("self_weight", "bending"):
            continue
        if isinstance(parameter.default, bool):
            switches.append((name, parameter.default, (False, True)))
        elif get_origin(parameter.annotation) is Literal:
            switches.append((name, parameter.default, get_args(parameter.annotation)))
    return switches
