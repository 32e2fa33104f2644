"""The lines of a flexural design that show the bars chosen, or why there are none."""

from collections.abc import Sequence

from rccourse.aci import detailing
from rccourse.aci.editions import CodeSheet
from rccourse.model.bars import Bar, Bars
from rccourse.sheet.expression import Constant, Expr, Symbol, ceil, maximum
from rccourse.topics.common.folds import summary
from rccourse.topics.flexure import steel_area
from rccourse.topics.flexure.bar_choice import BarSearch, Choice
from rccourse.topics.flexure.steel_area import FlexureInputs
from rccourse.units.kinds import AREA


def why_this_size(search: BarSearch, choice: Choice) -> str:
    """Nothing, if it is the usual bar."""
    bar, first = choice.bars.bar, search.sizes()[0]
    if bar.name != first.name:
        alone = search.f_net is not None and not choice.compression_bars
        return (
            f"{first} bars will not do{' in one layer' if choice.layers == 1 else ''}"
            f"{' without compression bars' if alone else ''}, but {bar} bars will."
        )
    if bar.name != detailing.usual_main_bar(search.spare.code).name:
        fewest = search.room(bar).fewest
        return f"There must be at least {fewest} bars, and {bar} is the smallest that will do."
    return ""


def write_tension_bars(
    sheet: CodeSheet, search: BarSearch, choice: Choice, for_cracks: bool
) -> Symbol:
    """Gives their area. `for_cracks` says that crack width chose them."""
    count, Ab, db = _write_count(sheet, search, choice.bars.bar)
    if choice.bars.count > count.value:
        why = "a second layer has less depth" if choice.layers == 2 else "the check below needs it"
        label = "more, for strength and fine cracks" if for_cracks else f"more, as {why}"
        count = sheet.found("n_used", choice.bars.count, label)
    As = sheet.let("As", count * Ab, "steel provided")
    with sheet.folded("Room for the bars") as fold:
        b_min = _check_fit(sheet, search.given, count, db, choice.outer)
        who = "They need" if choice.layers == 1 else f"The {choice.outer} in the outer layer need"
        fold.conclusion = f"{who} a width of {b_min}."
    return As


def _write_count(sheet: CodeSheet, search: BarSearch, bar: Bar) -> tuple[Symbol, Symbol, Symbol]:
    """The number of bars, and the area and diameter of one."""
    Ab = sheet.given("Ab", bar.area, f"area of one {bar}")
    db = sheet.given("db", bar.diameter, "its diameter")
    fewest: Symbol | int = search.room(bar).fewest
    if fewest > 2:
        fewest = sheet.given("n_min", fewest, "fewest for the limit on spacing", clause="24.3.2")
    return sheet.let("n_bars", maximum(ceil(search.As / Ab), fewest), "number of bars"), Ab, db


def _check_fit(
    sheet: CodeSheet, given: FlexureInputs, count: Symbol, db: Expr, outer: float
) -> Symbol:
    """Gives the width needed by the `outer` bars that stand in the outer layer."""
    b, gap = given.outline.b, detailing.clear_spacing(sheet, db)
    if outer < count.value:
        width = detailing.row_width(count, db, gap, given.side_cover)
        sheet.decide(width > b, "too wide for one layer", "")
        count = sheet.found("n_row", outer, "bars in the outer layer")
    width = detailing.row_width(count, db, gap, given.side_cover)
    b_min = sheet.let("b_min", width, "width they need")
    remedy = "Widen or deepen the beam: a second layer does not solve it."
    sheet.check(b_min <= b, "the bars fit", remedy, "25.2.1")
    return b_min


def write_compression_bars(
    sheet: CodeSheet, search: BarSearch, As: Expr, bars: Bars, f_net: Symbol | None
) -> str:
    """Gives the words for their ties. `f_net` is their stress, if it is on the sheet already."""
    with sheet.folded("Compression bars") as fold:
        db = _check_compression_bars(sheet, search, As, bars, f_net, chosen=True)
        tie, s_tie = detailing.compression_ties(sheet, bars.bar, db)
        why = "as asked" if search.fixed else "to balance the tension bars chosen"
        fold.conclusion = f"{bars}, {why}."
    return f"closed {tie} ties at {s_tie} or less"


