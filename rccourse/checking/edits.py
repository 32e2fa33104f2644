"""Every formula that is one small change away from a student's, and what that change would mean.

Changes are made to the formula as it was typed, a row of operands and operators, because one
changed operator or bracket can regroup the whole tree.
"""

import operator
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import product
from typing import Any, NamedTuple, TypeAlias

from rccourse.checking.slips import CONFUSIONS
from rccourse.errors import InputError
from rccourse.sheet import expression, text, typeset
from rccourse.sheet.expression import Constant, Expr, Leaf, Symbol, as_expr
from rccourse.units.registry import DIMENSIONLESS

Path: TypeAlias = tuple[int, ...]  # which operand to enter, at each level of a tree
Row: TypeAlias = list[Any]  # operands, with an operator's name between each two

_PRECEDENCE = {"add": 1, "sub": 1, "mul": 2, "div": 2, "pow": 3}
_APPLY: dict[str, Callable[[Expr, Expr], Expr]] = {
    **{name: getattr(operator, name) for name in ("add", "sub", "mul", "pow")},
    "div": operator.truediv,
}
_VERBS = {"add": "add", "sub": "subtract", "mul": "multiply by", "div": "divide by"}
_VERBS |= {"pow": "raise to the power"}
_CONFUSED_FUNCTIONS = (
    ({"min", "max"}, "limit", "Should the lesser or the greater of these govern?"),
    ({"floor", "ceil", "round"}, "rounding-direction", "Which way is it safe to round?"),
    ({"sqrt_psi", "sqrt_MPa"}, "wrong-function", "In which unit do its coefficients expect it?"),
    ({"sin", "cos", "tan"}, "wrong-function", "Sketch the triangle again."),
    ({"log", "log10", "exp"}, "wrong-function", "Look up the formula again."),
)
_NAMED_FACTORS = {"phi": "missing-phi", "beta1": "missing-beta1", "0.85": "missing-0.85"}
_POWERS = (2, 3, 4, 1.5)
LONGEST_ROW = 25  # operands; a longer row has too many ways to be bracketed


class Edit(NamedTuple):
    """`new` in place of the piece at `path`. `hint` says what was wrong with the old piece."""

    path: Path
    new: Expr
    key: str
    hint: str
    rarity: float = 1.0  # among edits that fit equally well, the least rare is named


def pieces(expr: Expr, path: Path = ()) -> Iterator[tuple[Path, Expr]]:
    yield path, expr
    for i, arg in enumerate(expr.args):
        yield from pieces(arg, (*path, i))


def replaced(expr: Expr, path: Path, new: Expr) -> Expr:
    """A tree to be evaluated: the values stored along the path are out of date."""
    if not path:
        return new
    args = list(expr.args)
    args[path[0]] = replaced(args[path[0]], path[1:], new)
    return expr.with_args(tuple(args))


@lru_cache(maxsize=512)
def shown(piece: Expr) -> str:
    """A piece of the student's own formula, for a hint."""
    return (
        f"{{{piece.name}}}"
        if isinstance(piece, Symbol)
        else f"`{typeset.written(text.TEXT, piece)}`"
    )


def rows(expr: Expr, path: Path = (), within: bool = False) -> Iterator[tuple[Path, Expr]]:
    """Each piece that stands alone: the whole, one in brackets, or a function's argument."""
    if not within:
        yield path, expr
    for i, arg in enumerate(expr.args):
        yield from rows(arg, (*path, i), within=_is_unbracketed(expr, i))


def _is_unbracketed(parent: Expr, i: int) -> bool:
    if parent.op not in _PRECEDENCE:
        return False
    inner, outer = _PRECEDENCE.get(parent.args[i].op, 4), _PRECEDENCE[parent.op]
    return inner > outer or (inner == outer and i == 0 and parent.op != "pow")


def _flattened(expr: Expr) -> Row:
    if expr.op not in _PRECEDENCE:
        return [expr]
    row: Row = []
    for i, arg in enumerate(expr.args):
        row += [expr.op, *(_flattened(arg) if _is_unbracketed(expr, i) else [arg])]
    return row[1:]


