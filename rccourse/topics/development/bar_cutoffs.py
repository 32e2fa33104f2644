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
from rccourse.sheet.expression import Symbol, minimum
from rccourse.topics import section_steps as steps
from rccourse.topics.development import anchorage
from rccourse.topics.development.cutoff_steps import LoadedSpan, write_side
from rccourse.topics.development.development_length import (
    Development,
    bar_development,
    tension_rows,
)
from rccourse.topics.flexure.nominal_moment import NominalMoment, nominal_moment
from rccourse.topics.loads.analyze_beam import BeamAnalysis, analyze_beam
from rccourse.topics.result import Output, Result, calculation
from rccourse.topics.shear.design_stirrups import Stirrup
from rccourse.topics.shear.stirrup_zones import stirrup_zones
from rccourse.units.kinds import FORCE, LENGTH, MOMENT, SPAN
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

    The bars that stop are needed from `needed_from` to `needed_to`, and run from `start` to `end`.
    `full` and `remaining` are the strengths with and without them.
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

    headline = ("phiMn", "phiMn_remaining", "ld", "start", "end")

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
    _write_bars(sheet, split, full, remaining, hogging)
    anchorage.write_lengths(sheet, bond)
    width = anchorage.write_support_width(sheet, anchorage.read_support_width(support_width, beam))
    db = sheet.given("db", bond.bar.diameter, "largest bar")
    cutoffs.extension(sheet, sheet["d"], db)
    extra: dict[str, Stirrup | None] = {}
    sides = {"R": "toward the tip"} if hogging else {"L": "on the left", "R": "on the right"}
    for side, name in sides.items():
        with sheet.folded(f"Stopping them {name}", when=bool(extra)):
            extra[side] = write_side(sheet, span, side)
    ends = _write_ends(sheet, span, loads, remaining, width)

    runs = _runs(sheet, beam.length_mm, split, *ends)
    _flag_bare_web(sheet, span, runs[1])
    said = [_said(sheet, split, runs[1], beam.length_mm), _stirrup_advice(sheet, extra)]
    sheet.conclusion = " ".join(filter(None, dict.fromkeys([*said, *(end.advice for end in ends)])))
    return BarCutoffs(sheet, loads, full, remaining, bond, span, runs)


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
            "corner must run the whole length."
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
    sheet: CodeSheet, split: _Split, full: NominalMoment, remaining: NominalMoment, hogging: bool
) -> None:
    sheet.heading("Strength with and without the bars that stop")
    full.sheet.title, remaining.sheet.title = "With all the bars", "With those that run on"
    sheet.include(full.sheet)
    sheet.include(remaining.sheet)
    sheet.given("d", _effective_depth(sheet.scratch(), full), "effective depth")
    for name, groups, label in (("As_c", split.cut, "stop"), ("As_r", split.kept, "run on")):
        area = sum((bars.area for bars in groups[1:]), groups[0].area)
        sheet.given(name, area, f"{_named(groups)} {label}")
    sheet.given("phiMn", full.phiMn, "with all the bars", MOMENT)
    phiMn_r = sheet.given("phiMn_r", remaining.phiMn, "with those that run on", MOMENT)
    if not hogging:
        cutoffs.check_share_into_support(sheet, sheet["As_r"], sheet["As_c"])
    if phiMn_r >= sheet["Mu"]:
        sheet.warn("The bars that run on are strong enough alone: the others could be left out.")


def _effective_depth(spare: CodeSheet, strength: NominalMoment) -> Symbol:
    """To the centroid of the tension bars, whatever other layers there are."""
    layers = steps.write_layers(spare, strength.section, strength.bending)
    return steps.write_tension_steel(spare, steps.tension_side(layers, strength.sheet["h"]))[1]


