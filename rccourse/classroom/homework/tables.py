"""CSV files as spreadsheets and learning systems really save them."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from rccourse.errors import InputError

LARGEST_TABLE = 20 * 2**20
_MOST_TITLE_ROWS = 30
_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")


@dataclass(frozen=True)
class CsvTable:
    """`rows` holds each row that is not blank, as long as the header, with its line number."""

    header: list[str]
    rows: list[tuple[int, list[str]]]

    def columns(self, *names: str) -> list[int]:
        """The columns with any of these names, in the order of the names."""
        keys = [letters(cell) for cell in self.header]
        return [i for name in names for i, key in enumerate(keys) if key == letters(name)]


def letters(text: str) -> str:
    """What is left of text without its case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def read_table(path: Path, headings: Iterable[str], expected: str) -> CsvTable:
    """The header is the first row with the most of these headings, under any separator."""
    text = _read_text(path)
    known = {letters(heading) for heading in headings}
    try:
        count, _, start, separator = max(
            (sum(letters(cell) in known for cell in row), -number, number, separator)
            for separator in "\t;|,"
            for number, row in enumerate(islice(_rows(text, separator), _MOST_TITLE_ROWS))
        )
        if not count:
            raise InputError(f"{path} has no header row. {expected}")
        reader = csv.reader(io.StringIO(text, newline=""), _dialect(separator))
        rows = [(reader.line_num, [_tidy(cell) for cell in row]) for row in reader]
        if text.count('"') % 2 and rows[1:] and rows[-1][0] > rows[-2][0] + 1:
            raise InputError(f"{path}, line {rows[-2][0] + 1}: a double quote is never closed.")
    except csv.Error as error:
        raise InputError(f"{path} is not a CSV file: {error}.") from None
    header = rows[start][1]
    body = [(line, row) for line, row in rows[start + 1 :] if any(row) and row != header]
    for line, row in body:
        if any(row[len(header) :]):
            raise InputError(
                f"{path}, line {line}, has more cells than the header. A cell that holds "
                f"{separator!r} must be in double quotes."
            )
    return CsvTable(header, [(n, (row + [""] * len(header))[: len(header)]) for n, row in body])


def _dialect(separator: str) -> type[csv.Dialect]:
    return type("Saved", (csv.excel,), {"delimiter": separator, "skipinitialspace": True})


def _rows(text: str, separator: str) -> Iterable[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), _dialect(separator))


def _read_text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            raw = file.read(LARGEST_TABLE + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    if len(raw) > LARGEST_TABLE:
        raise InputError(f"{path} is larger than the limit of {LARGEST_TABLE >> 20} MB.")
    if raw.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path} is a workbook or an archive. Save the sheet as CSV UTF-8.")
    if raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = raw.decode("utf-16", errors="replace")
    else:
        try:
            text = raw.decode("utf-8")
        except UnicodeDecodeError:  # Excel's plain "CSV" on Windows
            text = raw.decode("cp1252", errors="replace")
    if "\0" in text:
        raise InputError(f"{path} is not plain text. Save it as CSV UTF-8.")
    if not (text := text.replace("\ufeff", "").rstrip("\x1a")).strip():
        raise InputError(f"{path} is empty.")
    return text


def _tidy(cell: str) -> str:
    """Without stray spaces, or the marks that keep a cell as text: '007 and ="007"."""
    cell = " ".join(unicodedata.normalize("NFC", cell).replace("\u200b", "").split())
    cell = re.sub(r"^(\d+)\.0$", r"\1", cell)  # an ID that passed through a float
    if kept := re.fullmatch(r"""="(.*)"|'([\d=+@-].*)""", cell):
        return kept[1] if kept[1] is not None else kept[2]
    return cell


def write_table(rows: Iterable[Sequence[str | float]]) -> bytes:
    """Text that a spreadsheet would take for a formula gets an apostrophe in front."""
    out = io.StringIO()
    csv.writer(out).writerows([_as_text(cell) for cell in row] for row in rows)
    return out.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles accents


def _as_text(cell: str | float) -> str:
    if not isinstance(cell, str):
        return f"{round(cell, 2):g}"
    return "'" + cell if cell.lstrip(" ").startswith(_STARTS_A_FORMULA) else cell
