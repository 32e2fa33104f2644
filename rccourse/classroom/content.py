"""The lessons, templates and examples that come with the package, and a user's copy of them."""

import hashlib
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from typing import Literal, TypeAlias

from rccourse.disk import require_writable, write_whole

Part: TypeAlias = Literal["notebooks", "assignments", "examples"]

# In a user's folder: a digest of each file as the course last gave it. This tells a lesson that
# the user has changed from one that the course has changed.
RECORD = ".rccourse.json"
TEMPLATES = "templates"
_LESSON = re.compile(r"\d\d[a-z]?-")


@dataclass
class Copied:
    """What `copy_course` did. `outdated` files have the user's changes, and a newer version."""

    new: list[Path] = field(default_factory=list)
    updated: list[Path] = field(default_factory=list)
    outdated: list[Path] = field(default_factory=list)
    beside: list[Path] = field(default_factory=list)


def folder(name: Part) -> Path:
    """Inside the package when installed from a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    bundled = package / "bundled" / name
    return bundled if bundled.is_dir() else package.parent / name


def lessons() -> list[Path]:
    """In teaching order: 01, 01b, 02."""
    notebooks = sorted(folder("notebooks").glob("*.ipynb"), key=lambda path: path.name)
    return [path for path in notebooks if _LESSON.match(path.name)]


def copy_course(destination: Path, *, templates: bool = False, fresh: bool = False) -> Copied:
    """Copies what is missing, and updates what is still exactly as it was given.

    A file that the user has changed is never replaced: `fresh` puts its newer version beside it.
    """
    copied = Copied()
    if destination.resolve() == folder("notebooks").resolve():  # an author, on the originals
        return copied
    require_writable(destination)
    before = _read_record(destination / RECORD)
    given = dict(before)
    for name, source in _originals(templates):
        target, original = destination / name, source.read_bytes()
        latest = _digest(original)
        if write_whole(target, original, overwrite=False):
            copied.new.append(target)
        elif given.get(name) != latest and (theirs := _digest_of(target)) != latest:
            if theirs == given.get(name):
                write_whole(target, original, overwrite=True)
                copied.updated.append(target)
            elif fresh:
                copied.beside.append(_write_beside(target, original))
            else:
                copied.outdated.append(target)
                continue
        given[name] = latest
    if given != before:
        record = json.dumps({"format": 1, "given": given}, indent=1)
        write_whole(destination / RECORD, record.encode(), overwrite=True)
    return copied


def _originals(templates: bool) -> Iterator[tuple[str, Path]]:
    """Each file, with its place in a user's folder."""
    places: dict[Part, str] = {"notebooks": "", "examples": "examples/"}
    if templates:
        places["assignments"] = f"{TEMPLATES}/"
    for part, place in places.items():
        for name, path in visible_files(folder(part)):
            yield place + name, path


def visible_files(root: Path) -> Iterator[tuple[str, Path]]:
    """Each file with its relative path, leaving out checkpoints and caches."""
    for path in sorted(root.rglob("*")):
        relative = path.relative_to(root)
        hidden = any(part.startswith(".") or part == "__pycache__" for part in relative.parts)
        if path.is_file() and not hidden:
            yield relative.as_posix(), path


def _read_record(path: Path) -> dict[str, str]:
    """With no record to go by, every file that differs counts as the user's own work."""
    try:
        given = json.loads(path.read_bytes())["given"]
        return {name: digest for name, digest in given.items() if isinstance(digest, str)}
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return {}


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _digest_of(path: Path) -> str:
    try:
        return _digest(path.read_bytes())
    except OSError as error:
        return f"unreadable: {error}"


def _write_beside(target: Path, content: bytes) -> Path:
    endings = (f"-new-{n}" if n > 1 else "-new" for n in count(1))
    names = (target.with_stem(target.stem + ending) for ending in endings)
    return next(name for name in names if write_whole(name, content, overwrite=False))
