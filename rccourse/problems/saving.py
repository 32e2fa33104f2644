"""Saving a result: its inputs as a problem file, or its sheet as a PDF or a web page."""

import math
import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomli_w

import rccourse
from rccourse import report
from rccourse.disk import write_whole
from rccourse.errors import InputError, quoted
from rccourse.problems import FORMAT, text
from rccourse.problems.loading import loads, read_path
from rccourse.report.project import Project, read_project
from rccourse.result import Result, as_table
from rccourse.units.reading import read_flag

SUFFIXES = (".pdf", ".html", ".htm", ".toml")


class WouldOverwrite(InputError):
    """The file exists, and holds something that saving again could not bring back."""


def save(
    result: Result,
    path: object,
    details: Mapping[str, object],
    *,
    summary: object = False,
    paper: object = None,
    overwrite: object = False,
) -> None:
    target, project = read_path(path), read_project({**result.project, **details})
    if target.suffix.lower() == ".pdf" and sys.platform == "emscripten":  # no Typst in a browser
        target = target.with_suffix(".html")
        print(f"Here the sheet is saved as {target}. Print it from your browser to make the PDF.")
    replace = read_flag(overwrite, "overwrite")
    content = file_content(result, target.name, project, paper, read_flag(summary, "summary"))
    if not write_whole(target, content, overwrite=replace or _is_ours(target)):
        raise WouldOverwrite(
            f"{target} exists, and was made or edited elsewhere. Choose another name, or "
            "replace it with overwrite=True (--overwrite on the command line)."
        )


def file_content(
    result: Result, name: str, project: Project, paper: object = None, summary: bool = False
) -> bytes:
    """What a file of this name would hold."""
    suffix = os.path.splitext(name)[1].lower()
    if suffix not in SUFFIXES:
        raise InputError(f"path = {quoted(name)} must end in .pdf, .html or .toml.", "path")
    if suffix == ".toml":
        return _problem_file(result, project)
    return (report.pdf if suffix == ".pdf" else report.web_page)(result, project, paper, summary)


def _problem_file(result: Result, project: Project) -> bytes:
    """Opens what it wrote and works it again, so a file that would differ is never saved."""
    if (name := result.call.function.__name__) not in rccourse.__all__:
        raise InputError(
            f"A problem file holds one of the package's own calculations, and there is no "
            f"rc.{name}. Save this result as .html or .pdf."
        )
    inputs = _without_none(as_table(result))
    tables = {"format": FORMAT, **({"project": dict(project)} if project else {}), **inputs}
    try:
        content = tomli_w.dumps(tables).encode()
        same = _same_values(result, loads(content, "the file"))
    except (InputError, TypeError, UnicodeError) as cause:
        raise InputError(f"These inputs cannot be saved as a problem file: {cause}") from None
    if not same:
        raise InputError("These inputs cannot be saved: a problem file cannot express them all.")
    return content


def _without_none(value: Any) -> Any:
    """TOML has no None. An argument that is left out means the same."""
    if isinstance(value, dict):
        return {key: _without_none(item) for key, item in value.items() if item is not None}
    return [_without_none(item) for item in value] if isinstance(value, list) else value


def _same_values(first: Result, second: Result) -> bool:
    ours, theirs = first.outputs(), second.outputs()
    return ours.keys() == theirs.keys() and all(
        math.isclose(symbol.value, theirs[name].value, rel_tol=1e-6, abs_tol=1e-3)
        for name, symbol in ours.items()
    )


def _is_ours(path: Path) -> bool:
    """Whether the file is empty, or just as `save` left it. Comments added by hand make it not."""
    try:
        if not path.is_file():
            return False
        content = path.read_bytes()
        if not content or path.suffix.lower() != ".toml":
            return not content or report.is_printed_sheet(content)
        tables = text.parse(text.decode(content))
        return "calculation" in tables and tomli_w.dumps(tables).encode() == content
    except (OSError, InputError):
        return False
