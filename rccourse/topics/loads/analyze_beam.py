"""Factored loads, reactions, shear and moment."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Literal, TypeAlias

import numpy as np

from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.aci.loads import (
    DEAD_ALONE,
    DEAD_AND_LIVE,
    FACTORED,
    SERVICE,
    Combination,
    flag_deep_beam,
)
from rccourse.errors import InputError, quoted
from rccourse.figures import Picture
from rccourse.mechanics.patterns import Pattern
from rccourse.mechanics.piecewise import Piecewise
from rccourse.mechanics.statics import Diagrams
from rccourse.model.base import read_list, read_model
from rccourse.model.beam import LETTERS, MOST_SPANS, Beam
from rccourse.model.section import Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Constant, maximum
from rccourse.sheet.sheet import Input
from rccourse.topics.common import section_steps
from rccourse.topics.loads import load_steps
from rccourse.topics.loads.continuous_steps import DesignValues, write_envelope
from rccourse.topics.loads.diagrams import Curves, beam_picture, envelope_picture
from rccourse.topics.loads.envelope import Arrangement, Envelope, factors
from rccourse.topics.loads.load_steps import (
    Loads,
    cantilever_reaction,
    less_loads_on_support,
    simple_reaction,
    write_largest_moment,
)
from rccourse.topics.loads.places import moments_at
from rccourse.units.kinds import FORCE, MOMENT, SPAN, Kind, typed
from rccourse.units.numbers import at_most
from rccourse.units.reading import read, read_choice, read_flag
from rccourse.units.registry import Quantity, plain

Bound: TypeAlias = Literal["largest", "upper", "lower"]


@calculation
def analyze_beam(
    beam: Beam,
    section: Section | None = None,
    *,
    live_on: Sequence[bool] | None = None,
    code: str = DEFAULT_CODE,
) -> BeamAnalysis:
    """Shear and moment under 1.4D and 1.2D + 1.6L. Self-weight is added if a section is given.

    A continuous beam gets the envelope of every pattern of live load, span by span. To see one
    pattern under 1.2D + 1.6L, give `live_on` a True or False for each span.
    """
    beam = read_model(beam, Beam, "beam")
    only = None if live_on is None else _read_pattern(live_on, beam)
    sheet = CodeSheet("Loads, shear and moment", beam.system, code)
    loads = load_steps.write_loads(sheet, beam)
    if section is None:
        sheet.note("No self-weight is added, because no section was given.")
    else:
        section = read_model(section, Section, "section")
        outline = section_steps.write_outline(sheet, section)
        loads = loads.with_self_weight(section_steps.write_self_weight(sheet, section, outline))
        check_proportions(sheet, beam, section)
        if section.tendons and beam.is_continuous:
            sheet.warn(
                "Prestress causes secondary moments in a continuous beam. They are left out."
            )
    if beam.is_continuous or only is not None:
        return _analyze_continuous(sheet, beam, loads, only)

    L, governing = loads.L, _governing(sheet, beam, loads)
    cases, shears, moments, uniform = {}, [], [], []
    for combination, mark, suffix in ((DEAD_AND_LIVE, "DL", ""), (DEAD_ALONE, "D", "_D")):
        with sheet.folded(f"Under {combination.name}", when=combination is not governing) as fold:
            factored = load_steps.combine(sheet, loads, combination, "u", suffix)
            if beam.support == "simple":
                left, right = (simple_reaction(factored, L, end) for end in (True, False))
                RA = sheet.let(f"RA{suffix}", left, "factored left reaction", FORCE)
                RB = sheet.let(f"RB{suffix}", right, "factored right reaction", FORCE)
                ends = [(RA, 0.0), (RB, L.value)]
            else:
                whole = cantilever_reaction(factored, L)
                RA = sheet.let(f"RA{suffix}", whole, "factored reaction", FORCE)
                ends = [(RA, 0.0)]
            largest = maximum(*(less_loads_on_support(R, factored, x, L) for R, x in ends))
            V = sheet.let(f"V_{mark}", largest, "largest shear", FORCE)
            M = write_largest_moment(sheet, beam, L, factored, f"M_{mark}", suffix, RA)
            fold.conclusion = f"The shear is {V} and the moment {M}."
        shears.append(V)
        moments.append(M)
        uniform += [load.size for load in factored if not load.places]
        cases[combination] = load_steps.solve(beam, factored)

    with sheet.folded("Under service loads") as fold:
        service = load_steps.combine(sheet, loads, SERVICE, "a", "")
        Ma = write_largest_moment(sheet, beam, L, service, "Ma", "_a")
        fold.conclusion = f"The moment for deflection is {{Ma}} = {Ma}."
    cases[SERVICE] = load_steps.solve(beam, service)

    sheet.heading("The larger of the two combinations")
    Vu = sheet.let("Vu", maximum(*shears), "design shear", clause="5.3.1")
    Mu = sheet.let("Mu", maximum(*moments), "design moment", clause="5.3.1")
    simple = beam.support == "simple"
    face = "bottom" if simple else "top"
    sheet.conclusion = f"{governing.name} gives the largest moment. The {face} is in tension."
    working = AnalysisWorking(
        Vu=Vu,
        Mu=Mu,
        Ma=Ma,
        moments={1 if simple else "A": Mu},
        peaks={1: cases[governing].moment.largest().x} if simple else {},
        shears={(1, j): Vu for j in beam.spans[0].ends},
        uniform=tuple(uniform),
        beam=beam,
        loads=loads,
        cases=cases,
    )
    return BeamAnalysis(sheet, beam=beam, working=working)


def _read_pattern(live_on: object, beam: Beam) -> Pattern:
    flags, count = read_list(live_on, "live_on", MOST_SPANS), len(beam.spans)
    if len(flags) != count:
        raise InputError(
            f"live_on = {quoted(live_on)} needs one True or False for each of the beam's "
            f"{count} spans, like {[i % 2 == 0 for i in range(count)]}.",
            "live_on",
        )
    return tuple(read_flag(flag, f"live_on for span {i + 1}") for i, flag in enumerate(flags))


def _analyze_continuous(
    sheet: CodeSheet, beam: Beam, loads: Loads, only: Pattern | None
) -> ContinuousAnalysis:
    envelope = Envelope.of(beam, loads.self_weight, only)
    values, governing = write_envelope(sheet, envelope, loads)
    if only is not None:
        sheet.conclusion += " This is one pattern: design for the envelope of them all."
    cases = {by: envelope.diagrams(by) for by in (*FACTORED, SERVICE)}
    working = AnalysisWorking(**vars(values), beam=beam, loads=loads, cases=cases)
    return ContinuousAnalysis(sheet, beam, working, _envelope=envelope, governing=governing)


def check_proportions(sheet: CodeSheet, beam: Beam, section: Section) -> None:
    longest, unit = max(beam.lengths, key=plain), SPAN.unit(beam.system)
    if plain(section.h) > plain(longest):
        raise InputError(
            f"span = {typed(longest)} is less than the depth h = {typed(section.h)}. "
            f'Did you mean "{longest.magnitude:g} {unit.label}"?'
            if at_most(plain(longest), longest.magnitude * unit.factor / 2)
            else f"h = {typed(section.h)} is more than the span, {typed(longest)}.",
            "span",
        )
    for span, length in zip(beam.spans, beam.lengths, strict=True):
        which = f"Span {span.number}" if len(beam.spans) > 1 else "The span"
        flag_deep_beam(sheet, Constant.of(length), Constant.of(section.h), span.overhangs, which)


def _governing(sheet: CodeSheet, beam: Beam, loads: Loads) -> Combination:
    def peak(combination: Combination) -> float:
        factored = load_steps.combine(sheet.scratch(), loads, combination, "u", "")
        return abs(load_steps.solve(beam, factored).moment.largest().value)

    return DEAD_AND_LIVE if at_most(peak(DEAD_ALONE), peak(DEAD_AND_LIVE)) else DEAD_ALONE


@dataclass(frozen=True)
class AnalysisWorking(DesignValues):
    """For calculations that build on an analysis. Curves are in N and mm."""

    beam: Beam
    loads: Loads
    cases: Mapping[Combination, Diagrams]  # with live load on every span, or as `live_on` says

    @cached_property
    def envelope(self) -> Envelope:
        """Over every pattern of live load."""
        return Envelope.of(self.beam, self.loads.self_weight)


@dataclass(frozen=True, eq=False, repr=False)
class BeamAnalysis(Result):
    beam: Beam
    working: AnalysisWorking

    Vu = Output[Quantity]()
    Mu = Output[Quantity]()
    Ma = Output[Quantity]()
    self_weight = Output[Quantity | None]("w_self")

    headline: ClassVar[tuple[str, ...]] = ("Vu", "Mu", "Ma")

    @property
    def _factored(self) -> dict[str, Diagrams]:
        return {by.name: self.working.cases[by] for by in FACTORED}

    @property
    def reactions(self) -> tuple[Quantity, ...]:
        """The largest factored upward force at each support, left to right."""
        per_support = zip(*(case.reactions for case in self._factored.values()), strict=True)
        largest = (max(reaction.force for reaction in each) for each in per_support)
        return tuple(FORCE.quantity(force, self.sheet.system) for force in largest)

    @property
    def service_reactions(self) -> tuple[Quantity, ...]:
        """Under the unfactored dead and live loads together, left to right."""
        reactions = self.working.cases[SERVICE].reactions
        return tuple(FORCE.quantity(each.force, self.sheet.system) for each in reactions)

    def shear(self, x: Input, case: str = "factored", bound: Bound = "largest") -> Quantity:
        """The shear just right of x, or just inside an end. `x` may be an array quantity.

        `case` is "factored" (the worse of the combinations), "1.4D", "1.2D + 1.6L" or "service".
        `bound` picks the "upper" or "lower" edge of the envelope in place of the "largest" in size.
        """
        return self._at(x, self._curves("shear", self._names(case)), FORCE, bound)

    def moment(self, x: Input, case: str = "factored", bound: Bound = "largest") -> Quantity:
        """The moment at x, positive with the bottom in tension. Arguments are as for `shear`."""
        return self._at(x, self._curves("moment", self._names(case)), MOMENT, bound)

    def _names(self, case: str) -> list[str]:
        case = read_choice(case, "case", ["factored", *(by.name for by in self.working.cases)])
        return list(self._factored) if case == "factored" else [case]

    def _curves(self, effect: str, names: list[str]) -> list[Piecewise]:
        return [
            getattr(case, effect) for by, case in self.working.cases.items() if by.name in names
        ]

    def _at(self, x: Any, curves: list[Piecewise], kind: Kind, bound: str) -> Quantity:
        many = isinstance(x, list | tuple) or np.ndim(getattr(x, "magnitude", 0)) > 0
        places = [plain(read(each, SPAN, "x", "not negative")) for each in (x if many else [x])]
        if not at_most(max(places, default=0), self.beam.length_mm):
            raise InputError(f"x = {quoted(x)} is off the beam: {self.beam.extent}.", "x")
        values = np.array([curve(places) for curve in curves])
        ranks = {"largest": np.abs(values), "upper": values, "lower": -values}
        worst = ranks[read_choice(bound, "bound", ranks)].argmax(axis=0)
        chosen = values[worst, np.arange(len(places))]
        return kind.quantity(chosen if many else float(chosen[0]), self.sheet.system)

    def picture(self) -> Picture:
        beam, sheet = self.beam, self.sheet
        dead, live = ([load.on(beam.length_mm) for load in case] for case in (beam.dead, beam.live))
        return beam_picture(
            beam.length_mm,
            beam.supports,
            dead,
            live,
            self._factored,
            sheet.system,
            self_weight=self.working.loads.self_weight,
            suffixes={DEAD_ALONE.name: "_D"},
        )


@dataclass(frozen=True, eq=False, repr=False)
class ContinuousAnalysis(BeamAnalysis):
    """Values are envelopes over every live-load pattern, unless `live_on` chose one.

    `service_reactions` have the live load on every span, or as `live_on` says. `governing` gives
    the combination and pattern behind a step, such as "Mu_B", "Mu_1" or "Vu_B_left".
    """

    _envelope: Envelope
    governing: Mapping[str, Arrangement]

    Mu_negative = Output[Quantity]("Mu_neg")
    Mu_positive = Output[Quantity]("Mu_pos")

    headline = ("Vu", "Mu_negative", "Mu_positive", "Ma")

    @property
    def _factored(self) -> dict[str, Diagrams]:
        return {each.name: self.working.cases[each] for each in self._envelope.factored}

    @property
    def reactions(self) -> tuple[Quantity, ...]:
        return tuple(self.sheet[f"Ru_{at}"].quantity for at in LETTERS[: len(self.beam.supports)])

    @property
    def negative_moments(self) -> tuple[Quantity, ...]:
        """The size of the largest factored negative moment at each support, left to right."""
        return moments_at(
            self.working.moments, self.beam.system, LETTERS[: len(self.beam.supports)]
        )

    @property
    def positive_moments(self) -> tuple[Quantity, ...]:
        """The largest factored positive moment in each span, left to right."""
        return moments_at(
            self.working.moments, self.beam.system, (span.number for span in self.beam.spans)
        )

    hogging, sagging = negative_moments, positive_moments  # their earlier names

    def _curves(self, effect: str, names: list[str]) -> list[Piecewise]:
        under = [each for each in (*FACTORED, SERVICE) if each.name in names]
        return self._envelope.curves(getattr(self._envelope.solved, effect), under)

    def picture(self) -> Picture:
        beam, solved = self.beam, self._envelope.solved
        every, only = self.working.envelope, self._envelope.only
        cases = dict.fromkeys(self.governing.values())
        lines = [
            [each.under(factors(by), on) for by, on in cases]
            for each in (solved.shear, solved.moment)
        ]
        return envelope_picture(
            beam,
            self.working.loads.self_weight,
            [plain(force) for force in self.reactions],
            Curves(every.curves(solved.shear), lines[0]),
            Curves(every.curves(solved.moment), lines[1]),
            only,
        )
