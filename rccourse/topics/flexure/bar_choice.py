"""Turning an area of steel into bars that fit, and that work where they really stand."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import NamedTuple

from rccourse.aci import detailing, service
from rccourse.aci.editions import CodeSheet
from rccourse.model.bars import MOST_BARS, Bar, Bars, Layer
from rccourse.model.section import Section
from rccourse.sheet.expression import Constant, Expr, Symbol
from rccourse.topics.flexure.nominal_moment import NominalMoment, nominal_moment
from rccourse.topics.flexure.steel_area import FlexureInputs
from rccourse.units.kinds import LENGTH
from rccourse.units.numbers import whole_above, whole_below
from rccourse.units.registry import plain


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

    @property
    def ductile(self) -> bool:
        return bool(self.strength.sheet["eps_t"] >= self.strength.sheet["eps_tc"])

    def __repr__(self) -> str:
        text = f"{self.bars}{' in two layers' * (self.layers == 2)}"
        return (
            f"{text}, with {self.compression_bars} in compression"
            if self.compression_bars
            else text
        )


class _Room(NamedTuple):
    """How many bars of one size the outer layer may hold."""

    fewest: int
    most: int


def least_width(count: Expr | float, db: Expr, gap: Expr, side_cover: Expr) -> Expr:
    return count * db + (count - 1) * gap + 2 * side_cover


@dataclass(frozen=True)
class BarSearch:
    """`outline` has no steel yet, and `given.d` is the depth of the outer layer.

    Compression bars are `fixed`, or are added as needed if they have a net `stress` to offer.
    """

    sheet: CodeSheet
    given: FlexureInputs
    outline: Section
    side_cover: Symbol
    As: Symbol
    crack_control: bool
    stress: Expr | None = None
    fixed: Bars | None = None
    _rooms: dict[str, _Room] = field(default_factory=dict)
    _worked: dict[tuple[str, int, bool], Choice | None] = field(default_factory=dict)

    def best(self, bar: Bar | None) -> Choice | None:
        """The first that passes: without compression bars if possible, then in one layer."""
        sizes = [bar] if bar else self.sizes()
        searches = [self]
        if self.stress is not None and self.fixed is None and self.As <= self.sheet["As_max"]:
            searches.insert(0, replace(self, stress=None))
        found = (
            search._passing(size, layers)
            for search in searches
            for layers in (1, 2)
            for size in sizes
        )
        return next(filter(None, found), None)

    def shortlist(self, chosen: Choice, length: int) -> list[Choice]:
        """The choice made and others that pass: least steel in one layer, then fewest in two."""
        search = self if chosen.compression_bars else replace(self, stress=None)
        usual = detailing.main_bars(self.sheet.code, like=chosen.bars.bar)
        sizes = [bar for bar in usual if bar.name != chosen.bars.bar.name]
        found = chain(
            (search._passing(bar, 1) for bar in sorted(sizes, key=self._area)),
            (search._passing(bar, 2) for bar in reversed(sizes) if not search._passing(bar, 1)),
        )
        tidy = (each for each in found if each and each.bars.count - each.outer != 1)
        choices = [chosen, *islice(tidy, length - 1)]
        return sorted(choices, key=lambda choice: plain(choice.bars.bar.diameter))

    def sizes(self) -> list[Bar]:
        """The usual bar first, or a smaller one if the fewest bars allowed will do."""
        code = self.sheet.code
        usual, sizes = detailing.usual_main_bar(code), detailing.main_bars(code)
        smaller = (bar for bar in sizes if plain(bar.area) < plain(usual.area))
        first = next((bar for bar in smaller if self.count(bar) == self.room(bar).fewest), usual)
        return [first, *sorted((bar for bar in sizes if bar is not first), key=self._area)]

    def count(self, bar: Bar) -> int:
        return max(self.room(bar).fewest, whole_above(self.As.value / plain(bar.area)))

    def _area(self, bar: Bar) -> float:
        return self.count(bar) * plain(bar.area)

    def room(self, bar: Bar) -> _Room:
        """At least one for each corner, or enough to keep cracks narrow; at most what fits."""
        if bar.name in self._rooms:
            return self._rooms[bar.name]
        spare, db = self.sheet.scratch(), Constant.of(bar.diameter)
        pitch = db + detailing.clear_spacing(spare, db)
        spread = self.given.outline.b - 2 * self.side_cover - db
        fewest = 2
        if self.crack_control:
            fs = service.service_steel_stress(spare, self.given.fy)
            s_max = service.bar_spacing_limit(
                spare, fs, self.given.outline.h - self.given.d - db / 2
            )
            if s_max >= pitch + spare.code.step:  # else none that fit would do: the check will say
                fewest = max(2, whole_above((spread / s_max).value) + 1)
        most = min(whole_below((spread / pitch).value) + 1, MOST_BARS)
        return self._rooms.setdefault(bar.name, _Room(fewest, most))

    def balancing_area(self, As: Expr) -> Expr | None:
        """The compression steel that keeps this much tension steel tension-controlled."""
        if self.stress is None or As <= self.sheet["As_max"]:
            return None
        return (As - self.sheet["As_max"]) * self.given.fy / self.stress

    def compression_for(self, bars: Bars) -> Bars | None:
        """As few bars as the tension size would need, and then the smallest that will do."""
        area = self.balancing_area(Constant.of(bars.area))
        if self.fixed or area is None:
            return self.fixed
        count = max(2, whole_above(area.value / plain(bars.bar.area)))
        sizes = [*detailing.main_bars(self.sheet.code, like=bars.bar), bars.bar]
        enough = (bar for bar in sizes if whole_above(area.value / plain(bar.area)) <= count)
        return Bars(count, min(enough, key=lambda bar: plain(bar.area)))

    def _passing(self, bar: Bar, layers: int) -> Choice | None:
        key = bar.name, layers, self.stress is None
        if key not in self._worked:
            passing = (
                each for each in self._trials(bar, layers) if each.strength.ok and each.ductile
            )
            self._worked[key] = next(passing, None)
        return self._worked[key]

    def _trials(self, bar: Bar, layers: int) -> Iterator[Choice]:
        """A second layer sits higher than `d`, so it may take more bars than the area suggests."""
        fewest, most = self.room(bar)
        if most < fewest or not self._has_height(bar, layers):
            return
        for count in range(max(self.count(bar), (layers - 1) * most + 1), layers * most + 1):
            outer = min(count, most)
            # A lone bar in the second layer has no stirrup leg to be tied to.
            if count - outer == 1 and outer > fewest:
                outer -= 1
            bars = Bars(count, bar)
            pushing = self.compression_for(bars)
            if pushing and not self.holds(pushing):
                return
            choice = self._place(bars, outer, pushing)
            yield choice
            if not choice.ductile:
                return

    def holds(self, pushing: Bars) -> bool:
        """Whether these compression bars fit in one layer, inside the concrete."""
        inside = self.sheet["d_prime"].value > plain(pushing.bar.diameter) / 2
        return inside and pushing.count <= self.room(pushing.bar).most

    def _pitch(self, bar: Bar) -> float:
        return plain(bar.diameter) + detailing.gap_between_layers(self.sheet.code).value

    def _has_height(self, bar: Bar, layers: int) -> bool:
        h, d, radius = plain(self.outline.h), self.given.d.value, plain(bar.diameter) / 2
        highest = h / 2 if layers > 1 else radius
        if self.given.d_prime is not None and (self.fixed or self.stress is not None):
            highest = max(highest, self.given.d_prime.value + self._pitch(bar))
        return d + radius < h and d - (layers - 1) * self._pitch(bar) > highest

    def _place(self, bars: Bars, outer: int, pushing: Bars | None) -> Choice:
        given, h = self.given, plain(self.outline.h)
        rows = [
            (Bars(count, bars.bar), given.d.value - i * self._pitch(bars.bar))
            for i, count in enumerate(filter(None, (outer, bars.count - outer)))
        ]
        if pushing:
            rows.append((pushing, self.sheet["d_prime"].value))
        layers = [
            Layer.of(
                row, LENGTH.quantity(d if given.bending == "positive" else h - d, self.sheet.system)
            )
            for row, d in rows
        ]
        section = self.outline.replace(layers=layers)
        strength = nominal_moment(
            section, bending=given.bending, Mu=given.Mu.quantity, code=self.sheet.code.name
        )
        return Choice(bars, outer, pushing, section, strength)
