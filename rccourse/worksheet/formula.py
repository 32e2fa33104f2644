"""One expression from a worksheet, as a recorded formula or as a value for Python."""

import ast
import builtins
import inspect
import math
import operator
import re
from collections import ChainMap
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import pint

from rccourse.errors import InputError, nearest
from rccourse.result import Result
from rccourse.sheet import expression
from rccourse.sheet.expression import Constant, Expr, Shown, Symbol, form, refuse
from rccourse.units import kinds
from rccourse.units.kinds import NUMBER, STRESS, WORD, Unit, kind_of, unit_of
from rccourse.worksheet import functions, values
from rccourse.worksheet.functions import FUNCTIONS
from rccourse.worksheet.result_units import (
    OTHER_UNITS,
    UNITS,
    BareUnit,
    bare,
    joined,
    natural_unit,
    typed,
    unit_named,
)
from rccourse.worksheet.source import QUANTITY, UNIT, names_read
from rccourse.worksheet.values import Function, Missing, NotMaths, Term, Vector, Waits, each

DEEPEST_CALLS = 8  # functions that call functions
LARGEST_FORMULA = 20_000  # operations, with every function written out
BUILT_IN = frozenset(
    {*FUNCTIONS, *OTHER_UNITS, QUANTITY, UNIT, "pi", "root", "plot", *dir(builtins)}
)

_OTHER_SPELLINGS = {
    **{"inches": "inch", "feet": "ft", "foot": "ft", "kips": "kip", "k": "kip"},
    **{"lbs": "lb", "lbf": "lb", "month": "months", "year": "years", "degrees": "deg"},
    **{name.lower(): name for name in UNITS if len(name) > 1},
}
_PI = Symbol("pi", math.pi, NUMBER.dimension, NUMBER.us)
_ARITHMETIC: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}
_RELATIONS = {ast.LtE: "<=", ast.Lt: "<", ast.GtE: ">=", ast.Gt: ">", ast.Eq: "==", ast.NotEq: "!="}
_TAKE_BLANKS = ("check", "record")  # these say for themselves that a value is still missing


def undefined(name: str, known: Iterable[str]) -> str:
    if name.lower() in _OTHER_SPELLINGS and name != "K":
        return (
            f"{name} is not defined. If you mean the unit, write {_OTHER_SPELLINGS[name.lower()]}"
        )
    own = [each for each in known if each != name and not each.startswith("_")]
    fixed = [each for each in (*UNITS, *FUNCTIONS) if len(each) > 2]
    anagrams = (each for each in fixed if sorted(each) == sorted(name))
    near = nearest(name, own, 0.75) or next(anagrams, "") or nearest(name, fixed, 0.75)
    if near in fixed:
        return f"{name} is not defined. Did you mean {near}?"
    guess = f" Did you mean {near}?" if near else ""
    return f"{name} is not defined.{guess} Set it on an earlier line, or run the cell that sets it"


