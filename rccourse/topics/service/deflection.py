"""Immediate and long-term deflection."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rccourse.aci import service
from rccourse.aci.loads import Combination
from rccourse.figures.captions import amount, said, titled
from rccourse.figures.loads import add_supports
from rccourse.figures.marks import Side
from rccourse.figures.scene import Pad
from rccourse.figures.spans import span_panel
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE
from rccourse.mechanics.patterns import Factors
from rccourse.mechanics.piecewise import Piecewise
from rccourse.mechanics.statics import Support
from rccourse.model.beam import LETTERS, Span, read_span
from rccourse.model.section import Bending
from rccourse.sheet.expression import Constant
from rccourse.topics import (
    DEFAULT_CODE,
    LENGTH,
    SPAN,
    Beam,
    CodeSheet,
    Expr,
    Input,
    Output,
    Panel,
    Picture,
    Quantity,
    Result,
    Section,
    Symbol,
    System,
    calculation,
    read_choice,
    read_flag,
    read_model,
    read_number,
    total,
)
from rccourse.topics.common import section_steps
from rccourse.topics.common.folds import summary
from rccourse.topics.common.section_steps import Outline, SteelLayer
from rccourse.topics.common.span_sections import bending_in, own_supports, read_ends
from rccourse.topics.loads import load_steps
from rccourse.topics.loads.analyze_beam import check_proportions
from rccourse.topics.service.deflection_spans import ContinuousSpan, SingleSpan
from rccourse.topics.service.section_properties import (
    Stiffness,
    section_properties,
    write_stiffness,
)
from rccourse.units.kinds import DEFLECTION_TIMES_EI, DURATION

SUSTAINED, DURATION_OF_LOAD = 0.3, "60 months"
_PEAKS = {"dead": "delta_D", "total": "delta_T", "live": "delta_L", "long-term": "delta_LT"}
_LEADING_TO = {
    "dead": {"dead"},
    "total": {"total"},
    "live": {"dead", "total", "live"},
    "long-term": {"dead", "total", "live", "sustained", "long-term"},
}


@calculation
def deflection(
    beam: Beam,
    section: Section,
    sustained: float = SUSTAINED,
    duration: Input = DURATION_OF_LOAD,
    Ie: Literal["staged", "single"] = "staged",
    self_weight: bool = True,
    n: float | None = None,
    *,
    span: int | None = None,
    ends: Sequence[Section] = (),
    roof: bool = False,
    damageable: bool = False,
    code: str = DEFAULT_CODE,
) -> "Deflection":
    """Deflections under service loads, checked against the code's limits.

    A share `sustained` of the live load stays on for `duration`. "staged" takes Ie afresh at each
    level of load; "single" uses the one at full load throughout. `roof` eases the live-load limit
    to L/180, and `damageable` partitions tighten the long-term limit to L/480.

    Of a continuous beam, choose one `span` by its number. Its Ie is averaged from `section` and
    the `ends`, which are the sections over its continuous supports, left to right. Leave them out
    if `section` has the top bars too. A span is also checked for lifting an overhang beside it.
    """
    beam = read_model(beam, Beam, "beam")
    where = read_span(beam, span)
    sheet, section = section_steps.open_sheet("Deflection", section, code)
    staged = read_choice(Ie, "Ie", ("staged", "single")) == "staged"
    bending, over = bending_in(where), read_ends(sheet, beam, where, section, ends)
    if len(beam.spans) > 1:
        sheet.title += f" of span {where.number}"

    loads = load_steps.write_loads(sheet, beam)
    share = sheet.given(
        "ks", read_number(sustained, "sustained", 0, 1), "sustained share of live load"
    )
    t = sheet.read(
        "duration",
        duration,
        DURATION,
        "duration of the sustained load",
        step="t",
        sign="not negative",
    )
    outline = section_steps.write_outline(sheet, section)
    layers = section_steps.write_layers(sheet, section, bending)
    check_proportions(sheet, beam, section)
    if read_flag(self_weight, "self_weight"):
        loads = loads.with_self_weight(section_steps.write_self_weight(sheet, section, outline))
    section_steps.flag_steel_on_wrong_side(sheet, layers, outline.h, bending)
    with sheet.folded("Section properties") as fold:
        stiffness = write_stiffness(sheet, section, outline, layers, bending, n)
        fold.conclusion = summary(stiffness.Ig, stiffness.Mcr, stiffness.Icr)

    member = SingleSpan(sheet, beam, where, loads, stiffness)
    if beam.is_continuous:
        at_ends = {j: _write_end_stiffness(sheet, j, end, n) for j, end in over.items()}
        member = ContinuousSpan(sheet, beam, where, loads, stiffness, at_ends)
    Ie_D, Ie_S, Ie_full = _write_inertias(member, share, staged)

    sheet.heading("Creep and shrinkage")
    rho_prime = _write_compression_ratio(sheet, outline, layers, bending)
    final = service.TIME_FACTORS[-1][1]
    lam_inf = service.long_term_factor(
        sheet, "lam_inf", final, rho_prime, "multiplier for dead load"
    )
    xi = service.time_factor(sheet, t)
    lam_t = service.long_term_factor(sheet, "lam_t", xi, rho_prime, "multiplier for sustained load")

    factors = _Multipliers(
        Ec=stiffness.Ec, Ie_D=Ie_D, Ie_S=Ie_S, Ie=Ie_full, share=share, lam_inf=lam_inf, lam_t=lam_t
    )
    curves = _curves(member, factors)
    member.write_end_moments()
    live, long_term, terms = _write_peaks(member, factors, curves)

    sheet.heading("Limits")
    use = _Use(read_flag(roof, "roof"), read_flag(damageable, "damageable"))
    which = f", span {where.number}" if len(beam.spans) > 1 else ""
    elastic = sheet.ok
    limit = _check_limits(sheet, member.L, live, long_term, use, which)
    sheet.conclusion = f"Live load adds {live}, and the long-term deflection is {long_term}."
    if not elastic:
        sheet.conclusion = (
            "The beam is not elastic under service load, so these values are too small."
        )
    if where.overhangs and len(beam.spans) > 1:
        sheet.warn(
            f"The tip of span {where.number} is worked with the span behind it as stiff as the "
            "overhang."
        )
        sheet.unchecked(tip_uplift(where), "it is checked with the span behind it")
    elif isinstance(member, ContinuousSpan):
        _check_tips(member, factors, use)
    working = DeflectionWorking(
        live, long_term, terms, t, rho_prime, lam_inf, limit, curves, own_supports(beam, where)
    )
    return Deflection(sheet, beam=beam, working=working)


class _Use(NamedTuple):
    """What sets the limits."""

    roof: bool
    damageable: bool


class _Multipliers(NamedTuple):
    """What turns EI times a deflection into each deflection."""

    Ec: Symbol
    Ie_D: Symbol
    Ie_S: Symbol
    Ie: Symbol
    share: Symbol
    lam_inf: Symbol
    lam_t: Symbol


def _write_deflections(
    sheet: CodeSheet, KD: Expr, KL: Expr, by: _Multipliers, tag: str = "", wanted: str = "long-term"
) -> dict[str, Symbol]:
    """Every deflection at one place, from EI times the dead and the live deflection there.

    Only the lines that lead to the `wanted` one are shown.
    """
    at: dict[str, Symbol] = {}

    def let(name: str, symbol: str, formula: Expr, label: str) -> None:
        with sheet.unshown(name not in _LEADING_TO[wanted]):
            at[name] = sheet.let(symbol + tag, formula, label)

    let("dead", "delta_D", KD / (by.Ec * by.Ie_D), "under dead load")
    let("total", "delta_T", (KD + KL) / (by.Ec * by.Ie), "under dead and live load")
    let("live", "delta_L", at["total"] - at["dead"], "added by live load")
    sustained = (KD + by.share * KL) / (by.Ec * by.Ie_S) - at["dead"]
    let("sustained", "delta_SL", sustained, "added by its sustained share")
    long_term = _long_term(at, by.lam_inf, by.lam_t)
    let("long-term", "delta_LT", long_term, "long-term: after partitions are attached")
    return at


def _long_term(at: Mapping[str, Symbol], lam_dead: Expr, lam_live: Expr) -> Expr:
    return at["live"] + lam_dead * at["dead"] + lam_live * at["sustained"]


def _write_end_stiffness(sheet: CodeSheet, j: int, section: Section, n: float | None) -> Stiffness:
    end, at = section_properties(section, bending="negative", n=n, code=sheet.code.name), LETTERS[j]
    sheet.include(end.sheet, f"{end.sheet.title} at {at}")
    found = end.working.stiffness
    Ig, Mcr, Icr, kd, dt = (
        sheet.given(f"{name}_{at}", getattr(found, name), f"at {at}")
        for name in ("Ig", "Mcr", "Icr", "kd", "dt")
    )
    return found._replace(Ig=Ig, Mcr=Mcr, Icr=Icr, kd=kd, dt=dt)


def _write_inertias(
    member: SingleSpan, share: Symbol, staged: bool
) -> tuple[Symbol, Symbol, Symbol]:
    """Ie under dead load, under sustained load, and under full service load."""

    def under(level: str, live: Expr | float, suffix: str) -> Symbol:
        with member.sheet.folded(f"Stiffness under {level}", when=staged) as fold:
            Ie = member.write_inertia(Combination(level, 1, live), suffix)
            fold.conclusion = summary(Ie)
        return Ie

    Ie = under("full service load", 1, "")
    if not staged:
        return Ie, Ie, Ie
    return under("dead load", 0, "_D"), under("sustained load", share, "_S"), Ie


def _write_compression_ratio(
    sheet: CodeSheet, outline: Outline, layers: Sequence[SteelLayer], bending: Bending
) -> Symbol:
    in_tension = section_steps.tension_side(layers, outline.h)
    As_prime = [steel.As for steel in layers if not any(steel is other for other in in_tension)]
    ratio: Expr | float = 0
    if As_prime:
        _, d = section_steps.write_tension_steel(sheet, in_tension)
        ratio = total(As_prime) / (outline.compression_width(bending) * d)
    return sheet.let("rho_prime", ratio, "compression steel ratio")


def _curves(member: SingleSpan, factors: _Multipliers) -> dict[str, Piecewise]:
    """Each deflection is linear in the dead and live loads, so unit values give its weights."""
    kind = DEFLECTION_TIMES_EI
    one, none = (Constant(value, kind.dimension, kind.us) for value in (1.0, 0.0))
    dead = _write_deflections(member.sheet.scratch(), one, none, factors)
    live = _write_deflections(member.sheet.scratch(), none, one, factors)
    return {name: member.curve(Factors(dead[name].value, live[name].value)) for name in _PEAKS}


def _write_peaks(
    member: SingleSpan, factors: _Multipliers, curves: Mapping[str, Piecewise]
) -> tuple[Symbol, Symbol, dict[str, Symbol]]:
    """The largest live-load and long-term deflections, and the terms that make up the second."""
    sheet, near = member.sheet, 1e-7 * member.span.length
    peaks = {name: member.peak(curve) for name, curve in curves.items()}
    x = peaks["total"].x
    if all(not peak.value or abs(peak.x - x) < near for peak in peaks.values()):
        sheet.heading("Largest deflections")
        at = _write_at(member, factors, x, "", "long-term")
        return at["live"], at["long-term"], at
    worked = {}
    for i, (name, peak) in enumerate(peaks.items(), start=1):
        with sheet.folded(f"Where the {name} deflection peaks") as fold:
            worked[name] = _write_at(member, factors, peak.x, f"_p{i}", name)
            fold.conclusion = f"It is {worked[name][name]}, at {SPAN.show(peak.x, sheet.system)}."
    sheet.heading("Largest deflections, each at its own peak")
    largest = {name: sheet.let(step, worked[name][name], name) for name, step in _PEAKS.items()}
    return largest["live"], largest["long-term"], worked["long-term"]


def _write_at(
    member: SingleSpan, factors: _Multipliers, place: float, tag: str, wanted: str
) -> dict[str, Symbol]:
    EI_deflection = partial(member.EI_deflection, x=member.write_place(place, tag))
    return _write_from_EI(member.sheet, EI_deflection, factors, tag, wanted)


def _write_from_EI(
    sheet: CodeSheet,
    EI_deflection: Callable[[str], Expr],
    factors: _Multipliers,
    tag: str,
    wanted: str,
) -> dict[str, Symbol]:
    """`EI_deflection` gives that at one place, under the "dead" or the "live" load."""
    kind = DEFLECTION_TIMES_EI
    KD = sheet.let(f"KD{tag}", EI_deflection("dead"), "{EI} × deflection, dead load", kind)
    with sheet.unshown(wanted == "dead"):
        KL = sheet.let(f"KL{tag}", EI_deflection("live"), "{EI} × deflection, live load", kind)
    return _write_deflections(sheet, KD, KL, factors, tag, wanted)


def tip_uplift(overhang: Span) -> str:
    return f"uplift of the tip of span {overhang.number}"


def _check_tips(member: ContinuousSpan, factors: _Multipliers, use: _Use) -> None:
    """As a span deflects, it lifts any overhang beside it. That is given the span's stiffness."""
    sheet, span = member.sheet, member.span
    for overhang, L in zip(member.beam.spans, member.loads.lengths, strict=True):
        if not (overhang.overhangs and overhang.ends[0] in span.ends):
            continue
        tip = partial(member.EI_tip_deflection, overhang=overhang, behind=span)
        with sheet.folded(f"The tip of span {overhang.number}, as this span deflects") as fold:
            at = _write_from_EI(sheet, tip, factors, f"_tip{overhang.number}", "long-term")
            fold.conclusion = (
                f"It moves {at['live']} under live load, and {at['long-term']} over the long "
                "term. Upward is negative."
            )
        reach = service.uplift_span(L)
        for when, delta, limit in (
            ("live-load", at["live"], service.live_deflection_limit(reach, use.roof)),
            (
                "long-term",
                at["long-term"],
                service.long_term_deflection_limit(reach, use.damageable),
            ),
        ):
            if delta < 0:
                remedy = f"Deepen the beam, or add tension steel in span {span.number}."
                sheet.check(abs(delta) <= limit, f"{when} {tip_uplift(overhang)}", remedy, "24.2.2")


