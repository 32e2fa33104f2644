"""An exercise must work for a student who skips about, and must not disturb the lesson."""

import ast
import re
from itertools import pairwise

import pytest
from lesson_cells import cells, is_live, run

import rccourse as rc
from rccourse.classroom import content

WITH_DATA = [
    path
    for path in content.lessons()
    if not is_live(path) and any(cell["source"].endswith("# Your working") for cell in cells(path))
]
each_lesson = pytest.mark.parametrize("path", WITH_DATA, ids=lambda path: path.stem)


def exercises(path):
    """Each exercise's data cell, check cell and solution."""
    sources = [cell["source"] for cell in cells(path)]
    for (data, check), solution in zip(pairwise(sources), sources[2:], strict=False):
        if "rc.check(" in check and "=..." in check and solution.startswith("<details>"):
            yield data, check, re.findall(r"(?s)```python\n(.*?)```", solution)


def names_in(source, use):
    tree = ast.parse(source.removeprefix("%%calc"))
    return {n.id for n in ast.walk(tree) if isinstance(n, ast.Name) and isinstance(n.ctx, use)}


def taken_from_other_cells(source):
    return names_in(source, ast.Load) - names_in(source, ast.Store)


def test_the_first_lessons_have_data_cells():
    assert all(path in WITH_DATA or is_live(path) for path in content.lessons()[:9])


@each_lesson
def test_a_solution_needs_only_its_own_data(path):
    found = list(exercises(path))
    assert found
    for data, _, blocks in found:
        assert data.startswith("%%calc") and data.endswith("# Your working")
        names = {"rc": rc}
        for source in (data, *blocks):
            run(source, names)


@each_lesson
def test_working_an_exercise_moves_no_slider_and_no_answer(path):
    worked = set()
    for data, _, blocks in exercises(path):
        worked.update(*(names_in(source, ast.Store) for source in (data, *blocks)))
    code = (cell["source"] for cell in cells(path) if cell["cell_type"] == "code")
    for source in code:
        if "rc.explore(" in source or ("rc.check(" in source and "=..." in source):
            assert not worked & taken_from_other_cells(source), source
