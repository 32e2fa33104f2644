"""Measures the checker on slips made by changing one token in the lessons' worked solutions.

For the table: `python tests/changed_tokens.py [changes for each token] [seed] [lessons]`.
"""

import random
import re
import sys
from collections import Counter, defaultdict

from lesson_cells import YOUR_WORKING, code_cells, exercises, play, shown_by, worksheet_of

import rccourse as rc
from rccourse.checking import Marking
from rccourse.classroom import content

TOKEN = re.compile(r"\"[^\"]*\"|\d+\.?\d*(?:e-?\d+)?|[^\W\d][\w']*|\*\*|\S")
OPERATORS = ["+", "-", "*", "/", "^", "**"]
SWAPS = [
    ("function", ["min", "max"]),
    ("function", ["floor", "ceil"]),
    ("function", ["sqrt_psi", "sqrt_MPa"]),
    ("function", ["sin", "cos", "tan"]),
    ("unit", ["inch", "ft"]),
    ("unit", ["in", "ft"]),
    ("unit", ["psi", "ksi"]),
    ("unit", ["mm", "m"]),
    ("unit", ["psf", "ksf"]),
]
# The causes that describe each kind of change.
CAUSES = {
    "number": {"wrong-number", "wrong-power", "wrong-input", "copying"},
    "name": {"wrong-symbol", "h-for-d", "a-for-c"},
    "operator": {"sign", "wrong-operator", "wrong-power"},
    "function": {"limit", "rounding-direction", "wrong-function"},
    "unit": {"wrong-number", "wrong-input", "feet-for-inches", "psi-for-ksi", "metric-prefix"},
    "left out": {"missing-factor", "missing-0.85", "missing-phi", "missing-beta1", "missing-term"}
    | {"wrong-power", "sign"},
    "brackets": {"bracket"},
    "function left out": {"wrong-power", "rounding-direction", "wrong-function", "sign"},
}


def changes(formula, names, numbers, rng, each):
    """(kind, changed formula) for every token of a formula."""
    tokens = list(TOKEN.finditer(formula))
    words = [token[0] for token in tokens]

    def put(first, last, new):
        return formula[: tokens[first].start()] + new + formula[tokens[last].end() :]

    def some(options, old):
        options = sorted(set(options) - {old})
        return rng.sample(options, min(each, len(options)))

    for i, word in enumerate(words):
        before, after = ["(", *words][i], [*words, ")"][i + 1]
        is_number, is_name = word[0].isdigit(), word in names and after != "("
        if is_number:
            digit = rng.choice([j for j, letter in enumerate(word) if letter.isdigit()])
            mistyped = word[:digit] + rng.choice("123456789") + word[digit + 1 :]
            for new in some([mistyped, f"{10 * float(word):g}", rng.choice(numbers)], word):
                yield "number", put(i, i, new)
        elif is_name:
            yield from (("name", put(i, i, new)) for new in some(names, word))
        elif word in OPERATORS and before not in "(,":
            same = "^" if word == "**" else word
            yield from (("operator", put(i, i, new)) for new in some(OPERATORS[:5], same))
        for kind, group in SWAPS:
            if word in group and not is_name:
                yield from ((kind, put(i, i, new)) for new in some(group, word))
        if is_number or is_name:
            if before in OPERATORS and (after not in ("^", "**") or before in ("^", "**")):
                if i > 1 and words[i - 2] not in "(,":
                    yield "left out", put(i - 1, i, "")
            elif before in "(," and after == "*":
                of_unit = (
                    is_number
                    and words[i + 2] not in (*names, "(")
                    and words[i + 3 : i + 4] != ["("]
                )
                yield "number" if of_unit else "left out", put(i, i + 1, "")
        if word == "(":
            depths = (
                words[i : j + 1].count("(") - words[i : j + 1].count(")")
                for j in range(i, len(words))
            )
            end = i + next(n for n, depth in enumerate(depths) if not depth)
            inside = formula[tokens[i].end() : tokens[end].start()]
            if not before[0].isalpha():
                yield "brackets", put(i, end, inside)
            elif before in ("sqrt", "abs", "ceil", "floor") and "," not in inside:
                yield "function left out", put(i - 1, i - 1, "")