@dataclass
class Reader:
    """Reads expressions against these names. It gathers `remarks` and `warnings` for the line."""

    names: Mapping[str, Any]
    remarks: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    depth: int = 0

    def term(self, node: ast.expr) -> Term:
        match node:
            case ast.Constant(value=value) if value is ...:
                raise Waits("", "")
            case ast.Constant(value=value):
                return values.as_term(value, "", "this")
            case ast.Name(id=name):
                return self._named(name)
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return each(lambda x: expression.condition("not", x), self.term(operand))
            case ast.UnaryOp(op=ast.Invert(), operand=operand):
                return each(functions.sqrt, self.number(operand))
            case ast.UnaryOp(op=sign, operand=operand):
                inner = self.number(operand)
                return inner if isinstance(sign, ast.UAdd) else each(_negated, inner)
            case ast.BinOp(op=op) if type(op) in _ARITHMETIC:
                left, right = self.number(node.left), self.number(node.right)
                return each(lambda a, b: _combine(type(op), a, b), left, right)
            case ast.BinOp():
                raise InputError("use + - * / and **; to round down, use floor(...)")
            case ast.Compare():
                return _all("and", [_related(*each) for each in self.comparisons(node)])
            case ast.BoolOp(op=op, values=tests):
                return self._logic("and" if isinstance(op, ast.And) else "or", tests)
            case ast.IfExp():
                return self._choice(node)
            case ast.List(elts=[only]):
                return self.term(only)
            case ast.List(elts=items):
                found = [self.term(each) for each in items]
                if values.length(*found) or not found:
                    raise NotMaths("a vector holds single values, as in [10, 20]*ft")
                return values.vector([values.form_of(each) for each in found])
            case ast.Tuple():
                raise NotMaths("write numbers without commas, as in 29000*ksi or 1.5*ft")
            case ast.Subscript(value=whole, slice=index) if self._is_vector(whole):
                return self._item(self.term(whole), index)
            case ast.Attribute():
                return self._attribute(node)
            case ast.Call():
                return self._call(node)
        return self._from_python(node)

    def number(self, node: ast.expr) -> Term:
        found = self.term(node)
        if values.item(found, 0).dimension == WORD.dimension:
            refuse(f"{ast.unparse(node)} is a word, so it cannot be used in arithmetic")
        return found

    def comparisons(self, test: ast.Compare) -> list[tuple[Term, Any, Term]]:
        if any(type(op) not in _RELATIONS for op in test.ops):
            raise NotMaths("compare with <, <=, >, >=, == or !=. The inch is written inch")
        ordered = any(not isinstance(op, ast.Eq | ast.NotEq) for op in test.ops)
        sides = map(self.number if ordered else self.term, (test.left, *test.comparators))
        pairs = zip(test.ops, pairwise(sides), strict=True)
        return [(left, _RELATIONS[type(op)], right) for op, (left, right) in pairs]

    def unit_asked(self, node: ast.expr, term: Term, name: str) -> Unit | None:
        """The unit in a closing `.to(kip*inch)` or `.to("kip-in")`."""
        match node:
            case ast.Call(func=ast.Attribute(attr="to"), args=[wanted]):
                text = wanted.value if isinstance(wanted, ast.Constant) else None
                asked = unit_named(text) if isinstance(text, str) else self.term(wanted)
                if not isinstance(asked, BareUnit):
                    raise InputError(".to() takes a unit, as in .to(kip*ft)")
                if asked.dimension != (dimension := values.item(term, 0).dimension):
                    found = kind_of(dimension).noun
                    refuse(f"{name} is {found}, so it cannot be in {asked.unit.label}")
                return asked.unit
        return None

    def held(self, name: str) -> Any:
        """What a name holds, which need not be a value."""
        if name not in self.names:
            if name in UNITS or hasattr(builtins, name):
                return UNITS.get(name) or getattr(builtins, name)
            known = (
                n
                for n, v in self.names.items()
                if isinstance(v, pint.Quantity | float | int | Expr)
            )
            raise InputError(undefined(name, known))
        value = self.names[name]
        if value is ... or (isinstance(value, Missing) and not value.fault):
            raise Waits(f"{name} has no value yet", name)
        if isinstance(value, Missing):
            raise InputError(value.fault)
        return value

    def _named(self, name: str) -> Term:
        if name in UNITS and not isinstance(self.names.get(name), Missing):
            value = self.names.get(name, UNITS[name])
            if not (isinstance(value, pint.Unit) and value == UNITS[name]):
                raise InputError(
                    f"{name} is a unit, but another cell has given that name to something else. "
                    f"Rename it there, then run: del {name}"
                )
            return unit_named(name)
        if name not in self.names and name in ("pi", *OTHER_UNITS):
            return _PI if name == "pi" else unit_named(name)
        if name not in self.names and name in BUILT_IN:
            raise NotMaths(undefined(name, ()))
        value = self.held(name)
        return (
            bare(unit_of(1 * value))
            if isinstance(value, pint.Unit)
            else values.as_term(value, name)
        )

    def _logic(self, op: str, tests: Sequence[ast.expr]) -> Term:
        found: list[Term] = []
        for test in tests:
            decided = any(isinstance(t, Expr) and bool(t.value) == (op == "or") for t in found)
            found.append(self._not_taken(test) if decided else self.term(test))
        return _all(op, found)

    def _choice(self, node: ast.IfExp) -> Term:
        test = self.term(node.test)
        holds = {bool(one.value) for one in values.items_of(test)}
        branches = ((node.body, True), (node.orelse, False))
        sides = [self.term(b) if holds == {way} else self._not_taken(b) for b, way in branches]
        return each(expression.choice, test, *sides)

    def _not_taken(self, node: ast.expr) -> Term:
        return self.even_if_undefined(lambda reader: reader.term(node))

    def even_if_undefined(self, read: Callable[["Reader"], Term]) -> Term:
        """A formula whose units must be right, but which may divide by zero here."""
        quiet = replace(self, warnings=[])
        try:
            return read(quiet)
        except (ArithmeticError, ValueError) as error:
            if isinstance(error, InputError):
                raise
        with expression.unchecked():
            return read(quiet)

    def _is_vector(self, node: ast.expr) -> bool:
        try:
            found = replace(self, remarks=[], warnings=[]).term(node)
        except NotMaths:
            return False
        return isinstance(found, Vector | Symbol)

    def _item(self, whole: Term, node: ast.expr) -> Term:
        items = values.items_of(whole)
        if isinstance(node, ast.Slice):
            return values.vector(items[self.python(node)])

        def pick(index: Expr) -> Expr:
            count = len(items)
            if any(index.dimension) or index.value not in range(-count, count):
                refuse(f"the {count} items are numbered from 0 to {count - 1}")
            elif isinstance(index, Constant):
                return items[int(index.value)]
            bounds = [expression.as_expr(i + 0.5) for i in range(-count, count - 1)]
            shown = form("call", values.form_of(whole), index)
            return Shown(shown, functions.between(index, bounds, items * 2))

        return each(pick, self.number(node))

    def _attribute(self, node: ast.Attribute) -> Term:
        """`loads.Mu` and `design.As_required` stand in a formula as symbols."""
        path = ast.unparse(node)
        if path in ("math.pi", "np.pi", "numpy.pi"):
            return _PI
        if not re.fullmatch(r"[\w.]+", path):
            return self._from_python(node)
        value = self._held_at(node)
        return (
            bare(unit_of(1 * value))
            if isinstance(value, pint.Unit)
            else values.as_term(value, path)
        )

    def _held_at(self, node: ast.Attribute) -> Any:
        if isinstance(node.value, ast.Name) and f"{node.value.id}.{node.attr}" in self.names:
            return self.held(f"{node.value.id}.{node.attr}")
        owner, path = self.python(node.value), ast.unparse(node.value)
        lines = getattr(owner, "_values", {}) if isinstance(owner, Result) else {}
        if node.attr in lines:
            value = values.linked(lines[node.attr], path, node.attr)
            return Reader({f"{path}.{node.attr}": value}).held(f"{path}.{node.attr}")
        try:
            value = getattr(owner, node.attr)
        except AttributeError:
            near = nearest(node.attr, (name for name in dir(owner) if name[0] != "_"))
            guess = f". Did you mean {near}?" if near else ""
            raise InputError(f"{path} has no value named {node.attr}{guess}") from None
        return value

    def function(self, node: ast.expr) -> Function | None:
        """The worksheet's function that this names, if it names one."""
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name):
            is_known = node.value.id in self.names or ast.unparse(node) in self.names
            found = self._held_at(node) if is_known and node.attr != "to" else None
        else:
            found = (
                self.held(node.id) if isinstance(node, ast.Name) and node.id in self.names else None
            )
        return found if isinstance(found, Function) else None

    def built_in(self, node: ast.expr) -> str:
        """The name of one of the language's functions, unless the user has one of that name."""
        match node:
            case ast.Attribute(ast.Name("math" | "np" | "numpy"), name):
                return name if name in FUNCTIONS else ""
            case ast.Name(id=name) if name in (*FUNCTIONS, "root", "plot", QUANTITY, UNIT):
                own = self.names.get(name)
                return "" if isinstance(own, Function) or inspect.isfunction(own) else name
        return ""

    def _call(self, node: ast.Call) -> Term:
        match node.func, node.args:
            case ast.Attribute(value=inner, attr="to"), [_]:
                return self.number(inner)
            case ast.Constant() | ast.BinOp() | ast.List(), _:
                raise InputError("a * is missing before a bracket")
        if name := self.built_in(node.func):
            return self._built_in(name, node)
        if function := self.function(node.func):
            if node.keywords:
                raise InputError(f"give {function.name} its values in order, without names")
            return self.apply(function, [self.term(arg) for arg in node.args])
        return self._from_python(node)

    def _built_in(self, name: str, node: ast.Call) -> Term:
        if name in (QUANTITY, UNIT):
            text = self.python(node.args[0])
            for each_word in re.findall(r"[A-Za-z]\w*", text):
                is_mine = each_word in self.names and each_word not in (*UNITS, "deg")
                if is_mine or (each_word.lower() in ("n", "mn") and each_word not in ("N", "MN")):
                    raise InputError(f"a * is missing before {each_word}")
            return typed(text) if name == QUANTITY else unit_named(text)
        if name in ("root", "plot"):
            example = "c = root(f, low, high)" if name == "root" else "plot(f, low, high)"
            raise InputError(f"{name} needs a line of its own, as in {example}")
        operation, fewest, most = FUNCTIONS[name]
        if any(isinstance(arg, ast.GeneratorExp | ast.Starred) for arg in node.args):
            return self._from_python(node)
        if node.keywords or not fewest <= len(node.args) <= most:
            raise InputError(f"{name}(...) takes {'one value' if most == 1 else 'values'} alone")
        args = [(self.term if name in ("area", "diameter") else self.number)(a) for a in node.args]
        if name in ("sin", "cos", "tan"):
            self.warnings += filter(None, map(_in_radians, values.items_of(args[0])))
        return operation(*args)

    def define(self, name: str, node: ast.Lambda) -> tuple[Function, Expr, Expr]:
        """The function, and the two sides of its definition as they are shown."""
        parameters = tuple(each.arg for each in node.args.args)
        if taken := [each for each in parameters if each in UNITS]:
            raise InputError(f"{taken[0]} is a unit here. Choose another name")
        names = {}
        for owner, part in names_read(node):
            if owner == name:
                raise InputError(f"{name} cannot call itself. To solve an equation, use root")
            if keys := [key for key in (f"{owner}.{part}", owner) if key in self.names]:
                names[keys[0]] = self.held(keys[0])
            elif owner not in BUILT_IN:
                self.held(owner)
        function = Function(name, parameters, node.body, names, _apply)
        symbols = [Symbol(each, 1.0, NUMBER.dimension, NUMBER.us) for each in parameters]
        with expression.unchecked():
            body = replace(self, warnings=[]).body(function, symbols)
        return function, form("call", _symbol(name), *symbols), values.form_of(body)

    def body(self, function: Function, args: Sequence[Expr]) -> Term:
        if len(args) != len(function.parameters):
            wanted = ", ".join(function.parameters)
            raise InputError(f"{function.name} is written {function.name}({wanted})")
        if self.depth >= DEEPEST_CALLS:
            raise InputError(f"functions may call one another {DEEPEST_CALLS} deep")
        given = dict(zip(function.parameters, args, strict=True))
        names = ChainMap(given, dict(function.names))
        body = replace(self, names=names, depth=self.depth + 1).term(function.body)
        if _size(values.item(body, 0), {}) > LARGEST_FORMULA:
            raise InputError(f"written out, this has over {LARGEST_FORMULA:,} operations")
        return body

    def apply(self, function: Function, args: Sequence[Term]) -> Term:
        """A vector is put in item by item, each with the same item of any vector in the body."""

        def shown(given: Iterable[Expr], body: Expr) -> Expr:
            return Shown(form("call", _symbol(function.name), *given), body, natural_unit)

        forms = [values.form_of(arg) for arg in args]
        if not (count := values.length(*args)):
            return each(lambda body: shown(forms, body), self.body(function, forms))
        items = []
        for i in range(count):
            given = [values.item(arg, i) for arg in args]
            body = self.body(function, given)
            values.length(body, *args)
            items.append(shown(given, values.item(body, i)))
        return Vector(tuple(items), shown(forms, items[0]))

    def _from_python(self, node: ast.expr) -> Term:
        """Anything else is the student's own Python. Its value is used, and the sheet says so."""
        try:
            value = self.python(node, is_maths=False)
        except InputError:
            if expression.is_checked():
                raise
            return Constant(math.nan, NUMBER.dimension, expression.word(ast.unparse(node)).unit)
        return self.from_python(node, value)

    def from_python(self, node: ast.expr, value: object) -> Term:
        term = values.as_term(value, "", ast.unparse(node))
        if isinstance(node, ast.JoinedStr):
            return term
        self.remarks.append(f"Python worked out {ast.unparse(node)}, so its formula is not shown.")
        return term

    def python(self, node: ast.expr, is_maths: bool = True) -> Any:
        """The value as Python or the library takes it. Units cancel before any function acts."""
        match node:
            case ast.Constant(value=value):
                return value
            case ast.Name(id=name) if name in self.names or name not in ("pi", *OTHER_UNITS):
                return values.for_user(self.held(name))
            case ast.Attribute():
                return values.for_user(self._held_at(node))
            case ast.List(elts=items) | ast.Tuple(elts=items) if not _has_star(items):
                return (list if isinstance(node, ast.List) else tuple)(map(self.python, items))
            case ast.Slice():
                return slice(
                    *(end and self.python(end) for end in (node.lower, node.upper, node.step))
                )
            case ast.JoinedStr(values=pieces):
                return "".join(map(self.python, pieces))
            case ast.FormattedValue(value=inner, conversion=-1, format_spec=spec):
                held = self.python(inner)
                if isinstance(held, pint.Quantity) and not spec:
                    return _guarded(kinds.typed, held)
                return _guarded(format, held, self.python(spec) if spec else "")
            case ast.Call() if self.is_python_call(node) and not _has_star(node.args):
                return self._python_call(node)
            case ast.Name() | ast.BinOp() | ast.UnaryOp() | ast.Call() | ast.Compare() if is_maths:
                try:
                    term = replace(self, remarks=[]).term(node)
                except NotMaths:
                    pass
                else:
                    unit = self.unit_asked(node, term, "this")
                    return values.for_user(values.named(term, "", unit))
            case ast.IfExp(test=test):
                return self.python(node.body if self.python(test) else node.orelse)
        return self._evaluated(node)

    def is_python_call(self, node: ast.Call) -> bool:
        if isinstance(node.func, ast.Attribute) and node.func.attr == "to":
            return False
        is_name = isinstance(node.func, ast.Name | ast.Attribute)
        return is_name and not (self.built_in(node.func) or self.function(node.func))

    def _python_call(self, node: ast.Call) -> Any:
        function = self.python(node.func)
        if not callable(function):
            raise InputError(f"a * is missing between {ast.unparse(node.func)} and the bracket")
        args = [self.python(arg) for arg in node.args]
        keywords: dict[str, Any] = {}
        for keyword in node.keywords:
            try:
                value = self.python(keyword.value)
            except InputError as error:
                is_blank = isinstance(error, Waits) or isinstance(keyword.value, ast.Name)
                if not is_blank or getattr(function, "__name__", "") not in _TAKE_BLANKS:
                    raise
                value = ...
            keywords.update({keyword.arg: value} if keyword.arg else value)
        return _guarded(function, *args, **keywords)

    def _evaluated(self, node: ast.expr) -> Any:
        """Comprehensions and the like, which only Python can work."""
        names: dict[str, Any] = dict(UNITS)
        for owner, part in names_read(node):
            if f"{owner}.{part}" in self.names:
                space = names.setdefault(owner, type(owner, (), {})())
                setattr(space, part, values.for_user(self.held(f"{owner}.{part}")))
            elif owner in self.names or owner not in BUILT_IN:
                names[owner] = values.for_user(self.held(owner))
            elif owner in FUNCTIONS:
                names[owner] = _for_python(FUNCTIONS[owner][0])
        names |= {UNIT: lambda text: unit_named(text).for_user, "pi": names.get("pi", math.pi)}
        return _guarded(eval, compile(ast.Expression(node), "<calc>", "eval"), names)


