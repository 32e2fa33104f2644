"""The engineer's notepad: inputs, steps and checks, recorded as data while they are evaluated."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from copy import copy
from types import MappingProxyType
from typing import Any, TypeAlias

from rccourse.errors import InputError, listed
from rccourse.sheet import html, text
from rccourse.sheet.entries import Check, Decision, Entry, Heading, Note, Part, Problem, Step, Table
from rccourse.sheet.expression import Comparison, Constant, Expr, Leaf, Operand, Symbol, as_expr
from rccourse.units.kinds import NUMBER, Kind, System, Unit, kind_of, typed
from rccourse.units.reading import Sign, read
from rccourse.units.registry import DIMENSIONLESS, Quantity, plain, scale_of

# What a calculation takes: text as engineers type it, a quantity, or another sheet's symbol.
Input: TypeAlias = str | Quantity | Leaf

# Set only while the checker reworks a calculation, to put a student's values in place of ours.
REWORK: ContextVar["Callable[[Sheet, Step], Step] | None"] = ContextVar("rework", default=None)


def _refuse_change(*_: object) -> Any:
    raise TypeError("A finished sheet cannot be changed. Include it in a new one.")


class _Finished(tuple[Entry, ...]):
    append = _refuse_change


class Sheet:
    """`entries` is what is shown, in order. `steps` holds every named value, shown or not."""

    def __init__(self, title: str = "", system: System = "US", basis: str = "") -> None:
        self.title = title
        self.system = system
        self.basis = basis  # the code edition, if there is one
        self.conclusion = ""
        self.entries: list[Entry] = []
        self.steps: dict[str, Step] = {}
        self._showing = True
        self._inputs: dict[Expr, tuple[str, Quantity | Leaf]] = {}  # as named and given
        self._unchecked: list[tuple[str, str]] = []
        self._settled: set[str] = set()

    def finish(self) -> None:
        """Ends the writing. A result's sheet is shared with others, so it must not change."""
        if type(self.entries) is list:
            vars(self).update(entries=_Finished(self.entries), steps=MappingProxyType(self.steps))
            for entry in self.entries:
                if isinstance(entry, Part):
                    entry.sheet.finish()

    def __setattr__(self, name: str, value: object) -> None:
        own = self.__dict__
        if type(own.get("entries")) is _Finished:
            _refuse_change()
        own[name] = value

    def __getitem__(self, name: str) -> Symbol:
        return self.steps[name].symbol

    def __contains__(self, name: str) -> bool:
        return name in self.steps

    def cite(self, clause: str) -> str:
        """The clause as this sheet's edition numbers it."""
        return clause

    def read(
        self,
        name: str,
        value: object,
        kind: Kind,
        label: str,
        *,
        step: str = "",
        sign: Sign = "positive",
        clause: str = "",
    ) -> Symbol:
        """The argument `name`, checked and written down. `step` names its line, if not `name`."""
        trusted = isinstance(value, Leaf) and value.dimension == kind.dimension and value.value > 0
        given = value if trusted and isinstance(value, Leaf) else read(value, kind, name, sign)
        symbol = self.given(step or name, given, label, kind, clause)
        self._inputs[symbol] = name, given
        return symbol

    def require(self, comparison: Comparison, needed: str) -> None:
        """Refuses the input on the left unless it is as `needed`: "more than the web's width"."""
        if not comparison:
            name, given = self._as_given(comparison.left)
            other, limit = self._as_given(comparison.right)
            against = f", {other} = {limit}" if other else ""
            raise InputError(f"{name} = {given} must be {needed}{against}.", name)

    def _as_given(self, side: Expr) -> tuple[str, str]:
        if side not in self._inputs:
            return (side.name, str(side)) if isinstance(side, Symbol) else ("", "")
        name, given = self._inputs[side]
        return name, str(given) if isinstance(given, Leaf) else typed(given)

    def given(
        self,
        name: str,
        value: Quantity | Leaf | float,
        label: str,
        kind: Kind | None = None,
        clause: str = "",
    ) -> Symbol:
        """A value that needs no checking. `kind` sets other than the usual unit: SPAN for feet."""
        if isinstance(value, Leaf):
            number, dimension = value.value, value.dimension
        elif isinstance(value, int | float):
            number, dimension = float(value), DIMENSIONLESS
        else:
            number, dimension = plain(value), scale_of(value).dimension
        symbol = Symbol(name, number, dimension, (kind or kind_of(dimension)).unit(self.system))
        return self.record(Step(symbol, None, label, self.cite(clause), "given"))

    def let(
        self, name: str, formula: Operand, label: str, kind: Kind | None = None, clause: str = ""
    ) -> Symbol:
        """A step: evaluates the formula and names the result."""
        formula = as_expr(formula)
        dimension = formula.dimension
        if kind and kind.dimension != dimension:
            if formula.value or type(formula) is not Constant:
                raise TypeError(f"{name} is {kind_of(dimension).noun}, not {kind.noun}")
            dimension = kind.dimension
        unit = (kind or kind_of(dimension)).unit(self.system)
        symbol = Symbol(name, formula.value, dimension, unit)
        return self.record(Step(symbol, formula, label, self.cite(clause), "formula"))

    def found(self, name: str, value: float, label: str, kind: Kind = NUMBER) -> Symbol:
        """A value found by search, as a plain float. The lines after it should prove it."""
        symbol = Symbol(name, float(value), kind.dimension, kind.unit(self.system))
        return self.record(Step(symbol, None, label, "", "search"))

    def record(self, step: Step) -> Symbol:
        if rework := REWORK.get():
            step = rework(self, step)
        self._show(step)
        self.steps[step.symbol.name] = step
        return step.symbol

    def check(self, comparison: Comparison, label: str, remedy: str = "", clause: str = "") -> bool:
        """A requirement. The remedy is shown if it fails."""
        check = Check(comparison, self._unit(comparison), label, self.cite(clause), remedy)
        self.entries.append(check)
        return check.ok

    def decide(self, comparison: Comparison, if_so: str, if_not: str, clause: str = "") -> bool:
        """Chooses a branch, and shows the numbers that chose it."""
        label = if_so if comparison else if_not
        self._show(Decision(comparison, self._unit(comparison), label, self.cite(clause)))
        return bool(comparison)

    def _unit(self, comparison: Comparison) -> Unit:
        sides: list[Expr] = [comparison.left, comparison.right]
        dimension = next(
            (s.dimension for s in sides if s.dimension != DIMENSIONLESS), DIMENSIONLESS
        )
        named = (side.unit for side in sides if isinstance(side, Symbol))
        return next(named, kind_of(dimension).unit(self.system))

    def heading(self, heading: str) -> None:
        self._show(Heading(heading))

    def note(self, note: str) -> None:
        self._show(Note(note))

    def warn(self, warning: str) -> None:
        """A note that is repeated beside the verdict, such as input outside a method's range."""
        self.entries.append(Note(warning, warning=True))

    def unchecked(self, what: str, why: str) -> None:
        """A requirement that the inputs are too few to check. It is named beside the verdict."""
        self._unchecked.append((what, why))

    def settled(self, *what: str) -> None:
        """This sheet itself checks these, which one of its parts left unchecked."""
        self._settled.update(what)

    def table(self, columns: Sequence[str], rows: Iterable[Sequence[Symbol | str]]) -> None:
        self._show(Table(tuple(columns), tuple(tuple(row) for row in rows)))

    def include(self, sheet: "Sheet", title: str = "", conclusion: str = "") -> None:
        """Another calculation's sheet as a part of this one. Its checks count here."""
        part = copy(sheet) if title or conclusion else sheet
        vars(part).update(title=title or sheet.title, conclusion=conclusion or sheet.conclusion)
        self.entries.append(Part(part))

    @contextmanager
    def unshown(self, when: bool = True) -> Iterator[None]:
        """Records steps without giving each a line: for the rows of a table."""
        before = self._showing
        self.__dict__["_showing"] = before and not when  # past the guard, which is slow
        try:
            yield
        finally:
            self.__dict__["_showing"] = before

    @contextmanager
    def folded(self, title: str, when: bool = True) -> Iterator["Sheet"]:
        """Side working, shown folded away. With `when` false it stands under a heading.

        It gives the fold, whose `conclusion` shows beside the title while it is shut.
        """
        if not when:
            self.heading(title)
            yield Sheet()
            return
        part = Sheet(title, self.system)
        self._show(Part(part))
        outer, self.entries = self.entries, part.entries
        try:
            yield part
        finally:
            self.entries = outer

    def _show(self, entry: Entry) -> None:
        if self._showing:
            self.entries.append(entry)

    def walk(self) -> Iterator[Entry]:
        """Every entry, those of included sheets too."""
        for entry in self.entries:
            yield entry
            if isinstance(entry, Part):
                yield from entry.sheet.walk()

    @property
    def checks(self) -> tuple[Check, ...]:
        return tuple(entry for entry in self.walk() if isinstance(entry, Check))

    @property
    def warnings(self) -> tuple[str, ...]:
        notes = (entry for entry in self.walk() if isinstance(entry, Note))
        return tuple(dict.fromkeys(note.text for note in notes if note.warning))

    @property
    def not_checked(self) -> tuple[tuple[str, str], ...]:
        """What could not be checked, and why. Included sheets count too."""
        parts = (entry.sheet for entry in self.entries if isinstance(entry, Part))
        left = [pair for part in parts for pair in part.not_checked if pair[0] not in self._settled]
        return tuple(dict.fromkeys([*self._unchecked, *left]))

    @property
    def remarks(self) -> tuple[Note, ...]:
        """What stands beside the verdict: each warning, then one line of what was not checked."""
        by_reason: dict[str, list[str]] = {}
        for what, why in self.not_checked:
            by_reason.setdefault(why, []).append(what)
        left = "; ".join(f"{listed(items)} ({why})" for why, items in by_reason.items())
        warnings = tuple(Note(warning, warning=True) for warning in self.warnings)
        return (*warnings, Note(f"Not checked: {left}.")) if left else warnings

    @property
    def is_complete(self) -> bool:
        """False for a worksheet with a line that has no value, which may hide a check."""
        return not any(isinstance(entry, Problem) for entry in self.walk())

    @property
    def ok(self) -> bool:
        return self.is_complete and all(check.ok for check in self.checks)

    def __repr__(self) -> str:
        return text.sheet(self)

    def _repr_markdown_(self) -> str:
        return html.sheet(self)
