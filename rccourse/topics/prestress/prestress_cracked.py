"""Partial prestress: the elastic stresses in a Class C section, once it has cracked."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rccourse.aci import materials, prestress
from rccourse.mechanics.balance import LoadedSection
from rccourse.mechanics.laws import ElasticPlastic, Polyline
from rccourse.mechanics.section import Concrete, CrossSection, Reinforcement
from rccourse.mechanics.shapes import Bands
from rccourse.sheet.expression import Comparison, Expr, Symbol, total
from rccourse.topics.common import section_steps
from rccourse.topics.common.section_steps import Outline
from rccourse.topics.prestress.prestress_span import PrestressedSpan, Station
from rccourse.topics.prestress.prestress_steps import PrestressedBeam
from rccourse.topics.prestress.tendon_steps import precompression, write_strand
from rccourse.units.kinds import CURVATURE, LENGTH, MOMENT, SMALL_STRESS

_TRIALS = np.concatenate([[0.0], np.geomspace(1e-5, 1.0, 24)])  # curvature times height


class BondedSteel(NamedTuple):
    """Steel at one depth. A tendon has a stress `fdc` even when the concrete beside it has none."""

    area: Symbol
    depth: Symbol
    modulus: Symbol
    fdc: Symbol | None
    tag: str


def write_cracked_section(span: PrestressedSpan, station: Station, uncracked: Comparison) -> None:
    """Under the full service moment. Concrete takes no tension, and all else is elastic.

    A section that cannot be analysed so is held to `uncracked`, the limit that it has passed.
    """
    member, sheet, Ma = span.member, span.member.sheet, station.moments["full"]
    if member.outline.is_round:
        remedy = "A round section cannot be analysed cracked here. Add prestress, or change shape."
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
    sheet.let("f_cracked", Ec * kappa * c, "concrete stress at the top", SMALL_STRESS, "24.5.2.3")
    gains = {steel: _write_gain(member, steel, c, kappa) for steel in (*tendons, *bars)}
    with sheet.folded("Proof of equilibrium"):
        _write_proof(member, gains, Ec, c, kappa, Ma)

    lowest = max(tendons, key=lambda steel: steel.depth.value)
    rise = gains[lowest]
    if lowest.tag:
        rise = sheet.let("Deltafps", rise, "in the lowest tendon")
    outer = max(gains, key=lambda steel: steel.depth.value).depth
    cc = sheet.let("cc", member.outline.h - outer, "cover, taken to the lowest steel's centre")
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
        squeeze = precompression(
            span.forces["full"], station.e, depth - member.yt, member.Ag, member.Ig
        )
        label = "strand stress once the concrete beside it is unstressed"
        fdc = sheet.let(f"fdc{row.tag}", span.fse + Ep / Ec * squeeze, label)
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
        return member.sheet.let(f"Deltafps{steel.tag}", stress, "rise in strand stress")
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
    pulls = []
    for steel, gain in gains.items():
        name, what, stress = (
            ("Tp", "tendon", steel.fdc + gain) if steel.fdc else ("Ts", "bars", gain)
        )
        pulls.append(
            (sheet.let(name + steel.tag, steel.area * stress, f"pull in the {what}"), steel.depth)
        )
    sheet.let("SigmaF", Cc - total(T for T, _ in pulls), "out-of-balance force")
    moment = total([Ec * kappa * I, *(T * (depth - c) for T, depth in pulls)])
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
