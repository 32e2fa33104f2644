"""The table of steel layers."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager

import ipywidgets as widgets

from rccourse.errors import InputError
from rccourse.model.bars import Layer
from rccourse.model.section import MOST_LAYERS
from rccourse.units.kinds import AREA, LENGTH, NUMBER
from rccourse.units.reading import read_count
from rccourse.widgets.base import classed, close_whole
from rccourse.widgets.form.fields import Field, SteelField, Units


class LayerRow:
    def __init__(self, table: "LayerTable") -> None:
        self.steel = SteelField("", "", AREA, table.units, table.edited)
        self.depth = Field("", "", LENGTH, table.units, table.edited)
        self.steel.box.placeholder = "area, or 3 #9"
        self._number = classed(widgets.Label(), "rcf-number")
        self.remove = classed(widgets.Button(description="✕"), "rcf-remove")
        self.remove.on_click(lambda _: table.remove(self))
        parts = [self._number, self.steel.row, self.depth.row, self.remove]
        self.widget = classed(widgets.Box(parts), "rcf-layer")

    @property
    def is_blank(self) -> bool:
        return self.steel.is_blank and self.depth.is_blank

    def number(self, i: int) -> None:
        self._number.value = "" if self.is_blank else str(i)
        self.remove.tooltip = f"Remove layer {i}"
        self.steel.name, self.steel.box.description = f"layer {i}", f"Steel of layer {i}"
        self.depth.name, self.depth.box.description = "depth", f"Depth of layer {i}"


class LayerTable:
    """`at_once` holds back the recalculation until a change to many rows is complete."""

    def __init__(
        self,
        units: Units,
        edited: Callable[[], None],
        at_once: Callable[[], AbstractContextManager[None]],
    ) -> None:
        self.units, self.edited, self._at_once = units, edited, at_once
        self.rows: list[LayerRow] = []
        self._list = classed(widgets.VBox(), "rcf-layers")
        self.add_button = widgets.Button(description="Add a layer")
        self.add_button.on_click(lambda _: self.add())
        self.copies = Field("copies", "Copies", NUMBER, units, self._unmark)
        self.spacing = Field("spacing", "Each deeper by", LENGTH, units, self._unmark)
        self.repeat_button = widgets.Button(description="Add the copies")
        self.repeat_button.on_click(lambda _: self.repeat())
        repeat = widgets.VBox(
            [
                widgets.Label("Repeat the last layer:"),
                self.copies.row,
                self.spacing.row,
                self.repeat_button,
            ]
        )
        head = "<span>Area or bars</span><span>Depth from the top</span>"
        self.widget = widgets.VBox(
            [
                classed(widgets.HTML(head), "rcf-layer-head"),
                self._list,
                self.add_button,
                widgets.Accordion([repeat], titles=["Evenly spaced layers, for a wall"]),
            ]
        )

    @property
    def filled(self) -> list[LayerRow]:
        """A row that has just been added, and is still empty, is not yet a layer."""
        return [row for row in self.rows if not row.is_blank]

    def renumber(self) -> None:
        """As the result numbers its layers, so a blank row has no number."""
        filled = self.filled
        layers = iter(range(1, len(filled) + 1))
        spare = iter(range(len(filled) + 1, len(self.rows) + 1))
        for row in self.rows:
            row.number(next(spare if row.is_blank else layers))

    def fields(self) -> Iterator[Field]:
        for row in self.rows:
            yield from (row.steel, row.depth)

    def add(self) -> None:
        if len(self.rows) < MOST_LAYERS:
            self._show([*self.rows, LayerRow(self)])

    def remove(self, row: LayerRow) -> None:
        self._show([other for other in self.rows if other is not row] or [LayerRow(self)])

    def fill(self, layers: Sequence[Layer]) -> None:
        with self._at_once():
            rows = self.rows[: len(layers)] + [LayerRow(self) for _ in layers[len(self.rows) :]]
            for row, layer in zip(rows, layers, strict=True):
                row.steel.fill(layer)
                row.depth.fill(layer.depth)
            self._show(rows)

    def repeat(self) -> None:
        rows, blamed = self.filled, self.copies
        try:
            if not 0 < len(rows) < MOST_LAYERS:
                raise InputError(
                    f"There must be a layer to copy, and at most {MOST_LAYERS} in all."
                )
            steel, depth = rows[-1].steel.value(), rows[-1].depth.value()
            count = read_count(self.copies.value(), "copies", 1, MOST_LAYERS - len(rows))
            blamed = self.spacing
            spacing = self.spacing.value()
        except InputError as error:
            blamed.mark(str(error))
            return
        with self._at_once():
            for i in range(1, count + 1):
                rows.append(row := LayerRow(self))
                row.steel.fill(steel)
                row.depth.fill(depth + i * spacing)
            self._show(rows)

    def _unmark(self) -> None:
        self.copies.mark("")
        self.spacing.mark("")

    def _show(self, rows: list[LayerRow]) -> None:
        dropped = [row for row in self.rows if row not in rows]
        self.rows = rows
        self._list.children = [row.widget for row in rows]
        self.add_button.disabled = len(rows) >= MOST_LAYERS
        for row in dropped:
            close_whole(row.widget)
        self.edited()
