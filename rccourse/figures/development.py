"""Bond: how the concrete round a bar splits, the lengths a bar needs, and a beam's end."""

import numpy as np

from rccourse.figures.captions import amount, said, stated
from rccourse.figures.marks import Floats
from rccourse.figures.parts import add_break, add_crack
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.shapes import uprights
from rccourse.figures.text import NOTE
from rccourse.units.kinds import LENGTH, System
from rccourse.units.numbers import at_most

Hook = tuple[float, float]  # the bend's diameter and the tail's length, in mm


def development_picture(splitting: Panel, lengths: Panel, bar: str) -> Picture:
    alt = f"The concrete round a {bar} bar: {said(splitting)}. From the side: {said(lengths)}."
    return Picture([[splitting, lengths]], alt, width=820)


def splitting_panel(db: float, cover: float, s: float, system: System) -> Panel:
    """Two bars end on. The ring round each grows until it meets a face or the other ring."""
    panel = Panel("End on", equal=True, height=340, width=0.9, pad=Pad(6.4, 3.2, 0.8, 3.6))
    radius, y, half = (LENGTH.convert(value, system) for value in (db / 2, cover + db / 2, s / 2))
    cb = min(y, half)
    side, top = half + 1.25 * cb, y + 1.4 * cb
    panel.rectangle((-side, side), (0, top), "concrete")
    angles = np.linspace(0, 2 * np.pi, 49)
    for x in (-half, half):
        panel.area(x + cb * np.cos(angles), y + cb * np.sin(angles), "compression", name="ring")
    through_cover = y < half
    if through_cover:
        add_crack(panel, (-half, 0), (-half, y))
        add_crack(panel, (half, 0), (half, y))
    else:
        add_crack(panel, (-half, y), (half, y))
    panel.circles([-half, half], y, radius, name="bars")
    panel.dimension((-half, top), (half, top), stated("s", s, LENGTH, system), "above")
    text = f"cover\n{amount(cover, LENGTH, system)}"
    panel.dimension((-side, 0), (-side, y - radius), text, "left")
    where = "through the cover" if through_cover else "from bar to bar"
    text = f"{stated('cb', min(cover + db / 2, s / 2), LENGTH, system)}:\nit splits {where}"
    panel.label(0, 0, text, "demand", "below", gap=0.9, size=NOTE)
    return panel


def lengths_panel(ld: float, ldh: float, lap: float | None, hook: Hook, system: System) -> Panel:
    """Three bars pulled to the left, to one scale of length."""
    panel = Panel(
        "From the side (depths not to scale)",
        y_down=True,
        height=340,
        width=1.2,
        pad=Pad(4.6, 2.2, 2.6, 0.6),
    )
    straight, hooked, lapped = (LENGTH.convert(value, system) for value in (ld, ldh, lap or 0))
    longest = max(straight, hooked, lapped)
    back = 1.1 * longest
    for top, height in ((0, 0.5), (1.05, 0.85), (2.45, 0.5))[: 3 if lap else 2]:
        panel.rectangle((0, back), (top, top + height), "concrete")
        panel.markers(0, top + 0.2, "demand", "pull left")
    panel.line([0, straight], 0.2, "steel", name="straight")
    panel.dimension(
        (0, 0), (straight, 0), f"straight, {stated('ld', ld, LENGTH, system)}", "above", 0.7
    )
    bend = min(LENGTH.convert(hook[0] / 2, system), hooked)
    x, y = _hook(hooked, 1.25, bend, 0.2, 0.55)
    panel.line([0, *x], [1.25, *y], "steel", name="hooked")
    text = f"hooked, {stated('ldh', ldh, LENGTH, system)}"
    panel.dimension((0, 1.05), (hooked, 1.05), text, "above", 0.7)
    if lap:
        start, end = (back - lapped) / 2, (back + lapped) / 2
        panel.line([0, end], 2.65, "steel", name="lapped")
        panel.line([start, back], 2.75, "steel")
        panel.markers(back, 2.75, "demand", "pull right")
        text = f"class B lap, {amount(lap, LENGTH, system)}"
        panel.dimension((start, 2.45), (end, 2.45), text, "above", 0.7)
    else:
        panel.label(longest / 2, 2.7, "too large to be lapped", "note", "centre")
    panel.include(y=2.95)
    return panel


