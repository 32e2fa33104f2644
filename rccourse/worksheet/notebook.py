"""A notebook's worksheets, kept up to date as its cells are run, changed and deleted.

Nothing here needs IPython: `magic.py` reports what the front end does, and redraws what changed.
"""

import ast
import keyword
import re
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

from rccourse.errors import InputError, listed, quoted
from rccourse.sheet.entries import Problem
from rccourse.worksheet.cell import run_plain
from rccourse.worksheet.formula import BUILT_IN
from rccourse.worksheet.links import Cell, Links
from rccourse.worksheet.result_units import UNITS
from rccourse.worksheet.source import names_read, names_set, parse
from rccourse.worksheet.values import same
from rccourse.worksheet.worksheet import State, Worksheet, work_all

_CALC = re.compile(r"((?:\s*#.*\n)*)\s*%% ?calc\b(.*)\n?")
_EXPLORED = re.compile(r"(?<=\.explore\()\s*(\w+)\s*(?=,)")
_GONE = object()


def split(source: str) -> tuple[str, str] | None:
    """What follows `%%calc` on its line, and the lines under it. None for any other cell."""
    found = _CALC.match(source)
    return found and (found[2].partition("#")[0].strip(), found[1] + source[found.end() :])


@dataclass
class _Run:
    """The last run of a plain `%%calc` cell or a Python one. It is marked, and never rerun."""

    is_calc: bool
    is_watched: bool
    reads: dict[tuple[str, str], tuple[Hashable, Any]]  # the cell each came from, and its value
    sets: dict[str, Any] = field(default_factory=dict)


