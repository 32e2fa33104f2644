"""Lay a picture out in pixels: frames, scales, ticks, keys and labels, for either renderer."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from rccourse.figures.collisions import cleared
from rccourse.figures.frame import Box, Frame, round_ticks
from rccourse.figures.labels import place_labels
from rccourse.figures.marks import (
    Area,
    Arrows,
    Band,
    Circles,
    DimensionMark,
    LineMark,
    Mark,
    Markers,
)
from rccourse.figures.scene import (
    Extent,
    Limits,
    Pad,
    Panel,
    PanelKey,
    Picture,
    Range,
    join,
    union_limits,
)
from rccourse.figures.shapes import PixelShape, shapes_of
from rccourse.figures.style import FONT_SIZE, INK
from rccourse.figures.text import BASELINE, LINE_HEIGHT, SMALL, Text, text_width, wrap

TICK = 0.3
_GUTTER = 0.45
_CROWDING = 1.4  # how much more the type may grow than the picture has


@dataclass
class PanelLayout:
    """One panel, ready to paint. `shapes` are cut off at the frame; `key` lies above it."""

    panel: Panel
    frame: Frame
    x_ticks: Mapping[float, str] = field(default_factory=dict)
    y_ticks: Mapping[float, str] = field(default_factory=dict)
    x_title: Text | None = None
    y_title: Text | None = None
    shapes: list[PixelShape] = field(default_factory=list)
    ghost: list[PixelShape] = field(default_factory=list)
    key: list[PixelShape] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)


@dataclass
class PictureLayout:
    width: float
    height: float
    em: float
    views: list[PanelLayout]


class Margin(NamedTuple):
    """The room a panel takes, whatever it holds. `heading` is for its title and key, in pixels."""

    width: float
    height: float
    pad: Pad
    heading: float = 0.0


Margins = dict[PanelKey, Margin]


def widest_margins(
    pictures: Sequence[Picture], size: tuple[float, float], font_scale: float = 1.0
) -> Margins:
    """Room for any of these, so that a key or a load that comes and goes shifts no axis."""
    margins: Margins = {}
    for picture in pictures:
        for key, panel in _widened(picture, margins).panels.items():
            margins[key] = Margin(panel.width, panel.height, panel.pad)
    for picture in (_widened(each, margins) for each in pictures):
        em = _em(picture, size, font_scale)
        cells = _cells(picture, *size, em)
        for (key, panel), cell in zip(picture.panels.items(), cells, strict=True):
            box = _reserve(
                PanelLayout(panel, Frame(cell, (0, 1), (0, 1))), Extent((0, 1), (0, 1)), em
            )
            heading = max(margins[key].heading, box.top - cell.top)
            margins[key] = margins[key]._replace(heading=heading)
    return margins


def _widened(picture: Picture, margins: Margins) -> Picture:
    rows = [list(row) for row in picture.rows]
    for key, panel in picture.panels.items():
        if room := margins.get(key):
            width, height = max(panel.width, room.width), max(panel.height, room.height)
            pad = Pad(*map(max, panel.pad, room.pad))
            rows[key[0]][key[1]] = replace(panel, width=width, height=height, pad=pad)
    return replace(picture, rows=rows)


def _em(picture: Picture, size: tuple[float, float], font_scale: float) -> float:
    stretch = min(size[0] / picture.size[0], size[1] / picture.size[1])
    return FONT_SIZE * min(font_scale, max(_CROWDING * stretch, 1.0))


def lay_out(
    picture: Picture,
    *,
    limits: Limits | None = None,
    margins: Margins | None = None,
    ghost: Picture | None = None,
    size: tuple[float, float] | None = None,
    font_scale: float = 1.0,
) -> PictureLayout:
    """`limits` only ever widen the view, so data beyond them are still shown.

    Large type is held back where `size` is too small for it, since it would crowd out the drawing.
    """
    picture = _widened(picture, margins) if margins else picture
    width, height = size or picture.size
    em = _em(picture, (width, height), font_scale)
    keys, panels = list(picture.panels), list(picture.panels.values())
    reach = union_limits([picture.limits(), limits or {}, ghost.limits() if ghost else {}])
    extents = _shared_extents(panels, [reach[key] for key in keys])
    cells = _cells(picture, width, height, em)
    views = [
        PanelLayout(panel, Frame(cell, (0, 1), (0, 1)))
        for panel, cell in zip(panels, cells, strict=True)
    ]
    boxes = [_reserve(view, extent, em) for view, extent in zip(views, extents, strict=True)]
    for i, key in enumerate(keys):
        if margins and key in margins:
            top = min(cells[i].top + margins[key].heading, boxes[i].bottom - em)
            boxes[i] = boxes[i]._replace(top=max(boxes[i].top, top))
    frames = _frames(panels, _aligned(panels, cells, boxes), extents, em)
    earlier = ghost.panels if ghost else {}
    for key, view, frame, cell in zip(keys, views, frames, cells, strict=True):
        view.frame = frame
        _add_axes(view, cell, em)
        shapes = [shape for mark in view.panel.marks for shape in shapes_of(mark, frame, em)]
        if key in earlier:
            view.ghost = _outlines(earlier[key], frame, em)
        placed = place_labels(view.panel, frame, shapes, em)
        view.shapes = [cleared(each, placed.boxes) if each.gives_way else each for each in shapes]
        view.shapes += placed.leaders
        view.texts += placed.texts
        view.left_out += placed.left_out
    return PictureLayout(width, height, em, views)


def _cells(picture: Picture, width: float, height: float, em: float) -> list[Box]:
    cells, top, gutter = [], 0.0, _GUTTER * em
    for row in picture.rows:
        bottom = top + max(panel.height for panel in row) * height / picture.size[1]
        left = 0.0
        for panel in row:
            right = left + width * panel.width / sum(other.width for other in row)
            cells.append(Box(left + gutter, top + gutter / 2, right - gutter, bottom - gutter / 2))
            left = right
        top = bottom
    return cells


def _sharing(panels: list[Panel], i: int, axis: str) -> list[int]:
    """The panels that share this axis with panel `i`, itself among them."""
    words = [panel.share_x if axis == "x" else panel.share_y for panel in panels]
    return [j for j, word in enumerate(words) if j == i or (word and word == words[i])]


def _shared_extents(panels: list[Panel], extents: list[Extent]) -> list[Extent]:
    return [
        Extent(
            _opened(join(*(extents[j].x for j in _sharing(panels, i, "x")))),
            _opened(join(*(extents[j].y for j in _sharing(panels, i, "y")))),
        )
        for i in range(len(panels))
    ]


def _opened(values: Range) -> Range:
    """A range of some length, even for no data or a single value."""
    low, high = values
    if low > high:
        return 0.0, 1.0
    if high - low <= 1e-9 * max(abs(low), abs(high), 1e-9):
        half = 0.1 * abs(low) if abs(low) > 1e-12 else 1.0
        return low - half, high + half
    return low, high


def _reserve(view: PanelLayout, extent: Extent, em: float) -> Box:
    """Write the title and key at the top of the cell, and leave room for the axes."""
    panel, cell = view.panel, view.frame.box
    left, right, bottom = cell.left, cell.right, cell.bottom
    if panel.y_title is not None:
        ticks = round_ticks(*extent.y, 12) if panel.y_ticks is None else panel.y_ticks
        widest = max([2.6, *(text_width(text) + 0.4 for text in ticks.values())])
        left += em * (SMALL * widest + 2 * TICK + (1.5 if panel.y_title else 0))
    if panel.x_title is not None:
        bottom -= em * (1.6 + (1.35 if panel.x_title else 0))
    top = _add_heading(view, Box(left, cell.top, right, bottom), em)
    if panel.y_title is not None:  # a tick's text may stand half above or below the frame
        top, bottom = max(top, cell.top + 0.5 * em), min(bottom, cell.bottom - 0.5 * em)
    return Box(left, top, max(right, left + em), max(bottom, top + em))


def _add_heading(view: PanelLayout, box: Box, em: float) -> float:
    """The title, then the key's entries flowing after it. Returns where they end."""
    panel, x, y, line = view.panel, box.left, box.top - LINE_HEIGHT * em, LINE_HEIGHT * em
    centered = panel.y_title is None and not panel.legend
    for text in wrap(panel.title, box.width / em, bold=True) if panel.title else []:
        y += line
        at = box.left + centered * box.width / 2
        view.texts.append(Text(at, y + BASELINE * em, text, em, INK, centered / 2, bold=True))
        x = box.left + (text_width(text, bold=True) + 1.4) * em
    for entry, mark in panel.legend.items():
        lines = wrap(entry, (box.width / em - 2.4) / SMALL)
        width = (2.4 + SMALL * max(map(text_width, lines))) * em
        if y < box.top - 1 or x + width > box.right:
            x, y = box.left, y + line
        view.key += _swatch(mark, Box(x, y + 0.25 * em, x + 2 * em, y + 1.05 * em), em)
        for i, text in enumerate(lines):
            y += line * (i > 0)
            view.texts.append(Text(x + 2.4 * em, y + BASELINE * em, text, SMALL * em, INK))
        x += width + em
    return y + line + 0.3 * em


