"""Round numbers that look random, and are the same on any machine and in any release.

A draw is the SHA-256 of the seed, the attempt and the draw's place in the attempt. Classes in
progress depend on that recipe, so it must never change.
"""

import hashlib
import json
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, TypeVar

from rccourse.errors import InputError, quoted
from rccourse.units.numbers import whole_above, whole_below
from rccourse.units.reading import Given, read_any
from rccourse.units.registry import DIMENSIONLESS, plain, scale_of

Option = TypeVar("Option")
_read_text = lru_cache(maxsize=512)(read_any)  # the same bounds come again at every attempt


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, separators=(",", ":")).encode()).hexdigest()


class Draw:
    """One attempt at a set of numbers."""

    def __init__(self, seed: Sequence[str], attempt: int) -> None:
        self._seed, self._attempt, self._place = seed, attempt, 0

    def _index(self, count: int) -> int:
        self._place += 1
        return int(digest(*self._seed, self._attempt, self._place), 16) % count

    def one_of(self, *options: Option) -> Option:
        """One of the options, as it was given."""
        if len(options) < 2:
            raise InputError('one_of needs two options or more, as in one_of("#8", "#9").')
        return options[self._index(len(options))]

    def between(self, low: Given | float, high: Given | float, step: Given | float = 1) -> Any:
        """A whole multiple of `step`, in its unit, from `low` to `high` inclusive."""
        least, most, pace = (
            (_read_text if isinstance(value, str) else read_any)(value, name, '"12 in"')
            for name, value in (("low", low), ("high", high), ("step", step))
        )

        def refusal(cause: str) -> InputError:
            return InputError(f"between({quoted(low)}, {quoted(high)}, step={quoted(step)}){cause}")

        if len({scale_of(value).dimension for value in (least, most, pace)}) > 1:
            raise refusal(
                ': all three need like units, as in between("12 in", "18 in", step="2 in").'
            )
        if pace.magnitude <= 0:
            raise refusal(": the step must be greater than zero.")
        first = whole_above(plain(least) / plain(pace))
        last = whole_below(plain(most) / plain(pace))
        if last < first:
            raise refusal(" holds no multiple of the step. Widen the range.")
        multiple = first + self._index(last - first + 1)
        number = float(f"{multiple * pace.magnitude:.12g}")  # 3 × 0.1 is to be 0.3
        if scale_of(pace).dimension != DIMENSIONLESS:
            return number * pace.units
        number *= scale_of(pace).factor
        return round(number) if isinstance(step, int) else number
