"""Moment-curvature curves, the strains and stresses at a point of one, and material laws."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from rccourse.figures.captions import amount, titled
from rccourse.figures.marks import Floats, Side
from rccourse.figures.profile import Profile, profile_of
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.sections import MANY_LAYERS, add_steel, concrete_panel, describe
from rccourse.figures.style import Role, series
from rccourse.figures.text import literal
from rccourse.mechanics.balance import State
from rccourse.mechanics.curve import Curve
from rccourse.mechanics.laws import Law
from rccourse.model.section import Section
from rccourse.units.kinds import CURVATURE, MOMENT, NUMBER, STRESS, System

_SIDES: dict[str, Side] = {
    "cracking": "right",
    "first yield": "below right",
    "loss of cover": "above right",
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
    panel = _curve_panel(system, 290)
    panel.line(*_scaled(curve.curvature, curve.moment, system), "moment", name="curve")
    end = curve.events[curve.failure]
    for name, state in curve.events.items():
        x, y = _scaled(state.curvature, state.moment, system)
        if name == curve.failure:
            panel.point(float(x), float(y), name, "failing", "below", glyph="cross", name=name)
        elif name != "peak" or all(
            state != other for key, other in curve.events.items() if key != name
        ):
            panel.markers(x, y, name=name)
            panel.label(
                float(x), float(y), name, side=_SIDES.get(name, "above"), gap=1.3, leader=True
            )
    if shown.state.curvature != end.curvature or shown.trial:
        x, y = _scaled(shown.state.curvature, shown.state.moment, system)
        panel.point(float(x), float(y), "your trial" * shown.trial, name="shown")
    below = [
        _section_panel(profile, shown),
        _strain_panel(profile, shown, system),
        _concrete_panel(profile, shown, system),
        _steel_panel(profile, shown, system),
    ]
    peak = amount(curve.events["peak"].moment, MOMENT, system)
    alt = (
        f"{describe(section, system)} Its moment peaks at {peak}, and the curve ends in "
        f"{curve.failure}. Below are the strains and stresses at one point."
    )
    return Picture([[panel], below], alt, width=820)


def _curve_panel(system: System, height: float) -> Panel:
    unit = "0.001/in" if system == "US" else "0.001/m"
    moment = titled("{M}", MOMENT, system)
    panel = Panel(
        "", f"Curvature {{kappa}} ({unit})", moment, height=height, pad=Pad(0.4, 2.8, 3.6, 0.3)
    )
    panel.include(x=[0], y=[0])
    return panel


def _scaled(
    curvature: float | Floats, moment: float | Floats, system: System
) -> tuple[Floats, Floats]:
    scale = 1e3 if system == "US" else 1e6
    return scale * np.asarray(CURVATURE.convert(curvature, system)), np.asarray(
        MOMENT.convert(moment, system)
    )


def _drawn(distance: float | Floats, profile: Profile, shown: Shown) -> Floats:
    """A distance in mm from the compression face, as a depth in the drawing."""
    depth = np.asarray(distance) / profile.unit
    return np.asarray(profile.h - depth if shown.negative else depth)


def _strain(distance: float | Floats, shown: Shown) -> Floats:
    return np.asarray(shown.state.top - shown.state.curvature * distance)


def _within(strains: tuple[float, float], h: float, shown: Shown) -> Floats:
    """The distances between which the strain lies in a range."""
    ends = (shown.state.top - np.array(strains)) / (shown.state.curvature or 1e-30)
    return np.sort(np.clip(ends, 0, h))


def _depth_panel(title: str, x_title: str) -> Panel:
    pad = Pad(0.8, 1.5, 0.8, 1.2)
    return Panel(title, x_title, height=270, y_down=True, share_y="depth", pad=pad)


def _section_panel(profile: Profile, shown: Shown) -> Panel:
    panel = concrete_panel(profile, "Section", share_y="depth")
    panel.height, panel.pad = 270, Pad(0.6, 1.5, 0.6, 1.2)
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
        core = Profile(
            hoop.width, hoop.height, hoop.width, 0, (), profile.unit, is_round=hoop.is_round
        )
        zone(core, (0.0, np.inf), "compression")
    add_steel(panel, profile)
    return panel


def _add_signed(panel: Panel, x: Floats, y: Floats, name: str) -> None:
    """A diagram down the depth, with compression to the right."""
    sides: list[tuple[Floats, Role]] = [
        (np.maximum(x, 0), "compression"),
        (np.minimum(x, 0), "tension"),
    ]
    for values, role in sides:
        if values.any():
            panel.area([0, *values, 0], [y[0], *y, y[-1]], role, outline=False)
    panel.line(x, y, "ink", name=name)
    panel.line(0, y[[0, -1]], "ink")


def _strain_panel(profile: Profile, shown: Shown, system: System) -> Panel:
    panel, h = _depth_panel("Strain", "thousandths"), profile.h * profile.unit
    distance = np.sort([0, h, *_within((0.0, np.inf), h, shown)])
    _add_signed(panel, 1e3 * _strain(distance, shown), _drawn(distance, profile, shown), "strain")
    top = shown.state.top
    side: Side = "below" if shown.negative else "above"
    face = float(_drawn(0.0, profile, shown))
    panel.label(1e3 * top, face, amount(top, NUMBER, system, 3), side=side, size=0.92)
    return panel


def _concrete_panel(profile: Profile, shown: Shown, system: System) -> Panel:
    panel, h = _depth_panel("Concrete stress", STRESS.unit(system).label), profile.h * profile.unit

    def diagram(law: Law, inset: float) -> tuple[Floats, Floats]:
        corners = _within((law.kinks[0], law.kinks[-1]), h, shown)
        near = np.concatenate(
            [np.linspace(corners[0], corners[1], 60), corners - 1e-6, corners + 1e-6]
        )
        distance = np.unique(np.clip([0, h, *near], inset, h - inset))
        stress = STRESS.convert(law.stress(_strain(distance, shown)), system)
        return stress, _drawn(distance, profile, shown)

    _add_signed(panel, *diagram(shown.core or shown.cover, shown.core_top), "concrete stress")
    if shown.core:
        panel.title = "Core stress"
        panel.line(*diagram(shown.cover, 0.0), "series2", name="cover stress", weight=0.8)
        stress, depth = diagram(shown.cover, 0.0)
        most = int(stress.argmax())
        panel.label(
            stress[most], depth[most], "cover", "series2", "below left", size=0.88, optional=True
        )
    return panel


def _steel_panel(profile: Profile, shown: Shown, system: System) -> Panel:
    panel = _depth_panel("Steel stress", STRESS.unit(system).label)
    panel.line(0, [0, profile.h], "ink")
    reach = max(abs(stress) for _, stress in shown.steel) / STRESS.unit(system).factor
    panel.include(x=[-reach, reach])
    for distance, stress in shown.steel:
        x, y = STRESS.convert(stress, system), float(_drawn(distance, profile, shown))
        role: Role = "compression" if stress > 0 else "tension"
        panel.line([0, x], y, role, name="steel stress", weight=2.0)
        if len(shown.steel) <= MANY_LAYERS:
            side: Side = "left" if stress > 0 else "right"
            panel.label(0, y, amount(x, NUMBER, system, 3), role, side, size=0.92, optional=True)
    return panel


def study_picture(curves: Mapping[str, tuple[Curve, float | None]], system: System) -> Picture:
    """Each curve by name, with its ductility."""
    panel, summary = _curve_panel(system, 380), []
    for i, (name, (curve, ductility)) in enumerate(curves.items()):
        x, y = _scaled(curve.curvature, curve.moment, system)
        panel.line(x, y, series(i), name=name, legend=literal(name))
        if first := curve.events.get("first yield"):
            panel.markers(*_scaled(first.curvature, first.moment, system), series(i))
        ending = f"{{mu}} = {ductility:.1f}" if ductility else "no yield"
        panel.point(x[-1], y[-1], f"{curve.failure}\n{ending}", series(i), "above", glyph="cross")
        peak = amount(curve.events["peak"].moment, MOMENT, system)
        summary.append(f"{literal(name)} peaks at {peak} and ends in {curve.failure}, {ending}")
    panel.pad = panel.pad._replace(top=3.4)
    return Picture([[panel]], f"Moment against curvature: {'; '.join(summary)}.")


def laws_picture(
    concrete: Mapping[str, tuple[Law, float]],
    steel: Mapping[str, tuple[Law, float]],
    system: System,
) -> Picture:
    """Each law by name, with the strain at which it ends."""
    panels = []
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
            panel.line(strain, stress, series(i), name=name, legend=name * (len(laws) > 1))
            panel.markers(end, stress[-1], series(i), "cross")
        panels.append(panel)
    return Picture([panels], f"Stress against strain for the {', '.join([*concrete, *steel])}.")
