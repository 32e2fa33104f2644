"""The effective moment of inertia of a continuous span."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from rccourse.aci import service
from rccourse.aci.editions import read_edition
from rccourse.figures.scene import Pad
from rccourse.model.base import read_list
from rccourse.topics import (
    DEFAULT_CODE,
    INERTIA,
    CodeSheet,
    Input,
    InputError,
    Output,
    Panel,
    Picture,
    Quantity,
    Result,
    Symbol,
    System,
    calculation,
    system_of,
)
from rccourse.topics.service.section_properties import SectionProperties, inertia_axis, inertia_text
from rccourse.units.reading import read
from rccourse.units.registry import plain

_PLACES = {"mid": "Midspan", "end": "Continuous end", "left": "Left end", "right": "Right end"}


@calculation
def average_inertia(
    mid: SectionProperties | Input, *ends: SectionProperties | Input, code: str | None = None
) -> "AverageInertia":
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
    sheet = CodeSheet(
        "Average moment of inertia of a span", system, _edition(worked.values(), code)
    )

    for place, result in worked.items():
        sheet.include(result.sheet, title=f"{_PLACES[place]}, in {result.bending} bending")
        if (result.bending == "positive") != (place == "mid"):
            sheet.warn(
                f"{_PLACES[place]} is in {result.bending} bending. The rule expects the positive "
                "section first, then the negative ones."
            )
    sections = {
        place: sheet.given(f"Ie_{place}", value, _PLACES[place].lower())
        for place, value in values.items()
    }
    middle, *supports = sections.values()
    service.average_inertia(sheet, middle, supports)
    return AverageInertia(sheet, working=sections)


def _read_inertia(given: object, place: str) -> Quantity:
    name = "mid" if place == "mid" else f"the {_PLACES[place].lower()}"
    if isinstance(given, SectionProperties):
        if given.Ie is None:
            raise InputError(
                f"{name} has no Ie. Give section_properties its service moment Ma.", name
            )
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


@dataclass(frozen=True, eq=False, repr=False)
class AverageInertia(Result):
    working: Mapping[str, Symbol]  # each section's Ie, by its place

    Ie = Output[Quantity]()

    headline = ("Ie",)

    def picture(self) -> Picture:
        along = [place for place in ("left", "mid", "end", "right") if place in self.working]
        sections = {_PLACES[place]: self.working[place].value for place in along}
        return span_inertia_picture(sections, plain(self.Ie), self.sheet.system)


def span_inertia_picture(sections: Mapping[str, float], Ie: float, system: System) -> Picture:
    """A bar for each named section, in order along the span."""
    title, per_unit = inertia_axis(system)
    panel = Panel(
        x_title="",
        y_title=title,
        x_ticks=dict(enumerate(sections)),
        height=280,
        pad=Pad(0, 2.1, 0.8, 0),
    )
    panel.include(x=(-0.6, len(sections) - 0.4))
    for i, value in enumerate(sections.values()):
        panel.rectangle((i - 0.25, i + 0.25), (0, value / per_unit), "capacity", name="section")
        panel.label(i, value / per_unit, inertia_text(value, system))
    average = f"{{Ie}} = {inertia_text(Ie, system)}"
    panel.hline(Ie / per_unit, "series2", name="average", legend=f"For the span, {average}")
    each = ", ".join(f"{name} {inertia_text(value, system)}" for name, value in sections.items())
    alt = f"Effective moment of inertia along the span: {each}. They average to {average}."
    return Picture([[panel]], alt, width=560)
