"""Pages written from the code and the lessons. Run this file to bring them up to date."""

import inspect
import json
import re
from pathlib import Path
from typing import get_args

from published import CASE_FILES, compare

import rccourse as rc
from rccourse.classroom import content
from rccourse.disk import write_whole
from rccourse.result import Output, Result
from rccourse.units.numbers import figures

ROOT = Path(__file__).parent.parent

VALIDATION = """# Validation

Every example below is a test. {cases} examples give {values} values, of which {close} are
within 1% of the printed figure. The rest are printed to few figures, or have a note that explains
the departure.

Each heading is a file in `tests/cases/`, which has the inputs. Book values were taken from the
book or from the project named as quoting it. Closed forms, invariants and comparisons with other
programs are in [testing](testing.md) and the pages on each topic.

This page is written by `uv run python tests/generated_docs.py`, and a test fails when it is stale.
"""

REFERENCE = """# Reference

Everything here is `rc.name` after `import rccourse as rc`. These names, and `rccourse.units`, are
what later releases keep working; other modules may change. The formats of files are in
[problem files](problem-files.md) and the [instructor's guide](instructor-guide.md).

- A dimensional argument is text or a pint quantity: see [typed input](typed-input.md).
- `code` is `"ACI 318-19"` unless given; also `318-14`, `318-11`, `318-08`, and each as `318M`.
- Depths run from the top face. Positive moment puts the bottom in tension, and compression
  is positive.
- Bad input raises `rc.InputError`, a `ValueError`. A failed check is a result.

| Every result has | |
|:--|:--|
| `ok`, `checks` | Whether every check passes; each with its `label`, `ok`, `clause` and `remedy` |
| `sheet` | The working. `print(result)` shows it as text, with each step's name |
| `figure()` | The drawing, as a matplotlib figure |
| `to_dict()` | Inputs, values and checks, ready for JSON |
| `save(path)` | A `.pdf` or `.html` sheet, or a `.toml` problem file |
| `call.again(**changes)` | The same calculation with some inputs changed |

A `Beam`, `Section` or `Slab` cannot be changed. It has each of its arguments as an attribute,
`replace(**changes)` for a copy with other inputs, and `inputs()` for them all as text.

A value is a pint quantity, a float if it has no unit, or `None` if the problem has no such value.
This page is written from the docstrings by `uv run python tests/generated_docs.py`.
"""

CONTENTS = """# Reinforced concrete design

Each lesson asks a physical question, works it by hand in cells that you can change, and confirms
the answer with the package. Then come sliders, and exercises that check themselves, and as many
practice problems as you like.

**A short course.** Lessons 00 to 07 stand alone: one beam from its loads to its cracks, and then
the strength of any section.

**At any time.** The [symbols and terms](symbols.ipynb) are on one page. The
[calculator](calculator.ipynb) finds a nominal moment with no code. Three worksheets are there
to copy
and change: [beam design](worksheets/beam-design.ipynb),
[section properties](worksheets/section-properties.ipynb) and a
[retaining wall](worksheets/retaining-wall.ipynb).

## Lessons

| Lesson | You will learn | You need | Minutes |
|:--|:--|:--|--:|
{lessons}

## A 14-week semester

Each lesson has an assignment of the same number.

| Week | Lessons | Also |
|--:|:--|:--|
| 1 | 00, 01 | |
| 2 | 01b | A beam test in the laboratory, if there is one |
| 3 | 02 | |
| 4 | 03 | |
| 5 | 04, 05 | |
| 6 | 06 | The design project, 06b, is set |
| 7 | 07 | Assignments 07b and 07c, with the calculator |
| 8 | 08, 09 | Midterm exam, on 01 to 07 |
| 9 | 10 | The design project is due |
| 10 | 11 | |
| 11 | 12 | |
| 12 | 13, 13b | |
| 13 | 17 | |
| 14 | 16 | The floor bay puts the whole course together |

Lessons 14, on moment-curvature, and 15, on prestressed concrete, are electives.

This course is for learning. It is not a design tool, and is not affiliated with ACI.
"""


