"""Properties of concrete and steel (chapters 19 and 20)."""

from rccourse.aci.editions import CodeSheet, Edition
from rccourse.sheet.expression import Constant, Expr, Symbol, constant, maximum, minimum
from rccourse.units.kinds import SMALL_STRESS
from rccourse.units.registry import Quantity


def concrete_strength(sheet: CodeSheet, given: Quantity) -> Symbol:
    """f'c, with a warning below the least the code covers (19.2.1.1)."""
    fc = sheet.given("fc", given, "concrete strength")
    if fc < (least := _least_fc(sheet.code)):
        sheet.warn(f"{{fc}} = {fc} is below {least}, the minimum that the code allows.")
    return fc


def steel_strength(sheet: CodeSheet, given: Quantity) -> Symbol:
    """fy, with a warning above the most the code allows in flexure (20.2.2.4)."""
    fy = sheet.given("fy", given, "steel yield strength")
    if fy > (most := _most_fy(sheet.code)):
        sheet.warn(f"{{fy}} = {fy} is above {most}, the maximum that this edition allows.")
    return fy


def steel_modulus(sheet: CodeSheet, given: Quantity | None = None) -> Symbol:
    """Es, with a warning for bars so soft that they cannot be steel."""
    usual = _usual_Es(sheet.code)
    if given is None:
        return sheet.given("Es", usual, "steel modulus", clause="20.2.2.2")
    Es = sheet.given("Es", given, "steel modulus")
    if Es < 0.8 * usual:
        sheet.warn(
            f"{{Es}} = {Es} is far below steel's {usual}. The rules used here for {{phi}} and for "
            "cracks are for steel, and are unsafe for softer bars."
        )
    return Es


def _least_fc(code: Edition) -> Constant:
    return code.value("2500 psi", "17 MPa")


def _most_fy(code: Edition) -> Constant:
    limits = ("100 ksi", "690 MPa") if code.year >= 2019 else ("80 ksi", "550 MPa")
    return code.value(*limits)


def _usual_Es(code: Edition) -> Constant:
    return code.value("29000 ksi", "200000 MPa")


def check_within_code(sheet: CodeSheet, fc: Expr, fy: Expr, Es: Expr) -> None:
    """19.2.1.1 and 20.2.2.4: the materials that the code covers. Only a breach takes a line."""
    least, most, steel = _least_fc(sheet.code), _most_fy(sheet.code), _usual_Es(sheet.code)
    if fc < 0.98 * least:  # the two systems of units round the same limits differently
        sheet.check(fc >= least, "minimum concrete strength", "Use stronger concrete.", "19.2.1.1")
    if fy > 1.01 * most:
        sheet.check(fy <= most, "maximum yield strength", f"Design with {most}.", "20.2.2.4")
    if Es < 0.8 * steel:
        remedy = "ACI 318 does not cover softer bars, such as FRP."
        sheet.check(Es >= 0.8 * steel, "the bars are steel", remedy, "20.2.2.2")


def bar_stress(eps: Expr, Es: Expr, fy: Expr) -> Expr:
    """20.2.2.1: fs = Es·ε, up to fy in compression or in tension."""
    return minimum(Es * eps, fy) if eps.value > 0 else maximum(Es * eps, -fy)


def unit_weight(sheet: CodeSheet, given: Quantity | None = None) -> Symbol:
    """The weight of reinforced concrete, for self-weight."""
    usual = sheet.code.value("150 pcf", "23.6 kN/m^3")
    return sheet.given("wc", usual if given is None else given, "unit weight")


def concrete_modulus(sheet: CodeSheet, fc: Expr, wc: Expr | None = None) -> Symbol:
    """19.2.2.1: Ec = 57,000√f'c, or 33·wc^1.5·√f'c."""
    code = sheet.code
    if wc is None:
        Ec = code.pick(57_000, 4700) * code.root(fc)
    else:
        Ec = code.pick(33, 0.043) * (wc / code.value("1 pcf", "1 kg/m^3")) ** 1.5 * code.root(fc)
    return sheet.let("Ec", Ec, "concrete modulus", clause="19.2.2.1")


def lightweight_factor(sheet: CodeSheet, given: float | None, wc: Expr | None = None) -> Symbol:
    """19.2.4: λ = 0.0075·wc, from 0.75 to 1; before 318-19 it is set by the aggregate."""
    label = "lightweight factor"
    if given is not None or wc is None or wc > constant("135 pcf"):
        return sheet.given("lam", 1.0 if given is None else given, label, clause="19.2.4")
    if sheet.code.year >= 2019:
        lam = minimum(maximum(0.0075 * wc / constant("1 pcf"), 0.75), 1)
        return sheet.let("lam", lam, label, clause="19.2.4")
    sheet.warn(
        "This edition sets {lam} by the kind of aggregate, so the lowest value is used. "
        "Give lam=0.85 for sand-lightweight concrete."
    )
    return sheet.given("lam", 0.75, label, clause="19.2.4")


def modulus_of_rupture(sheet: CodeSheet, fc: Expr, lam: Expr) -> Symbol:
    """19.2.3.1: fr = 7.5λ√f'c."""
    fr = sheet.code.pick(7.5, 0.62) * lam * sheet.code.root(fc)
    return sheet.let("fr", fr, "modulus of rupture", SMALL_STRESS, "19.2.3.1")
