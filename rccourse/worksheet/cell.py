"""Working one cell, line by line."""

import ast
import math
from collections import ChainMap
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from itertools import groupby
from numbers import Real
from typing import Any, NamedTuple

import pint

from rccourse.errors import InputError
from rccourse.result import Result
from rccourse.sheet import expression
from rccourse.sheet.entries import (
    Check,
    Decision,
    Entry,
    Equation,
    Heading,
    Note,
    Problem,
    Step,
    Table,
)
from rccourse.sheet.expression import Comparison, Constant, Expr, Leaf, Symbol
from rccourse.sheet.sheet import Sheet
from rccourse.units.kinds import Unit, kind_of
from rccourse.worksheet import values
from rccourse.worksheet.formula import Reader
from rccourse.worksheet.functions import find_root
from rccourse.worksheet.plots import Curve, Plot
from rccourse.worksheet.result_units import UNITS, is_unusual, natural_unit
from rccourse.worksheet.source import Source, Statement, names_set, parse
from rccourse.worksheet.values import Function, Missing, NotMaths, Term, Vector, Waits

_WIDEST_TABLE = 6  # a longer vector runs down the page
_RICH = ("_repr_html_", "_repr_mimebundle_")
_IN_A_LINE = ContextVar("in_a_line", default=False)
_CAUSES = {
    ZeroDivisionError: "this divides by zero",
    OverflowError: "the result is too large",
    RecursionError: "this line is too long: split it into steps",
    ValueError: "this takes a root or log of a negative number, or the angle of a ratio above 1",
}


def in_a_line() -> bool:
    """Whether a worksheet's line is being worked, which need not be in the running cell."""
    return _IN_A_LINE.get()


class Other(NamedTuple):
    """What a line shows that is no entry of a sheet: a plot, a result, a marking, a widget."""

    value: Any


@dataclass(eq=False)
class Worked:
    """What came of a cell. A name whose line failed or waits holds `Missing`."""

    shown: list[Entry | Other] = field(default_factory=list)
    values: dict[str, Any] = field(default_factory=dict)
    steps: dict[str, Step] = field(default_factory=dict)
    inputs: dict[str, Term] = field(default_factory=dict)
    missing: dict[str, str] = field(default_factory=dict)  # why each has no value

    @property
    def problems(self) -> list[Problem]:
        return [each for each in self.shown if isinstance(each, Problem)]

    def outputs(self) -> list[Any]:
        """In order: a sheet for each run of lines, and the other things between them."""
        found: list[Any] = []
        for are_others, group in groupby(self.shown, lambda each: isinstance(each, Other)):
            run: list[Any] = list(group)
            if are_others:
                found += [v.picture if isinstance(v, Plot) else v for (v,) in run]
            else:
                found.append(Sheet())
                found[-1].entries, found[-1].steps = run, self.steps
        return found


class Options(NamedTuple):
    """How a cell is worked. The defaults suit a cell of a worksheet."""

    changes: Mapping[str, Term] = {}  # inputs, in place of what was typed
    is_plain: bool = False  # a name may be set again, and a slip stops the cell
    acts: bool = True  # lines such as rc.check(...) and rc.explore(...) are run
    itself: Callable[[int, Worked], dict[str, Any]] | None = None  # its name, for the lines above


def work(source: Source, names: Mapping[str, Any], options: Options) -> Worked:
    token = _IN_A_LINE.set(not options.is_plain)
    try:
        return _Cell(source, names, options).run()
    finally:
        _IN_A_LINE.reset(token)


def run_plain(text: str, names: dict[str, Any]) -> Worked:
    """A cell with no worksheet, whose results are left in `names`.

    After a slip, the names that were not reached hold `...`, so that no old value passes for new.
    """
    source = parse(text)
    worked = work(source, names, Options(is_plain=True))
    for name, value in worked.values.items():
        if not isinstance(value, Missing):
            names[name] = values.for_user(value, counts=False)
        elif name not in UNITS and isinstance(names.get(name, 0), pint.Quantity | Real | Function):
            names[name] = ...
    for problem in worked.problems:
        if problem.state == "failed":
            raise InputError(f"{problem.text}\n    {problem.code}".rstrip())
    return worked


