"""The search for a beam's size, which every kind of beam shares."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Protocol, TypedDict, TypeVar

from rccourse.aci import detailing, materials
from rccourse.aci.editions import CodeSheet
from rccourse.errors import InputError
from rccourse.model.bars import Bar, Bars
from rccourse.model.beam import Beam
from rccourse.model.section import Bending, Section
from rccourse.result import Result
from rccourse.sheet.expression import Constant, Expr, Symbol, ceil, maximum
from rccourse.topics.flexure.design_flexure import FlexuralDesign, design_flexure, one_layer_width
from rccourse.topics.flexure.flange_width import FlangeWidth, flange_width
from rccourse.units.kinds import LENGTH, LINE_LOAD, typed
from rccourse.units.numbers import at_most, whole_above
from rccourse.units.registry import Quantity, plain

_WIDTH_TO_DEPTH = 0.6
_GROWTH = 1.04  # from one trial size to the next
_MOST_TRIALS = 60


@dataclass(frozen=True)
class CastSlab:
    """The slab cast with a beam. It has a flange width `bf`, or a beam `spacing` that sets one."""

    hf: Quantity
    bf: Quantity | None
    spacing: Quantity | None
    edge: bool


class ServiceKeywords(TypedDict):
    """Passed on to `deflection`."""

    sustained: float
    duration: Quantity
    roof: bool
    damageable: bool


@dataclass(frozen=True)
class Brief:
    """What the designer was given. A size or bar that is None is the designer's to choose."""

    sheet: CodeSheet
    beam: Beam
    fc: Quantity
    fy: Quantity
    b: Quantity | None
    h: Quantity | None
    bar: Bar | None
    cover: Symbol | None
    slab: CastSlab | None
    compression_steel: bool | Bars
    support_width: Quantity | None
    service: ServiceKeywords
    exposure: str


@dataclass(frozen=True)
class TrialSize:
    """One size of beam to be tried. Its bars stand where `bar` would, inside `stirrup`."""

    brief: Brief
    outline: Section
    beam: Beam  # with the weight of any slab beyond the flange
    flange: FlangeWidth | None
    bar: Bar
    stirrup: Bar
    settled: bool = False  # whether the design must start from `bar`

    def insets(self, db: Expr, ds: Expr) -> tuple[Expr, Expr]:
        """From the tension face to the bars' centres, and from a side face to their surface."""
        cover, code = self.brief.cover, self.brief.sheet.code
        if cover is None:
            return detailing.usual_bar_inset(code), detailing.usual_side_cover(code)
        return cover + ds + db / 2, cover + ds

    def flexure(self, Mu: Quantity, bending: Bending, determinate: bool = True) -> FlexuralDesign:
        """A flange in tension raises the least steel only where the beam is `determinate`."""
        brief, outline, system = self.brief, self.outline, self.brief.sheet.system
        ds, pushing = Constant.of(self.stirrup.diameter), brief.compression_steel

        def inset(bar: Bar) -> float:
            distance = self.insets(Constant.of(bar.diameter), ds)[0].value
            if at_most(plain(outline.h) / 2, distance):
                raise InputError(
                    f"h = {typed(outline.h)} leaves no room: the bars stand "
                    f"{LENGTH.show(distance, system)} from the face. "
                    "Give a larger h or a smaller cover.",
                    "h",
                )
            return distance

        bf, hf = (outline.bf, outline.hf) if determinate or bending == "positive" else (None, None)
        d = LENGTH.quantity(plain(outline.h) - inset(self.bar), system)
        fixed = pushing if isinstance(pushing, Bars) else None
        return design_flexure(
            Mu=Mu,
            b=outline.b,
            d=d,
            fc=brief.fc,
            fy=brief.fy,
            h=outline.h,
            bf=bf,
            hf=hf,
            bar=self.bar if self.settled else None,
            bending=bending,
            compression_steel=str(fixed) if fixed else bool(pushing),
            d_prime=LENGTH.quantity(inset(fixed.bar), system) if fixed else None,
            side_cover=LENGTH.quantity(self.insets(ds, ds)[1].value, system),
            crack_control=True,
            exposure=None if brief.bar else brief.exposure,
            choices=1,
            code=brief.sheet.code.name,
        )

    def ties(self, flexure: FlexuralDesign) -> dict[str, Any]:
        """Keywords for `stirrup_zones`, so that its stirrups also hold any compression bars."""
        if flexure.compression_bars is None:
            return {}
        code = self.brief.sheet.code
        tie = detailing.tie_bar(code, flexure.compression_bars.bar)
        return {
            "s_max": flexure.s_tie,
            "bar": None if tie is detailing.stirrup_bars(code)[0] else tie,
        }


