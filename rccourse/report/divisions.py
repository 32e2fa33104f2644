"""Dividing a design into the numbered parts that it is printed in."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from rccourse.sheet.entries import Check, Entry, Heading, Part
from rccourse.sheet.sheet import Sheet

_SEVERAL = 3  # a part that includes this many calculations is divided in turn: 2, 2.1, 2.2


class Division(NamedTuple):
    """An included calculation, which has a `sheet`, or a run of lines between two of those."""

    title: str
    entries: Sequence[Entry]
    sheet: Sheet | None = None
    number: str = ""

    @property
    def name(self) -> str:
        return f"{self.number} {self.title}"

    @property
    def conclusion(self) -> str:
        return self.sheet.conclusion if self.sheet else ""

    @property
    def is_section(self) -> bool:
        return "." in self.number

    @property
    def checks(self) -> Iterator[Check]:
        for entry in self.entries:
            if isinstance(entry, Part):
                yield from entry.sheet.checks
            elif isinstance(entry, Check):
                yield entry


def divide(whole: Sheet) -> list[Division]:
    """Empty for a single calculation, which includes no other."""
    entries = _opened(whole.entries)
    if not any(map(_is_calculation, entries)):
        return []
    divisions = []
    for i, part in enumerate(_at_calculations(whole.title, entries), start=1):
        opening, sections = _opened(part.entries), []
        if sum(map(_is_calculation, opening)) >= _SEVERAL:
            pieces = list(_at_calculations(part.title, opening))
            opening = [] if pieces[0].sheet else pieces.pop(0).entries
            sections = [section for piece in pieces for section in _at_headings(piece)]
        divisions.append(part._replace(entries=opening, number=str(i)))
        divisions += [each._replace(number=f"{i}.{j}") for j, each in enumerate(sections, start=1)]
    return divisions


def _is_calculation(entry: Entry) -> bool:
    """Working that is only folded away names no edition."""
    return isinstance(entry, Part) and bool(entry.sheet.basis)


def _opened(entries: Sequence[Entry]) -> Sequence[Entry]:
    """A fold that only gathers calculations, to save a screen, is not needed on paper."""
    opened: list[Entry] = []
    for entry in entries:
        held = entry.sheet.entries if isinstance(entry, Part) and not _is_calculation(entry) else []
        opened += held if held and all(map(_is_calculation, held)) else [entry]
    return opened


def _at_calculations(title: str, entries: Sequence[Entry]) -> Iterator[Division]:
    """The included sheets, and the whole's own lines wherever they fall between those."""
    untitled = title
    for are_included, group in groupby(entries, _is_calculation):
        run = list(group)
        if are_included:
            sheets = (entry.sheet for entry in run if isinstance(entry, Part))
            yield from (Division(sheet.title, sheet.entries, sheet) for sheet in sheets)
            continue
        if isinstance(run[-1], Heading):  # the next calculation has a title of its own
            del run[-1]
        heading = run[0].text if run and isinstance(run[0], Heading) else ""
        if lines := run[1:] if heading else run:
            yield Division(heading or untitled, lines)
            untitled = f"{title}, continued"


def _at_headings(piece: Division) -> list[Division]:
    """A part's own later lines, divided so that the contents can name what is in them."""
    if piece.sheet:
        return [piece]
    first, *rest = piece.entries
    opening = [Heading(first.sheet.title), *first.sheet.entries] if isinstance(first, Part) else []
    runs: list[tuple[str, list[Entry]]] = [(piece.title, [])]
    for entry in [*(opening or [first]), *rest]:
        if isinstance(entry, Heading):
            runs.append((entry.text, []))
        else:
            runs[-1][1].append(entry)
    return [Division(title, entries) for title, entries in runs if entries]
