"""`%%calc` in IPython. Cells are redrawn through updatable displays, which every front end has."""

import ast
import sys
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, NamedTuple
from uuid import uuid4

from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.result import Result
from rccourse.sheet import html
from rccourse.sheet.sheet import Sheet
from rccourse.worksheet.cell import Other, Worked, run_plain
from rccourse.worksheet.formula import BUILT_IN
from rccourse.worksheet.notebook import Notebook, split
from rccourse.worksheet.source import Source


class _Words(NamedTuple):
    markdown: str
    text: str


@dataclass
class _Displays:
    """A cell's outputs. Their number is fixed when it runs, so those not needed are empty."""

    ids: list[str]
    showing: list[Any] = field(default_factory=list)
    wanted: list[Any] = field(default_factory=list)  # until it is all drawn
    worked: Worked | None = None
    notice: str = ""


class Magic:
    def __init__(self, shell: Any) -> None:
        self.shell = shell
        self.notebook = Notebook(shell.user_ns)
        self._displays: dict[Hashable, _Displays] = {}
        self._key: Hashable = None
        self._is_running = False  # code that is run out of sight needs nothing drawn

    def before(self, info: Any) -> None:
        kernel: Any = getattr(self.shell, "kernel", None)
        request = kernel.get_parent() if hasattr(kernel, "get_parent") else {}
        about = (request or {}).get("metadata") or {}
        key = info.cell_id or about.get("cellId") or about.get("colab", {}).get("cell_id")
        self._is_running = True
        self.notebook.names = self.shell.user_ns
        self.notebook.delete(each for each in about.get("deletedCells") or () if each != key)
        self._close(self._displays.pop(key, None))
        calc = split(info.raw_cell)
        self._key = key if calc and calc[0] else None
        if not (calc and calc[0]) and (watched := self.notebook.begin(info.raw_cell, key)):
            self._open(watched, 1)

    def after(self, _: Any) -> None:
        self.notebook.end()
        self._is_running, self._key = False, None
        for key in list(self._displays):
            self._draw(key, pictures=False)
        for key in list(self._displays):  # these are slow, so every number comes first
            self._draw(key)

    def calc(self, line: str, cell: str) -> Sheet | None:
        """Shows each line as formula, numbers put in and result. A comment labels a line.

        With a name, as in `%%calc beam`, the cell is part of that worksheet and stays up to date.
        """
        if not (name := line.partition("#")[0].strip()):
            *first, last = run_plain(cell, self.shell.user_ns).outputs() or [Sheet()]
            if not first and isinstance(last, Sheet):
                return last
            for each in (*first, last):
                sys.modules["IPython.display"].display(each)
            return None
        key = self.notebook.set_cell(name, cell, self._key)
        if self._is_running:
            if old := self._displays.pop(key, None):  # only where cells have no ids
                self._update(old, [_notice("Out of date: a later run of this cell replaced it.")])
                self._close(old)
            self._open(key, _most_outputs(self.notebook.states[key].cell.source))
        return None

    def _open(self, key: Hashable, count: int) -> None:
        displays = self._displays[key] = _Displays([uuid4().hex for _ in range(count)])
        displays.showing = self._wanted(key, displays) if key in self.notebook.states else [None]
        for display_id, each in zip(displays.ids, displays.showing, strict=True):
            self._publish(display_id, each, update=False)

    def _wanted(self, key: Hashable, displays: _Displays) -> list[Any]:
        state, notice = self.notebook.states.get(key), self.notebook.notice(key)
        if state and state.worked is not displays.worked:
            self._close(displays)
        displays.worked, displays.notice = state and state.worked, notice
        pieces: list[Any] = []
        for piece in _pieces(
            [_notice(notice)] * bool(notice) + (state.worked.outputs() if state else [])
        ):
            if isinstance(piece, _Words) and pieces and isinstance(last := pieces[-1], _Words):
                pieces[-1] = _Words(
                    f"{last.markdown}\n{piece.markdown}", f"{last.text}\n{piece.text}"
                )
            else:
                pieces.append(piece)
        return pieces + [None] * (len(displays.ids) - len(pieces))

    def _draw(self, key: Hashable, pictures: bool = True) -> None:
        displays, state = self._displays[key], self.notebook.states.get(key)
        if (state and state.worked) is not displays.worked or self.notebook.notice(
            key
        ) != displays.notice:
            displays.wanted = self._wanted(key, displays)
        if displays.wanted:
            self._update(displays, displays.wanted, pictures)
            displays.wanted = [] if pictures else displays.wanted

    def _update(self, displays: _Displays, wanted: list[Any], pictures: bool = True) -> None:
        for i, display_id in enumerate(displays.ids):
            each, old = wanted[i] if i < len(wanted) else None, displays.showing[i]
            is_same = each is old or (isinstance(each, _Words) and each == old)
            if not is_same and (pictures or not isinstance(each, Picture)):
                displays.showing[i] = each
                self._publish(display_id, each, update=True)

    def _publish(self, display_id: str, shown: Any, update: bool) -> None:
        metadata: dict[str, Any]
        if isinstance(shown, _Words):
            data, metadata = {"text/markdown": shown.markdown, "text/plain": shown.text}, {}
        else:
            data, metadata = (
                ({}, {}) if shown is None else self.shell.display_formatter.format(shown)
            )
        transient = {"display_id": display_id}
        self.shell.display_pub.publish(data, metadata, transient=transient, update=update)

    def _close(self, displays: _Displays | None) -> None:
        """A widget that is no longer on the page would otherwise be kept for ever."""
        for each in displays.worked.shown if displays and displays.worked else ():
            if isinstance(each, Other) and hasattr(each.value, "comm"):
                each.value.close()


