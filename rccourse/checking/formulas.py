"""Reading a student's own formulas: which line is at fault, and what in it.

A line is right if its value is, so any equal form and any route will do. For a wrong one, the
checker looks for the one small change to the student's lines that would make it right.
"""

import math
from bisect import bisect_left
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from rccourse.checking import edits
from rccourse.checking.answers import allowance, increment, sign_is_convention, to_figures
from rccourse.checking.edits import Edit, Editor, pieces, replaced
from rccourse.checking.graph import Graph, Node
from rccourse.checking.working import Swaps, Working, secant_root
from rccourse.result import Result
from rccourse.sheet.entries import Equation, Step
from rccourse.sheet.expression import Constant, Expr, Leaf, Shown, Symbol, as_expr
from rccourse.sheet.sheet import Sheet

_EXACT = 1e-7
_NEAR = 1.5e-3  # where a value was copied to four figures, or a coefficient is rounded
_MOST_SUSPECTS = 12
_MOST_LEAVES = 60
_USUAL_NUMBERS = (2, 3, 4, 8, 12)


class Repair(NamedTuple):
    """The least `doubt` is the likeliest."""

    doubt: float
    line: Node
    edit: Edit
    exact: bool

    @property
    def name(self) -> str:
        """Of the line at fault, which may be the definition of a function that this one calls."""
        name, piece = self.line.symbol.name, self.line.step.formula
        for i in self.edit.path:
            assert piece is not None
            name, piece = _function_called(piece) or name, piece.args[i]
        return name

    @property
    def swaps(self) -> Swaps:
        formula = self.line.step.formula
        assert formula is not None
        return {formula: replaced(formula, self.edit.path, self.edit.new)}


