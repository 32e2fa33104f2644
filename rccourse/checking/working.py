"""Working a graph again: from a student's values, or with a slip in one of its formulas."""

import math
from collections.abc import Callable, Mapping
from typing import TypeAlias

from rccourse.checking.answers import to_figures
from rccourse.checking.graph import Graph, Node
from rccourse.sheet.expression import OPERATIONS, ROOT_UNITS, Expr
from rccourse.units.kinds import Unit, kind_of

Pins: TypeAlias = Mapping[Node, float]  # values that stand in for the sheet's
Swaps: TypeAlias = Mapping[Expr, Expr]  # pieces of one formula, and what replaces them
Edits: TypeAlias = Mapping[Node, Swaps]

_HAND_FIGURES = 3
_MOST_ITERATIONS = 16


class Working:
    """`working[node]` is a step's value, given some pinned values and some edited formulas.

    It is not a number where the working breaks down, as under the root of a negative.
    """

    def __init__(self, graph: Graph, pins: Pins, edits: Edits | None = None) -> None:
        self.graph, self.pins, self.edits = graph, pins, edits or {}
        self._known = dict(pins)
        self._changed = {*pins, *self.edits}

    def __getitem__(self, node: Node) -> float:
        try:
            return self._value(node)
        except (ArithmeticError, ValueError):
            return math.nan

    def evaluate(self, formula: Expr) -> float:
        try:
            return self._evaluate(formula, {})
        except (ArithmeticError, ValueError):
            return math.nan

    def solve(self, unknown: Node, later: Node, wanted: float) -> float:
        """The value of `unknown` that gives the `later` step the value wanted."""

        def miss(x: float) -> float:
            return Working(self.graph, {**self.pins, unknown: x}, self.edits)[later] - wanted

        return secant_root(miss, unknown.symbol.value, 1e-4 if self.graph.governing_only else 1e-8)

    def _is_affected(self, node: Node) -> bool:
        return not node.sources.isdisjoint(self._changed)

    def _value(self, node: Node) -> float:
        if node in self._known:
            return self._known[node]
        value = node.symbol.value
        if self._is_affected(node):
            if node.step.formula is not None:
                value = self._evaluate(node.step.formula, self.edits.get(node, {}))
            elif proof := node.open_proof(self.pins):
                value = self.solve(node, proof, 0.0)
        self._known[node] = value
        return value

    def _evaluate(self, expr: Expr, swaps: Swaps) -> float:
        if expr in swaps:
            return self._evaluate(swaps[expr], {})
        expr = self.graph.governing.get(expr, expr)
        if expr.op == "if":  # the other branch may have no value
            return self._evaluate(expr.args[1 if self._evaluate(expr.args[0], swaps) else 2], swaps)
        if expr.args:
            return self._operate(expr, [self._evaluate(arg, swaps) for arg in expr.args])
        node = self.graph.nodes.get(expr)
        return expr.value if node is None else self._put_in(node)

    def _operate(self, expr: Expr, operands: list[float]) -> float:
        return OPERATIONS[expr.op](*operands)

    def _put_in(self, node: Node) -> float:
        return self._value(node)


class ByHand(Working):
    """As a student might work it, with each earlier step put in to three figures."""

    def _is_affected(self, node: Node) -> bool:
        return True

    def _put_in(self, node: Node) -> float:
        value = self._value(node)
        return _as_written(value, node.symbol.unit) if node.is_worked else value


class RoundedWithinLines(ByHand):
    """As by a student who also rounds each root, and each sum and its terms, within a line."""

    def _operate(self, expr: Expr, operands: list[float]) -> float:
        if expr.op not in ("add", "sub", *ROOT_UNITS):
            return super()._operate(expr, operands)
        unit = kind_of(expr.dimension).unit(self.graph.result.sheet.system)
        if expr.op not in ROOT_UNITS:
            rounded = zip(expr.args, operands, strict=True)
            operands = [_as_written(value, unit) if term.args else value for term, value in rounded]
        return _as_written(super()._operate(expr, operands), unit)


def without(pins: Pins, node: Node) -> Pins:
    return {pinned: value for pinned, value in pins.items() if pinned is not node}


def _as_written(value: float, unit: Unit) -> float:
    return to_figures(value / unit.factor, _HAND_FIGURES) * unit.factor


def secant_root(miss: Callable[[float], float], start: float, precision: float = 1e-4) -> float:
    """By secants from the sheet's own value, keeping its sign. Not a number if there is none."""
    if not start:
        return math.nan
    x0, x1 = start, 1.05 * start
    y0 = miss(x0)
    if y0 == 0:
        return start
    for _ in range(_MOST_ITERATIONS):
        y1 = miss(x1)
        if y1 == 0:
            return x1
        if y1 == y0 or math.isnan(y1 - y0):
            break
        ratio = 1 - y1 * (x1 - x0) / (y1 - y0) / x1
        x0, y0, x1 = x1, y1, x1 * min(max(ratio, 0.1), 10)
        if abs(ratio - 1) < precision:
            return x1
    return math.nan
