"""A picture as plain data: rows of panels, each holding marks in its own coordinates.

    panel = Panel(x_title="{x} (ft)", y_title="{M} (kip-ft)")
    panel.line(x, M, "moment", name="moment")
    panel.point(15, 634, "{Mu} = 634 kip-ft")
    picture = Picture([[panel]], alt="The moment peaks at 634 kip-ft at midspan.")

Coordinates are the numbers the reader sees on the axes. Paddings and offsets are in ems, so they
grow with the type. In any text, a name in braces is set as a symbol.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.util import find_spec
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rccourse.figures.marks import (
    Area,
    Arrows,
    Band,
    Circles,
    DimensionMark,
    Floats,
    Glyph,
    Label,
    LineMark,
    Mark,
    Markers,
    Point,
    Side,
)
from rccourse.figures.style import Role
from rccourse.figures.text import flat_text

Range = tuple[float, float]
EMPTY: Range = (np.inf, -np.inf)


class Extent(NamedTuple):
    x: Range
    y: Range


# A panel is known by its row, column, axis titles and which way is up, so that limits and ghosts
# never pass to a different plot.
PanelKey = tuple[int, int, str | None, str | None, bool]
Limits = dict[PanelKey, Extent]


class Pad(NamedTuple):
    """Room for labels between the data and each edge of the panel, in ems."""

    left: float = 0.8
    top: float = 2.1
    right: float = 0.8
    bottom: float = 0.8


@dataclass(eq=False)
class Panel:
    """One drawing or plot. Marks are painted in the order they are added, and labels last.

    An axis is drawn where its title is not None; "" gives ticks alone. Panels with the same
    `share_x` or `share_y` word get the same scale and line up. `width` is relative within the
    row; `height` is in pixels at the picture's natural size. `x_range` and `y_range` crop the
    view; otherwise it takes in every mark. `x_ticks` and `y_ticks` replace the round ticks.

    A mark's `name` is for finding it again, here and in matplotlib; `legend` lists it in the key.
    """

    title: str = ""
    x_title: str | None = None
    y_title: str | None = None
    width: float = 1.0
    height: float = 300.0
    equal: bool = False
    y_down: bool = False
    share_x: str = ""
    share_y: str = ""
    pad: Pad = field(default_factory=Pad)
    x_range: Range | None = None
    y_range: Range | None = None
    x_ticks: Mapping[float, str] | None = None
    y_ticks: Mapping[float, str] | None = None
    marks: list[Mark] = field(default_factory=list, repr=False)
    labels: list[Label] = field(default_factory=list, repr=False)
    legend: dict[str, Mark] = field(default_factory=dict, repr=False)
    _included: Extent = field(default=Extent(EMPTY, EMPTY), repr=False)

    def line(
        self, x: ArrayLike, y: ArrayLike, role: Role = "ink", *,
        name: str = "", legend: str = "", weight: float = 1.0,
    ) -> None:  # fmt: skip
        """A polyline; NaN breaks it. `weight` multiplies the role's line width."""
        self._add(LineMark(*_pair(x, y), role, name or legend, weight), legend)

    def area(
        self, x: ArrayLike, y: ArrayLike, role: Role, *,
        name: str = "", legend: str = "", outline: bool = True,
    ) -> None:  # fmt: skip
        """A filled polygon."""
        self._add(Area(*_pair(x, y), role, name or legend, outline), legend)

    def rectangle(
        self, x: Range, y: Range, role: Role, *,
        name: str = "", legend: str = "", outline: bool = True,
    ) -> None:  # fmt: skip
        xs, ys = [x[0], x[1], x[1], x[0]], [y[0], y[0], y[1], y[1]]
        self.area(xs, ys, role, name=name, legend=legend, outline=outline)

    def between(
        self, x: ArrayLike, y: ArrayLike, base: ArrayLike, role: Role, *,
        name: str = "", legend: str = "",
    ) -> None:  # fmt: skip
        """Fill between a curve and a base, which is a number or a second curve."""
        xs, upper = _pair(x, y)
        lower = _pair(x, base)[1]
        around = np.concatenate([xs, xs[::-1]]), np.concatenate([upper, lower[::-1]])
        self.area(*around, role, name=name, legend=legend, outline=False)

    def circles(
        self, x: ArrayLike, y: ArrayLike, radius: float, role: Role = "steel", *,
        name: str = "", legend: str = "",
    ) -> None:  # fmt: skip
        """Circles to scale, such as bars; never drawn too small to see."""
        self._add(Circles(*_pair(x, y), radius, role, name or legend), legend)

    def markers(
        self, x: ArrayLike, y: ArrayLike, role: Role = "ink", glyph: Glyph = "dot", *,
        name: str = "", legend: str = "",
    ) -> None:  # fmt: skip
        self._add(Markers(*_pair(x, y), glyph, role, name or legend), legend)

    def point(
        self, x: float, y: float, text: str = "", role: Role = "present", side: Side = "above", *,
        glyph: Glyph | None = None, name: str = "",
    ) -> None:  # fmt: skip
        """A marker with its label."""
        self.markers(x, y, role, glyph or ("ring" if role == "present" else "dot"), name=name)
        self.label(x, y, text, role, side, gap=0.65)

    def arrow(
        self, tail: tuple[ArrayLike, ArrayLike], head: tuple[ArrayLike, ArrayLike],
        role: Role = "ink", *, name: str = "", legend: str = "", weight: float = 1.0,
    ) -> None:  # fmt: skip
        """An arrow from one (x, y) to another; arrays give many at once."""
        ends = np.empty((4, max(np.size(value) for value in (*tail, *head))))
        ends[0], ends[2], ends[1], ends[3] = *tail, *head
        self._add(Arrows(ends[:2].T, ends[2:].T, role, name or legend, weight), legend)

    def spread_load(self, x: Range, tail: float, head: float, role: Role, name: str = "") -> None:
        """A strip of arrows, which part to let a label through."""
        self.rectangle(x, (tail, head), role, outline=False)
        self.line([*x, np.nan, *x], [tail, tail, np.nan, head, head], role)
        xs, ys = np.repeat(np.array(x, dtype=float), 2), np.tile([float(tail), head], 2)
        self.marks.append(Arrows(xs.reshape(2, 2), ys.reshape(2, 2), role, name, 0.8, row=True))

    def hline(self, y: float, role: Role = "guide", *, name: str = "", legend: str = "") -> None:
        self.band(role, y=(y, y), name=name, legend=legend)

    def vline(self, x: float, role: Role = "guide", *, name: str = "", legend: str = "") -> None:
        self.band(role, x=(x, x), name=name, legend=legend)

    def band(
        self, role: Role, *, x: Range | None = None, y: Range | None = None,
        name: str = "", legend: str = "",
    ) -> None:  # fmt: skip
        """Shade a range of x or of y right across the panel. An end may be infinite."""
        xs, ys = np.array(x or (), dtype=float), np.array(y or (), dtype=float)
        self._add(Band(xs, ys, role, name or legend), legend)

    def dimension(
        self, start: Point, end: Point, text: str, side: Side, offset: float = 1.2, *,
        role: Role = "note", optional: bool = False, extended: bool = True,
    ) -> None:  # fmt: skip
        """A dimension "above" or "below" two points (along x), or "left" or "right" (along y).

        Unless `extended`, no lines lead back to the points.
        """
        xs, ys = _pair([start[0], end[0]], [start[1], end[1]])
        self.marks.append(DimensionMark(xs, ys, text, side, offset, role, optional, extended))

    def label(
        self, x: float, y: float, text: str, role: Role = "ink", side: Side = "above", *,
        gap: float = 0.35, size: float = 1.0, bold: bool = False,
        optional: bool = False, leader: bool = False,
    ) -> None:  # fmt: skip
        """Text beside a point: on `side` if there is room, else nearby, with a leader if far.

        Earlier labels choose first. An `optional` one is left out rather than moved far. An
        infinite coordinate means that edge of the panel. A newline starts a second line.
        """
        if text:
            self.labels.append(Label(x, y, text, role, side, gap, size, bold, optional, leader))

    def include(self, x: ArrayLike = (), y: ArrayLike = ()) -> None:
        """Keep these values in view, though nothing is drawn there."""
        self._included = Extent(
            join(self._included.x, _span([np.asarray(x, dtype=float)])),
            join(self._included.y, _span([np.asarray(y, dtype=float)])),
        )

    def leave_room(self, **ems: float) -> None:
        """At least this much padding on the sides named."""
        self.pad = Pad(*map(max, self.pad, self.pad._replace(**ems)))

    def find(self, name: str) -> list[Mark]:
        return [mark for mark in self.marks if mark.name == name]

    def extent(self) -> Extent:
        xs, ys = [mark.x for mark in self.marks], [mark.y for mark in self.marks]
        for mark in self.marks:
            if self.equal and isinstance(mark, Circles):
                xs += [mark.x - mark.radius, mark.x + mark.radius]
                ys += [mark.y - mark.radius, mark.y + mark.radius]
        return Extent(
            self.x_range or join(_span(xs), self._included.x),
            self.y_range or join(_span(ys), self._included.y),
        )

    def _add(self, mark: Mark, legend: str) -> None:
        self.marks.append(mark)
        if legend:
            self.legend.setdefault(legend, mark)


