"""One point of a moment-curvature curve: the strain profile whose forces balance the load.

This is lesson 14's trial and error, with the curvature chosen and the top strain guessed.

1. Add up the forces for a ladder of top strains.
2. Find two neighbors between which the sum rises through the load, and close in.

Concrete that cracks or softens can balance one load in several ways. A section that is bent from
rest stays uncracked if it can. Otherwise it takes the least top strain that will do. That may be on
a hump which only just reaches the load, so the ladder gets more rungs wherever it shows a hump.
"""

import math
from typing import NamedTuple

import numpy as np

from rccourse.mechanics.arrays import Flags, Floats, per_trial
from rccourse.mechanics.laws import WithTension
from rccourse.mechanics.roots import find_roots, first_bracket, rises
from rccourse.mechanics.section import CrossSection

_BALANCED = 1e-11  # of the section's range of axial force
_MOST_CLIMBS = 6
_SOFTENS = 0.002  # below this strain, more strain in the concrete always means more force

# The ladder for a section that is not bent: strains from far in tension to far in compression.
_UNIFORM = np.concatenate([-np.geomspace(0.2, 1e-5, 40), [0.0], np.geomspace(1e-5, 0.05, 120)])
# Bending raises the top strain by κc. These are trial values of c, as shares of the height.
_COARSE = per_trial([0, 0.02, 0.05, 0.1, 0.16, 0.24, 0.34, 0.46, 0.6, 0.8, 1])
_FINE = per_trial(np.linspace(0, 1, 40) ** 2)
# A softening section may need even more strain than c = h gives, by one of these.
_EXTRA = per_trial(np.geomspace(1e-5, 0.05, 60))
# Top strains on every ladder: full tension, and where a softening flange makes the force dip.
_ALWAYS = per_trial([-0.2, 0.002, 0.0025, 0.003, 0.0035, 0.004, 0.005, 0.006])


class State(NamedTuple):
    """A strain profile in equilibrium, and its moment."""

    curvature: float
    top: float
    moment: float


