"""Bars that stop short, over the strength they give and the moment they must cover."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rccourse.figures.captions import amount
from rccourse.figures.loads import add_supports, add_wall
from rccourse.figures.marks import Floats, Side
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.spans import BENDING, add_demand_and_capacity, sampled, span_panel
from rccourse.mechanics.piecewise import Piecewise
from rccourse.mechanics.statics import Support
from rccourse.units.kinds import MOMENT, SPAN, System, dimensioned


class BarGroup(NamedTuple):
    """A group of bars, in N and mm. It gains its `strength` over a length `ld` from each end."""

    text: str
    strength: float
    start: float
    end: float
    ld: tuple[float, float]
    hooked: tuple[bool, bool]

    def strength_at(self, x: Floats) -> Floats:
        share = np.minimum((x - self.start) / self.ld[0], (self.end - x) / self.ld[1])
        developed: Floats = self.strength * share.clip(0, 1)
        return developed

    @property
    def corners(self) -> list[float]:
        return [self.start, self.start + self.ld[0], self.end - self.ld[1], self.end]


def cutoff_picture(
    moments: Sequence[Piecewise],
    supports: Sequence[Support],
    runs: Sequence[BarGroup],
    needed: Sequence[float],
    system: System,
) -> Picture:
    """`runs` are the bars that run on and those that stop, which are `needed` this far."""
    length = float(moments[0].breaks[-1])
    whole, short = runs
    alt = (
        f"Design strength over factored moment along the beam. {whole.text} run its whole length, "
        f"and {short.text} from {dimensioned(max(short.start, 0), system)} to "
        f"{dimensioned(min(short.end, length), system)}."
    )
    plot = _capacity_panel(moments, runs, needed, system)
    return Picture([[_bars_panel(length, supports, runs, system)], [plot]], alt)


def _bars_panel(
    length: float, supports: Sequence[Support], runs: Sequence[BarGroup], system: System
) -> Panel:
    """The two groups are drawn apart, though they may share a layer."""
    panel = Panel(height=150, y_down=True, share_x="span", pad=Pad(1.2, 2.4, 1.2, 2.4))
    span, hogging = SPAN.convert(length, system), len(supports) == 1
    back = min(SPAN.convert(runs[0].start, system), 0) - 0.006 * span
    panel.rectangle((0, span) if hogging else (back, span - back), (0, 1), "concrete")
    if hogging:
        add_wall(panel, 0, min(back, -0.02 * span))
    else:
        add_supports(panel, supports, length, system, soffit=1.0, middle=0.5)
    for run, inset in zip(runs, (0.12, 0.3), strict=True):
        level, inward = (inset, 0.4) if hogging else (1 - inset, -0.4)
        x = SPAN.convert(np.repeat([run.start, run.end], 2), system)
        y = [level + inward * run.hooked[0], level, level, level + inward * run.hooked[1]]
        panel.line(x, y, "steel", name="bars")
    whole, short = runs
    start, end = max(short.start, 0), min(short.end, length)
    middle = SPAN.convert((start + end) / 2, system)
    panel.label(
        middle,
        0.3 if hogging else 0.7,
        f"{short.text}, cut short",
        side="below" if hogging else "above",
    )
    panel.label(
        span / 2,
        0 if hogging else 1,
        f"{whole.text}, full length",
        side="above" if hogging else "below",
    )
    edge = 1 if hogging else 0
    for a, b in ((0, start), (start, end), (end, length)):
        if b - a > 0.015 * length:
            ends = [(SPAN.convert(x, system), edge) for x in (a, b)]
            text = dimensioned(b - a, system)
            panel.dimension(
                ends[0], ends[1], text, "below" if hogging else "above", 0.8, optional=True
            )
    return panel


def _capacity_panel(
    moments: Sequence[Piecewise], runs: Sequence[BarGroup], needed: Sequence[float], system: System
) -> Panel:
    panel = span_panel("Moment", MOMENT, system, height=310)
    whole, short = runs
    x, values = sampled(moments)
    at, demand = SPAN.convert(x, system), MOMENT.convert(values.max(axis=0), system)
    even = np.linspace(whole.start, whole.end, 61)
    places = np.unique(np.clip([*even, *whole.corners, *short.corners], whole.start, whole.end))
    strength = whole.strength_at(places) + short.strength_at(places)
    along, capacity = SPAN.convert(places, system), MOMENT.convert(strength, system)
    # Near a support the ramp understates the strength, and the sheet checks anchorage instead.
    _, first, last, _ = SPAN.convert(np.array(whole.corners), system)
    add_demand_and_capacity(panel, BENDING, (at, demand), (along, capacity), (first, last))
    rest = MOMENT.convert(whole.strength, system)
    legend = f"{whole.text} alone, {amount(whole.strength, MOMENT, system)}"
    panel.line(at[[0, -1]], rest, "series6", name="remaining", legend=legend)
    top = int(capacity.argmax())
    crest = along[capacity >= capacity[top] * (1 - 1e-9)].mean()
    panel.label(crest, capacity[top], amount(strength[top], MOMENT, system), "capacity")
    for place in dict.fromkeys(needed):
        text = f"needed {'from' if place < max(needed) else 'to'} {amount(place, SPAN, system)}"
        side: Side = "below right" if place < max(needed) else "below left"
        panel.point(SPAN.convert(place, system), rest, text, "ink", side, name="needed")
    return panel