def _write_ends(
    sheet: CodeSheet,
    span: LoadedSpan,
    loads: BeamAnalysis,
    remaining: NominalMoment,
    width: Symbol | None,
) -> tuple[anchorage.End, anchorage.End]:
    """The bars that run on are fully stressed where the others cease to be needed (9.7.3.4)."""
    sheet.heading("Anchoring the bars that run on")
    beyond = sheet["L"] - sheet["xt_R"]
    if span.beam.support == "cantilever":
        return anchorage.write_fixed_end(sheet, width), anchorage.write_free_end(sheet, beyond)
    Mn = sheet.given("Mn_r", remaining.Mn, "their nominal strength")
    Vu = sheet.given("Vu", loads.Vu, "largest shear at a support", FORCE)
    label = "from a support to where they are fully stressed"
    reach = sheet.let("lx", minimum(sheet["xt_L"], beyond), label, LENGTH, "9.7.3.4")
    end = anchorage.write_simple_end(sheet, Mn, Vu, reach, width)
    return end, end


def _runs(
    sheet: CodeSheet, length: float, split: _Split, left: anchorage.End, right: anchorage.End
) -> tuple[BarGroup, BarGroup]:
    """The bars that run on, and those that stop. One that reaches an end finishes as they do."""
    whole = BarGroup(
        _named(split.kept), sheet["phiMn_r"].value, -left.past, length + right.past,
        (left.length, right.length), (left.ending != "straight", right.ending != "straight"),
    )  # fmt: skip
    start = sheet["xc_L"].value if "xc_L" in sheet else 0.0
    end, ld = sheet["xc_R"].value, sheet["ld"].value
    stops = start > 0, end < min(length, whole.end)
    return whole, BarGroup(
        _named(split.cut),
        sheet["phiMn"].value - whole.strength,
        start if stops[0] else whole.start,
        end if stops[1] else whole.end,
        (ld if stops[0] else left.length, ld if stops[1] else right.length),
        (whole.hooked[0] and not stops[0], whole.hooked[1] and not stops[1]),
    )


def _flag_bare_web(sheet: CodeSheet, span: LoadedSpan, short: BarGroup) -> None:
    """In 318-19 a web with no stirrups is weaker where it has fewer bars (22.5.5.1)."""
    critical, spare = span.layout.critical, sheet.scratch()
    Vc = shear.concrete_shear_alone(spare, critical._web, sheet["As_r"])
    most = critical.sheet["phi"] * Vc
    for zone in (zone for zone in span.layout._drawn if zone.s is None):
        beyond = (zone.start, min(zone.end, short.start)), (max(zone.start, short.end), zone.end)
        for a, b in beyond:
            shears = (abs(V.largest(a, b).value) for V in span.shears)
            if a < b and not at_most(max(shears), most.value):
                sheet.warn(
                    f"With fewer bars, the web alone carries only "
                    f"{FORCE.show(most.value, sheet.system)}. Carry minimum stirrups on until the "
                    f"shear falls to that ({sheet.cite('22.5.5.1')})."
                )


def _said(sheet: CodeSheet, split: _Split, short: BarGroup, length: float) -> str:
    inside = [x for x in (short.start, short.end) if 0 < x < length - 1.01 * sheet["c_end"].value]
    if not inside:
        return f"The {_named(split.cut)} cannot be stopped short: run them the whole length."
    places = " and ".join(SPAN.show(x, sheet.system) for x in inside)
    return f"Stop {_named(split.cut)} at {places} from the left end; {_named(split.kept)} run on."


def _stirrup_advice(sheet: CodeSheet, by_side: dict[str, Stirrup | None]) -> str:
    needed = {side: stirrup for side, stirrup in by_side.items() if stirrup}
    if not needed:
        return ""
    side, stirrup = next(iter(needed.items()))
    where = (
        ", at each end" if len(needed) == 2 else f", on the {'left' if side == 'L' else 'right'}"
    )
    return (
        f"Add extra {stirrup} stirrups at {sheet['s_extra']} along the last {sheet['l_extra']} of "
        f"the bars that stop{where * (len(by_side) == 2)}."
    )
