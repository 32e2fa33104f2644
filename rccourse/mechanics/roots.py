"""Roots of many equations at once, each kept inside its own bracket."""

from collections.abc import Callable

import numpy as np

from rccourse.mechanics.arrays import Floats

_BISECT_AFTER = 10
_MOST_STEPS = 130


def find_roots(
    function: Callable[[Floats], Floats],
    a: Floats,
    b: Floats,
    fa: Floats,
    fb: Floats,
    tolerance: float,
) -> Floats:
    """Where `function` is within `tolerance` of zero, given values of opposite sign at a and b.

    This is false position with the Anderson-Björck scaling. Newton's method would be thrown off
    where a bar yields; a bracket cannot be. A bracket around a jump has no root and gives NaN.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        for step in range(_MOST_STEPS):
            unsolved = np.abs(fb) > tolerance
            if not unsolved.any():
                return b
            slow = step >= _BISECT_AFTER and step % 2 == 0
            x = np.where(unsolved, b + (a - b) * (0.5 if slow else fb / (fb - fa)), b)
            fx = function(x)
            shrink = 1 - fx / fb
            crossed = shrink > 1
            a = np.where(crossed, b, a)
            fa = np.where(crossed, fb, fa * np.where(shrink > 0, shrink, 0.5))
            b, fb = x, fx
    return np.where(np.abs(fb) > tolerance, np.nan, b)
