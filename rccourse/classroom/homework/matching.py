"""Whose file is whose, which one counts, and what the instructor should know about it.

The evidence is taken in this order:

1. The ID that the learning system wrote in the file's name, and then the name that it wrote.
2. A folder or file named with a student's ID, where its neighbors are named with others' IDs.
3. The tag in the name that the file was issued under.
4. The ticket inside the notebook.
5. Any other folder or file named with a student's ID.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import takewhile

from rccourse.classroom.homework.collecting import File
from rccourse.classroom.homework.draws import digest
from rccourse.classroom.homework.handin import HandIn, read_handin
from rccourse.classroom.homework.key import Issued, Key
from rccourse.classroom.homework.progress import progress
from rccourse.classroom.homework.roster import Roster, Student, name_words, same_id
from rccourse.classroom.homework.systems import Sender, senders_of
from rccourse.classroom.homework.tables import letters
from rccourse.errors import InputError


@dataclass(frozen=True)
class Notice:
    """`kind` is one word, such as "corrupt"; `cause` is a sentence.

    The gradebook is not ready while a notice `needs_review`.
    """

    kind: str
    cause: str
    needs_review: bool = False
    about: str = ""  # what was reviewed, where the cause would read the same for something else

    @property
    def fingerprint(self) -> str:
        return fingerprint(self.cause + self.about)


def fingerprint(text: str) -> str:
    """It starts with a letter, so that no spreadsheet takes it for a number."""
    return "x" + digest(text.split())[:8]


@dataclass
class Submission:
    file: File
    senders: list[Sender]
    handin: HandIn | None = None
    fault: str = ""  # why there is no `handin`
    sender: Sender | None = None  # of the `senders`, the one that is known to be the owner
    named: bool = False  # the file's name, and not only its content, says whose it is
    doubt: str = ""


@dataclass
class Entry:
    """A student, with the hand-in that counts."""

    issued: Issued
    handin: HandIn | None = None
    file: File | None = None
    sender: Sender | None = None
    notices: list[Notice] = field(default_factory=list)


def match(files: list[File], key: Key) -> tuple[list[Entry], list[Notice]]:
    """An entry for every student, and a notice for every file that is nobody's."""
    submissions = [_read(file, key) for file in progress(files, "reading")]
    submissions = [each for each in submissions if not _is_the_systems_own(each)]
    owners = _Owners(key, submissions)
    by_student: dict[str, list[Submission]] = defaultdict(list)
    unmatched = []
    for each in submissions:
        if owner := owners.find(each) if key.columns else owners.enroll(each):
            by_student[owner.student.id].append(each)
        else:
            cause = each.doubt or each.fault
            cause = cause or "it was not issued to anyone for this assignment and term"
            is_work = bool(each.handin or each.senders) or each.file.name.endswith(".ipynb")
            notice = Notice("unmatched", f"{each.file.path} is not graded: {cause}.", is_work)
            unmatched.append(notice)
    return [_entry(s, by_student[s.student.id], owners) for s in owners.students], unmatched


def _read(file: File, key: Key) -> Submission:
    submission = Submission(file, senders_of(file.path))
    try:
        submission.handin = read_handin(file.read()).only({q.name for q in key.questions})
    except InputError as cause:
        submission.fault = str(cause)
    return submission


def _is_the_systems_own(submission: Submission) -> bool:
    """Blackboard adds a receipt for each attempt, and Brightspace an index."""
    if submission.senders:
        return submission.senders[0].is_receipt
    return submission.file.name == "index.html"


def _named_parts(file: File) -> Iterator[tuple[tuple[str, ...], str]]:
    """Each folder on the way to the file, then the file: where it is, and its name as an ID."""
    *folders, name = file.path.split("/")
    for i, part in enumerate([*folders, name.rpartition(".")[0]]):
        yield (str(file.source), *folders[:i]), same_id(part)


