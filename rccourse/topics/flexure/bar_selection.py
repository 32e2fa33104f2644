"""Bars for an area of steel: the search for those that fit and pass, and the lines that show it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import NamedTuple

from rccourse.aci import detailing, flexure, materials, service
from rccourse.aci.editions import Edition
from rccourse.model.bars import MOST_BARS, Bar, Bars, Layer, MixedBars
from rccourse.model.section import Bending
from rccourse.sheet.expression import Constant
from rccourse.topics import AREA, LENGTH, CodeSheet, Expr, Section, Symbol, ceil, maximum, total
from rccourse.topics.common import member_checks
from rccourse.topics.common.folds import summary
from rccourse.topics.common.section_steps import Outline
from rccourse.topics.flexure.nominal_moment import NominalMoment, nominal_moment
from rccourse.units.numbers import whole_above, whole_below
from rccourse.units.registry import plain

_WIDEN = "Widen or deepen the beam: a second layer does not solve it."


@dataclass(frozen=True)
class FlexureInputs:
    """The inputs, as they stand on the sheet. `d_prime` is None without compression steel."""

    outline: Outline
    bending: Bending
    Mu: Symbol
    d: Symbol
    d_prime: Symbol | None
    fc: Symbol
    fy: Symbol
    Es: Symbol
    eps_cu: Symbol
    phi: Symbol
    side_cover: Symbol

    @property
    def block_stress(self) -> Expr:
        return flexure.BLOCK_STRESS * self.fc

    def overhangs(self, a: Expr) -> tuple[Expr, Expr] | None:
        """The force in a flange's overhangs and its lever arm, if the block reaches the web."""
        b, bf, hf = self.outline.b, self.outline.bf, self.outline.hf
        if bf is None or hf is None or self.bending == "negative" or a <= hf:
            return None
        return self.block_stress * (bf - b) * hf, self.d - hf / 2

    def block(self, a: Expr) -> tuple[Expr, Expr]:
        """The force in a block of depth `a`, and its moment about the steel."""
        if overhangs := self.overhangs(a):
            web, (force, arm) = self.block_stress * self.outline.b * a, overhangs
            return web + force, web * (self.d - a / 2) + force * arm
        force = self.block_stress * self.outline.compression_width(self.bending) * a
        return force, force * (self.d - a / 2)


class SteelLimits(NamedTuple):
    """The minimum steel, and the section at the tension-controlled limit, singly reinforced."""

    As_min: Symbol
    As_max: Symbol
    phiMn_max: Symbol
    a_max: Symbol
    beta1: Symbol
    Cf: Symbol | None  # the force in a flange's overhangs, if that block reaches the web


def write_compression_stress(sheet: CodeSheet, given: FlexureInputs, limits: SteelLimits) -> Symbol:
    """What compression bars add for each unit of their area, at the tension-controlled limit."""
    with sheet.folded("Stress in the compression bars") as fold:
        fs, f_net = write_stresses(sheet, given, limits.a_max, limits.beta1)
        fold.conclusion = f"They reach {{fs_prime}} = {fs}, of which {{f_net}} = {f_net} counts."
    return f_net


def write_stresses(
    sheet: CodeSheet, given: FlexureInputs, a: Expr, beta1: Expr
) -> tuple[Symbol, Symbol]:
    """The compression bars' stress under a block of depth `a`, and what it adds to the block's."""
    assert given.d_prime is not None
    fy, Es, d_prime = given.fy, given.Es, given.d_prime
    c = sheet.let("c_max", a / beta1, "neutral axis depth at the tension-controlled limit")
    strain = given.eps_cu * (c - d_prime) / c
    eps = sheet.let("eps_s_prime", strain, "strain in the compression bars", clause="22.2.1.2")
    sheet.decide(eps >= fy / Es, "they yield", "they do not yield")
    fs = sheet.let("fs_prime", materials.bar_stress(eps, Es, fy), "their stress", clause="20.2.2.1")
    if d_prime < a:
        label = "less that of the concrete they displace"
        return fs, sheet.let("f_net", fs - given.block_stress, label)
    return fs, sheet.let("f_net", fs, "all of it counts, as they are outside the block")


