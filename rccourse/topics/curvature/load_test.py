"""A simply supported beam, loaded in the laboratory until it fails."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np

from rccourse.aci import flexure, materials, shear
from rccourse.errors import quoted
from rccourse.figures import Pad, Role
from rccourse.figures.captions import amount, stated, titled
from rccourse.figures.frame import Number
from rccourse.figures.marks import Floats, Glyph, Point
from rccourse.figures.profile import profile_of
from rccourse.figures.text import SMALL
from rccourse.mechanics.balance import LoadedSection, State
from rccourse.mechanics.curve import Curve, trace
from rccourse.mechanics.laws import KentPark, WithTension
from rccourse.model.base import read_list
from rccourse.model.hoops import Hoops, read_hoops
from rccourse.topics import (
    AREA,
    DEFAULT_CODE,
    FORCE,
    LENGTH,
    LINE_LOAD,
    MOMENT,
    SPAN,
    STRESS,
    CodeSheet,
    Expr,
    Input,
    InputError,
    Output,
    Panel,
    Picture,
    Quantity,
    Result,
    Section,
    Symbol,
    System,
    calculation,
    maximum,
    minimum,
    read_choice,
    read_flag,
)
from rccourse.topics.common import section_steps, strain_compatibility
from rccourse.topics.curvature.bent_section import BentSection, write_point
from rccourse.topics.curvature.drawing import Shown, concrete_stress_panel, strain_panel
from rccourse.topics.curvature.material_laws import FRACTURE_STRAIN, ConcreteLaws, write_steel
from rccourse.topics.curvature.published_tests import SPECIMENS
from rccourse.units.reading import Given, read
from rccourse.units.registry import plain

Loading: TypeAlias = Literal["third points", "midspan"]
Readings: TypeAlias = str | Sequence[tuple[Given, Given]]
AFTER_YIELD, BEFORE_YIELD = "crushing after yield", "crushing before yield"
FRACTURE, FIRST_CRACK, DIAGONAL = "bar fracture", "first crack", "diagonal tension"
_ENDINGS = {
    AFTER_YIELD: "The bars yield, and then the concrete crushes at {}.",
    BEFORE_YIELD: "The concrete crushes at {}, before the bars yield, so there is no warning.",
    FRACTURE: "The bars yield, and then they break at {}.",
    FIRST_CRACK: "The beam fails as soon as it cracks, at {}, because it has too little steel.",
    DIAGONAL: "It fails suddenly in diagonal tension at {}, by the code's lower bound on shear.",
}
MOST_READINGS = 2000
# Stations from a support to midspan, closer together where the curvature changes fastest.
_STATIONS = np.sin(np.linspace(0, np.pi / 2, 241))
_JUST_BEFORE = 1 - 1e-9  # so that a section at its cracking moment has not yet cracked


@calculation
def load_test(
    section: Section,
    span: Input,
    loading: Loading = "third points",
    *,
    load: Input | None = None,
    stirrups: str | Hoops | None = None,
    measured: Readings | None = None,
    self_weight: bool = True,
    code: str = DEFAULT_CODE,
) -> "LoadTest":
    """Load against midspan deflection, up to failure. Every load is the total that is applied.

    `load` picks the moment of the test that is worked and drawn; left out, that is the failure.
    `stirrups` is like "#3 at 4 in", or "enough" to rule out a shear failure. Left out, they are the
    section's ties, if it has any. `measured` lays readings over the curve: your own list of
    (load, deflection), or the published test "Janney", "OA1", "A3" or "C3".
    """
    sheet, section = section_steps.open_sheet("Load test", section, code)
    loading = read_choice(loading, "loading", get_args(Loading))
    outline = section_steps.write_outline(sheet, section)
    layers = section_steps.write_layers(sheet, section, "positive")
    section_steps.flag_steel_on_wrong_side(sheet, layers, outline.h, "positive")
    As, d = section_steps.write_tension_steel(sheet, section_steps.tension_side(layers, outline.h))
    fc = materials.concrete_strength(sheet, section.fc)
    _, lam = section_steps.write_lightweight(sheet, section)
    L = sheet.read("span", span, SPAN, "span", step="L")
    if L <= 2 * outline.h:
        raise InputError(f"span = {L} must be more than twice the depth, h = {outline.h}.", "span")
    bent = _write_materials(sheet, section, outline, layers, fc, lam)

    sheet.heading("Statics")
    label = "shear span, from a support to the nearest load"
    av = sheet.let("av", L / (3 if loading == "third points" else 2), label, SPAN)
    if read_flag(self_weight, "self_weight"):
        w = section_steps.write_self_weight(sheet, section, outline)
    else:
        w = sheet.let("w_self", 0, "self-weight, left out", LINE_LOAD)
    M_self = sheet.let("M_self", w * L**2 / 8, "moment before any load is applied")
    sheet.note("Each support carries half of the load {P}, which adds {P}·{av}/2 to that moment.")

    def write_load(name: str, M: Symbol, label: str) -> Symbol:
        P = 2 * (M - M_self) / av
        return sheet.let(name, P if P.value > 0 else maximum(P, 0), label)

    sheet.heading("What ends the test")
    loaded = LoadedSection(bent.model, 0.0)
    curve = trace(loaded, bent.limits(), 100)
    assert curve  # with no axial load, a section always bends before it fails
    beam = _Beam.of(curve, L.value, av.value, w.value)
    M_max = sheet.found("M_max", beam.moment[-1], "greatest moment the section can resist", MOMENT)
    if M_max <= M_self:
        raise InputError(
            f"span = {L} is too long: the beam fails under its own weight, which makes a moment of "
            f"{M_self} against a strength of {M_max}.",
            "span",
        )
    P_flexure = write_load("P_flexure", M_max, "load that fails it in flexure")
    failure = _flexural_failure(curve)
    limit: Expr = P_flexure
    Vn, spacing = _write_shear(sheet, section, shear.Web(outline.b, d, fc, lam), As, stirrups)
    if Vn:
        label = "load that fails it in shear, at {d} from a support"
        P_shear = sheet.let("P_shear", 2 * (Vn - w * (L / 2 - d)), label)
        if P_shear <= 0:
            raise InputError(f"span = {L} is too long: its own weight fails it in shear.", "span")
        limit = minimum(P_flexure, P_shear)
        failure = DIAGONAL if P_shear < P_flexure else failure
    P_max = sheet.let("P_max", limit, "load at failure")
    delta_max = sheet.found("delta_max", beam.deflection(P_max.value), "deflection there", LENGTH)
    sheet.conclusion = _ENDINGS[failure].format(P_max)
    if av < 2 * outline.h:
        sheet.warn(
            "A load is within twice the depth of a support. Such a beam works as an arch, and "
            "this prediction for a slender beam is a poor guide to it."
        )

    sheet.heading("On the way there")
    events = {}
    for event, tag in (("cracking", "cr"), ("first yield", "y")):
        moment = beam.moment_at(curve.events.get(event))
        if moment * _JUST_BEFORE <= beam.moments(P_max.value)[-1]:
            M = sheet.found(f"M_{tag}", moment, f"moment at {event}", MOMENT)
            events[event] = P = write_load(f"P_{tag}", M, f"load at {event}")
            sheet.found(f"delta_{tag}", beam.deflection(P.value), "deflection there", LENGTH)
    sheet.note("Each deflection adds up the curvature of every section along the span.")

    P = P_max
    if load is not None:
        P = sheet.read("load", load, FORCE, "load applied", step="P", sign="not negative")
    failed = bool(P >= P_max)
    with sheet.folded(f"Midspan {'at failure' if failed else f'under {P}'}") as fold:
        carried = P_max if failed else P
        Ma = sheet.let("Ma", M_self + carried * av / 2, "moment at midspan")
        delta = sheet.found("delta", beam.deflection(carried.value), "deflection", LENGTH)
        shown = write_point(sheet, bent, _state_under(Ma.value, loaded, curve))
        fold.conclusion = f"Layer by layer, the forces balance and resist {Ma}."

    readings = None
    if measured is not None:
        specimen = (outline.b.value, outline.h.value, As.value, fc.value, L.value)
        readings = _write_readings(sheet, measured, P_max, specimen, loading)
    working = _Working(
        beam=beam, bent=bent, shown=shown, spacing=spacing, readings=readings,
        events={event: P.value for event, P in events.items()}, failed=failed,
        P=carried.value, delta=delta.value, P_max=P_max.value, delta_max=delta_max.value,
        P_flexure=P_flexure.value,
    )  # fmt: skip
    return LoadTest(sheet, section=section, failure=failure, working=working)


def _write_materials(
    sheet: CodeSheet,
    section: Section,
    outline: section_steps.Outline,
    layers: Sequence[section_steps.SteelLayer],
    fc: Symbol,
    lam: Symbol,
) -> BentSection:
    with sheet.folded("Concrete") as fold:
        sheet.note(
            "The stress rises as a parabola, with the slope {Ec} at first, and stays at {fc}."
        )
        Ec = section_steps.write_concrete_modulus(sheet, section, fc)
        eps_0 = sheet.let("eps_0", 2 * fc / Ec, "strain at the top of the parabola")
        eps_cu = flexure.crushing_strain(sheet, section.eps_cu)
        fr = materials.modulus_of_rupture(sheet, fc, lam)
        eps_cr = sheet.let("eps_cr", fr / Ec, "strain at which it cracks")
        axis = strain_compatibility.write_centroid(sheet, outline, "positive")
        fold.conclusion = f"It cracks at a strain of {eps_cr}, and crushes at {eps_cu}."
    law = WithTension(KentPark(fc.value, eps_0.value), Ec.value, eps_cr.value)
    return BentSection(
        section=section,
        bending="positive",
        P=None,
        layers=layers,
        concrete=ConcreteLaws(cover=law, eps_cu=eps_cu, core=None, Ec=Ec, eps_cr=eps_cr),
        steel=write_steel(
            sheet, section, "hardening", fu=None, eps_sh=None, eps_su=FRACTURE_STRAIN
        ),
        eps_b=None,
        prestress=None,
        axis=axis,
        deduct=True,
    )


def _flexural_failure(curve: Curve) -> str:
    peak, end = curve.events["peak"], curve.events[curve.failure]
    yields = curve.events.get("first yield")
    if peak.moment > end.moment and peak.curvature < (yields or end).curvature:
        return FIRST_CRACK
    if curve.failure == "fracture":
        return FRACTURE
    return AFTER_YIELD if yields else BEFORE_YIELD


def _write_shear(
    sheet: CodeSheet, section: Section, web: shear.Web, As: Symbol, stirrups: object
) -> tuple[Symbol | None, float | None]:
    """The nominal shear strength, unless shear is ruled out, and the stirrups' spacing."""
    if isinstance(stirrups, str) and stirrups.strip().lower() == "enough":
        sheet.note("The stirrups are taken to be enough to prevent a shear failure.")
        return None, None
    hoops = section.hoops if stirrups is None else _read_stirrups(stirrups)
    with sheet.folded("Shear strength") as fold:
        sheet.note(
            "This is the code's strength, a lower bound. Most beams that are tested beat it."
        )
        if hoops is None:
            if section.stirrup:
                sheet.warn(
                    'The stirrups are not counted without a spacing, as in stirrups="#3 at 4 in".'
                )
            Vn = sheet.let("Vn", shear.concrete_shear_alone(sheet, web, As), "shear strength")
            fold.conclusion = f"With no stirrups, it is {Vn}."
            return Vn, None
        bar = sheet.read_bar(hoops.bar, "stirrups", use="stirrup")
        Av = sheet.given("Av", hoops.legs * bar.area, f"{hoops.legs} legs of {bar}")
        s = sheet.given("s", hoops.spacing, "stirrup spacing")
        fyt = sheet.given("fyt", section.fyt or section.fy, "stirrup yield strength")
        fyt = shear.usable_yield(sheet, fyt)
        s_Av = shear.minimum_stirrup_spacing(sheet, web, Av, fyt)
        crossed = sheet.decide(s <= web.d, "a stirrup crosses the crack", "a crack can miss them")
        if crossed and s <= s_Av:
            Vc = shear.concrete_shear(sheet, web)
        else:
            Vc = shear.concrete_shear_alone(sheet, web, As)
        strength: Expr = Vc
        if crossed:
            Vs = shear.stirrup_shear(Av, fyt, web.d, s)
            Vs = sheet.let("Vs", Vs, "stirrups' share", clause="22.5.8.5.3")
            strength = Vc + minimum(Vs, shear.stirrup_shear_limit(sheet, web))
        if s > web.d / 2:
            counted = "may carry less than is counted here" if crossed else "are not counted"
            sheet.warn(f"The stirrups are more than {{d}}/2 apart, and {counted}.")
        Vn = sheet.let("Vn", strength, "shear strength")
        fold.conclusion = f"With stirrups of {hoops}, it is {Vn}."
    return Vn, s.value


