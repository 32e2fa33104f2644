"""Printed sheets. `outline` decides what is printed; `pdf_sheet` and `web_sheet` set it in type."""

import hashlib
import re

from rccourse.report import pdf_sheet, web_sheet
from rccourse.report.blocks import SEAL, WORKING_LEFT_OUT
from rccourse.report.divisions import divide
from rccourse.report.outline import compose
from rccourse.report.project import Project
from rccourse.result import Result
from rccourse.sheet import text

_SEALED = re.compile(rb"rccourse-[0-9a-f]{16}")


def pdf(result: Result, project: Project, paper: object = None, summary: bool = False) -> bytes:
    return _sealed(pdf_sheet.render(compose(result, project, paper, summary)))


def web_page(
    result: Result, project: Project, paper: object = None, summary: bool = False
) -> bytes:
    return _sealed(web_sheet.render(compose(result, project, paper, summary)).encode())


def summary_text(result: Result) -> str:
    """The verdict and every check, for a terminal."""
    lines = [repr(result), ""]
    parts = {part.name: list(part.checks) for part in divide(result.sheet)}
    for name, checks in (parts or {"Checks": list(result.checks)}).items():
        lines += [text.prose(name), *map(text.check, checks)] if checks else []
    return "\n".join([*lines, "", WORKING_LEFT_OUT])


def is_printed_sheet(content: bytes) -> bool:
    """Whether this is one of our sheets, untouched. One that has been marked up since is not."""
    seal = _SEALED.search(content)
    return seal is not None and _sealed(content.replace(seal[0], SEAL.encode())) == content


def _sealed(content: bytes) -> bytes:
    """With a digest of itself in its metadata, in the place kept for it."""
    digest = hashlib.sha256(content).hexdigest()[:16]
    return content.replace(SEAL.encode(), f"rccourse-{digest}".encode())
