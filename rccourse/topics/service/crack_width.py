"""Crack control: the Gergely-Lutz estimate of width, beside the code's rule on bar spacing."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rccourse.aci import detailing, materials, service
from rccourse.figures.captions import amount, said, stated, titled
from rccourse.figures.marks import Side
from rccourse.figures.parts import add_break
from rccourse.figures.profile import profile_of
from rccourse.figures.scene import Pad
from rccourse.figures.sections import add_steel
from rccourse.figures.text import NOTE
from rccourse.model.placing import BarRow
from rccourse.model.section import Bending
from rccourse.topics import (
    AREA,
    DEFAULT_CODE,
    LENGTH,
    MOMENT,
    STRESS,
    CodeSheet,
    Input,
    InputError,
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
    total,
)
from rccourse.topics.common import section_steps as steps
from rccourse.topics.common.folds import summary
from rccourse.topics.common.member_checks import SKIN_REINFORCEMENT
from rccourse.topics.common.section_steps import SteelLayer
from rccourse.topics.service.section_properties import (
    check_elastic,
    write_steel_stress,
    write_stiffness,
)
from rccourse.units.reading import read
from rccourse.units.registry import plain

SPREAD_IN_FLANGE = ("bars spread across the flange", "a flange in tension needs some")


@calculation
def crack_width(
    section: Section,
    exposure: str = "dry",
    fs: Input | None = None,
    *,
    Ma: Input | None = None,
    bending: Bending | None = None,
    code: str = DEFAULT_CODE,
) -> "CrackWidth":
    """The likely maximum crack width, and the spacing of the bars nearest the tension face.

    `exposure` is "dry", "moist", "deicing", "seawater" or "water-retaining". Give the steel's
    service stress `fs`, or the service moment `Ma` from which it is found. With neither, it is
    0.6 fy for the width and (2/3) fy for the spacing. The tension face is the bottom, unless
    `bending` or the sign of `Ma` says otherwise, or all the steel is in the top half.
    """
    sheet, section = steps.open_sheet("Crack control", section, code)
    exposure = read_choice(exposure, "exposure", service.CRACK_WIDTHS)
    moment = _read_moment(Ma, fs)
    in_bottom = any(plain(layer.depth) >= plain(section.h) / 2 for layer in section.layers)
    sense = steps.bending_of(
        moment, "negative" if bending is None and not in_bottom else bending, "Ma"
    )

    outline = steps.write_outline(sheet, section)
    fy = sheet.given("fy", section.fy, "steel yield strength")
    with sheet.unshown():  # for its warning: both formulas take the bars to be steel
        materials.steel_modulus(sheet, section.Es)
    layers = steps.write_layers(sheet, section, sense)
    steps.flag_steel_on_wrong_side(sheet, layers, outline.h, sense)
    in_tension = steps.tension_side(layers, outline.h)
    outer = max(in_tension, key=lambda steel: steel.d.value)
    row = _row_of(section, in_tension, outer)
    width = outline.bf if outline.bf and row.width > outline.b.value else outline.b
    if fs is not None:
        fs = sheet.read("fs", fs, STRESS, "service stress")
        sheet.require(fs <= fy, "no more than the yield strength")
    if moment is not None:
        Ma = sheet.given("Ma", abs(moment), "service moment")
        with sheet.folded("Section properties") as fold:
            stiffness = write_stiffness(sheet, section, outline, layers, sense, None)
            fold.conclusion = summary(stiffness.Mcr, stiffness.kd, stiffness.Icr)
        if Ma <= stiffness.Mcr:
            sheet.note(
                "{Ma} alone does not crack the section. This is the width once it has cracked."
            )
        fs = write_steel_stress(sheet, stiffness, Ma, "fs")
        check_elastic(sheet, stiffness, Ma, fs)

    sheet.heading("Crack width")
    dc = sheet.let("dc", outline.h - outer.d, "tension face to the outer bars' center")
    ys, count = _write_bar_count(sheet, in_tension, outline.h, dc)
    A = service.concrete_per_bar(sheet, ys, width, count)
    stress = fs or service.usual_steel_stress(sheet, fy)
    w = service.gergely_lutz(sheet, stress, dc, A)
    allowed = service.allowed_crack_width(sheet, exposure)
    remedy = "Use more, smaller bars, or add steel to lower its stress."
    sheet.check(w <= allowed, "crack width", remedy, "ACI 224R")

    sheet.heading("Bar spacing")
    s = _check_spacing(sheet, row, width, dc, fs or service.service_steel_stress(sheet, fy))
    if detailing.needs_skin_steel(sheet.code, outline.h):
        sheet.unchecked(SKIN_REINFORCEMENT, "a beam this deep needs it")
    if outline.flange_in_tension(sense):
        sheet.unchecked(*SPREAD_IN_FLANGE)
    sheet.conclusion = f"Cracks may be {w} wide, against {allowed} for {exposure} exposure."
    working = CrackWorking(fs=stress, dc=dc, ys=ys, w=w, s=s if len(row.x) > 1 else None)
    return CrackWidth(sheet, section=section, bending=sense, exposure=exposure, working=working)


def _read_moment(Ma: object, fs: object) -> Quantity | None:
    if Ma is None:
        return None
    if fs is not None:
        raise InputError("Give the stress fs or the moment Ma that causes it, but not both.", "Ma")
    moment = read(Ma, MOMENT, "Ma", "any")
    if not moment.magnitude:
        raise InputError('Ma is zero, which opens no crack. Give one like "150 kip-ft".', "Ma")
    return moment


def _row_of(section: Section, in_tension: Sequence[SteelLayer], outer: SteelLayer) -> BarRow:
    for steel in in_tension:
        if steel.layer.bars is None:
            how = "spacing" if steel.layer.spaced else "area"
            raise InputError(
                f"layers: '{steel.layer}' is given by {how}, but crack width depends on the "
                "number and size of the bars. Give the tension steel as bars, "
                'like "3 #9 at 21.5 in".',
                "section",
            )
    return next(row for row in section.bar_rows if any(outer.layer is each for each in row.layers))


def _write_bar_count(
    sheet: CodeSheet, in_tension: Sequence[SteelLayer], h: Symbol, dc: Symbol
) -> tuple[Symbol, Symbol]:
    """The bars' centroid from the face, and their number. Mixed sizes count as the largest."""
    groups = [steel.layer.bars for steel in in_tension if steel.layer.bars]
    y = dc
    if len(in_tension) == 1:
        count = sheet.let("n_bars", groups[0].count, "number of bars")
    else:
        As, d = steps.write_tension_steel(sheet, in_tension)
        y = sheet.let("ys", h - d, "tension face to the bars' centroid")
        if len({bars.bar.name for bars in groups}) == 1:
            count = sheet.let("n_bars", total(bars.count for bars in groups), "number of bars")
        else:
            largest = AREA.quantity(max(plain(bars.bar.area) for bars in groups), sheet.system)
            Ab = sheet.given("Ab", largest, "largest bar")
            count = sheet.let("n_bars", As / Ab, "equivalent number of bars")
    return y, count


