"""Marks for one student's values. The checker judges; here its verdicts become points."""

from collections.abc import Mapping
from contextlib import suppress

from rccourse.checking import Verdict, find_step, mark
from rccourse.classroom.homework.assignment import Numeric
from rccourse.classroom.homework.key import Issued
from rccourse.classroom.homework.template import Problem
from rccourse.errors import InputError
from rccourse.result import Result
from rccourse.sheet.entries import Step
from rccourse.sheet.expression import Constant, Leaf, Symbol
from rccourse.sheet.sheet import Sheet
from rccourse.units.reading import quantity

_SAME = 1e-8  # the key keeps twelve figures


def stored_parts(issued: Issued) -> list[Numeric]:
    """The key's own answers, which have no working behind them."""
    return [
        Numeric(name, 0, tolerance, Constant.of(quantity(issued.answers[name])), None, name)
        for name, tolerance in issued.tolerances.items()
    ]


def _same(first: Leaf, second: Leaf) -> bool:
    alike = abs(first.value - second.value) <= _SAME * abs(second.value)
    return alike and first.dimension == second.dimension


def agrees_with_key(problem: Problem, issued: Issued) -> bool:
    worked = {part.name: part.right for part in problem.parts if isinstance(part, Numeric)}
    stored = {part.name: part.right for part in stored_parts(issued)}
    return worked.keys() == stored.keys() and all(_same(worked[n], stored[n]) for n in stored)


def judge(
    issued: Issued, problem: Problem | None, values: Mapping[str, str], choices: bool = True
) -> dict[str, Verdict]:
    """With no `problem`, each value is only compared with the key's."""
    parts = (
        [p for p in problem.parts if isinstance(p, Numeric)] if problem else stored_parts(issued)
    )
    working = problem.working if problem else Sheet()
    groups: dict[Result | Sheet, list[Numeric]] = {}
    for part in parts:
        groups.setdefault(_source(part, working), []).append(part)
    verdicts: dict[str, Verdict] = {}
    for source, own in groups.items():
        earlier = [part for part in parts[: parts.index(own[-1])] if part not in own]
        steps = _carried_into(source, earlier, values) | {part.step: part for part in own}
        marking = mark(
            source,
            {step: values.get(part.name) for step, part in steps.items()},
            {step: issued.tolerances[part.name] for step, part in steps.items()},
        )
        verdicts |= {part.name: marking[part.step] for part in own}
    return verdicts


def _source(part: Numeric, working: Sheet) -> Result | Sheet:
    """The calculation that an answer is a step of: a result, the `%%calc` cells, or itself."""
    if part.result:
        return part.result
    if part.step in working and _same(working[part.step], part.right):
        return working
    alone, right = Sheet(), part.right
    alone.record(
        Step(Symbol(part.step, right.value, right.dimension, right.unit), None, "", "", "given")
    )
    return alone


def _carried_into(
    source: Result | Sheet, earlier: list[Numeric], values: Mapping[str, str]
) -> dict[str, Numeric]:
    """Answers to other calculations that this one uses: it has their name and their value."""
    carried = {}
    for part in (part for part in earlier if part.name in values):
        for name in dict.fromkeys((part.name, part.step)):
            with suppress(InputError):
                step = find_step(source, name)
                if step and _same(step.symbol, part.right):
                    carried[name] = part
                    break
    return carried


def share_earned(verdict: Verdict, value: str, carried: float) -> float:
    # Zeros follow from one another all the way down, with no work done.
    if verdict.status == "follows" and quantity(value).magnitude:
        return carried
    return float(verdict.status == "right")
