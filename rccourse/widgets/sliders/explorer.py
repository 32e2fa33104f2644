"""Sliders for any calculation.

While a slider moves, one HTML widget takes the numbers and an SVG together. The front end holds
back a slider's later values until the kernel has answered, so stale steps are never worked.
Whatever is slow to work out or to typeset waits until the slider rests.
"""

import asyncio
from collections.abc import Callable
from html import escape
from typing import Any, ClassVar, Self

import ipywidgets as widgets
from IPython.core.getipython import get_ipython
from IPython.display import display

from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.figures.text import flat_text
from rccourse.result import Result
from rccourse.sheet import text
from rccourse.widgets import readout
from rccourse.widgets.base import CellWidget, classed, show
from rccourse.widgets.readout import as_title
from rccourse.widgets.sliders import working
from rccourse.widgets.sliders.controls import Slider
from rccourse.widgets.sliders.rows import Listener, row_for
from rccourse.widgets.sliders.source import as_python
from rccourse.widgets.sliders.study import Study
from rccourse.widgets.sliders.view import DrawingArea, View
from rccourse.worksheet.following import Follower

REST = 0.3  # seconds without a move
LULL = 0.04  # long enough for the next value of a drag to have arrived
_COPY = (
    "navigator.clipboard.writeText(this.nextSibling.textContent)"
    ".then(() => this.textContent = 'Copied')"
)


