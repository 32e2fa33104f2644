"""The widgets for one control: a slider with its box, a menu, or switches."""

from collections.abc import Callable
from typing import Any, NamedTuple

import ipywidgets as widgets

from rccourse.errors import InputError
from rccourse.sheet import html
from rccourse.widgets.base import classed
from rccourse.widgets.readout import as_html
from rccourse.widgets.sliders.controls import Control, Menu, Slider, Switches


class Listener(NamedTuple):
    moved: Callable[[str, float], None]  # to each position that the user chooses
    refused: Callable[[str], None]  # why typed text cannot be used
    approached: Callable[[str], None]  # a slider has the focus or the pointer, and may soon move


class ControlRow:
    """A label and the widgets that set one input."""

    def __init__(self, name: str, hint: str, inputs: list[Any], listener: Listener) -> None:
        self._name, self._listener = name, listener
        self._following = False
        small = f' <span class="rc-hint">{html.prose(hint)}</span>' if hint else ""
        label = classed(widgets.HTML(as_html(name) + small), "rc-label")
        self.widget = classed(widgets.Box([label, *inputs]), "rc-control")

    def show(self, position: float) -> None:
        """Brings the widgets to a position that was chosen elsewhere."""
        self._following = True
        try:
            self._set(position)
        finally:
            self._following = False

    def _set(self, position: float) -> None:
        raise NotImplementedError

    def _watch(self, widget: Any, read: Callable[[Any], float | None]) -> None:
        def changed(change: Any) -> None:
            if not self._following and (position := read(change)) is not None:
                self._listener.moved(self._name, position)

        widget.observe(changed, "value")


class SliderRow(ControlRow):
    def __init__(self, control: Slider, hint: str, listener: Listener) -> None:
        self._control = control
        # The descriptions are hidden from sight; a screen reader still reads them.
        self._slider = widgets.FloatSlider(
            control.nearest(control.start), min=control.low, max=control.high, step=control.step,
            description=control.name, readout=False,
        )  # fmt: skip
        self._box = widgets.Text(
            description=f"{control.name}, exact value",
            tooltip="Type any value, in any unit, and press Enter",
            continuous_update=False,
        )
        signal = classed(widgets.Button(), "rc-approached", "rc-hidden")  # explorer.js clicks it
        signal.on_click(lambda _: listener.approached(control.name))
        super().__init__(control.name, hint, [self._slider, self._box, signal], listener)
        self._watch(self._slider, self._slid)
        self._watch(self._box, self._typed)

    def _slid(self, change: Any) -> float | None:
        stop = self._control.nearest(change.new)
        return None if stop == self._control.nearest(change.old) else stop

    def _typed(self, change: Any) -> float | None:
        try:
            return self._control.read_box(change.new)
        except InputError as error:
            self._listener.refused(str(error))
            return None

    def _set(self, position: float) -> None:
        self._box.value, stop = self._control.text(position), self._control.nearest(position)
        if self._control.nearest(self._slider.value) != stop:
            self._slider.value = stop


class MenuRow(ControlRow):
    def __init__(self, control: Menu, hint: str, listener: Listener) -> None:
        self._values = control.choices if control.is_switch else control.stops
        if control.is_switch:
            self._input = widgets.Checkbox(description=control.name, indent=False)
        else:
            options = list(zip(control.labels, control.stops, strict=True))
            self._input = widgets.Dropdown(options=options, description=control.name)
        super().__init__(control.name, hint, [self._input], listener)
        self._watch(self._input, lambda change: self._values.index(change.new))

    def _set(self, position: float) -> None:
        self._input.value = self._values[int(position)]


class SwitchesRow(ControlRow):
    def __init__(self, control: Switches, hint: str, listener: Listener) -> None:
        numbers = range(1, control.count + 1)
        self._toggles = [
            widgets.ToggleButton(description=str(i), tooltip=f"{control.name} {i}") for i in numbers
        ]
        row = classed(widgets.Box(self._toggles), "rc-switches")
        super().__init__(control.name, hint, [row], listener)
        for toggle in self._toggles:
            self._watch(toggle, lambda _: sum(on.value << i for i, on in enumerate(self._toggles)))

    def _set(self, position: float) -> None:
        for i, toggle in enumerate(self._toggles):
            toggle.value = bool(int(position) >> i & 1)


def row_for(control: Control, hint: str, listener: Listener) -> ControlRow:
    if isinstance(control, Slider):
        return SliderRow(control, hint, listener)
    if isinstance(control, Switches):
        return SwitchesRow(control, hint, listener)
    return MenuRow(control, hint, listener)
