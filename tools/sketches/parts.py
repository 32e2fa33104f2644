"""Pieces that several sketches share."""

import numpy as np


class Oblique:
    """A view of a solid: x runs to the right, y away from the eye and z up."""

    def __init__(self, panel, shift, rise):
        self.panel, self.shift, self.rise = panel, shift, rise

    def __call__(self, x, y, z):
        x, y, z = np.broadcast_arrays(x, y, z)
        return x + self.shift * y, z + self.rise * y

    def top(self, x, y, z, role):
        (x0, x1), (y0, y1) = x, y
        self.panel.area(*self([x0, x1, x1, x0], [y0, y0, y1, y1], z), role)

    def block(self, x, y, z):
        """The three faces of a box that can be seen."""
        (x0, x1), (y0, y1), (z0, z1) = x, y, z
        self.panel.area(*self([x0, x1, x1, x0], y0, [z0, z0, z1, z1]), "concrete")
        self.panel.area(*self(x1, [y0, y1, y1, y0], [z0, z0, z1, z1]), "support")
        self.top(x, y, z1, "concrete")


def simple_supports(panel, places, level):
    first, *others = places
    panel.markers(first, level, "support", "pin")
    panel.markers(others, level, "support", "roller")
