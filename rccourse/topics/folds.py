"""Folded working that says, beside its title, what it found."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, nullcontext
from copy import copy

from rccourse.sheet.entries import Part
from rccourse.sheet.expression import Symbol
from rccourse.sheet.sheet import Sheet


@contextmanager
def folded(sheet: Sheet, title: str, when: bool = True) -> Iterator[Sheet]:
    """As `Sheet.folded`, and gives the fold, whose `conclusion` shows while it is shut."""
    outside, count = sheet.entries, len(sheet.entries)
    with sheet.folded(title, when):
        yield next((each.sheet for each in outside[count:] if isinstance(each, Part)), Sheet())


def include_together(sheet: Sheet, title: str, parts: Mapping[str, Sheet]) -> None:
    """Sheets of one kind, by their titles, under one line. A single one needs no such line."""
    with sheet.folded(title) if len(parts) > 1 else nullcontext():
        for name, part in parts.items():
            sheet.include(part, title=name)


def summary(*symbols: Symbol) -> str:
    return "; ".join(f"{{{symbol.name}}} = {symbol}" for symbol in symbols) + "."


def retitled(sheet: Sheet, title: str) -> Sheet:
    """Another result's sheet under a title that suits its place. That result keeps its own."""
    renamed = copy(sheet)
    renamed.title = title
    return renamed
