"""A notebook's Markdown as blocks of a printed sheet. Pictures and folded answers are left out."""

import re
from collections.abc import Iterator
from html import unescape
from typing import Any
from xml.etree.ElementTree import Element

from rccourse.sheet.entries import Entry, Heading, Note, Table
from rccourse.worksheet.source import python_name

_ONE_TERM = re.compile(r"([\d.,]+|[^\W\d]+|\{\w+\})?[²³⁴′]?")


def entries(markdown: str) -> Iterator[Entry]:
    import mistune

    markdown = re.sub(r"(?s)<details.*?</details>", "", markdown)
    yield from _blocks(mistune.create_markdown(renderer=None, plugins=["table", "math"])(markdown))


def _blocks(tokens: Any) -> Iterator[Entry]:
    for token in tokens:
        match token["type"]:
            case "heading":
                yield Heading(_words(token))
            case "table":
                head, body = token["children"]
                rows = (tuple(map(_words, row["children"])) for row in body["children"])
                yield Table(tuple(map(_words, head["children"])), tuple(rows))
            case "list":
                for i, item in enumerate(token["children"], token["attrs"].get("start", 1)):
                    yield Note(f"{f'{i}.' if token['attrs']['ordered'] else '•'} {_words(item)}")
            case _ if words := _words(token).strip():
                yield Note(words)


def _words(token: Any) -> str:
    match token["type"]:
        case "inline_math" | "block_math":
            return _math(token["raw"])
        case "image" | "inline_html" | "block_html":
            return ""
        case "softbreak" | "linebreak":
            return " "
    return str(token.get("raw") or "".join(map(_words, token.get("children", ()))))


def _math(latex: str) -> str:
    """On one line, with its symbols set as the sheet sets them."""
    from latex2mathml.converter import convert_to_element

    try:
        return _on_one_line(convert_to_element(latex.strip("$")))
    except Exception:  # the converter has no one kind of error
        return latex


def _on_one_line(element: Element) -> str:
    parts = [_on_one_line(child) for child in element]
    whole = [part if _ONE_TERM.fullmatch(part) else f"({part})" for part in parts]
    if element.tag in ("mrow", "mstyle", "msqrt"):  # 2/3 fy would read as 2/(3 fy)
        parts = [
            w if _is_fraction(child) and _has_neighbor(parts, i) else parts[i]
            for i, (child, w) in enumerate(zip(element, whole, strict=True))
        ]
    match element.tag:
        case "mfrac":
            return "/".join(whole[:2])
        case "msqrt":
            return f"√({''.join(parts)})"
        case "mroot":
            return f"{'∛' if parts[1] == '3' else f'({parts[1]})√'}({parts[0]})"
        case "mtable" | "mtr":
            return ("; " if element.tag == "mtable" else " ").join(parts)
        case "msub" | "msubsup":
            name = python_name(re.sub("[{}]", "", f"{parts[0]}_{parts[1]}").replace(",", "_"))
            symbol = f"{{{name}}}" if name.isidentifier() else f"{parts[0]}_{whole[1]}"
            if parts[2:] == ["′"]:
                return "{fc}" if name == "f_c" else symbol.replace("}", "_prime}")
            return symbol + "".join(map(_raised, whole[2:]))
        case "msup":
            is_grouped = element[0].tag in ("mrow", "mfrac") and not parts[0].startswith("(")
            return (whole if is_grouped else parts)[0] + _raised(whole[1])
        case "mi" if len(letter := unescape(element.text or "")) == 1 and letter.isalpha():
            name = python_name(letter)
            return f"{{{name}}}" if name.isidentifier() else letter
        case "mspace":
            return " "
    text = unescape(element.text or "")
    is_spaced = element.tag == "mo" and text in tuple("=+−×<>≤≥≈")
    return (f" {text} " if is_spaced else text) + "".join(parts)


def _is_fraction(element: Element) -> bool:
    return element.tag == "mfrac" or (len(element) == 1 and _is_fraction(element[0]))


def _has_neighbor(parts: list[str], i: int) -> bool:
    """Whether a factor follows, or a sign that divides comes before."""
    after, before = "".join(parts[i + 1 :]), "".join(parts[:i])
    return before.endswith("/") or bool(re.match(r"\s*[^\s=+−<>≤≥≈),.]", after))


def _raised(power: str) -> str:
    return {"2": "²", "3": "³", "4": "⁴", "′": "′"}.get(power, f"^{power}")
