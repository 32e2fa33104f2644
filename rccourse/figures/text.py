"""Label text: symbols in braces split into runs, and how wide it will be."""

import re
from functools import lru_cache
from typing import NamedTuple

from rccourse.sheet.notation import Notation, notation

LINE_HEIGHT = 1.3  # ems
BASELINE = 0.95  # ems below the top of a line
SUBSCRIPT = 0.72
NOTE = 0.92  # the size of a dimension or a lesser label
SMALL = 0.88  # of ticks, keys and remarks

# Advances of DejaVu Sans, matplotlib's font. The fonts a browser picks are narrower.
_ADVANCES = {
    '′': 0.24, "'ijl": 0.28, 'IJ': 0.3, ' ,.·': 0.32, '/:;\\|': 0.34, '-f': 0.36,
    '!()[]t²³⁴⁶': 0.4, 'r': 0.42, '"': 0.46, '*_`°–': 0.5, 's': 0.52, '?zε': 0.54, 'Lcξ': 0.56,
    'Fk': 0.58, 'Pvxyλ': 0.6, 'TYaeoδ': 0.62, '$0123456789ESbdghnpqu{}ρβ√': 0.64, 'Kφ': 0.66,
    'ABCRVXZΔ': 0.7, 'U': 0.74, 'HN': 0.76, '&DG': 0.78, 'OQ': 0.8, 'w': 0.82,
    '#+<=>^~−×≤≥→←✓✗': 0.84, 'M': 0.86, '%': 0.96, 'm½': 0.98, '@W…': 1.0, '‰': 1.34,
}  # fmt: skip
_WIDTH = {letter: width for letters, width in _ADVANCES.items() for letter in letters}
_BRACES = re.compile(r"\{\{|\{([^\W\d]\w*)\}")
_UNBROKEN = re.compile(r" (?==)|(?<=\d) ")  # before an equals sign, or a unit
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f]")


class Text(NamedTuple):
    """One line, placed: `y` is its baseline, and `align` runs from 0 (left) to 1 (right)."""

    x: float
    y: float
    text: str
    size: float
    color: str
    align: float = 0.0
    bold: bool = False
    upright: bool = False  # turned to read upward


def literal(text: str) -> str:
    """Protect someone's own words, so that braces in them stay braces."""
    return text.replace("{", "{{")


@lru_cache(maxsize=1024)
def runs(line: str) -> tuple[str | Notation, ...]:
    """Split a line into plain text and symbols."""
    line = _UNPRINTABLE.sub(" ", line)
    parts: list[str | Notation] = []
    done = 0
    for match in _BRACES.finditer(line):
        parts += [line[done : match.start()], notation(match[1]) if match[1] else "{"]
        done = match.end()
    parts.append(line[done:])
    return tuple(part for part in parts if part != "")


def flat_text(text: str) -> str:
    """The text with its symbols spelled on one level, for alternative text."""
    return "".join(
        run if isinstance(run, str) else f"{run.prefix}{run.base}{'′' * run.prime}{run.subscript}"
        for run in runs(text)
    )


@lru_cache(maxsize=1024)
def text_width(line: str, bold: bool = False) -> float:
    """The width of one line in ems, erring on the wide side."""
    width = 0.0
    for run in runs(line):
        if isinstance(run, str):
            width += _advance(run)
        else:
            tail = max(SUBSCRIPT * _advance(run.subscript), 0.4 * run.prime)
            width += _advance(run.prefix + run.base) + tail + 0.12
    return width * (1.15 if bold else 1.0)


def wrap(text: str, ems: float, bold: bool = False) -> list[str]:
    """The lines of the text, broken between words where they are wider than `ems`."""
    lines: list[str] = []
    for paragraph in text.split("\n"):
        if text_width(paragraph, bold) <= ems:
            lines.append(paragraph)
            continue
        first, *words = _UNBROKEN.sub("\0", paragraph).split(" ")
        lines.append(first)
        for word in words:
            if text_width(f"{lines[-1]} {word}", bold) <= ems:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
    return [line.replace("\0", " ") for line in lines]


def _advance(text: str) -> float:
    return sum(_WIDTH.get(letter, 0.75 if letter < "\u2000" else 1.0) for letter in text)
