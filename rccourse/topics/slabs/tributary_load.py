"""The load that a one-way slab hands to a beam beneath it."""

from dataclasses import dataclass

import numpy as np

from rccourse.aci import materials
from rccourse.figures.captions import amount, stated
from rccourse.figures.loads import places_panel
from rccourse.figures.scene import Pad
from rccourse.mechanics import statics
from rccourse.model.beam import LETTERS, Spanning
from rccourse.model.slab import Slab
from rccourse.topics import (
    AREA_LOAD,
    DEFAULT_CODE,
    LINE_LOAD,
    SPAN,
    CodeSheet,
    Expr,
    InputError,
    Output,
    Panel,
    Picture,
    Quantity,
    Result,
    calculation,
    read_choice,
    read_flag,
    read_model,
    total,
)
from rccourse.topics.loads import load_steps
from rccourse.units.registry import plain

_FAR_OUT = 1.15  # what the code's own coefficients allow for continuity (6.5.4)


@calculation
def tributary_load(
    slab: Slab, under: str | None = None, self_weight: bool = True, *, code: str = DEFAULT_CODE
) -> "TributaryLoad":
    """The line loads on the beam `under` one of the slab's supports, lettered from the left.

    Left out, it is the first interior support, or A if there is none. With `self_weight=False` the
    slab's own weight is left out, as `design_beam` needs when it is given the beams' `spacing`.
    """
    slab = read_model(slab, Slab, "slab")
    sheet = CodeSheet("From slab to beam", slab.system, code)
    letters = list(LETTERS[: len(slab.supports)])
    usual = "B" if len(letters) > 2 else "A"
    at = usual if under is None else read_choice(under, "under", letters)
    j, lengths = letters.index(at), load_steps.write_spans(sheet, slab)
    dead: Expr = sheet.given("qD", slab.dead, "dead load", AREA_LOAD)
    live = sheet.given("qL", slab.live, "live load", AREA_LOAD)
    if not read_flag(self_weight, "self_weight"):
        sheet.note("The slab's own weight is left out.")
    elif slab.h is None:
        raise InputError(
            'slab has no thickness, so its weight is unknown. Give it one, like h="6 in", '
            "or use the .slab of its design, or pass self_weight=False.",
            "slab",
        )
    else:
        h, wc = sheet.given("h", slab.h, "thickness"), materials.unit_weight(sheet)
        dead = dead + sheet.let("q_self", wc * h, "self-weight", AREA_LOAD)

    beside = [(L, span) for L, span in zip(lengths, slab.spans, strict=True) if j in span.ends]
    shares = total(L if span.overhangs else L / 2 for L, span in beside)
    width = sheet.let("bt", shares, "tributary width", SPAN)
    sheet.let("wD", dead * width, "dead load on the beam")
    sheet.let("wL", live * width, "live load on the beam")
    sheet.conclusion = f"Beam {at} carries {width} of slab. Its own weight is still to be added."
    if slab.is_continuous:
        _compare(sheet, slab, j, width)
    if slab.supports[j].fixed:
        sheet.warn(f"The slab is fixed at {at}, so it also twists this beam. That is not included.")
    return TributaryLoad(sheet, slab=slab, under=at)


def _compare(sheet: CodeSheet, slab: Slab, j: int, width: Expr) -> None:
    """Under a unit load, a reaction is the width that the support really carries."""
    solved = statics.solve(
        slab.length_mm, slab.supports, [statics.Uniform(1.0, 0.0, slab.length_mm)]
    )
    label = "the width that reaches it, by the stiffness method"
    exact = sheet.found("bt_exact", solved.reactions[j].force, label, SPAN)
    ratio = sheet.let("r", exact / width, "over the tributary width")
    if ratio > _FAR_OUT:
        sheet.warn(
            f"With every span loaded, this beam really takes {ratio.value - 1:.0%} more than its "
            "tributary width. Allow for that in its design."
        )


@dataclass(frozen=True, eq=False, repr=False)
class TributaryLoad(Result):
    """`dead` and `live` are service line loads for a `Beam`, without the beam's own weight.

    `exact_width` is the width that continuity really sends to the beam when every span is loaded.
    """

    slab: Slab
    under: str

    width = Output[Quantity]("bt")
    dead = Output[Quantity]("wD")
    live = Output[Quantity]("wL")
    exact_width = Output[Quantity | None]("bt_exact")

    headline = ("width", "dead", "live")

    def picture(self) -> Picture:
        dead, live = plain(self.dead), plain(self.live)
        return tributary_picture(self.slab, LETTERS.index(self.under), dead, live)


def tributary_picture(slab: Spanning, j: int, dead: float, live: float) -> Picture:
    """The floor in plan, with the strip that drains to beam j."""
    system, beam = slab.system, slab.supports[j].x
    plan = Panel("The floor from above", height=280, share_x="span", pad=Pad(1.2, 4.2, 1.2, 2.6))
    plan.rectangle((0, SPAN.convert(slab.length_mm, system)), (0, 1), "concrete", name="slab")
    edges = [beam, beam]
    for span in slab.spans:
        start, end = SPAN.convert(span.start, system), SPAN.convert(span.end, system)
        length = amount(span.length, SPAN, system)
        plan.dimension((start, 0), (end, 0), length, "below", optional=True)
        if j in span.ends:
            reach = span.length if span.overhangs else span.length / 2
            edges[span.left == j] += reach if span.left == j else -reach
    left, right, at = (SPAN.convert(x, system) for x in (*edges, beam))
    plan.rectangle((left, right), (0, 1), "live", name="tributary")
    levels = np.linspace(0.1, 0.9, 6)
    for edge in {left, right} - {at}:
        tail, head = edge + 0.08 * (at - edge), edge + 0.88 * (at - edge)
        plan.arrow((tail, levels), (head, levels), "live", weight=0.9)
    for k, support in enumerate(slab.supports):
        x = SPAN.convert(support.x, system)
        plan.line([x, x], [0, 1], "steel" if k == j else "hanger", name="beam", weight=2.2)
    width = stated("bt", edges[1] - edges[0], SPAN, system)
    plan.dimension((left, 1), (right, 1), width, "above", role="live")
    loads = f"dead {amount(dead, LINE_LOAD, system)}, live {amount(live, LINE_LOAD, system)}"
    plan.label(at, 1, f"on beam {LETTERS[j]}: {loads}", "ink", "above", gap=2.6)
    alt = f"A floor in plan. Beam {LETTERS[j]} carries a strip {width} wide: {loads}."
    return Picture([[plan], [places_panel(slab)]], alt)
