"""A sheet as one web page that needs no script, no other file and no network."""

from collections.abc import Sequence
from html import escape
from importlib.resources import files
from typing import assert_never

from rccourse.figures import to_svg
from rccourse.report import blocks
from rccourse.report.blocks import Block, Document
from rccourse.report.mathml import MATHML, elements
from rccourse.report.project import DETAILS
from rccourse.sheet import typeset
from rccourse.sheet.entries import Check, Decision, Heading, Note, Step, Table
from rccourse.sheet.expression import Symbol
from rccourse.sheet.html import prose

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="{seal}">
<title>{title}</title>
<style>
{style}
@page {{ size: {paper}; @top-left {{ content: "{running_title}"; }} }}
</style>
</head>
<body>
{body}
</body>
</html>
"""


def render(document: Document) -> str:
    body = [_title_block(document), _verdict(document), _tag("p", document.caveat, "caveat")]
    for chapter in document.chapters:
        body += [_heading(chapter), _tag("p", prose(chapter.conclusion), "conclusion")]
        body += map(block, chapter.blocks)
    body.append(_tag("footer", _tag("span", blocks.DISCLAIMER) + _tag("span", document.program)))
    running_title = " · ".join(filter(None, (document.title, document.project.get("job"))))
    return _PAGE.format(
        seal=blocks.SEAL,
        title=escape(document.title),
        style=files(__package__).joinpath("sheet.css").read_text(encoding="utf-8"),
        paper=document.paper,
        running_title="".join(f"\\{ord(letter):06x}" for letter in running_title),
        body="\n".join(filter(None, body)),
    )


def _tag(name: str, inner: str, style: str = "") -> str:
    """Nothing, if there is nothing to put in it."""
    opening = f'{name} class="{style}"' if style else name
    return f"<{opening}>{inner}</{name}>" if inner else ""


def _heading(chapter: blocks.Chapter) -> str:
    number, title = chapter.number, prose(chapter.title)
    if number:
        title = f'<span id="part-{number}">{number}</span>&ensp;{title}'
    return _tag("h2", title, "opening" if chapter.opens_page else _level(number))


def _level(number: str) -> str:
    return "section" if "." in number else ""


def _title_block(document: Document) -> str:
    def field(name: str) -> tuple[str, str]:
        return DETAILS[name], document.project.get(name, "")

    fields = [field("job"), ("Calculation", document.subject)]
    fields += [*map(field, ("designed_by", "checked_by", "date")), ("Code", document.sheet.basis)]
    cells = [f"<div><small>Title</small><h1>{escape(document.title)}</h1></div>"]
    cells += [f"<div><small>{name}</small>{escape(value)}</div>" for name, value in fields]
    description = escape(document.project.get("description", ""))
    return _tag("header", "".join(cells)) + _tag("p", description, "description")


def _verdict(document: Document) -> str:
    parts = [
        _tag("h2", "Result" + _tag("span", document.tally)),
        _tag("p", prose(document.sheet.conclusion)),
        _tag("p", " ".join(map(_stated, document.key_numbers)), "values"),
        *map(block, document.concerns),
    ]
    state = "" if not document.tally else "pass" if document.sheet.ok else "fail"
    return _tag("section", "".join(parts), f"verdict {state}")


def _side(maths: str, style: str = "") -> str:
    return _tag("span", elements(maths), f"side {style}".strip())


def _stated(symbol: Symbol) -> str:
    return _side(MATHML.infix("=", MATHML.symbol(symbol.name), typeset.value(MATHML, symbol)))


def _step(step: Step) -> str:
    name, *sides = typeset.step_sides(MATHML, step)
    *working, last = (MATHML.infix("=", "", side).strip() for side in sides)
    return "".join([_side(name), *map(_side, working), _side(last, "answer" if working else "")])


def _comparison(entry: Check | Decision) -> str:
    left, relation, right = typeset.comparison_sides(MATHML, entry)
    return _side(left) + _side(MATHML.infix(relation, "", right).strip(), "against")


def _mark(ok: bool) -> str:
    return '<b class="mark pass">✓ OK</b>' if ok else '<b class="mark fail">✗ Fails</b>'


def _row(entry: Step | Check | Decision, body: str, style: str = "") -> str:
    cells = f"<div>{prose(entry.label)}</div><div>{body}</div><small>{escape(entry.clause)}</small>"
    return _tag("div", cells, f"row {style}".strip())


def _table(rows: Sequence[Sequence[str]], wordy: Sequence[bool], style: str) -> str:
    """The first row is the head."""
    looks = [' class="words"' if each else "" for each in wordy]

    def line(tag: str, row: Sequence[str]) -> str:
        cells = (f"<{tag}{look}>{cell}</{tag}>" for look, cell in zip(looks, row, strict=True))
        return _tag("tr", "".join(cells))

    body = "\n".join(line("td", row) for row in rows[1:])
    return _tag(
        "div", _tag("table", _tag("thead", line("th", rows[0])) + _tag("tbody", body)), style
    )


def _check_list(checks: blocks.CheckList) -> str:
    rows = [("Part", "Check", "Comparison", "Clause", "Result")]
    for part, check in checks.rows:
        label, clause = prose(check.label), escape(check.clause)
        rows.append((prose(part), label, _comparison(check), clause, _mark(check.ok)))
    shown = [row if checks.names_parts else row[1:] for row in rows]
    return _table(shown, [True] * len(shown[0]), "checks")


def _finding(finding: blocks.Finding) -> str:
    values = " ".join(map(_stated, finding.key_numbers))
    found = _tag("p", prose(finding.conclusion)) + _tag("p", values, "values")
    details = _tag("div", "\n".join(map(block, finding.details)), "details")
    return _tag("div", _tag("b", prose(finding.title)) + _tag("div", found) + details, "finding")


def _link(number: str, title: str) -> str:
    return _tag("p", f'<a href="#part-{number}">{number}&ensp;{prose(title)}</a>', _level(number))


def block(item: Block) -> str:
    match item:
        case Step():
            return _row(item, _step(item))
        case Decision():
            return _row(item, _comparison(item))
        case Check():
            remedy = _tag("p", "" if item.ok else prose(item.remedy))
            body = _mark(item.ok) + _comparison(item) + remedy
            return _row(item, body, "check pass" if item.ok else "check fail")
        case blocks.CheckList():
            return _check_list(item)
        case blocks.Contents():
            return _tag("nav", "".join(_link(number, title) for number, title in item.rows))
        case Heading():
            return _tag("h3", prose(item.text))
        case Note():
            flag = '<b class="warn">Warning.</b> ' if item.warning else ""
            return _tag("p", flag + prose(item.text))
        case Table():
            rows = [[prose(blocks.cell_text(c)) for c in row] for row in (item.columns, *item.rows)]
            return _table(rows, blocks.wordy_columns(item), "data")
        case blocks.Stated():
            return _tag("div", "".join(map(_input, item.steps)), "inputs")
        case blocks.Carried():
            values = " ".join(_stated(step.symbol) for step in item.steps)
            return _tag("p", f"<small>From above:</small> {values}", "values carried")
        case blocks.TypedInputs(title, typed):
            pairs = (f"<span><small>{prose(n)}</small> {escape(v)}</span>" for n, v in typed)
            values = _tag("p", " ".join(pairs), "values")
            return _tag("div", _tag("b", escape(title)) + values, "typed-inputs")
        case blocks.Finding():
            return _finding(item)
        case blocks.Inset():
            inner = _tag("div", "\n".join(map(block, item.blocks)), "inset")
            return _tag("h4", prose(item.title)) + inner
        case blocks.Illustration(picture, caption):
            return _tag("figure", to_svg(picture) + _tag("figcaption", prose(caption)))
    assert_never(item)


def _input(step: Step) -> str:
    clause = f" ({escape(step.clause)})" if step.clause else ""
    name, *_, value = typeset.step_sides(MATHML, step)
    stated = _side(MATHML.infix("=", name, value))
    return f"<div>{stated}<small>{prose(step.label)}{clause}</small></div>"
