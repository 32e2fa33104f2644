"""Where along a moment-curvature curve the section cracks, yields, spalls and fails.

Each event is a known strain at a known depth, as first yield is in lesson 14.

1. Sample the curve at a few curvatures, to see between which two each strain is reached.
2. Hold that strain at that depth, and turn the profile about it until the forces balance.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rccourse.mechanics.arrays import Flags, Floats
from rccourse.mechanics.balance import LoadedSection, State
from rccourse.mechanics.roots import close_in, find_roots, first_bracket

COLLAPSE = "axial collapse"  # no strain profile carries the load any longer

_NUDGE = 1e-8  # a strain


class StrainLimit(NamedTuple):
    """The fiber at `depth` reaches `strain`, in compression or else in tension."""

    name: str
    depth: float
    strain: float
    compression: bool
    fails: bool = False

    def is_passed(self, top: Floats, curvature: Floats) -> Flags:
        strain = top - curvature * self.depth
        return strain >= self.strain if self.compression else strain <= self.strain


class Events(NamedTuple):
    """The state at each limit that is reached, in order. `failure` names the last."""

    states: dict[str, State]
    failure: str


def has_failed(limits: Sequence[StrainLimit], top: Floats, curvature: Floats) -> Flags:
    """Whether each profile is past a limit that `fails`, or could not be balanced at all."""
    failed = np.isnan(top)
    for limit in limits:
        if limit.fails:
            failed |= limit.is_passed(top, curvature)
    return failed


def find_events(loaded: LoadedSection, limits: Sequence[StrainLimit], coarse: Floats) -> Events:
    """`coarse` is rising curvatures, from the start of the curve to beyond its end."""
    top, curvature = _sample_to_failure(loaded, limits, coarse)
    # The first point past each limit. That is 0 for one passed from the start, or never.
    first_past = np.array([limit.is_passed(top, curvature).argmax() for limit in limits])
    reached = [limit for limit, point in zip(limits, first_past, strict=True) if point > 0]
    after = first_past[first_past > 0]
    found = zip(_states_at(loaded, reached, curvature[[after - 1, after]]), reached, strict=True)

    states: dict[str, State] = {}
    for state, limit in sorted(found, key=lambda pair: (pair[0].curvature, pair[1].fails)):
        states.setdefault(limit.name, state)  # of several layers, the first to yield
        if limit.fails:
            return Events(states, limit.name)
    (states[COLLAPSE],) = loaded.with_moments(top[-1:], curvature[-1:])
    return Events(states, COLLAPSE)


def were_overlooked(
    limits: Sequence[StrainLimit], events: Events, top: Floats, curvature: Floats
) -> bool:
    """Whether these closer points show something that happened sooner than `events` has it.

    Between two coarse points, a bar can pass a limit and then unload again.
    """
    for limit in limits:
        passed = limit.is_passed(top, curvature)
        found = events.states.get(limit.name, events.states[events.failure])
        if not passed[0] and (curvature[passed] < found.curvature).any():
            return True
    return bool(np.isnan(top).any())


def _sample_to_failure(
    loaded: LoadedSection, limits: Sequence[StrainLimit], coarse: Floats
) -> tuple[Floats, Floats]:
    """Top strains and curvatures, ending with the first that has failed or else at collapse."""
    top = loaded.top_strain(coarse)
    count = int(has_failed(limits, top, coarse).argmax()) + 1
    top, curvature = top[:count], coarse[:count].copy()
    if np.isnan(top[-1]):
        top[-1], curvature[-1] = _last_before(loaded, None, curvature[-2:])
    return top, curvature


def _states_at(loaded: LoadedSection, limits: Sequence[StrainLimit], spans: Floats) -> list[State]:
    """The state at each limit. `spans` has a column for each: a curvature before it, and after."""
    depth = np.array([limit.depth for limit in limits])
    strain = np.array([limit.strain for limit in limits])

    def excess(curvature: Floats) -> Floats:
        return loaded.excess(strain + curvature * depth, curvature)

    values = excess(spans)
    bracket = first_bracket(spans, values, values[:1] * values[1:] <= 0)
    curvature = find_roots(excess, bracket, loaded.tolerance)
    top = strain + curvature * depth
    # A section can rest only where more strain gives more force. Where a flange cracks or spalls
    # all at once, the limit has no such balance, and the section jumps past it.
    stable = loaded.excess(top + _NUDGE, curvature) > 0
    for i in np.flatnonzero(~stable).tolist():
        top[i], curvature[i] = _last_before(loaded, limits[i], spans[:, i])
    return loaded.with_moments(top, curvature)


def _last_before(
    loaded: LoadedSection, limit: StrainLimit | None, span: Floats
) -> tuple[float, float]:
    """The last top strain and curvature in `span` that balance, and are short of any limit."""

    def is_past(curvature: Floats) -> Flags:
        top = loaded.top_strain(curvature)
        return np.isnan(top) | (limit is not None and limit.is_passed(top, curvature))

    curvature, _ = close_in(is_past, np.linspace(span[0], span[1], 9), parts=8, rounds=6)
    return float(loaded.top_strain(np.array([curvature]))[0]), curvature
