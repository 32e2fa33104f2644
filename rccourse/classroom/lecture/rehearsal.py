"""Runs a notebook's code out of sight, to get its explorers."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from IPython.utils.capture import capture_output

from rccourse.classroom.lecture.script import Cue, Script
from rccourse.widgets.sliders.explorer import Explorer


class Played(NamedTuple):
    cue: Cue
    explorers: list[Explorer]
    error: Exception | None


def rehearse(script: Script, shell: Any) -> Iterator[Played]:
    """Each cell as far as the last explorer. No result is drawn or typeset, so this is quick."""
    last = max(i for i, cue in enumerate(script.cues) if cue.explores)
    for cue in script.cues[: last + 1]:
        before, failure = list(Explorer._open), None
        with capture_output(), shell.builtin_trap:
            try:
                exec(compile(shell.transform_cell(cue.code), "<cell>", "exec"), shell.user_ns)
            except Exception as error:  # the rest of the lecture may well work without this cell
                failure = error
        yield Played(cue, [each for each in Explorer._open if each not in before], failure)
