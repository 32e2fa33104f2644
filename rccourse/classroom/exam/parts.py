"""A worked template as parts and questions for paper, with nothing that needs a notebook."""

import base64
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from rccourse.classroom.homework.assignment import Datum, Numeric, Written
from rccourse.classroom.homework.handout import PLACEHOLDER, filled, sketches, with_data
from rccourse.classroom.homework.notebook import Attachment, Cell, code, with_attachments
from rccourse.classroom.homework.template import (
    FOR_KEY,
    FOR_NOTEBOOK,
    FOR_STUDENT,
    Problem,
    has_tag,
)
from rccourse.errors import InputError
from rccourse.report import notebook_text
from rccourse.report.blocks import Illustration
from rccourse.sheet.entries import Entry, Heading, Note, Step, Table
from rccourse.sheet.sheet import Sheet
from rccourse.worksheet.notebook import split

_HEADING = re.compile(r"(?m)^## +(.*)$")
_CODE_BLOCK = re.compile(r"(?ms)^ *(```|~~~).*?(^ *\1|\Z)")
_CODE_SPAN = re.compile(r"`+([^`]+)`+")
_SENTENCE_END = re.compile(r"(?:(?<=[.?!])|(?<=[.?!][)\"”*]))\s+(?=[A-Z(*`])")
_NOTEBOOK_WORDS = re.compile(
    r"(?i)\b((the|this|that|next|code) cell|cells? (below|above|headed|of your own)|run it"
    r"|sliders?|notebook|python|shift\+enter)\b|\*your numbers\*"
)
_NOT_PRINTED = re.compile(r"(?m)^<(?!details|summary|!--|/)\w+|<img\b|!\[[^\]]*\]\((?!attachment:)")


class Image(NamedTuple):
    content: bytes
    alt: str


class Formulas(NamedTuple):
    """Steps to print without their numbers."""

    steps: list[Step]


Printed: TypeAlias = Entry | Illustration | Image | Formulas


@dataclass
class Question:
    """Some text, the answers that it asks for, and what the key shows for them."""

    text: list[Printed] = field(default_factory=list)
    asked: list[Numeric | Written] = field(default_factory=list)
    solution: list[Sheet | Printed] = field(default_factory=list)

    @property
    def words(self) -> str:
        notes = [each.text for each in self.text if isinstance(each, Note)]
        tables = (each for each in self.text if isinstance(each, Table))
        return " ".join(notes + [str(cell) for each in tables for row in each.rows for cell in row])


@dataclass
class Part:
    """What stands under one `##` heading. The text above the first heading is part 0."""

    number: int
    title: str
    questions: list[Question] = field(default_factory=lambda: [Question()])
    needs_notebook: bool = False
    left_out: list[str] = field(default_factory=list)  # what the instructor should be told of

    @property
    def asked(self) -> list[Numeric | Written]:
        return [each for question in self.questions for each in question.asked]

    def add_text(self, *printed: Printed) -> None:
        if printed and self.questions[-1].asked:
            self.questions.append(Question())
        self.questions[-1].text += printed


def divide(problem: Problem) -> list[Part]:
    parts = [Part(0, "")]
    for worked in problem.cells:
        cell, is_text = worked.cell, worked.cell.get("cell_type") == "markdown"
        if has_tag(cell, FOR_KEY) and is_text:
            parts[-1].questions[-1].solution += _printed(cell, cell["source"], problem)
        elif is_text:
            opening, *rest = _HEADING.split(_CODE_BLOCK.sub("`(code)`", cell["source"]))
            _add_prose(parts[-1], cell, re.sub(r"(?m)^# .*", "", opening), problem)
            for title, text in zip(rest[::2], rest[1::2], strict=True):
                own = re.match(r"(\d{1,3})[.)] ", title)
                number = max(int(own[1]) if own else 0, parts[-1].number + 1)
                parts.append(Part(number, _title(f"## {title}", problem)))
                _add_prose(parts[-1], cell, text, problem)
        elif has_tag(cell, FOR_NOTEBOOK):
            pass
        elif has_tag(cell, FOR_STUDENT):
            _add_starter(parts[-1], cell, problem)
        else:
            question = parts[-1].questions[-1]
            question.asked += [each for each in worked.items if not isinstance(each, Datum)]
            question.solution += worked.shown
    return parts