def run_cell(source: str, names: dict[str, Any], first_line: str = "") -> Sheet:
    """A plain cell's sheet."""
    if first_line.split("#")[0].strip():
        raise InputError("A worksheet with a name needs a notebook to run in.")
    worked, sheet = run_plain(source, names), Sheet()
    sheet.entries = [each for each in worked.shown if not isinstance(each, Other)]
    sheet.steps = worked.steps
    return sheet


class _Cell:
    def __init__(self, source: Source, names: Mapping[str, Any], options: Options) -> None:
        self.source, self.options, self.worked = source, options, Worked()
        self.itself: dict[str, Any] = {}
        self.names: Any = ChainMap(self.worked.values, self.itself, names)  # type: ignore[arg-type]
        self.reader = Reader(self.names)
        self.vectors: list[tuple[Vector, str]] = []  # waiting for their table
        self.stopped = False

    def run(self) -> Worked:
        for statement in self.source.statements:
            if self.options.itself:
                self.itself |= self.options.itself(statement.number, self.worked)
            self._run(statement, nested=False)
        self._tabulate()
        return self.worked

    def _run(self, statement: Statement, nested: bool) -> None:
        if self.stopped:
            self.worked.values |= dict.fromkeys(statement.sets, Missing())
            return
        for heading in self.source.headings.get(statement.number, ()):
            self._show(Heading(heading))
        self.reader = Reader(self.names)
        try:
            if statement.node is None:
                raise InputError(statement.error)
            branch = self._statement(statement.node, nested)
        except (ArithmeticError, ValueError, RecursionError) as error:
            self._problem(statement, error)
            return
        for remark in dict.fromkeys(self.reader.remarks):
            self._show(Note(remark))
        for warning in dict.fromkeys(self.reader.warnings):
            self._show(Note(warning, warning=True))
        for node in branch:
            self._run(Statement(node.lineno, node, tuple(names_set(node))), nested=True)
        for name in statement.sets:
            if name not in self.worked.values and not (nested or self.options.is_plain):
                self.worked.values[name] = Missing(f"{name} is set only in a branch not taken")

    def _problem(self, statement: Statement, error: Exception) -> None:
        code = self.source.code[statement.number][:120]
        if isinstance(error, Waits):
            label = self.source.label(statement.node)[0] if statement.node else ""
            what = ", ".join(f"{{{name}}}" for name in statement.sets) or code
            what += f" ({label})" if label and statement.sets else ""
            if error.name:
                problem = Problem(f"{what} waits for {error.name}.", True, "waits", code)
            else:
                problem = Problem(f"{what} is still to be worked out.", True, "blank", code)
        else:
            causes = (cause for kind, cause in _CAUSES.items() if isinstance(error, kind))
            cause = str(error) if isinstance(error, InputError) else next(causes, str(error))
            cause = cause.rstrip(".") + "." * (not cause.endswith("?"))
            problem = Problem(f"Line {statement.number}: {cause}", True, "failed", code)
            self.stopped = self.options.is_plain
        self._show(problem)
        for name in statement.sets:
            if name not in UNITS:
                self.worked.values[name] = Missing()
                self.worked.missing[name] = problem.text.replace("{", "").replace("}", "")
                self.worked.inputs.pop(name, None)
                for key in [key for key in self.worked.steps if key.partition("[")[0] == name]:
                    del self.worked.steps[key]

    def _show(self, *shown: Entry | Other) -> None:
        self._tabulate()
        self.worked.shown += shown

    def _statement(self, node: ast.stmt, nested: bool) -> list[ast.stmt]:
        """Runs one statement. An `if` gives back the branch to take."""
        label, clause = self.source.label(node.test if isinstance(node, ast.If) else node)
        match node:
            case ast.Assign(targets=[ast.Name(id=name)]):
                self._assign(name, node, label, clause, nested)
            case ast.If(test=test):
                holds = self.reader.term(test)
                if isinstance(holds, Vector):
                    raise InputError("for a vector, choose item by item: a if test else b")
                for each, _ in _comparisons(holds):
                    # The line shows the relation that holds, which may be the opposite of the test.
                    answer = f"{label.rstrip('?.') or 'condition met'}? {'Yes' if each else 'No'}"
                    self._show(Decision(each, _unit_for(each), answer, clause))
                return node.body if holds.value else node.orelse
            case ast.Expr(value=ast.Compare() | ast.BoolOp() | ast.UnaryOp(op=ast.Not()) as test):
                for each, item in _comparisons(self._check(test)):
                    self._show(Check(each, _unit_for(each), f"{label} {item}".strip(), clause, ""))
            case ast.Expr(value=ast.Call() as call) if self.reader.built_in(call.func) == "plot":
                self._show(Other(self._plot(call, label)))
            case ast.Expr(value=ast.Call() as call) if self.reader.is_python_call(call):
                if self.options.acts or hasattr(self.reader.python(call.func), "is_calculation"):
                    self._show_other(self.reader.python(call), node)
            case ast.Expr(value=ast.Name() | ast.Attribute() as read):
                self._recall(read, node, label, clause)
            case ast.Expr(value=ast.Constant(value=value)) if value is ...:
                pass
            case ast.Expr(value=formula):
                self.reader.term(formula)
                raise InputError("give this value a name, as in x = ...")
            case _:
                raise InputError(
                    "a %%calc line is `name = formula`, a check such as `phiMn >= Mu`, an `if`, "
                    "a plot or a call. Other Python goes in an ordinary cell"
                )
        return []

    def _check(self, test: ast.expr) -> Term:
        match test:
            case ast.Compare(left=ast.Name(id=name), ops=[ast.Eq()]):
                if name not in self.names or getattr(self.names[name], "fault", False):
                    raise InputError(f"{name} is not defined. To set a value, write one =")
        return self.reader.term(test)

    def _recall(self, read: ast.expr, node: ast.stmt, label: str, clause: str) -> None:
        try:
            known = self.reader.term(read)
        except NotMaths:
            self._show_other(self.reader.python(read), node)
            return
        if isinstance(known, Vector):
            self._add_vector(known, label)
        elif isinstance(known, Symbol):
            self._show(step := Step(known, None, label, clause, "given"))
            if self.options.is_plain:
                self.worked.steps.setdefault(known.name, step)
        else:
            raise InputError("a unit needs a number, as in x = 12*inch")

    def _show_other(self, value: object, node: ast.stmt) -> None:
        if value is not None and not hasattr(node, "is_hidden"):
            self._show(Other(value))

    def _assign(self, name: str, node: ast.Assign, label: str, clause: str, nested: bool) -> None:
        if name in UNITS:
            raise InputError(f"{name} is a unit here. Choose another name, such as {name}_1")
        if not self.options.is_plain:
            if name in self.worked.values:
                raise InputError(f"{name} is set twice. Give one of them another name")
            if isinstance(clash := self.names.get(f"={name}"), Missing):
                raise InputError(clash.fault)
        reader, right = self.reader, node.value
        if isinstance(right, ast.Lambda):
            function, left, body = reader.define(name, right)
            symbol = Symbol(name, math.nan, body.dimension, natural_unit(expression.as_expr(0)))
            self._show(Equation(symbol, body, label, clause, "formula", left))
            self.worked.values[name] = function
        elif isinstance(right, ast.Call) and reader.built_in(right.func) == "root":
            self._root(name, right, label, clause)
        elif (term := self._right_side(name, node)) is not None:
            leaves = (leaf for one in values.items_of(term) for leaf in one.leaves())
            is_input = not (nested or reader.remarks or _reads_names(right, leaves, self.names))
            if is_input:
                term = self.worked.inputs[name] = self.options.changes.get(name, term)
            self._record(name, term, reader.unit_asked(right, term, name), label, clause)

    def _right_side(self, name: str, node: ast.Assign) -> Term | None:
        """None for something that is no value, such as a section or a result."""
        reader, right = self.reader, node.value
        is_call = isinstance(right, ast.Call) and reader.is_python_call(right)
        try:
            value = reader.python(right) if is_call else None
            return reader.from_python(right, value) if is_call else reader.term(right)
        except NotMaths:
            if isinstance(right, ast.BinOp | ast.Compare) or _is_numbers_with_commas(right):
                raise
            if isinstance(right, ast.Name) and right.id not in self.names:
                raise
        self.worked.values[name] = value = value if is_call else reader.python(right)
        is_rich = isinstance(value, Result) or any(hasattr(value, each) for each in _RICH)
        if is_call and is_rich:
            self._show_other(value, node)
        elif not hasattr(node, "is_hidden") and not is_rich:
            label = self.source.label(node)[0]
            self._show(Note(f"{label}: " * bool(label) + f"{name} = {value!r}"[:400]))
        return None

    def _record(self, name: str, term: Term, unit: Unit | None, label: str, clause: str) -> None:
        formulas = values.items_of(term)
        if not all(math.isfinite(one.value) for one in formulas):
            for one in formulas if expression.is_checked() else ():
                one.evaluate(lambda leaf: leaf.value)  # raises the true cause
            raise OverflowError
        held = self.worked.values[name] = values.named(term, name, unit)
        steps = []
        for symbol, formula in zip(values.items_of(held), formulas, strict=True):
            assert isinstance(symbol, Symbol)
            is_typed = isinstance(formula, Constant) and not self.reader.remarks
            if is_typed and (unit is None or unit == natural_unit(formula)):
                steps.append(Step(symbol, None, label, clause, "given"))
            else:
                steps.append(Step(symbol, formula, label, clause, "formula"))
        self.worked.steps |= {step.symbol.name: step for step in steps}
        if not isinstance(term, Vector):
            self._show(steps[0])
        elif all(step.formula is None for step in steps):
            self._add_vector(held, label)
        else:
            self._add_vector(
                held, "", Equation(held.form, term.form, label, clause, "formula", held.form)
            )
        first = formulas[0]
        if is_unusual(first.dimension) and not any(
            isinstance(leaf, Symbol) and is_unusual(leaf.dimension) for leaf in first.leaves()
        ):
            self.reader.warnings.append(
                f"{{{name}}} comes out in {kind_of(first.dimension).us.label}, which no quantity "
                "in this subject has. A number may lack its unit, or an empirical rule may need a "
                "plain number, such as wc/pcf."
            )

    def _add_vector(self, held: Vector, label: str, formula: Entry | None = None) -> None:
        if self.vectors and len(self.vectors[0][0].items) != len(held.items):
            self._tabulate()
        self.worked.shown += [formula] if formula else []
        self.vectors.append((held, label))

    def _tabulate(self) -> None:
        """Vectors on neighboring lines share a table."""
        vectors, self.vectors = self.vectors, []
        if not vectors:
            return
        rows: list[tuple[Any, ...]] = [
            (f"{label}  " * bool(label) + f"{{{_own_name(held.form)}}}", *held.items)
            for held, label in vectors
        ]
        rows.insert(0, ("item", *map(str, range(len(rows[0]) - 1))))
        head, *body = rows if len(rows[0]) <= _WIDEST_TABLE + 1 else zip(*rows, strict=True)
        self.worked.shown.append(Table(head, tuple(body)))

    def _over(self, function: Function, low: Expr, high: Expr) -> tuple[Symbol, Term]:
        """The function's variable, and its formula in that."""
        dimension, _ = expression.same_dimension("go between", (low, high))
        unit = natural_unit(high if any(high.dimension) or high.value else low)
        # Off center, because a formula is likelier to have no value at an end or the middle.
        inside = low.value + 0.4321 * (high.value - low.value)
        variable = Symbol(function.parameters[0], inside, dimension, unit)
        return variable, self.reader.even_if_undefined(lambda r: r.body(function, [variable]))

    def _root(self, name: str, node: ast.Call, label: str, clause: str) -> None:
        function = self.reader.function(node.args[0]) if len(node.args) == 3 else None
        if function is None:
            raise InputError("define a function, such as f(c) = ..., then write root(f, low, high)")
        low, high = map(self.reader.number, node.args[1:])
        body = self._over(function, values.item(low, 0), values.item(high, 0))[1]
        count, roots, jumps = values.length(low, high, body), [], False
        for i in range(count or 1):
            ends = values.item(low, i), values.item(high, i)
            variable, body = self._over(function, *ends)
            at = values.along(values.item(body, i), variable)
            if (root := find_root(at, ends[0].value, ends[1].value)) is None:
                unit = natural_unit(values.item(body, i))
                found = (f"{unit.show(at(e.value))} at {variable.unit.show(e.value)}" for e in ends)
                raise InputError(
                    f"{function.name} must change sign, but it is {' and '.join(found)}"
                )
            jumps |= abs(at(root)) > 1e-6 * max(abs(at(end.value)) for end in ends)
            roots.append(Constant(root, variable.dimension, variable.unit))
        held = self.worked.values[name] = values.named(
            values.vector(roots) if count else roots[0], name
        )
        label = label or f"found where {{{_own_name(function)}}} is zero"
        steps = [Step(one, None, label, clause, "search") for one in values.items_of(held)]  # type: ignore[arg-type]
        self.worked.steps |= {step.symbol.name: step for step in steps}
        if count:
            self._add_vector(held, label)
        else:
            self._show(steps[0])
        proofs = values.items_of(self.reader.apply(function, [held]))
        for proof in proofs[:_WIDEST_TABLE]:
            zero = Symbol(name, proof.value if jumps else 0, proof.dimension, natural_unit(proof))
            self._show(Equation(zero, proof, "proof", "", "formula"))
        if jumps:
            self.reader.remarks.append(f"{function.name} is never zero: it jumps across zero here.")

    def _plot(self, node: ast.Call, label: str) -> Plot:
        reader = self.reader
        functions = [reader.function(arg) for arg in node.args]
        terms = [f or reader.number(arg) for f, arg in zip(functions, node.args, strict=True)]
        first = terms[0] if terms else None
        if isinstance(first, Vector) and terms[1:] and not any(functions):
            variable = values.named(first, _own_name(first.form)).form
            points, drawn = [one.value for one in first.items], terms[1:]
        elif isinstance(first, Function) and all(isinstance(end, Expr) for end in terms[-2:]):
            *drawn, low, high = terms
            assert isinstance(low, Expr) and isinstance(high, Expr)
            variable, points = self._over(first, low, high)[0], [low.value, high.value]
            if low.value == high.value:
                raise InputError("the two ends of a plot must differ")
        else:
            raise InputError("write plot(f, low, high) for a function, or plot(x, y) for vectors")
        curves = []
        for each in drawn:
            if isinstance(each, Function):
                body = reader.even_if_undefined(lambda r, f=each: r.body(f, [variable]))  # type: ignore[misc]
                for i, one in enumerate(values.items_of(body)):
                    name = each.name + f"_{i}" * isinstance(body, Vector)
                    curves.append(Curve(name, natural_unit(one, _own_name(each)), [one]))
            elif isinstance(each, Vector) and not (
                isinstance(first, Vector) and values.length(first, each)
            ):
                raise InputError("plot a vector against another, as in plot(x, y)")
            else:
                name, unit = _own_name(values.form_of(each)), values.unit_for(each)
                curves.append(Curve(name, unit, values.items_of(each), isinstance(each, Expr)))
        return Plot(variable, points, curves, label)


