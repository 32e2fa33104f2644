"""Steel for a factored moment, and bars that provide it."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rccourse.aci import detailing, flexure, materials, service
from rccourse.aci.editions import Edition
from rccourse.errors import quoted
from rccourse.figures.captions import amount, said, stated, titled
from rccourse.figures.scene import Pad
from rccourse.figures.sections import describe, section_panel
from rccourse.figures.text import NOTE
from rccourse.model.bars import Bar, Bars, MixedBars, read_bars, read_layer
from rccourse.model.section import Bending
from rccourse.sheet.expression import Constant
from rccourse.topics import (
    AREA,
    DEFAULT_CODE,
    LENGTH,
    MOMENT,
    SMALL_STRESS,
    CodeSheet,
    Expr,
    Input,
    InputError,
    Output,
    Panel,
    Picture,
    Quantity,
    Result,
    Section,
    Symbol,
    System,
    calculation,
    ceil,
    maximum,
    read_choice,
    read_count,
    read_fc,
    read_flag,
    read_fy,
    sqrt,
    system_of,
)
from rccourse.topics.common import section_steps
from rccourse.topics.flexure import bar_selection
from rccourse.topics.flexure.bar_selection import BarSearch, Choice, FlexureInputs, SteelLimits
from rccourse.topics.flexure.nominal_moment import NominalMoment
from rccourse.units.kinds import typed
from rccourse.units.numbers import at_most
from rccourse.units.reading import optional, read
from rccourse.units.registry import plain

_MOST_CHOICES = 8
_MOST_TRIALS = 30  # of a depth that is enough
_WASTEFUL = 1.3  # times the area needed


@calculation
def design_flexure(
    Mu: Input,
    b: Input,
    d: Input,
    fc: Input,
    fy: Input,
    h: Input | None = None,
    bf: Input | None = None,
    hf: Input | None = None,
    bar: str | Bar | None = None,
    *,
    bars: str | Bars | None = None,
    bending: Bending | None = None,
    compression_steel: bool | str = False,
    d_prime: Input | None = None,
    side_cover: Input | None = None,
    crack_control: bool = False,
    exposure: str | None = None,
    choices: int = 5,
    code: str = DEFAULT_CODE,
) -> "FlexuralDesign":
    """The steel that a tension-controlled section needs, and bars that provide it.

    `d` is the depth of the outer layer from the compression face, and `h` is d + 3 in (75 mm)
    unless given. `bf` and `hf` make a tee. A negative `Mu`, or `bending="negative"`, puts the bars
    on top. Bars are #9 unless another size fits better, and up to `choices` sizes are listed.
    `side_cover` is the clear cover beside them. With `crack_control`, there are also enough of
    them to meet the limit on spacing. With an `exposure`, as for `crack_width`, more and smaller
    bars replace any that would leave cracks too wide. Give `bars`, such as "3 #8" or
    "2 #9 + 1 #8", to have your own checked instead of chosen.

    `compression_steel=True` adds compression bars if the section is too small without them; bars
    such as "2 #8" are put in regardless. They stand `d_prime` from their face: h − d unless given.
    """
    moment, depth = read(Mu, MOMENT, "Mu", "any"), read(d, LENGTH, "d")
    system = system_of(read(b, LENGTH, "b"), depth, read_fc(fc), read_fy(fy))
    sheet = CodeSheet("Flexural design", system, code)
    size = optional(bar, sheet.read_bar)
    own = optional(bars, lambda value: _read_bars(sheet, value, "bars"))
    compression = read_compression_steel(compression_steel, sheet.code.metric)
    if isinstance(compression, Bars):
        sheet.read_bar(compression.bar)
    limit_spacing = read_flag(crack_control, "crack_control")
    exposed = optional(exposure, lambda value: read_choice(value, "exposure", service.CRACK_WIDTHS))
    listed = read_count(choices, "choices", 1, _MOST_CHOICES)
    if h is None:
        h = LENGTH.quantity(plain(depth) + detailing.usual_bar_inset(sheet.code).value, system)
    if side_cover is None:
        side_cover = detailing.usual_side_cover(sheet.code).quantity
    bare = Section(b, h, fc, fy, bf=bf, hf=hf, side_cover=side_cover)
    if at_most(plain(bare.h), plain(depth)):
        raise InputError(f"d = {typed(depth)} must be less than h = {typed(bare.h)}.", "d")
    inset = _read_d_prime(d_prime, bool(compression), bare, depth)

    given = _write_inputs(
        sheet, bare, moment, depth, inset, section_steps.bending_of(moment, bending, "Mu")
    )
    Mu, b, d, fc, fy, phi = given.Mu, given.outline.b, given.d, given.fc, given.fy, given.phi
    limits = _write_limits(sheet, given)
    too_small = Design(given, limits)
    within = Mu <= limits.phiMn_max
    if given.d_prime is not None:
        sheet.decide(within, "the concrete alone is enough", "compression steel takes the rest")
    elif not sheet.check(within, "the section is big enough", _bigger(sheet, too_small), "21.2.2"):
        sheet.conclusion = "The section is too small for this moment."
        return FlexuralDesign(sheet=sheet, working=too_small)

    sheet.heading("Steel required")
    f_net = None
    if within:
        # A rectangle, or the rectangular part of a tee, with tension steel alone.
        Mu, b, As_flange = _rectangular_part(sheet, given, limits)
        Rn = sheet.let("Rn", Mu / (phi * b * d**2), "coefficient of resistance", SMALL_STRESS)
        rho = sheet.let(
            "rho", 0.85 * fc / fy * (1 - sqrt(1 - 2 * Rn / (0.85 * fc))), "reinforcement ratio"
        )
        area = rho * b * d if As_flange is None else As_flange + rho * b * d
        As_req = sheet.let("As_req", area, "steel for strength")
    else:
        f_net = bar_selection.write_compression_stress(sheet, given, limits)
        remedy = "They are too near the neutral axis. Reduce {d_prime}, or use a deeper section."
        if not sheet.check(f_net > 0, "compression bars would help", remedy):
            sheet.conclusion = "The section is too small for this moment."
            return FlexuralDesign(sheet=sheet, working=too_small)
        As_req = _write_doubly_reinforced(sheet, given, limits, f_net)
    As = sheet.let("As_need", maximum(As_req, limits.As_min), "but not less than the minimum")

    search = BarSearch.of(sheet, given, limits, bare, As, limit_spacing, compression)
    if own:
        return _check_bars(sheet, search, f_net, own, size, exposed)
    return _choose_bars(sheet, search, f_net, size, exposed, listed)


def _read_bars(sheet: CodeSheet, value: object, name: str) -> Bars:
    bars = read_bars(value, name, sheet.code.metric)
    for group in bars.groups if isinstance(bars, MixedBars) else (bars,):
        sheet.read_bar(group.bar)
    return bars


def read_compression_steel(value: object, metric: bool) -> bool | Bars:
    name = "compression_steel"
    if not isinstance(value, str):
        return read_flag(value, name)
    bars = None
    with suppress(InputError):  # its message is about layers, so give our own
        bars = read_layer((value, "1 in"), name).bars
    if bars is None or bars.count < 2:
        raise InputError(
            f'{name} = {quoted(value)} must be True, False, or two or more bars, like "2 #8".', name
        )
    return Bars(bars.count, bars.bar.in_edition(metric))


def _read_d_prime(value: object, wanted: bool, bare: Section, d: Quantity) -> Quantity | None:
    """It is checked even when unused, so that a slider can switch the steel on and off."""
    if value is None and not wanted:
        return None
    like_the_bottom = LENGTH.quantity(plain(bare.h) - plain(d), bare.system)
    d_prime = like_the_bottom if value is None else read(value, LENGTH, "d_prime")
    if at_most(min(plain(bare.h) / 2, plain(d)), plain(d_prime)):
        raise InputError(
            f"d_prime = {typed(d_prime)} runs from the compression face to the compression bars. "
            f"It must be less than d = {typed(d)}, and less than half of h = {typed(bare.h)}.",
            "d_prime",
        )
    return d_prime if wanted else None


def _write_inputs(
    sheet: CodeSheet,
    bare: Section,
    moment: Quantity,
    depth: Quantity,
    inset: Quantity | None,
    bending: Bending,
) -> FlexureInputs:
    assert bare.side_cover is not None
    return FlexureInputs(
        bending=bending,
        Mu=sheet.given("Mu", abs(moment), "factored moment"),
        outline=section_steps.write_outline(sheet, bare),
        d=sheet.given("d", depth, "effective depth"),
        d_prime=None if inset is None else sheet.given("d_prime", inset, "to compression bars"),
        fc=materials.concrete_strength(sheet, bare.fc),
        fy=materials.steel_strength(sheet, bare.fy),
        Es=materials.steel_modulus(sheet),
        eps_cu=flexure.crushing_strain(sheet),
        phi=sheet.given(
            "phi",
            flexure.PHI_TENSION,
            "strength reduction factor, if tension-controlled",
            clause="21.2.2",
        ),
        side_cover=sheet.given("cs", bare.side_cover, "side cover to the bars"),
    )


def _write_limits(sheet: CodeSheet, given: FlexureInputs) -> SteelLimits:
    outline, d, fc, fy = given.outline, given.d, given.fc, given.fy
    sheet.heading("Minimum and maximum reinforcement")
    flange_in_tension = outline.flange_in_tension(given.bending)
    As_min = flexure.minimum_steel(sheet, fc, fy, outline.b, d, flange_in_tension)
    with sheet.folded("The tension-controlled limit") as fold:
        a_max = flexure.deepest_block(sheet, d, fc, fy, given.Es, given.eps_cu)
        fold.conclusion = f"The stress block may be {{a_max}} = {a_max} deep."
    Cf, (force, moment) = None, given.block(a_max)
    if overhangs := given.overhangs(a_max):  # in two steps, as one line would not fit a page
        Cf = sheet.let("Cf", overhangs[0], "force in the flange's overhangs")
        Cw = sheet.let("Cw_max", given.block_stress * outline.b * a_max, "force in the web")
        force, moment = Cw + Cf, Cw * (d - a_max / 2) + Cf * overhangs[1]
    return SteelLimits(
        As_min=As_min,
        As_max=sheet.let("As_max", force / fy, "maximum reinforcement"),
        phiMn_max=sheet.let("phiMn_max", given.phi * moment, "design strength with that steel"),
        a_max=a_max,
        beta1=sheet["beta1"],
        Cf=Cf,
    )


def _bigger(sheet: CodeSheet, design: "Design") -> str:
    """The least depth that is enough. Strength grows as d², or more slowly with a flange."""
    given, limits = design.given, design.limits
    d, phiMn = given.d, limits.phiMn_max.value
    for _ in range(_MOST_TRIALS):
        deeper = ceil(d * math.sqrt(given.Mu.value / phiMn), sheet.code.step)
        d = Symbol("d", deeper.value, d.dimension, d.unit)
        phiMn = (given.phi * replace(given, d=d).block(limits.a_max * d / given.d)[1]).value
        if at_most(given.Mu.value, phiMn):
            break
    return (
        f"Use a bigger section: {{d}} must be {d} or more. "
        "If the size is fixed, ask for compression_steel=True."
    )


def _rectangular_part(
    sheet: CodeSheet, given: FlexureInputs, limits: SteelLimits
) -> tuple[Symbol, Symbol, Expr | None]:
    """Its moment and width, and the steel for a flange's overhangs if the block reaches the web."""
    Mu, phi, d, hf = given.Mu, given.phi, given.d, given.outline.hf
    if hf is not None and given.bending == "positive" and hf < d:
        label = "strength with the block filling the flange"
        phiMf = sheet.let("phiMf", phi * given.block(hf)[1], label)
        sheet.decide(Mu <= phiMf, "design as a wide rectangle", "the block reaches the web")
        if Mu > phiMf and (Cf := limits.Cf) is not None:
            Mu_w = sheet.let("Mu_w", Mu - phi * Cf * (d - hf / 2), "moment left for the web")
            return Mu_w, given.outline.b, Cf / given.fy
    return Mu, given.outline.compression_width(given.bending), None


