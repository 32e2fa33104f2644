"""The student's side: recording answers, and seeing what is missing or unsaved."""

import os
import re
import sys
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from rccourse.classroom.homework.handin import (
    FORMAT,
    RECORD,
    HandIn,
    read_handin,
    shown,
    source_digest,
)
from rccourse.classroom.homework.notebook import LARGEST_NOTEBOOK, inside
from rccourse.errors import InputError, nearest, quoted
from rccourse.sheet import html
from rccourse.units.kinds import NUMBER, kind_of, typed
from rccourse.units.reading import quantity, read_any
from rccourse.units.registry import Dimension, scale_of
from rccourse.worksheet.cell import in_a_line
from rccourse.worksheet.magic import Magic
from rccourse.worksheet.notebook import split

WORDS = "words"
_SAVE = "Save (Ctrl+S, or Cmd+S on a Mac)"
_JUST_SAVED = 30  # seconds. A kernel cannot see text that was typed after the last save.
_MOST_NOTEBOOKS = 200  # looked through for the student's own


@dataclass(frozen=True, repr=False)
class Listing:
    """A line for each answer: its name, whether all is well, and a few words."""

    summary: str
    lines: list[tuple[str, bool, str]]
    record: dict[str, Any] = field(default_factory=dict)
    is_vouched_for: bool = True  # whether the lines are known to be the whole truth

    @property
    def ok(self) -> bool:
        return self.is_vouched_for and bool(self.lines) and all(ok for _, ok, _ in self.lines)

    def __repr__(self) -> str:
        return "\n".join([self.summary, *(f"  {name}: {said}" for name, _, said in self.lines)])

    def _repr_mimebundle_(self, **_: object) -> dict[str, Any]:
        # No ticks: a student would take one to mean "right".
        rows = "".join(
            f'<div style="padding:1px 0"><code>{html.escape(name)}</code>&ensp;'
            f'<span style="{"" if ok else f"color:{html.WARN}"}">{html.escape(said)}</span></div>'
            for name, ok, said in self.lines
        )
        style = f"border-left:4px solid {'#808080' if self.ok else html.WARN};padding:2px 12px"
        page = f'<div style="{style}"><b>{html.escape(self.summary)}</b>{rows}</div>'
        return {"text/html": page} | ({RECORD: self.record} if self.record else {})


