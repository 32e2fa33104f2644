"""The ways a recorded formula can be got wrong. No rule here knows any one calculation."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from rccourse.checking.graph import Graph, Node
from rccourse.checking.mistakes import Slip
from rccourse.model.bars import METRIC_BARS, US_BARS, Bars
from rccourse.sheet.entries import Step
from rccourse.sheet.expression import Constant, Expr, Leaf, Symbol, as_expr
from rccourse.units.kinds import AREA, INERTIA, LENGTH, STRESS
from rccourse.units.numbers import close
from rccourse.units.registry import DIMENSIONLESS, plain


class Swap(NamedTuple):
    slip: Slip
    old: Expr
    new: Expr


Swapping: TypeAlias = Iterator[Swap]

# Slips of habit, which a student makes at every step or at none.
HABITS = {
    "service-for-factored",
    "factored-for-service",
    "load-factors",
    "self-weight",
    "diameter-for-area",
}
# These change an input for the rest of the working.
MISREAD_INPUTS = {"diameter-for-area"}
UNIT_SLIPS = {"feet-for-inches", "psi-for-ksi", "metric-prefix"}

FEET = Slip("feet-for-inches", "with feet and inches mixed")
PSI = Slip("psi-for-ksi", "with psi and ksi, or lb and kip, mixed")
PREFIX = Slip("metric-prefix", "with m and mm, or kN and N, mixed")
_NO_SELF_WEIGHT = Slip("self-weight", "without the self-weight")
_IN_FEET = re.compile(r"ft|p[csl]f|k[sl]f")

# A symbol, what is mistaken for it, and the kind of mistake.
CONFUSIONS = {
    "d": {"h": "h-for-d"},
    "h": {"d": "h-for-d"},
    "a": {"c": "a-for-c"},
    "c": {"a": "a-for-c"},
    "b": {"bf": "wrong-symbol"},
    "bf": {"b": "wrong-symbol"},
    "yt": {"yb": "wrong-symbol"},
    "yb": {"yt": "wrong-symbol"},
    "Ie": {"Ig": "wrong-symbol", "Icr": "wrong-symbol"},
    "cc": {"dc": "wrong-symbol"},
    "dc": {"cc": "wrong-symbol"},
    "Mu": {"Ma": "service-for-factored"},
    "Ma": {"Mu": "factored-for-service"},
}
_SERVICE_LOAD = re.compile(r"[wPq](?P<case>[DL])(_\w+)?")  # wD, PL_2, qL
_LOAD_FACTORS = {
    Slip("service-for-factored", "with no load factors"): {1.2: 1.0, 1.6: 1.0, 1.4: 1.0},
    Slip("load-factors", "with the dead and live factors swapped"): {1.2: 1.6, 1.6: 1.2},
    Slip("load-factors", "with the old 1.4D + 1.7L"): {1.2: 1.4, 1.6: 1.7},
}
_SINGLE_BARS = [Bars(1, bar) for bar in (*METRIC_BARS.values(), *US_BARS.values())]


def swaps_in(graph: Graph, node: Node) -> Swapping:
    """Every slip that this step's formula leaves room for."""
    step = node.step
    if step.formula is None:
        return
    yield from _units(step, step.formula, node.sheet.system == "US")
    yield from _usual_values(step, step.formula)
    if _is_self_weight(step.symbol):
        yield _scaled(_NO_SELF_WEIGHT, step.formula, 0)
    for piece in dict.fromkeys(_pieces(step.formula)):
        if isinstance(piece, Symbol):
            yield from _confusions(graph, node, piece)
            if source := graph.nodes.get(piece):
                yield from _loads(node, piece, source)
                if not source.is_worked and piece.dimension == AREA.dimension:
                    yield from _bar_sizes(graph, node, piece)
        elif piece.op in ("mul", "div"):
            yield from _factors(node, piece)
        elif piece.op in ("add", "sub"):
            yield from _terms(piece)
            yield from _phi_across(piece)
        elif piece.op in ("min", "max"):
            yield from _limits(piece)
        elif piece.args:
            yield from _functions(piece)


def _pieces(expr: Expr) -> Iterator[Expr]:
    yield expr
    for arg in expr.args:
        yield from _pieces(arg)


def _scaled(slip: Slip, expr: Expr, factor: float) -> Swap:
    return Swap(slip, expr, expr * factor)


