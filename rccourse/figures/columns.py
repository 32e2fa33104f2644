"""A column's interaction diagram."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from rccourse.figures.captions import amount, stated, titled
from rccourse.figures.marks import Floats, Side
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.sections import describe, section_panel
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE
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
        pad=Pad(0.4, 1.8, 8.5, 0.8),
    )

    def at(P: float, M: float) -> tuple[float, float]:
        return MOMENT.convert(M, system), FORCE.convert(P, system)

    nominal = MOMENT.convert(diagram.Mn, system), FORCE.convert(diagram.Pn, system)
    design = MOMENT.convert(diagram.phiMn, system), FORCE.convert(diagram.phiPn, system)
    panel.area(*design, "capacity", outline=False)
    panel.hline(0, "note")
    panel.line(*nominal, "ink", name="nominal", legend="nominal strength")
    panel.line(*design, "capacity", name="design", legend="design strength", weight=1.15)
    for i, (Pu, Mu, passes) in enumerate(diagram.loads, start=1):
        text = (f"{i}" if len(diagram.loads) > 1 else "load") + " fails" * (not passes)
        role: Role = "present" if passes else "failing"
        panel.markers(*at(Pu, Mu), role, "ring" if passes else "cross", name="load")
        side: Side = "left" if passes else "right"
        panel.label(*at(Pu, Mu), text, role, side, gap=0.8, optional=i > 8)
    for name, (P, M) in diagram.controls.items():
        values = f"\n{amount(P, FORCE, system)}\n{amount(M, MOMENT, system)}"
        side = _SIDES.get(name, "right")
        panel.markers(*at(P, M), name=name)
        panel.label(
            *at(P, M), name + values * (name == "balanced"), side=side, gap=1.3, leader=True
        )
    top, cut = diagram.Pn[-1], diagram.phiPn.max()
    P0, most = stated("P0", top, FORCE, system), stated("phiPn_max", cut, FORCE, system)
    panel.point(*at(top, diagram.Mn[-1]), P0, "ink", "above right", name="P0")
    panel.label(*at(cut, max(diagram.phiMn[-1], 0.0)), most, "capacity", "above right", size=NOTE)
    alt = (
        f"{describe(section, system)} Its interaction diagram runs from "
        f"{amount(diagram.Pn[0], FORCE, system)} to {P0}, with {most}. Its greatest "
        f"nominal moment is {amount(diagram.Mn.max(), MOMENT, system)}."
    )
    for Pu, Mu, passes in diagram.loads[:3]:
        load = f"{amount(Pu, FORCE, system)} with {amount(Mu, MOMENT, system)}"
        alt += f" {load} lies {'inside' if passes else 'outside'} the design curve."
    return Picture([[section_panel(section, system), panel]], alt, width=840)
