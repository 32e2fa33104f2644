"""Stirrups for the factored shear at one section: chosen, or given and checked."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rccourse.aci import detailing, flexure, materials, shear
from rccourse.aci.shear import Web
from rccourse.figures.captions import amount, said, stated, titled
from rccourse.figures.parts import add_crack
from rccourse.figures.scene import Pad
from rccourse.figures.sections import DrawnStirrup
from rccourse.figures.shapes import uprights
from rccourse.figures.shear import spaced
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE
from rccourse.model.bars import US_BARS, Bar
from rccourse.model.materials import read_lam
from rccourse.sheet.expression import Comparison, Constant
from rccourse.topics import (
    AREA,
    DEFAULT_CODE,
    CodeSheet,
    Expr,
    Input,
    InputError,
    Output,
    Panel,
    Picture,
    Quantity,
    Result,
    Symbol,
    calculation,
    ceil,
    floor,
    maximum,
    minimum,
    read_count,
    read_fc,
    read_fy,
    system_of,
)
from rccourse.units.kinds import FORCE, LENGTH, System
from rccourse.units.numbers import at_most, whole_above
from rccourse.units.reading import optional, read
from rccourse.units.registry import plain

OUTCOMES = (
    "no stirrups",
    "minimum stirrups",
    "designed stirrups",
    "spacing limits halved",
    "section too small",
)
NONE, MINIMUM, DESIGNED, HALVED, TOO_SMALL = OUTCOMES
MOST_LEGS = 40
_LARGEST = Constant.of(US_BARS[8].diameter)  # that has a standard stirrup hook
_CLOSEST_STEPS = 3  # closer than 3 in (75 mm), concrete is hard to place


@calculation
def design_stirrups(
    Vu: Input,
    b: Input,
    d: Input,
    fc: Input,
    fyt: Input,
    Av: Input | None = None,
    bar: str | Bar | None = None,
    legs: int | None = None,
    As: Input | None = None,
    *,
    h: Input | None = None,
    Nu: Input | None = None,
    lam: float | None = None,
    cover: Input | None = None,
    s_max: Input | None = None,
    s: Input | None = None,
    code: str = DEFAULT_CODE,
) -> StirrupDesign:
    """The spacing of vertical stirrups: two-leg #3 unless given, or unless more steel is needed.

    Give `bar` and `legs`, or the area `Av` of all legs. With `s`, that spacing is checked and not
    chosen. `legs=0` checks a web with no stirrups. `As` is the tension steel, which 318-19 needs
    for such a web; the minimum is assumed without it. An axial force `Nu`, compression positive,
    needs the overall depth `h`. With `s_max` there are stirrups whatever the shear, and no farther
    apart than that.
    """
    sheet = CodeSheet("Stirrups", system_of(b, d, fc, fyt), code)
    wanted = _read_stirrup(sheet, Av, bar, legs, cover, {"s": s, "s_max": s_max})
    Vu = sheet.given("Vu", abs(read(Vu, FORCE, "Vu", "any")), "factored shear")
    b = sheet.read("b", b, LENGTH, "web width")
    d = sheet.read("d", d, LENGTH, "effective depth")
    web, h = _write_web(sheet, b, d, fc, lam, h, Nu)
    fyt = sheet.given("fyt", read_fy(fyt, "fyt"), "stirrup yield strength")
    phi = shear.phi(sheet)
    As = None if As is None else sheet.read("As", As, AREA, "tension reinforcement")
    if As:
        sheet.require(As < b * d / 2, "less than half of the web's area")
    label = "widest spacing wanted"
    s_limit = None if s_max is None else sheet.read("s_max", s_max, LENGTH, label, step="s_limit")
    s = None if s is None else sheet.read("s", s, LENGTH, "spacing provided")
    given = _Given(Vu, web, fyt, phi, h, As)

    _, Vu_0 = _write_concrete_alone(sheet.scratch(), given, "Vc")
    if wanted.none or (Vu <= Vu_0 and not (s or s_limit)):
        return _without_stirrups(sheet, given)
    with sheet.folded("The web without stirrups") as fold:
        Vc_0, Vu_0 = _write_concrete_alone(sheet, given, "Vc_0")
        fold.conclusion = f"It may take {{Vu_0}} = {Vu_0}."
    needed = sheet.decide(Vu > Vu_0, "stirrups are needed", "the shear alone needs none", "9.6.3.1")

    sheet.heading("What the stirrups must carry")
    Vc = shear.concrete_shear(sheet, web)
    Vs_req = _write_required(sheet, Vu / phi - Vc)
    Vs_max = shear.stirrup_shear_limit(sheet, web)
    remedy = "" if Vs_req <= Vs_max else _wider_web(sheet, given)
    big_enough = sheet.check(Vs_req <= Vs_max, "the section is big enough", remedy, "22.5.1.2")
    with sheet.unshown(not big_enough):
        Vs_half = shear.halving_shear(sheet, web)
        halved = sheet.decide(
            Vs_req > Vs_half, "the limits on spacing are halved", "the usual limits apply"
        )
        s_max = shear.spacing_limit(sheet, d, halved)
    fyt = shear.usable_yield(sheet if big_enough else sheet.scratch(), fyt)
    working = StirrupWorking(Vu, web, phi, fyt, Vc, Vu_0, Vs_half, Vs_max, s_max)
    if not big_enough and not s:
        sheet.conclusion = "The section is too small for this shear."
        return StirrupDesign(sheet=sheet, outcome=TOO_SMALL, working=working)

    sheet.heading("Spacing")
    stirrup = None if wanted.Av else _choose(sheet, working, Vs_req, wanted)
    Av, spaced_legs = _write_stirrup(sheet, web, stirrup, wanted)
    limits = []
    if Vs_req > 0:
        label = "spacing for strength"
        limits.append(sheet.let("s_req", Av * fyt * d / Vs_req, label, clause="22.5.8.5.3"))
    s_Av = shear.minimum_stirrup_spacing(sheet, web, Av, fyt)
    allowed = minimum(*limits, s_Av, s_max, *([s_limit] if s_limit else []))
    spacing = s or detailing.rounded_spacing(sheet, allowed)

    stirrups = Stirrups(working, Av, spaced_legs, s_Av, s_limit)
    remedy = _closer_spacing(sheet, allowed)
    if needed or stirrups.meet_limits(sheet, spacing, halved):
        phiVn = stirrups.write_strength(sheet, spacing, Vs_max)
        stirrups.check(sheet, Vu, spacing, phiVn, s_max, halved, remedy)
        outcome = HALVED if halved else DESIGNED if Vs_req > 0 else MINIMUM
    else:
        sheet.note("These stirrups are too light or too far apart to count, but none are needed.")
        phiVn = sheet.let("phiVn", phi * Vc_0, "design strength", clause="22.5.1.1")
        sheet.check(Vu <= Vu_0, "shear limit without stirrups", clause="9.6.3.1")
        stirrups.check_placing(sheet, spacing, remedy)
        working, outcome = working._replace(Vc=Vc_0), NONE

    what = f"{stirrup} stirrups at {spacing}" if stirrup else f"stirrups at {spacing}"
    if not big_enough:
        outcome, sheet.conclusion = TOO_SMALL, "The section is too small for this shear."
    elif not sheet.ok:
        sheet.conclusion = f"The {what} are not adequate."
    else:
        sheet.conclusion = f"The {what} are adequate." if s else f"Use {what} ({outcome})."
    reinforced = sheet.ok
    _check_materials(sheet, working, wanted.cover)
    drawn = stirrup and DrawnStirrup(plain(stirrup.bar.diameter), stirrup.legs, stirrup.bar.name)
    working = working._replace(
        stirrups=stirrups, s=spacing, phiVn=phiVn, drawn=drawn, adequate=reinforced
    )
    return StirrupDesign(sheet=sheet, outcome=outcome, stirrup=stirrup, working=working)


class Stirrup(NamedTuple):
    bar: Bar
    legs: int

    def __repr__(self) -> str:
        return str(self.bar) if self.legs == 2 else f"{self.legs}-leg {self.bar}"


class _Legs(NamedTuple):
    """A stirrup's legs across the web. `sw` is their spacing, where the edition limits it."""

    number: int
    db: Expr
    outer: Expr  # from center to center of the outer two
    sw: Symbol | None


