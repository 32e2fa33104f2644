"""CSV files and workbooks as spreadsheets and learning systems really save them."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import TypeAlias

from rccourse.disk import decode_text
from rccourse.errors import InputError, quoted

LARGEST_TABLE = 20 * 2**20
_MOST_TITLE_ROWS = 30
_MOST_ROWS, _MOST_COLUMNS = 50_000, 1000  # of a workbook's sheet
_SAVE_AS = "Save the sheet as CSV UTF-8 or as .xlsx."
_OLD_ENCODINGS = ("windows-1252", "windows-1250", "mac-roman")
_ALPHABETS = (
    *("àâæçéèêëîïôœùûüÿ", "áéíñóúüàèòïç", "áâãàçéêíóôõú", "àèéìòù", "äöüßé", "æøåé", "åäöé"),
    *("áðéíóúýþæö", "áčďéěíňóřšťúůýžäĺľôŕ", "ąćęłńóśźż", "áéíóöőúüű", "ăâîşţ", "čćđšž", "õäöüšž"),
)
_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")

Row: TypeAlias = tuple[int, list[str]]


@dataclass(frozen=True)
class Table:
    """`rows` holds each row that is not blank, as long as the header, with its line number."""

    header: list[str]
    rows: list[Row]
    note: str = ""

    def columns(self, *names: str) -> list[int]:
        """The columns with any of these names, in the order of the names."""
        keys = [letters(cell) for cell in self.header]
        return [i for name in names for i, key in enumerate(keys) if key == letters(name)]


def letters(text: str) -> str:
    """What is left of text without its case, accents, spaces and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def read_table(path: Path, headings: Iterable[str], expected: str, encoding: str = "") -> Table:
    """The header is the first row with the most of these headings, on any sheet or separator.

    An `encoding` of "detect" tells the old encodings apart by the names in the file.
    """
    raw, note = _read_bytes(path), ""
    known = {letters(heading) for heading in headings}

    def header_of(rows: Iterable[Row]) -> tuple[int, int]:
        top = enumerate(islice(rows, _MOST_TITLE_ROWS))
        counts = ((sum(letters(cell) in known for cell in row), -i) for i, (_, row) in top)
        return max(counts, default=(0, 0))

    if raw.startswith(b"PK\x03\x04"):
        rows, separator = max(_sheets(path, raw), key=lambda rows: header_of(rows)[0]), ""
    else:
        text, note = _decode(path, raw, encoding)
        try:
            separator = max(",;\t|", key=lambda each: header_of(_rows(text, each)))
            rows = list(_rows(text, separator))
        except csv.Error as error:
            raise InputError(f"{path} is not a CSV file: {error}.") from None
        if text.count('"') % 2 and rows[1:] and rows[-1][0] > rows[-2][0] + 1:
            raise InputError(f"{path}, line {rows[-2][0] + 1}: a double quote is never closed.")
    count, start = header_of(rows)
    rows = [(line, [_tidy(cell) for cell in row]) for line, row in rows[-start:]]
    if not count:
        first = next((", ".join(filter(None, row)) for _, row in rows if any(row)), "")
        raise InputError(
            f"{path} has no header row that is recognized: it starts {quoted(first, 100)}. "
            + expected
        )
    header = rows[0][1]
    body = [(line, row) for line, row in rows[1:] if any(row) and row != header]
    for line, row in body:
        if separator and any(row[len(header) :]):
            raise InputError(
                f"{path}, line {line}, has more cells than the header. A cell that holds "
                f"{separator!r} must be in double quotes."
            )
    padded = [(line, (row + [""] * len(header))[: len(header)]) for line, row in body]
    return Table(header, padded, note)


