"""The bars and ties of a floor bay's square column."""

from collections.abc import Iterator
from functools import cache

from rccourse.aci import columns, detailing
from rccourse.aci.editions import CodeSheet, Edition
from rccourse.model.bars import Bar, Bars
from rccourse.model.hoops import Hoops
from rccourse.model.placing import BarsAround
from rccourse.model.section import Section
from rccourse.sheet.expression import Constant, Symbol
from rccourse.topics.columns.interaction_diagram import InteractionDiagram, interaction_diagram
from rccourse.topics.floor.take_down import Bay, ColumnLoads
from rccourse.units.kinds import LENGTH
from rccourse.units.numbers import at_most
from rccourse.units.registry import plain

_LEAST_STEEL, _MOST_STEEL = 0.01, 0.04  # laps double the steel, to the code's limit of 8%
_FOR_FEWER_BARS = 1.1  # a tenth more steel is worth it, as fewer bars need fewer ties and laps
_MOST_ON_A_FACE = 8
_ROOMY_STEPS = 4  # bars stand at least 4 in (100 mm) apart, to leave room for their laps


def design_column(scratch: CodeSheet, bay: Bay, loads: ColumnLoads) -> InteractionDiagram:
    """The fewest bars that work, among those with nearly the least steel that does.

    If none work it has the most steel that fits, to show how far short that is.
    """

    @cache
    def column(bars: Bars) -> InteractionDiagram:
        return _diagram(scratch, bay, bars, loads)

    def works(bars: Bars) -> bool:
        return _carries(scratch, bay, bars, loads.Pu) and column(bars).ok

    choices = sorted(_choices(scratch.code, bay.hc), key=lambda bars: round(plain(bars.area), 6))
    least = next(filter(works, choices), None)
    if least is None:
        return column(choices[-1])
    most = _FOR_FEWER_BARS * plain(least.area)
    near = (bars for bars in choices if at_most(plain(bars.area), most))
    return column(next(filter(works, sorted(near, key=lambda bars: bars.count))))


def main_bars(section: Section) -> Bars:
    ring = section.bars[0]
    assert isinstance(ring, BarsAround)
    return Bars(ring.count, ring.bar)


def steel_in_words(section: Section) -> str:
    ties = section.ties
    assert ties is not None
    spacing = LENGTH.show(plain(ties.spacing), section.system)
    legs = f" ({ties.legs} legs)" if ties.legs > 2 else ""
    return f"{main_bars(section)} and {ties.bar} ties at {spacing}{legs}"


def _inset(code: Edition, bar: Bar) -> float:
    """From a face to the bars' centers."""
    tie = detailing.tie_bar(code, bar)
    return detailing.least_cover(code).value + plain(tie.diameter) + plain(bar.diameter) / 2


def _spacing(code: Edition, side: Symbol, bars: Bars) -> float:
    return (side.value - 2 * _inset(code, bars.bar)) / (bars.count // 4)


def _choices(code: Edition, side: Symbol) -> Iterator[Bars]:
    """Bars from #5 up, with as many on each face as on any other."""
    for gaps in range(1, _MOST_ON_A_FACE):
        for bar in detailing.main_bars(code)[1:]:
            bars = Bars(4 * gaps, bar)
            roomy = gaps == 1 or _spacing(code, side, bars) >= _ROOMY_STEPS * code.step.value
            if roomy and _LEAST_STEEL <= plain(bars.area) / side.value**2 <= _MOST_STEEL:
                yield bars


def _carries(scratch: CodeSheet, bay: Bay, bars: Bars, Pu: Symbol) -> bool:
    """A quick test, which spares a whole diagram for bars that are plainly too few."""
    P0 = columns.squash_load(scratch, bay.fc, bay.fy, bay.hc**2, Constant.of(bars.area))
    return bool(columns.maximum_axial_strength(scratch, P0, spiral=False)[1] >= Pu)


def _ties(scratch: CodeSheet, side: Symbol, bars: Bars) -> Hoops:
    """One bar between two corners may go without a crosstie, if it is close to them."""
    db = Constant.of(bars.bar.diameter)
    tie, s = detailing.compression_ties(scratch, bars.bar, db, side)
    on_a_face, gap = bars.count // 4 + 1, _spacing(scratch.code, side, bars) - db.value
    close = on_a_face == 3 and at_most(gap, columns.unsupported_bar_limit(scratch.code).value)
    return Hoops(tie, s.quantity, 2 if close else on_a_face)


def _diagram(scratch: CodeSheet, bay: Bay, bars: Bars, loads: ColumnLoads) -> InteractionDiagram:
    """Axial load can help a column to bend, so the moment is tried with the least of it too."""
    side, inset = bay.hc.quantity, LENGTH.quantity(_inset(scratch.code, bars.bar), scratch.system)
    ring, ties = BarsAround(bars.count, bars.bar, inset), _ties(scratch, bay.hc, bars)
    section = Section(side, side, bay.fc.quantity, bay.fy.quantity, bars=ring, ties=ties)
    forces, moments = [loads.Pu.quantity, loads.Pu_min.quantity], [loads.Mu.quantity] * 2
    return interaction_diagram(section, forces, moments, code=scratch.code.name)
