"""The load that a one-way slab hands to a beam beneath it."""

from dataclasses import dataclass

from rccourse.aci import materials
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.figures.slabs import tributary_picture
from rccourse.mechanics import statics
from rccourse.model.base import read_model
from rccourse.model.beam import LETTERS
from rccourse.model.slab import Slab
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Expr, total
from rccourse.topics.loads import load_steps
from rccourse.units.kinds import AREA_LOAD, SPAN
from rccourse.units.reading import read_choice, read_flag
from rccourse.units.registry import Quantity

_FAR_OUT = 1.15  # what the code's own coefficients allow for continuity (6.5.4)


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
        dead, live = self.sheet["wD"].value, self.sheet["wL"].value
        return tributary_picture(self.slab, LETTERS.index(self.under), dead, live)


@calculation
def tributary_load(
    slab: Slab, under: str | None = None, self_weight: bool = True, *, code: str = DEFAULT_CODE
) -> TributaryLoad:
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
            "or use the .slab of its design, or pass self_weight=False."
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
