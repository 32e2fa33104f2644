"""Writing an expression out. Brackets and figures are decided here, once, for every output."""

import re
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple, Protocol

from rccourse.sheet.entries import Check, Decision, Equation, Step
from rccourse.sheet.expression import (
    CONDITIONS,
    RELATIONS,
    ROOT_UNITS,
    Constant,
    Expr,
    Leaf,
    Relation,
    Shown,
    Symbol,
    taken,
)
from rccourse.sheet.notation import notation
from rccourse.units.kinds import Unit, Wording
from rccourse.units.numbers import SIGNIFICANT_FIGURES, close, figures

LONGEST_SUM = 8  # a longer sum is shown by its ends, and its terms stand in a table
_CONSTANT_FIGURES = 6
_MOST_FIGURES = 12
_READ_BACK = 1e-3  # a line's printed numbers give its result this closely
_IN_WORDS = {"round": "round", "asin": "arcsin", "acos": "arccos", "atan": "arctan", "sum": "Σ"}
_IN_WORDS |= {name: name for name in ("interp", "area", "diameter")}

SYMBOL_IN_TEXT = re.compile(r"\{([^\W\d]\w*)\}")
_MINUS = re.compile(r"(?:(?<![\w)])|(?<=\de))-(?=\d)")  # in -6 and 1e-6, but not in 318-19


def with_minus(text: str) -> str:
    """A negative number's hyphen as a true minus sign."""
    return _MINUS.sub("−", text)


class Dialect(Protocol):
    """How one kind of output spells each piece of maths."""

    stacks_fractions: bool

    def symbol(self, name: str) -> str: ...
    def number(self, digits: str) -> str: ...
    def with_unit(self, number: str, unit: str) -> str: ...
    def brackets(self, inner: str) -> str: ...
    def fraction(self, over: str, under: str) -> str: ...
    def power(self, base: str, exponent: str) -> str: ...
    def negative(self, inner: str) -> str: ...
    def words(self, text: str) -> str: ...

    def applied(self, head: str, args: list[str]) -> str:
        """`head`, then the arguments in brackets."""

    def cases(self, rows: list[tuple[str, str]], otherwise: str) -> str:
        """Values, each with the condition under which it holds."""

    def infix(self, operator: str, left: str, right: str) -> str:
        """`operator` is one of + - × = < <= > >= == != and or, or a space for a product."""

    def function(self, name: str, args: list[str]) -> str:
        """sqrt, cbrt, abs, floor and ceil have signs of their own; the rest go by name.

        floor and ceil may have a second argument, the step, written as a subscript.
        """

    def ellipsis(self) -> str: ...


class Binding(IntEnum):
    CHOICE = -3
    LOGIC = -2
    RELATION = -1
    NEGATIVE = 0
    SUM = 1
    PRODUCT = 2
    QUANTITY = 3
    FRACTION = 4
    POWER = 5
    ATOM = 6


class Piece(NamedTuple):
    text: str
    binding: Binding
    numeric: bool = False  # starts with a digit or a fraction, so a factor before it needs a ×


