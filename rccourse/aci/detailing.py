"""Room for bars (20.5, 25.2), and the sizes this course starts from."""

from rccourse.aci.editions import CodeSheet, Edition
from rccourse.model.bars import METRIC_BARS, US_BARS, Bar, read_bar
from rccourse.sheet.expression import Constant, Expr, Symbol, floor, maximum, minimum
from rccourse.units.registry import plain


def clear_spacing(sheet: CodeSheet, db: Expr, name: str = "s_clear") -> Symbol:
    """Aggregate up to 3/4 in (19 mm) is assumed, so its own limit never governs."""
    least = maximum(db, sheet.code.value("1 in", "25 mm"))
    return sheet.let(name, least, "least gap between bars", clause="25.2.1")


def row_width(count: Expr | float, db: Expr, gap: Expr, side_cover: Expr) -> Expr:
    """The least width of beam that holds these bars side by side."""
    return count * db + (count - 1) * gap + 2 * side_cover


def gap_between_layers(code: Edition) -> Constant:
    """25.2.2."""
    return code.value("1 in", "25 mm")


def least_cover(code: Edition) -> Constant:
    """To the stirrups of a beam indoors (20.5.1.3)."""
    return code.value("1.5 in", "40 mm")


def tie_bar(code: Edition, held: Bar) -> Bar:
    """#3 round bars up to #10, and #4 round larger ones (9.7.6.4.2)."""
    large = plain(held.diameter) > plain(METRIC_BARS[32].diameter)
    return stirrup_bars(code)[large]


def compression_ties(sheet: CodeSheet, held: Bar, db: Expr) -> tuple[Bar, Symbol]:
    """The tie that keeps compression bars from buckling, and its largest spacing."""
    tie = tie_bar(sheet.code, held)
    dt = sheet.given("d_tie", tie.diameter, f"diameter of a {tie} tie", clause="9.7.6.4.2")
    s = floor(minimum(16 * db, 48 * dt, sheet["b"], sheet["h"]), sheet.code.step)
    return tie, sheet.let("s_tie", s, "largest spacing of ties round them", clause="9.7.6.4.3")


def flag_skin_steel(sheet: CodeSheet, h: Expr) -> None:
    if h > (limit := sheet.code.value("36 in", "900 mm")):
        sheet.warn(
            f"A beam deeper than {limit} also needs skin bars on its side faces "
            f"({sheet.cite('9.7.2.3')}). They are not designed here."
        )


# What follows is custom, not code.


def usual_bar_inset(code: Edition) -> Constant:
    """From the tension face to the centre of the outer bars."""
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
        "s", rounded if rounded > 0 else maximum(rounded, step), "the least, rounded down"
    )
