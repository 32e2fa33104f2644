"""What a printed sheet holds, and in what order, whichever format it is set in."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from rccourse.checking.names import family
from rccourse.figures import Picture
from rccourse.report import typed_inputs
from rccourse.report.blocks import (
    Block,
    Chapter,
    CheckList,
    Contents,
    Document,
    Finding,
    Illustration,
    Inset,
    PaperSize,
    Stated,
)
from rccourse.report.divisions import Division, divide
from rccourse.report.full_working import Printer, doubled_up
from rccourse.report.project import Project
from rccourse.result import Result
from rccourse.sheet.entries import Entry, Heading, Note, Part, Step, Table
from rccourse.sheet.sheet import Sheet
from rccourse.units.reading import read_choice
from rccourse.worksheet.worksheet import Worksheet

_PAPERS: tuple[PaperSize, ...] = ("letter", "a4")
_NEEDS_CONTENTS = 9  # parts


def compose(
    result: Result, project: Project, paper: object = None, summary: bool = False
) -> Document:
    sheet, parts = result.sheet, divide(result.sheet)
    usual = "letter" if sheet.system == "US" else "a4"
    size = read_choice(usual if paper is None else paper, "paper", _PAPERS)
    if isinstance(result, Worksheet):
        parts, chapters = [], _worksheet(result, summary)
    elif summary:
        chapters = _summary(result, parts)
    else:
        chapters = _design_in_full(result, parts) if parts else _calculation_in_full(result)
    named = [replace(c, label=f"{part.title}: {c.label}") for part in parts for c in part.checks]
    failed = [check for check in named or sheet.checks if not check.ok]
    return Document(
        sheet=sheet,
        project=project,
        paper=size,
        is_summary=summary,
        key_numbers=list(result.key_numbers().values()),
        concerns=[*failed, *sheet.remarks],
        chapters=[chapter for chapter in chapters if chapter.blocks or chapter.number],
    )


def _worksheet(worksheet: Worksheet, summary: bool) -> list[Chapter]:
    """Every line as it was written, with each plot and each result in its place."""
    blocks: list[Block] = []
    for kind, group in groupby(worksheet._in_order(), _is_input):
        run = list(group)
        if kind:
            blocks.append(Stated(run))
        for each in () if kind or summary else run:
            if isinstance(each, Result):
                blocks.append(Inset(each.sheet.title, Printer().blocks(each.sheet.entries)))
                each = each.picture()
            blocks.append(Illustration(each) if isinstance(each, Picture) else each)
    if not summary:
        return [Chapter("", blocks)]
    outputs = set(worksheet.outputs().values())
    found = [step for step in worksheet.sheet.steps.values() if step.symbol in outputs]
    results = Chapter("Results", [Stated(found)] if found else [])
    return [Chapter("Inputs", blocks), results, _checks(worksheet.sheet, [])]


def _is_input(shown: object) -> bool:
    return isinstance(shown, Step) and shown.origin == "given"


def _calculation_in_full(result: Result) -> list[Chapter]:
    """A single calculation opens with its own inputs."""
    blocks = Printer().blocks(result.sheet.entries)
    given: list[Block] = [blocks.pop(0)] if blocks and isinstance(blocks[0], Stated) else []
    given += typed_inputs.choices(result)
    return [
        Chapter("Inputs" if given else "", [*given, Illustration(result.picture())]),
        Chapter("Calculation", blocks),
    ]


def _design_in_full(result: Result, parts: Sequence[Division]) -> list[Chapter]:
    """A first page that stands alone, then a chapter for each part."""
    printer, cover = Printer(), result.picture()
    has_sections = any(part.is_section for part in parts)
    drawn: set[type] = set()  # one drawing of each kind, however many spans there are
    chapters = []
    for part in parts:
        blocks, made = printer.blocks(part.entries), _result_of(part, result)
        opens_page = made is not None and has_sections and not part.is_section
        if opens_page:
            drawn.clear()
        if made and type(made) not in drawn and (picture := made.picture()).alt != cover.alt:
            drawn.add(type(made))
            if opens_page:
                blocks.insert(0, Illustration(picture))
            else:  # after a line of the chapter, so that it cannot float up ahead of the heading
                blocks.insert(2, Illustration(picture, f"Part {part.number}: {part.title}"))
        chapters.append(Chapter(part.title, blocks, part.number, part.conclusion, opens_page))
    contents = Contents([(part.number, part.title) for part in parts])
    return [
        Chapter("Inputs", [*typed_inputs.arguments(result), Illustration(cover)]),
        Chapter("Contents", [contents] if len(parts) >= _NEEDS_CONTENTS else [], opens_page=True),
        _checks(result.sheet, parts),
        *chapters,
    ]


def _summary(result: Result, parts: Sequence[Division]) -> list[Chapter]:
    outputs = set(result.outputs().values())
    own = [step for step in result.sheet.steps.values() if step.symbol in outputs]
    found: list[Block] = [Stated(own)] if own else []
    found += _findings(result, parts) if parts else _tables_and_notes(result.sheet.entries)
    remark = "Parts are numbered as in the full sheet." if parts else ""
    return [
        Chapter("Inputs", [*typed_inputs.arguments(result), Illustration(result.picture())]),
        Chapter("Results", found, conclusion=remark),
        _checks(result.sheet, parts),
    ]


def _findings(result: Result, parts: Sequence[Division]) -> Iterator[Block]:
    for part in parts:
        made = _result_of(part, result)
        numbers = list(made.key_numbers().values()) if made else []
        shown = list(_tables_and_notes(part.entries))
        if part.conclusion or numbers or shown:
            yield Finding(part.name, part.conclusion, numbers, shown)


def _tables_and_notes(entries: Sequence[Entry]) -> Iterator[Block]:
    """Notes stay because they state assumptions. A fold stays only if it holds nothing else."""
    heading = ""
    for entry in entries:
        match entry:
            case Heading():
                heading = entry.text
            case Table():
                yield Inset(heading, [doubled_up(entry)])
                heading = ""
            case Note(warning=False):
                yield entry
            case Part(sheet) if all(isinstance(each, Note) for each in sheet.entries):
                yield Inset(sheet.title, list(_tables_and_notes(sheet.entries)))


def _checks(sheet: Sheet, parts: Sequence[Division]) -> Chapter:
    rows = [(p.number if i else p.name, check) for p in parts for i, check in enumerate(p.checks)]
    rows = rows or [("", check) for check in sheet.checks]
    return Chapter("Checks", [CheckList(rows)] if rows else [])


def _result_of(part: Division, whole: Result) -> Result | None:
    """Known by its steps, since a sheet may be included as a copy under another title."""
    steps = part.sheet.steps if part.sheet else None
    return next((each for _, each in family(whole) if each.sheet.steps is steps), None)
