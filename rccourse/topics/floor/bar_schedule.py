"""Every bar in a floor bay: its mark, how many there are, the length to cut, and the weight."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rccourse.aci import bends, detailing, tied_columns
from rccourse.figures.sections import DrawnStirrup
from rccourse.model.bars import Bar
from rccourse.sheet.sheet import Sheet
from rccourse.topics import (
    DEFAULT_CODE,
    FORCE,
    LENGTH,
    SPAN,
    CodeSheet,
    Expr,
    Output,
    Picture,
    Quantity,
    Result,
    Section,
    Symbol,
    System,
    calculation,
    ceil,
    constant,
    maximum,
    total,
)
from rccourse.topics.beams.design_continuous import ContinuousDesign
from rccourse.topics.columns.interaction_diagram import InteractionDiagram
from rccourse.topics.common.section_steps import PI
from rccourse.topics.development.development_length import Development, development_length
from rccourse.topics.floor.bay_column import main_bars
from rccourse.topics.floor.drawing import Drawn, Floor, schedule_picture
from rccourse.topics.shear.design_stirrups import Stirrup
from rccourse.topics.shear.stirrup_zones import StirrupZones
from rccourse.topics.slabs.design_slab import SlabDesign
from rccourse.topics.slabs.slab_steel import SlabSteel
from rccourse.units.kinds import UNIT_WEIGHT, Kind, Unit, dimensioned
from rccourse.units.registry import plain

WEIGHT = Kind("a weight", FORCE.dimension, Unit("lb", "force_pound"), Unit("kg", "kg"))
DENSITY = Kind("a density", UNIT_WEIGHT.dimension, UNIT_WEIGHT.us, Unit("kg/m³", "kg/m**3"))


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
) -> "BarSchedule":
    """From the members that `floor_bay` designed. `wall` is the walls' thickness."""
    sheet = CodeSheet("Bar schedule", beam.sheet.system, code)
    with sheet.folded("Counts, cut lengths and weights"):
        L = sheet.given("L", beam.beam.lengths[0], "beam span", SPAN)
        S = sheet.given("S", slab.slab.lengths[0], "slab span", SPAN)
        H = sheet.given("H", height, "story height", SPAN)
        tw = sheet.given("tw", wall, "thickness of the walls")
        cc = sheet.given("cc", detailing.least_cover(sheet.code), "cover to stirrups and ties")
        end = sheet.given("c_end", detailing.usual_end_cover(sheet.code), "cover at the bars' ends")
        ws = sheet.given("ws", constant("490 pcf"), "density of steel", DENSITY)
        le = sheet.let("le", tw / 2 - end, "bars run this far past a wall's center")
        plan = Plan(sheet, L=L, S=S, H=H, cover=cc, end_cover=end, density=ws, le=le)
        marks = [
            *_slab_main_bars(plan, slab),
            _shrinkage_bars(plan, slab),
            _beam_bottom_bars(plan, beam),
            *_beam_top_bars(plan, beam),
            *_beam_stirrups(plan, beam),
            _column_bars(plan, column.section, storey_above),
            *_column_ties(plan, column.section),
        ]
    _write_table(sheet, marks)
    if beam.anchorage["A"].ending == "hooked inside ties":
        sheet.warn("The hooks of B1 need ties around them in the wall. Those are not scheduled.")
    _write_totals(sheet, marks)
    drawn = {each.mark.name: each.drawn for each in marks}
    return BarSchedule(
        sheet,
        rows={each.mark.name: _row(each) for each in marks},
        placing=Placing(
            bars=drawn,
            floor=Floor(
                span=L.value,
                spacing=S.value,
                wall=tw.value,
                height=H.value,
                hf=plain(slab.h),
                h=plain(beam.h),
                column=plain(column.section.b),
            ),
            beam=beam.sections[1],
            column=column.section,
            stirrup=beam.stirrups[1].critical.working.drawn if "B4" in drawn else None,
        ),
    )


