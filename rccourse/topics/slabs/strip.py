"""The strip of a slab that is designed as a beam, and what its loads demand of it."""

from typing import NamedTuple

from rccourse.aci.coefficients import Ends
from rccourse.errors import InputError
from rccourse.model.bars import Bar
from rccourse.model.beam import LETTERS, Beam
from rccourse.model.section import Section
from rccourse.sheet.expression import Symbol
from rccourse.topics.loads.analyze_beam import BeamAnalysis, analyze_beam, every_pattern
from rccourse.topics.loads.envelope import Envelope
from rccourse.topics.loads.moment_coefficients import MomentCoefficients, moment_coefficients
from rccourse.topics.loads.places import Place
from rccourse.units.registry import Quantity


class Strip(NamedTuple):
    """Everything but the thickness. A `bar` of None is the designer's to choose."""

    beam: Beam
    b: Symbol
    fc: Symbol
    fy: Symbol
    cover: Symbol
    support_width: Symbol | None
    bar: Bar | None
    by_coefficients: bool
    ends: Ends | None


class Demands(NamedTuple):
    """The strip's analysis at one thickness, by either method, and its exact envelope."""

    loads: BeamAnalysis | MomentCoefficients
    envelope: Envelope

    def named(self, symbol: str, place: Place) -> Symbol:
        """Such as `Mu` at "B". A simple span or cantilever has just one of each."""
        continuous = self.envelope.beam.is_continuous
        return self.loads.sheet[f"{symbol}_{place}" if continuous else symbol]

    def moments(self) -> dict[Place, Symbol]:
        """At each support that hogs, and then in each span."""
        beam = self.envelope.beam
        where: list[Place] = [
            at
            for at in LETTERS[: len(beam.supports)]
            if beam.support == "cantilever" or f"Mu_{at}" in self.loads.sheet
        ]
        where += [span.number for span in beam.spans if not span.overhangs]
        return {at: self.named("Mu", at) for at in where}


def analyze_strip(strip: Strip, h: Quantity, code: str) -> Demands:
    section = Section(strip.b.quantity, h, strip.fc.quantity, strip.fy.quantity)
    if not strip.by_coefficients:
        exact = analyze_beam(strip.beam, section, code=code)
        return Demands(exact, every_pattern(exact))
    width = strip.support_width.quantity if strip.support_width else None
    loads = moment_coefficients(strip.beam, section, strip.ends, width, slab=True, code=code)
    if loads.wu is None:
        raise InputError(
            'method = "coefficients" needs two or more spans and no overhang. Use "exact".',
            "method",
        )
    return Demands(loads, every_pattern(loads.exact))
