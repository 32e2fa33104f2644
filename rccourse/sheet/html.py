"""A sheet as Markdown for the notebook: HTML for the layout, and LaTeX for the math.

Only tags and inline styles that survive in an untrusted notebook are used, and colors are
chosen to read in light and dark themes.
"""

from __future__ import annotations

import html
from collections.abc import Iterable
from itertools import groupby
from typing import TYPE_CHECKING

from rccourse.sheet import text as plain_text
from rccourse.sheet import typeset
from rccourse.sheet.entries import Check, Decision, Entry, Heading, Note, Part, Problem, Step, Table
from rccourse.sheet.expression import Symbol
from rccourse.sheet.latex import LATEX
from rccourse.sheet.notation import notation

if TYPE_CHECKING:
    from rccourse.sheet.sheet import Sheet

PASS, FAIL, WARN = "#1e8a5a", "#d9482b", "#b57a00"
_RULE = "1px solid rgba(128,128,128,0.22)"
_STRUT = r"\vphantom{\frac{\big(}{\big(}}"  # keeps fractions on wrapped lines apart
_QUIET = "color:#808080"


def escape(text: str) -> str:
    """Text that stays text: neither the browser nor the maths typesetter reads into it."""
    text = html.escape(" ".join(text.replace("\r", "\n").split("\n")), quote=False)
    return text.replace("$", "<span>&#36;</span>").replace("\\", "<span>&#92;</span>")


def symbol(name: str) -> str:
    """A symbol in HTML alone, for prose and for places that must redraw quickly."""
    parts = notation(name)
    base = escape(parts.prefix + parts.base)
    base = f"<i>{base}</i>" if len(parts.base) <= 2 else base
    subscript = f"<sub>{escape(parts.subscript)}</sub>" if parts.subscript else ""
    return base + "&#8202;′" * parts.prime + subscript


def prose(text: str) -> str:
    return typeset.SYMBOL_IN_TEXT.sub(
        lambda found: symbol(found[1]), escape(typeset.with_minus(text))
    )


def _maths(pieces: Iterable[str], after: str = "") -> str:
    """A Markdown paragraph, because VS Code typesets nothing in an HTML block or after a tag.

    Separate pieces let a long line wrap at its equals signs. The margin cancels the paragraph's.
    """
    spaced = (piece.strip() + _STRUT * (r"\frac" in piece) for piece in pieces)
    line = " ".join(f"$\\displaystyle {piece}$" for piece in spaced)
    return f'<div style="margin-bottom:-0.7em">\n\n{line}{after}\n\n</div>'


def _mark(ok: bool) -> str:
    return f'<b style="color:{PASS if ok else FAIL}">{"✓&nbsp;OK" if ok else "✗&nbsp;Fails"}</b>'


def _comparison(entry: Check | Decision, after: str = "") -> str:
    left, relation, right = typeset.comparison_sides(LATEX, entry)
    return _maths([left, LATEX.infix(relation, r"\;{}", rf"\;\;{right}")], after)


def _step(step: Step) -> str:
    name, first, *rest = typeset.step_sides(LATEX, step)
    return _maths([f"{name} = {first}", *(f"= {side}" for side in rest)])


def _row(label: str, body: str, clause: str) -> str:
    cell = "display:table-cell;vertical-align:middle;padding:5px 8px 3px 0"
    return (
        f'<div style="display:table;width:100%;border-bottom:{_RULE}">'
        f'<div style="{cell};width:24%">{prose(label)}</div>'
        f'<div style="{cell};width:auto">{body}</div>'
        f'<div style="{cell};width:5.5em;text-align:right;font-size:85%;{_QUIET}">'
        f"{escape(clause)}</div></div>"
    )


def _check(check: Check) -> str:
    remedy = f"<div>{prose(check.remedy)}</div>" if check.remedy and not check.ok else ""
    return _row(check.label, _comparison(check, f" &ensp;{_mark(check.ok)}") + remedy, check.clause)


def _inputs(steps: list[Step]) -> str:
    """Inputs stand side by side, to leave the page to the working."""
    cells = "".join(
        '<div style="display:inline-block;vertical-align:top;width:auto;min-width:9em;'
        'padding:5px 22px 3px 0">'
        f'{_step(step)}<div style="font-size:85%;{_QUIET}">{prose(step.label)}'
        f"{f' ({escape(step.clause)})' if step.clause else ''}</div></div>"
        for step in steps
    )
    return f'<div style="border-bottom:{_RULE}">{cells}</div>'