def _check_spacing(sheet: CodeSheet, row: BarRow, width: Symbol, dc: Symbol, fs: Symbol) -> Symbol:
    db = sheet.given("db", LENGTH.quantity(row.diameters[0], sheet.system), "bar diameter")
    if len(row.x) == 1:
        s = sheet.let("s", width, "a single bar serves the whole width")
    else:
        side = LENGTH.quantity(row.width / 2 - row.x[-1] - db.value / 2, sheet.system)
        cs = sheet.given("cs", side, "clear cover at the sides")
        count = sheet.given("n_row", len(row.x), "bars in the outer row")
        s = sheet.let("s", (width - 2 * cs - db) / (count - 1), "spacing, center to center")
    cc = sheet.let("cc", dc - db / 2, "clear cover at the tension face")
    s_max = service.bar_spacing_limit(sheet, fs, cc)
    remedy = "Use more, smaller bars in the outer row." if s_max > 0 else "Use less cover."
    sheet.check(s <= s_max, "bar spacing", remedy, "24.3.2")
    return s


class CrackWorking(NamedTuple):
    fs: Symbol
    dc: Symbol
    ys: Symbol
    w: Symbol
    s: Symbol | None  # None for a lone bar


@dataclass(frozen=True, eq=False, repr=False)
class CrackWidth(Result):
    section: Section
    bending: Bending
    exposure: str
    working: CrackWorking

    w = Output[Quantity]()
    w_allowed = Output[Quantity]()
    s = Output[Quantity]()
    s_max = Output[Quantity]()
    A = Output[Quantity]()

    headline = ("w", "w_allowed", "s", "s_max")

    def picture(self) -> Picture:
        system, at, negative = self.sheet.system, self.working, self.bending == "negative"
        fs, w, fy, s = at.fs.value, at.w.value, plain(self.section.fy), at.s.value if at.s else None
        zone = at.dc.value, 2 * at.ys.value, plain(self.A), s
        line, allowed = ([0, max(fy, fs)], [0, w * max(fy / fs, 1)]), plain(self.w_allowed)
        return crack_picture(
            tension_zone_panel(self.section, *zone, system, negative=negative),
            width_panel(*line, (fs, w), allowed, system, exposure=self.exposure),
        )


