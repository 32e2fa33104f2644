"""The cross-section to scale, with its bars, stirrup and dimensions."""

from typing import NamedTuple

import numpy as np

from rccourse.figures.captions import amount, stated
from rccourse.figures.marks import Floats
from rccourse.figures.profile import DrawnLayer, Hoop, Profile, profile_of
from rccourse.figures.scene import Pad, Panel, Picture, Range
from rccourse.figures.shapes import pieces
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE, text_width
from rccourse.model.section import Section
from rccourse.units.kinds import AREA, LENGTH, System
from rccourse.units.registry import plain

MANY_LAYERS = 5  # with more than this, layers are labeled together
_SECTION_EMS = 10  # a section is seldom drawn narrower
WIDEST = 1.7  # width over height, beyond which a panel that shares its depths is squeezed

_SteelLabel = tuple[float, str, Role]  # depth, text and look


class DrawnStirrup(NamedTuple):
    """The bar's diameter in mm, and its name, such as "#3"."""

    diameter: float
    legs: int = 2
    text: str = ""


def section_picture(
    section: Section, system: System, *, stirrup: DrawnStirrup | None = None
) -> Picture:
    panel = section_panel(section, system, stirrup=stirrup)
    return Picture([[panel]], describe(section, system), width=520)


def section_panel(
    section: Section, system: System, *, stirrup: DrawnStirrup | None = None, title: str = ""
) -> Panel:
    """The section with everything labeled. A stirrup brings hangers where it has no bars."""
    profile = profile_of(section, system)
    panel = concrete_panel(profile, title)
    if (
        stirrup is None
        and section.stirrup
        and not profile.hoops
        and section.shape in ("rectangle", "tee", "I")
    ):
        stirrup = DrawnStirrup(plain(section.stirrup.diameter), text=section.stirrup.name)
    if stirrup:
        _add_stirrup(panel, profile, stirrup.diameter, stirrup.legs)
    add_steel(panel, profile)
    _add_size(panel, profile, system)
    _label_steel(panel, profile, system)
    if stirrup:
        middle = (profile.hf + profile.h) / 2
        text = f"{stirrup.text} stirrups\n{stirrup.legs} leg{'s' * (stirrup.legs > 1)}".strip()
        _label_beside(panel, profile, middle, text, "stirrup")
    return panel


def describe(section: Section, system: System) -> str:
    profile = profile_of(section, system)
    b, h, bf, hf = (
        _length(x, profile, system) for x in (profile.b, profile.h, profile.bf, profile.hf)
    )
    size = f"{h} across" if profile.is_round else f"{b} by {h}"
    size += f" under a flange {bf} by {hf}" if profile.hf else ""
    steel = [_layer_text([row], profile, system, " ") for row in profile.rows]
    steel = [_all_layers_text(profile, system)] if _labeled_together(profile) else steel
    steel += [_tendons_label(profile, system)[1]] if profile.tendons else []
    steel += [profile.hoops.text] if profile.hoops else []
    listed = " ".join("; ".join(steel).split())
    kind = {"rectangle": "A rectangular", "I": "An I"}.get(section.shape, f"A {section.shape}")
    return f"{kind} section, {size}, with {listed or 'no steel'}."


def concrete_panel(profile: Profile, title: str = "", *, share_y: str = "") -> Panel:
    """The bare outline. Beside diagrams that share its depths, a very wide one is squeezed."""
    squeezed = bool(share_y) and profile.widest > WIDEST * profile.h
    panel = Panel(
        title + " (width not to scale)" * squeezed,
        height=340,
        equal=not squeezed,
        y_down=True,
        share_y=share_y,
        pad=Pad(2.8, 2.6 if profile.hf or profile.hoops else 1.0, 1.0, 2.8),
    )
    panel.area(*profile.outline(), "concrete", name="outline")
    return panel


def stress_block_panel(
    profile: Profile, block: Range, system: System, title: str, *, share_y: str = ""
) -> Panel:
    """The labeled section, with the stress block shaded between two depths."""
    panel = concrete_panel(profile, title, share_y=share_y)
    panel.area(*profile.outline(*sorted(block)), "compression", name="compression zone")
    add_steel(panel, profile)
    _add_size(panel, profile, system)
    _label_steel(panel, profile, system)
    return panel


