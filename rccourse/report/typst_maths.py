"""Maths as Typst, for the PDF."""

import re

from rccourse.report.mathml import unit_parts
from rccourse.sheet.notation import notation

_OPERATORS = {" ": "thin", "×": "times", "==": "=", "and": '"  and  "', "or": '"  or  "'}
_BUILT_IN = {"sqrt": "sqrt(", "cbrt": "root(3, ", "abs": "abs(", "floor": "floor(", "ceil": "ceil("}
_NAMED = {"log": "ln", "log10": "attach(log, br: 10)"}
_TIGHT_COMMA = r'#h(0pt)class("normal", \,)#h(0pt)'
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r"})


def string(text: str) -> str:
    """A string literal. Typst reads no markup in one, so any text is safe there."""
    return f'"{text.translate(_ESCAPES)}"'


def _word(word: str) -> str:
    return string(word) if len(word) > 2 else " ".join(word.replace("φ", "ϕ"))


class TypstMaths:
    stacks_fractions = True

    def symbol(self, name: str) -> str:
        parts = notation(name)
        marks = ", tr: primes(#1)" if parts.prime else ""
        if parts.subscript:
            marks += ", br: " + _TIGHT_COMMA.join(map(_word, parts.subscript.split(",")))
        base = f"attach({_word(parts.base)}{marks})" if marks else _word(parts.base)
        return f"{_word(parts.prefix)} {base}".strip()

    def number(self, digits: str) -> str:
        mantissa, _, exponent = digits.partition("e")
        return f"upright({string(mantissa)})" + (f" times 10^({exponent})" if exponent else "")

    def with_unit(self, number: str, unit: str) -> str:
        words = (
            f"attach({string(word)}, tr: {string(power)})" if power else string(word)
            for word, power in unit_parts(unit)
        )
        return f"{number}#h(0.25em){''.join(words)}"

    def brackets(self, inner: str) -> str:
        return f"lr(({inner}))"

    def fraction(self, over: str, under: str) -> str:
        return f"frac({over}, {under})"

    def power(self, base: str, exponent: str) -> str:
        # A second raised mark would replace a prime, unless the two are kept apart.
        is_primed = "primes" in base and not base.startswith("lr(")
        return f"attach({base}{' zws' if is_primed else ''}, tr: {exponent})"

    def negative(self, inner: str) -> str:
        return f"-{inner}"

    def infix(self, operator: str, left: str, right: str) -> str:
        return f"{left} {_OPERATORS.get(operator, operator)} {right}"

    def function(self, name: str, args: list[str]) -> str:
        if name in _BUILT_IN:
            enclosed = f"{_BUILT_IN[name]}{args[0]})"
            return f"attach({enclosed}, br: {args[1]})" if args[1:] else enclosed
        return self.applied(_NAMED.get(name, name), args)

    def words(self, text: str) -> str:
        # `terms` counts brackets, and splits at a sign between ordinary spaces.
        escaped = re.sub("[() ]", lambda sign: f"\\u{{{ord(sign[0]):x}}}", string(text))
        return f"op({escaped})"

    def applied(self, head: str, args: list[str]) -> str:
        return f"{head} " + self.brackets(r"\, thin ".join(args))

    def cases(self, rows: list[tuple[str, str]], otherwise: str) -> str:
        lines = [f'display({value}) & quad "if" {test}' for value, test in rows]
        return f'cases(gap: #0.5em, {", ".join(lines)}, display({otherwise}) & quad "otherwise")'

    def ellipsis(self) -> str:
        return "dots.h.c"


TYPST = TypstMaths()


def terms(maths: str) -> list[str]:
    """Split before each + or − that no bracket encloses, so that a long sum can wrap there."""
    pieces = [""]
    for piece in re.split(r"(?= [-+] )", maths):
        if pieces[-1] and pieces[-1].count("(") == pieces[-1].count(")"):
            pieces.append("")
        pieces[-1] += piece
    return pieces
