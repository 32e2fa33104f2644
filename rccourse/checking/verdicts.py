"""What a check gives back, and how it shows itself."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

from rccourse.sheet import html, text
from rccourse.sheet.typeset import with_minus

Status: TypeAlias = Literal["right", "follows", "wrong", "blank", "unreadable"]

_DOTS = "Put your values in place of the dots"
_GRAY = "#808080"
_LOOKS: dict[Status, tuple[str, str, str]] = {
    "right": ("✓", "right", html.PASS),
    "follows": ("→", "carried forward", html.WARN),
    "wrong": ("✗", "not yet", html.FAIL),
    "unreadable": ("?", "unreadable", html.WARN),
    "blank": ("○", "not answered yet", _GRAY),
}


@dataclass(frozen=True)
class Verdict:
    """The outcome for one answer.

    `causes` holds the key of every mistake that reproduces a wrong answer. In `wording`, `{Mn}`
    stands for a symbol; `hint` is the same in plain text. Neither holds the right value.
    """

    name: str
    status: Status
    given: str = ""
    wording: str = ""
    causes: tuple[str, ...] = ()
    expected: str = field(default="", repr=False)
    is_symbol: bool = field(default=False, repr=False)  # the name is a step's, as Mn is
    is_input: bool = field(default=False, repr=False)  # a worksheet's data, which earn no praise

    @property
    def title(self) -> str:
        """The name as the student typed it, for use in `wording`."""
        return f"{{{self.name}}}" if self.is_symbol else self.name

    @property
    def hint(self) -> str:
        return text.prose(self.wording) if self.status != "unreadable" else self.wording

    @property
    def mistake(self) -> str:
        """One key to count by: the cause, "several" or "unexplained". Empty without a fault."""
        if len(self.causes) == 1:
            return self.causes[0]
        return "several" if self.causes else "unexplained" if self.status == "wrong" else ""


@dataclass(frozen=True, repr=False)
class Marking:
    """A verdict for each answer, in the order of the working."""

    verdicts: Mapping[str, Verdict]
    revealed: bool = False
    of_worksheet: bool = False

    def __getitem__(self, name: str) -> Verdict:
        return self.verdicts[name]

    @property
    def ok(self) -> bool:
        return bool(self._shown) and all(each.status == "right" for each in self._shown)

    @property
    def _shown(self) -> list[Verdict]:
        verdicts = self.verdicts.values()
        return [each for each in verdicts if not (each.is_input and each.status == "right")]

    def __bool__(self) -> bool:
        return self.ok

    @property
    def first_wrong(self) -> Verdict | None:
        return next((each for each in self.verdicts.values() if each.status == "wrong"), None)

    def reveal(self) -> "Marking":
        """The same, showing the right values."""
        return replace(self, revealed=True)

    def _summary(self) -> tuple[str, str]:
        """The opening line, and its color."""
        count, total = Counter(each.status for each in self._shown), len(self._shown)
        if self.ok:
            return {1: "Right.", 2: "Both right."}.get(total, f"All {total} right."), html.PASS
        if count["blank"] == total:
            how = "Add your lines to the worksheet" if self.of_worksheet else _DOTS
            return f"Not answered yet. {how}.", _GRAY
        score = f"{count['right']} of {total} right" if count["right"] else "Not there yet"
        if first := self.first_wrong:
            start = f" Start with {first.title}." if total > 1 else ""
            return f"{score}.{start}", html.FAIL
        return (f"{score}.", html.WARN) if count["unreadable"] else (f"{score} so far.", _GRAY)

    def _right_value(self, verdict: Verdict) -> str:
        shown = self.revealed and verdict.status != "right" and verdict.expected
        return f"The right value is {verdict.expected}." if shown else ""

    def __repr__(self) -> str:
        lines = [text.prose(self._summary()[0])]
        for each in self._shown:
            answer = f"{each.name} = {each.given}" if each.given else each.name
            words = (f"  {answer}: {_LOOKS[each.status][1]}.", each.hint, self._right_value(each))
            lines.append(" ".join(filter(None, words)))
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        summary, color = self._summary()
        rows = "".join(map(self._row, self._shown))
        if not self.revealed and all(
            each.status == "blank" and not each.wording for each in self._shown
        ):
            names = html.prose(", ".join(each.title for each in self._shown))
            rows = f'<span style="color:{_GRAY}">To find: {names}</span>'
        offer = ""
        if self.first_wrong and not self.revealed:
            offer = (
                f'<div style="font-size:85%;color:{_GRAY};padding-top:3px">Still stuck? Add '
                "<code>reveal=True</code> to see the right values.</div>"
            )
        return (
            f'<div style="max-width:60em;line-height:1.4;border-left:4px solid {color};'
            f'padding:2px 12px"><div><b>{html.prose(summary)}</b></div>'
            f'<div style="display:table">{rows}</div>{offer}</div>'
        )

    def _row(self, verdict: Verdict) -> str:
        sign, word, color = _LOOKS[verdict.status]
        # An unreadable answer's hint quotes what was typed, which must stay as typed.
        hint = (html.escape if verdict.status == "unreadable" else _prose)(verdict.wording)
        remark = hint or f'<span style="color:{color}">{word.capitalize()}</span>'
        if value := self._right_value(verdict):
            remark += f"<br><b>{html.escape(value)}</b>"
        given = f" = {html.escape(with_minus(verdict.given))}" if verdict.given else ""
        cell = "display:table-cell;padding:2px 12px 2px 0"
        return (
            f'<div style="display:table-row"><div style="{cell};color:{color}" title="{word}">'
            f'<b>{sign}</b></div><div style="{cell};white-space:nowrap">'
            f'{html.prose(verdict.title)}{given}</div><div style="{cell}">{remark}</div></div>'
        )


def _prose(wording: str) -> str:
    """With each `name` or `formula` set as code."""
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", html.prose(wording))
