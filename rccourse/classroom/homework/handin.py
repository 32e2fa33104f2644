"""What a saved notebook says a student answered. It is read as data: nothing in it is run."""

import base64
import hashlib
import re
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote

from rccourse.classroom.homework.draws import digest
from rccourse.classroom.homework.notebook import OURS, Cell, inside, read_notebook, text_of
from rccourse.errors import InputError
from rccourse.sheet.expression import Constant
from rccourse.units.reading import quantity

FORMAT = 1
RECORD = "application/vnd.rccourse.answers+json"  # the output that `Homework.record` leaves
PROMPT = "*Double-click here, and write your answer.*"
LONGEST_WORDS = 10_000
_LONGEST_VALUE = 300

HEADING = re.compile(r"\*\*Your answer: `(\w+)`\*\*(?: \([\d.]+ points?\))?")
_TICKET = re.compile(r"""Homework\(\s*["']([0-9a-f]{12})["']""")


def answer_heading(name: str) -> str:
    return f"**Your answer: `{name}`**"


def shown(value: str) -> str:
    """A recorded value, which has twelve figures, with the usual four."""
    try:
        return str(Constant.of(quantity(value)))
    except InputError:
        return value


def source_digest(source: str) -> str:
    """Stands for a cell's code, to tell later whether it was edited after it ran."""
    return digest(source.split())[:12]


@dataclass
class HandIn:
    """In `words` and `stray`, a pasted picture is named by its key in `pictures`."""

    ticket: str = ""
    values: dict[str, str] = field(default_factory=dict)
    words: dict[str, str] = field(default_factory=dict)
    stray: dict[str, str] = field(default_factory=dict)  # text outside the boxes, by the next box
    refused: set[str] = field(default_factory=set)  # among the values, but not acceptable
    unrun: set[str] = field(default_factory=set)  # typed into a cell that has no record
    edited: set[str] = field(default_factory=set)  # recorded by a cell that has changed since
    stale: set[str] = field(default_factory=set)  # under a notice that its working has changed
    was_run: bool = False
    cells: list[Cell] = field(default_factory=list)
    pictures: dict[str, bytes] = field(default_factory=dict)  # by file name

    def only(self, names: set[str]) -> "HandIn":
        """The answers alone, without those to questions that nobody asked."""
        values, words, stray = (
            {name: text for name, text in each.items() if name in names or not name}
            for each in (self.values, self.words, self.stray)
        )
        sets = (self.refused, self.unrun, self.edited, self.stale)
        refused, unrun, edited, stale = (each & names for each in sets)
        return HandIn(
            self.ticket, values, words, stray, refused, unrun, edited, stale, self.was_run
        )


def read_handin(content: bytes) -> HandIn:
    notebook = read_notebook(content)
    stamp = inside(notebook, "metadata", OURS)
    handin = HandIn(text_of(stamp.get("ticket"))[:12], cells=notebook["cells"])
    if not handin.ticket:  # some editors drop a notebook's metadata
        found = (_TICKET.search(cell["source"]) for cell in handin.cells)
        handin.ticket = next((each[1] for each in found if each), "")
    _read_values(handin)
    _read_words(handin)
    return handin


def picture_in(data: object) -> tuple[str, bytes] | None:
    """A file name and the content, if this output or attachment holds a picture."""
    for kind in ("png", "jpeg", "gif", "webp"):
        if encoded := text_of(inside(data).get(f"image/{kind}")):
            with suppress(ValueError):
                content = base64.b64decode(encoded)
                return f"{hashlib.sha256(content).hexdigest()[:16]}.{kind}", content
    return None


def outputs_of(cell: Cell) -> list[dict[str, Any]]:
    outputs = cell.get("outputs")
    return [inside(each) for each in outputs] if isinstance(outputs, list) else []


def box_of(cell: Cell) -> str:
    """The name of the written answer that this cell is the box for, if it is one."""
    heading = HEADING.search(cell["source"][:LONGEST_WORDS])
    return text_of(inside(cell, "metadata", OURS).get("written")) or (heading[1] if heading else "")


