"""One input taken through its whole range: the outputs as arrays, and their trend as a picture."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rccourse.errors import InputError
from rccourse.figures import Pad, Panel, Picture, literal, series, to_figure
from rccourse.result import Result
from rccourse.sheet.expression import Symbol
from rccourse.units.numbers import figures
from rccourse.units.registry import DIMENSIONLESS, make
from rccourse.widgets.outcome import Outcome
from rccourse.widgets.readout import as_title
from rccourse.widgets.sliders.controls import Menu, Slider
from rccourse.widgets.sliders.study import Positions, Study

if TYPE_CHECKING:
    from matplotlib.figure import Figure
IMPOSSIBLE = ("not possible",)
_HALVINGS = 5  # places the edge of a failing interval to 1/64 of a step


class Interval(NamedTuple):
    """A part of the range over which the same checks fail."""

    low: float
    high: float
    failed: tuple[str, ...]


def _state(outcome: Outcome) -> tuple[str, ...]:
    return IMPOSSIBLE if outcome.error else outcome.failed


class Trace:
    """Over every stop of the control `name`, or no more than `most` of them."""

    def __init__(self, study: Study, others: Positions, name: str, most: int | None = None) -> None:
        self.study, self.others, self.control = study, dict(others), study.control(name)
        stops: Sequence[float] = self.control.stops
        if most and len(stops) > most:
            stops = [stops[i] for i in np.linspace(0, len(stops) - 1, most).round().astype(int)]
        self.stops = stops
        self.outcomes = [study.run({**others, name: stop}) for stop in stops]

    @property
    def ok(self) -> NDArray[np.bool_]:
        return np.array([not _state(outcome) for outcome in self.outcomes])

    def panel(self, outputs: Sequence[str]) -> Panel:
        """Outputs in one unit, with the intervals that fail shaded behind them."""
        control, symbols = self.control, [self.symbol(name) for name in outputs]
        across = as_title(control.name, control.unit.label if isinstance(control, Slider) else "")
        up = ", ".join(as_title(symbol.name) for symbol in symbols)
        unit = symbols[0].unit.label
        panel = Panel("", across, f"{up} ({unit})" if unit else up, height=250, pad=Pad(top=1.8))
        if isinstance(control, Menu):
            panel.x_ticks = {stop: literal(control.text(stop)) for stop in self.stops}
            panel.include(x=(-0.5, len(self.stops) - 0.5))
        panel.include(x=self.stops, y=0.0)
        self._shade(panel)
        for i, (name, symbol) in enumerate(zip(outputs, symbols, strict=True)):
            legend, numbers = as_title(symbol.name) if len(outputs) > 1 else "", self.numbers(name)
            if isinstance(control, Slider) and not control.whole:
                panel.line(self.stops, numbers, series(i), name=name, legend=legend)
            else:
                panel.markers(self.stops, numbers, series(i), name=name, legend=legend)
        return panel

    def in_words(self, outputs: Sequence[str]) -> str:
        """What a plot of these outputs shows, for a reader who cannot see it."""
        control = self.control
        first, last = control.text(self.stops[0]), control.text(self.stops[-1])
        ends = ", ".join(f"{as_title(self.symbol(n).name)} goes {self.ends(n)}" for n in outputs)
        said = f"As {as_title(control.name)} goes from {literal(first)} to {literal(last)}, {ends}."
        return f"{said} {self.tally()}".strip()

    def tally(self) -> str:
        """Nothing where there are no checks."""
        if not any(each.verdicts for each in self.outcomes):
            return ""
        return f"Every check passes at {self.ok.sum()} of the {len(self.stops)} values."

    def ends(self, name: str) -> str:
        """The first and last values that an output has: 'from 2 to 5 kip'."""
        numbers = self.numbers(name)
        numbers = numbers[np.isfinite(numbers)]
        if not numbers.size:
            return "nowhere, as it has no value"
        unit = self.symbol(name).unit.label
        return f"from {figures(numbers[0])} to {figures(numbers[-1])} {unit}".strip()

    def _shade(self, panel: Panel) -> None:
        for low, high, failed in self._failing:
            if failed == IMPOSSIBLE:
                panel.band("note", x=(low, high), name="impossible", legend=failed[0])
            else:
                panel.band("failing", x=(low, high), name="failing", legend="a check fails")
                more = f" + {len(failed) - 1} more" if len(failed) > 1 else ""
                panel.label(
                    (low + high) / 2, np.inf, f"✗ {failed[0]}{more}", "failing", "below",
                    size=0.88, optional=True,
                )  # fmt: skip

    @cached_property
    def _failing(self) -> list[Interval]:
        return [interval for interval in self._runs() if interval.failed]

    def _runs(self) -> Iterator[Interval]:
        margin = 0.5 if isinstance(self.control, Menu) else 0.0
        low, done = self.stops[0] - margin, 0
        for state, run in groupby(map(_state, self.outcomes)):
            done += len(list(run))
            last = done == len(self.stops)
            high = self.stops[-1] + margin if last else self._edge(done - 1, state)
            yield Interval(low, high, state)
            low = high

    def _edge(self, i: int, state: tuple[str, ...]) -> float:
        """Where the verdict changes, between one stop and the next."""
        control, inside, outside = self.control, self.stops[i], self.stops[i + 1]
        for _ in range(_HALVINGS if isinstance(control, Slider) and not control.whole else 0):
            middle = (inside + outside) / 2
            same = _state(self.study.run({**self.others, control.name: middle})) == state
            inside, outside = (middle, outside) if same else (inside, middle)
        return (inside + outside) / 2

    @cached_property
    def symbols(self) -> dict[str, Symbol]:
        return {name: symbol for each in self.outcomes for name, symbol in each.outputs.items()}

    @property
    def headline(self) -> list[str]:
        return list(dict.fromkeys(name for each in self.outcomes for name in each.headline))

    def symbol(self, name: str) -> Symbol:
        if name not in self.symbols:
            raise InputError(
                f"There is no output named {name}. These are: {', '.join(self.symbols)}."
            )
        return self.symbols[name]

    def numbers(self, name: str) -> NDArray[np.float64]:
        found = (outcome.outputs.get(name) for outcome in self.outcomes)
        factor = self.symbol(name).unit.factor
        return np.array([np.nan if each is None else each.value / factor for each in found])


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """Each output, and the input that varies, is an array: `sweep.Mn` or `sweep["flexure.As"]`.

    Where an output does not exist or the inputs are impossible, it is NaN.
    """

    _trace: Trace

    @property
    def results(self) -> list[Any]:
        """What the function returned at each value, or None where it could not."""
        return [outcome.returned for outcome in self._trace.outcomes]

    @property
    def ok(self) -> NDArray[np.bool_]:
        """Whether there is a result and no check fails, at each value."""
        return self._trace.ok

    @property
    def x(self) -> Any:
        """The values of the input that varies."""
        control = self._trace.control
        if isinstance(control, Menu):
            return [control.value(stop) for stop in self._trace.stops]
        stops = np.array(self._trace.stops)
        return stops if control.dimension == DIMENSIONLESS else make(stops, control.unit.spelling)

    def __getitem__(self, name: str) -> Any:
        if name == self._trace.control.name and name not in self._trace.symbols:
            return self.x
        symbol, numbers = self._trace.symbol(name), self._trace.numbers(name)
        return numbers if symbol.dimension == DIMENSIONLESS else make(numbers, symbol.unit.spelling)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self[name]
        except InputError as error:
            raise AttributeError(str(error)) from None

    def picture(self, *outputs: str) -> Picture:
        """These outputs, or the key numbers. Those in the same unit share a panel."""
        groups: dict[object, list[str]] = {}
        for name in outputs or self._trace.headline:
            unit = self._trace.symbol(name).unit
            groups.setdefault(unit if unit.label else name, []).append(name)
        panels = [self._trace.panel(names) for names in groups.values()]
        rows = [panels[i : i + 2] for i in range(0, len(panels), 2)]
        return Picture(rows, alt=self._trace.in_words(outputs or self._trace.headline))

    def figure(self, *outputs: str) -> Figure:
        """The picture as a matplotlib figure."""
        return to_figure(self.picture(*outputs))

    def __repr__(self) -> str:
        control = self._trace.control
        first, last = (control.text(self._trace.stops[i]) for i in (0, -1))
        lines = [f"{control.name} from {first} to {last}, at {len(self._trace.stops)} values"]
        lines += [f"{name} {self._trace.ends(name)}" for name in self._trace.headline]
        return "\n".join([*lines, self._trace.tally()]).strip()

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = self.picture()._repr_mimebundle_()
        return data | {"text/plain": repr(self)}, metadata


def sweep(function: Callable[..., Any] | Result, /, *args: Any, **inputs: Any) -> Sweep:
    """Runs a calculation over the range of one input. It is called just like `explore`.

        trend = rc.sweep(rc.nominal_moment, section, As=("1 in^2", "9 in^2"))
        trend.As, trend.Mn, trend.ok  # arrays
        trend.picture("Mn", "phiMn")

    Where the inputs are impossible, the arrays hold NaN.
    """
    study = Study(function, args, inputs)
    if len(study.controls) > 1:
        raise InputError(
            f"A sweep varies one input, but {' and '.join(study.controls)} each have a range. "
            "Give the others one value, or use rc.explore."
        )
    trace = Trace(study, study.start, next(iter(study.controls)))
    errors = [outcome.error for outcome in trace.outcomes if outcome.error]
    faults = [error for error in errors if not isinstance(error, InputError)]
    if faults or len(errors) == len(trace.outcomes):
        raise (faults or errors)[0]
    return Sweep(trace)
