"""The words for a wrong answer. They say what was seen, and never hold the right value."""

import math
import re
from collections.abc import Sequence

from rccourse.checking.answers import increment, rounding_of, to_figures
from rccourse.checking.diagnosis import AnswerLine, Cause
from rccourse.checking.graph import Graph, Node
from rccourse.checking.mistakes import ADVICE, MANY_CAUSES
from rccourse.checking.working import Pins, Working
from rccourse.errors import listed
from rccourse.sheet.entries import Step
from rccourse.units.numbers import close

_NEARLY = 0.03
_MOST_NAMED = 3


def explain(
    graph: Graph, line: AnswerLine, pins: Pins, causes: Sequence[Cause]
) -> tuple[str, tuple[str, ...]]:
    """The hint, and the keys of the mistakes that it names."""
    working, rounded = Working(graph, pins), increment(line.node.step)
    narrow = _narrowing(graph, line.node, pins)
    if rounded and _is_close_call(working, line):
        return (
            "Before rounding, this lies on or very near a whole number, so a hair's difference "
            "tips it. Keep more figures, and leave a value that is already whole as it is.",
            ("rounding",),
        )
    if not causes:
        value = working[line.node]
        own = line.node.symbol.value
        return _without_cause(line, value if math.isfinite(value) else own, narrow)
    if causes[0].slip.words.endswith("."):
        return causes[0].slip.words, (causes[0].slip.key,)
    ways = [_way(line, cause) for cause in causes]
    keys = tuple(cause.slip.key for cause in causes)
    if len(causes) > 1 and keys[0] not in MANY_CAUSES:
        either = "; or ".join(ways)
        hint = f"More than one slip fits. You would get this number {either}. {narrow}"
        return hint.strip(), keys
    doubt = ""
    if len(causes) > 1:
        doubt = f"But you would also get it {'; or '.join(ways[1:])}. {narrow}".strip()
    elif narrow and (rounded or keys[0] in MANY_CAUSES):
        doubt = f"An earlier slip could lead here too. {narrow}"
    parts = (f"You would get this number {ways[0]}.", ADVICE[keys[0]], doubt)
    return " ".join(filter(None, parts)), keys


def _way(line: AnswerLine, cause: Cause) -> str:
    words = cause.slip.words
    if cause.where is None or cause.where == line.node:
        return words
    place = f"{{{cause.where.symbol.name}}}"
    return words if f"{place} =" in words else f"{words}, back at {place}"


def _narrowing(graph: Graph, node: Node, pins: Pins) -> str:
    """Asks for the nearest steps that were not shown."""
    own = node.step
    proofs = {n.proof for n in graph.in_order}
    outputs = set(graph.result.outputs().values())
    behind = [
        n.step
        for n in node.unshown_behind(pins)
        if n.proof or (n.parents and n not in proofs)
        if n.sheet is node.sheet or n in node.parents
    ]
    behind = [step for step in behind if increment(own) or step.symbol.value != own.symbol.value]
    # A result's outputs are the values a student is likeliest to have worked out, and to know.
    known = [f"`{step.symbol.name}`" for step in behind if step.symbol in outputs]
    asked = known[:_MOST_NAMED] or [_described(step) for step in behind[:_MOST_NAMED]]
    return f"To narrow it down, also check {listed(asked)}." if asked else ""


def _described(step: Step) -> str:
    """A label's later clauses may say which case applies, and that is the student's to find."""
    meaning = re.split(r"[,(:]", step.label)[0].strip()
    return f"`{step.symbol.name}`" + (f" ({meaning})" if meaning else "")


def _is_close_call(working: Working, line: AnswerLine) -> bool:
    step = line.node.step
    rounding, size = rounding_of(step.formula), increment(step)
    if rounding is None:
        return False
    before, given = working.evaluate(rounding.args[0]), line.answer.value
    edges = (given, given + size if rounding.op == "floor" else given - size)
    whole = abs(given / size - round(given / size)) < 0.02
    return whole and any(abs(before - edge) <= 0.005 * abs(edge) for edge in edges)


def _without_cause(line: AnswerLine, value: float, narrow: str) -> tuple[str, tuple[str, ...]]:
    answer, step = line.answer, line.node.step
    number = value / answer.unit.factor
    if not increment(step) and close(to_figures(number, 2), answer.number):
        return "If you rounded this, you went too far: give three figures or more.", ("rounding",)
    if line.agrees(-step.symbol.value):
        return "The size is right. Check which way this step takes as positive.", ("sign",)
    if answer.figures in (4, 5) and _miscopied(answer.number, number, answer.figures):
        return "One digit is off, or two have changed places. Was it miscopied?", ("copying",)
    # After an earlier slip, say only what is true beside both that working and the right value.
    given, right = answer.value, step.symbol.value
    opening = "No single common slip gives it."
    if (fault := _fault(given, right)) == _fault(given, value):
        degree = "a little " if abs(given - right) <= _NEARLY * abs(right) else ""
        opening = f"{degree}{fault}, and no single common slip gives it.".capitalize()
    clause = f" (see {step.clause})" if step.clause else ""
    redo = "Work this line again" if line.node.is_worked else "Read the problem again"
    return f"{opening} {narrow or f'{redo}{clause}.'}", ()


def _fault(given: float, value: float) -> str:
    if given * value < 0:
        return "it has the wrong sign"
    return "too large" if abs(given) > abs(value) else "too small"


def _miscopied(given: float, right: float, count: int) -> bool:
    (a, power_a), (b, power_b) = (f"{x:.{count - 1}e}".split("e") for x in (given, right))
    a, b = a.replace(".", ""), b.replace(".", "")
    if power_a != power_b or len(a) != len(b):
        return False
    places = [i for i, (x, y) in enumerate(zip(a, b, strict=True)) if x != y]
    if len(places) == 2 and places[1] == places[0] + 1:
        return a[places[0]] == b[places[1]] and a[places[1]] == b[places[0]]
    return len(places) == 1
