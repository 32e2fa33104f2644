"""Reading a typed quantity: `18'-4"`, `2 3/8 in`, `289 k-ft`, `25 N/mm2`.

pint's own parser reads `lb` as a mass, `k` as Boltzmann's constant and `kip-ft` as a
subtraction, and it evaluates arithmetic. So text is read here and pint only converts.
"""

import re
import unicodedata
from functools import lru_cache

from rccourse.errors import InputError, nearest

LONGEST_TEXT = 200
_MOST_UNIT_FACTORS = 6

_SPELLINGS = {
    "inch": 'in inch inches "',
    "foot": "ft foot feet '",
    "yard": "yd yard yards",
    "mm": "mm millimeter millimeters millimetre millimetres",
    "cm": "cm centimeter centimeters centimetre centimetres",
    "m": "m meter meters metre metres",
    "lbf": "lb lbs lbf pound pounds",
    "kip": "k kip kips",
    "N": "n newton newtons",
    "kN": "kn kilonewton kilonewtons",
    "MN": "mn",
    "kgf": "kg kgf",
    "tf": "tf tonf tonnef tonne tonnes",
    **{unit: unit.lower() for unit in ("psi", "ksi", "psf", "ksf", "plf", "klf", "pcf")},
    **{unit: unit.lower() for unit in ("Pa", "kPa", "MPa", "GPa")},
    "day": "day days",
    "week": "week weeks",
    "month": "mo month months",
    "year": "yr yrs year years",
    "percent": "% percent",
}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_RUN_TOGETHER = {
    first + second: (first, second)
    for force in ("k", "kip", "kips", "lb", "lbf", "n", "kn", "mn", "kgf", "tf")
    for length in (("ft", "in") if _UNITS[force] in ("kip", "lbf") else ("m", "cm", "mm"))
    for first, second in ((force, length), (length, force))
    if first + second not in _UNITS and (first == force or length in ("ft", "in"))
}
_AMBIGUOUS = dict.fromkeys(
    ("t", "ton", "tons"), "could be 2000 lb or 1000 kgf: write kip, or tf for the metric tonne"
)

_PASTED = str.maketrans(
    {
        **dict.fromkeys("−‐‑‒–—", "-"),
        **dict.fromkeys("′’‘´`", "'"),
        **dict.fromkeys("″”“", '"'),
        **dict.fromkeys("·⋅•∙", "*"),
        **dict.fromkeys("\u200b\u200c\u200d\u2060\ufeff\u00ad", ""),
        **{vulgar: f" {vulgar}" for vulgar in "½¼¾⅛⅜⅝⅞⅓⅔"},
    }
)
_NUMBER = re.compile(
    r"(?:(?P<whole>\d+)[ -])?(?P<over>\d+) ?/ ?(?P<under>\d+)(?![\d.,])"
    r"|(?P<digits>\d{1,3}(?: \d{3})+(?![\d/])(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)"
    r"(?:e(?P<e>[-+]?\d+)| ?[x×*] ?10 ?\^ ?(?P<ten>[-+]?\d+))?",
    re.ASCII,
)
_FACTOR = re.compile(r"""([a-z]+|['"%])\.?(?: ?\^ ?(-?\d)|(\d))?(?!\d)""")
_FEET_AND_INCHES = re.compile(r"([\d.]+) ?(?:'|ft\.?(?![234]$)|feet|foot)[ ,-]*(\.?\d.*)")
_POWER_WORDS = {"sq": 2, "square": 2, "cu": 3, "cubic": 3}


def tidy(text: str) -> str:
    """Text as typed or pasted, in lower case with plain spaces, signs and quotes."""
    if len(text) > LONGEST_TEXT:
        raise InputError(f"it has {len(text):,} characters, and the limit is {LONGEST_TEXT}")
    text = re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda raised: "^" + raised[0], text).translate(_PASTED)
    text = unicodedata.normalize("NFKC", text).replace("⁄", "/").replace("−", "-")
    return " ".join(text.replace("''", '"').replace("**", "^").lower().split())


@lru_cache(maxsize=1024)
def split_at(text: str) -> list[str]:
    """The parts before and after "at" or "@"."""
    return [part.strip() for part in re.split(r"(?i)@|(?<![a-z])at(?![a-z])", text)]


