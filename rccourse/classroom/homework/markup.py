"""A student's text and saved outputs as HTML that needs no script and can carry none."""

import base64
import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from html import escape, unescape
from typing import Any

import mistune
from markupsafe import Markup

from rccourse.classroom.homework.handin import RECORD, outputs_of, picture_in
from rccourse.classroom.homework.notebook import Cell, inside, text_of
from rccourse.classroom.website.mathml import typeset

_LONGEST_FORMULA, _LONGEST_OUTPUT, _LONGEST_PLAIN = 2000, 200_000, 5000
_MATH = re.compile(r"\$\$([^$]{1,2000})\$\$|(?<!\\)\$([^$\s](?:[^$]{0,2000}[^$\s])?)\$(?!\d)")
_NUMBER = re.compile(r"(?<![\w^\\.])\d+(?:\.\d+)?(?![\w.])")
_TAGS = {"div", "span", "p", "b", "i", "sub", "sup", "code", "small", "details", "summary"}
_TAGS |= {"table", "thead", "tbody", "tr", "th", "td"}
_STYLE = re.compile(
    r"(display|color|width|min-width|font-size|text-align|vertical-align|padding|border-left"
    r"|border-bottom):(?:[\w #%.]|rgba\([\d,.]*\))*"
)


def math(latex: str, large: bool = False) -> str:
    """MathML, or the formula as typed if it cannot be set.

    A class's working differs mostly in its numbers, so each form is converted only once.
    """
    numbers = _NUMBER.findall(latex)
    pieces = _typeset(_NUMBER.sub("70707", latex), large) if len(latex) < _LONGEST_FORMULA else []
    if len(pieces) != len(numbers) + 1:
        return f"<code>{escape(latex)}</code>"
    return "".join(piece + number for piece, number in zip(pieces, [*numbers, ""], strict=True))


@lru_cache(maxsize=8192)
def _typeset(latex: str, large: bool) -> list[str]:
    try:
        mathml = typeset(latex, large=large)
    except ValueError:
        return []
    return [] if re.search(r" (href|style|class|id)=", mathml) else mathml.split("70707")


class _Renderer(mistune.HTMLRenderer):
    """Links and remote pictures stay text, so that opening a page fetches nothing."""

    def heading(self, text: str, level: int, **attrs: Any) -> str:
        return f"<p><b>{text}</b></p>"

    def link(self, text: str, url: str, title: str | None = None) -> str:
        return f"{text} ({escape(url)})"

    def image(self, text: str, url: str, title: str | None = None) -> str:
        if re.fullmatch(r"attachment:[0-9a-f]{16}\.\w+", url):
            return f'<img loading="lazy" alt="A pasted picture" src="{url}">'
        return f"<i>[The picture {escape(url[:80])} is not in the notebook.]</i>"


_MARKDOWN = mistune.create_markdown(renderer=_Renderer(escape=True), plugins=["table"])


@lru_cache(maxsize=1024)
def _prose(text: str) -> str:
    formulas: list[str] = []

    def set_aside(found: re.Match[str]) -> str:
        formulas.append(math(found[1] or found[2], large=bool(found[1])))
        return f"\ue000{len(formulas) - 1}\ue000"

    text = _MATH.sub(set_aside, text.replace("\ue000", ""))
    try:
        page = str(_MARKDOWN(text))
    except RecursionError:
        page = f"<p>{escape(text)}</p>"
    page = re.sub(r"&lt;span&gt;(\$|&amp;#36;|&#36;)&lt;/span&gt;", "$", page)
    # A formula is put back only into text, and never into a tag.
    return re.sub(
        r"<[^>]*>|\ue000(\d{1,5})\ue000",
        lambda m: "".join(formulas[int(m[1]) :][:1]) if m[1] else m[0],
        page,
    )


def prose(text: str, address: Callable[[str], str] = lambda name: f"pictures/{name}") -> Markup:
    """Markdown with math. `address` gives the URL of a pasted picture from its name."""
    return Markup(re.sub(r'(?<=src=")attachment:([^"]+)', lambda m: address(m[1]), _prose(text)))


def embedded(pictures: Mapping[str, bytes]) -> Callable[[str], str]:
    def address(name: str) -> str:
        content = base64.b64encode(pictures.get(name, b"")).decode()
        return f"data:image/{name.partition('.')[2]};base64,{content}"

    return address


def outputs(cell: Cell) -> Markup:
    """What a code cell showed when it was saved."""
    return Markup("".join(map(_output, outputs_of(cell))))


def _output(output: dict[str, Any]) -> str:
    data = inside(output, "data")
    if picture := picture_in(data):
        source = embedded(dict([picture]))(picture[0])
        return f'<img alt="A figure from the notebook" src="{source}">'
    rich = text_of(data.get("text/markdown")) or text_of(data.get("text/html"))
    if rich.startswith("<") and len(rich) < _LONGEST_OUTPUT and RECORD not in data:
        return f'<div class="sheet">{_sanitized(rich)}</div>'
    error = ": ".join(filter(None, (text_of(output.get(key)) for key in ("ename", "evalue"))))
    text = text_of(data.get("text/plain")) or text_of(output.get("text")) or error
    return f'<pre class="output">{escape(text[:_LONGEST_PLAIN])}</pre>' if text else ""


def _sanitized(source: str) -> str:
    """Written afresh from the tags and styles that a sheet uses, with every tag closed."""
    pieces: list[str] = []
    opened: list[str] = []
    for i, piece in enumerate(re.split(r"(</?[a-zA-Z][^<>]*>)", source)):
        if i % 2 == 0:
            pieces.append(_text(piece))
            continue
        name, tag = _tag(piece)
        if tag.startswith("</"):
            pieces += [f"</{opened.pop()}>"] if opened[-1:] == [name] else []
        elif name in _TAGS or name == "br":
            pieces.append(tag)
            opened += [name] if name != "br" else []
    return "".join(pieces) + "".join(f"</{name}>" for name in reversed(opened))


@lru_cache(maxsize=4096)
def _text(piece: str) -> str:
    parts = re.split(r"\$([^$]+)\$", piece)
    return "".join(
        math(unescape(part).strip()) if i % 2 else escape(unescape(part))
        for i, part in enumerate(parts)
    )


@lru_cache(maxsize=1024)
def _tag(source: str) -> tuple[str, str]:
    name = re.findall(r"\w+", source)[0].lower()
    if source.startswith("</"):
        return name, f"</{name}>"
    declared = "".join(re.findall(r'style="([^"]*)"', source)[:1]).split(";")
    style = ";".join(filter(_STYLE.fullmatch, declared))
    return name, f'<{name} style="{style}">' if style else f"<{name}>"
