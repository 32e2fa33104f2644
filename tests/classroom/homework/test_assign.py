import json

import nbformat
import pytest
from simulated_class import CANVAS, CELLS, assign, rccourse, rows, span, write_template

from rccourse.classroom.homework.notebook import code, markdown


def spans(folder, **options):
    folder.mkdir()
    return [span(path) for path in assign(folder, **options)]


def test_numbers_depend_on_term_and_student_and_nothing_else(tmp_path):
    first = spans(tmp_path / "a")
    assert len(set(first)) > 4
    assert spans(tmp_path / "b", term="2027-fall") != first
    assert spans(tmp_path / "c", term="2027 Spring") == first
    reordered = "Name,ID\n" + "".join(f"0{n},0010{n}\n" for n in (6, 5, 4, 3, 2))
    assert spans(tmp_path / "d", roster=reordered) == first[1:]


def test_the_key_is_apart_and_holds_the_working(tmp_path):
    first = assign(tmp_path)[0]
    assert {path.suffix for path in (tmp_path / "term/students").rglob("*.*")} == {".ipynb"}
    assert "101" not in first.name + first.read_text(encoding="utf-8")
    key = tmp_path / "term/key/quiz"
    worked = nbformat.read(key / "worked" / f"key-{first.name}", 4)
    nbformat.validate(worked)
    text = "\n".join(cell.source for cell in worked.cells)
    assert "depth of the stress block" in text
    assert "Strength is uncertain." in text
    assert rows(key / "answers.csv")[1][-2:] == ["4.412 in", "289.4 kip-ft"]


def test_nothing_private_reaches_the_student(tmp_path):
    output = {"output_type": "stream", "name": "stdout", "text": "SECRET"}
    cells = [
        *CELLS,
        markdown("SECRET", tags=["Solution"]),
        markdown("Public", note="SECRET"),
        code("x = 'SECRET'"),
        code("'starter'", tags=["student"], note="SECRET") | {"outputs": [output]},
        {"cell_type": "raw", "metadata": {}, "source": "SECRET"},
    ]
    cells[1] = code(CELLS[1]["source"] + "\nanswer = 'SECRET'")
    text = assign(tmp_path, cells=cells)[0].read_text(encoding="utf-8")
    assert "SECRET" not in text
    assert "Public" in text
    assert "starter" in text


def test_a_late_student_is_added_and_no_notebook_is_replaced(tmp_path):
    first = assign(tmp_path)[0]
    first.write_text("a week's work")
    assert len(assign(tmp_path, roster=CANVAS + '"07, Student",107,0007,s07,CE 301,,\n')) == 7
    assert first.read_text() == "a week's work"


@pytest.mark.parametrize(("old", "new"), [("30 ft", "40 ft"), ("Find `a`", "Find `a`, in inches,")])
def test_a_changed_template_does_not_pass_unnoticed(tmp_path, capsys, old, new):
    assign(tmp_path)
    changed = [cell | {"source": cell["source"].replace(old, new)} for cell in CELLS]
    options = [
        "--term",
        "2027-spring",
        "--roster",
        tmp_path / "roster.csv",
        "-o",
        tmp_path / "term",
    ]
    refused = rccourse("assign", write_template(tmp_path, changed), *options)
    said = capsys.readouterr()
    assert "other numbers" in said.err if refused else "6 already there" in said.out
    assert bool(refused) == (old == "30 ft")


def test_a_name_stays_text_in_files_and_pages(tmp_path):
    [path] = assign(tmp_path, roster='ID,Name\n../../1,"../<b>*x*</b> $y$ {{L}}"\n')
    assert path.name.startswith("quiz-b-x-b-y-l-")
    heading = json.loads(path.read_bytes())["cells"][1]["source"]
    assert heading.startswith("**../&lt;b&gt;&#42;x&#42;&lt;/b&gt; <span>&#36;</span>y")


OPEN = [code("import rccourse as rc\nhw = rc.Assignment()")]


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ([markdown("# Notes")], "is not a template"),
        (OPEN, "asks nothing"),
        ([code(OPEN[0]["source"] + "\nhw.ask('x', 1)")], "end this cell after"),
        ([*OPEN, code("hw.ask('x', 1)\nhw.ask('x', 2)")], "asks for x twice"),
        ([*OPEN, code("hw.ask('my x', 1)")], "must be a Python name"),
        ([*OPEN, code("hw.ask('x', 1)"), markdown("It is {{x}}.")], "x is not given"),
        ([*OPEN, code("for draw in hw.draws(): pass")], "None of 2,000 draws"),
        ([*OPEN, code("1 / 0")], "cell 2: ZeroDivisionError"),
        ([*OPEN, code("%pip install x")], "plain Python or %%calc"),
        ([*OPEN, code("%%calc\na = 1"), code("%%calc\na = 2")], "a has two values"),
        ([*OPEN, code("%%calc\na = 1\nb = a\na = 2")], "a has two values"),
        ([*OPEN, code("hw.give(x={1})")], "not set"),
        ([*OPEN, code("hw.give(hw=1)")], "name hw is taken"),
        ([*CELLS, code("hw.ask('M', result)")], "no value named 'M'"),
        ([*CELLS, code("hw.ask('x', 1, points=L.magnitude)")], "ask everyone the same"),
    ],
)
def test_a_faulty_template_is_named_and_nothing_is_written(tmp_path, capsys, cells, cause):
    (tmp_path / "roster.csv").write_text(CANVAS)
    options = ["--term", "2027", "--roster", tmp_path / "roster.csv", "-o", tmp_path / "term"]
    assert rccourse("assign", write_template(tmp_path, cells), *options) == 2
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "term").exists()
