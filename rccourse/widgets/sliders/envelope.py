"""The controls' ranges are scanned before the first move, so that the view can hold still."""

import re
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import product

from rccourse.figures import Limits, Picture, union_limits
from rccourse.figures.scene import Extent
from rccourse.sheet.expression import Symbol
from rccourse.widgets.outcome import MOST_KEY_NUMBERS, Outcome
from rccourse.widgets.readout import note_lines
from rccourse.widgets.sliders.controls import Slider
from rccourse.widgets.sliders.study import Positions, Study

_SCAN_SECONDS = 0.7  # what a slow function leaves unseen is taken in when it is met
_MOST_WIDENING = 1.6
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

    def take_in(self, outcome: Outcome) -> None:
        self.outputs |= outcome.outputs
        self.headline = list(dict.fromkeys(self.headline + outcome.headline))[:MOST_KEY_NUMBERS]
        if outcome.picture:
            self.limits = union_limits([self.limits, outcome.picture.limits()])


def scan_ranges(study: Study, first: Outcome) -> Envelope:
    """Each control alone is sure of room. So are the sliders together, unless that costs much."""
    seen, deadline = Envelope(), time.process_time() + _SCAN_SECONDS

    def outcomes(many: Iterable[Positions]) -> Iterator[Outcome]:
        return (study.draw(each) for each in many if time.process_time() < deadline)

    for outcome in (first, *outcomes(_one_at_a_time(study))):
        seen.take_in(outcome)
        seen.pictures += [outcome.picture] if outcome.picture else []
        seen.note_lines = max(seen.note_lines, _lines_for_notes(outcome))
    corners = (each.picture.limits() for each in outcomes(_corners(study)) if each.picture)
    for key, wide in union_limits([seen.limits, *corners]).items():
        narrow = seen.limits.get(key, wide)
        axes = zip(wide, narrow, strict=True)
        kept = (a if a[1] - a[0] <= _MOST_WIDENING * (b[1] - b[0]) else b for a, b in axes)
        seen.limits[key] = Extent(*kept)
    return seen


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
