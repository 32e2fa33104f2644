"""Reads a notebook for a lecture: its code, and the words that stand around each cell."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rccourse.classroom import content
from rccourse.errors import InputError, quoted

LARGEST_NOTEBOOK = 100_000_000  # bytes

_PREDICT = re.compile(r"^\*\*Predict[.:]?\*\*[.:]?", re.MULTILINE | re.IGNORECASE)
_ANSWER = re.compile(
    r"\s*<details>\s*<summary>\s*What happens\W*</summary>(.*?)(</details>|\Z)",
    re.DOTALL | re.IGNORECASE,
)
# The worksheets of exercises, whose sliders are for the student and not for the room.
_OWN_WORK = re.compile(r"(%%calc |explore\()(ex\d+|my_\w+)\b")
_HEADING = re.compile(r"^#{1,6} +(.+?)[ #]*$", re.MULTILINE)
_FENCED = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Cue:
    """A code cell. `heading`, `question` and `answer` are Markdown, and may be empty."""

    code: str
    heading: str
    question: str
    answer: str
    may_raise: bool

    @property
    def explores(self) -> bool:
        return bool(re.search(r"^[^#\n]*\bexplore\s*\(", self.code, re.MULTILINE))


@dataclass(frozen=True)
class Script:
    title: str
    cues: tuple[Cue, ...]


def find_notebook(given: str) -> Path:
    """A notebook's path, or a lesson by its number or name."""
    path = Path(given).expanduser()
    if path.is_file():
        return path.resolve()
    wanted = given.lower().removesuffix(".ipynb")
    lessons = content.lessons()
    for lesson in lessons:
        number, _, name = lesson.stem.partition("-")
        if wanted in (lesson.stem, name) or number in (wanted, f"0{wanted}"):
            return lesson
    listed = ", ".join(lesson.stem for lesson in lessons)
    raise InputError(f"{quoted(given)} is neither a notebook nor a lesson. The lessons: {listed}.")


def read_script(path: Path) -> Script:
    cells = _read_cells(path)
    prose = [_FENCED.sub("", cell.source) if cell.cell_type == "markdown" else "" for cell in cells]
    headings = [_HEADING.findall(text) for text in prose]
    cues, heading, question = [], "", ""
    for i, cell in enumerate(cells):
        heading = headings[i][-1] if headings[i] else heading
        question = _question(prose[i]) or ("" if headings[i] else question)
        if cell.cell_type == "code" and cell.source.strip():
            answer = _ANSWER.match(prose[i + 1]) if i + 1 < len(cells) else None
            asked = question or _closing_question(prose[i - 1] if i else "")
            may_raise = "raises-exception" in cell.metadata.get("tags", ())
            cues.append(
                Cue(cell.source, heading, asked, answer[1].strip() if answer else "", may_raise)
            )
            question = "" if cues[-1].explores else question
    cues = [cue for cue in cues if cue.question or not _OWN_WORK.search(cue.code)]
    if not any(cue.explores for cue in cues):
        raise InputError(f"{path.name} has nothing to show: add a cell that calls rc.explore(...).")
    title = next((found[0] for found in headings if found), path.stem)
    return Script(title, tuple(cues))


def _question(markdown: str) -> str:
    """From the word Predict to the end of its cell."""
    return _PREDICT.split(markdown)[-1].strip() if _PREDICT.search(markdown) else ""


def _closing_question(markdown: str) -> str:
    """In a notebook that was not written for lectures: the paragraph before, if it asks one."""
    last = _HEADING.sub("", _ANSWER.sub("", markdown)).strip().split("\n\n")[-1]
    return last if "?" in last else ""


def _read_cells(path: Path) -> list[Any]:
    import nbformat

    try:
        if path.stat().st_size > LARGEST_NOTEBOOK:
            raise InputError(f"{path.name} is over 100 MB. Clear its outputs and save it again.")
        notebook = nbformat.reads(path.read_text("utf-8-sig"), as_version=4)
        return [cell for cell in notebook.cells if isinstance(cell.source, str)]
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{path.name} cannot be opened: {error.strerror}.") from None
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError):
        raise InputError(f"{path.name} is not a Jupyter notebook (an .ipynb file).") from None
