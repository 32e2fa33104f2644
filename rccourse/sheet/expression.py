"""Arithmetic that remembers itself.

`As * fy / (0.85 * fc * b)` on these objects gives the value and the tree it came from, so the
formula on the sheet cannot differ from the one evaluated. Values are floats in N, mm and months.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal, TypeAlias
from zlib import crc32

from rccourse.errors import InputError
from rccourse.units.kinds import NUMBER, SMALL_STRESS, WORD, Unit, Wording, kind_of, unit_of
from rccourse.units.numbers import TOLERANCE, at_most, close, whole_above, whole_below
from rccourse.units.reading import HasQuantity, quantity
from rccourse.units.registry import DIMENSIONLESS, Dimension, Quantity, plain, scale_of

ROOT_UNITS = {"sqrt_psi": SMALL_STRESS.us, "sqrt_MPa": SMALL_STRESS.si}
_UNCHECKED = ContextVar("unchecked", default=False)

Relation: TypeAlias = Literal["<=", "<", ">=", ">", "==", "!="]
RELATIONS: dict[str, Callable[[float, float], bool]] = {
    "<=": at_most,
    "<": lambda a, b: not at_most(b, a),
    ">=": lambda a, b: at_most(b, a),
    ">": lambda a, b: not at_most(a, b),
    "==": close,
    "!=": lambda a, b: not close(a, b),
}
CONDITIONS: dict[str, Callable[..., bool]] = {
    **RELATIONS,
    "and": lambda *tests: all(tests),
    "or": lambda *tests: any(tests),
    "not": operator.not_,
}


@contextmanager
def unchecked() -> Iterator[None]:
    """For a formula that is only to be shown, such as a branch not taken: nothing in it fails."""
    token = _UNCHECKED.set(True)
    try:
        yield
    finally:
        _UNCHECKED.reset(token)


def is_checked() -> bool:
    return not _UNCHECKED.get()


def refuse(cause: str) -> None:
    if is_checked():
        raise InputError(cause)


def _sum(*terms: float) -> float:
    """Terms that cancel give exactly zero, not round-off."""
    total = math.fsum(terms)
    return 0.0 if abs(total) < TOLERANCE * max(map(abs, terms)) else total


def _root_of_stress(unit: Unit) -> Callable[[float], float]:
    return lambda stress: math.sqrt(stress / unit.factor) * unit.factor


OPERATIONS: dict[str, Callable[..., float]] = {
    "add": _sum,
    "sub": lambda a, b: _sum(a, -b),
    "mul": operator.mul,
    "div": operator.truediv,
    "pow": math.pow,
    "neg": operator.neg,
    "abs": abs,
    "min": min,
    "max": max,
    "sqrt": math.sqrt,
    "cbrt": math.cbrt,
    "floor": lambda x, step=1.0: whole_below(x / step) * step,
    "ceil": lambda x, step=1.0: whole_above(x / step) * step,
    "round": lambda x, step=1.0: math.copysign(whole_below(abs(x / step) + 0.5) * step, x),
    "if": lambda test, if_so, if_not: if_so if test else if_not,
    "shown": lambda value: value,
    **CONDITIONS,
    **{name: getattr(math, name) for name in ("asin", "acos", "atan")},
    **{name: _root_of_stress(unit) for name, unit in ROOT_UNITS.items()},
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "exp", "log", "log10")},
}


class Expr:
    """A value, its dimension, and the operation and operands that made it."""

    __slots__ = ("args", "dimension", "op", "value")
    __array_ufunc__ = None  # so that a NumPy float on the left defers to us

    def __init__(self, op: str, args: tuple[Expr, ...], value: float, dimension: Dimension) -> None:
        self.op, self.args, self.value, self.dimension = op, args, value, dimension

    def evaluate(self, value_of: Callable[[Leaf], float]) -> float:
        """The same formula on other values."""
        if self.op == "if":  # the other branch may have no value
            return self.args[1 if self.args[0].evaluate(value_of) else 2].evaluate(value_of)
        return OPERATIONS[self.op](*(arg.evaluate(value_of) for arg in self.args))

    def leaves(self) -> Iterator[Leaf]:
        for arg in self.args:
            yield from arg.leaves()

    def with_args(self, args: tuple[Expr, ...]) -> Expr:
        """The same operation and value, on operands that stand for the same values."""
        return Expr(self.op, args, self.value, self.dimension)

    def __add__(self, other: Operand) -> Expr:
        return _alike("add", self, other)

    def __radd__(self, other: Operand) -> Expr:
        return _alike("add", other, self)

    def __sub__(self, other: Operand) -> Expr:
        return _alike("sub", self, other)

    def __rsub__(self, other: Operand) -> Expr:
        return _alike("sub", other, self)

    def __mul__(self, other: Operand) -> Expr:
        other = as_expr(other)
        return _node("mul", self.dimension.times(other.dimension), self, other)

    def __rmul__(self, other: Operand) -> Expr:
        return as_expr(other) * self

    def __truediv__(self, other: Operand) -> Expr:
        other = as_expr(other)
        return _node("div", self.dimension.times(other.dimension, -1), self, other)

    def __rtruediv__(self, other: Operand) -> Expr:
        return as_expr(other) / self

    def __pow__(self, power: Operand) -> Expr:
        power = _needs(DIMENSIONLESS, as_expr(power), "a power")
        times = power.value if math.isfinite(power.value) else 1
        return _node("pow", DIMENSIONLESS.times(self.dimension, times), self, power)

    def __neg__(self) -> Expr:
        return _node("neg", self.dimension, self)

    def __abs__(self) -> Expr:
        return _node("abs", self.dimension, self)

    def __le__(self, other: Operand) -> Comparison:
        return _compare(self, "<=", other)

    def __lt__(self, other: Operand) -> Comparison:
        return _compare(self, "<", other)

    def __ge__(self, other: Operand) -> Comparison:
        return _compare(self, ">=", other)

    def __gt__(self, other: Operand) -> Comparison:
        return _compare(self, ">", other)


Operand: TypeAlias = Expr | float


class Shown(Expr):
    """A formula that is written in a shorter `form`: M(L/2) stands for the function's body.

    With `unit_for`, it is put in as one number wherever it is only part of a line.
    """

    __slots__ = ("form", "unit_for")

    def __init__(
        self, form: Expr, body: Expr, unit_for: Callable[[Expr], Unit] | None = None
    ) -> None:
        super().__init__("shown", (body,), body.value, body.dimension)
        self.form, self.unit_for = form, unit_for

    def with_args(self, args: tuple[Expr, ...]) -> Expr:
        return Shown(self.form, args[0], self.unit_for)


def form(op: str, *args: Expr) -> Expr:
    """Notation that is never evaluated: "list", "call" of a symbol, or a function's name."""
    return Expr(op, args, math.nan, DIMENSIONLESS)