def _check_limits(
    sheet: CodeSheet, L: Symbol, now: Symbol, later: Symbol, use: _Use, where: str
) -> tuple[str, float]:
    """Gives the long-term limit as it is drawn."""
    roof, damageable = use
    live = service.live_deflection_limit(L, roof)
    lasting = service.long_term_deflection_limit(L, damageable)
    for delta, limit, label, more in (
        (now, live, f"live-load deflection of a {'roof' if roof else 'floor'}", ""),
        (later, lasting, "long-term deflection", " Compression steel reduces creep."),
    ):
        size = delta if delta >= 0 else abs(delta)  # its neighbors may lift it
        excess = size.value / limit.value - 1
        by = f"{excess:.1%}" if excess >= 0.001 else "only just"
        remedy = f"It is {by} over. Deepen the beam or add tension steel.{more}"
        sheet.check(size <= limit, label + where, remedy, "24.2.2")
    sense = -1 if later < 0 else 1
    return f"L/{L.value / lasting.value:.0f}", sense * lasting.value


class DeflectionWorking(NamedTuple):
    live: Symbol
    long_term: Symbol
    terms: Mapping[str, Symbol]  # the deflections where the long-term one peaks
    t: Symbol
    rho_prime: Symbol
    lam_inf: Symbol
    limit: tuple[str, float]  # on the long-term deflection: its name, and mm
    curves: Mapping[str, Piecewise]
    supports: Sequence[Support]


