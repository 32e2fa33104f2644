"""Stirrups for the factored shear at one section."""

from dataclasses import dataclass
from typing import NamedTuple

from rccourse.aci import detailing, flexure, materials, shear
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.aci.shear import Web
from rccourse.errors import InputError
from rccourse.figures import Picture, sections
from rccourse.figures.shear import OUTCOMES, stirrup_picture
from rccourse.model.bars import Bar, read_bar
from rccourse.model.materials import read_fc, read_fy, read_lam
from rccourse.sheet.expression import Constant, Expr, Symbol, ceil, minimum
from rccourse.topics.result import Output, Result, calculation
from rccourse.units.kinds import AREA, FORCE, LENGTH, system_of, typed
from rccourse.units.numbers import at_most, whole_above
from rccourse.units.reading import Given, optional, read, read_count
from rccourse.units.registry import Quantity, plain

NONE, MINIMUM, DESIGNED, HALVED, TOO_SMALL = OUTCOMES
MOST_LEGS = 40
_CLOSEST_STEPS = 3  # closer than 3 in (75 mm), concrete is hard to place


class Stirrup(NamedTuple):
    bar: Bar
    legs: int

    def __repr__(self) -> str:
        return str(self.bar) if self.legs == 2 else f"{self.legs}-leg {self.bar}"


@dataclass(frozen=True, eq=False, repr=False)
class StirrupDesign(Result):
    """`s` is None where no stirrups are needed, or where none will do."""

    sheet: CodeSheet
    outcome: str
    stirrup: Stirrup | None
    _web: Web
    _fyt: Symbol

    Vs_required = Output[Quantity]("Vs_req")
    Vc = Output[Quantity]()
    s_required = Output[Quantity | None]("s_req")
    s_max = Output[Quantity]()
    s = Output[Quantity | None]()
    phiVn = Output[Quantity | None]()

    headline = ("Vc", "Vs_required", "s_max", "s", "phiVn")

    def _drawn_stirrup(self) -> sections.DrawnStirrup | None:
        if self.stirrup is None:
            return None
        bar, legs = self.stirrup
        return sections.DrawnStirrup(plain(bar.diameter), legs, bar.name)

    def picture(self) -> Picture:
        sheet, spare = self.sheet, self.sheet.scratch()
        phi, Vc = sheet["phi"].value, shear.concrete_shear(spare, self._web).value
        steel = (0, shear.halving_shear(spare, self._web).value, sheet["Vs_max"].value)
        s = sheet["s"].value if "s" in sheet else None
        phiVc = phi * sheet["Vc"].value
        return stirrup_picture(
            sheet["Vu"].value,
            phiVc,
            sheet["phiVn"].value - phiVc if s else 0.0,
            [sheet["Vu_0"].value, *(phi * (Vc + Vs) for Vs in steel)],
            sheet["d"].value,
            s,
            sheet.system,
            stirrup=str(self.stirrup or ""),
            s_max=sheet["s_max"].value,
        )


def drawn_stirrup(design: StirrupDesign) -> sections.DrawnStirrup | None:
    return design._drawn_stirrup()


def web_of(design: StirrupDesign) -> Web:
    return design._web


def usable_fyt(design: StirrupDesign) -> Symbol:
    """The stirrups' yield strength, as far as the code lets it count."""
    return design._fyt


