"""Place labels so that none overlaps another or leaves its panel, and all keep off the lines."""

from typing import NamedTuple

import numpy as np

from rccourse.figures.collisions import between, segments_of
from rccourse.figures.frame import Box, Frame
from rccourse.figures.marks import DimensionMark, Floats, Label, Markers, Side
from rccourse.figures.scene import Panel
from rccourse.figures.shapes import PixelShape, dimension_line
from rccourse.figures.style import FONT_SIZE, STYLES
from rccourse.figures.text import BASELINE, LINE_HEIGHT, NOTE, Text, text_width, wrap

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
_FAR = _FURTHER > 1  # so far that a leader is drawn
_ON_TOP = (_DX == 0) & (_DY == 0)

# What counts against a place, each as bad as moving so many ems.
_COSTS = {
    side: _FURTHER + 0.45 * np.hypot(_DX - dx, _DY - dy) + 9 * (side != "centre") * _ON_TOP
    for side, (dx, dy) in _DIRECTIONS.items()
}
_BREAKS_A_GUIDE = 0.8
_LIES_ON_A_LINE = 12.0
_TANGLES_ITS_LEADER = 8.0


class Placed(NamedTuple):
    texts: list[Text]
    boxes: list[Box]
    leaders: list[PixelShape]
    left_out: list[str]  # labels that were not optional and found no room


class _Spot(NamedTuple):
    box: Box
    align: float
    far: bool


def place_labels(panel: Panel, frame: Frame, shapes: list[PixelShape], em: float) -> Placed:
    dimensions = [mark for mark in panel.marks if isinstance(mark, DimensionMark) and mark.text]
    wanted = [_dimension_label(mark, frame, em) for mark in dimensions]
    wanted += [(_in_pixels(label, frame), False) for label in panel.labels]
    if not wanted:
        return Placed([], [], [], [])
    space = _FreeSpace(panel, frame, shapes, em)
    placed = Placed([], space.taken, space.leaders, [])
    for label, upright in sorted(wanted, key=lambda entry: entry[0].optional):
        size = em * label.size
        lines = wrap(label.text, space.box.width / size - 0.4, label.bold)
        width = size * (max(text_width(line, label.bold) for line in lines) + 0.2)
        height = size * LINE_HEIGHT * len(lines)
        if spot := space.take(label, *((height, width) if upright else (width, height))):
            placed.texts.extend(_texts(label, lines, spot, size, upright))
        elif not label.optional:
            placed.left_out.append(label.text)
    return placed


