"""Which single slips reproduce a wrong answer."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from rccourse.checking import reruns, slips
from rccourse.checking.answers import Answer, allowance, increment, largest_term
from rccourse.checking.graph import Graph, Node
from rccourse.checking.mistakes import MANY_CAUSES, Slip
from rccourse.checking.working import ByHand, Edits, Pins, RoundedWithinLines, Working, without
from rccourse.result import Result
from rccourse.sheet.expression import Expr, Symbol
from rccourse.units.kinds import DEFLECTION_TIMES_EI
from rccourse.units.numbers import close
from rccourse.units.registry import DIMENSIONLESS

# A slip must match far more closely than a right answer, or chance would supply causes.
_SLACK = 0.001
_SLACK_OF_RERUN = 0.002  # another branch's formulas cannot be rounded step by step
_SLACK_WHEN_GROSS = 0.01  # few slips land more than _GROSS times from the right value
_GROSS = 2.2
_WORTH_ROUNDING = 0.03
_MOST_SITES = 6  # a wall has a step for each of its many layers
# Each slip that is followed into another branch costs a rerun. More are tried where the answer is
# known to lie on one, as when Ie equals Ig.
_MOST_BRANCHES, _MOST_BRANCHES_IF_SEEN = 8, 40
# A slip of units can make a term vanish or hit a limit. These say the same more simply.
_SIMPLER = {"limit", "self-weight", "assumed-yield"}
_NOMINAL = re.compile(r"[MVP][ncs](?P<tag>_\w+|)")
_PHI_TOO_SOON = Slip("missing-phi", "with {phi} applied too soon")
_SIGN = Slip("sign", "Check the sign, and which way this step takes as positive.")


class AnswerLine(NamedTuple):
    """One answer that could be read, and its place in the working."""

    name: str
    node: Node
    owner: Result
    answer: Answer
    tolerance: float

    def agrees(self, value: float, share: float = 1.0) -> bool:
        """Whether the answer is that value, to within a share of the tolerance."""
        room = allowance(self.node.step, value, share * self.tolerance)
        return math.isfinite(value) and abs(self.answer.value - value) <= room


class Cause(NamedTuple):
    """`behind` holds what the steps that the student did not show would then have been."""

    slip: Slip
    where: Node | None
    behind: Pins


@dataclass(frozen=True)
class Diagnosis:
    """`pins` are the student's earlier values, shown or inferred."""

    graph: Graph
    line: AnswerLine
    pins: Pins
    earlier: Sequence[AnswerLine]
    later: Sequence[AnswerLine]

    def causes(self) -> list[Cause]:
        """One for each kind of mistake that fits. The cheapest and likeliest are sought first."""
        if misread := list(self._misread()):
            return misread
        found = [*self._other_steps(), *self._in_formulas()] or list(self._conversions())
        if any(cause.slip.key in _SIMPLER for cause in found):
            found = [cause for cause in found if cause.slip.key not in slips.UNIT_SLIPS]
        if not self._is_rounded:
            found = self._with_reruns(found)
        # A slip that fits most formulas is named in an unshown step only as a last resort.
        surer = [each for each in found if not each.slip.general or each.where is self.line.node]
        found = surer or found or list(self._other_outputs())
        return _one_of_each_kind(self._best_for_later(found))

    def _with_reruns(self, found: list[Cause]) -> list[Cause]:
        if not (found and self._is_gross):
            found = found + self._in_assumptions(thorough=all(c.slip.general for c in found))
        if any(cause.slip.key in MANY_CAUSES for cause in found):
            return [*found, *self._in_other_branches(_MOST_BRANCHES_IF_SEEN)]
        return found or list(self._in_other_branches(_MOST_BRANCHES))

    @cached_property
    def _expected(self) -> float:
        return Working(self.graph, self.pins)[self.line.node]

    @cached_property
    def _is_rounded(self) -> bool:
        return bool(increment(self.line.node.step))

    @cached_property
    def _is_gross(self) -> bool:
        small, large = sorted((abs(self.line.answer.value), abs(self._expected)))
        return large > _GROSS * small

    @cached_property
    def _unrounded(self) -> Pins:
        """The earlier values with all the figures that a calculator would have kept."""
        shown = {line.node for line in self.earlier}
        pins = {node: value for node, value in self.pins.items() if node not in shown}
        for line in self.earlier:
            written, full = self.pins[line.node], Working(self.graph, pins)[line.node]
            pins[line.node] = full if abs(full - written) <= line.answer.last_place else written
        return pins

    def _fits(self, *values: float, slack: float = _SLACK) -> bool:
        """Whether the answer lies among these, which differ only in how they were rounded."""
        answer, finite = self.line.answer, list(filter(math.isfinite, values))
        if not finite:
            return False
        size = max(abs(answer.value), largest_term(self.line.node.step))
        if answer.is_unrounded:
            return any(abs(answer.value - value) <= _SLACK / 2 * size for value in finite)
        room = _SLACK_WHEN_GROSS * abs(answer.value) if self._is_gross else slack * size
        room += answer.last_place / 2
        return min(finite) - room <= answer.value <= max(finite) + room

    def _is_near(self, value: float) -> bool:
        """Near enough that rounding along the way might close the gap."""
        return abs(value - self.line.answer.value) <= _WORTH_ROUNDING * abs(self.line.answer.value)

    def _misread(self) -> Iterator[Cause]:
        """The working was right, but not what was written down."""
        node, answer = self.line.node, self.line.answer
        relabelled = answer.number * node.symbol.unit.factor
        readings = (-answer.value, _SIGN), (relabelled, _mislabelled(answer, node.symbol))
        for meant, slip in readings:
            if self.line._replace(answer=Answer(meant, answer.unit)).agrees(self._expected):
                yield Cause(slip, None, {node: meant})

    def _other_steps(self) -> Iterator[Cause]:
        """The value of one step handed in under the name of another."""
        graph, symbol = self.graph, self.line.node.symbol
        for name, slip in _mistaken_for(symbol.name):
            other = graph.beside(self.line.node, name)
            if other is None or other.symbol.dimension != symbol.dimension:
                continue
            if self._fits(Working(graph, self.pins)[other], ByHand(graph, self.pins)[other]):
                yield Cause(slip, None, {})

    def _other_outputs(self) -> Iterator[Cause]:
        """The same, for a pair that is not often confused, or for a strength with φ applied."""
        own, working = self.line.node.symbol, Working(self.graph, self.pins)
        nominal = _NOMINAL.fullmatch(own.name)
        phi = self.graph.beside(self.line.node, f"phi{nominal['tag']}") if nominal else None
        if phi and self._fits(working[phi] * self._expected):
            yield Cause(_PHI_TOO_SOON, None, {})
        for other in self.line.owner.outputs().values() if own.unit.label else ():
            alike = other.unit == own.unit and other.name != own.name
            if alike and other.value and self._fits(working[self.graph.nodes[other]]):
                yield Cause(_taken_for("wrong-symbol", other.name, own.name), None, {})

    def _conversions(self) -> Iterator[Cause]:
        """Out by just a conversion factor, past some limit that the sheet would have applied."""
        us = self.line.node.sheet.system == "US"
        for slip, base in ((slips.FEET, 12.0), (slips.PSI, 1e3)) if us else ((slips.PREFIX, 1e3),):
            if any(self._fits(self._expected * base**power) for power in (-1, 1)):
                yield Cause(slip, None, {})

    def _candidates(self, nodes: Sequence[Node]) -> Iterator[tuple[Slip, Node | None, Edits]]:
        """Each slip in each one step, and in all the steps where it can be made."""
        sites: dict[Slip, dict[Node, dict[Expr, Expr]]] = {}
        for node in nodes:
            is_direct = self._is_multiple_of(node)
            for swap in slips.swaps_in(self.graph, node):
                if self._is_plausible(swap) and (is_direct or not swap.slip.general):
                    sites.setdefault(swap.slip, {}).setdefault(node, {})[swap.old] = swap.new
        for slip, edits in sites.items():
            habit = slip.key in slips.HABITS
            for node in () if habit else islice(edits, _MOST_SITES):
                yield slip, node, {node: edits[node]}
            if habit or (len(edits) > 1 and not slip.rescales):
                yield slip, None, edits

    def _is_plausible(self, swap: slips.Swap) -> bool:
        key, graph = swap.slip.key, self.graph
        if swap.slip.rescales or key in slips.UNIT_SLIPS - {slips.PSI.key}:
            return self._is_gross  # out by 12 or 1000, it would not move the answer just a little
        if key in slips.MISREAD_INPUTS:  # it would have spoilt an earlier answer first
            misread = graph.nodes[swap.old]
            return not any(misread in line.node.sources for line in self.earlier)
        return True

    def _is_multiple_of(self, node: Node) -> bool:
        """Whether the answer is that step, or is only that quantity times some factor."""
        if node.symbol.value == self.line.node.symbol.value:
            return True
        if node.symbol.dimension == DIMENSIONLESS:
            return False
        doubled = {**self.pins, node: 2 * Working(self.graph, self.pins)[node]}
        return close(Working(self.graph, doubled)[self.line.node], 2 * self._expected)

    def _in_formulas(self) -> Iterator[Cause]:
        graph, node = self.graph, self.line.node
        # Too many slips further back lead to the same whole number to tell them apart.
        unshown = [] if self._is_rounded else node.unshown_behind(self.pins)
        for slip, where, edits in self._candidates([node, *unshown]):
            working = Working(graph, self.pins, edits)
            exact = working[node]
            if not self._is_near(exact):
                continue
            by_hand = ByHand(graph, self.pins, edits)[node]
            fits = self._fits(exact, by_hand, Working(graph, self._unrounded, edits)[node])
            fits = fits or self._fits(RoundedWithinLines(graph, self.pins, edits)[node])
            if fits and self._leaves_earlier_answers(edits):
                yield Cause(slip, where, self._slipped(slip, working, unshown))

    def _in_other_branches(self, most: int) -> Iterator[Cause]:
        """A slip in a step that was not shown may change which formulas apply after it."""
        node = self.line.node
        trials = (
            (slip, where, edits)
            for slip, where, edits in self._candidates(node.unshown_behind(self.pins))
            if not slip.general and slip.key not in slips.UNIT_SLIPS  # nearly any of these would
            if self._leaves_earlier_answers(edits)
        )
        for slip, where, edits in islice(trials, most):
            working = Working(self.graph, self.pins, edits)
            slipped = self._slipped(slip, working, edits)
            values = self._rerun({**self.pins, **slipped}, {})
            value = values.pop(node, math.nan)
            if not close(value, working[node]) and self._fits(value, slack=_SLACK_OF_RERUN):
                yield Cause(slip, where, self._changed(values))

    def _slipped(self, slip: Slip, working: Working, nodes: Iterable[Node]) -> Pins:
        """What the slip makes of these steps, and of any input that it misreads."""
        values = {node: working[node] for node in nodes}
        if slip.key in slips.MISREAD_INPUTS:
            swapped = (pair for swaps in working.edits.values() for pair in swaps.items())
            values |= {self.graph.nodes[old]: new.value for old, new in swapped}
        return self._changed(values)

    def _changed(self, values: Pins) -> Pins:
        before = Working(self.graph, self.pins)
        return {node: value for node, value in values.items() if not close(value, before[node])}

    def _leaves_earlier_answers(self, edits: Edits) -> bool:
        """A slip in a shared step would have shown in the answers before this one."""
        for line in self.earlier:
            if line.node.proof is None and not line.node.sources.isdisjoint(edits):
                others = without(self.pins, line.node)
                before, after = (
                    Working(self.graph, others, each)[line.node] for each in ({}, edits)
                )
                if not close(before, after) and not line.agrees(after):
                    return False
        return True

    def _in_assumptions(self, thorough: bool) -> list[Cause]:
        """Reruns are slow, so beside a known cause only the nearest edition is tried."""
        trials = [*reruns.editions(self.line.owner)]
        trials = [*trials, *reruns.assumptions(self.line.owner)] if thorough else trials[:1]
        return list(filter(None, (self._under(*trial) for trial in trials)))

    def _under(self, slip: Slip, changes: Mapping[str, Any]) -> Cause | None:
        """The cause, if the answer comes from a rerun with these arguments."""
        graph, node = self.graph, self.line.node
        values = self._rerun(self.pins, changes)
        value = values.pop(node, math.nan)
        if slip.key == reruns.OTHER_SUPPORT and not self._fits(value, slack=_SLACK_OF_RERUN):
            # The student may have the right section, and only the wrong table of deflections.
            tabled = DEFLECTION_TIMES_EI.dimension
            values = {n: each for n, each in values.items() if n.symbol.dimension == tabled}
            value = Working(graph, {**self.pins, **values})[node]
        fits = self._fits(value, slack=_SLACK_OF_RERUN)
        if not fits and self._is_near(value) and self._unrounded != self.pins:
            unrounded = self._rerun(self._unrounded, changes).get(node, math.nan)
            fits = self._fits(unrounded, slack=_SLACK_OF_RERUN)
        if not fits or close(value, self._expected):
            return None
        return Cause(slip, None, self._changed(values))

    def _rerun(self, pins: Pins, changes: Mapping[str, Any]) -> dict[Node, float]:
        """The answer's step and the unshown ones behind it. Empty if the rerun breaks down."""
        sheet = reruns.rerun(self.line.owner, Working(self.graph, pins), changes)
        if sheet is None:
            return {}
        nodes = [self.line.node, *self.line.node.unshown_behind(self.pins)]
        return {n: sheet[n.symbol.name].value for n in nodes if n.symbol.name in sheet}

    def _best_for_later(self, causes: list[Cause]) -> list[Cause]:
        """Where several fit, the answers further on may tell them apart."""
        if len({cause.slip.key for cause in causes}) < 2:
            return causes

        def explained(cause: Cause) -> int:
            pins = {**self.pins, self.line.node: self.line.answer.value, **cause.behind}
            working = Working(self.graph, pins)
            return sum(line.agrees(working[line.node], 0.5) for line in self.later)

        scores = [explained(cause) for cause in causes]
        return [cause for cause, score in zip(causes, scores, strict=True) if score == max(scores)]


