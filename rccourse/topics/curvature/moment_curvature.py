"""How a section bends, from its first crack to its failure."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np

from rccourse.aci import materials
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError, quoted
from rccourse.figures import Picture
from rccourse.mechanics.balance import LoadedSection, State
from rccourse.mechanics.curve import Curve, trace
from rccourse.mechanics.events import COLLAPSE
from rccourse.model.section import Bending, Section, read_bending
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Symbol
from rccourse.topics import Input
from rccourse.topics.common import section_steps, strain_compatibility
from rccourse.topics.curvature import bent_section
from rccourse.topics.curvature.bent_section import (
    BentSection,
    GrossConcrete,
    write_plastic_centroid,
    write_prestress,
)
from rccourse.topics.curvature.drawing import Shown, curve_picture, laws_picture, study_picture
from rccourse.topics.curvature.material_laws import (
    FRACTURE_STRAIN,
    ConcreteLaw,
    OwnLaw,
    SteelLaw,
    write_buckling,
    write_concrete,
    write_steel,
)
from rccourse.topics.prestress.tendon_steps import StrandLaw
from rccourse.units.kinds import CURVATURE, FORCE, LENGTH, MOMENT
from rccourse.units.reading import (
    optional,
    read,
    read_choice,
    read_count,
    read_flag,
    read_number,
)
from rccourse.units.registry import Quantity

Axis: TypeAlias = Literal["gross centroid", "plastic centroid"]
# Each event's subscript on the sheet. Whatever ends the curve is "ultimate".
_EVENTS = {
    "cracking": "cr",
    "first yield": "y",
    "peak": "max",
    "loss of cover": "sp",
    "ultimate": "ult",
}
_ENDINGS = {
    "crushing": "the concrete crushes",
    "fracture": "the steel fractures",
    "bar buckling": "the compression bars buckle",
    COLLAPSE: "it can no longer hold its axial load",
}
MOST_CURVES = 6


@calculation
def moment_curvature(
    section: Section,
    P: Input | None = None,
    concrete: ConcreteLaw | OwnLaw = "modified Kent-Park",
    steel: SteelLaw | OwnLaw = "hardening",
    *,
    strand: StrandLaw = "Menegotto-Pinto",
    tension: bool = True,
    fu: Input | None = None,
    eps_sh: float | None = None,
    eps_su: float = FRACTURE_STRAIN,
    buckling: bool = True,
    along: float | str | None = None,
    eps_top: float | None = None,
    c: Input | None = None,
    about: Axis = "gross centroid",
    bending: Bending = "positive",
    deduct_displaced: bool = True,
    points: int = 100,
    code: str = DEFAULT_CODE,
) -> "MomentCurvature":
    """Moment against curvature up to failure, under a constant axial load `P` (compression +).

    `concrete` and `steel` each take the name of a law, a list of (strain, stress), or a function
    from a positive strain to a stress. `tension` says whether concrete resists until it cracks.
    Bars harden from `eps_sh` to `fu`, and break at `eps_su`. With ties or a spiral the core is
    confined, the cover spalls, and the bars may buckle.

    One point is worked in full: the last, or the one `along` the curve at a share of the way to
    failure or at an event such as "first yield". Or give `eps_top` and `c` to try a strain profile
    and see what is out of balance.
    """
    sheet, section = section_steps.open_sheet(
        "Moment-curvature", section, code, any_shape=True, tendons=True
    )
    axial = optional(P, lambda value: read(value, FORCE, "P", "any"))
    trial = _read_trial(eps_top, c)
    bending, count = read_bending(bending), read_count(points, "points", 10, 2000)
    strand = read_choice(strand, "strand", get_args(StrandLaw))
    about = read_choice(about, "about", get_args(Axis))
    deduct = read_flag(deduct_displaced, "deduct_displaced")
    tension, buckling = read_flag(tension, "tension"), read_flag(buckling, "buckling")

    outline = section_steps.write_outline(sheet, section)
    fc = materials.concrete_strength(sheet, section.fc)
    load = sheet.given("P", axial, "axial load, compression +") if axial else None
    layers = section_steps.write_layers(sheet, section, bending)
    section_steps.flag_lopsided_bars(sheet, section)
    axis = strain_compatibility.write_centroid(
        sheet, outline, bending, show_area=bool(section.tendons)
    )
    gross = GrossConcrete(outline, Ag=sheet["Ag"], yg=axis)
    laws = write_concrete(sheet, section, fc, concrete, tension)
    with sheet.unshown(not layers):
        bars = write_steel(sheet, section, steel, fu, eps_sh, eps_su)
    eps_b = prestress = None
    if buckling and laws.core:
        eps_b = write_buckling(sheet, layers, bars, laws.core.s, spalls=laws.eps_cu)
    if section.tendons and laws.Ec:
        prestress = write_prestress(sheet, section, gross, laws.Ec, bending, strand)
    if about == "plastic centroid":
        axis = write_plastic_centroid(sheet, gross, fc, layers, bars.fy, deduct)
        if section.tendons:
            sheet.warn("The plastic centroid counts the concrete and bars, but not the tendons.")
    bent = BentSection(
        section=section,
        bending=bending,
        P=load,
        layers=layers,
        concrete=laws,
        steel=bars,
        eps_b=eps_b,
        prestress=prestress,
        axis=axis,
        deduct=deduct,
    )

    loaded = LoadedSection(bent.model, load.value if load else 0.0)
    curve = _trace(loaded, bent, count)
    # Whichever was asked for stands in view, the whole curve or one point, and the other is folded.
    with sheet.folded("The curve", when=trial is not None or along is not None) as fold:
        sheet.note(f"Moments are about the {about}.")
        sheet.conclusion = fold.conclusion = _write_events(sheet, curve)
    if trial:
        sheet.heading("Your trial")
        shown = bent_section.write_trial(sheet, bent, *trial)
    else:
        shown = _write_point(sheet, bent, loaded, curve, along)
    return MomentCurvature(sheet, section=section, working=_Working(bent, curve, shown))


def _read_trial(eps_top: object, c: object) -> tuple[float, Quantity] | None:
    if eps_top is None and c is None:
        return None
    if eps_top is None or c is None:
        missing = "c" if c is None else "eps_top"
        raise InputError(f'{missing} is missing: a trial needs both, like eps_top=0.002, c="6 in".')
    return read_number(eps_top, "eps_top", 1e-6, 0.1), read(c, LENGTH, "c")


def _trace(loaded: LoadedSection, bent: BentSection, count: int) -> Curve:
    if curve := trace(loaded, bent.limits(), count, cambered=bent.prestress is not None):
        return curve
    if (P := bent.P) is None:
        raise InputError(
            "tendons: their force alone crushes the section. Use fewer, or a lower fse."
        )
    raise InputError(
        f"P = {P} makes the section fail before it bends. With these laws it holds no more than "
        f"{P.unit.show(loaded.most)} of compression or {P.unit.show(-loaded.least)} of tension.",
        "P",
    )


def _events(curve: Curve) -> dict[str, State]:
    """In order along the curve, with whatever ends it as "ultimate"."""
    earlier = {name: state for name, state in curve.events.items() if name != curve.failure}
    in_order = sorted(earlier.items(), key=lambda event: event[1].curvature)
    return {**dict(in_order), "ultimate": curve.events[curve.failure]}


def _write_events(sheet: CodeSheet, curve: Curve) -> str:
    """A table of them, and the ductility. Gives a sentence on how the section fails."""
    rows = []
    kappas: dict[str, Symbol] = {}
    with sheet.unshown():
        for event, (curvature, top, moment) in _events(curve).items():
            tag = _EVENTS[event]
            kappa = sheet.found(f"kappa_{tag}", curvature, f"curvature at {event}", CURVATURE)
            eps_top = sheet.found(f"eps_top_{tag}", top, f"top strain at {event}")
            M = sheet.found(f"M_{tag}", moment, f"moment at {event}", MOMENT)
            name = f"ultimate: {curve.failure}" if event == "ultimate" else event
            rows.append((name, kappa, eps_top, M))
            kappas[event] = kappa
    sheet.table(("Event", "curvature {kappa}", "top strain", "moment"), rows)
    ending = f"It fails when {_ENDINGS[curve.failure]}"
    if "first yield" not in kappas or kappas["first yield"] <= 0:
        return f"{ending}, with no yield point on its curve to give warning."
    mu = sheet.let("mu", kappas["ultimate"] / kappas["first yield"], "curvature ductility")
    return f"{ending}, at {mu.unit.show(mu.value, 3)} times the curvature of first yield."


def _write_point(
    sheet: CodeSheet, bent: BentSection, loaded: LoadedSection, curve: Curve, along: object
) -> Shown:
    where, state = _state_at(1.0 if along is None else along, curve, loaded)
    with sheet.folded(f"The forces at {where}", when=along is None) as fold:
        fold.conclusion = "Layer by layer, they balance and give that moment."
        return bent_section.write_point(sheet, bent, state)


def _state_at(along: object, curve: Curve, loaded: LoadedSection) -> tuple[str, State]:
    """The place in words, and the state there."""
    events = _events(curve)
    if isinstance(along, str) and any(letter.isalpha() for letter in along):
        name = read_choice(along, "along", _EVENTS)
        if name not in events:
            raise InputError(
                f"along = {quoted(along)} is not on this curve. It has {', '.join(events)}.",
                "along",
            )
        return name, events[name]
    share = read_number(along, "along", 0, 1)
    if share >= 1:
        return "ultimate", events["ultimate"]
    start, end = curve.curvature[[0, -1]].tolist()
    states = loaded.states(np.array([start + share * (end - start)]))
    if not states:
        raise InputError(
            f"along = {quoted(along)}: no strain profile balances the forces there.", "along"
        )
    return f"{share:.0%} of the way to failure", states[0]


class _Working(NamedTuple):
    bent: BentSection
    curve: Curve
    shown: Shown


class CurvePoint(NamedTuple):
    curvature: Quantity
    moment: Quantity
    eps_top: float


@dataclass(frozen=True, eq=False, repr=False)
class MomentCurvature(Result):
    """An event that does not happen before failure is None, as is the ductility without yield."""

    section: Section
    working: _Working

    M_cr = Output[Quantity | None]()
    M_y = Output[Quantity | None]()
    kappa_y = Output[Quantity | None]()
    M_max = Output[Quantity]()
    M_ult = Output[Quantity]()
    kappa_ult = Output[Quantity]()
    ductility = Output[float | None]("mu")
    # The one strain profile that is worked in full.
    kappa = Output[Quantity]()
    c = Output[Quantity | None]()
    M = Output[Quantity]()
    imbalance = Output[Quantity]("SigmaF")

    headline = ("M_cr", "M_y", "M_max", "kappa_ult", "ductility")

    @property
    def curvature(self) -> Quantity:
        return CURVATURE.quantity(self.working.curve.curvature, self.sheet.system)

    @property
    def moment(self) -> Quantity:
        return MOMENT.quantity(self.working.curve.moment, self.sheet.system)

    @property
    def failure(self) -> str:
        """'crushing', 'bar buckling', 'fracture' or 'axial collapse'."""
        return self.working.curve.failure

    @property
    def cracking(self) -> CurvePoint | None:
        return self._event("cracking")

    @property
    def first_yield(self) -> CurvePoint | None:
        return self._event("first yield")

    @property
    def cover_loss(self) -> CurvePoint | None:
        return self._event("loss of cover")

    @property
    def peak(self) -> CurvePoint:
        return self._point(self.working.curve.events["peak"])

    @property
    def ultimate(self) -> CurvePoint:
        return self._point(self.working.curve.events[self.failure])

    def _event(self, name: str) -> CurvePoint | None:
        return (
            self._point(self.working.curve.events[name])
            if name in self.working.curve.events
            else None
        )

    def _point(self, state: State) -> CurvePoint:
        system = self.sheet.system
        curvature = CURVATURE.quantity(state.curvature, system)
        return CurvePoint(curvature, MOMENT.quantity(state.moment, system), state.top)

    def key_numbers(self) -> dict[str, Symbol]:
        """Those of the one point, if one was asked for."""
        outputs = self.outputs()
        if self.working.shown.trial:
            return {name: outputs[name] for name in ("c", "kappa", "imbalance", "M")}
        if self.call.arguments.get("along") is not None:
            return {name: outputs[name] for name in ("kappa", "c", "M") if name in outputs}
        return super().key_numbers()

    def picture(self) -> Picture:
        return curve_picture(
            self.section, self.working.curve, self.working.shown, self.sheet.system
        )

    def laws(self) -> Picture:
        """The stress-strain curves that were used, each as far as the strain at which it fails."""
        bent, core = self.working.bent, self.working.bent.concrete.core
        unconfined = bent.concrete.cover, bent.concrete.eps_cu.value
        concrete = {"cover" if core else "concrete": unconfined}
        if core:
            concrete["confined core"] = core.law, core.eps_ccu.value
        steel = {"bars": (bent.steel.law, bent.steel.eps_su.value)} if bent.layers else {}
        if bent.prestress:
            steel["strand"] = bent.prestress.law, bent.prestress.eps_pu.value
        return laws_picture(concrete, steel, self.sheet.system)


def compare_curves(curves: Mapping[str, MomentCurvature]) -> Picture:
    """Overlay results of `moment_curvature`, each under a name: {"3 #9": first, "5 #9": second}."""
    results = list(curves.values()) if isinstance(curves, Mapping) else []
    if not results or not all(isinstance(result, MomentCurvature) for result in results):
        raise InputError(
            f"curves = {quoted(curves)} must give a name to each result of moment_curvature, "
            'like {"light": first, "heavy": second}.',
            "curves",
        )
    if len(results) > MOST_CURVES:
        raise InputError(f"curves has {len(results)} entries, and the limit is {MOST_CURVES}.")
    named = {
        str(name)[:40]: (result.working.curve, result.ductility) for name, result in curves.items()
    }
    return study_picture(named, results[0].sheet.system)
