"""Reading a template, and running it for one student's numbers.

The cells run in this process, not in a kernel, which makes a class a matter of seconds. A template
is the instructor's own program; nothing that a student hands in ever comes here.
"""

import ast
import io
import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from pathlib import Path
from types import CodeType
from typing import Any

from rccourse.classroom import content
from rccourse.classroom.homework.assignment import Assignment, Datum, Numeric, Written
from rccourse.classroom.homework.draws import digest
from rccourse.classroom.homework.key import KEY_FILE, TEMPLATE_FILE, read_key
from rccourse.classroom.homework.notebook import LARGEST_NOTEBOOK, Cell, read_notebook
from rccourse.errors import InputError, quoted
from rccourse.result import Result
from rccourse.sheet import text
from rccourse.sheet.entries import Step
from rccourse.sheet.expression import Expr, Symbol
from rccourse.sheet.sheet import Sheet
from rccourse.units.numbers import close
from rccourse.worksheet.cell import run_cell
from rccourse.worksheet.notebook import Notebook, split
from rccourse.worksheet.worksheet import Worksheet

FOR_STUDENT, FOR_KEY, FOR_NOTEBOOK = "student", "solution", "notebook"  # cell tags


@dataclass
class WorkedCell:
    """A cell of the template, with what it gave, asked and showed."""

    cell: Cell
    opens: bool = False  # it made the Assignment
    items: list[Datum | Numeric | Written] = field(default_factory=list)
    shown: list[Sheet] = field(default_factory=list)


@dataclass(frozen=True)
class Problem:
    """A template worked for one set of numbers. `working` joins its plain `%%calc` cells."""

    cells: list[WorkedCell]
    working: Sheet
    carried: float
    attempts: list[int]  # the draw that each loop accepted

    @property
    def given(self) -> dict[str, str]:
        return {datum.name: datum.text for datum in self.data}

    @property
    def data(self) -> list[Datum]:
        return [item for worked in self.cells for item in worked.items if isinstance(item, Datum)]

    @property
    def numeric(self) -> list[Numeric]:
        return [part for part in self.parts if isinstance(part, Numeric)]

    @property
    def parts(self) -> list[Numeric | Written]:
        return [
            item for worked in self.cells for item in worked.items if not isinstance(item, Datum)
        ]


@dataclass(frozen=True)
class Template:
    name: str
    content: bytes
    cells: list[Cell]
    is_bundled: bool = False

    @cached_property
    def version(self) -> str:
        """Running or saving the notebook does not change it. Editing a cell does."""
        return digest([(c["source"], c["metadata"].get("tags") or []) for c in self.cells])[:12]

    @property
    def student_text(self) -> str:
        prose = (c for c in self.cells if c.get("cell_type") == "markdown")
        return "\n".join(cell["source"] for cell in prose if not has_tag(cell, FOR_KEY))

    @property
    def title(self) -> str:
        prose = "\n".join(c["source"] for c in self.cells if c.get("cell_type") == "markdown")
        heading = re.search(r"^# +(.+)", prose, re.MULTILINE)
        return heading[1].strip() if heading else self.name

    @property
    def subject(self) -> str:
        """Its title, without a "Homework 02" in front."""
        return re.sub(r"^Homework \w+ *[·:.] *", "", self.title)

    def work(self, term: str, student: str, attempts: Sequence[int] = ()) -> Problem:
        """`attempts`, from an earlier run, skips the draws that it rejected."""
        run = _Run((self.name, term, student), attempts)
        cells, run.is_linked = [], any(worksheet_name(cell["source"]) for cell in self.cells)
        for number, cell in enumerate(self.cells, 1):
            with _errors_at(f"{self.name}, cell {number}"), redirect_stdout(io.StringIO()):
                cells.append(run.cell(cell))
        if run.assignment is None:
            raise InputError(f"{self.name} is not a template: no cell has `hw = rc.Assignment()`.")
        for worked in cells:
            worked.items = list(map(run.with_whole_worksheet, worked.items))
        problem = Problem(cells, run.working, run.assignment._carried, run.assignment._attempts)
        if not problem.parts:
            raise InputError(f"{self.name} asks nothing. Add `hw.ask(...)` or `hw.explain(...)`.")
        names = Counter(item.name for worked in cells for item in worked.items)
        if repeated := [name for name, count in names.items() if count > 1]:
            raise InputError(
                f"{self.name} gives or asks for {repeated[0]} twice. Each needs a name of its own, "
                f'as in hw.ask("{repeated[0]}_2", result, step="{repeated[0]}").'
            )
        return problem


def bundled() -> list[Path]:
    return sorted(content.folder("assignments").glob("*.ipynb"))


def find_templates(names: Sequence[str]) -> list[Path]:
    """Each is a file, one of the course's own by its name, or "all" of those."""
    own = {path.stem: path for path in bundled()}
    paths: list[Path] = []
    for name in names:
        if os.path.isfile(name):
            paths.append(Path(name))
        elif name == "all":
            paths += own.values()
        elif name.removesuffix(".ipynb") in own:
            paths.append(own[name.removesuffix(".ipynb")])
        else:
            raise InputError(
                f"There is no template {quoted(name)}. Give a file, or one of: {', '.join(own)}."
            )
    return list(dict.fromkeys(paths))