@dataclass(frozen=True)
class Stirrups:
    """One size of stirrup in one web: its strength at any spacing, and the checks it must pass."""

    section: StirrupWorking
    Av: Symbol
    legs: _Legs | None  # unknown where only Av was given
    s_Av: Symbol
    s_limit: Symbol | None

    def write_strength(self, sheet: CodeSheet, s: Expr, Vs_limit: Expr, tag: str = "") -> Symbol:
        """φVn at the spacing `s`."""
        section = self.section
        carried = shear.stirrup_shear(self.Av, section.fyt, section.web.d, s)
        Vs = sheet.let(f"Vs{tag}", carried, "shear strength of the stirrups", clause="22.5.8.5.3")
        phiVn = shear.design_strength(section.phi, section.Vc, Vs, Vs_limit)
        return sheet.let(f"phiVn{tag}", phiVn, "design strength", clause="22.5.1.1")

    def write_capacity(self, sheet: CodeSheet, s: Expr, tag: str = "") -> Symbol:
        """φVn, counting more than `Vs_half` only if the halved limits on spacing are met."""
        close = self.meet_limits(sheet, s, halved=True)
        return self.write_strength(
            sheet, s, self.section.Vs_max if close else self.section.Vs_half, tag
        )

    def meet_limits(self, sheet: CodeSheet, s: Expr, halved: bool) -> bool:
        """Whether they pass the checks of minimum area and maximum spacing, and so may count."""
        s_max = shear.spacing_limit(sheet.scratch(), self.section.web.d, halved)
        return all(self._limits(sheet, s, s_max, halved))

    def _limits(self, sheet: CodeSheet, s: Expr, s_max: Expr, halved: bool) -> list[Comparison]:
        """Minimum area, spacing along the beam, and, where it applies, spacing across it."""
        across = shear.leg_spacing_limit(sheet, self.section.web.d, halved)
        sw = self.legs.sw if self.legs else None
        return [s <= self.s_Av, s <= s_max, *([sw <= across] if sw and across else [])]

    def check(
        self,
        sheet: CodeSheet,
        Vu: Expr,
        s: Expr,
        phiVn: Expr,
        s_max: Expr,
        halved: bool,
        remedy: str,
    ) -> None:
        """Every requirement on stirrups that are counted. `remedy` says how to space them."""
        web = self.section.web
        enough, close, *across = self._limits(sheet, s, s_max, halved)
        sheet.check(phiVn >= Vu, "shear strength", remedy, "9.5.1.1")
        sheet.check(enough, "minimum shear reinforcement", remedy, "9.6.3.4")
        sheet.check(close, "maximum stirrup spacing", remedy, "9.7.6.2.2")
        if limit := shear.leg_spacing_limit(sheet, web.d, halved):
            if self.legs:
                more = f"Use {_fewest_legs(self.legs.outer, limit)} legs or more."
                sheet.check(across[0], "the legs are close enough", more, "9.7.6.2.2")
            elif web.b > limit:
                most = LENGTH.show(limit.value, sheet.system)
                sheet.unchecked(
                    f"that the legs are at most {most} apart across the web",
                    "give bar and legs in place of {Av}",
                )
        self.check_placing(sheet, s, remedy)

    def check_placing(self, sheet: CodeSheet, s: Expr, remedy: str) -> None:
        """The spacing that was asked for, and, shown only if they fail, the limits of building."""
        if self.s_limit:
            sheet.check(s <= self.s_limit, "within the spacing wanted", remedy)
        legs, b = self.legs, self.section.web.b
        closest = _closest(sheet, legs.db if legs else None)
        if s < closest:
            remedy = f"Space them at {_rounded_up(sheet, closest)} or more, with heavier stirrups."
            sheet.check(s >= closest, "room between the stirrups", remedy, "25.2.1")
        elif s < _CLOSEST_STEPS * sheet.code.step:
            sheet.warn(f"Stirrups at {s} leave little room to place the concrete.")
        if legs is None:
            if not (fit := self.Av <= b * _LARGEST):
                sheet.check(fit, "the legs fit in the web", "Check {Av} and its unit.", "25.2.1")
        elif legs.db > _LARGEST:
            label = "the bar can be bent and anchored as a stirrup"
            sheet.check(legs.db <= _LARGEST, label, "Use a smaller bar.", "25.3.2")
        elif legs.number > 1 and not (fit := (legs.number - 1) * closest <= legs.outer):
            remedy = f"Widen the web to {_rounded_up(sheet, b + fit.left - fit.right)}"
            remedy += ", or use fewer legs." if legs.number > 2 else "."
            sheet.check(fit, "the legs fit in the web", remedy, "25.2.1")


