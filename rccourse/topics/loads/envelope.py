"""The worst that any pattern of live load does to a continuous beam, in N and mm."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rccourse.aci.loads import DEAD_ALONE, DEAD_AND_LIVE, FACTORED, Combination
from rccourse.errors import listed
from rccourse.mechanics import patterns
from rccourse.mechanics.patterns import Effect, Factors, Pattern, Patterns
from rccourse.mechanics.piecewise import Piecewise, Side
from rccourse.mechanics.statics import Diagrams, Load, Uniform
from rccourse.model.beam import Beam, Span
from rccourse.sheet.expression import as_expr
from rccourse.topics.loads.places import side_of
from rccourse.units.numbers import at_most


class Arrangement(NamedTuple):
    combination: Combination
    pattern: Pattern

    def __str__(self) -> str:
        name = self.combination.name
        return name if self.combination is DEAD_ALONE else f"{name}, {in_words(self.pattern)}"

    @property
    def brief(self) -> str:
        return "none: 1.4D" if self.combination is DEAD_ALONE else in_brief(self.pattern)


def in_brief(pattern: Pattern) -> str:
    """The loaded spans in a few characters: "1, 3"."""
    if all(pattern):
        return "all"
    return ", ".join(str(i) for i, on in enumerate(pattern, start=1) if on) or "none"


def in_words(pattern: Pattern) -> str:
    if all(pattern):
        return "live load on every span"
    if not any(pattern):
        return "live load on no span"
    loaded = listed(str(i) for i, on in enumerate(pattern, start=1) if on)
    return f"live load on span{'s' * (sum(pattern) > 1)} {loaded}"


class Worst(NamedTuple):
    size: float
    arrangement: Arrangement


def factors(combination: Combination) -> Factors:
    return Factors(combination.dead, as_expr(combination.live).value)


@dataclass(frozen=True)
class Envelope:
    """The worst of every pattern, or with `only` that one pattern under 1.2D + 1.6L."""

    beam: Beam
    solved: Patterns
    only: Pattern | None = None

    @classmethod
    def of(cls, beam: Beam, self_weight: float, only: Pattern | None = None) -> "Envelope":
        """`self_weight` is in N/mm."""
        length = beam.length_mm
        dead, live = (tuple(load.on(length) for load in case) for case in (beam.dead, beam.live))
        own: tuple[Load, ...] = (Uniform(self_weight, 0.0, length),)
        return cls(beam, patterns.solve(beam.edges, beam.supports, dead + own, live), only)

    @property
    def factored(self) -> tuple[Combination, ...]:
        return FACTORED if self.only is None else (DEAD_AND_LIVE,)

    def bounds(self, effect: Effect, sign: int, under: Sequence[Combination]) -> list[Piecewise]:
        """For each combination, the upper envelope for a sign of 1 and the lower for −1."""
        if self.only is not None:
            return [effect.under(factors(each), self.only) for each in under]
        return [effect.bound(factors(each), sign) for each in under]

    def curves(self, effect: Effect, under: Sequence[Combination] = ()) -> list[Piecewise]:
        """The upper envelopes and then the lower, factored unless `under` says otherwise."""
        under = under or self.factored
        return self.bounds(effect, 1, under) + self.bounds(effect, -1, under)

    @cached_property
    def moments(self) -> list[Piecewise]:
        return self.curves(self.solved.moment)

    @cached_property
    def shears(self) -> list[Piecewise]:
        return self.curves(self.solved.shear)

    def diagrams(self, by: Combination) -> Diagrams:
        """With the live load on every span, or on those of `only`."""
        return self.solved.diagrams(factors(by), self.only or (True,) * len(self.beam.spans))

    def worst_at(
        self, effect: Effect, x: float, side: Side, sign: int, under: Sequence[Combination] = ()
    ) -> Worst:
        """The most that sign × the effect reaches at x, and how."""
        pattern = self.only or effect.worst_pattern(x, side, sign)
        return self._worst(
            lambda by: sign * float(effect.under(by, pattern)(x, side)), pattern, under
        )

    def worst_shear(self, span: Span, j: int, inset: float = 0.0) -> Worst:
        """The largest shear, `inset` from support j. It is negative if it holds the span down."""
        side = side_of(span, j)
        sign = 1 if side == "right" else -1
        x = self.beam.supports[j].x + sign * inset
        up, down = (self.worst_at(self.solved.shear, x, side, way) for way in (sign, -sign))
        return up if at_most(down.size, up.size) else Worst(-down.size, down.arrangement)

    def worst_reaction(self, j: int, sign: int, under: Sequence[Combination] = ()) -> Worst:
        pattern = self.only or self.solved.reaction_pattern(j, sign)
        return self._worst(lambda by: sign * self.solved.reactions(by, pattern)[j], pattern, under)

    def lifts(self, j: int, under: Sequence[Combination] = ()) -> bool:
        """Whether the beam can pull up on support j."""
        return bool(self.worst_reaction(j, -1, under).size > 1e-9 * abs(self.solved.forces).max())

    def _worst(
        self, value: Callable[[Factors], float], pattern: Pattern, under: Sequence[Combination]
    ) -> Worst:
        found = [(float(value(factors(each))), each) for each in under or self.factored]
        most = max(size for size, _ in found)
        size, by = next(each for each in found if at_most(most, each[0]))
        return Worst(
            size, Arrangement(by, (False,) * len(pattern) if by is DEAD_ALONE else pattern)
        )
