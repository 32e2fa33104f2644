"""Immediate and long-term deflection."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from rccourse.aci import service
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.aci.loads import Combination
from rccourse.figures import Picture
from rccourse.figures.deflections import deflection_picture, shape_panel, time_panel
from rccourse.mechanics.patterns import Factors
from rccourse.mechanics.piecewise import Piecewise
from rccourse.mechanics.statics import Support
from rccourse.model.base import read_model
from rccourse.model.beam import LETTERS, Beam, read_span
from rccourse.model.section import Bending, Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Constant, Expr, Symbol, total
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
from rccourse.units.kinds import DEFLECTION_TIMES_EI, DURATION, SPAN
from rccourse.units.reading import Given, read, read_choice, read_flag, read_number
from rccourse.units.registry import Quantity

SUSTAINED, DURATION_OF_LOAD = 0.3, "60 months"

_PEAKS = {"dead": "delta_D", "total": "delta_T", "live": "delta_L", "long-term": "delta_LT"}
_LEADING_TO = {
    "dead": {"dead"},
    "total": {"total"},
    "live": {"dead", "total", "live"},
    "long-term": {"dead", "total", "live", "sustained", "long-term"},
}


@dataclass(frozen=True, eq=False, repr=False)
class Deflection(Result):
    """Each value is the peak of its own curve, so under unsymmetric loads they may not add up."""

    sheet: CodeSheet
    beam: Beam
    _supports: Sequence[Support]
    _curves: Mapping[str, Piecewise]
    _at_long_term_peak: Mapping[str, Symbol]
    _limit: tuple[str, float]

    dead = Output[Quantity]("delta_D")
    live = Output[Quantity]("delta_L")
    total = Output[Quantity]("delta_T")
    long_term = Output[Quantity]("delta_LT")
    Ie = Output[Quantity]()

    headline = ("dead", "live", "total", "long_term")

    def picture(self) -> Picture:
        sheet, t, at = self.sheet, self.sheet["t"], self._at_long_term_peak
        months = np.array([*(row[0] for row in service.TIME_FACTORS), max(72, 1.1 * t.value)])
        spare, growing, allowed_for = sheet.scratch(), [], []
        for month in months:
            xi = service.time_factor(spare, Constant(month, t.dimension, t.unit))
            lam = service.long_term_factor(spare, "lam_t", xi, sheet["rho_prime"], "")
            growing.append(_long_term(at, lam, lam).value)
            allowed_for.append(_long_term(at, sheet["lam_inf"], lam).value)
        curves = {
            "live load + creep so far": growing,
            "with all the dead load's creep, as checked": allowed_for,
        }
        now = (t.value, sheet["delta_LT"].value)
        return deflection_picture(
            shape_panel(self._curves, self._supports, sheet.system),
            time_panel(months, curves, sheet.system, now=now, limits=dict([self._limit])),
        )


class _Multipliers(NamedTuple):
    """What turns EI times a deflection into each deflection."""

    Ec: Symbol
    Ie_D: Symbol
    Ie_S: Symbol
    Ie: Symbol
    share: Symbol
    lam_inf: Symbol
    lam_t: Symbol


@calculation
def deflection(
    beam: Beam,
    section: Section,
    sustained: float = SUSTAINED,
    duration: Given = DURATION_OF_LOAD,
    Ie: Literal["staged", "single"] = "staged",
    self_weight: bool = True,
    n: float | None = None,
    *,
    span: int | None = None,
    ends: Sequence[Section] = (),
    roof: bool = False,
    damageable: bool = False,
    code: str = DEFAULT_CODE,
) -> Deflection:
    """Deflections under service loads, checked against the code's limits.

    A share `sustained` of the live load stays on for `duration`. "staged" takes Ie afresh at each
    level of load; "single" uses the one at full load throughout. `roof` eases the live-load limit
    to L/180, and `damageable` partitions tighten the long-term limit to L/480.

    Of a continuous beam, choose one `span` by its number. Its Ie is averaged from `section` and
    the `ends`, which are the sections over its continuous supports, left to right. Leave them out
    if `section` has the top bars too.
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
    t = sheet.given("t", read(duration, DURATION, "duration", "not negative"), "for this long")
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
    lam_inf, lam_t = _write_creep(sheet, outline, layers, bending, t)
    factors = _Multipliers(
        Ec=stiffness.Ec, Ie_D=Ie_D, Ie_S=Ie_S, Ie=Ie_full, share=share, lam_inf=lam_inf, lam_t=lam_t
    )
    curves = _curves(member, factors)
    member.write_end_moments()
    at_long_term_peak = _write_peaks(member, factors, curves)
    limit = _check_limits(member, read_flag(roof, "roof"), read_flag(damageable, "damageable"))
    if where.overhangs and len(beam.spans) > 1:
        sheet.warn(
            f"The tip of span {where.number} is checked only with live load pushing it down, and "
            "with the span behind as stiff as the overhang. Live load on that span lifts the tip, "
            "perhaps by much more: its own sheet gives the amount, to which no limit is applied."
        )
    elif isinstance(member, ContinuousSpan):
        _write_tips(member, factors)
    return Deflection(
        sheet,
        beam=beam,
        _supports=own_supports(beam, where),
        _curves=curves,
        _at_long_term_peak=at_long_term_peak,
        _limit=limit,
    )


