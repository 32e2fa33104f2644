"""Chooses what a site publishes. Nothing else in the instructor's folders is ever read into it."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

import nbformat

from rccourse.errors import InputError

_LARGEST_NOTEBOOK = 100_000_000  # bytes
_TEMPLATE = re.compile(r"^[^#\n]*\bAssignment\(", re.MULTILINE)
_HANDOUT = re.compile(r"^[^#\n]*\bHomework\(", re.MULTILINE)


class Source(NamedTuple):
    name: str  # its path on the site
    notebook: Any


def lessons_in(folder: Path, notices: list[str]) -> list[Source]:
    """The notebooks at the top of the folder and in worksheets/, but for private ones."""
    found = []
    for path in [*_notebooks(folder), *_notebooks(folder / "worksheets")]:
        name, notebook = path.relative_to(folder).as_posix(), _read(path)
        reason = _why_private(notebook)
        if not reason and _code_has(notebook, _HANDOUT):
            reason = "it is a student's homework"
        if reason:
            notices.append(f"{name} is left out, because {reason}")
        else:
            found.append(Source(name, notebook))
    if not found:
        left_out = f" to publish ({notices[0]})" if notices else ""
        raise InputError(
            f"{folder} holds no notebooks{left_out}. Give a folder of lessons, or none."
        )
    return found


def handouts_in(terms: Iterable[Path], notices: list[str]) -> list[Source]:
    """The blank notebooks in folders that `rccourse assign` wrote."""
    found: dict[str, Source] = {}
    for term in terms:
        paths = [path for each in sorted(term.glob("students/*/")) for path in _notebooks(each)]
        if not paths:
            raise InputError(
                f"{term} has no hand-outs. Give --handouts the folder that rccourse assign wrote, "
                "which has students and key inside it."
            )
        for path in paths:
            name, notebook = f"homework/{path.parent.name}/{path.name}", _read(path)
            reason = _why_private(notebook)
            if not reason and not _code_has(notebook, _HANDOUT):
                reason = "it is not a hand-out"
            if not reason and any(cell.get("execution_count") for cell in notebook.cells):
                reason = "someone has worked in it"
            if reason:
                notices.append(f"{path} is left out, because {reason}")
            elif name in found:
                raise InputError(f"Two of the --handouts folders have {name}. Give one term.")
            else:
                found[name] = Source(name, notebook)
    return list(found.values())


def _why_private(notebook: Any) -> str:
    if _code_has(notebook, _TEMPLATE):
        return "it is a template, with the solutions"
    if any("Not for students." in cell.source for cell in notebook.cells[:1]):
        return "it is a key"
    return ""


def _code_has(notebook: Any, pattern: re.Pattern[str]) -> bool:
    return any(cell.cell_type == "code" and pattern.search(cell.source) for cell in notebook.cells)


def _notebooks(folder: Path) -> list[Path]:
    return sorted(folder.glob("[!.]*.ipynb"), key=lambda path: path.name)


def _read(path: Path) -> Any:
    try:
        if path.stat().st_size > _LARGEST_NOTEBOOK:
            raise InputError(f"{path.name} is over 100 MB. Clear its outputs and save it again.")
        notebook = nbformat.reads(path.read_text("utf-8-sig"), as_version=4)
        if not all(isinstance(cell.source, str) and cell.cell_type for cell in notebook.cells):
            raise damaged(path.name)
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{error.filename} cannot be opened: {error.strerror}.") from None
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError):
        raise damaged(path.name) from None
    return notebook


def damaged(name: str) -> InputError:
    return InputError(f"{name} is damaged, or is not a Jupyter notebook.")
