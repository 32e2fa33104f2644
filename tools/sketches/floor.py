"""Lesson 16: a floor pulled apart."""

import numpy as np

from rccourse.figures import Pad, Panel, Picture

from .parts import Oblique

SPAN, SPACING = 26, 12
SLAB, BEAMS, GROUND = 30, 13, 0  # heights in the exploded view


def floor_bay():
    view = Panel(height=390, equal=True, pad=Pad(1, 0.5, 17, 0.5))
    seen = Oblique(view, 0.55, 0.3)

    def press(x, y, z, length, weight=1.0):
        view.arrow(seen(x, y, z + length), seen(x, y, z), "live", weight=weight)

    for y in (2 * SPACING, SPACING):
        seen.block((SPAN - 0.8, SPAN + 0.8), (y - 0.8, y + 0.8), (GROUND - 4, GROUND + 4))
        press(SPAN, y, GROUND + 4, 4.5, weight=2)
    for y in (2 * SPACING, SPACING):
        seen.block((0, 2 * SPAN), (y - 0.8, y + 0.8), (BEAMS + 1, BEAMS + 2.6))
    press(np.linspace(1, 2 * SPAN - 1, 18), SPACING, BEAMS + 2.6, 1.7)
    press(np.linspace(1, 2 * SPAN - 1, 18), 2 * SPACING, BEAMS + 2.6, 1.7)
    seen.block((0, 2 * SPAN), (0, 3 * SPACING), (SLAB - 0.7, SLAB))
    for y in (SPACING, 2 * SPACING):
        view.line(*seen(np.array([0, 2 * SPAN]), y, SLAB), "guide")
    for y in np.array([0.4, 1.4, 2.4]) * SPACING:
        press(np.linspace(4, 2 * SPAN - 4, 8), y, SLAB, 2)
    view.dimension(seen(0, SPACING, BEAMS + 1), seen(SPAN, SPACING, BEAMS + 1), "{L}", "below")
    view.label(*seen(0, SPACING / 2, SLAB), "{S}", "note", "left", gap=1.0)
    edge = seen(2 * SPAN, 3 * SPACING, 0)[0]
    for z, text in (
        (SLAB + 5, "The slab: load on an area\nthree spans of {S}"),
        (BEAMS + 7, "The beams: load on a line\ntwo spans of {L}"),
        (GROUND + 5, "The columns: load at a point\nfrom every floor above"),
    ):
        view.label(edge, z, text, side="right")
    alt = "A floor pulled apart: a slab rests on two beams, and each beam on a middle column."
    return Picture([[view]], alt, width=820)