def _swatch(mark: Mark, box: Box, em: float) -> list[PixelShape]:
    ends, middle = np.array([0.0, 1.0]), np.array([0.5, 0.5])
    sample: Mark
    if isinstance(mark, LineMark):
        sample = replace(mark, x=ends, y=middle)
    elif isinstance(mark, Arrows):
        sample = replace(mark, x=ends[None], y=middle[None], weight=1.0)
    elif isinstance(mark, Markers):
        sample = replace(mark, x=middle[:1], y=middle[:1])
    elif isinstance(mark, Circles):
        sample = replace(mark, x=middle[:1], y=middle[:1], radius=0.16)
    elif isinstance(mark, Band) and len({*mark.x, *mark.y}) == 1:
        sample = LineMark(ends, middle, mark.role)
    else:
        sample = Area(np.array([0.2, 1, 1, 0.2]), ends[[0, 0, 1, 1]], mark.role)
    shapes = shapes_of(sample, Frame(box, (0, 1), (0, 1)), em)
    return [shape._replace(source=None) for shape in shapes]


def _aligned(panels: list[Panel], cells: list[Box], boxes: list[Box]) -> list[Box]:
    """Line up the edges of panels that share an axis and stand in one column or row."""
    aligned = []
    for i, cell in enumerate(cells):
        column = [boxes[j] for j in _sharing(panels, i, "x") if cells[j].left == cell.left]
        row = [boxes[j] for j in _sharing(panels, i, "y") if cells[j].top == cell.top]
        left, top = max(box.left for box in column), max(box.top for box in row)
        right, bottom = min(box.right for box in column), min(box.bottom for box in row)
        aligned.append(Box(left, top, max(right, left + 1), max(bottom, top + 1)))
    return aligned


