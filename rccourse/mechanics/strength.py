"""Equilibrium at the moment of crushing: the neutral axis that balances an axial load."""

from collections.abc import Callable

import numpy as np

from rccourse.mechanics.arrays import Floats
from rccourse.mechanics.laws import StressBlock
from rccourse.mechanics.roots import find_roots
from rccourse.mechanics.section import CrossSection

# Trial depths c, as multiples of the height. The two ends stand for pure tension and pure squash.
_TRIALS = np.concatenate([[1e-14, 1e-6], np.geomspace(0.004, 4, 60), [30, 1e3, 1e14]])[:, None]
_EITHER_SIDE = np.array([1 - 1e-11, 1 + 1e-11]).reshape(2, 1, 1)
_BATCH = 80
_BALANCED = 1e-13  # of the range of axial load


def axial_range(section: CrossSection, eps_cu: float) -> tuple[float, float]:
    """The axial loads between which a neutral axis exists: pure tension, and uniform crushing."""
    least, most = section.axial(eps_cu, eps_cu / (section.height * _TRIALS[[0, -1]]))[:, 0]
    return float(least), float(most)


def neutral_axis(section: CrossSection, eps_cu: float, P: float = 0.0) -> float:
    """The depth c at which the section, crushing at its top, carries P. NaN if it cannot."""
    return float(neutral_axes(section, eps_cu, np.array([P]))[0])


def neutral_axes(
    section: CrossSection, eps_cu: float, P: Floats, phi: Callable[[Floats], Floats] | None = None
) -> Floats:
    """`neutral_axis` for many loads at once.

    The net force rises with c, but drops a little each time the block swallows a bar. A load
    within such a drop is balanced at two depths, and the one with the lower moment is returned.
    Given phi as a function of c, it is the design strength that balances P.
    """

    def reduced(strength: Floats, c: Floats) -> Floats:
        return strength if phi is None else phi(c) * strength

    def excess(c: Floats) -> Floats:
        return reduced(section.axial(eps_cu, eps_cu / c), c) - P

    trials = _trial_depths(section)
    # There are two trials for each layer, so taking all at once would need memory for layers².
    batches = range(0, len(trials), _BATCH)
    values = np.concatenate([excess(trials[first : first + _BATCH]) for first in batches])
    tolerance = _BALANCED * float(values[-1, 0] - values[0, 0])
    enough = values >= -tolerance
    rises = enough[1:] & ~enough[:-1]
    count = rises.sum(axis=0)
    # One row of brackets for each root. A load with fewer roots than others repeats its first.
    rows = np.argsort(~rises, axis=0, kind="stable")[: max(count.max(), 1)]
    rows = np.where(np.arange(len(rows))[:, None] < count, rows, rows[0])
    loads = np.arange(len(P))
    views = loads % trials.shape[1]
    low, high = trials[rows, views], trials[rows + 1, views]
    at_high = np.where(count > 0, values[rows + 1, loads], 0.0)
    c = find_roots(excess, low, high, values[rows, loads], at_high, tolerance)
    weakest = reduced(section.moment(eps_cu, eps_cu / c), c).argmin(axis=0) if len(c) > 1 else 0
    return np.where(count > 0, c[weakest, loads], np.nan)


def load_at_eccentricity(section: CrossSection, eps_cu: float, e: float) -> float:
    """The compression that crushes the section when it acts at e above the axis."""

    def excess(c: Floats) -> Floats:
        return e * section.axial(eps_cu, eps_cu / c) - section.moment(eps_cu, eps_cu / c)

    c = _trial_depths(section)[:, 0]
    for _ in range(6):  # by subdivision, since the root may lie in one of the small jumps
        past = (excess(c) >= 0) & (section.axial(eps_cu, eps_cu / c) > 0)
        first = max(int(past.argmax()), 1) if past.any() else len(c) - 1
        c = np.linspace(c[first - 1], c[first], 64)
    return float(section.axial(eps_cu, eps_cu / c)[-1])


def _trial_depths(section: CrossSection) -> Floats:
    """Rising values of c, with one just short of each jump in the net force and one just past."""
    views = max(steel.depth.shape[-1] for steel in section.steel)  # one, unless it is tilted
    trials = [(section.height * _TRIALS).repeat(views, axis=1)]
    for steel in section.steel:
        if isinstance(steel.displaces, StressBlock):
            swallowed = steel.depth[:, 0] / steel.displaces.beta1
            trials.append(np.concatenate(swallowed * _EITHER_SIDE))
    return np.sort(np.concatenate(trials), axis=0)
