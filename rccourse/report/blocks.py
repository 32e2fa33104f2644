"""What a printed sheet is made of, besides the entries of a worked sheet."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import rccourse
from rccourse.figures import Picture
from rccourse.report.project import Project
from rccourse.sheet import text
from rccourse.sheet.entries import Check, Decision, Heading, Note, Step, Table
from rccourse.sheet.expression import Symbol
from rccourse.sheet.sheet import Sheet
from rccourse.sheet.typeset import with_minus

DISCLAIMER = (
    "For teaching only. It does not replace the code, or the judgment of a licensed engineer."
)
WORKING_LEFT_OUT = "This is a summary: the working is left out. The full sheet gives every step."
SEAL = "rccourse-" + "0" * 16  # keeps a place in the file for its digest
_WORDS = re.compile(r"[^\W\d]|[#{]")

PaperSize: TypeAlias = Literal["letter", "a4"]


@dataclass(frozen=True)
class Stated:
    """Values with their labels, side by side and without formulas."""

    steps: Sequence[Step]


@dataclass(frozen=True)
class Carried:
    """Values that were printed in full further up, and so need only be recalled."""

    steps: Sequence[Step]


@dataclass(frozen=True)
class TypedInputs:
    """The name of each argument, and its value as it was typed."""

    title: str
    rows: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Finding:
    """What one part of a design came to."""

    title: str
    conclusion: str
    key_numbers: Sequence[Symbol]
    details: Sequence[Block]


@dataclass(frozen=True)
class CheckList:
    """Every check, after the number of its part. The first of a part has its title too."""

    rows: Sequence[tuple[str, Check]]

    @property
    def names_parts(self) -> bool:
        return bool(self.rows[0][0])


@dataclass(frozen=True)
class Contents:
    """The number and title of each chapter."""

    rows: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Inset:
    """Working that a notebook folds away. On paper it is open, and ruled off at the side."""

    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Illustration:
    """One with a caption may move to where the page has room for it."""

    picture: Picture
    caption: str = ""


Block: TypeAlias = (
    Step | Check | Decision | Heading | Note | Table
    | Stated | Carried | TypedInputs | Finding | CheckList | Contents | Inset | Illustration
)  # fmt: skip


@dataclass(frozen=True)
class Chapter:
    title: str
    blocks: Sequence[Block]
    number: str = ""
    conclusion: str = ""
    opens_page: bool = False


@dataclass(frozen=True)
class Document:
    sheet: Sheet
    project: Project
    paper: PaperSize
    is_summary: bool
    key_numbers: Sequence[Symbol]
    concerns: Sequence[Check | Note]  # what a reader must not miss, repeated beside the verdict
    chapters: Sequence[Chapter]

    @property
    def title(self) -> str:
        return self.project.get("title", self.sheet.title)

    @property
    def subject(self) -> str:
        return f"{self.sheet.title} (summary)" if self.is_summary else self.sheet.title

    @property
    def caveat(self) -> str:
        return WORKING_LEFT_OUT if self.is_summary else ""

    @property
    def program(self) -> str:
        return f"rccourse {rccourse.__version__}"

    @property
    def tally(self) -> str:
        checks = self.sheet.checks
        return f"{'✓' if self.sheet.ok else '✗'} {text.tally(self.sheet)}" if checks else ""


def cell_text(cell: Symbol | str) -> str:
    """A table's cell as prose."""
    return cell if isinstance(cell, str) else with_minus(str(cell))


def wordy_columns(table: Table) -> list[bool]:
    """For each column, whether it holds words, which read best from the left."""
    columns = ([str(row[i]) for row in table.rows] for i in range(len(table.columns)))
    return [2 * sum(bool(_WORDS.match(c)) for c in cells) > len(cells) for cells in columns]
