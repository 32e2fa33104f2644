"""A beam with its supports and service loads."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from string import ascii_uppercase
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

import numpy as np

from rccourse.errors import InputError, quoted
from rccourse.mechanics import statics
from rccourse.model.base import Model, checks_arguments, read_list, read_model
from rccourse.model.loads import GivenLoad, Load, read_loads
from rccourse.units.kinds import SPAN, System, system_of, typed
from rccourse.units.numbers import at_most
from rccourse.units.reading import Given, read, read_choice, read_count
from rccourse.units.registry import Quantity, plain

Support: TypeAlias = Literal["simple", "cantilever", "continuous"]
End: TypeAlias = Literal["pinned", "fixed", "free"]

LETTERS = ascii_uppercase  # supports are lettered from the left, and spans numbered from 1
MOST_SPANS = len(LETTERS) - 1
_MOST_UNEQUAL = 100  # longest span over shortest


class Span(NamedTuple):
    """Where one span lies, in mm. `left` and `right` count supports from 0; a free end has None."""

    number: int
    start: float
    end: float
    left: int | None
    right: int | None

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def overhangs(self) -> bool:
        return self.left is None or self.right is None

    @property
    def ends(self) -> tuple[int, ...]:
        return tuple(j for j in (self.left, self.right) if j is not None)


@dataclass(frozen=True, init=False, repr=False)
class Spanning(Model):
    """The spans and supports that a beam and a one-way slab have in common."""

    span: Quantity | tuple[Quantity, ...]
    support: Support
    left: End
    right: End

    def _set_spans(self, span: object, support: object, left: object, right: object) -> None:
        lengths = _read_spans(span)
        kind = read_choice(support, "support", get_args(Support))
        ends = read_choice(left, "left", get_args(End)), read_choice(right, "right", get_args(End))
        continuous = len(lengths) > 1 or ends != ("pinned", "pinned")
        if kind == "cantilever" and continuous:
            raise InputError(
                'support = "cantilever" is one span, fixed at x = 0: give one span and leave out '
                'left and right. For an overhang, give a list of spans and right="free".',
                "support",
            )
        if kind == "continuous" and not continuous:
            raise InputError(
                'support = "continuous" needs a list of spans, like span=["20 ft", "24 ft"].',
                "support",
            )
        if "fixed" not in ends and len(lengths) + 1 - ends.count("free") < 2:
            raise InputError(
                f"left = {ends[0]!r} and right = {ends[1]!r} leave too few supports, so it would "
                "fall. A free end makes the outer span an overhang: add a span, or fix an end.",
                "left",
            )
        self._set(
            span=lengths if len(lengths) > 1 else lengths[0],
            support="continuous" if continuous else kind,
            left=ends[0],
            right=ends[1],
        )

    def _values(self) -> dict[str, Any]:
        # "continuous" follows from the rest, which a copy may change.
        return super()._values() | ({"support": "simple"} if self.is_continuous else {})

    @property
    def is_continuous(self) -> bool:
        """Anything but a simple span or a cantilever."""
        return self.support == "continuous"

    @property
    def lengths(self) -> tuple[Quantity, ...]:
        return self.span if isinstance(self.span, tuple) else (self.span,)

    @property
    def system(self) -> System:
        return system_of(*self.lengths)

    @cached_property
    def edges(self) -> tuple[float, ...]:
        """Where each span starts, and the last one ends, in mm."""
        return tuple(accumulate(map(plain, self.lengths), initial=0.0))

    @property
    def length_mm(self) -> float:
        """From end to end. The unit is in the name so that nobody takes it for a quantity."""
        return self.edges[-1]

    @property
    def _holds(self) -> list[End]:
        if self.support == "cantilever":
            return ["fixed", "free"]
        inner: list[End] = ["pinned"] * (len(self.lengths) - 1)
        return [self.left, *inner, self.right]

    @cached_property
    def supports(self) -> tuple[statics.Support, ...]:
        held = zip(self.edges, self._holds, strict=True)
        return tuple(statics.Support(x, how == "fixed") for x, how in held if how != "free")

    @cached_property
    def spans(self) -> tuple[Span, ...]:
        at = {support.x: j for j, support in enumerate(self.supports)}
        numbered = enumerate(pairwise(self.edges), start=1)
        return tuple(Span(i, a, b, at.get(a), at.get(b)) for i, (a, b) in numbered)

    def restrains(self, j: int) -> bool:
        """Whether there can be a moment at support j: all but a pin at the very end."""
        support = self.supports[j]
        return support.fixed or 0 < support.x < self.length_mm


def _read_spans(value: object) -> tuple[Quantity, ...]:
    if isinstance(getattr(value, "magnitude", None), np.ndarray) and np.ndim(value.magnitude):  # type: ignore[attr-defined]
        value = iter(value)  # type: ignore[call-overload]
    given = read_list(value, "span", MOST_SPANS)
    if not given:
        raise InputError('span is empty. Give a length like "20 ft", or a list of them.', "span")
    names = [f"span {i + 1}" for i in range(len(given))] if len(given) > 1 else ["span"]
    lengths = tuple(read(each, SPAN, name) for each, name in zip(given, names, strict=True))
    shortest, longest = min(lengths, key=plain), max(lengths, key=plain)
    if not at_most(plain(longest), _MOST_UNEQUAL * plain(shortest)):
        raise InputError(
            f"span has both {typed(shortest)} and {typed(longest)}. The longest may be at most "
            f"{_MOST_UNEQUAL} times the shortest: check their units.",
            "span",
        )
    return lengths


@dataclass(frozen=True, init=False, repr=False)
class Beam(Spanning):
    """A beam under unfactored dead and live loads.

    One `span` is simple, or with `support="cantilever"` fixed at x = 0. A list of up to 25 spans
    is continuous. The `left` and `right` ends are "pinned", "fixed" or "free"; a free end makes
    the outer span an overhang.

    A load is "1.5 kip/ft", "20 kip at 10 ft", (P, x), "2 kip/ft from 0 ft to 10 ft", or a list
    of those, with x from the left end of the whole beam. "0 to 2 kip/ft" is a triangle along the
    whole beam, and "1 to 3 kip/ft from 4 to 10 ft" a trapezoid. Leave self-weight out: it is added
    from the section.
    """

    dead: tuple[Load, ...]
    live: tuple[Load, ...]

    @checks_arguments
    def __init__(
        self,
        span: Given | Sequence[Given],
        support: Support = "simple",
        dead: Sequence[GivenLoad] | GivenLoad = (),
        live: Sequence[GivenLoad] | GivenLoad = (),
        *,
        left: End = "pinned",
        right: End = "pinned",
    ) -> None:
        self._set_spans(span, support, left, right)
        self._set(dead=read_loads(dead, "dead"), live=read_loads(live, "live"))
        for name, loads in (("dead", self.dead), ("live", self.live)):
            for load in loads:
                if not all(at_most(plain(x), self.length_mm) for x in load.positions):
                    raise InputError(
                        f"the {name} load '{load}' is off the beam. Positions run from 0 to "
                        f"{self.extent}.",
                        name,
                    )

    @property
    def extent(self) -> str:
        """Its length, for messages."""
        if isinstance(self.span, tuple):
            return f"the sum of the spans, {SPAN.show(self.length_mm, self.system, 6)}"
        return f"span = {typed(self.span)}"


def read_single_span(value: object, calculation: str) -> Beam:
    """For a calculation that takes only a simple span or a cantilever."""
    beam = read_model(value, Beam, "beam")
    if beam.is_continuous:
        raise InputError(
            f"{calculation} takes a simple span or a cantilever, but this beam has several spans "
            "or a fixed or free end. analyze_beam and design_beam take such a beam.",
            "beam",
        )
    return beam


def read_span(beam: Beam, number: object) -> Span:
    """The span that a calculation on one span is about."""
    count = len(beam.spans)
    if number is None and count > 1:
        raise InputError(
            f"beam has {count} spans, and this works on one: add span=1, or any up to {count}.",
            "span",
        )
    if number is not None and not isinstance(number, int | float | np.integer):
        raise InputError(
            f"span = {quoted(number)} must be a span's number, from 1 to {count}.", "span"
        )
    return beam.spans[0 if number is None else read_count(number, "span", 1, count) - 1]
