"""Moment-curvature curves, the strains and stresses at a point of one, and material laws."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rccourse.figures.captions import amount, titled
from rccourse.figures.frame import Number
from rccourse.figures.marks import Floats, Glyph, Side
from rccourse.figures.parts import add_signed, only_where, sense
from rccourse.figures.profile import Profile, profile_of
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.sections import MANY_LAYERS, add_steel, concrete_panel, describe
from rccourse.figures.style import Role, series
from rccourse.figures.text import NOTE, SMALL, literal
from rccourse.mechanics.balance import State
from rccourse.mechanics.curve import Curve
from rccourse.mechanics.laws import Law
from rccourse.model.section import Section
from rccourse.units.kinds import CURVATURE, MOMENT, NUMBER, STRESS, System

# Events may lie too close together to label, so each has a glyph in the key as well.
_EVENTS: dict[str, tuple[Glyph, Side]] = {
    "cracking": ("square", "right"),
    "first yield": ("dot", "below right"),
    "peak": ("triangle", "above"),
    "loss of cover": ("diamond", "above right"),
}


@dataclass(frozen=True)
class Shown:
    """One strain profile, in N and mm. `steel` is (depth, stress), from the compression face."""

    state: State
    cover: Law
    core: Law | None
    core_top: float
    steel: Sequence[tuple[float, float]]
    negative: bool
    trial: bool


def curve_picture(section: Section, curve: Curve, shown: Shown, system: System) -> Picture:
    profile = profile_of(section, system)
    panel = _curve_panel(system, 305)
    panel.line(*_scaled(curve.curvature, curve.moment, system), "moment", name="curve")
    x, y = _at(shown.state, system)
    panel.point(x, y, "your trial" * shown.trial, name="shown")
    for name, state in curve.events.items():
        twins = sum(state == other for other in curve.events.values())
        if name == curve.failure:
            panel.point(*_at(state, system), name, "failing", "below", glyph="cross", name=name)
        elif name != "peak" or twins == 1:
            (x, y), (glyph, side) = _at(state, system), _EVENTS.get(name, ("ring", "above"))
            panel.markers(x, y, glyph=glyph, legend=name)
            panel.label(x, y, name, side=side, gap=1.3, optional=True, leader=True)
    below = [
        _section_panel(profile, shown),
        strain_panel(profile, shown, system),
        concrete_stress_panel(profile, shown, system),
        _steel_panel(profile, shown, system),
    ]
    peak = amount(curve.events["peak"].moment, MOMENT, system)
    top = f"a strain of {amount(shown.state.top, NUMBER, system, 3)}"
    alt = (
        f"{describe(section, system)} Its moment peaks at {peak}, and the curve ends in "
        f"{curve.failure}. Below are the strains and stresses at "
        f"{amount(shown.state.moment, MOMENT, system)}, with {top} at the compression face."
    )
    return Picture([[panel], below], alt, width=820)


def _curve_panel(system: System, height: float) -> Panel:
    unit = "0.001/in" if system == "US" else "0.001/m"
    moment = titled("Moment {M}", MOMENT, system)
    panel = Panel(
        "", f"Curvature {{kappa}} ({unit})", moment, height=height, pad=Pad(0.6, 2.8, 3.6, 0.6)
    )
    panel.include(x=[0], y=[0])
    return panel


def _scaled(curvature: Number, moment: Number, system: System) -> tuple[Number, Number]:
    scale = 1e3 if system == "US" else 1e6
    return scale * CURVATURE.convert(curvature, system), MOMENT.convert(moment, system)


def _at(state: State, system: System) -> tuple[float, float]:
    return _scaled(state.curvature, state.moment, system)


def _drawn(distance: float | Floats, profile: Profile, shown: Shown) -> Floats:
    """A distance in mm from the compression face, as a depth in the drawing."""
    depth = np.asarray(distance) / profile.unit
    return np.asarray(profile.h - depth if shown.negative else depth)


def _face(profile: Profile, shown: Shown) -> tuple[float, Side]:
    """The compression face's depth in the drawing, and the way out from it."""
    return (profile.h, "below") if shown.negative else (0.0, "above")


def _strain(distance: float | Floats, shown: Shown) -> Floats:
    return np.asarray(shown.state.top - shown.state.curvature * distance)


def _within(strains: tuple[float, float], h: float, shown: Shown) -> Floats:
    """The distances between which the strain lies in a range."""
    ends = (shown.state.top - np.array(strains)) / (shown.state.curvature or 1e-30)
    return np.sort(np.clip(ends, 0, h))


def _depth_panel(title: str, x_title: str) -> Panel:
    pad = Pad(0.8, 1.6, 0.8, 1.6)
    return Panel(title, x_title, height=270, y_down=True, share_y="depth", pad=pad)


def _section_panel(profile: Profile, shown: Shown) -> Panel:
    panel = concrete_panel(profile, "Section", share_y="depth")
    panel.height, panel.pad = 270, Pad(0.6, 1.6, 0.6, 1.6)
    panel.width = 0.7 if profile.widest < 0.7 * profile.h else 1.15
    cracks, *_, spalls = shown.cover.kinks

    def zone(shape: Profile, strains: tuple[float, float], role: Role) -> None:
        inset = (profile.h - shape.h) / 2
        ends = _drawn(_within(strains, profile.h * profile.unit, shown), profile, shown)
        top, bottom = np.clip(np.sort(ends) - inset, 0, shape.h)
        if bottom > top:
            x, y = shape.outline(top, bottom)
            panel.area(x, y + inset, role, name=role, outline=shape is profile)

    zone(profile, (-np.inf, cracks), "cracked")
    zone(profile, (0.0, spalls), "compression")
    if shown.core and (hoop := profile.hoops):
        zone(profile, (spalls, np.inf), "failing")
        if shown.state.top > spalls:
            face, side = _face(profile, shown)
            panel.label(0, face, "cover lost", "failing", side, gap=0.2, size=NOTE)
        core = Profile(
            hoop.width, hoop.height, hoop.width, 0, (), profile.unit, is_round=hoop.is_round
        )
        zone(core, (0.0, np.inf), "compression")
    add_steel(panel, profile)
    return panel


