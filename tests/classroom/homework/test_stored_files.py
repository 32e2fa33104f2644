"""Files written in format 1, which every later release must open. Never regenerate them."""

import json
import re
import shutil
from pathlib import Path

from simulated_class import rccourse, rows, write_template

from rccourse.classroom.homework.notebook import code, markdown

STORED = Path(__file__).with_name("format-1")
GUIDE = Path(__file__).parents[3] / "docs" / "instructor-guide.md"


def test_a_stored_key_hand_in_and_marks_are_graded_as_before(tmp_path):
    shutil.copy(STORED / "key.json", tmp_path)
    for name in ("template", "handin"):  # stored under another suffix, so that nbval skips them
        shutil.copy(STORED / f"{name}.json", tmp_path / f"{name}.ipynb")
    options = ["--key", tmp_path, "--marks", STORED / "marks.csv", "-o", tmp_path]
    assert rccourse("grade", tmp_path / "handin.ipynb", *options) == 0
    # wu and Mu are right; a lacks its 0.85, and Mn follows from it.
    assert rows(tmp_path / "scores.csv")[1][2:-1] == ["1", "2", "0", "3", "2.5", "8.5"]


def test_a_notebook_already_handed_out_still_runs(capsys):
    names = {}
    for cell in json.loads((STORED / "handin.json").read_bytes())["cells"]:
        source = "".join(cell["source"])
        if cell["cell_type"] == "code" and not source.startswith("%%calc"):
            exec(source, names)
    assert capsys.readouterr().out.count("2 of 2 recorded") == 2


def test_the_guides_template_works(tmp_path):
    blocks = re.findall(r"```(python|markdown)\n(.*?)```", GUIDE.read_text("utf-8"), re.DOTALL)
    cells = [(code if kind == "python" else markdown)(source) for kind, source in blocks]
    assert rccourse("assign", write_template(tmp_path, cells), "--term", "x", "-o", tmp_path) == 0
    assert rows(tmp_path / "key/quiz/answers.csv")[0][-2:] == ["a", "Mn"]