@dataclass(frozen=True)
class _Writer:
    dialect: Dialect
    count: int | None  # significant figures of the numbers put in; None leaves the symbols
    shared: frozenset[str] = frozenset()  # names that more than one worksheet has in this line

    def write(self, expr: Expr) -> Piece:
        d, args = self.dialect, expr.args
        if isinstance(expr, Symbol) and self.count is None:
            owner, _, own = expr.name.rpartition(".")
            name = f"{own}_{owner}" if own in self.shared and owner else expr.name
            parts = notation(name)
            two_letters = len(parts.prefix + parts.base) == 2  # kd³ would read as k·d³
            return Piece(
                d.symbol(name if d.stacks_fractions else expr.name),
                Binding.POWER if two_letters else Binding.ATOM,
            )
        if isinstance(expr, Leaf):
            return _quantity(d, expr.value, expr.unit, _count(expr, self.count))
        if expr.op in ("add", "sub"):
            return self._sum(expr)
        if expr.op == "mul":
            return self._product(*args)
        if expr.op == "div":
            return self._quotient(*args)
        if expr.op == "pow":
            exponent = self.at(args[1], Binding.NEGATIVE if d.stacks_fractions else Binding.ATOM)
            base = self.at(args[0], Binding.ATOM)
            return Piece(d.power(base.text, exponent.text), Binding.POWER, base.numeric)
        if expr.op == "neg":
            return Piece(d.negative(self.at(args[0], Binding.PRODUCT).text), Binding.NEGATIVE)
        if expr.op in ROOT_UNITS:
            return self._root_of_stress(args[0], ROOT_UNITS[expr.op])
        if expr.op == "shown":
            return self.write(expr.form if isinstance(expr, Shown) else args[0])
        if expr.op == "if":
            return self._cases(expr)
        if expr.op in CONDITIONS:
            return self._condition(expr)
        written = [self.write(arg).text for arg in args]
        if expr.op == "call":
            return Piece(d.applied(written[0], written[1:]), Binding.POWER)
        if expr.op == "list":
            return Piece(d.applied("", written), Binding.ATOM, numeric=True)
        if expr.op in _IN_WORDS:
            head = _IN_WORDS[expr.op] if d.stacks_fractions else expr.op
            return Piece(d.applied(d.words(head), written), Binding.POWER)
        return Piece(d.function(expr.op, written), Binding.POWER)

    def _cases(self, expr: Expr) -> Piece:
        rows = []
        while expr.op == "if":
            test, if_so, expr = expr.args
            rows.append((self.at(if_so, Binding.LOGIC).text, self.at(test, Binding.LOGIC).text))
        return Piece(self.dialect.cases(rows, self.write(expr).text), Binding.CHOICE)

    def _condition(self, expr: Expr) -> Piece:
        d, is_relation = self.dialect, expr.op in RELATIONS
        if expr.op == "not":
            return Piece(d.applied(d.words("not"), [self.write(expr.args[0]).text]), Binding.POWER)
        inner = Binding.NEGATIVE if is_relation else Binding.RELATION
        text, *rest = (self.at(arg, inner).text for arg in expr.args)
        for each in rest:
            text = d.infix(expr.op, text, each)
        return Piece(text, Binding.RELATION if is_relation else Binding.LOGIC)

    def at(self, expr: Expr, binding: Binding) -> Piece:
        """In brackets, unless it binds at least this tightly."""
        piece = self.write(expr)
        if piece.binding >= binding:
            return piece
        return Piece(self.dialect.brackets(piece.text), Binding.ATOM)

    def _sum(self, expr: Expr) -> Piece:
        first, *rest = expr.args
        sign, binding = ("+", Binding.SUM) if expr.op == "add" else ("-", Binding.PRODUCT)
        terms = [self.at(term, binding).text for term in rest]
        if len(expr.args) > LONGEST_SUM:
            terms = [self.dialect.ellipsis(), terms[-1]]
        opening = self.at(first, Binding.NEGATIVE)
        text = opening.text
        for term in terms:
            text = self.dialect.infix(sign, text, term)
        return Piece(text, min(opening.binding, Binding.SUM), opening.numeric)

    def _product(self, left: Expr, right: Expr) -> Piece:
        a, b = self.at(left, Binding.PRODUCT), self.at(right, Binding.PRODUCT)
        last = left.args[1] if left.op == "mul" else left
        slashed = last.op == "div" and not self.dialect.stacks_fractions
        after_unit = type(last) is Constant and bool(last.unit.label)
        crossed = self.count is not None or b.numeric or slashed or after_unit
        text = self.dialect.infix("×" if crossed else " ", a.text, b.text)
        return Piece(text, Binding.PRODUCT, a.numeric)

    def _quotient(self, over: Expr, under: Expr) -> Piece:
        if self.dialect.stacks_fractions:
            text = self.dialect.fraction(self.write(over).text, self.write(under).text)
            return Piece(text, Binding.FRACTION, numeric=isinstance(over, Constant))
        a, b = self.at(over, Binding.PRODUCT), self.at(under, Binding.POWER)
        return Piece(self.dialect.fraction(a.text, b.text), Binding.PRODUCT, a.numeric)

    def _root_of_stress(self, stress: Expr, unit: Unit) -> Piece:
        """√f'c with the numbers in is √4000 psi: the unit stands outside the root."""
        d = self.dialect
        if self.count is None and any(isinstance(leaf, Symbol) for leaf in stress.leaves()):
            return Piece(d.function("sqrt", [self.write(stress).text]), Binding.POWER)
        digits = figures(stress.value / unit.factor, max(self.count or 0, _CONSTANT_FIGURES))
        root = d.function("sqrt", [d.number(digits)])
        return Piece(d.with_unit(root, unit.label), Binding.QUANTITY)


def _count(leaf: Leaf, count: int | None) -> int:
    return max(count or 0, _CONSTANT_FIGURES if isinstance(leaf, Constant) else 0)


def _quantity(dialect: Dialect, value: float, unit: Unit, count: int) -> Piece:
    if isinstance(unit, Wording):
        return Piece(dialect.words(unit.show(value)), Binding.ATOM)
    digits = figures(abs(value) / unit.factor, count)
    text, binding = dialect.number(digits), Binding.QUANTITY if "e" in digits else Binding.ATOM
    if unit.label:
        text, binding = dialect.with_unit(text, unit.suffix), Binding.QUANTITY
    if value < 0:
        text, binding = dialect.negative(text), Binding.NEGATIVE
    return Piece(text, binding, numeric=True)


def value(dialect: Dialect, leaf: Leaf) -> str:
    return _quantity(dialect, leaf.value, leaf.unit, SIGNIFICANT_FIGURES).text