class Leaf(Expr, HasQuantity):
    """A value with the unit it is shown in."""

    __slots__ = ("unit",)

    def __init__(self, value: float, dimension: Dimension, unit: Unit) -> None:
        self.op, self.args, self.value, self.dimension = "leaf", (), float(value), dimension
        self.unit = unit

    def evaluate(self, value_of: Callable[[Leaf], float]) -> float:
        return value_of(self)

    def leaves(self) -> Iterator[Leaf]:
        yield self

    @property
    def quantity(self) -> Quantity:
        return self.unit.quantity(self.value)

    @property
    def for_user(self) -> Any:
        """A quantity, a float where there is no dimension, or a worksheet's word."""
        if isinstance(self.unit, Wording):
            return self.unit.meaning
        return self.value if self.dimension == DIMENSIONLESS else self.quantity

    def __str__(self) -> str:
        return self.unit.show(self.value)


class Constant(Leaf):
    """A number written into a formula, such as 0.85 or 200 psi."""

    __slots__ = ()

    @classmethod
    def of(cls, given: Quantity) -> Constant:
        return cls(plain(given), scale_of(given).dimension, unit_of(given))


class Symbol(Leaf):
    """A named value: an input, or the result of an earlier step."""

    __slots__ = ("name",)

    def __init__(self, name: str, value: float, dimension: Dimension, unit: Unit) -> None:
        super().__init__(value, dimension, unit)
        self.name = name

    def __repr__(self) -> str:
        return f"{self.name} = {self}"


_OPPOSITE: dict[Relation, Relation] = {"<=": ">", "<": ">=", "==": "!="}
_OPPOSITE |= {second: first for first, second in _OPPOSITE.items()}


@dataclass(frozen=True)
class Comparison:
    """True or false within the package's tolerance, and remembering both sides."""

    left: Expr
    relation: Relation
    right: Expr

    def __bool__(self) -> bool:
        return RELATIONS[self.relation](self.left.value, self.right.value)

    @property
    def true_relation(self) -> Relation:
        """The relation that does hold between the two sides."""
        return self.relation if self else _OPPOSITE[self.relation]


def as_expr(operand: Operand) -> Expr:
    if isinstance(operand, Expr):
        return operand
    try:
        return Constant(float(operand), DIMENSIONLESS, NUMBER.us)
    except (TypeError, ValueError):
        raise TypeError(
            f"A formula takes a sheet's symbols and plain numbers, not {operand!r}. Put an input "
            'on the sheet with sheet.read, and write a fixed value as constant("200 psi").'
        ) from None


@lru_cache(maxsize=256)
def constant(text: str) -> Constant:
    """A constant that has a unit: `constant("200 psi")`."""
    return Constant.of(quantity(text))


def _node(op: str, dimension: Dimension, *args: Expr) -> Expr:
    try:
        return Expr(op, args, OPERATIONS[op](*[arg.value for arg in args]), dimension)
    except (ArithmeticError, ValueError):
        if is_checked():
            raise
        return Expr(op, args, math.nan, dimension)


