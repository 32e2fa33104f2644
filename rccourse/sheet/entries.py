"""What a sheet is made of. In any text here, `{Mu}` stands for the symbol of that name."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

from rccourse.sheet.expression import Comparison, Expr, Symbol
from rccourse.units.kinds import Unit

if TYPE_CHECKING:
    from rccourse.sheet.sheet import Sheet


@dataclass(frozen=True, slots=True)
class Step:
    """One line. An input, or a value found by search, has no formula."""

    symbol: Symbol
    formula: Expr | None
    label: str
    clause: str
    origin: Literal["given", "formula", "search"]


@dataclass(frozen=True, slots=True)
class Equation(Step):
    """A line with no one value: a function's definition, a vector's formula or a root's proof."""

    left: Expr | None = None  # None for a proof, which goes on to put the numbers in


@dataclass(frozen=True, slots=True)
class Check:
    """A requirement. One that fails is a result, and says what to do about it."""

    comparison: Comparison
    unit: Unit
    label: str
    clause: str
    remedy: str

    @property
    def ok(self) -> bool:
        return bool(self.comparison)


@dataclass(frozen=True, slots=True)
class Decision:
    """A comparison that chooses a branch; `label` says what follows from it."""

    comparison: Comparison
    unit: Unit
    label: str
    clause: str


@dataclass(frozen=True, slots=True)
class Heading:
    text: str


@dataclass(frozen=True, slots=True)
class Note:
    text: str
    warning: bool = False


@dataclass(frozen=True, slots=True)
class Problem(Note):
    """A worksheet's line that has no value. `code` is the line as it was typed."""

    state: Literal["failed", "waits", "blank"] = "failed"
    code: str = ""


@dataclass(frozen=True, slots=True)
class Table:
    columns: tuple[str, ...]
    rows: tuple[tuple[Symbol | str, ...], ...]


@dataclass(frozen=True, slots=True)
class Part:
    """Working that is folded away: another calculation's whole sheet, or a side branch."""

    sheet: Sheet


Entry: TypeAlias = Step | Check | Decision | Heading | Note | Table | Part
