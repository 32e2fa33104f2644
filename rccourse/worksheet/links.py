"""Which cells need which, and working them in that order.

A kernel is never told where a cell stands on the page. Each name is set once in its worksheet, so
the names alone decide the order, and the values do not depend on which cell was run first.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from rccourse.errors import nearest
from rccourse.worksheet.formula import BUILT_IN, undefined
from rccourse.worksheet.result_units import UNITS
from rccourse.worksheet.source import Source
from rccourse.worksheet.values import Missing

_OF_THE_WHOLE = frozenset(
    [
        "call",
        "checks",
        "figure",
        "key_numbers",
        "linked",
        "missing",
        "ok",
        "outputs",
        "picture",
        "save",
        "sheet",
        "to_dict",
    ]
)


@dataclass(frozen=True, eq=False)
class Cell:
    """`first` and `last` say when it was first and last run, and `first` is its key."""

    worksheet: str
    source: Source
    outer: Mapping[str, Any]  # the notebook's Python names that it may read
    first: int = 0
    last: int = 0


class Read(NamedTuple):
    """Where a value comes from."""

    cell: Cell
    name: str


class Links:
    """For each cell, the values that it reads and the worksheets that it reads whole."""

    def __init__(self, cells: Iterable[Cell]) -> None:
        self.cells = sorted(cells, key=lambda cell: cell.first)
        self.setters: dict[str, dict[str, list[Cell]]] = {}
        for cell in self.cells:
            own = self.setters.setdefault(cell.worksheet, {})
            for name in cell.source.sets:
                own.setdefault(name, []).append(cell)
        self.reads: dict[Cell, dict[str, Any]] = {}
        self.wholes: dict[Cell, dict[str, list[Cell]]] = {}
        for cell in self.cells:
            self._resolve(cell)
        self.needs = {
            cell: list(dict.fromkeys(r.cell for r in reads.values() if isinstance(r, Read)))
            for cell, reads in self.reads.items()
        }
        self._break_cycles()
        self._choose_wholes()

    def _resolve(self, cell: Cell) -> None:
        own = self.setters[cell.worksheet]
        reads = self.reads[cell] = {}
        wholes = self.wholes[cell] = {}
        for name in cell.source.sets:
            if own[name][1:]:
                fault = f"{name} is set in two cells of {cell.worksheet}. Rename one, or delete it"
                reads[f"={name}"] = Missing(fault)
            elif name in self.setters and name == cell.worksheet:
                reads[f"={name}"] = Missing(f"{name} is this worksheet's name. Choose another")
        for name, part in cell.source.reads:
            if name in UNITS:
                if name in own:  # that line is refused, and this one may not mean the unit
                    reads[name] = Missing()
                continue
            if name in cell.source.sets and name != cell.worksheet:
                if name not in BUILT_IN:
                    reads[name] = Missing(f"{name} is used before the line that sets it")
            elif name in own and name != cell.worksheet:
                reads[name] = self._read(own, name)
            elif name not in self.setters:
                if name in cell.outer:
                    reads[name] = cell.outer[name]
                elif name not in BUILT_IN:
                    reads[name] = Missing(self._undefined(name, part, cell))
            elif cell in self.setters[name].get(part, ()):
                wholes[name] = []
            elif part in self.setters[name]:
                reads[f"{name}.{part}"] = self._read(self.setters[name], part)
            elif not part or part in _OF_THE_WHOLE:
                wholes[name] = []
            else:
                near = nearest(part, sorted(self.setters[name]))
                guess = f". Did you mean {near}?" if near else ""
                reads[f"{name}.{part}"] = Missing(f"{name} has no value named {part}{guess}")

    def _read(self, setters: Mapping[str, list[Cell]], name: str) -> Read | Missing:
        return Missing() if setters[name][1:] else Read(setters[name][0], name)

    def _undefined(self, name: str, part: str, cell: Cell) -> str:
        if part:
            return f"{name} is not defined. Run the cell that sets it"
        homes = [other for other in sorted(self.setters) if name in self.setters[other]]
        if homes:
            return (
                f"{name} is not defined in this worksheet. Set it here, or write {homes[0]}.{name}"
            )
        return undefined(name, sorted(self.setters[cell.worksheet]))

    def needed_by(self, cells: Sequence[Cell]) -> list[Cell]:
        """These cells and all that they need, each after what it needs."""
        found: dict[Cell, None] = {}
        seen = set()
        stack = [(cell, False) for cell in reversed(cells)]
        while stack:
            cell, is_ready = stack.pop()
            if is_ready:
                found[cell] = None
            elif cell not in seen:
                seen.add(cell)
                stack += [(cell, True), *((each, False) for each in reversed(self.needs[cell]))]
        return list(found)

    def _break_cycles(self) -> None:
        place = {cell: i for i, cell in enumerate(self.needed_by(self.cells))}
        if all(place[need] < place[cell] for cell in self.cells for need in self.needs[cell]):
            return
        reach = {cell: set(self.needed_by([cell])) for cell in self.cells}
        for cell, reads in self.reads.items():
            for key, read in reads.items():
                if isinstance(read, Read) and cell in reach[read.cell]:
                    reads[key] = Missing(
                        f"this is a circular reference: the cell that sets {key} needs this cell. "
                        "Put the lines in the order in which they can be worked"
                    )
            self.needs[cell] = [need for need in self.needs[cell] if cell not in reach[need]]

    def _choose_wholes(self) -> None:
        """A whole worksheet is the cells of it that had been run when the reader last was."""
        for cell in self.cells:
            for name, seen in self.wholes[cell].items():
                members = [c for c in self.cells if c.worksheet == name and c is not cell]
                earlier = [c for c in members if c.first < cell.last]
                for other in earlier if earlier or name == cell.worksheet else members:
                    is_later = other.first > cell.first and name in self.wholes[other]
                    if not is_later and cell not in self.needed_by([other]):
                        seen.append(other)
                self.needs[cell] += seen

    @cached_property
    def order(self) -> list[Cell]:
        return self.needed_by(self.cells)
