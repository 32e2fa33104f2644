"""A fresh problem from a homework template, for a student to work and check alone."""

import json
import os
import re
import secrets
from collections.abc import Iterator
from contextvars import Context
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from rccourse.checking import Marking
from rccourse.classroom.homework.assignment import Datum, Numeric, Written
from rccourse.classroom.homework.handout import WORKSHEET, filled, line_name, sketches
from rccourse.classroom.homework.notebook import with_attachments
from rccourse.classroom.homework.scoring import check_problem
from rccourse.classroom.homework.template import (
    FOR_KEY,
    FOR_STUDENT,
    Problem,
    WorkedCell,
    find_templates,
    has_tag,
    read_template,
)
from rccourse.errors import InputError, quoted
from rccourse.figures import Picture, flat_text
from rccourse.sheet import html
from rccourse.units.reading import read_count, read_flag
from rccourse.worksheet.notebook import split
from rccourse.worksheet.source import parse
from rccourse.worksheet.worksheet import Worksheet

_TERM = "practice!"  # a homework's term has no punctuation, so it never draws these numbers
_MOST_PROBLEMS = 9999
_INSTRUCTIONS = """\
#### How to answer

1. Add a cell with the **+** button in the toolbar, and paste these lines into it.

```python
{starter}
```

2. Replace each `...` with a formula, adding any lines that you need above it. If you work on \
paper, type the value and its unit, such as `4.41 in`.
3. Press Shift+Enter whenever you like. The last line checks your work so far, and gives hints. \
Questions in words are not checked: compare your answers with the solution.

| For | Run this in a cell of its own |
|:--|:--|
| The worked solution | `{call}.solution()` |
| This problem again | `{call}` |
| Another problem | `{fresh}` |"""

_Image = tuple[dict[str, Any], dict[str, Any]]  # data and metadata, by MIME type


@dataclass(frozen=True, repr=False)
class Page:
    """Markdown and pictures. Its `repr` is a label, the same whatever the numbers."""

    _label: str
    _pieces: list[str | Picture | _Image]

    def __repr__(self) -> str:
        return self._label

    def __str__(self) -> str:
        return "\n\n".join(
            each if isinstance(each, str) else f"[{flat_text(each.alt)}]"
            for each in self._pieces
            if isinstance(each, str | Picture)
        )

    def _ipython_display_(self) -> None:
        from IPython.display import display

        images: list[_Image] = []
        for each in self._pieces:
            if not isinstance(each, str):
                images.append(each._repr_mimebundle_() if isinstance(each, Picture) else each)
            elif images and "text/markdown" in images[-1][0]:
                images[-1][0]["text/markdown"] += f"\n\n{each}"
            else:
                images.append(({"text/markdown": each}, {}))
        for data, metadata in images:
            display(data | {"text/plain": self._label}, metadata=metadata, raw=True)


@dataclass(frozen=True, repr=False)
class Practice(Page):
    """One practice problem. `str()` gives its text, and `number` brings it back."""

    number: int
    _problem: Problem = field(compare=False)

    def check(
        self, worksheet: Worksheet | None = None, /, *, reveal: bool = False, **my_values: object
    ) -> Marking:
        """Checks your worksheet, or values such as `Mu="250 kip-ft"`, and gives hints."""
        asked = {line_name(part): part.name for part in self._problem.numeric}
        if not isinstance(worksheet, Worksheet | None):
            raise InputError(
                f"check takes a worksheet, not {quoted(worksheet)}. Give the name that follows "
                '%%calc, or name your values, as in check(Mu="250 kip-ft").',
                "worksheet",
            )
        if worksheet is not None and worksheet.out_of_date:
            raise InputError("This worksheet is out of date. Run its cells again.", "worksheet")
        values = {
            name: worksheet[line] for line, name in asked.items() if worksheet and line in worksheet
        }
        marking = check_problem(self._problem, values | my_values, worksheet)
        if not read_flag(reveal, "reveal"):
            return marking
        tried = {name: v for name, v in marking.verdicts.items() if v.status != "blank"}
        return replace(marking, verdicts=tried or marking.verdicts).reveal()

    def solution(self) -> Page:
        """Each question with its working and its answers."""
        pieces: list[str | Picture | _Image] = [f"### Solution to practice problem {self.number}"]
        for worked in self._problem.cells:
            pieces += _prose(worked, self._problem)
            pieces += map(html.sheet, worked.shown)
            if lines := [_answer(item) for item in worked.items if not isinstance(item, Datum)]:
                style = f"border-left:4px solid {html.PASS};padding:2px 12px;max-width:68em"
                pieces.append(f'<div style="{style}">{"<br>".join(lines)}</div>')
        return Page("A worked solution.", pieces)


