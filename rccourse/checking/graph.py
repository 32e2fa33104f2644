"""A result's steps as a graph: which value was worked out from which."""

from __future__ import annotations

from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from rccourse.checking.names import family
from rccourse.model.bars import Bars
from rccourse.model.section import Section
from rccourse.result import Result
from rccourse.sheet.entries import Part, Step
from rccourse.sheet.expression import Expr, Symbol
from rccourse.sheet.sheet import Sheet
from rccourse.units.numbers import close

_BALANCED = 1e-5  # a sum this small beside its terms proves a searched value


@dataclass(eq=False, repr=False)
class Node:
    """One step, and its place in the working.

    A value found by search, such as a neutral axis, has no formula. Its `proof` is the later sum
    that it brings to zero, and its `loop` holds the steps from the one to the other.
    """

    order: int
    step: Step
    sheet: Sheet
    parents: list[Node]  # the steps that its formula uses
    sources: set[Node] = field(default_factory=set)  # itself, and all that it depends on
    proof: Node | None = None
    loop: set[Node] = field(default_factory=set)

    @property
    def symbol(self) -> Symbol:
        return self.step.symbol

    @property
    def is_worked(self) -> bool:
        return self.step.origin != "given"

    def open_proof(self, fixed: Container[Node]) -> Node | None:
        """The proof, unless a step of the loop is fixed so that the search cannot be repeated."""
        return None if any(node in fixed for node in self.loop) else self.proof

    def unshown_behind(self, shown: Container[Node], inputs: bool = False) -> list[Node]:
        """The worked steps between this one and the values that were shown, nearest first."""
        queue, seen = [self], {self}
        for node in queue:
            proof = node.open_proof(shown)
            for parent in [proof] if proof else node.parents:
                if (inputs or parent.is_worked) and parent not in seen and parent not in shown:
                    seen.add(parent)
                    queue.append(parent)
        return queue[1:]


class Graph:
    """A value that one sheet hands to another, or that both work out alike, is one node."""

    def __init__(self, result: Result, governing_only: bool = True) -> None:
        self.result, self.governing_only = result, governing_only
        self.in_order: list[Node] = []
        self.nodes: dict[Expr, Node] = {}  # by symbol
        self.governing: dict[Expr, Expr] = {}  # for each choice of load cases, the one chosen
        self._namesakes: dict[str, list[Node]] = {}
        self._homes = {
            step.symbol: (step, sheet) for sheet in _sheets(result) for step in sheet.steps.values()
        }
        for symbol in self._homes:
            self._add(symbol)
        self._trace_sources()
        for found, proof in self._proofs():
            found.proof = proof
            found.loop = {node for node in proof.sources if found in node.sources}
        self._trace_sources()

    def beside(self, node: Node, name: str) -> Node | None:
        """The step of that name on the node's own sheet, or else on the first sheet."""
        sheets = (node.sheet, self.in_order[0].sheet)
        return next((self.nodes[sheet[name]] for sheet in sheets if name in sheet), None)

    def place(self, node: Node) -> tuple[int, int]:
        """For sorting. A step that only renames another stands where that one does."""
        formula = node.step.formula
        renamed = self.nodes.get(formula, node) if formula else node
        return (renamed if renamed.is_worked else node).order, node.order

    @cached_property
    def bars(self) -> list[Bars]:
        """Those of every section that the result or its parts were given."""
        calls = (part.call for _, part in family(self.result) if hasattr(part, "call"))
        sections = (s for call in calls for s in call.arguments.values() if isinstance(s, Section))
        metric = self.result.sheet.system == "SI"
        layers = (layer.in_edition(metric) for section in sections for layer in section.layers)
        return [layer.bars for layer in layers if layer.bars]

    def _add(self, symbol: Symbol) -> Node:
        """Adds a step after those that it uses, unless the graph has its like already."""
        if symbol not in self.nodes:
            step, sheet = self._homes[symbol]
            parents = self._add_parents(step.formula) if step.formula else []
            namesakes = self._namesakes.setdefault(symbol.name, [])
            node = next((n for n in reversed(namesakes) if _repeats(step, parents, n)), None)
            if node is None:
                node = Node(len(self.in_order), step, sheet, parents)
                self.in_order.append(node)
                namesakes.append(node)
            self.nodes[symbol] = node
        return self.nodes[symbol]

    def _add_parents(self, formula: Expr) -> list[Node]:
        symbols = (leaf for leaf in formula.leaves() if isinstance(leaf, Symbol))
        parents = [self._add(symbol) for symbol in symbols if symbol in self._homes]
        of_steps = all(arg in self.nodes for arg in formula.args)
        if self.governing_only and formula.op == "max" and formula.dimension.force and of_steps:
            # The greater of two load cases. By hand, only the one that governs is carried through.
            self.governing[formula] = max(formula.args, key=lambda arg: arg.value)
            return [self.nodes[self.governing[formula]]]
        return list(dict.fromkeys(parents))

    def _trace_sources(self) -> None:
        """A searched value depends on all that its proof does."""
        for node in self.in_order:
            uses = [node.proof] if node.proof else node.parents
            node.sources = {node}.union(*(used.sources for used in uses))

    def _proofs(self) -> Iterator[tuple[Node, Node]]:
        """Each searched value, with the first sum on its sheet that it brings to zero."""
        unproved = [node for node in self.in_order if node.step.origin == "search"]
        for node in filter(_balances, self.in_order):
            behind = [n for n in unproved if n in node.sources and n.sheet is node.sheet]
            if behind:
                unproved.remove(behind[-1])
                yield behind[-1], node


def shape(formula: Expr | None) -> object:
    """Equal for two formulas that read alike, whatever the values of their symbols."""
    if formula is None:
        return None
    if not formula.args:
        return formula.name if isinstance(formula, Symbol) else formula.value
    return formula.op, *map(shape, formula.args)


def _sheets(result: Result) -> list[Sheet]:
    included = (entry.sheet for entry in result.sheet.walk() if isinstance(entry, Part))
    of_parts = (part.sheet for _, part in family(result))
    return list(dict.fromkeys([result.sheet, *included, *of_parts]))


def _repeats(step: Step, parents: list[Node], earlier: Node) -> bool:
    new, old = step.symbol, earlier.symbol
    if new.dimension != old.dimension or not close(new.value, old.value):
        return False
    if step.origin == "given":
        return True
    return parents == earlier.parents and shape(step.formula) == shape(earlier.step.formula)


def _balances(node: Node) -> bool:
    formula = node.step.formula
    if formula is None or formula.op not in ("add", "sub"):
        return False
    return abs(formula.value) < _BALANCED * max(abs(term.value) for term in formula.args)
