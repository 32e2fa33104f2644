"""A prestressed span through its life: the tendon's path, each stage of load, and its limits.

Stresses are positive in compression. At a section the concrete carries the force P at a height
M/P above the tendon. The path of that point is the line of pressure, and every stress limit is a
bound on how far it may stray from the centroid.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np
from numpy.typing import NDArray

from rccourse.aci import prestress
from rccourse.errors import InputError
from rccourse.mechanics import statics
from rccourse.mechanics.arrays import Floats
from rccourse.mechanics.piecewise import Piecewise
from rccourse.model.materials import read_fy
from rccourse.sheet.expression import Expr, Symbol
from rccourse.topics import Input
from rccourse.topics.common.folds import summary
from rccourse.topics.prestress import prestress_steps as steps
from rccourse.topics.prestress.prestress_losses import PrestressLosses, prestress_losses
from rccourse.topics.prestress.prestress_steps import PrestressedBeam
from rccourse.topics.prestress.tendon_steps import write_effective_stress, write_strand
from rccourse.units.kinds import LENGTH, SPAN
from rccourse.units.numbers import close
from rccourse.units.reading import read, read_choice, read_number

Profile: TypeAlias = Literal["straight", "harped", "parabolic"]
Stage: TypeAlias = Literal["transfer", "sustained", "full"]
Fiber: TypeAlias = Literal["top", "bottom"]

STAGES: tuple[Stage, ...] = get_args(Stage)
FIBERS: tuple[Fiber, ...] = get_args(Fiber)
WHEN = {"transfer": "at transfer", "sustained": "under sustained load", "full": "under full load"}


class StressLimit(NamedTuple):
    """The allowable stress in one fiber at one stage, unsigned: in the span, and near its ends."""

    stage: Stage
    fiber: Fiber
    tension: bool
    within: Symbol
    at_end: Symbol

    @property
    def from_below(self) -> bool:
        """Whether it is a tendon too low that breaks it."""
        return (self.fiber == "top") == self.tension

    @property
    def clause(self) -> str:
        if self.stage == "transfer":
            return "24.5.3.2" if self.tension else "24.5.3.1"
        return "24.5.2.1" if self.tension else "24.5.4.1"

    @property
    def label(self) -> str:
        return f"{self.fiber} {'tension' if self.tension else 'compression'} {WHEN[self.stage]}"


@dataclass(frozen=True)
class TendonPath:
    """The tendon's centroid. `reach` runs from each support to a hold-down of a harped one."""

    profile: Profile
    L: Symbol
    e: Symbol
    e_end: Symbol
    reach: Symbol | None = None

    def eccentricity(self, x: Expr) -> Expr:
        L, sag = self.L, self.e - self.e_end
        if self.profile == "parabolic":
            return self.e_end + 4 * sag * x * (L - x) / L**2
        near = x if x <= L / 2 else L - x
        return self.e_end + sag * near / self.reach if self.reach and near < self.reach else self.e

    def balanced(self, P: float) -> list[statics.Load]:
        """The loads that the tendon balances: their moment diagram has the shape of its sag."""
        L, moment = self.L.value, P * (self.e.value - self.e_end.value)
        if self.reach:
            reach = self.reach.value
            return [statics.Point(moment / reach, x) for x in (reach, L - reach)]
        return [statics.Uniform(8 * moment / L**2, 0.0, L)]


class Station(NamedTuple):
    """One section of the span."""

    e: Symbol
    moments: dict[Stage, Symbol]


