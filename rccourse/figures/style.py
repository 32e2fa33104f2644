"""The one palette. A mark names a role; its look is decided here.

Hues follow Okabe and Ito's color-blind safe set, darkened to read as text on white. Roles that
meet in one panel also differ in dash, weight or hatching, so color never works alone.
"""

from dataclasses import dataclass
from typing import Literal

FONT_SIZE = 13.0  # pixels; one "em", the unit of all paddings and offsets
PAPER = "#ffffff"
INK = "#1f2933"
GRAY = "#66707a"
GRID = "#e8ebee"
BLUE = "#0068a5"
RED = "#c24a00"
GREEN = "#007a5a"
PURPLE = "#9c4a86"
AMBER = "#946200"
CRIMSON = "#b3132b"

DASHED = (6.0, 3.5)
DOTTED = (1.5, 3.0)
CHAIN = (10.0, 3.0, 2.0, 3.0)


@dataclass(frozen=True)
class Style:
    """`color` is for lines and text, `fill` for areas. Widths and dashes are in pixels.

    A line that `gives_way` is broken where a label lies on it, as a draughtsman would break it.
    """

    color: str
    fill: str
    width: float = 1.5
    dash: tuple[float, ...] = ()
    hatched: bool = False
    gives_way: bool = False


Role = Literal[
    "ink", "note", "guide", "axis", "paper",
    "concrete", "cracked", "compression", "tension", "steel", "hanger", "stirrup", "support",
    "dead", "live", "reaction", "shear", "moment",
    "demand", "capacity", "limit", "passing", "failing", "present",
    "series1", "series2", "series3", "series4", "series5", "series6",
]  # fmt: skip

STYLES: dict[Role, Style] = {
    "ink": Style(INK, INK, 1.2),
    "note": Style(GRAY, "#f1f3f5", 0.8, gives_way=True),  # dimensions, leaders, remarks
    "guide": Style(GRAY, "#f1f3f5", 0.9, DASHED, gives_way=True),
    "axis": Style(INK, PAPER, 1.0, CHAIN, gives_way=True),  # a neutral axis or centre line
    "paper": Style(INK, PAPER, 1.2),
    "concrete": Style(INK, "#e7e5e0", 1.4),
    "cracked": Style(GRAY, "#faf9f7", 1.0, DASHED),
    "compression": Style(BLUE, "#b9d9ee"),
    "tension": Style(RED, "#fbe3d2", hatched=True),
    "steel": Style(INK, INK, 2.6),
    "hanger": Style(GRAY, "#9aa2ab", 1.2),
    "stirrup": Style(GREEN, "#9fd3c1", 1.4),
    "support": Style(INK, "#c5cad0", 1.1),
    "dead": Style("#4a5560", "#e2e5e9", 1.3),
    "live": Style(RED, "#fbe3d2", 1.3),
    "reaction": Style(GREEN, "#cfe9e0", 2.0),
    "shear": Style(GREEN, "#d5ece4", 2.0),
    "moment": Style(BLUE, "#d3e7f4", 2.0),
    "demand": Style(RED, "#fbe3d2", 2.2),
    "capacity": Style(BLUE, "#dcecf7", 2.2),
    "limit": Style(CRIMSON, "#fbe6e8", 1.4, DASHED, gives_way=True),
    "passing": Style(GREEN, "#e9f9f2"),
    "failing": Style(CRIMSON, "#fdf0f1", 1.2, hatched=True),
    "present": Style(INK, "#ffc933", 1.5),  # the point the inputs stand at
    "series1": Style(BLUE, "#d3e7f4", 2.2),
    "series2": Style(RED, "#fbe3d2", 2.0, DASHED),
    "series3": Style(GREEN, "#d5ece4", 2.0, CHAIN),
    "series4": Style(PURPLE, "#f0dfeb", 2.2, DOTTED),
    "series5": Style(AMBER, "#f8ebc8", 1.6, (12.0, 4.0)),
    "series6": Style(INK, "#e2e5e9", 1.2, (3.0, 2.0)),
}

_SERIES: tuple[Role, ...] = ("series1", "series2", "series3", "series4", "series5", "series6")


def series(index: int) -> Role:
    """The role of one of several curves, counted from zero."""
    return _SERIES[index % len(_SERIES)]
