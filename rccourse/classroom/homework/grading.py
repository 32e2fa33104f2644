"""Grading a class: each student's recorded answers against the instructor's key."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from rccourse.checking import Verdict
from rccourse.classroom.homework.collecting import File
from rccourse.classroom.homework.handin import HandIn
from rccourse.classroom.homework.key import Issued, Key, Question
from rccourse.classroom.homework.marks import EXCUSED, LATE, Mark, Marks
from rccourse.classroom.homework.matching import Entry, Notice, fingerprint, match
from rccourse.classroom.homework.progress import progress
from rccourse.classroom.homework.roster import Roster, merged, name_words, same_id
from rccourse.classroom.homework.scoring import agrees_with_key, judge, matches_key, share_earned
from rccourse.classroom.homework.systems import grade_heading
from rccourse.classroom.homework.template import Problem, Template, read_template
from rccourse.errors import InputError, quoted


@dataclass(frozen=True)
class Policy:
    """`roster` is the class as it is today. `late_penalty` is a share of the points possible."""

    column: str = ""
    roster: Roster | None = None
    late_penalty: float = 0.0
    due: datetime | None = None
    excuse: Sequence[str] = ()


@dataclass(frozen=True)
class Score:
    """A value has a verdict. Words have none, and no points until they are marked."""

    question: Question
    automatic: float | None
    mark: Mark
    verdict: Verdict | None
    answer: str
    stray: str  # text outside the answer's box

    @property
    def points(self) -> float | None:
        return self.automatic if self.mark.points is None else self.mark.points

    @property
    def fingerprint(self) -> str:
        return fingerprint(self.answer or self.stray)

    @property
    def is_rewritten(self) -> bool:
        return self.mark.points is not None and self.mark.fingerprint not in ("", self.fingerprint)


@dataclass(frozen=True)
class Paper:
    entry: Entry
    given: dict[str, str]
    scores: list[Score]
    penalty: float  # for lateness
    excused: bool

    @property
    def total(self) -> float:
        return max(0.0, sum(score.points or 0 for score in self.scores) - self.penalty)

    @property
    def unmarked(self) -> list[Score]:
        return [score for score in self.scores if score.points is None and not self.excused]


@dataclass(frozen=True)
class Graded:
    """`notices` are those that belong to no one student. `column` heads the gradebook's totals."""

    key: Key
    papers: list[Paper]
    notices: list[Notice]
    marks: Marks
    column: str

    @property
    def all_notices(self) -> list[tuple[Paper | None, Notice]]:
        """Each with its student's paper, if it has one. Those still to review come first."""
        own = ((paper, notice) for paper in self.papers for notice in paper.entry.notices)
        every = [*((None, notice) for notice in self.notices), *own]
        return sorted(every, key=lambda each: (not self.is_open(*each), each[1].kind))

    @property
    def names(self) -> dict[str, str]:
        return {p.entry.issued.student.id: p.entry.issued.student.name for p in self.papers}

    def mark(self, paper: Paper, name: str) -> Mark:
        return self.marks.given.get((same_id(paper.entry.issued.student.id), name), Mark())

    def is_open(self, paper: Paper | None, notice: Notice) -> bool:
        id_ = same_id(paper.entry.issued.student.id) if paper else ""
        settled = (id_, notice.fingerprint) in self.marks.reviewed or (paper and paper.excused)
        return notice.needs_review and not settled

    @property
    def to_review(self) -> int:
        return sum(self.is_open(*each) for each in self.all_notices)


def grade(files: list[File], key: Key, template: Path, marks: Marks, policy: Policy) -> Graded:
    solver = _Solver(key, template)
    key, enrolled, notices = _with_roster(key, policy.roster)
    entries, unmatched = match(files, key)
    tickets = {each.ticket for each in key.issued}
    if not any(entry.handin and entry.handin.ticket in tickets for entry in entries):
        seen = [*unmatched, *(n for entry in entries for n in entry.notices if n.kind != "missing")]
        raise InputError(
            f"None of these notebooks was issued with this key, for {key.assignment} in "
            f"{key.term}. Is it the right one? {seen[0].cause if seen else ''}"
        )
    by_id = {same_id(entry.issued.student.id): entry for entry in entries}
    for id_ in dict.fromkeys(id_ for id_, _ in marks.given if id_ not in by_id):
        cause = f"No student has the ID {quoted(id_)}, so its marks were passed over."
        notices.append(Notice("marks", cause))
    for who in policy.excuse:
        marks.given[_id_of(who, by_id), EXCUSED] = Mark()
    column = _column(key, policy.column or key.title, notices)
    exempt = set(map(same_id, key.grade_columns.get(column, [])))

    papers = []
    for id_, entry in progress(list(by_id.items()), "grading"):
        if enrolled is not None and id_ not in enrolled:
            cause = f"{entry.issued.student.name} is no longer on the roster, and was left out."
            notices.append(Notice("dropped", cause))
        else:
            excused = id_ in exempt or (id_, EXCUSED) in marks.given
            papers.append(_paper(entry, key, solver, marks, policy, excused))
    if not papers:
        raise InputError(f"Nobody on this roster was issued {key.assignment}. Is it the right one?")
    senders = [entry.sender for entry in entries if entry.sender]
    if policy.due and not any(sender.time or sender.system == "Canvas" for sender in senders):
        cause = "These files do not say when they were sent, so --due had no effect."
        notices.append(Notice("late", cause, True))
    if not key.columns and (other := next((s for s in senders if s.system != "Canvas"), None)):
        cause = f"To import the gradebook into {other.system}, give its export as --roster."
        notices.append(Notice("column", cause, True))
    return Graded(key, papers, unmatched + notices + solver.notices, marks, column)


