"""A solid one-way slab: thickness, main and shrinkage bars, and shear."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

from rccourse.aci import cutoffs, detailing, development, flexure, materials, slabs
from rccourse.aci.coefficients import Ends
from rccourse.aci.loads import is_deep_beam
from rccourse.figures.continuous import (
    BarRun,
    Estimate,
    add_bars,
    add_estimates,
    add_strengths,
    describe,
    moment_panel,
    side_panel,
)
from rccourse.figures.loads import places_panel
from rccourse.figures.shear import spaced
from rccourse.mechanics.piecewise import Piecewise
from rccourse.model.bars import Bar
from rccourse.model.beam import LETTERS, Span, Spanning
from rccourse.model.slab import Slab
from rccourse.sheet.expression import Constant
from rccourse.sheet.sheet import Sheet
from rccourse.topics import (
    AREA_LOAD,
    DEFAULT_CODE,
    FORCE,
    LENGTH,
    SPAN,
    CodeSheet,
    Expr,
    Input,
    Output,
    Panel,
    Picture,
    Quantity,
    Result,
    Section,
    Symbol,
    calculation,
    ceil,
    floor,
    maximum,
    minimum,
    read_choice,
    read_fc,
    read_fy,
    read_model,
)
from rccourse.topics.common.folds import include_together, summary
from rccourse.topics.common.span_sections import is_symmetric
from rccourse.topics.development import top_bars
from rccourse.topics.development.development_length import (
    Development,
    development_length,
    rounded_up,
)
from rccourse.topics.flexure.nominal_moment import nominal_moment
from rccourse.topics.loads import load_steps, places
from rccourse.topics.loads.analyze_beam import BeamAnalysis
from rccourse.topics.loads.envelope import Envelope
from rccourse.topics.loads.moment_coefficients import MomentCoefficients
from rccourse.topics.loads.places import Place, read_support_width
from rccourse.topics.slabs.slab_steel import SlabSteel, slab_steel, steel_panel, write_depth
from rccourse.topics.slabs.strip import (
    Demands,
    EndShear,
    Strip,
    analyze_strip,
    shear_at_each_end,
    write_shear,
)
from rccourse.units.numbers import close
from rccourse.units.reading import optional, read
from rccourse.units.registry import plain

_MOST_TRIALS = 40
_GROWTH = 1.04  # from one trial thickness to the next
_NO_THICKNESS_WILL_DO = (
    "Use stronger concrete or a shorter span. No thickness up to a quarter of the span is enough."
)


@calculation
def design_slab(
    slab: Slab,
    fc: Input,
    fy: Input,
    bar: str | Bar | None = None,
    cover: Input | None = None,
    *,
    method: Literal["exact", "coefficients"] = "exact",
    ends: Ends | None = None,
    support_width: Input | None = None,
    code: str = DEFAULT_CODE,
) -> "SlabDesign":
    """Designs a strip 12 in (1 m) wide as a beam with no stirrups.

    A thickness that is left out starts at the code's minimum, and grows if strength needs it. Bars
    are #4 unless they would be crowded, under 3/4 in (20 mm) of `cover`. Moments are the exact
    envelope's, or by the code's "coefficients", for which `ends` and `support_width` are as in
    `moment_coefficients`.
    """
    slab = read_model(slab, Slab, "slab")
    sheet = CodeSheet("One-way slab", slab.system, code)
    lengths = load_steps.write_spans(sheet, slab)
    strip = _write_strip(
        sheet,
        slab,
        fc=read_fc(fc),
        fy=read_fy(fy),
        bar=optional(bar, lambda value: sheet.read_bar(value, "bar", use="slab")),
        cover=optional(cover, lambda value: read(value, LENGTH, "cover")),
        support_width=read_support_width(support_width, slab),
        by_coefficients=read_choice(method, "method", ("exact", "coefficients")) != "exact",
        ends=None if ends is None else read_choice(ends, "ends", get_args(Ends)),
    )
    h, trial, enough = _write_thickness(sheet, slab, strip, lengths)
    sheet.note("The minimum thickness assumes no partitions that deflection could damage.")
    db = sheet.given("db", trial.bar.diameter, "main bar")
    d = write_depth(sheet, h, strip.cover, db)

    top = {at: each for at, each in trial.steel.items() if isinstance(at, str)}
    bottom = {at: each for at, each in trial.steel.items() if isinstance(at, int)}
    sheet.include(trial.demands.loads.sheet)
    parts = places.titled("Top bars", top) | places.titled("Bottom bars", bottom)
    include_together(sheet, "The main bars, place by place", parts)
    sheet.heading("Main bars")
    runs = _run_top_bars(sheet, strip, trial, lengths, d, db) if top and trial.bends else {}
    _write_table(sheet, trial.steel, runs)
    with sheet.folded("Shrinkage and temperature bars, across the span") as fold:
        across, s = _write_shrinkage(sheet, strip, h, trial.bar)
        fold.conclusion = f"Use {across} at {s}."
    if trial.bends:
        remedy = f"Thicken the slab to {enough}." if enough else _NO_THICKNESS_WILL_DO
        write_shear(sheet, strip, d, trial.demands, trial.shears, remedy)
        _check_bottom_bar_ends(sheet, strip, trial)
        _check_as_given_strips(sheet, strip, trial)
    else:
        sheet.unchecked("shear and anchorage", "they depend on the main bars")
    _conclude(sheet, h, top, bottom, f"{across} at {s}")
    return SlabDesign(
        sheet,
        slab=slab.replace(h=trial.h),
        loads=trial.demands.loads,
        top=top,
        bottom=bottom,
        top_runs=runs,
        shrinkage_bar=across,
        working=SlabWorking(strip, h, s, trial.demands.envelope),
    )


def _write_strip(
    sheet: CodeSheet,
    slab: Slab,
    *,
    fc: Quantity,
    fy: Quantity,
    bar: Bar | None,
    cover: Quantity | None,
    support_width: Quantity | None,
    by_coefficients: bool,
    ends: Ends | None,
) -> Strip:
    """The inputs, and the strip's share of the area loads."""
    qD = sheet.given("qD", slab.dead, "dead load", AREA_LOAD)
    qL = sheet.given("qL", slab.live, "live load", AREA_LOAD)
    concrete, steel = materials.concrete_strength(sheet, fc), materials.steel_strength(sheet, fy)
    least, width = slabs.least_cover(sheet.code), None
    cc = sheet.given("cc", least if cover is None else cover, "cover")
    if support_width is not None:
        width = sheet.given("w_support", support_width, "width of the supports")
    b = sheet.given("b", slabs.strip_width(sheet.code), "strip designed")
    if cover is not None:
        sheet.check(cc >= least, "cover", f"Use at least {least}.", "20.5.1.3")
    if ends is not None and not by_coefficients:
        sheet.warn('The exact method takes no account of ends. Use method="coefficients" for that.')
    with sheet.folded("Loads on the strip") as fold:
        wD = sheet.let("wD", qD * b, "dead load, besides its own weight")
        wL = sheet.let("wL", qL * b, "live load")
        fold.conclusion = summary(wD, wL)
    return Strip(
        beam=slab.strip(wD.quantity, wL.quantity),
        b=b,
        fc=concrete,
        fy=steel,
        cover=cc,
        support_width=width,
        bar=bar,
        by_coefficients=by_coefficients,
        ends=ends,
    )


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


