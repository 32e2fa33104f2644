"""A lesson's code as someone who works in SI would type it: round sizes, metric bars, 318M."""

import ast
import inspect
import re

import rccourse as rc

UNITS = {
    "in": (25, "mm"), "in^2": (625, "mm^2"), "ft": (0.3, "m"), "kip": (4.5, "kN"),
    "kip-ft": (1.35, "kN-m"), "kip/ft": (15, "kN/m"), "ksi": (7, "MPa"), "psi": (0.007, "MPa"),
    "psf": (0.05, "kPa"), "pcf": (0.16, "kN/m^3"), "in^4": (25**4, "mm^4"),
}  # fmt: skip
BARS = {3: 10, 4: 13, 5: 16, 6: 19, 7: 22, 8: 25, 9: 29, 10: 32, 11: 36, 14: 43, 18: 57}
QUANTITY = re.compile(rf"([\d.]+) ({'|'.join(map(re.escape, UNITS))})(?![\w^/-])")
PRODUCT = re.compile(r"([\d.]+)\*(inch(?:\*\*[24])?|ft|kip(?:[*/]ft)?|[kp]si|p[sc]f)\b")


def in_si(source):
    if source.startswith("%%calc"):
        return PRODUCT.sub(_metric_product, source)
    source = source.replace("0.5 in strands", "12.7 mm strands").replace("ACI 318-", "ACI 318M-")
    source = re.sub(r"\{(\w+)\} in\b(?!\^)", r"{25 * \1} mm", source)
    source = QUANTITY.sub(lambda m: f"{float(m[1]) * UNITS[m[2]][0]:g} {UNITS[m[2]][1]}", source)
    tree = ast.parse(re.sub(r"#(\d+)", lambda m: f"#{BARS[int(m[1])]}", source))
    for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
        called = call.args[0] if ast.unparse(call.func) in ("rc.explore", "rc.sweep") else call.func
        if _takes_an_edition(called) and all(each.arg != "code" for each in call.keywords):
            call.keywords.append(ast.keyword("code", ast.Constant("ACI 318M-19")))
    return ast.unparse(tree)


def _metric_product(match):
    factor, unit = UNITS[match[2].replace("inch", "in").replace("**", "^").replace("*", "-")]
    return f"{float(match[1]) * factor:g}*{unit.replace('^', '**').replace('-', '*')}"


def _takes_an_edition(called):
    name = re.fullmatch(r"rc\.(\w+)", ast.unparse(called))
    return name and "code" in inspect.signature(getattr(rc, name[1])).parameters
