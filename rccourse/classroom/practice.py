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
from rccourse.classroom.homework.handout import filled, line_name, sketches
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
    worksheet_name,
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
    lines = []  # those that the template starts the student's worksheet with
    for worked in problem.cells:
        if has_tag(worked.cell, FOR_KEY):
            continue
        pieces += _prose(worked, problem)
        if worked.cell.get("cell_type") == "code" and has_tag(worked.cell, FOR_STUDENT):
            source = filled(worked.cell["source"], problem)
            if drawn := sketches(worked.cell, problem):
                pieces += drawn
            elif worksheet_name(source):
                lines.append((split(source) or ("", ""))[1].strip())
                pieces.append("*This part of the worksheet is under “How to answer”.*")
            else:
                pieces.append(f"```python\n{_self_contained(source, problem)}\n```")
    fresh = f"rc.practice({json.dumps(name, ensure_ascii=False)})"
    call, worksheet = f"{fresh[:-1]}, {number})", f"p{number}"
    starter = [f"%%calc {worksheet}", *_starter(problem, lines), f"{call}.check({worksheet})"]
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


def _starter(problem: Problem, lines: list[str]) -> Iterator[str]:
    """The data, and a blank for each value asked."""
    started = parse("\n".join(lines))
    read = {name for name, _ in started.reads}
    yield "# Your numbers"
    for datum in problem.data:
        if datum.code.startswith("rc.quantity("):
            yield f"{datum.name} = {datum.text}"
        elif datum.code == f"'{datum.text}'" and '"' not in datum.text:
            yield f'{datum.name} = "{datum.text}"'
        elif not datum.code.startswith("rc."):
            yield f"{datum.name} = {datum.code}"
        elif datum.name in read:
            yield f"{datum.name} = {datum.code};"
    yield from lines
    yield "# Your working"
    yield from (f"{n} = ..." for n in map(line_name, problem.numeric) if n not in started.sets)


def _self_contained(source: str, problem: Problem) -> str:
    """A cell to paste, opening with the data that it reads."""
    calc = split(source)
    words = set(re.findall(r"\w+", source))
    data = [f"{datum.name} = {datum.code}" for datum in problem.data if datum.name in words]
    return "\n".join(["%%calc", *data, calc[1]] if calc else [*data, source]).strip()


def _answer(part: Numeric | Written) -> str:
    if isinstance(part, Written):
        return html.escape(part.model)
    return f"<b>{html.symbol(part.name)} = {html.escape(str(part.right))}</b>"
