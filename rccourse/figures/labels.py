"""Place labels so that none overlaps another or leaves its panel, and few cross a line."""

from typing import NamedTuple

import numpy as np

from rccourse.figures.frame import Box, Frame
from rccourse.figures.marks import DimensionMark, Floats, Label, Side
from rccourse.figures.scene import Panel
from rccourse.figures.shapes import PixelShape, dimension_line
from rccourse.figures.style import FONT_SIZE, STYLES
from rccourse.figures.text import BASELINE, LINE_HEIGHT, Text, text_width, wrap

_DIRECTIONS: dict[Side, tuple[int, int]] = {
    "above": (0, -1), "below": (0, 1), "right": (1, 0), "left": (-1, 0),
    "above right": (1, -1), "above left": (-1, -1), "below right": (1, 1), "below left": (-1, 1),
    "centre": (0, 0),
}  # fmt: skip
# Every place a label may try: a direction, and how many ems further out than it asked for.
_DX, _DY, _FURTHER = np.array(
    [
        (dx, dy, further)
        for further in (0.0, 0.6, 1.4, 2.4, 3.6, 5.0, 7.0, 9.5)
        for dx, dy in _DIRECTIONS.values()
        if dx or dy or not further
    ]
).T
_ON_TOP = (_DX == 0) & (_DY == 0)
_COSTS = {
    side: _FURTHER + 0.45 * np.hypot(_DX - dx, _DY - dy) + 9 * (side != "centre") * _ON_TOP
    for side, (dx, dy) in _DIRECTIONS.items()
}
_CROSSING = 3.0  # crossing a line is as bad as moving this many ems


class Placed(NamedTuple):
    texts: list[Text]
    leaders: list[PixelShape]
    left_out: list[str]  # labels that were not optional and found no room


class _Spot(NamedTuple):
    box: Box
    align: float
    far: bool


def place_labels(panel: Panel, frame: Frame, shapes: list[PixelShape], em: float) -> Placed:
    placed = Placed([], [], [])
    if not panel.labels and not any(isinstance(mark, DimensionMark) for mark in panel.marks):
        return placed
    room = _FreeSpace(frame.box, shapes, em)
    dimensions = [mark for mark in panel.marks if isinstance(mark, DimensionMark) and mark.text]
    wanted = [_dimension_label(mark, frame, em) for mark in dimensions]
    wanted += [(_in_pixels(label, frame), False) for label in panel.labels]
    for label, upright in sorted(wanted, key=lambda entry: entry[0].optional):
        size = em * label.size
        lines = wrap(label.text, frame.box.width / size - 0.4, label.bold)
        width = size * (max(text_width(line, label.bold) for line in lines) + 0.2)
        height = size * LINE_HEIGHT * len(lines)
        spot = room.take(label, *((height, width) if upright else (width, height)))
        if spot is None:
            placed.left_out.extend([] if label.optional else [label.text])
            continue
        placed.texts.extend(_texts(label, lines, spot, size, upright))
        if spot.far or label.leader:
            placed.leaders.append(_leader(label, spot.box, em))
    return placed


class _FreeSpace:
    """What is still free in one panel."""

    def __init__(self, box: Box, shapes: list[PixelShape], em: float) -> None:
        self.box, self.em = box, em
        self.taken: list[Box] = []
        self.ink_x, self.ink_y = _ink(shapes, box, 0.5 * em)

    def take(self, label: Label, width: float, height: float) -> _Spot | None:
        if width > self.box.width or height > self.box.height or np.isnan(label.x + label.y):
            return None
        spot = self._as_asked(label, width, height) or self._nearby(label, width, height)
        if spot:
            self.taken.append(spot.box)
        return spot

    def _as_asked(self, label: Label, width: float, height: float) -> _Spot | None:
        dx, dy = _DIRECTIONS[label.side]
        gap = label.gap * self.em * (0.6 if dx and dy else 1.0)
        left = label.x + dx * gap + (dx - 1) * width / 2
        top = label.y + dy * gap + (dy - 1) * height / 2
        right, bottom, room = left + width, top + height, self.box
        if left < room.left or right > room.right or top < room.top or bottom > room.bottom:
            return None
        for other in self.taken:
            apart = left >= other.right or right <= other.left
            if not (apart or top >= other.bottom or bottom <= other.top):
                return None
        if self._crossings(np.array([left]), np.array([top]), width, height)[0]:
            return None
        return _Spot(Box(left, top, right, bottom), (1 - dx) / 2, False)

    def _nearby(self, label: Label, width: float, height: float) -> _Spot | None:
        room, em = self.box, self.em
        gap = (label.gap + _FURTHER) * em * np.where(_DX * _DY, 0.6, 1.0)
        ideal_left = label.x + _DX * gap + (_DX - 1) * width / 2
        ideal_top = label.y + _DY * gap + (_DY - 1) * height / 2
        left = ideal_left.clip(room.left, room.right - width)
        top = ideal_top.clip(room.top, room.bottom - height)
        cost = _COSTS[label.side] + 0.15 * (abs(left - ideal_left) + abs(top - ideal_top)) / em
        if self.taken:
            x0, y0, x1, y1 = np.array(self.taken).T[:, :, None]
            clash = (left < x1) & (left + width > x0) & (top < y1) & (top + height > y0)
            cost[clash.any(axis=0)] = np.inf
        if label.optional:
            cost[_FURTHER > 0.6] = np.inf
        # Near places usually serve, so the far ones are tried only when they could do better.
        best, least = -1, _CROSSING if label.optional else np.inf
        for batch in np.split(np.argsort(cost, kind="stable"), [8, 24]):
            if cost[batch[0]] >= least:
                break
            crossings = self._crossings(left[batch], top[batch], width, height)
            total = cost[batch] + _CROSSING * (crossings > 0) + 0.12 * crossings
            if total.min() < least:
                best, least = batch[total.argmin()], total.min()
        if best < 0:
            return None
        x, y = float(left[best]), float(top[best])
        return _Spot(Box(x, y, x + width, y + height), (1 - _DX[best]) / 2, _FURTHER[best] > 1)

    def _crossings(self, left: Floats, top: Floats, width: float, height: float) -> Floats:
        across = abs(self.ink_x - (left + width / 2)[:, None]) < width / 2 - 0.05 * self.em
        down = abs(self.ink_y - (top + height / 2)[:, None]) < height / 2 - 0.1 * self.em
        return np.asarray((across & down).sum(axis=1))