class Explorer(CellWidget):
    """The widget that `explore` returns. Each method gives it back, so a cell can end with one."""

    _open: ClassVar[list["Explorer"]] = []

    def __init__(self, study: Study) -> None:
        view = View(study)
        self._moves = 0
        self._quiet = False
        super().__init__([], "sliders/explorer")
        self.add_class("rc-explorer")
        self._build(view)

    def _build(self, view: View) -> None:
        self._view, study = view, view.study
        listener = Listener(self._moved, self._refused, self._approached)
        self._rows = {
            name: row_for(control, study.hint(name, view.outcome), listener)
            for name, control in study.controls.items()
        }
        self._frame = classed(widgets.HTML(), "rc-frame")
        self._sheet = classed(widgets.HTML(), "rc-sheet", "rc-math")
        self._source = classed(widgets.HTML(), "rc-source")
        self._page = self._menu("Working", [], self._settle, "rc-page")
        rows = classed(widgets.Box([row.widget for row in self._rows.values()]), "rc-controls")
        tools = self._make_tools()
        self._fill([rows, tools, self._source, self._frame, self._page, self._sheet])
        if not (view.picture or view.lines) and view.envelope.outputs:
            self._tools["Trend"].value = True
        else:
            self._on_trend()

    @property
    def result(self) -> Any:
        """What the function returns for the present inputs; None if they are impossible."""
        return self._view.outcome.returned

    @property
    def error(self) -> Exception | None:
        """Why there is no result."""
        return self._view.outcome.error

    @property
    def python(self) -> str:
        """The call that gives the present result."""
        return as_python(self._view.study, self._view.positions)

    def set(self, **values: Any) -> Self:
        """Moves controls: `explorer.set(fc="5 ksi", bar="#8")`."""
        study = self._view.study
        self._view.move({name: study.control(name).read(value) for name, value in values.items()})
        return self._refresh()

    def pin(self) -> Self:
        """Keeps the present state as a ghost, and shows each key number's change from it."""
        self._view.pin_here()
        return self._refresh()

    def trend(self, output: str | None = None, against: str | None = None) -> Self:
        """Plots an output over the whole range of one control."""
        view = self._view
        output = output or self._output.value
        known = [name for _, name in self._output.options]
        if output not in known:
            raise InputError(f"There is no output named {output}. These are: {', '.join(known)}.")
        view.plot(output, view.study.control(against or self._against.value).name)
        return self._refresh()

    def reset(self) -> Self:
        """Back to the starting values, with nothing pinned."""
        self._view.reset()
        return self._refresh()

    def _make_tools(self) -> Any:
        view, controls = self._view, self._view.study.controls
        self._tools = {
            "Pin": self._toggle("Pin", "Keep this state to compare with", self._on_pin),
            "Trend": self._toggle("Trend", "Plot an output over a whole range", self._on_trend),
            "Sheet": self._toggle("Sheet", "Show the working", self._on_sheet, not view.lines),
            "Python": self._toggle("Python", "Show these inputs as code", self._settle),
        }
        show(self._tools["Sheet"], view.outcome.sheet is not None)
        show(self._tools["Trend"], bool(view.envelope.outputs))
        reset = widgets.Button(description="Reset", tooltip="Back to the starting values")
        reset.on_click(lambda _: self.reset())
        headline = view.envelope.headline[
            :: -1 if view.lines else 1
        ]  # a worksheet ends on its point
        order = dict.fromkeys([*headline, *view.envelope.outputs])
        outputs = [(_option(name, view.envelope.outputs[name].name), name) for name in order]
        by_kind = sorted(controls, key=lambda name: not isinstance(controls[name], Slider))
        inputs = [(_option(name, name), name) for name in by_kind]
        self._output = self._menu("of", outputs, self._on_trend, "rc-axis")
        self._against = self._menu("against", inputs, self._on_trend, "rc-axis")
        pin, trend, sheet, python = self._tools.values()
        row = [reset, pin, sheet, python, trend, self._output, self._against]
        return classed(widgets.Box(row), "rc-tools")

    def _toggle(self, name: str, tip: str, act: Callable[[], object], on: bool = False) -> Any:
        toggle = widgets.ToggleButton(on, description=name, tooltip=tip)
        toggle.observe(lambda _: self._quiet or act(), "value")
        return classed(toggle, f"rc-tool-{name.lower()}")

    def _menu(self, name: str, options: list[Any], act: Callable[[], object], kind: str) -> Any:
        menu = widgets.Dropdown(options=options, description=name)
        menu.observe(lambda _: self._quiet or act(), "value")
        return classed(menu, kind)

    def _on_pin(self) -> None:
        if self._tools["Pin"].value and not self.error:
            self._view.pin_here()
        else:
            self._view.pin = None
        self._refresh()

    def _on_sheet(self) -> None:
        self._view.prefers_lines = self._tools["Sheet"].value and bool(self._view.lines)
        self._refresh()

    def _on_trend(self) -> None:
        self._view.trend = None
        if self._tools["Trend"].value:
            self._view.plot(self._output.value, self._against.value)
        self._refresh()

    def _refused(self, message: str) -> None:
        self._frame.value = self._view.html(problem=message)

    def _moved(self, name: str, position: float) -> None:
        before = self._view.positions[name]
        self._view.move({name: position})
        self._frame.value = self._view.html(moving=True)
        self._rows[name].show(position)
        self._moves += 1
        control = self._view.study.controls[name]
        if (
            isinstance(control, Slider)
            and (ahead := control.next_stop(before, position)) is not None
        ):
            _later(LULL, self._look_ahead, self._moves, {name: ahead})
        if not _later(REST, self._rested, self._moves):
            self._rested(self._moves)

    def _approached(self, name: str) -> None:
        control = self._view.study.controls[name]
        assert isinstance(control, Slider)
        for stop in control.neighbors(self._view.positions[name]):
            _later(LULL, self._look_ahead, self._moves, {name: stop})

    def _look_ahead(self, moves: int, positions: dict[str, float]) -> None:
        """Between key presses, works the next step. A student's function is never run unasked."""
        if moves == self._moves and self._view.study.is_calculation:
            self._view.prepare(positions)

    def _rested(self, moves: int) -> None:
        if moves == self._moves and self.comm is not None:
            if self._view.trend and self._view.trend.is_stale(self._view.positions):
                self._frame.value = self._view.html()
            self._settle()

    def _refresh(self) -> Self:
        """Brings every widget into line with the view."""
        view = self._view
        self._quiet = True
        self._tools["Pin"].value = view.pin is not None
        self._tools["Trend"].value = view.trend is not None
        if view.trend:
            self._output.value, self._against.value = view.trend.output, view.trend.against
        self._quiet = False
        for menu in (self._output, self._against):
            show(menu, view.trend is not None)
        for name, row in self._rows.items():
            row.show(view.positions[name])
        self._frame.value = view.html()
        self._settle()
        return self

    def _settle(self) -> None:
        """The slow parts: the worked sheet and the Python."""
        sheet = self._view.outcome.sheet
        self._source.value = self._copyable() if self._tools["Python"].value else ""
        if not self._tools["Sheet"].value or self._view.area.one_drawing:
            self._sheet.value = ""
        elif sheet is None:
            self._sheet.add_class("rc-stale")
        else:
            pages = working.pages(sheet)
            if tuple(pages) != tuple(self._page.options):
                chosen = self._page.value if self._page.value in pages else next(iter(pages))
                self._quiet = True
                self._page.options, self._page.value = tuple(pages), chosen
                self._quiet = False
            shown = pages[self._page.value]
            self._sheet.value = working.page(shown, unfolded=shown is not sheet)
            self._sheet.remove_class("rc-stale")
        show(self._sheet, bool(self._sheet.value))
        show(self._page, bool(self._sheet.value) and len(self._page.options) > 1)

    def _copyable(self) -> str:
        try:
            code = f"<pre>{escape(self.python)}</pre>"
        except InputError:  # the model itself cannot be made, and the frame says why
            return ""
        return f'<button class="jupyter-button" onclick="{_COPY}">Copy</button>{code}'

    def _project(self, area: DrawingArea) -> None:
        """For lecture mode, which has room for a worksheet's lines but for no whole sheet."""
        self._view.fit(area)
        show(self._tools["Sheet"], bool(self._view.picture and self._view.lines))
        self._refresh()

    def __repr__(self) -> str:
        view, outcome = self._view, self._view.outcome
        controls = view.study.controls
        settings = (f"{name} = {controls[name].text(at)}" for name, at in view.positions.items())
        lines = [f"Sliders: {'; '.join(settings)}"]
        if isinstance(outcome.returned, Result):
            return f"{lines[0]}\n{outcome.returned!r}"
        numbers = "; ".join(repr(outcome.outputs[name]) for name in outcome.headline)
        lines.append(outcome.message or numbers)
        lines += [f"Fails: {text.prose(label)}" for label in outcome.failed]
        return "\n".join(lines)

    def _still(self) -> Picture | None:
        return self._view.still()


