"""Every bar in a floor bay: its mark, how many there are, the length to cut, and the weight."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rccourse.aci import detailing
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.figures import Picture
from rccourse.figures.floor_bay import Drawn, Floor, schedule_picture
from rccourse.figures.sections import DrawnStirrup
from rccourse.model.bars import Bar
from rccourse.model.section import Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Symbol, constant, total
from rccourse.topics.beams.design_continuous import ContinuousDesign
from rccourse.topics.columns.interaction_diagram import InteractionDiagram
from rccourse.topics.floor import bar_marks
from rccourse.topics.floor.bar_marks import WEIGHT, Bundle, Plan
from rccourse.topics.shear.design_stirrups import drawn_stirrup
from rccourse.topics.slabs.design_slab import SlabDesign
from rccourse.units.kinds import SPAN, UNIT_WEIGHT, Kind, System, Unit, dimensioned
from rccourse.units.registry import Quantity, plain

DENSITY = Kind("a density", UNIT_WEIGHT.dimension, UNIT_WEIGHT.us, Unit("kg/m³", "kg/m**3"))


class ScheduleRow(NamedTuple):
    """`length` is what is cut from stock, before bending. `weight` is that of all `number`."""

    bar: Bar
    number: int
    length: Quantity
    weight: Quantity
    use: str
    shape: str


@dataclass(frozen=True, eq=False, repr=False)
class BarSchedule(Result):
    """For one floor and the storey of columns below it. `rows` are found by mark: `rows["B1"]`.

    `working` is the sheet on which each count, length and weight is found.
    """

    rows: Mapping[str, ScheduleRow]
    working: CodeSheet
    _drawn: Mapping[str, Drawn]
    _floor: Floor
    _sections: tuple[Section, Section]
    _stirrup: DrawnStirrup | None

    weight = Output[Quantity]("W_steel")
    slab_weight = Output[Quantity]("W_slab")
    beam_weight = Output[Quantity]("W_beams")
    column_weight = Output[Quantity]("W_columns")

    headline = ("slab_weight", "beam_weight", "column_weight", "weight")

    def picture(self) -> Picture:
        system = self.sheet.system
        return schedule_picture(self._floor, self._drawn, *self._sections, self._stirrup, system)


def drawn_bars(schedule: BarSchedule) -> Mapping[str, Drawn]:
    """Where the bars of each mark lie, in mm."""
    return schedule._drawn


@calculation
def bar_schedule(
    slab: SlabDesign,
    beam: ContinuousDesign,
    column: InteractionDiagram,
    *,
    height: Quantity,
    wall: Quantity,
    storey_above: bool,
    code: str = DEFAULT_CODE,
) -> BarSchedule:
    """From the members that `floor_bay` designed. `wall` is the walls' thickness."""
    sheet = CodeSheet("Bar schedule", beam.sheet.system, code)
    working = CodeSheet("Counts, cut lengths and weights", sheet.system, code)
    L = working.given("L", beam.beam.lengths[0], "beam span", SPAN)
    S = working.given("S", slab.slab.lengths[0], "slab span", SPAN)
    H = working.given("H", height, "storey height", SPAN)
    tw = working.given("tw", wall, "thickness of the walls")
    cc = working.given("cc", detailing.least_cover(sheet.code), "cover to stirrups and ties")
    end = working.given("c_end", detailing.usual_end_cover(sheet.code), "cover at the bars' ends")
    ws = working.given("ws", constant("490 pcf"), "density of steel", DENSITY)
    le = working.let("le", tw / 2 - end, "bars run this far past a wall's centre")
    plan = Plan(working, L=L, S=S, H=H, cover=cc, end_cover=end, density=ws, le=le)
    bundles = [
        *bar_marks.slab_main_bars(plan, slab),
        bar_marks.shrinkage_bars(plan, slab),
        bar_marks.beam_bottom_bars(plan, beam),
        *bar_marks.beam_top_bars(plan, beam),
        *bar_marks.beam_stirrups(plan, beam),
        bar_marks.column_bars(plan, column.section, storey_above),
        *bar_marks.column_ties(plan, column.section),
    ]
    sheet.steps |= working.steps  # so that a hand calculation can be checked against them
    _write_table(sheet, bundles)
    if beam.anchorage["A"].ending == "hooked inside ties":
        sheet.warn("The hooks of B1 need ties round them in the wall. Those are not scheduled.")
    _write_totals(sheet, bundles)
    drawn = {each.mark.name: each.drawn for each in bundles}
    return BarSchedule(
        sheet,
        rows={each.mark.name: _row(each) for each in bundles},
        working=working,
        _drawn=drawn,
        _floor=Floor(
            span=L.value,
            spacing=S.value,
            wall=tw.value,
            height=H.value,
            hf=plain(slab.h),
            h=plain(beam.h),
            column=plain(column.section.b),
        ),
        _sections=(beam.sections[1], column.section),
        _stirrup=drawn_stirrup(beam.stirrups[1].critical) if "B4" in drawn else None,
    )


def _row(bundle: Bundle) -> ScheduleRow:
    return ScheduleRow(
        bar=bundle.mark.bar,
        number=round(bundle.number.value),
        length=bundle.length.quantity,
        weight=bundle.weight.quantity,
        use=bundle.mark.use,
        shape=bundle.shape,
    )


def _write_table(sheet: CodeSheet, bundles: Sequence[Bundle]) -> None:
    system: System = "SI" if sheet.code.metric else sheet.system  # as the lengths were rounded

    def cells(bundle: Bundle) -> tuple[Symbol | str, ...]:
        mark, number = bundle.mark, str(round(bundle.number.value))
        length = dimensioned(bundle.length.value, system)
        return mark.name, mark.use, str(mark.bar), number, length, bundle.shape, bundle.weight

    sheet.table(
        ("Mark", "Use", "Bar", "Number", "Cut length", "Shape", "Weight"), map(cells, bundles)
    )
    stock = sheet.code.value("60 ft", "18 m")
    for mark in (each.mark for each in bundles if each.length > stock):
        sheet.warn(f"{mark.name} is longer than a stock bar, {stock}. Its splice is not scheduled.")


def _write_totals(sheet: CodeSheet, bundles: Sequence[Bundle]) -> None:
    members = []
    for letter, name in (("S", "slab"), ("B", "beams"), ("C", "columns")):
        weights = total(each.weight for each in bundles if each.mark.name.startswith(letter))
        members.append(sheet.let(f"W_{name}", weights, f"steel in the {name}", WEIGHT))
    whole = sheet.let("W_steel", total(members), "all the steel", WEIGHT)
    sheet.note(
        "Lengths run along the centreline, take in hooks and laps, and are rounded up. Dowels "
        "from the footings and walls, bar supports and waste are not counted."
    )
    count = round(sum(each.number.value for each in bundles))
    sheet.conclusion = (
        f"One floor and the two columns below it take {count} bars, weighing {whole}."
    )