class _Owners:
    def __init__(self, key: Key, submissions: list[Submission]) -> None:
        self.common, roster = key.issued[0], key.roster or Roster([], [])
        self.students = list(key.issued) if key.columns else []
        self.by_ticket = {each.ticket: each for each in self.students}
        if len(self.by_ticket) < len(self.students):  # everyone had the same notebook
            self.by_ticket = {}
        self.known: dict[tuple[str, object], list[Issued]] = defaultdict(list)
        for each in self.students:
            identifiers = roster.identifiers(each.student)
            own_id = same_id(each.student.id)
            clues: set[tuple[str, object]] = {("id", own_id), ("tag", _tag(each.file))}
            clues.add(("name", name_words(each.student.name)))
            if roster.system == "Canvas":
                clues.add(("Canvas", identifiers.get("id", own_id)))
            logins = (id_.partition("@")[0] for id_ in (own_id, *identifiers.values()))
            username = identifiers.get("username")
            clues |= {("Blackboard", login) for login in ([username] if username else logins)}
            if participant := re.fullmatch(r"participant (\d+)", identifiers.get("identifier", "")):
                clues.add(("Moodle", participant[1]))
            for clue in clues:
                self.known[clue].append(each)

        # A system whose IDs are the roster's, so that a sender who is not on it is someone else.
        self.systems = {s.system for each in submissions for s in each.senders if self._by_id(s)}
        self.ids_in: dict[tuple[str, ...], dict[str, set[str]]] = defaultdict(dict)
        for submission in submissions:
            for place, id_ in _named_parts(submission.file):
                if self._only("id", id_):
                    tickets = self.ids_in[place].setdefault(id_, set())
                    tickets |= {submission.handin.ticket} if submission.handin else set()
        # With no roster, what all of Blackboard's names start with is the assignment's title.
        firsts = (each.senders[0] for each in submissions if each.senders)
        names = [sender.id.split("_") for sender in firsts if sender.system == "Blackboard"]
        columns = zip(*names, strict=False)
        self.title_words = len(list(takewhile(lambda words: len(set(words)) == 1, columns)))

    def _only(self, kind: str, value: object) -> Issued | None:
        found = self.known.get((kind, value), []) if value else []
        return found[0] if len(found) == 1 else None

    def _by_id(self, sender: Sender) -> Issued | None:
        found = self._only(sender.system, same_id(sender.id))
        if sender.system == "Moodle":  # in a group's folder, the number is the group's
            return found if found and (sender.anonymous or _names_agree(sender, found)) else None
        return None if sender.anonymous else found

    def find(self, submission: Submission) -> Issued | None:
        holder = self.by_ticket.get(submission.handin.ticket) if submission.handin else None
        senders = submission.senders
        known = [(sender, found) for sender in senders if (found := self._by_id(sender))]
        if not known and senders and (found := self._only("name", name_words(senders[0].name))):
            known = [(senders[0], found)] if senders[0].system != "Canvas" else []
        if known:
            submission.sender, sent_by = next((k for k in known if k[1] is holder), known[0])
            submission.named = True
            return sent_by
        sender = senders[-1 if senders[0].system == "Blackboard" else 0] if senders else None
        if sender and sender.system in self.systems - {"Moodle"} and not sender.anonymous:
            submission.doubt = f"its sender, {sender.id}, is not in the key. Assign to them first"
            return None
        owner = self._by_file(submission, holder)
        if sender and owner:
            if sender.anonymous or _names_agree(sender, owner):
                submission.sender = sender
            else:
                submission.named = False
                submission.doubt = f"{sender.system} says that {sender.name or sender.id} sent it"
        return owner

    def _by_file(self, submission: Submission, holder: Issued | None) -> Issued | None:
        by_id = None
        for place, id_ in _named_parts(submission.file):
            # A folder with several people's notebooks, such as 02 for Homework 2, is nobody's.
            found, beside = self._only("id", id_), self.ids_in[place]
            if found and (found is holder or len(beside[id_] & self.by_ticket.keys()) < 2):
                if len(beside) > 1 or found is holder:
                    submission.named = True
                    return found
                by_id = found
        by_tag = self._only("tag", _tag(submission.file.name))
        submission.named = bool(by_tag)
        if by_id and by_id is not (by_tag or holder):
            other = f"its path has the ID of {by_id.student.name}"
            submission.doubt = other if by_tag or holder else "only its path says whose it is"
        return by_tag or holder or by_id

    def enroll(self, submission: Submission) -> Issued | None:
        """With no roster, whoever hands in a notebook is a student."""
        file, senders = submission.file, submission.senders
        if not (senders or submission.handin or file.name.lower().endswith(".ipynb")):
            return None
        name = id_ = file.path.removesuffix(".ipynb")
        if senders and senders[0].system == "Blackboard":
            submission.sender = senders[min(self.title_words, len(senders) - 1)]
        elif senders:  # a group's name may end in a small number, as team_2 does
            submission.sender = next((s for s in senders if len(s.id) > 2), senders[0])
        if sender := submission.sender:
            name, id_ = sender.name or sender.id, sender.id
        if not self.known["id", id_]:
            cells = [name, id_ if sender and sender.system == "Canvas" else "", ""]
            self.students.append(replace(self.common, student=Student(id_, name, cells)))
            self.known["id", id_].append(self.students[-1])
        return self.known["id", id_][0]


