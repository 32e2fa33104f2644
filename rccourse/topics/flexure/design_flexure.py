"""Steel for a factored moment, and bars that provide it."""

from contextlib import suppress
from dataclasses import dataclass

from rccourse.aci import detailing, flexure, materials
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError, quoted
from rccourse.figures import Picture
from rccourse.figures.flexure import flexure_picture, strength_panel
from rccourse.model.bars import Bar, Bars, read_bar, read_layer
from rccourse.model.materials import read_fc, read_fy
from rccourse.model.section import Bending, Section
from rccourse.sheet.expression import Constant, Expr, Symbol, ceil, maximum
from rccourse.topics import section_steps as steps
from rccourse.topics.flexure import steel_area
from rccourse.topics.flexure.bar_choice import BarSearch, Choice, least_width
from rccourse.topics.flexure.nominal_moment import NominalMoment
from rccourse.topics.flexure.steel_area import FlexureInputs
from rccourse.topics.result import Output, Result, calculation
from rccourse.units.kinds import AREA, LENGTH, MOMENT, system_of, typed
from rccourse.units.numbers import at_most
from rccourse.units.reading import Given, optional, read, read_count, read_flag
from rccourse.units.registry import Quantity, plain

_MOST_CHOICES = 8


@dataclass(frozen=True, eq=False, repr=False)
class FlexuralDesign(Result):
    """Where no bars will do, `bars`, `section` and `strength` are None and a check says why.

    `As_max` is the most tension steel without compression steel. Each of `choices` has its own
    `bars`, `section` and `strength`.
    """

    sheet: CodeSheet
    _given: FlexureInputs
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

    def _one_layer_width(self, fewer: int = 0) -> float:
        """The width in mm that holds the tension bars, less `fewer`, side by side; 0 if none."""
        at = self.sheet
        if "n_bars" not in at:
            return 0.0
        return least_width(at["n_bars"] - fewer, at["db"], at["s_clear"], at["cs"]).value

    def picture(self) -> Picture:
        sheet, given, strength = self.sheet, self._given, self.strength
        curve = alone = steel_area.strength_curve(sheet, given)
        most = sheet["As_max"].value
        As_prime = next((sheet[n].value for n in ("As_prime", "As_prime_req") if n in sheet), 0)
        if As_prime:
            curve = steel_area.strength_curve(sheet, given, As_prime)
            most += As_prime * _net_stress(sheet, given).value / given.fy.value
        panel = strength_panel(
            *curve,
            given.Mu.value,
            sheet["As_min"].value,
            most,
            sheet.system,
            As_required=sheet["As_req"].value if "As_req" in sheet else None,
            provided=(sheet["As"].value, strength.sheet["phiMn"].value) if strength else None,
            without=alone if As_prime else None,
        )
        return flexure_picture(panel, self.section, sheet.system)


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
    choices: int = 5,
    code: str = DEFAULT_CODE,
) -> FlexuralDesign:
    """The steel that a tension-controlled section needs, and bars that provide it.

    `d` is the depth of the outer layer from the compression face, and `h` is d + 3 in (75 mm)
    unless given. `bf` and `hf` make a tee. A negative `Mu`, or `bending="negative"`, puts the bars
    on top. Bars are #9 unless another size fits better, and up to `choices` sizes are listed.
    `side_cover` is the clear cover beside them. With `crack_control`, there are also enough of
    them to meet the limit on spacing.

    `compression_steel=True` adds compression bars if the section is too small without them; bars
    such as "2 #8" are put in regardless. They stand `d_prime` from their face: h − d unless given.
    """
    moment, depth = read(Mu, MOMENT, "Mu", "any"), read(d, LENGTH, "d")
    system = system_of(read(b, LENGTH, "b"), depth, read_fc(fc), read_fy(fy))
    sheet = CodeSheet("Flexural design", system, code)
    size = optional(bar, lambda value: read_bar(value).in_edition(sheet.code.metric))
    pushing = read_compression_steel(compression_steel, sheet.code.metric)
    spaced = read_flag(crack_control, "crack_control")
    listed = read_count(choices, "choices", 1, _MOST_CHOICES)
    if h is None:
        h = LENGTH.quantity(plain(depth) + detailing.usual_bar_inset(sheet.code).value, system)
    if side_cover is None:
        side_cover = detailing.usual_side_cover(sheet.code).quantity
    bare = Section(b, h, fc, fy, bf=bf, hf=hf, side_cover=side_cover)
    if at_most(plain(bare.h), plain(depth)):
        raise InputError(f"d = {typed(depth)} must be less than h = {typed(bare.h)}.")
    inset = _read_d_prime(d_prime, bool(pushing), bare, depth)

    given = _write_inputs(sheet, bare, moment, depth, inset, steps.bending_of(moment, bending))
    side = sheet.given("cs", read(side_cover, LENGTH, "side_cover"), "side cover to the bars")
    steel_area.write_limits(sheet, given)
    As = steel_area.write_required(sheet, given)
    if As is None:
        sheet.conclusion = "The section is too small for this moment."
        return FlexuralDesign(sheet, given)
    stress = _net_stress(sheet, given) if pushing else None
    stress = stress if stress is not None and stress > 0 else None
    fixed = pushing if isinstance(pushing, Bars) else None
    return _choose(BarSearch(sheet, given, bare, side, As, spaced, stress, fixed), size, listed)


