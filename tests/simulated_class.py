"""A small template with known answers, and students who fill it in."""

import csv
import json
import re
import zipfile

from rccourse.classroom.homework import notebook
from rccourse.classroom.homework.handin import PROMPT, RECORD
from rccourse.cli import main

# The span is the only draw, so a test can work any student's answers by hand. At 20 ft:
# wu = 1.2 × 1 + 1.6 × 0.5 = 2 kip/ft and Mu = 100 kip-ft. Always, a = 4.412 in, Mn = 289.4 kip-ft.
CELLS = [
    notebook.markdown("# Quiz 1"),
    notebook.code("import rccourse as rc\nhw = rc.Assignment()"),
    notebook.code(
        "for draw in hw.draws():\n"
        '    L = draw.between("10 ft", "30 ft", step="0.25 ft")\n'
        "    break\n"
        "hw.give(L=L)"
    ),
    notebook.markdown("## 1. Find `wu` and `Mu` on a span of {{L}}."),
    notebook.code("%%calc\nwD = 1*kip/ft\nwL = 0.5*kip/ft\nwu = 1.2*wD + 1.6*wL\nMu = wu*L**2/8"),
    notebook.code('hw.ask("wu", wu)\nhw.ask("Mu", Mu, points=2)'),
    notebook.markdown("## 2. Find `a` and `Mn`."),
    notebook.code(
        'section = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", ["3 #9 at 21.5 in"])\n'
        "result = rc.nominal_moment(section)\n"
        'hw.ask("a", result)\nhw.ask("Mn", result, points=3)\nresult'
    ),
    notebook.markdown(r"Why is $\phi < 1$?"),
    notebook.code('hw.explain("why", "Strength is uncertain.", points=3)'),
]

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Essay (77),Current Score
,,,,,Manual Posting,
    Points Possible,,,,,10.00,(read only)
""" + "".join(f'"0{n}, Student",10{n},000{n},s0{n},CE 301,9.00,90.00\n' for n in range(1, 7))


def edited(old, new):
    return [cell | {"source": cell["source"].replace(old, new)} for cell in CELLS]


def write_template(folder, cells=CELLS, name="quiz"):
    path = folder / f"{name}.ipynb"
    path.write_bytes(notebook.write_notebook(cells))
    return path


def rccourse(*arguments):
    return main([str(each) for each in arguments])


def assign(folder, roster=CANVAS, cells=CELLS, term="2027-spring"):
    """The students' notebooks, in the order of their names."""
    options = ["--term", term, "-o", folder / "term"]
    if roster:
        (folder / "roster.csv").write_text(roster, encoding="utf-8")
        options += ["--roster", folder / "roster.csv"]
    assert rccourse("assign", write_template(folder, cells), *options) == 0
    return sorted((folder / "term/students/quiz").iterdir())


def span(path):
    return float(re.search(r"span of ([\d.]+) ft", path.read_text(encoding="utf-8"))[1])


def right_answers(path):
    Mu = 2 * span(path) ** 2 / 8
    return {"wu": "2 kip/ft", "Mu": f"{Mu} kip-ft", "a": "4.41 in", "Mn": "289.4 kip-ft"}


def filled(path, values=None, words=""):
    """The notebook as it would be saved after recording these values, without a kernel."""
    values = right_answers(path) if values is None else values
    saved = json.loads(path.read_bytes())
    for cell in saved["cells"]:
        if "hw.record(" in cell["source"]:
            own = {name: value for name, value in values.items() if f" {name}=" in cell["source"]}
            data = {RECORD: {"format": 1, "values": own}}
            cell["outputs"] = [{"output_type": "display_data", "data": data, "metadata": {}}]
        if words:
            cell["source"] = cell["source"].replace(PROMPT, words)
    return json.dumps(saved).encode()


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def grade(folder, files, *options):
    """Each student's total and notes, from these files as a zip."""
    handins = zipped(folder / "handins.zip", files) if isinstance(files, dict) else files
    assert rccourse("grade", handins, *options, "--key", folder / "term", "-o", folder / "out") == 0
    scores = rows(folder / "out/scores.csv")[1:]
    return [(total if total == "EX" else float(total), notes) for *_, total, notes in scores]
