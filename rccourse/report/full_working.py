"""A sheet's working as it is printed: every fold open, and no line given twice."""

from collections.abc import Iterator, Sequence
from itertools import groupby, zip_longest

from rccourse.report.blocks import Block, Carried, Inset, Stated
from rccourse.sheet import text, typeset
from rccourse.sheet.entries import Entry, Heading, Part, Step, Table
from rccourse.sheet.expression import Constant
from rccourse.units.numbers import close


class Printer:
    """Remembers what it has printed, from one chapter to the next."""

    def __init__(self) -> None:
        self._latest: dict[str, float] = {}
        self._printed: set[tuple[str, ...]] = set()

    def blocks(self, entries: Sequence[Entry]) -> list[Block]:
        blocks: list[Block] = []
        run: list[Step] = []
        for entry in entries:
            if isinstance(entry, Step):
                run.append(entry)
                continue
            blocks += self._steps(run)
            run = []
            if isinstance(entry, Part):
                blocks.append(Inset(entry.sheet.title, self.blocks(entry.sheet.entries)))
            else:
                blocks.append(doubled_up(entry) if isinstance(entry, Table) else entry)
        return _without_idle_headings([*blocks, *self._steps(run)])

    def _steps(self, steps: Sequence[Step]) -> Iterator[Block]:
        """What a run of steps recalls is gathered at its head; plain values stand side by side."""
        carried: list[Step] = []
        fresh: list[Step] = []
        for step in steps:
            line = _as_printed(step)
            (carried if line in self._printed or self._is_handed_on(step) else fresh).append(step)
            self._latest[step.symbol.name] = step.symbol.value
            self._printed.add(line)
        if carried:
            yield Carried(carried)
        for kind, group in groupby(fresh, _kind):
            alike = list(group)
            yield from [Stated(alike)] if kind != "worked" and len(alike) > 1 else alike

    def _is_handed_on(self, step: Step) -> bool:
        """An input that is the value which its symbol last had."""
        latest = self._latest.get(step.symbol.name)
        return step.origin == "given" and latest is not None and close(latest, step.symbol.value)


def _kind(step: Step) -> str:
    if step.formula is None:
        return "stated"
    return "looked up" if isinstance(step.formula, Constant) else "worked"


def _as_printed(step: Step) -> tuple[str, ...]:
    """Where there is no working, only the label says where a value comes from."""
    return "" if _kind(step) == "worked" else step.label, *typeset.step_sides(text.TEXT, step)


def _without_idle_headings(blocks: Sequence[Block]) -> list[Block]:
    """A heading with nothing new under it is dropped, and its values join those just above."""
    kept: list[Block] = []
    for block, following in zip_longest(blocks, blocks[1:]):
        if isinstance(block, Carried) and isinstance(following, Heading | None):
            if kept and isinstance(kept[-1], Heading):
                kept.pop()
            if kept and isinstance(above := kept[-1], Carried):
                kept[-1] = Carried([*above.steps, *block.steps])
                continue
        kept.append(block)
    return kept


def doubled_up(table: Table) -> Table:
    """A long, narrow table as two halves side by side."""
    if len(table.columns) > 4 or len(table.rows) < 12:
        return table
    half, blank = (len(table.rows) + 1) // 2, ("",) * len(table.columns)
    pairs = zip_longest(table.rows[:half], table.rows[half:], fillvalue=blank)
    return Table((*table.columns, "", *table.columns), tuple((*a, "", *b) for a, b in pairs))
