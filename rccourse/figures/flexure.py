"""Flexural design: how design strength grows with the steel, beside the section chosen."""

import numpy as np
from numpy.typing import ArrayLike

from rccourse.figures.captions import amount, said, stated, titled
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.sections import describe, section_panel
from rccourse.figures.text import NOTE
from rccourse.model.section import Section
from rccourse.units.kinds import AREA, MOMENT, System


def flexure_picture(strength: Panel, section: Section | None, system: System) -> Picture:
    """A `strength_panel` beside the section chosen. Without one, its place is kept."""
    values = ", ".join([said(strength), *strength.legend])
    alt = f"Design strength against the area of steel: {values}."
    if section is None:
        beside = Panel()
        beside.label(
            0.5, 0.5, "No choice of bars works:\nuse a bigger section", "failing", "centre"
        )
        alt += f" {said(beside)}."
    else:
        beside = section_panel(section, system)
        alt += f" {describe(section, system)}"
    beside.width, beside.height = 0.85 if section and section.bf else 0.62, strength.height
    return Picture([[strength, beside]], alt, width=820)


def strength_panel(
    areas: ArrayLike,
    strengths: ArrayLike,
    Mu: float,
    As_min: float,
    As_max: float,
    system: System,
    *,
    As_required: float | None = None,
    provided: tuple[float, float] | None = None,
    two_layers: bool = False,
    without: tuple[ArrayLike, ArrayLike] | None = None,
) -> Panel:
    """φMn over `areas`, against Mu and the limits on steel. `provided` is (As, φMn).

    The curve is for bars in one layer, so those provided in `two_layers` fall below it.
    `without` is the same curve with the compression steel taken out.
    """
    panel = Panel(
        x_title=titled("Tension steel {As}", AREA, system),
        y_title=titled("Design strength {phiMn}", MOMENT, system),
        height=360,
        pad=Pad(0, 3.2, 0.4, 0),
    )
    least, most = AREA.convert(As_min, system), AREA.convert(As_max, system)
    demand = MOMENT.convert(Mu, system)
    panel.include(x=0, y=0)
    panel.band("failing", x=(-np.inf, least), name="too little")
    panel.band("failing", x=(most, np.inf), name="too much")
    for limit in (least, most):
        panel.vline(limit, "limit")
    panel.hline(demand, "demand", name="Mu")
    if without:
        legend = "without compression steel"
        panel.line(*_shown(*without, system), "series6", name="without", legend=legend)
    legend = ", ".join(["with it"] * bool(without) + ["in one layer"] * two_layers)
    panel.line(*_shown(areas, strengths, system), "capacity", name="phiMn", legend=legend)
    if As_required is not None:
        at = AREA.convert(As_required, system)
        panel.line([at, at], [0, demand], "guide", name="As required")
    if provided:
        As, phiMn = provided
        how = "in two layers, less deep:" if two_layers else "provided"
        text = f"{how} {stated('As', As, AREA, system)}, {stated('phiMn', phiMn, MOMENT, system)}"
        x, y = AREA.convert(As, system), MOMENT.convert(phiMn, system)
        panel.markers(x, y, "present", "ring", name="provided", legend=text)
    panel.label(np.inf, demand, stated("Mu", Mu, MOMENT, system), "demand", "below left", gap=0.6)
    for name, area in (
        ("{As_min} =", As_min),
        ("limit with it:" if without else "{As_max} =", As_max),
    ):
        text = f"{name}\n{amount(area, AREA, system, 3)}"
        panel.label(AREA.convert(area, system), np.inf, text, "limit", "below right", size=NOTE)
    if As_required is not None:
        text = f"needs {amount(As_required, AREA, system)}"
        panel.label(at, 0, text, "note", "above right", size=NOTE)
    return panel


def _shown(areas: ArrayLike, strengths: ArrayLike, system: System) -> tuple[ArrayLike, ArrayLike]:
    x, y = np.asarray(areas, dtype=float), np.asarray(strengths, dtype=float)
    return AREA.convert(x, system), MOMENT.convert(y, system)
