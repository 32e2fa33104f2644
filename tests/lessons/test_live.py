"""A lesson's worksheets: right as they stand, right over their ranges, and with sound exercises."""

import json
import re
from functools import cache
from types import SimpleNamespace
from unittest.mock import patch

import pytest
from lesson_cells import code_cells, exercises, is_live, play, shown_by, worksheet_of
from read_back import assert_reads_back

import rccourse as rc
from rccourse.checking import Marking
from rccourse.classroom import content
from rccourse.result import Result
from rccourse.sheet.sheet import Sheet
from rccourse.worksheet.notebook import split
from rccourse.worksheet.source import parse

each_lesson = pytest.mark.parametrize(
    "path", list(filter(is_live, content.lessons())), ids=lambda path: path.stem
)


def without_sliders():
    explorer = SimpleNamespace()
    explorer.pin = explorer.trend = explorer.set = lambda *args, **keywords: explorer
    return patch.object(rc, "explore", explorer.pin)


def worksheet_cells(path):
    """Ordinary cells are left out, but for those that import."""
    sources = code_cells(path).items()
    return {i: text for i, text in sources if split(text) or re.match("import |from ", text)}


@cache
def solved(path):
    sources = code_cells(path) | {each.place: each.solved for each in exercises(path)}
    with without_sliders():
        return play({i: text for i, text in sources.items() if "plt." not in text})


def wrong_marks(notebook):
    return [f"{name}: {marks!r}" for name, marks in shown_by(notebook, Marking) if not marks.ok]


@each_lesson
def test_the_working_and_the_solutions_agree_with_the_library(path):
    notebook, own = solved(path), {each.name for each in exercises(path)}
    assert [problem.text for problem in notebook.problems] == []
    assert wrong_marks(notebook) == []
    marked = {name for name, _ in shown_by(notebook, Marking)}
    assert marked - own, "check the lesson's own working with rc.check"
    for name in own:
        worksheet = notebook.worksheets[name]
        assert name in marked or (worksheet.checks and worksheet.ok), f"{name} is not checked"
    for _, sheet in shown_by(notebook, Sheet):
        assert_reads_back(sheet)
        assert sheet.warnings == ()


@each_lesson
def test_an_untouched_exercise_waits_and_gives_nothing_away(path):
    found = exercises(path)
    assert len({each.name for each in found}) == len(found) >= 4
    for exercise in found:
        sources = worksheet_cells(path).items()
        own = {i: s for i, s in sources if worksheet_of(s) == exercise.name or not split(s)}
        with without_sliders():
            notebook = play(own)  # with no other worksheet to read from
        assert [each.text for each in notebook.problems if each.state == "failed"] == []
        assert notebook.worksheets[exercise.name].missing, "leave blanks, such as Mn = ..."
        assert not any(marks.ok for _, marks in shown_by(notebook, Marking))
        assert not list(shown_by(notebook, Result)), "hide the result with a ;"


@each_lesson
def test_no_cell_changes_what_an_earlier_one_shows(path):
    """Otherwise a saved page would differ from the page as it is first run."""
    notebook, seen = play({}), {}
    with without_sliders():
        for i, source in worksheet_cells(path).items():
            notebook.run(source, f"cell {i}")
            for key, state in notebook.states.items():
                assert seen.setdefault(key, state.worked) is state.worked, f"{key} reads cell {i}"
            assert not notebook.stale


@each_lesson
def test_a_slider_moves_the_lessons_own_formulas(path):
    sources = code_cells(path).values()
    explored = {name for source in sources for name in re.findall(r"rc\.explore\((\w+)", source)}
    assert explored & set(map(worksheet_of, sources))


def cases(ranges):
    """Each input at each of its values alone, then all at their first, and all at their last."""
    inputs = {
        (sheet, name): values for sheet, own in ranges.items() for name, values in own.items()
    }
    yield from ({place: value} for place, values in inputs.items() for value in values)
    for end in (0, -1):
        yield {place: values[end] for place, values in inputs.items()}


def retyped(sources, changes):
    sources = dict(sources)
    for (worksheet, name), value in changes.items():
        ((i, line),) = [
            (i, statement.number - 1)
            for i, source in sources.items()
            if worksheet_of(source) == worksheet
            for statement in parse(split(source)[1]).statements
            if name in statement.sets
        ]
        lines = sources[i].split("\n")
        sources[i] = "\n".join([*lines[:line], f"{name} = {value}", *lines[line + 1 :]])
    return sources


@each_lesson
def test_the_working_stays_right_over_the_ranges_of_its_inputs(path):
    ranges = json.loads(path.read_text(encoding="utf-8"))["metadata"]["rccourse"]["ranges"]
    own = {each.name for each in exercises(path)}
    sources = {i: s for i, s in worksheet_cells(path).items() if worksheet_of(s) not in own}
    with without_sliders():
        notebook, last = play(sources), sources
        for changes in cases(ranges):
            changed = retyped(sources, changes)
            for i in (i for i in sources if changed[i] != last[i]):
                notebook.run(changed[i], f"cell {i}")
            last = changed
            assert [problem.text for problem in notebook.problems] == [], changes
            assert wrong_marks(notebook) == [], changes
    assert sum(map(len, ranges.values())) >= 2
