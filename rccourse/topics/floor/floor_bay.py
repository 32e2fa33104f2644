"""A floor from one set of loads: slab, T-beam, column, footing and bar schedule."""

from dataclasses import dataclass

from rccourse.aci import detailing, materials, tied_columns
from rccourse.errors import quoted
from rccourse.model.slab import Slab
from rccourse.topics import (
    AREA_LOAD,
    DEFAULT_CODE,
    LENGTH,
    SPAN,
    Beam,
    CodeSheet,
    Input,
    InputError,
    Output,
    Picture,
    Quantity,
    Result,
    Symbol,
    calculation,
    constant,
    read_count,
    read_fc,
    read_fy,
    system_of,
)
from rccourse.topics.beams.design_beam import design_beam
from rccourse.topics.beams.design_continuous import ContinuousDesign
from rccourse.topics.columns.column_steps import SLENDERNESS
from rccourse.topics.columns.interaction_diagram import InteractionDiagram
from rccourse.topics.floor import bay_column
from rccourse.topics.floor.bar_schedule import BarSchedule, bar_schedule
from rccourse.topics.floor.drawing import Floor, bay_picture
from rccourse.topics.floor.take_down import (
    Bay,
    ColumnLoads,
    SlabLoad,
    Tee,
    write_slab_load,
    write_take_down,
)
from rccourse.topics.footings.design_footing import COLUMN, FootingDesign, design_footing
from rccourse.topics.slabs.design_slab import SlabDesign, design_slab
from rccourse.topics.slabs.tributary_load import TributaryLoad, tributary_load
from rccourse.units.kinds import SOIL_PRESSURE, dimensioned, typed
from rccourse.units.numbers import at_most
from rccourse.units.reading import Given, read
from rccourse.units.registry import plain

_MOST_FLOORS = 20
_LIMITS = {  # least and most, as quoted in US units and in SI
    "span": (SPAN, ("10 ft", "3 m"), ("50 ft", "15.3 m")),
    "spacing": (SPAN, ("4 ft", "1.2 m"), ("25 ft", "7.7 m")),
    "height": (SPAN, ("7 ft", "2.1 m"), ("30 ft", "9.2 m")),
    "column": (LENGTH, ("8 in", "200 mm"), ("48 in", "1220 mm")),
}
_SIMPLIFICATIONS = (
    "Gravity loads only. The walls brace the building. They and their footings are not designed.",
    "Every floor, and the roof, is the same and carries the same loads. Live load is not reduced.",
    "Slab and beams rest on knife edges, with spans and moments taken at the supports' centers. "
    "No top bars are provided at the walls, and the slab ignores the beams' deflection.",
    "The slab's continuity is worked as if the beams were rigid, which overstates their load.",
    "The beam is detailed as if the column were as wide as a wall. Its deflection limits are for "
    "a floor with no partitions that could be damaged, and its crack limit is for indoors.",
    "The column is that of the lowest story. It is short and tied, and bends only in the plane "
    "of the beam. The top story's, with more moment and less axial load, needs its own check.",
    "The column's footing takes its axial load only, and is not in the bar schedule.",
    "Joints, structural integrity steel, fire and vibration are not checked.",
)


