"""The class list, from a learning system or a spreadsheet."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from rccourse.classroom.homework.tables import Table, letters, read_table
from rccourse.errors import InputError, quoted

MOST_STUDENTS = 10_000
_LONGEST_CELL = 200

# In order of preference. Moodle fills in every email address, but not every ID number. A student's
# numbers depend on which is taken, so a new heading goes at the end.
_IDS = (
    *("ID", "Student ID", "Student number", "Student no", "SIS User ID", "User ID"),
    *("Email address", "Email", "ID number", "Username", "Login", "SIS Login ID", "Identifier"),
    *("OrgDefinedId", "Dirección de correo", "Correo electrónico", "Número de ID"),
)
_ID_KEYS = {letters(heading) for heading in _IDS}
_NAMES = ("Student", "Full name", "Name", "Student name", "Nombre completo")
_FIRST_NAMES = ("First name", "Given name", "Forename", "First", "Nombre")
_LAST_NAMES = ("Last name", "Surname", "Family name", "Last", "Apellido(s)", "Apellido")
_HEADINGS = (*_IDS, *_NAMES, *_FIRST_NAMES, *_LAST_NAMES)
_TEST_STUDENT = ("studenttest", "teststudent")
_NOT_A_STUDENT = re.compile(r"points possible|manual posting.*|muted|(grand )?totals?:?", re.I)


@dataclass(frozen=True)
class Student:
    """`cells` is what the roster said of them, under the roster's `columns`."""

    id: str
    name: str
    cells: list[str]


