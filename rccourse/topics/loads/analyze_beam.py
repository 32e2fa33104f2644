"""Factored loads, reactions, shear and moment."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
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
from rccourse.figures.beams import beam_picture
from rccourse.figures.envelopes import Curves, envelope_picture
from rccourse.mechanics.patterns import Pattern
from rccourse.mechanics.piecewise import Piecewise
from rccourse.mechanics.statics import Diagrams
from rccourse.model.base import read_list, read_model
from rccourse.model.beam import LETTERS, MOST_SPANS, Beam
from rccourse.model.section import Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Constant, Symbol, maximum
from rccourse.topics.common import section_steps
from rccourse.topics.loads import continuous_steps, load_steps
from rccourse.topics.loads.envelope import Arrangement, Envelope, factors
from rccourse.topics.loads.envelope_steps import moments_at, write_envelope
from rccourse.topics.loads.load_steps import Loads, WrittenLoad
from rccourse.units.kinds import FORCE, MOMENT, SPAN, Kind, typed
from rccourse.units.numbers import at_most
from rccourse.units.reading import Given, read, read_choice, read_flag
from rccourse.units.registry import Quantity, plain

Bound: TypeAlias = Literal["largest", "upper", "lower"]


@dataclass(frozen=True, eq=False, repr=False)
class BeamAnalysis(Result):
    beam: Beam
    _cases: Mapping[str, Diagrams]  # by the name of the combination, in N and mm

    Vu = Output[Quantity]()
    Mu = Output[Quantity]()
    Ma = Output[Quantity]()
    self_weight = Output[Quantity | None]("w_self")

    headline: ClassVar[tuple[str, ...]] = ("Vu", "Mu", "Ma")

    @property
    def _factored(self) -> dict[str, Diagrams]:
        return {name: case for name, case in self._cases.items() if name != SERVICE.name}

    @property
    def reactions(self) -> tuple[Quantity, ...]:
        """The largest factored upward force at each support, left to right."""
        per_support = zip(*(case.reactions for case in self._factored.values()), strict=True)
        largest = (max(reaction.force for reaction in each) for each in per_support)
        return tuple(FORCE.quantity(force, self.sheet.system) for force in largest)

    @property
    def service_reactions(self) -> tuple[Quantity, ...]:
        """Under the unfactored dead and live loads together, left to right."""
        reactions = self._cases[SERVICE.name].reactions
        return tuple(FORCE.quantity(each.force, self.sheet.system) for each in reactions)

    def shear(self, x: Given, case: str = "factored", bound: Bound = "largest") -> Quantity:
        """The shear just right of x, or just inside an end. `x` may be an array quantity.

        `case` is "factored" (the worse of the combinations), "1.4D", "1.2D + 1.6L" or "service".
        `bound` picks the "upper" or "lower" edge of the envelope in place of the "largest" in size.
        """
        return self._at(x, self._curves("shear", self._names(case)), FORCE, bound)

    def moment(self, x: Given, case: str = "factored", bound: Bound = "largest") -> Quantity:
        """The moment at x, sagging positive. The arguments are as for `shear`."""
        return self._at(x, self._curves("moment", self._names(case)), MOMENT, bound)

    def _names(self, case: str) -> list[str]:
        case = read_choice(case, "case", ["factored", *self._cases])
        return list(self._factored) if case == "factored" else [case]

    def _curves(self, effect: str, names: list[str]) -> list[Piecewise]:
        return [getattr(self._cases[name], effect) for name in names]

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
        weight = load_steps.self_weight(sheet)
        return beam_picture(
            beam.length_mm,
            beam.supports,
            dead,
            live,
            self._factored,
            sheet.system,
            self_weight=weight,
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
        return {each.name: self._cases[each.name] for each in self._envelope.factored}

    @property
    def reactions(self) -> tuple[Quantity, ...]:
        return tuple(self.sheet[f"Ru_{at}"].quantity for at in LETTERS[: len(self.beam.supports)])

    @property
    def hogging(self) -> tuple[Quantity, ...]:
        """The size of the largest factored negative moment at each support, left to right."""
        return moments_at(self.sheet, LETTERS[: len(self.beam.supports)])

    @property
    def sagging(self) -> tuple[Quantity, ...]:
        """The largest factored positive moment in each span, left to right."""
        return moments_at(self.sheet, (span.number for span in self.beam.spans))

    def _curves(self, effect: str, names: list[str]) -> list[Piecewise]:
        under = [each for each in (*FACTORED, SERVICE) if each.name in names]
        return self._envelope.curves(getattr(self._envelope.solved, effect), under)

    def picture(self) -> Picture:
        beam, sheet, solved = self.beam, self.sheet, self._envelope.solved
        every, only = every_pattern(self), self._envelope.only
        cases = dict.fromkeys(self.governing.values())
        lines = [
            [each.under(factors(by), on) for by, on in cases]
            for each in (solved.shear, solved.moment)
        ]
        return envelope_picture(
            beam,
            load_steps.self_weight(sheet),
            [plain(force) for force in self.reactions],
            Curves(every.curves(solved.shear), lines[0]),
            Curves(every.curves(solved.moment), lines[1]),
            only,
        )


def diagrams_under(analysis: BeamAnalysis, combination: Combination) -> Diagrams:
    """In N and mm, for calculations that build on this one."""
    return analysis._cases[combination.name]


def every_pattern(analysis: BeamAnalysis) -> Envelope:
    """The envelope over all patterns of live load, in N and mm."""
    if isinstance(analysis, ContinuousAnalysis):
        return Envelope(analysis.beam, analysis._envelope.solved)
    weight = load_steps.self_weight(analysis.sheet)
    return Envelope(analysis.beam, continuous_steps.solve(analysis.beam, weight))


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
    return _analyze_single_span(sheet, beam, loads)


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
    envelope = Envelope(beam, continuous_steps.solve(beam, load_steps.self_weight(sheet)), only)
    governing = write_envelope(sheet, envelope, loads)
    if only is not None:
        sheet.conclusion += " This is one pattern: design for the envelope of them all."
    cases = {by.name: envelope.diagrams(by) for by in (*FACTORED, SERVICE)}
    return ContinuousAnalysis(
        sheet, beam=beam, _cases=cases, _envelope=envelope, governing=governing
    )


def _analyze_single_span(sheet: CodeSheet, beam: Beam, loads: Loads) -> BeamAnalysis:
    cases, shears, moments = {}, [], []
    governing = _governing(sheet, beam, loads)
    for combination, mark, suffix in ((DEAD_AND_LIVE, "DL", ""), (DEAD_ALONE, "D", "_D")):
        with sheet.folded(f"Under {combination.name}", when=combination is not governing) as fold:
            factored = load_steps.combine(sheet, loads, combination, "u", suffix)
            diagrams = cases[combination.name] = load_steps.solve(beam, factored)
            V = _write_shear(sheet, beam, factored, f"V_{mark}", suffix)
            M = _write_moment(sheet, beam, factored, diagrams, f"M_{mark}", suffix)
            fold.conclusion = f"The shear is {V} and the moment {M}."
        shears.append(V)
        moments.append(M)
    with sheet.folded("Under service loads") as fold:
        service = load_steps.combine(sheet, loads, SERVICE, "a", "")
        diagrams = cases[SERVICE.name] = load_steps.solve(beam, service)
        Ma = _write_moment(sheet, beam, service, diagrams, "Ma", "_a")
        fold.conclusion = f"The moment for deflection is {{Ma}} = {Ma}."

    sheet.heading("The larger of the two combinations")
    sheet.let("Vu", maximum(*shears), "design shear", clause="5.3.1")
    sheet.let("Mu", maximum(*moments), "design moment", clause="5.3.1")
    face = "bottom" if beam.support == "simple" else "top"
    sheet.conclusion = f"{governing.name} gives the largest moment. The {face} is in tension."
    return BeamAnalysis(sheet, beam=beam, _cases=cases)


def check_proportions(sheet: CodeSheet, beam: Beam, section: Section) -> None:
    longest, unit = max(beam.lengths, key=plain), SPAN.unit(beam.system)
    if plain(section.h) > plain(longest):
        raise InputError(
            f"span = {typed(longest)} is less than the depth h = {typed(section.h)}. "
            f'Did you mean "{longest.magnitude:g} {unit.label}"?'
            if at_most(plain(longest), longest.magnitude * unit.factor / 2)
            else f"h = {typed(section.h)} is more than the span, {typed(longest)}."
        )
    for span, length in zip(beam.spans, beam.lengths, strict=True):
        which = f"Span {span.number}" if len(beam.spans) > 1 else "The span"
        flag_deep_beam(sheet, Constant.of(length), sheet["h"], span.overhangs, which)


def _governing(sheet: CodeSheet, beam: Beam, loads: Loads) -> Combination:
    def peak(combination: Combination) -> float:
        factored = load_steps.combine(sheet.scratch(), loads, combination, "u", "")
        return abs(load_steps.solve(beam, factored).moment.largest().value)

    return DEAD_AND_LIVE if at_most(peak(DEAD_ALONE), peak(DEAD_AND_LIVE)) else DEAD_ALONE


def _write_shear(
    sheet: CodeSheet, beam: Beam, loads: list[WrittenLoad], name: str, suffix: str
) -> Symbol:
    L = sheet["L"]
    if beam.support == "cantilever":
        whole = load_steps.cantilever_reaction(loads, L)
        V = load_steps.less_loads_on_support(
            sheet.let(f"RA{suffix}", whole, "reaction", FORCE), loads, 0, L
        )
    else:
        RA = _write_reaction(sheet, loads, suffix, left=True)
        RB = _write_reaction(sheet, loads, suffix, left=False)
        V = maximum(
            load_steps.less_loads_on_support(RA, loads, 0, L),
            load_steps.less_loads_on_support(RB, loads, L.value, L),
        )
    return sheet.let(name, V, "largest shear", FORCE)


def _write_reaction(sheet: CodeSheet, loads: list[WrittenLoad], suffix: str, left: bool) -> Symbol:
    R = load_steps.simple_reaction(loads, sheet["L"], left)
    name, side = ("RA", "left") if left else ("RB", "right")
    return sheet.let(name + suffix, R, f"{side} reaction", FORCE)


def _write_moment(
    sheet: CodeSheet,
    beam: Beam,
    loads: list[WrittenLoad],
    diagrams: Diagrams,
    name: str,
    suffix: str,
) -> Symbol:
    L = sheet["L"]
    if beam.support == "cantilever":
        return sheet.let(name, load_steps.cantilever_moment(loads, L), "moment at the wall", MOMENT)
    if len(loads) == 1 and not loads[0].places:
        return sheet.let(name, loads[0].size * L**2 / 8, "moment at midspan")
    if f"RA{suffix}" not in sheet:
        _write_reaction(sheet, loads, suffix, left=True)
    peak = diagrams.moment.largest()
    x = sheet.found(f"xm{suffix}", peak.x, "where the shear changes sign", SPAN)
    return sheet.let(name, load_steps.moment_at(loads, sheet[f"RA{suffix}"], x), "largest moment")


def write_service_moment(
    sheet: CodeSheet, beam: Beam, loads: list[WrittenLoad], name: str, suffix: str
) -> Symbol:
    return _write_moment(sheet, beam, loads, load_steps.solve(beam, loads), name, suffix)
