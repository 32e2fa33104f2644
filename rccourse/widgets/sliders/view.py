"""Where an explorer stands and what it then shows, with no widget in sight."""

from dataclasses import dataclass
from typing import NamedTuple

from rccourse.figures import Picture, to_svg
from rccourse.figures.layout import widest_margins
from rccourse.sheet import html
from rccourse.widgets.sliders import readout
from rccourse.widgets.sliders.outcome import Outcome
from rccourse.widgets.sliders.study import Study
from rccourse.widgets.sliders.survey import survey
from rccourse.widgets.sliders.trend import Trend
from rccourse.widgets.sliders.wording import marked_up

_TREND_ALONE = (780.0, 300.0)
_TREND_HEIGHT = 230.0  # above a picture


class Look(NamedTuple):
    """The room for drawings, in pixels, and the size of their type."""

    width: float
    height: float
    font_scale: float = 1.0
    one_drawing: bool = False  # the trend takes the picture's place, and does not stand above it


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
        self._ready: tuple[dict[str, float], Outcome] | None = None
        self.pin: Pin | None = None
        self.trend: Trend | None = None
        self.picture = self.outcome.picture  # the last that could be drawn
        self.seen = survey(study, self.outcome)
        self._first_limits = self.seen.limits
        sizes = [picture.size for picture in self.seen.pictures] or [_TREND_ALONE]
        self.fit(Look(sizes[0][0], max(height for _, height in sizes)))

    def fit(self, look: Look) -> None:
        self.look = look
        self._margins = widest_margins(self.seen.pictures, look[:2], look.font_scale)

    def move(self, positions: dict[str, float]) -> None:
        self.positions = self.positions | positions
        ready, self._ready = self._ready, None
        if ready and ready[0] == self.positions:
            self.outcome = ready[1]
        else:
            self.outcome = self.study.draw(self.positions)
        self.seen.take_in(self.outcome)
        self.picture = self.outcome.picture or self.picture

    def prepare(self, positions: dict[str, float]) -> None:
        """Works a likely next move now, so that it only has to be shown."""
        positions = self.positions | positions
        self._ready = positions, self.study.draw(positions)

    def reset(self) -> None:
        self.pin, self.seen.limits = None, self._first_limits
        self.move(self.study.start)
        if self.trend:
            self.plot(self.trend.output, self.trend.against)

    def plot(self, output: str, against: str) -> None:
        self.trend = Trend(self.study, output, self.seen.outputs[output], against)
        if self.pin:
            self.pin.trend = self.trend.picture(self.pin.positions, self.pin.outcome)

    def pin_here(self) -> None:
        trend = self.trend.picture(self.positions, self.outcome) if self.trend else None
        self.pin = Pin(self.positions, self.outcome, trend)

    def still(self) -> Picture | None:
        """Everything that is drawn, as one picture to keep in a saved notebook."""
        trend = self.trend.picture(self.positions, self.outcome) if self.trend else None
        if trend and self.picture:
            rows = [*trend.rows, *self.picture.rows]
            return Picture(rows, f"{trend.alt} {self.picture.alt}", self.picture.width)
        return trend or self.picture

    def html(self, moving: bool = False, problem: str = "") -> str:
        pinned = self.pin.outcome if self.pin else None
        shown = {name: self.seen.outputs[name] for name in self.seen.headline}
        dimmed = " rc-dimmed" if self.outcome.error else ""
        return (
            readout.verdict(self.outcome)
            + readout.key_numbers(shown, self.outcome, pinned)
            + f'<div class="rc-drawings{dimmed}">{self._drawings(moving)}'
            + f"{readout.problem(problem or self.outcome.message)}</div>"
            + readout.notes(self.outcome, self._pinned_at(), self.seen.note_lines)
        )

    def _drawings(self, moving: bool) -> str:
        width, height, scale, one_drawing = self.look
        drawings = ""
        if self.trend:
            plot = self.trend.picture(self.positions, self.outcome, hurry=moving)
            size = width, _TREND_HEIGHT if self.picture and not one_drawing else height
            ghost = self.pin.trend if self.pin else None
            svg = to_svg(plot, limits=self.trend.limits, ghost=ghost, size=size, font_scale=scale)
            stale = " rc-stale" if self.trend.is_stale(self.positions) else ""
            drawings = f'<div class="rc-trend{stale}">{svg}</div>'
        if self.picture and not (self.trend and one_drawing):
            ghost = self.pin.outcome.picture if self.pin else None
            svg = to_svg(
                self.picture, limits=self.seen.limits, margins=self._margins, ghost=ghost,
                size=(width, height), font_scale=scale,
            )  # fmt: skip
            drawings += f'<div class="rc-picture">{svg}</div>'
        return drawings

    def _pinned_at(self) -> str:
        if self.pin is None:
            return ""
        moved = [
            f"{marked_up(name)} = {html.escape(self.study.controls[name].text(at))}"
            for name, at in self.pin.positions.items()
            if at != self.positions[name]
        ]
        return ", ".join(moved) or "these inputs. Now move one."
