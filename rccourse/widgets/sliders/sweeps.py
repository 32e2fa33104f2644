"""One input taken through its whole range: the outputs as arrays, and their trend as a picture."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from rccourse.errors import InputError
from rccourse.figures import Picture, to_figure
from rccourse.result import Result
from rccourse.units.registry import DIMENSIONLESS, make
from rccourse.widgets.sliders.controls import Menu
from rccourse.widgets.sliders.study import Study
from rccourse.widgets.sliders.trace import Trace

if TYPE_CHECKING:
    from matplotlib.figure import Figure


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
        """Whether every check passes, at each value."""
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
        lines.append(f"Every check passes at {self.ok.sum()} of them.")
        return "\n".join(lines)

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = self.picture()._repr_mimebundle_()
        return data | {"text/plain": repr(self)}, metadata


def sweep(function: Callable[..., Any] | Result, /, *args: Any, **inputs: Any) -> Sweep:
    """Runs a calculation over the range of one input. It is called just like `explore`.

        trend = rc.sweep(rc.nominal_moment, section, As=("1 in^2", "9 in^2"))
        trend.As, trend.Mn, trend.ok  # arrays
        trend.figure("Mn", "phiMn")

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