def _figures_needed(formula: Expr) -> int:
    """More figures where near-equal numbers are subtracted, so the line still adds up."""

    def reads_back(count: int) -> bool:
        def printed(leaf: Leaf) -> float:
            digits = figures(leaf.value / leaf.unit.factor, _count(leaf, count))
            return float(digits.replace(",", "")) * leaf.unit.factor

        try:
            error = abs(formula.evaluate(printed) - formula.value)
        except (ArithmeticError, ValueError):
            return False
        # A sum that cancels need only do so to the figures of its terms.
        terms = [abs(arg.value) for arg in formula.args if formula.op in ("add", "sub")]
        return error <= _READ_BACK * (abs(formula.value) or max(terms, default=0.0))

    return next(filter(reads_back, range(SIGNIFICANT_FIGURES, _MOST_FIGURES)), _MOST_FIGURES)


def _has_long_sum(expr: Expr) -> bool:
    return (expr.op == "add" and len(expr.args) > LONGEST_SUM) or any(map(_has_long_sum, expr.args))


def _as_worked(formula: Expr) -> Expr:
    """What the numbers are put in to: a function's body, and the branch that is taken.

    What is rounded to the inch is put in as inches: 7.8333 ft could round either way.
    """
    match formula := taken(formula):
        case Expr(op="floor" | "ceil" | "round", args=(Symbol() as x, Leaf() as step)):
            return formula.with_args((Symbol(x.name, x.value, x.dimension, step.unit), step))
    return formula.with_args(tuple(map(_as_a_part, formula.args))) if formula.args else formula


def _as_a_part(part: Expr) -> Expr:
    if isinstance(part, Shown) and part.unit_for:
        return Symbol("", part.value, part.dimension, part.unit_for(part))
    return _as_worked(part)


def _in_symbols(dialect: Dialect, *sides: Expr) -> _Writer:
    """`a.Mn/b.Mn` must not read as Mn/Mn."""
    names = {leaf.name for side in sides for leaf in side.leaves() if isinstance(leaf, Symbol)}
    own = [name.rpartition(".")[2] for name in names]
    return _Writer(dialect, None, frozenset(name for name in own if own.count(name) > 1))


def written(dialect: Dialect, formula: Expr) -> str:
    """The formula in symbols."""
    return _in_symbols(dialect, formula).write(formula).text


def step_sides(dialect: Dialect, step: Step) -> list[str]:
    """Symbol, formula, numbers put in, result: each equal to the next, with no repeats."""
    symbol, formula = step.symbol, step.formula
    sides = [dialect.symbol(symbol.name)]
    if formula is not None:
        writer = _in_symbols(dialect, formula, *([symbol] if formula.args else []))
        sides.append(writer.at(formula, Binding.CHOICE).text)
        if isinstance(step, Equation):
            if step.left is not None:
                return [writer.write(step.left).text, sides[1]]
            del sides[0]
        formula = _as_worked(formula)
        if formula.args and not _has_long_sum(formula) and _has_symbols(formula):
            sides.append(_Writer(dialect, _figures_needed(formula)).write(formula).text)
    sides.append(_quantity(dialect, symbol.value, symbol.unit, _result_figures(step)).text)
    distinct = list(dict.fromkeys(sides))
    return distinct if distinct[1:] else [sides[0], sides[-1]]


def _has_symbols(expr: Expr) -> bool:
    return any(isinstance(leaf, Symbol) for leaf in expr.leaves())


def _result_figures(step: Step) -> int:
    """An input typed as 27.579 is shown whole; one that was converted or computed is rounded."""
    number = step.symbol.value / step.symbol.unit.factor
    typed = step.origin == "given" or isinstance(step.formula, Constant)
    exact = close(number, float(f"{number:.{_CONSTANT_FIGURES}g}"))
    return _CONSTANT_FIGURES if typed and exact else SIGNIFICANT_FIGURES


def comparison_sides(dialect: Dialect, entry: Check | Decision) -> tuple[str, Relation, str]:
    """Both sides with their values, and the relation that really holds between them."""
    left, right, unit = entry.comparison.left, entry.comparison.right, entry.unit
    count, writer = SIGNIFICANT_FIGURES, _in_symbols(dialect, left, right)
    if taken(left).op in CONDITIONS:  # such as `a or b`, in symbols and then in numbers
        numbers = _Writer(dialect, count).at(_as_worked(left), Binding.ATOM)
        return writer.at(left, Binding.ATOM).text, "==", numbers.text
    while not (isinstance(unit, Wording) or close(left.value, right.value)) and (
        unit.show(left.value, count) == unit.show(right.value, count)
    ):
        count += 1

    def side(expr: Expr) -> str:
        own = getattr(taken(expr), "unit", unit) if isinstance(unit, Wording) else unit
        number = _quantity(dialect, expr.value, own, count).text
        if isinstance(expr, Constant):
            return number
        if isinstance(expr, Symbol) and isinstance(unit, Wording) and left.value == right.value:
            return writer.write(expr).text  # the other side says what it is
        return dialect.infix("=", writer.at(expr, Binding.NEGATIVE).text, number)

    return side(left), entry.comparison.true_relation, side(right)
