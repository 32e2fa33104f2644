from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from rccourse.classroom import content
from rccourse.classroom.lecture.script import find_notebook, read_script
from rccourse.cli import main

EXPLORE = "rc.explore(f, x=(1, 5))"


def script_of(folder, *cells):
    made = [new_code_cell(c[1:]) if c[0] == ">" else new_markdown_cell(c) for c in cells]
    nbformat.write(new_notebook(cells=made), folder / "mine.ipynb")
    return read_script(folder / "mine.ipynb")


def said(script):
    return [(cue.heading, cue.question, cue.answer) for cue in script.cues if cue.explores]


def test_each_explorer_gets_the_words_around_it(tmp_path):
    script = script_of(
        tmp_path,
        "# Beams\n\n```python\n# not a heading\n```",
        "## Steel\n\nSome prose.\n\n**Predict.** Twice?\n\n1. Or less?",
        ">f = abs",
        f">{EXPLORE}",
        "<details><summary>What happens</summary>\n\nLess.\n\n</details>\n\nMore prose.",
        f">{EXPLORE}",
    )
    assert script.title == "Beams"
    assert said(script) == [("Steel", "Twice?\n\n1. Or less?", "Less."), ("Steel", "", "")]


def test_an_ordinary_notebook_needs_no_marks(tmp_path):
    script = script_of(tmp_path, f">{EXPLORE}", "Prose.\n\nWhich way will it go?", f">{EXPLORE}")
    assert script.title == "mine"
    assert said(script) == [("", "", ""), ("", "Which way will it go?", "")]


@pytest.mark.parametrize("given", ["07", "7", "07-nominal-moment.ipynb", "Nominal-Moment"])
def test_a_lesson_by_number_or_name(given):
    assert find_notebook(given).name == "07-nominal-moment.ipynb"


@pytest.mark.parametrize(("given", "found"), [("1b", "01b-b"), ("01B", "01b-b"), ("1", "01-a")])
def test_a_lettered_lesson(monkeypatch, given, found):
    monkeypatch.setattr(content, "lessons", lambda: [Path("01b-b.ipynb"), Path("01-a.ipynb")])
    assert find_notebook(given).stem == found


@pytest.mark.parametrize(
    ("saved", "message"),
    [
        (None, "neither a notebook nor a lesson"),
        (b"", "not a Jupyter notebook"),
        (b"[1]", "not a Jupyter notebook"),
        (b"\xff\xfe%PDF", "not a Jupyter notebook"),
        (b'{"nbformat": 4}', "not a Jupyter notebook"),
        (nbformat.writes(new_notebook(cells=[new_code_cell(f"# {EXPLORE}")])).encode(), "nothing"),
    ],
)
def test_what_cannot_be_shown_is_refused_before_any_server_starts(tmp_path, capsys, saved, message):
    if saved is not None:
        (tmp_path / "x.ipynb").write_bytes(saved)
    assert main(["lecture", str(tmp_path / "x.ipynb")]) == 2
    assert message in capsys.readouterr().err


def test_a_students_own_sliders_are_left_out_of_the_lecture():
    lesson = find_notebook("06")
    assert "%%calc my_beam" in lesson.read_text(encoding="utf-8")
    assert not any("my_beam" in cue.code for cue in read_script(lesson).cues)
