"""A worked problem as the student's notebook, and as the instructor's key.

The student's notebook is built up from what may be seen, never cut down from the template, so
nothing reaches it by oversight.
"""

import ast
import json
import re
from dataclasses import dataclass

from rccourse.classroom.homework.assignment import Datum, Numeric, Written, points_in_words
from rccourse.classroom.homework.draws import digest
from rccourse.classroom.homework.handin import FORMAT, PROMPT, ROOM, answer_heading
from rccourse.classroom.homework.notebook import OURS, Cell, code, markdown, write_notebook
from rccourse.classroom.homework.template import FOR_KEY, FOR_STUDENT, Problem, Ran, has_tag
from rccourse.errors import InputError
from rccourse.sheet import html
from rccourse.units.kinds import kind_of

_INSTRUCTIONS = """\
**{who}** · {points}

Run the cells from the top. Show your working in the `%%calc` cells, and add more as you need. In \
each `hw.record` cell, replace `...` with a name from your working (`x=x`) or a value with any \
suitable unit (`x="4.25 in"`), then run it. Keep four figures as you go."""
_LAST_WORDS = """\
## Before you hand in

Save the notebook (Ctrl+S), then run the cell below. It lists what is missing or unsaved; it does \
not say what is right. Hand in this `.ipynb` file."""


@dataclass(frozen=True)
class Copy:
    """Whose notebook this is. The ticket stands for the student, whose ID stays private."""

    assignment: str
    term: str
    name: str
    ticket: str


def ticket_for(assignment: str, term: str, student: str, problem: Problem) -> str:
    return digest(assignment, term, student, [datum.code for datum in problem.data])[:12]


def _who(copy: Copy) -> str:
    text = " · ".join(filter(None, (copy.name, copy.term)))
    return re.sub(r"[*_`\[\]|~]", lambda mark: f"&#{ord(mark[0])};", html.escape(text))


def student_notebook(problem: Problem, copy: Copy) -> bytes:
    cells: list[Cell] = []
    has_room = False  # whether the question already has a cell to work in
    for ran in problem.cells:
        kind = ran.cell.get("cell_type")
        if has_tag(ran.cell, FOR_KEY):
            pass
        elif kind == "markdown":
            cells.append(_prose(ran.cell, problem))
            has_room = False
        elif kind == "code" and has_tag(ran.cell, FOR_STUDENT):
            cells.append(code(_filled(ran.cell["source"], problem)))
            has_room = has_room or ran.cell["source"].startswith("%%calc")
        if ran.opens:
            points = points_in_words(sum(part.points for part in problem.parts))
            cells.append(_issued(_INSTRUCTIONS.format(who=_who(copy), points=points)))
            cells.append(_opening(ran, problem, copy))
        if not has_room and any(isinstance(item, Numeric) for item in ran.items):
            cells.append(code(ROOM))
            has_room = True
        cells += _to_fill_in(ran)
    cells += [_issued(_LAST_WORDS), code("hw.status()", deletable=False)]
    stamp = {"format": FORMAT, "assignment": copy.assignment, "ticket": copy.ticket}
    return write_notebook(cells, **{OURS: stamp})


def _issued(source: str) -> Cell:
    return markdown(source, editable=False, deletable=False, **{OURS: {"issued": True}})


def _prose(cell: Cell, problem: Problem) -> Cell:
    pictures = {"attachments": cell["attachments"]} if cell.get("attachments") else {}
    return _issued(_filled(cell["source"], problem)) | pictures


def _filled(source: str, problem: Problem) -> str:
    data = {datum.name: datum.text for datum in problem.data}

    def value(found: re.Match[str]) -> str:
        if found[1] not in data:
            raise InputError(
                f"The text has {found[0]}, but {found[1]} is not given to the student. "
                f"Add it to hw.give(...). In LaTeX, write {{ {{{found[1]}}} }}."
            )
        return data[found[1]]

    return re.sub(r"\{\{ *([A-Za-z_]\w*) *\}\}", value, source)


def _opening(ran: Ran, problem: Problem, copy: Copy) -> Cell:
    statements = ast.parse(ran.cell["source"]).body
    imports = [ast.unparse(s) for s in statements if isinstance(s, ast.Import | ast.ImportFrom)]
    parts = {
        part.name: "words" if isinstance(part, Written) else _usual_unit(part)
        for part in problem.parts
    }
    lines = [
        *dict.fromkeys(["import rccourse as rc", *imports]),
        "",
        "# Run this cell first. It says which homework is yours.",
        f'hw = rc.Homework("{copy.ticket}", {json.dumps(parts, ensure_ascii=False)})',
    ]
    return code("\n".join(lines), editable=False, deletable=False)


def _usual_unit(part: Numeric) -> str:
    """Not the answer's own unit, which in `%%calc` depends on its size."""
    return kind_of(part.right.dimension).us.label


def _to_fill_in(ran: Ran) -> list[Cell]:
    cells = []
    if data := [item for item in ran.items if isinstance(item, Datum)]:
        lines = ["# Your numbers", *(f"{datum.name} = {datum.code}" for datum in data)]
        cells.append(code("\n".join(lines), editable=False, deletable=False))
    if asked := [item for item in ran.items if isinstance(item, Numeric)]:
        lines = [
            f"    {part.name}=...,  # {kind_of(part.right.dimension).noun}, "
            + points_in_words(part.points)
            for part in asked
        ]
        cells.append(code("\n".join(["hw.record(", *lines, ")"]), deletable=False))
    for part in (item for item in ran.items if isinstance(item, Written)):
        heading = f"{answer_heading(part.name)} ({points_in_words(part.points)})"
        box = {OURS: {"written": part.name}}
        cells.append(markdown(f"{heading}\n\n{PROMPT}", deletable=False, **box))
    return cells


def key_notebook(problem: Problem, copy: Copy) -> bytes:
    """The questions with their working and answers. It is all text, so nothing needs running."""
    cells = [markdown(f"**Key: {_who(copy)}.** Not for students.")]
    for ran in problem.cells:
        if ran.cell.get("cell_type") == "markdown":
            cells.append(_prose(ran.cell, problem) | {"metadata": {}})
        cells += [markdown(html.sheet(sheet)) for sheet in ran.shown]
        if lines := [_key_line(item) for item in ran.items if not isinstance(item, Datum)]:
            style = f"border-left:4px solid {html.PASS};padding:2px 12px;max-width:68em"
            cells.append(markdown(f'<div style="{style}">{"<br>".join(lines)}</div>'))
    return write_notebook(cells)


def _key_line(part: Numeric | Written) -> str:
    points = points_in_words(part.points)
    if isinstance(part, Written):
        return f"<b>{html.escape(part.name)}</b> ({points}). {html.escape(part.model)}"
    value = f"{html.symbol(part.name)} = {html.escape(str(part.right))}"
    return f"<b>{value}</b> ({points}, within {100 * part.tolerance:g}%)"
