"""Lessons, in the JupyterLab that `rccourse lab` starts."""

import pytest

from browser.driving import maths_faults, sampled_lessons

EXPLORE = "rc.explore(lambda L: L**2 / 8, L=(10, 30))"


@pytest.mark.parametrize(
    "lesson", sampled_lessons("00", "01", "02", "13"), ids=lambda path: path.stem
)
def test_a_lesson_runs_and_its_sliders_move(lab, lesson):
    lab.open(lesson.name).run_all()
    assert lab.errors() == []
    notebook, explorers = lab.page.locator(".jp-Notebook"), lab.explorers()
    room = notebook.bounding_box()["height"]  # in a window of 1366 × 768
    assert [high for each in explorers if not 0 < (high := each.height_needed()) <= room] == []

    explorer = next(each for each in explorers if each.handles.count())
    explorer.drag(0.0)
    low = explorer.numbers(), explorer.drawing()
    explorer.press("End")
    high = explorer.numbers(), explorer.drawing()
    explorer.drag(0.45)
    middle = explorer.numbers(), explorer.drawing()
    assert low[1] != high[1] != middle[1]
    assert low[0] != high[0] or high[0] != middle[0]  # the ends may mirror each other

    assert notebook.locator("mjx-container").count() > 0
    assert maths_faults(notebook) == []
    assert notebook.locator(".rc-problem, .jupyter-widgets-error-widget").count() == 0
    assert (lab.errors(), lab.script_errors, lab.outside_requests) == ([], [], [])


def test_a_notebook_saved_and_reopened_shows_a_picture_where_its_sliders_were(lab):
    lab.open(lab.write("saved.ipynb", "import rccourse as rc", EXPLORE)).run_all()
    count = len(lab.explorers())
    lab.page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    assert lab.page.locator(".rc-explorer").count() == count > 0  # saving leaves them alive

    lab.open("saved.ipynb")  # with a new kernel
    outputs = [output.get("data", {}) for cell in lab.cells() for output in cell["outputs"]]
    explorers = [data for data in outputs if data.get("text/plain", "").startswith("Sliders: ")]
    assert [sorted(data) for data in explorers] == [["image/png", "text/plain"]] * count