@dataclass(frozen=True, eq=False, repr=False)
class Deflection(Result):
    """Each value is the peak of its own curve, so under unsymmetric loads they may not add up."""

    sheet: CodeSheet
    beam: Beam
    working: DeflectionWorking

    dead = Output[Quantity]("delta_D")
    live = Output[Quantity]("delta_L")
    total = Output[Quantity]("delta_T")
    long_term = Output[Quantity]("delta_LT")
    Ie = Output[Quantity]()

    headline = ("dead", "live", "total", "long_term")

    def picture(self) -> Picture:
        sheet, working = self.sheet, self.working
        t, at = working.t, working.terms
        months = np.array([*(row[0] for row in service.TIME_FACTORS), max(72, 1.1 * t.value)])
        scratch, growing, allowed_for = sheet.scratch(), [], []
        for month in months:
            xi = service.time_factor(scratch, Constant(month, t.dimension, t.unit))
            lam = service.long_term_factor(scratch, "lam_t", xi, working.rho_prime, "")
            growing.append(_long_term(at, lam, lam).value)
            allowed_for.append(_long_term(at, working.lam_inf, lam).value)
        curves = {
            "live load + creep so far": growing,
            "with all the dead load's creep, as checked": allowed_for,
        }
        now = (t.value, working.long_term.value)
        return deflection_picture(
            shape_panel(working.curves, working.supports, sheet.system),
            time_panel(months, curves, sheet.system, now=now, limits=dict([working.limit])),
        )


