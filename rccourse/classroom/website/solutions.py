"""Works an exercise's solution, which a notebook holds only as text, so that a page can set it."""

import re
from collections.abc import Sequence

import rccourse
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.result import Result
from rccourse.sheet.sheet import Sheet
from rccourse.worksheet.notebook import Notebook, split

_YOUR_WORK = re.compile(r"(?m)^# Your work")


def work_solution(solution: str, above: Sequence[str]) -> list[Sheet | Picture]:
    """`above` has the code cells before it. Only the `%%calc` cells that it reads are run."""
    found = [i for i, cell in enumerate(above) if split(cell) and _YOUR_WORK.search(cell)]
    if not found:
        raise InputError('no %%calc cell above it has the line "# Your working"')
    data = _YOUR_WORK.split(above[found[-1]])[0]
    if not split(solution):
        solution = f"%%calc {_worksheet(data)}\n{solution}"
    cells = [data, solution]
    for cell in reversed(above[: found[-1]]):
        if (name := _worksheet(cell)) and re.search(rf"\b{re.escape(name)}\b", "\n".join(cells)):
            cells.insert(0, cell)
    notebook = Notebook({"rc": rccourse})
    for number, cell in enumerate(cells):
        shown = notebook.run(cell, f"cell {number}")
    if (state := notebook.states.get(f"cell {number}")) and state.worked.problems:
        raise InputError(state.worked.problems[0].text)
    parts = (each.sheet if isinstance(each, Result) else each for each in shown)
    return [part for part in parts if isinstance(part, Sheet | Picture)]


def _worksheet(cell: str) -> str:
    calc = split(cell)
    return calc[0] if calc else ""
