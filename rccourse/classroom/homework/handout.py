"""A worked problem as the student's notebook, and as the instructor's key.

The student's notebook is built up from what may be seen, never cut down from the template, so
nothing reaches it by oversight.
"""

import ast
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass

from rccourse.classroom.homework.assignment import Datum, Numeric, Written, points_in_words
from rccourse.classroom.homework.handin import FORMAT, PROMPT, answer_heading, source_digest
from rccourse.classroom.homework.notebook import OURS, Cell, code, markdown, write_notebook
from rccourse.classroom.homework.template import (
    FOR_KEY,
    FOR_STUDENT,
    Problem,
    WorkedCell,
    has_tag,
    worksheet_name,
)
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.sheet import html
from rccourse.units.kinds import kind_of
from rccourse.worksheet.notebook import Notebook, split
from rccourse.worksheet.result_units import UNITS
from rccourse.worksheet.source import parse

PLACEHOLDER = re.compile(r"\{\{ *([A-Za-z_]\w*) *\}\}")
WORKSHEET = "work"  # the student's
_INSTRUCTIONS = """\
**{who}** · {points}

Run the cells from the top. Show your working in the `%%calc {name}` cells: replace each `...` \
with a formula, and add lines above it. Each name is set once, and later cells can use it. \
The `hw.record` cell under your working records your answers. Run it once, and it follows your \
corrections. Keep four significant figures as you go."""
_LAST_WORDS = """\
## Before you hand in

Save the notebook (Ctrl+S, or Cmd+S on a Mac), then run the cell below. It lists what is missing, \
unsaved or out of date; it does not say what is correct. Hand in this `.ipynb` file."""


@dataclass(frozen=True)
class Heading:
    """Whose notebook this is. The ticket stands for the student, whose ID stays private."""

    assignment: str
    term: str
    name: str
    ticket: str


def _who(heading: Heading) -> str:
    text = " · ".join(filter(None, (heading.name, heading.term)))
    return re.sub(r"[*_`\[\]|~]", lambda mark: f"&#{ord(mark[0])};", html.escape(text))


def student_notebook(problem: Problem, heading: Heading) -> bytes:
    cells: list[Cell] = []
    room: Cell | None = None  # the cell that the question is worked in
    default = WORKSHEET + "_1" * (
        WORKSHEET in {item.name for item in (*problem.data, *problem.parts)}
    )
    for worked in problem.cells:
        kind = worked.cell.get("cell_type")
        if has_tag(worked.cell, FOR_KEY):
            pass
        elif kind == "markdown":
            cells.append(_prose(worked.cell, problem))
            room = None
        elif kind == "code" and has_tag(worked.cell, FOR_STUDENT):
            cells.append(_starter(worked.cell["source"], problem))
            if split(worked.cell["source"]):
                room = cells[-1]
        if worked.opens:
            points = points_in_words(sum(part.points for part in problem.parts))
            cells.append(
                _issued(_INSTRUCTIONS.format(who=_who(heading), points=points, name=default))
            )
            cells.append(_opening(worked, problem, heading))
        if data := [item for item in worked.items if isinstance(item, Datum)]:
            lines = ["# Your numbers", *(f"{datum.name} = {datum.code}" for datum in data)]
            cells.append(code("\n".join(lines), editable=False, deletable=False))
        if asked := [item for item in worked.items if isinstance(item, Numeric)]:
            if room is None:
                room = code(f"%%calc {default}\n# Your working")
                cells.append(room)
            if name := worksheet_name(room["source"]):
                room["source"] += _blanks(asked, name, cells)
            cells.append(_record(asked, name or default, has_lines=bool(name)))
        cells += [_box(item) for item in worked.items if isinstance(item, Written)]
    cells += [_issued(_LAST_WORDS), code("hw.status()", deletable=False)]
    stamp = {"format": FORMAT, "assignment": heading.assignment, "ticket": heading.ticket}
    return write_notebook(cells, **{OURS: stamp})


def _issued(source: str) -> Cell:
    return markdown(
        source, editable=False, deletable=False, **{OURS: {"issued": source_digest(source)}}
    )


def _prose(cell: Cell, problem: Problem) -> Cell:
    pictures = {"attachments": cell["attachments"]} if cell.get("attachments") else {}
    return _issued(filled(cell["source"], problem)) | pictures


def _starter(source: str, problem: Problem) -> Cell:
    if call := re.search(r"(?m)^[^#\n]*?\b(hw\.(ask|explain|give|draws)|rc\.Assignment)\(", source):
        raise InputError(
            f"A cell tagged {FOR_STUDENT} is handed out and not run, so it cannot use {call[1]}. "
            "Remove the tag, or move that line to another cell."
        )
    return code(filled(source, problem))


