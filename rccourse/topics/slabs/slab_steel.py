"""The main bars at one place in a slab, as a size and a spacing."""

from dataclasses import dataclass
from typing import NamedTuple

from rccourse.aci import detailing, flexure, materials, service, slabs
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError
from rccourse.figures import Panel, Picture
from rccourse.figures.slabs import strip_panel
from rccourse.model.bars import Bar, read_bar
from rccourse.model.materials import read_fc, read_fy
from rccourse.model.section import Bending, read_bending
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Expr, Symbol, maximum, minimum
from rccourse.units.kinds import LENGTH, MOMENT, system_of
from rccourse.units.reading import Given, read
from rccourse.units.registry import Quantity

THICKEN = "Thicken the slab."


@dataclass(frozen=True, eq=False, repr=False)
class SlabSteel(Result):
    """Areas and moments are for one strip. `s` is None if the slab is too thin for any."""

    bar: Bar
    bending: Bending

    Mu = Output[Quantity]()
    As_required = Output[Quantity | None]("As_req")
    As_min = Output[Quantity]()
    s = Output[Quantity | None]()
    As = Output[Quantity | None]()
    phiMn = Output[Quantity | None]()

    headline = ("As_required", "As_min", "s", "phiMn")

    @property
    def bars(self) -> str:
        """Such as "#4 at 12 in"."""
        return f"{self.bar} at {self.sheet['s']}" if "s" in self.sheet else "none will do"

    def picture(self) -> Picture:
        return Picture([[steel_panel(self, "")]], f"A strip of slab with {self.bars}.")


def steel_panel(steel: SlabSteel, title: str) -> Panel:
    """The strip in section."""
    sheet = steel.sheet
    b, h, d, db = (sheet[name].value for name in ("b", "h", "d", "db"))
    s = sheet["s"].value if "s" in sheet else None
    depth = d if steel.bending == "positive" else h - d
    return strip_panel(title, b, h, depth, db, s, steel.bars, sheet.system)


class _StripSection(NamedTuple):
    b: Symbol
    h: Symbol
    fc: Symbol
    fy: Symbol
    Ab: Symbol
    db: Symbol
    cc: Symbol
    phi: Symbol


@calculation
def slab_steel(
    Mu: Given,
    h: Given,
    fc: Given,
    fy: Given,
    bar: str | Bar,
    cover: Given,
    bending: Bending = "positive",
    *,
    code: str = DEFAULT_CODE,
) -> SlabSteel:
    """The widest spacing of `bar` that carries `Mu` on a strip 12 in (1 m) wide."""
    thickness, sense = read(h, LENGTH, "h"), read_bending(bending)
    sheet = CodeSheet("Slab steel", system_of(thickness), code)
    size = read_bar(bar).in_edition(sheet.code.metric)
    demand = sheet.given("Mu", abs(read(Mu, MOMENT, "Mu", "any")), "factored moment")
    strip = _StripSection(
        b=sheet.given("b", slabs.strip_width(sheet.code), "strip"),
        h=sheet.given("h", thickness, "thickness"),
        fc=materials.concrete_strength(sheet, read_fc(fc)),
        fy=materials.steel_strength(sheet, read_fy(fy)),
        Ab=sheet.given("Ab", size.area, f"area of one {size}"),
        db=sheet.given("db", size.diameter, "its diameter"),
        cc=sheet.given("cc", read(cover, LENGTH, "cover"), "cover"),
        phi=sheet.given("phi", flexure.PHI_TENSION, "if tension-controlled", clause="21.2.2"),
    )
    d = write_depth(sheet, strip.h, strip.cc, strip.db)
    As_min = slabs.minimum_steel(sheet, strip.b, strip.h, strip.fy)
    a_max, phiMn_max = _write_most(sheet, strip, d)
    if sheet.check(demand <= phiMn_max, "the slab is thick enough to bend", THICKEN, "7.3.3.1"):
        rho = flexure.required_ratio(sheet, demand, strip.phi, strip.b, d, strip.fc, strip.fy)
        As_req = sheet.let("As_req", rho * strip.b * d, "steel for strength")
        s = _write_spacing(sheet, strip, maximum(As_req, As_min))
        _check_strength(sheet, strip, s, d, a_max, demand)
        sheet.conclusion = f"Use {size} at {s}."
    else:
        sheet.conclusion = "The slab is too thin for this moment."
    return SlabSteel(sheet, bar=size, bending=sense)


def write_depth(sheet: CodeSheet, h: Symbol, cover: Symbol, db: Symbol) -> Symbol:
    if cover + db / 2 >= h / 2:
        raise InputError(
            f"h = {h} leaves no room for {db} bars under {cover} of cover. "
            "Give a larger h, or a smaller cover or bar.",
            "h",
        )
    return sheet.let("d", h - cover - db / 2, "effective depth")


def _write_most(sheet: CodeSheet, strip: _StripSection, d: Symbol) -> tuple[Symbol, Symbol]:
    """The deepest block that is tension-controlled, and the strength that it gives."""
    with sheet.folded("The most it can carry"):
        Es, eps_cu = materials.steel_modulus(sheet), flexure.crushing_strain(sheet)
        a_max = flexure.deepest_block(sheet, d, strip.fc, strip.fy, Es, eps_cu)
        force = flexure.BLOCK_STRESS * strip.fc * strip.b * a_max
        most = strip.phi * force * (d - a_max / 2)
        return a_max, sheet.let("phiMn_max", most, "design strength then")


def _write_spacing(sheet: CodeSheet, strip: _StripSection, As: Expr) -> Symbol:
    s_req = sheet.let("s_req", strip.Ab * strip.b / As, "spacing that gives the steel")
    s_slab = slabs.main_spacing_limit(sheet, strip.h)
    with sheet.folded("The limit that keeps cracks narrow"):
        fs = service.service_steel_stress(sheet, strip.fy)
        s_max = service.bar_spacing_limit(sheet, fs, strip.cc)
    s = detailing.rounded_spacing(sheet, minimum(s_req, s_slab, s_max))
    with sheet.unshown():
        gap = detailing.clear_spacing(sheet, strip.db)
    remedy = "Use less cover." if s_max < s_req else "Use a larger bar, or thicken the slab."
    sheet.check(s - strip.db >= gap, "the bars fit", remedy, "25.2.1")
    return s


def _check_strength(
    sheet: CodeSheet, strip: _StripSection, s: Symbol, d: Symbol, a_max: Symbol, Mu: Symbol
) -> None:
    As = sheet.let("As", strip.Ab * strip.b / s, "steel provided")
    a = As * strip.fy / (flexure.BLOCK_STRESS * strip.fc * strip.b)
    a = sheet.let("a", a, "depth of the stress block", clause="22.2.2.4.1")
    remedy = "Use a smaller bar, or thicken the slab."
    if sheet.check(a <= a_max, "tension-controlled", remedy, "7.3.3.1"):
        phiMn = sheet.let("phiMn", strip.phi * As * strip.fy * (d - a / 2), "design strength")
        sheet.check(phiMn >= Mu, "flexural strength", THICKEN, "7.5.1.1")
