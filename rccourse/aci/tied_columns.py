"""When a floor bay's column counts as short, and how its bars are lapped."""

from rccourse.aci.editions import CodeSheet
from rccourse.sheet.expression import Expr, Symbol, maximum
from rccourse.sheet.sheet import Sheet


def check_short(sheet: Sheet, lu: Expr, side: Expr) -> bool:
    sheet.note(
        "Slenderness takes r = 0.3h, k = 1 and no moment at the far end. Single curvature would "
        "lower the limit, to as little as 22."
    )
    remedy = "Enlarge the column, or shorten the story: slender columns are not designed here."
    return sheet.check(lu / (0.3 * side) <= 34, "the column is short", remedy, "6.2.5.1")


def compression_lap(sheet: CodeSheet, db: Expr, fc: Expr, fy: Expr) -> Symbol:
    """Above Grade 80 the lap must also be as long as one in tension, which is the caller's care."""
    code = sheet.code
    grade = fy / code.value("1 ksi", "1 MPa")
    if fy <= code.value("60 ksi", "420 MPa"):
        lap = code.pick(0.5, 0.071) * grade * db
    else:
        lap = (code.pick(0.9, 0.13) * grade - 24) * db
    lap = maximum(lap, code.value("12 in", "300 mm"))
    if fc < code.value("3000 psi", "21 MPa"):
        lap = 4 * lap / 3
    return sheet.let("lap_c", lap, "lap in compression", clause="25.5.5.1")
