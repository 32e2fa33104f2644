"""Grading a class: each student's recorded answers against the instructor's key."""

from dataclasses import dataclass
from pathlib import Path

from rccourse.checking import Verdict
from rccourse.classroom.homework.collecting import handed_in
from rccourse.classroom.homework.handin import HandIn
from rccourse.classroom.homework.key import TEMPLATE_FILE, Issued, Key, Question, read_key
from rccourse.classroom.homework.marks import Marks, WrittenMark, read_marks
from rccourse.classroom.homework.matching import Entry, Notice, match
from rccourse.classroom.homework.progress import progress
from rccourse.classroom.homework.roster import same_id
from rccourse.classroom.homework.scoring import agrees_with_key, judge, share_earned
from rccourse.classroom.homework.template import Problem, Template, read_template
from rccourse.errors import InputError


@dataclass(frozen=True)
class Score:
    """A value has a verdict. Words have none, and no points until they are marked."""

    question: Question
    points: float | None
    verdict: Verdict | None = None
    words: str = ""
    comment: str = ""


@dataclass(frozen=True)
class Paper:
    entry: Entry
    scores: list[Score]

    @property
    def total(self) -> float:
        return sum(score.points or 0 for score in self.scores)

    @property
    def unmarked(self) -> list[Score]:
        return [score for score in self.scores if score.points is None]


@dataclass(frozen=True)
class Graded:
    """`notices` are those that belong to no one student."""

    key: Key
    papers: list[Paper]
    notices: list[Notice]

    @property
    def all_notices(self) -> list[tuple[str, Notice]]:
        """Each with its student's name, if it has one."""
        own = ((p.entry.issued.student.name, n) for p in self.papers for n in p.entry.notices)
        return sorted([*(("", n) for n in self.notices), *own], key=lambda each: each[1].kind)


def grade(source: Path, key_file: Path, output: Path, marks_file: Path | None = None) -> Graded:
    key = read_key(key_file)
    if output.resolve() == source.resolve():
        raise InputError(f"{output} holds the hand-ins. Choose another folder for the results.")
    with handed_in(source, leave_out=[output, key_file.parent]) as files:
        entries, notices = match(files, key)
    tickets = {each.ticket for each in key.issued}
    if not any(entry.handin and entry.handin.ticket in tickets for entry in entries):
        seen = [*notices, *(n for entry in entries for n in entry.notices if n.kind != "missing")]
        found = seen[0].cause if seen else ""
        raise InputError(
            f"No notebook in {source} was issued with this key, for {key.assignment} in "
            f"{key.term}. Is it the right one? {found}"
        )
    ids = {same_id(entry.issued.student.id) for entry in entries}
    marks = read_marks(marks_file, key, ids) if marks_file else {}
    working = _Working(key, key_file.with_name(TEMPLATE_FILE))
    papers = [_paper(entry, key, working, marks) for entry in progress(entries, "grading")]
    return Graded(key, papers, notices + working.notices)


class _Working:
    """The template, run again for the steps behind the key's answers. The key has the last word."""

    def __init__(self, key: Key, path: Path) -> None:
        self.key, self.path = key, path
        self.template: Template | None = None
        self.notices: list[Notice] = []

    def of(self, issued: Issued) -> Problem | None:
        student = same_id(issued.student.id) if self.key.columns else ""
        try:
            self.template = self.template or read_template(self.path, self.key.assignment)
            problem = self.template.work(self.key.term, student)
            if agrees_with_key(problem, issued):
                return problem
            fault = f"{self.path} no longer gives the answers in the key."
        except InputError as error:
            fault = str(error)
        cause = f"{fault} Where so, the key's answers stood, with no hints or errors carried."
        self.notices = self.notices or [Notice("key", cause)]
        return None


def _paper(entry: Entry, key: Key, working: _Working, marks: Marks) -> Paper:
    handin, issued = entry.handin or HandIn(), entry.issued
    verdicts = judge(issued, working.of(issued) if handin.values else None, handin.values)
    scores = []
    for question in key.questions:
        name = question.name
        if question.in_words:
            words = handin.words.get(name, "")
            mark = marks.get((same_id(issued.student.id), name), WrittenMark(None))
            points = 0.0 if mark.points is None and not words else mark.points
            scores.append(Score(question, points, None, words, mark.comment))
        else:
            share = share_earned(verdicts[name], handin.values.get(name, ""), key.carried)
            scores.append(Score(question, share * question.points, verdicts[name]))
    return Paper(entry, scores)
