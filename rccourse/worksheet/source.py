"""The text of a cell, as typed or pasted from a textbook, turned into Python's syntax tree.

Each statement is parsed alone, so that a slip in one line leaves the others working.
"""

import ast
import re
import unicodedata
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from textwrap import dedent

from rccourse.errors import InputError
from rccourse.sheet.notation import GREEK, PRIMED
from rccourse.units import grammar

LONGEST_CELL = 20_000  # characters
DEEPEST_BRACKETS = 20
MOST_LEVELS = 100  # of a statement's tree: a sum has one for each term
QUANTITY, UNIT = "__quantity__", "__unit__"  # the calls that `12 in` and `[1, 2] kip` become

_QUOTES = str.maketrans("“”″‘’′\u00a0", "\"\"\"''' ")
_SIGNS = {"−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "÷": "/", "^": "**"}
_SIGNS |= {"≤": "<=", "≥": ">=", "≠": "!=", "√": "~", "…": "..."}  # ~ binds as a root sign does
_LETTERS = {letter: name for name, (letter, _) in GREEK.items()}
_RAISED = "⁰¹²³⁴-⁹"
_TOKEN = re.compile(
    rf"""(?P<prime>f'[a-z]{{1,2}}\b(?!'))
    |(?P<text>f?"(?:\\.|[^"\\])*"|f?'(?:\\.|[^'\\])*')
    |(?P<comment>\#.*)
    |(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)
        (?:\ ?(?P<sign>°|deg\b|%(?!\ *[\w(])|%(?=\ +(?:if|else|and|or)\b)))?
    |(?P<power>⁻?[{_RAISED}]+)
    |(?P<name>[^\W\d{_RAISED}][^\W{_RAISED}]*(?:'[^\W{_RAISED}]*)?)
    |.""",
    re.VERBOSE,
)
_DEFINITION = re.compile(r"(\s*\w+) *\(([\w, ]+)\)\s*=(?!=)")
_RIGHT_SIDE = re.compile(r"""([^#"]*?[<>=≤≥])\s*([-+−]?[\d.½¼¾\[][^#=<>]*?)\s*(:?\s*(?:#.*)?)""")
_MENDS = (
    (r"\d\s*in\b|\*\s*in\b|/\s*in\b", "in a formula the inch is written inch, as in 12*inch"),
    (r"\blambda\b", "Python keeps the word lambda for itself. Write lam"),
    (r"\d['\"]", "in a formula, write feet and inches as 18*ft + 4*inch"),
    (r"^\s*if\b[^:]*[^<>=!]=[^=]", "to compare two values, write =="),
    (r"\S\s+if\b(?!.*\belse\b)", "a choice needs both values, as in a if x > 0 else b"),
    (r"^[^=]*[-+*/(][^=<>!]*=(?!=)", "the left of = must be one name, or a function such as M(x)"),
    (r"=\s*$", "the right of = is empty. Write ... for a value that is still to come"),
    (r"[\d)\]]\s*[A-Za-z√π]|\w\s+\w", "a * is missing, as in 12*ft or 0.85*fc"),
)


@dataclass(frozen=True)
class Statement:
    """One that cannot be read has no `node`, and its `error` says why."""

    number: int
    node: ast.stmt | None
    sets: tuple[str, ...]
    error: str = ""


@dataclass(frozen=True, eq=False)
class Source:
    """`code`, `comments` and `headings` go by line number."""

    statements: tuple[Statement, ...]
    code: Mapping[int, str]
    comments: Mapping[int, str]
    headings: Mapping[int, list[str]]  # the comments that stand alone above a line

    @cached_property
    def sets(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for each in self.statements for name in each.sets))

    @cached_property
    def reads(self) -> tuple[tuple[str, str], ...]:
        nodes = (each.node for each in self.statements if each.node)
        return tuple(dict.fromkeys(pair for node in nodes for pair in names_read(node)))

    def above(self, number: int) -> "Source":
        return replace(self, statements=tuple(s for s in self.statements if s.number < number))

    def label(self, node: ast.stmt | ast.expr) -> tuple[str, str]:
        """A trailing comment is the label; `[9.6.1.2]` at its end is the clause."""
        lines = range(node.lineno, (node.end_lineno or node.lineno) + 1)
        comment = " ".join(filter(None, map(self.comments.get, lines)))
        cited = re.fullmatch(r"(.*?)\s*\[([^\[\]]*\d[^\[\]]*)\]", comment)
        return (cited[1], cited[2]) if cited else (comment, "")