class _Given(NamedTuple):
    Vu: Symbol
    web: Web
    fyt: Symbol
    phi: Symbol
    h: Symbol | None
    As: Symbol | None


class _Wanted(NamedTuple):
    """What the designer fixed of the stirrup. Whatever is None is ours to choose."""

    Av: Constant | None
    bar: Bar | None
    legs: int | None
    cover: Constant
    checked: bool  # whether the spacing was given

    @property
    def none(self) -> bool:
        return self.legs == 0 or (self.Av is not None and self.Av.value == 0)


def _read_stirrup(
    sheet: CodeSheet,
    Av: object,
    bar: object,
    legs: object,
    cover: object,
    spacings: dict[str, object],
) -> _Wanted:
    usual = detailing.least_cover(sheet.code)
    wanted = _Wanted(
        Av=optional(Av, lambda value: Constant.of(read(value, AREA, "Av", "not negative"))),
        bar=optional(bar, lambda value: sheet.read_bar(value, "bar", use="stirrup")),
        legs=optional(legs, lambda value: read_count(value, "legs", 0, MOST_LEGS)),
        cover=usual if cover is None else Constant.of(read(cover, LENGTH, "cover")),
        checked=spacings["s"] is not None,
    )
    if wanted.Av and (wanted.bar or wanted.legs is not None):
        raise InputError("Av is the area of all the legs: give either Av, or bar and legs.", "Av")
    for name, value in spacings.items():
        if wanted.none and value is not None:
            message = f"{name} asks for stirrups, but the web was given none: leave it out."
            raise InputError(message, name)
    return wanted


