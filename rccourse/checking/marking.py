"""Marking a set of answers, in the order of the working."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from rccourse.checking import hints
from rccourse.checking.answers import (
    Answer,
    Unreadable,
    allowance,
    grain,
    is_blank,
    read_answer,
    sign_is_convention,
)
from rccourse.checking.carrying import Trail
from rccourse.checking.diagnosis import AnswerLine, Diagnosis
from rccourse.checking.graph import Graph, Node
from rccourse.checking.names import Names, Target, as_result
from rccourse.checking.verdicts import Marking, Verdict
from rccourse.checking.working import ByHand, Pins, Working, without
from rccourse.errors import InputError, listed
from rccourse.result import Result
from rccourse.sheet.entries import Step
from rccourse.sheet.sheet import Sheet
from rccourse.units.reading import read_flag, read_number

TOLERANCE = 0.01
MOST_ANSWERS = 100
_WIDEST_TOLERANCE = 0.25
_EXAMPLE = 'rc.check(result, Mn="250 kip-ft")'


class _Marked(NamedTuple):
    """An answer beside the sheet's own value, before any error is carried forward."""

    verdict: Verdict
    target: Target
    answer: Answer | None = None
    tolerance: float = TOLERANCE


def check(
    result: Result,
    /,
    *,
    tolerance: float | str = TOLERANCE,
    reveal: bool = False,
    **my_values: object,
) -> Marking:
    """Checks your hand calculation: `rc.check(result, a="4.41 in", Mn="289 kip-ft")`.

    Name any value of the result or any step of its sheet, in any units. Leave `...` for one you
    have not reached. The more steps you give, the better it can tell where a slip is.
    `reveal=True` shows the right values.
    """
    marking = mark(result, my_values, tolerance)
    return marking.reveal() if read_flag(reveal, "reveal") else marking


def mark(
    result: Result | Sheet,
    answers: Mapping[str, object],
    tolerance: float | str | Mapping[str, float] = TOLERANCE,
) -> Marking:
    """`check` for a grader. A bad value is a verdict; a name the result lacks is an InputError."""
    result = as_result(result)
    if not 1 <= len(answers) <= MOST_ANSWERS:
        raise InputError(f"check takes from 1 to {MOST_ANSWERS} values, as in {_EXAMPLE}.")
    names, marked = Names(result), []
    for name, given in answers.items():
        share = tolerance.get(name, TOLERANCE) if isinstance(tolerance, Mapping) else tolerance
        share = read_number(share, "tolerance", 0, _WIDEST_TOLERANCE)
        marked.append(_compare(name, names.find(name), given, share))
    verdicts = {each.verdict.name: each.verdict for each in marked}
    if not any(each.answer and each.verdict.status == "wrong" for each in marked):
        return Marking(verdicts)
    return _trace(Graph(result), marked, verdicts)


def _compare(name: str, target: Target, given: object, tolerance: float) -> _Marked:
    if target.step is None:
        return _Marked(_absent(name, given), target)
    symbol = target.step.symbol
    blank = Verdict(name, "blank", expected=str(symbol), is_symbol=name == symbol.name)
    if is_blank(given):
        return _Marked(blank, target)
    try:
        answer = read_answer(name, given, symbol)
    except Unreadable as fault:
        verdict = replace(blank, status="unreadable", wording=fault.hint, causes=(fault.mistake,))
        return _Marked(verdict, target)
    verdict = replace(blank, status="wrong", given=str(answer))
    if answer.value * symbol.value < 0 and sign_is_convention(symbol):
        answer = replace(answer, value=-answer.value)
    if _is_right(target.step, answer, tolerance):
        verdict = replace(verdict, status="right")
    return _Marked(verdict, target, answer, tolerance)


def _is_right(step: Step, answer: Answer, tolerance: float) -> bool:
    return abs(answer.value - step.symbol.value) <= allowance(step, step.symbol.value, tolerance)


def _absent(name: str, given: object) -> Verdict:
    """For a value that this problem does not have, such as a spacing where no stirrups go."""
    blank = Verdict(name, "blank", expected="none")
    if is_blank(given):
        return blank
    if isinstance(given, str) and given.strip().lower() == "none":
        return replace(blank, status="right", given="none")
    hint = (
        'Check which case applies before you work this out. Where there is no value, write "none".'
    )
    return replace(blank, status="wrong", wording=hint, causes=("not-needed",))


def _trace(graph: Graph, marked: Sequence[_Marked], verdicts: dict[str, Verdict]) -> Marking:
    """Goes down the working, telling new mistakes from those carried forward."""
    places = {
        each.verdict.name: graph.nodes[each.target.step.symbol]
        for each in marked
        if each.target.step
    }
    lines = [
        AnswerLine(verdict.name, places[verdict.name], target.owner, answer, tolerance)
        for verdict, target, answer, tolerance in marked
        if answer
    ]
    lines.sort(key=lambda line: graph.place(line.node))
    trail = Trail(graph)
    for i, line in enumerate(lines):
        if verdicts[line.name].status == "right":
            trail.add(line)
        else:
            earlier = [each for each in trail.lines if each.node != line.node]
            verdicts[line.name] = _judge(trail, line, earlier, lines[i + 1 :], verdicts)
    order = [*sorted(places, key=lambda name: graph.place(places[name])), *verdicts]
    return Marking({name: verdicts[name] for name in order})


def _judge(
    trail: Trail,
    line: AnswerLine,
    earlier: Sequence[AnswerLine],
    later: Sequence[AnswerLine],
    verdicts: Mapping[str, Verdict],
) -> Verdict:
    graph, verdict = trail.graph, verdicts[line.name]
    right = {
        each.node: each.answer.value for each in earlier if verdicts[each.name].status == "right"
    }
    if _is_honest_rounding(graph, line, right):
        trail.add(line)
        return replace(verdict, status="right", wording="Right, allowing for your rounding.")
    astray = [each.node for each in earlier if each.node not in right]
    follows = trail.follows(line) if astray else False
    if follows:
        trail.add(line)
        titles = {each.node: verdicts[each.name].title for each in earlier}
        sources = (titles[node] for node in _feeding(line.node, astray))
        hint = f"Follows correctly from your {listed(sources)}."
        return replace(verdict, status="follows", wording=hint)
    if follows is None:
        trail.add(line)
        hint = "With your own earlier values, another case applies here."
        return replace(verdict, wording=hint, causes=("branch",))
    pins = without(trail.readings[0].pins, line.node)
    causes = Diagnosis(graph, line, pins, earlier, later).causes()
    trail.add(line, causes)
    hint, keys = hints.explain(graph, line, pins, causes)
    if any(node in line.node.sources for node in astray):
        hint = f"The earlier slip does not account for this. {hint}"
    return replace(verdict, wording=hint, causes=keys)


def _feeding(node: Node, astray: Sequence[Node]) -> list[Node]:
    """The earlier wrong answers that feed a step most directly."""
    behind = [n for n in astray if n in node.sources]
    return [n for n in behind if n in node.parents] or behind[-1:] or [astray[0]]


def _is_honest_rounding(graph: Graph, line: AnswerLine, right: Pins) -> bool:
    """Some steps magnify the rounding of those before them."""
    if right and line.agrees(Working(graph, right)[line.node], 0.5):
        return True
    if grain(line.node.step):
        return False
    return line.agrees(ByHand(graph, right)[line.node], 0.25)
