"""Room for bars (20.5, 25.2), and the sizes this course starts from."""

from collections.abc import Sequence

from rccourse.aci.editions import CodeSheet, Edition
from rccourse.model.bars import METRIC_BARS, US_BARS, Bar, read_bar
from rccourse.sheet.expression import Constant, Expr, Symbol, floor, maximum, minimum
from rccourse.units.kinds import LENGTH
from rccourse.units.registry import plain


def least_clear_spacing(code: Edition, db: Expr) -> Expr:
    """25.2.1: max(db, 1 in). Aggregate up to 3/4 in is assumed, so its own limit never governs."""
    return maximum(db, code.value("1 in", "25 mm"))


def clear_spacing(sheet: CodeSheet, db: Expr, name: str = "s_clear") -> Symbol:
    least = least_clear_spacing(sheet.code, db)
    return sheet.let(name, least, "minimum clear spacing", clause="25.2.1")


def row_width(count: Expr | float, db: Expr, gap: Expr, side_cover: Expr) -> Expr:
    """The least width of beam that holds these bars side by side."""
    return count * db + (count - 1) * gap + 2 * side_cover


def gap_between_layers(code: Edition) -> Constant:
    """25.2.2: 1 in clear."""
    return code.value("1 in", "25 mm")


def least_cover(code: Edition) -> Constant:
    """To the stirrups of a beam indoors (20.5.1.3)."""
    return code.value("1.5 in", "40 mm")


def check_cover(
    sheet: CodeSheet, cc: Symbol, db: Expr, stirrup: Bar | None, beam: bool, hint: str = ""
) -> bool:
    """20.5.1.3, indoors: 1.5 in to the outermost steel of a beam; 3/4 in for a slab or wall.

    `cc` is the clear cover to the main bars. Depths are usually rounded, so stirrups that fall
    short by no more than 1/8 in get a warning.
    """
    code = sheet.code
    small = db <= code.value("1.42 in", "36 mm")  # up to #11
    least = code.value("0.75 in", "20 mm") if small and not beam else least_cover(code)
    bar = stirrup or stirrup_bars(code)[0]
    outside, rounding = cc - Constant.of(bar.diameter), code.value("0.125 in", "3 mm")
    remedy = f"Move the bars inward, to leave {least} of concrete outside all the steel."
    if stirrup and not least - rounding <= outside < least:
        return sheet.check(outside >= least, f"cover to the {bar} stirrups", remedy, "20.5.1.3")
    if cc >= least and (stirrup or (beam and outside < least - rounding)):
        left = LENGTH.show(outside.value, sheet.system)
        sheet.warn(f"These depths leave {left} of cover to {bar} stirrups, which need {least}.")
    return sheet.check(cc >= least, "cover", remedy + hint, "20.5.1.3")


def tie_bar(code: Edition, held: Bar) -> Bar:
    """9.7.6.4.2: #3 ties around bars up to #10, and #4 around larger ones."""
    large = plain(held.diameter) > plain(METRIC_BARS[32].diameter)
    return stirrup_bars(code)[large]


def _tie_spacing_limit(db: Expr | None, dt: Expr, *sides: Expr) -> Expr:
    """9.7.6.4.3: s ≤ min(16db, 48dt, the least dimension of the beam)."""
    return minimum(*([] if db is None else [16 * db]), 48 * dt, *sides)


def compression_ties(sheet: CodeSheet, held: Bar, db: Expr, *sides: Expr) -> tuple[Bar, Symbol]:
    """9.7.6.4: the tie that keeps compression bars from buckling, and its maximum spacing."""
    tie = tie_bar(sheet.code, held)
    dt = sheet.given("d_tie", tie.diameter, f"diameter of a {tie} tie", clause="9.7.6.4.2")
    s = floor(_tie_spacing_limit(db, dt, *sides), sheet.code.step)
    return tie, sheet.let("s_tie", s, "maximum tie spacing", clause="9.7.6.4.3")


def check_compression_ties(
    sheet: CodeSheet, s: Expr, dt: Expr, held: Sequence[Bar], least_side: Expr
) -> None:
    """9.7.6.4: given ties around the `held` bars, smallest first; none if their size is unknown."""
    db = Constant.of(held[0].diameter) if held else None
    s_tie = sheet.let("s_tie", _tie_spacing_limit(db, dt, least_side), "maximum tie spacing")
    sheet.check(s <= s_tie, "tie spacing", f"Set the ties {s_tie} apart or less.", "9.7.6.4.3")
    tie = tie_bar(sheet.code, held[-1]) if held else stirrup_bars(sheet.code)[0]
    least = 0.995 * Constant.of(tie.diameter)  # the two series round one bar differently
    if dt < least:
        sheet.check(dt >= Constant.of(tie.diameter), "tie size", f"Use {tie} ties.", "9.7.6.4.2")


def needs_skin_steel(code: Edition, h: Expr) -> bool:
    """9.7.2.3: h > 36 in."""
    return bool(h > code.value("36 in", "900 mm"))


# What follows is custom, not code.


def usual_bar_inset(code: Edition) -> Constant:
    """From the tension face to the center of the outer bars."""
    return code.value("3 in", "75 mm")


def usual_side_cover(code: Edition) -> Constant:
    """From a side face to the main bars: cover, stirrup, and room for its bend."""
    return code.value("2.5 in", "65 mm")


def usual_end_cover(code: Edition) -> Constant:
    """From the end of a bar, or the back of its hook, to the face beyond."""
    return code.value("2 in", "50 mm")


def usual_main_bar(code: Edition) -> Bar:
    return code.pick(US_BARS[9], METRIC_BARS[29])


_ROUND_BARS = [read_bar(f"{diameter} mm") for diameter in (12, 16, 20, 25, 28, 32)]


def main_bars(code: Edition, like: Bar | None = None) -> list[Bar]:
    """#4 to #11, smallest first; or the usual diameters, to go with a bar named by its own."""
    if like and not like.name.startswith("#"):
        return list(_ROUND_BARS)
    return list(code.pick(US_BARS, METRIC_BARS).values())[1:9]


def stirrup_bars(code: Edition) -> list[Bar]:
    """#3 to #5, smallest first."""
    return list(code.pick(US_BARS, METRIC_BARS).values())[:3]


def rounded_spacing(sheet: CodeSheet, allowed: Expr) -> Symbol:
    """Down to a whole inch (25 mm), but never to nothing."""
    step = sheet.code.step
    rounded = floor(allowed, step)
    return sheet.let(
        "s", rounded if rounded > 0 else maximum(rounded, step), "the smallest, rounded down"
    )
