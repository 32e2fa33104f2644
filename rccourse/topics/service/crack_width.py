"""Crack control: the Gergely-Lutz estimate of width, beside the code's rule on bar spacing."""

from collections.abc import Sequence
from dataclasses import dataclass

from rccourse.aci import detailing, materials, service
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.figures.cracks import crack_picture, tension_zone_panel, width_panel
from rccourse.model.placing import BarRow
from rccourse.model.section import Bending, Section, read_bending
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Symbol, total
from rccourse.topics.common import section_steps as steps
from rccourse.topics.common.section_steps import SteelLayer
from rccourse.units.kinds import AREA, LENGTH, STRESS, typed
from rccourse.units.numbers import at_most
from rccourse.units.reading import Given, read, read_choice
from rccourse.units.registry import Quantity, plain

SPREAD_IN_FLANGE = "Some bars must also be spread across a flange in tension. That is not checked."


@dataclass(frozen=True, eq=False, repr=False)
class CrackWidth(Result):
    section: Section
    bending: Bending
    exposure: str

    w = Output[Quantity]()
    w_allowed = Output[Quantity]()
    s = Output[Quantity]()
    s_max = Output[Quantity]()
    A = Output[Quantity]()

    headline = ("w", "w_allowed", "s", "s_max")

    def picture(self) -> Picture:
        sheet, system = self.sheet, self.sheet.system
        fs, w, fy, dc = (sheet[name].value for name in ("fs", "w", "fy", "dc"))
        zone = 2 * (sheet["ys"].value if "ys" in sheet else dc)
        s = sheet["s"].value if "n_row" in sheet else None
        negative, allowed = self.bending == "negative", sheet["w_allowed"].value
        return crack_picture(
            tension_zone_panel(
                self.section, dc, zone, sheet["A"].value, s, system, negative=negative
            ),
            width_panel(
                [0, fy], [0, w * fy / fs], (fs, w), allowed, system, exposure=self.exposure
            ),
        )


@calculation
def crack_width(
    section: Section,
    exposure: str = "dry",
    fs: Given | None = None,
    *,
    bending: Bending | None = None,
    code: str = DEFAULT_CODE,
) -> CrackWidth:
    """The likely widest crack, and the spacing of the bars nearest the tension face.

    `exposure` is "dry", "moist", "deicing", "seawater" or "water-retaining". `fs` is the steel's
    service stress; left out, it is 0.6 fy for the width and (2/3) fy for the spacing. The tension
    face is the bottom, unless `bending` says otherwise or all the steel is in the top half.
    """
    sheet, section = steps.open_sheet("Crack control", section, code)
    exposure = read_choice(exposure, "exposure", service.CRACK_WIDTHS)
    in_bottom = any(plain(layer.depth) >= plain(section.h) / 2 for layer in section.layers)
    sense = read_bending(("positive" if in_bottom else "negative") if bending is None else bending)

    outline = steps.write_outline(sheet, section)
    fy = sheet.given("fy", section.fy, "steel yield strength")
    with sheet.unshown():  # for its warning: both formulas take the bars to be steel
        materials.steel_modulus(sheet, section.Es)
    layers = steps.write_layers(sheet, section, sense)
    steps.flag_steel_on_wrong_side(sheet, layers, outline.h, sense)
    pulling = steps.tension_side(layers, outline.h)
    outer = max(pulling, key=lambda steel: steel.d.value)
    row = _row_of(section, pulling, outer)
    width = outline.bf if outline.bf and row.width > outline.b.value else outline.b
    stress = None if fs is None else sheet.given("fs", _read_fs(fs, section), "service stress")

    sheet.heading("Crack width")
    dc = sheet.let("dc", outline.h - outer.d, "tension face to the outer bars' centre")
    A = _write_area_per_bar(sheet, pulling, outline.h, width, dc)
    w = service.gergely_lutz(sheet, stress or service.usual_steel_stress(sheet, fy), dc, A)
    allowed = service.allowed_crack_width(sheet, exposure)
    remedy = "Use more, smaller bars, or add steel to lower its stress."
    sheet.check(w <= allowed, "crack width", remedy, "ACI 224R")

    sheet.heading("Bar spacing")
    _check_spacing(sheet, row, width, dc, stress or service.service_steel_stress(sheet, fy))
    detailing.flag_skin_steel(sheet, outline.h)
    if outline.flange_in_tension(sense):
        sheet.warn(SPREAD_IN_FLANGE)
    sheet.conclusion = f"Cracks may be {w} wide, against {allowed} for {exposure} exposure."
    return CrackWidth(sheet, section=section, bending=sense, exposure=exposure)


def _read_fs(fs: Given, section: Section) -> Quantity:
    stress = read(fs, STRESS, "fs")
    if not at_most(plain(stress), plain(section.fy)):
        raise InputError(
            f"fs = {typed(stress)} must be no more than fy = {typed(section.fy)}.", "fs"
        )
    return stress


def _row_of(section: Section, pulling: Sequence[SteelLayer], outer: SteelLayer) -> BarRow:
    for steel in pulling:
        if steel.layer.bars is None:
            raise InputError(
                f"layers: '{steel.layer}' is given by area, but crack width depends on the number "
                'and size of the bars. Give the tension steel as bars, like "3 #9 at 21.5 in".'
            )
    return next(row for row in section.bar_rows if any(outer.layer is each for each in row.layers))


def _write_area_per_bar(
    sheet: CodeSheet, pulling: Sequence[SteelLayer], h: Symbol, width: Symbol, dc: Symbol
) -> Symbol:
    """Bars of mixed sizes count as so many of the largest."""
    groups = [steel.layer.bars for steel in pulling if steel.layer.bars]
    y = dc
    if len(pulling) == 1:
        count = sheet.let("n_bars", groups[0].count, "number of bars")
    else:
        As, d = steps.write_tension_steel(sheet, pulling)
        y = sheet.let("ys", h - d, "tension face to the bars' centroid")
        if len({bars.bar.name for bars in groups}) == 1:
            count = sheet.let("n_bars", total(bars.count for bars in groups), "number of bars")
        else:
            largest = AREA.quantity(max(plain(bars.bar.area) for bars in groups), sheet.system)
            Ab = sheet.given("Ab", largest, "largest bar")
            count = sheet.let("n_bars", As / Ab, "equivalent number of bars")
    return service.concrete_per_bar(sheet, y, width, count)


def _check_spacing(sheet: CodeSheet, row: BarRow, width: Symbol, dc: Symbol, fs: Symbol) -> None:
    db = sheet.given("db", LENGTH.quantity(row.diameters[0], sheet.system), "bar diameter")
    if len(row.x) == 1:
        s = sheet.let("s", width, "a lone bar serves the whole width")
    else:
        side = LENGTH.quantity(row.width / 2 - row.x[-1] - db.value / 2, sheet.system)
        cs = sheet.given("cs", side, "clear cover at the sides")
        count = sheet.given("n_row", len(row.x), "bars in the outer row")
        s = sheet.let("s", (width - 2 * cs - db) / (count - 1), "spacing, centre to centre")
    cc = sheet.let("cc", dc - db / 2, "clear cover at the tension face")
    s_max = service.bar_spacing_limit(sheet, fs, cc)
    remedy = "Use more, smaller bars in the outer row." if s_max > 0 else "Use less cover."
    sheet.check(s <= s_max, "bar spacing", remedy, "24.3.2")