@lru_cache(maxsize=2048)
def parse(text: str) -> tuple[float, str]:
    """The number, and the unit as pint spells it. Errors give the cause; callers name the input."""
    text = tidy(text)
    sign = -1.0 if text.startswith("-") else 1.0
    text = re.sub(r"^[-+] ?", "", text)
    if compound := _FEET_AND_INCHES.fullmatch(text):
        return sign * _feet_and_inches(compound[1], compound[2]), "foot"
    number = _NUMBER.match(text)
    if not number:
        raise InputError("it does not start with a number")
    unit = _unit(text[number.end() :].strip())
    return sign * _value(number, unit), unit


def _feet_and_inches(feet: str, inches: str) -> float:
    (whole, _), (part, unit) = parse(feet), parse(inches)
    if unit != "inch":
        raise InputError("""feet and inches are written 18'-4" or 18 ft 4 in""")
    if part >= 12:
        raise InputError("the inches after the feet must be fewer than 12")
    return whole + part / 12


def _value(number: re.Match[str], unit: str) -> float:
    if number["under"]:
        if int(number["under"]) == 0:
            raise InputError("its fraction divides by zero")
        return int(number["whole"] or 0) + int(number["over"]) / int(number["under"])
    digits = _with_decimal_point(number["digits"].replace(" ", ""), unit)
    return float(f"{digits}e{number['e'] or number['ten'] or 0}")


def _with_decimal_point(digits: str, unit: str) -> str:
    if re.fullmatch(r"\d+\.?\d*|\.\d+", digits):
        return digits
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits) and not _commas_group(unit):
        raise InputError(
            f"the comma could mark thousands or decimals: write {digits.replace(',', '')} "
            f"or {digits.replace(',', '.')}"
        )
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits):
        return digits.replace(",", "")
    if re.fullmatch(r"\d*,\d+|[1-9]\d{0,2}(\.\d{3})+,\d+", digits):
        return digits.replace(".", "").replace(",", ".")
    raise InputError(f"{digits} is not a number")


def _commas_group(unit: str) -> bool:
    """Those who write US units never write a decimal comma."""
    return bool(re.search("inch|foot|yard|lbf|kip|[pk]s[if]|[pk]lf|pcf", unit))


def _unit(text: str) -> str:
    above, slash, below = re.sub(r"\bper\b", "/", text).partition("/")
    above = "" if slash and above.strip() == "1" else above
    factors = _factors(above)
    if slash:
        divisors = [factor for part in below.split("/") for factor in _factors(part)]
        if not all(part.strip(" ()") for part in below.split("/")):
            raise InputError("a unit is missing after the /")
        factors += [(unit, -power) for unit, power in divisors]
    if len(factors) > _MOST_UNIT_FACTORS:
        raise InputError(f"its unit has more than {_MOST_UNIT_FACTORS} parts")
    return "*".join(unit if power == 1 else f"{unit}**{power}" for unit, power in factors)


def _factors(text: str) -> list[tuple[str, int]]:
    factors: list[tuple[str, int]] = []
    text = text.strip()
    text = text[1:-1] if text[:1] + text[-1:] == "()" else text
    pending = 1
    while text := text.lstrip(" *-×"):
        found = _FACTOR.match(text)
        if not found or (found[2] or found[3]) in ("0", "-0"):
            raise InputError(f"{text!r} is not a unit")
        text = text[found.end() :]
        if found[1] in _POWER_WORDS and text.strip():
            pending = _POWER_WORDS[found[1]]
            continue
        *leading, last = (_named(word) for word in _RUN_TOGETHER.get(found[1], (found[1],)))
        factors += [(unit, 1) for unit in leading]
        factors.append((last, int(found[2] or found[3] or 1) * pending))
        pending = 1
    return factors


def _named(word: str) -> str:
    if word in _UNITS:
        return _UNITS[word]
    if word in _AMBIGUOUS:
        raise InputError(f"{word!r} {_AMBIGUOUS[word]}")
    near = nearest(word, _UNITS)
    hint = f" (did you mean {_UNITS[near]}?)" if near else ""
    raise InputError(f"{word!r} is not a unit{hint}")