class Plan(NamedTuple):
    """What every mark is worked from, and the sheet that it is worked on."""

    sheet: CodeSheet
    L: Symbol
    S: Symbol
    H: Symbol
    cover: Symbol  # to stirrups and ties
    end_cover: Symbol
    density: Symbol
    le: Symbol  # how far bars run past a wall's center


class Mark(NamedTuple):
    """One kind of bar. Its name ends those of its steps, as in `l_B4`."""

    name: str
    use: str
    bar: Bar
    db: Symbol


class MarkedBars(NamedTuple):
    """All the bars of one mark."""

    mark: Mark
    number: Symbol
    length: Symbol
    weight: Symbol
    shape: str
    drawn: Drawn


def _start(plan: Plan, name: str, use: str, bar: Bar) -> Mark:
    plan.sheet.heading(f"{name}: {use}")
    return Mark(
        name, use, bar, plan.sheet.given(f"db_{name}", bar.diameter, f"diameter of a {bar}")
    )


def _cut(
    plan: Plan,
    mark: Mark,
    number: tuple[Expr, str],
    length: tuple[Expr, str],
    drawn: Drawn,
    shape: str = "straight",
) -> MarkedBars:
    """`number` and `length` are each a formula with its label."""
    sheet = plan.sheet
    n = sheet.let(f"n_{mark.name}", *number)
    cut = sheet.let(f"l_{mark.name}", ceil(length[0], sheet.code.step), length[1], LENGTH)
    weight = n * cut * plan.density * PI * mark.db**2 / 4
    W = sheet.let(f"W_{mark.name}", weight, "their weight", WEIGHT)
    return MarkedBars(mark, number=n, length=cut, weight=W, shape=shape, drawn=drawn)


def _lap(bond: Development) -> Symbol:
    assert bond.working.lap is not None  # no bar that is chosen here is too large to lap
    return bond.working.lap


def _mirrored(start: Expr, end: Expr, whole: Expr) -> list[tuple[float, float]]:
    return [(start.value, end.value), ((whole - end).value, (whole - start).value)]


def _slab_main_bars(plan: Plan, slab: SlabDesign) -> Iterator[MarkedBars]:
    sheet, S, le = plan.sheet, plan.S, plan.le
    past = sheet.given("lb", sheet.code.value("6 in", "150 mm"), "slab bars pass a beam's center")
    across = sheet.let("ly", 2 * (plan.L + le), "width that the main bars cover", SPAN)

    def start(name: str, use: str, steel: SlabSteel) -> tuple[Mark, Expr]:
        """Also gives the number of bars in one row."""
        assert steel.working.s is not None
        mark = _start(plan, name, use, steel.bar)
        return mark, ceil(across / sheet.given(f"s_{name}", steel.working.s, "spacing")) + 1

    mark, row = start("S1", "slab bottom, end spans", slab.bottom[1])
    length = le + S + past, "from the wall to past the beam"
    drawn = Drawn(slab.bottom[1].bars, _mirrored(-le, S + past, 3 * S))
    yield _cut(plan, mark, (2 * row, "in two spans"), length, drawn)

    mark, row = start("S2", "slab bottom, middle span", slab.bottom[2])
    drawn = Drawn(slab.bottom[2].bars, [((S - past).value, (2 * S + past).value)])
    yield _cut(plan, mark, (row, "in one span"), (S + 2 * past, "past both beams"), drawn)

    mark, row = start("S3", "slab top, over the beams", slab.top["B"])
    first, last = slab.top_runs["B"]
    x1, x2 = sheet.given("xs_S3", first, "from", SPAN), sheet.given("xe_S3", last, "to", SPAN)
    if sheet.decide(2 * x2 < 3 * S, "a set over each beam", "the two sets meet, so one bar serves"):
        number, length = (2 * row, "over two beams"), (x2 - x1, "as the slab's design gives")
        runs = _mirrored(x1, x2, 3 * S)
    else:
        number, length = (row, "one set"), (3 * S - 2 * x1, "right across both beams")
        runs = [(x1.value, (3 * S - x1).value)]
    yield _cut(plan, mark, number, length, Drawn(slab.top["B"].bars, runs))


