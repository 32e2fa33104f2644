"""A solid one-way slab: thickness, main and shrinkage bars, and shear."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from rccourse.aci import cutoffs, detailing, development, materials, slabs
from rccourse.aci.coefficients import Ends
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.figures import Picture
from rccourse.figures.continuous import BarRun
from rccourse.figures.slabs import slab_picture
from rccourse.model.bars import Bar, read_bar
from rccourse.model.base import read_model
from rccourse.model.beam import LETTERS
from rccourse.model.materials import read_fc, read_fy
from rccourse.model.slab import Slab
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Constant, Expr, Symbol, floor, minimum
from rccourse.topics.common.folds import include_together, summary
from rccourse.topics.development import top_bars
from rccourse.topics.development.anchorage import read_support_width
from rccourse.topics.development.development_length import Development, development_length
from rccourse.topics.loads import load_steps, places
from rccourse.topics.loads.analyze_beam import BeamAnalysis
from rccourse.topics.loads.envelope import Envelope
from rccourse.topics.loads.moment_coefficients import MomentCoefficients, drawn_estimates
from rccourse.topics.loads.places import Place
from rccourse.topics.slabs.slab_shear import write_shear
from rccourse.topics.slabs.slab_steel import SlabSteel, steel_panel, write_depth
from rccourse.topics.slabs.slab_thickness import SlabTrial, write_thickness
from rccourse.topics.slabs.strip import Strip
from rccourse.units.kinds import AREA_LOAD, LENGTH, SPAN
from rccourse.units.reading import Given, optional, read, read_choice
from rccourse.units.registry import Quantity, plain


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
    _envelope: Envelope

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
        at = places.busiest(steel)
        return slab_picture(
            self.slab,
            self._envelope.moments,
            drawn_estimates(self.loads) if isinstance(self.loads, MomentCoefficients) else (),
            top,
            bottom,
            (self.sheet["s_sh"].value, f"{self.shrinkage_bar} at {self.sheet['s_sh']}"),
            steel_panel(steel[at], f"Section {places.where([at])}"),
        )


def _run(steel: SlabSteel, start: float, end: float) -> BarRun:
    return BarRun(start, end, steel.bars, 0 if steel.phiMn is None else plain(steel.phiMn))


@calculation
def design_slab(
    slab: Slab,
    fc: Given,
    fy: Given,
    bar: str | Bar | None = None,
    cover: Given | None = None,
    *,
    method: Literal["exact", "coefficients"] = "exact",
    ends: Ends | None = None,
    support_width: Given | None = None,
    code: str = DEFAULT_CODE,
) -> SlabDesign:
    """Designs a strip 12 in (1 m) wide as a beam with no stirrups.

    A thickness that is left out starts at the code's least, and grows if strength needs it. Bars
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
        bar=optional(bar, lambda value: read_bar(value).in_edition(sheet.code.metric)),
        cover=optional(cover, lambda value: read(value, LENGTH, "cover")),
        support_width=read_support_width(support_width, slab),
        by_coefficients=read_choice(method, "method", ("exact", "coefficients")) != "exact",
        ends=None if ends is None else read_choice(ends, "ends", get_args(Ends)),
    )
    h, trial = write_thickness(sheet, slab, strip, lengths)
    sheet.note("The least thickness assumes no partitions that deflection could damage.")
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
        write_shear(sheet, strip, d, trial.demands, trial.shears)
    _conclude(sheet, h, top, bottom, f"{across} at {s}")
    return SlabDesign(
        sheet,
        slab=slab.replace(h=trial.h),
        loads=trial.demands.loads,
        top=top,
        bottom=bottom,
        top_runs=runs,
        shrinkage_bar=across,
        _envelope=trial.demands.envelope,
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
        found = part.outputs()  # a slab that is too thin has only some of them
        needs = (found.get(name, "–") for name in ("Mu", "As_required", "As_min"))
        lengths = "; ".join(extent(at) for at in runs if at in sharing) or "the whole span"
        rows.append([where, *needs, part.bars, found.get("phiMn", "–"), *[lengths] * bool(runs)])
    columns = ["Bars", "{Mu}", "{As_req}", "{As_min}", "use", "{phiMn}", *["extent"] * bool(runs)]
    sheet.table(columns, rows)


def _run_top_bars(
    sheet: CodeSheet, strip: Strip, trial: SlabTrial, lengths: Sequence[Symbol], d: Expr, db: Expr
) -> dict[str, tuple[Quantity, Quantity]]:
    """By custom they cover at least a quarter of the longer span."""
    fc, fy, cover = strip.fc.quantity, strip.fy.quantity, strip.cover.quantity
    high, beam = bool(d - db / 2 > development.top_bar_depth(sheet.code)), strip.beam
    runs: dict[str, tuple[Quantity, Quantity]] = {}
    bonds: dict[str, Development] = {}
    with sheet.folded("Length of the top bars"):
        l_ext = cutoffs.extension(sheet, d, db)
        for at, steel in trial.steel.items():
            if isinstance(at, int):
                continue
            if steel.bars not in bonds:
                s = steel.sheet["s"].quantity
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
                sheet.note(
                    f"The slab ends within {ld} of {at}: anchor the bars beyond, or hook them."
                )
    return runs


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
