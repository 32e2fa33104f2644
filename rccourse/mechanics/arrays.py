"""How many strain profiles are worked at once, in one NumPy array.

By hand, the forces of one profile fill a table with a row for each layer. Here the table has five
axes, so that a whole curve costs little more than one of its points:

    sample, piece, part, trial, case

A *part* is a rectangle or a layer of bars. Its concrete is cut into *pieces*, and each piece has a
few *samples* of stress. Each *case*, such as a curvature or a load, has several *trials*. NumPy
lines axes up from the right, and repeats an array along any axis that it lacks.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def per_sample(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=float).reshape(-1, 1, 1, 1, 1)


def per_piece(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=float).reshape(-1, 1, 1, 1)


def per_part(values: ArrayLike) -> Floats:
    """From one value for each part, or from a row for each part with a column for each case."""
    array = np.asarray(values, dtype=float)
    return array[:, None, :] if array.ndim > 1 else array[:, None, None]


def per_trial(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=float).reshape(-1, 1)


def add_up(values: Floats) -> Floats:
    """The sum over the whole section, for each trial of each case."""
    total: Floats = np.add.reduce(values, axis=tuple(range(values.ndim - 2)))
    return total


def clip(values: Floats, least: float | Floats, most: float | Floats) -> Floats:
    """np.clip without its checks, which take longer than the work on arrays this small."""
    return np.minimum(np.maximum(values, least), most)