_SHAPES: tuple[Role, ...] = ("series6", "series1", "series2", "series4")
_HISTORIES: tuple[Role, ...] = ("series3", "series4")


def deflection_picture(shape: Panel, history: Panel) -> Picture:
    """A `shape_panel` over a `time_panel`."""
    peaks = ", ".join(shape.legend)
    alt = f"The deflected shape of the beam: {peaks}. Below, its growth with time: {said(history)}."
    return Picture([[shape], [history]], alt)


def shape_panel(
    curves: Mapping[str, Piecewise], supports: Sequence[Support], system: System
) -> Panel:
    """Named curves of downward deflection in mm: under dead, total and live load, and long-term."""
    panel = span_panel("Deflection", LENGTH, system, height=270)
    panel.y_down, panel.pad = True, Pad(1.4, 1.8, 1.4, 2.1)
    length = float(next(iter(curves.values())).breaks[-1])
    panel.line([0, SPAN.convert(length, system)], 0, "note", weight=2.5)
    add_supports(panel, supports, length, system)
    peaks = []
    for (name, curve), look in zip(curves.items(), _SHAPES, strict=False):
        x, drop = curve.sample(80)
        at, y = SPAN.convert(x, system), LENGTH.convert(drop, system)
        i = int(np.abs(drop).argmax())
        panel.line(at, y, look, name=name, legend=f"{name} {amount(drop[i], LENGTH, system, 3)}")
        panel.markers(at[i], y[i], look)
        peaks.append((y[i], at[i], name, look, i == len(x) - 1))
    for y, at, name, look, at_tip in sorted(peaks, reverse=True):
        side: Side = "right" if at_tip else "below"
        panel.leave_room(right=6.0 * at_tip)
        panel.label(at, y, name, look, side, gap=0.5, size=NOTE, optional=True)
    return panel