def add_steel(panel: Panel, profile: Profile) -> None:
    """Bars as circles, and layers given by area as strips. A box's hollow is cut out first."""
    if profile.void:
        hollow = (-profile.void / 2, profile.void / 2), (profile.hf, profile.h - profile.hf_bottom)
        panel.rectangle(*hollow, "paper", name="hollow")
    if profile.hoops:
        _add_hoops(panel, profile, profile.hoops)
    for tendon in profile.tendons:
        _add_tendon(panel, profile, tendon)
    enlarged = 1.0 if panel.equal else max(1.0, profile.widest / (1.2 * profile.h))
    for row in profile.rows:
        if row.x:
            apart = np.diff(row.x).min(initial=np.inf)
            room = min(apart, profile.width_at(row.depth) - 2 * row.x[-1])
            diameter = max(row.diameter, min(enlarged * row.diameter, 0.8 * room))
            panel.circles(row.x, row.depth, diameter / 2, name="bars")
    strips = [
        (left, right, row.depth, profile.thickness(row))
        for row in profile.rows
        if not row.x
        for left, right in _spans(profile, row)
    ]
    if strips:
        left, right, depth, thickness = np.array(strips).T[:, :, None]
        x, y = np.hstack([left, right, right, left]), depth + thickness * [-0.5, -0.5, 0.5, 0.5]
        panel.area(*pieces(x, y), "steel", name="strips", outline=False)


def _spans(profile: Profile, row: DrawnLayer) -> list[tuple[float, float]]:
    """Where steel with no x of its own is drawn: across the section, or in each web of a box."""
    if profile.void and profile.hf <= row.depth < profile.h - profile.hf_bottom:
        inner, outer = profile.void / 2 + profile.b / 8, profile.void / 2 + 3 * profile.b / 8
        return [(-outer, -inner), (inner, outer)]
    return [(-profile.spread(row), profile.spread(row))]