def _ink(shapes: list[PixelShape], box: Box, step: float) -> tuple[Floats, Floats]:
    """Points about `step` apart along everything that labels should keep off."""
    gap = np.array([np.nan])
    xs, ys, dots = [gap], [gap], [np.empty(0, dtype=complex)]
    for shape in shapes:
        if shape.solid and shape.radius:
            rim = shape.radius * np.array([0, 1, -1, 1j, -1j])
            dots.append(((shape.x + 1j * shape.y)[:, None] + rim).ravel())
        elif shape.solid:
            closing = slice(1 if shape.fill else 0)
            xs += [shape.x, shape.x[closing], gap]
            ys += [shape.y, shape.y[closing], gap]
    path = np.concatenate(xs) + 1j * np.concatenate(ys)
    drawn = np.isfinite(path[:-1] + path[1:])
    start, run = path[:-1][drawn], np.diff(path)[drawn]
    length = np.minimum(abs(run), 2 * (box.width + box.height))
    reach = np.cumsum(length)
    along = np.arange(0, reach[-1] if reach.size else 0, step)
    on = np.searchsorted(reach, along, side="right")
    points = np.concatenate([start[on] + run[on] * (1 - (reach[on] - along) / length[on]), *dots])
    return points.real.copy(), points.imag.copy()


def _in_pixels(label: Label, frame: Frame) -> Label:
    box = frame.box
    x = min(max(frame.px(float(label.x)), box.left), box.right)
    y = min(max(frame.py(float(label.y)), box.top), box.bottom)
    return label._replace(x=x, y=y)


def _dimension_label(mark: DimensionMark, frame: Frame, em: float) -> tuple[Label, bool]:
    """A dimension's text, and whether it is turned to run along an upright line."""
    x, y = frame.px(mark.x), frame.py(mark.y)
    line, level = dimension_line(mark, x, y, em), mark.side in ("above", "below")
    at = (float(x[0] + x[1]) / 2, line) if level else (line, float(y[0] + y[1]) / 2)
    role = "ink" if mark.role == "note" else mark.role
    label = Label(*at, mark.text, role, mark.side, 0.22, 0.92, optional=mark.optional)
    return label, not level and text_width(mark.text) > 2  # a lone symbol stays level


def _texts(label: Label, lines: list[str], spot: _Spot, size: float, upright: bool) -> list[Text]:
    box, colour = spot.box, STYLES[label.role].colour
    texts = []
    for i, line in enumerate(lines):
        down = size * (BASELINE + i * LINE_HEIGHT)
        if upright:
            x, y, align = box.left + down, box.top + box.height / 2, 0.5
        else:
            x = box.left + 0.1 * size + spot.align * (box.width - 0.2 * size)
            y, align = box.top + down, spot.align
        texts.append(Text(x, y, line, size, colour, align, label.bold, upright))
    return texts


def _leader(label: Label, box: Box, em: float) -> PixelShape:
    x, y = min(max(label.x, box.left), box.right), min(max(label.y, box.top), box.bottom)
    colour = STYLES[label.role].colour
    return PixelShape(np.array([label.x, x]), np.array([label.y, y]), colour, 0.7 * em / FONT_SIZE)
