"""How far a bar must run to reach its yield stress: straight, hooked or lapped."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rccourse.aci import detailing, development, materials
from rccourse.aci.development import Bond
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError
from rccourse.figures.captions import amount, said, stated
from rccourse.figures.marks import Floats
from rccourse.figures.parts import add_crack
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.text import NOTE
from rccourse.model.bars import Bar
from rccourse.model.materials import read_fc, read_fy, read_lam
from rccourse.model.placing import BarRow
from rccourse.model.section import Bending, Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Expr, Symbol, ceil, maximum, minimum
from rccourse.sheet.sheet import Input
from rccourse.topics.common import section_steps as steps
from rccourse.units.kinds import LENGTH, System
from rccourse.units.numbers import at_most
from rccourse.units.reading import optional, read_flag, system_of
from rccourse.units.registry import Quantity, plain


@calculation
def development_length(
    bar: str | Bar,
    fc: Input,
    fy: Input,
    cover: Input,
    spacing: Input,
    *,
    top: bool = False,
    epoxy: bool = False,
    Ktr: Input | None = None,
    lam: float | None = None,
    side_cover: Input | None = None,
    in_column: bool = False,
    code: str = DEFAULT_CODE,
) -> Development:
    """The development length of a bar in tension, straight and hooked, and its lap splices.

    `cover` is clear, to the bar itself, and `spacing` is center to center. A `top` bar has more
    than 12 in (300 mm) of concrete cast below it. `Ktr` is 40·Atr/(s·n) for the stirrups that cross
    a split; leaving it out is safe. Any `lam` below 1 counts as 0.75. `side_cover` is the clear
    cover at the side, if that differs, and `in_column` says that a hook ends in a column's core.
    """
    sheet = CodeSheet("Development length", system_of(cover, spacing, fc, fy), code)
    size = sheet.read_bar(bar, "bar")
    index = "stirrups not counted" if Ktr is None else "transverse reinforcement index"
    bond = Bond(
        db=sheet.given("db", size.diameter, f"diameter of a {size} bar"),
        fc=materials.concrete_strength(sheet, read_fc(fc)),
        fy=materials.steel_strength(sheet, read_fy(fy)),
        cover=sheet.read("cover", cover, LENGTH, "clear cover to the bar", step="cc"),
        side_cover=optional(
            side_cover,
            lambda cs: sheet.read("side_cover", cs, LENGTH, "clear cover at the side", step="cs"),
        ),
        s=sheet.read("spacing", spacing, LENGTH, "spacing, center to center", step="s"),
        Ktr=sheet.read("Ktr", "0 in" if Ktr is None else Ktr, LENGTH, index, sign="not negative"),
        top=read_flag(top, "top"),
        epoxy=read_flag(epoxy, "epoxy"),
        in_column=read_flag(in_column, "in_column"),
    )
    db, fy = bond.db, bond.fy
    sheet.require(bond.s > db, "measured center to center, and so be more than the bar's diameter")
    if (gap := bond.s - db) < (least := detailing.clear_spacing(sheet.scratch(), db)):
        clear = LENGTH.show(gap.value, sheet.system)
        sheet.warn(f"The bars are only {clear} clear of each other, and the code needs {least}.")

    sheet.heading("Straight bar")
    root = development.limited_root(sheet, bond.fc, lam is not None and read_lam(lam) < 1)
    psi = development.straight_factors(sheet, bond)
    to_face, to_next = bond.least_cover + db / 2, bond.s / 2
    splits = "the cover splits first" if to_face < to_next else "it splits from bar to bar"
    cb = sheet.let("cb", minimum(to_face, to_next), f"concrete around the bar; {splits}")
    ratio = (cb + bond.Ktr) / db
    label = "confinement" if ratio <= 2.5 else "confinement, capped: the bar would pull out"
    k_conf = sheet.let("k_conf", minimum(ratio, 2.5), label, clause="25.4.2.4")
    if sheet.code.metric:
        formula = fy * psi * db / (1.1 * root * k_conf)
    else:
        formula = 3 * fy * psi * db / (40 * root * k_conf)
    ld_0 = sheet.let("ld_0", formula, "development length by the equation", clause="25.4.2.4")
    shortest = sheet.code.value("12 in", "300 mm")
    ld = sheet.let("ld", maximum(ld_0, shortest), "development length", clause="25.4.2.1")
    development.check_high_strength(sheet, bond, Ktr is not None)

    sheet.heading("Standard hook")
    ldh, ldh_tied = development.hook_lengths(sheet, bond, root)

    sheet.heading("Lap splice")
    lap = development.lap_lengths(sheet, bond, ld_0)
    sheet.conclusion = (
        f"A {size} bar needs {ld.value / db.value:.0f} diameters. Give it "
        f"{rounded_up(sheet, ld)}, or {rounded_up(sheet, ldh)} with a hook."
    )
    return Development(sheet, bar=size, working=DevelopmentWorking(bond, ld, ldh, ldh_tied, lap))


def rounded_up(sheet: CodeSheet, length: Expr) -> str:
    """A least length, as it would stand on a drawing."""
    return LENGTH.show(ceil(length, sheet.code.step).value, sheet.system)


def tension_rows(section: Section, bending: Bending) -> list[BarRow]:
    """The rows of bars in the half that is in tension, outermost first."""
    middle = plain(section.h) / 2

    def in_tension(depth: float) -> bool:
        return depth > middle if bending == "positive" else depth < middle

    layers = [layer for layer in section.layers if in_tension(plain(layer.depth))]
    if not layers or any(layer.bars is None for layer in layers):
        raise InputError(
            f"section needs its {'bottom' if bending == 'positive' else 'top'} steel as bars, like "
            '"3 #9 at 21.5 in", because bond depends on their size. Depths run from the top face.',
            "section",
        )
    rows = [row for row in section.bar_rows if in_tension(row.depth)]
    return rows[::-1] if bending == "positive" else rows


def bar_development(
    section: Section, bending: Bending, code: str, Ktr: Input | None = None
) -> Development:
    """For a section's tension bars: the largest, at the least cover and spacing of any."""
    scratch = CodeSheet("", section.system, code)
    rows, h = tension_rows(section, bending), plain(section.h)
    bars = (layer.bars.bar for row in rows for layer in row.layers if layer.bars)
    bar = max(bars, key=lambda each: plain(each.diameter))
    radius = plain(bar.diameter) / 2
    cover = min(rows[0].depth, h - rows[0].depth) - radius
    side = min(row.width / 2 - row.x[-1] - max(row.diameters) / 2 for row in rows)
    spacing = min((b - a for row in rows for a, b in pairwise(row.x)), default=rows[0].width)
    below = max(h - row.depth for row in rows) - radius
    clear, centers, beside = (LENGTH.quantity(x, section.system) for x in (cover, spacing, side))
    return development_length(
        bar,
        section.fc,
        section.fy,
        cover=clear,
        spacing=centers,
        top=not at_most(below, development.top_bar_depth(scratch.code).value),
        Ktr=Ktr,
        lam=steps.write_lightweight(scratch, section)[1].value,
        side_cover=beside,
        code=code,
    )


