"""Where an explorer stands and what it then shows, with no widget in sight."""

import time
from dataclasses import dataclass
from typing import NamedTuple
from weakref import WeakKeyDictionary, ref

from rccourse.figures import Limits, Picture, to_svg, union_limits
from rccourse.figures.layout import widest_margins
from rccourse.sheet import html
from rccourse.sheet.expression import Symbol
from rccourse.widgets import readout
from rccourse.widgets.outcome import Outcome
from rccourse.widgets.readout import as_html, as_title
from rccourse.widgets.sliders import working
from rccourse.widgets.sliders.envelope import scan_ranges
from rccourse.widgets.sliders.study import Positions, Study
from rccourse.widgets.sliders.sweeps import Trace

_TREND_ALONE = (780.0, 300.0)
_TREND_HEIGHT = 210.0  # above a picture
TALLEST = 500.0  # so that the sliders and the whole picture fit a laptop's screen together
_MOST_POINTS = 51
_QUICK = 0.02  # seconds: a curve this cheap is worked afresh at every step
_TREND_SECONDS = 1.0  # for one curve; a slow calculation gets fewer points


class DrawingArea(NamedTuple):
    """The room for drawings, in pixels, and the size of their type."""

    width: float
    height: float
    font_scale: float = 1.0
    one_drawing: bool = False  # there is room for the trend, the picture or the lines, not all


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
        panel.title = f"{as_title(self._symbol.name)} against {as_title(self.against)}"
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
        points = min(max(int(_TREND_SECONDS / one), 9), _MOST_POINTS)
        trace = Trace(self.study, positions, self.against, points)
        trace.symbols.setdefault(self.output, self._symbol)  # it may exist nowhere on this curve
        self._seconds = time.process_time() - began
        self._made_for = {**positions, self.against: None}
        return trace


@dataclass
class Pin:
    positions: dict[str, float]
    outcome: Outcome
    trend: Picture | None = None


