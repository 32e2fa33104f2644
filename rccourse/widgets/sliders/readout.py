"""The verdict, key numbers and notes that follow a slider, as HTML."""

from collections.abc import Mapping
from html import escape

from rccourse.sheet import html, text
from rccourse.sheet.entries import Check
from rccourse.sheet.expression import Expr, Symbol
from rccourse.sheet.typeset import with_minus
from rccourse.units.numbers import close, figures
from rccourse.widgets.sliders.outcome import Outcome
from rccourse.widgets.sliders.wording import marked_up

_COPY = (
    "navigator.clipboard.writeText(this.nextSibling.textContent)"
    ".then(() => this.textContent = 'Copied')"
)
_SIGNS = {"<=": "≤", ">=": "≥", "<": "&lt;", ">": "&gt;"}


def verdict(outcome: Outcome) -> str:
    if outcome.error:
        return '<div class="rc-verdict rc-fails">✗ No result for these inputs</div>'
    if outcome.failed:
        labels = html.prose(", ".join(outcome.failed))
        return f'<div class="rc-verdict rc-fails">✗ Not met: {labels}</div>'
    passes = f"✓ {text.all_pass(len(outcome.verdicts))}" if outcome.verdicts else ""
    return f'<div class="rc-verdict">{passes}</div>'


def key_numbers(shown: Mapping[str, Symbol], outcome: Outcome, pinned: Outcome | None) -> str:
    """One tile each, even for a number that these inputs do not give, so that none moves."""
    tiles = []
    symbols = [usual.name for usual in shown.values()]
    for name, usual in shown.items():
        now = outcome.outputs.get(name)
        value = "—" if now is None else _amount(now.value / now.unit.factor)
        owner = name.rpartition(".")[0] if symbols.count(usual.name) > 1 else ""
        change = ""
        if pinned is not None:
            change = f'<div class="rc-change">{_change(now, pinned.outputs.get(name))}</div>'
        tiles.append(
            f'<div class="rc-number" data-name="{escape(name)}">'
            f'<div class="rc-name">{escape(owner)} {marked_up((now or usual).name)}</div>'
            f'<div class="rc-value"><b>{value}</b> {escape(now.unit.suffix) if now else ""}'
            f"</div>{change}</div>"
        )
    return f'<div class="rc-numbers">{"".join(tiles)}</div>'


def _amount(number: float, count: int = 4) -> str:
    return with_minus(figures(number, count))


def _change(now: Symbol | None, before: Symbol | None) -> str:
    if now is None or before is None:
        return "—" if before is None else f"was {html.prose(str(before))}"
    if close(now.value, before.value):
        return "no change"
    change = now.value - before.value
    sign = "+" if change > 0 else "−"
    amount = sign + _amount(abs(change) / now.unit.factor, 3)
    if not before.value:
        return amount
    return f"{amount} ({sign}{figures(100 * abs(change / before.value), 2)}%)"


def notes(outcome: Outcome, pinned_at: str, room: int) -> str:
    """A box that is `room` lines high whatever it holds, and one more for the pin."""
    lines = note_lines(outcome)
    if pinned_at:
        lines.insert(0, f'<span class="rc-pinned">Pinned, in grey: {pinned_at}</span>')
    height = 1.4 * (room + bool(pinned_at))
    body = "".join(f"<div>{line}</div>" for line in lines)
    return f'<div class="rc-notes" style="height:{height:.1f}em">{body}</div>'


def note_lines(outcome: Outcome) -> list[str]:
    """Each failure with its two numbers and its remedy; then warnings and the conclusion."""
    lines = [*map(_failure, outcome.failures)]
    lines += [f'<b class="rc-warns">Warning.</b> {html.prose(each)}' for each in outcome.warnings]
    return [*lines, *map(html.prose, outcome.remarks)]


def _failure(check: Check) -> str:
    def side(expr: Expr) -> str:
        name = f"{html.symbol(expr.name)} = " if isinstance(expr, Symbol) else ""
        return name + html.prose(check.unit.show(expr.value))

    left, right = side(check.comparison.left), side(check.comparison.right)
    return (
        f'<b class="rc-fails">✗ {html.prose(check.label)}:</b> '
        f"{left} {_SIGNS[check.comparison.true_relation]} {right}. {html.prose(check.remedy)}"
    )


def problem(message: str) -> str:
    return f'<div class="rc-problem" role="alert">{escape(message)}</div>' if message else ""


def copyable(source: str) -> str:
    return (
        f'<button class="jupyter-button" onclick="{_COPY}">Copy</button><pre>{escape(source)}</pre>'
    )
