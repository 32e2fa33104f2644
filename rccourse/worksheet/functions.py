"""The functions that a formula may call."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

from rccourse.errors import InputError
from rccourse.model.bars import read_bar, read_bars
from rccourse.sheet import expression
from rccourse.sheet.expression import Constant, Expr, Shown, choice, condition, form, refuse
from rccourse.units.kinds import STRESS, WORD, kind_of
from rccourse.worksheet.values import Term, Vector, each, for_user, form_of, items_of, length

ROOT_OF_STRESS = (
    "the root of a stress depends on its unit. Write sqrt_psi(fc) for a rule in psi, "
    "or sqrt_MPa(fc) for one in MPa"
)
_ROUNDINGS = {"floor": expression.floor, "ceil": expression.ceil, "round": expression.rounded}


def sqrt(x: Expr) -> Expr:
    if x.dimension == STRESS.dimension:
        refuse(ROOT_OF_STRESS)
    return expression.sqrt(x)


def _rounding(name: str) -> Callable[..., Expr]:
    def to_step(x: Expr, step: Expr | None = None) -> Expr:
        if any(x.dimension) != bool(step and any(step.dimension)):
            unit = kind_of(x.dimension).us.spelling.replace("in", "inch")
            mend = f"{name}(x, 1*{unit})" if unit else f"{name}(x)"
            refuse(f"to round {kind_of(x.dimension).noun}, write {mend}")
        if name == "round" and step and not any(step.dimension) and step.value.is_integer():
            step = expression.as_expr(10.0**-step.value)  # a count of decimals, as in Python
        return _ROUNDINGS[name](x, step)

    return to_step


def _of_a_number(name: str) -> Callable[..., Expr]:
    return lambda x: expression.function(name, x)


def _of_bars(name: str) -> Callable[..., Expr]:
    def of_bars(bars: Expr) -> Expr:
        shown = form(name, bars)
        try:
            given = for_user(bars) if bars.dimension == WORD.dimension else str(for_user(bars))
            counted = read_bars(given, name, metric=False) if _is_counted(given) else None
            bar = counted.bar if counted else read_bar(given, f"the bar in {name}(...)")
        except InputError:
            if expression.is_checked():
                raise
            return shown
        size = counted.area if counted and name == "area" else getattr(bar, name)
        return Shown(shown, Constant.of(size))

    return of_bars


def _is_counted(bars: str) -> bool:
    return (
        bars.lstrip("( ")[:1].isdigit()
        and not bars.removesuffix("mm").strip().replace(".", "").isdigit()
    )


def _over_items(name: str, combine: Callable[..., Expr]) -> Callable[..., Term]:
    """One vector gives one value. Several values are combined item by item."""

    def over(*terms: Term) -> Term:
        if terms[1:]:
            return each(combine, *terms)
        return Shown(form(name, form_of(terms[0])), combine(*items_of(terms[0])))

    return over


def between(x: Expr, bounds: Sequence[Expr], values: Sequence[Expr]) -> Expr:
    """The value for the interval in which `x` lies. There is one more value than bounds."""
    if not bounds:
        return values[0]
    half = len(bounds) // 2
    below = between(x, bounds[:half], values[: half + 1])
    above = between(x, bounds[half + 1 :], values[half + 1 :])
    return choice(condition("<", x, bounds[half]), below, above)


def _interp(x: Term, xs: Term, ys: Term) -> Term:
    """Along straight lines between the points of a table, and level beyond its ends."""
    if not (isinstance(xs, Vector) and isinstance(ys, Vector) and length(xs, ys)):
        raise InputError("interp takes a value and two vectors, as in interp(t, [3, 6], [1, 1.2])")
    if any(first.value >= second.value for first, second in pairwise(xs.items)):
        refuse("the values in the first vector of interp must increase")
    points = list(zip(xs.items, ys.items, strict=True))

    def at(x: Expr) -> Expr:
        lines = [y0 + (y1 - y0) * (x - x0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(points)]
        body = between(x, xs.items, [ys.items[0], *lines, ys.items[-1]])
        return Shown(form("interp", x, xs.form, ys.form), body)

    return each(at, x)


def _item_by_item(operation: Callable[..., Expr]) -> Callable[..., Term]:
    return lambda *terms: each(operation, *terms)


_OF_ONE: dict[str, Callable[..., Expr]] = {
    "sqrt": sqrt,
    "cbrt": expression.cbrt,
    "sqrt_psi": expression.sqrt_psi,
    "sqrt_MPa": expression.sqrt_MPa,
    "abs": Expr.__abs__,
    **{name: _of_a_number(name) for name in ("sin", "cos", "tan", "asin", "acos", "atan")},
    **{name: _of_a_number(name) for name in ("exp", "log", "log10")},
    **{name: _of_bars(name) for name in ("area", "diameter")},
}
# Each with the fewest and the most values that it takes.
FUNCTIONS: dict[str, tuple[Callable[..., Term], int, float]] = {
    **{name: (_item_by_item(operation), 1, 1) for name, operation in _OF_ONE.items()},
    **{name: (_item_by_item(_rounding(name)), 1, 2) for name in _ROUNDINGS},
    "min": (_over_items("min", expression.minimum), 1, math.inf),
    "max": (_over_items("max", expression.maximum), 1, math.inf),
    "sum": (_over_items("sum", lambda *terms: expression.total(terms)), 1, math.inf),
    "interp": (_interp, 3, 3),
}


def find_root(function: Callable[[float], float], low: float, high: float) -> float | None:
    """By bisection, which a kink cannot mislead. None if both ends have the same sign."""
    at_low, at_high = function(low), function(high)
    if not at_low or not at_high:
        return high if at_low else low
    if (at_low > 0) == (at_high > 0):
        return None
    for _ in range(60):
        middle = (low + high) / 2
        if not (found := function(middle)):
            return middle
        if (found > 0) == (at_low > 0):
            low = middle
        else:
            high = middle
    return high