def _write_thickness(
    sheet: CodeSheet, slab: Slab, strip: Strip, lengths: Sequence[Symbol]
) -> tuple[Symbol, SlabTrial, str]:
    """The given thickness, or else the least that works; and one to use if it fails."""
    h_min, step = _write_least(sheet, slab, strip, lengths), slabs.thickness_step(sheet.code)
    if slab.h is not None:
        h = sheet.given("h", slab.h, "thickness")
        trial, least, enough = _try(sheet, strip, h.quantity), ceil(h_min, step).value, ""
        if h < h_min or not trial.ok:
            start = max(least, (floor(h, step) + step).value)
            thicker = _thicken(sheet, strip, start, step.value)
            enough = h.unit.show(plain(thicker.h)) if thicker.ok else ""
        remedy = f"Use {enough or h.unit.show(least)}, or calculate the deflection."
        sheet.check(h >= h_min, "thick enough not to calculate deflection", remedy, "7.3.1.1")
        return h, trial, enough
    bar = strip.bar or detailing.main_bars(sheet.code)[0]
    room = 2 * (strip.cover + Constant.of(bar.diameter))
    practical = [least for least in (slabs.thinnest(sheet.code), room) if least > h_min]
    first = ceil(maximum(h_min, *practical), step)
    trial = _thicken(sheet, strip, first.value, step.value)
    if close(plain(trial.h), first.value):
        return sheet.let("h", first, "thickness, rounded up"), trial, ""
    sheet.let("h0", first, "rounded up, but too thin for bending or shear")
    return (
        sheet.found("h", plain(trial.h), "thickened until it is strong enough", LENGTH),
        trial,
        "",
    )


