"""Development of deformed bars in tension, straight or hooked, and lap splices (25.4, 25.5)."""

from dataclasses import dataclass

from rccourse.aci.editions import CodeSheet, Edition
from rccourse.model.bars import METRIC_BARS, US_BARS
from rccourse.sheet.expression import (
    Constant,
    Expr,
    Symbol,
    constant,
    maximum,
    minimum,
    sqrt,
)
from rccourse.units.registry import plain

# A size or grade and its soft-metric twin differ slightly. Each limit here takes in both.
_NO_6, _NO_11 = plain(METRIC_BARS[19].diameter), max(plain(US_BARS[11].diameter), 36.0)
_GRADE_60, _GRADE_80 = constant("420 MPa"), constant("80 ksi")


@dataclass(frozen=True)
class Bond:
    """A bar and what surrounds it. The covers are clear, and `s` is center to center."""

    db: Symbol
    fc: Symbol
    fy: Symbol
    cover: Symbol
    side_cover: Symbol | None
    s: Symbol
    Ktr: Symbol
    top: bool
    epoxy: bool
    in_column: bool

    @property
    def least_cover(self) -> Expr:
        side = self.side_cover
        return side if side is not None and side < self.cover else self.cover

    @property
    def large(self) -> bool:
        return is_above_no_11(self.db)


def is_above_no_11(db: Expr) -> bool:
    return db.value > _NO_11


def top_bar_depth(code: Edition) -> Constant:
    """With more fresh concrete than this below it, a bar is a top bar (25.4.2.5)."""
    return code.value("12 in", "300 mm")


def limited_root(sheet: CodeSheet, fc: Expr, lightweight: bool) -> Expr:
    """λ√f'c, with √f'c ≤ 100 psi (25.4.1.4). Every length here is inversely proportional to it."""
    kind = "any lightweight concrete splits more easily" if lightweight else "normalweight concrete"
    lam = sheet.let("lam", 0.75 if lightweight else 1, kind, clause="25.4.2.5")
    root, most = sheet.code.root(fc), sheet.code.value("100 psi", "8.3 MPa")
    if root <= most:
        return lam * root
    sheet.note(f"The root of {{fc}} counts only up to {most} ({sheet.cite('25.4.1.4')}).")
    return lam * minimum(root, most)


def straight_factors(sheet: CodeSheet, bond: Bond) -> Expr:
    """ψt·ψe·ψs·ψg, with ψt·ψe ≤ 1.7 (25.4.2.5). Only 318-19 has ψg."""

    def factor(name: str, value: Expr | float, reason: str) -> Symbol:
        return sheet.let(name, value, reason, clause="25.4.2.5")

    db, below = bond.db, top_bar_depth(sheet.code)
    if bond.top:
        psi_t = factor("psi_t", 1.3, f"a top bar: over {below} of fresh concrete settles below it")
    else:
        psi_t = factor("psi_t", 1, f"not a top bar: {below} or less of concrete below it")
    if not bond.epoxy:
        psi_e = factor("psi_e", 1, "uncoated")
    elif bond.least_cover < 3 * db or bond.s - db < 6 * db:
        psi_e = factor("psi_e", 1.5, "epoxy, with cover under 3{db} or a gap under 6{db}")
    else:
        psi_e = factor("psi_e", 1.2, "epoxy, with ample cover and spacing")
    product = psi_t * psi_e
    if product > 1.7:
        product = factor("psi_te", minimum(product, 1.7), "the two together need not exceed 1.7")
    small = sheet.code.pick("#6", "#19")
    if db.value <= _NO_6:
        product *= factor("psi_s", 0.8, f"{small} and smaller bars develop in a shorter length")
    else:
        product *= factor("psi_s", 1, f"larger than {small}")
    if sheet.code.year < 2019:
        return product
    grade = sum(bool(bond.fy > limit) for limit in (_GRADE_60, _GRADE_80))
    name = sheet.code.pick((60, 80, 100), (420, 550, 690))[grade]
    return product * factor("psi_g", (1, 1.15, 1.3)[grade], f"steel up to Grade {name}")


def check_high_strength(sheet: CodeSheet, bond: Bond, Ktr_given: bool) -> None:
    """Closely spaced bars of Grade 80 or more need ties around them (25.4.2.2)."""
    code = sheet.code
    close = bond.s < code.value("6 in", "150 mm")
    if code.year < 2019 or bond.fy < constant("550 MPa") or not close:
        return
    advice = "Bars this strong and this close need stirrups or ties that give {Ktr} ≥ 0.5{db}"
    if Ktr_given:
        sheet.check(
            bond.Ktr >= 0.5 * bond.db, "ties around high-strength bars", f"{advice}.", "25.4.2.2"
        )
    else:
        sheet.warn(f"{advice} (25.4.2.2).")