def _parsed(row: Row) -> Expr:
    """Raises InputError if the dimensions do not agree."""
    if len(row) == 1:
        only: Expr = row[0]
        return only
    last = min(range(len(row) - 2, 0, -2), key=lambda i: _PRECEDENCE[row[i]])
    return _APPLY[row[last]](_parsed(row[:last]), _parsed(row[last + 1 :]))


class Editor(NamedTuple):
    """`leaves` may be brought into a formula. `same_dimension` says whether its units are right.

    It is None where the units do not even agree, so that the fault may be anywhere.
    """

    leaves: Sequence[Leaf]
    same_dimension: bool | None

    def _allows(self, keeps_dimension: bool) -> bool:
        return self.same_dimension in (None, keeps_dimension)

    def edits(self, formula: Expr) -> Iterator[Edit]:
        for path, piece in rows(formula):
            row = _flattened(piece)
            if len(row) > 2 * LONGEST_ROW:
                continue
            changes = (_operators, self._operands, self._factors, self._terms, _extras, _brackets)
            for changed, key, hint, rarity in (each for find in changes for each in find(row)):
                with suppress(InputError, ArithmeticError, ValueError):
                    new = _parsed([part() if callable(part) else part for part in changed])
                    if self._allows(new.dimension == piece.dimension):
                        yield Edit(path, new, key, hint, rarity)

    def _operands(self, row: Row) -> Iterator["_Change"]:
        for i in range(0, len(row), 2):
            old, words = row[i], shown(row[i])
            others = list(self._instead_of(old, words))
            if i and row[i - 1] == "pow":
                hint = f"Check the power of {shown(row[i - 2])}."
                others += [(as_expr(power), "wrong-power", hint, 0.9) for power in _POWERS]
            for new, key, hint, rarity in others:
                yield _spliced(row, i, i + 1, new), key, hint, rarity

    def _instead_of(self, old: Expr, words: str) -> Iterator[tuple[Any, str, str, float]]:
        yield -old, "sign", f"Check the sign of {words}.", 1 if old.op == "neg" else 1.6
        for new in self.leaves if isinstance(old, Leaf) else ():
            if new.value == old.value or not self._allows(new.dimension == old.dimension):
                continue
            if not isinstance(old, Symbol):
                hint = f"Check the number {words}."
                yield new, "wrong-number", hint, 1.2
            elif isinstance(new, Symbol):
                key = CONFUSIONS.get(new.name, {}).get(old.name, "wrong-symbol")
                yield new, key, f"You have {words} where {shown(new)} belongs.", 1
            else:
                yield new, "wrong-symbol", f"{words} does not belong here.", 1.4
        for names, key, question in _CONFUSED_FUNCTIONS:
            for other in sorted(names - {old.op}) if old.op in names else ():
                new_call = Expr(other, old.args, old.value, old.dimension)
                yield new_call, key, f"Look at your `{old.op}`. {question}", 0.9
        if old.op in ("sqrt", "abs", "floor", "ceil", "round"):
            yield old.args[0], "wrong-function", f"`{old.op}` does not belong here.", 1.5
        hint = f"A square root is missing from {words}."
        yield partial(expression.sqrt, old), "wrong-power", hint, 1.3
        hint = f"The code's formula takes the square root of {words}."
        yield partial(expression.sqrt_psi, old), "wrong-power", hint, 1.3
        yield partial(expression.sqrt_MPa, old), "wrong-power", hint, 1.3
        for power in _POWERS:
            hint = f"Check the power of {words}."
            yield partial(pow, old, power), "wrong-power", hint, 1.2

    def _factors(self, row: Row) -> Iterator["_Change"]:
        ends = [i for i in range(1, len(row), 2) if _PRECEDENCE[row[i]] == 1]
        terms = list(zip([0, *(i + 1 for i in ends)], [*ends, len(row)], strict=True))
        for start, end in [*terms, (0, len(row))] if ends else terms:
            term = _as_typed(row[start:end])
            rarity = 2 if isinstance(term, Constant) else 1.3  # that is a wrong number
            for leaf in self.leaves:
                if leaf.value != 1 and self._allows(leaf.dimension == DIMENSIONLESS):
                    name = leaf.name if isinstance(leaf, Symbol) else str(leaf)
                    key = _NAMED_FACTORS.get(name, "missing-factor")
                    for op, what in (("mul", "The factor"), ("div", "A division by")):
                        hint = f"{what} {shown(leaf)} is missing from {shown(term)}."
                        yield _spliced(row, start, end, term, op, leaf), key, hint, rarity

    def _terms(self, row: Row) -> Iterator["_Change"]:
        whole = _as_typed(row)
        for i in range(0, len(row), 2):
            hint = f"A term is missing after {shown(row[i])}."
            for leaf, op in product(self.leaves, ("add", "sub")):
                yield _spliced(row, i + 1, i + 1, op, leaf), "missing-term", hint, 1.5
                if len(row) > 1 and leaf.dimension == row[i].dimension:
                    bracket = _APPLY[op](row[i], leaf)
                    yield _spliced(row, i, i + 1, bracket), "missing-term", hint, 1.6
        for leaf in (leaf for leaf in self.leaves if leaf.dimension == whole.dimension):
            yield (
                [leaf, "sub", whole],
                "missing-term",
                f"A term is missing before {shown(whole)}.",
                1.6,
            )
            for limit in (expression.minimum, expression.maximum):
                yield [limit(whole, leaf)], "limit", f"A limit on {shown(whole)} is missing.", 3
        for rounding in ("floor", "ceil") if whole.dimension == DIMENSIONLESS else ():
            hint = f"{shown(whole)} has to be a whole number."
            yield [partial(expression.function, rounding, whole)], "rounding-direction", hint, 1.5


