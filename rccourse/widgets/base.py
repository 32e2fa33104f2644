"""What the explorer and the calculator share: their style, their life in a cell, their still."""

from collections.abc import Sequence
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any, ClassVar, Self

import ipywidgets as widgets
from IPython.core.getipython import get_ipython

from rccourse.figures import Picture
from rccourse.worksheet.cell import in_a_line


class CellWidget(widgets.VBox):  # type: ignore[misc]
    """A whole widget as a cell shows it. `assets` names its .css and .js files."""

    # ipywidgets keeps every widget forever, so a cell that is run again closes its earlier ones.
    _open: ClassVar[list[Any]]
    children: Sequence[Any]

    def __init__(self, children: Sequence[Any], assets: str) -> None:
        super().__init__([classed(widgets.HTML(_style(assets)), "rc-style"), *children])
        self.add_class("rc-widget")
        self._cell, self._run = running_cell()
        for other in list(self._open):
            if self._cell and other._cell == self._cell and other._run != self._run:
                self._replace(other)
        self._open.append(self)

    def _fill(self, children: Sequence[Any]) -> None:
        style, *old = self.children
        self.children = [style, *children]
        for child in old:
            close_whole(child)

    def _replace(self, earlier: Self) -> None:
        earlier.close()

    def _still(self) -> Picture | None:
        raise NotImplementedError

    def close(self) -> None:
        if getattr(self, "comm", None) is not None:
            self._open.remove(self)
            _close_parts(self)
            super().close()

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, with a picture and text for a reader who has no kernel."""
        still = self._still()
        data, metadata = still._repr_mimebundle_() if still else ({}, {})
        return data | super()._repr_mimebundle_(**options) | {"text/plain": repr(self)}, metadata


def running_cell() -> tuple[str | None, str | None]:
    """The notebook cell that is running, and which run of it this is."""
    kernel = getattr(get_ipython(), "kernel", None)
    request = kernel.get_parent() if kernel and hasattr(kernel, "get_parent") else None
    if not isinstance(request, dict) or in_a_line():  # a worksheet closes its own widgets
        return None, None
    return request.get("metadata", {}).get("cellId"), request.get("header", {}).get("msg_id")


def bundled(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")


@cache
def _style(assets: str) -> str:
    """A script in an HTML widget is never run, but a style sheet's onload is."""
    css, script = (bundled(f"base.{kind}") + bundled(f"{assets}.{kind}") for kind in ("css", "js"))
    return f'<style onload="{escape(script)}">{css}</style>'


def classed(widget: Any, *names: str) -> Any:
    for name in names:
        widget.add_class(name)
    return widget


def set_class(widget: Any, name: str, on: bool) -> None:
    (widget.add_class if on else widget.remove_class)(name)


def show(widget: Any, shown: bool) -> None:
    set_class(widget, "rc-hidden", not shown)


def close_whole(widget: Any) -> None:
    _close_parts(widget)
    widget.close()


def _close_parts(widget: Any) -> None:
    for child in getattr(widget, "children", ()):
        close_whole(child)
    for part in ("layout", "style"):
        if hasattr(widget, part):
            getattr(widget, part).close()