def _for_python(operation: Callable[..., Term]) -> Callable[..., Any]:
    def call(*args: Any) -> Any:
        listed = (list(arg) if inspect.isgenerator(arg) else arg for arg in args)
        return values.for_user(operation(*(values.as_term(arg, "", "this") for arg in listed)))

    return call


def _guarded(function: Callable[..., Any], /, *args: Any, **keywords: Any) -> Any:
    try:
        return function(*args, **keywords)
    except InputError:
        raise
    except Exception as error:  # a student's own Python may raise anything
        raise InputError(str(error) or type(error).__name__) from None


def _apply(function: Function, args: Sequence[Term]) -> Term:
    return Reader({}).apply(function, args)


def _has_star(nodes: Iterable[ast.expr]) -> bool:
    return any(isinstance(node, ast.Starred) for node in nodes)


def _symbol(name: str) -> Symbol:
    return Symbol(name, math.nan, NUMBER.dimension, NUMBER.us)


def _size(formula: Expr, seen: dict[int, int]) -> int:
    if id(formula) not in seen:
        seen[id(formula)] = 1 + sum([_size(arg, seen) for arg in formula.args])
    return seen[id(formula)]


def _related(left: Term, relation: str, right: Term) -> Term:
    return each(lambda a, b: expression.condition(relation, a, b), left, right)


