"""A whole term, with what usually happens in one. Every total is worked by hand."""

import json

from simulated_class import (
    CELLS,
    edited,
    filled,
    rccourse,
    right_answers,
    rows,
    write_template,
    zipped,
)

from rccourse.classroom.homework.key import read_key
from rccourse.classroom.homework.matching import fingerprint

HEADER = "Student,ID,Section,Quiz 1 (55),Quiz 2 (56)\n    Points Possible,,,10,10\n"
STUDENTS = {
    101: '"01, Student",101,A,,\n',
    102: '"02, Student",102,A,,\n',
    103: '"03, Student",103,A,,\n',  # drops the course
    104: '"02, Student",104,B,,\n',  # a namesake, in the other section
    105: '"05, Student",105,B,,\n',
    106: '"06, Student",106,B,,EX\n',  # joins late, and is excused from the second quiz
}


def test_a_whole_term(tmp_path, capsys):
    term = tmp_path / "spring"

    def roster(*ids):
        (tmp_path / "roster.csv").write_text(HEADER + "".join(STUDENTS[id_] for id_ in ids))
        return ["--roster", tmp_path / "roster.csv"]

    def assign(templates, *ids):
        assert (
            rccourse("assign", *templates, "--term", "2027-spring", *roster(*ids), "-o", term) == 0
        )

    def notebook(quiz, id_):
        issued = read_key(term / "key" / quiz / "key.json").issued
        return term / "students" / quiz / next(e.file for e in issued if e.student.id == str(id_))

    def sent(quiz, id_, words="", late="", **changes):
        path = notebook(quiz, id_)
        content = filled(path, right_answers(path) | changes, words)
        return {f"student_{late}{id_}_{id_}0_{path.name}": content}

    def grade(quiz, *arguments):
        capsys.readouterr()
        out = tmp_path / "graded" / quiz
        assert rccourse("grade", *arguments, "--key", term / "key" / quiz, "-o", out) == 0
        totals = {int(row[1]): row[-1] for row in rows(out / "gradebook.csv")[2:]}
        return totals, capsys.readouterr().out

    def marks(*lines):
        (tmp_path / "marks.csv").write_text("\n".join(["ID,Answer,Points,Marked", *lines]))
        return ["--marks", tmp_path / "marks.csv"]

    # Each section is assigned from its own roster. The key is corrected, and then a student joins.
    quizzes = [
        write_template(tmp_path, CELLS, "one"),
        write_template(tmp_path, edited("# Quiz 1", "# Quiz 2"), "two"),
    ]
    assign(quizzes, 101, 102, 103)
    assign(quizzes, 104, 105)
    (tmp_path / "corrected").mkdir()
    wider = edited('"Mn", result, points=3', '"Mn", result, points=3, tolerance=0.05')
    assign([write_template(tmp_path / "corrected", wider, "one")], 101)
    assign(quizzes, 106)
    assert "-02-student-b-" in notebook("one", 104).name

    # The values are worth 1, 2, 1 and 3 points, and the written answer 3.
    first = zipped(
        tmp_path / "first.zip",
        sent("one", 101, "Materials vary.")
        | sent("one", 102, "It is a rule.", a="3.75 in", Mn="294.4 kip-ft")  # one slip, carried
        | sent("one", 103, "Safety.")
        | sent("one", 104, Mn="300 kip-ft")  # 3.7% high: right only by the corrected key
        | sent("one", 105, "Loads.", wu="9 kip", Mu="1 kip-ft"),
    )
    totals, said = grade("one", first)
    assert totals == {101: "7", 102: "6", 103: "7", 104: "7", 105: "4", 106: "0"}
    assert "ready" not in said

    marked = marks(
        "101,why,3,",
        "102,why,1,",
        "103,why,2,",
        f"105,why,0.5,{fingerprint('Loads.')}",
        "102,a,0.5,",
    )
    totals, said = grade("one", first, *marked)
    assert totals == {101: "10", 102: "7.5", 103: "9", 104: "7", 105: "4.5", 106: "0"}
    assert "is ready to import" in said

    # One student drops, one hands in again, and the newcomer hands in late. The marks are kept.
    later = zipped(
        tmp_path / "later.zip",
        sent("one", 105, "Strength varies.") | sent("one", 106, late="LATE_"),
    )
    today = [first, later, *roster(101, 102, 104, 105, 106), "--late-penalty", "20%"]
    totals, said = grade("one", *today)
    assert totals == {101: "10", 102: "7.5", 104: "7", 105: "7.5", 106: "5"}
    assert "03, Student is no longer on the roster" in said
    assert "Changed since it was marked: why" in said
    assert "ready" not in said

    marked = marks(
        *("101,why,3,", "102,why,1,", "103,why,2,", "102,a,0.5,", "106,(late),0,", "999,why,1,"),
        f"105,why,2.5,{fingerprint('Strength varies.')}",
    )
    totals, said = grade("one", *today, *marked)
    assert totals == {101: "10", 102: "7.5", 104: "7", 105: "9.5", 106: "7"}
    assert "No student has the ID '999'" in said
    assert "is ready to import" in said

    # The second quiz was not corrected. One namesake hands in the other's notebook.
    borrowed = sent("two", 102)
    second = sent("two", 101, Mn="300 kip-ft") | borrowed
    second["student_104_1040_quiz.ipynb"] = next(iter(borrowed.values()))
    today = [zipped(tmp_path / "second.zip", second), *roster(101, 102, 104, 105, 106)]
    totals, said = grade("two", *today, "--excuse", "Student 05")
    assert totals == {101: "4", 102: "7", 104: "5", 105: "EX", 106: "EX"}
    assert "swapped" in said
    assert "ready" not in said
    assert json.loads((term / "key/two/key.json").read_bytes())["format"] == 2