def _write_doubly_reinforced(
    sheet: CodeSheet, given: FlexureInputs, limits: SteelLimits, f_net: Expr
) -> Symbol:
    """The neutral axis is held at its limit, and a couple of steel forces carries what is left."""
    fy, d, d_prime = given.fy, given.d, given.d_prime
    assert d_prime is not None
    Mn_2 = sheet.let("Mn_2", (given.Mu - limits.phiMn_max) / given.phi, "moment left over")
    As_2 = sheet.let("As_2", Mn_2 / (fy * (d - d_prime)), "extra tension steel to carry it")
    sheet.let("As_prime_req", As_2 * fy / f_net, "compression steel to balance that")
    return sheet.let("As_req", limits.As_max + As_2, "tension steel for strength")


def _choose_bars(
    sheet: CodeSheet,
    search: BarSearch,
    f_net: Symbol | None,
    size: Bar | None,
    exposure: str | None,
    listed: int,
) -> "FlexuralDesign":
    """`f_net` is the stress in compression bars, if it is on the sheet already."""
    given, strong = search.given, search.best(size)
    bar = strong.bars.bar if strong else size or search.sizes()[0]
    working = Design(given, search.limits, Bars(search.count(bar), bar), sheet.code)
    sheet.heading("Bars")
    if strong is None:
        sheet.conclusion = "No arrangement of bars works in this section."
        bar_selection.explain_failure(sheet, search, size, f_net)
        return FlexuralDesign(sheet=sheet, working=working)

    choice, w_allowed = strong, None
    if exposure:
        choice, w_allowed = _keep_cracks_fine(sheet, search, strong, exposure)
    if choice is strong and size is None and (why := bar_selection.why_this_size(search, choice)):
        sheet.note(why)
    As = bar_selection.write_tension_bars(sheet, search, choice, for_cracks=choice is not strong)

    aim = "" if choice is strong else ", to keep cracks fine"
    ties = _prove(sheet, search, choice, As, f_net)
    sheet.conclusion = f"Use {choice.bars} {_place(choice, given.bending)}{aim}.{ties}"
    choices = search.shortlist(choice, listed, w_allowed) if listed > 1 else [choice]
    if len(choices) > 1:
        bar_selection.write_choices(sheet, given, choices, choice)
    return _designed(sheet, working, choice, choices)