def _rows(text: str, separator: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    return ((reader.line_num, row) for row in reader)


def _read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            raw = file.read(LARGEST_TABLE + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    if len(raw) > LARGEST_TABLE:
        raise InputError(f"{path} is larger than the limit of {LARGEST_TABLE >> 20} MB.")
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or password-protected workbook. {_SAVE_AS}")
    return raw


def _sheets(path: Path, raw: bytes) -> list[list[Row]]:
    """The visible sheets of an .xlsx workbook, with the values that its formulas last gave."""
    from openpyxl import load_workbook

    try:
        if sum(e.file_size for e in zipfile.ZipFile(io.BytesIO(raw)).infolist()) > LARGEST_TABLE:
            raise InputError(f"{path} unpacks to more than the limit of {LARGEST_TABLE >> 20} MB.")
        with warnings.catch_warnings(action="ignore"):  # about styles, which we do not read
            book = load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            sheets = []
            for sheet in (each for each in book.worksheets if each.sheet_state == "visible"):
                sheet.reset_dimensions()  # some programs write them wrongly
                rows = sheet.iter_rows(max_row=_MOST_ROWS + 1, values_only=True)
                cells = (["" if c is None else str(c) for c in row[:_MOST_COLUMNS]] for row in rows)
                sheets.append([(i, row) for i, row in enumerate(cells, 1) if any(row)])
    except InputError:
        raise
    except Exception:  # the library's errors share no base class
        raise InputError(f"{path} is damaged, or is not an .xlsx workbook. {_SAVE_AS}") from None
    if any(rows and rows[-1][0] > _MOST_ROWS for rows in sheets):
        raise InputError(f"{path} has more than the limit of {_MOST_ROWS:,} rows.")
    if not any(sheets):
        raise InputError(f"{path} is empty.")
    return sheets


def _decode(path: Path, raw: bytes, encoding: str) -> tuple[str, str]:
    """The text, and a note if its encoding had to be guessed."""
    note = ""
    if encoding == "detect":
        encoding, note = _detect_encoding(path, raw)
    try:
        text = decode_text(raw.decode(encoding).encode() if encoding else raw)
    except (LookupError, UnicodeError):
        raise InputError(
            f"{path} cannot be read as {quoted(encoding)}. Give an encoding such as "
            f"{', '.join(_OLD_ENCODINGS)}."
        ) from None
    if text is None:
        raise InputError(f"{path} is not plain text. {_SAVE_AS}")
    if not text.strip():
        raise InputError(f"{path} is empty.")
    return text, note


def _detect_encoding(path: Path, raw: bytes) -> tuple[str, str]:
    """A file that is not Unicode does not say what it is, so see which reading spells names."""
    with suppress(UnicodeDecodeError):
        raw.decode()
        return "", ""
    if b"\0" in raw:
        return "", ""
    found = dict.fromkeys(re.findall(rb"[A-Za-z\x80-\xff]+", raw))
    words = [word for word in found if not word.isascii() and len(word) > 2]
    readings = {name: [word.decode(name, "replace") for word in words] for name in _OLD_ENCODINGS}
    likely = [name for name, read in readings.items() if all(map(_is_spelled_well, read))]
    if "windows-1252" in likely or len(likely) == 1:
        sample = ", ".join(readings[likely[0]][:3])
        note = (
            f"{path} is not UTF-8, and was read as {likely[0]}: {sample}. If that is misspelled, "
            "save it as CSV UTF-8 or give --encoding."
        )
        return likely[0], note if sample else ""
    choices = "; ".join(f"{name} gives {readings[name][0][:40]}" for name in likely or readings)
    raise InputError(
        f"{path} is not UTF-8, and its encoding is unclear ({choices}). Save it as CSV UTF-8, or "
        "give --encoding."
    )


def _is_spelled_well(word: str) -> bool:
    """Its accented letters are of one language, and no capital among them stands mid-word."""
    word = re.sub(r"(?<=^\w)’|’(?=[A-Z]|s$)|^[“‘«–—]+|[”’»–—°º]+$", "", word)
    accented = {letter for letter in word.lower() if not letter.isascii()}
    misplaced = not word.isupper() and any(c.isupper() and not c.isascii() for c in word[1:])
    return not misplaced and any(accented <= set(alphabet) for alphabet in _ALPHABETS)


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