def strain_panel(profile: Profile, shown: Shown, system: System) -> Panel:
    panel, h = _depth_panel("Strain", "thousandths"), profile.h * profile.unit
    distance = np.array([0, h])
    add_signed(panel, 1e3 * _strain(distance, shown), _drawn(distance, profile, shown), "strain")
    top = shown.state.top
    face, side = _face(profile, shown)
    panel.label(1e3 * top, face, amount(top, NUMBER, system, 3), side=side, size=NOTE)
    return panel


def concrete_stress_panel(profile: Profile, shown: Shown, system: System) -> Panel:
    panel, h = _depth_panel("Concrete stress", STRESS.unit(system).label), profile.h * profile.unit

    def diagram(law: Law, inset: float) -> tuple[Floats, Floats]:
        corners = _within((law.kinks[0], law.kinks[-1]), h, shown)
        near = np.concatenate(
            [np.linspace(corners[0], corners[1], 60), corners - 1e-6, corners + 1e-6]
        )
        distance = np.unique(np.clip([0, h, *near], inset, h - inset))
        stress = STRESS.convert(law.stress(_strain(distance, shown)), system)
        return stress, _drawn(distance, profile, shown)

    add_signed(panel, *diagram(shown.core or shown.cover, shown.core_top), "concrete stress")
    if shown.core:
        panel.title = "Core stress"
        stress, depth = diagram(shown.cover, 0.0)
        loaded = only_where(stress > 0, stress)
        panel.line(loaded, depth, "series2", name="cover stress", weight=0.8)
        most = int(stress.argmax())
        panel.label(
            stress[most], depth[most], "cover", "series2", "below left", size=SMALL, optional=True
        )
    return panel


def _steel_panel(profile: Profile, shown: Shown, system: System) -> Panel:
    panel = _depth_panel("Steel stress", STRESS.unit(system).label)
    panel.line(0, [0, profile.h], "ink")
    reach = max(abs(stress) for _, stress in shown.steel) / STRESS.unit(system).factor
    tick = 50 if system == "US" else 400
    panel.x_ticks = {-tick: f"−{tick}", 0: "0", tick: f"{tick}"}
    panel.include(x=[-reach, reach, -tick, tick])
    for distance, stress in shown.steel:
        x, y = STRESS.convert(stress, system), float(_drawn(distance, profile, shown))
        role = sense(stress)
        panel.line([0, x], y, role, name="steel stress", weight=2.0)
        if len(shown.steel) <= MANY_LAYERS:
            side: Side = "left" if stress > 0 else "right"
            panel.label(0, y, amount(x, NUMBER, system, 3), role, side, size=NOTE, optional=True)
    return panel


def study_picture(curves: Mapping[str, tuple[Curve, float | None]], system: System) -> Picture:
    """Each curve by name, with its ductility."""
    panel, summary, yields = _curve_panel(system, 380), [], []
    for i, (name, (curve, ductility)) in enumerate(curves.items()):
        x, y = _scaled(curve.curvature, curve.moment, system)
        ending = f"{curve.failure}, " + (f"{{mu}} = {ductility:.1f}" if ductility else "no yield")
        panel.line(x, y, series(i), name=name, legend=f"{literal(name)}: {ending}")
        panel.markers(x[-1], y[-1], series(i), "cross")
        if first := curve.events.get("first yield"):
            yields.append(_at(first, system))
        peak = amount(curve.events["peak"].moment, MOMENT, system)
        summary.append(f"{literal(name)} peaks at {peak} and ends in {ending}")
    if yields:
        panel.markers(*np.transpose(yields), legend="first yield")
    panel.pad = Pad(0.6, 1.0, 1.0, 0.6)
    return Picture([[panel]], f"Moment against curvature: {'; '.join(summary)}.")


def laws_picture(
    concrete: Mapping[str, tuple[Law, float]],
    steel: Mapping[str, tuple[Law, float]],
    system: System,
) -> Picture:
    """Each law by name, with the strain at which it ends."""
    panels, summary = [], []
    for title, laws in (("Concrete", concrete), ("Steel", steel)):
        panel = Panel(
            title, "Strain", titled("Stress", STRESS, system), pad=Pad(0.4, 0.8, 1.0, 0.4)
        )
        for i, (name, (law, end)) in enumerate(laws.items()):
            start = 1.5 * law.kinks[0] if laws is concrete else 0.0
            corners = np.array(law.kinks) * [[1], [1 + 1e-9]]
            strain = np.unique(
                np.clip([*np.linspace(start, end, 200), *corners.ravel()], start, end)
            )
            stress = STRESS.convert(law.stress(strain), system)
            look = series(len(laws) - 1 - i)  # so that cover is dashed, as beside a curve
            panel.line(strain, stress, look, name=name, legend=name * (len(laws) > 1))
            panel.markers(end, stress[-1], look, "cross")
            peak = amount(law.stress(strain).max(), STRESS, system, 3)
            summary.append(f"{name} up to {peak}, ending at a strain of {end:.3g}")
        panels.append(panel)
    return Picture([panels], f"Stress against strain: {'; '.join(summary)}.")
