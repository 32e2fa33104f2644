"""A moment-curvature result, and its pictures: alone, and beside others."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from rccourse.errors import InputError, quoted
from rccourse.figures import Picture
from rccourse.figures.curves import Shown, curve_picture, laws_picture, study_picture
from rccourse.mechanics.balance import State
from rccourse.mechanics.curve import Curve
from rccourse.model.section import Section
from rccourse.result import Output, Result
from rccourse.sheet.expression import Symbol
from rccourse.topics.curvature.bent_section import BentSection
from rccourse.units.kinds import CURVATURE, MOMENT
from rccourse.units.registry import Quantity

MOST_CURVES = 6


class CurvePoint(NamedTuple):
    curvature: Quantity
    moment: Quantity
    eps_top: float


@dataclass(frozen=True, eq=False, repr=False)
class MomentCurvature(Result):
    """An event that does not happen before failure is None, as is the ductility without yield."""

    section: Section
    _bent: BentSection
    _curve: Curve
    _shown: Shown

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
        if self._shown.trial:
            return {name: outputs[name] for name in ("c", "kappa", "imbalance", "M")}
        if self.call.arguments.get("along") is not None:
            return {name: outputs[name] for name in ("kappa", "c", "M") if name in outputs}
        return super().key_numbers()

    def picture(self) -> Picture:
        return curve_picture(self.section, self._curve, self._shown, self.sheet.system)

    def laws(self) -> Picture:
        """The stress-strain curves that were used, each as far as the strain at which it fails."""
        bent, core = self._bent, self._bent.concrete.core
        plain = bent.concrete.cover, bent.concrete.eps_cu.value
        concrete = {"cover" if core else "concrete": plain}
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
    named = {str(name)[:40]: (result._curve, result.ductility) for name, result in curves.items()}
    return study_picture(named, results[0].sheet.system)
