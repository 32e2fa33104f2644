"""Marking a set of answers, in the order of the working."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from rccourse.checking import hints
from rccourse.checking.answers import (
    Answer,
    Unreadable,
    allowance,
    increment,
    is_blank,
    read_answer,
    sign_is_convention,
)
from rccourse.checking.carrying import CarriedErrors
from rccourse.checking.choices import own_choice
from rccourse.checking.diagnosis import AnswerLine, Diagnosis
from rccourse.checking.graph import Graph, Node
from rccourse.checking.lines import Lines
from rccourse.checking.names import Names, Target, as_result, family
from rccourse.checking.verdicts import Marking, Verdict
from rccourse.checking.working import ByHand, Pins, Working, without
from rccourse.errors import InputError, listed, quoted
from rccourse.result import Result
from rccourse.sheet import text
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
    worksheet: Result | None = None,
    /,
    *,
    tolerance: float | str = TOLERANCE,
    reveal: bool = False,
    **my_values: object,
) -> Marking:
    """Checks your calculation against a result, and says where it first goes wrong.

    `rc.check(result, worksheet)` reads the formula of every line whose name the result knows;
    add `Mn=...` to say that a line named `Mn` is wanted. For work done on paper, give the values:
    `rc.check(result, a="4.41 in", Mn="289 kip-ft")`. Your own bars, spacing or size is right if it
    is adequate. `reveal=True` shows the right values.
    """
    marking = mark(result, my_values, tolerance, worksheet=worksheet)
    return marking.reveal() if read_flag(reveal, "reveal") else marking


def mark(
    result: Result | Sheet,
    answers: Mapping[str, object],
    tolerance: float | str | Mapping[str, float] = TOLERANCE,
    *,
    worksheet: Result | None = None,
    choices: bool = True,
) -> Marking:
    """`check` for a grader. A bad value is a verdict; a name the result lacks is an InputError.

    With `choices=False`, only the result's own bars, spacing and size are right.
    """
    result = as_result(result)
    if not (worksheet is None) <= len(answers) <= MOST_ANSWERS:
        raise InputError(
            f"check takes a worksheet, or from 1 to {MOST_ANSWERS} values, as in {_EXAMPLE}."
        )
    names = Names(result)
    targets = {name: names.find(name) for name in answers}
    lines = Lines(worksheet, names, targets, answers) if worksheet is not None else None
    if lines:
        answers, targets = lines.answers, lines.targets

    def share(name: str) -> float:
        given = tolerance.get(name, TOLERANCE) if isinstance(tolerance, Mapping) else tolerance
        return read_number(given, "tolerance", 0, _WIDEST_TOLERANCE)

    marked = [_compare(name, targets[name], given, share(name)) for name, given in answers.items()]
    verdicts = {each.verdict.name: each.verdict for each in marked}
    faulty = any(each.verdict.status in ("wrong", "unreadable") for each in marked)
    if marked and (faulty or (lines and lines.failed)):
        verdicts = _trace(result, marked, lines)
    for design in dict.fromkeys(each.owner for each in targets.values()) if choices else ():
        verdicts |= _with_own_choice(design, marked, answers, verdicts, lines)
    return Marking(lines.completed(verdicts) if lines else verdicts, of_worksheet=bool(lines))


def _with_own_choice(
    design: Result,
    marked: Sequence[_Marked],
    answers: Mapping[str, object],
    verdicts: Mapping[str, Verdict],
    lines: Lines | None,
) -> dict[str, Verdict]:
    """New verdicts, where the student chose otherwise than this design did."""
    parts = {part: prefix for prefix, part in family(design)}
    own = [each for each in marked if each.target.owner in parts and each.verdict.name in verdicts]
    targets = {each.verdict.name: each.target for each in own}
    if all(verdicts[name].status != "wrong" for name in targets):
        return {}
    choice = own_choice(design, answers, targets)
    if choice is None or all(verdicts[name].status != "wrong" for name in choice.names):
        return {}
    first = next(verdicts[name] for name in choice.names if verdicts[name].status == "wrong")
    if choice.checked is None:
        fault = replace(first, status="unreadable", wording=choice.hint, causes=("unreadable",))
        return {} if first.causes else {first.name: fault}
    theirs = Names(choice.checked)
    rest = {
        name: answers[name]
        for name in targets
        if name not in choice.names and theirs.meanings(name)
    }
    tolerances = {each.verdict.name: each.tolerance for each in own}
    again: Mapping[str, Verdict] = {}
    if rest:
        worksheet = lines.worksheet if lines else None
        again = mark(choice.checked, rest, tolerances, worksheet=worksheet, choices=False).verdicts
    better = {
        name: replace(each, is_input=verdicts[name].is_input)
        for name, each in again.items()
        if name in rest and verdicts[name].status != "right"
        if each.status == "right" or (choice.is_adequate and verdicts[name].status == "wrong")
    }
    if not choice.is_adequate:
        hint = f"Follows correctly from your {first.title}."
        carried = {
            name: replace(each, status="follows", wording=hint)
            for name, each in better.items()
            if verdicts[name].status == "wrong"
        }
        wording = f"{choice.hint} {first.wording}" if first.causes else choice.hint
        return carried | {
            first.name: replace(first, wording=wording, causes=first.causes or ("inadequate",))
        }
    for name in choice.names:
        remark = choice.hint if name == first.name else ""
        better[name] = replace(
            verdicts[name], status="right", wording=remark, causes=(), is_input=False
        )
    return better


def _compare(name: str, target: Target, given: object, tolerance: float) -> _Marked:
    if target.is_choice and target.step is None:  # such as bars, which are words
        words = "" if is_blank(given) else quoted(given).strip("'\"")
        verdict = Verdict(name, "wrong" if words else "blank", words, expected="any that passes")
        return _Marked(verdict, target)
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
    elif meant := _output_mistaken_for_input(target, answer, tolerance):
        hint = f"Here {name} is an input: {text.prose(target.step.label)}. Did you mean {meant}?"
        verdict = replace(verdict, status="unreadable", wording=hint, causes=("ambiguous-name",))
        return _Marked(verdict, target)
    return _Marked(verdict, target, answer, tolerance)


def _output_mistaken_for_input(target: Target, answer: Answer, tolerance: float) -> str:
    """The output that was meant by an input's name, as the service stress may be by fc."""
    assert target.step is not None
    own, outputs = target.step.symbol, target.owner.outputs()
    if target.step.origin != "given" or not own.unit.label or own in outputs.values():
        return ""
    alike = {
        name: target.owner.sheet.steps[symbol.name]
        for name, symbol in outputs.items()
        if symbol.dimension == own.dimension and "." not in name and name[0] == own.name[0]
    }
    fits = (
        name
        for name, step in alike.items()
        if step.formula and _is_right(step, answer, 3 * tolerance)
    )
    return next(fits, "")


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


