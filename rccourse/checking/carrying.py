"""Carrying an error forward: what a later answer should be, given the student's earlier ones."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from rccourse.checking.diagnosis import AnswerLine, Cause
from rccourse.checking.graph import Graph, Node, shape
from rccourse.checking.reruns import rerun
from rccourse.checking.working import Pins, Working, without
from rccourse.sheet.sheet import Sheet
from rccourse.units.numbers import close

_MOST_READINGS = 24
_MOST_SUSPECTS = 6


class Reading(NamedTuple):
    """One account of the student's working. A guessed one must match later answers more closely."""

    pins: Pins
    guessed: bool = False


class CarriedErrors:
    """The accounts of the working that fit the answers so far, likeliest first.

    A wrong answer may come from a step that was not shown, and that step may feed later answers
    by another path. So beside the answers as written, each such step is solved for in turn.
    """

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.lines: list[AnswerLine] = []
        self._readings = [Reading({})]
        self._pending: list[tuple[AnswerLine, Sequence[Cause] | None]] = []

    @property
    def readings(self) -> list[Reading]:
        for line, causes in self._pending:
            grown = (new for old in self._readings for new in self._after(old, line, causes))
            self._readings = list(islice(grown, _MOST_READINGS))
        self._pending.clear()
        return self._readings

    def add(self, line: AnswerLine, causes: Sequence[Cause] | None = None) -> None:
        """`causes` is None unless the answer holds a new mistake."""
        if line.answer.value or causes is None or causes:  # a page of zeros earns nothing
            self.lines.append(line)
            self._pending.append((line, causes))

    def _after(
        self, old: Reading, line: AnswerLine, causes: Sequence[Cause] | None
    ) -> Iterator[Reading]:
        written = {**old.pins, line.node: line.answer.value}
        for cause in causes or ():
            if cause.behind:
                yield Reading({**written, **cause.behind}, old.guessed)
        yield Reading(written, old.guessed)
        if causes is None:
            return
        yield from self._balanced(written)
        suspects = [] if causes else line.node.unshown_behind(old.pins)
        for suspect in suspects[:_MOST_SUSPECTS]:
            value = Working(self.graph, old.pins).solve(suspect, line.node, line.answer.value)
            if not math.isnan(value):
                pins = {**written, suspect: value}
                yield Reading(pins, guessed=True)
                if suspect.proof:
                    yield from self._balanced(pins)

    def _balanced(self, pins: Pins) -> Iterator[Reading]:
        """With a wrong neutral axis the forces do not balance, so moments depend on the point
        they are taken about. Taking them about one force is the same as letting it balance."""
        for proof in (found.proof for found in pins):
            if proof and proof not in pins:
                forces = [n for n in proof.parents if n.is_worked and n not in pins]
                forces.sort(key=lambda n: -abs(n.symbol.value))
                for force in forces[:_MOST_SUSPECTS]:
                    value = Working(self.graph, pins).solve(force, proof, 0.0)
                    if not math.isnan(value):
                        yield Reading({**pins, force: value}, guessed=True)

    def follows(self, line: AnswerLine) -> bool | None:
        """Whether the answer follows. None if it would, but for needing another branch."""
        graph, readings = self.graph, self.readings
        values = [(each, Working(graph, each.pins)[line.node]) for each in readings]
        fitting = [each for each, value in values if line.agrees(value)]
        if all(each.guessed for each in fitting):
            fitting = [each for each, value in values if line.agrees(value, 0.5)]
        likeliest = (fitting or readings)[0]
        sheet = rerun(line.owner, Working(graph, without(likeliest.pins, line.node)), {})
        again = sheet.steps.get(line.node.symbol.name) if sheet else None
        if again and line.agrees(again.symbol.value):
            fitting = fitting or readings
        elif sheet and fitting and _is_another_case(line.node, sheet):
            return None
        self._readings = fitting or readings
        return bool(fitting)


def _is_another_case(node: Node, again: Sheet) -> bool:
    """Whether a rerun works this step by another formula, from the same inputs.

    A design that is run again may choose another bar, but the student keeps the first.
    """
    step, formula = again.steps.get(node.symbol.name), node.step.formula
    if step is None or formula is None or shape(step.formula) == shape(formula):
        return False
    inputs = (parent.symbol for parent in node.parents if not parent.is_worked)
    return all(close(again[each.name].value, each.value) for each in inputs if each.name in again)