def balancing_area(given: FlexureInputs, limits: SteelLimits, As: Expr, f_net: Expr) -> Expr:
    """The compression steel that keeps this much tension steel tension-controlled."""
    return (As - limits.As_max) * given.fy / f_net


@dataclass(frozen=True, repr=False)
class Choice:
    bars: Bars
    outer: int  # how many stand in the outer layer
    compression_bars: Bars | None
    section: Section
    strength: NominalMoment

    @property
    def layers(self) -> int:
        return 1 if self.outer == self.bars.count else 2

    def __repr__(self) -> str:
        layers = " in two layers" if self.layers == 2 else ""
        compression = (
            f", with {self.compression_bars} in compression" if self.compression_bars else ""
        )
        return f"{self.bars}{layers}{compression}"


def row_width(code: Edition, given: FlexureInputs, bars: Bars) -> Expr:
    """The width of beam that holds these bars in one layer."""
    gap = detailing.least_clear_spacing(code, Constant.of(bars.bar.diameter))
    groups = bars.groups if isinstance(bars, MixedBars) else (bars,)
    steel = total(group.count * Constant.of(group.bar.diameter) for group in groups)
    return steel + (bars.count - 1) * gap + 2 * given.side_cover


class Room(NamedTuple):
    """How many bars of one size the outer layer may hold."""

    fewest: int
    most: int


class _BarLayout(NamedTuple):
    bars: Bars
    outer: int


