"""The search for bars that fit, and that work where they really stand."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import NamedTuple

from rccourse.aci import detailing, service
from rccourse.aci.editions import CodeSheet
from rccourse.model.bars import MOST_BARS, Bar, Bars, Layer
from rccourse.model.section import Section
from rccourse.sheet.expression import Constant, Expr, Symbol
from rccourse.topics.flexure.nominal_moment import NominalMoment, nominal_moment
from rccourse.topics.flexure.steel_area import FlexureInputs, SteelLimits, balancing_area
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

    def __repr__(self) -> str:
        layers = " in two layers" if self.layers == 2 else ""
        pushing = f", with {self.compression_bars} in compression" if self.compression_bars else ""
        return f"{self.bars}{layers}{pushing}"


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

    spare: CodeSheet
    given: FlexureInputs
    limits: SteelLimits
    bare: Section
    As: Symbol
    limit_spacing: bool
    f_net: Expr | None
    fixed: Bars | None
    _rooms: dict[str, Room] = field(default_factory=dict)
    _worked: dict[tuple[str, int, bool], Choice | None] = field(default_factory=dict)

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
        usual = detailing.main_bars(self.spare.code, like=bar)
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
        usual = detailing.main_bars(self.spare.code, like=chosen.bars.bar)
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

    def _like(self, choice: Choice) -> "BarSearch":
        """A search that adds no compression bars, if this choice has none."""
        return self if choice.compression_bars else replace(self, f_net=None)

    def sizes(self) -> list[Bar]:
        """The usual bar first, or a smaller one if the fewest bars allowed will do."""
        code = self.spare.code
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
        spare, given, db = self.spare, self.given, Constant.of(bar.diameter)
        pitch = db + detailing.clear_spacing(spare, db)
        spread = given.outline.b - 2 * given.side_cover - db
        fewest = 2
        if self.limit_spacing:
            fs = service.service_steel_stress(spare, given.fy)
            s_max = service.bar_spacing_limit(spare, fs, given.outline.h - given.d - db / 2)
            if s_max >= pitch + spare.code.step:  # else none that fit would do: the check will say
                fewest = max(2, whole_above((spread / s_max).value) + 1)
        most = min(whole_below((spread / pitch).value) + 1, MOST_BARS)
        return self._rooms.setdefault(bar.name, Room(fewest, most))

    def crack_width(self, bars: Bars, outer: int) -> Symbol:
        """What `crack_width` will find for these bars, `outer` of them in the outer layer."""
        spare, given = self.spare, self.given
        dc = given.outline.h - given.d
        ys = dc + (bars.count - outer) / bars.count * self._layer_pitch(bars.bar)
        A = service.concrete_per_bar(spare, ys, given.outline.b, bars.count)
        return service.gergely_lutz(spare, service.usual_steel_stress(spare, given.fy), dc, A)

    def compression_for(self, bars: Bars) -> Bars | None:
        """As few bars as the tension size would need, and then the smallest that will do."""
        As = Constant.of(bars.area)
        if self.fixed or self.f_net is None or As <= self.limits.As_max:
            return self.fixed
        area = balancing_area(self.given, self.limits, As, self.f_net).value
        count = max(2, whole_above(area / plain(bars.bar.area)))
        sizes = [*detailing.main_bars(self.spare.code, like=bars.bar), bars.bar]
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
            outer = min(count, most)
            # A lone bar in the second layer has no stirrup leg to be tied to.
            if count - outer == 1 and outer > fewest:
                outer -= 1
            yield _BarLayout(Bars(count, bar), outer)

    def _first_passing(self, layouts: Iterable[_BarLayout]) -> Choice | None:
        """Each layout has more steel than the last, so the first that has too much ends it."""
        for bars, outer in layouts:
            pushing = self.compression_for(bars)
            if pushing and not self._holds(pushing):
                break
            choice = self._analyse(bars, outer, pushing)
            if choice.strength.sheet["eps_t"] < choice.strength.sheet["eps_tc"]:
                break
            if choice.strength.ok:
                return choice
        return None

    def _holds(self, pushing: Bars) -> bool:
        """Whether these compression bars fit in one layer, inside the concrete."""
        d_prime = self.given.d_prime
        inside = d_prime is not None and d_prime.value > plain(pushing.bar.diameter) / 2
        return inside and pushing.count <= self.room(pushing.bar).most

    def _layer_pitch(self, bar: Bar) -> Expr:
        return Constant.of(bar.diameter) + detailing.gap_between_layers(self.spare.code)

    def _has_height(self, bar: Bar, layers: int) -> bool:
        """Whether the bars are inside the concrete, and clear of any compression bars."""
        h, d, d_prime = self.given.outline.h.value, self.given.d.value, self.given.d_prime
        radius, pitch = plain(bar.diameter) / 2, self._layer_pitch(bar).value
        highest = h / 2 if layers > 1 else radius
        if d_prime is not None and (self.fixed or self.f_net is not None):
            highest = max(highest, d_prime.value + pitch)
        return d + radius < h and d - (layers - 1) * pitch > highest

    def _analyse(self, bars: Bars, outer: int, pushing: Bars | None) -> Choice:
        given = self.given

        def layer(row: Bars, d: Expr) -> Layer:
            from_top = d if given.bending == "positive" else given.outline.h - d
            return Layer.of(row, LENGTH.quantity(from_top.value, self.spare.system))

        layers = [layer(Bars(outer, bars.bar), given.d)]
        if inner := bars.count - outer:
            layers.append(layer(Bars(inner, bars.bar), given.d - self._layer_pitch(bars.bar)))
        if pushing and given.d_prime is not None:
            layers.append(layer(pushing, given.d_prime))
        section = self.bare.replace(layers=layers)
        strength = nominal_moment(
            section, bending=given.bending, Mu=given.Mu.quantity, code=self.spare.code.name
        )
        return Choice(bars, outer, pushing, section, strength)
