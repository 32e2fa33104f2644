"""Pictures as plain data, and two ways to paint them: matplotlib to keep, SVG to move.

Start with `scene`. Importing this package, or any drawing in it, does not load matplotlib.
"""

from importlib.util import find_spec
from typing import TYPE_CHECKING

from rccourse.errors import InputError
from rccourse.figures.scene import Limits, Pad, Panel, Picture, union_limits
from rccourse.figures.style import Role, series
from rccourse.figures.svg import to_svg
from rccourse.figures.text import flat_text, literal

if TYPE_CHECKING:
    from rccourse.figures.plot import NotebookFigure

__all__ = [
    "Limits",
    "Pad",
    "Panel",
    "Picture",
    "Role",
    "flat_text",
    "literal",
    "series",
    "to_figure",
    "to_png",
    "to_svg",
    "union_limits",
]


def to_figure(
    picture: Picture, *, size: tuple[float, float] | None = None, font_scale: float = 1.0
) -> "NotebookFigure":
    """A matplotlib Figure with one Axes for each panel, in the panel's own coordinates."""
    if not find_spec("matplotlib"):
        raise InputError(
            "A matplotlib figure needs matplotlib, which the course does not have in a browser. "
            "Use .picture() to show the same drawing."
        )
    from rccourse.figures import plot

    return plot.to_figure(picture, size, font_scale)


def to_png(picture: Picture, *, scale: float = 1.5) -> bytes:
    """A compact PNG with `scale` dots to the pixel; show it `picture.width` pixels wide."""
    return to_figure(picture).png(scale)
