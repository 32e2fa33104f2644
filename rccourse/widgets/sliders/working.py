"""The worked sheet under the sliders.

It is MathML, which the browser sets itself. MathJax would hold up the page at every rest, and so
the next key press too. Widgets are never saved, so an untrusted notebook cannot mangle it.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby

from rccourse.report.blocks import Stated
from rccourse.report.web_sheet import block
from rccourse.sheet import html, text
from rccourse.sheet.entries import Entry, Part, Step
from rccourse.sheet.sheet import Sheet


def pages(sheet: Sheet) -> dict[str, Sheet]:
    """A sheet and each of its folded parts, by title.

    A fold would snap shut whenever the sheet was redrawn, so each part gets a page instead.
    explorer.js turns to page n when the nth fold is clicked.
    """
    found = {sheet.title or "Working": sheet}
    for entry in sheet.entries:
        if isinstance(entry, Part):
            title = text.prose(entry.sheet.title)
            found[f"{title} ({len(found)})" if title in found else title] = entry.sheet
    return found


def page(sheet: Sheet, unfolded: bool) -> str:
    title = f"<h2>{html.prose(sheet.title)} <small>{html.escape(sheet.basis)}</small></h2>"
    return title + "".join(_blocks(sheet.entries, unfolded))


def lines(entries: Sequence[Entry]) -> str:
    return "".join(_blocks(entries, True))


def _blocks(entries: Sequence[Entry], unfolded: bool) -> Iterator[str]:
    for given, group in groupby(entries, lambda e: isinstance(e, Step) and e.origin == "given"):
        if given:
            yield block(Stated([entry for entry in group if isinstance(entry, Step)]))
        else:
            yield from (
                _part(e.sheet, unfolded) if isinstance(e, Part) else block(e) for e in group
            )


def _part(part: Sheet, unfolded: bool) -> str:
    summary = f"<b>{html.prose(part.title)}.</b> {html.prose(part.conclusion)}"
    if unfolded:
        return f'<p>{summary}</p><div class="inset">{"".join(_blocks(part.entries, True))}</div>'
    fails = "" if part.ok else ' <b class="mark fail">✗ Fails</b>'
    return f'<p><button class="rc-fold">▸ {summary}{fails}</button></p>'
