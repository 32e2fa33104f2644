"""What a worksheet's name can hold besides one value, and how values pass to and from Python."""

import ast
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any, TypeAlias, cast

import numpy as np
import pint

from rccourse.errors import InputError
from rccourse.sheet import expression
from rccourse.sheet.expression import OPERATIONS, Constant, Expr, Leaf, Symbol, form, word
from rccourse.units import grammar
from rccourse.units.kinds import NUMBER, WORD, Unit, Wording
from rccourse.units.reading import read_any
from rccourse.worksheet.result_units import natural_unit

LONGEST_VECTOR = 200


@dataclass(frozen=True, eq=False)
class Vector:
    """`form` is the one formula that every item follows."""

    items: tuple[Expr, ...]
    form: Expr


@dataclass(frozen=True, eq=False)
class Function:
    """`names` holds the values that its formula reads, as they were where it was defined."""

    name: str
    parameters: tuple[str, ...]
    body: ast.expr
    names: Mapping[str, Any]
    apply: Callable[["Function", Sequence["Term"]], "Term"]

    def __call__(self, *args: object) -> Any:
        return for_user(
            self.apply(self, [as_term(arg, "", f"{self.name}'s input") for arg in args])
        )

    def __repr__(self) -> str:
        return f"{self.name}({', '.join(self.parameters)}) = {ast.unparse(self.body)}"


@dataclass(frozen=True)
class Missing:
    """A name with no value. With a `fault`, a line that reads it fails; with none, it waits."""

    fault: str = ""


class Waits(InputError):
    """A line reads a name that has no value yet."""


Term: TypeAlias = Expr | Vector


def vector(items: Sequence[Expr], shown: Expr | None = None) -> Vector:
    if not 1 <= len(items) <= LONGEST_VECTOR:
        raise InputError(f"a vector has from 1 to {LONGEST_VECTOR} items, not {len(items):,}")
    expression.same_dimension("list together", items)
    return Vector(tuple(items), shown or form("list", *items))


def form_of(term: Term) -> Expr:
    return term.form if isinstance(term, Vector) else term


def items_of(term: Term) -> tuple[Expr, ...]:
    return term.items if isinstance(term, Vector) else (term,)


def item(term: Term, index: int) -> Expr:
    return term.items[index] if isinstance(term, Vector) else term


def length(*terms: Term) -> int:
    """Of the vectors among these, which must agree. Zero if there are none."""
    lengths = sorted({len(term.items) for term in terms if isinstance(term, Vector)})
    if lengths[1:]:
        raise InputError(f"one vector has {lengths[0]} items and another has {lengths[-1]}")
    return lengths[0] if lengths else 0


def each(operation: Callable[..., Expr], *terms: Term) -> Term:
    """The operation on single values, or item by item."""
    if not (count := length(*terms)):
        return operation(*terms)
    items = [operation(*(item(term, i) for term in terms)) for i in range(count)]
    if all(isinstance(one, Constant) for one in items):
        return Vector(tuple(items), form("list", *items))
    with expression.unchecked():
        return Vector(tuple(items), operation(*map(form_of, terms)))


def unit_for(term: Term, name: str = "") -> Unit:
    """One unit for all the items. A bare 0 among them has none to offer."""
    return natural_unit(max(items_of(term), key=lambda one: any(one.dimension)), name)


def named(term: Term, name: str, unit: Unit | None = None) -> Any:
    """As a symbol, or a vector of symbols."""
    unit = unit or unit_for(term, name)
    dimension = max((one.dimension for one in items_of(term)), key=any)

    def symbol(one: Expr, own: str) -> Symbol:
        shown = natural_unit(one) if isinstance(unit, Wording) else unit
        return Symbol(own, one.value, dimension, shown)

    if not isinstance(term, Vector):
        return symbol(term, name)
    items = tuple(symbol(one, f"{name}[{i}]") for i, one in enumerate(term.items))
    return Vector(items, symbol(term.items[0], name))


def linked(value: Any, owner: str, name: str) -> Any:
    """Another worksheet's value, under a name that says whose it is."""
    name = name if "." in name else f"{owner}.{name}"
    if isinstance(value, Function):
        names = {key: linked(held, owner, key) for key, held in value.names.items()}
        return replace(value, name=name, names=names)
    return named(value, name) if isinstance(value, Expr | Vector) else value