@dataclass(frozen=True)
class PrestressedSpan:
    member: PrestressedBeam
    path: TendonPath
    losses: PrestressLosses | None
    fse: Symbol
    forces: dict[Stage, Symbol]
    moduli: dict[Fiber, Symbol]
    sustained: Symbol
    end_zone: Symbol

    @property
    def round_off(self) -> float:
        """Heights that differ by less than this are the same."""
        return 1e-10 * self.member.outline.h.value

    def near_end(self, x: Floats) -> NDArray[np.bool_]:
        """Whether the limits for the ends apply."""
        from_end = np.minimum(x, self.path.L.value - x)
        return np.less(from_end, self.end_zone.value * (1 - 1e-9))

    def eccentricities(self, x: Floats) -> Floats:
        return self.path.e_end.value + self._sag(x)

    def pressure_line(self, stage: Stage, x: Floats) -> Floats:
        """How far below the centroid the concrete's force acts."""
        return self.path.e_end.value + self._net_moments[stage](x) / self.forces[stage].value

    def kern(self, limit: StressLimit, at_end: bool) -> Expr:
        """The place of the line of pressure, below the centroid, that just reaches the limit."""
        S, P, Ag = self.moduli[limit.fiber], self.forces[limit.stage], self.member.Ag
        stress = (limit.at_end if at_end else limit.within) / P
        if limit.fiber == "top":
            return S * (1 / Ag + stress if limit.tension else 1 / Ag - stress)
        return -S * (1 / Ag + stress) if limit.tension else S * (stress - 1 / Ag)

    def room(self, limit: StressLimit, x: Floats) -> Floats:
        """How far the tendon could move toward the limit. Negative once it is past."""
        kern = np.where(self.near_end(x), *(self.kern(limit, end).value for end in (True, False)))
        below = kern - self.pressure_line(limit.stage, x)
        return below if limit.from_below else -below

    def tightest(self, limits: Sequence[StressLimit]) -> tuple[float, StressLimit, float]:
        """Where the tendon has the least room, against which limit, and how much."""
        rooms = np.array([self.room(limit, self.turning_points) for limit in limits])
        tied = rooms <= rooms.min() + self.round_off
        place, which = np.argwhere(tied.T)[0]
        return float(self.turning_points[place]), limits[which], float(rooms[which, place])

    @cached_property
    def turning_points(self) -> Floats:
        """Every place at which a stress can be at its worst: midspan, then left to right."""
        L, end = self.path.L.value, self.end_zone.value
        peaks = (peak.x for moment in self._net_moments.values() for peak in moment.peaks())
        return np.array([L / 2, *sorted({end, L - end, *peaks})])

    @cached_property
    def _sag(self) -> Piecewise:
        return self._moment(self.path.balanced(1.0))

    @cached_property
    def _net_moments(self) -> dict[Stage, Piecewise]:
        return {
            stage: self._moment([*self.path.balanced(P.value), *self._reversed_loads(stage)])
            for stage, P in self.forces.items()
        }

    def _reversed_loads(self, stage: Stage) -> Iterator[statics.Load]:
        member, L = self.member, self.path.L.value
        yield member.weight.on(L).scaled(-1)
        if stage != "transfer":
            share = self.sustained.value if stage == "sustained" else 1.0
            yield from (load.on(L).scaled(-1) for load in member.loads.dead)
            yield from (load.on(L).scaled(-share) for load in member.loads.live)

    def _moment(self, loads: Sequence[statics.Load]) -> Piecewise:
        return statics.solve(self.path.L.value, self.member.beam.supports, loads).moment

    def write_station(self, x: Expr, tag: str = "") -> Station:
        """With no tag, x is midspan."""
        sheet = self.member.sheet
        e = self.member.e
        if tag:
            e = sheet.let(f"e{tag}", self.path.eccentricity(x), "tendon below the centroid")
        Mg, MD, ML = steps.write_moments(self.member, x, tag)
        lasting = Mg + MD + self.sustained * ML if self.sustained.value else Mg + MD
        Ms = sheet.let(f"Ms{tag}", lasting, "sustained moment")
        Ma = sheet.let(f"Ma{tag}", Mg + MD + ML, "full service moment")
        return Station(e, {"transfer": Mg, "sustained": Ms, "full": Ma})

    def write_midspan(self) -> Station:
        with self.member.sheet.folded("Moments at midspan") as fold:
            middle = self.write_station(self.path.L / 2)
            fold.conclusion = summary(*middle.moments.values())
        return middle

    def is_midspan(self, x: float) -> bool:
        return close(x, self.path.L.value / 2)

    def describe(self, x: float) -> str:
        if self.is_midspan(x):
            return "midspan"
        return SPAN.show(x, self.member.sheet.system) if x else "the ends"


def write_span(
    member: PrestressedBeam,
    fpt: Input | None,
    profile: object,
    dp_end: Input | None,
    harp: float,
    sustained: float,
    end_zone: Input | None,
) -> PrestressedSpan:
    sheet = member.sheet
    St = sheet.let("St", member.Ig / member.yt, "section modulus, top")
    Sb = sheet.let("Sb", member.Ig / member.yb, "section modulus, bottom")

    sheet.heading("Prestress")
    losses, after_transfer, fse = _write_strand_stresses(member, fpt)
    Pt = sheet.let("Pt", member.Aps * after_transfer, "force just after transfer")
    Pe = sheet.let("Pe", member.Aps * fse, "force after all losses")
    shape = read_choice(profile, "profile", get_args(Profile))
    path = _write_path(member, Pe, shape, dp_end, harp)
    if losses and path.profile == "parabolic":
        sheet.warn(
            "These losses are for pretensioning, but a curved tendon is post-tensioned and also "
            "loses stress to friction. Give your own fpt and fse."
        )
    share = read_number(sustained, "sustained", 0, 1)
    with sheet.unshown(not share):
        lasting = sheet.given("sustained", share, "sustained share of the live load")
    return PrestressedSpan(
        member=member,
        path=path,
        losses=losses,
        fse=fse,
        forces={"transfer": Pt, "sustained": Pe, "full": Pe},
        moduli={"top": St, "bottom": Sb},
        sustained=lasting,
        end_zone=_write_end_zone(member, end_zone),
    )


