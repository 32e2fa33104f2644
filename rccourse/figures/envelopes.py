"""A continuous beam over its envelopes of shear and moment."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from rccourse.figures.beams import stacked_picture
from rccourse.figures.captions import amount
from rccourse.figures.loads import add_reactions, load_panel, places_panel
from rccourse.figures.marks import Floats
from rccourse.figures.scene import Panel, Picture
from rccourse.figures.shapes import pieces
from rccourse.figures.spans import (
    BENDING,
    SHEAR,
    DrawnEffect,
    add_envelope,
    bounds_of,
    label_peaks,
    sampled,
    span_panel,
)
from rccourse.figures.style import Role
from rccourse.mechanics.patterns import Pattern, by_span
from rccourse.mechanics.piecewise import Piecewise
from rccourse.mechanics.statics import Load, Point, Reaction, Uniform
from rccourse.model.beam import LETTERS, Beam, Spanning
from rccourse.units.kinds import SPAN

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
    names = (f"Ru_{letter}" for letter in LETTERS)
    add_reactions(loads, [Reaction(each.x, R, 0.0) for each, R in forces], length, system, names)
    loads.title = f"Service loads, {'' if only else 'largest '}factored reactions"
    shear = _panel(beam, shears, SHEAR, 215, single=only is not None)
    moment = _panel(beam, moments, BENDING, 250, single=only is not None)
    named = f"A continuous beam {amount(length, SPAN, system)} long"
    return stacked_picture([loads, places_panel(beam)], shear, moment, named)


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


def sampled_along(member: Spanning, curves: Sequence[Piecewise]) -> tuple[Floats, Floats]:
    return sampled(curves, points=49 + 16 * len(member.spans))


def _panel(beam: Beam, curves: Curves, effect: DrawnEffect, height: float, single: bool) -> Panel:
    system, role = beam.system, effect.role
    panel = span_panel(role.capitalize(), effect.kind, system, height)
    bounds = bounds_of(*sampled_along(beam, curves.bounds))
    look: Role = "guide" if single else role
    add_envelope(panel, bounds, effect, system, look, "envelope of every pattern", 0.9)
    if 0 < len(curves.cases) <= _MOST_CASES:
        x, values = sampled_along(beam, curves.cases)
        at, rows = SPAN.convert(x, system), effect.kind.convert(values, system)
        if single:
            bounds = bounds_of(x, values)
            panel.line(at, rows[0], role, name=role, legend="this pattern", weight=1.2)
        else:
            cases = pieces(np.broadcast_to(at, rows.shape), rows)
            panel.line(*cases, "note", name=f"{role} cases", legend="the patterns that govern")
    label_peaks(panel, bounds.from_zero(), beam.supports, effect, system)
    return panel