class NotMaths(InputError):
    """A Python object, such as a section, stands where a formula needs a value."""


def as_term(value: Any, name: str, described: str = "") -> Term:
    """A Python value for use in a formula. Without a `name` it stands as a number."""
    term: Term
    if isinstance(value, Expr | Vector):
        return value
    if isinstance(value, bool | np.bool_):
        term = word(bool(value))
    elif isinstance(value, str):
        try:
            grammar.parse(value)
        except InputError:
            term = word(value)
        else:
            term = _constant(value, described or name)
    elif isinstance(value, Real):
        number = (
            _constant(value, described or name) if not -1e300 < cast(float, value) < 1e300 else None
        )
        term = number or Constant(float(value), NUMBER.dimension, NUMBER.us)
    elif isinstance(value, pint.Quantity) and not np.ndim(value.magnitude):
        term = _constant(value, described or name)
    elif isinstance(value, pint.Quantity | np.ndarray | list | range):
        items = [as_term(one, "", described or name) for one in value[: LONGEST_VECTOR + 1]]
        try:
            term = vector([one for one in items if isinstance(one, Expr)][: len(value)])
        except InputError as error:
            raise NotMaths(f"{described or name} is no vector: {error}".split(", not")[0]) from None
    else:
        what = "a function: give it a value in brackets" if callable(value) else "not a value"
        raise NotMaths(f"{described or name} is {what}")
    return named(term, name) if name else term


def _constant(value: object, name: str) -> Constant:
    return Constant.of(read_any(value, name, "12*inch", any_size=True))


def for_user(value: Any, counts: bool = True) -> Any:
    """A quantity, a number, a word or an array. With `counts`, a whole number is an int."""
    if isinstance(value, Vector):
        items = named(value, "").items
        if items[0].dimension == WORD.dimension or isinstance(items[0].unit, Wording):
            return [one.for_user for one in items]
        numbers = np.array([one.value for one in items])
        return items[0].unit.quantity(numbers) if any(items[0].dimension) else numbers
    if not isinstance(value, Expr):
        return value
    found = (value if isinstance(value, Leaf) else named(value, "")).for_user
    is_whole = counts and type(found) is float and found.is_integer() and abs(found) < 1e9
    return int(found) if is_whole else found


def same(first: Any, second: Any) -> bool:
    """Whether a line that read one would come out the same with the other."""
    if first is second:
        return True
    if type(first) is not type(second):
        return False
    if isinstance(first, Leaf):
        return bool(first.value == second.value and first.unit == second.unit)
    if isinstance(first, Vector):
        return same(first.items, second.items)
    if isinstance(first, Function):
        return first.body is second.body and same(first.names, second.names)
    if isinstance(first, dict):
        return first.keys() == second.keys() and all(same(first[k], second[k]) for k in first)
    if isinstance(first, list | tuple):
        return len(first) == len(second) and all(map(same, first, second))
    if isinstance(first, pint.Quantity):
        return first.units == second.units and same(first.magnitude, second.magnitude)
    try:
        return bool(np.array_equal(first, second) if type(first) is np.ndarray else first == second)
    except Exception:  # anyone's object may be in a notebook
        return False


def along(formula: Expr, variable: Leaf) -> Callable[[float], float]:
    """The formula as a quick function of one of its leaves, for plotting and for finding roots."""

    def compiled(node: Expr) -> Callable[[float], float] | None:
        if node is variable:
            return float
        found = [compiled(arg) for arg in node.args]
        if not any(found) and node.value == node.value:  # a branch not taken may be NaN
            return None
        parts = [part or _fixed(arg.value) for part, arg in zip(found, node.args, strict=True)]
        if node.op == "shown":
            return parts[0]
        if node.op == "if":
            return lambda x: parts[1](x) if parts[0](x) else parts[2](x)
        operation = OPERATIONS[node.op]
        if len(parts) == 2:
            first, second = parts
            return lambda x: operation(first(x), second(x))
        return lambda x: operation(*[part(x) for part in parts])

    return compiled(formula) or _fixed(formula.value)


def _fixed(value: float) -> Callable[[float], float]:
    return lambda _: value
