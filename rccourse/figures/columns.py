"""A column's interaction diagram."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rccourse.figures.captions import amount, stated, titled
from rccourse.figures.marks import Floats, Side
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.sections import describe, section_panel
from rccourse.figures.style import Role
from rccourse.model.section import Section
from rccourse.units.kinds import FORCE, MOMENT, System

_SIDES: dict[str, Side] = {"no tension": "above right", "pure bending": "below right"}


@dataclass(frozen=True)
class InteractionCurves:
    """In N and mm. `controls` are nominal (P, M) by name, and `loads` are (Pu, Mu, passes)."""

    Pn: Floats
    Mn: Floats
    phiPn: Floats
    phiMn: Floats
    controls: Mapping[str, tuple[float, float]]
    loads: Sequence[tuple[float, float, bool]]


def interaction_picture(section: Section, diagram: InteractionCurves, system: System) -> Picture:
    panel = Panel(
        x_title=titled("Moment", MOMENT, system),
        y_title=titled("Axial load, compression +", FORCE, system),
        height=430,
        width=1.75,
        pad=Pad(0.4, 1.6, 7.5, 0.8),
    )

    def at(P: float | Floats, M: float | Floats) -> tuple[Floats, Floats]:
        return MOMENT.convert(np.asarray(M), system), FORCE.convert(np.asarray(P), system)

    def mark(P: float, M: float, text: str, role: Role, side: Side, name: str) -> None:
        x, y = at(P, M)
        panel.point(float(x), float(y), text, role, side, name=name)

    design = at(diagram.phiPn, diagram.phiMn)
    panel.area(*design, "capacity", outline=False)
    panel.hline(0, "note")
    panel.line(
        *at(diagram.Pn, diagram.Mn), "ink", name="nominal", legend="nominal strength", weight=1.4
    )
    panel.line(*design, "capacity", name="design", legend="design strength")
    for i, (Pu, Mu, passes) in enumerate(diagram.loads, start=1):
        text = f"{i}" if len(diagram.loads) > 1 else "load"
        role: Role = "present" if passes else "failing"
        panel.markers(*at(Pu, Mu), role, "ring" if passes else "cross", name="load")
        x, y = at(Pu, Mu)
        text += "" if passes else " fails"
        panel.label(float(x), float(y), text, role, "left", gap=0.8, optional=i > 8)
    for name, (P, M) in diagram.controls.items():
        text = (
            name
            if name != "balanced"
            else f"balanced\n{amount(P, FORCE, system)}\n{amount(M, MOMENT, system)}"
        )
        mark(P, M, text, "ink", _SIDES.get(name, "right"), name)
    top, cut = diagram.Pn[-1], diagram.phiPn.max()
    mark(top, diagram.Mn[-1], stated("P0", top, FORCE, system), "ink", "above right", "P0")
    x, y = at(cut, max(diagram.phiMn[-1], 0.0))
    panel.label(
        float(x),
        float(y),
        stated("phiPn_max", cut, FORCE, system),
        "capacity",
        "above right",
        size=0.92,
    )
    alt = (
        f"{describe(section, system)} Its interaction diagram runs from "
        f"{amount(diagram.Pn[0], FORCE, system)} to {amount(top, FORCE, system)}, and its greatest "
        f"nominal moment is {amount(diagram.Mn.max(), MOMENT, system)}."
    )
    return Picture([[section_panel(section, system), panel]], alt, width=840)
