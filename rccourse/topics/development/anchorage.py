"""Anchoring a beam's tension bars where it ends."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np

from rccourse.aci import cutoffs, detailing, development
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.figures.captions import amount
from rccourse.figures.parts import add_break
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.shapes import uprights
from rccourse.model.section import Bending, Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Expr, Symbol, ceil, maximum, minimum
from rccourse.sheet.sheet import Input
from rccourse.topics.common import section_steps as steps
from rccourse.topics.development.development_length import (
    Development,
    Hook,
    bar_development,
    hook_outline,
    rounded_up,
)
from rccourse.topics.flexure.nominal_moment import nominal_moment
from rccourse.units.kinds import FORCE, LENGTH, System
from rccourse.units.numbers import at_most
from rccourse.units.reading import optional, read, read_choice
from rccourse.units.registry import Quantity, plain

Ending: TypeAlias = Literal["straight", "hooked", "hooked inside ties"]


@calculation
def anchorage(
    section: Section,
    support: Literal["simple", "fixed"],
    Vu: Input,
    reach: Input | None = None,
    support_width: Input | None = None,
    *,
    code: str = DEFAULT_CODE,
) -> Anchorage:
    """The bottom bars at a simple support, or the top bars in a wall or column.

    `reach` runs from a simple support to the peak moment, or from a fixed one to a cantilever's
    tip. Without `support_width`, measured along the beam, the lengths needed are stated.
    """
    sheet, section = steps.open_sheet("Anchorage", section, code)
    fixed = read_choice(support, "support", ("simple", "fixed")) == "fixed"
    bending: Bending = "negative" if fixed else "positive"
    bond = bar_development(section, bending, code)
    needs = write_lengths(sheet, bond)
    width = write_support_width(sheet, support_width)
    label = "length of the cantilever" if fixed else "from the support to the peak moment"
    x = optional(
        reach, lambda at: sheet.read("reach", at, LENGTH, label, step="lx", sign="not negative")
    )
    if fixed:
        end = write_fixed_end(sheet, needs, width)
        sheet.conclusion = end.advice
        if x is not None and (tip := write_free_end(sheet, needs, x)).advice:
            sheet.conclusion += f" {tip.advice}"
    else:
        Mn = sheet.given("Mn", nominal_moment(section, code=code).Mn, "strength of these bars")
        shear = sheet.given("Vu", abs(read(Vu, FORCE, "Vu", "any")), "shear at the support")
        end = write_simple_end(sheet, needs, Mn, shear, x, width)
        sheet.conclusion = end.advice
    return Anchorage(
        sheet, section=section, development=bond, working=AnchorageWorking(fixed, end, width)
    )


class BarLengths(NamedTuple):
    """What each ending needs, and the cover that must be left behind it."""

    ld: Symbol
    ldh: Symbol
    ldh_tied: Symbol
    c_end: Symbol


class BarEnd(NamedTuple):
    """How bars finish, in mm: how far `past` the end of the span, and the length they need.

    `onto` is how far they must reach onto a simple support of unknown width.
    """

    ending: Ending
    past: float
    length: float
    advice: str
    onto: float = 0.0


def write_lengths(sheet: CodeSheet, bond: Development) -> BarLengths:
    sheet.include(bond.sheet)
    found = bond.working
    ld, ldh, tied = (
        sheet.given(length.name, length, f"development length, {ending}")
        for length, ending in zip(
            (found.ld, found.ldh, found.ldh_tied), get_args(Ending), strict=True
        )
    )
    cover = sheet.given("c_end", detailing.usual_end_cover(sheet.code), "cover at the bars' ends")
    return BarLengths(ld=ld, ldh=ldh, ldh_tied=tied, c_end=cover)


def write_support_width(sheet: CodeSheet, value: Input | None) -> Symbol | None:
    if value is None:
        return None
    return sheet.read("support_width", value, LENGTH, "width of the support", step="w_support")


def _fit(
    sheet: CodeSheet, needs: BarLengths, room: Expr, where: str, remedy: str
) -> tuple[Ending, Symbol]:
    """The simplest ending that develops the bars in `room`."""
    ld, ldh, tied, _ = needs
    if sheet.decide(ld <= room, f"straight bars will do {where}", "too short for straight bars"):
        return "straight", ld
    hooks = f"hooks will do {where}"
    if tied < ldh and not sheet.decide(ldh <= room, hooks, "too short for plain hooks"):
        sheet.check(tied <= room, f"room for hooks inside ties {where}", remedy, "25.4.3.1")
        return "hooked inside ties", tied
    sheet.check(ldh <= room, f"room for hooks {where}", remedy, "25.4.3.1")
    return "hooked", ldh


def write_fixed_end(sheet: CodeSheet, needs: BarLengths, width: Symbol | None) -> BarEnd:
    """The bars are fully stressed at the support's face."""
    ld, ldh, tied, cover = needs
    if width is None:
        hooked = f", or {rounded_up(sheet, ldh)} with a hook" if ldh < ld else ""
        advice = f"Run the bars {rounded_up(sheet, ld)} into the support{hooked}."
        return BarEnd("straight", ld.value, ld.value, advice)
    room = sheet.let("l_room", width - cover, "room in the support")
    least = rounded_up(sheet, minimum(ld, tied) + cover)
    remedy = f"Use more, smaller bars, or a support at least {least} wide."
    ending, length = _fit(sheet, needs, room, "in the support", remedy)
    if length > room:
        return BarEnd(
            ending, max(room.value, 0), length.value, "The support cannot anchor these bars."
        )
    past = minimum(ceil(length, sheet.code.step), room).value
    advice = f"Run the bars {LENGTH.show(past, sheet.system)} into the support, {ending}."
    return BarEnd(ending, past, length.value, advice)


