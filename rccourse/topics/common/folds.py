"""Help in writing a sheet's folds."""

from collections.abc import Mapping
from contextlib import nullcontext

from rccourse.sheet.expression import Symbol
from rccourse.sheet.sheet import Sheet


def include_together(sheet: Sheet, title: str, parts: Mapping[str, Sheet]) -> None:
    """Sheets of one kind, by their titles, under one line. A single one needs no such line."""
    with sheet.folded(title) if len(parts) > 1 else nullcontext():
        for name, part in parts.items():
            sheet.include(part, title=name)


def summary(*symbols: Symbol) -> str:
    """What a fold found, for its `conclusion`."""
    return "; ".join(f"{{{symbol.name}}} = {symbol}" for symbol in symbols) + "."
