"""Places along a continuous member, and the results that belong to them."""

import math
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any, TypeAlias, TypeVar

from rccourse.errors import InputError, listed
from rccourse.mechanics.piecewise import Side
from rccourse.model.beam import LETTERS, Span, Spanning
from rccourse.model.section import Bending
from rccourse.result import Result
from rccourse.sheet.expression import Symbol
from rccourse.sheet.sheet import Sheet
from rccourse.units.kinds import LENGTH, MOMENT, SPAN, System, typed
from rccourse.units.numbers import at_most
from rccourse.units.reading import read
from rccourse.units.registry import Quantity, plain

Place: TypeAlias = str | int  # a support's letter, or a span's number
Done = TypeVar("Done")


def bending_at(place: Place) -> Bending:
    return "negative" if isinstance(place, str) else "positive"


def where(places: Sequence[Place]) -> str:
    """In words, such as "at B and C" or "in span 2"."""
    letters, numbers = ([str(at) for at in places if isinstance(at, kind)] for kind in (str, int))
    groups = (("at", letters), (f"in span{'s' * (len(numbers) > 1)}", numbers))
    said = (f"{word} {listed(at)}" for word, at in groups if at)
    return ", or ".join(said)


def once_each(alike: Mapping[Place, Hashable], work: Callable[[Place], Done]) -> dict[Place, Done]:
    """`work` at each place, shared by those that are `alike`, as in a symmetric beam."""
    done = {key: work(at[0]) for key, at in _grouped(alike.items()).items()}
    return {at: done[key] for at, key in alike.items()}


def titled(title: str, parts: Mapping[Any, Result]) -> dict[str, Sheet]:
    """The sheet of each distinct part, by a title that says where it belongs."""
    return {f"{title} {where(at)}": part.sheet for part, at in _grouped(parts.items()).items()}


def governing(moments: Mapping[Any, float]) -> Place:
    """Where the moment is largest; the leftmost of equals."""
    at: Place = max(moments, key=lambda place: float(f"{moments[place]:.9g}"))
    return at


def moments_at(
    moments: Mapping[Place, Symbol], system: System, places: Iterable[Place]
) -> tuple[Quantity, ...]:
    """The design moment at each place, or zero where there can be none."""
    return tuple(
        MOMENT.quantity(moments[at].value if at in moments else 0.0, system) for at in places
    )


def bars_in_words(face: str, bars: Mapping[Any, str]) -> str:
    grouped = _grouped(bars.items())
    said = (f"{each} ({where(at).partition(' ')[2]})" for each, at in grouped.items())
    words = "; ".join(said if len(grouped) > 1 else grouped)
    return f"{face} bars: {words}." if words else ""


def _grouped(items: Iterable[tuple[Place, Done]]) -> dict[Done, list[Place]]:
    places: dict[Done, list[Place]] = {}
    for at, item in items:
        places.setdefault(item, []).append(at)
    return places


def side_of(span: Span, j: int) -> Side:
    """The side of support j that the span is on."""
    return "right" if span.left == j else "left"


def beside_name(span: Span, j: int) -> str:
    """The end of a span, named by its support and the side it is on: "B_left"."""
    return f"{LETTERS[j]}_{side_of(span, j)}"


def beside_words(span: Span, j: int) -> str:
    """The same for a label: "left of B"."""
    return f"{side_of(span, j)} of {LETTERS[j]}"


def read_support_width(value: object, beam: Spanning) -> Quantity | None:
    if value is None:
        return None
    width = read(value, LENGTH, "support_width")
    shortest = min((b.x - a.x for a, b in pairwise(beam.supports)), default=math.inf)
    if at_most(shortest, 2 * plain(width)):
        raise InputError(
            f"support_width = {typed(width)} must be less than half of the span, "
            f"{SPAN.show(shortest, beam.system)}.",
            "support_width",
        )
    return width