def _all(op: str, tests: Sequence[Term]) -> Term:
    return each(lambda *one: expression.condition(op, *one), *tests) if tests[1:] else tests[0]


def _in_radians(angle: Expr) -> str:
    has_unit = any(leaf is _PI or leaf.unit.label in ("deg", "rad") for leaf in angle.leaves())
    if has_unit or not abs(angle.value) > math.pi:
        return ""
    number = NUMBER.us.show(angle.value)
    return f"The angle {number} is taken to be in radians. For degrees, write {number}*deg."


def _negated(x: Expr) -> Expr:
    return Constant(-x.value, x.dimension, x.unit) if isinstance(x, Constant) else -x


def _combine(op: type, left: Expr, right: Expr) -> Expr:
    if isinstance(right, BareUnit) and op in (ast.Mult, ast.Div):
        return _with_unit(left, right.unit, 1 if op is ast.Mult else -1)
    if isinstance(right, BareUnit) and op is ast.Sub:
        raise InputError("in a formula, join units with *, as in kip*ft, not kip-ft")
    if isinstance(left, BareUnit) and op is ast.Pow and isinstance(right, Constant):
        return bare(joined(NUMBER.us, left.unit, right.value))
    if op is ast.Pow and left.dimension == STRESS.dimension and right.value == 0.5:
        refuse(functions.ROOT_OF_STRESS)
    found: Expr = _ARITHMETIC[op](left, right)
    return found


def _with_unit(left: Expr, unit: Unit, power: int) -> Expr:
    """Joins a unit to the number before it, so that `w * 3*ft` shows as w × 3 ft."""
    if isinstance(left, Constant):
        one = bare(joined(left.unit, unit, power))
        number = left.value / left.unit.factor
        return (
            one
            if isinstance(left, BareUnit)
            else Constant(number * one.value, one.dimension, one.unit)
        )
    if left.op == "mul" and isinstance(left.args[1], Constant):
        return left.args[0] * _with_unit(left.args[1], unit, power)
    if left.op == "div" and all(type(a) is Constant and not a.unit.label for a in left.args):
        return _with_unit(expression.as_expr(left.value), unit, power)  # 3/8*inch
    one = bare(unit)
    plain = Constant(one.value, one.dimension, one.unit)
    return left * plain if power > 0 else left / plain
