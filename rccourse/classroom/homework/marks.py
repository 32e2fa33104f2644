"""The instructor's own marks, as the marking page saves them.

A row's Answer is a question's name, or one of the three in parentheses below. `Marked` is a
fingerprint of the answer that was marked, to notice when it is rewritten. Older files lack it.
"""

import re
from dataclasses import dataclass, field
from pathlib import Path

from rccourse.classroom.homework.key import Key
from rccourse.classroom.homework.roster import same_id
from rccourse.classroom.homework.tables import read_table, write_table
from rccourse.errors import InputError, quoted

COLUMNS = ("Assignment", "Student", "ID", "Answer", "Points", "Comment", "Marked")
LATE, EXCUSED, REVIEWED = "(late)", "(excused)", "(reviewed)"


@dataclass(frozen=True)
class Mark:
    points: float | None = None
    comment: str = ""
    fingerprint: str = ""


@dataclass
class Marks:
    given: dict[tuple[str, str], Mark] = field(default_factory=dict)  # by ID and answer
    reviewed: set[tuple[str, str]] = field(default_factory=set)  # by ID and notice

    def to_csv(self, key: Key, names: dict[str, str]) -> bytes:
        marks = [*self.given.items()]
        marks += (((id_, REVIEWED), Mark(fingerprint=f)) for id_, f in sorted(self.reviewed))
        rows: list[list[str | float]] = [[*COLUMNS]]
        for (id_, name), mark in marks:
            points = "" if mark.points is None else f"{mark.points:g}"
            who = [key.assignment, names.get(id_, ""), id_]
            rows.append([*who, name, points, mark.comment, mark.fingerprint])
        return write_table(rows)


def read_marks(paths: list[Path], key: Key) -> Marks:
    """Several markers' files may be given, as long as they do not disagree."""
    marks, expected = Marks(), f"Its columns are {', '.join(COLUMNS)}."
    worth = {question.name: question.points for question in key.questions}
    most = worth | {LATE: key.points, EXCUSED: key.points}
    for path in paths:
        table = read_table(path, COLUMNS, expected)
        if lacking := [name for name in ("ID", "Answer", "Points") if not table.columns(name)]:
            raise InputError(f"{path} has no column {lacking[0]}. {expected}")
        places = [table.columns(name) for name in COLUMNS]
        for line, row in table.rows:
            assignment, _, id_, name, points, comment, seen = (
                row[at[0]] if at else "" for at in places
            )
            place, which = f"{path}, line {line}", (same_id(id_), name)
            if assignment and assignment != key.assignment:
                raise InputError(f"{place} is for {quoted(assignment)}, not {key.assignment}.")
            if name == REVIEWED:
                marks.reviewed.add((which[0], seen))
                continue
            if name not in most:
                raise InputError(f"{place}: {quoted(name)} is not one of {', '.join(worth)}.")
            mark = Mark(_points(points, most[name], place), comment, seen)
            earlier = marks.given.get(which)
            if earlier and None not in (earlier.points, mark.points) and earlier != mark:
                raise InputError(f"{place} marks {name} for {quoted(id_)} a second time.")
            if earlier is None or earlier.points is None:
                marks.given[which] = mark
    return marks


def _points(text: str, most: float, place: str) -> float | None:
    if not text:
        return None
    readable = re.fullmatch(r"\d+[.,]?\d*|[.,]\d+", text, re.ASCII)
    if not readable or (points := float(text.replace(",", "."))) > most:
        raise InputError(
            f"{place}: the points, {quoted(text)}, must be a number from 0 to {most:g}."
        )
    return points
