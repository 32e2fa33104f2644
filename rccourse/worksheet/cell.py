"""Running a `%%calc` cell, line by line, onto a sheet."""

import ast
import io
import math
import re
import tokenize
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from textwrap import dedent
from typing import Any

from rccourse.errors import InputError
from rccourse.sheet.entries import Check, Decision, Step
from rccourse.sheet.expression import Comparison, Constant, Expr, Leaf, Symbol
from rccourse.sheet.sheet import Sheet
from rccourse.units import kinds
from rccourse.units.kinds import Unit, kind_of, system_of
from rccourse.worksheet.formula import UNITS, Reader

LONGEST_CELL = 20_000
_RELATIONS = {ast.LtE: Expr.__le__, ast.Lt: Expr.__lt__, ast.GtE: Expr.__ge__, ast.Gt: Expr.__gt__}
_PASTED = str.maketrans(
    {"−": "-", "–": "-", "×": "*", "·": "*", "\u00a0": " ", "≤": "<=", "≥": ">="}
)
_SYNTAX_MENDS = (
    (r"\d\s*in\b|\*\s*in\b|/\s*in\b", "the inch is written inch, as in 12*inch"),
    (r"\w['′’]c?\b", "a name cannot hold a prime. Write fc for f'c, and As_prime for A's"),
    (r"\blambda\b", "Python keeps the word lambda for itself. Write lam"),
    (r"[²³⁴]", "write a power with **, as in inch**2"),
    (r"[\d)]\s*[A-Za-z]|\w\s+\w", "a * is missing, as in 12*ft or 0.85*fc"),
)


def run_cell(source: str, names: dict[str, Any], first_line: str = "") -> Sheet:
    """The worked sheet. Each result is left in `names`, as a pint quantity or a float."""
    if first_line.split("#")[0].strip():
        raise InputError("%%calc goes on a line of its own. Start the maths on the next line.")
    if len(source) > LONGEST_CELL:
        raise InputError(f"A %%calc cell may hold {LONGEST_CELL:,} characters. Split this one.")
    cell = _Cell(dedent(source), names)
    cell.run(cell.parse())
    return cell.sheet


