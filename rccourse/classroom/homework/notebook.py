"""Notebooks as plain JSON. nbformat's validation would cost more than all the rest of grading."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple, TypeAlias

from rccourse.errors import InputError

Cell: TypeAlias = dict[str, Any]

LARGEST_NOTEBOOK = 20 * 2**20
MOST_CELLS = 2000
OURS = "rccourse"  # our key in a notebook's or a cell's metadata
_ATTACHED = re.compile(r"!\[([^\]]*)\]\(attachment:([^)\s]+)[^)]*\)")


class Attachment(NamedTuple):
    kind: str  # its MIME type
    data: str
    alt: str


def read_notebook(content: bytes) -> dict[str, Any]:
    """Each cell comes with `source` as one string and `metadata` as a dict.

    Errors give the cause; callers name the file.
    """
    if len(content) > LARGEST_NOTEBOOK:
        raise InputError(f"it is larger than the limit of {LARGEST_NOTEBOOK >> 20} MB")
    if not content.strip():
        raise InputError("it is empty")
    try:
        notebook = json.loads(content)
    except (ValueError, RecursionError):
        raise InputError(_what_it_is(content)) from None
    cells = notebook.get("cells") if isinstance(notebook, dict) else None
    if not isinstance(cells, list) or not all(isinstance(cell, dict) for cell in cells):
        raise InputError("it is JSON, but not a notebook")
    if len(cells) > MOST_CELLS:
        raise InputError(f"it has more than the limit of {MOST_CELLS:,} cells")
    for cell in cells:
        cell["source"] = text_of(cell.get("source"))
        cell["metadata"] = inside(cell, "metadata")
    return dict(notebook)


def _what_it_is(content: bytes) -> str:
    start = content[:200].lstrip()
    for opening, kind in ((b"%PDF", "a PDF"), (b"PK", "a zip archive"), (b"<", "a web page")):
        if start.startswith(opening):
            return f"it is {kind}, not a notebook"
    return "it is damaged or cut short" if start.startswith(b"{") else "it is not a notebook"


def text_of(lines: object) -> str:
    """Notebooks keep text as one string or as a list of lines."""
    pieces = lines if isinstance(lines, list) else [lines]
    text = "".join(piece for piece in pieces if isinstance(piece, str))
    return text.encode(errors="replace").decode()  # JSON can hold half a character


def inside(data: object, *keys: str) -> dict[str, Any]:
    """The dict at this path, or an empty one if the file has anything else there."""
    for key in keys:
        data = data.get(key) if isinstance(data, dict) else None
    return data if isinstance(data, dict) else {}


def with_attachments(cell: Cell, text: str) -> Iterator[str | Attachment]:
    """Some of a cell's Markdown, cut at each picture that is attached to the cell."""
    pieces = iter(_ATTACHED.split(text))
    for words in pieces:
        yield from filter(None, [words.strip()])
        alt, name = next(pieces, ""), next(pieces, "")
        for kind, data in list(inside(cell, "attachments", name).items())[:1]:
            yield Attachment(kind, text_of(data), alt)


def markdown(source: str, **metadata: Any) -> Cell:
    return {"cell_type": "markdown", "metadata": metadata, "source": source}


def code(source: str, **metadata: Any) -> Cell:
    unrun: Cell = {"execution_count": None, "outputs": []}
    return {"cell_type": "code", "metadata": metadata, "source": source, **unrun}


def write_notebook(cells: list[Cell], **metadata: Any) -> bytes:
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = {
        "cells": [cell | {"id": f"cell-{i}"} for i, cell in enumerate(cells)],
        "metadata": {"kernelspec": kernel, **metadata},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return (json.dumps(notebook, ensure_ascii=False, indent=1) + "\n").encode()