def names_read(node: ast.AST, bound: frozenset[str] = frozenset()) -> Iterator[tuple[str, str]]:
    """Each name, with what follows its dot: ("loads", "Mu"), or ("b", "")."""
    match node:
        case ast.Attribute(value=ast.Name(id=name), attr=part) if name not in bound:
            yield name, part
        case ast.Name(id=name, ctx=ast.Load()) if name not in bound:
            yield name, ""
        case _:
            if isinstance(node, ast.Lambda):
                bound |= {each.arg for each in node.args.args}
            for loop in getattr(node, "generators", ()):
                bound |= set(names_set(loop.target))
            for child in ast.iter_child_nodes(node):
                yield from names_read(child, bound)


def names_set(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
        yield node.id
    elif not isinstance(node, ast.comprehension):
        for child in ast.iter_child_nodes(node):
            yield from names_set(child)


@lru_cache(maxsize=512)
def parse(text: str, first: int = 2) -> Source:
    """`first` is the first line's number: in a notebook the %%calc line comes before it."""
    if len(text) > LONGEST_CELL:
        message = f"a cell may hold {LONGEST_CELL:,} characters. Split this one"
        return Source((Statement(first, None, (), message),), {first: ""}, {}, {})
    code, comments, headings = {}, {}, {}
    groups: list[dict[int, str]] = []
    errors: dict[int, str] = {}
    waiting: list[str] = []
    depth = 0
    for number, line in enumerate(dedent(text).splitlines(), first):
        if re.match(r"\w+ = ", line):  # a bracket left open above must not swallow this line
            depth = 0
        python, comment, depths = _translated(line, whole=depth <= 0)
        code[number] = line[: len(line) - len(comment)].strip()
        words = comment.lstrip("#").strip()
        if not python.strip():
            waiting += [words] if words and depth <= 0 else []
            continue
        comments[number], headings[number], waiting = words, waiting, []
        if not groups or (depth <= 0 and not re.match(r"\s|else\b|elif\b", python)):
            groups.append({})
            depth = 0
        elif depth <= 0 and not re.match(r"if\b", next(iter(groups[-1].values()))):
            groups.append({})
            python = python.lstrip()  # a stray space before a line
        groups[-1][number] = python
        if depth + max(depths) > DEEPEST_BRACKETS:
            errors[number] = f"brackets may be nested {DEEPEST_BRACKETS} deep. Split this line"
        elif bars := re.fullmatch(r"\w+ *= *(\d+) *-? *(#\d+)\b.*", python + comment):
            errors[number] = (
                f'a # starts a label. For the area of these bars, write area("{bars[1]} {bars[2]}")'
                f"; for the number {bars[1]}, put a space after the #"
            )
        depth += depths[-1]
    return Source(tuple(_statement(g, code, errors) for g in groups), code, comments, headings)


def _statement(lines: dict[int, str], code: Mapping[int, str], errors: dict[int, str]) -> Statement:
    first, text = min(lines), "\n".join(lines.get(n, "") for n in range(min(lines), max(lines) + 1))
    guessed = tuple(
        re.findall(r"(?m)^\s*(\w+)\s*=(?!=)", text if text[:2] == "if" else lines[first])
    )
    if faulty := sorted(errors.keys() & lines.keys()):
        return Statement(faulty[0], None, guessed, errors[faulty[0]])
    try:
        node, *more = _tree(text).body
        if more:
            return Statement(first, None, guessed, "write each formula on a line of its own")
        if _levels(node) > MOST_LEVELS:
            raise RecursionError
    except SyntaxError as error:
        number = min(first + (error.lineno or 1) - 1, max(lines))
        mends = (mend for pattern, mend in _MENDS if re.search(pattern, code[number]))
        clear = re.search("never closed|unmatched|indent|expected ':'", error.msg)
        cause = error.msg if clear else next(mends, "this line cannot be read as a formula")
        return Statement(number, None, guessed, cause)
    except (RecursionError, MemoryError, ValueError):
        return Statement(
            first, None, guessed, f"a line may have {MOST_LEVELS} terms. Split this one"
        )
    ast.increment_lineno(node, first - 1)
    if text.rstrip().endswith(";"):
        vars(node)["is_hidden"] = True
    return Statement(first, node, tuple(dict.fromkeys(names_set(node))))


def _tree(text: str) -> ast.Module:
    with warnings.catch_warnings(action="ignore"):
        return ast.parse(text)


def _levels(node: ast.AST) -> int:
    return 1 + max(map(_levels, ast.iter_child_nodes(node)), default=0)


def _translated(line: str, whole: bool) -> tuple[str, str, list[int]]:
    """The code as Python, the comment as typed, and the depth of brackets along the line."""
    straight = line.translate(_QUOTES)
    if whole and (found := _RIGHT_SIDE.fullmatch(straight)) and (typed := _as_typed(found[2])):
        straight = f"{found[1]} {typed}{found[3]}"
    pieces, comment, depths = [], "", [0]
    for token in _TOKEN.finditer(straight):
        if token["comment"]:
            comment = line[-len(token[0]) :]
            continue
        pieces.append(_as_python(token))
        depths.append(depths[-1] + (token[0] in "([{") - (token[0] in ")]}"))
    python = "".join(pieces)
    if whole and (defined := _DEFINITION.match(python)):
        python = f"{defined[1]} = lambda {defined[2]}:{python[defined.end() :]}"
    return python, comment, depths


def _as_python(token: re.Match[str]) -> str:
    if token["sign"]:
        return f"({token['number']}*{UNIT}({'%' if token['sign'] == '%' else 'deg'!r}))"
    if token["power"]:
        return "**" + unicodedata.normalize("NFKC", token[0]).replace("−", "-")
    if token["prime"] or token["name"]:
        return python_name(token[0])
    return _SIGNS.get(token[0], token[0])


def python_name(symbol: str) -> str:
    """f'c is fc, d' is d_prime, β₁ is beta1, φMn is phiMn and εt is eps_t."""
    name = unicodedata.normalize("NFKC", symbol).replace("'", "")
    if name[:1] in _LETTERS and re.match("[a-zA-Z]", name[1:]):
        is_factor = name[0] in "φΔΣ" and re.match("[A-Zf]", name[1:])
        name = name if is_factor else f"{name[0]}_{name[1:]}"
    name = "".join(_LETTERS.get(letter, letter) for letter in name)
    return f"{name}_prime" if "'" in symbol and name.split("_")[0] not in PRIMED else name


def _as_typed(text: str) -> str:
    """`12 in`, `[10 ft, 20 ft]` or `[28, 56] kip-ft` as Python. Empty for anything else."""
    try:
        _tree("".join(map(_as_python, _TOKEN.finditer(text))))
    except SyntaxError:
        pass
    except (RecursionError, MemoryError, ValueError):
        return ""
    else:
        return ""
    if not (vector := re.fullmatch(r"\[([^\[\]]+)\]\s*(.*)", text)):
        return f"{QUANTITY}({text!r})" if _has_unit(text) else ""
    if vector[2]:
        return f"[{vector[1]}]*{UNIT}({vector[2]!r})" if _has_unit(f"1 {vector[2]}") else ""
    items = [item.strip() for item in vector[1].split(",")]
    written = ", ".join(f"{QUANTITY}({item!r})" for item in items)
    return f"[{written}]" if all(map(_has_unit, items)) else ""


def _has_unit(text: str) -> bool:
    try:
        # In a formula, `3 ft - 2 in` would be a subtraction.
        return bool(grammar.parse(text)[1]) and not re.search(r"[a-z] +[-−]|[a-z][-−] *\d", text)
    except InputError:
        return False
