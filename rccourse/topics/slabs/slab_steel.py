"""The main bars at one place in a slab, as a size and a spacing."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rccourse.aci import detailing, flexure, materials, service, slabs
from rccourse.figures.captions import amount, stated
from rccourse.figures.scene import Pad
from rccourse.model.bars import Bar, read_bar
from rccourse.model.section import Bending, read_bending
from rccourse.topics import (
    DEFAULT_CODE,
    LENGTH,
    MOMENT,
    CodeSheet,
    Input,
    InputError,
    Output,
    Panel,
    Picture,
    Quantity,
    Result,
    Symbol,
    calculation,
    maximum,
    minimum,
    read_fc,
    read_fy,
    system_of,
)
from rccourse.topics.common.strain_compatibility import moment_of_couple, write_block_depth
from rccourse.units.reading import read

THICKEN = "Thicken the slab."


@calculation
def slab_steel(
    Mu: Input,
    h: Input,
    fc: Input,
    fy: Input,
    bar: str | Bar,
    cover: Input,
    bending: Bending = "positive",
    *,
    code: str = DEFAULT_CODE,
) -> "SlabSteel":
    """The largest spacing of `bar` that carries `Mu` on a strip 12 in (1 m) wide."""
    sheet = CodeSheet("Slab steel", system_of(h), code)
    bar, bending = read_bar(bar).in_edition(sheet.code.metric), read_bending(bending)
    Mu = sheet.given("Mu", abs(read(Mu, MOMENT, "Mu", "any")), "factored moment")
    b = sheet.given("b", slabs.strip_width(sheet.code), "strip")
    h = sheet.read("h", h, LENGTH, "thickness")
    fc = materials.concrete_strength(sheet, read_fc(fc))
    fy = materials.steel_strength(sheet, read_fy(fy))
    Ab = sheet.given("Ab", bar.area, f"area of one {bar}")
    db = sheet.given("db", bar.diameter, "its diameter")
    cc = sheet.read("cover", cover, LENGTH, "cover", step="cc")
    phi = sheet.given(
        "phi",
        flexure.PHI_TENSION,
        "strength reduction factor, if tension-controlled",
        clause="21.2.2",
    )
    d = write_depth(sheet, h, cc, db)
    As_min = slabs.minimum_steel(sheet, b, h, fy)
    working = SteelWorking(Mu, b, h, d, db, As_min)

    block_stress = flexure.BLOCK_STRESS * fc
    with sheet.folded("Maximum tension-controlled strength"):
        Es, eps_cu = materials.steel_modulus(sheet), flexure.crushing_strain(sheet)
        a_max = flexure.deepest_block(sheet, d, fc, fy, Es, eps_cu)
        most = phi * (block_stress * b * a_max) * (d - a_max / 2)
        phiMn_max = sheet.let("phiMn_max", most, "design strength then")
    if not sheet.check(Mu <= phiMn_max, "the slab is thick enough to bend", THICKEN, "7.3.3.1"):
        sheet.conclusion = "The slab is too thin for this moment."
        return SlabSteel(sheet, bar, bending, working)

    rho = flexure.required_ratio(sheet, Mu, phi, b, d, fc, fy)
    As_req = sheet.let("As_req", rho * b * d, "required tension reinforcement")
    s_req = sheet.let("s_req", Ab * b / maximum(As_req, As_min), "spacing that provides it")
    s_slab = slabs.main_spacing_limit(sheet, h)
    with sheet.folded("Maximum spacing for crack control"):
        s_max = service.bar_spacing_limit(sheet, service.service_steel_stress(sheet, fy), cc)
    s = detailing.rounded_spacing(sheet, minimum(s_req, s_slab, s_max))
    with sheet.unshown():
        gap = detailing.clear_spacing(sheet, db)
    remedy = "Use less cover." if s_max < s_req else "Use a larger bar, or thicken the slab."
    sheet.check(s - db >= gap, "the bars fit", remedy, "25.2.1")

    As = sheet.let("As", Ab * b / s, "reinforcement provided")
    a = write_block_depth(sheet, As, fy, block_stress, b)
    phiMn, remedy = None, "Use a smaller bar, or thicken the slab."
    if sheet.check(a <= a_max, "tension-controlled", remedy, "7.3.3.1"):
        phiMn = sheet.let("phiMn", phi * moment_of_couple(As, fy, d, a), "design strength")
        sheet.check(phiMn >= Mu, "flexural strength", THICKEN, "7.5.1.1")
    sheet.conclusion = f"Use {bar} at {s}."
    return SlabSteel(sheet, bar, bending, working._replace(As_req=As_req, s=s, As=As, phiMn=phiMn))


def write_depth(sheet: CodeSheet, h: Symbol, cover: Symbol, db: Symbol) -> Symbol:
    if cover + db / 2 >= h / 2:
        raise InputError(
            f"h = {h} leaves no room for {db} bars under {cover} of cover. "
            "Give a larger h, or a smaller cover or bar.",
            "h",
        )
    return sheet.let("d", h - cover - db / 2, "effective depth")


class SteelWorking(NamedTuple):
    """A slab that is too thin lacks the last of these."""

    Mu: Symbol
    b: Symbol
    h: Symbol
    d: Symbol
    db: Symbol
    As_min: Symbol
    As_req: Symbol | None = None
    s: Symbol | None = None
    As: Symbol | None = None
    phiMn: Symbol | None = None


@dataclass(frozen=True, eq=False, repr=False)
class SlabSteel(Result):
    """Areas and moments are for one strip. `s` is None if the slab is too thin for any."""

    bar: Bar
    bending: Bending
    working: SteelWorking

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
        return f"{self.bar} at {self.working.s}" if self.working.s else "no bars that work"

    def picture(self) -> Picture:
        return Picture([[steel_panel(self, "")]], f"A strip of slab with {self.bars}.")


def steel_panel(steel: SlabSteel, title: str) -> Panel:
    """A cut across the main bars, to scale, with the strip `b` marked on a few feet of slab."""
    at, system = steel.working, steel.sheet.system
    b, h, db, s = at.b.value, at.h.value, at.db.value, at.s.value if at.s else None
    depth = at.d.value if steel.bending == "positive" else h - at.d.value
    panel = Panel(title, height=190, equal=True, y_down=True, pad=Pad(9, 2.8, 9, 2.8))
    width = max(2.5 * b, 4 * h, 3 * (s or 0))
    half, strip, thick, level = LENGTH.convert(np.array([width / 2, b / 2, h, depth]), system)
    panel.rectangle((-half, half), (0, thick), "concrete")
    near, far = (thick, 0) if depth > h / 2 else (0, thick)
    if s:
        count = 2 * int((width - 2 * db + s) / (2 * s))
        x = LENGTH.convert(s * (np.arange(count) - (count - 1) / 2), system)
        panel.circles(x, level, LENGTH.convert(db / 2, system), name="main bars")
        ends = [(x[count // 2 + i], near) for i in (-1, 0)]
        panel.dimension(ends[0], ends[1], steel.bars, "below" if near else "above", role="ink")
    text = f"strip, {amount(b, LENGTH, system)}"
    panel.dimension((-strip, far), (strip, far), text, "below" if far else "above")
    panel.dimension((-half, 0), (-half, thick), stated("h", h, LENGTH, system), "left")
    d = stated("d", max(depth, h - depth), LENGTH, system)
    panel.dimension((half, far), (half, level), d, "right")
    return panel