# A changed row, the key, the hint and the rarity. An operand that may fail is left as a call.
_Change: TypeAlias = tuple[Row, str, str, float]


def _spliced(row: Row, start: int, end: int, *new: object) -> Row:
    return [*row[:start], *new, *row[end:]]


def _as_typed(row: Row) -> Expr:
    with expression.unchecked():
        return _parsed(row)


def _operators(row: Row) -> Iterator[_Change]:
    for i in range(1, len(row), 2):
        old, operand = row[i], shown(row[i + 1])
        for new in sorted(_PRECEDENCE.keys() - {old}):
            key, hint = "wrong-operator", f"You {_VERBS[old]} {operand} here. Check that operation."
            if {old, new} == {"add", "sub"}:
                key, hint = "sign", f"Check the sign before {operand}."
            changed = _spliced(row, i, i + 1, new)
            yield changed, key, hint, 1.1
            # The tree forgets idle brackets, as in (a*b)/c for (a + b)/c.
            for start, end in ((0, i + 2), (i - 1, i + 2), (i - 1, len(row))):
                if end - start < len(row) and _PRECEDENCE[new] < _PRECEDENCE[old]:
                    group = partial(_parsed, changed[start:end])
                    yield _spliced(row, start, end, group), key, hint, 1.3


def _extras(row: Row) -> Iterator[_Change]:
    for i in range(0, len(row), 2) if len(row) > 1 else ():
        hint = f"{shown(row[i])} does not belong here."
        if i or row[1] in ("add", "mul"):
            start = max(i - 1, 0)
            key = "wrong-power" if row[start] == "pow" else "extra-term"
            yield _spliced(row, start, start + 2), key, hint, 1.4


def _brackets(row: Row) -> Iterator[_Change]:
    for start in range(0, len(row), 2):
        for end in range(start + 3, len(row) + 1, 2):
            if end - start < len(row):
                group = row[start:end]
                hint = f"Check the brackets between {shown(group[0])} and {shown(group[-1])}."
                changed = _spliced(row, start, end, partial(_parsed, group))
                yield changed, "bracket", hint, 1.05
        if row[start].op in _PRECEDENCE:
            hint = f"Check the brackets around {shown(row[start])}."
            yield _spliced(row, start, start + 1, *_flattened(row[start])), "bracket", hint, 1.45


def with_number(path: Path, piece: Expr, number: float) -> Edit:
    """A number of the formula changed to this one, or else the piece multiplied by it."""
    if not isinstance(piece, Constant):
        hint = f"A factor is missing from {shown(piece)}."
        return Edit(path, piece * as_expr(number), "missing-factor", hint, 2)
    new = Constant(number * piece.unit.factor, piece.dimension, piece.unit)
    return Edit(path, new, "wrong-number", f"Check the number {shown(piece)}.", 1.5)