@dataclass(eq=False)
class Picture:
    """Rows of panels, and a sentence that says what they show to someone who cannot see them."""

    rows: Sequence[Sequence[Panel]]
    alt: str
    width: float = 780.0

    @property
    def size(self) -> tuple[float, float]:
        """The natural width and height in pixels."""
        return self.width, sum(max(panel.height for panel in row) for row in self.rows)

    @property
    def panels(self) -> dict[PanelKey, Panel]:
        return {
            (i, j, panel.x_title, panel.y_title, panel.y_down): panel
            for i, row in enumerate(self.rows)
            for j, panel in enumerate(row)
        }

    def find(self, name: str) -> list[Mark]:
        """Every mark of this name, in any panel."""
        return [mark for panel in self.panels.values() for mark in panel.find(name)]

    def limits(self) -> Limits:
        """How far each panel's data reach."""
        return {key: panel.extent() for key, panel in self.panels.items()}

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        """A PNG, which a saved notebook shows everywhere, or SVG where there is no matplotlib."""
        if find_spec("matplotlib"):
            from rccourse.figures.plot import to_figure

            return to_figure(self)._repr_mimebundle_()
        from rccourse.figures.svg import to_svg

        alt = flat_text(self.alt)
        about = {"width": round(self.width), "alt": alt}
        return {"image/svg+xml": to_svg(self), "text/plain": alt}, {"image/svg+xml": about}


def union_limits(many: Iterable[Limits]) -> Limits:
    """Limits that hold all of these, to keep the axes steady while a slider moves."""
    union: Limits = {}
    for limits in many:
        for key, extent in limits.items():
            known = union.get(key, extent)
            union[key] = Extent(join(known.x, extent.x), join(known.y, extent.y))
    return union


def join(*ranges: Range) -> Range:
    return min(low for low, _ in ranges), max(high for _, high in ranges)


def _span(arrays: list[Floats]) -> Range:
    values = np.concatenate(arrays, axis=None) if arrays else np.empty(0)
    values = values[np.isfinite(values)]
    return (float(values.min()), float(values.max())) if values.size else EMPTY


def _pair(x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
    xs, ys = np.array(x, dtype=float, ndmin=1), np.array(y, dtype=float, ndmin=1)
    if xs.shape != ys.shape:
        xs, ys = np.broadcast_arrays(xs, ys)
    return xs, ys
