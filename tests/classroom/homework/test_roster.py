import io

import openpyxl
import pytest
from simulated_class import CANVAS

from rccourse import InputError
from rccourse.classroom.homework import tables
from rccourse.classroom.homework.roster import read_roster

PLAIN = "ID,Name\n007,Étudiant 01\n008,Student 02\n"
STUDENTS = [("007", "Étudiant 01"), ("008", "Student 02")]


def read(tmp_path, content, **options):
    path = tmp_path / "roster.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_roster(path, **options)


def listed(roster):
    return [(student.id, student.name) for student in roster.students]


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("cp1252"),
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace(",", ";"),
        "sep=;\n" + PLAIN.replace(",", ";"),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", "\n,\n\n"),
        PLAIN.replace("\n", ",,\n"),
        PLAIN.replace(",", " , "),
        PLAIN.replace("ID,Name", "student_id,NAME"),
        PLAIN.replace("É", "E\u0301"),
        PLAIN.replace("007", '="007"').replace("008", "'008"),
        "CE 301, spring\nName\n\n" + PLAIN,
        PLAIN + "Total,2\n",
        PLAIN.replace("007", "007.0"),
        PLAIN + "ID,Name\n008,Student 02\n",
        "ID,Name,Surname\n007,Étudiant,01\n008,Student,02\n",
        "Nombre,Apellido(s),Número de ID\nÉtudiant,01,007\nStudent,02,008\n",
        "Surname,First name,Student number\n01,Étudiant,007\n02,Student,008\n",
    ],
)
def test_rosters_as_spreadsheets_save_them(tmp_path, content):
    assert listed(read(tmp_path, content)) == STUDENTS


@pytest.mark.parametrize("content", [CANVAS, CANVAS.lower(), CANVAS.replace(",", ";")])
def test_canvas_export(tmp_path, content):
    roster = read(tmp_path, content)
    assert roster.system == "Canvas"
    assert roster.columns == ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
    assert [student.id for student in roster.students] == [f"10{n}" for n in range(1, 7)]
    assert roster.students[0].cells[1:4] == ["101", "0001", "s01"]


def test_canvas_export_with_names_apart_and_no_sis_columns(tmp_path):
    roster = read(tmp_path, "LastName,FirstName,ID,Section\n01,Student,101,A\n")
    assert roster.system == "Canvas"
    assert roster.students[0].cells == ["Student 01", "101", "", "", "A"]


def test_moodle_export_goes_by_email_since_id_numbers_may_be_blank(tmp_path):
    roster = read(
        tmp_path,
        '"First name","Last name","ID number",Institution,"Email address","Course total (Real)"\n'
        "Student,01,0042,,s01@example.edu,-\nStudent,02,,,s02@example.edu,-\n",
    )
    assert listed(roster) == [("s01@example.edu", "Student 01"), ("s02@example.edu", "Student 02")]
    assert roster.columns == ["First name", "Last name", "ID number", "Email address"]


def test_names_alone_will_do(tmp_path):
    assert listed(read(tmp_path, "Name\nStudent 01\n")) == [("Student 01", "Student 01")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("ID,Name\n", "lists no students"),
        ("007,Student 01\n", "no header row"),
        (b"PK\x03\x04", "not an .xlsx workbook"),
        (PLAIN + "7,Student 03\n", "lines 2 and 4, both have '7'"),
        ("Name\nStudent 01\nStudent 01\n", "lines 2 and 3"),
        (PLAIN + ",Student 03\n", "line 4: 'Student 03' has no ID"),
        (PLAIN + "1.23E+11,Student 03\n", "a spreadsheet has rounded the ID"),
        (PLAIN + "009,03, Student\n", "line 4, has more cells"),
        (PLAIN + '009,"Student 03\n010,Student 04\n', "quote"),
        ("ID\n" + "".join(f"{n}\n" for n in range(10_001)), "limit is 10,000"),
    ],
    ids=range(11),
)
def test_what_cannot_be_read_is_refused_with_its_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("word", "encoding"),
    [("Élève", "windows-1252"), ("Élève", "mac-roman"), ("Posluchač Třetí", "windows-1250")],
)
def test_an_old_encoding_is_read_and_named(tmp_path, word, encoding):
    roster = read(tmp_path, f"ID,Name\n1,{word} 01\n".encode(encoding))
    assert listed(roster) == [("1", f"{word} 01")]
    assert f"read as {encoding}" in roster.notes[0]


def test_an_unclear_encoding_or_heading_is_asked_for(tmp_path):
    content = "Matrikel;Vorname;Nachname\n1;Schüler;01\n".encode("mac-roman")
    with pytest.raises(InputError, match="mac-roman gives Schüler"):
        read(tmp_path, content)
    with pytest.raises(InputError, match=r"it starts 'Matrikel.*--id-column"):
        read(tmp_path, content, encoding="mac-roman")
    columns = {"id_column": "Matrikel", "name_columns": ["Vorname", "Nachname"]}
    assert listed(read(tmp_path, content, encoding="mac-roman", **columns)) == [("1", "Schüler 01")]


def test_a_workbook_and_its_limit(tmp_path, monkeypatch):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes for the term"])
    sheet = book.create_sheet()
    for row in (["CE 301"], [], ["ID", "Name"], ["007", "Étudiant 01"], [8.0, "Student 02"]):
        sheet.append(row)
    book.save(saved)
    assert listed(read(tmp_path, saved.getvalue())) == [STUDENTS[0], ("8", "Student 02")]
    monkeypatch.setattr(tables, "LARGEST_TABLE", len(saved.getvalue()))
    with pytest.raises(InputError, match="unpacks to more than"):
        read(tmp_path, saved.getvalue())


def test_a_registrars_list_is_not_a_canvas_export(tmp_path):
    roster = read(tmp_path, "ID,Last Name,First Name,Email,Section\n1,01,Student,a@example.edu,A\n")
    assert (roster.system, listed(roster)) == ("", [("1", "Student 01")])
