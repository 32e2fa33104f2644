"""Reading text however it was saved, and writing files so that a crash never leaves half of one."""

import codecs
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rccourse.errors import InputError, quoted

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# Windows takes these for devices, whatever the extension.
_RESERVED = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[1-9¹²³]) *(\..*)?", re.I)


def decode_text(content: bytes) -> str | None:
    """UTF-8, UTF-16 or Windows' own encoding, with any line ending. None if it is not text."""
    try:
        text = content.decode(_encoding(content))
    except UnicodeDecodeError:
        return None
    if "\0" in text:
        return None
    return re.sub(r"\r+\n?", _line_ends, text).lstrip("\ufeff").rstrip("\x1a")


def _line_ends(found: re.Match[str]) -> str:
    return "\n" if found[0].endswith("\n") else "\n" * len(found[0])


def _encoding(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    if content.count(0) > len(content) / 4:
        return "utf-16-be" if content[::2].count(0) > content[1::2].count(0) else "utf-16-le"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def is_reserved(name: str) -> bool:
    """Whether Windows refuses a file or folder of this name, such as con.toml."""
    return bool(_RESERVED.fullmatch(name))


def write_whole(path: Path, content: bytes, *, overwrite: bool) -> bool:
    """Writes beside the file, then renames. False if it exists and may not be overwritten."""
    if is_reserved(path.name):  # on any system, since files travel
        raise InputError(
            f"{quoted(path.name)} is a name that Windows reserves for a device. Choose another."
        )
    if not overwrite and os.path.lexists(path):
        return False
    with _draft(path.parent, content, named=path) as draft:
        if not overwrite and os.path.lexists(path):  # it may have come while we were writing
            return False
        draft.replace(path)
    return True


def require_writable(folder: Path) -> None:
    """Makes the folder and tries it, because permission bits miss a read-only drive or share."""
    with _draft(folder, b"", named=folder):
        pass


@contextmanager
def _draft(folder: Path, content: bytes, named: Path) -> Iterator[Path]:
    draft = folder / f".rccourse-{secrets.token_hex(6)}.tmp"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        file = draft.open("xb")
        try:
            with file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            yield draft
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        in_the_way = next(filter(os.path.isfile, [folder, *folder.parents]), None)
        cause = f"{in_the_way.name} is a file, not a folder" if in_the_way else error.strerror
        raise InputError(
            f"{named} cannot be written: {cause}. Choose a folder you can write to."
        ) from None
