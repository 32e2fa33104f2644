"""A section at its nominal strength: compression zone, strains, stress block and forces."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rccourse.figures.captions import amount, said, stated
from rccourse.figures.marks import Floats, Side
from rccourse.figures.parts import add_signed, sense
from rccourse.figures.profile import Profile, profile_of
from rccourse.figures.scene import Pad, Panel, Picture, Range
from rccourse.figures.sections import MANY_LAYERS, crushing_panel, describe
from rccourse.figures.shapes import pieces
from rccourse.figures.style import FONT_SIZE
from rccourse.figures.text import NOTE, SMALL
from rccourse.model.section import Section
from rccourse.units.kinds import FORCE, LENGTH, NUMBER, STRESS, System

_BLOCK = 0.5  # the stress block's width, where the longest arrow is 1
_SHORTEST = 0.16  # any arrow
_COMB = 0.3  # the longest line for one of many layers
_DEEPEST = 280  # pixels, for the section
_WIDEST_STRAIN = 0.015  # a diagram that reaches further is shrunk to this


@dataclass(frozen=True)
class Crushing:
    """The state to draw, in N and mm. `c` and `a` are measured from the compression face.

    `forces` has one entry for each layer and then each tendon. Compression is positive.
    """

    c: float
    a: float
    eps_cu: float
    block_stress: float
    Cc: float
    forces: Sequence[float]
    P: float = 0.0
    negative: bool = False  # the bottom face is the one in compression
    eps_y: float | None = None


def strain_picture(section: Section, state: Crushing, system: System) -> Picture:
    profile = profile_of(section, system)
    panels = [
        _zone_panel(profile, state, system),
        _strain_panel(profile, state, system),
        _force_panel(profile, state, system),
    ]
    axis = _depth(state.c, profile, state)
    if 0 < axis < profile.h:
        across = [-profile.widest / 2, profile.widest / 2]
        panels[0].line(across, axis, "axis", name="neutral axis")
        panels[1].hline(axis, "axis", name="neutral axis")
        # It stops short of the forces' labels.
        panels[2].line([-_SHORTEST, _COMB], axis, "axis", name="neutral axis")
    alt = (
        f"{describe(section, system)} Beside it are the strains and forces as the "
        f"concrete crushes: {said(panels[1])}; {said(panels[2])}."
    )
    return Picture([panels], alt, width=840)


def _depth(distance: float, profile: Profile, state: Crushing) -> float:
    """A distance in mm from the compression face, as a depth in the drawing, kept within it."""
    inside = min(distance / profile.unit, profile.h)
    return profile.h - inside if state.negative else inside


def _zone_panel(profile: Profile, state: Crushing, system: System) -> Panel:
    """Its width suits the section's shape, and its height is what the section then needs."""
    block = _depth(0, profile, state), _depth(state.a, profile, state)
    panel = crushing_panel(profile, block, system, "Section", share_y="depth")
    panel.leave_room(top=2.6)
    left, top, right, bottom = (FONT_SIZE * ems for ems in panel.pad)
    shape = profile.widest / profile.h if panel.equal else 1.0
    across = min(_DEEPEST * shape, 350 - left - right)
    panel.width = max(across + left + right + FONT_SIZE, 190)
    panel.height = max(across / shape, 150) + top + bottom + 2 * FONT_SIZE
    return panel


def _strain_panel(profile: Profile, state: Crushing, system: System) -> Panel:
    """Compression is to the right."""
    panel = Panel("Strain", y_down=True, share_y="depth", width=245, height=0)
    panel.pad = Pad(0.6, 0, 8.2, 0)
    h, face = profile.h, _depth(0, profile, state)
    axis, back = _depth(state.c, profile, state), h - face

    def strain(depth: float) -> float:
        return state.eps_cu * (1 - abs(depth - face) * profile.unit / state.c)

    # One huge strain at the end of a slider must not flatten the diagrams at all its other stops.
    scale = _WIDEST_STRAIN / max(-strain(back), _WIDEST_STRAIN)
    top = scale * state.eps_cu
    add_signed(panel, [top, scale * strain(back)], [face, back], "strain")
    outward: Side = "below" if state.negative else "above"
    panel.label(top / 2, face, stated("eps_cu", state.eps_cu, NUMBER, system), sense(1), outward)
    depths = sorted(
        (row.depth for row in profile.rows + profile.tendons), key=lambda depth: -abs(depth - face)
    )
    for i, depth in enumerate(depths if len(depths) <= MANY_LAYERS else depths[:1]):
        eps = strain(depth)
        panel.line([0, scale * eps], depth, "ink", weight=0.8)
        panel.markers(scale * eps, depth, name="steel strain")
        if i == 0:
            text = stated("eps_t", -eps, NUMBER, system, 3)
            if state.eps_y and eps < 0:
                text += "\nyielded" if -eps >= state.eps_y else "\nnot yielded"
            panel.label(max(eps, 0), depth, text, sense(eps), "right", gap=0.5)
        else:
            side: Side = "left" if eps > 0 else "right"
            text = amount(abs(eps), NUMBER, system, 3)
            panel.label(0, depth, text, sense(eps), side, gap=0.5, size=SMALL, optional=True)
    text = stated("c", state.c, LENGTH, system)
    if state.c <= h * profile.unit:
        panel.dimension((top, face), (top, axis), text, "right", 0.7)
    else:
        panel.label(top, h / 3, f"{text}\n(beyond {{h}})", side="right", gap=0.7, size=NOTE)
    return panel


