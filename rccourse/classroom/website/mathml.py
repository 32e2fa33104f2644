"""A notebook's LaTeX as MathML that can wrap on a narrow screen."""

import re
from html import unescape
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

_UPRIGHT_WORD = re.compile(r"\\mathrm\{([A-Za-z]+)\}")  # a lone letter would come out in italics
_RELATIONS = set("=<>≤≥≈")
_SIGNS = set("+−×")
_CLOSING = set(")]|⌋⌉")


def typeset(latex: str, *, large: bool = False) -> str:
    """Raises ValueError for LaTeX that it cannot set. `large` is for a formula on its own line."""
    large = large or latex.startswith(r"\displaystyle")
    source = _UPRIGHT_WORD.sub(r"\\text{\1}", latex.removeprefix(r"\displaystyle"))
    try:
        row = convert_to_element(source)[0]
    except Exception as error:  # the library's errors share no base class
        raise ValueError(latex) from error
    for element in row.iter():
        element.text = element.text and unescape(element.text)
        if element.tag == "mi" and (element.text or "").startswith("\\"):
            raise ValueError(latex)
    for element in row.iter():
        _mend_spacing(element)
    pieces = _pieces(row) if large else [row]
    opening = '<math displaystyle="true">' if large else "<math>"
    return "".join(
        f"{opening}{tostring(piece, 'unicode', short_empty_elements=False)}</math>"
        for piece in pieces
    )


def _mend_spacing(parent: Element) -> None:
    """A browser spaces every <mo> as it would a plus sign, unless told otherwise."""
    for before, element in zip([None, *parent], parent, strict=False):
        text = element.text or ""
        if element.tag != "mo":
            continue
        if text.isalpha():  # min, max
            element.tag = "mi"
        elif len(parent) == 1 or text in ("/", "|"):  # the comma in 4{,}000; kip/ft
            element.attrib |= {"lspace": "0", "rspace": "0"}
        elif text in _SIGNS and _awaits_a_term(before):
            element.set("form", "prefix")


def _awaits_a_term(before: Element | None) -> bool:
    return before is None or (before.tag == "mo" and before.text not in _CLOSING)


def _pieces(row: Element) -> list[Element]:
    """Browsers never break a formula, so it is cut before each =, +, − and ×, and at gaps."""
    pieces, depth = [Element("mrow")], 0
    for element in row:
        text = element.text if element.tag == "mo" else None
        depth += (text in ("(", "[")) - (text in (")", "]"))
        joins = text in _RELATIONS or (text in _SIGNS and element.get("form") != "prefix")
        if joins and depth == 0:
            element.set("form", "infix")
            if any(len(each) or each.text for each in pieces[-1]):
                pieces.append(Element("mrow"))
        pieces[-1].append(element)
        if element.tag == "mspace" and element.get("width") in ("1em", "2em"):
            pieces.append(Element("mrow"))
    return [piece for piece in pieces if len(piece)]
