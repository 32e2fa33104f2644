"""A solid one-way slab: thickness, main and shrinkage bars, and shear."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from rccourse.aci import detailing, development, materials, slabs
from rccourse.aci.coefficients import Ends
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.figures import Picture
from rccourse.figures.continuous import BarRun
from rccourse.figures.slabs import slab_picture
from rccourse.model.bars import Bar, read_bar
from rccourse.model.base import read_model
from rccourse.model.beam import LETTERS, Beam
from rccourse.model.materials import read_fc, read_fy
from rccourse.model.slab import Slab
from rccourse.sheet.expression import Constant, Symbol, floor, minimum
from rccourse.topics.development import top_bars
from rccourse.topics.development.anchorage import read_support_width
from rccourse.topics.development.development_length import development_length
from rccourse.topics.loads import load_steps, places
from rccourse.topics.loads.analyze_beam import BeamAnalysis
from rccourse.topics.loads.moment_coefficients import MomentCoefficients
from rccourse.topics.loads.places import Place
from rccourse.topics.result import Output, Result, calculation
from rccourse.topics.slabs.slab_shear import Demands, write_shear
from rccourse.topics.slabs.slab_steel import SlabSteel
from rccourse.topics.slabs.slab_thickness import ROOMY_STEPS, SlabBrief, SlabTrial, write_thickness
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
    _demands: Demands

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
        spans, envelope = self.slab.spans, self._demands.envelope
        top = [_run(self.top[at], *map(plain, run)) for at, run in self.top_runs.items()]
        bottom = [
            _run(bars, spans[i - 1].start, spans[i - 1].end) for i, bars in self.bottom.items()
        ]
        steel: dict[Place, SlabSteel] = dict([*self.top.items(), *self.bottom.items()])
        at = places.busiest(steel)
        return slab_picture(
            self.slab,
            envelope.curves(envelope.solved.moment),
            self.loads._estimates if isinstance(self.loads, MomentCoefficients) else (),
            top,
            bottom,
            (self.sheet["s_sh"].value, f"{self.shrinkage_bar} at {self.sheet['s_sh']}"),
            steel[at]._panel(f"Section {places.where([at])}"),
        )


def _run(steel: SlabSteel, start: float, end: float) -> BarRun:
    return BarRun(
        start, end, steel.bars, steel.sheet["phiMn"].value if "phiMn" in steel.sheet else 0
    )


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
    size = optional(bar, lambda value: read_bar(value).in_edition(sheet.code.metric))
    width = read_support_width(support_width, slab)
    approximate = read_choice(method, "method", ("exact", "coefficients")) == "coefficients"
    lengths = load_steps.write_spans(sheet, slab)
    strip = _write_inputs(sheet, slab, read_fc(fc), read_fy(fy), cover, width)
    if ends is not None and not approximate:
        read_choice(ends, "ends", get_args(Ends))
        sheet.warn('The exact method takes no account of ends. Use method="coefficients" for that.')
    keywords = {"ends": ends, "support_width": width, "slab": True} if approximate else None
    brief = SlabBrief(sheet, strip, size, keywords)

    trial = write_thickness(brief, slab, lengths)
    sheet.heading("Main bars")
    sheet.include(trial.loads.sheet)
    top = {at: each for at, each in trial.steel.items() if isinstance(at, str)}
    bottom = {at: each for at, each in trial.steel.items() if isinstance(at, int)}
    for part in (*places.titled("Top bars", top), *places.titled("Bottom bars", bottom)):
        sheet.include(part.sheet)
    runs = _run_top_bars(sheet, trial, top, lengths) if trial.bends else {}
    _write_schedule(sheet, trial.steel, runs)
    across = _write_shrinkage(sheet, trial.bar)
    if trial.bends:
        write_shear(sheet, trial.demands, trial.steel)
    _conclude(sheet, top, bottom, across)
    return SlabDesign(
        sheet, slab.replace(h=trial.h), trial.loads, top, bottom, runs, across, trial.demands
    )


def _write_inputs(
    sheet: CodeSheet, slab: Slab, fc: Quantity, fy: Quantity, cover: object, width: Quantity | None
) -> Beam:
    """Gives the strip, as a beam under its share of the area loads."""
    dead = sheet.given("qD", slab.dead, "dead load", AREA_LOAD)
    live = sheet.given("qL", slab.live, "live load", AREA_LOAD)
    materials.concrete_strength(sheet, fc)
    materials.steel_strength(sheet, fy)
    least = slabs.least_cover(sheet.code)
    cc = sheet.given("cc", least if cover is None else read(cover, LENGTH, "cover"), "cover")
    if width is not None:
        sheet.given("w_support", width, "width of the supports")
    b = sheet.given("b", slabs.strip_width(sheet.code), "strip designed")
    if cover is not None:
        sheet.check(cc >= least, "cover", f"Use at least {least}.", "20.5.1.3")
    wD = sheet.let("wD", dead * b, "dead load on the strip, besides its own weight")
    return slab.strip(wD.quantity, sheet.let("wL", live * b, "live load on the strip").quantity)


def _run_top_bars(
    sheet: CodeSheet, trial: SlabTrial, top: Mapping[str, SlabSteel], lengths: Sequence[Symbol]
) -> dict[str, tuple[Quantity, Quantity]]:
    """By custom they also cover a quarter of the longer span beside them."""
    runs, strip, worked = {}, trial.demands.envelope.beam, set()
    fc, fy, cover = (sheet[name].quantity for name in ("fc", "fy", "cc"))
    with sheet.unshown(not top), sheet.folded("Length of the top bars"):
        for at, steel in top.items():
            j = LETTERS.index(at)
            high = bool(sheet["d"] - sheet["db"] / 2 > development.top_bar_depth(sheet.code))
            bond = development_length(
                trial.bar, fc, fy, cover, steel.sheet["s"].quantity, top=high, code=sheet.code.name
            )
            if steel.bars not in worked:
                worked.add(steel.bars)
                sheet.include(bond.sheet)
            ld = sheet.given(f"ld_{at}", bond.ld, f"development length of {steel.bars}")
            beside = [lengths[span.number - 1] for span in strip.spans if j in span.ends]
            custom = [max(beside, key=lambda L: L.value) / 4]
            run = top_bars.write_run(sheet, trial.demands.envelope, j, ld, custom)
            runs[at] = SPAN.quantity(run[0], sheet.system), SPAN.quantity(run[1], sheet.system)
            x = strip.supports[j].x
            if min(x, strip.length_mm - x) < (ld + sheet["cc"]).value:
                sheet.note(
                    f"The slab ends within {ld} of {at}: anchor the bars beyond, or hook them."
                )
    return runs


def _write_schedule(
    sheet: CodeSheet,
    steel: Mapping[Place, SlabSteel],
    runs: Mapping[str, tuple[Quantity, Quantity]],
) -> None:
    rows = []
    for at, each in steel.items():
        values = [each.sheet.steps.get(name) for name in ("Mu", "As_req", "As_min", "phiMn")]
        Mu, As_req, As_min, phiMn = (step.symbol if step else "–" for step in values)
        face = "top" if isinstance(at, str) else "bottom"
        run = " to ".join(SPAN.show(plain(x), sheet.system) for x in runs.get(str(at), ()))
        extent = [run or "the whole span"] * bool(runs)
        rows.append([f"{face} {places.where([at])}", Mu, As_req, As_min, each.bars, phiMn, *extent])
    columns = ["Bars", "{Mu}", "{As_req}", "{As_min}", "use", "{phiMn}", *["extent"] * bool(runs)]
    sheet.table(columns, rows)


def _write_shrinkage(sheet: CodeSheet, main: Bar) -> Bar:
    """The smallest main bar, or in a thick slab the first that need not be crowded."""
    sheet.heading("Shrinkage and temperature bars, across the span")
    b, h, step = sheet["b"], sheet["h"], sheet.code.step
    As = slabs.shrinkage_steel(sheet, b, h, sheet["fy"])
    sizes = detailing.main_bars(sheet.code)
    sizes = [main, *sizes] if plain(main.area) < plain(sizes[0].area) else sizes
    roomy = (bar for bar in sizes if Constant.of(bar.area) * b / As >= ROOMY_STEPS * step)
    bar = next(roomy, sizes[-1])
    Ab = sheet.given("Ab_sh", bar.area, f"area of one {bar}")
    allowed = minimum(Ab * b / As, slabs.shrinkage_spacing_limit(sheet, h))
    sheet.let("s_sh", floor(allowed, step), "their spacing, rounded down")
    return bar


def _conclude(
    sheet: CodeSheet, top: Mapping[str, SlabSteel], bottom: Mapping[int, SlabSteel], across: Bar
) -> None:
    said = [f"A slab {sheet['h']} thick."]
    for face, steel in (("Top", top), ("Bottom", bottom)):
        said.append(places.bars_in_words(face, {at: each.bars for at, each in steel.items()}))
    said.append(f"Across the span: {across} at {sheet['s_sh']}.")
    sheet.conclusion = " ".join(filter(None, said))
    if sheet.system == "SI" and not sheet.code.metric:
        metric = sheet.code.name.replace("318", "318M")
        sheet.note(f'The strip and sizes are in inches. For metric ones, use code="{metric}".')
