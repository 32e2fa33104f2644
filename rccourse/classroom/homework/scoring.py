"""Marks for one student's values. The checker judges; here its verdicts become points."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from rccourse.checking import Verdict, find_step, mark
from rccourse.classroom.homework.assignment import Numeric
from rccourse.classroom.homework.key import Issued
from rccourse.classroom.homework.template import Problem
from rccourse.errors import InputError
from rccourse.result import Result
from rccourse.sheet.entries import Step
from rccourse.sheet.expression import Constant, Expr, Leaf, Symbol
from rccourse.sheet.sheet import Sheet
from rccourse.units.reading import quantity
from rccourse.worksheet.worksheet import Worksheet

_SAME = 1e-8  # the key keeps twelve figures


def stored_parts(issued: Issued) -> list[Numeric]:
    """The key's own answers, which have no working behind them."""
    return [
        Numeric(name, 0, tolerance, Constant.of(quantity(issued.answers[name])), None, name)
        for name, tolerance in issued.tolerances.items()
    ]


def _same(first: Leaf, second: Leaf, within: float = _SAME) -> bool:
    alike = abs(first.value - second.value) <= within * abs(second.value)
    return alike and first.dimension == second.dimension


def agrees_with_key(problem: Problem, issued: Issued) -> bool:
    worked = {part.name: part.right for part in problem.numeric}
    stored = {part.name: part.right for part in stored_parts(issued)}
    return worked.keys() == stored.keys() and all(_same(worked[n], stored[n]) for n in stored)


def matches_key(issued: Issued, values: Mapping[str, str]) -> bool:
    """Whether every value given is the key's to four figures, so that no working is needed."""
    for part in (part for part in stored_parts(issued) if part.name in values):
        try:
            given = Constant.of(quantity(values[part.name]))
        except InputError:
            return False
        if not _same(given, part.right, min(5e-4, part.tolerance)):
            return False
    return True


def judge(
    issued: Issued, problem: Problem | None, values: Mapping[str, str], choices: bool
) -> dict[str, Verdict]:
    """With no `problem`, each value is only compared with the key's."""
    if problem is None:
        return _verdicts(stored_parts(issued), Sheet(), values, choices)
    parts = [replace(part, tolerance=issued.tolerances[part.name]) for part in problem.numeric]
    return _verdicts(parts, problem.working, values, choices)


def mark_problem(problem: Problem, values: Mapping[str, object]) -> dict[str, Verdict]:
    """A verdict for each value that the problem asks for, with no key."""
    return _verdicts(problem.numeric, problem.working, values, True)


def _verdicts(
    parts: list[Numeric], working: Sheet, values: Mapping[str, object], choices: bool
) -> dict[str, Verdict]:
    groups: dict[Result | Sheet, list[Numeric]] = {}
    for part in parts:
        groups.setdefault(_source(part, working), []).append(part)
    verdicts: dict[str, Verdict] = {}
    for source, own in groups.items():
        if isinstance(source, Worksheet):
            source = _flattened(source)
        earlier = [part for part in parts[: parts.index(own[-1])] if part not in own]
        steps = _carried_into(source, earlier, values) | {part.step: part for part in own}
        marking = mark(
            source,
            {step: values.get(part.name) for step, part in steps.items()},
            {step: part.tolerance for step, part in steps.items()},
            choices=choices and not any(part.exact for part in own),
        )
        verdicts |= {part.name: marking[part.step] for part in own}
    return verdicts


def _flattened(worksheet: Worksheet) -> Sheet:
    """Its lines and those of the worksheets that it reads, with every value they use as a step."""
    owners = {"": worksheet} | {f"{name}.": each for name, each in worksheet.linked.items()}
    steps = {
        prefix + name: (prefix, step)
        for prefix, each in owners.items()
        for name, step in each.sheet.steps.items()
    }
    flat = Sheet(system=worksheet.sheet.system)

    def linked(formula: Expr, prefix: str) -> Expr:
        if not isinstance(formula, Symbol):
            args = tuple(linked(arg, prefix) for arg in formula.args)
            return formula.with_args(args) if args else formula
        name = formula.name if "." in formula.name else prefix + formula.name
        name = name.removeprefix(f"{worksheet._name}.")
        if name not in flat:
            owner, step = steps.get(name, ("", Step(formula, None, "", "", "given")))
            old = step.symbol
            symbol = Symbol(name, old.value, old.dimension, old.unit)
            lines = None if step.formula is None else linked(step.formula, owner)
            flat.record(replace(step, symbol=symbol, formula=lines))
        return flat[name] if _same(flat[name], formula) else formula

    for step in worksheet.sheet.steps.values():
        linked(step.symbol, "")
    return flat


def _source(part: Numeric, working: Sheet) -> Result | Sheet:
    """The calculation that an answer is a step of: a result, the `%%calc` cells, or itself."""
    if part.result is not None:
        return part.result
    if part.step in working and _same(working[part.step], part.right):
        return working
    alone, right = Sheet(), part.right
    alone.record(
        Step(Symbol(part.step, right.value, right.dimension, right.unit), None, "", "", "given")
    )
    return alone


def _carried_into(
    source: Result | Sheet, earlier: list[Numeric], values: Mapping[str, object]
) -> dict[str, Numeric]:
    """Answers to other calculations that this one uses: it has their name and their value."""
    carried = {}
    dotted = [name for name in source.steps if "." in name] if isinstance(source, Sheet) else []
    for part in (part for part in earlier if part.name in values):
        links = (name for name in dotted if name.endswith(f".{part.step}"))  # as in loads.Mu
        for name in dict.fromkeys((part.name, part.step, *links)):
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
