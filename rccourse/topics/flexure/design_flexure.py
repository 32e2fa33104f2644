"""Steel for a factored moment, and bars that provide it."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from rccourse.aci import detailing, flexure, materials, service
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError, quoted
from rccourse.figures import Picture
from rccourse.figures.flexure import flexure_picture, strength_panel
from rccourse.model.bars import Bar, Bars, read_bar, read_layer
from rccourse.model.materials import read_fc, read_fy
from rccourse.model.section import Bending, Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Constant, Symbol
from rccourse.topics.common import section_steps as steps
from rccourse.topics.flexure import bar_steps, steel_area
from rccourse.topics.flexure.bar_choice import BarSearch, Choice
from rccourse.topics.flexure.nominal_moment import NominalMoment
from rccourse.topics.flexure.steel_area import FlexureInputs, SteelLimits
from rccourse.units.kinds import LENGTH, MOMENT, system_of, typed
from rccourse.units.numbers import at_most
from rccourse.units.reading import Given, optional, read, read_choice, read_count, read_flag
from rccourse.units.registry import Quantity, plain

_MOST_CHOICES = 8


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FlexuralDesign(Result):
    """Where no bars will do, `bars`, `section` and `strength` are None and a check says why.

    `As_max` is the most tension steel without compression steel. Each of `choices` has its own
    `bars`, `section` and `strength`.
    """

    sheet: CodeSheet
    _given: FlexureInputs
    _limits: SteelLimits
    _for_strength: Bars | None = None  # the bars that the area alone asks for
    _two_layers: bool = False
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

    headline = (
        *("As_required", "As_min", "As_max", "As"),
        *("As_prime_required", "As_prime", "strength.phiMn"),
    )

    def picture(self) -> Picture:
        given, limits, spare = self._given, self._limits, self.sheet.scratch()
        curve = alone = steel_area.strength_curve(spare, given, limits)
        As_max, top = limits.As_max.value, self.As_prime or self.As_prime_required
        if top is not None:
            curve = steel_area.strength_curve(spare, given, limits, plain(top))
            f_net = steel_area.write_compression_stress(spare, given, limits)
            As_max += plain(top) * f_net.value / given.fy.value
        provided = None
        if self.bars and self.strength:
            provided = plain(self.bars.area), plain(self.strength.phiMn)
        panel = strength_panel(
            *curve,
            Mu=given.Mu.value,
            As_min=limits.As_min.value,
            As_max=As_max,
            system=spare.system,
            As_required=None if self.As_required is None else plain(self.As_required),
            provided=provided,
            two_layers=self._two_layers,
            without=None if top is None else alone,
        )
        return flexure_picture(panel, self.section, spare.system)


def one_layer_width(design: FlexuralDesign, fewer: int = 0) -> float:
    """The width in mm that holds the bars strength needs, less `fewer`, side by side; 0 if none."""
    if (bars := design._for_strength) is None:
        return 0.0
    db = Constant.of(bars.bar.diameter)
    gap = detailing.clear_spacing(design.sheet.scratch(), db)
    return detailing.row_width(bars.count - fewer, db, gap, design._given.side_cover).value


@calculation
def design_flexure(
    Mu: Given,
    b: Given,
    d: Given,
    fc: Given,
    fy: Given,
    h: Given | None = None,
    bf: Given | None = None,
    hf: Given | None = None,
    bar: str | Bar | None = None,
    *,
    bending: Bending | None = None,
    compression_steel: bool | str = False,
    d_prime: Given | None = None,
    side_cover: Given | None = None,
    crack_control: bool = False,
    exposure: str | None = None,
    choices: int = 5,
    code: str = DEFAULT_CODE,
) -> FlexuralDesign:
    """The steel that a tension-controlled section needs, and bars that provide it.

    `d` is the depth of the outer layer from the compression face, and `h` is d + 3 in (75 mm)
    unless given. `bf` and `hf` make a tee. A negative `Mu`, or `bending="negative"`, puts the bars
    on top. Bars are #9 unless another size fits better, and up to `choices` sizes are listed.
    `side_cover` is the clear cover beside them. With `crack_control`, there are also enough of
    them to meet the limit on spacing. With an `exposure`, as for `crack_width`, more and smaller
    bars replace any that would leave cracks too wide.

    `compression_steel=True` adds compression bars if the section is too small without them; bars
    such as "2 #8" are put in regardless. They stand `d_prime` from their face: h − d unless given.
    """
    moment, depth = read(Mu, MOMENT, "Mu", "any"), read(d, LENGTH, "d")
    system = system_of(read(b, LENGTH, "b"), depth, read_fc(fc), read_fy(fy))
    sheet = CodeSheet("Flexural design", system, code)
    size = optional(bar, lambda value: read_bar(value).in_edition(sheet.code.metric))
    pushing = read_compression_steel(compression_steel, sheet.code.metric)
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
    inset = _read_d_prime(d_prime, bool(pushing), bare, depth)

    given = _write_inputs(
        sheet, bare, moment, depth, inset, steps.bending_of(moment, bending, "Mu")
    )
    limits = steel_area.write_limits(sheet, given)
    needed = steel_area.write_needed(sheet, given, limits)
    if needed is None:
        sheet.conclusion = "The section is too small for this moment."
        return FlexuralDesign(sheet=sheet, _given=given, _limits=limits)

    spare = sheet.scratch()
    f_net = steel_area.write_compression_stress(spare, given, limits) if pushing else None
    search = BarSearch(
        spare=spare,
        given=given,
        limits=limits,
        bare=bare,
        As=needed.As,
        limit_spacing=limit_spacing,
        f_net=f_net if f_net is not None and f_net > 0 else None,
        fixed=pushing if isinstance(pushing, Bars) else None,
    )
    return _choose_bars(sheet, search, needed.f_net, size, exposed, listed)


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
        outline=steps.write_outline(sheet, bare),
        d=sheet.given("d", depth, "effective depth"),
        d_prime=None if inset is None else sheet.given("d_prime", inset, "to compression bars"),
        fc=materials.concrete_strength(sheet, bare.fc),
        fy=materials.steel_strength(sheet, bare.fy),
        Es=materials.steel_modulus(sheet),
        eps_cu=flexure.crushing_strain(sheet),
        phi=sheet.given("phi", flexure.PHI_TENSION, "if tension-controlled", clause="21.2.2"),
        side_cover=sheet.given("cs", bare.side_cover, "side cover to the bars"),
    )


def _choose_bars(
    sheet: CodeSheet,
    search: BarSearch,
    f_net: Symbol | None,
    size: Bar | None,
    exposure: str | None,
    listed: int,
) -> FlexuralDesign:
    """`f_net` is the stress in compression bars, if it is on the sheet already."""
    given, strong = search.given, search.best(size)
    bar = strong.bars.bar if strong else size or search.sizes()[0]
    result = partial(
        FlexuralDesign,
        sheet=sheet,
        _given=given,
        _limits=search.limits,
        _for_strength=Bars(search.count(bar), bar),
    )
    sheet.heading("Bars")
    if strong is None:
        sheet.conclusion = "No arrangement of bars works in this section."
        bar_steps.explain_failure(sheet, search, size, f_net)
        return result()

    choice, w_allowed = strong, None
    if exposure:
        choice, w_allowed = _keep_cracks_fine(sheet, search, strong, exposure)
    if choice is strong and size is None and (why := bar_steps.why_this_size(search, choice)):
        sheet.note(why)
    As = bar_steps.write_tension_bars(sheet, search, choice, for_cracks=choice is not strong)

    near, far = ("bottom", "top") if given.bending == "positive" else ("top", "bottom")
    layers = " in two layers" if choice.layers == 2 else ""
    aim = "" if choice is strong else ", to keep cracks fine"
    sheet.conclusion = f"Use {choice.bars} at the {near}{layers}{aim}."
    if pushing := choice.compression_bars:
        ties = bar_steps.write_compression_bars(sheet, search, As, pushing, f_net)
        sheet.conclusion += f" Put {pushing} at the {far}, in {ties}."
    bar_steps.include_strength(sheet, choice)
    choices = search.shortlist(choice, listed, w_allowed) if listed > 1 else [choice]
    if len(choices) > 1:
        bar_steps.write_choices(sheet, given, choices, choice)
    return result(
        _two_layers=choice.layers == 2,
        bars=choice.bars,
        compression_bars=pushing,
        section=choice.section,
        strength=choice.strength,
        choices=tuple(choices),
    )


def _keep_cracks_fine(
    sheet: CodeSheet, search: BarSearch, strong: Choice, exposure: str
) -> tuple[Choice, Symbol | None]:
    """The bars to use, and the crack width that they keep within: None if no bars can."""
    allowed = service.allowed_crack_width(search.spare, exposure)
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
