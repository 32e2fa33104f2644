"""Each learning system, from its gradebook export and its download to what it imports."""

import zipfile

import nbformat
import pytest
from simulated_class import assign, filled, grade, rows

FULL = 7  # of the ten points, those for values

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz 1 (55),Current Score
    Points Possible,,,,,10.00,(read only)
"01, Élève",101,0001,s01,A,,
"02, Student",102,0002,s02,A,EX,
"03, Student",103,0003,s03,B,,
"Student, Test",999,,f3a1,A,,
"""
MOODLE = """\
Identifier,Full name,Email address,Status,Grade
Participant 7,Student 01,s01@example.edu,Submitted,
Participant 8,Student 02,s02@example.edu,Submitted,
"""
BLACKBOARD = """\
"Last Name","First Name","Username","Student ID","Last Access","Quiz 1 [Total Pts: 10 Score] |123"
"01","Student","s_01","","2027-01-20 09:00:00",""
"02","Student","s02","0002","2027-01-20 09:00:00",""
"""
BRIGHTSPACE = """\
OrgDefinedId,Username,Last Name,First Name,Quiz 1 Points Grade <Numeric MaxPoints:10>,\
End-of-Line Indicator
#0001,#s01,01,Student,,#
#0002,#s02,02,Student,,#
"""


def is_ready(capsys):
    return "is ready to import" in capsys.readouterr().out


def returned(tmp_path):
    with zipfile.ZipFile(tmp_path / "out/feedback.zip") as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def test_canvas(tmp_path, capsys):
    first, _, third = assign(tmp_path, CANVAS)
    files = {
        "01e\u0301le\u0300ve_LATE_101_551_quiz.ipynb": filled(first, {"a": "3.75 in"}),
        f"team_2_103_553_{third.name}": filled(third),
    }
    grade(tmp_path, files)
    assert is_ready(capsys)
    assert rows(tmp_path / "out/gradebook.csv") == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Quiz 1 (55)"],
        ["Points Possible", "", "", "", "", "10"],
        ["01, Élève", "101", "0001", "s01", "A", "0"],
        ["02, Student", "102", "0002", "s02", "A", "EX"],
        ["03, Student", "103", "0003", "s03", "B", "7"],
    ]
    feedback = returned(tmp_path)
    assert list(feedback) == ["student_101_551_feedback.ipynb", "student_103_553_feedback.ipynb"]
    notebook = nbformat.reads(feedback["student_101_551_feedback.ipynb"], 4)
    nbformat.validate(notebook)
    assert all(said in notebook.cells[1].source for said in ("0 of 10 points", "0.85", "4.412 in"))


def test_canvas_with_names_hidden(tmp_path):
    first, *_ = assign(tmp_path, CANVAS)
    assert grade(tmp_path, {f"LATE_anon_Xq3z9_551_{first.name}": filled(first)})[0] == (7, "late")
    assert list(returned(tmp_path)) == ["anon_Xq3z9_551_feedback.ipynb"]


def test_a_sender_who_is_not_in_the_key_earns_nothing_for_a_classmate(tmp_path, capsys):
    first, _, third = assign(tmp_path, CANVAS)
    files = {"04student_104_554_a.ipynb": filled(first), "03student_103_553_a.ipynb": filled(third)}
    assert grade(tmp_path, files)[0] == (0, "missing")
    assert not is_ready(capsys)


def test_moodle_does_not_take_a_groups_number_for_a_participants(tmp_path, capsys):
    first, second = assign(tmp_path, MOODLE)
    files = {
        "Student 01_7_assignsubmission_file/quiz.ipynb": filled(first, {"a": "4.41 in"}),
        f"Group B_7_assignsubmission_file/{second.name}": filled(second),
    }
    assert grade(tmp_path, files) == [(1, "renamed"), (FULL, "uncertain")]
    assert not is_ready(capsys)
    assert list(returned(tmp_path)) == ["student_7_assignsubmission_file_feedback.html"]
    assert [row[-2:] for row in rows(tmp_path / "out/gradebook.csv")] == [
        *(["Email address", "Quiz 1"], ["s01@example.edu", "1"], ["s02@example.edu", "7"])
    ]


def test_blackboard(tmp_path, capsys):
    first, second = assign(tmp_path, BLACKBOARD)
    files = {
        f"Quiz_1_s_01_attempt_2027-02-01-10-00-00_{first.name}": filled(first, {"a": "9 in"}),
        f"Quiz_1_s_01_attempt_2027-02-02-08-00-00_{first.name}": filled(first),
        f"Quiz_1_s02_attempt_2027-02-01-23-59-30_{second.name}": filled(second),
        "Quiz_1_s02_attempt_2027-02-01-23-59-30.txt": "Name: Student 02 (s02)",
    }
    late = ["--due", "2027-02-01 23:59", "--late-penalty", "10%"]
    assert grade(tmp_path, files, *late) == [(FULL - 1, "duplicate, late"), (FULL, "")]
    assert is_ready(capsys)
    assert rows(tmp_path / "out/gradebook.csv") == [
        ["Last Name", "First Name", "Username", "Student ID", "Quiz 1 [Total Pts: 10 Score] |123"],
        ["01", "Student", "s_01", "", "6"],
        ["02", "Student", "s02", "0002", "7"],
    ]
    grade(tmp_path, files, "--column", "Quiz 2")
    assert not is_ready(capsys)


def test_blackboards_sender_counts_and_not_the_notebooks_owner(tmp_path):
    first, _ = assign(tmp_path, BLACKBOARD)
    files = {f"Quiz_s02_attempt_2027-02-01-10-00-00_{first.name}": filled(first)}
    assert grade(tmp_path, files) == [(0, "missing"), (5, "swapped")]


def test_blackboard_with_no_roster(tmp_path):
    [common] = assign(tmp_path, roster=None)
    name = "HW_2_900{}_attempt_2027-02-01-10-00-00_quiz.ipynb"
    grade(tmp_path, {name.format(1): filled(common), name.format(2): filled(common, {})})
    assert [(row[1], row[-2]) for row in rows(tmp_path / "out/scores.csv")[1:]] == [
        *(("9001", "7"), ("9002", "0"))
    ]


def test_brightspace(tmp_path, capsys):
    first, second = assign(tmp_path, BRIGHTSPACE)
    files = {
        f"152711-351765 - Student 01 - Feb 1, 2027 1224 PM/{first.name}": filled(first, {}),
        f"152711-351765 - Student 01 - Feb 1, 2027 105 PM/{first.name}": filled(first),
        f"152712-351765 - Student 02 - Feb 2, 2027 1205 AM/{second.name}": filled(second),
        "index.html": "<html></html>",
    }
    assert grade(tmp_path, files, "--due", "2027-02-01") == [(FULL, "duplicate"), (FULL, "late")]
    assert is_ready(capsys)
    header, *students = rows(tmp_path / "out/gradebook.csv")
    assert header == BRIGHTSPACE.splitlines()[0].split(",")
    assert students == [[f"#000{n}", f"#s0{n}", f"0{n}", "Student", "7", "#"] for n in (1, 2)]


NUMBERED = "ID,Name\n" + "".join(f"{n},Student 0{n}\n" for n in (1, 2, 3))


@pytest.mark.parametrize("name", ["02/{}", "02/work {}", "1/02/{}"])
def test_a_folder_named_for_the_homework_is_nobodys(tmp_path, capsys, name):
    files = {name.format(path.name): filled(path) for path in assign(tmp_path, NUMBERED)}
    assert grade(tmp_path, files) == [(FULL, "")] * 3
    assert is_ready(capsys)


def test_evidence_that_conflicts_is_listed(tmp_path, capsys):
    first, _, third = assign(tmp_path, NUMBERED)
    assert grade(tmp_path, {f"02/{third.name}": filled(third)})[2] == (FULL, "uncertain")
    assert not is_ready(capsys)
    folders = {f"{n}/{first.name}": filled(first) for n in (1, 2)}
    assert grade(tmp_path, folders)[:2] == [(FULL, ""), (5, "swapped")]
    assert not is_ready(capsys)
