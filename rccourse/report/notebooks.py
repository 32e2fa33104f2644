"""A whole notebook as one calculation to print: its text and its worksheets, with no code."""

import json
import os
import re
from contextlib import chdir, redirect_stdout
from io import StringIO
from pathlib import Path
from typing import Any

from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.report import notebook_text
from rccourse.result import Result
from rccourse.sheet.entries import Heading
from rccourse.sheet.expression import Symbol
from rccourse.sheet.sheet import Sheet
from rccourse.worksheet.cell import Other, Worked
from rccourse.worksheet.links import Cell
from rccourse.worksheet.notebook import Notebook
from rccourse.worksheet.source import parse
from rccourse.worksheet.worksheet import State, Worksheet


def run_notebook(path: Path) -> Worksheet:
    """Runs its cells from the top, as Run All would."""
    cells, displayed = _cells(path), []
    notebook = Notebook({"display": lambda *shown: displayed.extend(shown)})
    pages = []
    os.environ.setdefault("MPLBACKEND", "Agg")  # so that pyplot opens no window
    for number, (kind, source) in enumerate(cells, start=1):
        pages.append(Worked())
        if kind == "markdown":
            pages[-1].shown += notebook_text.entries(source)
        elif kind == "code":
            try:
                with chdir(path.parent), redirect_stdout(StringIO()):
                    displayed += notebook.run(re.sub(r"(?m)^[%!](?!%).*", "", source), f"{number}")
            except Exception as error:  # a notebook's own Python may raise anything
                raise InputError(f"{path.name}, cell {number}: {error}") from None
            for each in displayed:
                if isinstance(each, Sheet):
                    pages[-1].shown += each.entries
                elif isinstance(each, Result | Picture):
                    pages[-1].shown.append(Other(each))
            displayed.clear()
    for key, state in notebook.states.items():  # as they finally stand
        pages[int(str(key)) - 1] = state.worked
    opening = pages[0].shown if pages else []
    heading = opening[0] if opening else None
    title = heading.text if isinstance(heading, Heading) else path.stem
    if isinstance(heading, Heading) and cells[0][0] == "markdown":
        del opening[0]
    whole = Worked([each for page in pages for each in page.shown])
    whole.steps = {
        f"{state.cell.worksheet}.{name}": step
        for state in notebook.states.values()
        for name, step in state.worked.steps.items()
    }
    return _Whole.of(title, [State(Cell(title, parse(""), {}), {}, whole, {})])


class _Whole(Worksheet):
    def key_numbers(self) -> dict[str, Symbol]:
        """No few numbers speak for a whole notebook."""
        return {}


def _cells(path: Path) -> list[tuple[str, str]]:
    try:
        cells: Any = json.loads(path.read_bytes())["cells"]
        return [
            (
                "" if "raises-exception" in cell["metadata"].get("tags", ()) else cell["cell_type"],
                "".join(cell["source"]),
            )
            for cell in cells
        ]
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    except (ValueError, LookupError, TypeError, AttributeError):
        raise InputError(f"{path} is not a Jupyter notebook.") from None
