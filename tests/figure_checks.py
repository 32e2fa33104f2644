"""Checks that any picture should pass, measured with matplotlib's own text extents."""

from itertools import combinations
from xml.etree import ElementTree

import numpy as np

from rccourse.figures import to_figure, to_svg
from rccourse.figures.layout import lay_out
from rccourse.figures.text import text_width

SLACK = 1.0  # pixels; extents include a little white space


def text_boxes(figure):
    """Every piece of text that is drawn, with its box in pixels."""
    renderer = figure.canvas.get_renderer()
    texts = []
    for axes in figure.axes:
        texts += axes.texts
        for axis in (axes.xaxis, axes.yaxis):
            if axis.get_visible():
                texts += [axis.label, *axis.get_ticklabels()]
    return [(t.get_text(), t.get_window_extent(renderer)) for t in texts if t.get_text().strip()]


def label_faults(picture, **options):
    """Labels that overlap, run off the picture or found no room. Takes size= and font_scale=."""
    figure = to_figure(picture, **options)
    boxes = [(text, box.padded(-SLACK)) for text, box in text_boxes(figure)]
    faults = [f"{a!r} overlaps {b!r}" for (a, p), (b, q) in combinations(boxes, 2) if p.overlaps(q)]
    for text, box in boxes:
        if not (figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max)):
            faults.append(f"{text!r} is clipped")
    for view in lay_out(picture, **options).views:
        faults += [f"{text!r} found no room" for text in view.left_out]
    return faults


def assert_legible(picture, **options):
    """No label is overlapped, clipped or lost, there is alternative text, and the SVG is sound."""
    faults = label_faults(picture, **options)
    assert not faults, faults
    assert picture.alt.strip()
    for path in ElementTree.fromstring(to_svg(picture, **options)).findall(".//{*}path"):
        assert "nan" not in path.get("d") and "inf" not in path.get("d")


def label_texts(picture):
    """The text of every label and dimension, as the drawing wrote it."""
    panels = picture.panels.values()
    marks = [mark for panel in panels for mark in (*panel.labels, *panel.marks)]
    return [mark.text for mark in marks if hasattr(mark, "text")]


def drafting_faults(picture, **options):
    """Labels that are lost, or struck by a line, leader or hatching. Nothing is painted.

    The placer reasons about segments. This walks along each line, to be a check on it.
    """
    faults = []
    for view in lay_out(picture, **options).views:
        faults += [f"{text!r} found no room" for text in view.left_out]
        ink = np.concatenate([np.empty(0), *map(_points_along, view.shapes)])
        for text in view.texts:
            turn = 1j if text.upright else 1
            at = (ink - complex(text.x, text.y)) * turn / text.size
            width = text_width(text.text, text.bold)
            along = at.real + text.align * width
            if ((along > 0.1) & (along < width - 0.1) & (at.imag > -0.75) & (at.imag < 0.1)).any():
                faults.append(f"{text.text!r} is struck by a line")
    return faults


def _points_along(shape):
    """Points no more than two pixels apart, as complex numbers."""
    points = shape.x + 1j * shape.y
    if shape.radius:
        return points
    start, run = points[:-1], np.diff(points)
    drawn = np.isfinite(run) & (shape.stroke is not None)
    start, run = start[drawn], run[drawn]
    counts = 1 + (abs(run) / 2).astype(int)
    steps = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
    return np.repeat(start, counts) + steps * np.repeat(run / counts, counts)