def _write_least(sheet: CodeSheet, slab: Slab, strip: Strip, lengths: Sequence[Symbol]) -> Symbol:
    """For the span that needs the most."""

    def least(on: CodeSheet, span: Span) -> Symbol:
        L = lengths[span.number - 1]
        return slabs.least_thickness(on, L, _continuous_ends(slab, span), strip.fy)

    return least(sheet, max(slab.spans, key=lambda span: least(sheet.scratch(), span).value))


def _continuous_ends(slab: Slab, span: Span) -> int | None:
    """An overhang is not counted on to hold its neighbor's end."""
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
    roomy = slabs.roomy_spacing(sheet.code)
    for bar in [strip.bar] if strip.bar else detailing.main_bars(sheet.code):
        if tried and strip.cover.value + plain(bar.diameter) >= plain(h) / 2:
            break
        tried.append((bar, steel := _steel(strip, h, demands, bar, sheet.code.name)))
        if any(each.s is None for each in steel.values()):
            break  # too thin, and a larger bar would have less depth still
        if all(each.working.s and each.working.s >= roomy for each in steel.values()):
            break
    return next(((bar, steel) for bar, steel in reversed(tried) if _all_pass(steel)), tried[0])


def _steel(
    strip: Strip, h: Quantity, demands: Demands, bar: Bar, code: str
) -> dict[Place, SlabSteel]:
    moments = demands.moments()
    fc, fy, cover = strip.fc, strip.fy, strip.cover

    def design(at: Place) -> SlabSteel:
        return slab_steel(moments[at], h, fc, fy, bar, cover, places.bending_at(at), code=code)

    alike = {at: (places.bending_at(at), f"{Mu.value:.9g}") for at, Mu in moments.items()}
    return places.once_each(alike, design)


def _all_pass(steel: dict[Place, SlabSteel]) -> bool:
    return all(each.ok for each in steel.values())


def _write_table(
    sheet: CodeSheet,
    steel: Mapping[Place, SlabSteel],
    runs: Mapping[str, tuple[Quantity, Quantity]],
) -> None:
    """A row for each set of places that share a design."""

    def extent(at: str) -> str:
        return " to ".join(SPAN.show(plain(x), sheet.system) for x in runs[at])

    rows = []
    for part in dict.fromkeys(steel.values()):
        sharing = [at for at in steel if steel[at] is part]
        where = f"{'top' if part.bending == 'negative' else 'bottom'} {places.where(sharing)}"
        found = part.working
        needs = found.Mu, found.As_req or "–", found.As_min
        lengths = "; ".join(extent(at) for at in runs if at in sharing) or "the whole span"
        rows.append([where, *needs, part.bars, found.phiMn or "–", *[lengths] * bool(runs)])
    columns = ["Bars", "{Mu}", "{As_req}", "{As_min}", "use", "{phiMn}", *["extent"] * bool(runs)]
    sheet.table(columns, rows)


def _run_top_bars(
    sheet: CodeSheet, strip: Strip, trial: SlabTrial, lengths: Sequence[Symbol], d: Expr, db: Expr
) -> dict[str, tuple[Quantity, Quantity]]:
    """By custom they cover at least a quarter of the longer span."""
    fc, fy, cover = strip.fc, strip.fy, strip.cover
    high, beam = bool(d - db / 2 > development.top_bar_depth(sheet.code)), strip.beam
    runs: dict[str, tuple[Quantity, Quantity]] = {}
    bonds: dict[str, Development] = {}
    with sheet.folded("Length of the top bars"):
        l_ext = cutoffs.extension(sheet, d, db)
        for at, steel in trial.steel.items():
            if isinstance(at, int):
                continue
            if steel.bars not in bonds:
                s = steel.working.s
                assert s is not None
                bond = development_length(
                    trial.bar, fc, fy, cover, s, top=high, code=sheet.code.name
                )
                bonds[steel.bars] = bond
                sheet.include(bond.sheet)
            ld = sheet.given(
                f"ld_{at}", bonds[steel.bars].ld, f"development length of {steel.bars}"
            )
            j = LETTERS.index(at)
            beside = [lengths[span.number - 1] for span in beam.spans if j in span.ends]
            custom = [max(beside, key=lambda L: L.value) / 4]
            start, end = top_bars.write_run(
                sheet, trial.demands.envelope, j, ld, l_ext, strip.support_width, custom
            )
            runs[at] = SPAN.quantity(start, sheet.system), SPAN.quantity(end, sheet.system)
            x = beam.supports[j].x
            if min(x, beam.length_mm - x) < (ld + strip.cover).value:
                why = f"the slab ends within {ld} of it, so run them farther or hook them"
                sheet.unchecked(f"anchorage of the top bars at {at}", why)
    return runs