def write_free_end(sheet: CodeSheet, needs: BarLengths, reach: Expr) -> BarEnd:
    """Bars must also be developed on the other side of the place where they are fully stressed."""
    cover = needs.c_end
    room = sheet.let("l_tip", reach - cover, "room toward the tip")
    ending, length = _fit(sheet, needs, room, "at the tip", "Use more, smaller bars.")
    advice = "" if ending == "straight" else f"At the tip they must be {ending}."
    return BarEnd(ending, -cover.value, length.value, advice)


def write_simple_end(
    sheet: CodeSheet,
    needs: BarLengths,
    Mn: Expr,
    Vu: Expr,
    reach: Expr | None,
    width: Symbol | None,
) -> BarEnd:
    """Near a simple support the moment must not build faster than bond can follow (9.7.3.8.3).

    The bars are fully stressed at `reach` from the support's center.
    """
    ld, ldh, _, cover = needs
    least = sheet.code.value("6 in", "150 mm")
    within = [] if reach is None else [reach]
    if Vu > 0:
        within.insert(0, cutoffs.length_to_build_force(sheet, Mn, Vu))
    short = maximum(ld - minimum(*within), 0) if within else 0
    label = "straight length needed past the support's center"
    needed = sheet.let("la_req", short, label, LENGTH, "9.7.3.8.3")
    if width is None:
        advice = f"Run the bars at least {least} onto each support"
        if needed > 0:
            advice += f", and {rounded_up(sheet, needed)} past its center unless they are hooked"
        return BarEnd("straight", needed.value, ld.value, f"{advice}.", onto=least.value)
    remedy = f"The support must be at least {rounded_up(sheet, least + cover)} wide."
    sheet.check(width - cover >= least, "the bars reach onto the support", remedy, "9.7.3.8.1")
    la = sheet.let("la", width / 2 - cover, "room past its center")
    ending: Ending = "straight"
    length = ld
    if not sheet.decide(la >= needed, "straight bars will do", "hook the bars"):
        ending, length = "hooked", ldh
        if reach is not None and length > reach + la:
            remedy = "Use more, smaller bars, or a wider support."
            ending, length = _fit(
                sheet, needs, reach + la, "before they are fully stressed", remedy
            )
    advice = f"Run the bars to {cover} from the back of each support, {ending}."
    return BarEnd(ending, la.value, length.value, advice)


class AnchorageWorking(NamedTuple):
    fixed: bool
    end: BarEnd
    support_width: Symbol | None


