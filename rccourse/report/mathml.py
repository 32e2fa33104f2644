"""Maths as MathML, which a browser sets with no script and no network."""

import re
from html import escape

from rccourse.sheet.notation import notation

_BREAK = "\n"  # where a line may be broken; browsers do not break MathML themselves
_OPERATORS = {"-": "−", "<": "&lt;", ">": "&gt;", "<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}
_FENCES = {"abs": "||", "floor": "⌊⌋", "ceil": "⌈⌉"}
_NAMED = {"log": "<mi>ln</mi>", "log10": "<msub><mi>log</mi><mn>10</mn></msub>"}
_THIN = '<mspace width="0.17em"></mspace>'
_RAISED = re.compile(r"([²³⁴]|\^-?[\d.]+)")


def unit_parts(unit: str) -> list[tuple[str, str]]:
    """A unit's label as (letters, power) pairs: "in²/ft" is in to the 2, then /ft."""
    parts = _RAISED.split(unit)
    powers = [part.translate(str.maketrans("²³⁴-", "234−", "^")) for part in parts[1::2]]
    return [pair for pair in zip(parts[::2], [*powers, ""], strict=True) if pair[0]]


def _row(inner: str) -> str:
    return f"<mrow>{inner.replace(_BREAK, '')}</mrow>"


def _word(word: str) -> str:
    if len(word) > 2:
        return f"<mi>{escape(word)}</mi>"
    return "".join(f"<mn>{c}</mn>" if c.isdigit() else f"<mi>{escape(c)}</mi>" for c in word)


def _fenced(inner: str, fences: str) -> str:
    # Some fonts draw a stretched bracket badly, so only those round something tall may stretch.
    tall = "true" if "<mfrac>" in inner or "<mtable" in inner else "false"
    left, right = (f'<mo stretchy="{tall}" lspace="0" rspace="0">{f}</mo>' for f in fences)
    return _row(left + inner + right)


class MathML:
    stacks_fractions = True

    def symbol(self, name: str) -> str:
        parts = notation(name)
        # Browsers set a raised prime far too small, so it stays on the line, where it is legible.
        base = _row(_word(parts.base) + '<mo lspace="0.1em" rspace="0">′</mo>' * parts.prime)
        below = _row("<mtext>,</mtext>".join(map(_word, parts.subscript.split(","))))
        if parts.subscript:
            base = f"<msub>{base}{below}</msub>"
        return _word(parts.prefix) + base

    def number(self, digits: str) -> str:
        mantissa, _, exponent = digits.replace("-", "−").partition("e")
        tens = f"<mo>×</mo><msup><mn>10</mn><mn>{exponent}</mn></msup>" if exponent else ""
        return f"<mn>{mantissa}</mn>{tens}"

    def with_unit(self, number: str, unit: str) -> str:
        words = ((f"<mtext>{escape(word)}</mtext>", power) for word, power in unit_parts(unit))
        raised = (self.power(word, f"<mn>{power}</mn>") if power else word for word, power in words)
        return f'{number}<mspace width="0.25em"></mspace>{"".join(raised)}'

    def brackets(self, inner: str) -> str:
        return _fenced(inner, "()")

    def fraction(self, over: str, under: str) -> str:
        return f"<mfrac>{_row(over)}{_row(under)}</mfrac>"

    def power(self, base: str, exponent: str) -> str:
        return f"<msup>{_row(base)}{_row(exponent)}</msup>"

    def negative(self, inner: str) -> str:
        return f'<mo form="prefix">−</mo>{inner}'

    def infix(self, operator: str, left: str, right: str) -> str:
        if operator == " ":
            return left + _THIN + right
        sign = f'<mo form="infix">{_OPERATORS.get(operator, operator)}</mo>'
        return left + ("" if operator == "×" else _BREAK) + sign + right

    def function(self, name: str, args: list[str]) -> str:
        if name == "sqrt":
            return f"<msqrt>{_row(args[0])}</msqrt>"
        if name == "cbrt":
            return f"<mroot>{_row(args[0])}<mn>3</mn></mroot>"
        if name in _FENCES:
            fenced = _fenced(args[0], _FENCES[name])
            return f"<msub>{fenced}{_row(args[1])}</msub>" if args[1:] else fenced
        return self.applied(_NAMED.get(name, f"<mi>{name}</mi>"), args)

    def words(self, text: str) -> str:
        return f"<mtext>{escape(' '.join(text.split()))}</mtext>"

    def applied(self, head: str, args: list[str]) -> str:
        return head + self.brackets('<mo lspace="0" rspace="0.4em">,</mo>'.join(args))

    def cases(self, rows: list[tuple[str, str]], otherwise: str) -> str:
        tested = [(value, f"<mtext>if&nbsp;</mtext>{test}") for value, test in rows]
        cell = '<mtd style="text-align:left">{}</mtd>'.format
        lines = (
            f"<mtr>{cell(_row(value))}{cell(_row(test))}</mtr>"
            for value, test in [*tested, (otherwise, self.words("otherwise"))]
        )
        return _row(f'<mo>{{</mo><mtable displaystyle="true">{"".join(lines)}</mtable>')

    def ellipsis(self) -> str:
        return "<mtext>⋯</mtext>"


MATHML = MathML()


def elements(maths: str) -> str:
    """One <math> for each term, so that a long sum can wrap."""
    return "".join(f'<math displaystyle="true">{term}</math>' for term in maths.split(_BREAK))