def _check_bars(
    sheet: CodeSheet,
    search: BarSearch,
    f_net: Symbol | None,
    bars: Bars,
    size: Bar | None,
    exposure: str | None,
) -> "FlexuralDesign":
    """The user's own bars, put through the checks that chosen ones must pass."""
    working = Design(search.given, search.limits, bars, sheet.code)
    sheet.heading("Your bars")
    if size and size.name != bars.bar.name:
        sheet.warn(f"bar = {size} is not used, because the bars are given.")
    As, choice = bar_selection.check_given_bars(sheet, search, bars, f_net)
    if choice is None:
        sheet.conclusion = f"{bars} cannot be placed in this section."
        return FlexuralDesign(sheet=sheet, working=working)
    ties = _prove(sheet, search, choice, As, f_net)
    if exposure:
        w = sheet.given("w", search.crack_width(bars, choice.outer), "likely widest crack")
        allowed = service.allowed_crack_width(sheet, exposure)
        sheet.check(w <= allowed, "crack width", "Use more, smaller bars.", "ACI 224R")
    verdict = "are adequate" if sheet.ok else "are not adequate"
    sheet.conclusion = f"{bars} {_place(choice, search.given.bending)} {verdict}.{ties}"
    lean = search.best(size) if sheet.ok and As > _WASTEFUL * search.As else None
    if lean and plain(bars.area) > 1.1 * plain(lean.bars.area):
        sheet.conclusion += f" They are more than is needed: {lean.bars} would do."
    return _designed(sheet, working, choice, [choice] if sheet.ok else [])