@dataclass(frozen=True, eq=False, repr=False)
class Anchorage(Result):
    """`la_required` is how far straight bars must pass a simple support's center."""

    section: Section
    development: Development
    working: AnchorageWorking

    ld = Output[Quantity]()
    ldh = Output[Quantity]()
    la_required = Output[Quantity | None]("la_req")

    headline = ("ld", "ldh", "la_required")

    @property
    def ending(self) -> Ending:
        """Straight, unless the support is known to be too small for that."""
        return self.working.end.ending

    def picture(self) -> Picture:
        sheet, (fixed, end, width) = self.sheet, self.working
        hook = development.hook_shape(plain(self.development.bar.diameter))
        return _picture(
            plain(self.section.h),
            width.value if width else None,
            end.past,
            None if end.ending == "straight" else hook,
            fixed,
            sheet.system,
            needed=end.length,
            tied=end.ending == "hooked inside ties",
            onto=end.onto,
        )


def _picture(
    h: float,
    width: float | None,
    past: float,
    hook: Hook | None,
    fixed: bool,
    system: System,
    needed: float = 0.0,
    tied: bool = False,
    onto: float = 0.0,
) -> Picture:
    """A beam's left end. The bars run `past` a fixed support's face or a simple one's center.

    `onto` is the least that they must reach onto a simple support whose size is not given.
    """
    panel = Panel(equal=True, y_down=True, height=300, pad=Pad(1.5, 3.0, 1.5, 3.4))
    depth, end = LENGTH.convert(h, system), -LENGTH.convert(past, system)
    room = max(depth / 6 - end, LENGTH.convert(onto, system))
    wide = LENGTH.convert(width, system) if width else (1 if fixed else 2) * room
    level, turn = (0.12 * depth, 1) if fixed else (0.88 * depth, -1)
    stub = max(1.6 * depth, wide)
    panel.rectangle((0 if fixed else -wide / 2, stub), (0, depth), "concrete")
    add_break(panel, (stub, 0), (stub, depth))
    back, face = (-wide, 0.0) if fixed else (-wide / 2, wide / 2)
    top, bottom = (-0.25 * depth if fixed else depth), 1.3 * depth
    panel.rectangle((back, face), (top, bottom), "support", name="support")
    if not fixed:
        panel.line([0, 0], [0, bottom], "axis")
    x, y = np.array([end]), np.array([level])
    if hook:
        bend, tail = LENGTH.convert(hook[0] / 2, system), LENGTH.convert(hook[1], system)
        x, y = hook_outline(end, level, -bend, turn * bend, turn * (bend + tail))
        panel.include(y=y)
    panel.line([stub, *x], [level, *y], "steel", name="bars")
    if tied and past > 0:
        reach = level - turn * 0.06 * depth, level + turn * 0.82 * depth
        panel.line(*uprights(end * np.array([0.15, 0.45, 0.75]), reach), "stirrup", name="ties")
        panel.label(0.45 * end, reach[1], "ties", "stirrup", "below" if fixed else "above")
    text = f"{amount(past, LENGTH, system)} past the {'face' if fixed else 'center'}"
    if past > 0:
        panel.dimension((end, min(top, 0)), (0, min(top, 0)), text, "above")
    else:
        text = "to the center"
        words = "for bond, the bars need\nonly reach the center"
        panel.label(end, level, words, side="above right", gap=1.0)
    alt = f"{'Hooked' if hook else 'Straight'} bars run {text} of the support"
    alt += ", inside ties." if tied else "."
    if not at_most(needed, past) and fixed:
        least = amount(needed, LENGTH, system)
        panel.label(stub / 2, depth / 2, f"too short:\nthey need {least}", "failing", "centre")
        alt += f" That is too short: they need {least}."
    if width:
        panel.dimension((back, bottom), (face, bottom), amount(width, LENGTH, system), "below")
    else:
        text = "support, size not given"
        if onto:
            text += f":\nbars go at least {amount(onto, LENGTH, system)} onto it"
        panel.label((back + face) / 2, bottom, text, "note", "below")
    return Picture([[panel]], alt, width=620)
