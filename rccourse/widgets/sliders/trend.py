"""The explorer's plot of one output against one input, with the present point on it."""

import time

from rccourse.figures import Limits, Picture, union_limits
from rccourse.sheet.expression import Symbol
from rccourse.widgets.sliders.outcome import Outcome
from rccourse.widgets.sliders.study import Positions, Study
from rccourse.widgets.sliders.trace import Trace
from rccourse.widgets.sliders.wording import titled

_MOST_POINTS = 51
_QUICK = 0.02  # seconds: a curve this cheap is worked afresh at every step
_PATIENCE = 1.0  # seconds for one curve; a slow calculation gets fewer points


class Trend:
    """Moving the plotted input only moves the point. Moving another makes the curve stale."""

    def __init__(self, study: Study, output: str, symbol: Symbol, against: str) -> None:
        self._symbol = symbol
        self.study, self.output, self.against = study, output, against
        self.limits: Limits = {}
        self._trace: Trace | None = None
        self._made_for: dict[str, float | None] = {}
        self._seconds = 0.0

    def is_stale(self, positions: Positions) -> bool:
        return self._made_for != {**positions, self.against: None}

    def picture(self, positions: Positions, outcome: Outcome, hurry: bool = False) -> Picture:
        """In a `hurry`, a stale curve is kept if a new one would hold up the slider."""
        if self._trace is None or (
            self.is_stale(positions) and (not hurry or self._seconds < _QUICK)
        ):
            self._trace = self._traced(positions)
        panel = self._trace.panel([self.output])
        panel.title = f"{titled(self._symbol.name)} against {titled(self.against)}"
        if present := outcome.outputs.get(self.output):
            y = present.value / present.unit.factor
            panel.point(positions[self.against], y, str(present), name="present")
        else:
            panel.vline(positions[self.against], "ink", name="present")
        picture = Picture([[panel]], self._trace.in_words([self.output]))
        self.limits = union_limits([self.limits, picture.limits()])
        return picture

    def _traced(self, positions: Positions) -> Trace:
        began = time.process_time()
        self.study.run(positions)
        one = max(time.process_time() - began, 1e-6)
        points = min(max(int(_PATIENCE / one), 9), _MOST_POINTS)
        trace = Trace(self.study, positions, self.against, points)
        trace.symbols.setdefault(self.output, self._symbol)  # it may exist nowhere on this curve
        self._seconds = time.process_time() - began
        self._made_for = {**positions, self.against: None}
        return trace
