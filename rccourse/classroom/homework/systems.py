"""What Canvas, Moodle, Blackboard and Brightspace call a submission, and a column of grades."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime

from rccourse.classroom.homework.tables import letters

# Canvas's content_zipper.rb writes the name in lower case, and keeps its combining marks.
_CANVAS = re.compile(r"(?=_(?:(?P<late>LATE|late)_)?(?P<id>\d+)_(?P<file>\d+)_.)")
_CANVAS_NAME = re.compile(r"[^\sA-Z!-/:-@\[-^`{-~]*")
_CANVAS_ANONYMOUS = re.compile(r"(?P<late>LATE_)?anon_(?P<id>[A-Za-z\d]{5})_(?P<file>\d+)_.+")
_MOODLE = re.compile(r"(?P<name>.+?)_(?P<id>\d+)_assignsubmission_.*")
_BLACKBOARD = re.compile(
    r"(?P<title_and_id>.+_.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:(?P<receipt>\.txt)|_.+)"
)
_BRIGHTSPACE = re.compile(
    r"(?P<id>\d+)-\d+ - (?P<name>.+?) - (?P<time>[^-]*\d{4},? \d{3,4}(?: ?[AP]M)?)(?: - .+)?"
)
_GRADE_HEADINGS = {
    "Canvas": r"(?P<name>.+) \(\d+\)",
    "Blackboard": r"(?P<name>.+?) *(?:\[Total Pts: (?:up to )?(?P<points>[\d.]+)[^\]]*\])? *\|\d+",
    "Brightspace": r"(?P<name>.+) Points Grade(?: <.*?MaxPoints:(?P<points>[\d.]+).*>)?",
}


@dataclass(frozen=True)
class Sender:
    """What a learning system wrote in a file's name. A student cannot change it."""

    system: str
    name: str
    id: str
    late: bool = False
    file_id: str = ""
    time: datetime | None = None
    anonymous: bool = False
    is_receipt: bool = False


def senders_of(path: str) -> list[Sender]:
    """Each way to read the name, likeliest first: titles and names may hold underscores too."""
    *_, name = parts = path.split("/")
    for part in parts:
        if found := _MOODLE.fullmatch(part):
            anonymous = found["name"] == "Participant"
            return [Sender("Moodle", found["name"], found["id"], anonymous=anonymous)]
        if found := _BRIGHTSPACE.fullmatch(part):
            return [Sender("Brightspace", found["name"], found["id"], time=_time(found["time"]))]
    if found := _BLACKBOARD.fullmatch(name):
        time, words = _time(found["time"]), found["title_and_id"].split("_")
        sender = Sender("Blackboard", "", "", time=time, is_receipt=bool(found["receipt"]))
        return [replace(sender, id="_".join(words[i:])) for i in range(1, len(words))]
    if found := _CANVAS_ANONYMOUS.fullmatch(name):
        late = bool(found["late"])
        return [Sender("Canvas", found["id"], found["id"], late, found["file"], anonymous=True)]
    return [
        Sender("Canvas", name[: found.start()], found["id"], bool(found["late"]), found["file"])
        for found in _CANVAS.finditer(name)
        if _CANVAS_NAME.fullmatch(name[: found.start()])
    ]


def _time(text: str) -> datetime | None:
    # Brightspace writes 1:05 PM as 105 PM.
    text = re.sub(r" (\d{1,2})(\d\d)(?= ?[AP]M$|$)", r" \1:\2", text.replace(",", ""))
    dates = ("%b %d %Y", "%B %d %Y", "%d %b %Y", "%d %B %Y")
    for form in ("%Y-%m-%d-%H-%M-%S", *(f"{d} {t}" for d in dates for t in ("%I:%M %p", "%H:%M"))):
        with suppress(ValueError):
            return datetime.strptime(text, form)
    return None


def feedback_name(sender: Sender, file_name: str) -> str:
    """The name under which an uploaded file goes back to its sender. Empty if there is none."""
    if sender.system == "Moodle":
        return f"student_{sender.id}_assignsubmission_file_feedback.html"
    # Canvas gives it the name of the student's own file, so it must be of the same type.
    if sender.system == "Canvas" and file_name.lower().endswith(".ipynb"):
        who = "anon" if sender.anonymous else "student"
        return f"{who}_{sender.id}_{sender.file_id}_feedback.ipynb"
    return ""


def grade_heading(system: str, headings: list[str], name: str) -> tuple[str, float | None]:
    """The heading that the system imports grades under, and the points that it is out of.

    It is empty if only the export could give it, and the export has no such column.
    """
    pattern = _GRADE_HEADINGS.get(system)
    for heading in [*reversed(headings), name] if pattern else []:
        found = re.fullmatch(pattern or "", heading)
        if found and (heading == name or letters(found["name"]) == letters(name)):
            points = found.groupdict().get("points")
            return heading, float(points) if points else None
    return {"Blackboard": "", "Brightspace": f"{name} Points Grade"}.get(system, name), None
