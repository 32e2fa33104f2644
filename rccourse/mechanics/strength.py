"""Strength as the concrete crushes: the neutral axis that balances an axial load.

This is lesson 07's guess and test. The top strain is eps_cu, so a depth c fixes every force.

1. Add up the forces for a ladder of depths, from pure tension to pure compression.
2. Find two neighbors between which the sum rises through the load, and close in on c.

The sum grows with c, but it drops a little whenever the block reaches a bar, whose area is then
taken off the concrete's. A load within such a drop is balanced at two depths. The one with the
smaller moment is taken.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from rccourse.mechanics.arrays import Flags, Floats, per_trial
from rccourse.mechanics.laws import StressBlock
from rccourse.mechanics.roots import Bracket, close_in, find_roots, first_bracket, rises
from rccourse.mechanics.section import CrossSection

Phi: TypeAlias = Callable[[Floats], Floats] | None  # φ from eps_t; None is for nominal strength

# Depths c, as multiples of the height.
PURE_TENSION, PURE_COMPRESSION = 1e-14, 1e14
_LADDER = per_trial([PURE_TENSION, 1e-6, *np.geomspace(0.004, 4, 60), 30, 1e3, PURE_COMPRESSION])

_HAIR = 1e-11  # of a depth
_BALANCED = 1e-13  # of the range of axial load
_BATCH = 80  # each layer adds two trials, so all at once would take memory for layers²


def Pn(section: CrossSection, eps_cu: float, c: Floats) -> Floats:
    return section.axial(eps_cu, eps_cu / c)


def Mn(section: CrossSection, eps_cu: float, c: Floats) -> Floats:
    return section.moment(eps_cu, eps_cu / c)


def reduction(section: CrossSection, eps_cu: float, c: Floats, phi: Phi) -> Floats | float:
    """φ, from the tensile strain in the deepest steel."""
    if phi is None:
        return 1.0
    d = np.concatenate([steel.depth[:, 0] for steel in section.steel]).max(axis=0)
    return phi(eps_cu * (d - c) / c)


def axial_range(section: CrossSection, eps_cu: float) -> tuple[float, float]:
    """The axial loads between which a neutral axis exists."""
    c = section.height * per_trial([PURE_TENSION, PURE_COMPRESSION])
    least, most = Pn(section, eps_cu, c)[:, 0].tolist()
    return least, most


def neutral_axis(section: CrossSection, eps_cu: float, P: float = 0.0) -> float:
    """The depth c at which the section, crushing at its top, carries P. NaN if it cannot."""
    return float(neutral_axes(section, eps_cu, np.array([P]))[0])


def neutral_axes(section: CrossSection, eps_cu: float, P: Floats, phi: Phi = None) -> Floats:
    """The depth c at which φPn = P, for each of many loads."""

    def excess(c: Floats) -> Floats:
        return reduction(section, eps_cu, c, phi) * Pn(section, eps_cu, c) - P

    c = _every_root(excess, _trial_depths(section))
    if len(c) == 1:
        return c.ravel()
    moments = reduction(section, eps_cu, c, phi) * Mn(section, eps_cu, c)
    weakest = np.where(np.isnan(c), np.inf, moments).argmin(axis=0)
    return np.asarray(c[weakest, np.arange(len(P))])


def design_moment(section: CrossSection, eps_cu: float, Pu: float, phi: Phi) -> float:
    """φMn where φPn = Pu. NaN if the section cannot carry Pu."""
    c = neutral_axes(section, eps_cu, np.array([Pu]), phi)
    return float((reduction(section, eps_cu, c, phi) * Mn(section, eps_cu, c))[0])


def depth_at_eccentricity(section: CrossSection, eps_cu: float, e: float) -> float:
    """The depth c at which the section crushes under a compression acting at e above the axis.

    As c grows, the forces' own eccentricity Mn/Pn falls until it is e. Should it never fall so
    far, the search ends in pure compression.
    """

    def is_past(c: Floats) -> Flags:
        P = Pn(section, eps_cu, c)
        return (P > 0) & (Mn(section, eps_cu, c) <= (e + _HAIR * section.height) * P)

    _, c = close_in(is_past, _trial_depths(section)[:, 0], parts=64, rounds=6)
    return c


def load_at_eccentricity(section: CrossSection, eps_cu: float, e: float) -> float:
    return float(Pn(section, eps_cu, np.array(depth_at_eccentricity(section, eps_cu, e))))


def _trial_depths(section: CrossSection) -> Floats:
    """The ladder, with a rung just short of each drop in the force and another just past it."""
    tilts = max(steel.depth.shape[-1] for steel in section.steel)  # several in biaxial bending
    rungs = [section.height * _LADDER.repeat(tilts, axis=1)]
    for steel in section.steel:
        if isinstance(steel.displaces, StressBlock):
            c = steel.depth[:, 0] / steel.displaces.beta1  # the block just reaches each layer
            rungs += [c * (1 - _HAIR), c * (1 + _HAIR)]
    return np.sort(np.concatenate(rungs), axis=0)


def _every_root(excess: Callable[[Floats], Floats], trials: Floats) -> Floats:
    """A column for each load. Its rows are the first root, the second and so on, or else NaN."""
    batches = (trials[first : first + _BATCH] for first in range(0, len(trials), _BATCH))
    values = np.concatenate([excess(batch) for batch in batches])
    trials = np.broadcast_to(trials, values.shape)
    tolerance = _BALANCED * float(values[-1, 0] - values[0, 0])
    rising = rises(values, tolerance)
    count = rising.cumsum(axis=0)  # of the roots so far, going down the ladder
    brackets = [first_bracket(trials, values, count == n + 1) for n in range(count.max() or 1)]
    return find_roots(excess, Bracket(*np.stack(brackets, axis=1)), tolerance)