def hook_lengths(sheet: CodeSheet, bond: Bond, root: Expr) -> tuple[Symbol, Symbol]:
    """ldh = fy·ψe·ψr·ψo·ψc·db^1.5/(55λ√f'c) ≥ 8db and 6 in (25.4.3.1), without ties and with.

    Before 318-19 it is 0.02·fy·ψe·ψr·ψc·db/(λ√f'c).
    """
    code, db = sheet.code, bond.db
    psi_e = _hook_factor(sheet, "psi_eh", *((1.2, "epoxy") if bond.epoxy else (1, "uncoated")))
    if code.year >= 2019:
        psi_r, psi_o, psi_c = _hook_factors(sheet, bond)
        others, size = psi_o * psi_c, db * sqrt(db / code.value("1 in", "1 mm"))
        tied = 1.0, "ties with 0.4 of the hooked bars' area"
    else:
        psi_r = _hook_factor(sheet, "psi_r", 1, "no ties counted")
        others, size = _hook_factor(sheet, "psi_c", *_earlier_cover_factor(code, bond)), db
        tied = 0.8, "ties no more than 3{db} apart"

    def length(name: str, ties: Symbol, label: str) -> Symbol:
        stress = bond.fy * psi_e * ties * others
        if code.year >= 2019:
            formula = stress * size / (code.pick(55, 23) * root)
        else:
            formula = code.pick(0.02, 0.24) * stress * size / root
        least = 8 * db, code.value("6 in", "150 mm")
        return sheet.let(name, maximum(formula, *least), label, clause="25.4.3.1")

    ldh = length("ldh", psi_r, "development length of a standard hook")
    if bond.large or psi_r <= tied[0]:
        return ldh, sheet.let("ldh_tied", ldh, "ties around the hook would not shorten it")
    with sheet.folded("Shorter if it is enclosed in ties"):
        enclosed = _hook_factor(sheet, "psi_r_tied", *tied)
        return ldh, length("ldh_tied", enclosed, "with those ties")


def _hook_factor(sheet: CodeSheet, name: str, value: Expr | float, reason: str) -> Symbol:
    return sheet.let(name, value, reason, clause="25.4.3.2")


def _hook_factors(sheet: CodeSheet, bond: Bond) -> tuple[Symbol, Symbol, Symbol]:
    """ψr, ψo and ψc of 318-19."""
    code, db, side = sheet.code, bond.db, bond.side_cover or bond.cover
    in_core = code.value("2.5 in", "65 mm")
    too_large = f"larger than {code.pick('#11', '#36')}"
    spacing: tuple[float, str] = 1.6, "hooks closer than 6{db}, with no ties counted"
    location: tuple[float, str] = (
        1.25,
        f"side cover under 6{{db}}, and no column core with {in_core} of it",
    )
    if bond.large:
        spacing, location = (1.6, too_large), (1.25, too_large)
    else:
        if bond.s >= 6 * db:
            spacing = 1, "hooks 6{db} or more apart"
        if side >= 6 * db:
            location = 1, "side cover of 6{db} or more"
        elif bond.in_column and side >= in_core:
            location = 1, f"inside a column core, with {in_core} or more of side cover"
    strong = code.value("6000 psi", "40 MPa")
    concrete: tuple[Expr | float, str] = 1, f"{{fc}} of {strong} or more"
    if bond.fc < strong:
        concrete = bond.fc / code.value("15000 psi", "105 MPa") + 0.6, f"{{fc}} below {strong}"
    psi_r, psi_o = _hook_factor(sheet, "psi_r", *spacing), _hook_factor(sheet, "psi_o", *location)
    return psi_r, psi_o, _hook_factor(sheet, "psi_c", *concrete)


def _earlier_cover_factor(code: Edition, bond: Bond) -> tuple[float, str]:
    side, tail = code.value("2.5 in", "65 mm"), code.value("2 in", "50 mm")
    if bond.large:
        return 1, f"larger than {code.pick('#11', '#36')}"
    if (bond.side_cover or bond.cover) >= side and bond.cover >= tail:
        return 0.7, f"{side} of side cover, and {tail} behind the hook"
    return 1, f"under {side} of side cover, or under {tail} behind the hook"


def lap_lengths(sheet: CodeSheet, bond: Bond, ld: Expr) -> Symbol | None:
    """1.3·ld for class B, which is returned, and ld for class A; each ≥ 12 in (25.5.2.1).

    `ld` is the development length before its own minimum is applied.
    """
    if bond.large:
        sheet.note(f"A bar this large may not be lapped ({sheet.cite('25.5.1.1')}). Use a coupler.")
        return None
    least = sheet.code.value("12 in", "300 mm")
    lap = sheet.let("lap", maximum(1.3 * ld, least), "class B, the usual lap", clause="25.5.2.1")
    label = "class A: with twice the steel needed, and at most half of it lapped"
    sheet.let("lap_A", maximum(ld, least), label, clause="25.5.2.1")
    return lap


def hook_diameters(db: float) -> tuple[int, int]:
    """A 90° hook in bar diameters: across the inside of its bend, and along its tail (25.3.1)."""
    return 6 if db <= plain(US_BARS[8].diameter) else 8 if db <= _NO_11 else 10, 12


def hook_shape(db: float) -> tuple[float, float]:
    """The same two sizes as lengths."""
    inside, tail = hook_diameters(db)
    return inside * db, tail * db