class _Cell:
    def __init__(self, source: str, names: dict[str, Any]) -> None:
        self.lines = source.splitlines()
        self.names = names
        self.reader = Reader(names)
        self.sheet = Sheet()
        self.comments: dict[int, str] = {}

    def parse(self) -> list[ast.stmt]:
        split = (line.partition("#") for line in self.lines)
        source = "\n".join(code.translate(_PASTED) + mark + rest for code, mark, rest in split)
        try:
            tree = ast.parse(source)
        except SyntaxError as error:
            number = min(error.lineno or 1, len(self.lines))
            code = self.lines[number - 1].partition("#")[0]
            mends = (mend for pattern, mend in _SYNTAX_MENDS if re.search(pattern, code))
            plain = re.search("never closed|unmatched|indent|expected ':'", error.msg)
            raise self._error(number, error.msg if plain else next(mends, error.msg)) from None
        except (RecursionError, MemoryError, ValueError):
            raise InputError("This cell is too tangled to read. Use shorter lines.") from None
        for token in tokenize.generate_tokens(io.StringIO(source).readline):
            if token.type == tokenize.COMMENT:
                self.comments[token.start[0]] = token.string.lstrip("#").strip()
            elif token.string == "^":
                raise self._error(token.start[0], "write a power with **, as in L**2, not L^2")
        return tree.body

    def _error(self, number: int, cause: str) -> InputError:
        # The %%calc line is the cell's first.
        line = self.lines[number - 1].partition("#")[0].strip()[:120]
        return InputError(f"Line {number + 1}: {cause.rstrip('.')}.\n    {line}")

    @contextmanager
    def _at(self, node: ast.stmt) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise self._error(node.lineno, str(error)) from None
        except ZeroDivisionError:
            raise self._error(node.lineno, "this divides by zero") from None
        except OverflowError:
            raise self._error(node.lineno, "the result is too large") from None
        except RecursionError:
            raise self._error(node.lineno, "this line is too long: split it into steps") from None
        except ValueError:
            raise self._error(
                node.lineno, "this takes a root or log of a negative number"
            ) from None

    def run(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            self._headings_above(statement.lineno)
            with self._at(statement):
                branch = self._statement(statement)
            self.run(branch)

    def _headings_above(self, number: int) -> None:
        first = number
        while first > 1 and self.lines[first - 2].strip()[:1] in ("", "#"):
            first -= 1
        for above in range(first, number):
            if heading := self.comments.pop(above, ""):
                self.sheet.heading(heading)

    def _label(self, node: ast.stmt | ast.expr) -> tuple[str, str]:
        """A trailing comment is the label; `[9.6.1.2]` at its end is the clause."""
        lines = range(node.lineno, (node.end_lineno or node.lineno) + 1)
        comment = " ".join(filter(None, (self.comments.pop(line, "") for line in lines)))
        cited = re.fullmatch(r"(.*?)\s*\[([^\[\]]*\d[^\[\]]*)\]", comment)
        return (cited[1], cited[2]) if cited else (comment, "")

    def _statement(self, node: ast.stmt) -> list[ast.stmt]:
        """Runs one statement. An `if` gives back the branch to take."""
        match node:
            case ast.Assign(targets=[ast.Name(id=name)], value=value):
                self._assign(name, value, *self._label(node))
            case ast.Expr(value=ast.Compare() as test):
                label, clause = self._label(node)
                for each in self._comparisons(test):
                    self.sheet.entries.append(Check(each, _unit_for(each), label, clause, ""))
            case ast.Expr(value=ast.Name(id=name)) if name not in UNITS:
                known = self.reader.formula(node.value)
                assert isinstance(known, Symbol)
                self.sheet.record(Step(known, None, *self._label(node), "given"))
            case ast.If(test=ast.Compare() as test):
                label, clause = self._label(test)
                comparisons = self._comparisons(test)
                for each in comparisons:
                    # The line shows the relation that holds, which may be the opposite of the test.
                    answer = f"{label.rstrip('?.') or 'condition met'}? {'Yes' if each else 'No'}"
                    self.sheet.entries.append(Decision(each, _unit_for(each), answer, clause))
                return node.body if all(comparisons) else node.orelse
            case _:
                raise InputError(
                    "a %%calc line is `name = formula`, a check such as `phiMn >= Mu`, or an "
                    "`if` on one comparison. Other Python goes in an ordinary cell"
                )
        return []

    def _comparisons(self, test: ast.Compare) -> list[Comparison]:
        if any(type(op) not in _RELATIONS for op in test.ops):
            raise InputError("compare with <, <=, > or >=; to set a value, write one =")
        sides = [self.reader.formula(side) for side in (test.left, *test.comparators)]
        pairs = zip(test.ops, pairwise(sides), strict=True)
        return [_RELATIONS[type(op)](left, right) for op, (left, right) in pairs]

    def _assign(self, name: str, node: ast.expr, label: str, clause: str) -> None:
        if name in UNITS:
            raise InputError(f"{name} is a unit here. Choose another name, such as {name}_1")
        formula = self.reader.formula(node)
        if not math.isfinite(formula.value):
            raise OverflowError
        unit = _natural_unit(formula)
        match node:
            case ast.Call(func=ast.Attribute(attr="to"), args=[wanted]):
                asked = self.reader.unit(wanted)
                if asked.dimension != formula.dimension:
                    found = kind_of(formula.dimension).noun
                    raise InputError(f"{name} is {found}, so it cannot be in {asked.unit.label}")
                unit = asked.unit
        symbol = Symbol(name, formula.value, formula.dimension, unit)
        if isinstance(formula, Constant) and formula.unit == unit:
            self.sheet.record(Step(symbol, None, label, clause, "given"))
        else:
            self.sheet.record(Step(symbol, formula, label, clause, "formula"))
        self.names[name] = symbol.for_user


def _unit_for(comparison: Comparison) -> Unit:
    sides = (comparison.left, comparison.right)
    named: list[Expr] = [side for side in sides if isinstance(side, Leaf) and side.unit.label]
    return _natural_unit((named or [side for side in sides if any(side.dimension)] or sides)[0])


def _natural_unit(formula: Expr) -> Unit:
    """The unit an engineer would expect, judged from the units that went in."""
    if isinstance(formula, Leaf):
        return formula.unit
    leaves = list(formula.leaves())
    system = system_of(*(leaf.quantity for leaf in leaves))
    labels = " ".join(leaf.unit.label for leaf in leaves)
    at_span_scale = not re.search(r"\bin|[mc]m|[kp]si|[MG]Pa", labels)
    floor_load = at_span_scale or re.search("p[cs]f|/ft³|/m³|kPa", labels)
    kind = kind_of(formula.dimension)
    if kind is kinds.LENGTH and at_span_scale:
        kind = kinds.SPAN
    elif kind is kinds.AREA and at_span_scale:
        kind = kinds.FLOOR_AREA
    elif kind is kinds.STRESS and not re.search("[kp]si|[MG]Pa", labels) and floor_load:
        kind = kinds.AREA_LOAD
    elif kind is kinds.STRESS and abs(formula.value) < kind.us.factor:
        kind = kinds.SMALL_STRESS
    return kind.unit(system)
