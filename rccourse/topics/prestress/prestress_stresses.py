"""Concrete stresses in a prestressed simple span, at transfer and in service."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from rccourse.aci import flexure, materials, prestress
from rccourse.aci.editions import DEFAULT_CODE
from rccourse.aci.prestress import StressClass
from rccourse.figures.captions import amount, titled
from rccourse.figures.marks import Side
from rccourse.figures.parts import add_signed, sense
from rccourse.figures.profile import profile_of
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.sections import add_steel, concrete_panel, describe
from rccourse.figures.text import SMALL
from rccourse.mechanics.balance import LoadedSection
from rccourse.mechanics.laws import ElasticPlastic, Polyline
from rccourse.mechanics.section import Concrete, CrossSection, Reinforcement
from rccourse.mechanics.shapes import Bands
from rccourse.model.beam import Beam
from rccourse.model.section import Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Comparison, Expr, Symbol, total
from rccourse.topics import Input
from rccourse.topics.common import section_steps
from rccourse.topics.common.folds import summary
from rccourse.topics.common.section_steps import Outline
from rccourse.topics.prestress import prestress_span
from rccourse.topics.prestress.prestress_losses import PrestressLosses
from rccourse.topics.prestress.prestress_span import (
    FIBERS,
    WHEN,
    Fiber,
    PrestressedSpan,
    Profile,
    Stage,
    Station,
    StressLimit,
)
from rccourse.topics.prestress.prestress_steps import PrestressedBeam, write_member
from rccourse.topics.prestress.tendon_steps import precompression, write_strand
from rccourse.units.kinds import CURVATURE, LENGTH, MOMENT, SMALL_STRESS, SPAN, System
from rccourse.units.numbers import at_most, close
from rccourse.units.registry import Quantity

_MARKS = {"transfer": "i", "sustained": "s", "full": ""}
_VERDICTS = {
    "U": "the bottom stays uncracked in service.",
    "T": "it may crack lightly under full load.",
    "C": "it cracks in service, so its cracked section is checked.",
}
_TRIALS = np.concatenate([[0.0], np.geomspace(1e-5, 1.0, 24)])  # curvature times height


@calculation
def prestress_stresses(
    beam: Beam,
    section: Section,
    fci: Input,
    fpt: Input | None = None,
    profile: Profile = "straight",
    *,
    dp_end: Input | None = None,
    harp: float = 0.5,
    sustained: float = 0.0,
    end_zone: Input | None = None,
    code: str = DEFAULT_CODE,
) -> "PrestressStresses":
    """Top and bottom stresses against the code's limits, and the member's class: U, T or C.

    `section` is at midspan, and its weight is added to the loads. `fci` is its strength at
    transfer. Give the strand stress just after transfer, `fpt`, and the section's `fse`; or
    neither, to take both from `prestress_losses`.

    `profile` is "straight", "harped" or "parabolic". The last two rise to a depth `dp_end` at the
    supports (the centroid if left out). A harped tendon is held down at `harp` times the span from
    each support. `sustained` is the sustained share of live load. The limits for the ends
    apply within `end_zone` of a support, which is the depth h if left out.
    """
    member = write_member("Stresses in a prestressed beam", beam, section, fci, code)
    span = prestress_span.write_span(member, fpt, profile, dp_end, harp, sustained, end_zone)
    sheet = member.sheet
    with sheet.folded("Stress limits") as fold:
        limits = prestress_span.write_transfer_limits(member)
        in_service = prestress_span.write_service_limits(member)
        most_U, most_T = (prestress.class_limit(sheet, member.fc, name) for name in ("U", "T"))
        fold.conclusion = summary(*dict.fromkeys(each.within for each in limits + in_service))

    sheet.heading("Stresses at midspan, compression positive")
    middle = span.write_midspan()
    at_transfer = _write_faces(span, "transfer", middle.e, middle.moments["transfer"], "")
    at_full_load = _write_faces(span, "full", middle.e, middle.moments["full"], "")
    with sheet.folded("Under sustained load") as fold:
        faces = _write_faces(span, "sustained", middle.e, middle.moments["sustained"], "")
        fold.conclusion = summary(*faces)
    with sheet.folded("At the ends, where there is no moment") as fold:
        at_ends = _write_faces(span, "transfer", span.path.e_end, None, "_end")
        fold.conclusion = summary(*at_ends)
        _write_faces(span, "full", span.path.e_end, None, "_end")

    sheet.heading("Class")
    sections = _WorkedSections(span, middle)
    worst, ft = _write_greatest_tension(sections)
    stress_class = prestress.classify(sheet, ft, most_U, most_T)
    if stress_class == "C":
        _write_cracked_section(span, worst, uncracked=ft <= most_T)
    else:
        limits += in_service
    sheet.heading("Checks, each at its worst section")
    for limit, place in _worth_checking(span, limits):
        _check(sections, limit, place)
    sheet.conclusion = f"Class {stress_class}: {_VERDICTS[stress_class]}"
    tension, compression, full = (
        next(each for each in limits + in_service if (each.stage, each.tension) == kind)
        for kind in (("transfer", True), ("transfer", False), ("full", False))
    )
    of_class = most_U if stress_class == "U" else most_T
    diagrams = [
        StressDiagram("Ends, at transfer", *at_ends, tension.at_end, compression.at_end),
        StressDiagram("Midspan, at transfer", *at_transfer, tension.within, compression.within),
        StressDiagram("Midspan, full load", *at_full_load, of_class, full.within),
    ]
    return PrestressStresses(sheet, member.section, stress_class, span.losses, working=diagrams)


def _name(stage: Stage, fiber: Fiber, tag: str) -> str:
    return f"f{_MARKS[stage]}_{fiber}{tag}"


def _write_stress(
    span: PrestressedSpan, stage: Stage, fiber: Fiber, e: Expr, M: Expr | None, tag: str
) -> Symbol:
    P, S, Ag = span.forces[stage], span.moduli[fiber], span.member.Ag
    if fiber == "top":
        stress = P / Ag - P * e / S
        stress = stress if M is None else stress + M / S
    else:
        stress = P / Ag + P * e / S
        stress = stress if M is None else stress - M / S
    label = f"{fiber}, {WHEN[stage]}"
    return span.member.sheet.let(_name(stage, fiber, tag), stress, label, SMALL_STRESS)


def _write_faces(
    span: PrestressedSpan, stage: Stage, e: Expr, M: Expr | None, tag: str
) -> tuple[Symbol, Symbol]:
    top, bottom = (_write_stress(span, stage, fiber, e, M, tag) for fiber in FIBERS)
    return top, bottom


class _WorkedSections:
    """The sections worked so far, by place. Each new one is folded away and takes a letter."""

    def __init__(self, span: PrestressedSpan, middle: Station) -> None:
        self.span = span
        self._stations = {span.path.L.value / 2: ("", middle)}  # each with its symbols' tag

    def stress(self, place: float, stage: Stage, fiber: Fiber) -> tuple[Station, Symbol]:
        span, sheet = self.span, self.span.member.sheet
        place = next((known for known in self._stations if close(known, place)), place)
        if place in self._stations:
            tag, station = self._stations[place]
            if (name := _name(stage, fiber, tag)) in sheet:
                return station, sheet[name]
        with sheet.folded(f"Working for the {fiber} {WHEN[stage]}, at {span.describe(place)}"):
            if place not in self._stations:
                tag = f"_{ascii_uppercase[len(self._stations) - 1]}"
                x = sheet.found(f"x{tag}", place, "from the left", SPAN)
                self._stations[place] = tag, span.write_station(x, tag)
            tag, station = self._stations[place]
            M = station.moments[stage]
            return station, _write_stress(span, stage, fiber, station.e, M, tag)


def _write_greatest_tension(sections: _WorkedSections) -> tuple[Station, Symbol]:
    span = sections.span
    height = -span.pressure_line("full", span.turning_points)
    highest = np.argmax(height >= height.max() - span.round_off)
    station, stress = sections.stress(float(span.turning_points[highest]), "full", "bottom")
    label = "greatest tension at the bottom"
    return station, span.member.sheet.let("ft", -stress, label, SMALL_STRESS)


def _worth_checking(
    span: PrestressedSpan, limits: Sequence[StressLimit]
) -> Iterator[tuple[StressLimit, float]]:
    """Each limit with its worst place. Of top and bottom, the safer is left out if it passes."""
    alike: dict[tuple[Stage, bool], list[tuple[float, StressLimit, float]]] = {}
    for limit in limits:
        place, _, room = span.tightest([limit])
        margin = room / span.moduli[limit.fiber].value
        alike.setdefault((limit.stage, limit.tension), []).append((margin, limit, place))
    for pair in alike.values():
        worse, safer = sorted(pair, key=lambda each: each[0])
        yield worse[1:]
        if safer[0] < 0:
            yield safer[1:]


def _check(sections: _WorkedSections, limit: StressLimit, place: float) -> None:
    span, sheet, stage = sections.span, sections.span.member.sheet, limit.stage
    if place == 0:
        stress = sheet[_name(stage if stage == "transfer" else "full", limit.fiber, "_end")]
    else:
        stress = sections.stress(place, stage, limit.fiber)[1]
    most = limit.at_end if span.near_end(np.array(place)) else limit.within
    within = stress >= -most if limit.tension else stress <= most
    sheet.check(within, f"{limit.label}, at {span.describe(place)}", _remedy(limit), limit.clause)


def _remedy(limit: StressLimit) -> str:
    if not limit.from_below:
        return "Lower the tendon there, or use a larger section or stronger concrete."
    if limit.stage != "transfer":
        return "Raise the tendon there, or use fewer strands or stronger concrete."
    bars = " The code also allows top bars that carry all the tension." * limit.tension
    return f"Raise the tendon there, use fewer strands, or wait for a higher {{fci}}.{bars}"


class BondedSteel(NamedTuple):
    """Steel at one depth. A tendon has a stress `fdc` even when the concrete beside it has none."""

    area: Symbol
    depth: Symbol
    modulus: Symbol
    fdc: Symbol | None
    tag: str


def _write_cracked_section(span: PrestressedSpan, station: Station, uncracked: Comparison) -> None:
    """Under the full service moment. Concrete takes no tension, and all else is elastic.

    A section that cannot be analyzed so is held to `uncracked`, the limit that it has passed.
    """
    member, sheet, Ma = span.member, span.member.sheet, station.moments["full"]
    if member.outline.is_round:
        remedy = "A round section cannot be analyzed cracked here. Add prestress, or change shape."
        sheet.check(uncracked, "Class U or T", remedy)
        return
    sheet.heading("The cracked section")
    with sheet.folded("Moduli, and the strand's stress at decompression"):
        Ec = section_steps.write_concrete_modulus(sheet, member.section, member.fc)
        tendons, bars = _write_tendons(span, station, Ec), _write_bars(member)
    state = _solve(span, Ec.value, [*tendons, *bars], Ma.value)
    if state is None:
        remedy = "This section cannot carry its service load. Lower the tendon, or add steel."
        sheet.check(uncracked, "tension that the section can hold", remedy)
        return
    c = sheet.found("c", state[0], "neutral axis at which the forces balance", LENGTH)
    kappa = sheet.found("kappa", state[1], "curvature that carries the moment", CURVATURE)
    top = sheet.let(
        "f_cracked", Ec * kappa * c, "concrete stress at the top", SMALL_STRESS, "24.5.2.3"
    )
    if not (intact := top <= flexure.BLOCK_STRESS * member.fc):
        remedy = "An elastic analysis does not apply. Enlarge the section, or its top flange."
        sheet.check(intact, "concrete does not crush in service", remedy)
    gains = {steel: _write_gain(member, steel, c, kappa) for steel in (*tendons, *bars)}
    with sheet.folded("Proof of equilibrium"):
        _write_proof(member, gains, Ec, c, kappa, Ma)

    lowest = max(tendons, key=lambda steel: steel.depth.value)
    rise = gains[lowest]
    if lowest.tag:
        rise = sheet.let("Deltafps", rise, "in the lowest tendon")
    outer = max(gains, key=lambda steel: steel.depth.value).depth
    cc = sheet.let("cc", member.outline.h - outer, "cover, taken to the lowest steel's center")
    prestress.control_cracks(sheet, rise, cc, any(bar.depth > c for bar in bars))
    if bars:
        most = max((gains[bar] for bar in bars), key=lambda stress: stress.value)
        sheet.check(most <= sheet["fy"], "bars stay elastic in service", "Add steel or prestress.")


def _write_tendons(span: PrestressedSpan, station: Station, Ec: Symbol) -> list[BondedSteel]:
    member, sheet, steels = span.member, span.member.sheet, []
    with sheet.unshown():
        strand = write_strand(sheet, member.section)
    Ep = sheet.given("Ep", strand.Ep, "strand modulus")
    for row in member.rows:
        depth = row.dp
        if station.e is not member.e:
            depth = sheet.let(f"dp_x{row.tag}", depth - (member.e - station.e), "its depth there")
        from_prestress = precompression(
            span.forces["full"], station.e, depth - member.yt, member.Ag, member.Ig
        )
        label = "strand stress once the concrete beside it is unstressed"
        fdc = sheet.let(f"fdc{row.tag}", span.fse + Ep / Ec * from_prestress, label)
        steels.append(BondedSteel(row.Aps, depth, Ep, fdc, row.tag))
    return steels


def _write_bars(member: PrestressedBeam) -> list[BondedSteel]:
    sheet, section = member.sheet, member.section
    if not section.all_layers:
        return []
    materials.steel_strength(sheet, section.fy)
    Es = materials.steel_modulus(sheet, section.Es)
    layers = section_steps.write_layers(sheet, section, "positive")
    return [BondedSteel(layer.As, layer.d, Es, None, layer.tag) for layer in layers]


def _solve(
    span: PrestressedSpan, Ec: float, steels: Sequence[BondedSteel], Ma: float
) -> tuple[float, float] | None:
    """The neutral axis and the curvature under Ma."""
    member = span.member
    reinforcement = [
        Reinforcement(
            [steel.area.value],
            [steel.depth.value],
            ElasticPlastic(math.inf, steel.modulus.value),
            prestrain=steel.fdc.value / steel.modulus.value if steel.fdc else 0.0,
        )
        for steel in steels
    ]
    concrete = Concrete(Bands(member.section.bands()), Polyline([0.0, 1.0], [0.0, Ec]))
    # The usual tolerance scales with the squash load, which has no end in elastic concrete.
    tolerance = 1e-10 * span.forces["full"].value
    loaded = LoadedSection(CrossSection([concrete], reinforcement), 0.0, tolerance)
    curvature = loaded.curvature_at(Ma, _TRIALS / member.outline.h.value)
    if math.isnan(curvature):
        return None
    c = float(loaded.top_strain(np.array([curvature]))[0]) / curvature
    return (c, curvature) if c > 0 else None


def _write_gain(member: PrestressedBeam, steel: BondedSteel, c: Symbol, kappa: Symbol) -> Symbol:
    stress = steel.modulus * kappa * (steel.depth - c)
    if steel.fdc:
        return member.sheet.let(f"Deltafps{steel.tag}", stress, "increase in strand stress")
    return member.sheet.let(f"f_bar{steel.tag}", stress, "tension in the bars")


def _write_proof(
    member: PrestressedBeam,
    gains: dict[BondedSteel, Symbol],
    Ec: Symbol,
    c: Symbol,
    kappa: Symbol,
    Ma: Symbol,
) -> None:
    sheet = member.sheet
    Q = sheet.let(
        "Qc", _moment_of_area(member.outline, c, 2), "first moment of the compressed area"
    )
    I = sheet.let("Ic", _moment_of_area(member.outline, c, 3), "its second moment")
    Cc = sheet.let("Cc", Ec * kappa * Q, "force in the concrete")
    tensions = []
    for steel, gain in gains.items():
        name, what, stress = (
            ("Tp", "tendon", steel.fdc + gain) if steel.fdc else ("Ts", "bars", gain)
        )
        tensions.append(
            (
                sheet.let(name + steel.tag, steel.area * stress, f"tension in the {what}"),
                steel.depth,
            )
        )
    sheet.let("SigmaF", Cc - total(T for T, _ in tensions), "out-of-balance force")
    moment = total([Ec * kappa * I, *(T * (depth - c) for T, depth in tensions)])
    sheet.let("M_inside", moment, f"moment of these forces, which is {{{Ma.name}}}", MOMENT)


def _moment_of_area(outline: Outline, c: Symbol, power: int) -> Expr:
    """Of the concrete above c, about c. Each change of width adds or removes a rectangle."""
    (top, bottom), b, h = outline.flanges(), outline.b, outline.h
    moment = (top.width if top else b) * c**power
    if top and c > top.thickness:
        moment -= (top.width - b) * (c - top.thickness) ** power
    if bottom and c > h - bottom.thickness:
        moment += (bottom.width - b) * (c - h + bottom.thickness) ** power
    if c > h:
        moment -= (bottom.width if bottom else b) * (c - h) ** power
    return moment / power


class StressDiagram(NamedTuple):
    """Compression is positive. The limits are magnitudes."""

    title: str
    top: Symbol
    bottom: Symbol
    max_tension: Symbol
    max_compression: Symbol


@dataclass(frozen=True, eq=False, repr=False)
class PrestressStresses(Result):
    """Compression is positive. `fi` is at transfer, `fs` under sustained and `f` under full load.

    Each is at midspan unless it ends in `_end`. `ft` is the greatest tension at the bottom
    anywhere in the span, which sets `stress_class`. Only Class C has a `Deltafps`.
    """

    section: Section
    stress_class: StressClass
    losses: PrestressLosses | None
    working: Sequence[StressDiagram]

    fi_top = Output[Quantity]()
    fi_bottom = Output[Quantity]()
    fs_top = Output[Quantity]()
    fs_bottom = Output[Quantity]()
    f_top = Output[Quantity]()
    f_bottom = Output[Quantity]()
    fi_top_end = Output[Quantity]()
    fi_bottom_end = Output[Quantity]()
    f_top_end = Output[Quantity]()
    f_bottom_end = Output[Quantity]()
    ft = Output[Quantity]()
    Deltafps = Output[Quantity | None]()

    headline = ("fi_top", "fi_bottom", "f_top", "f_bottom", "Deltafps")

    def picture(self) -> Picture:
        return _picture(self.section, self.working, self.stress_class, self.sheet.system)


def _picture(
    section: Section, diagrams: Sequence[StressDiagram], stress_class: str, system: System
) -> Picture:
    """The last diagram is in service, where tension sets the class and is no fault."""
    profile = profile_of(section, system)
    shape = concrete_panel(profile, share_y="depth")
    shape.title, shape.width, shape.pad = f"Class {stress_class}", 0.62, Pad(0.6, 2.0, 0.6, 2.0)
    add_steel(shape, profile)
    panels = [_panel(each, profile.h, system, each is diagrams[-1]) for each in diagrams]
    values = (
        f"{each.title}: {amount(each.top.value, SMALL_STRESS, system)} at the top and "
        f"{amount(each.bottom.value, SMALL_STRESS, system)} at the bottom."
        for each in diagrams
    )
    alt = " ".join([describe(section, system), "Compression is positive.", *values])
    return Picture([[shape, *panels]], alt, width=840)


def _panel(diagram: StressDiagram, h: float, system: System, in_service: bool) -> Panel:
    panel = Panel(
        diagram.title,
        x_title=titled("Compression", SMALL_STRESS, system),
        y_down=True,
        share_x="stress",
        share_y="depth",
        height=340,
        pad=Pad(1.0, 2.0, 1.0, 2.0),
    )
    top, bottom, tension, compression = (SMALL_STRESS.convert(f.value, system) for f in diagram[1:])
    add_signed(panel, [top, bottom], [0, h], diagram.title)
    for limit in (-tension, compression):
        panel.line(limit, [0, h], "limit", name="limit")
    faces: tuple[tuple[float, float, Side], ...] = (
        (diagram.top.value, 0, "above"),
        (diagram.bottom.value, h, "below"),
    )
    for stress, depth, side in faces:
        within = at_most(stress, diagram.max_compression.value) and (
            in_service or at_most(-stress, diagram.max_tension.value)
        )
        text = amount(stress, SMALL_STRESS, system) + ", too much" * (not within)
        x = SMALL_STRESS.convert(stress, system)
        panel.label(x, depth, text, sense(stress) if within else "limit", side, bold=not within)
    text = f"limit\n{amount(diagram.max_compression.value, SMALL_STRESS, system)}"
    panel.label(compression, h / 2, text, "limit", "left", size=SMALL, optional=True)
    return panel