@dataclass(frozen=True)
class BarSearch:
    """Bars for an area `As` in a `bare` section, with the outer layer at the depth `given.d`.

    Compression bars are `fixed`, or are added as needed if they have a stress `f_net` to offer.
    With `limit_spacing` there are enough bars for the code's rule on crack control.
    """

    scratch: CodeSheet
    given: FlexureInputs
    limits: SteelLimits
    bare: Section
    As: Symbol
    limit_spacing: bool
    f_net: Expr | None
    fixed: Bars | None
    _rooms: dict[str, Room] = field(default_factory=dict)
    _worked: dict[tuple[str, int, bool], Choice | None] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        sheet: CodeSheet,
        given: FlexureInputs,
        limits: SteelLimits,
        bare: Section,
        As: Symbol,
        limit_spacing: bool,
        compression: bool | Bars,
    ) -> "BarSearch":
        scratch = sheet.scratch()
        f_net = write_compression_stress(scratch, given, limits) if compression else None
        useful = f_net if f_net is not None and f_net > 0 else None
        fixed = compression if isinstance(compression, Bars) else None
        return cls(scratch, given, limits, bare, As, limit_spacing, useful, fixed)

    def best(self, bar: Bar | None) -> Choice | None:
        """The first that passes: without compression bars if possible, then in one layer."""
        sizes = [bar] if bar else self.sizes()
        searches = [self]
        if self.f_net is not None and self.fixed is None and self.As <= self.limits.As_max:
            searches.insert(0, replace(self, f_net=None))
        found = (
            search.passing(size, layers)
            for search in searches
            for layers in (1, 2)
            for size in sizes
        )
        return next(filter(None, found), None)

    def finer(self, coarse: Choice, w_allowed: Expr) -> Choice | None:
        """The largest of the smaller bars that keep cracks within `w_allowed`, in one layer if any.

        Each layer may have one bar more than strength needs; the smallest size, any number.
        """
        search, bar = self._like(coarse), coarse.bars.bar
        usual = detailing.main_bars(self.scratch.code, like=bar)
        smaller = [each for each in usual if plain(each.area) < plain(bar.area)] or [bar]
        for layers in (1, 2):
            for size in reversed(smaller):
                most = MOST_BARS if size is smaller[0] else search.count(size) + layers
                fine = (
                    each
                    for each in search._layouts(size, layers)
                    if each.bars.count <= most and self.crack_width(*each) <= w_allowed
                )
                if choice := search._first_passing(fine):
                    return choice
        return None

    def shortlist(self, chosen: Choice, length: int, w_allowed: Expr | None) -> list[Choice]:
        """The choice made and others that pass: least steel in one layer, then fewest in two."""
        search = self._like(chosen)
        usual = detailing.main_bars(self.scratch.code, like=chosen.bars.bar)
        sizes = [bar for bar in usual if bar.name != chosen.bars.bar.name]
        found = chain(
            (search.passing(bar, 1) for bar in sorted(sizes, key=self._area)),
            (search.passing(bar, 2) for bar in reversed(sizes) if not search.passing(bar, 1)),
        )
        others = (
            each
            for each in filter(None, found)
            if each.bars.count - each.outer != 1
            and (w_allowed is None or self.crack_width(each.bars, each.outer) <= w_allowed)
        )
        choices = [chosen, *islice(others, length - 1)]
        return sorted(choices, key=lambda choice: plain(choice.bars.bar.diameter))

    def arrange(self, bars: Bars) -> int:
        """How many of the user's own bars stand in the outer layer: all, unless two layers fit."""
        most = self.room(bars.bar).most
        too_wide = row_width(self.scratch.code, self.given, bars) > self.given.outline.b
        if too_wide and most >= 2 and bars.count <= 2 * most and self._has_height(bars.bar, 2):
            return self._outer(bars.count, bars.bar)
        return bars.count

    def _outer(self, count: int, bar: Bar) -> int:
        fewest, most = self.room(bar)
        outer = min(count, most)
        # A lone bar in the second layer has no stirrup leg to be tied to.
        return outer - 1 if count - outer == 1 and outer > fewest else outer

    def _like(self, choice: Choice) -> "BarSearch":
        """A search that adds no compression bars, if this choice has none."""
        return self if choice.compression_bars else replace(self, f_net=None)

    def sizes(self) -> list[Bar]:
        """The usual bar first, or a smaller one if the fewest bars allowed will do."""
        code = self.scratch.code
        usual, sizes = detailing.usual_main_bar(code), detailing.main_bars(code)
        smaller = (bar for bar in sizes if plain(bar.area) < plain(usual.area))
        first = next((bar for bar in smaller if self.count(bar) == self.room(bar).fewest), usual)
        return [first, *sorted((bar for bar in sizes if bar is not first), key=self._area)]

    def count(self, bar: Bar) -> int:
        return max(self.room(bar).fewest, whole_above(self.As.value / plain(bar.area)))

    def _area(self, bar: Bar) -> float:
        return self.count(bar) * plain(bar.area)

    def room(self, bar: Bar) -> Room:
        """At least one for each corner, or enough for the limit on spacing; at most what fits."""
        if bar.name in self._rooms:
            return self._rooms[bar.name]
        scratch, given, db = self.scratch, self.given, Constant.of(bar.diameter)
        pitch = db + detailing.clear_spacing(scratch, db)
        spread = given.outline.b - 2 * given.side_cover - db
        fewest = 2
        if self.limit_spacing:
            fs = service.service_steel_stress(scratch, given.fy)
            s_max = service.bar_spacing_limit(scratch, fs, given.outline.h - given.d - db / 2)
            if (
                s_max >= pitch + scratch.code.step
            ):  # else none that fit would do: the check will say
                fewest = max(2, whole_above((spread / s_max).value) + 1)
        most = min(whole_below((spread / pitch).value) + 1, MOST_BARS)
        return self._rooms.setdefault(bar.name, Room(fewest, most))

    def crack_width(self, bars: Bars, outer: int) -> Symbol:
        """What `crack_width` will find for these bars, `outer` of them in the outer layer."""
        scratch, given = self.scratch, self.given
        dc = given.outline.h - given.d
        ys = dc + (bars.count - outer) / bars.count * self._layer_pitch(bars.bar)
        A = service.concrete_per_bar(scratch, ys, given.outline.b, bars.count)
        return service.gergely_lutz(scratch, service.usual_steel_stress(scratch, given.fy), dc, A)

    def compression_for(self, bars: Bars) -> Bars | None:
        """As few bars as the tension size would need, and then the smallest that will do."""
        As = Constant.of(bars.area)
        if self.fixed or self.f_net is None or As <= self.limits.As_max:
            return self.fixed
        area = balancing_area(self.given, self.limits, As, self.f_net).value
        count = max(2, whole_above(area / plain(bars.bar.area)))
        sizes = [*detailing.main_bars(self.scratch.code, like=bars.bar), bars.bar]
        enough = (bar for bar in sizes if whole_above(area / plain(bar.area)) <= count)
        return Bars(count, min(enough, key=lambda bar: plain(bar.area)))

    def passing(self, bar: Bar, layers: int) -> Choice | None:
        """The fewest bars of this size that pass in this many layers."""
        key = bar.name, layers, self.f_net is None
        if key not in self._worked:
            self._worked[key] = self._first_passing(self._layouts(bar, layers))
        return self._worked[key]

    def _layouts(self, bar: Bar, layers: int) -> Iterator[_BarLayout]:
        """A second layer sits higher than `d`, so it may take more bars than the area suggests."""
        fewest, most = self.room(bar)
        if most < fewest or not self._has_height(bar, layers):
            return
        for count in range(max(self.count(bar), (layers - 1) * most + 1), layers * most + 1):
            yield _BarLayout(Bars(count, bar), self._outer(count, bar))

    def _first_passing(self, layouts: Iterable[_BarLayout]) -> Choice | None:
        """Each layout has more steel than the last, so the first that has too much ends it."""
        for bars, outer in layouts:
            compression = self.compression_for(bars)
            if (compression and not self._holds(compression)) or not self._is_covered(bars.bar):
                break
            choice = self.analyze(bars, outer, compression)
            if not choice.strength.working.is_tension_controlled:
                break
            if choice.strength.working.reinforcement_passes:
                return choice
        return None

    def _holds(self, compression: Bars) -> bool:
        """Whether these compression bars fit in one layer, under their cover."""
        d_prime = self.given.d_prime
        cover = detailing.least_cover(self.scratch.code)
        radius = Constant.of(compression.bar.diameter) / 2
        inside = d_prime is not None and bool(d_prime - radius >= cover)
        return inside and compression.count <= self.room(compression.bar).most

    def _is_covered(self, bar: Bar) -> bool:
        """More bars cannot mend their cover, so none need be analyzed without it."""
        given, least = self.given, detailing.least_cover(self.scratch.code)
        below = given.outline.h - given.d - Constant.of(bar.diameter) / 2
        return bool(below >= least and given.side_cover >= least)

    def _layer_pitch(self, bar: Bar) -> Expr:
        return Constant.of(bar.diameter) + detailing.gap_between_layers(self.scratch.code)

    def _has_height(self, bar: Bar, layers: int) -> bool:
        """Whether the bars are inside the concrete, and clear of any compression bars."""
        h, d, d_prime = self.given.outline.h.value, self.given.d.value, self.given.d_prime
        radius, pitch = plain(bar.diameter) / 2, self._layer_pitch(bar).value
        highest = h / 2 if layers > 1 else radius
        if d_prime is not None and (self.fixed or self.f_net is not None):
            highest = max(highest, d_prime.value + pitch)
        return d + radius < h and d - (layers - 1) * pitch > highest

    def analyze(self, bars: Bars, outer: int, compression: Bars | None) -> Choice:
        given = self.given

        def layer(row: Bars, d: Expr) -> Layer:
            from_top = d if given.bending == "positive" else given.outline.h - d
            return Layer.of(row, LENGTH.quantity(from_top.value, self.scratch.system))

        layers, left = [], outer
        for group in bars.groups if isinstance(bars, MixedBars) else (bars,):
            if here := min(group.count, left):
                layers.append(layer(Bars(here, group.bar), given.d))
            if inner := group.count - here:
                layers.append(layer(Bars(inner, group.bar), given.d - self._layer_pitch(bars.bar)))
            left -= here
        if compression and given.d_prime is not None:
            layers.append(layer(compression, given.d_prime))
        section = self.bare.replace(layers=layers)
        strength = nominal_moment(
            section, bending=given.bending, Mu=given.Mu, code=self.scratch.code.name
        )
        return Choice(bars, outer, compression, section, strength)