def crack_picture(zone: Panel, widths: Panel) -> Picture:
    """A `tension_zone_panel` beside a `width_panel`."""
    alt = (
        f"{zone.title}: {said(zone)}. Beside it, crack width against steel stress: {said(widths)}."
    )
    return Picture([[zone, widths]], alt, width=820)


def tension_zone_panel(
    section: Section,
    dc: float,
    zone_depth: float,
    A: float,
    s: float | None,
    system: System,
    *,
    negative: bool = False,
) -> Panel:
    """The tension side of the section, with the effective area `zone_depth` deep.

    `A` is that area per bar, and `s` the spacing of the outer bars. The top is in tension if
    `negative`.
    """
    whole = profile_of(section, system)
    h, half, unit = whole.h, whole.b / 2, whole.unit
    shown = min(h, max(1.6 * zone_depth / unit, 0.45 * whole.b))

    def depth(distance: float) -> float:
        return distance if negative else h - distance

    rows = tuple(row for row in whole.rows if depth(row.depth) < min(shown, h / 2)) or whole.rows
    outer = min(rows, key=lambda row: depth(row.depth))
    widest = max(1.5 * whole.b, *(2.2 * whole.reach(row) for row in rows))
    profile = replace(whole, rows=rows, bf=min(whole.bf, widest))
    face, back, edge = depth(0), depth(shown), depth(min(zone_depth / unit, h))
    out: Side = "above" if negative else "below"
    inward: Side = "below" if negative else "above"

    panel = Panel("Tension zone", height=330, width=0.85, equal=True, y_down=True)
    panel.pad = Pad(0.8, 3.0, 8.2, 3.0)
    panel.area(*profile.outline(*sorted([face, back])), "concrete", name="outline")
    spread = profile.width_at(face) / 2 if whole.reach(outer) > half else half
    panel.rectangle((-spread, spread), (face, edge), "tension", name="effective area")
    if shown < h:
        cut = profile.width_at(back) / 2
        add_break(panel, (-cut, back), (cut, back))
    add_steel(panel, profile)
    side = profile.width_at(face) / 2
    text = stated("dc", dc, LENGTH, system)
    panel.dimension((side, face), (side, depth(dc / unit)), text, "right", 0.7)
    across = sorted(x for row in rows if row.depth == outer.depth for x in row.x)
    if s and len(across) > 1:
        first, second = across[:2]
        panel.dimension((first, face), (second, face), stated("s", s, LENGTH, system), out, 0.9)
    text = f"{stated('A', A, AREA, system)} per bar"
    panel.label(0, edge, text, "tension", inward, gap=0.2, size=NOTE)
    width = stated("b", whole.b * unit, LENGTH, system)
    panel.dimension((-half, back), (half, back), width, inward, 1.4)
    if len(rows) < 4 and (bars := " + ".join(row.text for row in rows if row.text)):
        panel.title += f", with {bars}"
    return panel


def width_panel(
    stresses: ArrayLike,
    widths: ArrayLike,
    now: tuple[float, float],
    allowed: float,
    system: System,
    *,
    exposure: str = "",
) -> Panel:
    """Crack width over `stresses`, the present (fs, w), and the width the exposure allows."""
    panel = Panel(
        x_title=titled("Steel stress in service {fs}", STRESS, system),
        y_title=titled("Crack width {w}", LENGTH, system),
        height=330,
        pad=Pad(0, 2.1, 0.8, 0),
    )
    limit = LENGTH.convert(allowed, system)
    panel.include(x=0, y=0)
    panel.band("failing", y=(limit, np.inf))
    panel.hline(limit, "limit", name="allowed")
    fs, w = np.asarray(stresses, dtype=float), np.asarray(widths, dtype=float)
    panel.line(STRESS.convert(fs, system), LENGTH.convert(w, system), "series1", name="width")
    x, y = STRESS.convert(now[0], system), LENGTH.convert(now[1], system)
    panel.line([x, x], [0, y], "guide")
    text = f"{stated('w', now[1], LENGTH, system, 3)}\nat {amount(now[0], STRESS, system, 3)}"
    panel.point(x, y, text, side="above left" if y > limit else "below right", name="now")
    text = f"allowed {amount(allowed, LENGTH, system, 3)}" + (f" ({exposure})" if exposure else "")
    # The label takes the longer stretch of the limit that the rising line does not cross.
    if allowed > w.max() / 2:
        panel.label(0, limit, text, "limit", "below right", gap=0.6, size=NOTE)
    else:
        panel.label(np.inf, limit, text, "limit", "below left", gap=0.6, size=NOTE)
    return panel