def is_issued(cell: Cell) -> bool:
    """Whether a text cell came with the hand-out. Editors drop the metadata or the id."""
    return bool(
        inside(cell, "metadata", OURS) or re.fullmatch(r"cell-\d+", text_of(cell.get("id")))
    )


def _read_values(handin: HandIn) -> None:
    """Where a value was recorded twice, the one lower in the notebook stands."""
    blanks: set[str] = set()  # lines of the working that still read `x = ...`
    for cell in handin.cells:
        source, outputs = cell["source"], [inside(each, "data") for each in outputs_of(cell)]
        handin.was_run |= bool(cell.get("outputs") or cell.get("execution_count"))
        is_stale = any(
            text_of(each.get("text/plain")).startswith("Out of date") for each in outputs
        )
        for record in filter(None, (inside(each, RECORD) for each in outputs)):
            refused = inside(record, "refused")
            values = {
                name: text_of(value)[:_LONGEST_VALUE]
                for name, value in (refused | inside(record, "values")).items()
            }
            handin.refused = handin.refused - values.keys() | refused.keys()
            handin.values |= values
            handin.edited -= values.keys()
            handin.stale = (
                handin.stale | values.keys() if is_stale else handin.stale - values.keys()
            )
            if record.get("source") and record["source"] != source_digest(source):
                handin.edited |= values.keys()
        blanks |= set(re.findall(r"(?m)^(\w+) *= *\.\.\.", source[:LONGEST_WORDS]))
        _, called, arguments = source[:LONGEST_WORDS].partition(".record(")
        for name, typed in re.findall(r"\b(\w+) *= *([^\s=,)]+)", arguments) if called else ():
            # In a cell that was turned into text, even the dots may have had a value.
            if typed not in ("...", *blanks) or cell.get("cell_type") != "code":
                handin.unrun.add(name)
    handin.unrun -= handin.values.keys()


def _read_words(handin: HandIn) -> None:
    """An answer is its box, and any text that the student added before the next question."""
    name = last = ""
    words: dict[str, list[str]] = {}
    stray: dict[str, list[str]] = {}
    waiting: list[str] = []
    labeled = any(map(is_issued, handin.cells))
    for cell in handin.cells:
        box = box_of(cell)
        if not box and (cell.get("cell_type") == "code" or "hw.record(" in cell["source"]):
            continue
        as_saved = cell["source"]
        _name_pictures(cell, handin.pictures)
        text = HEADING.sub("", cell["source"], 1).replace(PROMPT, "").strip()
        if box:
            name = last = box
            stray.setdefault(box, []).extend(waiting)
            waiting = []
        elif is_issued(cell) or (not labeled and text.startswith("## ")):
            name = ""
            issued = inside(cell, "metadata", OURS).get("issued")
            if not isinstance(issued, str) or issued == source_digest(as_saved):
                continue
        if name:
            words.setdefault(name, []).append(text)
        elif labeled:
            waiting.append(text)
    stray.setdefault(last, []).extend(waiting)
    handin.words, handin.stray = _joined(words), _joined(stray)


def _name_pictures(cell: Cell, pictures: dict[str, bytes]) -> None:
    """Every pasted picture is called image.png, so each gets a name of its own."""
    for name, data in inside(cell, "attachments").items():
        if picture := picture_in(data):
            pictures[picture[0]] = picture[1]
            for spelling in (name, quote(text_of(name))):
                old, new = f"attachment:{spelling}", f"attachment:{picture[0]}"
                cell["source"] = cell["source"].replace(old, new)


def _joined(pieces: dict[str, list[str]]) -> dict[str, str]:
    cut = f"\n[Cut at {LONGEST_WORDS:,} characters.]"
    texts = {name: "\n\n".join(filter(None, each)) for name, each in pieces.items()}
    return {
        name: text[:LONGEST_WORDS] + cut * (len(text) > LONGEST_WORDS)
        for name, text in texts.items()
        if text
    }