def _add_tendon(panel: Panel, profile: Profile, tendon: DrawnLayer) -> None:
    """Strands as a row of small circles, or a tendon given by its area as one to scale."""
    spans = _spans(profile, tendon)
    count = tendon.strands or len(spans)
    shares = [count - count // 2, count // 2] if len(spans) > 1 else [count]
    x = np.concatenate(
        [
            np.linspace(left, right, share) if share != 1 else [(left + right) / 2]
            for (left, right), share in zip(spans, shares, strict=True)
        ]
    )
    panel.circles(x, tendon.depth, np.sqrt(tendon.area / count / np.pi), "demand", name="tendons")


def _add_size(panel: Panel, profile: Profile, system: System) -> None:
    b, h, bf, hf = profile.b / 2, profile.h, profile.bf / 2, profile.hf

    def text(symbol: str, value: float) -> str:
        return stated(symbol, value * profile.unit, LENGTH, system)

    if profile.is_round:
        panel.dimension((-b, 0), (-b, h), text("h", h), "left", 1.0)
        return
    foot = profile.bf_bottom / 2 or b
    below = text("b", 2 * b)
    if profile.hf_bottom:
        sizes = (_length(size, profile, system) for size in (2 * foot, profile.hf_bottom))
        below = f"{' × '.join(sizes)}, {below}"
    panel.dimension((-foot, h), (foot, h), below, "below", 1.0)
    panel.dimension((-bf, 0), (-foot, h), text("h", h), "left", 1.0)
    if hf:
        flange = f"{text('bf', 2 * bf)}, {text('hf', hf)}"
        panel.dimension((-bf, 0), (bf, 0), flange, "above", 0.9)


def _label_steel(panel: Panel, profile: Profile, system: System) -> None:
    rows, together = profile.rows, _labeled_together(profile)
    if together:
        _label_beside(panel, profile, profile.h / 2, _all_layers_text(profile, system))
    depths = [] if together else sorted({row.depth for row in rows}, reverse=True)
    tendons = [_tendons_label(profile, system)] if profile.tendons else []
    labels: list[_SteelLabel] = [(depth, text, "demand") for depth, text in tendons]
    for depth in depths:
        level = [row for row in rows if row.depth == depth]
        panel.line([max(map(profile.reach, level)), profile.width_at(depth) / 2], depth, "note")
        labels.append((depth, _layer_text(level, profile, system, "\n"), "ink"))
    for group in reversed(_close_together(sorted(labels), 0.11 * profile.h)):
        (first, text, role), last = group[0], group[-1][0]
        # Two short lines suit a narrow margin, but only where the layers are far apart.
        if sum(abs(depth - first) < 0.16 * profile.h for depth, _, _ in labels) > 1:
            text = "\n".join(text.replace("\n", " ") for _, text, _ in group)
        if len(group) == 1:
            _label_beside(panel, profile, first, text, role, leader=True)
        else:  # one list beside a bracket, since leaders would tangle
            top, bottom = ((profile.width_at(depth) / 2, depth) for depth in (first, last))
            panel.dimension(top, bottom, "", "right", 0.4)
            _label_beside(panel, profile, (first + last) / 2, text, gap=0.9)
    if profile.hoops:
        panel.label(0, 0, profile.hoops.text, "stirrup", "above", size=NOTE)


def _close_together(labels: list[_SteelLabel], within: float) -> list[list[_SteelLabel]]:
    groups: list[list[_SteelLabel]] = []
    for label in labels:
        if not groups or label[0] - groups[-1][-1][0] > within:
            groups.append([])
        groups[-1].append(label)
    return groups


def _label_beside(
    panel: Panel,
    profile: Profile,
    depth: float,
    text: str,
    role: Role = "ink",
    *,
    leader: bool = False,
    gap: float = 0.7,
) -> None:
    """On the right, with room left for it. Under a flange some of that room is there already."""
    edge = profile.width_at(depth) / 2
    panel.label(edge, depth, text, role, "right", gap=gap, size=NOTE, leader=leader)
    sheltered = _SECTION_EMS * (0.5 - edge / profile.widest)
    panel.leave_room(right=gap + 0.5 + NOTE * max(map(text_width, text.split("\n"))) - sheltered)


def _labeled_together(profile: Profile) -> bool:
    return len(profile.rows) > (2 if profile.is_round else MANY_LAYERS)


def _all_layers_text(profile: Profile, system: System) -> str:
    rows = profile.rows
    total = amount(sum(row.area for row in rows) * profile.unit**2, AREA, system)
    if profile.is_round and len({row.diameter for row in rows}) == 1 and rows[0].x:
        return f"{sum(len(row.x) for row in rows)} {rows[0].text.split(' ', 1)[1]},\n{total}"
    return f"{len(rows)} layers,\n{total} in all"


def _tendons_label(profile: Profile, system: System) -> tuple[float, str]:
    """A depth and its text. Several tendons are labeled together, at their centroid."""
    first, *others = profile.tendons
    area = sum(tendon.area for tendon in profile.tendons)
    depth = sum(tendon.area * tendon.depth for tendon in profile.tendons) / area
    steel = first.text
    if others or not first.strands:
        steel = f"{amount(area * profile.unit**2, AREA, system)} of tendon{'s' * bool(others)}"
    return depth, f"{steel}\nat {_length(depth, profile, system)}"


def _layer_text(level: list[DrawnLayer], profile: Profile, system: System, gap: str) -> str:
    steel = (row.text or amount(row.area * profile.unit**2, AREA, system) for row in level)
    return f"{' + '.join(steel)}{gap}at {_length(level[0].depth, profile, system)}"


def _length(value: float, profile: Profile, system: System) -> str:
    return amount(value * profile.unit, LENGTH, system)


# Stirrups, ties and spirals.


def _add_hoops(panel: Panel, profile: Profile, hoop: Hoop) -> None:
    middle = profile.h / 2
    if hoop.is_round:
        angles = np.linspace(0, 2 * np.pi, 73)
        ring = hoop.width / 2 * np.sin(angles), middle + hoop.width / 2 * np.cos(angles)
        panel.line(*ring, "stirrup", name="hoops", weight=1.4)
        return
    corner, rise = max(hoop.width / 2 - hoop.bend, 0.0), hoop.height / 2 - hoop.bend
    loop = _loop(corner, middle - rise, middle + rise, hoop.bend)
    panel.line(*loop, "stirrup", name="hoops", weight=1.4)
    for share in np.linspace(-1, 1, hoop.legs)[1:-1]:
        upright = cross_tie(share * corner, middle - rise, middle + rise, hoop.bend)
        y, x = cross_tie(middle + share * rise, -corner, corner, hoop.bend)
        for tie in (upright, (x, y)):
            panel.line(*tie, "stirrup", name="crossties", weight=1.4)


def _add_stirrup(panel: Panel, profile: Profile, diameter: float, legs: int) -> None:
    """A closed loop around the outer bars, with its hooks, any inner legs, and hangers."""
    if not profile.rows:
        return
    h, thickness = profile.h, diameter / profile.unit
    main = max(profile.rows, key=lambda row: row.area)
    bend = (max(main.diameter, 2 * thickness) + thickness) / 2
    depths = [row.depth for row in profile.rows]
    cover = min(min(depths), h - max(depths))
    top = min(depths) if min(depths) < h / 3 else cover
    bottom = max(depths) if max(depths) > 2 * h / 3 else h - cover
    corner = profile.corner if legs > 1 else 0.0
    if legs > 1:
        panel.line(*_loop(corner, top, bottom, bend), "stirrup", name="stirrup", weight=1.6)
    inner = np.linspace(-corner, corner, legs)[1:-1] if legs > 1 else np.zeros(1)
    bars = np.array(main.x) if len(main.x) >= legs and main.x[-1] <= corner else inner
    held = np.array([bars[np.abs(bars - x).argmin()] for x in inner])
    for x in held:
        panel.line(*cross_tie(x, top, bottom, bend), "stirrup", name="leg", weight=1.6)
    places = np.unique([-corner, *held, corner])
    for depth, inward in ((top, 1), (bottom, -1)):
        if all(abs(depth - other) > 1e-9 * h for other in depths):
            radius = min(0.7 * thickness, bend - thickness / 2)
            y = depth - inward * (bend - thickness / 2 - radius) * 0.7
            x = places - np.sign(places) * abs(y - depth)
            panel.circles(x, y, radius, "hanger", name="hangers")
            if y >= profile.hf:  # in a flange, the leader would read as a bar
                edge = profile.width_at(y) / 2
                panel.line([x[-1] + radius, edge], y, "note")
                panel.label(edge, y, "hangers", "note", "right", gap=0.7, size=NOTE, optional=True)


def _arc(x: float, y: float, radius: float, start: float, end: float) -> Floats:
    angles = np.radians(np.linspace(start, end, 7))
    return np.array([x + radius * np.cos(angles), y + radius * np.sin(angles)])


def _loop(corner: float, top: float, bottom: float, bend: float) -> tuple[Floats, Floats]:
    """Both ends turn 135° around the top left bar and point into the core."""
    path = np.hstack(
        [
            _arc(-corner, top, bend, 135, 270),
            _arc(corner, top, bend, 270, 360),
            _arc(corner, bottom, bend, 0, 90),
            _arc(-corner, bottom, bend, 90, 180),
            _arc(-corner, top, bend, 180, 315),
        ]
    )
    tail = min(2.6 * bend, corner)
    x, y = np.hstack([path[:, :1] + tail, path, path[:, -1:] + tail])
    return x, y


def cross_tie(x: float, top: float, bottom: float, bend: float) -> tuple[Floats, Floats]:
    """A single leg, hooked over a bar at each end."""
    path = np.hstack([_arc(x, top, bend, 360, 180), _arc(x, bottom, bend, 180, 0)])
    tail = np.array([[0], [1.5 * bend]])
    xs, ys = np.hstack([path[:, :1] + tail, path, path[:, -1:] - tail])
    return xs, ys