def same_dimension(action: str, operands: Iterable[Operand]) -> tuple[Dimension, list[Expr]]:
    args = [as_expr(operand) for operand in operands]
    # A bare 0 is the same in every unit.
    sized = [a for a in args if a.value or a.dimension != DIMENSIONLESS or type(a) is not Constant]
    dimension = (sized or args)[0].dimension
    for arg in sized:
        if arg.dimension != dimension:
            first, second = kind_of(dimension).noun, kind_of(arg.dimension).noun
            refuse(f"cannot {action} {first} and {second}")
    return dimension, args


def _alike(op: str, *operands: Operand) -> Expr:
    action = {"add": "add", "sub": "subtract"}.get(op, "compare")
    dimension, args = same_dimension(action, operands)
    return args[0] if len(args) == 1 else _node(op, dimension, *args)


def _compare(left: Expr, relation: Relation, right: Operand) -> Comparison:
    _, (left, right) = same_dimension("compare", (left, right))
    return Comparison(left, relation, right)


def _needs(dimension: Dimension, operand: Expr, role: str) -> Expr:
    if operand.dimension != dimension:
        needed, found = kind_of(dimension).noun, kind_of(operand.dimension).noun
        refuse(f"{role} must be {needed}, not {found}")
    return operand


def total(terms: Iterable[Operand]) -> Expr:
    return _alike("add", *(list(terms) or [0.0]))


def minimum(*operands: Operand) -> Expr:
    return _alike("min", *operands)


def maximum(*operands: Operand) -> Expr:
    return _alike("max", *operands)


def sqrt(x: Operand) -> Expr:
    x = as_expr(x)
    return _node("sqrt", DIMENSIONLESS.times(x.dimension, 1 / 2), x)


def cbrt(x: Operand) -> Expr:
    x = as_expr(x)
    return _node("cbrt", DIMENSIONLESS.times(x.dimension, 1 / 3), x)


def sqrt_psi(stress: Expr) -> Expr:
    """The root in an empirical rule: the root of the number of psi, as that many psi."""
    _needs(SMALL_STRESS.dimension, stress, "what is under sqrt_psi")
    return _node("sqrt_psi", stress.dimension, stress)


def sqrt_MPa(stress: Expr) -> Expr:
    """The root in an empirical rule: the root of the number of MPa, as that many MPa."""
    _needs(SMALL_STRESS.dimension, stress, "what is under sqrt_MPa")
    return _node("sqrt_MPa", stress.dimension, stress)


def function(name: str, x: Operand) -> Expr:
    """A trigonometric function, exp, log, log10, floor, ceil or round of a plain number."""
    return _node(name, DIMENSIONLESS, _needs(DIMENSIONLESS, as_expr(x), f"what {name} takes"))


def floor(x: Expr, step: Expr | None = None) -> Expr:
    """Rounded down to a whole number, or to a whole number of steps."""
    return function("floor", x) if step is None else _alike("floor", x, step)


def ceil(x: Expr, step: Expr | None = None) -> Expr:
    """Rounded up to a whole number, or to a whole number of steps."""
    return function("ceil", x) if step is None else _alike("ceil", x, step)


def rounded(x: Expr, step: Expr | None = None) -> Expr:
    """To the nearest whole number, or whole number of steps. A half rounds away from zero."""
    return function("round", x) if step is None else _alike("round", x, step)


def condition(op: str, *operands: Expr) -> Expr:
    """A relation, "and", "or" or "not". Its value is 1 if it holds, and otherwise 0."""
    if op in RELATIONS:
        same_dimension("compare", operands)
    else:
        operands = tuple(_needs(DIMENSIONLESS, each, "a condition") for each in operands)
    return _node(op, DIMENSIONLESS, *operands)


def choice(test: Expr, if_so: Expr, if_not: Expr) -> Expr:
    """One of two formulas. A branch that has no value here is not held to a dimension."""
    valued = [each for each in (if_so, if_not) if not math.isnan(each.value)]
    dimension, _ = same_dimension("choose between", valued or [if_so])
    return _node("if", dimension, _needs(DIMENSIONLESS, test, "a condition"), if_so, if_not)


def word(meaning: str | bool) -> Constant:
    """A word is held as a number made from its letters, so that formulas can compare words."""
    if isinstance(meaning, bool):
        return Constant(meaning, DIMENSIONLESS, Wording("", "", meaning))
    code = crc32(meaning.strip().lower().encode(errors="replace")) % 10**8 + 1
    return Constant(code, WORD.dimension, Wording("", "", meaning))


def taken(formula: Expr) -> Expr:
    """What gives a call or a choice its value."""
    while formula.op in ("shown", "if"):
        test = formula.args[0]
        formula = test if formula.op == "shown" else formula.args[1 if test.value else 2]
    return formula


def fraction(over: int, under: int) -> Expr:
    """Shown as 2/3, where Python's own 2 / 3 would show as 0.666667."""
    return as_expr(over) / under