def _shrinkage_bars(plan: Plan, slab: SlabDesign) -> MarkedBars:
    sheet, bar = plan.sheet, slab.shrinkage_bar
    mark = _start(plan, "S4", "slab shrinkage bars", bar)
    s = sheet.given("s_S4", slab.s_shrinkage, "spacing")
    strip = slab.working.strip
    bond = development_length(bar, strip.fc, strip.fy, strip.cover, s, code=sheet.code.name)
    sheet.include(bond.sheet)
    lap = sheet.given("lap_S4", _lap(bond), "class B lap")
    lines = ceil((3 * plan.S + 2 * plan.le) / s) + 1
    length = plan.le + plan.L + lap / 2, "lapped in line with the columns"
    drawn = Drawn(f"{bar} at {s}", places=[(round(lines.value), 0.0, 3 * plan.S.value)])
    return _cut(plan, mark, (2 * lines, "two to a line"), length, drawn)


def _beam_bottom_bars(plan: Plan, beam: ContinuousDesign) -> MarkedBars:
    sheet, anchorage, bars = plan.sheet, beam.anchorage["A"], beam.bottom[1].bars
    assert bars is not None
    mark = _start(plan, "B1", "beam bottom", bars.bar)
    lap = sheet.given("lap_B1", _lap(anchorage.development), "class B lap")
    n = sheet.given("n_bottom", bars.count, "in each span")
    length, shape, hooked = plan.le + plan.L + lap / 2, "straight", anchorage.ending != "straight"
    if hooked:
        length, shape = length + bends.hook_allowance(sheet, mark.db, "B1"), "90° hook at the wall"
    drawn = Drawn(str(bars), _mirrored(-plan.le, plan.L + lap / 2, 2 * plan.L), hooked=hooked)
    number = 4 * n, "two spans, two beams"
    return _cut(plan, mark, number, (length, "from the wall to a lap at the column"), drawn, shape)


def _beam_top_bars(plan: Plan, beam: ContinuousDesign) -> Iterator[MarkedBars]:
    """Those over the column, and the hangers that hold any stirrups from there to the walls."""
    sheet, bars, (first, last) = plan.sheet, beam.top["B"].bars, beam.top_runs["B"]
    assert bars is not None
    mark = _start(plan, "B2", "beam top, over the column", bars.bar)
    x1, x2 = sheet.given("xs_B2", first, "from", SPAN), sheet.given("xe_B2", last, "to", SPAN)
    n = sheet.given("n_top", bars.count, "in each beam")
    drawn = Drawn(str(bars), [(x1.value, x2.value)])
    yield _cut(plan, mark, (2 * n, "two beams"), (x2 - x1, "as the beam's design gives"), drawn)

    if stirrup := _stirrup_used(beam.stirrups[1]):
        mark = _start(plan, "B3", "beam hangers", detailing.main_bars(sheet.code)[0])
        reach = x1 + sheet.given("lap_B3", sheet.code.value("12 in", "300 mm"), "nominal lap")
        legs = sheet.given("n_legs", stirrup.legs, "one for each leg of a stirrup")
        length = plan.le + reach, "from the wall to a lap with B2"
        drawn = Drawn(f"{stirrup.legs} {mark.bar}", _mirrored(-plan.le, reach, 2 * plan.L))
        yield _cut(plan, mark, (4 * legs, "two spans, two beams"), length, drawn)


def _stirrup_used(span: StirrupZones) -> Stirrup | None:
    return span.critical.stirrup if any(zone.number for zone in span.zones) else None