def _read_stirrups(stirrups: object) -> Hoops | None:
    none = isinstance(stirrups, str) and stirrups.strip().lower() == "none"
    return None if none else read_hoops(stirrups, "stirrups")


def _state_under(M: float, loaded: LoadedSection, curve: Curve) -> State:
    """The first strain profile along the curve that resists this moment."""
    if M >= _JUST_BEFORE * (peak := curve.events["peak"]).moment:
        return peak
    curvature = np.nan_to_num(loaded.curvature_at(M * _JUST_BEFORE, curve.curvature))
    return loaded.states(np.array([curvature]))[0]


class _Measured(NamedTuple):
    name: str
    load: Floats
    deflection: Floats


def _write_readings(
    sheet: CodeSheet, measured: object, P_max: Symbol, beam: Sequence[float], loading: Loading
) -> _Measured:
    """`beam` is its b, h, As, f'c and span, which a published specimen's should match."""
    sheet.heading("Beside the laboratory")
    if isinstance(measured, str):
        test = SPECIMENS[read_choice(measured, "measured", SPECIMENS)]
        name, readings = f"{test.credit}, second-hand", test.readings
        sheet.note(test.source)
        tested = (test.b, test.h, test.As, test.fc, test.span)
        if loading != test.loading or not np.allclose(beam, tested, rtol=0.02):
            kinds = (LENGTH, LENGTH, AREA, STRESS, SPAN)
            b, h, As, fc, L = (
                kind.show(x, sheet.system) for kind, x in zip(kinds, tested, strict=True)
            )
            sheet.warn(
                f"These readings are from a different beam: {b} by {h}, with {{As}} = {As} and "
                f'{{fc}} = {fc}, on a span of {L}, with loading="{test.loading}".'
            )
    else:
        pairs = enumerate(read_list(measured, "measured", MOST_READINGS), start=1)
        name, readings = "your readings", [_read_reading(pair, i) for i, pair in pairs]
        if not any(load > 0 for load, _ in readings):
            raise InputError(
                'measured needs a reading under load, like [("2 kip", "0.05 in")].', "measured"
            )
    load, deflection = np.array(readings, dtype=float).T
    P_test = sheet.given(
        "P_test", FORCE.quantity(float(load.max()), sheet.system), "greatest load measured"
    )
    sheet.let("test_ratio", P_test / P_max, "measured over predicted")
    return _Measured(name, load, deflection)