class StrengthDesign(Protocol):
    """The strength design at one size."""

    @property
    def ok(self) -> bool: ...
    @property
    def flexures(self) -> Sequence[FlexuralDesign]: ...
    @property
    def stirrup(self) -> Bar | None: ...


Tried = TypeVar("Tried", bound=StrengthDesign)


def size(brief: Brief, L: Symbol, ratio: float, attempt: Callable[[TrialSize], Tried]) -> Tried:
    """Starts from h = L / `ratio`, and enlarges whatever is free until the beam is strong."""
    b0, h0 = _write_first_size(brief, L, ratio)
    b, h = b0.value, h0.value
    trial, design = start = _settle(_trial_size(brief, L, b, h), attempt)
    for _ in range(_MOST_TRIALS):
        larger = _enlarged(brief, design, L.value, b, h)
        if larger is None:
            break
        b, h = larger
        trial, design = _settle(_trial_size(brief, L, b, h), attempt)
    if not design.ok:
        trial, design = start  # nothing works, so say why at a sensible size
    _write_size(trial, b0, h0)
    return design


def conclude(brief: Brief, parts: Sequence[Result], said: Sequence[str]) -> None:
    sheet = brief.sheet
    for part in parts:
        sheet.include(part.sheet)
    shape = "" if brief.slab is None else "L-" if brief.slab.edge else "T-"
    sheet.conclusion = " ".join([f"A {sheet['b']} × {sheet['h']} {shape}beam.", *said])


def _write_first_size(brief: Brief, L: Symbol, ratio: float) -> tuple[Symbol, Symbol]:
    sheet, step, slab = brief.sheet, brief.sheet.code.step, brief.slab
    smallest = sheet.code.value("8 in", "200 mm")

    def at_least(least: Expr, size: Expr) -> Expr:
        return size if size >= least else maximum(size, least)

    if brief.h is None:
        rule = at_least(smallest, ceil(L / ratio, step))
        if slab:
            rule = at_least(ceil(2 * sheet.given("hf", slab.hf, "slab thickness"), step), rule)
        h0 = sheet.let("h0", rule, "trial depth")
    else:
        h0 = sheet.given("h", brief.h, "overall depth")
    if brief.b is not None:
        return sheet.given("b", brief.b, "web width" if slab else "width"), h0
    rule = at_least(smallest, ceil(_WIDTH_TO_DEPTH * h0, step))
    if slab and slab.bf is not None and rule.value > plain(slab.bf):
        rule = sheet.given("bf", slab.bf, "flange width")
    return sheet.let("b0", rule, "trial width"), h0


def _trial_size(brief: Brief, L: Symbol, b: float, h: float) -> TrialSize:
    code, system, slab, beam = brief.sheet.code, brief.sheet.system, brief.slab, brief.beam
    width, flange = LENGTH.quantity(b, system), None
    bf, hf = (slab.bf, slab.hf) if slab else (None, None)
    if slab and slab.spacing is not None:
        span = LENGTH.quantity(_flange_span(brief, L), system)
        flange = flange_width(width, slab.hf, span, slab.spacing, edge=slab.edge, code=code.name)
        bf = flange.bf
        rest = _write_rest_of_slab(brief.sheet.scratch(), flange)
        if rest > 0:
            beam = beam.replace(dead=[*beam.dead, rest.quantity])
    outline = Section(width, LENGTH.quantity(h, system), brief.fc, brief.fy, bf=bf, hf=hf)
    bar, stirrup = brief.bar or detailing.usual_main_bar(code), detailing.stirrup_bars(code)[0]
    return TrialSize(
        brief=brief,
        outline=outline,
        beam=beam,
        flange=flange,
        bar=bar,
        stirrup=stirrup,
        settled=brief.bar is not None,
    )


def _flange_span(brief: Brief, L: Symbol) -> float:
    """The clear span, where the edition asks for it and the supports' width is known."""
    between_centres = [span.length for span in brief.beam.spans if not span.overhangs]
    shortest = min(between_centres, default=L.value)  # one flange serves every span
    if brief.support_width is not None and between_centres and brief.sheet.code.year >= 2014:
        return shortest - plain(brief.support_width)
    return shortest


