"""The class list, from Canvas, Moodle or a spreadsheet."""

import re
from dataclasses import dataclass
from pathlib import Path

from rccourse.classroom.homework.tables import CsvTable, read_table
from rccourse.errors import InputError, quoted

MOST_STUDENTS = 10_000
_LONGEST_CELL = 200

# In order of preference. Moodle fills in every email address, but not every ID number.
_IDS = (
    *("ID", "Student ID", "Student number", "Student no", "SIS User ID", "User ID"),
    *("Email address", "Email", "ID number", "Username", "Login", "SIS Login ID", "Identifier"),
)
_NAMES = ("Student", "Full name", "Name", "Student name")
_FIRST_NAMES = ("First name", "Given name", "Forename", "First")
_LAST_NAMES = ("Last name", "Surname", "Family name", "Last")
_HEADINGS = (*_IDS, *_NAMES, *_FIRST_NAMES, *_LAST_NAMES)
_NOT_A_STUDENT = re.compile(r"points possible|manual posting.*|muted|(grand )?totals?:?", re.I)


@dataclass(frozen=True)
class Student:
    """`cells` is what the roster said of them, under the roster's `columns`."""

    id: str
    name: str
    cells: list[str]


@dataclass(frozen=True)
class Roster:
    columns: list[str]
    students: list[Student]

    @property
    def is_canvas(self) -> bool:
        return self.columns[:2] == ["Student", "ID"] and self.columns[-1] == "Section"


def same_id(given: str) -> str:
    """The form that survives a spreadsheet, which drops leading zeros, and a change of case."""
    return re.sub(r"^0+(?=\d+$)", "", given.casefold())


def read_roster(path: Path) -> Roster:
    table = read_table(
        path, _HEADINGS, "Its header needs a column such as ID, Email or Name, as in: ID,Name"
    )
    rows = [(line, row) for line, row in table.rows if not _is_furniture(row)]
    if not rows:
        raise InputError(f"{path} lists no students.")
    if len(rows) > MOST_STUDENTS:
        raise InputError(f"{path} has {len(rows):,} students. The limit is {MOST_STUDENTS:,}.")
    table = CsvTable(table.header, rows)
    names = _filled(table, _NAMES)[:1] or [
        *_filled(table, _FIRST_NAMES)[:1],
        *_filled(table, _LAST_NAMES)[:1],
    ]
    ids = _filled(table, _IDS)[:1] or names
    if not ids:
        raise InputError(f"{path} has nothing in its ID and name columns.")
    kept = _for_gradebook(table)
    students: dict[str, tuple[int, Student]] = {}
    for line, row in rows:
        id_, name = (" ".join(filter(None, (row[i] for i in each))) for each in (ids, names))
        _check_row(f"{path}, line {line}", table.header[ids[0]], id_, name if names else id_)
        cells = [name if i is None else row[i] if i >= 0 else "" for i in kept.values()]
        student = Student(id_, name or id_, cells)
        first, earlier = students.setdefault(same_id(id_), (line, student))
        if earlier.name != student.name or (ids == names and first != line):
            raise InputError(
                f"{path}, lines {first} and {line}, both have {quoted(id_)}. Give each student "
                "an ID of their own."
            )
    return Roster(list(kept), [student for _, student in students.values()])


def _is_furniture(row: list[str]) -> bool:
    return "Points Possible" in row or bool(_NOT_A_STUDENT.fullmatch(next(filter(None, row))))


def _filled(table: CsvTable, headings: tuple[str, ...]) -> list[int]:
    return [i for i in table.columns(*headings) if any(row[i] for _, row in table.rows)]


def _check_row(place: str, heading: str, id_: str, name: str) -> None:
    if not id_ or not name:
        lacks, who = "name" if id_ else heading, quoted(id_ or name) if id_ or name else "this row"
        raise InputError(f"{place}: {who} has no {lacks}. Add it, or delete the row.")
    if max(len(id_), len(name)) > _LONGEST_CELL:
        raise InputError(
            f"{place}: a cell is over {_LONGEST_CELL} characters. Is a quote unclosed?"
        )
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", id_, re.IGNORECASE):
        raise InputError(
            f"{place}: a spreadsheet has rounded the {heading} to {id_}. Export the roster again, "
            "and use it without saving it from the spreadsheet."
        )


def _for_gradebook(table: CsvTable) -> dict[str, int | None]:
    """The columns that name a student. Canvas insists on its own, spelt its way, in its order.

    None stands for the whole name, and -1 for a column left blank.
    """
    if table.columns("ID") and table.columns("Section") and table.columns("Student", "LastName"):
        wanted = ("ID", "SIS User ID", "SIS Login ID", "Section")
        return {"Student": None} | {name: (*table.columns(name), -1)[0] for name in wanted}
    return {table.header[i]: i for i in sorted(table.columns(*_HEADINGS))}
