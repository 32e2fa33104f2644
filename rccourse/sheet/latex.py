"""Maths as LaTeX, for the notebook."""

import re

from rccourse.sheet.notation import GREEK, notation

_LETTERS = {letter: command + " " for letter, command in GREEK.values()}
_OPERATORS = {" ": r"\,", "×": r"\times", "<": r"\lt", ">": r"\gt", "<=": r"\le", ">=": r"\ge"}
_OPERATORS |= {"==": "=", "!=": r"\ne", "and": r"\;\text{ and }\;", "or": r"\;\text{ or }\;"}
# Typesetters differ on escapes inside \text, so these stand outside it.
_SPECIAL = {sign: "\\" + sign for sign in "#%_"} | {"Σ": r"\Sigma ", "<": r"\lt ", ">": r"\gt "}
_ENCLOSING = {
    "sqrt": (r"\sqrt{", "}"),
    "cbrt": (r"\sqrt[3]{", "}"),
    "abs": (r"\left\lvert ", r"\right\rvert "),
    "floor": (r"\left\lfloor ", r"\right\rfloor "),
    "ceil": (r"\left\lceil ", r"\right\rceil "),
}
_NAMED = {"log": r"\ln", "log10": r"\log_{10}"}
_UNIT_SIGNS = str.maketrans(
    {"²": "^2", "³": "^3", "⁴": "^4", "·": r"{\cdot}", "-": r"\text{-}", "%": r"\%", "_": r"\_"}
)


def _word(word: str) -> str:
    if word in _LETTERS:
        return _LETTERS[word]
    word = word.replace("_", r"\_")
    return rf"\mathrm{{{word}}}" if len(word) > 2 else word


class Latex:
    stacks_fractions = True

    def symbol(self, name: str) -> str:
        parts = notation(name)
        text = _word(parts.prefix) + _word(parts.base) + "'" * parts.prime
        if parts.subscript:
            text += "_{" + ",".join(map(_word, parts.subscript.split(","))) + "}"
        return text

    def number(self, digits: str) -> str:
        mantissa, _, exponent = digits.replace(",", "{,}").partition("e")
        return rf"{mantissa} \times 10^{{{exponent}}}" if exponent else mantissa

    def with_unit(self, number: str, unit: str) -> str:
        signs = re.sub(r"\^(-?[\d.]+)", lambda m: "^{" + m[1].replace("-", "−") + "}", unit)
        return rf"{number}\;\mathrm{{{signs.translate(_UNIT_SIGNS)}}}"

    def brackets(self, inner: str) -> str:
        return rf"\left({inner}\right)"

    def fraction(self, over: str, under: str) -> str:
        return rf"\frac{{{over}}}{{{under}}}"

    def power(self, base: str, exponent: str) -> str:
        return f"{{{base}}}^{{{exponent}}}" if "'" in base else f"{base}^{{{exponent}}}"

    def negative(self, inner: str) -> str:
        return f"-{inner}"

    def infix(self, operator: str, left: str, right: str) -> str:
        return f"{left} {_OPERATORS.get(operator, operator)} {right}"

    def function(self, name: str, args: list[str]) -> str:
        if name in _ENCLOSING:
            step = f"_{{{args[1]}}}" if args[1:] else ""
            return args[0].join(_ENCLOSING[name]) + step
        return self.applied(_NAMED.get(name, "\\" + name), args)

    def words(self, text: str) -> str:
        pieces = re.split("([#%_Σ<>])", re.sub(r"[$\\{}&^~`*\s]", " ", text))
        return "".join(_SPECIAL.get(piece, rf"\text{{{piece}}}") for piece in pieces if piece)

    def applied(self, head: str, args: list[str]) -> str:
        return head + self.brackets(r",\; ".join(args))

    def cases(self, rows: list[tuple[str, str]], otherwise: str) -> str:
        # No & and no double backslash, which Markdown would change.
        lines = [rf"{value} \quad \text{{if }} {test}" for value, test in rows]
        lines.append(rf"{otherwise} \quad \text{{otherwise}}")
        body = r" \cr ".join(rf"\displaystyle {line}" for line in lines)
        return rf"\left\lbrace \begin{{array}}{{l}} {body} \end{{array}} \right."

    def ellipsis(self) -> str:
        return r"\cdots"


LATEX = Latex()