def _write_web(
    sheet: CodeSheet, b: Symbol, d: Symbol, fc: object, lam: object, h: object, Nu: object
) -> tuple[Web, Symbol | None]:
    """The web, and its overall depth if that was given."""
    overall = axial = None
    if h is not None:
        overall = sheet.read("h", h, LENGTH, "overall depth")
        sheet.require(d < overall, "less than the overall depth")
    if Nu is not None:
        if overall is None:
            raise InputError('Nu needs the overall depth too: add h, like h="24 in".', "h")
        force = sheet.read("Nu", Nu, FORCE, "axial force, compression positive", sign="any")
        axial = force / (b * overall)
    strength = materials.concrete_strength(sheet, read_fc(fc))
    factor = materials.lightweight_factor(sheet, optional(lam, read_lam))
    return Web(b=b, d=d, fc=strength, lam=factor, axial=axial), overall


def _write_concrete_alone(sheet: CodeSheet, given: _Given, Vc_name: str) -> tuple[Symbol, Symbol]:
    """The concrete's share with no stirrups, and the most shear that is allowed without them."""
    web, As = given.web, given.As
    if As is None and sheet.code.year >= 2019:
        sheet.note("The tension reinforcement was not given, so the minimum is assumed.")
        # Mild stirrups do not mean mild main bars, whose minimum would be larger.
        fy = max(given.fyt, sheet.code.value("60 ksi", "420 MPa"))
        As = flexure.minimum_steel(sheet, web.fc, fy, web.b, web.d)
    Vc = shear.concrete_shear_alone(sheet, web, As, Vc_name)
    shallow = given.h is not None and shear.is_shallow(sheet, given.h)
    return Vc, shear.stirrup_threshold(sheet, web, given.phi, Vc, shallow)


def _write_required(sheet: CodeSheet, Vs: Expr) -> Symbol:
    Vs = Vs if Vs > 0 else maximum(Vs, 0)
    return sheet.let("Vs_req", Vs, "shear left for the stirrups", clause="22.5.8.1")


