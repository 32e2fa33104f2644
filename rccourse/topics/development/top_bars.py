"""How far the bars over a support run, in a continuous beam or slab."""

from collections.abc import Sequence

import numpy as np

from rccourse.aci.editions import CodeSheet
from rccourse.mechanics.piecewise import Piecewise
from rccourse.model.beam import LETTERS, Span
from rccourse.sheet.expression import Constant, Expr, Symbol, as_expr, ceil, maximum
from rccourse.topics.loads.envelope import Envelope
from rccourse.topics.loads.places import beside_name
from rccourse.units.kinds import SPAN


def write_run(
    sheet: CodeSheet,
    envelope: Envelope,
    j: int,
    ld: Symbol,
    l_ext: Symbol,
    support_width: Symbol | None,
    custom: Sequence[Expr] = (),
) -> tuple[float, float]:
    """Where the bars over support j start and end, in mm. They go at least `custom` each way.

    All of them pass the farthest point of inflection by `l_ext`, so none stops in a tension zone.
    """
    beam, step = envelope.beam, sheet.code.value("0.25 ft", "0.05 m")
    start = end = x = beam.supports[j].x
    developed = ld if support_width is None else ld + support_width / 2
    lowest = envelope.bounds(envelope.solved.moment, -1, envelope.factored)
    for span in (span for span in beam.spans if j in span.ends):
        name, right = beside_name(span, j), span.left == j
        side = f"{'right' if right else 'left'} of {LETTERS[j]}"
        L = Constant(span.length, SPAN.dimension, SPAN.unit(sheet.system))
        curves = [each.between(span.start, span.end) for each in lowest]
        if span.overhangs:
            far, why = as_expr(L), "to the tip"
        elif (turn := _inflection(curves, span, right)) is None:
            least = _least_negative(curves, span, right)
            x0 = sheet.found(f"x0_{name}", least, f"smallest negative moment, {side}", SPAN)
            far = ceil(maximum(x0 + developed, *custom), step)
            why = "the moment can be negative all along, so they lap"
        else:
            x0 = sheet.found(f"x0_{name}", turn, f"farthest inflection point, {side}", SPAN)
            far = ceil(maximum(x0 + maximum(l_ext, L / 16), developed, *custom), step)
            why = "past it, and developed"
        reach = sheet.let(f"l_{name}", far, f"length {side}: {why}", SPAN, "9.7.3.8.4").value
        if right:
            end = min(x + reach, beam.length_mm)
        else:
            start = max(x - reach, 0.0)
    return start, end


def _least_negative(curves: Sequence[Piecewise], span: Span, from_left: bool) -> float:
    """Where the bars from the two supports hand over. Near is enough, as they overlap there."""
    x = np.linspace(0, span.length, 101)
    at = float(x[np.min([curve(x) for curve in curves], axis=0).argmax()])
    return at if from_left else span.length - at


def _inflection(curves: Sequence[Piecewise], span: Span, from_left: bool) -> float | None:
    """From one support to where no pattern gives negative moment; None if there is none."""
    reach = 0.0
    for curve in curves:
        top, noise = curve.extreme(1), 1e-9 * abs(curve.largest().value)
        if top.value < -noise:
            return None
        # Under downward loads it rises to one peak, so it crosses zero at most once on each side.
        corners = [peak.x for peak in curve.peaks() if peak.value >= -noise]
        clear = [*corners, *curve.crossings()]
        reach = max(reach, min(clear) if from_left else span.length - max(clear))
    return reach
