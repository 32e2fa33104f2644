"""The search for a slab's thickness, and for its main bars at that thickness."""

from collections.abc import Sequence
from typing import NamedTuple

from rccourse.aci import detailing, slabs
from rccourse.aci.editions import CodeSheet
from rccourse.model.bars import Bar
from rccourse.model.beam import Span
from rccourse.model.slab import Slab
from rccourse.sheet.expression import Constant, Symbol, ceil, maximum
from rccourse.topics.loads import places
from rccourse.topics.loads.places import Place
from rccourse.topics.slabs.slab_shear import EndShear, shear_at_each_end
from rccourse.topics.slabs.slab_steel import SlabSteel, slab_steel
from rccourse.topics.slabs.strip import Demands, Strip, analyze_strip
from rccourse.units.kinds import LENGTH
from rccourse.units.numbers import close
from rccourse.units.registry import Quantity, plain

_MOST_TRIALS = 40
_GROWTH = 1.04  # from one trial thickness to the next


class SlabTrial(NamedTuple):
    """The strip at one thickness. It has no `shears` unless it is strong enough in bending."""

    h: Quantity
    demands: Demands
    bar: Bar
    steel: dict[Place, SlabSteel]
    shears: Sequence[EndShear]

    @property
    def bends(self) -> bool:
        return _all_pass(self.steel)

    @property
    def ok(self) -> bool:
        return self.bends and all(end.Vu <= end.phiVc for end in self.shears)


def write_thickness(
    sheet: CodeSheet, slab: Slab, strip: Strip, lengths: Sequence[Symbol]
) -> tuple[Symbol, SlabTrial]:
    """The slab's own thickness if it has one, or else the least that works."""
    h_min, step = _write_least(sheet, slab, strip, lengths), slabs.thickness_step(sheet.code)
    if slab.h is not None:
        h = sheet.given("h", slab.h, "thickness")
        remedy = f"Use {h.unit.show(ceil(h_min, step).value)}, or calculate the deflection."
        sheet.check(h >= h_min, "thick enough not to calculate deflection", remedy, "7.3.1.1")
        return h, _try(sheet, strip, h.quantity)
    bar = strip.bar or detailing.main_bars(sheet.code)[0]
    room = 2 * (strip.cover + Constant.of(bar.diameter))
    practical = [least for least in (slabs.thinnest(sheet.code), room) if least > h_min]
    first = ceil(maximum(h_min, *practical), step)
    trial = _thicken(sheet, strip, first.value, step.value)
    if close(plain(trial.h), first.value):
        return sheet.let("h", first, "thickness, rounded up"), trial
    sheet.let("h0", first, "rounded up, but too thin for bending or shear")
    return sheet.found("h", plain(trial.h), "thickened until it is strong enough", LENGTH), trial


def _write_least(sheet: CodeSheet, slab: Slab, strip: Strip, lengths: Sequence[Symbol]) -> Symbol:
    """For the span that needs the most."""

    def least(on: CodeSheet, span: Span) -> Symbol:
        L = lengths[span.number - 1]
        return slabs.least_thickness(on, L, _continuous_ends(slab, span), strip.fy)

    return least(sheet, max(slab.spans, key=lambda span: least(sheet.scratch(), span).value))


def _continuous_ends(slab: Slab, span: Span) -> int | None:
    """An overhang is not counted on to hold its neighbour's end."""
    loose = {j for each in slab.spans if each.overhangs for j in each.ends}
    return None if span.overhangs else sum(slab.restrains(j) for j in span.ends if j not in loose)


def _thicken(sheet: CodeSheet, strip: Strip, h: float, step: float) -> SlabTrial:
    """The first thickness that works, or failing that the first that is strong in bending."""
    thickest = max(span.length for span in strip.beam.spans) / 4  # any more is a deep beam
    trials: list[SlabTrial] = []
    while len(trials) < _MOST_TRIALS and (not trials or h <= thickest):
        trials.append(trial := _try(sheet, strip, LENGTH.quantity(h, sheet.system)))
        if trial.ok:
            return trial
        h += step * max(1, int((_GROWTH - 1) * h / step))
    return next((trial for trial in trials if trial.bends), trials[0])


def _try(sheet: CodeSheet, strip: Strip, h: Quantity) -> SlabTrial:
    demands = analyze_strip(strip, h, sheet.code.name)
    bar, steel = _choose_bar(sheet, strip, h, demands)
    shears = shear_at_each_end(sheet.scratch(), strip, demands, steel) if _all_pass(steel) else ()
    return SlabTrial(h=h, demands=demands, bar=bar, steel=steel, shears=shears)


def _choose_bar(
    sheet: CodeSheet, strip: Strip, h: Quantity, demands: Demands
) -> tuple[Bar, dict[Place, SlabSteel]]:
    """The smallest that is not crowded anywhere, or else the largest that works."""
    tried: list[tuple[Bar, dict[Place, SlabSteel]]] = []
    for bar in [strip.bar] if strip.bar else detailing.main_bars(sheet.code):
        if tried and strip.cover.value + plain(bar.diameter) >= plain(h) / 2:
            break
        tried.append((bar, steel := _steel(strip, h, demands, bar, sheet.code.name)))
        if any(each.s is None for each in steel.values()):
            break  # too thin, and a larger bar would have less depth still
        if all(each.sheet["s"] >= slabs.roomy_spacing(sheet.code) for each in steel.values()):
            break
    return next(((bar, steel) for bar, steel in reversed(tried) if _all_pass(steel)), tried[0])


def _steel(
    strip: Strip, h: Quantity, demands: Demands, bar: Bar, code: str
) -> dict[Place, SlabSteel]:
    moments = demands.moments()
    fc, fy, cover = strip.fc.quantity, strip.fy.quantity, strip.cover.quantity

    def design(at: Place) -> SlabSteel:
        return slab_steel(
            moments[at].quantity, h, fc, fy, bar, cover, places.bending_at(at), code=code
        )

    alike = {at: (places.bending_at(at), f"{Mu.value:.9g}") for at, Mu in moments.items()}
    return places.once_each(alike, design)


def _all_pass(steel: dict[Place, SlabSteel]) -> bool:
    return all(each.ok for each in steel.values())