@calculation
def design_stirrups(
    Vu: Given,
    b: Given,
    d: Given,
    fc: Given,
    fyt: Given,
    Av: Given | None = None,
    bar: str | Bar | None = None,
    legs: int | None = None,
    As: Given | None = None,
    *,
    h: Given | None = None,
    Nu: Given | None = None,
    lam: float | None = None,
    cover: Given | None = None,
    s_max: Given | None = None,
    code: str = DEFAULT_CODE,
) -> StirrupDesign:
    """The spacing of vertical stirrups: two-leg #3 unless given, or unless more steel is needed.

    Give `bar` and `legs`, or the area `Av` of all legs. `legs=0` checks a web with no stirrups.
    `As` is the tension steel, which 318-19 needs for such a web; the minimum is assumed without
    it. An axial force `Nu`, compression positive, needs the overall depth `h`. With `s_max` there
    are stirrups whatever the shear, and no further apart than that.
    """
    width, depth = read(b, LENGTH, "b"), read(d, LENGTH, "d")
    strengths = read_fc(fc), read_fy(fyt, "fyt")
    sheet = CodeSheet("Stirrups", system_of(width, depth, *strengths), code)
    area = optional(Av, lambda value: read(value, AREA, "Av", "not negative"))
    size = optional(bar, lambda value: read_bar(value).in_edition(sheet.code.metric))
    count = optional(legs, lambda value: read_count(value, "legs", 0, MOST_LEGS))
    if area is not None and (size or count is not None):
        raise InputError("Av is the area of all the legs: give either Av, or bar and legs.")
    clear = (
        detailing.least_cover(sheet.code).quantity
        if cover is None
        else read(cover, LENGTH, "cover")
    )

    demand = sheet.given("Vu", abs(read(Vu, FORCE, "Vu", "any")), "factored shear")
    web, steel, phi = _write_inputs(sheet, width, depth, strengths, lam, h, Nu)
    tension = optional(
        As, lambda value: sheet.given("As", read(value, AREA, "As"), "tension steel")
    )
    unreinforced = count == 0 or (area is not None and area.magnitude == 0)
    if s_max is not None:
        if unreinforced:
            raise InputError("s_max asks for stirrups, but the web was given none: leave it out.")
        sheet.given("s_limit", read(s_max, LENGTH, "s_max"), "widest spacing wanted")

    Vc = _write_plain_web(sheet, web, steel, tension, unreinforced)
    needed = s_max is not None or (not unreinforced and demand > sheet["Vu_0"])
    if needed:
        sheet.heading("What the stirrups must carry")
        Vc = shear.concrete_shear(sheet, web)
    Vs, big_enough, halved = _write_steel_share(sheet, web, Vc, bool(needed))
    if not needed:
        sheet.let("phiVn", phi * Vc, "design strength", clause="22.5.1.1")
        sheet.conclusion = "No stirrups are needed." if sheet.ok else "This web needs stirrups."
        return StirrupDesign(sheet, NONE, None, web, steel)
    if not big_enough:
        sheet.conclusion = "The section is too small for this shear."
        return StirrupDesign(sheet, TOO_SMALL, None, web, steel)

    sheet.heading("Spacing")
    steel = shear.usable_yield(sheet, steel)
    across = shear.leg_spacing_limit(sheet, web.d, halved)
    if area is None:
        stirrup = _choose(sheet, web, steel, size, count, across, Constant.of(clear))
        _write_stirrup(sheet, web, stirrup, across, clear)
    else:
        stirrup = None
        sheet.given("Av", area, "area of all the legs")
    s = _write_spacing(sheet, web, steel)
    outcome = HALVED if halved else DESIGNED if Vs > 0 else MINIMUM
    sheet.conclusion = f"Use {f'{stirrup} ' if stirrup else ''}stirrups at {s} ({outcome})."
    return StirrupDesign(sheet, outcome, stirrup, web, steel)


def _write_inputs(
    sheet: CodeSheet,
    width: Quantity,
    depth: Quantity,
    strengths: tuple[Quantity, Quantity],
    lam: float | None,
    h: Given | None,
    Nu: Given | None,
) -> tuple[Web, Symbol, Symbol]:
    b, d = sheet.given("b", width, "web width"), sheet.given("d", depth, "effective depth")
    fc = materials.concrete_strength(sheet, strengths[0])
    fyt = sheet.given("fyt", strengths[1], "stirrup yield strength")
    factor = materials.lightweight_factor(sheet, optional(lam, read_lam))
    if h is not None:
        overall = read(h, LENGTH, "h")
        if at_most(plain(overall), plain(depth)):
            raise InputError(f"d = {typed(depth)} must be less than h = {typed(overall)}.")
        sheet.given("h", overall, "overall depth")
    axial = None
    if Nu is not None:
        if h is None:
            raise InputError('Nu needs the overall depth too: add h, like h="24 in".')
        force = sheet.given("Nu", read(Nu, FORCE, "Nu", "any"), "axial force, compression +")
        axial = force / (b * sheet["h"])
    return Web(b, d, fc, factor, axial), fyt, shear.phi(sheet)


def _write_plain_web(
    sheet: CodeSheet, web: Web, fy: Symbol, As: Symbol | None, unreinforced: bool
) -> Symbol:
    """Whether stirrups are needed at all. Gives the concrete's share without them."""
    Vu, exempt = sheet["Vu"], "h" in sheet and shear.is_shallow(sheet, sheet["h"])

    def write(on: CodeSheet, name: str) -> Symbol:
        steel = As
        if steel is None and on.code.year >= 2019:
            on.note("The tension steel was not given, so the minimum is assumed.")
            # Mild stirrups do not mean mild main bars, whose minimum would be larger.
            usual = on.code.value("60 ksi", "420 MPa")
            steel = flexure.minimum_steel(on, web.fc, max(fy, usual), web.b, web.d)
        Vc = shear.concrete_shear_alone(on, web, steel, name)
        return shear.stirrup_threshold(on, web, sheet["phi"], Vc, exempt)

    suffices = unreinforced or bool(Vu <= write(sheet.scratch(), "Vc"))
    suffices = suffices and "s_limit" not in sheet
    with sheet.folded("The web without stirrups", when=not suffices):
        threshold = write(sheet, "Vc" if suffices else "Vc_0")
    if suffices:
        remedy = "Add stirrups, or enlarge the section."
        sheet.check(Vu <= threshold, "shear limit without stirrups", remedy, "9.6.3.1")
    else:
        sheet.decide(Vu > threshold, "stirrups are needed", "the shear alone needs none", "9.6.3.1")
    return sheet["Vc" if suffices else "Vc_0"]