def _check_as_given_strips(sheet: CodeSheet, strip: Strip, trial: SlabTrial) -> None:
    """The checks that a user's own strip gets. Only a failure that is new is shown."""
    h, code = trial.h, sheet.code.name
    if any(is_deep_beam(span.length, plain(h), span.overhangs) for span in strip.beam.spans):
        sheet.unchecked("strut-and-tie action", "a span is short enough to act as a deep beam")
    largest_moment_last = sorted(trial.steel.items(), key=lambda each: each[1].working.Mu.value)
    for at, steel in {each.bars: (at, each) for at, each in largest_moment_last}.values():
        found = steel.working
        assert found.s is not None
        bars = f"{steel.bar} at {found.s.value} mm at {found.d.value} mm"  # tension side down
        section = Section(strip.b.quantity, h, strip.fc.quantity, strip.fy.quantity, [bars])
        checked = nominal_moment(section, Mu=found.Mu, member="slab", code=code)
        if not _failing(checked.sheet) <= _failing(sheet):
            sheet.include(checked.sheet, f"Checks of the strip {places.where([at])}")
            return


def _failing(sheet: Sheet) -> set[str]:
    return {check.label for check in sheet.checks if not check.ok}


def _check_bottom_bar_ends(sheet: CodeSheet, strip: Strip, trial: SlabTrial) -> None:
    """At a simple support the moment must not build faster than bond can follow (7.7.3.8.3)."""
    beam, demands, code = strip.beam, trial.demands, sheet.code.name
    ends = [(span, j) for span in beam.spans for j in span.ends if not beam.restrains(j)]
    for span, j in ends[:1] if is_symmetric(beam) else ends:
        steel, at = trial.steel[span.number], LETTERS[j]
        s, phiMn = steel.working.s, steel.working.phiMn
        assert s is not None and phiMn is not None
        part = CodeSheet(f"Anchorage of the bottom bars at {at}", sheet.system, code)
        bond = development_length(steel.bar, strip.fc, strip.fy, strip.cover, s, code=code)
        part.include(bond.sheet)
        ld = part.given("ld", bond.working.ld, "development length")
        Mn = part.let("Mn", phiMn / flexure.PHI_TENSION, "nominal strength of these bars")
        shear = demands.loads.working.shears[span.number, j]
        Vu = part.found("Vu", abs(shear.value), "shear at the support", FORCE)
        within = part.found("lx", _to_peak(demands, span, j), "to the peak moment", LENGTH)
        built = minimum(cutoffs.length_to_build_force(part, Mn, Vu), within) if Vu > 0 else within
        label = "straight length needed past the support's center"
        needed = part.let("la_req", maximum(ld - built, 0), label, LENGTH, "7.7.3.8.3")
        part.conclusion = "Run the bars into the support."
        if strip.support_width is not None:
            la = part.let("la", strip.support_width / 2 - strip.cover, "room past its center")
            wider = rounded_up(part, 2 * (needed + strip.cover))
            remedy = f"Use a support {wider} wide or smaller bars, or end the bars in hooks."
            part.check(la >= needed, f"anchorage of the bottom bars at {at}", remedy, "7.7.3.8.3")
        elif needed > 0:
            sheet.warn(
                f"The bottom bars must run {rounded_up(part, needed)} past the center of "
                f"{'each end support' if is_symmetric(beam) else f'support {at}'}, or be hooked."
            )
        if needed > 0:
            part.conclusion = f"Run the bars {rounded_up(part, needed)} past the support's center."
        sheet.include(part)


def _to_peak(demands: Demands, span: Span, j: int) -> float:
    """From support j to the span's largest positive moment, in mm."""
    loads = demands.loads
    exact = loads.exact if isinstance(loads, MomentCoefficients) else loads
    return abs(exact.working.peaks[span.number] - exact.beam.supports[j].x)


def _write_shrinkage(sheet: CodeSheet, strip: Strip, h: Symbol, main: Bar) -> tuple[Bar, Symbol]:
    """The smallest main bar, or in a thick slab the first that need not be crowded."""
    As = slabs.shrinkage_steel(sheet, strip.b, h, strip.fy)
    sizes, roomy = detailing.main_bars(sheet.code), slabs.roomy_spacing(sheet.code)
    sizes = [main, *sizes] if plain(main.area) < plain(sizes[0].area) else sizes
    bar = next((bar for bar in sizes if Constant.of(bar.area) * strip.b / As >= roomy), sizes[-1])
    Ab = sheet.given("Ab_sh", bar.area, f"area of one {bar}")
    allowed = minimum(Ab * strip.b / As, slabs.shrinkage_spacing_limit(sheet, h))
    return bar, sheet.let("s_sh", floor(allowed, sheet.code.step), "their spacing, rounded down")