def _without_stirrups(sheet: CodeSheet, given: _Given) -> StirrupDesign:
    Vu, web, fyt, phi, _, _ = given
    sheet.heading("The web without stirrups")
    Vc, Vu_0 = _write_concrete_alone(sheet, given, "Vc")
    remedy = "Add stirrups, or enlarge the section."
    ok = sheet.check(Vu <= Vu_0, "shear limit without stirrups", remedy, "9.6.3.1")
    with sheet.unshown():
        Vs_req = _write_required(sheet, Vu / phi - Vc)
        Vs_max, Vs_half = shear.stirrup_shear_limit(sheet, web), shear.halving_shear(sheet, web)
        s_max = shear.spacing_limit(sheet, web.d, bool(Vs_req > Vs_half))
    phiVn = sheet.let("phiVn", phi * Vc, "design strength", clause="22.5.1.1")
    sheet.conclusion = "No stirrups are needed." if ok else "This web needs stirrups."
    fyt = shear.usable_yield(sheet.scratch(), fyt)
    working = StirrupWorking(
        Vu, web, phi, fyt, Vc, Vu_0, Vs_half, Vs_max, s_max, phiVn=phiVn, adequate=ok
    )
    _check_materials(sheet, working, None)
    return StirrupDesign(sheet=sheet, outcome=NONE, working=working)


def _check_materials(sheet: CodeSheet, section: StirrupWorking, cover: Expr | None) -> None:
    """What no size of web can mend. Only a failure takes a line."""
    Es = materials.steel_modulus(sheet.scratch())
    materials.check_within_code(sheet, section.web.fc, section.fyt, Es)
    least = detailing.least_cover(sheet.code)
    if cover and cover < 0.95 * least:  # 1.5 in stands for 40 mm
        sheet.check(cover >= least, "cover to the stirrups", f"Give them {least}.", "20.5.1.3")


def _wider_web(sheet: CodeSheet, given: _Given) -> str:
    """The remedy for a web that would crush. An axial force is spread over the new width."""
    scratch, web = sheet.scratch(), given.web

    def strength(b: Expr) -> Expr:
        wider = web._replace(b=b, axial=web.axial and web.axial * web.b / b)
        Vn = shear.concrete_shear(scratch, wider) + shear.stirrup_shear_limit(scratch, wider)
        return given.phi * Vn

    b = web.b
    while (phiVn := strength(b)) < given.Vu:
        b = scratch.let("b", ceil(b * given.Vu / phiVn, sheet.code.step), "")
    return f"The web would crush. Widen it to {b}, or deepen the beam."


def _rounded_up(sheet: CodeSheet, length: Expr) -> str:
    return LENGTH.show(ceil(length, sheet.code.step).value, sheet.system)


def _closest(sheet: CodeSheet, db: Expr | None) -> Expr:
    """Center to center, with the least gap between bars. An unknown bar is the smallest."""
    db = db or Constant.of(detailing.stirrup_bars(sheet.code)[0].diameter)
    return db + detailing.clear_spacing(sheet.scratch(), db)


def _closer_spacing(sheet: CodeSheet, allowed: Expr) -> str:
    """The remedy for stirrups that are too far apart."""
    s = floor(allowed, sheet.code.step)
    if s <= sheet.code.step:
        return "Use a larger bar, more legs or a deeper beam."
    return f"Space them at {LENGTH.show(s.value, sheet.system)} or less."


def _outer_legs(web: Web, cover: Expr, db: Expr) -> Expr:
    return web.b - 2 * cover - db


def _fewest_legs(outer: Expr, widest: Expr) -> int:
    return max(2, whole_above((outer / widest).value) + 1)


