"""A result's verdict, key numbers, checks and notes, as HTML that a browser shows at once."""

from collections.abc import Iterable, Mapping
from html import escape

from rccourse.figures import literal
from rccourse.sheet import html, text, typeset
from rccourse.sheet.entries import Check
from rccourse.sheet.expression import Symbol
from rccourse.sheet.notation import notation
from rccourse.units.numbers import close, figures
from rccourse.widgets.outcome import SIGNS, Outcome


def banner(markup: str, ok: bool) -> str:
    return f'<div class="rc-verdict rc-{"passes" if ok else "fails"}">{markup}</div>'


def verdict(outcome: Outcome) -> str:
    if outcome.error:
        return banner("✗ No result for these inputs", False)
    if outcome.failed:
        return banner(f"✗ Not met: {html.prose(', '.join(outcome.failed))}", False)
    return banner(f"✓ {text.all_pass(len(outcome.verdicts))}" if outcome.verdicts else "", True)


def key_numbers(
    shown: Mapping[str, Symbol],
    outcome: Outcome,
    asides: Mapping[str, str] | None = None,
    captions: Mapping[str, str] | None = None,
) -> str:
    """One tile each, even for a number that these inputs do not give, so that none moves.

    A caption stands beside a tile's symbol, and an aside under its value.
    """
    tiles = []
    symbols = [usual.name for usual in shown.values()]
    for name, usual in shown.items():
        now = outcome.outputs.get(name)
        value = "—" if now is None else _amount(now.value / now.unit.factor)
        owner = name.rpartition(".")[0] if symbols.count(usual.name) > 1 else ""
        caption = f" <small>{captions.get(name, '')}</small>" if captions else ""
        aside = f'<div class="rc-aside">{asides[name]}</div>' if asides else ""
        tiles.append(
            f'<div class="rc-number" data-name="{escape(name)}">'
            f'<div class="rc-name">{escape(owner)} {as_html((now or usual).name)}{caption}</div>'
            f'<div class="rc-value"><b>{value}</b> {escape(now.unit.suffix) if now else ""}'
            f"</div>{aside}</div>"
        )
    return f'<div class="rc-numbers">{"".join(tiles)}</div>'


def _amount(number: float, count: int = 4) -> str:
    return typeset.with_minus(figures(number, count))


def change(now: Symbol | None, before: Symbol | None) -> str:
    """'+81.8 (+28%)'."""
    if now is None or before is None:
        return "—" if before is None else f"was {html.prose(str(before))}"
    if close(now.value, before.value):
        return "no change"
    difference = now.value - before.value
    sign = "+" if difference > 0 else "−"
    amount = sign + _amount(abs(difference) / now.unit.factor, 3)
    if not before.value:
        return amount
    return f"{amount} ({sign}{figures(100 * abs(difference / before.value), 2)}%)"


def note_lines(outcome: Outcome, checks: Iterable[Check] | None = None) -> list[str]:
    """Warnings first, as they often say why a check fails. Then these checks, or the failures."""
    return [
        *(f'<b class="rc-warns">Warning.</b> {html.prose(each)}' for each in outcome.warnings),
        *map(_check, outcome.failures if checks is None else checks),
        *map(html.prose, outcome.remarks + outcome.unchecked),
    ]


class _InProse(text.PlainText):
    """Math as text in which `html.prose` will set the symbols."""

    def symbol(self, name: str) -> str:
        return f"{{{name}}}"


def _check(check: Check) -> str:
    """Both of its numbers, and the remedy if it fails."""
    left, relation, right = typeset.comparison_sides(_InProse(), check)
    style, mark, remedy = ("passes", "✓", "") if check.ok else ("fails", "✗", check.remedy)
    label = f" {html.prose(check.label)}:" if check.label else ""
    said = html.prose(f"{left} {SIGNS.get(relation, relation)} {right}. {remedy}")
    return f'<b class="rc-{style}">{mark}{label}</b> {said}'


def problem(message: str) -> str:
    return f'<div class="rc-problem" role="alert">{escape(message)}</div>' if message else ""


def out_of_date(why: str) -> str:
    return f'<div role="alert"><b class="rc-warns">These sliders wait.</b> {escape(why)}</div>'


def as_html(name: str) -> str:
    """An input's or output's name: a symbol, or words."""
    return html.symbol(name) if _is_symbol(name) else html.escape(name.replace("_", " "))


def as_title(name: str, unit: str = "") -> str:
    """The same for a picture."""
    title = f"{{{name}}}" if _is_symbol(name) else literal(name.replace("_", " "))
    return f"{title} ({unit})" if unit else title


def _is_symbol(name: str) -> bool:
    return name.isidentifier() and len(notation(name).base) <= 2 and name not in ("top", "end")