def _own_name(named: object) -> str:
    return str(getattr(named, "name", "")).rpartition(".")[2]


def _reads_names(node: ast.expr, leaves: Iterator[Leaf], names: Mapping[str, Any]) -> bool:
    read = (each.id for each in ast.walk(node) if isinstance(each, ast.Name))
    return any(isinstance(leaf, Symbol) for leaf in leaves) or any(
        name in names and name not in UNITS for name in read
    )


def _is_numbers_with_commas(node: ast.expr) -> bool:
    first = node.elts[0] if isinstance(node, ast.Tuple) and node.elts else None
    return isinstance(first, ast.Constant) and isinstance(first.value, int)


def _required(test: Expr) -> Sequence[Comparison]:
    if test.op == "and":
        return [each for part in test.args for each in _required(part)]
    if test.op in expression.RELATIONS:
        return [Comparison(test.args[0], test.op, test.args[1])]  # type: ignore[arg-type]
    is_true = test.op in expression.CONDITIONS or test.value == 1
    return [Comparison(test, "==" if is_true else "!=", expression.word(is_true))]


def _comparisons(test: Term) -> Iterator[tuple[Comparison, str]]:
    """One for each relation that must hold, with its item's number if it is of a vector."""
    for i, one in enumerate(values.items_of(test)):
        for each in _required(one):
            yield each, f"[{i}]" if isinstance(test, Vector) else ""


def _unit_for(comparison: Comparison) -> Unit:
    sides = (comparison.left, comparison.right)
    named: list[Expr] = [side for side in sides if isinstance(side, Leaf) and side.unit.label]
    return natural_unit((named or [side for side in sides if any(side.dimension)] or sides)[0])