# The lines that show the bars chosen, or why there are none.


def why_this_size(search: BarSearch, choice: Choice) -> str:
    """Nothing, if it is the usual bar."""
    bar, first = choice.bars.bar, search.sizes()[0]
    if bar.name != first.name:
        alone = search.f_net is not None and not choice.compression_bars
        return (
            f"{first} bars will not do{' in one layer' if choice.layers == 1 else ''}"
            f"{' without compression bars' if alone else ''}, but {bar} bars will."
        )
    if bar.name != detailing.usual_main_bar(search.scratch.code).name:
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


def check_given_bars(
    sheet: CodeSheet, search: BarSearch, bars: Bars, f_net: Symbol | None
) -> tuple[Symbol, Choice | None]:
    """The user's own bars: their area, and their analysis unless they cannot be placed at all."""
    given, groups = search.given, bars.groups if isinstance(bars, MixedBars) else (bars,)
    if len(groups) == 1:
        Ab = sheet.given("Ab", bars.bar.area, f"area of one {bars.bar}")
    db = sheet.given("db", bars.bar.diameter, f"diameter of a {bars.bar}")
    count = sheet.given("n_bars", bars.count, "number of bars given")
    areas = (group.count * Constant.of(group.bar.area) for group in groups)
    As = sheet.let("As", count * Ab if len(groups) == 1 else total(areas), "steel provided")
    if count < 2:
        sheet.check(count >= 2, "a bar for each corner of the stirrups", "Use two or more bars.")
    outer, first = search.arrange(bars), len(sheet.checks)
    with sheet.folded("Room for the bars"):
        if len(groups) == 1 or outer < bars.count:
            _check_fit(sheet, given, count, db, outer)
        else:
            b_min = sheet.let("b_min", row_width(sheet.code, given, bars), "width they need")
            sheet.check(b_min <= given.outline.b, "the bars fit", _WIDEN, "25.2.1")
    return As, _analyze_if_placeable(sheet, search, bars, outer, db, f_net, first)


