"""A loaded beam over its shear and moment diagrams. Positive moment is plotted upward."""

from collections.abc import Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from rccourse.figures.captions import amount, said
from rccourse.figures.loads import add_reactions, load_panel, places_panel
from rccourse.figures.marks import Floats, Side
from rccourse.figures.scene import Panel, Picture
from rccourse.figures.shapes import pieces
from rccourse.figures.spans import (
    BENDING,
    NOISE,
    SHEAR,
    DrawnEffect,
    add_envelope,
    bounds_of,
    label_peaks,
    sampled,
    sampled_along,
    span_panel,
)
from rccourse.figures.style import Role
from rccourse.figures.text import SMALL
from rccourse.mechanics.patterns import Pattern, by_span
from rccourse.mechanics.piecewise import Piecewise
from rccourse.mechanics.statics import Diagrams, Load, Point, Reaction, Support
from rccourse.model.beam import LETTERS, Beam
from rccourse.units.kinds import FORCE, SPAN, System

_CASES: tuple[Role, ...] = ("series6", "series2", "series4", "series5")  # any more go undrawn


def beam_picture(
    length: float,
    supports: Sequence[Support],
    dead: Sequence[Load],
    live: Sequence[Load],
    cases: Mapping[str, Diagrams],
    system: System,
    *,
    self_weight: float = 0.0,
    suffixes: Mapping[str, str] | None = None,
) -> Picture:
    """Service loads as given, then each named load case and the envelope of them all.

    `dead` leaves out `self_weight`, which has a tier of its own. Each support shows its largest
    reaction, whose symbol ends as `suffixes` says for the case that gives it.
    """
    reactions, names, remarks = [], [], []
    for j, support in enumerate(supports):
        under = {name: case.reactions[j] for name, case in cases.items()}
        worst, largest = max(under.items(), key=lambda each: abs(each[1].force))
        fixing = max((reaction.moment for reaction in under.values()), key=abs)
        reactions.append(Reaction(support.x, largest.force, fixing))
        suffix = (suffixes or {}).get(worst, "")
        names.append(f"R{LETTERS[j]}{suffix}")
        remarks.append(f", factored: {worst}" if suffix else "")
    loads = load_panel(length, supports, dead, live, system, self_weight=self_weight)
    add_reactions(loads, reactions, length, system, names, remarks)
    loads.title = "Service loads, factored reactions"
    shear = _diagram({name: case.shear for name, case in cases.items()}, supports, SHEAR, system)
    moments = {name: case.moment for name, case in cases.items()}
    moment = _diagram(moments, supports, BENDING, system)
    return _stacked([loads], shear, moment, f"A beam {amount(length, SPAN, system)} long")


def _stacked(above: Sequence[Panel], shear: Panel, moment: Panel, beam: str) -> Picture:
    """The loads, then the two diagrams. One axis title serves both, and one key if it can."""
    shear.x_title = ""
    if moment.legend.keys() == shear.legend.keys():
        moment.legend.clear()
    peaks = " and ".join(panel.labels[0].text for panel in (shear, moment) if panel.labels)
    loads, reactions = said(above[0], "dead", "live") or "no load", said(above[0], "reaction")
    alt = f"{beam}, carrying {loads}. Reactions: {reactions}. Below are shear and moment diagrams"
    alt += f", with {peaks}." if peaks else "."
    return Picture([[panel] for panel in (*above, shear, moment)], alt)


def _diagram(
    cases: Mapping[str, Piecewise], supports: Sequence[Support], effect: DrawnEffect, system: System
) -> Panel:
    role = effect.role
    panel = span_panel(role.capitalize(), effect.kind, system, height=205)
    x, values = sampled(list(cases.values()))
    bounds = bounds_of(x, values).from_zero()
    at, rows = SPAN.convert(x, system), effect.kind.convert(values, system)
    add_envelope(panel, bounds, effect, system, role, "envelope" * (len(cases) > 1))
    if 1 < len(cases) <= len(_CASES):
        peaks = dict(zip(cases, np.abs(values).max(axis=1), strict=True))
        governing = max(peaks, key=lambda name: peaks[name])
        # By name, so that a case keeps its look whichever one governs.
        for (name, y), look in zip(sorted(zip(cases, rows, strict=True)), _CASES, strict=False):
            legend = f"{name} (governs)" if name == governing else name
            panel.line(at, y, look, name=f"{role} {name}", legend=legend, weight=0.7)
    label_peaks(panel, bounds, supports, effect, system)
    if effect is SHEAR and len(supports) <= 2:
        _label_steps(panel, x, values, supports, system)
    return panel


def _label_steps(
    panel: Panel, x: Floats, values: Floats, supports: Sequence[Support], system: System
) -> None:
    """The shear on each side of a point load, where there is room."""
    case = np.abs(values).argmax(axis=0)
    outer = values[case, np.arange(len(x))]
    largest = np.abs(outer).max()
    steps = np.flatnonzero((np.diff(x) == 0) & (np.abs(np.diff(outer)) > 0.02 * largest))
    steps = steps[[all(abs(x[i] - s.x) > 1e-6 * x[-1] for s in supports) for i in steps]]
    for i in steps[:6]:
        pair = sorted(outer[i : i + 2], key=abs, reverse=True)
        # Two sides that come from different cases differ by no real load.
        for value in pair if case[i] == case[i + 1] else pair[:1]:
            if NOISE * largest < abs(value) < (1 - NOISE) * largest:
                at, y = SPAN.convert(x[i], system), FORCE.convert(value, system)
                side: Side = "above right" if value > 0 else "below left"
                text = amount(value, FORCE, system)
                panel.label(at, y, text, "shear", side, size=SMALL, optional=True)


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
    shear = _envelope_panel(beam, shears, SHEAR, 215, single=only is not None)
    moment = _envelope_panel(beam, moments, BENDING, 250, single=only is not None)
    named = f"A continuous beam {amount(length, SPAN, system)} long"
    return _stacked([loads, places_panel(beam)], shear, moment, named)


def _switched(live: Sequence[Load], edges: Sequence[float], pattern: Pattern) -> list[Load]:
    """The loads on the spans that are on, unbroken where neighbors are both on."""
    shares = zip(by_span(live, edges), pattern, strict=True)
    kept: list[Load] = [p for share, on in shares if on for p in share if isinstance(p, Point)]
    for on, run in groupby(zip(pattern, pairwise(edges), strict=True), lambda each: each[0]):
        ends = [x for _, span in run for x in span]
        for load in live:
            if on and not isinstance(load, Point) and load.start < ends[-1] and ends[0] < load.end:
                kept.append(load.part(max(load.start, ends[0]), min(load.end, ends[-1])))
    return kept


def _envelope_panel(
    beam: Beam, curves: Curves, effect: DrawnEffect, height: float, single: bool
) -> Panel:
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
