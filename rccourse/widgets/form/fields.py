"""A box to type in, which knows its unit and can show what is wrong with it."""

import re
from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets as widgets

from rccourse.errors import InputError
from rccourse.model.bars import Bars, Layer, SpacedBars, read_layer
from rccourse.units.kinds import AREA, NUMBER, Kind, System
from rccourse.units.reading import Sign, read
from rccourse.units.registry import Quantity, plain
from rccourse.widgets.base import classed, set_class

_BARE_NUMBER = re.compile(r"[-+−\d\s.,/eE½¼¾⅛⅜⅝⅞]+")
_LIKE_BARS = re.compile(r"\d+ ?[-×* A-Za-z] ?\d+")  # 2 x 16, 3-9, 4T20


class Units:
    """The form's system of units, which every field reads from here."""

    system: System = "US"


class Field:
    """A bare number is in the unit shown beside the box. Any other unit may be typed."""

    def __init__(
        self,
        name: str,
        label: str,
        kind: Kind,
        units: Units,
        edited: Callable[[], None],
        *,
        sign: Sign = "positive",
        optional: bool = False,
    ) -> None:
        self.name, self.kind, self.units = name, kind, units
        self.sign, self.optional = sign, optional
        self._exact: tuple[str, float] | None = None  # the value behind text that we rounded
        self.box = widgets.Text(description=label)
        self.box.observe(lambda _: edited(), "value")
        self._unit = classed(widgets.Label(self.unit), "rcf-unit")
        self._message = classed(widgets.HTML(), "rcf-message")
        self.row = classed(widgets.Box([self.box, self._unit, self._message]), "rcf-field")

    @property
    def unit(self) -> str:
        return self.kind.unit(self.units.system).label

    @property
    def is_blank(self) -> bool:
        return not self.box.value.strip()

    @property
    def _is_bare(self) -> bool:
        return bool(_BARE_NUMBER.fullmatch(self.box.value))

    def value(self) -> Any:
        """A quantity in the form's units, a plain number, or None if it may be blank and is."""
        text = self.box.value.strip()
        if not text:
            if self.optional:
                return None
            raise InputError(f"{self.name} is needed.")
        if self._exact and self._exact[0] == text:
            number = self._exact[1]
        else:
            with_unit = f"{text} {self.unit}".strip() if self._is_bare else text
            number = plain(read(with_unit, self.kind, self.name, self.sign))
        return number if self.kind is NUMBER else self.kind.quantity(number, self.units.system)

    def fill(self, value: Quantity | float | None) -> None:
        """Shows a value to six figures, and keeps the rest, so changing units changes no result."""
        self._unit.value = self.unit
        if value is None:
            self._exact, self.box.value = None, ""
            return
        number = value if isinstance(value, int | float) else plain(value)
        text = f"{self.kind.convert(number, self.units.system):.6g}"
        self._exact = text, number
        self.box.value = text

    def held(self) -> Callable[[], None]:
        """Call this before the units change, and what it returns afterwards."""
        try:
            value = self.value()
        except InputError:  # left as typed, and still marked
            return lambda: setattr(self._unit, "value", self.unit)
        return lambda: self.fill(value)

    def mark(self, message: str) -> None:
        """The unit beside the box is shown only while it applies to what is typed."""
        set_class(self.row, "rcf-wrong", bool(message))
        self._unit.value = self.unit if self.is_blank or self._is_bare else ""
        self._message.value = f'<span role="alert">{escape(message)}</span>' if message else ""


class SteelField(Field):
    """An area, or bars such as 3 #9 or #4 @ 12 in."""

    def value(self) -> Any:
        text = self.box.value.strip()
        if "+" in text[1:] and not self._is_bare:
            raise InputError(f"{self.name}: give each size of bar a layer of its own.")
        try:
            if not text or self._is_bare:
                return super().value()
            layer = read_layer((text, "1 in"), self.name)  # any depth will do: it has its own box
        except InputError:
            if _LIKE_BARS.fullmatch(text):
                raise InputError(f'{self.name}: write bars like "3 #9" or "4 x 20 mm".') from None
            raise
        return layer.bars or layer.spaced or AREA.quantity(plain(layer.area), self.units.system)

    def fill(self, value: Any) -> None:
        if isinstance(value, Layer):
            value = value.bars or value.spaced or value.area
        if isinstance(value, Bars | SpacedBars):
            self.box.value = str(value)
        else:
            super().fill(value)