@calculation
def floor_bay(
    span: Input,
    spacing: Input,
    dead: Given,
    live: Given,
    fc: Input,
    fy: Input,
    *,
    floors: int = 1,
    height: Input | None = None,
    column: Input | None = None,
    hf: Input | None = None,
    b: Input | None = None,
    h: Input | None = None,
    qa: Input | None = None,
    code: str = DEFAULT_CODE,
) -> "FloorBay":
    """Designs a floor within four walls: a slab on two beams, each with a column at its middle.

    The slab has three spans of `spacing`, and each beam two of `span`. `dead` and `live` are
    unfactored area loads, without any self-weight. The column carries `floors` such floors, each
    `height` above the last (12 ft, or 3.6 m), and is a square of side `column` (16 in, or 400 mm).
    The slab's thickness `hf` and the beam's `b` and `h` are chosen if they are left out. The
    column stands on a square footing, with a net allowable soil pressure `qa` (4 ksf, or 200 kPa).
    """
    length, centers = _read_size(span, "span"), _read_size(spacing, "spacing")
    thickness = None if hf is None else _read_thickness(hf, centers)
    sheet = CodeSheet("Floor bay", system_of(length, centers), code)
    loaded = Slab([centers] * 3, dead=dead, live=live, h=thickness)
    usual_height, usual_column = sheet.code.pick(("12 ft", "16 in"), ("3.6 m", "400 mm"))
    story = _read_size(usual_height if height is None else height, "height")
    side = _read_size(usual_column if column is None else column, "column")
    count = read_count(floors, "floors", 1, _MOST_FLOORS)
    pressure = read(sheet.code.pick("4 ksf", "200 kPa") if qa is None else qa, SOIL_PRESSURE, "qa")
    sheet.heading("The floor and its loads")
    bay = Bay(
        L=sheet.given("L", length, "each of a beam's two spans", SPAN),
        S=sheet.given("S", centers, "each of the slab's three spans", SPAN),
        qD=sheet.given("qD", loaded.dead, "dead load, besides self-weight", AREA_LOAD),
        qL=sheet.given("qL", loaded.live, "live load", AREA_LOAD),
        fc=materials.concrete_strength(sheet, read_fc(fc)),
        fy=materials.steel_strength(sheet, read_fy(fy)),
        n_floors=sheet.given("n_floors", count, "floors on the column"),
        H=sheet.given("H", story, "story height", SPAN),
        hc=sheet.given("hc", side, "side of the column"),
        tw=sheet.given("tw", sheet.code.value("12 in", "300 mm"), "thickness of the walls"),
    )
    label = "net allowable soil pressure" + ", assumed" * (qa is None)
    q_soil = sheet.given("q_soil", pressure, label, SOIL_PRESSURE)
    code = sheet.code.name
    remedy = "Set the beams closer, or turn them: a squarer panel is a two-way slab."
    sheet.check(2 * bay.L / bay.S >= 2, "the slab spans one way", remedy)
    with sheet.folded("What is simplified"):
        for simplification in _SIMPLIFICATIONS:
            sheet.note(simplification)

    # From the top down, since each member's weight is part of the next one's load.
    slab = design_slab(loaded, bay.fc, bay.fy, code=code)
    tributary = tributary_load(slab.slab, "B", self_weight=False, code=code)
    sheet.include(slab.sheet)
    sheet.include(tributary.sheet)
    sheet.heading("Continuity of the slab")
    hf = sheet.given("hf", slab.working.h, "slab thickness")
    slab_load = write_slab_load(sheet, bay, hf)
    beam = _design_beam(sheet, bay, hf, tributary, slab_load, b, h)
    sheet.include(beam.sheet, title="T-beam")

    sheet.heading("From beam to column")
    tee = Tee(
        hf=hf,
        b=sheet.given("b", beam.b, "web width"),
        h=sheet.given("h", beam.h, "beam depth"),
    )
    loads = write_take_down(sheet, bay, tee, slab_load, beam)
    with sheet.folded("Slenderness"):
        lu = sheet.let("lu", bay.H - tee.hf, "unsupported height", SPAN)
        short = tied_columns.check_short(sheet, lu, bay.hc)
    diagram = _design_column(sheet, bay, loads)
    footing = _design_footing(sheet, bay, loads, q_soil) if diagram.ok else None

    schedule = None
    if _have_bars(slab, beam) and diagram.ok and short:
        above = bool(bay.n_floors > 1)
        wall = bay.tw.quantity
        schedule = bar_schedule(
            slab, beam, diagram, height=story, wall=wall, storey_above=above, code=code
        )
        sheet.include(schedule.sheet)
    result = FloorBay(
        sheet,
        slab=slab,
        tributary=tributary,
        beam=beam,
        column=diagram,
        footing=footing,
        schedule=schedule,
        working=(bay, loads),
    )
    sheet.conclusion = _conclusion(result, tee, bay.hc, short)
    return result


def _read_size(value: object, name: str) -> Quantity:
    kind, least, most = _LIMITS[name]
    size = read(value, kind, name)
    low, high = constant(least[1]).value, constant(most[1]).value  # the SI limits take in both
    if not (at_most(low, plain(size)) and at_most(plain(size), high)):
        i = system_of(size) == "SI"
        raise InputError(f"{name} = {quoted(value)} must be from {least[i]} to {most[i]}.", name)
    return size


def _read_thickness(hf: object, spacing: Quantity) -> Quantity:
    thickness = read(hf, LENGTH, "hf")
    if at_most(plain(spacing), 4 * plain(thickness)):
        raise InputError(f"hf = {quoted(hf)} must be less than a quarter of the spacing.", "hf")
    if not at_most(constant("60 mm").value, plain(thickness)):
        raise InputError(
            f"hf = {quoted(hf)} must be at least 2.5 in (60 mm), to hold its bars.", "hf"
        )
    return thickness


def _design_beam(
    sheet: CodeSheet,
    bay: Bay,
    hf: Symbol,
    load: TributaryLoad,
    extra: SlabLoad,
    b: Input | None,
    h: Input | None,
) -> ContinuousDesign:
    if h is not None and at_most(plain(read(h, LENGTH, "h")), hf.value):
        raise InputError(f"h = {quoted(h)} takes in the slab, so it must be more than {hf}.", "h")
    if b is not None and at_most(bay.S.value, plain(read(b, LENGTH, "b"))):
        raise InputError(f"b = {quoted(b)} must be less than the spacing, {bay.S}.", "b")
    beam = design_beam(
        Beam(
            [bay.L.quantity] * 2,
            dead=load.dead + extra.wD_extra.quantity,
            live=load.live + extra.wL_extra.quantity,
        ),
        fc=bay.fc,
        fy=bay.fy,
        b=b,
        h=h,
        cover=detailing.least_cover(sheet.code).quantity,
        hf=hf,
        spacing=bay.S,
        support_width=bay.tw,
        code=sheet.code.name,
    )
    assert isinstance(beam, ContinuousDesign)
    if at_most(bay.H.value, plain(beam.h)):
        raise InputError(
            f"height = {bay.H} must be more than the beam's depth, {typed(beam.h)}.", "height"
        )
    return beam