def _read_reading(pair: object, i: int) -> tuple[float, float]:
    if not isinstance(pair, list | tuple) or len(pair) != 2:
        raise InputError(
            f"measured: reading {i}, {quoted(pair)}, must be a load and a deflection, as in "
            '[("2 kip", "0.05 in"), ("4 kip", "0.16 in")].',
            "measured",
        )
    load = read(pair[0], FORCE, f"the load of reading {i} in measured", "not negative")
    deflection = read(pair[1], LENGTH, f"the deflection of reading {i} in measured", "not negative")
    return plain(load), plain(deflection)


@dataclass(frozen=True)
class _Beam:
    """Half of the span, in N and mm, and its section's curve up to the peak.

    The load only rises. So where the curve dips after cracking, `moment` stays level and a section
    jumps across the dip.
    """

    x: Floats
    av: float
    w: float
    moment: Floats
    curvature: Floats
    c: Floats

    @classmethod
    def of(cls, curve: Curve, L: float, av: float, w: float) -> "_Beam":
        rising = curve.curvature <= curve.events["peak"].curvature
        curvature, c = curve.curvature[rising], curve.top[rising][1:] / curve.curvature[rising][1:]
        moment = np.maximum.accumulate(curve.moment[rising])
        return cls(L / 2 * _STATIONS, av, w, moment, curvature, np.append(c[0], c))

    def moment_at(self, state: State | None) -> float:
        """The moment that takes a section to this state. It is infinite if none does."""
        if state is None or state.curvature > self.curvature[-1]:
            return np.inf
        return float(np.interp(state.curvature, self.curvature, self.moment))

    def moments(self, P: float | Floats) -> Floats:
        """At each station. Several loads give a row each."""
        own = self.w * self.x * (2 * self.x[-1] - self.x) / 2
        return np.asarray(own + np.multiply.outer(P, np.minimum(self.x, self.av) / 2))

    def along(self, values: Floats, P: float | Floats) -> Floats:
        """What the section's curve gives for the moment at each station."""
        return np.interp(self.moments(P) * _JUST_BEFORE, self.moment, values)

    def shape(self, P: float | Floats) -> Floats:
        """The curvature that the load adds, integrated twice. The beam is level at midspan."""
        turn = self._integral(self.along(self.curvature, P) - self.along(self.curvature, 0.0))
        return self._integral(turn[..., -1:] - turn)

    def deflection(self, P: float) -> float:
        return float(self.shape(P)[-1])

    def loads(self, up_to: float, also: Sequence[float]) -> Floats:
        """Even steps, and those that take midspan to each point of the section's curve."""
        corners = 2 * (self.moment - self.moments(0.0)[-1]) / self.av
        inner = corners[(corners > 0) & (corners < up_to * _JUST_BEFORE)]
        return np.unique(np.concatenate([np.linspace(0, up_to, 41), inner, also]).clip(max=up_to))

    def _integral(self, y: Floats) -> Floats:
        strips = (y[..., 1:] + y[..., :-1]) / 2 * np.diff(self.x)
        return np.concatenate([0 * y[..., :1], np.cumsum(strips, axis=-1)], axis=-1)