def _notice(words: str) -> _Words:
    style = f"border-left:4px solid {html.WARN};background:rgba(255,190,0,0.18);padding:4px 12px"
    return _Words(f'<div style="{style}"><b>{html.escape(words)}</b></div>', words)


def _pieces(outputs: list[Any]) -> Iterator[Any]:
    for each in outputs:
        if isinstance(each, Result):
            yield _Words(html.verdict(each.sheet, each.key_numbers().values()), repr(each))
            yield from filter(None, [each.picture()])
            each = each.sheet
        yield _Words(html.sheet(each), repr(each)) if isinstance(each, Sheet) else each


def _most_outputs(source: Source) -> int:
    """Any line that calls or names something may show it, between two runs of typeset lines."""
    nodes = (node for each in source.statements if each.node for node in ast.walk(each.node))
    lines = [node for node in nodes if isinstance(node, ast.Assign | ast.Expr)]
    return 1 + 2 * sum(map(_may_show, lines))


def _may_show(line: ast.Assign | ast.Expr) -> bool:
    if isinstance(line, ast.Expr):
        return isinstance(line.value, ast.Call | ast.Name | ast.Attribute)
    call = line.value
    return isinstance(call, ast.Call) and getattr(call.func, "id", "") not in BUILT_IN


def _move_comments(lines: list[str]) -> list[str]:
    """IPython knows a cell magic only on the first line, and only with something under it."""
    calc = split("".join(lines))
    if calc is None or (lines[0].startswith("%%calc") and calc[1].strip()):
        return lines
    return [f"%%calc {calc[0]}\n", *calc[1].splitlines(keepends=True), "\n#\n"]


def install(shell: Any) -> None:
    from IPython.core.magic import no_var_expand

    if any(
        isinstance(getattr(f, "__self__", 0), Magic) for f in shell.events.callbacks["pre_run_cell"]
    ):
        return
    magic = Magic(shell)

    @no_var_expand
    @wraps(magic.calc)
    def calc(line: str, cell: str | None = None) -> Sheet | None:
        if cell is None:
            raise InputError("Write %%calc, with two percent signs, as the first line of the cell.")
        return magic.calc(line, cell)

    shell.register_magic_function(calc, "line_cell")
    shell.input_transformers_cleanup.append(_move_comments)
    shell.events.register("pre_run_cell", magic.before)
    shell.events.register("post_run_cell", magic.after)
