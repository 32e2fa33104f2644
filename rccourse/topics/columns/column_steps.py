"""The lines that every calculation on a column shares."""

from dataclasses import dataclass

from rccourse.aci import columns, flexure
from rccourse.aci.editions import CodeSheet
from rccourse.mechanics.arrays import Floats
from rccourse.model.hoops import Core, Hoops
from rccourse.model.section import Section
from rccourse.sheet.expression import Symbol, total
from rccourse.topics.flexure.crushing_steps import CrushingInputs
from rccourse.topics.section_steps import PI
from rccourse.units.kinds import LENGTH
from rccourse.units.registry import plain


@dataclass(frozen=True)
class Reduction:
    """The rule for φ, to write for one point or to apply to a whole curve."""

    eps_ty: Symbol
    eps_tc: Symbol
    spiral: bool

    def write(self, sheet: CodeSheet, eps_t: Symbol) -> Symbol:
        return flexure.phi(sheet, eps_t, self.eps_ty, self.eps_tc, self.spiral)

    def __call__(self, eps_t: Floats) -> Floats:
        return columns.phi_curve(eps_t, self.eps_ty, self.eps_tc, self.spiral)


@dataclass(frozen=True)
class Confinement:
    """`bc` is the core's smaller size."""

    bc: Symbol
    s: Symbol
    fyt: Symbol
    rho_s: Symbol


def write_limits(sheet: CodeSheet, section: Section, given: CrushingInputs) -> Reduction:
    """The steel, the two ends of the diagram, and the strains between which φ changes."""
    Ag = sheet["Ag"]
    Ast = sheet.let("Ast", total(steel.As for steel in given.layers), "all the steel")
    columns.check_steel_ratio(sheet, Ast, Ag)
    _check_hoops(sheet, section, given)
    sheet.heading("Axial load alone")
    P0 = columns.squash_load(sheet, given.fc, given.fy, Ag, Ast)
    columns.greatest_load(sheet, P0, given.spiral)
    columns.tensile_strength(sheet, given.fy, Ast)
    sheet.heading("Axial load with moment")
    sheet.note("Moments are about the gross centroid. The column is short: no slenderness.")
    eps_ty = flexure.yield_strain(sheet, given.fy, given.Es)
    return Reduction(eps_ty, flexure.tension_controlled_strain(sheet, eps_ty), given.spiral)


def _check_hoops(sheet: CodeSheet, section: Section, given: CrushingInputs) -> None:
    if section.spiral and section.core:
        with sheet.folded("Spiral"):
            core = write_confinement(sheet, section, section.spiral, section.core)
            Ach = sheet.let("Ach", PI * core.bc**2 / 4, "area of the core")
            columns.check_spiral(sheet, core.rho_s, sheet["Ag"], Ach, given.fc, core.fyt)
            spiral = section.spiral.bar
            dt = sheet.given("dt", spiral.diameter, f"diameter of a {spiral}")
            columns.check_spiral_pitch(sheet, core.s, dt)
    elif section.ties and section.bar_rows:
        with sheet.folded("Ties"):
            s = sheet.given("s", section.ties.spacing, "spacing of the ties")
            dt = sheet.given("dt", section.ties.bar.diameter, f"diameter of a {section.ties.bar}")
            smallest = min(min(row.diameters) for row in section.bar_rows)
            db = sheet.given("db", LENGTH.quantity(smallest, sheet.system), "smallest main bar")
            side = min(given.outline.b, given.outline.h, key=lambda size: size.value)
            columns.check_tie_spacing(sheet, s, db, dt, side)
            bars = (layer.bars.bar for layer in section.all_layers if layer.bars)
            columns.check_tie_size(sheet, dt, max(bars, key=lambda bar: plain(bar.diameter)))


def write_confinement(sheet: CodeSheet, section: Section, hoops: Hoops, core: Core) -> Confinement:
    kind = "spiral" if section.spiral else "ties"
    At = sheet.given("At", hoops.bar.area, f"area of one {hoops.bar}")
    s = sheet.given("s", hoops.spacing, f"spacing of the {kind}")
    fyt = sheet.given("fyt", section.fyt or section.fy, f"yield strength of the {kind}")
    narrow, wide = (LENGTH.quantity(size, sheet.system) for size in sorted(core[:2]))
    size = "diameter" if core.is_round else "shorter side"
    bc = sheet.given("bc", narrow, f"core's {size}, to the outside of the {kind}")
    if core.is_round:
        share = 4 * At / (bc * s)
    else:
        hc = sheet.given("hc", wide, "its longer side")
        share = sheet.given("n_legs", hoops.legs, "legs each way") * At * (bc + hc) / (bc * hc * s)
    return Confinement(
        bc, s, fyt, sheet.let("rho_s", share, f"volume of {kind} per volume of core")
    )


def is_symmetric(section: Section) -> bool:
    """Whether it is the same section when turned upside down."""
    h = plain(section.h)
    steel = [(plain(layer.depth), plain(layer.area)) for layer in section.all_layers]
    return mirrors(steel, h) and mirrors(
        [((top + bottom) / 2, width * (bottom - top)) for width, top, bottom in section.bands()], h
    )


def mirrors(areas: list[tuple[float, float]], across: float) -> bool:
    """Whether these (position, area) are unchanged when each position is taken from `across`."""
    net: dict[float, float] = {}
    for position, area in areas:
        for place, signed in ((position, area), (across - position, -area)):
            net[round(place + 1e-4, 2)] = net.get(round(place + 1e-4, 2), 0.0) + signed
    return all(abs(area) < 1e-3 for area in net.values())