def _design_column(sheet: CodeSheet, bay: Bay, loads: ColumnLoads) -> InteractionDiagram:
    column = bay_column.design_column(sheet.scratch(), bay, loads)
    sheet.note(
        "The column needs steel, from 1% to 4%, that carries {Mu_design} with {Pu_design} (load 1) "
        "and with {Pu_min} (load 2). Up to a tenth more than the minimum is taken "
        "if that means fewer bars. "
        f"It is worked with {bay_column.main_bars(column.section)}."
    )
    sheet.include(column.sheet, title="Column")
    sheet.settled(SLENDERNESS)
    return column


def _design_footing(sheet: CodeSheet, bay: Bay, loads: ColumnLoads, qa: Symbol) -> FootingDesign:
    code = sheet.code.name
    footing = design_footing(loads.PD, loads.PL, bay.hc, bay.fc, bay.fy, qa=qa, code=code)
    sheet.include(footing.sheet, title="Footing")
    sheet.settled(COLUMN)
    if (B := footing.working.plan.B) > bay.S:
        sheet.warn(
            f"The two footings are {B} wide and only {bay.S} apart, so they overlap. They need "
            "to be redesigned as a combined footing or a mat."
        )
    return footing


def _have_bars(slab: SlabDesign, beam: ContinuousDesign) -> bool:
    stirrups = beam.stirrups.values()
    return bool(slab.top_runs and stirrups) and all(zones.ok for zones in stirrups)


def _footing_in_words(footing: FootingDesign) -> str:
    plan = footing.working.plan
    return f"{dimensioned(plan.B.value, footing.sheet.system)} square, {plan.h} thick"


def _conclusion(floor: "FloorBay", tee: Tee, side: Symbol, short: bool) -> str:
    section = floor.column.section
    if not short:
        column = f"{side} square is too slender to count as short"
    elif not floor.column.ok:
        column = f"{side} square is too small, even with {bay_column.main_bars(section)}"
    else:
        column = f"{side} square, with {bay_column.steel_in_words(section)}"
    said = [f"Slab: {tee.hf}. T-beams: {tee.b} × {tee.h}. Column: {column}."]
    passes = {"slab": floor.slab.ok, "beam": floor.beam.ok, "column": floor.column.ok and short}
    if floor.footing:
        said.append(f"Footing: {_footing_in_words(floor.footing)}.")
        passes["footing"] = floor.footing.ok
    if failing := [f"the {name}" for name, ok in passes.items() if not ok]:
        said.append(f"Revise {' and '.join(failing)}.")
    if floor.schedule is None:
        said.append("There is no bar schedule until every member has bars that work.")
    return " ".join(said)


@dataclass(frozen=True, eq=False, repr=False)
class FloorBay(Result):
    """Each part is the result of its own calculation.

    `PD`, `PL`, `Pu` and `Mu` are the column's loads by tributary widths. A continuous slab sends
    its beams more than that, so the column is designed for `Pu_design` and `Mu_design`.

    `schedule` is None if some member has no bars that will do, and `footing` if the column fails.
    """

    slab: SlabDesign
    tributary: TributaryLoad
    beam: ContinuousDesign
    column: InteractionDiagram
    footing: FootingDesign | None
    schedule: BarSchedule | None
    working: tuple[Bay, ColumnLoads]

    hf = Output[Quantity]()
    b = Output[Quantity]()
    h = Output[Quantity]()
    PD = Output[Quantity]()
    PL = Output[Quantity]()
    Pu = Output[Quantity]()
    Mu = Output[Quantity]()
    Pu_design = Output[Quantity]()
    Mu_design = Output[Quantity]()

    headline = ("hf", "b", "h", "Pu_design", "column.phiPn_max", "footing.B", "schedule.weight")

    def picture(self) -> Picture:
        bay, loads = self.working
        sizes = bay.L.value, bay.S.value, bay.tw.value, bay.H.value
        return bay_picture(
            Floor(*sizes, plain(self.hf), plain(self.h), bay.hc.value),
            round(bay.n_floors.value),
            loads.Lt.value,
            (loads.Pu.value, plain(self.column.phiPn_max)),
            self.schedule.placing.bars if self.schedule else {},
            (plain(self.footing.B), _footing_in_words(self.footing)) if self.footing else None,
            self.sheet.system,
        )