class _FreeSpace:
    """What is still free in one panel."""

    def __init__(self, panel: Panel, frame: Frame, shapes: list[PixelShape], em: float) -> None:
        clear_of_axis = 0.0 if panel.y_title is None else 0.35 * em
        self.box, self.em = frame.box._replace(left=frame.box.left + clear_of_axis), em
        self.taken: list[Box] = []
        self.leaders: list[PixelShape] = []
        self.lines = segments_of(shape for shape in shapes if shape.solid and not shape.gives_way)
        self.guides = segments_of(shape for shape in shapes if shape.solid and shape.gives_way)
        self.points = [
            (frame.px(m.x), frame.py(m.y)) for m in panel.marks if isinstance(m, Markers)
        ]
        self.led = segments_of([])

    def take(self, label: Label, width: float, height: float) -> _Spot | None:
        if width > self.box.width or height > self.box.height or np.isnan(label.x + label.y):
            return None
        spot = self._as_asked(label, width, height) or self._nearby(label, width, height)
        if spot:
            self.taken.append(spot.box)
        if spot and (spot.far or label.leader):
            self.leaders.append(_leader(label, spot.box, self.em))
            self.led = segments_of(self.leaders)
        return spot

    def _as_asked(self, label: Label, width: float, height: float) -> _Spot | None:
        """Most labels fit where they ask to be, which is quick to find."""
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
        place = np.array([left]), np.array([top]), width, height
        if self._on_lines(*place)[0] or (label.leader and self._tangled(label, *place)[0]):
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
            cost[_FAR] = np.inf
        # Near places usually serve, so the far ones are tried only when they could do better.
        best, least = -1, _TANGLES_ITS_LEADER if label.optional else np.inf
        for batch in np.split(np.argsort(cost, kind="stable"), [8, 24]):
            if cost[batch[0]] >= least:
                break
            place = left[batch], top[batch], width, height
            total = cost[batch] + self._on_lines(*place)
            if (led := _FAR[batch] | label.leader).any():
                total += led * self._tangled(label, *place)
            if total.min() < least:
                best, least = batch[total.argmin()], total.min()
        if best < 0:
            return None
        x, y = float(left[best]), float(top[best])
        return _Spot(Box(x, y, x + width, y + height), (1 - _DX[best]) / 2, bool(_FAR[best]))

    def _on_lines(self, left: Floats, top: Floats, width: float, height: float) -> Floats:
        """The cost of the lines under each place. A label's box has a little white all round."""
        half = width / 2 - 0.1 * self.em, height / 2 - 0.1 * self.em
        boxes = left + width / 2, top + height / 2, *half
        struck = self.lines.meet(*boxes).sum(axis=1)
        if self.leaders:
            struck += self.led.meet(*boxes).sum(axis=1)
        cost: Floats = _LIES_ON_A_LINE * (struck > 0) + 0.1 * struck
        if self.guides.x.size:
            cost += _BREAKS_A_GUIDE * self.guides.meet(*boxes).any(axis=1)
        return cost

    def _tangled(
        self, label: Label, left: Floats, top: Floats, width: float, height: float
    ) -> Floats:
        """The cost of a leader that would run through a label, a leader or another point."""
        ends = np.clip(label.x, left, left + width), np.clip(label.y, top, top + height)
        leaders = between(np.array(label.x), np.array(label.y), *ends)
        tangled = leaders.cross(self.led).any(axis=0)
        if self.taken:
            x0, y0, x1, y1 = np.array(self.taken).T
            half = (x1 - x0)[:, None] / 2 - 1, (y1 - y0)[:, None] / 2 - 1
            tangled |= leaders.meet((x0 + x1) / 2, (y0 + y1) / 2, *half).any(axis=0)
        if self.points:
            x, y = np.hstack(self.points)
            other, radius = np.hypot(x - label.x, y - label.y) > 0.15 * self.em, 0.3 * self.em
            tangled |= leaders.meet(x[other], y[other], radius, radius).any(axis=0)
        return np.where(tangled, _TANGLES_ITS_LEADER, 0.0)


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
    label = Label(*at, mark.text, role, mark.side, 0.22, NOTE, optional=mark.optional)
    if level:
        return label, False
    # A lone symbol stays level. So does text too long for its line, where there is room beside it.
    width = NOTE * em * max(map(text_width, mark.text.split("\n")))
    room = line - frame.box.left if mark.side == "left" else frame.box.right - line
    cramped = abs(y[1] - y[0]) < width or "\n" in mark.text
    if width < 2 * em or (cramped and width < room - 0.6 * em):
        return label._replace(gap=0.35), False
    return label, True


def _texts(label: Label, lines: list[str], spot: _Spot, size: float, upright: bool) -> list[Text]:
    box, color = spot.box, STYLES[label.role].color
    texts = []
    for i, line in enumerate(lines):
        down = size * (BASELINE + i * LINE_HEIGHT)
        if upright:
            x, y, align = box.left + down, box.top + box.height / 2, 0.5
        else:
            x = box.left + 0.1 * size + spot.align * (box.width - 0.2 * size)
            y, align = box.top + down, spot.align
        texts.append(Text(x, y, line, size, color, align, label.bold, upright))
    return texts


def _leader(label: Label, box: Box, em: float) -> PixelShape:
    x, y = min(max(label.x, box.left), box.right), min(max(label.y, box.top), box.bottom)
    color = STYLES[label.role].color
    return PixelShape(np.array([label.x, x]), np.array([label.y, y]), color, 0.7 * em / FONT_SIZE)
