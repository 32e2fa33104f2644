"""The out-of-balance force against the depth of the neutral axis, with one guess marked."""

import numpy as np

from rccourse.figures.captions import stated, titled
from rccourse.figures.marks import Floats, Side
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.text import SMALL
from rccourse.units.kinds import FORCE, LENGTH, System


def imbalance_picture(
    depths: Floats, forces: Floats, guess: tuple[float, float], system: System
) -> Picture:
    """`guess` is a c and its imbalance. Compression is positive."""
    panel = Panel(
        x_title=titled("Depth of the neutral axis {c}", LENGTH, system),
        y_title=titled("Out of balance {SigmaF}", FORCE, system),
        height=240,
        pad=Pad(0, 1.0, 0.8, 1.0),
    )
    panel.include(x=0, y=0)
    panel.hline(0, "axis")
    x, y = LENGTH.convert(depths, system), FORCE.convert(forces, system)
    panel.line(x, y, "series1", name="imbalance")
    c, force = LENGTH.convert(guess[0], system), FORCE.convert(guess[1], system)
    text = stated("SigmaF", guess[1], FORCE, system)
    side: Side = "below right" if c < x[-1] / 2 else "above left"
    panel.point(c, force, text, side=side, name="guess")
    panel.label(np.inf, 0, "compression wins", "note", "above left", size=SMALL, optional=True)
    panel.label(np.inf, 0, "tension wins", "note", "below left", size=SMALL, optional=True)
    alt = f"The out-of-balance force rises with {{c}}. At your guess, {text}."
    return Picture([[panel]], alt, width=840)