class Notebook:
    """`names` are the notebook's Python names. A cell's `key` is its id, or None if it has none."""

    def __init__(self, names: dict[str, Any] | None = None) -> None:
        self.names = {} if names is None else names
        self.states: dict[Hashable, State] = {}
        self.stale: dict[Hashable, list[str]] = {}  # the names that put each cell out of date
        self.worksheets: dict[str, Worksheet] = {}
        self._cells: dict[Hashable, Cell] = {}
        self._runs: dict[Hashable, _Run] = {}
        self._setter: dict[str, Hashable] = {}  # the cell that last set each Python name
        self._sources: dict[Hashable, dict[str, tuple[Hashable, Any]]] = {}
        self._clock = count(1)
        self._running: tuple[Hashable, _Run, set[str], dict[str, Any]] | None = None

    @property
    def problems(self) -> list[Problem]:
        return [problem for state in self.states.values() for problem in state.worked.problems]

    def run(self, source: str, key: Hashable = None) -> list[Any]:
        """Runs any cell, and gives what it shows."""
        calc = split(source)
        if calc and calc[0]:
            key = self.set_cell(*calc, key)
            return self.states[key].worked.outputs()
        self.begin(source, key)
        try:
            if calc:
                return run_plain(calc[1], self.names).outputs()
            body = ast.parse(source).body
            last = body.pop() if body and isinstance(body[-1], ast.Expr) else None
            exec(compile(ast.Module(body, []), "<cell>", "exec"), self.names)
            if not isinstance(last, ast.Expr):
                return []
            value = eval(compile(ast.Expression(last.value), "<cell>", "eval"), self.names)
            return [] if value is None else [value]
        finally:
            self.end()

    def set_cell(self, name: str, text: str, key: Hashable = None) -> Hashable:
        """Runs a cell of the worksheet `name`, and gives the key that it is kept under."""
        try:
            self._check_name(name)
        except InputError:
            self.delete([key])
            raise
        source, now = parse(text), next(self._clock)
        if key is None:
            # With no id, a cell that sets a name again is taken to be the same cell, edited.
            key, *others = [
                known
                for known, cell in self._cells.items()
                if cell.worksheet == name
                and (cell.source is source or set(cell.source.sets) & set(source.sets))
            ] or [now]
            for other in others:
                self._forget(other)
        old, state = self._cells.get(key), self.states.pop(key, None)
        self._forget(key)
        self._cells[key] = Cell(name, source, {}, old.first if old else now, now)
        acts = any(
            isinstance(getattr(s.node, "value", None), ast.Call) and not s.sets
            for s in source.statements
        )
        if state and not acts:
            self.states[key] = state
        self._refresh()
        return key

    def _check_name(self, name: str) -> None:
        if not name.isidentifier() or keyword.iskeyword(name):
            raise InputError(
                f"After %%calc comes one word, the worksheet's name, as in %%calc beam. "
                f"Start {quoted(name)} on the next line if it is a formula."
            )
        is_taken = name in self.names and not isinstance(self.names[name], Worksheet)
        if is_taken or name in UNITS or name in BUILT_IN:
            raise InputError(f"The name {name} is in use. Give this worksheet another name.")

    def delete(self, keys: Iterable[Hashable]) -> None:
        if known := [key for key in keys if key in self._cells or key in self._runs]:
            for key in known:
                self._forget(key)
            self._refresh()

    def _forget(self, key: Hashable) -> None:
        self._cells.pop(key, None)
        self._sources.pop(key, None)
        if (run := self._runs.pop(key, None)) and run.is_calc:
            self._blank(key, run.sets)

    def _blank(self, key: Hashable, names: Iterable[str]) -> None:
        """A plain cell's value goes when its line does."""
        for name in names:
            if self._setter.get(name) == key and name in self.names:
                self.names[name] = ...

    def begin(self, source: str, key: Hashable = None) -> Hashable:
        """Before a plain or Python cell. Gives its key, if it should be marked when out of date."""
        if key in self._cells:
            self.delete([key])
        key = next(self._clock) if key is None else key
        calc = split(source)
        # An explorer follows its worksheet by itself.
        source = _EXPLORED.sub(lambda name: "0" if name[1] in self.worksheets else name[0], source)
        pairs, sets = (parse(calc[1]).reads, set()) if calc else _names_in(source)
        if calc and key in self._runs:
            self._blank(key, self._runs[key].sets.keys() - set(parse(calc[1]).sets))
        reads: dict[tuple[str, str], tuple[Hashable, Any]] = {}
        for name, part in pairs:
            if name in self.worksheets and self.names.get(name) is self.worksheets[name]:
                reads[name, part] = None, self.worksheets[name]
            elif self._setter.get(name, key) != key and name not in sets:
                reads[name, ""] = self._setter[name], self.names.get(name)
        setters = [self._runs.get(setter) for setter, _ in reads.values()]
        is_watched = bool(calc) or any(run is None or run.is_watched for run in setters)
        if calc:
            sets = set(parse(calc[1]).sets)
        self._running = key, _Run(bool(calc), is_watched, reads), sets, dict(self.names)
        return key if is_watched and reads else None

    def end(self) -> None:
        if self._running is None:
            return
        (key, run, sets, before), self._running = self._running, None
        for name, value in list(self.names.items()):
            is_set = name in sets or before.get(name, _GONE) is not value
            if (
                is_set
                and not name.startswith("_")
                and value is not self.worksheets.get(name, _GONE)
            ):
                run.sets[name], self._setter[name] = value, key
        # A name that the cell itself sets and then reads does not come from above.
        run.reads = {pair: read for pair, read in run.reads.items() if not _is_own(pair[0], run)}
        self._runs[key] = run
        self._refresh()

    def _outer(self, key: Hashable, cell: Cell) -> dict[str, Any]:
        """Each Python name follows the cell that it came from, even if a later one reuses it."""
        sources, outer = self._sources.setdefault(key, {}), {}
        for name in dict.fromkeys(name for name, _ in cell.source.reads):
            setter = sources.get(name, (None,))[0]
            if isinstance(setter, int | None) or name not in self._sets_of(setter):
                setter = self._setter.get(name)
            if setter is None or isinstance(setter, int):  # a cell with no id cannot be followed
                value = self.names.get(name, _GONE)
            else:
                value = self._sets_of(setter).get(name, _GONE)
            if value is _GONE or value is self.worksheets.get(name):
                sources.pop(name, None)
            else:
                sources[name] = setter, value
                outer[name] = list(value) if type(value) is list else value
        return outer

    def _sets_of(self, key: Hashable) -> dict[str, Any]:
        return self._runs[key].sets if key in self._runs else {}

    def _refresh(self) -> None:
        for key, cell in self._cells.items():
            self._cells[key] = replace(cell, outer=self._outer(key, cell))
        links = Links(self._cells.values())
        states = work_all(links, {state.cell.first: state for state in self.states.values()})
        self.states = {key: states[cell.first] for key, cell in self._cells.items()}
        for name in {**self.worksheets, **links.setters}:
            own = [cell for cell in links.cells if cell.worksheet == name]
            self._publish(name, [states[cell.first] for cell in links.needed_by(own)])
        self._find_stale(links)

    def _publish(self, name: str, states: list[State]) -> None:
        old = self.worksheets.get(name)
        if old is not None:
            if [state.worked for state in old._states] == [state.worked for state in states]:
                return
            vars(old)["_is_replaced"] = True
            del self.worksheets[name]
            if self.names.get(name) is old:
                del self.names[name]
        if states:
            self.worksheets[name] = Worksheet.of(name, states)
            if isinstance(self.names.get(name), Worksheet | None):
                self.names[name] = self.worksheets[name]

    def _find_stale(self, links: Links) -> None:
        """What has changed under a cell that is not rerun, and all that follows from that."""
        stale: dict[Hashable, list[str]] = {}
        needs: dict[Hashable, list[tuple[str, Hashable]]] = {}
        keys = {cell: key for key, cell in self._cells.items()}
        for key, run in self._runs.items():
            needs[key] = []
            for (name, part), (setter, value) in run.reads.items():
                if setter is None:
                    is_same = _still_holds(value, self.worksheets.get(name), part)
                    needs[key] += [
                        (name, keys[c])
                        for c in links.cells
                        if c.worksheet == name and c.first in {s.cell.first for s in value._states}
                    ]
                else:
                    is_same = same(self._sets_of(setter).get(name, _GONE), value)
                    needs[key].append((name, setter))
                if not is_same:
                    stale.setdefault(key, []).append(f"{name}.{part}".rstrip("."))
        for cell, key in keys.items():
            needs[key] = [(need.worksheet, keys[need]) for need in links.needs[cell]]
            needs[key] += [
                (n, s)
                for n, (s, _) in self._sources[key].items()
                if n in links.reads[cell] and n not in links.setters[cell.worksheet]
            ]
        while found := {
            key: names
            for key, pairs in needs.items()
            if key not in stale and (names := [name for name, need in pairs if need in stale])
        }:
            stale |= found
        self.stale = stale
        for name, worksheet in self.worksheets.items():
            own = (key for key, cell in self._cells.items() if cell.worksheet == name)
            vars(worksheet)["_is_replaced"] = any(key in stale for key in own)

    def notice(self, key: Hashable) -> str:
        """What to say over a cell that is out of date."""
        if key not in self._cells and key not in self._runs:
            return "Out of date: this cell was deleted or replaced. Run it again to use it."
        if key not in self.stale:
            return ""
        names = listed(list(dict.fromkeys(self.stale[key]))[:4])
        if key in self._cells:
            return f"Out of date: {names} must be worked again. Run the marked cells above."
        return f"Out of date: {names} changed after this cell was run. Run it again."