class _Working(NamedTuple):
    beam: _Beam
    bent: BentSection
    shown: Shown
    spacing: float | None  # of the stirrups
    readings: _Measured | None
    events: dict[str, float]  # the load at each that happens
    failed: bool  # whether the load that is drawn, P, is the failure
    P: float
    delta: float
    P_max: float
    delta_max: float
    P_flexure: float

    def curve(self, up_to: float) -> tuple[Floats, Floats]:
        loads = self.beam.loads(up_to, [*self.events.values(), self.P_max])
        return loads, self.beam.shape(loads)[:, -1]


@dataclass(frozen=True, eq=False, repr=False)
class LoadTest(Result):
    """`failure` is "crushing after yield", "crushing before yield", "bar fracture", "first crack"
    or "diagonal tension". An event that does not happen before failure is None.
    """

    section: Section
    failure: str
    working: _Working

    P_cr = Output[Quantity | None]()
    P_y = Output[Quantity | None]()
    P_max = Output[Quantity]()
    P_flexure = Output[Quantity]()
    P_shear = Output[Quantity | None]()
    M_max = Output[Quantity]()
    delta_y = Output[Quantity | None]()
    delta_max = Output[Quantity]()
    test_ratio = Output[float | None]()
    # Midspan, under the load that is drawn.
    delta = Output[Quantity]()
    c = Output[Quantity | None]()

    headline = ("P_cr", "P_y", "P_max", "delta_max", "test_ratio")

    @property
    def load(self) -> Quantity:
        return FORCE.quantity(self.working.curve(self.working.P_max)[0], self.sheet.system)

    @property
    def deflection(self) -> Quantity:
        return LENGTH.quantity(self.working.curve(self.working.P_max)[1], self.sheet.system)

    def key_numbers(self) -> dict[str, Symbol]:
        """With those of midspan, if a load was picked."""
        if self.call.arguments.get("load") is None:
            return super().key_numbers()
        outputs, names = self.outputs(), ("delta", "c", "P_cr", "P_y", "P_max", "test_ratio")
        return {name: outputs[name] for name in names if name in outputs}

    def picture(self) -> Picture:
        test, system = self.working, self.sheet.system
        profile = profile_of(self.section, system)
        strain = strain_panel(profile, test.shown, system)
        stress = concrete_stress_panel(profile, test.shown, system)
        strain.title = "Midspan strain"
        elevation = _elevation(test, self.failure, system)
        alt = (
            f"A beam under {amount(test.P, FORCE, system)}, deflected by "
            f"{amount(test.delta, LENGTH, system, 3)}. {elevation.title}. Its load-deflection "
            f"curve ends at {amount(test.P_max, FORCE, system)}, by {self.failure}."
        )
        below = [_curve_panel(test, self.failure, system), strain, stress]
        return Picture([[elevation], below], alt, width=820)


