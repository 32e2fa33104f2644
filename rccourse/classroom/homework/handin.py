"""What a saved notebook says a student answered. It is read as data: nothing in it is run."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from rccourse.classroom.homework.draws import digest
from rccourse.classroom.homework.notebook import OURS, Cell, inside, read_notebook, text_of
from rccourse.errors import InputError
from rccourse.sheet.expression import Constant
from rccourse.units.reading import quantity

FORMAT = 1
RECORD = "application/vnd.rccourse.answers+json"  # the output that `Homework.record` leaves
PROMPT = "*Double-click here, and write your answer.*"
ROOM = "%%calc\n# Your working\n"
LONGEST_WORDS = 10_000
_LONGEST_VALUE = 300
_MOST_CELLS = 100  # of working, for one question

_HEADING = re.compile(r"\s*\*\*Your answer: `(\w+)`\*\*(?: \([\d.]+ points?\))?")
_TICKET = re.compile(r"""Homework\(\s*["']([0-9a-f]{12})["']""")


def answer_heading(name: str) -> str:
    return f"**Your answer: `{name}`**"


def shown(value: str) -> str:
    """A recorded value, which has twelve figures, with the usual four."""
    try:
        return str(Constant.of(quantity(value)))
    except InputError:
        return value


def source_mark(source: str) -> str:
    """Stands for a cell's code, to tell later whether it was edited after it ran."""
    return digest(source.split())[:12]


@dataclass
class HandIn:
    ticket: str = ""
    values: dict[str, str] = field(default_factory=dict)
    words: dict[str, str] = field(default_factory=dict)
    working: dict[str, str] = field(default_factory=dict)  # the code around each written answer
    refused: set[str] = field(default_factory=set)  # among the values, but not acceptable
    unrun: set[str] = field(default_factory=set)  # typed into a cell that has no record
    edited: set[str] = field(default_factory=set)  # recorded by a cell that has changed since
    was_run: bool = False

    def only(self, names: set[str]) -> "HandIn":
        """Without answers to questions that nobody asked."""
        values, words, working = (
            {name: text for name, text in each.items() if name in names}
            for each in (self.values, self.words, self.working)
        )
        refused, unrun, edited = (each & names for each in (self.refused, self.unrun, self.edited))
        return HandIn(self.ticket, values, words, working, refused, unrun, edited, self.was_run)


def read_handin(content: bytes) -> HandIn:
    notebook = read_notebook(content)
    stamp = inside(notebook, "metadata", OURS)
    handin = HandIn(text_of(stamp.get("ticket"))[:12])
    code = [cell for cell in notebook["cells"] if cell.get("cell_type") == "code"]
    if not handin.ticket:  # some editors drop a notebook's metadata
        found = (_TICKET.search(cell["source"]) for cell in code)
        handin.ticket = next((each[1] for each in found if each), "")
    _read_values(code, handin)
    _read_words(notebook["cells"], handin)
    return handin


def _records(cell: Cell) -> Iterator[dict[str, object]]:
    outputs = cell.get("outputs")
    for output in outputs if isinstance(outputs, list) else ():
        if record := inside(output, "data", RECORD):
            yield record


def _read_values(cells: list[Cell], handin: HandIn) -> None:
    """Where a value was recorded twice, the one lower in the notebook stands."""
    for cell in cells:
        handin.was_run |= bool(cell.get("outputs") or cell.get("execution_count"))
        for record in _records(cell):
            refused = inside(record, "refused")
            values = {
                name: text_of(value)[:_LONGEST_VALUE]
                for name, value in (refused | inside(record, "values")).items()
            }
            handin.refused = handin.refused - values.keys() | refused.keys()
            handin.values |= values
            handin.edited -= values.keys()
            if record.get("source") and record["source"] != source_mark(cell["source"]):
                handin.edited |= values.keys()
        _, called, arguments = cell["source"][:LONGEST_WORDS].partition(".record(")
        if called:
            handin.unrun |= set(re.findall(r"\b(\w+) *= *(?!\.\.\.)[^\s=,]", arguments))
    handin.unrun -= handin.values.keys()


def _read_words(cells: list[Cell], handin: HandIn) -> None:
    """An answer is its box, and any text that the student added before the next question."""
    name, answered = "", False
    working: list[str] = []
    pieces: dict[str, list[str]] = {}
    marked = any(inside(cell, "metadata", OURS) for cell in cells)
    for cell in cells:
        source, ours = cell["source"], inside(cell, "metadata", OURS)
        heading = _HEADING.match(source)
        if cell.get("cell_type") == "code":
            own = cell["metadata"].get("deletable") is not False and source.strip() != ROOM.strip()
            if own and len(working) < _MOST_CELLS:
                working.append(source.strip()[:LONGEST_WORDS])
                handin.working |= {name: "\n\n".join(working)[-LONGEST_WORDS:]} if name else {}
            continue
        if box := text_of(ours.get("written")) or (heading and heading[1]):
            name, source, answered = box, source[heading.end() if heading else 0 :], True
            handin.working[name] = "\n\n".join(working)[-LONGEST_WORDS:]
        elif ours or (not marked and source.startswith("## ")):
            name = ""
            if answered and source.startswith("#"):
                working, answered = [], False
        if name:
            pieces.setdefault(name, []).append(source.replace(PROMPT, "").strip())
    for name, texts in pieces.items():
        if text := "\n\n".join(filter(None, texts)):
            cut = f"\n[Cut at {LONGEST_WORDS:,} characters.]" if len(text) > LONGEST_WORDS else ""
            handin.words[name] = text[:LONGEST_WORDS] + cut