def _names_agree(sender: Sender, issued: Issued) -> bool:
    """Either may have a middle name, or a group's, that the other lacks."""
    own, theirs = name_words(issued.student.name), name_words(sender.name)
    if sender.system == "Canvas":  # which runs the words together
        return all(word in letters(sender.name) for word in own)
    return bool(theirs) and (own <= theirs or theirs <= own)


def _tag(file_name: str) -> str:
    tags = re.findall(r"-([0-9a-f]{6})(?![0-9a-z])", file_name)
    return tags[-1] if tags else ""


def _answered(submission: Submission) -> int:
    return len(submission.handin.values) + len(submission.handin.words) if submission.handin else 0


def _entry(issued: Issued, submissions: list[Submission], owners: _Owners) -> Entry:
    if not submissions:
        return Entry(issued, notices=[Notice("missing", "Nothing was handed in.")])

    def rank(each: Submission) -> tuple[object, ...]:
        # Never the score: several files must not be several guesses.
        own = bool(each.handin and each.handin.ticket == issued.ticket)
        sent = each.file.source, (each.sender and each.sender.time) or datetime.min
        usable = bool(each.handin), own, not each.doubt
        return usable, sent, each.named, _answered(each), each.file.modified

    best = max(submissions, key=rank)
    entry = Entry(issued, best.handin, best.file, best.sender)
    senders = {each.sender.id for each in submissions if each.sender}
    for other in submissions:
        path = other.file.path
        if other.handin is None and (best.handin is None or path.lower().endswith(".ipynb")):
            entry.notices.append(
                Notice("corrupt", f"{path} cannot be graded: {other.fault}.", True)
            )
        elif other.handin is None:
            entry.notices.append(Notice("extra", f"{path} came too, and was not graded."))
        elif other is not best:
            cause = f"{path} was set aside, and {best.file.path} graded."
            unsure = _answered(other) > _answered(best) or other.handin.ticket != issued.ticket
            unsure = unsure or len(senders) > 1 or bool(other.doubt) or not owners.by_ticket
            entry.notices.append(Notice("duplicate", cause, unsure))
    if best.doubt:
        cause = f"{best.file.path} was taken for this student's, but {best.doubt}."
        entry.notices.append(Notice("uncertain", cause, True))
    if best.handin:
        entry.notices += _about_file(best.file, best.handin, issued, owners)
        entry.notices += _about_answers(best.handin)
    return entry


def _about_file(file: File, handin: HandIn, issued: Issued, owners: _Owners) -> Iterator[Notice]:
    if handin.ticket != issued.ticket:
        other = owners.by_ticket.get(handin.ticket)
        whose = f"issued to {other.student.name}" if other else "not issued for this assignment"
        cause = f"{file.path} was {whose}. It was graded on the sender's own numbers."
        yield Notice("swapped", cause, True)
    elif owners.by_ticket and issued.file.removesuffix(".ipynb") not in file.name:
        yield Notice("renamed", f"{file.path} was issued as {issued.file}. It was graded.")


def _about_answers(handin: HandIn) -> Iterator[Notice]:
    if not handin.was_run:
        cause = "It was saved without being run, or its outputs were cleared: no value is recorded."
        yield Notice("unrun", cause, True)
    elif handin.unrun:
        names = ", ".join(sorted(handin.unrun))
        yield Notice("unrun", f"Typed but never recorded: {names}.", True)
    if handin.edited:
        names = ", ".join(sorted(handin.edited))
        cause = f"The cell for {names} changed after it ran. What it had recorded was graded."
        yield Notice("edited", cause)
    if handin.stale:
        names = ", ".join(sorted(handin.stale))
        cause = f"The working changed after these were recorded: {names}. They were graded as is."
        yield Notice("stale", cause, True)