def slips(data, solution, rng, each):
    """(kind, the line's name, the solution with one change)."""
    assigned = re.compile(
        r"(?m)^\s*([^\W\d][\w']*)(\([\w, ]*\))? *=(?!=) *((?:\"[^\"]*\"|[^#\n])*)"
    )
    names = [found[1] for found in assigned.finditer(data) if not found[2]]
    numbers = re.findall(r"(?<![\w.#])\d+\.?\d*", re.sub(r"#\s.*", "", solution)) or ["2"]
    for found in assigned.finditer(solution):
        start, end = found.span(3)
        if "rc." not in found[3]:
            for kind, formula in changes(found[3], names, numbers, rng, each):
                yield kind, found[1], solution[:start] + formula + solution[end:]
        names = names if found[2] else [*names, found[1]]


def outcome(kind, name, worksheet, marking):
    """What became of one slip, as the counts that it adds to."""
    first = next((each for each in marking.verdicts.values() if each.status != "right"), None)
    if name in worksheet.missing and not marking.first_wrong:
        return ["refused"]  # the worksheet itself stops at this line, and says why
    if first is None:
        return ["harmless"]  # no value that is checked moves by more than the tolerance
    at_fault = marking.first_wrong or first
    right_line = at_fault.name == name and at_fault.status != "blank"
    named = right_line and bool(CAUSES[kind] & set(at_fault.causes))
    return ["trials", *["line"] * right_line, *["cause"] * named]


def measure(solved, each=1, seed=1, misses=None):
    """`solved` gives each exercise's data, solution, and a function that checks a solution."""
    rng, counts = random.Random(seed), defaultdict(Counter)
    for data, solution, checked in solved:
        counts["solutions"].update(["trials", *["passed"] * checked(solution)[1].ok])
        for kind, name, changed in slips(data, solution, rng, each):
            worksheet, marking = checked(changed)
            found = outcome(kind, name, worksheet, marking)
            counts[kind].update(found)
            counts["all"].update(found)
            if misses is not None and "trials" in found and "cause" not in found:
                line = next(new for new in changed.split("\n") if new not in solution.split("\n"))
                misses.append((kind, "line" in found, line, marking))
    return counts


def report(counts):
    rows = ["| Change | Trials | Right line | Right cause | Refused by the worksheet | Harmless |"]
    rows.append("|:--|--:|--:|--:|--:|--:|")
    for kind in ("all", *CAUSES):
        if trials := (count := counts[kind])["trials"]:
            shares = f"{count['line'] / trials:.1%} | {count['cause'] / trials:.1%}"
            rows.append(
                f"| {kind} | {trials} | {shares} | {count['refused']} | {count['harmless']} |"
            )
    solutions = counts["solutions"]
    return "\n".join(
        [*rows, f"\n{solutions['passed']} of {solutions['trials']} solutions pass unchanged."]
    )


def lesson_exercises(paths):
    """Each exercise that ends in `rc.check`, as `measure` takes it."""
    for path in paths:
        sources = code_cells(path)
        for exercise in exercises(path):
            later = [s for i, s in sources.items() if i > exercise.place]
            later = [source for source in later if worksheet_of(source) == exercise.name]
            data, _, solution = exercise.solved.partition(f"{YOUR_WORKING}\n")

            def checked(solution, data=data, later=later, name=exercise.name):
                notebook = play(dict(enumerate([data + solution, *later])), {"rc": rc})
                verdicts = {}
                for _, marking in shown_by(notebook, Marking):
                    verdicts |= marking.verdicts
                return notebook.names[name], Marking(verdicts)

            if any(re.search(rf"rc\.check\([^\n]*\b{exercise.name}\b", each) for each in later):
                yield data, solution, checked


if __name__ == "__main__":
    each, seed, *chosen = [*sys.argv[1:], "1", "1"][: max(2, len(sys.argv) - 1)]
    paths = [path for path in content.lessons() if not chosen or path.name.split("-")[0] in chosen]
    print(report(measure(lesson_exercises(paths), int(each), int(seed))))
