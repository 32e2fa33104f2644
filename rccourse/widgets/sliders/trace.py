"""One control taken through its range: an outcome at each stop, and where the checks fail."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rccourse.errors import InputError
from rccourse.figures import Pad, Panel, literal, series
from rccourse.sheet.expression import Symbol
from rccourse.units.numbers import figures
from rccourse.widgets.sliders.controls import Menu, Slider
from rccourse.widgets.sliders.outcome import Outcome
from rccourse.widgets.sliders.study import Positions, Study
from rccourse.widgets.sliders.wording import titled

IMPOSSIBLE = ("not possible",)
_HALVINGS = 5  # places the edge of a failing stretch to 1/64 of a step


class Stretch(NamedTuple):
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
        """Outputs in one unit, with the stretches that fail shaded behind them."""
        control, symbols = self.control, [self.symbol(name) for name in outputs]
        across = titled(control.name, control.unit.label if isinstance(control, Slider) else "")
        up = ", ".join(titled(symbol.name) for symbol in symbols)
        unit = symbols[0].unit.label
        panel = Panel("", across, f"{up} ({unit})" if unit else up, height=250, pad=Pad(top=1.8))
        if isinstance(control, Menu):
            panel.x_ticks = {stop: literal(control.text(stop)) for stop in self.stops}
            panel.include(x=(-0.5, len(self.stops) - 0.5))
        panel.include(x=self.stops, y=0.0)
        self._shade(panel)
        for i, (name, symbol) in enumerate(zip(outputs, symbols, strict=True)):
            legend, numbers = titled(symbol.name) if len(outputs) > 1 else "", self.numbers(name)
            if isinstance(control, Slider) and not control.whole:
                panel.line(self.stops, numbers, series(i), name=name, legend=legend)
            else:
                panel.markers(self.stops, numbers, series(i), name=name, legend=legend)
        return panel

    def in_words(self, outputs: Sequence[str]) -> str:
        """What a plot of these outputs shows, for a reader who cannot see it."""
        control = self.control
        first, last = control.text(self.stops[0]), control.text(self.stops[-1])
        ends = ", ".join(f"{titled(self.symbol(n).name)} goes {self.ends(n)}" for n in outputs)
        passing = f"Every check passes at {self.ok.sum()} of the {len(self.stops)} values."
        said = f"As {titled(control.name)} goes from {literal(first)} to {literal(last)}, {ends}."
        return f"{said} {passing}" if any(each.verdicts for each in self.outcomes) else said

    def ends(self, name: str) -> str:
        """The first and last values that an output has: 'from 2 to 5 kip'."""
        numbers = self.numbers(name)
        numbers = numbers[np.isfinite(numbers)]
        if not numbers.size:
            return "nowhere, as it has no value"
        unit = self.symbol(name).unit.label
        return f"from {figures(numbers[0])} to {figures(numbers[-1])} {unit}".strip()

    def _shade(self, panel: Panel) -> None:
        for low, high, failed in self._stretches:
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
    def _stretches(self) -> list[Stretch]:
        return [stretch for stretch in self._runs() if stretch.failed]

    def _runs(self) -> Iterator[Stretch]:
        margin = 0.5 if isinstance(self.control, Menu) else 0.0
        low, done = self.stops[0] - margin, 0
        for state, run in groupby(map(_state, self.outcomes)):
            done += len(list(run))
            last = done == len(self.stops)
            high = self.stops[-1] + margin if last else self._edge(done - 1, state)
            yield Stretch(low, high, state)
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