def _analyze_if_placeable(
    sheet: CodeSheet,
    search: BarSearch,
    bars: Bars,
    outer: int,
    db: Expr,
    f_net: Symbol | None,
    first: int,
) -> Choice | None:
    """None after a failed check, counting from the `first`, which says why they cannot stand."""
    compression, db_prime = search.compression_for(bars), None
    if compression:
        scratch, As = sheet.scratch(), Constant.of(bars.area)
        db_prime = _check_compression_bars(scratch, search, As, compression, f_net, chosen=False)
        if not scratch.ok:
            sheet.heading("Compression bars")
            _check_compression_bars(sheet, search, As, compression, f_net, chosen=False)
    _check_height(scratch := sheet.scratch(), search.given, db, db_prime)
    if not scratch.ok:
        _check_height(sheet, search.given, db, db_prime)
    if not all(check.ok for check in sheet.checks[first:]):
        return None
    return search.analyze(bars, outer, compression)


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
    sheet.check(b_min <= b, "the bars fit", _WIDEN, "25.2.1")
    return b_min


def write_compression_bars(
    sheet: CodeSheet, search: BarSearch, As: Expr, bars: Bars, f_net: Symbol | None
) -> str:
    """Gives the words for their ties. `f_net` is their stress, if it is on the sheet already."""
    outline = search.given.outline
    with sheet.folded("Compression bars") as fold:
        db = _check_compression_bars(sheet, search, As, bars, f_net, chosen=True)
        tie, s_tie = detailing.compression_ties(sheet, bars.bar, db, outline.b, outline.h)
        why = "as asked" if search.fixed else "to balance the tension bars chosen"
        fold.conclusion = f"{bars}, {why}."
    return f"closed {tie} ties at {s_tie} or less"