def _place(choice: Choice, bending: Bending) -> str:
    face = "bottom" if bending == "positive" else "top"
    return f"at the {face}{' in two layers' * (choice.layers == 2)}"


def _prove(
    sheet: CodeSheet, search: BarSearch, choice: Choice, As: Symbol, f_net: Symbol | None
) -> str:
    """Puts the section through the member checks. Gives the sentence on any compression bars."""
    said = ""
    if compression := choice.compression_bars:
        ties = bar_selection.write_compression_bars(sheet, search, As, compression, f_net)
        face = "top" if search.given.bending == "positive" else "bottom"
        said = f" Put {compression} at the {face}, in {ties}."
    bar_selection.include_strength(sheet, choice)
    spacing = choice.strength.working.crack_spacing
    if search.limit_spacing and spacing is not None and not spacing:
        sheet.check(spacing, "bar spacing", "Use more, smaller bars, or less cover.", "24.3.2")
    return said


def _designed(
    sheet: CodeSheet, working: "Design", choice: Choice, choices: Sequence[Choice]
) -> "FlexuralDesign":
    return FlexuralDesign(
        sheet=sheet,
        working=working._replace(two_layers=choice.layers == 2),
        bars=choice.bars,
        compression_bars=choice.compression_bars,
        section=choice.section,
        strength=choice.strength,
        choices=tuple(choices),
    )