def _is_own(name: str, run: _Run) -> bool:
    return run.is_calc and name in run.sets


def _still_holds(old: Worksheet, new: Worksheet | None, part: str) -> bool:
    """Cells added since do not count, for they may well stand below the reader."""
    if new is None:
        return False
    if part in old._values:
        return same(old._values[part], new._values.get(part, _GONE))
    now = {state.cell.first: state for state in new._states}
    return all(
        (other := now.get(state.cell.first))
        and (
            other.worked is state.worked
            or (other.cell.source is state.cell.source and same(other.given, state.given))
        )
        for state in old._states
    )


def _names_in(source: str) -> tuple[list[tuple[str, str]], set[str]]:
    """What a Python cell reads before setting it, and what it sets."""
    try:
        body = ast.parse(re.sub(r"(?m)^(\s*)[%!].*", r"\1pass", source)).body
        reads: list[tuple[str, str]] = []
        sets: set[str] = set()
        for node in body:
            if isinstance(node, ast.Import | ast.ImportFrom):
                sets |= {(each.asname or each.name).partition(".")[0] for each in node.names}
                continue
            is_definition = isinstance(node, ast.FunctionDef | ast.ClassDef)
            local = {a.arg for a in ast.walk(node) if isinstance(a, ast.arg)}
            local |= set(names_set(node)) if is_definition else set()
            reads += [pair for pair in names_read(node) if pair[0] not in sets | local]
            sets |= set() if is_definition else set(names_set(node))
    except (SyntaxError, ValueError, RecursionError):
        return [], set()
    return reads, sets