class Formulas:
    """A worksheet beside the steps of a result that its names stand for."""

    def __init__(
        self,
        worksheet: Sheet,
        solution: Graph,
        steps: Mapping[str, Step],
        tolerance: float,
        failed: Collection[str],
    ) -> None:
        self.graph = Graph(Result(_with_proofs(worksheet)), governing_only=False)
        self.failed = failed
        self.solution, self.tolerance = solution, tolerance
        self.steps = {self.line(name): step for name, step in steps.items()}
        self._corrected: dict[Node, float] = {}  # wrong lines so far, with their right values
        self._repairs: dict[Node, Swaps] = {}

    def line(self, name: str) -> Node:
        return self.graph.nodes[self.graph.result.sheet[name]]

    def means_another_thing(self, name: str) -> bool:
        """Whether a name that the solution also uses has a meaning of the student's own.

        It has if their later lines need the value that it has, and not the solution's.
        """
        line = self.line(name)
        ours = self.steps[line].symbol
        as_written, corrected = self._working(), self._working(pins={line: ours.value})
        later = [
            other
            for other in self.steps
            if other is not line and line in other.sources
            if _miss(corrected[other], as_written[other]) > _NEAR
        ]
        if any(self._agrees(other, corrected) for other in later):
            return False
        if any(self._agrees(other, as_written) for other in later):
            return True
        if line.symbol.dimension != ours.dimension:
            return self._best_repair(line) is None
        step = self.steps.pop(line)
        elsewhere = self._best_repair(later[0]) if later else None
        self.steps[line] = step
        return bool(elsewhere and elsewhere.exact and elsewhere.line is not line)

    def forget(self, name: str) -> None:
        del self.steps[self.line(name)]

    def follows_from(self, name: str) -> list[str]:
        """The earlier faults that account for this line, if mending them would make it right."""
        line = self.line(name)
        if not self._agrees(line, self._working()):
            return []
        faults = [each for each in self._corrected | self._repairs if each in line.sources]
        return [each.symbol.name for each in sorted(faults, key=lambda each: each.order)]

    def repair(self, name: str) -> Repair | None:
        """Finds what is wrong with this line. Later lines are judged as if it had been mended."""
        line = self.line(name)
        best = self._best_repair(line)
        if best:
            self._repairs[best.line] = best.swaps
        else:
            self._corrected[line] = self.steps[line].symbol.value
        return best

    def _working(
        self, repair: Mapping[Node, Swaps] | None = None, pins: Mapping[Node, float] | None = None
    ) -> Working:
        return Working(
            self.graph, {**self._corrected, **(pins or {})}, {**self._repairs, **(repair or {})}
        )

    def _value(self, line: Node, working: Working) -> float:
        ours = self.steps[line].symbol
        value = working[line]
        return math.copysign(value, ours.value) if sign_is_convention(ours) else value

    def _agrees(self, line: Node, working: Working) -> bool:
        step = self.steps[line]
        room = allowance(step, step.symbol.value, self.tolerance)
        return abs(self._value(line, working) - step.symbol.value) <= room

    def _error(self, line: Node, working: Working) -> float:
        return _miss(self._value(line, working), self.steps[line].symbol.value)

    def _best_repair(self, wrong: Node) -> Repair | None:
        if is_typed_value(wrong.step):
            return None
        before = self._working()
        right = {line for line in self.steps if self._agrees(line, before)} - {wrong}
        settled = {*right, *self._corrected, *self._repairs}
        suspects = [wrong, *wrong.unshown_behind(settled, inputs=True)][:_MOST_SUSPECTS]
        found = []
        for line in (line for line in suspects if line.step.formula):
            for edit in self._edits(line, wrong):
                repair = Repair(0, line, edit, exact=False)
                after = self._working({line: repair.swaps})
                error = self._error(wrong, after)
                if error <= _NEAR and all(self._agrees(other, after) for other in right):
                    doubt = (
                        edit.rarity
                        + self._doubt(wrong, after)
                        + (error > _EXACT) * (3 + error / _NEAR)
                    )
                    found.append(Repair(doubt, line, edit, error <= _EXACT))
        if increment(self.steps[wrong]):
            # Many changes round to the same number, so it must also restore the working.
            found = [each for each in found if self._restores_working(wrong, each)]
        return min(found, key=lambda each: each.doubt, default=None)

    def _edits(self, line: Node, wrong: Node) -> Iterator[Edit]:
        formula, ours = line.step.formula, self.steps[wrong]
        assert formula is not None
        same_dimension: bool | None = wrong.symbol.dimension == ours.symbol.dimension
        if wrong.symbol.name in self.failed:
            same_dimension = None
        yield from Editor(self._leaves(line, ours), same_dimension).edits(formula)
        if not (same_dimension or math.isnan(line.symbol.value)) or increment(ours):
            return
        for path, piece in pieces(formula):
            if isinstance(piece, Constant) or (path, piece) in edits.rows(formula):
                number = self._number_for(line, wrong, path, piece)
                if math.isfinite(number) and number != 1:
                    yield edits.with_number(path, piece, number)

    def _number_for(self, line: Node, wrong: Node, path: edits.Path, piece: Expr) -> float:
        """The short number that belongs at a place, if there is one: another route has its own."""

        def miss(number: float) -> float:
            repair = Repair(0, line, edits.with_number(path, piece, number), exact=False)
            working = self._working({line: repair.swaps})
            return self._value(wrong, working) - self.steps[wrong].symbol.value

        start = piece.value / piece.unit.factor if isinstance(piece, Constant) else 1.0
        number = secant_root(miss, start, precision=1e-10)
        for figures, room in ((4, _EXACT), (2, _NEAR / 5)):
            if _miss(to_figures(number, figures), number) <= room:
                return to_figures(number, figures)
        return math.nan

    def _leaves(self, line: Node, ours: Step) -> list[Leaf]:
        """What the student might have meant: their own earlier values, and the solution's."""
        earlier = [each.symbol for each in self.graph.in_order[: line.order]]
        behind = sorted(self.solution.nodes[ours.symbol].sources, key=lambda each: -each.order)
        numbers = [
            leaf
            for each in behind
            for leaf in (each.step.formula.leaves() if each.step.formula else [each.symbol])
            if isinstance(leaf, Constant) or not each.is_worked
        ]
        usual = [leaf for number in _USUAL_NUMBERS for leaf in as_expr(number).leaves()]
        # Never the answer itself, which would mend any line and give itself away.
        others = (leaf for leaf in (*usual, *numbers) if leaf is not ours.symbol)
        distinct = {(leaf.value, leaf.dimension): leaf for leaf in others}
        theirs = {(leaf.value, leaf.dimension) for leaf in earlier}
        unknown = [leaf for key, leaf in distinct.items() if key not in theirs]
        return [*earlier[-_MOST_LEAVES:], *unknown[:_MOST_LEAVES]]

    def _doubt(self, wrong: Node, working: Working) -> float:
        """A likely repair mends every later line, and makes the working like the solution's."""
        still_wrong = sum(not self._agrees(line, working) for line in self.steps)
        return 10 * still_wrong + 0.3 * self._unlike(wrong, working)

    def _restores_working(self, wrong: Node, repair: Repair) -> bool:
        after = self._working({repair.line: repair.swaps})
        return self._unlike(wrong, after) < self._unlike(wrong, self._working())

    def _unlike(self, wrong: Node, working: Working) -> int:
        """How many values in the student's working are not in the solution's, and the reverse."""
        theirs = []
        for line in wrong.sources:
            if formula := line.step.formula:
                formula = working.edits.get(line, {}).get(formula, formula)
                theirs += [abs(working.evaluate(piece)) for _, piece in pieces(formula)]
            else:
                theirs.append(abs(working[line]))
        ordered, ours = sorted(filter(math.isfinite, theirs)), self.steps[wrong]
        lacking = (abs(piece.value) for _, piece in pieces(ours.formula or ours.symbol))
        return sum(not _is_among(value, self._solution_values) for value in theirs) + sum(
            not _is_among(value, ordered) for value in lacking
        )

    @cached_property
    def _solution_values(self) -> list[float]:
        trees = (each.step.formula or each.symbol for each in self.solution.in_order)
        values = {abs(piece.value) for tree in trees for _, piece in pieces(tree)}
        return sorted(filter(math.isfinite, values))


def _with_proofs(worksheet: Sheet) -> Sheet:
    """With the function behind each root as a step, so that the root follows a change to it."""
    sheet = Sheet(system=worksheet.system)
    sheet.steps |= worksheet.steps
    for entry in worksheet.entries:
        if isinstance(entry, Equation) and entry.left is None and (proof := entry.formula):
            name = _function_called(proof) or entry.symbol.name
            symbol = Symbol(name, proof.value, proof.dimension, entry.symbol.unit)
            sheet.steps[f"{name}({entry.symbol.name})"] = Step(
                symbol, proof.args[0], "", "", "formula"
            )
    return sheet


def _function_called(piece: Expr) -> str:
    called = piece.form.args[0] if isinstance(piece, Shown) and piece.form.op == "call" else None
    return called.name if isinstance(called, Symbol) else ""


def is_typed_value(step: Step) -> bool:
    """An input, or an answer that was worked on paper."""
    return step.origin == "given" or isinstance(step.formula, Constant)


def _miss(value: float, wanted: float) -> float:
    return abs(value - wanted) / (abs(wanted) or 1.0) if math.isfinite(value) else math.inf


def _is_among(value: float, ordered: Sequence[float]) -> bool:
    i = bisect_left(ordered, value * (1 - _EXACT))
    return i < len(ordered) and ordered[i] <= value * (1 + _EXACT)
