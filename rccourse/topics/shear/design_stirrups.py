"""Stirrups for the factored shear at one section."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from rccourse.aci import detailing, materials, shear
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.aci.shear import Web
from rccourse.errors import InputError
from rccourse.figures import Picture, sections
from rccourse.figures.shear import OUTCOMES, stirrup_picture
from rccourse.model.bars import Bar, read_bar
from rccourse.model.materials import read_fc, read_fy, read_lam
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Constant, Expr, Symbol, minimum
from rccourse.topics.shear.web_steps import (
    ShearInputs,
    ShearShares,
    StirrupsInWeb,
    write_bare_web,
    write_shares,
)
from rccourse.units.kinds import AREA, FORCE, LENGTH, Kind, system_of, typed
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


class _Wanted(NamedTuple):
    """What the designer fixed of the stirrup. Whatever is None is ours to choose."""

    Av: Quantity | None
    bar: Bar | None
    legs: int | None
    cover: Quantity


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class StirrupDesign(Result):
    """`s` is None where no stirrups are needed, or where none will do."""

    sheet: CodeSheet
    outcome: str
    stirrup: Stirrup | None = None
    _given: ShearInputs
    _shares: ShearShares
    _Vu_0: Symbol
    _stirrups: StirrupsInWeb | None = None

    Vs_required = Output[Quantity]("Vs_req")
    Vc = Output[Quantity]()
    s_required = Output[Quantity | None]("s_req")
    s_max = Output[Quantity]()
    s = Output[Quantity | None]()
    phiVn = Output[Quantity | None]()

    headline = ("Vc", "Vs_required", "s_max", "s", "phiVn")

    @property
    def working(self) -> "StirrupWorking":
        s = self.outputs().get("s")
        return StirrupWorking(
            web_of(self), self._shares.Vc, self._Vu_0, usable_fyt(self), s, drawn_stirrup(self)
        )

    def picture(self) -> Picture:
        given, shares = self._given, self._shares
        phi, Vc = given.phi.value, shear.concrete_shear(self.sheet.scratch(), given.web).value
        limits = [phi * (Vc + Vs) for Vs in (0, shares.Vs_half.value, shares.Vs_max.value)]
        phiVc = phi * shares.Vc.value
        return stirrup_picture(
            given.Vu.value,
            phiVc,
            0.0 if self.s is None or self.phiVn is None else plain(self.phiVn) - phiVc,
            [self._Vu_0.value, *limits],
            given.web.d.value,
            None if self.s is None else plain(self.s),
            self.sheet.system,
            stirrup=str(self.stirrup or ""),
            s_max=shares.s_max.value,
        )


class StirrupWorking(NamedTuple):
    web: Web
    Vc: Symbol
    Vu_0: Symbol
    fyt: Symbol
    s: Symbol | None
    drawn: sections.DrawnStirrup | None


def drawn_stirrup(design: StirrupDesign) -> sections.DrawnStirrup | None:
    if design.stirrup is None:
        return None
    bar, legs = design.stirrup
    return sections.DrawnStirrup(plain(bar.diameter), legs, bar.name)


def web_of(design: StirrupDesign) -> Web:
    return design._given.web


def stirrups_in_web(design: StirrupDesign) -> StirrupsInWeb | None:
    """For working other spacings of the same stirrup. None if the design has no stirrups."""
    return design._stirrups


def usable_fyt(design: StirrupDesign) -> Symbol:
    """The stirrups' yield strength, as far as the code lets it count."""
    return (design._stirrups or design._given).fyt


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
    concrete, steel = read_fc(fc), read_fy(fyt, "fyt")
    sheet = CodeSheet("Stirrups", system_of(width, depth, concrete, steel), code)
    area = optional(Av, lambda value: read(value, AREA, "Av", "not negative"))
    size = optional(bar, lambda value: read_bar(value).in_edition(sheet.code.metric))
    count = optional(legs, lambda value: read_count(value, "legs", 0, MOST_LEGS))
    if area is not None and (size or count is not None):
        raise InputError("Av is the area of all the legs: give either Av, or bar and legs.")
    unreinforced = count == 0 or (area is not None and area.magnitude == 0)
    if unreinforced and s_max is not None:
        raise InputError("s_max asks for stirrups, but the web was given none: leave it out.")
    clear = detailing.least_cover(sheet.code).quantity if cover is None else cover
    wanted = _Wanted(area, size, count, cover=read(clear, LENGTH, "cover"))

    def given_if(value: object, keyword: str, kind: Kind, name: str, label: str) -> Symbol | None:
        return None if value is None else sheet.given(name, read(value, kind, keyword), label)

    demand = sheet.given("Vu", abs(read(Vu, FORCE, "Vu", "any")), "factored shear")
    web, overall = _write_web(sheet, width, depth, concrete, lam, h, Nu)
    given = ShearInputs(
        Vu=demand,
        web=web,
        h=overall,
        fyt=sheet.given("fyt", steel, "stirrup yield strength"),
        phi=shear.phi(sheet),
        As=given_if(As, "As", AREA, "As", "tension steel"),
        s_limit=given_if(s_max, "s_max", LENGTH, "s_limit", "widest spacing wanted"),
    )
    _, Vu_0 = write_bare_web(sheet.scratch(), given, "Vc")
    if unreinforced or (demand <= Vu_0 and s_max is None):
        return _without_stirrups(sheet, given)
    return _with_stirrups(sheet, given, wanted)