def _beam_stirrups(plan: Plan, beam: ContinuousDesign) -> Iterator[MarkedBars]:
    sheet, span = plan.sheet, beam.stirrups[1]
    if not (stirrup := _stirrup_used(span)):
        return
    mark = _start(plan, "B4", "beam stirrups", stirrup.bar)
    b, h = sheet.given("b", beam.b, "web"), sheet.given("h", beam.h, "depth")
    n = sheet.given("n_span", sum(zone.number for zone in span.zones), "in each span")
    width = sheet.let("b_B4", b - 2 * plan.cover, "width, out to out")
    height = sheet.let("h_B4", h - 2 * plan.cover, "height")
    drawn = _along_both_spans(span, stirrup.bar, 2 * plan.L.value)
    yield (hoops := _hoops(plan, mark, (4 * n, "two spans, two beams"), width, height, drawn))
    if stirrup.legs > 2:
        mark = _start(plan, "B5", "beam stirrups' inner legs", stirrup.bar)
        yield _links(plan, mark, stirrup.legs - 2, hoops, height)


def _along_both_spans(first: StirrupZones, bar: Bar, length: float) -> Drawn:
    zones, system = first.zones, first.sheet.system
    places = [(each.number, plain(each.start), plain(each.end)) for each in zones if each.number]
    places += [(number, length - end, length - start) for number, start, end in places]
    said = (f"{z.number} at {LENGTH.show(plain(z.s), system)}" if z.s else "none" for z in zones)
    return Drawn(f"{bar}, from each wall\n{', '.join(said)}", places=places)


def _hoops(
    plan: Plan, mark: Mark, number: tuple[Expr, str], width: Symbol, height: Symbol, drawn: Drawn
) -> MarkedBars:
    length = bends.hoop_length(plan.sheet, width, height, mark.db, mark.name)
    shape = f"{width} × {height}, 135° hooks"
    return _cut(plan, mark, number, (length, "sides, bends and two tails"), drawn, shape)


def _links(plan: Plan, mark: Mark, each: int, hoops: MarkedBars, height: Symbol) -> MarkedBars:
    number = each * hoops.number, f"{each} with each hoop"
    length = bends.link_length(plan.sheet, height, mark.db, mark.name), "leg, bends and two tails"
    drawn = Drawn(f"{each} link{'s' * (each > 1)} in each")
    return _cut(plan, mark, number, length, drawn, f"{height} link, 135° hooks")


def _column_bars(plan: Plan, section: Section, storey_above: bool) -> MarkedBars:
    """They stand on the footing, beside its dowels."""
    sheet, bars = plan.sheet, main_bars(section)
    mark = _start(plan, "C1", "column bars", bars.bar)
    number = 2 * sheet.given("n_column", bars.count, "in each column"), "two columns"
    if storey_above:
        top = plan.H + _write_column_lap(sheet, section, mark)
        drawn = Drawn(str(bars), [(0.0, top.value)])
        return _cut(plan, mark, number, (top, "a story, and a lap above the floor"), drawn)
    top = plan.H - plan.end_cover
    length = top + bends.hook_allowance(sheet, mark.db, "C1"), "up to a hook in the roof"
    drawn = Drawn(str(bars), [(0.0, top.value)], hooked=True)
    return _cut(plan, mark, number, length, drawn, "90° hook at the top")


def _write_column_lap(sheet: CodeSheet, section: Section, mark: Mark) -> Symbol:
    face = section.bar_rows[0]
    cover = LENGTH.quantity(face.depth - mark.db.value / 2, sheet.system)
    spacing = LENGTH.quantity(face.x[1] - face.x[0], sheet.system)
    bond = development_length(
        mark.bar, section.fc, section.fy, cover, spacing, code=sheet.code.name
    )
    sheet.include(bond.sheet)
    in_tension = sheet.given("lap_t", _lap(bond), "class B lap, in case a bar is in tension")
    in_compression = tied_columns.compression_lap(
        sheet, mark.db, bond.working.bond.fc, bond.working.bond.fy
    )
    return sheet.let("lap_C1", maximum(in_tension, in_compression), "the longer")


