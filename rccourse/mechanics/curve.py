"""The moment-curvature curve of a section under a constant axial load.

Curvature is what is imposed, so the curve goes on where the moment falls.

1. Find where it cracks, yields and fails (`events`).
2. Balance the forces at curvatures from the start up to failure (`balance`).
3. Find the greatest moment, and put every event on the curve as one of its points.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from rccourse.mechanics.arrays import Floats
from rccourse.mechanics.balance import LoadedSection, State
from rccourse.mechanics.events import StrainLimit, find_events, has_failed, were_overlooked

_COARSE = np.append(0.0, np.geomspace(2e-4, 1, 27))  # shares of the way to certain failure
_MOST_PASSES = 3
_UPWARD = np.append(0.0, -np.geomspace(1e-6, 0.004, 24))  # trial cambers: curvature times height
_PEAK_ROUNDS = 3
_PEAK_POINTS = 41  # in each round, which so makes the gap between them 20 times smaller
_SAME = 1e-9  # moments this close are equal, so a peak at an event stays exactly on it


@dataclass(frozen=True)
class Curve:
    """`events` holds "peak" and each limit reached on the way. `failure` names the last."""

    curvature: Floats
    top: Floats
    moment: Floats
    events: dict[str, State]
    failure: str


def trace(
    loaded: LoadedSection, limits: Sequence[StrainLimit], count: int, cambered: bool = False
) -> Curve | None:
    """`count` points, up to the first limit that `fails`. A `cambered` curve starts at zero moment.

    The limits must include a failure in compression and, deeper down, one in tension.
    There is no curve if the section fails before it bends.
    """
    if has_failed(limits, np.array([loaded.unbent]), np.zeros(1)).any():
        return None
    start = _camber(loaded) if cambered else 0.0
    coarse = start + (_beyond_failure(limits) - start) * _COARSE
    for _ in range(_MOST_PASSES):
        events = find_events(loaded, limits, coarse)
        end = events.states[events.failure]
        if end.curvature <= 0:
            return None
        # Squaring packs the points closer at first, where cracking and yield turn the curve.
        curvature = start + (end.curvature - start) * np.linspace(0, 1, count)[:-1] ** 2
        top = loaded.top_strain(curvature)
        if not were_overlooked(limits, events, top, curvature):
            break
        coarse = np.union1d(coarse, curvature)
    points = _with_events([*loaded.with_moments(top, curvature), end], events.states.values())
    states = events.states | {"peak": _find_peak(loaded, points)}
    points = _with_events(points, states.values())
    curvature, top, moment = map(np.array, zip(*points, strict=True))
    return Curve(curvature=curvature, top=top, moment=moment, events=states, failure=events.failure)


def _camber(loaded: LoadedSection) -> float:
    """The upward curvature at which the moment is zero; or zero, if there is none."""
    curvature = loaded.curvature_at(0.0, _UPWARD / loaded.height)
    return 0.0 if math.isnan(curvature) else curvature


def _beyond_failure(limits: Sequence[StrainLimit]) -> float:
    """A curvature too steep to fit between the strain that crushes and the strain that snaps."""
    crushing = [limit for limit in limits if limit.fails and limit.compression]
    fracture = [limit for limit in limits if limit.fails and not limit.compression]
    return 1.01 * min(
        (crush.strain - breaks.strain) / (breaks.depth - crush.depth)
        for crush in crushing
        for breaks in fracture
        if breaks.depth > crush.depth
    )


def _with_events(points: list[State], events: Collection[State]) -> list[State]:
    """Each event takes the place of the nearest ordinary point, so the count stays the same."""
    points, curvature = points.copy(), np.array([point.curvature for point in points])
    ordinary = np.ones(len(points), dtype=bool)
    for special in (points[0], *events):
        ordinary &= curvature != special.curvature
    for event in events:
        if event.curvature not in curvature:
            i = int(np.where(ordinary, np.abs(curvature - event.curvature), np.inf).argmin())
            points[i], curvature[i], ordinary[i] = event, event.curvature, False
    return sorted(points)


def _find_peak(loaded: LoadedSection, points: Sequence[State]) -> State:
    """`points` are in order of curvature, and end at failure."""
    best = _strongest(points)
    if best == points[-1] and _is_rising(loaded, best):
        return best
    for _ in range(_PEAK_ROUNDS):
        i = points.index(_strongest(points))
        beside = points[max(i - 1, 0) : i + 2]
        points = loaded.states(np.linspace(beside[0].curvature, beside[-1].curvature, _PEAK_POINTS))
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
