"""Marks for one student's values. The checker judges; here its verdicts become points."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from rccourse.checking import Marking, Verdict, find_step, mark
from rccourse.classroom.homework.assignment import Numeric
from rccourse.classroom.homework.key import Issued
from rccourse.classroom.homework.template import Problem
from rccourse.errors import InputError, listed
from rccourse.result import Result
from rccourse.sheet.entries import Problem as FailedLine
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


def check_problem(
    problem: Problem, values: Mapping[str, object], worksheet: Worksheet | None
) -> Marking:
    """For the student's eyes. Values are judged as in homework, and formulas explain the slips."""
    parts = problem.numeric
    for name in [name for name in values if all(name != part.name for part in parts)]:
        parts = _with_step(parts, problem.working, name)
    entries = worksheet.sheet.entries if worksheet else ()
    has_failed = any(isinstance(each, FailedLine) and each.state == "failed" for each in entries)
    found: dict[str, list[Verdict]] = {}
    for group in _groups(parts, problem.working, values):
        marking = group.mark(values, True)
        read: Mapping[str, Verdict] = {}
        if worksheet and (has_failed or marking.first_wrong):
            # A value left blank is read from the line of its name, formula and all.
            lines = {p.name for p in group.own if p.name == p.step and p.name in worksheet}
            typed = {name: value for name, value in values.items() if name not in lines}
            read = group.mark(typed, True, worksheet).verdicts
        for part in group.own:
            verdict, causes = marking[part.step], []
            better = read.get(part.name, verdict) if part.name == part.step else verdict
            if verdict.status in ("wrong", "blank") and better.status in ("wrong", "follows"):
                verdict = better
                causes = [  # lines that were not asked for
                    each
                    for each in read.values()
                    if each.status == "wrong" and each.name not in values
                    if better.status == "follows" and each.title in better.wording
                ]
            wording = re.sub(r"\{(\w+)\}", group.name_asked, verdict.wording)
            own = replace(verdict, name=part.name, wording=wording, is_input=False, is_symbol=True)
            found[part.name] = [*causes, own]
    in_order = (each for part in parts for each in found[part.name])
    return Marking({each.name: each for each in in_order}, of_worksheet=worksheet is not None)


def _with_step(parts: list[Numeric], working: Sheet, name: str) -> list[Numeric]:
    """A hint may say to check a step that was not asked for."""
    for i, part in enumerate(parts):
        with suppress(InputError):
            step = find_step(working if part.result is None else part.result, name)
            if step and all(step.symbol is not each.right for each in parts):
                extra = replace(part, name=name, step=name, right=step.symbol)
                return [*parts[:i], extra, *parts[i:]]
    asked = listed(part.name for part in parts)
    raise InputError(f"This problem has no value named {name}. It asks for {asked}.", name)


class _Group(NamedTuple):
    """The values asked of one calculation. `steps` also has the earlier answers that it uses."""

    source: Result | Sheet
    own: list[Numeric]
    steps: dict[str, Numeric]

    def mark(
        self, values: Mapping[str, object], choices: bool, worksheet: Worksheet | None = None
    ) -> Marking:
        return mark(
            self.source,
            {step: values.get(part.name) for step, part in self.steps.items()},
            {step: part.tolerance for step, part in self.steps.items()},
            worksheet=worksheet,
            choices=choices and not any(part.exact for part in self.own),
        )

    def name_asked(self, symbol: re.Match[str]) -> str:
        return f"{{{self.steps[symbol[1]].name}}}" if symbol[1] in self.steps else symbol[0]


def _groups(parts: list[Numeric], working: Sheet, values: Mapping[str, object]) -> Iterator[_Group]:
    groups: dict[Result | Sheet, list[Numeric]] = {}
    for part in parts:
        groups.setdefault(_source(part, working), []).append(part)
    for source, own in groups.items():
        if isinstance(source, Worksheet):
            source = _flattened(source)
        earlier = [part for part in parts[: parts.index(own[-1])] if part not in own]
        yield _Group(source, own, _carried_into(source, earlier, values) | {p.step: p for p in own})


def _verdicts(
    parts: list[Numeric], working: Sheet, values: Mapping[str, object], choices: bool
) -> dict[str, Verdict]:
    verdicts: dict[str, Verdict] = {}
    for group in _groups(parts, working, values):
        marking = group.mark(values, choices)
        verdicts |= {part.name: marking[part.step] for part in group.own}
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