def read_template(path: Path, name: str = "") -> Template:
    """Its name is the file's, but a key's own copy has that of its assignment."""
    if not name and path.name == TEMPLATE_FILE and os.path.isfile(path.with_name(KEY_FILE)):
        name = read_key(path.with_name(KEY_FILE)).assignment
    try:
        with path.open("rb") as file:
            raw = file.read(LARGEST_NOTEBOOK + 1)
        is_bundled = path.parent == content.folder("assignments")
        return Template(name or path.stem, raw, read_notebook(raw)["cells"], is_bundled)
    except OSError as error:
        raise InputError(f"The template {path} cannot be read: {error.strerror}.") from None
    except InputError as cause:
        raise InputError(f"The template {path} cannot be read: {cause}.") from None


def worksheet_name(source: str) -> str:
    """The name after `%%calc`. Empty for a plain `%%calc` cell, and for any other."""
    return (split(source) or ("",))[0]


def has_tag(cell: Cell, tag: str) -> bool:
    return tag in (str(each).strip().lower() for each in cell["metadata"].get("tags") or ())


@contextmanager
def _errors_at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    except Exception as error:
        detail = str(error) or "an assert fails for these numbers"
        raise InputError(f"{place}: {type(error).__name__}: {detail}") from error


class _Run:
    def __init__(self, seed: Sequence[str], attempts: Sequence[int]) -> None:
        self.seed, self.attempts = tuple(seed), tuple(attempts)
        self.displayed: list[object] = []
        self.names: dict[str, Any] = {"display": lambda *shown: self.displayed.extend(shown)}
        self.assignment: Assignment | None = None
        self.working = Sheet()
        self.notebook = Notebook(self.names)
        self.is_linked = False  # whether it has a named worksheet, which follows other cells

    def cell(self, cell: Cell) -> WorkedCell:
        if cell.get("cell_type") != "code" or has_tag(cell, FOR_STUDENT):
            return WorkedCell(cell)
        before = len(self.assignment._items) if self.assignment else 0
        self.displayed = []
        self._execute(cell["source"])
        opens = self.assignment is None and self._seed_assignment()
        sheets = (each.sheet if isinstance(each, Result) else each for each in self.displayed)
        shown = [each for each in sheets if isinstance(each, Sheet)]
        return WorkedCell(
            cell, opens, self.assignment._items[before:] if self.assignment else [], shown
        )

    def _execute(self, source: str) -> None:
        calc, key = split(source), object()
        if calc and calc[0]:
            self.displayed += self.notebook.run(source, key)
            for problem in self.notebook.problems:
                raise InputError(f"{text.prose(problem.text)}\n    {problem.code}".rstrip())
            return
        if self.is_linked:
            self.notebook.begin("", key)  # what the cell reads matters only in a live notebook
        if calc:
            sheet = run_cell(calc[1], self.names)
            self._join(sheet)
            self.displayed.append(sheet)
        else:
            statements, last = _compiled(source)
            exec(statements, self.names)
            self.displayed.append(eval(last, self.names))
        self.notebook.end()

    def with_whole_worksheet(self, item: Datum | Numeric | Written) -> Datum | Numeric | Written:
        """A question was asked of the cells so far. All are marked against the finished one."""
        if isinstance(item, Numeric) and isinstance(item.result, Worksheet):
            whole = self.notebook.worksheets.get(item.result._name)
            if whole is not None:
                return replace(item, result=whole)
        return item

    def _seed_assignment(self) -> bool:
        """Gives the template's Assignment, once it has one, this student's seed."""
        made = next((v for v in self.names.values() if isinstance(v, Assignment)), None)
        if made is None:
            return False
        if made._attempts or made._items:
            raise InputError("end this cell after `rc.Assignment()`, and go on in the next.")
        made._seed, made._skipped, made._live = self.seed, self.attempts, False
        self.assignment = made
        return True

    def _join(self, sheet: Sheet) -> None:
        """Adds a cell's steps to the working, each linked to the steps that it uses."""
        for step in sheet.steps.values():
            self._recorded(replace(step, formula=step.formula and self._linked(step.formula)))

    def _linked(self, formula: Expr) -> Expr:
        if isinstance(formula, Symbol):
            return self._recorded(Step(formula, None, "", "", "given"))
        if not formula.args:
            return formula
        return formula.with_args(tuple(map(self._linked, formula.args)))

    def _recorded(self, step: Step) -> Symbol:
        """Steps are linked by name, so a name must mean one thing throughout."""
        name = step.symbol.name
        if name not in self.working:
            return self.working.record(step)
        if not close(self.working[name].value, step.symbol.value):
            raise InputError(
                f"{name} has two values in the %%calc cells, so an error in it could not be "
                f"carried forward. Name the second {name}_2."
            )
        return self.working[name]


@lru_cache(maxsize=512)
def _compiled(source: str) -> tuple[CodeType, CodeType]:
    """The cell's statements, and the last expression, which a notebook would show."""
    try:
        tree = ast.parse(source)
    except SyntaxError as error:
        magic = (error.text or "").lstrip().startswith(("%", "!"))
        cause = "a template's code is plain Python or %%calc" if magic else error.msg
        raise InputError(f"line {error.lineno}: {cause}.") from None
    last: ast.expr = ast.Constant(None, lineno=1, col_offset=0)
    if tree.body and isinstance(final := tree.body[-1], ast.Expr):
        last = final.value
        tree.body.pop()
    return compile(tree, "<template>", "exec"), compile(ast.Expression(last), "<template>", "eval")
