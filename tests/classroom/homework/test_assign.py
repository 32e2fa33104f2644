import json

import nbformat
import pytest
from simulated_class import CANVAS, CELLS, assign, edited, rccourse, rows, span, write_template

from rccourse.classroom.homework.assigning import file_stem
from rccourse.classroom.homework.key import read_key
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


def again(folder, *options, roster=CANVAS, cells=CELLS):
    (folder / "roster.csv").write_text(roster)
    common = ["--term", "2027-spring", "--roster", folder / "roster.csv", "-o", folder / "term"]
    return rccourse("assign", write_template(folder, cells), *common, *options)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def stored_key(folder):
    return read_key(folder / "term/key/quiz/key.json")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("30 ft", "40 ft", "other numbers"),
        ('hw.ask("wu"', 'hw.ask("w"', "no longer asks for wu"),
        ('hw.ask("wu", wu)', 'hw.ask("wu", wu)\nhw.ask("wD", wD)', "now asks for wD"),
        ('hw.ask("wu", wu)', 'hw.ask("wu", wu * L)', "other numbers"),
        ("phi < 1", "phi < 0.9", "no longer has the number 1"),
    ],
)
def test_a_change_to_what_was_asked_is_refused(tmp_path, capsys, old, new, cause):
    assign(tmp_path)
    before = contents(tmp_path / "term")
    assert again(tmp_path, cells=edited(old, new)) == 2
    assert cause in capsys.readouterr().err
    assert contents(tmp_path / "term") == before


def test_a_change_of_wording_is_allowed_and_said(tmp_path, capsys):
    assign(tmp_path)
    assert again(tmp_path, cells=edited("Find `a`", "Find `a`, in inches,")) == 0
    assert "keep their wording" in capsys.readouterr().out


def test_a_correction_outlasts_the_first_command_until_it_is_reverted(tmp_path):
    assign(tmp_path)
    assign(tmp_path, cells=edited("Mu, points=2", "Mu, points=5"))
    assign(tmp_path, roster="ID,Name\n107,Student 07\n")
    key = stored_key(tmp_path)
    assert (key.points, len(key.issued)) == (13, 7)
    assert key.issued[-1].student.cells == ["Student 07", "107", "", "", ""]
    assert again(tmp_path, "--revert") == 0
    assert (stored_key(tmp_path).points, len(stored_key(tmp_path).issued)) == (10, 7)


def test_the_keys_own_template_can_be_corrected_in_place(tmp_path):
    assign(tmp_path)
    template = tmp_path / "term/key/quiz/template.ipynb"
    template.write_text(template.read_text().replace("Mu, points=2", "Mu, points=5"))
    options = ["--term", "2027-spring", "--roster", tmp_path / "roster.csv"]
    assert rccourse("assign", template, *options, "-o", tmp_path / "term") == 0
    assert stored_key(tmp_path).points == 13


def test_a_student_is_known_under_another_kind_of_id(tmp_path, capsys):
    issued = assign(tmp_path)
    assert assign(tmp_path, roster="SIS Login ID,Name\ns02,Student 02\n") == issued
    assert again(tmp_path, roster="ID,Name\n101,Someone Else\n") == 2
    assert "belongs to '01, Student' in the key" in capsys.readouterr().err


def test_a_handout_holds_no_digest_of_an_id(tmp_path):
    """With nothing drawn, two IDs give the same file, so neither can be recovered from it."""
    cells, made = [*OPEN, code("hw.ask('x', 1)")], []
    for id_ in ("4417", "9082"):
        (tmp_path / id_).mkdir()
        [path] = assign(tmp_path / id_, f"ID,Name\n{id_},Student 01\n", cells)
        made.append((path.name, path.read_bytes()))
    assert made[0] == made[1]


def test_namesakes_can_tell_their_notebooks_apart(tmp_path):
    first, second = assign(tmp_path, "ID,Name\n5541,Student 01\n5547,Student 01\n")
    assert "-id-ending-1-" in first.name
    assert "Student 01 (ID ending 7)" in second.read_text(encoding="utf-8")
    assert "5547" not in second.read_text(encoding="utf-8")


def test_names_that_windows_reserves(tmp_path, capsys):
    assert file_stem("Aux") == "aux-homework"
    template = write_template(tmp_path, name="con")
    assert rccourse("assign", template, "--term", "2027", "-o", tmp_path / "term") == 2
    assert "Windows reserves" in capsys.readouterr().err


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
        ([*CELLS, markdown('It is {{L.to("mm")}}.')], "only a name can stand in double braces"),
        ([*CELLS, markdown("It is {{2*L}}.")], "only a name can stand in double braces"),
        ([*CELLS, code("hw.ask('x', 1)", tags=["student"])], "cannot use hw.ask"),
        ([*OPEN, code("%%calc one\na = 1/0")], "cell 2: Line 2: this divides by zero"),
        ([*OPEN, code("%%calc one\nhw.ask('x', 1)")], "go in a Python cell"),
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
