"""Reads a lesson's cells, and runs them without a kernel."""

import ast
import json
import re
from functools import cache

from read_back import assert_reads_back

from rccourse.worksheet import run_cell


@cache
def cells(path):
    found = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [cell | {"source": "".join(cell["source"])} for cell in found]


def prose(path):
    text = "\n".join(cell["source"] for cell in cells(path) if cell["cell_type"] == "markdown")
    return re.sub(r"(?s)```.*?```", "", text)


def run(source, names):
    """Runs a cell, and gives the value of its last line."""
    if source.startswith("%%calc"):
        sheet = run_cell(source.partition("\n")[2], names)
        assert_reads_back(sheet)
        return sheet
    *body, last = ast.parse(source).body
    if not isinstance(last, ast.Expr):
        return exec(source, names)
    exec(compile(ast.Module(body, []), "cell", "exec"), names)
    return eval(compile(ast.Expression(last.value), "cell", "eval"), names)