class WorksheetExplorer(Explorer):
    """Sliders in a Python cell, which follow their worksheet when one of its cells is edited."""

    def __init__(self, study: Study, follower: Follower, shell: Any) -> None:
        super().__init__(study)
        self._follower, self._shell = follower, shell
        self._trouble: Exception | None = None
        self._displays: list[Any] = []
        shell.events.register("post_run_cell", self._follow)

    @property
    def result(self) -> Any:
        return None if self._trouble else super().result

    @property
    def error(self) -> Exception | None:
        return self._trouble or super().error

    def _follow(self, _: object = None) -> None:
        old = self._view
        try:
            worksheet = self._follower.present()
            if worksheet is old.study.worksheet and not self._trouble:
                return
            view = View(Study(worksheet, (), old.study.keywords))
        except Exception as error:  # as a line may raise anything
            if str(error) == str(self._trouble):
                return
            self._trouble = error
            self._fill([widgets.HTML(readout.out_of_date(str(error)))])
        else:
            self._trouble, tools = None, self._tools
            self._build(view)
            view.carry_over(old)
            self._refresh()
            for name in ("Sheet", "Python"):
                self._tools[name].value = tools[name].value
        self._moves += 1
        for handle in self._displays:  # so that a saved notebook holds no old picture
            data, metadata = self._repr_mimebundle_()
            handle.update(data, metadata=metadata, raw=True)

    def _still(self) -> Picture | None:
        return None if self._trouble else super()._still()

    def __repr__(self) -> str:
        return f"Sliders: out of date. {self._trouble}" if self._trouble else super().__repr__()

    def _ipython_display_(self) -> None:
        data, metadata = self._repr_mimebundle_()
        self._displays.append(display(data, metadata=metadata, raw=True, display_id=True))

    def _project(self, area: DrawingArea) -> None:
        self._stop_following()  # no cell of a lecture is edited
        super()._project(area)

    def close(self) -> None:
        self._stop_following()
        super().close()

    def _stop_following(self) -> None:
        if shell := getattr(self, "_shell", None):
            shell.events.unregister("post_run_cell", self._follow)
            self._shell = None


def _later(seconds: float, act: Callable[..., None], *args: Any) -> bool:
    """False if no notebook is running, so that nothing will come later."""
    try:
        asyncio.get_running_loop().call_later(seconds, act, *args)
    except RuntimeError:
        return False
    return True


def _option(name: str, symbol: str) -> str:
    """A menu can hold no subscripts."""
    owner, _, own = name.rpartition(".")
    shown = (
        flat_text(as_title(symbol)) if own == symbol and "_" not in own else own.replace("_", " ")
    )
    return f"{owner}: {shown}" if owner else shown


def explore(function: Callable[..., Any] | Result, /, *args: Any, **inputs: Any) -> Explorer:
    """Sliders for a calculation, a result of one, a worksheet, or a function of your own.

        rc.explore(rc.nominal_moment, section, fc=("3 ksi", "8 ksi"), code=["318-19", "318-14"])

    A tuple (low, high) or (low, high, step) makes a slider, a list makes a menu, [True, False]
    makes a switch, and any other value stays fixed. A name may be an argument, a field of a
    `Section` or `Beam`, or a symbol on the sheet for its steel or loads: As, d_2, n_bars, bar, wD,
    PL_1, x_1. For a worksheet it may be any input, also of a worksheet that it reads. Your own
    function may return a result, a quantity, or a dict of them.
    """
    study, shell = Study(function, args, inputs), get_ipython()
    follower = shell and Follower.of(function, shell.user_ns)
    return WorksheetExplorer(study, follower, shell) if follower else Explorer(study)