def _conclude(
    sheet: CodeSheet,
    h: Symbol,
    top: Mapping[str, SlabSteel],
    bottom: Mapping[int, SlabSteel],
    across: str,
) -> None:
    said = [f"A slab {h} thick."]
    for face, steel in (("Top", top), ("Bottom", bottom)):
        said.append(places.bars_in_words(face, {at: each.bars for at, each in steel.items()}))
    said.append(f"Across the span: {across}.")
    sheet.conclusion = " ".join(filter(None, said))
    if sheet.system == "SI" and not sheet.code.metric:
        metric = sheet.code.name.replace("318", "318M")
        sheet.note(f'The strip and sizes are in inches. For metric ones, use code="{metric}".')


class SlabWorking(NamedTuple):
    strip: Strip
    h: Symbol
    s_shrinkage: Symbol
    envelope: Envelope


@dataclass(frozen=True, eq=False, repr=False)
class SlabDesign(Result):
    """Main bars are found by a support's letter or a span's number: `top["B"]`, `bottom[1]`.

    Forces, moments and areas are for a strip `b` wide. `slab` has the thickness filled in.
    """

    slab: Slab
    loads: BeamAnalysis | MomentCoefficients
    top: Mapping[str, SlabSteel]
    bottom: Mapping[int, SlabSteel]
    top_runs: Mapping[str, tuple[Quantity, Quantity]]
    shrinkage_bar: Bar
    working: SlabWorking

    b = Output[Quantity]()
    h_min = Output[Quantity]()
    h = Output[Quantity]()
    d = Output[Quantity]()
    As_shrinkage = Output[Quantity]("As_sh")
    s_shrinkage = Output[Quantity]("s_sh")
    Vu = Output[Quantity | None]()
    Vc = Output[Quantity | None]()
    phiVc = Output[Quantity | None]()

    headline = ("h_min", "h", "Vu", "phiVc")

    def parts(self) -> dict[str, Result]:
        top = {f"top_{at}": bars for at, bars in self.top.items()}
        return {"loads": self.loads, **top, **{f"bottom_{i}": s for i, s in self.bottom.items()}}

    def picture(self) -> Picture:
        spans = self.slab.spans
        top = [_run(self.top[at], *map(plain, run)) for at, run in self.top_runs.items()]
        bottom = [
            _run(bars, spans[i - 1].start, spans[i - 1].end) for i, bars in self.bottom.items()
        ]
        steel: dict[Place, SlabSteel] = dict([*self.top.items(), *self.bottom.items()])
        at = places.governing({at: each.working.Mu.value for at, each in steel.items()})
        s = self.working.s_shrinkage
        return slab_picture(
            self.slab,
            self.working.envelope.moments,
            self.loads.working.estimates if isinstance(self.loads, MomentCoefficients) else (),
            top,
            bottom,
            (s.value, f"{self.shrinkage_bar} at {s}"),
            steel_panel(steel[at], f"Section {places.where([at])}"),
        )


def _run(steel: SlabSteel, start: float, end: float) -> BarRun:
    return BarRun(start, end, steel.bars, 0 if steel.phiMn is None else plain(steel.phiMn))


_MOST_DOTS = 90  # shrinkage bars; any more would run together


def slab_picture(
    slab: Spanning,
    moments: Sequence[Piecewise],
    estimates: Sequence[Estimate],
    top: Sequence[BarRun],
    bottom: Sequence[BarRun],
    shrinkage: tuple[float, str],
    cut: Panel,
) -> Picture:
    """`estimates` are the coefficients' moments, if the design used those."""
    system, side, (spacing, across) = slab.system, side_panel(slab), shrinkage
    add_bars(side, slab, top, bottom)
    step = max(spacing, slab.length_mm / _MOST_DOTS)
    x = SPAN.convert(spaced(0, slab.length_mm, step), system)
    legend = f"shrinkage bars, {across}"
    inset = 0.3 if len(bottom) > 1 else 0.23  # just inside the main bars, which lap at supports
    level = 1 - inset if bottom else inset
    side.circles(x, level, 0.0, "hanger", name="shrinkage bars", legend=legend)
    plot = moment_panel(slab, moments, faint=bool(estimates), title="Moment on the strip")
    add_strengths(plot, slab, top, bottom)
    add_estimates(plot, estimates, system, labeled=False)
    rows = [[side], [places_panel(slab)], [plot], [cut]]
    return Picture(rows, f"{describe('slab', slab, top, bottom)} Across them: {across}.", width=820)
