"""A function that is a polynomial between breakpoints, so its peaks can be found exactly."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import ArrayLike, NDArray

from rccourse.mechanics.arrays import Floats

Side: TypeAlias = Literal["left", "right"]

SNAP = 1e-9  # positions closer than this share of the length are one position


class Peak(NamedTuple):
    x: float
    value: float
    side: Side  # at a jump, the side of x on which the value is found


@dataclass(frozen=True, eq=False)
class Piecewise:
    """Row i of `terms` holds the rising powers of x − breaks[i], up to breaks[i + 1]."""

    breaks: Floats
    terms: Floats

    def __call__(self, x: ArrayLike, side: Side = "right") -> Floats:
        """The value just to one `side` of x. At either end, the value just inside."""
        x = np.asarray(x, dtype=float)
        nudge = SNAP * (self.breaks[-1] - self.breaks[0]) * (1 if side == "right" else -1)
        return self._on(self._piece_at(x + nudge), x)

    def _piece_at(self, x: Floats) -> NDArray[np.intp]:
        return self.breaks[1:-1].searchsorted(x)

    def _on(self, piece: NDArray[np.intp], x: Floats) -> Floats:
        local, value = x - self.breaks[piece], np.zeros_like(x)
        for coefficients in self.terms.T[::-1]:
            value = value * local + coefficients[piece]
        return value

    def integral(self, jumps: Floats) -> "Piecewise":
        """The running integral, stepping by jumps[i] at breaks[i]."""
        powers = np.arange(1, self.terms.shape[1] + 1)
        rising = self.terms / powers
        gains = (rising * np.diff(self.breaks)[:, None] ** powers).sum(axis=1)
        starts = np.cumsum(jumps[:-1] + np.concatenate([[0.0], gains[:-1]]))
        return Piecewise(self.breaks, np.column_stack([starts, rising]))

    def scaled(self, factor: float) -> "Piecewise":
        return Piecewise(self.breaks, self.terms * factor)

    def __add__(self, other: "Piecewise") -> "Piecewise":
        return summed([self, other])

    def __mul__(self, other: "Piecewise") -> "Piecewise":
        ours, theirs = aligned([self, other])
        rows = [np.convolve(a, b) for a, b in zip(ours.terms, theirs.terms, strict=True)]
        used = self.terms.shape[1] + other.terms.shape[1] - 1
        return Piecewise(ours.breaks, np.array(rows)[:, :used])

    def cut_at(self, breaks: Floats) -> "Piecewise":
        """The same function in other pieces, none of which may straddle one of these breaks."""
        middles = (breaks[:-1] + breaks[1:]) / 2
        piece = self._piece_at(middles)
        terms, shift = self.terms[piece], breaks[:-1] - self.breaks[piece]
        for lowest in range(terms.shape[1] - 1):  # Horner's rule moves each origin by `shift`
            for power in range(terms.shape[1] - 2, lowest - 1, -1):
                terms[:, power] += shift * terms[:, power + 1]
        return Piecewise(breaks, terms)

    def between(self, start: float, end: float) -> "Piecewise":
        """That part alone, with x measured from its start."""
        snap = SNAP * (self.breaks[-1] - self.breaks[0])
        inside = self.breaks[(self.breaks > start + snap) & (self.breaks < end - snap)]
        part = self.cut_at(np.concatenate([[start], inside, [end]]))
        return Piecewise(part.breaks - start, part.terms)

    def positive_part(self) -> "Piecewise":
        """The function where it is above zero, and zero elsewhere."""
        cut = self.cut_at(distinct([*self.breaks, *self.crossings()]))
        # Two points, as a piece may touch zero at one without crossing it.
        inside = (cut.breaks[:-1] + share * np.diff(cut.breaks) for share in (1 / 3, 2 / 3))
        above = sum(cut._on(np.arange(len(cut.terms)), x) for x in inside) > np.zeros(1)
        return Piecewise(cut.breaks, cut.terms * above[:, None])

    def crossings(self, level: float = 0.0) -> list[float]:
        """Every x inside a piece at which the function equals `level`, left to right."""
        shifted = self.terms.copy()
        shifted[:, 0] -= level
        return self._roots(shifted)

    def _roots(self, terms: Floats) -> list[float]:
        widths = np.diff(self.breaks)[:, None]
        unit = terms * widths ** np.arange(terms.shape[1])  # each piece now runs from 0 to 1
        shares = _quadratic_roots(unit) if unit.shape[1] <= 3 else _any_roots(unit)
        found = (self.breaks[:-1, None] + shares * widths)[(shares > 0) & (shares < 1)]
        return sorted(found.tolist())

    def peaks(self, start: float | None = None, end: float | None = None) -> list[Peak]:
        """Every place from `start` to `end` where an extreme can lie, left to right."""
        start = float(self.breaks[0]) if start is None else start
        end = float(self.breaks[-1]) if end is None else end
        snap = SNAP * (self.breaks[-1] - self.breaks[0])
        slopes = self.terms[:, 1:] * np.arange(1, self.terms.shape[1])
        turns = self._roots(slopes) if slopes.size else []
        inside = sorted(x for x in (*self.breaks.tolist(), *turns) if start + snap < x < end - snap)
        left, right = self([*inside, end], "left"), self([start, *inside], "right")
        found: list[Peak] = []
        for i, (a, b) in enumerate(zip([start, *inside], [*inside, end], strict=True)):
            found += [Peak(a, float(right[i]), "right"), Peak(b, float(left[i]), "left")]
        return found

    def extreme(self, sign: int) -> Peak:
        """The highest point for a sign of 1 and the lowest for −1; the leftmost of equals."""
        peaks = self.peaks()
        best = max(sign * peak.value for peak in peaks)
        return next(peak for peak in peaks if sign * peak.value >= best - 1e-12 * abs(best))

    def largest(self, start: float | None = None, end: float | None = None) -> Peak:
        """The peak of greatest magnitude; the leftmost of equals."""
        peaks = self.peaks(start, end)
        top = max(abs(peak.value) for peak in peaks)
        return next(peak for peak in peaks if abs(peak.value) >= top * (1 - 1e-12))

    def sample(self, points: int = 120) -> tuple[Floats, Floats]:
        """Points for drawing: each jump is vertical and each peak is one of them."""
        peaks = self.peaks()
        length = self.breaks[-1] - self.breaks[0]
        xs, ys = [], []
        for a, b in zip(peaks[::2], peaks[1::2], strict=True):
            x = np.linspace(a.x, b.x, 2 + int(points * (b.x - a.x) / length))
            xs.append(x)
            ys.append(np.concatenate([[a.value], self(x[1:-1]), [b.value]]))
        return np.concatenate(xs), np.concatenate(ys)


def distinct(positions: ArrayLike) -> Floats:
    """In order, with those that differ only by round-off made one."""
    ordered = np.sort(np.asarray(positions, dtype=float))
    kept: Floats = ordered[np.diff(ordered, prepend=-np.inf) > SNAP * (ordered[-1] - ordered[0])]
    kept[-1] = ordered[-1]
    return kept


def aligned(curves: Sequence[Piecewise]) -> list[Piecewise]:
    """Functions over one length, rewritten with the same breaks and the same number of terms."""
    breaks = distinct(np.concatenate([curve.breaks for curve in curves]))
    terms = np.zeros((len(curves), len(breaks) - 1, max(curve.terms.shape[1] for curve in curves)))
    for padded, curve in zip(terms, curves, strict=True):
        padded[:, : curve.terms.shape[1]] = curve.cut_at(breaks).terms
    return [Piecewise(breaks, each) for each in terms]


def summed(curves: Sequence[Piecewise]) -> Piecewise:
    alike = aligned(curves)
    return Piecewise(alike[0].breaks, np.sum([curve.terms for curve in alike], axis=0))


def _quadratic_roots(terms: Floats) -> Floats:
    """Two for each row, NaN where there is none, in the form that survives a vanishing x²."""
    padded = np.zeros((3, len(terms)))
    padded[: terms.shape[1]] = terms.T
    c, b, a = padded
    with np.errstate(all="ignore"):
        q = -(b + np.copysign(np.sqrt(b**2 - 4 * a * c), b)) / 2
        return np.column_stack([c / q, q / a])


def _any_roots(terms: Floats) -> Floats:
    found = np.full((len(terms), terms.shape[1] - 1), np.nan)
    for row, each in zip(found, terms, strict=True):
        # Round-off in a leading term would throw the other roots far off.
        roots = polynomial.polyroots(polynomial.polytrim(each, 1e-12 * np.abs(each).max()))
        real = roots.real[np.abs(roots.imag) < 1e-9]
        row[: len(real)] = real
    return found
