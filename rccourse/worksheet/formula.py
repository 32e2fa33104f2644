"""One Python expression from a `%%calc` cell, as a recorded expression."""

import ast
import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import pint

from rccourse import units
from rccourse.errors import InputError, nearest
from rccourse.sheet import expression
from rccourse.sheet.expression import Constant, Expr, Symbol, as_expr
from rccourse.units.kinds import NUMBER, STRESS, kind_of
from rccourse.units.reading import read_any

UNITS: dict[str, Any] = {
    name: unit for name in units.__all__ if isinstance(unit := getattr(units, name), pint.Unit)
}
_OTHER_SPELLINGS = {
    **{"inches": "inch", "feet": "ft", "foot": "ft", "kips": "kip", "k": "kip"},
    **{"lbs": "lb", "lbf": "lb", "month": "months", "year": "years"},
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
_ROOT_OF_STRESS = (
    "the root of a stress depends on its unit. Write sqrt_psi(fc) for a rule in psi, "
    "or sqrt_MPa(fc) for one in MPa"
)


def _sqrt(x: Expr) -> Expr:
    if x.dimension == STRESS.dimension:
        raise InputError(_ROOT_OF_STRESS)
    return expression.sqrt(x)


def _rounding(name: str, x: Expr, step: Expr | None = None) -> Expr:
    if x.dimension != (step or _PI).dimension:
        unit = kind_of(x.dimension).us.spelling.replace("in", "inch")
        mend = f"{name}(x, 1*{unit})" if unit else f"{name}(x)"
        raise InputError(f"to round {kind_of(x.dimension).noun}, write {mend}")
    return (expression.floor if name == "floor" else expression.ceil)(x, step)


FUNCTIONS: dict[str, Callable[..., Expr]] = {
    "sqrt": _sqrt,
    "cbrt": expression.cbrt,
    "sqrt_psi": expression.sqrt_psi,
    "sqrt_MPa": expression.sqrt_MPa,
    "min": expression.minimum,
    "max": expression.maximum,
    "abs": Expr.__abs__,
    **{name: partial(_rounding, name) for name in ("floor", "ceil")},
    **{n: partial(expression.function, n) for n in ("sin", "cos", "tan", "exp", "log", "log10")},
}


@dataclass(frozen=True)
class Reader:
    """Reads expressions against the notebook's names."""

    names: dict[str, Any]

    def formula(self, node: ast.expr) -> Expr:
        return _as_formula(self._read(node))

    def unit(self, node: ast.expr) -> Constant:
        """The argument of `.to(...)`: `kip*inch` or "kip-in"."""
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            return _constant(f"1 {node.value}", "the unit")
        found = self._read(node)
        if not isinstance(found, pint.Unit):
            raise InputError(".to() takes a unit, as in .to(kip*ft)")
        return _constant(1 * found, "the unit")

    def _read(self, node: ast.expr) -> Any:
        """An expression, or a pint unit that waits for its number."""
        match node:
            case ast.Constant(value=value):
                return _constant(value, "the value")
            case ast.Name(id=name):
                return self._named(name)
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
                inner = self.formula(operand)
                if isinstance(sign, ast.UAdd):
                    return inner
                return Constant.of(-inner.quantity) if isinstance(inner, Constant) else -inner
            case ast.BinOp(op=op) if type(op) in _ARITHMETIC:
                return _combine(type(op), self._read(node.left), self._read(node.right))
            case ast.BinOp():
                raise InputError("use + - * / and **; to round down, use floor(...)")
            case ast.Call(func=ast.Attribute(value=inner, attr="to"), args=[_]):
                return self.formula(inner)
            case ast.Call(func=ast.Name(id=name)) if name in FUNCTIONS:
                return self._call(name, node)
            case ast.Call(func=ast.Attribute(ast.Name("math" | "np" | "numpy"), name)) if (
                name in FUNCTIONS
            ):
                return self._call(name, node)
            case ast.Call(func=ast.Constant() | ast.BinOp()):
                raise InputError("a * is missing before a bracket")
            case ast.Call(func=ast.Name(id=name)) if not callable(self.names.get(name, len)):
                raise InputError(f"a * is missing between {name} and the bracket")
            case ast.Compare():
                raise InputError("a comparison goes on a line of its own, or after if")
            case ast.Tuple():
                raise InputError("write numbers without commas, as in 29000*ksi or 1.5*ft")
        return self._from_python(node)

    def _named(self, name: str) -> Any:
        value = self.names.get(name, UNITS.get(name))
        if name in UNITS and not (isinstance(value, pint.Unit) and value == UNITS[name]):
            raise InputError(
                f"{name} is a unit, but another cell has given that name to something else. "
                f"Rename it there, then run: del {name}"
            )
        if isinstance(value, pint.Unit):
            return value
        if name in self.names:
            return _symbol(name, value)
        if name == "pi":
            return _PI
        raise InputError(self._undefined(name))

    def _undefined(self, name: str) -> str:
        if name.lower() in _OTHER_SPELLINGS and name != "K":
            unit = _OTHER_SPELLINGS[name.lower()]
            return f"{name} is not defined. If you mean the unit, write {unit}"
        values = [n for n, v in self.names.items() if isinstance(v, pint.Quantity | float | int)]
        near = nearest(name, (known for known in values if not known.startswith("_")), cutoff=0.75)
        guess = f" Did you mean {near}?" if near else ""
        return (
            f"{name} is not defined.{guess} Set it on an earlier line, or run the cell that sets it"
        )

    def _call(self, name: str, node: ast.Call) -> Expr:
        args = [self.formula(arg) for arg in node.args]
        most = {"min": 99, "max": 99, "floor": 2, "ceil": 2}.get(name, 1)
        if node.keywords or not 1 <= len(args) <= most:
            raise InputError(f"{name}(...) takes {'one value' if most == 1 else 'values'} alone")
        return FUNCTIONS[name](*args)

    def _from_python(self, node: ast.expr) -> Any:
        """Anything else, such as `result.Mn`, is the student's own Python: its value is used."""
        code = compile(ast.Expression(node), "<calc>", "eval")
        try:
            value = eval(code, UNITS | self.names)
        except NameError as error:
            raise InputError(self._undefined(error.name or "a name")) from None
        except Exception as error:
            raise InputError(str(error).rstrip(".")) from None
        return value if isinstance(value, pint.Unit) else _constant(value, ast.unparse(node))


def _constant(value: object, name: str) -> Constant:
    return Constant.of(read_any(value, name, "12*inch", any_size=True))


def _symbol(name: str, value: object) -> Symbol:
    known = _constant(value, name)
    return Symbol(name, known.value, known.dimension, known.unit)


def _as_formula(term: Any) -> Expr:
    return Constant.of(1 * term) if isinstance(term, pint.Unit) else as_expr(term)


def _combine(op: type, left: Any, right: Any) -> Any:
    apply = _ARITHMETIC[op]
    if isinstance(right, pint.Unit) and op in (ast.Mult, ast.Div):
        if isinstance(left, pint.Unit):
            return apply(left, right)
        return _with_unit(left, apply(units.ureg.dimensionless, right))
    if isinstance(right, pint.Unit) and op is ast.Sub:
        raise InputError("in a formula, join units with *, as in kip*ft, not kip-ft")
    if isinstance(left, pint.Unit) and op is ast.Pow and isinstance(right, Constant):
        return left**right.value
    left, right = _as_formula(left), _as_formula(right)
    if op is ast.Pow and left.dimension == STRESS.dimension and right.value == 0.5:
        raise InputError(_ROOT_OF_STRESS)
    return apply(left, right)


def _with_unit(left: Expr, unit: Any) -> Expr:
    """Joins a unit to the number before it, so that `w * 3*ft` shows as w × 3 ft."""
    if isinstance(left, Constant):
        return Constant.of(left.quantity * unit)
    if left.op == "mul" and isinstance(left.args[1], Constant):
        return left.args[0] * _with_unit(left.args[1], unit)
    if left.op == "div" and all(type(a) is Constant and not a.unit.label for a in left.args):
        return Constant.of(left.value * unit)  # 3/8*inch
    if all(power < 0 for _, power in (1 * unit).unit_items()):
        return left / Constant.of(1 * unit**-1)
    return left * Constant.of(1 * unit)
