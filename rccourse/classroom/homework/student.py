"""The student's side: recording answers, and seeing what is missing or unsaved."""

import os
import sys
from collections.abc import Mapping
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
from rccourse.classroom.homework.notebook import LARGEST_NOTEBOOK
from rccourse.errors import InputError, nearest, quoted
from rccourse.sheet import html
from rccourse.units.kinds import NUMBER, kind_of, typed
from rccourse.units.reading import quantity, read_any
from rccourse.units.registry import Dimension, scale_of

WORDS = "words"
_MOST_NOTEBOOKS = 200  # looked through for the student's own


@dataclass(frozen=True, repr=False)
class Listing:
    """A line for each answer: its name, whether all is well, and a few words."""

    summary: str
    lines: list[tuple[str, bool, str]]
    record: dict[str, Any] = field(default_factory=dict)

    @property
    def ok(self) -> bool:
        return bool(self.lines) and all(ok for _, ok, _ in self.lines)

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

    def record(self, /, **answers: Any) -> None:
        """Keeps these answers in the cell's output, where the grader reads them."""
        from IPython.display import display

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
        record = {"format": FORMAT, "values": values, "refused": refused, "source": _running_cell()}
        display(Listing(f"{len(values)} of {len(answers)} recorded", lines, record))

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
            return Listing(
                f"This notebook is not saved in {Path.cwd()}. Save it there, and run this again.",
                [],
            )
        path, saved = found
        lines = [(name, *self._state(name, saved)) for name in self._parts]
        done = sum(ok for _, ok, _ in lines)
        ending = "Ready to hand in." if done == len(lines) else "Not ready yet."
        return Listing(f"{done} of {len(lines)} answers are saved in {path.name}. {ending}", lines)

    def _state(self, name: str, saved: HandIn) -> tuple[bool, str]:
        if self._parts[name] == WORDS:
            count = len(saved.words.get(name, "").split())
            return bool(count), f"{count} words" if count else "Missing, or written but not saved."
        if name in self._values and self._values[name] != saved.values.get(name):
            return False, "Not saved. Press Ctrl+S, then run this cell again."
        if name in saved.edited:
            return False, "Its cell was changed after it ran. Run that cell again, then save."
        if name in saved.unrun | saved.refused:
            return False, "Typed but not recorded. Run its cell, read what it says, then save."
        if name not in saved.values:
            return False, "Missing."
        return True, shown(saved.values[name])


def _dimension(unit: str) -> Dimension:
    return scale_of(quantity(f"1 {unit}")).dimension


def _running_cell() -> str:
    shell: Any = sys.modules["IPython"].get_ipython()
    history = shell.history_manager.input_hist_raw if shell and shell.history_manager else []
    return source_digest(history[-1]) if history and ".record(" in history[-1] else ""


def _saved(ticket: str) -> tuple[Path, HandIn] | None:
    """A kernel is not told when its notebook is renamed, so the newest with this ticket is it."""
    files = [path for path in Path.cwd().glob("*.ipynb") if path.is_file()]
    for path in sorted(files, key=os.path.getmtime, reverse=True)[:_MOST_NOTEBOOKS]:
        try:
            with path.open("rb") as file:
                saved = read_handin(file.read(LARGEST_NOTEBOOK + 1))
        except (OSError, InputError):
            continue
        if saved.ticket == ticket:
            return path, saved
    return None