def _keep_cracks_fine(
    sheet: CodeSheet, search: BarSearch, strong: Choice, exposure: str
) -> tuple[Choice, Symbol | None]:
    """The bars to use, and the crack width that they keep within: None if no bars can."""
    allowed = service.allowed_crack_width(search.scratch, exposure)
    w = search.crack_width(strong.bars, strong.outer)
    if w <= allowed:
        return strong, allowed
    finer = search.finer(strong, allowed)
    if finer is None:
        sheet.warn(
            f"Smaller bars were tried, and none that fit keep cracks within {allowed}. Add steel "
            "to lower its stress, and give that stress to crack_width as fs."
        )
        return strong, None
    sheet.note(
        f"{strong.bars} would be strong enough, but would leave cracks {w} wide, against {allowed} "
        f"for {exposure} exposure. {finer.bars} keep them to "
        f"{search.crack_width(finer.bars, finer.outer)}."
    )
    return finer, allowed


class Design(NamedTuple):
    """What the drawing and a beam's design need."""

    given: FlexureInputs
    limits: SteelLimits
    for_strength: Bars | None = None  # the bars that the area alone asks for
    code: Edition | None = None
    two_layers: bool = False

    def one_layer_width(self, fewer: int = 0) -> float:
        """The width in mm that holds those bars, less `fewer`, side by side; 0 if none."""
        if (bars := self.for_strength) is None or self.code is None:
            return 0.0
        rest = Bars(bars.count - fewer, bars.bar)
        return bar_selection.row_width(self.code, self.given, rest).value


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FlexuralDesign(Result):
    """Where no bars will do, `bars`, `section` and `strength` are None and a check says why.

    `As_max` is the maximum tension steel without compression steel. Each of `choices` has its own
    `bars`, `section` and `strength`.
    """

    sheet: CodeSheet
    working: Design
    bars: Bars | None = None
    compression_bars: Bars | None = None
    section: Section | None = None
    strength: NominalMoment | None = None
    choices: tuple[Choice, ...] = ()

    As_required = Output[Quantity | None]("As_req")
    As_min = Output[Quantity]()
    As_max = Output[Quantity]()
    As = Output[Quantity | None]()
    As_prime_required = Output[Quantity | None]("As_prime_req")
    As_prime = Output[Quantity | None]()
    fs_prime = Output[Quantity | None]()
    s_tie = Output[Quantity | None]()

    chosen = ("bars",)
    headline = (
        *("As_required", "As_min", "As_max", "As"),
        *("As_prime_required", "As_prime", "strength.phiMn"),
    )

    def picture(self) -> Picture:
        given, limits, scratch = self.working.given, self.working.limits, self.sheet.scratch()
        curve = alone = _strength_curve(scratch, given, limits)
        As_max, top = limits.As_max.value, self.As_prime or self.As_prime_required
        if top is not None:
            curve = _strength_curve(scratch, given, limits, plain(top))
            f_net = bar_selection.write_compression_stress(scratch, given, limits)
            As_max += plain(top) * f_net.value / given.fy.value
        provided = None
        if self.bars and self.strength:
            provided = plain(self.bars.area), plain(self.strength.phiMn)
        panel = strength_panel(
            *curve,
            Mu=given.Mu.value,
            As_min=limits.As_min.value,
            As_max=As_max,
            system=scratch.system,
            As_required=None if self.As_required is None else plain(self.As_required),
            provided=provided,
            two_layers=self.working.two_layers,
            without=None if top is None else alone,
        )
        own = self.call.arguments.get("bars") is not None
        return flexure_picture(panel, self.section, scratch.system, own)


# The drawing: how design strength grows with the steel, beside the section chosen.


def _strength_curve(
    scratch: CodeSheet, given: FlexureInputs, limits: SteelLimits, As_prime: float = 0.0
) -> tuple[list[float], list[float]]:
    """φMn against As in one layer, by stepping the neutral axis down to first yield."""
    d, eps_cu, beta1 = given.d, given.eps_cu, limits.beta1
    eps_ty = flexure.yield_strain(scratch, given.fy, given.Es)
    eps_tc = flexure.tension_controlled_strain(scratch, eps_ty)
    balanced = (eps_cu / (eps_cu + given.fy / given.Es) * d).value
    c_max = (limits.a_max / beta1).value
    areas, strengths = [0.0], [0.0]
    for depth in (*np.linspace(0, c_max, 13)[1:], *np.linspace(c_max, balanced, 5)[1:]):
        c = Constant(depth, d.dimension, d.unit)
        force, moment = (each.value for each in given.block(beta1 * c))
        if As_prime and given.d_prime is not None:
            Cs = As_prime * bar_selection.write_stresses(scratch, given, beta1 * c, beta1)[1].value
            force, moment = force + Cs, moment + Cs * (d - given.d_prime).value
        phi = flexure.phi(scratch, eps_cu * (d - c) / c, eps_ty, eps_tc)
        if force > 0:
            areas.append(force / given.fy.value)
            strengths.append(phi.value * moment)
    return areas, strengths


