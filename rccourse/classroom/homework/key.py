"""What the instructor keeps, and `grade` reads: key.json, beside a copy of the template.

The file holds every right answer, so a class can be marked even by a release in which the template
no longer runs. Every earlier format is still read.
"""

import json
import os
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from rccourse.classroom.homework.roster import Roster, Student
from rccourse.errors import InputError

FORMAT = 2
KEY_FILE, TEMPLATE_FILE = "key.json", "template.ipynb"


@dataclass(frozen=True)
class Question:
    """`prompt` is the template's wording, kept for questions answered in words."""

    name: str
    points: float
    in_words: bool
    prompt: str


@dataclass(frozen=True)
class Issued:
    """One notebook. `answers` has each right value with its unit, or the model answer.

    `given` is the student's numbers as they read in a sentence, and `attempts` says which draws
    were accepted. A notebook issued in format 1 has neither.
    """

    student: Student
    file: str
    ticket: str
    answers: dict[str, str]
    tolerances: dict[str, float]
    given: dict[str, str] = field(default_factory=dict)
    attempts: list[int] = field(default_factory=list)


@dataclass(frozen=True)
class Key:
    """With no roster, `columns` is empty and one notebook is issued to everyone.

    `versions` holds a digest of each template that the key has been made from, oldest first.
    `choices` is whether a student's own adequate bars, spacing or size count as right.
    """

    assignment: str
    title: str
    term: str
    carried: float
    questions: list[Question]
    columns: list[str]
    issued: list[Issued]
    system: str
    grade_columns: dict[str, list[str]]
    versions: list[str]
    choices: bool

    @property
    def roster(self) -> Roster | None:
        students = [each.student for each in self.issued]
        roster = Roster(self.columns, students, self.system, self.grade_columns)
        return roster if self.columns else None

    @property
    def points(self) -> float:
        return sum(question.points for question in self.questions)

    def to_json(self) -> bytes:
        return json.dumps({"format": FORMAT, **asdict(self)}, ensure_ascii=False, indent=1).encode()


def find_key(given: Path) -> Path:
    """The key.json that is meant: the file itself, or the only one in a folder from `assign`."""
    if os.path.isfile(given):
        return given
    places = (KEY_FILE, f"*/{KEY_FILE}", f"key/*/{KEY_FILE}")
    found = sorted(path for place in places for path in given.glob(place))
    if not found:
        raise InputError(f"There is no {KEY_FILE} in {given}. Give the folder that assign wrote.")
    if len(found) > 1:
        raise InputError(f"{given} has {len(found)} keys. Name one, such as {found[0].parent}")
    return found[0]


def read_key(path: Path) -> Key:
    try:
        data = json.loads(path.read_bytes())
        if (written := data.pop("format")) == 1:
            data = _from_format_1(data)
        elif written != FORMAT:
            raise InputError(
                f"{path} is in format {written}, and this release reads up to format {FORMAT}. "
                "Upgrade rccourse."
            )
        data["questions"] = [Question(**each) for each in data["questions"]]
        data["issued"] = [
            Issued(**each | {"student": Student(**each["student"])}) for each in data["issued"]
        ]
        key = Key(**data)
        names = {question.name for question in key.questions}
        if not key.issued or any(each.answers.keys() != names for each in key.issued):
            raise KeyError
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise InputError(
            f"{path} is damaged, or is not a key. Running assign again with the same template, "
            "term and roster makes the same key in a new folder."
        ) from None
    return key


def _from_format_1(data: dict[str, Any]) -> dict[str, Any]:
    """Its students were told to make the one choice that the key has, so that still stands."""
    is_canvas = data["columns"][:2] == ["Student", "ID"] and data["columns"][-1] == "Section"
    system = "Canvas" if is_canvas else ""
    return data | {"system": system, "grade_columns": {}, "versions": [], "choices": False}