class Homework:
    """One student's answers. `rccourse assign` writes the line that makes it.

    `parts` gives each answer's name with a unit that would suit it, or "words".
    """

    def __init__(self, ticket: str, parts: Mapping[str, str]) -> None:
        self._ticket, self._parts = ticket, dict(parts)
        self._values: dict[str, str] = {}
        self._cells: dict[str, str | None] = {}  # the id of the Python cell that recorded each
        self._last_check = (0.0, 0.0)  # when `status` last ran, and the file's time then

    def record(self, /, **answers: Any) -> Listing | None:
        """Keeps these answers in the cell's output, where the grader reads them."""
        values, refused, lines = {}, {}, []
        for name, answer in answers.items():
            self._values.pop(name, None)
            try:
                values[name] = self._read(name, answer)
                lines.append((name, True, shown(values[name])))
            except InputError as error:
                lines.append((name, False, str(error)))
                if answer is not ... and answer is not None:  # kept, so that feedback can say why
                    refused[name] = answer if isinstance(answer, str) else quoted(answer)
        self._values |= values
        self._cells |= dict.fromkeys(answers, None if in_a_line() else _running_cell())
        calls = (each for each in reversed(_history()) if ".record(" in each)
        own = (
            each for each in calls if all(re.search(rf"\b{re.escape(n)} *=", each) for n in answers)
        )
        source = next(map(source_digest, own), "")
        record = {"format": FORMAT, "values": values, "refused": refused, "source": source}
        listing = Listing(f"{len(values)} of {len(answers)} recorded", lines, record)
        if in_a_line():  # the worksheet shows it, and redraws it when a value changes
            return listing
        from IPython.display import display

        display(listing)
        return None

    def _read(self, name: str, answer: Any) -> str:
        if name not in self._parts:
            near = nearest(name, self._parts)
            guess = f" Is it {near}?" if near else ""
            raise InputError(f"No question asks for this.{guess}")
        if self._parts[name] == WORDS:
            raise InputError("This one is answered in words, in its answer box.")
        if answer is ... or answer is None:
            raise InputError("Not answered yet.")
        if isinstance(answer, str) and answer.strip().isidentifier():
            raise InputError(f"To use a name from your working, drop the quotes: {name}={answer}")
        unit = self._parts[name]
        value = read_any(answer, name, f'"12.5 {unit}"' if unit else "0.125")
        found, wanted = scale_of(value).dimension, _dimension(unit)
        if found == wanted:
            return typed(value)
        if found == NUMBER.dimension:
            raise InputError(
                f'{quoted(answer)} needs a unit. Put both in quotes, like "12.5 {unit}".'
            )
        raise InputError(f"This is {kind_of(found).noun}, but {name} is {kind_of(wanted).noun}.")

    def status(self) -> Listing:
        """What the saved file holds, which is what the grader will see."""
        found = _saved(self._ticket)
        if found is None:
            return self._unsaved()
        path, saved = found
        lines = [(name, *self._state(name, saved)) for name in self._parts]
        done = sum(ok for _, ok, _ in lines)
        count = f"{done} of {len(lines)} answers are saved in {path.name}."
        lines += (("working", False, said) for said in _unrun_working(saved))
        is_recent = self._is_just_saved(path)
        if not all(ok for _, ok, _ in lines):
            return Listing(f"{count} Not ready yet.", lines)
        if not is_recent:
            ending = (
                f"Anything typed since the last save is not in it. {_SAVE}, and run this again."
            )
            return Listing(f"{count} {ending}", lines, is_vouched_for=False)
        return Listing(f"{count} Ready to hand in, unless you have typed more since saving.", lines)

    def _is_just_saved(self, path: Path) -> bool:
        now, saved_at = time.time(), path.stat().st_mtime
        (checked_at, before), self._last_check = self._last_check, (now, saved_at)
        # A file server's clock may be off, so a save between two checks in a row counts too.
        return saved_at != before and min(abs(now - saved_at), now - checked_at) < _JUST_SAVED

    def _unsaved(self) -> Listing:
        """With no file to read, only what this kernel has recorded is known."""
        lines = []
        for name, unit in self._parts.items():
            value = self._values.get(name, "")
            said = "Cannot be checked from here." if unit == WORDS else shown(value) or "Missing."
            lines.append((name, bool(value), said))
        if sys.platform == "emscripten" or "google.colab" in sys.modules:
            summary = (
                "The saved notebook cannot be read from here, so this is only what has been "
                f"recorded. Read over your written answers. {_SAVE}, then download the notebook."
            )
        else:
            summary = (
                f"This notebook is not saved in {Path.cwd()}. Save it there, and run this again."
            )
        return Listing(summary, lines, is_vouched_for=False)

    def _state(self, name: str, saved: HandIn) -> tuple[bool, str]:
        if self._parts[name] == WORDS:
            if not (words := saved.words.get(name, "").split()):
                if name in saved.stray:
                    return False, "Its box is empty. If you wrote above the box, move that into it."
                return False, "Missing, or written but not saved."
            return True, f"{len(words)} words, ending “{' '.join(words[-6:])[-60:]}”"
        if name in saved.stale or _is_stale(self._cells.get(name)):
            return False, "Out of date: its working has changed. Run all the cells, then save."
        is_known = name in self._cells and name not in saved.refused
        if (name in self._values or is_known) and self._values.get(name) != saved.values.get(name):
            return (
                False,
                f"Not saved. If its cell shows a problem, fix it. {_SAVE}, and check again.",
            )
        if name in saved.edited:
            return False, "Its cell was changed after it ran. Run that cell again, then save."
        if name in saved.unrun | saved.refused:
            return False, "Typed but not recorded. Run its cell, read what it says, then save."
        if name not in saved.values:
            return False, "Missing."
        return True, shown(saved.values[name])


def _dimension(unit: str) -> Dimension:
    return scale_of(quantity(f"1 {unit}")).dimension


def _shell() -> Any:
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def _history() -> list[str]:
    """The source of each cell that this kernel has run."""
    manager = getattr(_shell(), "history_manager", None)
    return list(filter(None, manager.input_hist_raw)) if manager else []


def _running_cell() -> str | None:
    kernel = getattr(_shell(), "kernel", None)
    request = kernel.get_parent() if kernel and hasattr(kernel, "get_parent") else None
    return inside(request, "metadata").get("cellId")


def _is_stale(cell: str | None) -> bool:
    """Whether a `%%calc` value has changed since this Python cell used it."""
    hooks = _shell().events.callbacks["pre_run_cell"] if cell else ()
    owners = (getattr(hook, "__self__", None) for hook in hooks)
    return any(cell in owner.notebook.stale for owner in owners if isinstance(owner, Magic))


def _unrun_working(saved: HandIn) -> Iterator[str]:
    """Saved `%%calc` cells that this kernel has not run as they stand."""
    ran = set(map(source_digest, _history()))
    for cell in saved.cells if ran else ():
        calc = split(cell["source"]) if cell.get("cell_type") == "code" else None
        if calc and ".record(" not in calc[1] and source_digest(cell["source"]) not in ran:
            lines = (line.partition("#")[0].strip() for line in calc[1].splitlines())
            if first := next((line for line in lines if line and not line.endswith("...")), ""):
                which = f"The cell with {quoted(first, 40)}"
                yield f"{which} has not been run as it stands. Run it, then save."


def _saved(ticket: str) -> tuple[Path, HandIn] | None:
    """A kernel is not told when its notebook is renamed, so the newest with this ticket is it."""
    try:
        files = sorted(filter(Path.is_file, Path.cwd().glob("*.ipynb")), key=os.path.getmtime)
    except OSError:  # as in a browser that shows its kernel no files
        return None
    for path in files[::-1][:_MOST_NOTEBOOKS]:
        try:
            with path.open("rb") as file:
                saved = read_handin(file.read(LARGEST_NOTEBOOK + 1))
        except (OSError, InputError):
            continue
        if saved.ticket == ticket:
            return path, saved
    return None