def contents():
    rows = []
    for path in content.lessons():
        opening = "".join(json.loads(path.read_text(encoding="utf-8"))["cells"][0]["source"])
        found = [
            re.search(pattern, opening)
            for pattern in (
                "# (.*)",
                r"\*\*You will learn\*\* (.*)\.",
                r"\*\*You need\*\* (?:lessons? )?(.*)\.",
                r"\*\*Time\*\* about (\d+)",
            )
        ]
        assert all(found), f"{path.name} must open as docs/architecture.md shows"
        title, aims, needs, minutes = (match[1] for match in found)
        rows.append(f"| [{title}]({path.name}) | {aims} | {needs} | {minutes} |")
    source = CONTENTS.format(lessons="\n".join(rows)).strip().splitlines(keepends=True)
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    notebook = {
        "cells": [{"cell_type": "markdown", "id": "contents", "metadata": {}, "source": source}],
        "metadata": {"kernelspec": kernel, "language_info": {"name": "python"}},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def validation():
    lines, shares = [], []
    for file, cases in CASE_FILES.items():
        lines += ["", f"## {file}"]
        for case in cases:
            code = case.get("inputs", {}).get("code", "")
            about = " ".join(
                [case["source"].rstrip(".") + ".", code and code + ".", case.get("note", "")]
            )
            lines += ["", f"**{case['name']}.** {' '.join(about.split())}", ""]
            lines += ["| Value | Printed | Ours | Difference |", "|:--|--:|--:|--:|"]
            for row in compare(case):
                share = row.ours / row.expected - 1 if row.expected else 0.0
                shares.append(abs(share))
                ours = figures(row.ours if row.expected else round(row.ours, 6), 5)
                difference = f"{round(100 * share + 1e-7, 1) + 0:+.1f}%".replace("+0.0", "0.0")
                lines.append(f"| `{row.output}` | {row.printed} | {ours} | {difference} |")
    count = sum(map(len, CASE_FILES.values()))
    close = sum(share <= 0.01 for share in shares)
    return VALIDATION.format(cases=count, values=len(shares), close=close) + "\n".join(lines) + "\n"


def attributes(result):
    """What a kind of result has, beyond what every result has."""
    own = [each for each in reversed(result.__mro__) if each not in Result.__mro__]
    names = [name for each in own for name in (*vars(each), *inspect.get_annotations(each))]
    names.sort(key=lambda name: not isinstance(getattr(result, name, None), Output))
    common = {*vars(Result), *inspect.get_annotations(Result), "working"}
    return [name for name in dict.fromkeys(names) if name[0] != "_" and name not in common]


def results_of(thing):
    """The kinds of result that a calculation may return; none for anything else."""
    if not hasattr(thing, "is_calculation"):
        return []
    made = inspect.signature(thing, eval_str=True).return_annotation
    assert made is not inspect.Signature.empty, f"annotate what {thing.__name__} returns"
    return get_args(made) or [made]


def _entry(name):
    thing = getattr(rc, name)
    signature = inspect.signature(thing)
    bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
    call = str(inspect.Signature(bare)).replace(", code='ACI 318-19'", ", code=")
    lines = [f"### {name}", "", f"`{name}{call}`", "", inspect.getdoc(thing)]
    for i, result in enumerate(results_of(thing)):
        names = ", ".join(f"`{each}`" for each in attributes(result))
        lines += ["", f"{'Or gives' if i else 'Gives'} {names}."]
    return "\n".join(["", *lines, ""])


def reference():
    names = [name for name in rc.__all__ if name not in ("InputError", "ureg")]
    calculations = [name for name in names if hasattr(getattr(rc, name), "is_calculation")]
    models = [name for name in names if hasattr(getattr(rc, name), "inputs")]
    groups = {
        "Describing a problem": models,
        "Calculations": calculations,
        "Working with results": [name for name in names if name not in (*models, *calculations)],
    }
    return REFERENCE + "".join(
        f"\n## {title}\n" + "".join(map(_entry, group)) for title, group in groups.items()
    )


PAGES = {
    "docs/validation.md": validation,
    "docs/reference.md": reference,
    "notebooks/contents.ipynb": contents,
}

if __name__ == "__main__":
    for page, write in PAGES.items():
        write_whole(ROOT / page, write().encode(), overwrite=True)