def flexure_picture(
    strength: Panel, section: Section | None, system: System, own_bars: bool = False
) -> Picture:
    """A `strength_panel` beside the section chosen. Without one, its place is kept."""
    values = ", ".join([said(strength), *strength.legend])
    alt = f"Design strength against the area of steel: {values}."
    if section is None:
        beside = Panel()
        problem = "These bars do not work" if own_bars else "No choice of bars works"
        beside.label(0.5, 0.5, f"{problem}:\nuse a bigger section", "failing", "centre")
        alt += f" {said(beside)}."
    else:
        beside = section_panel(section, system)
        alt += f" {describe(section, system)}"
    beside.width, beside.height = 0.85 if section and section.bf else 0.62, strength.height
    return Picture([[strength, beside]], alt, width=820)


def strength_panel(
    areas: ArrayLike,
    strengths: ArrayLike,
    Mu: float,
    As_min: float,
    As_max: float,
    system: System,
    *,
    As_required: float | None = None,
    provided: tuple[float, float] | None = None,
    two_layers: bool = False,
    without: tuple[ArrayLike, ArrayLike] | None = None,
) -> Panel:
    """φMn over `areas`, against Mu and the limits on steel. `provided` is (As, φMn).

    The curve is for bars in one layer, so those provided in `two_layers` fall below it.
    `without` is the same curve with the compression steel taken out.
    """
    panel = Panel(
        x_title=titled("Tension steel {As}", AREA, system),
        y_title=titled("Design strength {phiMn}", MOMENT, system),
        height=360,
        pad=Pad(0, 3.2, 0.4, 0),
    )
    least, most = AREA.convert(As_min, system), AREA.convert(As_max, system)
    demand = MOMENT.convert(Mu, system)
    panel.include(x=0, y=0)
    panel.band("failing", x=(-np.inf, least), name="too little")
    panel.band("failing", x=(most, np.inf), name="too much")
    for limit in (least, most):
        panel.vline(limit, "limit")
    panel.hline(demand, "demand", name="Mu")
    if without:
        legend = "without compression steel"
        panel.line(*_shown(*without, system), "series6", name="without", legend=legend)
    legend = ", ".join(["with it"] * bool(without) + ["in one layer"] * two_layers)
    panel.line(*_shown(areas, strengths, system), "capacity", name="phiMn", legend=legend)
    if As_required is not None:
        at = AREA.convert(As_required, system)
        panel.line([at, at], [0, demand], "guide", name="As required")
    if provided:
        As, phiMn = provided
        how = "in two layers, less deep:" if two_layers else "provided"
        text = f"{how} {stated('As', As, AREA, system)}, {stated('phiMn', phiMn, MOMENT, system)}"
        x, y = AREA.convert(As, system), MOMENT.convert(phiMn, system)
        panel.markers(x, y, "present", "ring", name="provided", legend=text)
    panel.label(np.inf, demand, stated("Mu", Mu, MOMENT, system), "demand", "below left", gap=0.6)
    for name, area in (
        ("{As_min} =", As_min),
        ("limit with it:" if without else "{As_max} =", As_max),
    ):
        text = f"{name}\n{amount(area, AREA, system, 3)}"
        panel.label(AREA.convert(area, system), np.inf, text, "limit", "below right", size=NOTE)
    if As_required is not None:
        text = f"needs {amount(As_required, AREA, system)}"
        panel.label(at, 0, text, "note", "above right", size=NOTE)
    return panel


def _shown(areas: ArrayLike, strengths: ArrayLike, system: System) -> tuple[ArrayLike, ArrayLike]:
    x, y = np.asarray(areas, dtype=float), np.asarray(strengths, dtype=float)
    return AREA.convert(x, system), MOMENT.convert(y, system)