def _write_rest_of_slab(sheet: CodeSheet, flange: FlangeWidth) -> Symbol:
    """A beam carries the slab halfway to its neighbours, though only the flange helps it."""
    at = flange.sheet
    beyond = at["sw"] / 2 - at["bo"] if flange.edge else at["sw"] - 2 * at["bo"]
    weight = materials.unit_weight(sheet) * at["hf"] * beyond
    return sheet.let("w_slab", weight, "slab beyond the flange, added to the dead load", LINE_LOAD)


def _settle(trial: TrialSize, attempt: Callable[[TrialSize], Tried]) -> tuple[TrialSize, Tried]:
    """With `cover`, d depends on the bar and the stirrup, so those are settled by repeating."""

    def diameter(bar: Bar) -> float:
        return plain(bar.diameter)

    design = attempt(trial)
    for _ in range(3):
        bars = [each.bars.bar for each in design.flexures if each.bars]
        if trial.brief.cover is None or not bars:
            break
        bar = max(bars, key=diameter)
        stirrup = max(trial.stirrup, design.stirrup or trial.stirrup, key=diameter)
        if bar == trial.bar and stirrup is trial.stirrup:
            break
        trial = replace(trial, bar=bar, stirrup=stirrup, settled=True)
        design = attempt(trial)
    return trial, design


def _enlarged(
    brief: Brief, design: StrengthDesign, span: float, b: float, h: float
) -> tuple[float, float] | None:
    """The next size to try, or None when this one is the answer or nothing more can be done."""
    step, slab = brief.sheet.code.step.value, brief.slab
    widest = b if brief.b is not None else span / 2
    if slab and slab.bf is not None:
        widest = min(widest, plain(slab.bf))
    elif slab and slab.spacing is not None:
        widest = min(widest, plain(slab.spacing) - step)

    def rounded(size: float) -> float:
        return whole_above(size / step) * step

    # Widening to keep the bars in one layer comes first, but only while the beam stays upright.
    # A wider beam has a longer lever arm, and may do with one bar fewer.
    hoped, wanted = (
        rounded(max((one_layer_width(each, fewer) for each in design.flexures), default=0))
        for fewer in (1, 0)
    )
    if b + step / 2 < wanted and at_most(wanted, min(h, widest)):
        return hoped if b + step / 2 < hoped else wanted, h
    if design.ok:
        return None
    if brief.h is None and (deeper := rounded(_GROWTH * h)) <= span / 2:
        return max(b, min(rounded(_WIDTH_TO_DEPTH * deeper), widest)), deeper
    wider = rounded(_GROWTH * b)
    return (wider, h) if at_most(wider, min(4 * h, widest)) else None


def _write_size(trial: TrialSize, b0: Symbol, h0: Symbol) -> None:
    sheet, cover = trial.brief.sheet, trial.brief.cover
    for name, first, final in (("b", b0, trial.outline.b), ("h", h0, trial.outline.h)):
        if name not in sheet and not at_most(plain(final), first.value):
            label = "enlarged until the bars fit and the beam is strong"
            sheet.found(name, plain(final), label, LENGTH)
        elif name not in sheet:
            sheet.let(name, first, "the trial size will do")
    with sheet.unshown(cover is None):
        db = sheet.given("db", trial.bar.diameter, "main bar")
        ds = sheet.given("ds", trial.stirrup.diameter, "stirrup")
    sheet.let("d", sheet["h"] - trial.insets(db, ds)[0], "depth to the outer bars")
    if cover is not None:
        least = detailing.least_cover(sheet.code)
        sheet.check(cover >= least, "cover", f"Use at least {least}.", "20.5.1.3")
    if trial.flange:
        sheet.include(trial.flange.sheet)
        sheet.let("bf", trial.flange.sheet["bf"], "flange width")
        _write_rest_of_slab(sheet, trial.flange)
        sheet.note("The slab's own weight is included, so leave it out of the dead load.")
    elif trial.outline.bf is not None:
        if "bf" not in sheet:
            sheet.given("bf", trial.outline.bf, "flange width")
        sheet.note("Self-weight includes the flange, but no slab beyond it.")
    if sheet.system == "SI" and not sheet.code.metric:
        metric = sheet.code.name.replace("318", "318M")
        sheet.note(f'Sizes are in whole inches. For metric sizes and bars, use code="{metric}".')
