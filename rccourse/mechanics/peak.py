"""The greatest moment on a moment-curvature curve: its best point, then closer ones beside that."""

from collections.abc import Sequence
from operator import attrgetter

import numpy as np

from rccourse.mechanics.balance import LoadedSection, State

_ROUNDS = 3
_POINTS = 41  # in each round, which so makes the gap between them 20 times smaller
_SAME = 1e-9  # moments this close are equal, so a peak at an event stays exactly on it


def find_peak(loaded: LoadedSection, points: Sequence[State]) -> State:
    """`points` are in order of curvature, and end at failure."""
    best = _strongest(points)
    if best == points[-1] and _is_rising(loaded, best):
        return best
    for _ in range(_ROUNDS):
        i = points.index(_strongest(points))
        beside = points[max(i - 1, 0) : i + 2]
        points = loaded.states(np.linspace(beside[0].curvature, beside[-1].curvature, _POINTS))
    better = _strongest(points)
    return better if better.moment - best.moment > _SAME * abs(best.moment) else best


def _strongest(points: Sequence[State]) -> State:
    return max(points, key=attrgetter("moment"))


def _is_rising(loaded: LoadedSection, state: State) -> bool:
    """Whether a little less curvature, under the same load, would give less moment.

    Easing the curvature alone changes the force as well as the moment. Easing the top strain too,
    by just enough, puts the force back. The moment must be down after both.
    """
    step = 1e-6 * state.curvature
    top = state.top - np.array([0, 0, step * loaded.height])
    curvature = state.curvature - np.array([0, step, 0])
    P, M = loaded.section.axial(top, curvature), loaded.section.moment(top, curvature)
    (dP_curvature, dP_top), (dM_curvature, dM_top) = P[1:] - P[0], M[1:] - M[0]
    # dM_curvature − dM_top × dP_curvature/dP_top < 0, multiplied through by dP_top, a negative.
    return bool(dM_curvature * dP_top > dM_top * dP_curvature)