def _check_compression_bars(
    sheet: CodeSheet, search: BarSearch, As: Expr, bars: Bars, f_net: Symbol | None, chosen: bool
) -> Symbol:
    """Whole tension bars are more than was asked for, and the extra must be balanced too."""
    given, limits, needed = search.given, search.limits, None
    if search.f_net is not None and As > limits.As_max:
        f_net = f_net or steel_area.write_compression_stress(sheet, given, limits)
        area = steel_area.balancing_area(given, limits, As, f_net)
        needed = sheet.let("As_prime_need", area, "to balance the tension bars chosen")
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
    width = detailing.row_width(count, db, gap, given.side_cover)
    b_min = sheet.let("b_prime_min", width, "width they need")
    remedy = "They must stand in one layer. Widen or deepen the beam."
    sheet.check(b_min <= given.outline.b, "the compression bars fit", remedy, "25.2.1")
    return db


def include_strength(sheet: CodeSheet, choice: Choice) -> None:
    """The analysis of the bars where they stand, which proves the design."""
    proof = choice.strength.sheet
    sheet.include(proof, "Strength with these bars", summary(proof["eps_t"], proof["phiMn"]))


def explain_failure(
    sheet: CodeSheet, search: BarSearch, size: Bar | None, f_net: Symbol | None
) -> None:
    """Works the size named, or the first tried, in one layer, as far as the checks it fails."""
    given, bar, db_prime = search.given, size or search.sizes()[0], None
    if size is None:
        sheet.note(f"Every size was tried, in one layer and in two. This is why {bar} bars fail.")
    count, Ab, db = _write_count(sheet, search, bar)
    _check_fit(sheet, given, count, db, count.value)
    if pushing := search.compression_for(Bars(round(count.value), bar)):
        sheet.heading("Compression bars")
        db_prime = _check_compression_bars(sheet, search, count * Ab, pushing, f_net, chosen=False)
    if search.f_net is None:
        other = "smaller bars or " if size else ""
        hint = ", or compression_steel=True" if given.d_prime is None else ""
        remedy = f"Whole bars give too much steel. Use {other}a bigger section{hint}."
        sheet.check(count * Ab <= search.limits.As_max, "tension-controlled", remedy, "21.2.2")
    if sheet.ok:
        _check_height(sheet, given, db, db_prime)


def _check_height(sheet: CodeSheet, given: FlexureInputs, db: Expr, db_prime: Expr | None) -> None:
    h, d, d_prime = given.outline.h, given.d, given.d_prime
    sheet.check(h - d > db / 2, "the bars are inside the section", "Make {h} larger than {d}.")
    if db_prime is not None and d_prime is not None:
        gap = detailing.gap_between_layers(sheet.code)
        sheet.check(d_prime > db_prime / 2, "so are the compression bars", "Increase {d_prime}.")
        sheet.check(d - d_prime > db + gap, "the layers are apart", "Deepen the beam.", "25.2.2")


def write_choices(
    sheet: CodeSheet, given: FlexureInputs, choices: Sequence[Choice], chosen: Choice
) -> None:
    doubly, spare = chosen.compression_bars is not None, sheet.scratch()
    rows = []
    for choice in choices:
        db, inner = Constant.of(choice.bars.bar.diameter), choice.bars.count - choice.outer
        gap = detailing.clear_spacing(spare, db)
        width = detailing.row_width(choice.outer, db, gap, given.side_cover)
        row: list[Symbol | str] = [
            f"{choice.bars} (chosen)" if choice is chosen else str(choice.bars),
            f"two: {choice.outer} + {inner}" if inner else "one",
            *([str(choice.compression_bars or "none")] if doubly else []),
            spare.given("As", choice.bars.area, "", AREA),
            spare.let("b_min", width, ""),
            choice.strength.sheet["eps_t"],
            choice.strength.sheet["phiMn"],
        ]
        rows.append(row)
    with sheet.folded("Bars that would do", when=doubly):  # that sheet is long enough without
        pushing = ["compression"] if doubly else []
        sheet.table(["Bars", "layers", *pushing, "{As}", "width", "{eps_t}", "{phiMn}"], rows)