def _frames(panels: list[Panel], boxes: list[Box], extents: list[Extent], em: float) -> list[Frame]:
    pads = [_padding(panels, i, boxes[i], em) for i in range(len(panels))]
    # Data per pixel. A panel drawn to scale takes the coarser of its two, and so do its sharers.
    per_x, per_y = [], []
    for panel, box, pad, (x, y) in zip(panels, boxes, pads, extents, strict=True):
        along = (x[1] - x[0]) / (box.width - pad.left - pad.right)
        up = (y[1] - y[0]) / (box.height - pad.top - pad.bottom)
        per_x.append(max(along, up) if panel.equal else along)
        per_y.append(max(along, up) if panel.equal else up)
    frames = []
    for i, (panel, box, pad, (x, y)) in enumerate(zip(panels, boxes, pads, extents, strict=True)):
        along = max([per_x[i], *(per_x[j] for j in _sharing(panels, i, "x") if panels[j].equal)])
        up = max([per_y[i], *(per_y[j] for j in _sharing(panels, i, "y") if panels[j].equal)])
        if panel.equal:
            along = up = max(along, up)
        up *= -1 if panel.y_down else 1
        x_mid = (x[0] + x[1] + along * (pad.right - pad.left)) / 2
        y_mid = (y[0] + y[1] + up * (pad.top - pad.bottom)) / 2
        half_x, half_y = along * box.width / 2, up * box.height / 2
        frames.append(
            Frame(box, (x_mid - half_x, x_mid + half_x), (y_mid - half_y, y_mid + half_y))
        )
    return frames


