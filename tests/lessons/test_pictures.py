"""The lessons' pictures, at both ends of every slider, in US units and in SI."""

import re

import numpy as np
import pytest
from figure_checks import assert_legible, drafting_faults, label_texts, text_boxes
from lesson_cells import cells, run_showing
from metric_lessons import in_si

import rccourse as rc
from rccourse.classroom import content
from rccourse.classroom.lecture.deck import arrange
from rccourse.figures import Picture, to_figure, union_limits
from rccourse.figures.layout import lay_out, widest_margins
from rccourse.widgets.sliders.study import Study
from rccourse.widgets.sliders.view import TALLEST

SECTION = rc.Section("22 in", "36 in", "4 ksi", "60 ksi", ["5 #9 at 33 in"], side_cover="2.5 in")
US_UNIT = re.compile(r"\d (in|ft|kip|[kp]s[if])\b")


class Ends:
    """Stands in for `rc.explore`, with no widgets, and nothing worked between the ends."""

    def __init__(self, subject, *args, **inputs):
        self.study = Study(subject, args, inputs)

    def __getattr__(self, name):
        return lambda *args, **keywords: self

    def pictures(self):
        """Each with the steady axes that it shares with the others."""
        start, found = self.study.start, {}
        moves = [{name: end} for name, each in self.study.controls.items() for end in each.ends]
        for move in [{}, *(move for move in moves if start | move != start)]:
            outcome = self.study.draw(start | move)
            assert outcome.error is None, move
            found |= {str(move): outcome.picture} if outcome.picture else {}
        drawn = list(found.values())
        if not drawn:
            return []
        size = drawn[0].width, min(max(each.size[1] for each in drawn), TALLEST)
        limits, margins = union_limits(each.limits() for each in drawn), widest_margins(drawn, size)
        layout = {"limits": limits, "margins": margins, "size": size}
        return [(move, picture, layout) for move, picture in found.items()]


def pictures_in(path, system):
    """Where each is, the picture, and how it is laid out."""
    shown = []
    names = {"display": shown.append}
    for i, cell in enumerate(cells(path)):
        source, tags = cell["source"], cell["metadata"].get("tags", ())
        if cell["cell_type"] != "code" or "raises-exception" in tags or "plt." in source:
            continue
        shown += run_showing(in_si(source) if system == "SI" else source, names)
        while shown:
            value = shown.pop()
            if isinstance(value, Ends):
                yield from ((f"cell {i} {move}", *rest) for move, *rest in value.pictures())
            elif isinstance(value, Picture) or hasattr(value, "picture"):
                picture = value if isinstance(value, Picture) else value.picture()
                yield from [(f"cell {i}", picture, {})] if picture else []


@pytest.mark.parametrize("system", ["US", "SI"])
@pytest.mark.parametrize("path", content.lessons(), ids=lambda path: path.stem)
def test_every_picture_is_legible_and_described(path, system, monkeypatch):
    monkeypatch.setattr(rc, "explore", Ends)
    monkeypatch.setattr(rc, "check", lambda *args, **keywords: None)
    pictures, faults = list(pictures_in(path, system)), []
    for where, picture, layout in pictures:
        faults += [f"{where}: {fault}" for fault in drafting_faults(picture, **layout)]
        assert re.search(r"\d", picture.alt), f"{where}: the alternative text has no number"
        assert system == "US" or not US_UNIT.search(picture.alt), f"{where}: {picture.alt}"
    assert pictures
    assert faults == []


@pytest.mark.parametrize("exposure", ["dry", "moist", "deicing", "seawater", "water-retaining"])
def test_the_crack_line_does_not_strike_out_its_limit(exposure):
    picture = rc.crack_width(SECTION, exposure=exposure).picture()
    assert_legible(picture)
    figure = to_figure(picture)
    (box,) = (box for text, box in text_boxes(figure) if text.startswith("allowed"))
    (line,) = (each for axes in figure.axes for each in axes.lines if each.get_label() == "width")
    ends = line.get_transform().transform(line.get_xydata())[[0, -1]]
    assert not any(box.contains(*point) for point in np.linspace(*ends, 200))


def test_a_beam_too_small_for_any_bars_shows_why():
    beam = rc.Beam("30 ft", dead="1.5 kip/ft", live=["20 kip at 10 ft", "20 kip at 20 ft"])
    picture = rc.design_beam(beam, "4 ksi", "60 ksi", b="22 in", h="20 in").picture()
    assert_legible(picture)
    assert any("bigger section" in text for text in label_texts(picture))


def test_a_web_too_small_for_any_stirrups_shows_why():
    picture = rc.design_stirrups("180 kip", "14 in", "24 in", "4 ksi", "60 ksi").picture()
    assert_legible(picture)
    assert any("web crushes" in text for text in label_texts(picture))


@pytest.mark.parametrize("path", content.lessons(), ids=lambda path: path.stem)
def test_no_label_is_lost_in_a_lectures_large_type(path, monkeypatch):
    monkeypatch.setattr(rc, "explore", Ends)
    monkeypatch.setattr(rc, "check", lambda *args, **keywords: None)
    lost = []
    for where, picture, layout in pictures_in(path, "US"):
        if layout and where.endswith("{}"):  # an explorer, at its start
            _, look = arrange(*picture.size, controls=3)
            large = {"size": look[:2], "font_scale": look.font_scale, "limits": layout["limits"]}
            lost += [(where, t) for view in lay_out(picture, **large).views for t in view.left_out]
    assert lost == []