def _mislabelled(answer: Answer, symbol: Symbol) -> Slip:
    small, large = sorted((answer.unit.factor, symbol.unit.factor))
    key = "unit-label"
    if any(close(large / small, 12**power) for power in (1, 2, 3, 4)):
        key = slips.FEET.key
    elif {answer.unit.label, symbol.unit.label} == {"psi", "ksi"}:
        key = slips.PSI.key
    return Slip(key, f"Check the unit: your number does not go with {answer.unit.label}.")


def _mistaken_for(name: str) -> Iterator[tuple[str, Slip]]:
    for other, key in slips.CONFUSIONS.get(name, {}).items():
        # Taking a for c here is the same act as leaving out β1.
        kind = "missing-beta1" if key == "a-for-c" else key
        yield other, _taken_for(kind, other, name)
    if name.startswith("phi"):
        yield name.removeprefix("phi"), Slip("missing-phi", "without {phi}")
    else:
        yield f"phi{name}", _PHI_TOO_SOON


def _taken_for(key: str, other: str, name: str) -> Slip:
    return Slip(key, f"by taking {{{other}}} for {{{name}}}")


def _one_of_each_kind(causes: Sequence[Cause]) -> list[Cause]:
    """A place is named only if the slip fits nowhere else."""
    kinds: dict[str, Cause] = {}
    for cause in causes:
        first = kinds.setdefault(cause.slip.key, cause)
        if cause.where is not None and cause.where != first.where:
            kinds[cause.slip.key] = first._replace(where=None)
    return list(kinds.values())
