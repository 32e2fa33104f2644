"""The effective moment of inertia of a continuous span."""

from collections.abc import Iterable
from dataclasses import dataclass

from rccourse.aci import span_inertia
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet, read_edition
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.figures.stiffness import span_inertia_picture
from rccourse.model.base import read_list
from rccourse.result import Output, Result, calculation
from rccourse.topics.service.section_properties import SectionProperties
from rccourse.units.kinds import INERTIA, system_of
from rccourse.units.reading import Given, read
from rccourse.units.registry import Quantity

_PLACES = {"mid": "Midspan", "end": "Continuous end", "left": "Left end", "right": "Right end"}


@dataclass(frozen=True, eq=False, repr=False)
class AverageInertia(Result):
    _places: tuple[str, ...]

    Ie = Output[Quantity]()

    headline = ("Ie",)

    def picture(self) -> Picture:
        along = [place for place in ("left", "mid", "end", "right") if place in self._places]
        sections = {_PLACES[place]: self.sheet[f"Ie_{place}"].value for place in along}
        return span_inertia_picture(sections, self.sheet["Ie"].value, self.sheet.system)


@calculation
def average_inertia(
    mid: SectionProperties | Given, *ends: SectionProperties | Given, code: str | None = None
) -> AverageInertia:
    """One `Ie` for a span, from its positive section and the negative one at each continuous end.

    Each is a result of `section_properties(section, Ma=...)`, or a value such as "6432 in^4".
    The edition is that of the results, unless only values are given.
    """
    listed = [end for given in ends for end in read_list(given, "ends", 2)]
    if len(listed) > 2:
        raise InputError(f"ends has {len(listed)} sections, but a span has only two ends.")
    names = ("left", "right") if len(listed) == 2 else ("end",) * len(listed)
    places = {"mid": mid, **dict(zip(names, listed, strict=True))}
    values = {place: _read_inertia(given, place) for place, given in places.items()}
    worked = {place: each for place, each in places.items() if isinstance(each, SectionProperties)}
    system = system_of(*values.values())
    sheet = CodeSheet("Average inertia of a span", system, _edition(worked.values(), code))

    for place, result in worked.items():
        sheet.include(result.sheet, title=f"{_PLACES[place]}, in {result.bending} bending")
        if (result.bending == "positive") != (place == "mid"):
            sheet.warn(
                f"{_PLACES[place]} is in {result.bending} bending. The rule expects the positive "
                "section first, then the negative ones."
            )
    middle, *supports = [
        sheet.given(f"Ie_{place}", value, _PLACES[place].lower()) for place, value in values.items()
    ]
    span_inertia.average_inertia(sheet, middle, supports)
    return AverageInertia(sheet, tuple(places))


def _read_inertia(given: object, place: str) -> Quantity:
    name = "mid" if place == "mid" else f"the {_PLACES[place].lower()}"
    if isinstance(given, SectionProperties):
        if given.Ie is None:
            raise InputError(f"{name} has no Ie. Give section_properties its service moment Ma.")
        return given.Ie
    return read(given, INERTIA, name)


def _edition(results: Iterable[SectionProperties], code: str | None) -> str:
    editions = {result.sheet.basis for result in results}
    if code is not None:
        editions.add(read_edition(code).name)
    if len(editions) > 1:
        raise InputError(
            f"code: {' and '.join(sorted(editions))} are mixed, and their rules for Ie may "
            "differ. Work every section to the same edition."
        )
    return editions.pop() if editions else DEFAULT_CODE