def add_unstated_data(parts: list[Part], problem: Problem) -> None:
    """What a notebook gives under "Your numbers", and the text never mentions.

    A beam or a section is drawn under the question by which its numbers have all come up.
    """
    questions = [question for part in parts for question in part.questions]
    first = next(i for i, question in enumerate(questions) if question.asked)
    seen = [
        each.cell["source"]
        for each in problem.cells
        if each.cell.get("cell_type") == "markdown" or has_tag(each.cell, FOR_STUDENT)
        if not (has_tag(each.cell, FOR_KEY) or has_tag(each.cell, FOR_NOTEBOOK))
    ]
    stated = {*PLACEHOLDER.findall("\n".join(seen)), *re.findall(r"rc\.sketch\((\w+)", str(seen))}
    values: list[str] = []
    for datum in (datum for datum in problem.data if datum.name not in stated):
        if re.match(r"rc\.[A-Z]", datum.code):
            places = (
                next((i for i, each in enumerate(questions) if f" {number}" in each.words), 0)
                for number in re.findall(r"[\d.]+ [\w#/]+", datum.code)
            )
            drawn = sketches(code(f"rc.sketch({datum.name})"), problem)
            questions[max([first, *places])].text += map(Illustration, drawn)
        elif not re.search(r"rc\.[A-Z]", datum.code):
            values.append(f"{{{datum.name}}} = {datum.text}")
    if values:
        questions[first].text.append(Note(f"Take {'; '.join(values)}."))


def _title(heading: str, problem: Problem) -> str:
    found = _printed({}, heading, problem)
    return "".join(each.text for each in found if isinstance(each, Heading))


def _add_prose(part: Part, cell: Cell, text: str, problem: Problem) -> None:
    if has_tag(cell, FOR_NOTEBOOK):
        return
    if _NOT_PRINTED.search(text):
        part.left_out.append("HTML, or a picture that is linked and not attached")
    # A paragraph may be typed on several lines; a list's items and a table's rows are not joined.
    lines = re.sub(r"(?m)(?<=[^\s|])\n(?=[^\s|#>*+<$\d-])(?<!\$\$\n)", " ", _apart(text))
    kept = []
    for line in lines.split("\n"):
        sentences = _SENTENCE_END.split(line) if _is_for_notebook(line) else [line]
        dropped = list(filter(_is_for_notebook, sentences))
        part.left_out += (f'"{each.strip()}"' for each in dropped)
        part.needs_notebook |= any(map(PLACEHOLDER.search, dropped))  # its data would be lost
        kept.append(" ".join(each for each in sentences if each not in dropped))
    part.add_text(*_printed(cell, "\n".join(kept), problem))


def _apart(text: str) -> str:
    return re.sub(r"(?m)^#.*", "\\g<0>\n", text)


def _is_for_notebook(sentence: str) -> bool:
    spans = _CODE_SPAN.findall(sentence)
    is_code = any(re.search(r"[=(%*]|\.\.\.|[A-Za-z]\.[A-Za-z]|^#$", span) for span in spans)
    return is_code or bool(_NOTEBOOK_WORDS.search(sentence))


def _printed(cell: Cell, text: str, problem: Problem) -> Iterator[Printed]:
    """A name in backticks is set as a symbol."""
    text = re.sub(r"`([^\W\d]\w*)`", r"`{\1}`", filled(text, problem))
    for piece in with_attachments(cell, text):
        if isinstance(piece, Attachment):
            yield _image(piece)
        else:
            yield from notebook_text.entries(piece)


def _image(attached: Attachment) -> Image:
    try:
        is_text = attached.data.lstrip().startswith("<")
        content = attached.data.encode() if is_text else base64.b64decode(attached.data)
    except ValueError:
        raise InputError("A picture in its text is damaged. Attach it again.") from None
    return Image(content, attached.alt)


def _add_starter(part: Part, cell: Cell, problem: Problem) -> None:
    """A sketch is drawn, and a worksheet's formulas are typeset. Anything else must be run."""
    source = filled(cell["source"], problem)
    if drawn := sketches(cell, problem):
        part.add_text(*map(Illustration, drawn))
    elif split(source) is None or "rc." in source:
        part.needs_notebook = True
    else:
        sheets = (each for each in with_data(problem).run(source) if isinstance(each, Sheet))
        lines = (each for sheet in sheets for each in sheet.entries if isinstance(each, Step))
        # A line that sets a given name holds a sample, which the student is to replace.
        if steps := [each for each in lines if each.symbol.name not in problem.given]:
            part.add_text(Formulas(steps))
