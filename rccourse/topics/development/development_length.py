"""How far a bar must run to reach its yield stress: straight, hooked or lapped."""

from dataclasses import dataclass
from itertools import pairwise

from rccourse.aci import development, materials
from rccourse.aci.development import Bond
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.figures.development import development_picture, lengths_panel, splitting_panel
from rccourse.model.bars import Bar, read_bar
from rccourse.model.materials import read_fc, read_fy, read_lam
from rccourse.model.placing import BarRow
from rccourse.model.section import Bending, Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Expr, ceil
from rccourse.topics.common import section_steps as steps
from rccourse.units.kinds import LENGTH, system_of, typed
from rccourse.units.numbers import at_most
from rccourse.units.reading import Given, optional, read, read_flag
from rccourse.units.registry import Quantity, plain


@dataclass(frozen=True, eq=False, repr=False)
class Development(Result):
    """`lap` is a class B splice. Both laps are None for a bar too large to be lapped."""

    bar: Bar
    _bond: Bond

    ld = Output[Quantity]()
    ldh = Output[Quantity]()
    ldh_tied = Output[Quantity]()
    lap = Output[Quantity | None]()
    lap_A = Output[Quantity | None]()

    headline = ("ld", "ldh", "lap")

    def picture(self) -> Picture:
        sheet, bond = self.sheet, self._bond
        db, ld, ldh = bond.db.value, sheet["ld"].value, sheet["ldh"].value
        lap = sheet["lap"].value if "lap" in sheet else None
        return development_picture(
            splitting_panel(db, bond.least_cover.value, bond.s.value, sheet.system),
            lengths_panel(ld, ldh, lap, development.hook_shape(db), sheet.system),
            str(self.bar),
        )


@calculation
def development_length(
    bar: str | Bar,
    fc: Given,
    fy: Given,
    cover: Given,
    spacing: Given,
    *,
    top: bool = False,
    epoxy: bool = False,
    Ktr: Given | None = None,
    lam: float | None = None,
    side_cover: Given | None = None,
    in_column: bool = False,
    code: str = DEFAULT_CODE,
) -> Development:
    """The development length of a bar in tension, straight and hooked, and its lap splices.

    `cover` is clear, to the bar itself, and `spacing` is centre to centre. A `top` bar has more
    than 12 in (300 mm) of concrete cast below it. `Ktr` is 40·Atr/(s·n) for the stirrups that cross
    a split; leaving it out is safe. Any `lam` below 1 counts as 0.75. `side_cover` is the clear
    cover at the side, if that differs, and `in_column` says that a hook ends in a column's core.
    """
    clear, centres = read(cover, LENGTH, "cover"), read(spacing, LENGTH, "spacing")
    concrete, steel = read_fc(fc), read_fy(fy)
    sheet = CodeSheet("Development length", system_of(clear, centres, concrete, steel), code)
    size = read_bar(bar).in_edition(sheet.code.metric)
    if at_most(plain(centres), plain(size.diameter)):
        raise InputError(
            f"spacing = {typed(centres)} is from centre to centre, so it must be more than the "
            f"bar's diameter, {LENGTH.show(plain(size.diameter), sheet.system)}.",
            "spacing",
        )
    index = read("0 in" if Ktr is None else Ktr, LENGTH, "Ktr", "not negative")
    side = optional(side_cover, lambda value: read(value, LENGTH, "side_cover"))
    bond = Bond(
        db=sheet.given("db", size.diameter, f"diameter of a {size} bar"),
        fc=materials.concrete_strength(sheet, concrete),
        fy=materials.steel_strength(sheet, steel),
        cover=sheet.given("cc", clear, "clear cover to the bar"),
        side_cover=None if side is None else sheet.given("cs", side, "clear cover at the side"),
        s=sheet.given("s", centres, "spacing, centre to centre"),
        Ktr=sheet.given("Ktr", index, "stirrups not counted" if Ktr is None else "stirrups' index"),
        top=read_flag(top, "top"),
        epoxy=read_flag(epoxy, "epoxy"),
        in_column=read_flag(in_column, "in_column"),
    )
    sheet.heading("Straight bar")
    grip = development.concrete_grip(sheet, bond.fc, lam is not None and read_lam(lam) < 1)
    basic, ld = development.straight_length(sheet, bond, grip)
    development.check_high_strength(sheet, bond, Ktr is not None)
    sheet.heading("Standard hook")
    ldh, _ = development.hook_lengths(sheet, bond, grip)
    sheet.heading("Lap splice")
    development.lap_lengths(sheet, bond, basic)
    sheet.conclusion = (
        f"A {size} bar needs {ld.value / bond.db.value:.0f} diameters. Give it "
        f"{rounded_up(sheet, ld)}, or {rounded_up(sheet, ldh)} with a hook."
    )
    return Development(sheet, bar=size, _bond=bond)


def rounded_up(sheet: CodeSheet, length: Expr) -> str:
    """A least length, as it would stand on a drawing."""
    return LENGTH.show(ceil(length, sheet.code.step).value, sheet.system)


def tension_rows(section: Section, bending: Bending) -> list[BarRow]:
    """The rows of bars in the half that is in tension, outermost first."""
    middle = plain(section.h) / 2

    def pulls(depth: float) -> bool:
        return depth > middle if bending == "positive" else depth < middle

    layers = [layer for layer in section.layers if pulls(plain(layer.depth))]
    if not layers or any(layer.bars is None for layer in layers):
        raise InputError(
            f"section needs its {'bottom' if bending == 'positive' else 'top'} steel as bars, like "
            '"3 #9 at 21.5 in", because bond depends on their size. Depths run from the top face.'
        )
    rows = [row for row in section.bar_rows if pulls(row.depth)]
    return rows[::-1] if bending == "positive" else rows


def bar_development(
    section: Section, bending: Bending, code: str, Ktr: Given | None = None
) -> Development:
    """For a section's tension bars: the largest, at the least cover and spacing of any."""
    spare = CodeSheet("", section.system, code)
    rows, h = tension_rows(section, bending), plain(section.h)
    bars = (layer.bars.bar for row in rows for layer in row.layers if layer.bars)
    bar = max(bars, key=lambda each: plain(each.diameter))
    radius = plain(bar.diameter) / 2
    cover = min(rows[0].depth, h - rows[0].depth) - radius
    side = min(row.width / 2 - row.x[-1] - max(row.diameters) / 2 for row in rows)
    spacing = min((b - a for row in rows for a, b in pairwise(row.x)), default=rows[0].width)
    below = max(h - row.depth for row in rows) - radius
    clear, centres, beside = (LENGTH.quantity(x, section.system) for x in (cover, spacing, side))
    return development_length(
        bar,
        section.fc,
        section.fy,
        cover=clear,
        spacing=centres,
        top=not at_most(below, development.top_bar_depth(spare.code).value),
        Ktr=Ktr,
        lam=steps.write_lightweight(spare, section)[1].value,
        side_cover=beside,
        code=code,
    )