def _curve_panel(test: _Working, failure: str, system: System) -> Panel:
    x_title, y_title = (
        titled("Midspan deflection", LENGTH, system),
        titled("Load {P}", FORCE, system),
    )
    panel = Panel("", x_title, y_title, width=3.2, height=320, pad=Pad(0.6, 2.0, 1.6, 0.6))

    def at(P: Number, delta: Number) -> tuple[Number, Number]:
        return LENGTH.convert(delta, system), FORCE.convert(P, system)

    loads, deflections = test.curve(test.P_flexure)
    reached = loads <= test.P_max
    panel.line(
        *at(loads[reached], deflections[reached]), "moment", name="curve", legend="predicted"
    )
    if failure == DIAGONAL:
        beyond = loads >= test.P_max
        legend = "if shear did not fail it"
        panel.line(*at(loads[beyond], deflections[beyond]), "guide", name="flexure", legend=legend)
    if lab := test.readings:
        points = at(lab.load, lab.deflection)
        panel.line(*points, "series2", weight=0.5)
        panel.markers(*points, "series2", "diamond", name="measured", legend=lab.name)
    glyphs: dict[str, Glyph] = {"cracking": "square", "first yield": "dot"}
    for event, P in test.events.items():
        x, y = at(P, test.beam.deflection(P))
        panel.markers(x, y, glyph=glyphs[event], name=event)
        panel.label(x, y, event, side="below right", gap=0.6, optional=True, leader=True)
    panel.point(*at(test.P, test.delta), name="shown")
    end = at(test.P_max, test.delta_max)
    text = f"{failure},\nby the code" if failure == DIAGONAL else failure
    panel.point(*end, text, "failing", "below left", glyph="cross", name="failure")
    return panel


