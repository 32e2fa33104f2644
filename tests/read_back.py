"""Reads displayed LaTeX as a student would, and evaluates it with pint.

It shares no code with the package's own evaluation, so a lost bracket or a wrong unit shows.
"""

import ast
import math
import re

import pytest

from rccourse import ureg
from rccourse.sheet import typeset
from rccourse.sheet.entries import Step
from rccourse.sheet.latex import LATEX

_NUMBER = r"\d[\d.]*(?:e-?\d+)?"
_WORDS = {
    r"\left(": "(", r"\right)": ")", r"\times": "*", r",\;": ",",
    r"\left\lvert": "abs(", r"\right\rvert": ")",
    r"\left\lfloor": "floor(", r"\left\lceil": "ceil(", r"\right\rfloor": ")", r"\right\rceil": ")",
    r"\min": "min", r"\max": "max", r"\ln": "log", r"\log_{10}": "log10",
    r"\sin": "sin", r"\cos": "cos", r"\tan": "tan", r"\exp": "exp",
    r"\text{round}": "nearest", r"\text{arctan}": "atan", r"\text{arcsin}": "asin",
    r"\text{arccos}": "acos", r"\gt": ">", r"\lt": "<", r"\ge": ">=", r"\le ": "<=", " = ": " == ",
    r"\;\text{ and }\;": "and", r"\;\text{ or }\;": "or", r"\text{not}": "not",
    r"\text{True}": "True", r"\text{False}": "False",
}  # fmt: skip


def _unit(latex):
    text = latex.replace(r"\text{-}", "*").replace(r"{\cdot}", "*").replace("−", "-")
    text = re.sub(r"\blb\b", "lbf", re.sub(r"[{}\\]", "", text))
    return ureg.Unit("1" + text if text.startswith("/") else text)


def _rounded(rounding):
    def to_step(x, step=1):
        return rounding(round(float(x / step), 9)) * step

    return to_step


class _AsNumbers(ast.NodeTransformer):
    """A comparison in a product is 1 or 0."""

    def visit_Compare(self, node):
        return ast.Call(ast.Name("int"), [self.generic_visit(node)], [])


def evaluate(latex):
    units = []

    def with_unit(found):
        units.append(_unit(found[2]))
        return f"({found[1]}*units[{len(units) - 1}])"

    text = re.sub(r" \\times 10\^\{(-?\d+)\}", r"e\1", latex.replace("{,}", ""))
    braced = r"\{((?:[^{}]|\{[^{}]*\})*)\}"
    # A number and its unit hold together, except under a power, which would take the unit alone.
    assert not re.search(rf"\\;\\mathrm{braced}\^", text)
    text = re.sub(rf"(\\sqrt\{{{_NUMBER}\}}|{_NUMBER})\\;\\mathrm{braced}", with_unit, text)
    text = re.sub(r"\\right\\r(?:floor|ceil) _\{([^{}]*)\}", r", \1)", text)
    for word, python in _WORDS.items():
        text = text.replace(word, python)
    inner = r"\{([^{}]*)\}"
    rules = (
        (rf"\\frac{inner}{inner}", r"((\1)/(\2))"),
        (rf"\\sqrt\[3\]{inner}", r"((\1)**(1/3))"),
        (rf"\\sqrt{inner}", r"((\1)**0.5)"),
        (rf"\^{inner}", r"**(\1)"),
    )
    while "{" in text:
        before = text
        for pattern, python in rules:
            text = re.sub(pattern, python, text)
        assert text != before, f"cannot read {text}"
    names = {name: getattr(math, name) for name in ("sin", "cos", "tan", "exp", "log", "log10")}
    names |= {"units": units, "floor": _rounded(math.floor), "ceil": _rounded(math.ceil)}
    names |= {"nearest": _rounded(lambda x: math.floor(x + 0.5))}
    names |= {name: getattr(math, name) for name in ("asin", "acos", "atan")}
    return ureg.Quantity(eval(ast.unparse(_AsNumbers().visit(ast.parse(text.strip()))), names))


def assert_reads_back(sheet):
    """Every line with numbers put in evaluates to its printed result. Gives how many there were."""
    lines = 0
    for step in (entry for entry in sheet.walk() if isinstance(entry, Step)):
        sides = typeset.step_sides(LATEX, step)
        if len(sides) < 4:
            continue
        worked, printed = evaluate(sides[2]), evaluate(sides[3])
        if printed.magnitude == 0 and step.formula.op in ("add", "sub"):
            largest = max(abs(arg.value) for arg in step.formula.args) / step.symbol.unit.factor
            assert abs(worked.to(printed.units).magnitude) <= 2e-3 * largest, sides
        elif printed.magnitude == 0:
            assert worked.magnitude == pytest.approx(0, abs=1e-9), sides
        else:
            assert worked.to(printed.units).magnitude == pytest.approx(
                printed.magnitude, rel=2e-3
            ), sides
        lines += 1
    return lines