class LoadedSection:
    """A section that holds the load P while it is bent.

    `unbent` is its strain under P alone, or NaN if P is outside the range from `least` to `most`.
    Forces count as balanced within `tolerance`, which is by default a tiny share of that range.
    """

    def __init__(self, section: CrossSection, P: float, tolerance: float | None = None) -> None:
        self.section, self.P, self.height = section, P, section.height
        self._eps_cr, self._depths = _short_of_cracking(section), _trial_depths(section)
        trials = _UNIFORM if self._eps_cr is None else np.sort(np.append(_UNIFORM, -self._eps_cr))
        forces = section.axial(trials, 0.0)
        self.least, self.most = float(forces.min()), float(forces.max())
        self.tolerance = tolerance or _BALANCED * (self.most - self.least)
        self.unbent = float(self._solve(np.zeros(1), per_trial(trials), per_trial(forces - P))[0])

    def excess(self, top: Floats, curvature: Floats) -> Floats:
        """The out-of-balance force."""
        return self.section.axial(top, curvature) - self.P

    def top_strain(self, curvature: Floats) -> Floats:
        """The top strain that balances P at each curvature, or NaN where none does."""
        top = self._search(curvature, self.unbent + curvature * self._depths)
        # Near collapse the balance may be off the end of that ladder, or between its rungs.
        if (missed := np.isnan(top)).any():
            across = curvature[missed] * self.height
            gains = np.concatenate([across * _FINE, np.maximum(across, 0) + _EXTRA])
            top[missed] = self._search(curvature[missed], self.unbent + gains)
        return top

    def states(self, curvature: Floats) -> list[State]:
        """The state at each curvature that has one."""
        return self.with_moments(self.top_strain(curvature), curvature)

    def with_moments(self, top: Floats, curvature: Floats) -> list[State]:
        """The states of profiles that have been balanced, leaving out any that could not be."""
        table = np.array([curvature, top, self.section.moment(top, curvature)])
        return list(map(State._make, table[:, ~np.isnan(top)].T.tolist()))

    def curvature_at(self, M: float, trials: Floats) -> float:
        """The curvature at which the moment reaches M, searching from zero along `trials`.

        It is NaN if the moment never gets there, or is past M from the start.
        """
        way, tolerance = np.sign(trials[-1]), 10 * self.tolerance * self.height

        def past(curvature: Floats) -> Floats:
            beyond: Floats = way * (self.section.moment(self.top_strain(curvature), curvature) - M)
            return beyond

        values = per_trial(past(trials))
        if values[0, 0] >= -tolerance:
            return math.nan
        bracket = first_bracket(per_trial(trials), values, rises(values, tolerance))
        return float(find_roots(past, bracket, tolerance)[0])

    def _search(self, curvature: Floats, trials: Floats) -> Floats:
        """Completes the ladder, and solves on it."""
        rungs = [trials, _ALWAYS.repeat(len(curvature), axis=1)]
        if self._eps_cr is not None:
            rungs.append(self._about_to_crack(curvature, self._eps_cr)[None])
        ladder = np.sort(np.concatenate(rungs), axis=0)
        return self._climb(curvature, ladder, _MOST_CLIMBS)

    def _climb(self, curvature: Floats, ladder: Floats, rounds: int) -> Floats:
        """Solves, and then looks closer at any earlier hump, whose top may balance too."""
        excess = self.excess(ladder, curvature)
        top = self._solve(curvature, ladder, excess)
        humps = _humps(ladder, excess) & ~(ladder[1:-1] >= top)  # all count if top is NaN
        if rounds and (cases := np.flatnonzero(humps.any(axis=0))).size:
            below = humps.argmax(axis=0)[cases]
            rungs = np.linspace(ladder[below, cases], ladder[below + 2, cases], 12)[1:-1]
            closer = np.sort(np.concatenate([ladder[:, cases], rungs]), axis=0)
            top[cases] = self._climb(curvature[cases], closer, rounds - 1)
        return top

    def _solve(self, curvature: Floats, ladder: Floats, excess: Floats) -> Floats:
        steps = rises(excess, self.tolerance)
        if self._eps_cr is not None:
            brink = self._about_to_crack(curvature, self._eps_cr)
            steps &= ~self._cracks_needlessly(brink, ladder, excess)
        bracket = first_bracket(ladder, excess, steps)
        return find_roots(lambda top: self.excess(top, curvature), bracket, self.tolerance)

    def _about_to_crack(self, curvature: Floats, eps_cr: float) -> Floats:
        """The top strain that puts the face in more tension on the brink of cracking."""
        return np.maximum(curvature, 0) * self.height - eps_cr

    def _cracks_needlessly(self, brink: Floats, ladder: Floats, excess: Floats) -> Flags:
        """The steps below the brink, if there is an uncracked balance above it.

        There is one if the section, on the brink, still needs more compression and can gain it.
        """
        needs_more = ((ladder == brink) & (excess < -self.tolerance)).any(axis=0)
        needless: Flags = (ladder[:-1] < brink) & (needs_more & (brink < _SOFTENS))
        return needless


def _humps(ladder: Floats, excess: Floats) -> Flags:
    """The inner rungs that fall short of the load, but beside which the force may yet reach it.

    Such a rung is higher than both its neighbors. The hump cannot rise above the straight line
    from one neighbor through the rung, carried on as far as the other.
    """
    gain = excess[1:] - excess[:-1]
    humps: Flags = (gain[:-1] > 0) & (gain[1:] < 0) & (ladder[1:-1] >= _SOFTENS)
    if humps.any():
        gap, short = ladder[1:] - ladder[:-1], -excess[1:-1]
        from_below = gain[:-1] * gap[1:] >= short * gap[:-1]
        from_above = -gain[1:] * gap[:-1] >= short * gap[1:]
        humps &= from_below | from_above
    return humps


def _trial_depths(section: CrossSection) -> Floats:
    """Values of c. The force turns sharply where c passes the edge of a flange or a core."""
    edges = [edge for part in section.concrete for edge in (part.shape.top, part.shape.bottom)]
    return per_trial(np.unique(np.concatenate([section.height * _COARSE, *edges], axis=None)))


def _short_of_cracking(section: CrossSection) -> float | None:
    """A tensile strain that the concrete still just holds, if it takes tension at all."""
    laws = (part.law for part in section.concrete)
    return next((law.eps_cr * (1 - 1e-9) for law in laws if isinstance(law, WithTension)), None)