def _force_panel(profile: Profile, state: Crushing, system: System) -> Panel:
    """Compression pushes on the cut face from the right, and tension pulls away from it."""
    panel = Panel("Stress and forces", y_down=True, share_y="depth", width=275, height=0)
    panel.pad = Pad(2.4, 0, 8.0, 0)
    face, edge = _depth(0, profile, state), _depth(state.a, profile, state)
    panel.include(x=[0, 1])
    panel.rectangle((0, _BLOCK), (face, edge), "compression", name="stress block")
    panel.line(0, [0, profile.h], "ink", weight=1.3)
    panel.dimension((0, face), (0, edge), "{a}", "left", 0.7, optional=True)
    text = (
        f"{amount(state.block_stress, STRESS, system)} over {stated('a', state.a, LENGTH, system)}"
    )
    outward: Side = "below right" if state.negative else "above right"
    panel.label(0, face, text, "compression", outward, gap=0.5, size=NOTE)

    _add_forces(panel, profile, state, (min(face, edge), max(face, edge)), system)
    if state.P:
        _add_axial_load(panel, profile.centroid(), state.P, system)
    return panel


def _add_forces(
    panel: Panel, profile: Profile, state: Crushing, block: Range, system: System
) -> None:
    """The concrete's force pushes on its block, clear of any steel's force at the same depth."""
    steel, centre = _steel_forces(panel, profile, state), profile.centroid(*block)
    largest = max(state.Cc, *(abs(force) for _, _, force in steel), 1e-9)
    tail = _BLOCK + max(state.Cc / largest, _SHORTEST)
    panel.arrow((tail, centre), (_BLOCK, centre), "compression", name="Cc", weight=1.7)
    panel.label(tail, centre, stated("Cc", state.Cc, FORCE, system), sense(1), "right", size=NOTE)
    for symbol, depth, force in sorted(steel, key=lambda arrow: -abs(arrow[2])):
        reach, role = max(abs(force) / largest, _SHORTEST), sense(force)
        tail, head = (reach, 0) if force >= 0 else (0, reach)
        panel.arrow((tail, depth), (head, depth), role, name=symbol, weight=1.7)
        text = stated(symbol, abs(force), FORCE, system)
        if force > 0 and abs(depth - centre) < 0.1 * profile.h:
            inward: Side = "above right" if state.negative else "below right"
            panel.label(reach, depth, text, role, inward, gap=2.4, size=NOTE, leader=True)
        else:
            clear = _BLOCK if block[0] <= depth <= block[1] else _COMB
            panel.label(max(reach, clear), depth, text, role, "right", size=NOTE)


def _steel_forces(
    panel: Panel, profile: Profile, state: Crushing
) -> list[tuple[str, float, float]]:
    """(symbol, depth, force) for each layer. Many layers are drawn as combs, and summed."""
    depths = np.array([row.depth for row in profile.rows + profile.tendons])
    forces, arrows = np.array(state.forces), []
    for symbol, chosen in (("T", forces < 0), ("Cs", forces > 0)):
        if len(depths) > MANY_LAYERS and chosen.any():
            _add_comb(panel, depths[chosen], _COMB * forces[chosen] / np.abs(forces).max())
            total = forces[chosen].sum()
            arrows.append((symbol, forces[chosen] @ depths[chosen] / total, total))
        else:
            for i in np.flatnonzero(chosen):
                name = symbol if chosen.sum() == 1 else f"{symbol}{i + 1}"
                arrows.append((name, depths[i], forces[i]))
    return arrows


def _add_comb(panel: Panel, depths: Floats, reach: Floats) -> None:
    """A short line for each of many layers, beside the arrow for their resultant."""
    x, y = np.abs(reach)[:, None] * [0, 1], depths[:, None] + np.zeros(2)
    panel.line(*pieces(x, y), sense(reach[0]), name="layer forces", weight=0.6)


def _add_axial_load(panel: Panel, depth: float, P: float, system: System) -> None:
    tail, head = (-0.6, 0) if P > 0 else (0, -0.6)
    panel.arrow((tail, depth), (head, depth), "ink", name="P", weight=2.2)
    text = f"{{P}} =\n{amount(P, FORCE, system)}"
    panel.label(0, depth, text, "ink", "below left", gap=1.0, size=NOTE)
    panel.leave_room(left=4.0)
