"""Recording answers, and what `status` and the grader then find in the saved file."""

import json
import os
import subprocess
import sys

import pytest
from simulated_class import assign, filled, grade

import rccourse as rc
from rccourse.classroom.homework.handin import PROMPT, RECORD, read_handin, source_digest
from rccourse.classroom.homework.notebook import code, markdown
from rccourse.worksheet.notebook import Notebook

PARTS = {"wu": "kip/ft", "Mu": "kip-ft", "a": "in", "Mn": "kip-ft", "why": "words"}


@pytest.fixture
def shown(monkeypatch):
    listings = []
    monkeypatch.setattr("IPython.display.display", listings.append)
    return listings


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        ({"Mn": ...}, "Not answered yet"),
        ({"Mn": 289.4}, "needs a unit"),
        ({"Mn": "289.4 kip"}, "This is a force, but Mn is a moment"),
        ({"Mn": "Mn"}, "drop the quotes"),
        ({"Mn": "289.4 kip-fet"}, "not a unit"),
        ({"mn": "289.4 kip-ft"}, "Is it Mn?"),
        ({"why": "Because."}, "in its answer box"),
    ],
)
def test_one_bad_answer_does_not_lose_the_others(shown, answer, said):
    rc.Homework("0123456789ab", PARTS).record(a=rc.quantity("112 mm"), **answer)
    [listing] = shown
    assert said in repr(listing)
    assert listing._repr_mimebundle_()[RECORD]["values"] == {"a": "112 mm"}


def test_a_value_with_no_unit_reaches_the_grader_as_that_mistake(tmp_path, monkeypatch, shown):
    path = assign(tmp_path)[0]
    hw = rc.Homework(read_handin(path.read_bytes()).ticket, PARTS)
    hw.record(Mn=289.4, a=...)
    saved = json.loads(path.read_bytes())
    saved["cells"][-1]["outputs"] = [{"data": shown[0]._repr_mimebundle_()}]
    path.write_text(json.dumps(saved))
    monkeypatch.chdir(path.parent)
    assert "Mn: Typed but not recorded" in repr(hw.status())
    assert grade(tmp_path, path)[0] == (0, "")
    assert "No unit" in (tmp_path / "out/summary.html").read_text(encoding="utf-8")


def test_status_tells_saved_from_unsaved_from_missing(tmp_path, monkeypatch, shown):
    path = assign(tmp_path)[0]
    hw = rc.Homework(read_handin(path.read_bytes()).ticket, PARTS)
    monkeypatch.chdir(tmp_path)
    assert "is not saved in" in repr(hw.status())

    (tmp_path / "renamed.ipynb").write_bytes(filled(path, {"wu": "2 kip/ft", "a": "4 in"}))
    hw.record(wu="2 kip/ft", a="4.41 in", Mn="289 kip-ft")
    states = {name: said.split(".")[0] for name, _, said in hw.status().lines}
    assert states == {
        **{"wu": "2 kip/ft", "Mu": "Missing", "a": "Not saved", "Mn": "Not saved"},
        "why": "Missing, or written but not saved",
    }

    values = {"wu": "2 kip/ft", "Mu": "9 kip-ft", "a": "4.41 in", "Mn": "289 kip-ft"}
    (tmp_path / "renamed.ipynb").write_bytes(filled(path, values, words="Two words"))
    assert repr(hw.status()).startswith("5 of 5 answers are saved in renamed.ipynb. Ready")
    # With no save since, the explanation may have grown unseen.
    assert "Ready" not in repr(hw.status())
    assert "ending “Two words”" in repr(hw.status())
    os.utime(tmp_path / "renamed.ipynb", (0, 0))
    assert not rc.Homework(hw._ticket, PARTS).status().ok


def test_in_a_browser_status_says_what_it_cannot_see(tmp_path, monkeypatch, shown):
    hw = rc.Homework("0123456789ab", PARTS)
    hw.record(a="4 in")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "platform", "emscripten")
    status = hw.status()
    assert not status.ok
    assert all(
        said in repr(status) for said in ("cannot be read from here", "a: 4 in", "Mn: Missing")
    )


def test_the_students_side_imports_nothing_that_a_browser_lacks():
    lacking = {
        "matplotlib",
        "nbconvert",
        "nbformat",
        "jupyter_server",
        "openpyxl",
        "tqdm",
        "jinja2",
    }
    script = (
        "import sys, rccourse as rc; rc.Homework, rc.Assignment;"
        "import rccourse.classroom.homework.scoring, rccourse.classroom.homework.handout;"
        f"print(sys.modules.keys() & {lacking})"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def test_a_recorded_value_follows_its_working(tmp_path):
    cells = json.loads(assign(tmp_path)[0].read_bytes())["cells"]
    notebook = Notebook()
    for cell in (cell for cell in cells if cell["cell_type"] == "code"):
        notebook.run(cell["source"], cell["id"])
    room, record = [cell["id"] for cell in cells if cell["source"].startswith("%%calc")][:2]

    def recorded(working):
        notebook.run(f"%%calc work\n{working}", room)
        return notebook.states[record].worked.outputs()[0].record["values"]

    assert recorded("wu = 2 kip/ft\nMu = ...") == {"wu": "2 kip/ft"}
    assert recorded("wu = 3 kip/ft\nMu = wu*(4*ft)^2/8") == {"wu": "3 kip/ft", "Mu": "6 kip-ft"}
    assert recorded("wu = 3 kip/fet\nMu = wu*(4*ft)^2/8") == {}


def test_a_cell_changed_after_it_ran_is_noticed():
    ran = 'hw.record(a="4 in", Mn=...)'
    record = {"format": 1, "values": {"a": "4 in"}, "source": source_digest(ran)}
    cell = code(ran) | {"outputs": [{"data": {RECORD: record}}]}
    unchanged = read_handin(json.dumps({"cells": [cell]}).encode())
    assert (unchanged.edited, unchanged.unrun) == (set(), set())
    cell["source"] = 'hw.record(a="5 in", Mn=Mn)'
    changed = read_handin(json.dumps({"cells": [cell]}).encode())
    assert (changed.values, changed.edited, changed.unrun) == ({"a": "4 in"}, {"a"}, {"Mn"})


@pytest.mark.parametrize("editor_keeps_metadata", [True, False])
def test_words_are_found_in_the_box_and_in_cells_added_after_it(tmp_path, editor_keeps_metadata):
    path = assign(tmp_path)[0]
    saved = json.loads(path.read_bytes())
    cells = saved["cells"]
    box = next(i for i, cell in enumerate(cells) if PROMPT in cell["source"])
    cells[box]["source"] += " First."
    cells[box + 1 : box + 1] = [code("1 + 1"), markdown("Second.")]
    if not editor_keeps_metadata:
        for each in (saved, *cells):
            each["metadata"] = {}
    handin = read_handin(json.dumps(saved).encode())
    assert handin.words == {"why": "First.\n\nSecond."}
    assert handin.ticket == read_handin(path.read_bytes()).ticket