class View:
    def __init__(self, study: Study) -> None:
        self.study = study
        self.positions = study.start
        self.outcome = study.draw(self.positions)
        if self.outcome.error:
            raise self.outcome.error
        self._ready: list[tuple[dict[str, float], Outcome]] = []  # likely next moves
        self._painted: WeakKeyDictionary[Picture, tuple[object, str]] = WeakKeyDictionary()
        self.pin: Pin | None = None
        self.trend: Trend | None = None
        self.picture = self.outcome.picture  # the last that could be drawn
        self.prefers_lines = False  # to the picture, where there is room for only one
        self.envelope = scan_ranges(study, self.outcome)
        self._first_limits = self.envelope.limits
        sizes = [picture.size for picture in self.envelope.pictures] or [_TREND_ALONE]
        self.lines = self.envelope.following(self.outcome)  # the last that could be worked
        self.natural_size = sizes[0][0], max(height for _, height in sizes)
        self.fit(DrawingArea(self.natural_size[0], min(self.natural_size[1], TALLEST)))

    def fit(self, area: DrawingArea) -> None:
        self.area = area
        self._margins = widest_margins(self.envelope.pictures, area[:2], area.font_scale)

    def move(self, positions: dict[str, float]) -> None:
        self.positions = self.positions | positions
        ready = (outcome for at, outcome in self._ready if at == self.positions)
        self.outcome, self._ready = next(ready, None) or self.study.draw(self.positions), []
        self.envelope.take_in(self.outcome)
        if not self.outcome.error:
            self.lines = self.envelope.following(self.outcome)
            self.picture = self.outcome.picture

    def prepare(self, positions: dict[str, float]) -> None:
        """Works a likely next move now, so that it only has to be shown."""
        positions = self.positions | positions
        if all(at != positions for at, _ in self._ready):
            outcome = self.study.draw(positions)
            self._ready = [*self._ready[-3:], (positions, outcome)]
            if outcome.picture:
                self._svg(outcome.picture)

    def carry_over(self, old: "View") -> None:
        """After an edit, what was moved stays so, unless that very input was edited."""
        start, before = self.study.start, old.study.start
        kept = [name for name in start if start[name] == before.get(name)]
        if old.trend and old.trend.output in self.envelope.outputs:
            self.plot(old.trend.output, old.trend.against)
        if old.pin:
            self.move({name: old.pin.positions[name] for name in kept})
            if not self.outcome.error:
                self.pin_here()
        self.move({name: old.positions[name] for name in kept})

    def reset(self) -> None:
        self.pin, self.envelope.limits = None, self._first_limits
        self.move(self.study.start)
        if self.trend:
            self.plot(self.trend.output, self.trend.against)

    def plot(self, output: str, against: str) -> None:
        self.trend = Trend(self.study, output, self.envelope.outputs[output], against)
        if self.pin:
            self.pin.trend = self.trend.picture(self.pin.positions, self.pin.outcome)

    def pin_here(self) -> None:
        trend = self.trend.picture(self.positions, self.outcome) if self.trend else None
        self.pin = Pin(self.positions, self.outcome, trend)

    def still(self) -> Picture | None:
        """Everything that is drawn, as one picture to keep in a saved notebook."""
        plot = self.trend
        if not (plot or self.picture) and self.envelope.headline:
            output = self.envelope.headline[-1]
            plot = Trend(
                self.study, output, self.envelope.outputs[output], next(iter(self.positions))
            )
        trend = plot.picture(self.positions, self.outcome) if plot else None
        if trend and self.picture:
            rows = [*trend.rows, *self.picture.rows]
            return Picture(rows, f"{trend.alt} {self.picture.alt}", self.picture.width)
        return trend or self.picture

    def html(self, moving: bool = False, problem: str = "") -> str:
        pinned = self.pin.outcome if self.pin else None
        shown = {name: self.envelope.outputs[name] for name in self.envelope.headline}
        changes = pinned and {
            name: readout.change(self.outcome.outputs.get(name), pinned.outputs.get(name))
            for name in shown
        }
        rows = (len(self.positions) + 1) // 2 + bool(self.pin) / 2
        dimmed = " rc-dimmed" if self.outcome.error else ""
        return (
            readout.verdict(self.outcome)
            + readout.key_numbers(shown, self.outcome, changes or None)
            + f'<div class="rc-drawings{dimmed}" style="--rows:{rows}">{self._drawings(moving)}'
            + f"{readout.problem(problem or self.outcome.message)}</div>"
            + self._notes()
        )

    def _notes(self) -> str:
        """A box of one height whatever it holds, with a line more for the pin."""
        lines = readout.note_lines(self.outcome)
        if self.pin:
            lines.insert(0, f'<span class="rc-pinned">Pinned, in gray: {self._pinned_at()}</span>')
        height = 1.4 * (self.envelope.note_lines + bool(self.pin))
        body = "".join(f"<div>{line}</div>" for line in lines)
        return f'<div class="rc-notes" style="height:{height:.1f}em">{body}</div>'

    def _drawings(self, moving: bool) -> str:
        """In a window too short for them, they shrink by explorer.css's rule."""
        width, height, scale, one_drawing = self.area
        drawings = []
        if self.trend:
            plot = self.trend.picture(self.positions, self.outcome, hurry=moving)
            size = (
                width,
                _TREND_HEIGHT if (self.picture or self.lines) and not one_drawing else height,
            )
            ghost = self.pin.trend if self.pin else None
            svg = to_svg(plot, limits=self.trend.limits, ghost=ghost, size=size, font_scale=scale)
            stale = " rc-stale" if self.trend.is_stale(self.positions) else ""
            drawings.append((f"rc-trend{stale}", size[1], svg))
        if self.picture and not (one_drawing and (self.trend or self.prefers_lines)):
            drawings.append(("rc-picture", height, self._svg(self.picture)))
        total = sum(high for _, high, _ in drawings)
        shown = "".join(
            f'<div class="{kind}" style="--high:{high:.0f}px;--share:{high / total:.2f}">'
            f"{svg}</div>"
            for kind, high, svg in drawings
        )
        if self.lines and not (one_drawing and drawings):
            style = f"--above:{total:.0f}px;--count:{len(self.lines)}"
            lines = working.lines(self.lines)
            shown += f'<div class="rc-lines rc-math" tabindex="0" style="{style}">{lines}</div>'
        return shown

    def _svg(self, picture: Picture) -> str:
        limits = union_limits([self.envelope.limits, picture.limits()])
        ghost = self.pin.outcome.picture if self.pin else None
        setting = limits, self.area, ghost and ref(ghost)
        made_for, svg = self._painted.get(picture, (None, ""))
        if made_for != setting:
            svg = to_svg(
                picture, limits=limits, margins=self._margins, ghost=ghost,
                size=self.area[:2], font_scale=self.area.font_scale,
            )  # fmt: skip
            self._painted[picture] = setting, svg
        return svg

    def _pinned_at(self) -> str:
        if self.pin is None:
            return ""
        moved = [
            f"{as_html(name)} = {html.escape(self.study.controls[name].text(at))}"
            for name, at in self.pin.positions.items()
            if at != self.positions[name]
        ]
        return ", ".join(moved) or "these inputs. Now move one."