def _write_web(
    sheet: CodeSheet,
    width: Quantity,
    depth: Quantity,
    concrete: Quantity,
    lam: float | None,
    h: Given | None,
    Nu: Given | None,
) -> tuple[Web, Symbol | None]:
    """The web, and its overall depth if that was given."""
    b, d = sheet.given("b", width, "web width"), sheet.given("d", depth, "effective depth")
    overall = axial = None
    if h is not None:
        h = read(h, LENGTH, "h")
        if at_most(plain(h), plain(depth)):
            raise InputError(f"d = {typed(depth)} must be less than h = {typed(h)}.", "d")
        overall = sheet.given("h", h, "overall depth")
    if Nu is not None:
        if overall is None:
            raise InputError('Nu needs the overall depth too: add h, like h="24 in".')
        force = sheet.given("Nu", read(Nu, FORCE, "Nu", "any"), "axial force, compression +")
        axial = force / (b * overall)
    fc = materials.concrete_strength(sheet, concrete)
    factor = materials.lightweight_factor(sheet, optional(lam, read_lam))
    return Web(b=b, d=d, fc=fc, lam=factor, axial=axial), overall


def _without_stirrups(sheet: CodeSheet, given: ShearInputs) -> StirrupDesign:
    sheet.heading("The web without stirrups")
    Vc, Vu_0 = write_bare_web(sheet, given, "Vc")
    remedy = "Add stirrups, or enlarge the section."
    ok = sheet.check(given.Vu <= Vu_0, "shear limit without stirrups", remedy, "9.6.3.1")
    with sheet.unshown():
        shares = write_shares(sheet, given, Vc, checked=False)
    sheet.let("phiVn", given.phi * Vc, "design strength", clause="22.5.1.1")
    sheet.conclusion = "No stirrups are needed." if ok else "This web needs stirrups."
    return StirrupDesign(sheet=sheet, outcome=NONE, _given=given, _shares=shares, _Vu_0=Vu_0)


