"""Each layer imports only from those before it."""

import ast
import subprocess
import sys
from pathlib import Path

import rccourse

LAYERS = [
    *("errors", "disk", "units", "sheet", "mechanics", "model", "aci", "figures", "result"),
    *("worksheet", "topics", "checking", "report", "problems", "widgets", "classroom", "serving"),
    *("cli", "__init__", "__main__"),
]
SUBJECTS = [
    *("common", "loads", "flexure", "shear", "service", "development", "columns", "footings"),
    *("prestress", "curvature", "slabs", "beams", "floor"),
]
PACKAGE = Path(rccourse.__file__).parent
# `result.save(...)` is a convenience that hands over to a view.
EXCEPTIONS = {("result.py", "problems")}


def imports():
    for path in PACKAGE.rglob("*.py"):
        relative = path.relative_to(PACKAGE)
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                names = [f"{node.module}.{alias.name}" for alias in node.names]
            else:
                names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            for name in names:
                yield relative.as_posix(), relative.parts[0].removesuffix(".py"), name.split(".")


def test_no_layer_imports_a_later_one():
    upward = {
        (file, name[1])
        for file, layer, name in imports()
        if name[0] == "rccourse" and name[1:] and name[1] in LAYERS
        if LAYERS.index(name[1]) > LAYERS.index(layer)
    }
    assert upward == EXCEPTIONS


def test_no_subject_imports_a_later_one():
    folders = {path.parent.name for path in PACKAGE.glob("topics/*/*.py")}
    assert folders <= set(SUBJECTS)
    upward = {
        (file, name[2])
        for file, layer, name in imports()
        if layer == "topics" and (subject := file.split("/")[1]) in SUBJECTS
        if name[:2] == ["rccourse", "topics"] and name[3:]
        if SUBJECTS.index(name[2]) > SUBJECTS.index(subject)
    }
    assert not upward


def test_mechanics_knows_nothing_of_units_or_sheets():
    used = {tuple(name[:2]) for _, layer, name in imports() if layer == "mechanics"}
    assert {name for name in used if name[0] in ("rccourse", "pint")} == {("rccourse", "mechanics")}


def test_a_result_nobody_displays_loads_nothing_heavy():
    script = (
        "import sys, rccourse as rc;"
        "rc.design_beam(rc.Beam('20 ft', dead='1 klf'), '4 ksi', '60 ksi');"
        "print([name for name in ('matplotlib', 'ipywidgets', 'IPython') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