def _units(step: Step, formula: Expr, us: bool) -> Swapping:
    """A number put in as it stands, in the wrong unit; or a result read in the wrong one."""
    sized = [leaf for leaf in dict.fromkeys(formula.leaves()) if leaf.unit.label]
    if not sized or not formula.args or formula.op in ("min", "max"):
        return
    if not us:
        for power in (-9, -6, -3, 3, 6, 9):
            yield _scaled(_variant(PREFIX, power), formula, 10.0**power)
        for leaf in sized:
            if not close(leaf.unit.factor, 1):
                yield _scaled(_variant(PREFIX, leaf), leaf, 1 / leaf.unit.factor)
        return
    in_feet = [leaf for leaf in sized if _IN_FEET.search(leaf.unit.label)]
    for leaf in in_feet:
        yield _scaled(_variant(FEET, leaf), leaf, 12.0**-leaf.dimension.length)
    if in_feet or _IN_FEET.search(step.symbol.unit.label):
        for power in (-3, -2, -1, 1, 2, 3):
            yield _scaled(_variant(FEET, power), formula, 12.0**power)
    stresses = [leaf for leaf in sized if leaf.dimension == STRESS.dimension]
    for power in (-1, 1) if stresses else ():
        yield _scaled(_variant(PSI, power), formula, 1000.0**power)
    if not any(piece.op == "sqrt_psi" for piece in _pieces(formula)):
        for leaf in stresses:
            factor = 1000 if leaf.unit.label == "ksi" else 0.001
            yield _scaled(_variant(PSI, leaf), leaf, factor)


def _variant(slip: Slip, which: Leaf | int) -> Slip:
    name = which.name if isinstance(which, Symbol) else str(which)
    return slip._replace(variant=name, rescales=isinstance(which, int))


def _usual_values(step: Step, formula: Expr) -> Swapping:
    """The value that holds in most problems, used where it does not."""
    if step.symbol.name == "beta1" and not close(formula.value, 0.85):
        yield Swap(Slip("wrong-beta1", "with {beta1} = 0.85"), formula, as_expr(0.85))
    if step.symbol.name == "phi" and not close(formula.value, 0.9):
        yield Swap(
            Slip("wrong-phi", "by assuming a tension-controlled section"), formula, as_expr(0.9)
        )


def _terms(summed: Expr) -> Swapping:
    for i, term in enumerate(summed.args):
        name = term.name if isinstance(term, Symbol) else ""
        if (i or summed.op == "add") and not name.endswith("_self"):
            words = f"without the {{{name}}} term" if name else "without one of its terms"
            rest = Expr(
                "add", (*summed.args[:i], *summed.args[i + 1 :]), math.nan, summed.dimension
            )
            yield Swap(Slip("missing-term", words, f"{id(summed)} {i}", general=True), summed, rest)


def _phi_across(summed: Expr) -> Swapping:
    """Vu − φVc for Vu/φ − Vc: a design strength, where the nominal one was wanted."""
    first = summed.args[0]
    if first.op == "div" and isinstance(phi := first.args[1], Symbol) and phi.name == "phi":
        slip = Slip("missing-phi", "by not dividing through by {phi} at the end")
        yield Swap(slip, summed, summed * phi)


def _confusions(graph: Graph, node: Node, symbol: Symbol) -> Swapping:
    for name, key in CONFUSIONS.get(symbol.name, {}).items():
        other = graph.beside(node, name)
        # A later step cannot have been used in this one.
        if other and other.symbol.dimension == symbol.dimension and other.order < node.order:
            slip = Slip(key, f"with {{{name}}} in place of {{{symbol.name}}}")
            yield Swap(slip, symbol, other.symbol)


def _leaves(node: Node) -> list[Leaf]:
    return list(node.step.formula.leaves()) if node.step.formula else []


def _applies_load_factors(node: Node) -> bool:
    numbers = {leaf.value for leaf in _leaves(node) if isinstance(leaf, Constant)}
    return numbers >= {1.2, 1.6} or node.step.clause == node.sheet.cite("5.3.1")


def _is_self_weight(symbol: Symbol) -> bool:
    return symbol.name.endswith("_self")


def _loads(node: Node, load: Symbol, source: Node) -> Swapping:
    if _is_self_weight(load) and not source.is_worked:
        yield _scaled(_NO_SELF_WEIGHT, load, 0)
    given = None if source.is_worked else _SERVICE_LOAD.fullmatch(load.name)
    if (given or _is_self_weight(load)) and not _applies_load_factors(node):
        factor = 1.6 if given and given["case"] == "L" else 1.2
        yield _scaled(Slip("factored-for-service", "with factored loads"), load, factor)


def _bar_sizes(graph: Graph, node: Node, area: Symbol) -> Swapping:
    """Tables list a bar's diameter beside its area, and it is easy to read the wrong column."""
    system = node.sheet.system
    known = _SINGLE_BARS if area.name.startswith(("Ab", "At")) else graph.bars
    bar = next((bars.bar for bars in known if close(plain(bars.area), area.value)), None)
    if bar is None:
        return
    ratio = LENGTH.convert(plain(bar.diameter), system) / AREA.convert(plain(bar.area), system)
    yield _scaled(Slip("diameter-for-area", "with a bar's diameter for its area"), area, ratio)
    yield _scaled(Slip("diameter-for-area", "with π times the diameter squared"), area, 4)


