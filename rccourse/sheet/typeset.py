"""Writing an expression out. Brackets and figures are decided here, once, for every output."""

import re
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple, Protocol

from rccourse.sheet.entries import Check, Decision, Step
from rccourse.sheet.expression import ROOT_UNITS, Constant, Expr, Leaf, Relation, Symbol
from rccourse.sheet.notation import notation
from rccourse.units.kinds import Unit
from rccourse.units.numbers import SIGNIFICANT_FIGURES, close, figures

LONGEST_SUM = 8  # a longer sum is shown by its ends, and its terms stand in a table
_CONSTANT_FIGURES = 6
_MOST_FIGURES = 12
_READ_BACK = 1e-3  # a line's printed numbers give its result this closely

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

    def infix(self, operator: str, left: str, right: str) -> str:
        """`operator` is one of + - × = < <= > >=, or a space for symbols side by side."""

    def function(self, name: str, args: list[str]) -> str:
        """sqrt, cbrt, abs, floor and ceil have signs of their own; the rest go by name.

        floor and ceil may have a second argument, the step, written as a subscript.
        """

    def ellipsis(self) -> str: ...


class Binding(IntEnum):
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

    def write(self, expr: Expr) -> Piece:
        d, args = self.dialect, expr.args
        if isinstance(expr, Symbol) and self.count is None:
            parts = notation(expr.name)
            two_letters = len(parts.prefix + parts.base) == 2  # kd³ would read as k·d³
            return Piece(d.symbol(expr.name), Binding.POWER if two_letters else Binding.ATOM)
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
        return Piece(d.function(expr.op, [self.write(arg).text for arg in args]), Binding.POWER)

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
        opening = self.write(first)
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


def _rounded_in_one_unit(formula: Expr) -> Expr:
    """What is rounded to the inch is put in as inches: 7.8333 ft could round either way."""
    match formula:
        case Expr(op="floor" | "ceil", args=(Symbol() as x, Leaf() as step)):
            shown = Symbol(x.name, x.value, x.dimension, step.unit)
            return Expr(formula.op, (shown, step), formula.value, formula.dimension)
    args = tuple(map(_rounded_in_one_unit, formula.args))
    return Expr(formula.op, args, formula.value, formula.dimension) if args else formula


def step_sides(dialect: Dialect, step: Step) -> list[str]:
    """Symbol, formula, numbers put in, result: each equal to the next, with no repeats."""
    symbol, formula = step.symbol, step.formula
    sides = [dialect.symbol(symbol.name)]
    if formula is not None:
        sides.append(_Writer(dialect, None).write(formula).text)
        if formula.args and not _has_long_sum(formula) and _has_symbols(formula):
            formula = _rounded_in_one_unit(formula)
            sides.append(_Writer(dialect, _figures_needed(formula)).write(formula).text)
    sides.append(_quantity(dialect, symbol.value, symbol.unit, _result_figures(step)).text)
    return list(dict.fromkeys(sides))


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
    count = SIGNIFICANT_FIGURES
    while not close(left.value, right.value) and (
        unit.show(left.value, count) == unit.show(right.value, count)
    ):
        count += 1

    def side(expr: Expr) -> str:
        number = _quantity(dialect, expr.value, unit, count).text
        if isinstance(expr, Constant):
            return number
        return dialect.infix("=", _Writer(dialect, None).write(expr).text, number)

    return side(left), entry.comparison.true_relation, side(right)