@dataclass(frozen=True)
class Roster:
    """`grade_columns` has the export's other headings, each with the IDs excused from it."""

    columns: list[str]
    students: list[Student]
    system: str = ""  # whose gradebook it was exported from, if that needs a layout of its own
    grade_columns: dict[str, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def identifiers(self, student: Student) -> dict[str, str]:
        """The student's IDs, email address and so on, by heading."""
        cells = zip(map(letters, self.columns), student.cells, strict=True)
        return {key: same_id(cell.lstrip("#")) for key, cell in cells if cell and key in _ID_KEYS}


def same_id(given: str) -> str:
    """The form that survives a spreadsheet, which drops leading zeros, and a change of case."""
    return re.sub(r"^0+(?=\d+$)", "", given.casefold())


def name_words(name: str) -> frozenset[str]:
    """The same for "Last, First" as for "First Last"."""
    return frozenset(filter(None, map(letters, re.split(r"[\s,_-]+", name))))


def read_roster(
    path: Path, id_column: str = "", name_columns: Sequence[str] = (), encoding: str = ""
) -> Roster:
    chosen = [*filter(None, [id_column]), *name_columns]
    expected = (
        "It needs a header such as ID,Name. For other headings, give --id-column and --name-column."
    )
    table = read_table(path, [*_HEADINGS, *chosen], expected, encoding or "detect")
    if lacking := [heading for heading in chosen if not table.columns(heading)]:
        headings = quoted(", ".join(table.header), 200)
        raise InputError(f"{path} has no column {quoted(lacking[0])}. Its columns are {headings}.")
    system = _system_of(table)
    rows = [(line, row) for line, row in table.rows if _is_a_student(row, system)]
    if not rows:
        raise InputError(f"{path} lists no students.")
    if len(rows) > MOST_STUDENTS:
        raise InputError(f"{path} has {len(rows):,} students. The limit is {MOST_STUDENTS:,}.")
    table = replace(table, rows=rows)
    names = table.columns(*name_columns) or _name_columns(table)
    ids = table.columns(id_column)[:1] if id_column else _id_column(table, system) or names
    if not ids:
        raise InputError(f"{path} has nothing in its ID and name columns.")
    kept = _for_gradebook(table, system, chosen)
    students: dict[str, tuple[int, Student]] = {}
    others = [i for i, heading in enumerate(table.header) if heading and i not in kept.values()]
    grade_columns: dict[str, list[str]] = {table.header[i]: [] for i in others if system}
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
        for i in (i for i in others if system and row[i].upper() == "EX"):
            grade_columns[table.header[i]].append(id_)
    notes = [table.note] if table.note else []
    if not names:
        notes.append(f"{path} has no column of names, so IDs stand for them. Give --name-column.")
    return Roster(list(kept), [each for _, each in students.values()], system, grade_columns, notes)


def merged(earlier: Roster, later: Roster) -> tuple[Roster, list[Student]]:
    """Everyone on either roster, and the later one's students, in the earlier one's terms.

    A student keeps the ID that first set their numbers, even if the later roster goes by another.
    """
    known = {same_id(student.id): student for student in earlier.students}
    owners: dict[tuple[str, str], list[Student]] = defaultdict(list)
    for student in earlier.students:
        for identifier in earlier.identifiers(student).items():
            owners[identifier].append(student)
    # A full export may take the place of a plain list, but not a plain list that of an export.
    layout = later if later.system else earlier
    current = []
    for student in later.students:
        shared = (owners[each] for each in later.identifiers(student).items())
        same = known.get(same_id(student.id)) or next((s[0] for s in shared if len(s) == 1), None)
        named = same and same.name != same.id and student.name != student.id
        if same and named and not name_words(same.name) & name_words(student.name):
            raise InputError(
                f"The ID {quoted(same.id)} belongs to {quoted(same.name)} in the key, and to "
                f"{quoted(student.name)} in this roster. Give each student an ID of their own."
            )
        cells = _cells(layout.columns, (earlier, same), (later, student))
        current.append(Student((same or student).id, student.name, cells))
    everyone = {
        same_id(each.id): replace(each, cells=_cells(layout.columns, (earlier, each)))
        for each in earlier.students
    } | {same_id(each.id): each for each in current}
    grade_columns = earlier.grade_columns | {
        heading: [now.id for now, s in zip(current, later.students, strict=True) if s.id in ids]
        for heading, ids in later.grade_columns.items()
    }
    return Roster(layout.columns, list(everyone.values()), layout.system, grade_columns), current


def _cells(columns: list[str], *sources: tuple[Roster, Student | None]) -> list[str]:
    """A student's row under other columns. A later source has the last word."""
    cells: dict[str, str] = {}
    for roster, student in sources:
        if student:
            if columns != roster.columns:
                cells |= dict.fromkeys(map(letters, _NAMES), student.name)
            own = zip(roster.columns, student.cells, strict=True)
            cells |= {letters(heading): cell for heading, cell in own if cell}
    return [cells.get(letters(heading), "") for heading in columns]


def _system_of(table: Table) -> str:
    """A registrar's list has some of the same headings, so the whole layout must fit."""
    names_apart = [cell.casefold() for cell in table.header[:2]] == ["lastname", "firstname"]
    if table.columns("ID") and table.columns("Section"):
        return "Canvas" if names_apart or table.columns("Student") else ""
    if table.columns("OrgDefinedId", "End-of-Line Indicator"):
        return "Brightspace"
    own_columns = any(re.search(r"\|\d+$", heading) for heading in table.header)
    if table.columns("Username") and (own_columns or table.columns("Last Access", "Availability")):
        return "Blackboard"
    return ""


def _is_a_student(row: list[str], system: str) -> bool:
    if system == "Canvas" and any(letters("".join(row[:n])) in _TEST_STUDENT for n in (1, 2)):
        return False
    return "Points Possible" not in row and not _NOT_A_STUDENT.fullmatch(next(filter(None, row)))


def _name_columns(table: Table) -> list[int]:
    whole, first, last = (_filled(table, each)[:1] for each in (_NAMES, _FIRST_NAMES, _LAST_NAMES))
    # In "Name, Surname" the name is only the first name.
    if whole and last and not all(row[last[0]] in row[whole[0]] for _, row in table.rows):
        return (first or whole) + last
    return whole or first + last


def _id_column(table: Table, system: str) -> list[int]:
    filled = _filled(table, _IDS)
    # These two leave the student number blank for some, and always give a username.
    if system in ("Blackboard", "Brightspace"):
        return [i for i in filled if all(row[i].strip("#") for _, row in table.rows)][:1]
    return filled[:1]


def _filled(table: Table, headings: tuple[str, ...]) -> list[int]:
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


def _for_gradebook(table: Table, system: str, chosen: list[str]) -> dict[str, int | None]:
    """The columns that name a student. Canvas insists on its own, spelled its way, in its order.

    None stands for the whole name, and -1 for a column left blank.
    """
    if system == "Canvas":
        wanted = ("ID", "SIS User ID", "SIS Login ID", "Section")
        return {"Student": None} | {name: (*table.columns(name), -1)[0] for name in wanted}
    return {table.header[i]: i for i in sorted(table.columns(*_HEADINGS, *chosen))}
