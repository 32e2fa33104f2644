"""A prestressed section at failure, its strand on the stress-strain curve, and its moments."""

from collections.abc import Mapping

from rccourse.figures.captions import amount, said, stated, titled
from rccourse.figures.marks import Floats
from rccourse.figures.profile import profile_of
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.sections import crushing_panel, describe
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE
from rccourse.model.section import Section
from rccourse.units.kinds import MOMENT, STRESS, System

_BARS: dict[str, tuple[str, Role]] = {
    "Mcr": ("at cracking", "dead"),
    "Mn": ("at failure", "dead"),
    "Mn_code": ("by the code's equation", "dead"),
    "phiMn": ("design strength", "capacity"),
    "Mu": ("demand", "demand"),
}


def strength_picture(
    section: Section,
    a: float,
    negative: bool,
    curve: Panel,
    moments: Mapping[str, float],
    system: System,
) -> Picture:
    profile = profile_of(section, system)
    block = (profile.h - a / profile.unit, profile.h) if negative else (0, a / profile.unit)
    shape = crushing_panel(profile, block, system, "Compression block at failure")
    shape.width, shape.height = 0.8, curve.height
    listed = ", ".join(stated(name, value, MOMENT, system) for name, value in moments.items())
    alt = f"{describe(section, system)} On the strand's curve, {said(curve)}. {listed}."
    return Picture([[shape, curve], [_moments_panel(moments, system)]], alt, width=820)


def strand_panel(
    strains: Floats,
    stresses: Floats,
    start: tuple[float, float],
    end: tuple[float, float],
    fps_code: float | None,
    system: System,
) -> Panel:
    """`start` and `end` are (strain, stress): after losses, and as the concrete crushes."""
    panel = Panel(
        x_title="Strain in the strand",
        y_title=titled("Stress", STRESS, system),
        height=310,
        pad=Pad(0.5, 2.1, 0.8, 0.5),
    )
    panel.line(strains, STRESS.convert(stresses, system), "capacity", name="strand")
    text = f"{stated('fps', end[1], STRESS, system)} at failure"
    panel.point(end[0], STRESS.convert(end[1], system), text, name="fps")
    text = f"{stated('fse', start[1], STRESS, system)} after losses"
    panel.point(start[0], STRESS.convert(start[1], system), text, "ink", "right", name="fse")
    if fps_code is not None:
        level = STRESS.convert(fps_code, system)
        panel.hline(level, "guide", name="fps_code")
        text = f"code's equation: {amount(fps_code, STRESS, system)}"
        panel.label(strains[-1], level, text, "note", "below left", gap=0.6, size=NOTE)
    return panel


def _moments_panel(moments: Mapping[str, float], system: System) -> Panel:
    panel = Panel(y_down=True, height=140, pad=Pad(1.0, 0.6, 23, 0.6))
    for row, (name, value) in enumerate(moments.items()):
        words, role = _BARS[name]
        length = MOMENT.convert(value, system)
        panel.rectangle((0, length), (row - 0.32, row + 0.32), role, name=name)
        text = f"{stated(name, value, MOMENT, system)}, {words}"
        panel.label(max(length, 0), row, text, role, "right", gap=0.5, size=NOTE)
    return panel
