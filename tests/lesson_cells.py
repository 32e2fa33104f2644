"""Reads a lesson's cells, and runs them without a kernel."""

import json
import re
from functools import cache
from typing import NamedTuple

from read_back import assert_reads_back

from rccourse.sheet.sheet import Sheet
from rccourse.worksheet.notebook import Notebook, split

YOUR_WORKING = "# Your working"


@cache
def cells(path):
    found = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [cell | {"source": "".join(cell["source"])} for cell in found]


def prose(path):
    text = "\n".join(cell["source"] for cell in cells(path) if cell["cell_type"] == "markdown")
    return re.sub(r"(?s)```.*?```", "", text)


def worksheet_of(source):
    return (split(source) or ("",))[0]


def is_live(path):
    """Whether the lesson is written in named worksheets."""
    return any(worksheet_of(cell["source"]) for cell in cells(path))


def code_cells(path):
    """By their place in the lesson. One that fails on purpose is left out."""
    return {
        i: cell["source"]
        for i, cell in enumerate(cells(path))
        if cell["cell_type"] == "code"
        and "raises-exception" not in cell["metadata"].get("tags", ())
    }


class Exercise(NamedTuple):
    """`place` is that of its first cell, and `solved` is that cell with the solution put in."""

    name: str
    place: int
    solved: str


def exercises(path):
    found = []
    for i, source in code_cells(path).items():
        if worksheet_of(source) and YOUR_WORKING in source:
            later = (cell["source"] for cell in cells(path)[i:] if cell["cell_type"] == "markdown")
            solution = next(later)
            assert solution.startswith("<details><summary>Worked solution"), source
            (lines,) = re.findall(r"(?s)```python\n(.*?)```", solution)
            data = source.partition(YOUR_WORKING)[0]
            found.append(Exercise(worksheet_of(source), i, f"{data}{YOUR_WORKING}\n{lines}"))
    return found


def play(sources, names=None):
    """Runs cells, given by their places, and gives the notebook."""
    notebook = Notebook({"display": lambda *shown: None} | (names or {}))
    for i, source in sources.items():
        notebook.run(source, f"cell {i}")
    return notebook


def shown_by(notebook, kind):
    """What the cells of its worksheets now show, with the name of each one's worksheet."""
    for state in notebook.states.values():
        for each in state.worked.outputs():
            if isinstance(each, kind):
                yield state.cell.worksheet, each


def run_showing(source, names):
    """Runs a cell, and gives all that it shows."""
    shown = names.setdefault("_notebook", Notebook(names)).run(source)
    for sheet in shown if split(source) else ():
        if isinstance(sheet, Sheet):
            assert_reads_back(sheet)
    return shown


def run(source, names):
    """Runs a cell, and gives the last thing that it shows."""
    return (run_showing(source, names) or [None])[-1]
