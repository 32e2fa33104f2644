"""Writing a class's notebooks, and apart from them the key."""

import os
import re
import unicodedata
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from rccourse.classroom.homework import handout
from rccourse.classroom.homework.assignment import Numeric, Written
from rccourse.classroom.homework.draws import digest
from rccourse.classroom.homework.handin import shown
from rccourse.classroom.homework.key import KEY_FILE, TEMPLATE_FILE, Issued, Key, Question, read_key
from rccourse.classroom.homework.outputs import writing
from rccourse.classroom.homework.progress import progress
from rccourse.classroom.homework.roster import Roster, Student, merged, name_words, same_id
from rccourse.classroom.homework.tables import write_table
from rccourse.classroom.homework.template import FOR_KEY, Problem, Template, has_tag, read_template
from rccourse.disk import is_reserved
from rccourse.errors import InputError, quoted
from rccourse.units.kinds import typed
from rccourse.units.reading import quantity

EVERYONE = Student("", "", [])
_LONGEST_TERM = 60


@dataclass(frozen=True)
class Assigned:
    key: Key
    kept: int  # notebooks that were already there, and were left alone
    sharing: int  # students whose answers are all the same as someone else's
    notes: list[str]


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


def file_stem(*parts: str) -> str:
    stem = "-".join(filter(None, map(slug, parts))) or "homework"
    return f"{stem}-homework" if is_reserved(stem) else stem


def assign(
    template: Template, term: str, roster: Roster | None, folder: Path, revert: bool = False
) -> Assigned:
    """The key only grows: running it again adds students and keeps everyone's notebook.

    A changed template corrects the key. An earlier version is used again only if `revert`.
    """
    name = template.name
    if is_reserved(name):
        raise InputError(f"Windows reserves the name {quoted(name)}. Rename the template.")
    with writing(folder, f"assign-{slug(name)}") as outputs:
        handouts, private = f"students/{name}", f"key/{name}"
        earlier = _earlier_key(folder / private, term, roster)
        notes: list[str] = []
        is_correction = False
        if earlier:
            outputs.unlisted_is_ours = lambda file: file.startswith(private)
            stored = read_template(folder / private / TEMPLATE_FILE, name)
            template, notes = _template_in_force(template, stored, earlier, revert)
            is_correction = earlier.versions[-1:] != [template.version]
            if roster and earlier.roster:
                roster = merged(earlier.roster, roster)[0]
        before = {same_id(each.student.id): each for each in earlier.issued} if earlier else {}
        students = roster.students if roster else [EVERYONE]
        first = _work(template, term, students[0])
        questions = _questions(first)
        if earlier:
            _require_same_questions(earlier, questions)

        labels = _namesake_labels(roster) if roster else {}
        taken = {each.file.casefold() for each in before.values()}
        issued, kept, edited = [], 0, 0
        for student in progress(students, name):
            old = before.get(same_id(student.id))
            in_place = bool(old and os.path.lexists(folder / handouts / old.file))
            kept += in_place
            if old and in_place and not is_correction:
                issued.append(replace(old, student=student))
                continue
            problem = first if student is students[0] else _work(template, term, student)
            if _questions(problem) != questions:
                raise InputError(f"{name} must ask everyone the same, for the same points.")
            shown_as = student.name + labels.get(student.id, "")
            each = _issue(name, term, student, shown_as, problem, old, taken)
            issued.append(each)
            heading = handout.Heading(name, term, shown_as, each.ticket)
            blank = handout.student_notebook(problem, heading)
            if not in_place:
                outputs.add(f"{handouts}/{each.file}", blank)
            if not old and student.id in labels:
                notes.append(f"{shown_as} shares a name. Their notebook is {each.file}.")
            if outputs.is_free(worked := f"{private}/worked/key-{each.file}"):
                outputs.add(worked, handout.key_notebook(problem, heading))
            else:
                edited += 1

        versions = [v for v in (earlier.versions if earlier else []) if v != template.version]
        if earlier and not earlier.versions and stored.version != template.version:
            versions = [stored.version]
        layout = roster or Roster([], [])
        key = Key(
            *(name, template.title, term, first.carried, questions, layout.columns, issued),
            system=layout.system,
            grade_columns=layout.grade_columns,
            versions=[*versions, template.version],
            choices=earlier.choices if earlier else True,
        )
        if not earlier or stored.version != template.version:
            if earlier and earlier.versions[-1:] != [stored.version]:  # it may hold their edits
                outputs.add(f"{private}/template-{stored.version}.ipynb", stored.content)
            outputs.add(f"{private}/{TEMPLATE_FILE}", template.content, replace=bool(earlier))
        outputs.add(f"{private}/{KEY_FILE}", key.to_json(), replace=bool(earlier))
        if outputs.is_free(table := f"{private}/answers.csv"):
            outputs.add(table, _answer_table(key))
        else:
            edited += 1
    if edited:
        notes.append(
            f"Files in the key that you edited, and so were not brought up to date: {edited}."
        )
    alike = Counter(tuple(each.answers.values()) for each in issued)
    return Assigned(key, kept, sum(n for n in alike.values() if n > 1), notes)