def practice(template: str | os.PathLike[str], number: int | None = None) -> Practice:
    """A fresh problem on a lesson's subject, as in `rc.practice("02-flexure")`.

    It says what to type to have your work checked. `number` brings back an earlier problem.
    `template` may also be a template's file.
    """
    if not isinstance(template, str | os.PathLike) or template == "all":
        raise InputError(
            f'template = {quoted(template)} must name one lesson, such as "02-flexure".', "template"
        )
    name = os.fspath(template)
    if number is None:
        number = 1 + secrets.randbelow(_MOST_PROBLEMS)
    number = read_count(number, "number", 1, _MOST_PROBLEMS)
    path = find_templates([name])[0].absolute()
    # In a context of its own, because a line of the student's worksheet may be what asks for it.
    return Context().run(_practice, name, number, path, path.stat().st_mtime_ns)


@lru_cache(maxsize=16)
def _practice(name: str, number: int, path: Path, modified: int) -> Practice:
    template = read_template(path)
    problem = template.work(_TERM, str(number))
    pieces: list[str | Picture | _Image] = [f"### Practice problem {number} · {template.subject}"]
    worksheet = f"p{number}"
    for worked in problem.cells:
        if has_tag(worked.cell, FOR_KEY):
            continue
        pieces += _prose(worked, problem)
        if worked.cell.get("cell_type") == "code" and has_tag(worked.cell, FOR_STUDENT):
            cell = _to_paste(filled(worked.cell["source"], problem), problem, worksheet)
            pieces += sketches(worked.cell, problem) or [f"```python\n{cell}\n```"] * bool(cell)
    fresh = f"rc.practice({json.dumps(name, ensure_ascii=False)})"
    call = f"{fresh[:-1]}, {number})"
    starter = [
        f"%%calc {worksheet}",
        "# Your numbers",
        *(_line(datum) for datum in problem.data if not _is_model(datum)),
        "# Your working",
        *(f"{line_name(part)} = ..." for part in problem.numeric),
        f"{call}.check({worksheet})",
    ]
    pieces.append(_INSTRUCTIONS.format(starter="\n".join(starter), call=call, fresh=fresh))
    return Practice(f"A practice problem from {template.name}.", pieces, number, problem)


def _prose(worked: WorkedCell, problem: Problem) -> Iterator[str | _Image]:
    """With no title, and with headings small enough to stand inside a lesson."""
    if worked.cell.get("cell_type") != "markdown":
        return
    text = re.sub(r"(?m)^# .*", "", filled(worked.cell["source"], problem), count=1)
    for each in with_attachments(worked.cell, re.sub(r"(?m)^#{2,4} ", "#### ", text)):
        if isinstance(each, str):
            yield each
        else:
            yield {each.kind: each.data}, {each.kind: {"alt": each.alt}}


def _is_model(datum: Datum) -> bool:
    return bool(re.search(r"rc\.[A-Z]", datum.code))


def _line(datum: Datum) -> str:
    """As a student would type it in a worksheet."""
    if datum.code.startswith("rc.quantity("):
        return f"{datum.name} = {datum.text}"
    if datum.code == f"'{datum.text}'" and '"' not in datum.text:
        return f'{datum.name} = "{datum.text}"'
    return f"{datum.name} = {datum.code}" + ";" * _is_model(datum)


def _to_paste(source: str, problem: Problem, worksheet: str) -> str:
    """A cell of the homework, opening with the data that it reads. Empty if it is only room.

    What homework calls `work` is here `worksheet`, which has the numbers and the blanks already.
    """
    source = re.sub(rf"\b{WORKSHEET}\.(?=\w)", f"{worksheet}.", source)
    words = set(re.findall(r"\w+", re.sub(r"(?m)^\s*#.*", "", source)))
    data = [datum for datum in problem.data if datum.name in words]
    if (calc := split(source)) is None:
        return "\n".join([*(f"{datum.name} = {datum.code}" for datum in data), source.strip()])
    name, lines = calc
    asked = set(map(line_name, problem.numeric))
    rest = re.sub(r"(?m)^(\w+) *= *\.\.\..*\n?", lambda m: "" if m[1] in asked else m[0], lines)
    if not parse(rest).statements:
        return ""
    if name == WORKSHEET and not set(parse(rest).sets) & {*asked, *problem.given}:
        name, lines, data = worksheet, rest, list(filter(_is_model, data))
    data = [datum for datum in data if datum.name not in parse(lines).sets]
    return "\n".join([f"%%calc {name}".strip(), *map(_line, data), lines.strip()])


def _answer(part: Numeric | Written) -> str:
    if isinstance(part, Written):
        return html.escape(part.model)
    return f"<b>{html.symbol(part.name)} = {html.escape(str(part.right))}</b>"