class DevelopmentWorking(NamedTuple):
    bond: Bond
    ld: Symbol
    ldh: Symbol
    ldh_tied: Symbol
    lap: Symbol | None


@dataclass(frozen=True, eq=False, repr=False)
class Development(Result):
    """`lap` is a class B splice. Both laps are None for a bar too large to be lapped."""

    bar: Bar
    working: DevelopmentWorking

    ld = Output[Quantity]()
    ldh = Output[Quantity]()
    ldh_tied = Output[Quantity]()
    lap = Output[Quantity | None]()
    lap_A = Output[Quantity | None]()

    headline = ("ld", "ldh", "lap")

    def picture(self) -> Picture:
        (bond, ld, ldh, _, lap), system = self.working, self.sheet.system
        db = bond.db.value
        end = _splitting_panel(db, bond.least_cover.value, bond.s.value, system)
        hook = development.hook_shape(db)
        side = _lengths_panel(ld.value, ldh.value, lap.value if lap else None, hook, system)
        alt = f"The concrete around a {self.bar} bar: {said(end)}. From the side: {said(side)}."
        return Picture([[end, side]], alt, width=820)


Hook = tuple[float, float]  # the bend's diameter and the tail's length, in mm


def _splitting_panel(db: float, cover: float, s: float, system: System) -> Panel:
    """Two bars in end view. The ring around each grows until it meets a face or the other ring."""
    panel = Panel("End view", equal=True, height=340, width=0.9, pad=Pad(6.4, 3.2, 0.8, 3.6))
    radius, y, half = (LENGTH.convert(value, system) for value in (db / 2, cover + db / 2, s / 2))
    cb = min(y, half)
    side, top = half + 1.25 * cb, y + 1.4 * cb
    panel.rectangle((-side, side), (0, top), "concrete")
    angles = np.linspace(0, 2 * np.pi, 49)
    for x in (-half, half):
        panel.area(x + cb * np.cos(angles), y + cb * np.sin(angles), "compression", name="ring")
    through_cover = y < half
    if through_cover:
        add_crack(panel, (-half, 0), (-half, y))
        add_crack(panel, (half, 0), (half, y))
    else:
        add_crack(panel, (-half, y), (half, y))
    panel.circles([-half, half], y, radius, name="bars")
    panel.dimension((-half, top), (half, top), stated("s", s, LENGTH, system), "above")
    text = f"cover\n{amount(cover, LENGTH, system)}"
    panel.dimension((-side, 0), (-side, y - radius), text, "left")
    where = "through the cover" if through_cover else "from bar to bar"
    text = f"{stated('cb', min(cover + db / 2, s / 2), LENGTH, system)}:\nit splits {where}"
    panel.label(0, 0, text, "demand", "below", gap=0.9, size=NOTE)
    return panel