def _write_end_stiffness(sheet: CodeSheet, j: int, section: Section, n: float | None) -> Stiffness:
    at = section_properties(section, bending="negative", n=n, code=sheet.code.name).sheet
    sheet.include(at, f"{at.title} at {LETTERS[j]}")
    names = Stiffness._fields[1:]
    copies = (sheet.given(f"{name}_{LETTERS[j]}", at[name], f"at {LETTERS[j]}") for name in names)
    return Stiffness(at["Ec"], *copies)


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


def _write_creep(
    sheet: CodeSheet, outline: Outline, layers: Sequence[SteelLayer], bending: Bending, t: Symbol
) -> tuple[Symbol, Symbol]:
    sheet.heading("Creep and shrinkage")
    pulling = section_steps.tension_side(layers, outline.h)
    pushing = [steel.As for steel in layers if not any(steel is other for other in pulling)]
    ratio: Expr | float = 0
    if pushing:
        _, d = section_steps.write_tension_steel(sheet, pulling)
        ratio = total(pushing) / (outline.compression_width(bending) * d)
    rho = sheet.let("rho_prime", ratio, "compression steel ratio")
    final = service.TIME_FACTORS[-1][1]
    lam_inf = service.long_term_factor(sheet, "lam_inf", final, rho, "multiplier for dead load")
    xi = service.time_factor(sheet, t)
    lam_t = service.long_term_factor(sheet, "lam_t", xi, rho, "multiplier for sustained load")
    return lam_inf, lam_t


def _long_term(at: Mapping[str, Symbol], lam_dead: Expr, lam_live: Expr) -> Expr:
    return at["live"] + lam_dead * at["dead"] + lam_live * at["sustained"]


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


def _curves(member: SingleSpan, factors: _Multipliers) -> dict[str, Piecewise]:
    """Each deflection is linear in the dead and live loads, so unit values give its weights."""
    kind = DEFLECTION_TIMES_EI
    one, none = (Constant(value, kind.dimension, kind.us) for value in (1.0, 0.0))
    dead = _write_deflections(member.sheet.scratch(), one, none, factors)
    live = _write_deflections(member.sheet.scratch(), none, one, factors)
    return {name: member.curve(Factors(dead[name].value, live[name].value)) for name in _PEAKS}


