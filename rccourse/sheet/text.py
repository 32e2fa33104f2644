"""A sheet as plain text, for the terminal and for `print`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from rccourse.sheet import typeset
from rccourse.sheet.entries import Check, Decision, Entry, Heading, Note, Part, Problem, Step, Table
from rccourse.sheet.expression import Symbol

if TYPE_CHECKING:
    from rccourse.sheet.sheet import Sheet


class PlainText:
    """Symbols keep their Python names, so a student can see what to type."""

    stacks_fractions = False

    def symbol(self, name: str) -> str:
        return name

    def number(self, digits: str) -> str:
        return digits

    def with_unit(self, number: str, unit: str) -> str:
        return f"{number} {unit}"

    def brackets(self, inner: str) -> str:
        return f"({inner})"

    def fraction(self, over: str, under: str) -> str:
        return f"{over} / {under}"

    def power(self, base: str, exponent: str) -> str:
        return f"{base}^{exponent}"

    def negative(self, inner: str) -> str:
        return f"-{inner}"

    def infix(self, operator: str, left: str, right: str) -> str:
        return f"{left} {right}" if operator == " " else f"{left} {operator} {right}"

    def function(self, name: str, args: list[str]) -> str:
        return f"{name}({', '.join(args)})"

    def words(self, text: str) -> str:
        return text

    applied = function

    def cases(self, rows: list[tuple[str, str]], otherwise: str) -> str:
        return "".join(f"{value} if {test} else " for value, test in rows) + otherwise

    def ellipsis(self) -> str:
        return "..."


TEXT = PlainText()


def prose(text: str) -> str:
    return typeset.SYMBOL_IN_TEXT.sub(r"\1", text)


def comparison(entry: Check | Decision) -> str:
    return " ".join(typeset.comparison_sides(TEXT, entry))


def check(entry: Check) -> str:
    line = _line(f"{comparison(entry)}  {'OK' if entry.ok else 'FAILS'}", entry)
    return line if entry.ok or not entry.remedy else f"{line}\n    Remedy: {prose(entry.remedy)}"


def sheet(shown: Sheet) -> str:
    return f"{title(shown)}\n{working(shown)}".strip("\n")


def working(shown: Sheet) -> str:
    return "\n".join(map(_entry, shown.entries)).strip("\n")


def tally(shown: Sheet) -> str:
    checks = shown.checks
    failed = sum(not check.ok for check in checks)
    if failed == len(checks) == 1:
        return "The check fails"
    if failed:
        return f"{failed} of {len(checks)} checks {'fails' if failed == 1 else 'fail'}"
    return all_pass(len(checks)) if shown.is_complete else "Some lines have no value"


def all_pass(count: int) -> str:
    return {1: "The check passes", 2: "Both checks pass"}.get(count, f"All {count} checks pass")


def verdict(shown: Sheet, key_numbers: Iterable[Symbol]) -> str:
    """The answer in a few lines: conclusion, key numbers, and whatever fails."""
    lines = [
        title(shown) + (f": {tally(shown).lower()}" if shown.checks else ""),
        prose(shown.conclusion),
        "; ".join(map(repr, key_numbers)),
        *(check(failed) for failed in shown.checks if not failed.ok),
        *map(_entry, shown.remarks),
    ]
    return "\n".join(filter(None, lines))


def title(shown: Sheet) -> str:
    return f"{shown.title} ({shown.basis})" if shown.basis else shown.title


def _entry(entry: Entry) -> str:
    match entry:
        case Step():
            return _line(" = ".join(typeset.step_sides(TEXT, entry)), entry)
        case Check():
            return check(entry)
        case Decision():
            return _line(comparison(entry), entry)
        case Heading():
            return f"\n{prose(entry.text)}"
        case Problem():
            failed = entry.state == "failed"
            return f"  {entry.text}\n    {entry.code}" if failed else f"  {prose(entry.text)}"
        case Note():
            return f"  {'Warning: ' if entry.warning else ''}{prose(entry.text)}"
        case Table():
            return _table(entry)
        case Part():
            return f"\n== {sheet(entry.sheet)}"


def _line(maths: str, entry: Step | Check | Decision) -> str:
    label = f"{prose(entry.label)}: " if entry.label else ""
    return f"  {label}{maths}" + (f"  [{entry.clause}]" if entry.clause else "")


def _table(table: Table) -> str:
    rows = [[prose(str(cell)) for cell in row] for row in (table.columns, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "    " + "  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True))
        for row in rows
    )
