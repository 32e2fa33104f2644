"""Places along a continuous member, and the results that belong to them."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

from rccourse.errors import listed
from rccourse.model.section import Bending
from rccourse.result import Result
from rccourse.sheet.sheet import Sheet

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


def busiest(designs: Mapping[Any, Result]) -> Place:
    """Where `Mu` is largest; the leftmost of equals."""
    at: Place = max(designs, key=lambda place: float(f"{designs[place].sheet['Mu'].value:.9g}"))
    return at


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