def _with_roster(key: Key, roster: Roster | None) -> tuple[Key, set[str] | None, list[Notice]]:
    """The key in the layout of today's export, with the IDs of those who are still enrolled."""
    if roster is None:
        return key, None, []
    if key.roster is None:  # everyone had the same notebook
        everyone, current = roster, roster.students
        issued = [replace(key.issued[0], student=student) for student in current]
    else:
        everyone, current = merged(key.roster, roster)
        pairs = zip(key.issued, everyone.students, strict=False)
        issued = [replace(each, student=student) for each, student in pairs]
    notices = [
        Notice("unassigned", f"{student.name} is on the roster, but was issued no notebook.", True)
        for student in everyone.students[len(issued) :]
    ]
    key = replace(key, columns=everyone.columns, issued=issued, system=everyone.system)
    enrolled = {same_id(student.id) for student in current}
    return replace(key, grade_columns=everyone.grade_columns), enrolled, notices


def _id_of(who: str, entries: dict[str, Entry]) -> str:
    named = [i for i, e in entries.items() if name_words(e.issued.student.name) == name_words(who)]
    found = [same_id(who)] if same_id(who) in entries else named
    if len(found) != 1:
        cause = f"fits {len(found)} students" if found else "is no student's ID or name"
        raise InputError(f"--excuse {quoted(who)} {cause}. Give an ID, as in scores.csv.")
    return found[0]


def _column(key: Key, name: str, notices: list[Notice]) -> str:
    heading, points = grade_heading(key.system, list(key.grade_columns), name)
    if not heading:
        cause = (
            f"The roster has no column {quoted(name)}, and Blackboard needs its whole heading. "
            "Give a new export as --roster, and the column's name as --column."
        )
        notices.append(Notice("column", cause, True))
    elif points is not None and points != key.points:
        cause = f"{key.system} has {name} out of {points:g} points, and the key has {key.points:g}."
        notices.append(Notice("column", cause, True))
    return heading or name


class _Solver:
    """The template, run again for the steps behind the key's answers. The key has the last word."""

    def __init__(self, key: Key, path: Path) -> None:
        self.key, self.path = key, path
        self.template: Template | None = None
        self.shared: Problem | None = None
        self.notices: list[Notice] = []

    def of(self, issued: Issued) -> Problem | None:
        student = same_id(issued.student.id) if self.key.columns else ""
        if self.shared:
            return self.shared
        try:
            self.template = self.template or read_template(self.path, self.key.assignment)
            # A loop that remembers its rejected draws cannot skip them.
            for attempts in dict.fromkeys((tuple(issued.attempts), ())):
                try:
                    problem = self.template.work(self.key.term, student, attempts)
                except InputError:
                    if attempts:
                        continue
                    raise
                if agrees_with_key(problem, issued):
                    self.shared = None if student else problem
                    return problem
            fault = f"{self.path} no longer gives the answers in the key."
        except InputError as error:
            fault = str(error)
        cause = f"{fault} Where so, the key's answers stood, with no hints or errors carried."
        self.notices = self.notices or [Notice("key", cause, True)]
        return None


def _paper(
    entry: Entry, key: Key, solver: _Solver, marks: Marks, policy: Policy, excused: bool
) -> Paper:
    handin, issued, id_ = entry.handin or HandIn(), entry.issued, same_id(entry.issued.student.id)
    needs_working = not (issued.given and matches_key(issued, handin.values))
    problem = solver.of(issued) if needs_working else None
    verdicts = judge(issued, problem, handin.values, key.choices)
    scores = []
    for question in key.questions:
        name, automatic = question.name, None
        answer = (handin.words if question.in_words else handin.values).get(name, "")
        stray = handin.stray.get(name, "")
        if not question.in_words:
            automatic = share_earned(verdicts[name], answer, key.carried) * question.points
        elif not (answer or stray):
            automatic = 0.0
        mark = marks.given.get((id_, name), Mark())
        scores.append(Score(question, automatic, mark, verdicts.get(name), answer, stray))
    if names := [score.question.name for score in scores if score.is_rewritten]:
        cause = f"Changed since it was marked: {', '.join(names)}. The earlier mark still counts."
        entry.notices.append(
            Notice("rewritten", cause, True, "".join(score.fingerprint for score in scores))
        )
    if handin.stray and not all(score.answer for score in scores):
        cause = "Some answers are blank, and there is text or a picture outside the answer boxes."
        entry.notices.append(Notice("stray", cause, True))

    sender = entry.sender
    is_late = sender and (sender.late or (sender.time and policy.due and sender.time > policy.due))
    penalty = marks.given.get((id_, LATE), Mark()).points
    if penalty is None:
        penalty = policy.late_penalty * key.points if is_late else 0.0
    if is_late or penalty:
        cause = f"It was late. Points taken off: {round(penalty, 2):g}."
        entry.notices.append(Notice("late", cause))
    if excused:
        entry.notices.append(Notice("excused", "Excused from this assignment."))
    return Paper(entry, problem.given if problem else issued.given, scores, penalty, excused)
