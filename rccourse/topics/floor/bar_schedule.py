"""Every bar in a floor bay: its mark, how many there are, the length to cut, and the weight."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from rccourse.aci import bends, detailing, tied_columns
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.figures import Picture
from rccourse.figures.floor_bay import Drawn, Floor, schedule_picture
from rccourse.figures.sections import DrawnStirrup
from rccourse.model.bars import Bar
from rccourse.model.section import Section
from rccourse.sheet.expression import Expr, Operand, Symbol, ceil, constant, maximum, total
from rccourse.topics.beams.design_continuous import ContinuousDesign
from rccourse.topics.columns.interaction_diagram import InteractionDiagram
from rccourse.topics.development.development_length import development_length
from rccourse.topics.floor.bay_column import main_bars
from rccourse.topics.result import Output, Result, calculation
from rccourse.topics.section_steps import PI
from rccourse.topics.shear.stirrup_zones import StirrupZones
from rccourse.topics.slabs.design_slab import SlabDesign
from rccourse.topics.slabs.slab_steel import SlabSteel
from rccourse.units.kinds import FORCE, LENGTH, SPAN, UNIT_WEIGHT, Kind, Unit
from rccourse.units.registry import Quantity, plain

WEIGHT = Kind("a weight", FORCE.dimension, Unit("lb", "force_pound"), Unit("kg", "kg"))
DENSITY = Kind("a density", UNIT_WEIGHT.dimension, UNIT_WEIGHT.us, Unit("kg/m³", "kg/m**3"))


class Row(NamedTuple):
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

    rows: Mapping[str, Row]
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


@dataclass
class _Marks:
    """The schedule as it grows."""

    sheet: CodeSheet
    rows: dict[str, Row] = field(default_factory=dict)
    drawn: dict[str, Drawn] = field(default_factory=dict)

    def start(self, mark: str, use: str, bar: Bar) -> "_Mark":
        self.sheet.heading(f"{mark}: {use}")
        db = self.sheet.given(f"db_{mark}", bar.diameter, f"diameter of a {bar}")
        return _Mark(self, mark, use, bar, db)


class _Mark(NamedTuple):
    marks: _Marks
    name: str
    use: str
    bar: Bar
    db: Symbol

    def cut(
        self, number: Operand, counted: str, length: Expr, made_of: str, shape: str = "straight"
    ) -> Symbol:
        sheet, mark = self.marks.sheet, self.name
        n = sheet.let(f"n_{mark}", number, counted)
        cut = sheet.let(f"l_{mark}", ceil(length, sheet.code.step), made_of, LENGTH)
        weight = n * cut * sheet["ws"] * PI * self.db**2 / 4
        W = sheet.let(f"W_{mark}", weight, "their weight", WEIGHT)
        row = Row(self.bar, round(n.value), cut.quantity, W.quantity, self.use, shape)
        self.marks.rows[mark] = row
        return cut

    def draw(self, bars: Drawn) -> None:
        self.marks.drawn[self.name] = bars


@calculation
def bar_schedule(
    slab: SlabDesign,
    beam: ContinuousDesign,
    column: InteractionDiagram,
    height: Quantity,
    storey_above: bool,
    *,
    code: str = DEFAULT_CODE,
) -> BarSchedule:
    """From the members that `floor_bay` designed."""
    sheet = CodeSheet("Bar schedule", beam.sheet.system, code)
    marks = _Marks(working := CodeSheet("Counts, cut lengths and weights", sheet.system, code))
    L = working.given("L", beam.sheet["L_1"], "beam span", SPAN)
    S = working.given("S", slab.sheet["L_1"], "slab span", SPAN)
    H = working.given("H", height, "storey height", SPAN)
    tw = working.given("tw", beam.anchorage["A"].sheet["w_support"], "thickness of the walls")
    working.given("cc", beam.sheet["cc"], "cover to stirrups and ties")
    end = working.given("c_end", detailing.usual_end_cover(sheet.code), "cover at the bars' ends")
    working.given("ws", constant("490 pcf"), "density of steel", DENSITY)
    working.let("le", tw / 2 - end, "bars run this far past a wall's centre")
    _slab_main_bars(marks, slab)
    _shrinkage_bars(marks, slab)
    _beam_main_bars(marks, beam)
    stirrup = _beam_stirrups(marks, beam)
    _column_bars(marks, column, storey_above)
    _column_ties(marks, column.section)
    sheet.steps |= working.steps
    _write_table(sheet, marks.rows)
    sizes = (L, S, tw, H, slab.sheet["h"], beam.sheet["h"], working["hc"])
    floor = Floor(*(size.value for size in sizes))
    sections = beam.sections[1], column.section
    return BarSchedule(sheet, marks.rows, working, marks.drawn, floor, sections, stirrup)


def _mirrored(start: float, end: float, whole: Expr) -> list[tuple[float, float]]:
    return [(start, end), (whole.value - end, whole.value - start)]


def _slab_main_bars(marks: _Marks, slab: SlabDesign) -> None:
    sheet = marks.sheet
    S, le = sheet["S"], sheet["le"]
    past = sheet.given("lb", sheet.code.value("6 in", "150 mm"), "slab bars pass a beam's centre")
    across = sheet.let("ly", 2 * (sheet["L"] + le), "width that the main bars cover", SPAN)

    def start(name: str, use: str, steel: SlabSteel) -> tuple[_Mark, Expr]:
        mark = marks.start(name, use, steel.bar)
        return mark, ceil(across / sheet.given(f"s_{name}", steel.sheet["s"], "spacing")) + 1

    mark, row = start("S1", "slab bottom, end spans", slab.bottom[1])
    mark.cut(2 * row, "in two spans", le + S + past, "from the wall to past the beam")
    mark.draw(Drawn(slab.bottom[1].bars, _mirrored(-le.value, (S + past).value, 3 * S)))
    mark, row = start("S2", "slab bottom, middle span", slab.bottom[2])
    mark.cut(row, "in one span", S + 2 * past, "past both beams")
    mark.draw(Drawn(slab.bottom[2].bars, [((S - past).value, (2 * S + past).value)]))

    mark, row = start("S3", "slab top, over the beams", slab.top["B"])
    first, last = slab.top_runs["B"]
    x1, x2 = sheet.given("xs_S3", first, "from", SPAN), sheet.given("xe_S3", last, "to", SPAN)
    if sheet.decide(2 * x2 < 3 * S, "a set over each beam", "the two sets meet, so one bar serves"):
        mark.cut(2 * row, "over two beams", x2 - x1, "as the slab's design gives")
        mark.draw(Drawn(slab.top["B"].bars, _mirrored(x1.value, x2.value, 3 * S)))
    else:
        mark.cut(row, "one set", 3 * S - 2 * x1, "right across both beams")
        mark.draw(Drawn(slab.top["B"].bars, [(x1.value, (3 * S - x1).value)]))


def _shrinkage_bars(marks: _Marks, slab: SlabDesign) -> None:
    sheet, bar = marks.sheet, slab.shrinkage_bar
    mark = marks.start("S4", "slab shrinkage bars", bar)
    s = sheet.given("s_S4", slab.sheet["s_sh"], "spacing")
    fc, fy, cover = (slab.sheet[name].quantity for name in ("fc", "fy", "cc"))
    bond = development_length(bar, fc, fy, cover, s.quantity, code=sheet.code.name)
    sheet.include(bond.sheet)
    lap = sheet.given("lap_S4", bond.sheet["lap"], "class B lap")
    lines = ceil((3 * sheet["S"] + 2 * sheet["le"]) / s) + 1
    length = sheet["le"] + sheet["L"] + lap / 2
    mark.cut(2 * lines, "two to a line", length, "lapped in line with the columns")
    mark.draw(Drawn(f"{bar} at {s}", places=[(round(lines.value), 0.0, 3 * sheet["S"].value)]))


def _beam_main_bars(marks: _Marks, beam: ContinuousDesign) -> None:
    sheet, anchorage = marks.sheet, beam.anchorage["A"]
    L, le, bottom, top = sheet["L"], sheet["le"], beam.bottom[1].bars, beam.top["B"].bars
    assert bottom is not None and top is not None
    mark = marks.start("B1", "beam bottom", bottom.bar)
    lap = sheet.given("lap_B1", anchorage.development.sheet["lap"], "class B lap")
    n = sheet.given("n_bottom", bottom.count, "in each span")
    length, hooked = le + L + lap / 2, anchorage.ending != "straight"
    run = _mirrored(-le.value, (L + lap / 2).value, 2 * L)
    if hooked:
        length += bends.hook_allowance(sheet, mark.db, "B1")
    shape = "90° hook at the wall" if hooked else "straight"
    if anchorage.ending == "hooked inside ties":
        sheet.warn("The hooks of B1 need ties round them in the wall. Those are not scheduled.")
    mark.cut(4 * n, "two spans, two beams", length, "from the wall to a lap at the column", shape)
    mark.draw(Drawn(str(bottom), run, hooked=hooked))

    mark = marks.start("B2", "beam top, over the column", top.bar)
    first, last = beam.top_runs["B"]
    x1, x2 = sheet.given("xs_B2", first, "from", SPAN), sheet.given("xe_B2", last, "to", SPAN)
    n = sheet.given("n_top", top.count, "in each beam")
    mark.cut(2 * n, "two beams", x2 - x1, "as the beam's design gives")
    mark.draw(Drawn(str(top), [(x1.value, x2.value)]))


def _beam_stirrups(marks: _Marks, beam: ContinuousDesign) -> DrawnStirrup | None:
    sheet, zones = marks.sheet, beam.stirrups[1]
    chosen, L = zones.critical.stirrup, sheet["L"]
    if chosen is None or not any(zone.number for zone in zones.zones):
        return None
    mark = marks.start("B3", "beam hangers", detailing.main_bars(sheet.code)[0])
    lap = sheet.given("lap_B3", sheet.code.value("12 in", "300 mm"), "nominal lap")
    reach = sheet["xs_B2"] + lap
    legs = sheet.given("n_legs", chosen.legs, "one for each leg of a stirrup")
    mark.cut(
        4 * legs, "two spans, two beams", sheet["le"] + reach, "from the wall to a lap with B2"
    )
    mark.draw(Drawn(f"{chosen.legs} {mark.bar}", _mirrored(-sheet["le"].value, reach.value, 2 * L)))

    mark = marks.start("B4", "beam stirrups", chosen.bar)
    b, h = sheet.given("b", beam.sheet["b"], "web"), sheet.given("h", beam.sheet["h"], "depth")
    n = sheet.given("n_span", sum(zone.number for zone in zones.zones), "in each span")
    width = sheet.let("b_B4", b - 2 * sheet["cc"], "width, out to out")
    depth = sheet.let("h_B4", h - 2 * sheet["cc"], "height")
    _cut_hoops(mark, 4 * n, "two spans, two beams", width, depth)
    mark.draw(_along_both_spans(zones, 2 * L.value))
    if chosen.legs > 2:
        mark = marks.start("B5", "beam stirrups' inner legs", chosen.bar)
        _cut_links(mark, chosen.legs - 2, sheet["n_B4"], depth)
    return zones.critical._drawn_stirrup()


def _along_both_spans(first: StirrupZones, length: float) -> Drawn:
    zones, system = first.zones, first.sheet.system
    places = [(each.number, plain(each.start), plain(each.end)) for each in zones if each.number]
    places += [(number, length - end, length - start) for number, start, end in places]
    said = (f"{z.number} at {LENGTH.show(plain(z.s), system)}" if z.s else "none" for z in zones)
    assert first.critical.stirrup is not None
    return Drawn(f"{first.critical.stirrup.bar}, from each wall\n{', '.join(said)}", places=places)


def _cut_hoops(mark: _Mark, number: Expr, counted: str, width: Symbol, height: Symbol) -> None:
    length = bends.hoop_length(mark.marks.sheet, width, height, mark.db, mark.name)
    shape = f"{width} × {height}, 135° hooks"
    mark.cut(number, counted, length, "sides, bends and two tails", shape)


def _cut_links(mark: _Mark, each: int, hoops: Symbol, height: Symbol) -> None:
    length = bends.link_length(mark.marks.sheet, height, mark.db, mark.name)
    shape = f"{height} link, 135° hooks"
    mark.cut(each * hoops, f"{each} with each hoop", length, "leg, bends and two tails", shape)
    mark.draw(Drawn(f"{each} link{'s' * (each > 1)} in each"))


def _column_bars(marks: _Marks, column: InteractionDiagram, storey_above: bool) -> None:
    """They stand on the footing, beside its dowels."""
    sheet, section, bars = marks.sheet, column.section, main_bars(column.section)
    mark = marks.start("C1", "column bars", bars.bar)
    n = sheet.given("n_column", bars.count, "in each column")
    if not storey_above:
        length = sheet["H"] - sheet["c_end"] + bends.hook_allowance(sheet, mark.db, "C1")
        mark.cut(2 * n, "two columns", length, "up to a hook in the roof", "90° hook at the top")
        mark.draw(Drawn(str(bars), [(0.0, (sheet["H"] - sheet["c_end"]).value)], hooked=True))
        return
    row = section.bar_rows[0]
    clear, centres = row.depth - mark.db.value / 2, row.x[1] - row.x[0]
    cover, spacing = (LENGTH.quantity(size, sheet.system) for size in (clear, centres))
    bond = development_length(
        bars.bar, section.fc, section.fy, cover, spacing, code=sheet.code.name
    )
    sheet.include(bond.sheet)
    tension = sheet.given("lap_t", bond.sheet["lap"], "class B lap, in case a bar is in tension")
    pushed = tied_columns.compression_lap(sheet, mark.db, bond.sheet["fc"], bond.sheet["fy"])
    lap = sheet.let("lap_C1", maximum(tension, pushed), "the longer")
    cut = mark.cut(2 * n, "two columns", sheet["H"] + lap, "a storey, and a lap above the floor")
    mark.draw(Drawn(str(bars), [(0.0, cut.value)]))


def _column_ties(marks: _Marks, section: Section) -> None:
    sheet, ties = marks.sheet, section.ties
    assert ties is not None
    mark = marks.start("C2", "column ties", ties.bar)
    hc = sheet.given("hc", section.b, "side of the column")
    s = sheet.given("s_C2", ties.spacing, "spacing")
    side = sheet.let("b_C2", hc - 2 * sheet["cc"], "side, out to out")
    each = ceil(sheet["H"] / s)
    _cut_hoops(mark, 2 * each, "two columns", side, side)
    mark.draw(Drawn(f"{ties.bar} at {s}", places=[(round(each.value), 0.0, sheet["H"].value)]))
    if ties.legs > 2:
        mark = marks.start("C3", "column crossties", ties.bar)
        _cut_links(mark, 2 * (ties.legs - 2), sheet["n_C2"], side)


def _as_ordered(length: Symbol, sheet: CodeSheet) -> str:
    if sheet.system == "SI" or sheet.code.metric:
        return f"{length.value:,.0f} mm"
    return "{} ft {} in".format(*divmod(round(length.value / sheet.code.step.value), 12))


def _write_table(sheet: CodeSheet, rows: Mapping[str, Row]) -> None:
    sheet.table(
        ("Mark", "Use", "Bar", "Number", "Cut length", "Shape", "Weight"),
        (
            (
                mark,
                row.use,
                str(row.bar),
                str(row.number),
                _as_ordered(sheet[f"l_{mark}"], sheet),
                row.shape,
                sheet[f"W_{mark}"],
            )
            for mark, row in rows.items()
        ),
    )
    members = []
    for letter, name in (("S", "slab"), ("B", "beams"), ("C", "columns")):
        weights = total(sheet[f"W_{mark}"] for mark in rows if mark[0] == letter)
        members.append(sheet.let(f"W_{name}", weights, f"steel in the {name}", WEIGHT))
    whole = sheet.let("W_steel", total(members), "all the steel", WEIGHT)
    stock = sheet.code.value("60 ft", "18 m")
    for mark in (mark for mark in rows if sheet[f"l_{mark}"] > stock):
        sheet.warn(f"{mark} is longer than a stock bar, {stock}. Its splice is not scheduled.")
    sheet.note(
        "Lengths run along the centreline, take in hooks and laps, and are rounded up. Dowels "
        "from the footings and walls, bar supports and waste are not counted."
    )
    count = sum(row.number for row in rows.values())
    sheet.conclusion = (
        f"One floor and the two columns below it take {count} bars, weighing {whole}."
    )
