"""A lesson's code as someone who works in SI would type it: round sizes, metric bars, 318M."""

import ast
import inspect
import re
from itertools import accumulate

import rccourse as rc

UNITS = {
    "in": (25, "mm"), "in^2": (625, "mm^2"), "ft": (0.3, "m"), "kip": (4.5, "kN"),
    "kip-ft": (1.35, "kN-m"), "kip/ft": (15, "kN/m"), "ksi": (7, "MPa"), "psi": (0.007, "MPa"),
    "psf": (0.05, "kPa"), "ksf": (50, "kPa"),
    "pcf": (0.16, "kN/m^3"), "in^4": (25**4, "mm^4"),
}  # fmt: skip
BARS = {3: 10, 4: 13, 5: 16, 6: 19, 7: 22, 8: 25, 9: 29, 10: 32, 11: 36, 14: 43, 18: 57}
QUANTITY = re.compile(rf"([\d.]+) ({'|'.join(map(re.escape, UNITS))})(?![\w^/-])")
_MULTIPLIED = r"inch(?:(?:\*\*|\^)[24])?|ft|kip(?:[*/]ft)?|[kp]si|p[sc]f"
PRODUCT = re.compile(rf"([\d.]+)\*({_MULTIPLIED})\b")
VECTOR = re.compile(rf"\[([-\d., ]+)\][* ](in\^[24]|kip-ft|{_MULTIPLIED}|in)\b")


def in_si(source):
    if source.startswith("%%calc"):
        source = source.replace('spiral = "#3"', 'spiral = "10 mm"')  # area("#10") is the US bar
        source = _metric_text(PRODUCT.sub(_metric_product, source.replace(" in²", " in^2")))
        return _with_edition(VECTOR.sub(_metric_vector, source))
    tree = ast.parse(_metric_text(source))
    for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
        called = call.args[0] if ast.unparse(call.func) in ("rc.explore", "rc.sweep") else call.func
        if _takes_an_edition(called) and all(each.arg != "code" for each in call.keywords):
            call.keywords.append(ast.keyword("code", ast.Constant("ACI 318M-19")))
    return ast.unparse(tree)


def _metric_text(source):
    source = source.replace("0.5 in strands", "12.7 mm strands").replace("ACI 318-", "ACI 318M-")
    source = re.sub(r"\{(\w+)\} in\b(?!\^)", r"{25 * \1} mm", source)
    source = QUANTITY.sub(lambda m: f"{float(m[1]) * UNITS[m[2]][0]:g} {UNITS[m[2]][1]}", source)
    return re.sub(r"#(\d+)", lambda m: f"#{BARS.get(int(m[1]), m[1])}", source)


def _metric_vector(match):
    factor, unit = UNITS[_as_text(match[2])]
    numbers = ", ".join(f"{float(number) * factor:g}" for number in match[1].split(","))
    return f"[{numbers}]*{unit.replace('-', '*')}"


def _as_text(product):
    return product.replace("inch", "in").replace("**", "^").replace("*", "-")


def _with_edition(source):
    """A worksheet is not Python, so each call's closing bracket is found by counting."""
    for call in reversed(list(re.finditer(r"(rc\.\w+)\(", source))):
        depths = accumulate((sign == "(") - (sign == ")") for sign in source[call.end() - 1 :])
        end = call.end() - 1 + next(i for i, depth in enumerate(depths) if not depth)
        if _takes_an_edition(ast.parse(call[1])) and "code=" not in source[call.end() : end]:
            source = f'{source[:end].rstrip().rstrip(",")}, code="ACI 318M-19"{source[end:]}'
    return source


def _metric_product(match):
    factor, unit = UNITS[_as_text(match[2])]
    return f"{float(match[1]) * factor:g}*{unit.replace('^', '**').replace('-', '*')}"


def _takes_an_edition(called):
    name = re.fullmatch(r"rc\.(\w+)", ast.unparse(called))
    return name and "code" in inspect.signature(getattr(rc, name[1])).parameters