def _with_stirrups(sheet: CodeSheet, given: ShearInputs, wanted: _Wanted) -> StirrupDesign:
    with sheet.folded("The web without stirrups") as fold:
        _, Vu_0 = write_bare_web(sheet, given, "Vc_0")
        fold.conclusion = f"It may take {{Vu_0}} = {Vu_0}."
    sheet.decide(given.Vu > Vu_0, "stirrups are needed", "the shear alone needs none", "9.6.3.1")
    sheet.heading("What the stirrups must carry")
    shares = write_shares(sheet, given, shear.concrete_shear(sheet, given.web), checked=True)
    result = partial(StirrupDesign, sheet=sheet, _given=given, _shares=shares, _Vu_0=Vu_0)
    if shares.crushes:
        sheet.conclusion = "The section is too small for this shear."
        return result(outcome=TOO_SMALL)

    sheet.heading("Spacing")
    fyt, stirrup = shear.usable_yield(sheet, given.fyt), None
    if wanted.Av is None:
        stirrup = _choose(sheet.scratch(), given, shares, fyt, wanted)
        Av = _write_stirrup(sheet, given.web, shares.halved, stirrup, wanted.cover)
    else:
        Av = sheet.given("Av", wanted.Av, "area of all the legs")
        across = shear.leg_spacing_limit(sheet, given.web.d, shares.halved)
        if across and given.web.b > across:
            sheet.warn(
                f"The legs may be at most {LENGTH.show(across.value, sheet.system)} apart across "
                "the web. To have that checked, give bar and legs in place of {Av}."
            )
    stirrups = StirrupsInWeb(given, shares, Av, fyt)
    s = _write_spacing(sheet, stirrups)
    phiVn = stirrups.write_strength(sheet, s, shares.Vs_max)
    sheet.check(phiVn >= given.Vu, "shear strength", "Use a larger bar or more legs.", "9.5.1.1")

    outcome = HALVED if shares.halved else DESIGNED if shares.Vs_req > 0 else MINIMUM
    what = f"{stirrup} stirrups" if stirrup else "stirrups"
    sheet.conclusion = f"Use {what} at {s} ({outcome})."
    return result(outcome=outcome, stirrup=stirrup, _stirrups=stirrups)


def _choose(
    spare: CodeSheet, given: ShearInputs, shares: ShearShares, fyt: Symbol, wanted: _Wanted
) -> Stirrup:
    """The lightest stirrup whose legs are close enough, and that need not be crowded."""
    sizes = [wanted.bar] if wanted.bar else detailing.stirrup_bars(spare.code)
    fewest = 2
    if across := shear.leg_spacing_limit(spare, given.web.d, shares.halved):
        cover, db = Constant.of(wanted.cover), Constant.of(sizes[0].diameter)
        gaps = whole_above((_between_outer_legs(given.web, cover, db) / across).value)
        fewest = max(fewest, gaps + 1)
    counts = [wanted.legs] if wanted.legs else range(fewest, max(fewest, MOST_LEGS) + 1)
    roomy = minimum(_CLOSEST_STEPS * spare.code.step, shares.s_max)
    for stirrup in (Stirrup(size, count) for count in counts for size in sizes):
        trial = StirrupsInWeb(given, shares, stirrup.legs * Constant.of(stirrup.bar.area), fyt)
        if minimum(*trial.write_spacing_limits(spare)) >= roomy:
            break
    return stirrup


def _between_outer_legs(web: Web, cover: Expr, db: Expr) -> Expr:
    return web.b - 2 * cover - db


def _write_stirrup(
    sheet: CodeSheet, web: Web, halved: bool, stirrup: Stirrup, cover: Quantity
) -> Symbol:
    """Gives the area of all its legs."""
    legs = sheet.given("n_legs", stirrup.legs, "legs")
    Ab = sheet.given("Ab", stirrup.bar.area, f"area of one {stirrup.bar}")
    db = sheet.given("db", stirrup.bar.diameter, "its diameter")
    if across := shear.leg_spacing_limit(sheet, web.d, halved):
        between = _between_outer_legs(web, sheet.given("cc", cover, "cover"), db)
        spacing = between / (legs - 1) if stirrup.legs > 1 else web.b
        sw = sheet.let("sw", spacing, "spacing of legs across the web")
        sheet.check(sw <= across, "the legs are close enough", "Use more legs.", "9.7.6.2.2")
    return sheet.let("Av", legs * Ab, "area of all the legs")


def _write_spacing(sheet: CodeSheet, stirrups: StirrupsInWeb) -> Symbol:
    limits = [*stirrups.write_spacing_limits(sheet), stirrups.shares.s_max]
    if stirrups.given.s_limit is not None:
        limits.append(stirrups.given.s_limit)
    allowed = minimum(*limits)
    s = detailing.rounded_spacing(sheet, allowed)
    if s > allowed:
        sheet.check(s <= allowed, "spacing", "Use a larger bar, more legs or a deeper beam.")
    elif s < _CLOSEST_STEPS * sheet.code.step:
        sheet.warn(f"Stirrups at {s} leave little room to place the concrete.")
    return s