def _trace(
    result: Result, marked: Sequence[_Marked], worksheet: Lines | None
) -> dict[str, Verdict]:
    """Goes down the working, telling new mistakes from those carried forward."""
    graph, verdicts = Graph(result), {each.verdict.name: each.verdict for each in marked}
    if worksheet:
        verdicts = worksheet.read_formulas(graph, verdicts, min(each.tolerance for each in marked))
    marked = [each for each in marked if each.verdict.name in verdicts]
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
    lines.sort(
        key=lambda line: (worksheet.place(line.name) if worksheet else 0, graph.place(line.node))
    )
    carried = CarriedErrors(graph)
    for i, line in enumerate(lines):
        if verdicts[line.name].status == "right":
            carried.add(line)
        else:
            earlier = [each for each in carried.lines if each.node != line.node]
            read = verdicts[line.name] if worksheet and line.name in worksheet.explained else None
            verdicts[line.name] = _judge(carried, line, earlier, lines[i + 1 :], verdicts, read)
    order = [*sorted(places, key=lambda name: graph.place(places[name])), *verdicts]
    return {name: verdicts[name] for name in order}


def _judge(
    carried: CarriedErrors,
    line: AnswerLine,
    earlier: Sequence[AnswerLine],
    later: Sequence[AnswerLine],
    verdicts: Mapping[str, Verdict],
    read: Verdict | None,
) -> Verdict:
    """`read` is what the line's own formula showed, which spares guessing from its number."""
    graph, verdict = (
        carried.graph,
        replace(verdicts[line.name], status="wrong", wording="", causes=()),
    )
    if read and read.status == "follows":
        carried.add(line)
        return read
    right = {
        each.node: each.answer.value for each in earlier if verdicts[each.name].status == "right"
    }
    if not read and _is_honest_rounding(graph, line, right):
        carried.add(line)
        return replace(verdict, status="right", wording="Right, allowing for your rounding.")
    astray = [each.node for each in earlier if each.node not in right]
    follows = carried.follows(line) if astray else False
    if follows:
        carried.add(line)
        titles = {each.node: verdicts[each.name].title for each in earlier}
        sources = (titles[node] for node in _feeding(line.node, astray))
        hint = f"Follows correctly from your {listed(sources)}."
        return replace(verdict, status="follows", wording=hint)
    if read:
        carried.add(line, [])
        return read
    if follows is None:
        carried.add(line)
        hint = "With your own earlier values, another case applies here."
        return replace(verdict, wording=hint, causes=("branch",))
    pins = without(carried.readings[0].pins, line.node)
    causes = Diagnosis(graph, line, pins, earlier, later).causes()
    carried.add(line, causes)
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
    if increment(line.node.step):
        return False
    return line.agrees(ByHand(graph, right)[line.node], 0.25)
