"""How a section bends, from its first crack to its failure."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np

from rccourse.aci import materials
from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError, quoted
from rccourse.figures import Picture
from rccourse.figures.curves import Shown, curve_picture, laws_picture
from rccourse.mechanics.balance import LoadedSection, State
from rccourse.mechanics.curve import Curve, trace
from rccourse.mechanics.events import COLLAPSE, StrainLimit
from rccourse.model.section import Bending, Section, read_bending
from rccourse.sheet.expression import Symbol
from rccourse.topics import section_steps
from rccourse.topics.curvature import curve_steps, law_steps
from rccourse.topics.curvature.curve_steps import BentSection
from rccourse.topics.curvature.law_steps import ConcreteLaw, OwnLaw, SteelLaw
from rccourse.topics.flexure import crushing_steps
from rccourse.topics.prestress.tendon_steps import StrandLaw
from rccourse.topics.result import Output, Result, calculation
from rccourse.units.kinds import CURVATURE, FORCE, LENGTH, MOMENT
from rccourse.units.reading import (
    Given,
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
    "fracture": "the steel breaks",
    "bar buckling": "the compression bars buckle",
    COLLAPSE: "it can no longer hold its axial load",
}


class CurvePoint(NamedTuple):
    curvature: Quantity
    moment: Quantity
    eps_top: float


@dataclass(frozen=True, eq=False, repr=False)
class MomentCurvature(Result):
    """An event that does not happen before failure is None, as is the ductility without yield."""

    section: Section
    _member: BentSection
    _curve: Curve
    _trial: bool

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
        return CURVATURE.quantity(self._curve.curvature, self.sheet.system)

    @property
    def moment(self) -> Quantity:
        return MOMENT.quantity(self._curve.moment, self.sheet.system)

    @property
    def failure(self) -> str:
        """'crushing', 'bar buckling', 'fracture' or 'axial collapse'."""
        return self._curve.failure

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
        return self._point(self._curve.events["peak"])

    @property
    def ultimate(self) -> CurvePoint:
        return self._point(self._curve.events[self.failure])

    def _event(self, name: str) -> CurvePoint | None:
        return self._point(self._curve.events[name]) if name in self._curve.events else None

    def _point(self, state: State) -> CurvePoint:
        system = self.sheet.system
        curvature = CURVATURE.quantity(state.curvature, system)
        return CurvePoint(curvature, MOMENT.quantity(state.moment, system), state.top)

    def key_numbers(self) -> dict[str, Symbol]:
        """Those of the one point, if one was asked for."""
        outputs = self.outputs()
        if self._trial:
            return {name: outputs[name] for name in ("c", "kappa", "imbalance", "M")}
        if self.call.arguments.get("along") is not None:
            return {name: outputs[name] for name in ("kappa", "c", "M") if name in outputs}
        return super().key_numbers()

    def picture(self) -> Picture:
        sheet, member = self.sheet, self._member
        steel = [(each.d.value, sheet[f"fs{each.tag}"].value) for each in member.layers]
        for row in member.prestress.rows if member.prestress else ():
            steel.append((row.dp.value, sheet[f"fp{row.tag}"].value))
        shown = Shown(
            State(sheet["kappa"].value, sheet["eps_top"].value, sheet["M"].value),
            member.concrete.cover,
            member.concrete.core,
            member.core_top,
            steel,
            negative=member.bending == "negative",
            trial=self._trial,
        )
        return curve_picture(self.section, self._curve, shown, sheet.system)

    def laws(self) -> Picture:
        """The stress-strain curves that were used, each as far as the strain at which it fails."""
        given, steel, prestress = self._member.concrete, self._member.steel, self._member.prestress
        concrete = {"cover" if given.core else "concrete": (given.cover, given.eps_cu.value)}
        if given.core and given.eps_ccu:
            concrete["confined core"] = (given.core, given.eps_ccu.value)
        metals = {"bars": (steel.law, steel.eps_su.value)} if self._member.layers else {}
        if prestress:
            metals["strand"] = (prestress.law, prestress.strand.eps_pu.value)
        return laws_picture(concrete, metals, self.sheet.system)


@calculation
def moment_curvature(
    section: Section,
    P: Given | None = None,
    concrete: ConcreteLaw | OwnLaw = "modified Kent-Park",
    steel: SteelLaw | OwnLaw = "hardening",
    *,
    strand: StrandLaw = "Menegotto-Pinto",
    tension: bool = True,
    fu: Given | None = None,
    eps_sh: float | None = None,
    eps_su: float = 0.09,
    buckling: bool = True,
    along: float | str | None = None,
    eps_top: float | None = None,
    c: Given | None = None,
    about: Axis = "gross centroid",
    bending: Bending = "positive",
    deduct_displaced: bool = True,
    points: int = 100,
    code: str = DEFAULT_CODE,
) -> MomentCurvature:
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
    buckling = read_flag(buckling, "buckling")

    outline = section_steps.write_outline(sheet, section)
    fc = materials.concrete_strength(sheet, section.fc)
    load = sheet.given("P", axial, "axial load, compression +") if axial else None
    layers = section_steps.write_layers(sheet, section, bending)
    axis = crushing_steps.write_centroid(sheet, outline, bending, show_area=bool(section.tendons))
    concretes = law_steps.write_concrete(
        sheet, section, fc, concrete, read_flag(tension, "tension")
    )
    with sheet.unshown(not layers):
        bars = law_steps.write_steel(sheet, section, steel, fu, eps_sh, eps_su)
    eps_b = curve_steps.write_buckling(sheet, layers, bars) if buckling and concretes.core else None
    prestress = (
        curve_steps.write_prestress(sheet, section, outline, bending, strand)
        if section.tendons
        else None
    )
    sheet.heading("The curve")
    if about == "plastic centroid":
        axis = curve_steps.write_plastic_centroid(sheet, layers, bars)
    sheet.note(f"Moments are about the {about}.")
    member = BentSection(section, bending, layers, concretes, bars, prestress, axis, deduct)

    loading = LoadedSection(member.model(), load.value if load else 0.0)
    curve = _trace(loading, member.limits(eps_b), count, load, prestress is not None)
    _write_events(sheet, curve)
    if trial:
        _write_trial(sheet, member, loading, load, *trial)
    else:
        _write_point(sheet, member, loading, load, *_state_at(along, curve, loading))
    return MomentCurvature(sheet, section, member, curve, trial is not None)


def _read_trial(eps_top: object, c: object) -> tuple[float, Quantity] | None:
    if eps_top is None and c is None:
        return None
    if eps_top is None or c is None:
        missing = "c" if c is None else "eps_top"
        raise InputError(f'{missing} is missing: a trial needs both, like eps_top=0.002, c="6 in".')
    return read_number(eps_top, "eps_top", 1e-6, 0.1), read(c, LENGTH, "c")


def _trace(
    loading: LoadedSection, limits: list[StrainLimit], count: int, P: Symbol | None, cambered: bool
) -> Curve:
    curve = trace(loading, limits, count, cambered)
    if curve is not None:
        return curve
    if P is None:
        raise InputError(
            "tendons: their force alone crushes the section. Use fewer, or a lower fse."
        )
    raise InputError(
        f"P = {P} makes the section fail before it bends. With these laws it holds no more than "
        f"{P.unit.show(loading.most)} of compression or {P.unit.show(-loading.least)} of tension."
    )


def _write_events(sheet: CodeSheet, curve: Curve) -> None:
    rows = []
    order = sorted(
        curve.events, key=lambda name: (curve.events[name].curvature, name == curve.failure)
    )
    with sheet.unshown():
        for name in order:
            state = curve.events[name]
            event = "ultimate" if name == curve.failure else name
            tag = _EVENTS[event]
            rows.append(
                (
                    f"ultimate: {name}" if name == curve.failure else name,
                    sheet.found(
                        f"kappa_{tag}", state.curvature, f"curvature at {event}", CURVATURE
                    ),
                    sheet.found(f"eps_top_{tag}", state.top, f"top strain at {event}"),
                    sheet.found(f"M_{tag}", state.moment, f"moment at {event}", MOMENT),
                )
            )
    sheet.table(("Event", "curvature {kappa}", "top strain", "moment"), rows)
    sheet.conclusion = f"It fails when {_ENDINGS[curve.failure]}"
    if "kappa_y" in sheet and sheet["kappa_y"] > 0:
        mu = sheet.let("mu", sheet["kappa_ult"] / sheet["kappa_y"], "curvature ductility")
        sheet.conclusion += f", at {mu.unit.show(mu.value, 3)} times the curvature of first yield."
    else:
        sheet.conclusion += ", with no yield point on its curve to give warning."


def _state_at(along: object, curve: Curve, loading: LoadedSection) -> tuple[str, State]:
    events = {
        "ultimate" if name == curve.failure else name: state for name, state in curve.events.items()
    }
    if isinstance(along, str) and any(letter.isalpha() for letter in along):
        name = read_choice(along, "along", _EVENTS)
        if name not in events:
            raise InputError(
                f"along = {quoted(along)} is not on this curve. It has {', '.join(events)}."
            )
        return f"At {name}", events[name]
    share = 1.0 if along is None else read_number(along, "along", 0, 1)
    if share >= 1:
        return "At ultimate", events["ultimate"]
    start, end = curve.curvature[[0, -1]].tolist()
    states = loading.states(np.array([start + share * (end - start)]))
    if not states:
        raise InputError(f"along = {quoted(along)}: no strain profile balances the forces there.")
    return f"At {share:.0%} of the way to failure", states[0]


def _write_point(
    sheet: CodeSheet,
    member: BentSection,
    loading: LoadedSection,
    P: Symbol | None,
    title: str,
    state: State,
) -> None:
    sheet.heading(f"{title}, compression positive")
    kappa = sheet.found("kappa", state.curvature, "curvature", CURVATURE)
    top = sheet.found("eps_top", state.top, "top strain at which the forces balance")
    if kappa.value:
        sheet.let("c", top / kappa, "depth of the neutral axis")
    curve_steps.write_state(sheet, member, loading.section, P)


def _write_trial(
    sheet: CodeSheet,
    member: BentSection,
    loading: LoadedSection,
    P: Symbol | None,
    eps_top: float,
    c: Quantity,
) -> None:
    sheet.heading("Your trial, compression positive")
    top = sheet.given("eps_top", eps_top, "your top strain")
    sheet.let("kappa", top / sheet.given("c", c, "your neutral axis"), "curvature")
    pushing = curve_steps.write_state(sheet, member, loading.section, P)
    crushing_steps.check_guess(sheet, pushing, "a point on the curve")
