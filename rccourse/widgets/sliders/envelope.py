"""The controls' ranges are scanned before the first move, so that the view can hold still."""

import re
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import product

from rccourse.figures import Limits, Picture, union_limits
from rccourse.figures.scene import Extent
from rccourse.sheet.entries import Check, Decision, Entry, Step, Table
from rccourse.sheet.expression import Symbol
from rccourse.units.numbers import close
from rccourse.widgets.outcome import MOST_KEY_NUMBERS, Outcome
from rccourse.widgets.readout import note_lines
from rccourse.widgets.sliders.controls import Slider
from rccourse.widgets.sliders.study import Positions, Study

_SCAN_SECONDS = 0.7  # what a slow function leaves unseen is taken in when it is met
_MOST_WIDENING = 1.6
_MOST_OF_A_WORKSHEET = 6  # key numbers
_LETTERS_TO_A_LINE = 110
_MOST_NOTE_LINES = 6  # more than this scroll


@dataclass
class Envelope:
    """Axes, notes and a row of key numbers that have room for everything seen so far."""

    limits: Limits = field(default_factory=dict)
    pictures: list[Picture] = field(default_factory=list)
    note_lines: int = 0
    outputs: dict[str, Symbol] = field(default_factory=dict)
    headline: list[str] = field(default_factory=list)
    constant: set[str] | None = None  # a worksheet's lines that no control has changed
    varying: set[str] = field(default_factory=set)  # the outputs that one has
    _settled: bool = False

    def following(self, outcome: Outcome) -> list[Entry]:
        """The lines of a worksheet that follow the controls."""
        return [line for line in outcome.lines if _fingerprint(line) not in (self.constant or ())]

    def keep_varying(self) -> None:
        """A worksheet does not know which of its numbers these controls are about."""
        ranked = dict.fromkeys([*self.headline, *reversed(self.outputs)])
        chosen = [name for name in ranked if name in self.varying][:_MOST_OF_A_WORKSHEET]
        self.headline = [name for name in self.outputs if name in chosen] or self.headline
        self._settled = True

    def take_in(self, outcome: Outcome) -> None:
        if outcome.lines:
            lines = set(map(_fingerprint, outcome.lines))
            self.constant = lines if self.constant is None else self.constant & lines
        for name, symbol in outcome.outputs.items():
            if not close(self.outputs.get(name, symbol).value, symbol.value):
                self.varying.add(name)
        self.outputs |= outcome.outputs
        if not self._settled:
            self.headline = list(dict.fromkeys(self.headline + outcome.headline))[:MOST_KEY_NUMBERS]
        if outcome.picture:
            self.limits = union_limits([self.limits, outcome.picture.limits()])


def scan_ranges(study: Study, first: Outcome) -> Envelope:
    """Each control alone is sure of room. So are the sliders together, unless that costs much."""
    seen, deadline = Envelope(), time.process_time() + _SCAN_SECONDS

    def outcomes(many: Iterable[Positions], sure: int = 0) -> Iterator[Outcome]:
        for i, each in enumerate(many):
            if i < sure or time.process_time() < deadline:
                yield study.draw(each)

    # Which lines of a worksheet follow the controls must not depend on how fast the machine is.
    sure = 0 if study.worksheet is None else 2 * len(study.controls)
    for outcome in (first, *outcomes(_one_at_a_time(study), sure)):
        seen.take_in(outcome)
        seen.pictures += [outcome.picture] if outcome.picture else []
        seen.note_lines = max(seen.note_lines, _lines_for_notes(outcome))
    corners = (each.picture.limits() for each in outcomes(_corners(study)) if each.picture)
    for key, wide in union_limits([seen.limits, *corners]).items():
        narrow = seen.limits.get(key, wide)
        axes = zip(wide, narrow, strict=True)
        kept = (a if a[1] - a[0] <= _MOST_WIDENING * (b[1] - b[0]) else b for a, b in axes)
        seen.limits[key] = Extent(*kept)
    if study.worksheet is not None:
        seen.keep_varying()
    return seen


def _fingerprint(line: Entry) -> str:
    """Changes with any number that the line is worked from."""
    if isinstance(line, Step):
        name, sides = line.symbol.name, [line.symbol, line.formula]
    elif isinstance(line, Check | Decision):
        name, sides = line.label, [line.comparison.left, line.comparison.right]
    else:
        return str(line.rows) if isinstance(line, Table) else ""
    leaves = (leaf for side in sides if side is not None for leaf in side.leaves())
    return " ".join([name, *(f"{leaf.value:.9g}" for leaf in leaves)])


def _lines_for_notes(outcome: Outcome) -> int:
    lengths = (len(re.sub("<.*?>", "", line)) for line in note_lines(outcome))
    lines = sum(1 + length // _LETTERS_TO_A_LINE for length in lengths)
    return min(max(lines, 2 if outcome.verdicts else 0), _MOST_NOTE_LINES)


def _one_at_a_time(study: Study) -> Iterator[Positions]:
    start = study.start
    for name, control in study.controls.items():
        yield from (start | {name: end} for end in control.ends if end != start[name])
    for name, control in study.controls.items():
        if isinstance(control, Slider):  # a peak may lie between the ends
            stops = control.stops
            yield from (start | {name: stops[len(stops) * i // 4]} for i in (1, 2, 3))


def _corners(study: Study) -> Iterator[Positions]:
    sliders = {name: each.ends for name, each in study.controls.items() if isinstance(each, Slider)}
    ends = sliders.values()
    corners = product(*ends) if len(sliders) <= 3 else zip(*ends, strict=True)
    for corner in corners if len(sliders) > 1 else ():
        yield study.start | dict(zip(sliders, corner, strict=True))