def anchorage_picture(
    h: float,
    width: float | None,
    past: float,
    hook: Hook | None,
    fixed: bool,
    system: System,
    needed: float = 0.0,
    tied: bool = False,
    onto: float = 0.0,
) -> Picture:
    """A beam's left end. The bars run `past` a fixed support's face or a simple one's centre.

    `onto` is the least that they must reach onto a simple support whose size is not given.
    """
    panel = Panel(equal=True, y_down=True, height=300, pad=Pad(1.5, 3.0, 1.5, 3.4))
    depth, end = LENGTH.convert(h, system), -LENGTH.convert(past, system)
    room = max(depth / 6 - end, LENGTH.convert(onto, system))
    wide = LENGTH.convert(width, system) if width else (1 if fixed else 2) * room
    level, turn = (0.12 * depth, 1) if fixed else (0.88 * depth, -1)
    stub = max(1.6 * depth, wide)
    panel.rectangle((0 if fixed else -wide / 2, stub), (0, depth), "concrete")
    add_break(panel, (stub, 0), (stub, depth))
    back, face = (-wide, 0.0) if fixed else (-wide / 2, wide / 2)
    top, bottom = (-0.25 * depth if fixed else depth), 1.3 * depth
    panel.rectangle((back, face), (top, bottom), "support", name="support")
    if not fixed:
        panel.line([0, 0], [0, bottom], "axis")
    x, y = np.array([end]), np.array([level])
    if hook:
        bend, tail = LENGTH.convert(hook[0] / 2, system), LENGTH.convert(hook[1], system)
        x, y = _hook(end, level, -bend, turn * bend, turn * (bend + tail))
        panel.include(y=y)
    panel.line([stub, *x], [level, *y], "steel", name="bars")
    if tied and past > 0:
        reach = level - turn * 0.06 * depth, level + turn * 0.82 * depth
        panel.line(*uprights(end * np.array([0.15, 0.45, 0.75]), reach), "stirrup", name="ties")
        panel.label(0.45 * end, reach[1], "ties", "stirrup", "below" if fixed else "above")
    text = f"{amount(past, LENGTH, system)} past the {'face' if fixed else 'centre'}"
    if past > 0:
        panel.dimension((end, min(top, 0)), (0, min(top, 0)), text, "above")
    else:
        text = "to the centre"
        words = "for bond, the bars need\nonly reach the centre"
        panel.label(end, level, words, side="above right", gap=1.0)
    alt = f"{'Hooked' if hook else 'Straight'} bars run {text} of the support"
    alt += ", inside ties." if tied else "."
    if not at_most(needed, past) and fixed:
        least = amount(needed, LENGTH, system)
        panel.label(stub / 2, depth / 2, f"too short:\nthey need {least}", "failing", "centre")
        alt += f" That is too short: they need {least}."
    if width:
        panel.dimension((back, bottom), (face, bottom), amount(width, LENGTH, system), "below")
    else:
        text = "support, size not given"
        if onto:
            text += f":\nbars go at least {amount(onto, LENGTH, system)} onto it"
        panel.label((back + face) / 2, bottom, text, "note", "below")
    return Picture([[panel]], alt, width=620)


def _hook(
    back: float, level: float, across: float, down: float, drop: float
) -> tuple[Floats, Floats]:
    """A quarter turn of radii `across` and `down` that ends at x = `back`, and then the tail."""
    angles = np.linspace(0, np.pi / 2, 9)
    x, y = back - across * (1 - np.sin(angles)), level + down * (1 - np.cos(angles))
    return np.append(x, back), np.append(y, level + drop)