def _padding(panels: list[Panel], i: int, box: Box, em: float) -> Pad:
    """A panel's padding in pixels: the most any sharer asks, leaving some room for the data."""
    across = [panels[j].pad for j in _sharing(panels, i, "x")]
    down = [panels[j].pad for j in _sharing(panels, i, "y")]
    left, right = max(pad.left for pad in across), max(pad.right for pad in across)
    top, bottom = max(pad.top for pad in down), max(pad.bottom for pad in down)
    x = min(em, 0.7 * box.width / max(left + right, 1e-9))
    y = min(em, 0.6 * box.height / max(top + bottom, 1e-9))
    return Pad(left * x, top * y, right * x, bottom * y)


def _add_axes(view: PanelLayout, cell: Box, em: float) -> None:
    panel, frame, box = view.panel, view.frame, view.frame.box
    if panel.x_title is not None:
        ticks = panel.x_ticks
        if ticks is None:
            widest = max(map(text_width, round_ticks(*frame.x, 10).values()))
            ticks = round_ticks(*frame.x, min(10, box.width / em / (SMALL * widest + 1.6)))
        view.x_ticks = _fitting(ticks, frame, cell, em)
        if panel.x_ticks:  # a number can be read off its neighbors, but a name cannot
            view.left_out += [ticks[value] for value, text in view.x_ticks.items() if not text]
        view.x_title = _title(panel.x_title, box.width, em)._replace(
            x=box.left + box.width / 2, y=box.bottom + 2.6 * em
        )
    if panel.y_title is not None:
        low, high = sorted(frame.y)
        ticks = panel.y_ticks
        if ticks is None:
            ticks = round_ticks(low, high, min(8, box.height / (1.7 * em)))
        view.y_ticks = {value: text for value, text in ticks.items() if _within(value, frame.y)}
        title = _title(panel.y_title, cell.height, em)
        half = title.size * text_width(title.text) / 2
        y = min(max(box.top + box.height / 2, cell.top + half), cell.bottom - half)
        view.y_title = title._replace(x=cell.left + BASELINE * em, y=y, upright=True)


def _within(value: float, ends: Range) -> bool:
    return -1e-9 <= (value - ends[0]) / (ends[1] - ends[0]) <= 1 + 1e-9


def _title(text: str, room: float, em: float) -> Text:
    """An axis title, in smaller type if it would not fit."""
    return Text(0, 0, text, min(0.95 * em, room / max(text_width(text), 1)), INK, 0.5)


def _fitting(ticks: Mapping[float, str], frame: Frame, cell: Box, em: float) -> dict[float, str]:
    """The ticks whose text stays in the cell. One that would run into the last goes unlabeled."""
    kept, edge = {}, cell.left - _GUTTER * em
    for value, text in sorted(ticks.items()):
        if _within(value, frame.x):
            at, half = frame.px(float(value)), SMALL * em * text_width(text) / 2 + 1
            if at + half <= cell.right + _GUTTER * em:
                kept[value], edge = (text, at + half) if at - half >= edge else ("", edge)
    return kept


def _outlines(panel: Panel, frame: Frame, em: float) -> list[PixelShape]:
    """What a ghost keeps of a panel: its lines and outlines, without fills or dimensions."""
    marks = [mark for mark in panel.marks if not isinstance(mark, DimensionMark)]
    return [shape for mark in marks for shape in shapes_of(mark, frame, em) if shape.solid]
