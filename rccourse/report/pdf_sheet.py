"""A sheet as a PDF. This writes calls to the functions in `sheet.typ`, which holds the look."""

from collections.abc import Iterable
from functools import lru_cache
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import Any, assert_never

from rccourse.errors import InputError
from rccourse.figures import flat_text, to_svg
from rccourse.report import blocks
from rccourse.report.blocks import Block, Document
from rccourse.report.project import DETAILS
from rccourse.report.typst_maths import TYPST, string, terms
from rccourse.sheet import typeset
from rccourse.sheet.entries import Check, Decision, Heading, Note, Step, Table
from rccourse.sheet.expression import Symbol


def render(document: Document) -> bytes:
    otherwise = "Or save the sheet as .html, and print that from a browser."
    return compiled(_calls(document), otherwise)


def compiled(calls: str, otherwise: str) -> bytes:
    """Typst that may use what `sheet.typ` defines. `otherwise` is advice for those without it."""
    try:
        import typst
    except ImportError:
        advice = f"install it with `pip install typst`. {otherwise}".strip()
        raise InputError(f"A PDF needs the typst package: {advice}") from None
    look = files(__package__).joinpath("sheet.typ").read_text(encoding="utf-8")
    pages = typst.compile(f"{look}\n{calls}".encode(), font_paths=_fonts(), format="pdf")
    assert isinstance(pages, bytes)
    return pages


@lru_cache(maxsize=1)
def _fonts() -> Any:
    """The computer's fonts, and matplotlib's DejaVu for where it has none to suit."""
    import typst

    spec = find_spec("matplotlib")
    homes = [Path(home) for home in (spec and spec.submodule_search_locations) or []]
    return typst.Fonts(font_paths=[str(home / "mpl-data" / "fonts" / "ttf") for home in homes])


def _calls(document: Document) -> str:
    details = {name: document.project.get(name, "") for name in DETAILS}
    details |= {"title": document.title, "subject": document.subject}
    details |= {"code": document.sheet.basis, "program": document.program}
    details |= {"disclaimer": blocks.DISCLAIMER, "seal": blocks.SEAL, "paper": document.paper}
    about = ", ".join(f"{name}: {string(text)}" for name, text in details.items())
    verdict = call(
        "verdict",
        _flag(document.sheet.ok),
        string(document.tally),
        prose(document.sheet.conclusion),
        array(map(_stated, document.key_numbers)),
        _blocks(document.concerns),
        string(document.caveat),
    )
    chapters = map(_chapter, document.chapters)
    return "\n#".join(["", f"show: sheet.with(({about}))", verdict, *chapters])


def _chapter(chapter: blocks.Chapter) -> str:
    words = string(chapter.number), prose(chapter.title), prose(chapter.conclusion)
    return call("chapter", *words, _flag(chapter.opens_page), _blocks(chapter.blocks))


def call(function: str, *arguments: str) -> str:
    return f"{function}({', '.join(arguments)})"


def array(items: Iterable[str]) -> str:
    return "(" + "".join(f"{item}, " for item in items) + ")"


def _flag(value: bool) -> str:
    return str(value).lower()


def prose(text: str) -> str:
    parts = typeset.SYMBOL_IN_TEXT.split(text)
    pieces = (f"${TYPST.symbol(p)}$" if i % 2 else string(p) for i, p in enumerate(parts) if p)
    return " + ".join(pieces) or "none"


def _stated(symbol: Symbol) -> str:
    return f"${TYPST.symbol(symbol.name)} = {typeset.value(TYPST, symbol)}$"


def _given(step: Step) -> str:
    name, *_, value = typeset.step_sides(TYPST, step)
    return f"${name} = {value}$"


def _side(maths: str) -> str:
    """Its terms. A sign that opens one is spaced by hand, or Typst would take it for a prefix."""
    first, *rest = terms(maths)
    signed = (term.lstrip().partition(" ") for term in rest)
    return array([f"${first}$", *(f"$med {sign} med {term}$" for sign, _, term in signed)])


def worked(name: str, *sides: str) -> str:
    return call("worked", f"${name}$", *(_side("= " + side) for side in sides))


def _comparison(entry: Check | Decision) -> str:
    left, relation, right = typeset.comparison_sides(TYPST, entry)
    against = TYPST.infix(relation, "", f"space.en {right}").strip()
    return call("compared", _side(left), _side(against))


def _blocks(items: Iterable[Block]) -> str:
    return "{\n" + "\n".join(map(typeset_block, items)) + "\n}"


def typeset_block(block: Block) -> str:
    match block:
        case Step():
            line = worked(*typeset.step_sides(TYPST, block))
            return call("row", prose(block.label), line, string(block.clause))
        case Decision():
            return call("row", prose(block.label), _comparison(block), string(block.clause))
        case Check():
            return call("check", *_check(block), prose("" if block.ok else block.remedy))
        case blocks.CheckList():
            rows = (array([prose(part), *_check(check)]) for part, check in block.rows)
            return call("check-list", _flag(block.names_parts), *rows)
        case blocks.Contents():
            return call("contents", *(array([string(n), prose(t)]) for n, t in block.rows))
        case Heading():
            return call("subheading", prose(block.text))
        case Note():
            return call("note", prose(block.text), _flag(block.warning))
        case Table():
            texts = (map(blocks.cell_text, row) for row in (block.columns, *block.rows))
            aligned = ("left" if wordy else "right" for wordy in blocks.wordy_columns(block))
            return call("data", array(aligned), *(array(map(prose, row)) for row in texts))
        case blocks.Stated():
            cells = ([_given(step), prose(step.label), string(step.clause)] for step in block.steps)
            return call("inputs", *map(array, cells))
        case blocks.Carried():
            return call("carried", *(_stated(step.symbol) for step in block.steps))
        case blocks.TypedInputs():
            rows = (array([prose(name), string(value)]) for name, value in block.rows)
            return call("typed-inputs", string(block.title), *rows)
        case blocks.Finding(title, conclusion, numbers, details):
            values = array(map(_stated, numbers))
            return call("finding", prose(title), prose(conclusion), values, _blocks(details))
        case blocks.Inset():
            return call("inset", prose(block.title), _blocks(block.blocks))
        case blocks.Illustration(picture, caption):
            svg, alt = string(to_svg(picture)), string(flat_text(picture.alt))
            return call("drawing", svg, *map(str, picture.size), alt, prose(caption))
    assert_never(block)


def _check(check: Check) -> list[str]:
    return [prose(check.label), _comparison(check), string(check.clause), _flag(check.ok)]
