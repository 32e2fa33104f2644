"""Whose file is whose, which one counts, and what the instructor should know about it."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace

from rccourse.classroom.homework.collecting import File, Sender
from rccourse.classroom.homework.handin import HandIn, read_handin
from rccourse.classroom.homework.key import Issued, Key
from rccourse.classroom.homework.progress import progress
from rccourse.classroom.homework.roster import Student, same_id
from rccourse.classroom.homework.tables import letters
from rccourse.errors import InputError

CANVAS_COLUMNS = ["Student", "ID", "Section"]  # the least that Canvas imports


@dataclass(frozen=True)
class Notice:
    """`kind` is one word, such as "corrupt"; `cause` is a sentence."""

    kind: str
    cause: str


@dataclass(frozen=True)
class Arrival:
    file: File
    handin: HandIn | None
    fault: str = ""  # why there is no `handin`
    named: bool = False  # the file's name, and not only its content, says whose it is


@dataclass
class Entry:
    """A student, with the hand-in that counts."""

    issued: Issued
    handin: HandIn | None = None
    sender: Sender | None = None
    notices: list[Notice] = field(default_factory=list)


def match(files: list[File], key: Key) -> tuple[list[Entry], list[Notice]]:
    """An entry for every student, and a notice for every file that is nobody's."""
    register = _Register(key)
    arrivals: dict[str, list[Arrival]] = defaultdict(list)
    strays = []
    for file in progress(files, "reading"):
        arrival = _read(file, key)
        named = register.by_name(file) if key.columns else register.enrol(arrival)
        owner = named or (arrival.handin and register.by_ticket.get(arrival.handin.ticket))
        if owner:
            arrivals[owner.student.id].append(replace(arrival, named=bool(named)))
        else:
            cause = arrival.fault or "it was not issued to anyone for this assignment and term"
            strays.append(Notice("unmatched", f"{file.path} is not graded: {cause}."))
    entries = [_entry(each, arrivals[each.student.id], register) for each in register.students]
    return entries, strays


def _read(file: File, key: Key) -> Arrival:
    try:
        return Arrival(file, read_handin(file.read()).only({q.name for q in key.questions}))
    except InputError as cause:
        return Arrival(file, None, str(cause))


def _name_key(name: str) -> str:
    """The same for "Last, First" as for "First Last"."""
    return " ".join(sorted(filter(None, map(letters, re.split(r"[\s,_]+", name)))))


class _Register:
    def __init__(self, key: Key) -> None:
        self.common = key.issued[0]
        self.students = list(key.issued) if key.columns else []
        self.by_ticket = {each.ticket: each for each in self.students}
        self.is_canvas = bool(key.roster and key.roster.is_canvas)
        self.known: dict[tuple[str, str], list[Issued]] = defaultdict(list)
        for each in self.students:
            self.known["id", same_id(each.student.id)].append(each)
            self.known["name", _name_key(each.student.name)].append(each)
            self.known["tag", _tag(each.file)].append(each)
            for cell in each.student.cells:
                if participant := re.fullmatch(r"Participant (\d+)", cell):
                    self.known["participant", participant[1]].append(each)

    def by_name(self, file: File) -> Issued | None:
        """The learning system's word comes first, then a folder or file named for the student."""
        sender, clues = file.sender, []
        if sender and sender.system == "Moodle":
            clues = [("participant", sender.id), ("name", _name_key(sender.name))]
        elif sender and self.is_canvas:
            clues = [("id", same_id(sender.id))]
        *folders, name = file.path.split("/")
        clues += [("id", same_id(part)) for part in (*folders, name.rpartition(".")[0])]
        clues.append(("tag", _tag(name)))
        found = (self.known.get(clue, []) for clue in clues if clue[1])
        return next((students[0] for students in found if len(students) == 1), None)

    def enrol(self, arrival: Arrival) -> Issued | None:
        """With no roster, whoever hands in a notebook is a student."""
        file, sender = arrival.file, arrival.file.sender
        if not (sender or arrival.handin or file.name.lower().endswith(".ipynb")):
            return None
        name = sender.name if sender else file.path.removesuffix(".ipynb")
        id_ = sender.id if sender else name
        if not self.known["id", id_]:
            canvas_id = id_ if sender and sender.system == "Canvas" else ""
            self.students.append(
                replace(self.common, student=Student(id_, name, [name, canvas_id, ""]))
            )
            self.known["id", id_].append(self.students[-1])
        return self.known["id", id_][0]


def _tag(file_name: str) -> str:
    tags = re.findall(r"-([0-9a-f]{6})(?![0-9a-z])", file_name)
    return tags[-1] if tags else ""


def _entry(issued: Issued, arrivals: list[Arrival], register: _Register) -> Entry:
    if not arrivals:
        return Entry(issued, notices=[Notice("missing", "Nothing was handed in.")])

    def merit(arrival: Arrival) -> tuple[float, ...]:
        # Never the score: several files must not be several guesses.
        handin = arrival.handin or HandIn()
        answered = len(handin.values) + len(handin.words)
        own = handin.ticket == issued.ticket
        return bool(arrival.handin), own, arrival.named, answered, arrival.file.modified

    best = max(arrivals, key=merit)
    entry = Entry(issued, best.handin, best.file.sender)
    for other in arrivals:
        path = other.file.path
        if other.handin is None and (best.handin is None or path.lower().endswith(".ipynb")):
            entry.notices.append(Notice("corrupt", f"{path} cannot be graded: {other.fault}."))
        elif other.handin is None:
            entry.notices.append(Notice("extra", f"{path} came too, and was not graded."))
        elif other is not best:
            cause = f"{path} was set aside, and {best.file.path} graded."
            entry.notices.append(Notice("duplicate", cause))
    if best.handin:
        entry.notices += _about_file(best, best.handin, issued, register)
        entry.notices += _about_answers(best.handin)
    return entry


def _about_file(best: Arrival, handin: HandIn, issued: Issued, register: _Register) -> list[Notice]:
    notices, path = [], best.file.path
    if handin.ticket != issued.ticket:
        other = register.by_ticket.get(handin.ticket)
        whose = f"issued to {other.student.name}" if other else "not issued for this assignment"
        cause = f"{path} was {whose}. It was graded on the sender's own numbers."
        notices.append(Notice("swapped", cause))
    elif register.by_ticket and issued.file.removesuffix(".ipynb") not in best.file.name:
        notices.append(Notice("renamed", f"{path} was issued as {issued.file}. It was graded."))
    if best.file.sender and best.file.sender.late:
        notices.append(Notice("late", "Canvas marks it late. No points were taken off."))
    return notices


def _about_answers(handin: HandIn) -> list[Notice]:
    notices = []
    if not handin.was_run:
        cause = "It was saved without being run, or its outputs were cleared: no value is recorded."
        notices.append(Notice("unrun", cause))
    elif handin.unrun:
        names = ", ".join(sorted(handin.unrun))
        notices.append(Notice("unrun", f"Typed but never recorded: {names}."))
    if handin.edited:
        names = ", ".join(sorted(handin.edited))
        cause = f"The cell for {names} changed after it ran. What it had recorded was graded."
        notices.append(Notice("edited", cause))
    return notices
