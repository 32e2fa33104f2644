"""The handed-in files, from a folder or a zip.

Nothing is extracted: an archive's paths are only ever read as text.
"""

import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import IO

from rccourse.classroom.homework.notebook import LARGEST_NOTEBOOK, text_of
from rccourse.errors import InputError

MOST_FILES = 20_000
LARGEST_TOTAL = 4 * 2**30  # of an archive, and of what is read from it or from a folder


@dataclass(frozen=True)
class File:
    path: str
    size: int
    modified: float
    opener: Callable[[], IO[bytes]]
    source: int = 0  # the place of its folder or zip among those given

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]

    def read(self) -> bytes:
        """Errors give the cause."""
        if self.size > LARGEST_NOTEBOOK:
            raise InputError(f"it is larger than the limit of {LARGEST_NOTEBOOK >> 20} MB")
        try:
            with self.opener() as file:
                return file.read(LARGEST_NOTEBOOK + 1)
        except (zipfile.BadZipFile, zlib.error, EOFError, UnicodeError):
            raise InputError("it is damaged in the archive") from None
        except RuntimeError:
            raise InputError("it is locked with a password, or packed in an unusual way") from None
        except OSError as error:
            raise InputError(f"it cannot be opened ({error.strerror})") from None


@contextmanager
def handed_in(sources: list[Path], leave_out: list[Path]) -> Iterator[list[File]]:
    """`leave_out` names the instructor's own folders, in case they are inside a source."""
    with ExitStack() as stack:
        opened = [stack.enter_context(_opened(source, leave_out)) for source in sources]
        yield [replace(file, source=i) for i, files in enumerate(opened) for file in files]


@contextmanager
def _opened(source: Path, leave_out: list[Path]) -> Iterator[list[File]]:
    if os.path.isdir(source):
        yield _within_limits(source, _in_folder(source, [path.resolve() for path in leave_out]))
    elif not os.path.isfile(source):
        raise InputError(f"There is no folder or zip file {source}.")
    elif source.suffix.lower() == ".ipynb":
        yield [_on_disk(source, source.name)]
    else:
        with _archive(source) as archive:
            yield _within_limits(source, _in_archive(archive))


def _within_limits(source: Path, found: Iterator[File]) -> list[File]:
    files, total = [], 0
    for count, file in enumerate(found, 1):
        total += file.size if file.size <= LARGEST_NOTEBOOK else 0
        if count > MOST_FILES or total > LARGEST_TOTAL:
            raise InputError(
                f"{source} is over the limit of {MOST_FILES:,} files or {LARGEST_TOTAL >> 30} GB. "
                "Give the hand-ins for one assignment."
            )
        if not any(map(_is_hidden, file.path.split("/"))):
            files.append(file)
    if not files:
        raise InputError(f"{source} has no files in it.")
    return sorted(files, key=lambda file: file.path)


def _is_hidden(name: str) -> bool:
    hidden = name.startswith(".") and name not in (".", "..")
    return hidden or name in ("__MACOSX", "Thumbs.db", "desktop.ini")


def _in_folder(top: Path, leave_out: list[Path]) -> Iterator[File]:
    def refuse(error: OSError) -> None:
        raise InputError(f"{error.filename} cannot be read: {error.strerror}.")

    for folder, folders, names in os.walk(top, onerror=refuse):
        here = Path(folder)
        folders[:] = [
            name
            for name in folders
            if not _is_hidden(name) and (here / name).resolve() not in leave_out
        ]
        for path in (here / name for name in names):
            yield _on_disk(path, path.relative_to(top).as_posix())


def _on_disk(path: Path, name: str) -> File:
    def opener() -> IO[bytes]:
        if path.is_symlink() or not path.is_file():
            raise InputError("it is a link or a device, not a file")
        return path.open("rb")

    status = path.lstat()
    return File(text_of(name), status.st_size, status.st_mtime, opener)


def _archive(path: Path) -> zipfile.ZipFile:
    if path.stat().st_size > LARGEST_TOTAL:
        raise InputError(f"{path} is larger than the limit of {LARGEST_TOTAL >> 30} GB.")
    try:
        return zipfile.ZipFile(path)
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InputError(
            f"{path} is not a zip file, or was cut short. Download it again."
        ) from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def _in_archive(archive: zipfile.ZipFile) -> Iterator[File]:
    for entry in archive.infolist():
        if entry.filename and not entry.is_dir():
            modified = float("{}{:02}{:02}{:02}{:02}{:02}".format(*entry.date_time))
            yield File(
                _decoded_name(entry), entry.file_size, modified, partial(_open, archive, entry)
            )


def _open(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> IO[bytes]:
    # Python unpacks the other methods without a bound on memory.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("it is packed in an unusual way: unzip the archive, and grade the folder")
    return archive.open(entry)


def _decoded_name(entry: zipfile.ZipInfo) -> str:
    """Many archivers write names in UTF-8 without saying so."""
    name = entry.filename.replace("\\", "/")
    try:
        return name if entry.flag_bits & 0x800 else name.encode("cp437").decode()
    except UnicodeError:
        return name
