"""A beam on its supports, with its loads and reactions."""

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise, repeat

import numpy as np

from rccourse.figures.captions import amount
from rccourse.figures.marks import Glyph, Side
from rccourse.figures.scene import Pad, Panel
from rccourse.figures.spans import NOISE, distinct
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE
from rccourse.mechanics.statics import Linear, Load, Point, Reaction, Support, Uniform
from rccourse.model.beam import LETTERS, Spanning
from rccourse.units.kinds import FORCE, LINE_LOAD, MOMENT, SPAN, Kind, System

# The load drawing is not to scale upward: its unit is one tier of uniform load.
_BEAM_DEPTH = 0.45
_TIER_PIXELS = 25
_LABELED_LOADS = 8  # with more than this, labels that do not fit are left out
_NUMBERED_SPANS = 12  # more numbers than this would crowd the supports' letters


def load_panel(
    length: float,
    supports: Sequence[Support],
    dead: Sequence[Load],
    live: Sequence[Load],
    system: System,
    *,
    self_weight: float = 0.0,
    spread: Kind = LINE_LOAD,
) -> Panel:
    """The beam on its supports, with loads piled on it and dimensions beneath.

    `spread` is the kind of the uniform loads: a slab's are per area.
    """
    panel = Panel(share_x="span", pad=Pad(1.2, 1.8, 1.2, 4.9))
    own: list[Load] = [Uniform(self_weight, 0.0, length)]
    groups: list[tuple[str, Role, Sequence[Load]]]
    groups = [("self-weight", "dead", own), ("dead", "dead", dead), ("live", "live", live)]
    loads = [(word, role, load) for word, role, given in groups for load in _merged(given)]
    places = [x for _, _, load in loads for x in load.positions] + [
        support.x for support in supports
    ]
    _add_dimensions(panel, [0.0, length, *places], system)
    panel.rectangle((0, SPAN.convert(length, system)), (-_BEAM_DEPTH, 0), "concrete", name="beam")
    add_supports(panel, supports, length, system, -_BEAM_DEPTH, -_BEAM_DEPTH / 2)

    pile = _Pile(panel, length, system, optional=len(loads) > _LABELED_LOADS)
    uniform = [(word, role, load) for word, role, load in loads if not isinstance(load, Point)]
    points = [(word, role, load) for word, role, load in loads if isinstance(load, Point)]
    for word, role, each in uniform:
        largest = max(abs(load.at(x)) for _, _, load in uniform for x in load.positions)
        if isinstance(each, Uniform):
            pile.add_uniform(word, role, each, spread, largest)
        else:
            pile.add_linear(word, role, each, largest)
    for word, role, point in points:
        pile.add_point(word, role, point, max(abs(load.P) for _, _, load in points))
    # The height follows the number of loads alone, so that it holds still while one is dragged.
    panel.height = 128 + _TIER_PIXELS * (1.2 * min(len(uniform), 6) + 1.7 * bool(points))
    panel.include(y=0.2)
    return panel


def add_supports(
    panel: Panel,
    supports: Sequence[Support],
    length: float,
    system: System,
    soffit: float = 0.0,
    middle: float = 0.0,
) -> None:
    """Pins and rollers touch the level `soffit`; walls are centered on `middle`."""
    held = any(support.fixed for support in supports)
    for i, support in enumerate(supports):
        glyph: Glyph = "roller" if i or held else "pin"
        if support.fixed:
            glyph = "wall left" if support.x < length / 2 else "wall right"
        level = middle if support.fixed else soffit
        panel.markers(SPAN.convert(support.x, system), level, "support", glyph, name="support")


def places_panel(member: Spanning) -> Panel:
    """A strip that letters the supports and numbers the spans of the panels in line with it."""
    panel = Panel(height=30, share_x="span", pad=Pad(1.2, 0.8, 1.2, 0.8))
    system = member.system
    panel.include(x=[0, SPAN.convert(member.length_mm, system)], y=[-1, 1])
    for letter, support in zip(LETTERS, member.supports, strict=False):
        at = SPAN.convert(support.x, system)
        panel.label(at, 0, letter, "ink", "centre", bold=True, optional=True)
    for span in member.spans if 1 < len(member.spans) <= _NUMBERED_SPANS else ():
        middle = SPAN.convert((span.start + span.end) / 2, system)
        text = f"span {span.number}" if span.length > 0.11 * member.length_mm else str(span.number)
        panel.label(middle, 0, text, "note", "centre", size=NOTE, optional=True)
    return panel


def add_wall(panel: Panel, face: float, back: float) -> None:
    """A fixed end for a member drawn from y = 0 to 1."""
    panel.rectangle((face, back), (-0.15, 1.15), "support", name="support")


