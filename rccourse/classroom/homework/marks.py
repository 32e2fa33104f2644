"""The instructor's marks for written answers, as the marking page saves them."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from rccourse.classroom.homework.key import Key
from rccourse.classroom.homework.roster import same_id
from rccourse.classroom.homework.tables import read_table
from rccourse.errors import InputError, quoted

COLUMNS = ("Assignment", "Student", "ID", "Answer", "Points", "Comment")


@dataclass(frozen=True)
class WrittenMark:
    points: float | None
    comment: str = ""


Marks: TypeAlias = dict[tuple[str, str], WrittenMark]  # by student and answer


def read_marks(path: Path, key: Key, ids: set[str]) -> Marks:
    expected = f"Its columns are {', '.join(COLUMNS)}."
    table = read_table(path, COLUMNS, expected)
    if lacking := [name for name in ("ID", "Answer", "Points") if not table.columns(name)]:
        raise InputError(f"{path} has no column {lacking[0]}. {expected}")
    places = [table.columns(name) for name in COLUMNS]
    worth = {question.name: question.points for question in key.questions if question.in_words}
    marks: Marks = {}
    for line, row in table.rows:
        assignment, _, id_, name, points, comment = (row[at[0]] if at else "" for at in places)
        place, which = f"{path}, line {line}", (same_id(id_), name)
        if assignment and assignment != key.assignment:
            raise InputError(f"{place} is for {quoted(assignment)}, not {key.assignment}.")
        if which[0] not in ids:
            raise InputError(f"{place}: no student has the ID {quoted(id_)}.")
        if name not in worth:
            raise InputError(f"{place}: {quoted(name)} is not one of {', '.join(worth)}.")
        mark = WrittenMark(_points(points, worth[name], place), comment)
        earlier = marks.get(which)
        if earlier and None not in (earlier.points, mark.points) and earlier != mark:
            raise InputError(f"{place} marks {name} for {quoted(id_)} a second time.")
        if earlier is None or earlier.points is None:
            marks[which] = mark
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