def _choose(sheet: CodeSheet, section: StirrupWorking, Vs: Symbol, wanted: _Wanted) -> Stirrup:
    """The lightest stirrup whose legs are close enough, and that need not be crowded."""
    web, fyt, scratch = section.web, section.fyt, sheet.scratch()
    usual = detailing.stirrup_bars(sheet.code)
    sizes, fewest = [wanted.bar] if wanted.bar else usual, 2
    if across := shear.leg_spacing_limit(sheet, web.d, bool(Vs > section.Vs_half)):
        fewest = _fewest_legs(
            _outer_legs(web, wanted.cover, Constant.of(sizes[0].diameter)), across
        )
    counts = [wanted.legs] if wanted.legs else range(fewest, max(fewest, MOST_LEGS) + 1)
    roomy = minimum(_CLOSEST_STEPS * sheet.code.step, section.s_max)
    for stirrup in (Stirrup(size, count) for count in counts for size in sizes):
        Av = stirrup.legs * Constant.of(stirrup.bar.area)
        strong = shear.stirrup_shear(Av, fyt, web.d, roomy) >= Vs
        if strong and shear.minimum_stirrup_spacing(scratch, web, Av, fyt) >= roomy:
            break
    if wanted.checked and stirrup != (wanted.bar or usual[0], wanted.legs or 2):
        sheet.warn(f"The bar and legs were not both given, so {stirrup} stirrups are assumed.")
    return stirrup


def _write_stirrup(
    sheet: CodeSheet, web: Web, stirrup: Stirrup | None, wanted: _Wanted
) -> tuple[Symbol, _Legs | None]:
    """The area of all its legs, and where they stand."""
    if stirrup is None:
        assert wanted.Av
        return sheet.given("Av", wanted.Av, "area of all the legs"), None
    legs = sheet.given("n_legs", stirrup.legs, "legs")
    Ab = sheet.given("Ab", stirrup.bar.area, f"area of one {stirrup.bar}")
    db = sheet.given("db", stirrup.bar.diameter, "its diameter")
    outer, sw = _outer_legs(web, wanted.cover, db), None
    if shear.leg_spacing_limit(sheet, web.d, halved=False):
        outer = _outer_legs(web, sheet.given("cc", wanted.cover, "cover"), db)
        spacing = outer / (legs - 1) if stirrup.legs > 1 else web.b
        sw = sheet.let("sw", spacing, "spacing of legs across the web")
    return sheet.let("Av", legs * Ab, "area of all the legs"), _Legs(stirrup.legs, db, outer, sw)


class StirrupWorking(NamedTuple):
    """`fyt` is as much of the yield strength as may be counted."""

    Vu: Symbol
    web: Web
    phi: Symbol
    fyt: Symbol
    Vc: Symbol
    Vu_0: Symbol
    Vs_half: Symbol
    Vs_max: Symbol
    s_max: Symbol
    stirrups: Stirrups | None = None
    s: Symbol | None = None
    phiVn: Symbol | None = None
    drawn: DrawnStirrup | None = None
    adequate: bool = False  # in shear, whatever the materials and cover


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class StirrupDesign(Result):
    """`s` is None where no stirrups are needed, or where none will do."""

    sheet: CodeSheet
    outcome: str
    working: StirrupWorking
    stirrup: Stirrup | None = None

    Vs_required = Output[Quantity]("Vs_req")
    Vc = Output[Quantity]()
    s_required = Output[Quantity | None]("s_req")
    s_max = Output[Quantity]()
    s = Output[Quantity | None]()
    phiVn = Output[Quantity | None]()

    headline = ("Vc", "Vs_required", "s_max", "s", "phiVn")
    chosen = ("s",)

    def picture(self) -> Picture:
        working = self.working
        phi, Vc = working.phi.value, shear.concrete_shear(self.sheet.scratch(), working.web).value
        limits = [phi * (Vc + Vs) for Vs in (0, working.Vs_half.value, working.Vs_max.value)]
        phiVc = phi * working.Vc.value
        return stirrup_picture(
            working.Vu.value,
            phiVc,
            working.phiVn.value - phiVc if working.phiVn else 0.0,
            [working.Vu_0.value, *limits],
            working.web.d.value,
            working.s.value if working.s else None,
            self.sheet.system,
            stirrup=str(self.stirrup or ""),
            s_max=working.s_max.value,
        )


def stirrup_picture(
    Vu: float,
    phiVc: float,
    phiVs: float,
    thresholds: Sequence[float],
    d: float,
    s: float | None,
    system: System,
    *,
    stirrup: str = "",
    s_max: float | None = None,
) -> Picture:
    """Where Vu falls among the five `OUTCOMES`, beside the stirrups that a crack would cross.

    `thresholds` are the four values of Vu at which one outcome gives way to the next.
    """
    outcome = sum(not at_most(Vu, threshold) for threshold in thresholds)
    ranges = _ranges_panel(Vu, phiVc, phiVs, thresholds, outcome, system)
    crack = _crack_panel(d, s, s_max, stirrup, outcome, system)
    alt = (
        f"{stated('Vu', Vu, FORCE, system)} against {' and '.join(ranges.legend)}: "
        f"{OUTCOMES[outcome]}. Beside it a crack crosses the web at 45°: {said(crack)}."
    )
    return Picture([[ranges, crack]], alt)