def _check_compression_bars(
    sheet: CodeSheet, search: BarSearch, As: Expr, bars: Bars, f_net: Symbol | None, chosen: bool
) -> Symbol:
    """Whole tension bars are more than was asked for, and the extra must be balanced too."""
    given, limits, needed = search.given, search.limits, None
    if search.f_net is not None and As > limits.As_max:
        f_net = f_net or write_compression_stress(sheet, given, limits)
        area = balancing_area(given, limits, As, f_net)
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
    found = summary(choice.strength.working.eps_t, choice.strength.working.phiMn)
    sheet.include(choice.strength.sheet, "Strength with these bars", found)
    sheet.settled(member_checks.COMPRESSION_TIES)


def explain_failure(
    sheet: CodeSheet, search: BarSearch, size: Bar | None, f_net: Symbol | None
) -> None:
    """Works the size named, or the first tried, in one layer, as far as the checks it fails."""
    given, bar, db_prime = search.given, size or search.sizes()[0], None
    if size is None:
        sheet.note(f"Every size was tried, in one layer and in two. This is why {bar} bars fail.")
    count, Ab, db = _write_count(sheet, search, bar)
    _check_fit(sheet, given, count, db, count.value)
    bars = Bars(round(count.value), bar)
    if compression := search.compression_for(bars):
        sheet.heading("Compression bars")
        db_prime = _check_compression_bars(
            sheet, search, count * Ab, compression, f_net, chosen=False
        )
    if search.f_net is None:
        other = "smaller bars or " if size else ""
        hint = ", or compression_steel=True" if given.d_prime is None else ""
        remedy = f"Whole bars give too much steel. Use {other}a bigger section{hint}."
        sheet.check(count * Ab <= search.limits.As_max, "tension-controlled", remedy, "21.2.2")
    if sheet.ok:
        _check_height(sheet, given, db, db_prime)
    if sheet.ok:
        include_strength(sheet, trial := search.analyze(bars, bars.count, compression))
        if trial.strength.working.reinforcement_passes and (rule := trial.strength.working.rule):
            remedy = "Use a bigger section, or more compression steel."
            eps_t = trial.strength.working.eps_t
            sheet.check(eps_t >= rule.eps_tc, "tension-controlled", remedy, "21.2.2")
    if sheet.ok:  # whatever the reason, a search that finds nothing never passes
        found = sheet.found("n_found", 0, "arrangements of bars that work")
        sheet.check(found >= 1, "bars were found", "Use a deeper section.")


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
    doubly, scratch = chosen.compression_bars is not None, sheet.scratch()
    rows = []
    for choice in choices:
        inner = choice.bars.count - choice.outer
        width = row_width(sheet.code, given, Bars(choice.outer, choice.bars.bar))
        row: list[Symbol | str] = [
            f"{choice.bars} (chosen)" if choice is chosen else str(choice.bars),
            f"two: {choice.outer} + {inner}" if inner else "one",
            *([str(choice.compression_bars or "none")] if doubly else []),
            scratch.given("As", choice.bars.area, "", AREA),
            scratch.let("b_min", width, ""),
            choice.strength.working.eps_t,
            choice.strength.working.phiMn,
        ]
        rows.append(row)
    with sheet.folded("Bars that would work", when=doubly):  # that sheet is long enough without
        compression = ["compression"] if doubly else []
        sheet.table(["Bars", "layers", *compression, "{As}", "width", "{eps_t}", "{phiMn}"], rows)