def filled(source: str, problem: Problem) -> str:
    text = fill(source, problem.given)
    if found := PLACEHOLDER.search(text):
        raise InputError(
            f"The text has {found[0]}, but {found[1]} is not given to the student. "
            f"Add it to hw.give(...). In LaTeX, write {{ {{{found[1]}}} }}."
        )
    # Within math, doubled braces may be LaTeX's own.
    formula = re.search(r"\{\{ *[A-Za-z_]\w*(\.\w|\[|\()[^{}]*\}\}", text)
    if found := formula or re.search(r"\{\{[^{}]+\}\}", re.sub(r"\$\$?[^$]+\$\$?", "", text)):
        raise InputError(
            f"The text has {found[0]}, but only a name can stand in double braces. Work the value "
            'out in a code cell and give it a name, as in hw.give(d_mm=d.to("mm")).'
        )
    return text


def fill(source: str, given: Mapping[str, str]) -> str:
    """The template's text with a student's numbers in it."""
    return PLACEHOLDER.sub(lambda found: given.get(found[1], found[0]), source)


def with_data(problem: Problem) -> Notebook:
    """As a student's notebook is, once its first cells have been run."""
    notebook = Notebook()
    data = (f"{datum.name} = {datum.code}" for datum in problem.data)
    notebook.run("\n".join(["import rccourse as rc", *data]))
    return notebook


def sketches(cell: Cell, problem: Problem) -> list[Picture]:
    """What a student's cell draws, if it ends in `rc.sketch(...)` and leaves nothing to do."""
    source = filled(cell["source"], problem).strip()
    if "..." in source or not source.rpartition("\n")[2].startswith("rc.sketch("):
        return []
    try:
        return [each for each in with_data(problem).run(source) if isinstance(each, Picture)]
    except NameError:  # it draws something that the student has yet to make
        return []


def _opening(worked: WorkedCell, problem: Problem, heading: Heading) -> Cell:
    statements = ast.parse(worked.cell["source"]).body
    imports = [ast.unparse(s) for s in statements if isinstance(s, ast.Import | ast.ImportFrom)]
    parts = {
        part.name: "words" if isinstance(part, Written) else _usual_unit(part)
        for part in problem.parts
    }
    lines = [
        *dict.fromkeys(["import rccourse as rc", *imports]),
        "",
        "# Run this cell first. It says which homework is yours.",
        f'hw = rc.Homework("{heading.ticket}", {json.dumps(parts, ensure_ascii=False)})',
    ]
    return code("\n".join(lines), editable=False, deletable=False)


def _usual_unit(part: Numeric) -> str:
    """Not the answer's own unit, which in `%%calc` depends on its size."""
    return kind_of(part.right.dimension).us.label


def line_name(part: Numeric) -> str:
    """A worksheet cannot set the name of a unit, such as m."""
    return part.name + "_1" * (part.name in UNITS)


def _blanks(asked: list[Numeric], worksheet: str, cells: list[Cell]) -> str:
    """A line to fill in for each answer that the worksheet does not have yet."""
    calcs = filter(None, (split(cell["source"]) for cell in cells))
    known = {name for owner, text in calcs if owner == worksheet for name in parse(text).sets}
    return "".join(f"\n{name} = ..." for name in map(line_name, asked) if name not in known)


def _record(asked: list[Numeric], worksheet: str, has_lines: bool) -> Cell:
    """As a line of the student's worksheet, it runs again whenever one of its values changes."""
    lines = [
        f"    {part.name}={line_name(part) if has_lines else '...'},  "
        f"# {kind_of(part.right.dimension).noun}, {points_in_words(part.points)}"
        for part in asked
    ]
    advice = [] if has_lines else ["# Replace each ... with a name from your working"]
    source = [f"%%calc {worksheet}", *advice, "hw.record(", *lines, ")"]
    return code("\n".join(source), deletable=False)


def _box(part: Written) -> Cell:
    title = f"{answer_heading(part.name)} ({points_in_words(part.points)})"
    return markdown(f"{title}\n\n{PROMPT}", deletable=False, **{OURS: {"written": part.name}})


def key_notebook(problem: Problem, heading: Heading) -> bytes:
    """The questions with their working and answers. It is all text, so nothing needs running."""
    cells = [markdown(f"**Key: {_who(heading)}.** Not for students.")]
    for worked in problem.cells:
        if worked.cell.get("cell_type") == "markdown":
            cells.append(_prose(worked.cell, problem) | {"metadata": {}})
        cells += [markdown(html.sheet(sheet)) for sheet in worked.shown]
        if lines := [_key_line(item) for item in worked.items if not isinstance(item, Datum)]:
            style = f"border-left:4px solid {html.PASS};padding:2px 12px;max-width:68em"
            cells.append(markdown(f'<div style="{style}">{"<br>".join(lines)}</div>'))
    return write_notebook(cells)


def _key_line(part: Numeric | Written) -> str:
    points = points_in_words(part.points)
    if isinstance(part, Written):
        return f"<b>{html.escape(part.name)}</b> ({points}). {html.escape(part.model)}"
    value = f"{html.symbol(part.name)} = {html.escape(str(part.right))}"
    return f"<b>{value}</b> ({points}, within {100 * part.tolerance:g}%)"
