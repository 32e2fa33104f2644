"""Concrete stresses in a prestressed simple span, at transfer and in service."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from string import ascii_uppercase

import numpy as np

from rccourse.aci import prestress
from rccourse.aci.editions import DEFAULT_CODE
from rccourse.aci.prestress import StressClass
from rccourse.figures import Picture
from rccourse.figures.prestress_stresses import StressDiagram, stresses_picture
from rccourse.model.beam import Beam
from rccourse.model.section import Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Expr, Symbol
from rccourse.topics.common.folds import summary
from rccourse.topics.prestress import prestress_span
from rccourse.topics.prestress.prestress_cracked import write_cracked_section
from rccourse.topics.prestress.prestress_losses import PrestressLosses
from rccourse.topics.prestress.prestress_span import (
    FIBRES,
    WHEN,
    Fibre,
    PrestressedSpan,
    Profile,
    Stage,
    Station,
    StressLimit,
)
from rccourse.topics.prestress.prestress_steps import write_member
from rccourse.units.kinds import SMALL_STRESS, SPAN
from rccourse.units.numbers import close
from rccourse.units.reading import Given
from rccourse.units.registry import Quantity

_MARKS = {"transfer": "i", "sustained": "s", "full": ""}
_VERDICTS = {
    "U": "the bottom stays uncracked in service.",
    "T": "it may crack lightly under full load.",
    "C": "it cracks in service, so its cracked section is checked.",
}


@dataclass(frozen=True, eq=False, repr=False)
class PrestressStresses(Result):
    """Compression is positive. `fi` is at transfer, `fs` under sustained and `f` under full load.

    Each is at midspan unless it ends in `_end`. `ft` is the greatest tension at the bottom
    anywhere in the span, which sets `stress_class`. Only Class C has a `Deltafps`.
    """

    section: Section
    stress_class: StressClass
    losses: PrestressLosses | None

    fi_top = Output[Quantity]()
    fi_bottom = Output[Quantity]()
    fs_top = Output[Quantity]()
    fs_bottom = Output[Quantity]()
    f_top = Output[Quantity]()
    f_bottom = Output[Quantity]()
    fi_top_end = Output[Quantity]()
    fi_bottom_end = Output[Quantity]()
    f_top_end = Output[Quantity]()
    f_bottom_end = Output[Quantity]()
    ft = Output[Quantity]()
    Deltafps = Output[Quantity | None]()

    headline = ("fi_top", "fi_bottom", "f_top", "f_bottom", "Deltafps")

    def picture(self) -> Picture:
        def values(*names: str) -> tuple[float, ...]:
            return tuple(self.sheet[name].value for name in names)

        tension = "Ft_U" if self.stress_class == "U" else "Ft_T"
        diagrams = [
            StressDiagram(
                "Ends, at transfer", *values("fi_top_end", "fi_bottom_end", "Fti_end", "Fci_end")
            ),
            StressDiagram("Midspan, at transfer", *values("fi_top", "fi_bottom", "Fti", "Fci")),
            StressDiagram("Midspan, full load", *values("f_top", "f_bottom", tension, "Fc")),
        ]
        return stresses_picture(self.section, diagrams, self.stress_class, self.sheet.system)


@calculation
def prestress_stresses(
    beam: Beam,
    section: Section,
    fci: Given,
    fpt: Given | None = None,
    profile: Profile = "straight",
    *,
    dp_end: Given | None = None,
    harp: float = 0.5,
    sustained: float = 0.0,
    end_zone: Given | None = None,
    code: str = DEFAULT_CODE,
) -> PrestressStresses:
    """Top and bottom stresses against the code's limits, and the member's class: U, T or C.

    `section` is at midspan, and its weight is added to the loads. `fci` is its strength at
    transfer. Give the strand stress just after transfer, `fpt`, and the section's `fse`; or
    neither, to take both from `prestress_losses`.

    `profile` is "straight", "harped" or "parabolic". The last two rise to a depth `dp_end` at the
    supports (the centroid if left out). A harped tendon is held down at `harp` times the span from
    each support. `sustained` is the share of live load that stays. The higher limits for the ends
    apply within `end_zone` of a support, which is the depth h if left out.
    """
    member = write_member("Stresses in a prestressed beam", beam, section, fci, code)
    span = prestress_span.write_span(member, fpt, profile, dp_end, harp, sustained, end_zone)
    sheet = member.sheet
    with sheet.folded("Stress limits") as fold:
        limits = prestress_span.write_transfer_limits(member)
        in_service = prestress_span.write_service_limits(member)
        most_U, most_T = (prestress.class_limit(sheet, member.fc, name) for name in ("U", "T"))
        fold.conclusion = summary(*dict.fromkeys(each.within for each in limits + in_service))

    sheet.heading("Stresses at midspan, compression positive")
    middle = span.write_midspan()
    for stage in ("transfer", "full"):
        _write_faces(span, stage, middle.e, middle.moments[stage], "")
    with sheet.folded("Under sustained load") as fold:
        faces = _write_faces(span, "sustained", middle.e, middle.moments["sustained"], "")
        fold.conclusion = summary(*faces)
    with sheet.folded("At the ends, where there is no moment") as fold:
        fold.conclusion = summary(*_write_faces(span, "transfer", span.path.e_end, None, "_end"))
        _write_faces(span, "full", span.path.e_end, None, "_end")

    sheet.heading("Class")
    sections = _WorkedSections(span, middle)
    worst, ft = _write_greatest_tension(sections)
    stress_class = prestress.classify(sheet, ft, most_U, most_T)
    if stress_class == "C":
        write_cracked_section(span, worst, uncracked=ft <= most_T)
    else:
        limits += in_service
    sheet.heading("Checks, each at its worst section")
    for limit, place in _worth_checking(span, limits):
        _check(sections, limit, place)
    sheet.conclusion = f"Class {stress_class}: {_VERDICTS[stress_class]}"
    return PrestressStresses(
        sheet, section=member.section, stress_class=stress_class, losses=span.losses
    )


def _name(stage: Stage, fibre: Fibre, tag: str) -> str:
    return f"f{_MARKS[stage]}_{fibre}{tag}"


def _write_stress(
    span: PrestressedSpan, stage: Stage, fibre: Fibre, e: Expr, M: Expr | None, tag: str
) -> Symbol:
    P, S, Ag = span.forces[stage], span.moduli[fibre], span.member.Ag
    if fibre == "top":
        stress = P / Ag - P * e / S
        stress = stress if M is None else stress + M / S
    else:
        stress = P / Ag + P * e / S
        stress = stress if M is None else stress - M / S
    label = f"{fibre}, {WHEN[stage]}"
    return span.member.sheet.let(_name(stage, fibre, tag), stress, label, SMALL_STRESS)


def _write_faces(
    span: PrestressedSpan, stage: Stage, e: Expr, M: Expr | None, tag: str
) -> list[Symbol]:
    return [_write_stress(span, stage, fibre, e, M, tag) for fibre in FIBRES]


class _WorkedSections:
    """The sections worked so far, by place. Each new one is folded away and takes a letter."""

    def __init__(self, span: PrestressedSpan, middle: Station) -> None:
        self.span = span
        self._stations = {span.path.L.value / 2: ("", middle)}  # each with its symbols' tag

    def stress(self, place: float, stage: Stage, fibre: Fibre) -> tuple[Station, Symbol]:
        span, sheet = self.span, self.span.member.sheet
        place = next((known for known in self._stations if close(known, place)), place)
        if place in self._stations:
            tag, station = self._stations[place]
            if (name := _name(stage, fibre, tag)) in sheet:
                return station, sheet[name]
        with sheet.folded(f"Working for the {fibre} {WHEN[stage]}, at {span.describe(place)}"):
            if place not in self._stations:
                tag = f"_{ascii_uppercase[len(self._stations) - 1]}"
                x = sheet.found(f"x{tag}", place, "from the left", SPAN)
                self._stations[place] = tag, span.write_station(x, tag)
            tag, station = self._stations[place]
            M = station.moments[stage]
            return station, _write_stress(span, stage, fibre, station.e, M, tag)


def _write_greatest_tension(sections: _WorkedSections) -> tuple[Station, Symbol]:
    span = sections.span
    height = -span.pressure_line("full", span.turning_points)
    highest = np.argmax(height >= height.max() - span.round_off)
    station, stress = sections.stress(float(span.turning_points[highest]), "full", "bottom")
    label = "greatest tension at the bottom"
    return station, span.member.sheet.let("ft", -stress, label, SMALL_STRESS)


def _worth_checking(
    span: PrestressedSpan, limits: Sequence[StressLimit]
) -> Iterator[tuple[StressLimit, float]]:
    """Each limit with its worst place. Of top and bottom, the safer is left out if it passes."""
    alike: dict[tuple[Stage, bool], list[tuple[float, StressLimit, float]]] = {}
    for limit in limits:
        place, _, room = span.tightest([limit])
        spare = room / span.moduli[limit.fibre].value
        alike.setdefault((limit.stage, limit.tension), []).append((spare, limit, place))
    for pair in alike.values():
        worse, safer = sorted(pair, key=lambda each: each[0])
        yield worse[1:]
        if safer[0] < 0:
            yield safer[1:]


def _check(sections: _WorkedSections, limit: StressLimit, place: float) -> None:
    span, sheet, stage = sections.span, sections.span.member.sheet, limit.stage
    if place == 0:
        stress = sheet[_name(stage if stage == "transfer" else "full", limit.fibre, "_end")]
    else:
        stress = sections.stress(place, stage, limit.fibre)[1]
    most = limit.at_end if span.near_end(np.array(place)) else limit.within
    within = stress >= -most if limit.tension else stress <= most
    sheet.check(within, f"{limit.label}, at {span.describe(place)}", _remedy(limit), limit.clause)


def _remedy(limit: StressLimit) -> str:
    if not limit.from_below:
        return "Lower the tendon there, or use a larger section or stronger concrete."
    if limit.stage != "transfer":
        return "Raise the tendon there, or use fewer strands or stronger concrete."
    bars = " The code also allows top bars that carry all the tension." * limit.tension
    return f"Raise the tendon there, use fewer strands, or wait for a higher {{fci}}.{bars}"