def _write_steel_share(
    sheet: CodeSheet, web: Web, Vc: Symbol, needed: bool
) -> tuple[Symbol, bool, bool]:
    """The shear left for stirrups, whether the web can take it, and whether it halves `s_max`."""
    with sheet.unshown(not needed):
        Vs = shear.stirrup_shear_required(sheet, sheet["Vu"], sheet["phi"], Vc)
        Vs_max = shear.stirrup_shear_limit(sheet, web)
        big_enough = not needed or _check_size(sheet, web, Vs, Vs_max)
    with sheet.unshown(not (needed and big_enough)):
        heavy = Vs > shear.halving_shear(sheet, web)
        halved = sheet.decide(heavy, "the limits on spacing are halved", "the usual limits apply")
        shear.spacing_limit(sheet, web.d, halved)
    return Vs, big_enough, halved


def _check_size(sheet: CodeSheet, web: Web, Vs: Symbol, Vs_max: Symbol) -> bool:
    scale = sheet["Vu"] / (sheet["phi"] * (sheet["Vc"] + Vs_max))
    width = LENGTH.show(ceil(web.b * scale, sheet.code.step).value, sheet.system)
    remedy = f"The web would crush. Widen it to {width}, or deepen the beam."
    return sheet.check(Vs <= Vs_max, "the section is big enough", remedy, "22.5.1.2")


def _choose(
    sheet: CodeSheet,
    web: Web,
    fyt: Symbol,
    bar: Bar | None,
    legs: int | None,
    across: Expr | None,
    cover: Expr,
) -> Stirrup:
    """The lightest stirrup whose legs are close enough, and that need not be crowded."""
    sizes = [bar] if bar else detailing.stirrup_bars(sheet.code)
    between = _between_outer_legs(web, cover, Constant.of(sizes[0].diameter))
    fewest = 2 if across is None else max(2, whole_above((between / across).value) + 1)
    counts = [legs] if legs else range(fewest, max(fewest, MOST_LEGS) + 1)
    roomy = minimum(_CLOSEST_STEPS * sheet.code.step, sheet["s_max"])
    for stirrup in (Stirrup(size, count) for count in counts for size in sizes):
        Av = stirrup.legs * Constant.of(stirrup.bar.area)
        if minimum(*_steel_spacings(sheet.scratch(), web, Av, fyt, sheet["Vs_req"])) >= roomy:
            break
    return stirrup


def _between_outer_legs(web: Web, cover: Expr, db: Expr) -> Expr:
    return web.b - 2 * cover - db


def _write_stirrup(
    sheet: CodeSheet, web: Web, stirrup: Stirrup, across: Expr | None, cover: Quantity
) -> None:
    legs = sheet.given("n_legs", stirrup.legs, "legs")
    Ab = sheet.given("Ab", stirrup.bar.area, f"area of one {stirrup.bar}")
    db = sheet.given("db", stirrup.bar.diameter, "its diameter")
    if across is not None:
        between = _between_outer_legs(web, sheet.given("cc", cover, "cover"), db)
        spacing = between / (legs - 1) if stirrup.legs > 1 else web.b
        sw = sheet.let("sw", spacing, "spacing of legs across the web")
        sheet.check(sw <= across, "the legs are close enough", "Use more legs.", "9.7.6.2.2")
    sheet.let("Av", legs * Ab, "area of all the legs")


def _steel_spacings(sheet: CodeSheet, web: Web, Av: Expr, fyt: Expr, Vs: Expr) -> list[Symbol]:
    """The spacings at which this stirrup just gives the strength, and the minimum steel."""
    spacings = []
    if Vs > 0:
        s = shear.stirrup_work(Av, fyt, web.d, Vs)
        spacings.append(sheet.let("s_req", s, "spacing for strength", clause="22.5.8.5.3"))
    return [*spacings, shear.minimum_stirrup_spacing(sheet, web, Av, fyt)]


def _write_spacing(sheet: CodeSheet, web: Web, fyt: Symbol) -> Symbol:
    Av, step = sheet["Av"], sheet.code.step
    allowed = minimum(*_steel_spacings(sheet, web, Av, fyt, sheet["Vs_req"]), sheet["s_max"])
    if "s_limit" in sheet:
        allowed = minimum(*allowed.args, sheet["s_limit"])
    s = detailing.rounded_spacing(sheet, allowed)
    if s > allowed:
        sheet.check(s <= allowed, "spacing", "Use a larger bar, more legs or a deeper beam.")
    elif s < _CLOSEST_STEPS * step:
        sheet.warn(f"Stirrups at {s} leave little room to place the concrete.")
    Vs = shear.stirrup_work(Av, fyt, web.d, s)
    Vs = sheet.let("Vs", Vs, "what they carry", clause="22.5.8.5.3")
    strength = shear.design_strength(sheet["phi"], sheet["Vc"], Vs, sheet["Vs_max"])
    phiVn = sheet.let("phiVn", strength, "design strength", clause="22.5.1.1")
    sheet.check(phiVn >= sheet["Vu"], "shear strength", "Use a larger bar or more legs.", "9.5.1.1")
    return s
