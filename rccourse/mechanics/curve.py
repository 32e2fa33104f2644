"""The moment-curvature curve of a section under a constant axial load.

Curvature is what is imposed, so the curve goes on where the moment falls.

1. Find where it cracks, yields and fails (`events`).
2. Balance the forces at curvatures from the start up to failure (`balance`).
3. Find the greatest moment (`peak`), and put every event on the curve as one of its points.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from rccourse.mechanics.arrays import Floats
from rccourse.mechanics.balance import LoadedSection, State
from rccourse.mechanics.events import StrainLimit, find_events, has_failed, were_overlooked
from rccourse.mechanics.peak import find_peak

_SURVEY = np.append(0.0, np.geomspace(2e-4, 1, 27))  # shares of the way to certain failure
_MOST_SURVEYS = 3
_UPWARD = np.append(0.0, -np.geomspace(1e-6, 0.004, 24))  # trial cambers: curvature times height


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
    survey = start + (_beyond_failure(limits) - start) * _SURVEY
    for _ in range(_MOST_SURVEYS):
        events = find_events(loaded, limits, survey)
        end = events.states[events.failure]
        if end.curvature <= 0:
            return None
        # Squaring packs the points closer at first, where cracking and yield turn the curve.
        curvature = start + (end.curvature - start) * np.linspace(0, 1, count)[:-1] ** 2
        top = loaded.top_strain(curvature)
        if not were_overlooked(limits, events, top, curvature):
            break
        survey = np.union1d(survey, curvature)
    points = _with_events([*loaded.with_moments(top, curvature), end], events.states.values())
    states = events.states | {"peak": find_peak(loaded, points)}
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
    snapping = [limit for limit in limits if limit.fails and not limit.compression]
    return 1.01 * min(
        (crush.strain - snap.strain) / (snap.depth - crush.depth)
        for crush in crushing
        for snap in snapping
        if snap.depth > crush.depth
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
