"""In the lecture's kernel: a screen for each of a notebook's explorers."""

import math
import os
import re
import sys
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

import ipywidgets as widgets
from IPython.core.getipython import get_ipython
from IPython.utils.capture import capture_output
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath

from rccourse.classroom.lecture.script import Cue, Script, read_script
from rccourse.errors import InputError
from rccourse.widgets.base import classed
from rccourse.widgets.sliders.explorer import Explorer
from rccourse.widgets.sliders.view import DrawingArea
from rccourse.worksheet.notebook import Notebook, split

# In the pixels of a 1280 × 720 stage, which the page scales to the screen. See page/lecture.css.
_BESIDE = (750, 596)
_BELOW = (1232, 478)
_LINES = (1200, 300)  # formulas need width
_CONTROL_ROW = 54
_CONTROLS_ACROSS = 3
_LARGEST_TYPE = 1.8
_INLINE_MATH = re.compile(r"(?<!\$)\$[^$<>]+\$(?!\$)[,.;:?!)]*")


def present(*notebooks: str) -> Any:
    screens: list[Any] = []
    shell: Any = get_ipython()
    builtin = dict(shell.user_ns)
    for path in map(Path, notebooks):
        for name in shell.user_ns.keys() - builtin.keys():  # each has its own names
            del shell.user_ns[name]
        os.chdir(path.parent)
        sys.path.insert(0, str(path.parent))
        screens += _screens(read_script(path))
    return classed(widgets.Box(screens), "rc-deck")


class CellRun(NamedTuple):
    cue: Cue
    explorers: list[Explorer]
    error: Exception | None


def run_cells(script: Script, shell: Any) -> Iterator[CellRun]:
    """Runs each cell out of sight, as far as the last explorer."""
    last = max(i for i, cue in enumerate(script.cues) if cue.explores)
    notebook = Notebook(shell.user_ns)
    for i, cue in enumerate(script.cues[: last + 1]):
        before, failure = list(Explorer._open), None
        with capture_output(), shell.builtin_trap:
            try:
                is_calc = split(cue.code) is not None
                notebook.run(cue.code if is_calc else shell.transform_cell(cue.code), f"cell {i}")
                _raise_failed_line(notebook, f"cell {i}")
            except Exception as error:  # the rest of the lecture may well work without this cell
                failure = error
            if pyplot := sys.modules.get("matplotlib.pyplot"):
                pyplot.close("all")  # or they would all be shown after the deck
        yield CellRun(cue, [each for each in Explorer._open if each not in before], failure)


def _raise_failed_line(notebook: Notebook, key: str) -> None:
    for problem in notebook.states[key].worked.problems if key in notebook.states else ():
        if problem.state == "failed":
            raise InputError(problem.text)


def _screens(script: Script) -> Iterator[Any]:
    trouble = ""
    for cue, explorers, error in run_cells(script, get_ipython()):
        yield from (_screen(script, cue, explorer) for explorer in explorers)
        if error and not cue.may_raise:
            message = escape(f"{type(error).__name__}: {error}")
            if cue.explores:
                yield _screen(script, cue, _failure(message, trouble))
            trouble = trouble or message


def _failure(message: str, earlier: str) -> Any:
    cause = f"<p>An earlier cell failed too. {earlier}</p>" if earlier else ""
    text = f"<p>These sliders could not be made. {message}</p>{cause}"
    return classed(widgets.HTML(text + "<p>Correct the notebook, then reload.</p>"), "rc-failure")


def _screen(script: Script, cue: Cue, body: Any) -> Any:
    heading = _html(cue.heading or script.title)
    lesson = f'<div class="rc-lesson">{_html(script.title)}</div>' * (cue.heading != script.title)
    children = [classed(widgets.HTMLMath(f"<h1>{heading}</h1>{lesson}"), "rc-title"), body]
    classes = ["rc-screen"]
    if isinstance(body, Explorer):
        view = body._view
        width, height = view.natural_size if view.picture or not view.lines else _LINES
        layout, area = arrange(width, height, len(view.study.controls))
        body._project(area)
        classes.append(layout)
        for kind, markdown in (("rc-question", cue.question), ("rc-answer", cue.answer)):
            if markdown:
                children.append(classed(widgets.HTMLMath(_html(markdown)), "rc-words", kind))
    return classed(widgets.Box(children), *classes)


def arrange(width: float, height: float, controls: int) -> tuple[str, DrawingArea]:
    """The controls go beside the picture or below it, whichever leaves the picture larger."""
    rows = math.ceil(controls / _CONTROLS_ACROSS)
    rooms = {"rc-beside": _BESIDE, "rc-below": (_BELOW[0], _BELOW[1] - rows * _CONTROL_ROW)}
    name = max(rooms, key=lambda each: min(rooms[each][0] / width, rooms[each][1] / height))
    wide, high = rooms[name]
    return name, DrawingArea(wide, min(high, 1.6 * height), _LARGEST_TYPE, one_drawing=True)


def _html(markdown: str) -> str:
    renderer = IPythonRenderer(escape=False, embed_images=True, exclude_anchor_links=True, path=".")
    page = MarkdownWithMath(renderer=renderer).render(markdown)
    # Or a comma could start the line after its formula.
    return _INLINE_MATH.sub(r'<span style="white-space:nowrap">\g<0></span>', page)