def add_reactions(
    panel: Panel,
    reactions: Sequence[Reaction],
    length: float,
    system: System,
    names: Iterable[str],
    remarks: Iterable[str] = (),
) -> None:
    """Arrows under the supports of a `load_panel`, each with its symbol from `names`."""
    for (x, force, moment), name, remark in zip(
        reactions, names, chain(remarks, repeat("")), strict=False
    ):
        at = SPAN.convert(x, system)
        force = force if abs(force) > NOISE * max(abs(r.force) for r in reactions) else 0.0
        glyph: Glyph = "push up" if force >= 0 else "pull down"
        panel.markers(at, -_BEAM_DEPTH, "reaction", glyph, name="reaction")
        text = amount(abs(force), FORCE, system) + " down" * (force < 0)
        if len(reactions) <= 3:
            text = f"{{{name}}} = {text}"
            text += f" and {amount(abs(moment), MOMENT, system)}" if moment else ""
            text += remark
        side: Side = "below left" if x > 0.85 * length else "below right"
        panel.label(at, -_BEAM_DEPTH, text, "reaction", side, gap=2.1, optional=len(reactions) > 5)


def _merged(loads: Sequence[Load]) -> list[Load]:
    """Loads that stand in one place added up, the longest first, and then the sloping ones."""
    totals: dict[tuple[float, ...], float] = {}
    for load in loads:
        if not isinstance(load, Linear):
            totals[load.positions] = totals.get(load.positions, 0.0) + load[0]
    places = sorted((place for place in totals if totals[place]), key=lambda p: p[0] - p[-1])
    return [
        *(Point(totals[p], *p) if len(p) == 1 else Uniform(totals[p], *p) for p in places),
        *(load for load in loads if isinstance(load, Linear) and (load.w or load.w_end)),
    ]


def _add_dimensions(panel: Panel, places: Sequence[float], system: System) -> None:
    for start, end in pairwise(distinct(np.array(places), max(places)).tolist()):
        ends = [(SPAN.convert(x, system), -_BEAM_DEPTH) for x in (start, end)]
        text = amount(end - start, SPAN, system)
        panel.dimension(ends[0], ends[1], text, "below", 3.2, optional=True, extended=False)


class _Pile:
    """Loads drawn one on another, each resting on whatever is beneath it."""

    def __init__(self, panel: Panel, length: float, system: System, optional: bool) -> None:
        self.panel, self.length, self.system, self.optional = panel, length, system, optional
        self.tops: list[tuple[float, float, float]] = []

    def _rest(self, start: float, end: float, height: float) -> tuple[float, float]:
        base = max((top for a, b, top in self.tops if a < end and start < b), default=0.0)
        self.tops.append((start, end, base + height))
        return base, base + height

    def add_uniform(self, word: str, role: Role, load: Uniform, kind: Kind, largest: float) -> None:
        base, top = self._rest(load.start, load.end, 0.9 + 0.4 * abs(load.w) / largest)
        start, end = SPAN.convert(load.start, self.system), SPAN.convert(load.end, self.system)
        tail, head = (top, base) if load.w > 0 else (base, top)
        self.panel.spread_load((start, end), tail, head, role, name=word)
        text = f"{word} {amount(abs(load.w), kind, self.system)}"
        inside = (load.end - load.start) / self.length > 0.01 * len(text) + 0.03
        y = (base + top) / 2 if inside else top
        side: Side = "centre" if inside else "above"
        self.panel.label((start + end) / 2, y, text, role, side, size=NOTE, optional=self.optional)

    def add_linear(self, word: str, role: Role, load: Linear, largest: float) -> None:
        peak = max(load.w, load.w_end)
        base, top = self._rest(load.start, load.end, 1.2 + 0.6 * peak / largest)
        along = np.linspace(0, 1, 3 + int(24 * (load.end - load.start) / self.length))
        x = SPAN.convert(load.start + along * (load.end - load.start), self.system)
        y = base + (top - base) * (load.w + along * (load.w_end - load.w)) / peak
        self.panel.area([x[0], x[0], x[-1], x[-1]], [base, y[0], y[-1], base], role, name=word)
        tall = y - base > 0.3
        self.panel.arrow((x[tall], y[tall]), (x[tall], base), role, weight=0.6)
        sizes = " to ".join(amount(w, LINE_LOAD, self.system) for w in (load.w, load.w_end))
        side: Side = "above left" if load.w_end > load.w else "above right"
        middle = (x[0] + x[-1]) / 2, (y[0] + y[-1]) / 2
        self.panel.label(*middle, f"{word} {sizes}", role, side, size=NOTE, optional=self.optional)

    def add_point(self, word: str, role: Role, load: Point, largest: float) -> None:
        near = 0.004 * self.length
        base, top = self._rest(load.x - near, load.x + near, 1.0 + 0.7 * abs(load.P) / largest)
        at = SPAN.convert(load.x, self.system)
        tail, head = (top, base) if load.P > 0 else (base, top)
        self.panel.arrow((at, tail), (at, head), role, name=word, weight=2.0)
        text = f"{word} {amount(abs(load.P), FORCE, self.system)}"
        self.panel.label(at, top, text, role, "above", gap=0.2, optional=self.optional)
