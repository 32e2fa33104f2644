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
    try:
        import typst
    except ImportError:
        raise InputError(
            "A PDF needs the typst package: install it with `pip install typst`. "
            "Or save the sheet as .html, and print that from a browser."
        ) from None
    pages = typst.compile(source(document).encode(), font_paths=_fonts(), format="pdf")
    assert isinstance(pages, bytes)
    return pages


@lru_cache(maxsize=1)
def _fonts() -> Any:
    """The computer's fonts, and matplotlib's DejaVu for where it has none to suit."""
    import typst

    spec = find_spec("matplotlib")
    homes = [Path(home) for home in (spec and spec.submodule_search_locations) or []]
    return typst.Fonts(font_paths=[str(home / "mpl-data" / "fonts" / "ttf") for home in homes])


def source(document: Document) -> str:
    details = {name: document.project.get(name, "") for name in DETAILS}
    details |= {"title": document.title, "subject": document.subject}
    details |= {"code": document.sheet.basis, "program": document.program}
    details |= {"disclaimer": blocks.DISCLAIMER, "seal": blocks.SEAL, "paper": document.paper}
    about = ", ".join(f"{name}: {string(text)}" for name, text in details.items())
    verdict = _call(
        "verdict",
        _flag(document.sheet.ok),
        string(document.tally),
        _prose(document.sheet.conclusion),
        _array(map(_stated, document.key_numbers)),
        _blocks(document.concerns),
        string(document.caveat),
    )
    chapters = map(_chapter, document.chapters)
    template = files(__package__).joinpath("sheet.typ").read_text(encoding="utf-8")
    return "\n#".join([template, f"show: sheet.with(({about}))", verdict, *chapters])


def _chapter(chapter: blocks.Chapter) -> str:
    words = string(chapter.number), _prose(chapter.title), _prose(chapter.conclusion)
    return _call("chapter", *words, _flag(chapter.opens_page), _blocks(chapter.blocks))


def _call(function: str, *arguments: str) -> str:
    return f"{function}({', '.join(arguments)})"


def _array(items: Iterable[str]) -> str:
    return "(" + "".join(f"{item}, " for item in items) + ")"


def _flag(value: bool) -> str:
    return str(value).lower()


def _prose(text: str) -> str:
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
    return _array([f"${first}$", *(f"$med {sign} med {term}$" for sign, _, term in signed)])


def _comparison(entry: Check | Decision) -> str:
    left, relation, right = typeset.comparison_sides(TYPST, entry)
    against = TYPST.infix(relation, "", f"space.en {right}").strip()
    return _call("compared", _side(left), _side(against))


def _blocks(items: Iterable[Block]) -> str:
    return "{\n" + "\n".join(map(_block, items)) + "\n}"


def _block(block: Block) -> str:
    match block:
        case Step():
            name, *sides = typeset.step_sides(TYPST, block)
            worked = _call("worked", f"${name}$", *(_side("= " + side) for side in sides))
            return _call("row", _prose(block.label), worked, string(block.clause))
        case Decision():
            return _call("row", _prose(block.label), _comparison(block), string(block.clause))
        case Check():
            return _call("check", *_check(block), _prose("" if block.ok else block.remedy))
        case blocks.CheckList():
            rows = (_array([_prose(part), *_check(check)]) for part, check in block.rows)
            return _call("check-list", _flag(block.names_parts), *rows)
        case blocks.Contents():
            return _call("contents", *(_array([string(n), _prose(t)]) for n, t in block.rows))
        case Heading():
            return _call("subheading", _prose(block.text))
        case Note():
            return _call("note", _prose(block.text), _flag(block.warning))
        case Table():
            texts = (map(blocks.cell_text, row) for row in (block.columns, *block.rows))
            aligned = ("left" if wordy else "right" for wordy in blocks.wordy_columns(block))
            return _call("data", _array(aligned), *(_array(map(_prose, row)) for row in texts))
        case blocks.Stated():
            cells = (
                [_given(step), _prose(step.label), string(step.clause)] for step in block.steps
            )
            return _call("inputs", *map(_array, cells))
        case blocks.Carried():
            return _call("carried", *(_stated(step.symbol) for step in block.steps))
        case blocks.TypedInputs():
            rows = (_array([_prose(name), string(value)]) for name, value in block.rows)
            return _call("typed-inputs", string(block.title), *rows)
        case blocks.Finding(title, conclusion, numbers, details):
            values = _array(map(_stated, numbers))
            return _call("finding", _prose(title), _prose(conclusion), values, _blocks(details))
        case blocks.Inset():
            return _call("inset", _prose(block.title), _blocks(block.blocks))
        case blocks.Illustration(picture, caption):
            svg, alt = string(to_svg(picture)), string(flat_text(picture.alt))
            return _call("drawing", svg, *map(str, picture.size), alt, _prose(caption))
    assert_never(block)


def _check(check: Check) -> list[str]:
    return [_prose(check.label), _comparison(check), string(check.clause), _flag(check.ok)]
