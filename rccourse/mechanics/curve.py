"""The moment-curvature curve under a constant axial load, with its events solved exactly.

Curvature is what is imposed, so the curve goes on where the moment falls. All its points are
balanced together: one pass of the root finder serves the whole curve.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rccourse.mechanics.arrays import Floats
from rccourse.mechanics.laws import WithTension
from rccourse.mechanics.roots import find_roots
from rccourse.mechanics.section import CrossSection

COLLAPSE = "axial collapse"

_BALANCED = 1e-11  # of the section's range of axial force
_SOFTENS = 0.002  # below this strain, more strain in the concrete always means more force
_UNIFORM = np.concatenate([-np.geomspace(0.2, 1e-5, 40), [0.0], np.geomspace(1e-5, 0.05, 120)])
_SURVEY = np.concatenate([[0.0], np.geomspace(2e-4, 1, 27)])  # of the greatest possible curvature
# Trial top strains, past the strain under P alone, as shares of curvature times height.
_FEW = np.array([0, 0.02, 0.05, 0.1, 0.16, 0.24, 0.34, 0.46, 0.6, 0.8, 1])[:, None]
_MANY = np.linspace(0, 1, 40)[:, None] ** 2
_FURTHER = np.geomspace(1e-5, 0.05, 60)[:, None]
# And top strains always tried: full tension, and where a softening flange makes the force dip.
_ALWAYS = np.array([-0.2, 0.002, 0.0025, 0.003, 0.0035, 0.004, 0.005, 0.006])[:, None]


class StrainLimit(NamedTuple):
    """An event: the fibre at `depth` reaches `strain`, in compression or else in tension."""

    name: str
    depth: float
    strain: float
    compression: bool
    fails: bool = False


class State(NamedTuple):
    """A strain profile in equilibrium, and its moment."""

    curvature: float
    top: float
    moment: float


@dataclass(frozen=True)
class Curve:
    """`events` holds "peak" and each limit reached on the way. `failure` names the last."""

    curvature: Floats
    top: Floats
    moment: Floats
    events: dict[str, State]
    failure: str


class LoadedSection:
    """A section that holds the load P while it is bent."""

    def __init__(self, section: CrossSection, P: float) -> None:
        self.section, self.P, self.height = section, P, section.height
        laws = [part.law for part in section.concrete]
        # Just short of cracking, so that concrete at this strain still holds.
        brinks = (law.eps_cr * (1 - 1e-9) for law in laws if isinstance(law, WithTension))
        self.eps_cr = next(brinks, None)
        uniform = _UNIFORM if self.eps_cr is None else np.sort([*_UNIFORM, -self.eps_cr])
        forces = section.axial(uniform, 0.0)
        self.least, self.most = float(forces.min()), float(forces.max())
        self.tolerance = _BALANCED * (self.most - self.least)
        trials = uniform[:, None]
        self.unbent = float(self._first_root(trials, np.zeros(1), forces[:, None] - P)[0])

    def excess(self, top: Floats, curvature: Floats) -> Floats:
        return self.section.axial(top, curvature) - self.P

    def top_strain(self, curvature: Floats) -> Floats:
        """The top strain that balances P at each curvature, or NaN where none does."""
        top = self._search(curvature, self.unbent + self.height * curvature * _FEW)
        missed = np.isnan(top)
        if missed.any():
            spread = self.height * curvature[missed]
            trials = [spread * _MANY, np.maximum(spread, 0) + _FURTHER]
            top[missed] = self._search(curvature[missed], self.unbent + np.concatenate(trials))
        return top

    def state(self, curvature: float) -> State:
        top = float(self.top_strain(np.array([curvature]))[0])
        return State(curvature, top, float(self.section.moment(top, curvature)))

    def _search(self, curvature: Floats, trials: Floats) -> Floats:
        rows = [_ALWAYS.repeat(len(curvature), axis=1), trials]
        if self.eps_cr is not None:
            rows.append(self._about_to_crack(curvature, self.eps_cr)[None])
        trials = np.sort(np.concatenate(rows), axis=0)
        return self._first_root(trials, curvature, self.excess(trials, curvature))

    def _about_to_crack(self, curvature: Floats, eps_cr: float) -> Floats:
        return np.maximum(curvature, 0) * self.height - eps_cr

    def _first_root(self, trials: Floats, curvature: Floats, values: Floats) -> Floats:
        """Of several roots, loading finds the uncracked one, or failing that the least crushed."""
        enough = values >= -self.tolerance
        rises = enough[1:] & ~enough[:-1]
        if self.eps_cr is not None:
            brink = self._about_to_crack(curvature, self.eps_cr)
            uncracked = ((trials == brink) & ~enough).any(axis=0) & (brink < _SOFTENS)
            rises &= ~(uncracked & (trials[:-1] < brink))
        row, column, found = rises.argmax(axis=0), np.arange(len(curvature)), rises.any(axis=0)
        top = find_roots(
            lambda top: self.excess(top, curvature),
            trials[row, column],
            trials[row + 1, column],
            values[row, column],
            np.where(found, values[row + 1, column], 0.0),
            self.tolerance,
        )
        return np.where(found, top, np.nan)


def trace(
    loading: LoadedSection, limits: Sequence[StrainLimit], points: int, cambered: bool = False
) -> Curve | None:
    """The curve up to the first limit that `fails`. A `cambered` one starts at zero moment.

    The limits must include a failure in compression and, deeper down, one in tension.
    There is no curve if the section fails before it bends.
    """
    fatal = [limit for limit in limits if limit.fails]
    if np.isnan(loading.unbent) or _passed(fatal, np.array([loading.unbent]), np.zeros(1)).any():
        return None
    start = _camber(loading) if cambered else 0.0
    survey = start + (_beyond_failure(limits) - start) * _SURVEY
    for _ in range(3):
        events, failure = _events(loading, limits, survey)
        end = events[failure]
        if end.curvature <= max(start, 0):
            return None
        # Closer points at first, where cracking and yield turn the curve.
        curvature = start + (end.curvature - start) * np.linspace(0, 1, points)[:-1] ** 2
        top = loading.top_strain(curvature)
        # A bar can pass a limit and unload again between two points of the survey.
        met = [events.get(limit.name, end).curvature for limit in limits]
        passed = _passed(limits, top, curvature)
        missed = (passed & ~passed[:, :1] & (curvature < np.array(met)[:, None])).any(axis=0)
        if not (missed | np.isnan(top)).any():
            break
        survey = np.union1d(survey, curvature)
    table = np.array([curvature, top, loading.section.moment(top, curvature)])
    table = np.column_stack([table[:, ~np.isnan(top)], end])
    table = _with_states(table, list(events.values()))
    events["peak"] = _peak(loading, table)
    table = _with_states(table, list(events.values()))
    return Curve(table[0], table[1], table[2], events, failure)


def _events(
    loading: LoadedSection, limits: Sequence[StrainLimit], survey: Floats
) -> tuple[dict[str, State], str]:
    """Survey the path coarsely, then solve for each limit between the points either side of it."""
    curvature = survey.copy()
    top = loading.top_strain(curvature)
    passed = _passed(limits, top, curvature)
    over = np.isnan(top) | passed[[limit.fails for limit in limits]].any(axis=0)
    last = int(over.argmax())
    if np.isnan(top[last]):  # there may still be limits between the last point and the collapse
        curvature[last], top[last] = _last_before(loading, [], curvature[last - 1 : last + 1])
        passed = _passed(limits, top, curvature)
    after = passed.argmax(axis=1)
    met = [i for i in range(len(limits)) if passed[i, after[i]] and 0 < after[i] <= last]
    names = [limits[i].name for i in met]
    found = _meet(
        loading, [limits[i] for i in met], curvature[after[met] - 1], curvature[after[met]]
    )
    fatal = [limits[i].fails for i in met]
    if not any(fatal):
        names, fatal = [*names, COLLAPSE], [*fatal, True]
        found = np.append(found, [[curvature[last]], [top[last]]], axis=1)
    moments = loading.section.moment(found[1], found[0])
    events: dict[str, State] = {}
    for i in np.lexsort((fatal, found[0])):
        state = State(float(found[0, i]), float(found[1, i]), float(moments[i]))
        events.setdefault(names[i], state)
        if fatal[i]:
            break
    return events, names[i]


def _beyond_failure(limits: Sequence[StrainLimit]) -> float:
    """A curvature at which either something has crushed or something has snapped."""
    failures = [limit for limit in limits if limit.fails]
    return 1.01 * min(
        (crush.strain - snap.strain) / (snap.depth - crush.depth)
        for crush in failures
        for snap in failures
        if crush.compression and not snap.compression and snap.depth > crush.depth
    )


def _passed(limits: Sequence[StrainLimit], top: Floats, curvature: Floats) -> np.ndarray:
    """Whether each limit (a row) has been reached in each state (a column)."""
    columns = np.array([limit[1:4] for limit in limits]).reshape(-1, 3).T[:, :, None]
    depth, strain, compression = columns
    reached: np.ndarray = (top - curvature * depth - strain) * (2 * compression - 1) >= 0
    return reached


def _meet(
    loading: LoadedSection, limits: Sequence[StrainLimit], before: Floats, after: Floats
) -> Floats:
    """Curvatures and top strains: each profile pivots about its limit until the forces balance."""
    depth, strain = np.array([limit[1:3] for limit in limits]).reshape(-1, 2).T

    def excess(curvature: Floats) -> Floats:
        return loading.excess(strain + curvature * depth, curvature)

    first, second = excess(np.array([before, after]))
    bracketed = first * second <= 0
    second = np.where(bracketed, second, 0.0)
    curvature = find_roots(excess, before, after, first, second, loading.tolerance)
    found = np.array([curvature, strain + curvature * depth])
    stable = loading.excess(found[1] + 1e-8, curvature) > 0
    # Where a flange cracks or spalls all at once, the section jumps past the limit.
    for i in np.flatnonzero(~(bracketed & stable)).tolist():
        found[:, i] = _last_before(loading, [limits[i]], np.array([before[i], after[i]]))
    return found


def _last_before(
    loading: LoadedSection, limits: Sequence[StrainLimit], span: Floats
) -> tuple[float, float]:
    """The last curvature in `span` that balances and is short of the limits, and its top strain."""
    for _ in range(6):
        curvature = np.linspace(span[0], span[1], 9)
        top = loading.top_strain(curvature)
        over = np.isnan(top) | _passed(limits, top, curvature).any(axis=0)
        over[0], over[-1] = False, True
        last = int(over.argmax()) - 1
        span = curvature[last : last + 2]
    return float(curvature[last]), float(top[last])


def _peak(loading: LoadedSection, table: Floats) -> State:
    """The greatest moment: the best point so far, then ever closer points either side of it."""
    best = int(table[2].argmax())
    peak = State(*table[:, best].tolist())
    if best == table.shape[1] - 1 and _still_rising(loading, table):
        return peak
    for _ in range(3):
        span = table[0, max(best - 1, 0) : best + 2]
        curvature = np.linspace(span[0], span[-1], 41)
        top = loading.top_strain(curvature)
        table = np.array([curvature, top, loading.section.moment(top, curvature)])
        best = int(np.nanargmax(table[2]))
        if table[2, best] > peak.moment * (1 + 1e-9):
            peak = State(*table[:, best].tolist())
    return peak


def _still_rising(loading: LoadedSection, table: Floats) -> bool:
    """Whether the moment grows with curvature at the last point, with P held."""
    curvature, top, _ = table[:, -1]
    nudge = 1e-6 * curvature
    nearby = top - np.array([0, nudge * loading.height, 0]), curvature - np.array([0, 0, nudge])
    N, M = loading.section.axial(*nearby), loading.section.moment(*nearby)
    return bool((M[0] - M[2]) * (N[0] - N[1]) > (M[0] - M[1]) * (N[0] - N[2]))


def _camber(loading: LoadedSection) -> float:
    """The curvature at which the moment is zero; or zero, if the section cannot reach it."""
    span = np.concatenate([[0.0], -np.geomspace(1e-6, 0.004, 24)]) / loading.height

    def moment(curvature: Floats) -> Floats:
        return loading.section.moment(loading.top_strain(curvature), curvature)

    moments = moment(span)
    first = int((moments <= 0).argmax())
    if first == 0:
        return 0.0
    a, b = slice(first - 1, first), slice(first, first + 1)
    root = find_roots(moment, span[a], span[b], moments[a], moments[b], 1e-8 * moments[0])
    return float(np.nan_to_num(root[0]))


def _with_states(table: Floats, states: Sequence[State]) -> Floats:
    """The table of points, with each state in place of the nearest point that is not one."""
    table = table.copy()
    fixed = np.zeros(table.shape[1], dtype=bool)
    fixed[[0, -1]] = True
    for state in states:
        fixed |= table[0] == state.curvature
    for state in states:
        if state.curvature not in table[0]:
            nearest = np.where(fixed, np.inf, np.abs(table[0] - state.curvature)).argmin()
            table[:, nearest], fixed[nearest] = state, True
    return table[:, table[0].argsort()]