def _write_peaks(
    member: SingleSpan, factors: _Multipliers, curves: Mapping[str, Piecewise]
) -> dict[str, Symbol]:
    """Works the deflections where they peak. Gives those at the long-term peak."""
    sheet, near = member.sheet, 1e-7 * member.span.length
    peaks = {name: member.peak(curve) for name, curve in curves.items()}
    x = peaks["total"].x
    if all(not peak.value or abs(peak.x - x) < near for peak in peaks.values()):
        sheet.heading("Largest deflections")
        return _write_at(member, factors, x, "", "long-term")
    worked = {}
    for i, (name, peak) in enumerate(peaks.items(), start=1):
        with sheet.folded(f"Where the {name} deflection peaks") as fold:
            worked[name] = _write_at(member, factors, peak.x, f"_p{i}", name)
            fold.conclusion = f"It is {worked[name][name]}, at {SPAN.show(peak.x, sheet.system)}."
    sheet.heading("Largest deflections, each at its own peak")
    for name, symbol in _PEAKS.items():
        sheet.let(symbol, worked[name][name], name)
    return worked["long-term"]


def _write_at(
    member: SingleSpan, factors: _Multipliers, place: float, tag: str, wanted: str
) -> dict[str, Symbol]:
    sag = partial(member.sag, x=member.write_place(place, tag))
    return _write_from_sag(member.sheet, sag, factors, tag, wanted)


def _write_from_sag(
    sheet: CodeSheet, sag: Callable[[str], Expr], factors: _Multipliers, tag: str, wanted: str
) -> dict[str, Symbol]:
    """`sag` gives EI times the deflection at one place, under the "dead" or the "live" load."""
    kind = DEFLECTION_TIMES_EI
    KD = sheet.let(f"KD{tag}", sag("dead"), "{EI} × deflection, dead load", kind)
    with sheet.unshown(wanted == "dead"):
        KL = sheet.let(f"KL{tag}", sag("live"), "{EI} × deflection, live load", kind)
    return _write_deflections(sheet, KD, KL, factors, tag, wanted)


def _write_tips(member: ContinuousSpan, factors: _Multipliers) -> None:
    """As a span sags, it lifts any overhang beside it. That is given the span's stiffness."""
    sheet, span = member.sheet, member.span
    for overhang in member.beam.spans:
        if overhang.overhangs and overhang.ends[0] in span.ends:
            sag = partial(member.tip_sag, overhang=overhang, behind=span)
            with sheet.folded(f"The tip of span {overhang.number}, as this span sags") as fold:
                at = _write_from_sag(sheet, sag, factors, f"_tip{overhang.number}", "long-term")
                fold.conclusion = (
                    f"It moves {at['live']} under live load, and {at['long-term']} over the long "
                    "term. Upward is negative."
                )


def _check_limits(member: SingleSpan, roof: bool, damageable: bool) -> tuple[str, float]:
    sheet, L = member.sheet, member.L
    sheet.heading("Limits")
    where = f", span {member.span.number}" if len(member.beam.spans) > 1 else ""
    live = service.live_deflection_limit(L, roof)
    lasting = service.long_term_deflection_limit(L, damageable)
    for name, limit, label, more in (
        ("delta_L", live, f"live-load deflection of a {'roof' if roof else 'floor'}", ""),
        ("delta_LT", lasting, "long-term deflection", " Compression steel cuts creep."),
    ):
        size = sheet[name] if sheet[name] >= 0 else abs(sheet[name])  # its neighbours may lift it
        excess = size.value / limit.value - 1
        by = f"{excess:.1%}" if excess >= 0.001 else "only just"
        remedy = f"It is {by} over. Deepen the beam or add tension steel.{more}"
        sheet.check(size <= limit, label + where, remedy, "24.2.2")
    now, later = sheet["delta_L"], sheet["delta_LT"]
    sheet.conclusion = f"Live load adds {now}, and the long-term deflection is {later}."
    sense = -1 if sheet["delta_LT"] < 0 else 1
    return f"L/{L.value / lasting.value:.0f}", sense * lasting.value
