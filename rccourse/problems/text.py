"""From a file's bytes to its tables, however an editor or word processor saved it."""

import re
import tomllib
from typing import Any

from rccourse.disk import decode_text
from rccourse.errors import InputError, quoted

LARGEST_FILE = 200_000  # bytes; a section of 100 layers takes 4,000

_OTHER_FILES = {
    b"%PDF": "a PDF",
    b"PK\x03\x04": "a Word, Excel or zip file",
    b"\xd0\xcf\x11\xe0": "a Word or Excel file",
    b"{\\rtf": "rich text",
    b"{": "a notebook or other JSON",
    b"<": "a web page",
}

# Strings and comments are matched whole, so that only what lies between them is straightened:
# quotes, spaces and signs from a word processor, and the fences from a web page.
_ENDS_VALUE = r"(?=\s*(?:[,\]}#=]|$))"
_PIECE = re.compile(
    r"""(?P<kept>"{3}[\s\S]*?"{3,5}|'{3}[\s\S]*?'{3,5}|\#.*"""
    rf"""|"(?:\\.|[^"\\\n])*+"{_ENDS_VALUE}|'[^'\n]*+'{_ENDS_VALUE})"""
    rf"""|["“”„«](?P<double>(?:\\.|[^\\\n]){{0,2000}}?)["“”»]{_ENDS_VALUE}"""
    rf"""|['‘’](?P<single>[^\n]{{0,2000}}?)['‘’]{_ENDS_VALUE}"""
    r"""|["“”„«'‘’].*"""
    r"|(?P<space>[^\S\n\t ])|(?P<minus>[−–‑])|(?P<unseen>[\u200b-\u200f\u2060\ufeff]|^```\w*$)",
    re.MULTILINE,
)
_ADVICE = (
    (r"=\s*(True|False|TRUE|FALSE)\b", "Write true or false in lower case."),
    (r"=\s*(None\b|#|$)", "Give it a value, or take the line out."),
    (r"""^[^=]*\w['′’]\w*\s*=""", "A key cannot hold a prime: write fc for f'c."),
    (r"""=\s*"[^"]*\\[^"]""", "Text with a backslash goes in single quotes, as in 'C:\\jobs'."),
    (r'=\s*".*\d""', """Write the inch as in: "12 in"."""),
    (r"=\s*\(", "A list goes in square brackets."),
    (r"=\s*[-+]?\d+,\d+\s*(#|$)", "Write a number with a decimal point and no comma."),
    (r"=\s*[-+]?\.\d+\s*(#|$)", "Write a zero before the decimal point."),
    (r"""=\s*\[?\s*[^\s"'\[{]""", 'Text and values with units go in quotes, as in b = "12 in".'),
    (r"""^\s*[^\s"'=\[\]][^=]*$""", 'Write key = "value", or start a comment with #.'),
)
_USUAL_ADVICE = "Check the quotes, commas and brackets here and on the line before."


def decode(content: bytes) -> str:
    """The text of a problem file. Any other kind of file is named for what it is."""
    if len(content) > LARGEST_FILE:
        raise InputError(f"it is over {LARGEST_FILE // 1000} kB, the limit for a problem file.")
    for opening, kind in _OTHER_FILES.items():
        if content.startswith(opening):
            raise InputError(f"it is {kind}, not a problem file. Those are plain text, in .toml.")
    if (text := decode_text(content)) is None:
        raise InputError("it is not text that can be read. Save it as plain text, in UTF-8.")
    return text


def parse(text: str) -> dict[str, Any]:
    """Valid TOML is taken as it stands. Anything else has its curly quotes straightened first."""
    try:
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            text = _PIECE.sub(_straightened, text)
            return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explained(str(error), text)) from None
    except (RecursionError, ValueError):
        raise InputError("it nests too many brackets, or has far too long a number.") from None


def _straightened(piece: re.Match[str]) -> str:
    match piece.lastgroup:
        case "double":
            return '"' + re.sub(r"\\[“”]", r'\\"', piece["double"]) + '"'
        case "single":
            return f"'{piece['single']}'"
    return {"space": " ", "minus": "-", "unseen": ""}.get(piece.lastgroup or "", piece[0])


def _explained(error: str, text: str) -> str:
    lines = text.rstrip().split("\n")
    place = re.search(r"at line (\d+)", error)
    number = min(int(place[1]), len(lines)) if place else len(lines)
    line = lines[number - 1].strip()
    if re.match("Cannot (overwrite|declare)", error):
        advice = "It is given twice: keep one."
    elif error.startswith("Unclosed array"):
        advice = "A list needs a comma between its items and a ] after the last."
    else:
        advice = next(
            (advice for sign, advice in _ADVICE if re.search(sign, line[:300])), _USUAL_ADVICE
        )
    return f"line {number}, {quoted(line)}, cannot be read. {advice}"


def line_of(key: str, text: str) -> int | None:
    """Where a key or table is written, if there is just one such line."""
    sets_key = re.compile(rf"""\s*\[*\s*(?:\w+\.)*["']?{re.escape(key)}["']?\s*[=\]]""")
    lines = enumerate(text.split("\n"), start=1)
    found = [number for number, line in lines if sets_key.match(line.strip()[:300])]
    return found[0] if len(found) == 1 else None
