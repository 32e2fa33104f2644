"""Trial and error, done for many equations at once.

First try a ladder of values, to find two between which the function changes sign: a *bracket*.
Then close in. Newton's method would be thrown off where a bar yields, but a bracket cannot be.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rccourse.mechanics.arrays import Flags, Floats

_BISECT_AFTER = 10
_MOST_STEPS = 130


class Bracket(NamedTuple):
    """The function is fa at a, and fb at b. Where there is no root to find, b and fb are NaN."""

    a: Floats
    b: Floats
    fa: Floats
    fb: Floats


def rises(values: Floats, tolerance: float) -> Flags:
    """For each step from one trial (a row) to the next, whether the function climbs to zero."""
    reached = values >= -tolerance
    return reached[1:] & ~reached[:-1]


def first_bracket(trials: Floats, values: Floats, steps: Flags) -> Bracket:
    """For each case (a column), the two trials either side of the first step that is flagged."""
    step, case = steps.argmax(axis=0), np.arange(values.shape[1])
    found = steps[step, case]
    return Bracket(
        a=trials[step, case],
        b=np.where(found, trials[step + 1, case], np.nan),
        fa=values[step, case],
        fb=np.where(found, values[step + 1, case], np.nan),
    )


def find_roots(function: Callable[[Floats], Floats], bracket: Bracket, tolerance: float) -> Floats:
    """Where `function` is within `tolerance` of zero; NaN if it only jumps across zero.

    Each guess is where the straight line between the bracket's ends crosses zero. An end that is
    kept has its value scaled down (Anderson and Björck), so that it cannot hold the search back.
    """
    a, b, fa, fb = bracket
    with np.errstate(divide="ignore", invalid="ignore"):
        for step in range(_MOST_STEPS):
            unsolved = np.abs(fb) > tolerance
            if not unsolved.any():
                return b
            bisect = step >= _BISECT_AFTER and step % 2 == 0
            x = np.where(unsolved, b + (a - b) * (0.5 if bisect else fb / (fb - fa)), b)
            fx = function(x)
            scale = 1 - fx / fb
            changed_sign = scale > 1
            a = np.where(changed_sign, b, a)
            fa = np.where(changed_sign, fb, fa * np.where(scale > 0, scale, 0.5))
            b, fb = x, fx
    return np.where(np.abs(fb) > tolerance, np.nan, b)


def close_in(
    is_past: Callable[[Floats], Flags], trials: Floats, parts: int, rounds: int
) -> tuple[float, float]:
    """Two close values either side of where `is_past` first turns true, even if that is a jump.

    The first trial counts as short of it, and the last as past it. Each round takes the step in
    which the change lies, and divides it into `parts` for the next.
    """
    for _ in range(rounds):
        step = int(np.append(is_past(trials[1:-1]), True).argmax())
        before, after = float(trials[step]), float(trials[step + 1])
        trials = np.linspace(before, after, parts + 1)
    return before, after
