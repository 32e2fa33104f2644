"""Stopping some of the bars where the moment no longer needs them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rccourse.aci import cutoffs, shear
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.figures.cutoffs import BarGroup, cutoff_picture
from rccourse.model.bars import MOST_BARS, Bar, Bars, Layer
from rccourse.model.beam import Beam, read_single_span
from rccourse.model.section import Bending, Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Symbol, minimum
from rccourse.topics.common import section_steps as steps
from rccourse.topics.common.folds import summary
from rccourse.topics.development import anchorage
from rccourse.topics.development.anchorage import BarEnd
from rccourse.topics.development.cutoff_steps import CutBars, LoadedSpan, Stop, write_stop
from rccourse.topics.development.development_length import (
    Development,
    bar_development,
    tension_rows,
)
from rccourse.topics.flexure.nominal_moment import NominalMoment, nominal_moment
from rccourse.topics.loads.analyze_beam import BeamAnalysis, analyze_beam
from rccourse.topics.shear.design_stirrups import web_of
from rccourse.topics.shear.stirrup_zones import drawn_zones, stirrup_zones
from rccourse.units.kinds import FORCE, LENGTH, MOMENT, dimensioned
from rccourse.units.numbers import at_most
from rccourse.units.reading import Given, read_count
from rccourse.units.registry import Quantity


class _Split(NamedTuple):
    """The tension bars, parted into those that stop and those that run on."""

    cut: list[Bars]
    kept: list[Bars]
    rest: Section


@dataclass(frozen=True, eq=False, repr=False)
class BarCutoffs(Result):
    """Places are measured from the left end. A cantilever's bars stop only on the right.

    The bars that stop are needed from `needed_from` to `needed_to`, and must run from `start` to
    `end`. `cut_from` and `cut_to` are those two rounded outward for the drawing, or None where the
    bars go on into a support or to the tip. `full` and `remaining` are the two strengths.
    """

    loads: BeamAnalysis
    full: NominalMoment
    remaining: NominalMoment
    development: Development
    _span: LoadedSpan
    _runs: tuple[BarGroup, BarGroup]

    phiMn = Output[Quantity]()
    phiMn_remaining = Output[Quantity]("phiMn_r")
    ld = Output[Quantity]()
    needed_from = Output[Quantity | None]("xt_L")
    needed_to = Output[Quantity]("xt_R")
    start = Output[Quantity | None]("xc_L")
    end = Output[Quantity]("xc_R")
    cut_from = Output[Quantity | None]("xd_L")
    cut_to = Output[Quantity | None]("xd_R")

    headline = ("phiMn", "phiMn_remaining", "ld", "cut_from", "cut_to")

    def picture(self) -> Picture:
        sheet = self.sheet
        needed = [sheet[name].value for name in ("xt_L", "xt_R") if name in sheet]
        beam = self._span.beam
        return cutoff_picture(self._span.moments, beam.supports, self._runs, needed, sheet.system)


@calculation
def bar_cutoffs(
    beam: Beam,
    section: Section,
    cut: int | None = None,
    *,
    Ktr: Given | None = None,
    support_width: Given | None = None,
    code: str = DEFAULT_CODE,
) -> BarCutoffs:
    """Where `cut` of the tension bars may stop, in a simple span or a cantilever.

    They come from the inner layer first. Left out, `cut` is half of the bars, or fewer if the rest
    would be below the minimum. Self-weight is included, and the stirrups are those of
    `stirrup_zones`. `Ktr` is as for `development_length`, and `support_width` as for `design_beam`.
    """
    sheet, section = steps.open_sheet("Bar cut-offs", section, code)
    beam = read_single_span(beam, "bar_cutoffs")
    loads = analyze_beam(beam, section, code=code)
    hogging = beam.support == "cantilever"
    bending: Bending = "negative" if hogging else "positive"
    split, remaining = _split(section, bending, cut, code)
    full = nominal_moment(section, bending=bending, Mu=loads.Mu, code=code)
    bond = bar_development(section, bending, code, Ktr)

    span = LoadedSpan.write(sheet, loads, section, stirrup_zones(beam, section, code=code))
    if not span.layout.ok:  # each stop is judged by these stirrups
        sheet.include(span.layout.sheet)
    bars = _write_bars(sheet, split, full, remaining, bond)
    if bars.phiMn_r >= span.Mu:
        sheet.warn("The bars that run on are strong enough alone: the others could be left out.")
    left = None
    if not hogging:
        cutoffs.check_share_into_support(sheet, bars.As_r, bars.As_c)
        sheet.heading("Stopping them on the left")
        left = write_stop(sheet, span, bars, "L")
    where = "toward the tip" if hogging else "on the right"
    with sheet.folded(f"Stopping them {where}", when=not hogging) as fold:
        right = write_stop(sheet, span, bars, "R")
        fold.conclusion = summary(right.x) if right.x else "They run to the end."
    if left and left.x and right.x:
        sheet.let("l_cut", right.x - left.x, "length of the bars that stop")

    with sheet.folded("Anchoring the bars that run on"):
        given = anchorage.read_support_width(support_width, beam)
        width = anchorage.write_support_width(sheet, given)
        if left is None:
            ends = _write_cantilever_ends(sheet, span, bars, right, width)
        else:
            end = _write_simple_ends(
                sheet, span, bars, (left, right), width, remaining.Mn, loads.Vu
            )
            ends = end, end

    runs = _runs(beam, split, bars, (left.x if left else None, right.x), ends)
    _flag_bare_web(sheet, span, bars, runs[1])
    stops = [left, right] if left else [right]
    said = [_said(sheet, split, stops), _stirrup_advice(stops), *(end.advice for end in ends)]
    sheet.conclusion = " ".join(filter(None, dict.fromkeys(said)))
    return BarCutoffs(
        sheet,
        loads=loads,
        full=full,
        remaining=remaining,
        development=bond,
        _span=span,
        _runs=runs,
    )


def _split(
    section: Section, bending: Bending, cut: object, code: str
) -> tuple[_Split, NominalMoment]:
    layers = [layer for row in tension_rows(section, bending) for layer in row.layers]
    count = sum(layer.bars.count for layer in layers if layer.bars)
    if count < 3:
        raise InputError(
            "section has too few tension bars to stop any: one in each corner must run the whole "
            "length. Give it three or more."
        )
    most = count - 2
    asked = None if cut is None else read_count(cut, "cut", 1, 2 * MOST_BARS)
    if asked is not None and asked > most:
        raise InputError(
            f"cut = {asked} must be no more than {most}: of the {count} tension bars, one in each "
            "corner must run the whole length.",
            "cut",
        )
    for number in [asked] if asked else range(min(count // 2, most), 0, -1):
        split = _without(section, layers, number)
        remaining = nominal_moment(split.rest, bending=bending, code=code)
        if remaining.ok:
            break
    return split, remaining


def _without(section: Section, layers: Sequence[Layer], number: int) -> _Split:
    """`layers` are the tension bars, outermost first."""
    others = [each for each in section.layers if not any(each is layer for layer in layers)]
    cut, kept = [], []
    for layer in reversed(layers):
        assert layer.bars
        taken = min(number, layer.bars.count)
        number -= taken
        cut.append(Bars(taken, layer.bars.bar))
        if taken < layer.bars.count:
            kept.append(Bars(layer.bars.count - taken, layer.bars.bar))
            others.append(Layer.of(kept[-1], layer.depth))
    return _Split(_gathered(cut), _gathered(kept), section.replace(layers=others))


def _gathered(groups: Sequence[Bars]) -> list[Bars]:
    sizes: dict[str, Bar] = {bars.bar.name: bars.bar for bars in groups if bars.count}
    return [
        Bars(sum(bars.count for bars in groups if bars.bar.name == name), bar)
        for name, bar in sizes.items()
    ]


def _named(groups: Sequence[Bars]) -> str:
    return " + ".join(map(str, groups))


def _write_bars(
    sheet: CodeSheet,
    split: _Split,
    full: NominalMoment,
    remaining: NominalMoment,
    bond: Development,
) -> CutBars:
    sheet.heading("The bars")
    sheet.include(full.sheet, title="Strength with all of them")
    sheet.include(remaining.sheet, title="Strength with those that run on")
    needs = anchorage.write_lengths(sheet, bond)
    d = sheet.given("d", _effective_depth(sheet.scratch(), full), "effective depth")
    db = sheet.given("db", bond.bar.diameter, "largest bar")

    def area(name: str, groups: Sequence[Bars], verb: str) -> Symbol:
        whole = sum((bars.area for bars in groups[1:]), groups[0].area)
        return sheet.given(name, whole, f"{_named(groups)} {verb}")

    return CutBars(
        As_c=area("As_c", split.cut, "stop"),
        As_r=area("As_r", split.kept, "run on"),
        phiMn=sheet.given("phiMn", full.phiMn, "with all the bars", MOMENT),
        phiMn_r=sheet.given("phiMn_r", remaining.phiMn, "with those that run on", MOMENT),
        d=d,
        db=db,
        l_ext=cutoffs.extension(sheet, d, db),
        needs=needs,
    )


def _effective_depth(spare: CodeSheet, strength: NominalMoment) -> Symbol:
    """To the centroid of the tension bars, whatever other layers there are."""
    layers = steps.write_layers(spare, strength.section, strength.bending)
    return steps.write_tension_steel(spare, steps.tension_side(layers, strength.sheet["h"]))[1]


def _write_cantilever_ends(
    sheet: CodeSheet, span: LoadedSpan, bars: CutBars, stop: Stop, width: Symbol | None
) -> tuple[BarEnd, BarEnd]:
    """The bars that run on are fully stressed where the others cease to be needed (9.7.3.4)."""
    wall = anchorage.write_fixed_end(sheet, bars.needs, width)
    return wall, anchorage.write_free_end(sheet, bars.needs, span.loads.L - stop.xt)


def _write_simple_ends(
    sheet: CodeSheet,
    span: LoadedSpan,
    bars: CutBars,
    stops: tuple[Stop, Stop],
    width: Symbol | None,
    strength: Quantity,
    reaction: Quantity,
) -> BarEnd:
    """One detail serves both supports, so it takes the worse shear and the shorter reach."""
    Mn = sheet.given("Mn_r", strength, "their nominal strength")
    Vu = sheet.given("Vu", reaction, "largest shear at a support", FORCE)
    nearer = minimum(stops[0].xt, span.loads.L - stops[1].xt)
    label = "from a support to where they are fully stressed"
    reach = sheet.let("lx", nearer, label, LENGTH, "9.7.3.4")
    return anchorage.write_simple_end(sheet, bars.needs, Mn, Vu, reach, width)


def _runs(
    beam: Beam,
    split: _Split,
    bars: CutBars,
    cuts: tuple[Symbol | None, Symbol | None],
    ends: tuple[BarEnd, BarEnd],
) -> tuple[BarGroup, BarGroup]:
    """The bars that run on, and those that stop. One that reaches an end finishes as they do."""
    (left, right), (first, last), ld = ends, cuts, bars.needs.ld.value
    whole = BarGroup(
        text=_named(split.kept),
        strength=bars.phiMn_r.value,
        start=-left.past,
        end=beam.length_mm + right.past,
        ld=(left.length, right.length),
        hooked=(left.ending != "straight", right.ending != "straight"),
    )
    return whole, BarGroup(
        text=_named(split.cut),
        strength=bars.phiMn.value - whole.strength,
        start=first.value if first else whole.start,
        end=last.value if last else whole.end,
        ld=(ld if first else left.length, ld if last else right.length),
        hooked=(whole.hooked[0] and not first, whole.hooked[1] and not last),
    )


def _flag_bare_web(sheet: CodeSheet, span: LoadedSpan, bars: CutBars, short: BarGroup) -> None:
    """In 318-19 a web with no stirrups is weaker where it has fewer bars (22.5.5.1)."""
    spare = sheet.scratch()
    Vc = shear.concrete_shear_alone(spare, web_of(span.layout.critical), bars.As_r)
    most = (shear.phi(spare) * Vc).value
    for zone in (zone for zone in drawn_zones(span.layout) if zone.s is None):
        beyond = (zone.start, min(zone.end, short.start)), (max(zone.start, short.end), zone.end)
        for a, b in beyond:
            shears = (abs(V.largest(a, b).value) for V in span.shears)
            if a < b and not at_most(max(shears), most):
                sheet.warn(
                    "With fewer bars, the web alone carries only "
                    f"{FORCE.show(most, sheet.system)}. Carry minimum stirrups on until the "
                    f"shear falls to that ({sheet.cite('22.5.5.1')})."
                )


def _said(sheet: CodeSheet, split: _Split, stops: Sequence[Stop]) -> str:
    places = " and ".join(dimensioned(stop.x.value, sheet.system) for stop in stops if stop.x)
    if not places:
        return f"The {_named(split.cut)} cannot be stopped short: run them the whole length."
    return f"Stop {_named(split.cut)} at {places} from the left end; {_named(split.kept)} run on."


def _stirrup_advice(stops: Sequence[Stop]) -> str:
    needed = [stop.extra for stop in stops if stop.extra]
    if not needed:
        return ""
    if len(stops) == 1:
        where = ""
    elif len(needed) == 2:
        where = ", at each end"
    else:
        where = ", on the left" if stops[0].extra else ", on the right"
    stirrup, s, length = needed[0]
    return (
        f"Add extra {stirrup} stirrups at {s} along the last {length} of the bars that stop{where}."
    )