def _column_ties(plan: Plan, section: Section) -> Iterator[MarkedBars]:
    sheet, ties = plan.sheet, section.ties
    assert ties is not None
    mark = _start(plan, "C2", "column ties", ties.bar)
    hc = sheet.given("hc", section.b, "side of the column")
    s = sheet.given("s_C2", ties.spacing, "spacing")
    side = sheet.let("b_C2", hc - 2 * plan.cover, "side, out to out")
    each = ceil(plan.H / s)
    drawn = Drawn(f"{ties.bar} at {s}", places=[(round(each.value), 0.0, plan.H.value)])
    yield (hoops := _hoops(plan, mark, (2 * each, "two columns"), side, side, drawn))
    if ties.legs > 2:
        mark = _start(plan, "C3", "column crossties", ties.bar)
        yield _links(plan, mark, 2 * (ties.legs - 2), hoops, side)


def _write_table(sheet: CodeSheet, marks: Sequence[MarkedBars]) -> None:
    system: System = "SI" if sheet.code.metric else sheet.system  # as the lengths were rounded

    def cells(bars: MarkedBars) -> tuple[Symbol | str, ...]:
        mark, number = bars.mark, str(round(bars.number.value))
        length = dimensioned(bars.length.value, system)
        return mark.name, mark.use, str(mark.bar), number, length, bars.shape, bars.weight

    sheet.table(
        ("Mark", "Use", "Bar", "Number", "Cut length", "Shape", "Weight"), map(cells, marks)
    )
    stock = sheet.code.value("60 ft", "18 m")
    for mark in (each.mark for each in marks if each.length > stock):
        sheet.warn(f"{mark.name} is longer than a stock bar, {stock}. Its splice is not scheduled.")


def _write_totals(sheet: CodeSheet, marks: Sequence[MarkedBars]) -> None:
    members = []
    for letter, name in (("S", "slab"), ("B", "beams"), ("C", "columns")):
        weights = total(each.weight for each in marks if each.mark.name.startswith(letter))
        members.append(sheet.let(f"W_{name}", weights, f"steel in the {name}", WEIGHT))
    whole = sheet.let("W_steel", total(members), "all the steel", WEIGHT)
    sheet.note(
        "Lengths run along the centerline, take in hooks and laps, and are rounded up. Dowels "
        "from the footings and walls, bar supports and waste are not counted."
    )
    count = round(sum(each.number.value for each in marks))
    sheet.conclusion = (
        f"One floor and the two columns below it take {count} bars, weighing {whole}."
    )


class ScheduleRow(NamedTuple):
    """`length` is what is cut from stock, before bending. `weight` is that of all `number`."""

    bar: Bar
    number: int
    length: Quantity
    weight: Quantity
    use: str
    shape: str


def _row(bars: MarkedBars) -> ScheduleRow:
    return ScheduleRow(
        bar=bars.mark.bar,
        number=round(bars.number.value),
        length=bars.length.quantity,
        weight=bars.weight.quantity,
        use=bars.mark.use,
        shape=bars.shape,
    )


class Placing(NamedTuple):
    """Where the bars of each mark lie, for the drawings."""

    bars: Mapping[str, Drawn]
    floor: Floor
    beam: Section
    column: Section
    stirrup: DrawnStirrup | None


@dataclass(frozen=True, eq=False, repr=False)
class BarSchedule(Result):
    """For one floor and the story of columns below it. `rows` are found by mark: `rows["B1"]`."""

    rows: Mapping[str, ScheduleRow]
    placing: Placing

    weight = Output[Quantity]("W_steel")
    slab_weight = Output[Quantity]("W_slab")
    beam_weight = Output[Quantity]("W_beams")
    column_weight = Output[Quantity]("W_columns")

    headline = ("slab_weight", "beam_weight", "column_weight", "weight")

    @property
    def working(self) -> Sheet:
        """The sheet on which each count, length and weight is found."""
        return self.sheet

    def picture(self) -> Picture:
        bars, floor, beam, column, stirrup = self.placing
        return schedule_picture(floor, bars, beam, column, stirrup, self.sheet.system)