def _table(table: Table) -> str:
    def row(tag: str, cells: Iterable[Symbol | str]) -> str:
        opening = f'<{tag} style="text-align:right;padding:3px 10px">'
        return "<tr>" + "".join(f"{opening}{prose(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(row("td", cells) for cells in table.rows)
    head = row("th", table.columns)
    return f'<table style="margin:8px 0"><thead>{head}</thead><tbody>{body}</tbody></table>'


def _problem(problem: Problem) -> str:
    if problem.state != "failed":
        return f'<div style="padding:5px 0;{_QUIET}">○ {prose(problem.text)}</div>'
    return (
        f'<div style="border-left:4px solid {FAIL};padding:3px 12px;margin:5px 0">'
        f"{escape(problem.text)}<br><code>{escape(problem.code)}</code></div>"
    )


def _note(note: Note) -> str:
    lead = f'<b style="color:{WARN}">Warning.</b> ' if note.warning else ""
    return f'<div style="padding:5px 0">{lead}{prose(note.text)}</div>'


def folded(summary: str, body: str) -> str:
    style = "cursor:pointer;padding:6px 0"
    return f'<details><summary style="{style}">{summary}</summary>{body}</details>'


def _entry(entry: Entry) -> str:
    match entry:
        case Step():
            return _row(entry.label, _step(entry), entry.clause)
        case Check():
            return _check(entry)
        case Decision():
            return _row(entry.label, _comparison(entry), entry.clause)
        case Heading():
            return f'<div style="padding:12px 0 2px 0"><b>{prose(entry.text)}</b></div>'
        case Problem():
            return _problem(entry)
        case Note():
            return _note(entry)
        case Table():
            return _table(entry)
        case Part():
            part = entry.sheet
            mark = f" &ensp;{_mark(part.ok)}" if part.checks else ""
            summary = f"<b>{prose(part.title)}.</b> {prose(part.conclusion)}{mark}"
            return folded(summary, f'<div style="padding:0 0 8px 16px">{working(part)}</div>')


def _is_input(entry: Entry) -> bool:
    return isinstance(entry, Step) and entry.origin == "given"


def working(shown: Sheet) -> str:
    """The entries, with no title."""
    blocks = []
    for are_inputs, group in groupby(shown.entries, _is_input):
        if are_inputs:
            blocks.append(_inputs([entry for entry in group if isinstance(entry, Step)]))
        else:
            blocks += map(_entry, group)
    return _page("\n".join(blocks))


def _page(body: str) -> str:
    return f'<div style="max-width:68em;line-height:1.35">{body}</div>'


def _title(shown: Sheet) -> str:
    basis = f' <span style="{_QUIET}">&ensp;{escape(shown.basis)}</span>' if shown.basis else ""
    return f"<b>{escape(shown.title)}</b>{basis}"


def sheet(shown: Sheet) -> str:
    return (f"<div>{_title(shown)}</div>" if shown.title else "") + working(shown)


def verdict(shown: Sheet, key_numbers: Iterable[Symbol]) -> str:
    """The answer in a few lines: conclusion, key numbers, and whatever fails."""
    checks = shown.checks
    failed = [check for check in checks if not check.ok]
    color = "#808080" if not checks else PASS if shown.ok else FAIL
    tally = f"{'✓' if shown.ok else '✗'} {plain_text.tally(shown)}"
    outcome = f' &ensp;<b style="color:{color}">{tally}</b>' if checks else ""
    numbers = " ".join(
        f'<span style="display:inline-block;padding-right:18px">'
        f"{symbol(number.name)} = {prose(str(number))}</span>"
        for number in key_numbers
    )
    lines = [_title(shown) + outcome, prose(shown.conclusion), numbers]
    body = "".join(f'<div style="padding:2px 0">{line}</div>' for line in lines if line)
    body += "".join(map(_check, failed))
    body += "".join(map(_note, shown.remarks))
    return _page(f'<div style="border-left:4px solid {color};padding:2px 12px">{body}</div>')
