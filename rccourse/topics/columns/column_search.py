"""Trial sizes and bars for a column. What is found here is then checked on the sheet."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rccourse.aci import columns, detailing, flexure, materials
from rccourse.mechanics import strength
from rccourse.mechanics.arrays import Floats
from rccourse.mechanics.laws import ElasticPlastic, StressBlock
from rccourse.mechanics.roots import Bracket, find_roots
from rccourse.mechanics.section import Concrete, CrossSection, Reinforcement
from rccourse.mechanics.shapes import Bands, Disc
from rccourse.model.bars import METRIC_BARS, US_BARS, Bar, Bars
from rccourse.model.hoops import Hoops
from rccourse.model.outline import Geometry
from rccourse.model.placing import BarsAround
from rccourse.sheet.expression import Constant
from rccourse.topics import (
    AREA,
    LENGTH,
    MOMENT,
    CodeSheet,
    Expr,
    Input,
    InputError,
    Quantity,
    Section,
    Symbol,
    floor,
    minimum,
)
from rccourse.topics.columns.moment_magnifier import (
    Curvature,
    MomentMagnifier,
    moment_magnifier,
)
from rccourse.topics.common.column_checks import BarPosition, PhiRule
from rccourse.topics.common.section_steps import PI
from rccourse.units.numbers import at_most
from rccourse.units.registry import plain

_COUNTS = (4, 6, 8, 10, 12, *range(16, 45, 4))
_FOR_FEWER_BARS = 1.1  # a tenth more steel is worth it, as fewer bars need fewer ties and splices


class Slenderness(NamedTuple):
    """What slenderness depends on."""

    lu: Symbol
    M1: Symbol | None
    k: float
    curvature: Curvature
    beta_dns: float


class Size(NamedTuple):
    """In mm."""

    b: float
    h: float
    is_round: bool

    @property
    def geometry(self) -> Geometry:
        return Geometry("round" if self.is_round else "rectangle", ((self.b, 0.0, self.h),))


class ColumnSearch:
    """One design problem. Lengths, areas and moments are plain floats, in N and mm."""

    def __init__(
        self,
        sheet: CodeSheet,
        Pu: Symbol,
        Mu: Symbol | None,
        fc: Symbol,
        fy: Symbol,
        spiral: bool,
        two_faces: bool,
        inset: Symbol | None,
        length: Slenderness | None,
    ) -> None:
        self.code, self.system, self._trial = sheet.code, sheet.system, sheet.scratch
        self.Pu, self.Mu, self.fc, self.fy = Pu, Mu, fc, fy
        self.spiral, self.two_faces, self.own_inset, self.length = spiral, two_faces, inset, length
        trial = sheet.scratch()
        Es = materials.steel_modulus(trial)
        eps_ty = flexure.yield_strain(trial, fy, Es)
        self._phi = PhiRule(eps_ty, flexure.tension_controlled_strain(trial, eps_ty), spiral)
        self._steel = ElasticPlastic(fy.value, Es.value)
        self._block = StressBlock(
            flexure.BLOCK_STRESS * fc.value, flexure.beta1(trial, fc).value, flexure.CRUSHING_STRAIN
        )

    def _mm(self, value: float) -> Quantity:
        return LENGTH.quantity(value, self.system)

    def concrete(self, size: Size) -> Section:
        if size.is_round:
            return Section(diameter=self._mm(size.h), fc=self.fc.quantity, fy=self.fy.quantity)
        return Section(self._mm(size.b), self._mm(size.h), self.fc.quantity, self.fy.quantity)

    def inset(self, bar: Bar, hoop: Bar) -> float:
        if self.own_inset:
            return self.own_inset.value
        return (
            detailing.least_cover(self.code).value + plain(hoop.diameter) + plain(bar.diameter) / 2
        )

    def positions(self, size: Size, bars: Bars, hoop: Bar) -> list[BarPosition]:
        inset, db = self.inset(bars.bar, hoop), plain(bars.bar.diameter)
        if inset >= min(size.b, size.h) / 2 - db:
            raise InputError(
                f"inset = {LENGTH.show(inset, self.system)} leaves no room for the bars. Give a "
                "smaller inset or a larger column.",
                "inset",
            )
        if not self.two_faces:
            ring = BarsAround(bars.count, bars.bar, self._mm(inset))
            return [
                BarPosition(x, y - size.h / 2, db)
                for x, y in ring.points(size.geometry, self.spiral)
            ]
        if bars.count < 4 or bars.count % 2:
            raise InputError(
                f"bars = '{bars}' cannot fill two faces evenly. Use 4, 6, 8 ...", "bars"
            )
        across = np.linspace(inset - size.b / 2, size.b / 2 - inset, bars.count // 2).tolist()
        return [BarPosition(x, side * (size.h / 2 - inset), db) for side in (-1, 1) for x in across]

    def section(self, size: Size, bars: Bars, hoops: Hoops) -> Section:
        inset, steel = self.inset(bars.bar, hoops.bar), {"spiral" if self.spiral else "ties": hoops}
        if not self.two_faces:
            ring = BarsAround(bars.count, bars.bar, self._mm(inset))
            return self.concrete(size).replace(bars=ring, **steel)
        layers = [(Bars(bars.count // 2, bars.bar), self._mm(d)) for d in (inset, size.h - inset)]
        side_cover = self._mm(inset - plain(bars.bar.diameter) / 2)
        return self.concrete(size).replace(layers=layers, side_cover=side_cover, **steel)

    def magnifiers(self, size: Size) -> list[MomentMagnifier]:
        """In the direction of h; and across it, where only the minimum moment acts."""
        if not self.length:
            return []
        (lu, M1, k, curvature, beta_dns), zero = self.length, MOMENT.quantity(0.0, self.system)
        cases: list[tuple[Size, Input, Input]] = [(size, M1 or zero, self.Mu or zero)]
        if self.Mu is not None or not size.is_round:
            cases.append((Size(size.h, size.b, size.is_round), zero, zero))
        return [
            moment_magnifier(
                self.concrete(each),
                self.Pu,
                smaller,
                larger,
                lu,
                k=k,
                curvature=curvature,
                beta_dns=beta_dns,
                code=self.code.name,
            )
            for each, smaller, larger in cases
        ]

    def design_moments(self, magnifiers: Sequence[MomentMagnifier]) -> tuple[float, float]:
        """About each axis in turn. An unstable column keeps its first-order moment."""
        moments = [(each.working.Mc or each.working.M2).value for each in magnifiers]
        Mx, My, *_ = *(moments or [self.Mu.value if self.Mu else 0.0]), 0.0
        return Mx, My

    def reserve(
        self, size: Size, bars: Sequence[BarPosition], Ast: float, Mx: float, My: float
    ) -> float:
        """φMn over the moment, less one, about the axis where that is least."""
        ratios = [math.inf]
        for M, b, h, offsets in (
            (Mx, size.b, size.h, [bar.y for bar in bars]),
            (My, size.h, size.b, [bar.x for bar in bars]),
        ):
            if M:
                shape = Disc(h / 2, h / 2) if size.is_round else Bands([(b, 0, h)])
                depths, counts = np.unique(np.round(offsets, 9) + h / 2, return_counts=True)
                steel = Reinforcement(Ast * counts / len(bars), depths, self._steel, self._block)
                model = CrossSection([Concrete(shape, self._block)], [steel], h / 2)
                phiMn = strength.design_moment(model, self._block.eps_cu, self.Pu.value, self._phi)
                ratios.append(0.0 if math.isnan(phiMn) else phiMn / M)
        return min(ratios) - 1

    def required_area(
        self, size: Size, bars: Bars, hoop: Bar, Mx: float, My: float
    ) -> float | None:
        """With these bars' positions, or None if no amount of steel there would do."""
        places, areas = self.positions(size, bars, hoop), np.array([0.0, 0.4 * size.geometry.area])

        def excess(Ast: Floats) -> Floats:
            return np.array([self.reserve(size, places, each, Mx, My) for each in Ast.tolist()])

        values = excess(areas)
        if values[0] >= 0 or values[1] < 0:
            return 0.0 if values[0] >= 0 else None
        root = float(find_roots(excess, Bracket(*areas[:, None], *values[:, None]), 1e-7)[0])
        return None if math.isnan(root) else root

    def is_enough(self, size: Size, ratio: float) -> bool:
        """Whether this much steel carries the load, and real bars can be found that do."""
        magnifiers = self.magnifiers(size)
        if not all(each.ok for each in magnifiers):
            return False
        Mx, My = self.design_moments(magnifiers)
        typical = Bars(8, detailing.usual_main_bar(self.code))
        if self.own_inset and self.own_inset.value >= min(size.b, size.h) / 2 - plain(
            typical.bar.diameter
        ):
            return False
        places = self.positions(size, typical, self.hoop_bar(size, typical.bar))
        if self.reserve(size, places, ratio * size.geometry.area, Mx, My) < 0:
            return False
        return next(self._adequate(size, Mx, My), None) is not None

    def best_bars(self, size: Size, Mx: float, My: float) -> Bars | None:
        """The fewest bars that work, among those with nearly the least steel that does."""
        return min(self._adequate(size, Mx, My), key=lambda bars: bars.count, default=None)

    def most_bars(self, size: Size) -> Bars:
        """When none work, the most steel that fits shows how far short the size falls."""
        fitting = [bars for bars in self._candidates(size, large=False) if self._fits(size, bars)]
        fewest = Bars(6 if self.spiral or size.is_round else 4, self._sizes(large=False)[0])
        return fitting[-1] if fitting else fewest

    def _adequate(self, size: Size, Mx: float, My: float) -> Iterator[Bars]:
        """#14 and #18 bars cannot be lapped, so they are tried only if no others work."""
        trial, Ag, most = (
            self._trial(),
            Constant.of(AREA.quantity(size.geometry.area, "SI")),
            math.inf,
        )
        for large in (False, True):
            for bars in self._candidates(size, large) if most == math.inf else ():
                Ast = Constant.of(bars.area)
                if not at_most(Ast.value, most):
                    break
                P0 = columns.squash_load(trial, self.fc, self.fy, Ag, Ast)
                if columns.maximum_axial_strength(trial, P0, self.spiral)[
                    1
                ] < self.Pu or not self._fits(size, bars):
                    continue
                places = self.positions(size, bars, self.hoop_bar(size, bars.bar))
                if self.reserve(size, places, Ast.value, Mx, My) >= 0:
                    most = min(most, _FOR_FEWER_BARS * Ast.value)
                    yield bars

    def _sizes(self, large: bool) -> list[Bar]:
        series = list(self.code.pick(US_BARS, METRIC_BARS).values())
        return series[-2:] if large else series[2:-2]

    def _candidates(self, size: Size, large: bool) -> list[Bars]:
        """Within the code's limits on the ratio, least steel first."""
        counts = (
            _COUNTS[1:]
            if self.spiral or size.is_round
            else _COUNTS[:8]
            if self.two_faces
            else _COUNTS
        )
        Ag = size.geometry.area
        options = sorted(
            (n * plain(bar.area), n, i) for i, bar in enumerate(self._sizes(large)) for n in counts
        )
        return [
            Bars(n, self._sizes(large)[i])
            for Ast, n, i in options
            if at_most(columns.MIN_RATIO * Ag, Ast) and at_most(Ast, columns.MAX_RATIO * Ag)
        ]

    def _fits(self, size: Size, bars: Bars) -> bool:
        """With the code's cover and clear spacing."""
        hoop, db = self.hoop_bar(size, bars.bar), Constant.of(bars.bar.diameter)
        inset = self.inset(bars.bar, hoop)
        cover = inset - db.value / 2 - plain(hoop.diameter)
        if inset >= min(size.b, size.h) / 2 - db.value or not at_most(
            detailing.least_cover(self.code).value, cover
        ):
            return False
        first, *others = self.positions(size, bars, hoop)  # a corner bar, or one of a ring
        least = columns.minimum_clear_spacing(self.code, db).value
        return at_most(least, min(map(first.clear_to, others)))

    def core(self, size: Size, bar: Bar, hoop: Bar) -> float:
        """The diameter to the outside of a spiral."""
        outside = plain(bar.diameter) / 2 + plain(hoop.diameter)
        return min(size.b, size.h) - 2 * (self.inset(bar, hoop) - outside)

    def hoop_bar(self, size: Size, bar: Bar) -> Bar:
        """The code's tie; or the smallest spiral whose turns need not be too close."""
        if not self.spiral:
            return detailing.tie_bar(self.code, bar)
        Ag, least = (
            Constant.of(AREA.quantity(size.geometry.area, "SI")),
            columns.clear_pitch_limits(self.code)[0],
        )
        for hoop in list(self.code.pick(US_BARS, METRIC_BARS).values())[:4]:
            Dc = Constant.of(self._mm(max(self.core(size, bar, hoop), 1.0)))
            s = write_pitch(self._trial(), self, Ag, Dc, hoop)
            if at_most(least.value, s.value - plain(hoop.diameter)):
                break
        return hoop


def write_pitch(sheet: CodeSheet, search: ColumnSearch, Ag: Expr, Dc: Expr, hoop: Bar) -> Expr:
    """The widest pitch that gives enough spiral, rounded down."""
    Ach = sheet.let("Ach", PI * Dc**2 / 4, "area of the core")
    rho_s = columns.minimum_spiral_ratio(sheet, Ag, Ach, search.fc, search.fy)
    At = sheet.given("At", hoop.area, f"area of a {hoop} spiral")
    dt = sheet.given("dt", hoop.diameter, "its diameter")
    widest = columns.clear_pitch_limits(sheet.code)[1] + dt
    if rho_s > 0:  # bars that are given too near the faces leave no cover to make up for
        widest = minimum(
            sheet.let("s_required", 4 * At / (Dc * rho_s), "pitch that gives it"), widest
        )
    return floor(widest, sheet.code.value("0.25 in", "5 mm"))