def _earlier_key(folder: Path, term: str, roster: Roster | None) -> Key | None:
    if not (folder / KEY_FILE).exists():
        return None
    key = read_key(folder / KEY_FILE)
    if key.term != term or bool(key.columns) != bool(roster):
        raise InputError(
            f"{folder.parents[1]} already has {key.assignment} for {key.term}, made "
            f"{'with' if key.columns else 'without'} a roster. Choose a new folder."
        )
    return key


def _template_in_force(
    given: Template, stored: Template, key: Key, revert: bool
) -> tuple[Template, list[str]]:
    """Repeating the term's first command must not undo a correction that was made since."""
    if given.version == stored.version:
        corrected = key.versions[-1:] not in ([], [given.version])
        return stored, ["The key is corrected from its own template."] * corrected
    if not revert and (given.is_bundled or given.version in key.versions):
        return stored, ["The key keeps its own version of the template. --revert would replace it."]
    old, new = (re.findall(r"\d+(?:\.\d+)?", each.student_text) for each in (stored, given))
    if lost := Counter(old) - Counter(new):
        raise InputError(
            f"The text of {given.name} no longer has the number {min(lost)}, which students were "
            "given. Put it back, or choose a new folder."
        )
    reworded = " Notebooks already made keep their wording."
    return given, ["The key is corrected." + reworded * (given.student_text != stored.student_text)]


def _require_same_questions(key: Key, questions: list[Question]) -> None:
    old, new = ({(q.name, q.in_words) for q in each} for each in (key.questions, questions))
    if old != new:
        name = min(old - new or new - old)[0]
        change = f"no longer asks for {name} as it did" if old - new else f"now asks for {name}"
        raise InputError(
            f"{key.assignment} {change}, but its notebooks may have been handed out. Keep the same "
            "questions (points=0 drops one from the total), or choose a new folder."
        )


def _namesake_labels(roster: Roster) -> dict[str, str]:
    """By ID, what tells students of one name apart: their section, or else how their ID ends."""
    groups: dict[str, list[Student]] = defaultdict(list)
    for student in roster.students:
        groups[" ".join(sorted(name_words(student.name)))].append(student)
    labels: dict[str, str] = {}
    for group in (group for group in groups.values() if len(group) > 1):
        rows = [dict(zip(roster.columns, student.cells, strict=True)) for student in group]
        ids = [student.id.partition("@")[0] for student in group]
        options = [[row.get("Section", "") for row in rows]]
        options += ([f"ID ending {id_[-n:]}" for id_ in ids] for n in range(1, max(map(len, ids))))
        distinct = (each for each in options if all(each) and len(set(each)) == len(group))
        chosen = next(distinct, [student.id for student in group])
        labels |= {student.id: f" ({label})" for student, label in zip(group, chosen, strict=True)}
    return labels


def _work(template: Template, term: str, student: Student) -> Problem:
    try:
        return template.work(term, same_id(student.id))
    except InputError as error:
        whose = f"\nThese were the numbers for {quoted(student.name)}." if student.name else ""
        raise InputError(f"{error}{whose}") from None


def _questions(problem: Problem) -> list[Question]:
    questions, prompt = [], ""
    for worked in problem.cells:
        if worked.cell.get("cell_type") == "markdown" and not has_tag(worked.cell, FOR_KEY):
            prompt = worked.cell["source"]
        for item in worked.items:
            if isinstance(item, Numeric):
                questions.append(Question(item.name, item.points, False, ""))
            elif isinstance(item, Written):
                questions.append(Question(item.name, item.points, True, prompt))
    return questions


def _issue(
    name: str,
    term: str,
    student: Student,
    shown_as: str,
    problem: Problem,
    old: Issued | None,
    taken: set[str],
) -> Issued:
    answers = {
        part.name: part.model if isinstance(part, Written) else typed(part.right.quantity)
        for part in problem.parts
    }
    tolerances = {p.name: p.tolerance for p in problem.parts if isinstance(p, Numeric)}
    codes = [datum.code for datum in problem.data]
    if old:
        first_format = old.ticket == digest(name, term, same_id(student.id), codes)[:12]
        kinds = (
            [quantity(a[n]).dimensionality for n in tolerances] for a in (answers, old.answers)
        )
        if not (first_format or old.given == problem.given) or next(kinds) != next(kinds):
            raise InputError(
                f"{name} now draws or asks for other numbers than those in {old.file}, which may "
                "have been handed out. Choose a new folder."
            )
        file, ticket = old.file, old.ticket
    else:
        # Made only from what the notebook shows anyway. So a posted folder holds no digest of an
        # ID, and a lost key can be made again.
        tickets = (digest(name, term, shown_as, codes, n)[:12] for n in count())
        person, _, label = shown_as.partition(" (")
        files = ((f"{file_stem(name, person, label, t[:6])}.ipynb", t) for t in tickets)
        file, ticket = next(each for each in files if each[0].casefold() not in taken)
        file = file if student.id else f"{file_stem(name)}.ipynb"
        taken.add(file.casefold())
    return Issued(student, file, ticket, answers, tolerances, problem.given, problem.attempts)


def _answer_table(key: Key) -> bytes:
    names = [question.name for question in key.questions if not question.in_words]
    rows = (
        [each.student.name, each.student.id, each.file, *(shown(each.answers[n]) for n in names)]
        for each in key.issued
    )
    return write_table([["Student", "ID", "Notebook", *names], *rows])