def _factors(node: Node, product: Expr) -> Swapping:
    one = as_expr(1)
    if product.op == "div" and all(isinstance(arg, Constant) for arg in product.args):
        over, under = product.args
        if product.dimension == DIMENSIONLESS and 0.5 < product.value < 2:  # such as 2/3
            yield Swap(Slip("missing-factor", f"without the {over}/{under}"), product, one)
        return
    if (
        product.op == "div"
        and product.dimension == INERTIA.dimension
        and product.args[1].value == 3
    ):
        slip = Slip("missing-term", "with a rectangle's inertia about its own center, not its edge")
        yield _scaled(slip, product, 3 / 12)
    for factor in product.args:
        if not isinstance(factor, Leaf) or factor.dimension != DIMENSIONLESS or factor.value == 1:
            continue
        if isinstance(factor, Symbol):
            yield from _named_factor(factor)
        elif factor.value == 0.85:
            yield Swap(Slip("missing-0.85", "without the 0.85"), factor, one)
            if sum(leaf.value == 0.85 for leaf in _leaves(node)) > 1:
                slip = Slip("missing-0.85", "with one 0.85 left out", str(id(factor)))
                yield Swap(slip, factor, one)
        elif _applies_load_factors(node):
            for slip, instead in _LOAD_FACTORS.items():
                if factor.value in instead:
                    yield Swap(slip, factor, as_expr(instead[factor.value]))
        elif factor.value == 2:
            slip = Slip("missing-factor", "without a 2 that belongs in it", general=True)
            yield Swap(slip, factor, one)
        elif 0.5 < factor.value < 2 and product.op == "mul":  # a code's allowance, such as 0.8
            is_phi = node.symbol.name.startswith("phi") and factor.value in (0.65, 0.75, 0.9)
            slip = Slip("missing-factor", f"without the {factor}")
            yield Swap(Slip("missing-phi", "without {phi}") if is_phi else slip, factor, one)


def _named_factor(factor: Symbol) -> Swapping:
    name = f"{{{factor.name}}}"
    key = {"phi": "missing-phi", "beta1": "missing-beta1"}.get(factor.name, "missing-factor")
    if factor.name.startswith(("eps", "rho")):
        return
    is_count = factor.value > 2 and factor.name != "n"  # the modular ratio
    yield Swap(Slip(key, f"without {name}", general=is_count), factor, as_expr(1))
    if key != "missing-factor" and factor.value:
        yield Swap(Slip(key, f"with {name} on the wrong side of the fraction"), factor, 1 / factor)
    if key == "missing-phi" and close(factor.value, 0.75):
        yield Swap(Slip("wrong-phi", "with {phi} = 0.9"), factor, as_expr(0.9))


def _is_yield(expr: Expr) -> bool:
    inner = expr.args[0] if expr.op == "neg" else expr
    return isinstance(inner, Symbol) and inner.name == "fy"


def _limits(choice: Expr) -> Swapping:
    elastic = any(arg.op == "mul" for arg in choice.args) and any(map(_is_yield, choice.args))
    which = "least" if choice.op == "min" else "greatest"
    for i, arg in enumerate(choice.args):
        if close(arg.value, choice.value):
            continue
        if elastic and _is_yield(arg):
            slip = Slip("assumed-yield", "by assuming that the steel yields")
        elif elastic:
            slip = Slip("beyond-yield", "with the steel still elastic")
        else:
            used = f"{{{arg.name}}}" if isinstance(arg, Symbol) else "one of the limits"
            slip = Slip("limit", f"from {used}, where the {which} governs", f"{i} {arg.value}")
        yield Swap(slip, choice, arg)


def _functions(call: Expr) -> Swapping:
    if call.op == "sqrt_psi":
        for power in (-1, 1):
            slip = Slip("root-in-ksi", "with {fc} in ksi under the root", str(power))
            yield _scaled(slip, call, math.sqrt(1000) ** power)
    elif call.op == "pow" and isinstance(call.args[1], Constant) and call.args[1].value in (2, 3):
        base = call.args[0]
        what = f"{{{base.name}}}" if isinstance(base, Symbol) else "a bracket"
        lower = Expr("pow", (base, as_expr(call.args[1].value - 1)), math.nan, call.dimension)
        # The number that was not multiplied in was in the unit it is shown in.
        unit = base.unit.factor if isinstance(base, Leaf) else 1.0
        yield Swap(
            Slip("wrong-power", f"with too low a power of {what}", general=True), call, lower * unit
        )
    elif call.op in ("floor", "ceil"):
        other, way = ("ceil", "up") if call.op == "floor" else ("floor", "down")
        turned = Expr(other, call.args, math.nan, call.dimension)
        yield Swap(Slip("rounding-direction", f"by rounding {way}", general=True), call, turned)
        yield Swap(Slip("rounding-direction", "with no rounding", general=True), call, call.args[0])
