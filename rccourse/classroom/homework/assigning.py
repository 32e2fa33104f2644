"""Writing a class's notebooks, and apart from them the key."""

import re
import unicodedata
import zlib
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from rccourse.classroom.homework import handout
from rccourse.classroom.homework.assignment import Numeric, Written
from rccourse.classroom.homework.draws import digest
from rccourse.classroom.homework.handin import shown
from rccourse.classroom.homework.key import KEY_FILE, TEMPLATE_FILE, Issued, Key, Question, read_key
from rccourse.classroom.homework.progress import progress
from rccourse.classroom.homework.roster import Roster, Student, same_id
from rccourse.classroom.homework.tables import write_table
from rccourse.classroom.homework.template import FOR_KEY, Problem, Template, has_tag
from rccourse.disk import write_whole
from rccourse.errors import InputError, quoted
from rccourse.units.kinds import typed

EVERYONE = Student("", "", [])
_LONGEST_TERM = 60


@dataclass(frozen=True)
class Assigned:
    key: Key
    kept: int  # notebooks that were already there, and were left alone
    sharing: int  # students whose answers are all the same as someone else's


def read_term(term: str) -> str:
    """ "2027 Spring" and "2027-spring" are one term, with one set of numbers."""
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFC", term).casefold())
    if not words or len(term) > _LONGEST_TERM:
        raise InputError(f"The term {quoted(term)} must be a short name, such as 2027-spring.")
    return "-".join(words)


def slug(text: str) -> str:
    """Text as part of a file name that any system takes."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    return "-".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", bare).lower()))[:40]


def file_stem(assignment: str, student: Student) -> str:
    """The tag parts namesakes without showing the class anyone's ID."""
    tag = digest(same_id(student.id))[:6] if student.id else ""
    return "-".join(filter(None, (slug(assignment), slug(student.name), tag))) or "homework"


def assign(template: Template, term: str, roster: Roster | None, folder: Path) -> Assigned:
    """Running it again adds new students and renews the key, but replaces no student's notebook."""
    handouts, private = folder / "students" / template.name, folder / "key" / template.name
    earlier = read_key(private / KEY_FILE) if (private / KEY_FILE).exists() else None
    if earlier and (earlier.term != term or bool(earlier.columns) != bool(roster)):
        raise InputError(
            f"{folder} already has {template.name} for {earlier.term}, made "
            f"{'with' if earlier.columns else 'without'} a roster. Choose a new folder."
        )
    before = {same_id(each.student.id): each for each in earlier.issued} if earlier else {}
    students = roster.students if roster else [EVERYONE]
    first = _work(template, term, students[0])
    questions = _questions(first)

    # Every problem is worked before anything is written, so a fault leaves no half-made class.
    issued, files = [], []
    for student in progress(students, template.name):
        problem = _work(template, term, student)
        if _questions(problem) != questions:
            raise InputError(f"{template.name} must ask everyone the same, for the same points.")
        each = _issue(template.name, term, student, problem, before.get(same_id(student.id)))
        copy = handout.Copy(template.name, term, student.name, each.ticket)
        blank, worked = handout.student_notebook(problem, copy), handout.key_notebook(problem, copy)
        issued.append(each)
        files.append((each.file, zlib.compress(blank, 1), zlib.compress(worked, 1)))
    if not earlier and (stray := next((n for n, *_ in files if (handouts / n).exists()), None)):
        raise InputError(f"{handouts / stray} exists, but has no key here. Choose a new folder.")

    columns = roster.columns if roster else []
    key = Key(template.name, template.title, term, first.carried, questions, columns, issued)
    write_whole(private / TEMPLATE_FILE, template.content, overwrite=True)
    write_whole(private / KEY_FILE, key.to_json(), overwrite=True)
    write_whole(private / "answers.csv", _answer_table(key), overwrite=True)
    kept = 0
    for name, blank, worked in progress(files, "writing"):
        kept += not write_whole(handouts / name, zlib.decompress(blank), overwrite=False)
        write_whole(private / "worked" / f"key-{name}", zlib.decompress(worked), overwrite=True)
    alike = Counter(tuple(each.answers.values()) for each in issued)
    return Assigned(key, kept, sum(count for count in alike.values() if count > 1))


def _work(template: Template, term: str, student: Student) -> Problem:
    try:
        return template.work(term, same_id(student.id))
    except InputError as error:
        whose = f"\nThese were the numbers for {quoted(student.name)}." if student.name else ""
        raise InputError(f"{error}{whose}") from None


def _questions(problem: Problem) -> list[Question]:
    questions, prompt = [], ""
    for ran in problem.cells:
        if ran.cell.get("cell_type") == "markdown" and not has_tag(ran.cell, FOR_KEY):
            prompt = ran.cell["source"]
        for item in ran.items:
            if isinstance(item, Numeric):
                questions.append(Question(item.name, item.points, False, ""))
            elif isinstance(item, Written):
                questions.append(Question(item.name, item.points, True, prompt))
    return questions


def _issue(name: str, term: str, student: Student, problem: Problem, old: Issued | None) -> Issued:
    ticket = handout.ticket_for(name, term, same_id(student.id), problem)
    if old and old.ticket != ticket:
        raise InputError(
            f"{name} now draws other numbers than those in {old.file}, which may have been handed "
            "out. Choose a new folder."
        )
    answers = {
        part.name: part.model if isinstance(part, Written) else typed(part.right.quantity)
        for part in problem.parts
    }
    tolerances = {p.name: p.tolerance for p in problem.parts if isinstance(p, Numeric)}
    file = old.file if old else f"{file_stem(name, student)}.ipynb"
    return Issued(student, file, ticket, answers, tolerances)


def _answer_table(key: Key) -> bytes:
    names = [question.name for question in key.questions if not question.in_words]
    rows = (
        [each.student.name, each.student.id, each.file, *(shown(each.answers[n]) for n in names)]
        for each in key.issued
    )
    return write_table([["Student", "ID", "Notebook", *names], *rows])
