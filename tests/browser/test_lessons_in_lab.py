"""Every lesson, in the JupyterLab that `rccourse lab` starts."""

import pytest

from browser.driving import maths_faults
from rccourse.classroom import content


@pytest.mark.parametrize("lesson", content.lessons(), ids=lambda path: path.stem)
def test_a_lesson_runs_and_its_sliders_move(lab, lesson):
    lab.open(lesson.name).run_all()
    assert lab.errors() == []
    explorer = next(each for each in lab.explorers() if each.handles.count())

    explorer.drag(0.0)
    low = explorer.numbers(), explorer.drawing()
    explorer.press("End")
    high = explorer.numbers(), explorer.drawing()
    explorer.drag(0.45)
    middle = explorer.numbers(), explorer.drawing()
    assert low[1] != high[1] != middle[1]
    assert low[0] != high[0] or high[0] != middle[0]  # the ends may mirror each other

    notebook = lab.page.locator(".jp-Notebook")
    assert notebook.locator("mjx-container").count() > 0
    assert maths_faults(notebook) == []
    assert notebook.locator(".rc-problem, .jupyter-widgets-error-widget").count() == 0
    assert (lab.errors(), lab.script_errors, lab.outside_requests) == ([], [], [])


def test_a_lesson_saved_and_reopened_shows_a_picture_where_its_sliders_were(lab):
    own = lab.server.folder / "saved.ipynb"
    own.write_bytes((lab.server.folder / "05-crack-width.ipynb").read_bytes())
    lab.open(own.name).run_all()
    count = len(lab.explorers())
    lab.page.evaluate("jupyterapp.shell.currentWidget.context.save()")
    assert lab.page.locator(".rc-explorer").count() == count > 0  # saving leaves them alive

    lab.open(own.name)  # with a new kernel
    outputs = [output.get("data", {}) for cell in lab.cells() for output in cell["outputs"]]
    explorers = [data for data in outputs if data.get("text/plain", "").startswith("Sliders: ")]
    assert [sorted(data) for data in explorers] == [["image/png", "text/plain"]] * count
