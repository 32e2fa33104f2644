"""A continuous beam over its envelopes of shear and moment."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from rccourse.figures.beams import blank_panel, label_peaks, sampled
from rccourse.figures.captions import amount
from rccourse.figures.loads import add_reactions, load_panel, places_panel
from rccourse.figures.marks import Floats
from rccourse.figures.scene import Panel, Picture
from rccourse.figures.style import Role
from rccourse.mechanics.patterns import Pattern, by_span
from rccourse.mechanics.piecewise import Piecewise
from rccourse.mechanics.statics import Load, Point, Reaction, Uniform
from rccourse.model.beam import Beam, Spanning
from rccourse.units.kinds import FORCE, MOMENT, SPAN, Kind

_MOST_CASES = 9  # any more thin lines would be a blur


class Curves(NamedTuple):
    """`bounds` make the envelope between them. `cases` are single patterns, drawn within it."""

    bounds: Sequence[Piecewise]
    cases: Sequence[Piecewise] = ()


def envelope_picture(
    beam: Beam,
    self_weight: float,
    reactions: Sequence[float],
    shears: Curves,
    moments: Curves,
    only: Pattern | None,
) -> Picture:
    """With `only`, that pattern's one case stands out and the envelope is behind it."""
    length, system = beam.length_mm, beam.system
    dead, live = ([load.on(length) for load in case] for case in (beam.dead, beam.live))
    loads = load_panel(length, beam.supports, dead, live, system, self_weight=self_weight)
    if only is not None:
        full, live = loads, _switched(live, beam.edges, only)
        loads = load_panel(length, beam.supports, dead, live, system, self_weight=self_weight)
        loads.height = full.height
        loads.include(y=full.extent().y)
    forces = zip(beam.supports, reactions, strict=True)
    add_reactions(loads, [Reaction(each.x, R, 0.0) for each, R in forces], length, system, "Ru")
    loads.title = f"Service loads, {'' if only else 'largest '}factored reactions"
    shear = _panel(beam, shears, "shear", FORCE, "Vu", single=only is not None)
    moment = _panel(beam, moments, "moment", MOMENT, "Mu", single=only is not None)
    shear.x_title, moment.height = "", 250
    moment.legend.clear()
    peaks = [f"{panel.labels[0].text}." for panel in (shear, moment) if panel.labels]
    alt = f"A beam {amount(length, SPAN, system)} long over its envelopes of shear and moment."
    return Picture([[loads], [places_panel(beam)], [shear], [moment]], " ".join([alt, *peaks]))


def _switched(live: Sequence[Load], edges: Sequence[float], pattern: Pattern) -> list[Load]:
    """The loads on the spans that are on, unbroken where neighbours are both on."""
    shares = zip(by_span(live, edges), pattern, strict=True)
    kept: list[Load] = [p for share, on in shares if on for p in share if isinstance(p, Point)]
    for on, run in groupby(zip(pattern, pairwise(edges), strict=True), lambda each: each[0]):
        ends = [x for _, span in run for x in span]
        for load in live:
            if on and isinstance(load, Uniform) and load.start < ends[-1] and ends[0] < load.end:
                kept.append(Uniform(load.w, max(load.start, ends[0]), min(load.end, ends[-1])))
    return kept


def envelope_of(member: Spanning, curves: Sequence[Piecewise]) -> tuple[Floats, Floats, Floats]:
    """Positions, and the highest and lowest of the curves there, in N and mm."""
    x, values = sampled(curves, points=_points(member))
    return x, values.max(axis=0), values.min(axis=0)


def _points(member: Spanning) -> int:
    return 49 + 16 * len(member.spans)


def _panel(beam: Beam, curves: Curves, role: Role, kind: Kind, symbol: str, single: bool) -> Panel:
    system = beam.system
    panel = blank_panel(role.capitalize(), kind, system)
    x, upper, lower = envelope_of(beam, curves.bounds)
    at, top, bottom = (
        SPAN.convert(x, system),
        kind.convert(upper, system),
        kind.convert(lower, system),
    )
    panel.between(at, top, bottom, "note" if single else role)
    for name, edge in (("upper", top), ("lower", bottom)):
        look: Role = "guide" if single else role
        legend = "envelope of every pattern"
        panel.line(at, edge, look, name=f"{role} {name}", legend=legend, weight=0.9)
    if single:
        x, upper, lower = envelope_of(beam, curves.cases)
        y = kind.convert(upper, system)
        panel.line(SPAN.convert(x, system), y, role, name=role, legend="this pattern", weight=1.2)
    elif len(curves.cases) <= _MOST_CASES:
        along, values = sampled(curves.cases, points=_points(beam))
        for y in kind.convert(values, system):
            legend = "the patterns that govern"
            panel.line(SPAN.convert(along, system), y, "note", name=f"{role} case", legend=legend)
    panel.line(at[[0, -1]], 0, "ink", weight=0.8)
    label_peaks(
        panel, x, upper.clip(min=0), lower.clip(max=0), beam.supports, symbol, role, kind, system
    )
    return panel
