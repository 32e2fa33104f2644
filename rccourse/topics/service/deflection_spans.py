"""What deflection needs to know of a span: its stiffness, and EI times its deflection."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from rccourse.aci import service
from rccourse.aci.loads import Combination
from rccourse.mechanics import statics
from rccourse.mechanics.patterns import Factors, Pattern, Patterns
from rccourse.mechanics.piecewise import Peak, Piecewise
from rccourse.model.beam import LETTERS, Span
from rccourse.topics import MOMENT, SPAN, Beam, CodeSheet, Expr, Symbol, total
from rccourse.topics.loads import load_steps
from rccourse.topics.loads.continuous_steps import Case, LoadsBySpan
from rccourse.topics.loads.envelope import Envelope, factors, in_words
from rccourse.topics.loads.load_steps import Loads, WrittenLoad
from rccourse.topics.service.section_properties import Stiffness, check_elastic, write_steel_stress


@dataclass(frozen=True)
class SingleSpan:
    """A simple span or a cantilever. `stiffness` is that of its section."""

    sheet: CodeSheet
    beam: Beam
    span: Span
    loads: Loads
    stiffness: Stiffness

    @property
    def L(self) -> Symbol:
        return self._length(self.span)

    def write_inertia(self, level: Combination, suffix: str) -> Symbol:
        acting = load_steps.combine(self.sheet, self.loads, level, "a", suffix)
        Ma = load_steps.write_largest_moment(
            self.sheet, self.beam, self.L, acting, f"Ma{suffix}", suffix
        )
        return self._effective(Ma, self.stiffness, "", suffix)

    def _effective(self, Ma: Symbol, of: Stiffness, place: str, suffix: str) -> Symbol:
        """`place` is "_mid", "_left" or "_right". Full service load has no `suffix`."""
        sheet = self.sheet
        Ie = service.effective_inertia(sheet, Ma, of.Mcr, of.Ig, of.Icr, f"Ie{place}{suffix}")
        if not suffix and (Ie < of.Ig or Ma > of.Mcr):
            fs = write_steel_stress(sheet, of, Ma, f"f_steel{place}")
            where = {"": "", "_mid": " in the span"}.get(place, f" at the {place[1:]} end")
            check_elastic(sheet, of, Ma, fs, where)
        return Ie

    def write_end_moments(self) -> None:
        """It has none to find."""

    def curve(self, by: Factors) -> Piecewise:
        """EI times the deflection along the span."""
        length = self.beam.length_mm
        acting = [load.on(length).scaled(by.dead) for load in self.loads.dead]
        acting += [load.on(length).scaled(by.live) for load in self.loads.live]
        return statics.solve(length, self.beam.supports, acting).EI_deflection

    def peak(self, curve: Piecewise) -> Peak:
        if not self.span.overhangs:
            return curve.largest()
        tip = self.span.length if self.span.right is None else 0.0
        return Peak(tip, float(curve(tip)), "right")

    def write_place(self, place: float, tag: str) -> Symbol | None:
        """Where a deflection is worked; None for a tip."""
        if self.span.overhangs:
            return None
        if abs(place / self.span.length - 0.5) < 1e-7:
            return self.sheet.let(f"xp{tag}", self.L / 2, "at midspan", SPAN)
        return self.sheet.found(f"xp{tag}", place, "where the slope is zero", SPAN)

    def EI_deflection(self, case: str, x: Symbol | None) -> Expr:
        """EI times the deflection under the "dead" or the "live" load."""
        loads = self.loads.dead if case == "dead" else self.loads.live
        return total(self._from_loads(load_steps.merged(loads), self.span, x))

    def _length(self, span: Span) -> Symbol:
        return self.loads.lengths[span.number - 1]

    def _from_loads(self, loads: list[WrittenLoad], span: Span, x: Symbol | None) -> list[Expr]:
        L = self._length(span)
        if x is None:
            return [load_steps.tip_deflection(load, L, span.right is None) for load in loads]
        return [load_steps.span_deflection(load, L, x) for load in loads]


@dataclass(frozen=True)
class ContinuousSpan(SingleSpan):
    """One span of a continuous beam, with live load on those spans that push it down.

    `ends` holds the stiffness at each support where it is continuous.
    """

    ends: Mapping[int, Stiffness]

    @cached_property
    def _solved(self) -> Patterns:
        return Envelope.of(self.beam, self.loads.self_weight).solved

    @cached_property
    def _pattern(self) -> Pattern:
        span = self.span
        tip = span.end if span.right is None else span.start
        x = tip if span.overhangs else span.start + span.length / 2
        return self._solved.deflection.worst_pattern(x, "right", 1)

    def write_inertia(self, level: Combination, suffix: str) -> Symbol:
        """Cracks stay, so each section is as soft as the worst pattern leaves it."""
        sheet, span, moment = self.sheet, self.span, self._solved.moment

        def negative(j: int, name: str) -> Symbol:
            M = -float(moment.bound(factors(level), -1)(self.beam.supports[j].x))
            return sheet.found(
                name, max(M, 0), f"negative moment at {LETTERS[j]}, worst pattern", MOMENT
            )

        if span.overhangs:
            Ma = negative(span.ends[0], f"Ma{suffix}")
            return self._effective(Ma, self.stiffness, "", suffix)
        M = moment.bound(factors(level), 1).between(span.start, span.end).extreme(1).value
        Ma = sheet.found(f"Ma_mid{suffix}", max(M, 0), "positive moment, worst pattern", MOMENT)
        mid, ends = self._effective(Ma, self.stiffness, "_mid", suffix), []
        for j, stiffness in self.ends.items():
            end = "_left" if j == span.left else "_right"
            ends.append(self._effective(negative(j, f"Ma{end}{suffix}"), stiffness, end, suffix))
        return service.average_inertia(sheet, mid, ends, f"Ie{suffix}")

    @cached_property
    def _cases(self) -> dict[str, Case]:
        placed, moment = LoadsBySpan(self.sheet, self.beam, self.loads), self._solved.moment
        dead, live = load_steps.merged(self.loads.dead), load_steps.merged(self.loads.live)
        acting = {
            "dead": ([dead] * len(self._pattern), Factors(1, 0)),
            "live": ([live if on else [] for on in self._pattern], Factors(0, 1)),
        }
        return {
            name: Case(placed, loads, moment.under(by, self._pattern), f"_{name}")
            for name, (loads, by) in acting.items()
        }

    @property
    def _back_span(self) -> Span | None:
        """The span that an overhang turns with."""
        beside = (each for each in self.beam.spans if self.span.ends[0] in each.ends)
        return next((each for each in beside if each != self.span), None)

    def write_end_moments(self) -> None:
        span = (self._back_span or self.span) if self.span.overhangs else self.span
        titles = {"dead": "dead load", "live": in_words(self._pattern)}
        for name, case in self._cases.items():
            with self.sheet.folded(f"Support moments under {titles[name]}"):
                case.write_support_moments(span.ends)

    def curve(self, by: Factors) -> Piecewise:
        whole = self._solved.deflection.under(by, self._pattern)
        return whole.between(self.span.start, self.span.end)

    def EI_deflection(self, case: str, x: Symbol | None) -> Expr:
        worked, span, L = self._cases[case], self.span, self.L
        if x is None:
            return self.EI_tip_deflection(case, span, self._back_span)
        terms = self._from_loads(worked.on(span), span, x)
        for j, lever in ((span.left, 2 * L - x), (span.right, L + x)):
            if M := worked.moment(j):
                terms.append(M * x * (L - x) * lever / (6 * L))
        return total(terms)

    def EI_tip_deflection(self, case: str, overhang: Span, behind: Span | None) -> Expr:
        """EI times the drop of a tip: the overhang bends, and turns with the span `behind`."""
        worked, L = self._cases[case], self._length(overhang)
        bent = self._from_loads(worked.on(overhang), overhang, None)
        turn = behind and worked.slope(behind, overhang.ends[0])
        if not (turn and turn.value):
            return total(bent)
        return total(bent) - turn * L if bent else -(turn * L)