def time_panel(
    months: ArrayLike,
    curves: Mapping[str, ArrayLike],
    system: System,
    *,
    now: tuple[float, float] | None = None,
    limits: Mapping[str, float] | None = None,
) -> Panel:
    """Named curves of deflection in mm, the present (months, mm), and named limits in mm."""
    panel = Panel(
        "Growth with time",
        x_title="Time under load (months)",
        y_title=titled("Deflection", LENGTH, system),
        height=250,
        y_down=True,
        pad=Pad(1.4, 0.6, 1.4, 2.1),
    )
    panel.include(x=0, y=0)
    for (name, drop), look in zip(curves.items(), _HISTORIES, strict=False):
        y = LENGTH.convert(np.asarray(drop, dtype=float), system)
        panel.line(months, y, look, legend=name)
    if now:
        when = (
            f"{now[0]:.3g} month{'s' * (now[0] != 1)}" if now[0] < 999 else f"{now[0]:.0f} months"
        )
        text = f"{amount(now[1], LENGTH, system, 3)} at {when}"
        panel.point(now[0], LENGTH.convert(now[1], system), text, side="below", name="now")
    for name, limit in (limits or {}).items():
        y = LENGTH.convert(limit, system)
        panel.hline(y, "limit", name="limit")
        # The curves fall to the right, so one of these two corners is free.
        within = now is not None and limit > now[1]
        side: Side = "below right" if within else "above left"
        text = f"limit {name} = {amount(limit, LENGTH, system, 3)}"
        panel.label(0 if within else np.inf, y, text, "limit", side, size=NOTE)
    return panel