def _write_strand_stresses(
    member: PrestressedBeam, fpt: Input | None
) -> tuple[PrestressLosses | None, Symbol, Symbol]:
    sheet, section, label = member.sheet, member.section, "strand stress just after transfer"
    if fpt is None and section.fse is None:
        losses = prestress_losses(member.beam, section, member.fci, code=sheet.code.name)
        sheet.include(losses.sheet)
        early = sheet.given("fpt", losses.working.fpt, label)
        return losses, early, sheet.given("fse", losses.working.fse, "and after all losses")
    if fpt is None or section.fse is None:
        raise InputError(
            f"{'fpt' if fpt is None else 'fse'} is missing. Give both fpt, the strand stress just "
            "after transfer, and the section's fse; or neither, to have the losses estimated."
        )
    early = sheet.given("fpt", read_fy(fpt, "fpt"), label)
    with sheet.unshown():
        strand = write_strand(sheet, section)
    fse = write_effective_stress(sheet, section, strand)
    if fse > early or not fse.value:
        raise InputError(f"fse = {fse} must be above zero, and no more than fpt = {early}.", "fse")
    if early > strand.fpy:
        raise InputError(
            f"fpt = {early} must not be above the yield strength, fpy = {strand.fpy}.", "fpt"
        )
    prestress.check_attainable(sheet, early, strand.fpy, strand.fpu)
    prestress.check_strand_after_transfer(sheet, early, strand.fpy, strand.fpu)
    return None, early, fse


def _write_path(
    member: PrestressedBeam, Pe: Symbol, profile: Profile, dp_end: Input | None, harp: float
) -> TendonPath:
    sheet, L, e, h = member.sheet, member.loads.L, member.e, member.outline.h
    share = read_number(harp, "harp", 0.05, 0.5)
    depth = None if dp_end is None else read(dp_end, LENGTH, "dp_end")
    if profile == "straight":
        if depth is not None:
            sheet.warn("{dp_end} is not used, because the tendon is straight.")
        return TendonPath(profile, L, e, e_end=e)
    if depth is None:
        e_end = sheet.let("e_end", 0.0, "the tendon ends at the centroid", LENGTH)
    else:
        end = sheet.given("dp_end", depth, "depth at the ends")
        if end >= h:
            raise InputError(
                f"dp_end = {end} is outside the section. It must be less than {h}.", "dp_end"
            )
        prestress.check_tendon_cover(sheet, end if end < h / 2 else h - end)
        e_end = sheet.let("e_end", end - member.yt, "tendon below the centroid there")
    if profile == "parabolic":
        sheet.let("wp", 8 * Pe * (e - e_end) / L**2, "uniform load that the tendon balances")
        return TendonPath(profile, L, e, e_end)
    reach = sheet.let("xh", share * L, "support to hold-down", SPAN)
    sheet.let("Vp", Pe * (e - e_end) / reach, "upward force from each sloping length")
    return TendonPath(profile, L, e, e_end, reach)


def _write_end_zone(member: PrestressedBeam, given: Input | None) -> Symbol:
    sheet, label = member.sheet, "length of the end region"
    if given is None:
        h, half = member.outline.h, member.loads.L / 2
        return sheet.let("x_end", h if h <= half else half, label, SPAN)
    length = sheet.given("x_end", read(given, SPAN, "end_zone"), label, SPAN)
    if length > member.loads.L / 2:
        raise InputError(f"end_zone = {length} must be no more than half of the span.", "end_zone")
    return length


def write_transfer_limits(member: PrestressedBeam) -> list[StressLimit]:
    sheet, fci = member.sheet, member.fci
    compression = [prestress.transfer_compression(sheet, fci, end) for end in (False, True)]
    tensile = [prestress.transfer_tension(sheet, fci, end) for end in (False, True)]
    return [
        StressLimit("transfer", fiber, tension, within, at_end)
        for fiber in FIBERS
        for tension, (within, at_end) in ((True, tensile), (False, compression))
    ]


def write_service_limits(member: PrestressedBeam) -> list[StressLimit]:
    """On compression. Tension in service is a matter of the member's class."""
    limits: list[StressLimit] = []
    for stage in STAGES[1:]:
        most = prestress.service_compression(member.sheet, member.fc, stage == "sustained")
        limits += (StressLimit(stage, fiber, False, most, most) for fiber in FIBERS)
    return limits