def read_compression_steel(value: object, metric: bool) -> bool | Bars:
    name = "compression_steel"
    if not isinstance(value, str):
        return read_flag(value, name)
    bars = None
    with suppress(InputError):  # its message is about layers, so give our own
        bars = read_layer((value, "1 in"), name).bars
    if bars is None or bars.count < 2:
        raise InputError(
            f'{name} = {quoted(value)} must be True, False, or two or more bars, like "2 #8".'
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
            f"It must be less than d = {typed(d)}, and less than half of h = {typed(bare.h)}."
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
    Mu = sheet.given("Mu", abs(moment), "factored moment")
    outline = steps.write_outline(sheet, bare)
    d = sheet.given("d", depth, "effective depth")
    d_prime = None if inset is None else sheet.given("d_prime", inset, "depth to compression bars")
    fc, fy = materials.concrete_strength(sheet, bare.fc), materials.steel_strength(sheet, bare.fy)
    Es, eps_cu = materials.steel_modulus(sheet), flexure.crushing_strain(sheet)
    phi = sheet.given("phi", flexure.PHI_TENSION, "if tension-controlled", clause="21.2.2")
    return FlexureInputs(outline, bending, Mu, d, d_prime, fc, fy, Es, eps_cu, phi)


def _net_stress(sheet: CodeSheet, given: FlexureInputs, shown: bool = False) -> Symbol:
    if "f_net" in sheet:
        return sheet["f_net"]
    on = sheet if shown else sheet.scratch()
    return steel_area.write_compression_stress(on, given, sheet["a_max"], sheet["beta1"])


def _choose(search: BarSearch, size: Bar | None, listed: int) -> FlexuralDesign:
    sheet, choice = search.sheet, search.best(size)
    if choice is None:
        _explain_failure(search, size or search.sizes()[0])
        return FlexuralDesign(sheet, search.given)
    count = _write_count(search, choice.bars.bar)
    if choice.bars.count > count.value:
        why = "a second layer has less depth" if choice.layers == 2 else "the check below needs it"
        count = sheet.found("n_used", choice.bars.count, f"more, as {why}")
    As = sheet.let("As", count * sheet["Ab"], "steel provided")
    _check_fit(search, count, choice.outer)

    near, far = ("bottom", "top") if search.given.bending == "positive" else ("top", "bottom")
    sheet.conclusion = f"Use {choice.bars} at the {near}{' in two layers' * (choice.layers == 2)}."
    if pushing := choice.compression_bars:
        _write_compression_bars(search, As, pushing, chosen=True)
        tie, s_tie = detailing.compression_ties(sheet, pushing.bar, sheet["db_prime"])
        sheet.conclusion += f" Put {pushing} at the {far}, in closed {tie} ties at {s_tie} or less."
    sheet.include(choice.strength.sheet)
    choices = search.shortlist(choice, listed) if listed > 1 else [choice]
    if len(choices) > 1:
        _write_choices(search, choices, choice)
    return FlexuralDesign(
        sheet, search.given, choice.bars, pushing, choice.section, choice.strength, tuple(choices)
    )


def _write_count(search: BarSearch, bar: Bar) -> Symbol:
    sheet = search.sheet
    sheet.heading("Bars")
    Ab = sheet.given("Ab", bar.area, f"area of one {bar}")
    sheet.given("db", bar.diameter, "its diameter")
    count = maximum(ceil(search.As / Ab), search.room(bar).fewest)
    return sheet.let("n_bars", count, "number of bars")


def _check_fit(search: BarSearch, count: Symbol, outer: float) -> None:
    sheet, db = search.sheet, search.sheet["db"]
    gap = detailing.clear_spacing(sheet, db)
    if outer < count.value:
        width = least_width(count, db, gap, search.side_cover)
        sheet.decide(width > sheet["b"], "too wide for one layer", "")
        count = sheet.found("n_row", outer, "bars in the outer layer")
    b_min = sheet.let("b_min", least_width(count, db, gap, search.side_cover), "width they need")
    remedy = "Widen or deepen the beam: a second layer does not solve it."
    sheet.check(b_min <= sheet["b"], "the bars fit", remedy, "25.2.1")


def _write_compression_bars(search: BarSearch, As: Expr, bars: Bars, chosen: bool) -> None:
    """Whole tension bars are more than was asked for, and the extra must be balanced too."""
    sheet, needed = search.sheet, search.balancing_area(As)
    sheet.heading("Compression bars")
    if needed is not None:
        _net_stress(sheet, search.given, shown=True)
        needed = sheet.let("As_prime_need", needed, "to balance the tension bars chosen")
    Ab = sheet.given("Ab_prime", bars.bar.area, f"area of one {bars.bar}")
    db = sheet.given("db_prime", bars.bar.diameter, "its diameter")
    if search.fixed or needed is None:
        count = sheet.given("n_prime", bars.count, "number asked for")
    else:
        count = sheet.let("n_prime", maximum(ceil(needed / Ab), 2), "number of bars")
    provided = sheet.let("As_prime", count * Ab, "steel provided") if chosen else count * Ab
    if needed is not None:
        remedy = (
            "Use more or larger compression bars, or compression_steel=True to have them chosen."
        )
        sheet.check(provided >= needed, "enough to stay tension-controlled", remedy, "21.2.2")
    gap = detailing.clear_spacing(sheet, db, "s_clear_prime")
    width = sheet.let(
        "b_prime_min", least_width(count, db, gap, search.side_cover), "width they need"
    )
    remedy = "They must stand in one layer. Widen or deepen the beam."
    sheet.check(width <= sheet["b"], "the compression bars fit", remedy, "25.2.1")


def _explain_failure(search: BarSearch, bar: Bar) -> None:
    """Works the first size tried in one layer, as far as the checks that it fails."""
    sheet = search.sheet
    sheet.conclusion = "No arrangement of bars works in this section."
    count = _write_count(search, bar)
    _check_fit(search, count, count.value)
    As, db = count * sheet["Ab"], sheet["db"]
    pushing = search.compression_for(Bars(round(count.value), bar))
    if pushing:
        _write_compression_bars(search, As, pushing, chosen=False)
    if search.stress is None:
        hint = ", or compression_steel=True" * (search.given.d_prime is None)
        remedy = f"Whole bars give too much steel. Use smaller bars or a bigger section{hint}."
        sheet.check(As <= sheet["As_max"], "tension-controlled", remedy, "21.2.2")
    if sheet.ok:
        _check_height(search, db, sheet["db_prime"] if pushing else None)


def _check_height(search: BarSearch, db: Expr, db_prime: Expr | None) -> None:
    sheet, d = search.sheet, search.given.d
    label = "the bars are inside the section"
    sheet.check(sheet["h"] - d > db / 2, label, "Make {h} larger than {d}.")
    if db_prime is not None:
        d_prime, gap = sheet["d_prime"], detailing.gap_between_layers(sheet.code)
        sheet.check(d_prime > db_prime / 2, "so are the compression bars", "Increase {d_prime}.")
        sheet.check(d - d_prime > db + gap, "the layers are apart", "Deepen the beam.", "25.2.2")


def _write_choices(search: BarSearch, choices: list[Choice], chosen: Choice) -> None:
    sheet, doubly = search.sheet, chosen.compression_bars is not None
    rows: list[tuple[Symbol | str, ...]] = []
    for choice in choices:
        db, at = Constant.of(choice.bars.bar.diameter), choice.strength.sheet
        spare = sheet.scratch()
        width = least_width(choice.outer, db, detailing.clear_spacing(spare, db), search.side_cover)
        inner = choice.bars.count - choice.outer
        rows.append(
            (
                f"{choice.bars}{' (chosen)' * (choice is chosen)}",
                f"two: {choice.outer} + {inner}" if inner else "one",
                *[str(choice.compression_bars or "none")] * doubly,
                spare.given("As", choice.bars.area, "", AREA),
                spare.let("b_min", width, ""),
                at["eps_t"],
                at["phiMn"],
            )
        )
    sheet.heading("Bars that would do")
    columns = ("Bars", "layers", *["compression"] * doubly, "{As}", "width", "{eps_t}", "{phiMn}")
    sheet.table(columns, rows)