def _ranges_panel(
    Vu: float, phiVc: float, phiVs: float, thresholds: Sequence[float], outcome: int, system: System
) -> Panel:
    panel = Panel(
        y_title=titled("Shear", FORCE, system),
        height=370,
        width=1.3,
        pad=Pad(0, 0.6, 0, 0),
        x_range=(0, 1),
    )
    steps = FORCE.convert(np.maximum.accumulate([0, *thresholds]), system).tolist()
    demand, concrete, total = FORCE.convert(np.array([Vu, phiVc, phiVc + phiVs]), system)
    top = max(1.16 * steps[-1], 1.08 * demand)
    panel.include(y=[0, top])
    panel.band("failing", y=(steps[-1], np.inf))
    if outcome < len(thresholds):
        panel.band("passing", y=(steps[outcome], steps[outcome + 1]), name="outcome")
    for step in steps[1:]:
        panel.hline(step, "note", name="threshold")
    stack: list[tuple[str, float, tuple[float, float], Role]] = [
        ("phiVc", phiVc, (0, concrete), "concrete"),
        ("phiVs", phiVs, (concrete, total), "stirrup"),
    ]
    for name, share, ends, look in stack[: 1 + (phiVs > 0)]:
        legend = stated(name, share, FORCE, system)
        panel.rectangle((0.04, 0.17), ends, look, name=name, legend=legend)
    panel.line([0, 0.23], demand, "demand", name="Vu")
    panel.point(0.23, demand, stated("Vu", Vu, FORCE, system), "demand", "right")
    for i, (low, high) in enumerate(pairwise([*steps, top])):
        if high > low or i == outcome:
            role: Role = "failing" if i == len(thresholds) else "ink" if i == outcome else "note"
            panel.label(
                1, (low + high) / 2, OUTCOMES[i], role, "left",
                size=NOTE, bold=i == outcome, optional=i != outcome,
            )  # fmt: skip
    return panel


def _crack_panel(
    d: float, s: float | None, s_max: float | None, stirrup: str, outcome: int, system: System
) -> Panel:
    """A short length of beam to scale, with a crack at 45°."""
    panel = Panel("A crack at 45°", equal=True, y_down=True, height=370, pad=Pad(3, 3, 0.6, 5))
    depth = LENGTH.convert(d, system)
    length, cover = 1.9 * depth, 0.1 * depth
    panel.rectangle((0, length), (0, depth + cover), "concrete")
    if s:
        spacing = LENGTH.convert(s, system)
        at = spaced(0, length, spacing)
        panel.line(*uprights(at, (cover, 1.02 * depth)), "stirrup", name="stirrups", weight=1.5)
        panel.line([0, length], cover, "hanger")
        first = at[max(len(at) // 2 - 1, 0)]
        text, first = stated("s", s, LENGTH, system), first if len(at) > 1 else at[0] - spacing / 2
        panel.dimension((first, 0), (first + spacing, 0), text, "above", role="stirrup")
        note = f"{stirrup} stirrups at {amount(s, LENGTH, system)}".strip()
        note += f"\nlimit {stated('s_max', s_max, LENGTH, system)}" if s_max else ""
    else:
        notes = {NONE: "no stirrups needed", TOO_SMALL: "the web crushes: enlarge the section"}
        note = notes.get(OUTCOMES[outcome], "this web needs stirrups")
    panel.line([0, length], depth, "steel")
    add_crack(panel, (0.42 * depth, depth + cover), (1.42 * depth, cover))
    panel.dimension((0, 0), (0, depth), stated("d", d, LENGTH, system), "left")
    role: Role = "failing" if outcome and not (s and at_most(s, s_max or s)) else "ink"
    panel.label(length / 2, depth + cover, note, role, "below", gap=0.8)
    return panel