def _stage(test: _Working, failure: str, system: System) -> str:
    """What an observer would say of the beam now."""
    if test.failed:
        return f"Failure: {failure}"
    stress = amount(-min(stress for _, stress in test.shown.steel), STRESS, system, 3)
    if test.events.get("first yield", np.inf) <= test.P:
        return f"The bars have yielded, and are at {stress}"
    cracked = test.events.get("cracking", np.inf) < test.P or test.events.get("cracking") == 0
    return f"{'Cracked' if cracked else 'Uncracked'}, with the bars at {stress}"


def _elevation(test: _Working, failure: str, system: System) -> Panel:
    """The deflected beam, with x along the span and y down from its unloaded top, in mm."""
    beam, bent = test.beam, test.bent
    L, h = 2 * beam.x[-1], bent.section.geometry.h
    panel = Panel(_stage(test, failure, system), height=235, y_down=True, pad=Pad(1, 1.6, 1, 3.6))
    panel.include(y=[-0.4 * h, h + test.delta_max])

    def whole(half: Floats) -> Floats:
        return np.concatenate([half[::3], half[-4::-3]])

    x = np.concatenate([beam.x[::3], L - beam.x[-4::-3]])
    top, c = whole(beam.shape(test.P)), whole(beam.along(beam.c, test.P))
    curvature = whole(beam.along(beam.curvature, test.P))

    def line(xs: Floats, depths: float | Floats, role: Role, name: str, weight: float = 1) -> None:
        panel.line(xs, np.interp(xs, x, top) + depths, role, name=name, weight=weight)

    ends = np.concatenate([[-0.025 * L], x, [1.025 * L]])
    face = np.concatenate([[0], top, [0]])
    panel.area([*ends, *ends[::-1]], [*face, *face[::-1] + h], "concrete", name="beam")
    if curvature.any():
        panel.between(x, top + c, top, "compression", name="compression zone")
        line(x, c, "axis", "neutral axis")
        line(x, 0.0, "concrete", "top")
    if test.spacing:
        at = np.linspace(0, L, int(np.clip(round(L / test.spacing), 1, 120)) + 1)
        line(
            np.repeat(at, 3),
            np.tile([0.1 * h, 0.92 * h, np.nan], len(at)),
            "stirrup",
            "stirrups",
            0.5,
        )
    for layer in bent.layers:
        d = layer.d.value
        line(x, d, "steel", "bars")
        if (yielded := curvature * (d - c) >= bent.steel.eps_y.value * _JUST_BEFORE).any():
            line(x, np.where(yielded, d, np.nan), "demand", "yielded bars", 2.2)

    # A crack reaches up to where the concrete's strain is the cracking strain.
    assert bent.concrete.eps_cr
    tips = c + bent.concrete.eps_cr.value / np.maximum(curvature, 1e-30)
    count = int(np.clip(L / h, 4, 12))
    for i in range(-count + 1, count):
        foot = L / 2 * (1 + (i + 0.2 * np.sin(2.0 * i)) / count)
        tip = tips[np.abs(x - foot).argmin()]
        if tip < h * (1 - 1e-6):
            lean = -np.sign(i) * 0.5 * (h - tip) * (min(foot, L - foot) < 0.97 * beam.av)
            line(*_crack((foot, h), (foot + lean, tip), L), "failing", "crack", 1.1)
    if test.failed and failure == DIAGONAL:
        foot = max(0.15 * beam.av, beam.av - 2.5 * h)
        line(*_crack((foot, h), (beam.av, 0), L), "failing", "diagonal crack", 3.2)
    elif test.failed and failure in (AFTER_YIELD, BEFORE_YIELD):
        xs = L / 2 + min(0.6 * h, L / 8) * np.array([-1, -0.5, 0.5, 1])
        depths = 0.8 * c[len(c) // 2] * np.array([0, 1, 1, 0])
        panel.area(xs, np.interp(xs, x, top) + depths, "failing", name="crushed concrete")
    elif test.failed:
        line(*_crack((L / 2, h), (L / 2, 0.05 * h), L), "failing", "break", 3.2)

    panel.markers(0, h, "support", "pin")
    panel.markers(L, h, "support", "roller")
    points = np.unique(np.round([beam.av, L - beam.av], 6))
    heads = np.interp(points, x, top)
    panel.arrow((points, heads - 0.4 * h), (points, heads), "live", name="loads", weight=1.6)
    share = f"{{P}}/2 = {amount(test.P / 2, FORCE, system)}"
    for at_x, head in zip(points, heads, strict=True):
        text = share if len(points) > 1 else stated("P", test.P, FORCE, system)
        panel.label(at_x, head - 0.4 * h, text, "live")
    key = (
        "Computed: the deflection, the compression zone (blue), the height of the cracks and the "
        "yielded bars (orange).\nSchematic: the spacing and slope of the cracks, and the look of "
        "the failure. Heights are not to the scale of the span."
    )
    panel.label(L / 2, np.inf, key, "note", size=SMALL)
    return panel


def _crack(start: Point, end: Point, L: float) -> tuple[Floats, Floats]:
    """A line that wanders a little from side to side."""
    x, y = np.linspace(start, end, 7).T
    return x + 0.003 * L * np.sin(2.4 * np.arange(7) + start[0]), y
