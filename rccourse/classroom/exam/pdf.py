"""A paper or its key as a PDF. This writes calls to the functions in `exam.typ`."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from importlib.resources import files

from rccourse.checking.names import open_choices
from rccourse.classroom.exam.parts import Formulas, Image, Part, Printed, Question
from rccourse.classroom.homework.assignment import Numeric, Written, points_in_words
from rccourse.errors import InputError
from rccourse.model.bars import METRIC_BARS, US_BARS
from rccourse.report import pdf_sheet
from rccourse.report.blocks import Block, Inset, PaperSize
from rccourse.report.full_working import Printer
from rccourse.report.pdf_sheet import array, call, prose, typeset_block
from rccourse.report.typst_maths import TYPST, string
from rccourse.sheet import entries, typeset
from rccourse.sheet.entries import Equation, Note, Step
from rccourse.sheet.expression import Shown, Symbol
from rccourse.sheet.sheet import Sheet
from rccourse.worksheet.result_units import UNITS

# Room to work, in millimeters.
_ROOM_FOR_A_VALUE, _ROOM_FOR_A_POINT, _MOST_ROOM = 7, 10, 150


@dataclass(frozen=True)
class Layout:
    title: str
    term: str
    paper: PaperSize = "letter"
    has_room: bool = True
    has_formulas: bool = False


@dataclass(frozen=True)
class PaperProblem:
    """One template in one version. A part that is not `chosen` is printed with its answers."""

    name: str
    title: str
    parts: list[Part]
    chosen: Collection[int]
    working: Sheet  # of the template's plain %%calc cells
    notes: list[str]  # for the instructor

    @property
    def questions(self) -> list[Question]:
        return [q for part in self.parts if part.number in self.chosen for q in part.questions]

    @property
    def asked(self) -> list[Numeric | Written]:
        return [each for question in self.questions for each in question.asked]

    @property
    def points(self) -> float:
        return sum(each.points for each in self.asked)

    @property
    def words(self) -> str:
        texts = (question.words for part in self.parts for question in part.questions)
        return " ".join([*(part.title for part in self.parts), *texts])


def render(
    layout: Layout,
    letter: str,
    problems: Sequence[PaperProblem],
    versions: Sequence[Sequence[PaperProblem]],
    is_key: bool,
) -> bytes:
    """Every version has the same formula sheet, so that it does not tell which case applies."""
    about = {"title": layout.title, "term": layout.term, "version": letter, "paper": layout.paper}
    named = ", ".join(f"{name}: {string(text)}" for name, text in about.items())
    calls = [f"show: exam.with(({named}, key: {str(is_key).lower()}))"]
    if not is_key:
        points = [*(each.points for each in problems), sum(each.points for each in problems)]
        calls.append(call("cover", *(string(f"{each:g}") for each in points)))
        calls += _bar_table(problems)
    for number, problem in enumerate(problems, 1):
        title = f"Problem {number} · {problem.title}" if problems[1:] else problem.title
        calls.append(call("problem", string(title), string(points_in_words(problem.points))))
        calls += _problem(problem, layout, is_key)
    if layout.has_formulas and not is_key:
        groups = (
            array([string(same[0].title), _formulas(steps)])
            for same in zip(*versions, strict=True)
            if (steps := [step for each in same for step in _formula_steps(each)])
        )
        calls.append(call("formula-sheet", *groups))
    look = files(__package__).joinpath("exam.typ").read_text(encoding="utf-8")
    try:
        return pdf_sheet.compiled("\n#".join([look, *calls]), "")
    except RuntimeError as error:  # as from a picture that Typst cannot read
        raise InputError(f"The paper cannot be typeset: {error}.") from None


def _bar_table(problems: Sequence[PaperProblem]) -> Iterator[str]:
    sizes = {int(size) for each in problems for size in re.findall(r"#(\d\d?)\b", each.words)}
    is_metric = bool(sizes - US_BARS.keys())
    if sizes:
        bars = (METRIC_BARS if is_metric else US_BARS).values()
        unit, length, area = ("mm", ".1f", ".0f") if is_metric else ("in", ".3f", ".2f")
        rows = (
            ("Bar", *(bar.name for bar in bars)),
            (f"Diameter, {unit}", *(f"{bar.diameter.m:{length}}" for bar in bars)),
            (f"Area, {unit}²", *(f"{bar.area.m:{area}}" for bar in bars)),
        )
        yield call("bar-table", *(array(map(string, row)) for row in rows))


def _problem(problem: PaperProblem, layout: Layout, is_key: bool) -> Iterator[str]:
    printer, solutions = Printer(), _solutions(problem)
    for part in problem.parts:
        is_chosen = part.number in problem.chosen
        points = points_in_words(sum(each.points for each in part.asked))
        remark = points if is_chosen else "worked for you" if part.asked else ""
        if part.title or (part.asked and not is_chosen):
            yield call("part", prose(part.title), string(remark))
        for question in part.questions:
            values = [each for each in question.asked if isinstance(each, Numeric)]
            if is_chosen or values or not question.asked:
                yield call("statement", _content(map(_printed, question.text)))
            if not is_chosen:
                yield from [call("results", *map(_value, values))] * bool(values)
            elif is_key:
                yield from _key(question, next(solutions), printer)
            else:
                yield from _room(question, layout.has_room)


def _content(calls: Iterable[str]) -> str:
    return "{\n" + "\n".join(calls) + "\n}"


def _printed(each: Printed | Block) -> str:
    match each:
        case Image(content, alt):
            return call("attached", f"bytes({array(map(str, content))})", string(alt))
        case Formulas(steps):
            return call("formulas", _formulas(steps))
        case Note(warning=False):
            return call("par", prose(_unbroken(each.text)))
        case entries.Part():
            return typeset_block(Inset(each.sheet.title, Printer().blocks(each.sheet.entries)))
    return typeset_block(each)


def _unbroken(text: str) -> str:
    """A number stays on one line with its symbol and its unit."""
    text = re.sub(r"(?<=\d) (?=(\w+))", lambda gap: "\xa0" if gap[1] in UNITS else " ", text)
    text = re.sub(r"(?<=[\d}/])(?=[{(])", "\N{WORD JOINER}", text)
    return re.sub(r"(?<=\}) = (?=\d)", "\xa0=\xa0", text)


def _value(asked: Numeric) -> str:
    return f"${TYPST.symbol(asked.name)} = {typeset.value(TYPST, asked.right)}$"


def _room(question: Question, has_room: bool) -> Iterator[str]:
    values = [each for each in question.asked if isinstance(each, Numeric)]
    blanks = [
        array([f"${TYPST.symbol(each.name)}$", string(points_in_words(each.points))])
        for each in values
    ]
    height = sum(_ROOM_FOR_A_VALUE + _ROOM_FOR_A_POINT * max(each.points, 1) for each in values)
    if values and has_room:
        yield call("room", f"{min(height, _MOST_ROOM):.0f}mm", *blanks)
    elif values:
        yield call("blanks", *blanks)
    for each in question.asked:
        if isinstance(each, Written):
            lines = min(2 + round(1.5 * each.points), 18) if has_room else 0
            yield call("ruled-lines", str(lines), string(points_in_words(each.points)))


def _key(question: Question, solution: list[Sheet | Printed], printer: Printer) -> Iterator[str]:
    working = (
        _content(map(typeset_block, printer.blocks(each.entries)))
        if isinstance(each, Sheet)
        else _printed(each)
        for each in solution
    )
    yield call("working", _content(working))
    answers = [
        array([_value(each), string(_worth(each))])
        if isinstance(each, Numeric)
        else array([string(each.model), string(points_in_words(each.points))])
        for each in question.asked
    ]
    yield from [call("answers", *answers)] * bool(answers)


def _worth(asked: Numeric) -> str:
    is_choice = asked.result is not None and asked.step in open_choices(asked.result)
    if is_choice and not asked.exact:
        return f"{points_in_words(asked.points)}, or any adequate choice"
    return f"{points_in_words(asked.points)}, within {100 * asked.tolerance:g}%"


def _solutions(problem: PaperProblem) -> Iterator[list[Sheet | Printed]]:
    """For each question: what the template shows, and the sheet of any answer that that lacks."""
    shown: set[tuple[str, float]] = set()
    printed: set[int] = set()
    for question in problem.questions:
        solution = list(question.solution)
        for asked in [None, *(each for each in question.asked if isinstance(each, Numeric))]:
            if asked and (getattr(asked.right, "name", asked.step), asked.right.value) not in shown:
                if asked.result is not None:
                    solution.append(asked.result.sheet)
                elif asked.step in problem.working and asked.step not in dict(shown):
                    solution.append(problem.working)
            shown |= {(step.symbol.name, step.symbol.value) for step in _steps(solution)}
        new = {id(each): each for each in solution if id(each) not in printed}
        printed.update(new)
        yield list(new.values())


def _steps(solution: Iterable[Sheet | Printed]) -> Iterator[Step]:
    for sheet in (each for each in solution if isinstance(each, Sheet)):
        for entry in sheet.entries:
            if isinstance(entry, entries.Part):
                yield from _steps([entry.sheet])
            elif isinstance(entry, Step):
                yield entry


def _formula_steps(problem: PaperProblem) -> list[Step]:
    """The steps that lead to the answers."""
    asked = (each for each in problem.asked if isinstance(each, Numeric))
    needed = {_bare(getattr(each.right, "name", each.step)) for each in asked}
    found = []
    for step in reversed([step for each in _solutions(problem) for step in _steps(each)]):
        is_definition = isinstance(step, Equation) and step.left is not None
        is_needed = not isinstance(step, Equation) and _bare(step.symbol.name) in needed
        if step.formula is None or not (is_definition or is_needed):
            continue
        names = {_bare(leaf.name) for leaf in step.formula.leaves() if isinstance(leaf, Symbol)}
        needed |= names
        # A value that is copied, looked up or worked from bare numbers would give an answer away.
        form = step.formula.form if isinstance(step.formula, Shown) else step.formula
        if names and form.args and form.op not in ("area", "diameter"):
            found.append(step)
    return found[::-1]


def _bare(name: str) -> str:
    return name.rpartition(".")[2].partition("[")[0]


def _formulas(steps: Iterable[Step]) -> str:
    """Each once, in symbols."""
    rows: dict[tuple[str, ...], str] = {}
    for step in steps:
        rows.setdefault(tuple(typeset.step_sides(TYPST, step)[:2]), step.label)
    return array(array([prose(label), pdf_sheet.worked(*sides)]) for sides, label in rows.items())