def _lengths_panel(ld: float, ldh: float, lap: float | None, hook: Hook, system: System) -> Panel:
    """Three bars in tension. Both axes have one scale, so that the hook's bend is round."""
    panel = Panel(
        "Side view (depths not to scale)",
        equal=True,
        y_down=True,
        height=340,
        width=1.2,
        pad=Pad(4.6, 2.2, 2.6, 0.6),
    )
    straight, hooked, lapped = (LENGTH.convert(value, system) for value in (ld, ldh, lap or 0))
    back = 1.1 * max(straight, hooked, lapped)
    depth = 0.14 * back  # of each block of concrete; the hook's is twice this
    tops = 0.0, 2 * depth, 5 * depth
    levels = [top + 0.4 * depth for top in tops]

    def add_block(row: int, start: float, end: float, text: str) -> None:
        panel.rectangle((0, back), (tops[row], tops[row] + depth * (1 + (row == 1))), "concrete")
        panel.markers(0, levels[row], "demand", "pull left")
        panel.dimension((start, tops[row]), (end, tops[row]), text, "above", 0.7)

    add_block(0, 0, straight, f"straight, {stated('ld', ld, LENGTH, system)}")
    panel.line([0, straight], levels[0], "steel", name="straight")
    add_block(1, 0, hooked, f"hooked, {stated('ldh', ldh, LENGTH, system)}")
    radius, tail = LENGTH.convert(hook[0] / 2, system), LENGTH.convert(hook[1], system)
    scale = min(1.4 * depth / (radius + tail), 1)  # a hook that is too deep shrinks as a whole
    x, y = hook_outline(hooked, levels[1], scale * radius, scale * radius, scale * (radius + tail))
    panel.line([0, *x], [levels[1], *y], "steel", name="hooked")
    if lap:
        start, end = (back - lapped) / 2, (back + lapped) / 2
        add_block(2, start, end, f"class B lap, {amount(lap, LENGTH, system)}")
        panel.line([0, end], levels[2], "steel", name="lapped")
        panel.line([start, back], levels[2] + 0.2 * depth, "steel")
        panel.markers(back, levels[2] + 0.2 * depth, "demand", "pull right")
    else:
        panel.label(back / 2, levels[2], "too large to be lapped", "note", "below")
    panel.include(y=6 * depth)
    return panel


def hook_outline(
    back: float, level: float, across: float, down: float, drop: float
) -> tuple[Floats, Floats]:
    """A quarter turn of radii `across` and `down` that ends at x = `back`, and then the tail."""
    angles = np.linspace(0, np.pi / 2, 9)
    x, y = back - across * (1 - np.sin(angles)), level + down * (1 - np.cos(angles))
    return np.append(x, back), np.append(y, level + drop)
