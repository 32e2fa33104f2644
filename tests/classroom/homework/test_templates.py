"""Every template in assignments/, found by its file name."""

import io
import json
import math
import re
from contextlib import redirect_stdout
from functools import cache
from itertools import chain, cycle
from pathlib import Path

import nbformat
import pytest
from simulated_class import filled, grade, rccourse

from rccourse.classroom.homework import handout
from rccourse.classroom.homework.assignment import Numeric, Written
from rccourse.classroom.homework.draws import digest
from rccourse.classroom.homework.template import (
    FOR_STUDENT,
    bundled,
    find_templates,
    has_tag,
    read_template,
)
from rccourse.units.numbers import figures
from rccourse.worksheet.notebook import Notebook

DRAWS = 200
PINNED = json.loads(Path(__file__).with_name("pinned_numbers.json").read_bytes())
COPY = handout.Heading("name", "2027-spring", "Student 01", "0123456789ab")

each_template = pytest.mark.parametrize("path", bundled(), ids=lambda path: path.stem)


@cache
def worked(path, student="1"):
    return read_template(path).work("2027-spring", student)


def numeric(problem):
    return [part for part in problem.parts if isinstance(part, Numeric)]


@each_template
def test_every_draw_makes_a_sensible_problem(path):
    """The template's own asserts, which say what kind of problem is meant, run for each draw."""
    template, drawn = read_template(path), set()
    source = "\n".join(cell["source"] for cell in template.cells)
    assert re.search(r"(?m)^assert ", source), "assert what kind of problem is meant"
    shape = [(part.name, part.points) for part in worked(path).parts]
    for student in range(DRAWS):
        problem = template.work("2027-spring", str(student))
        drawn.add(tuple(datum.code for datum in problem.data))
        assert [(part.name, part.points) for part in problem.parts] == shape
        for part in numeric(problem):
            assert math.isfinite(part.right.value), part.name
            assert part.right.value != 0, f"{part.name} is zero, which has no tolerance"
        for datum in problem.data:
            for number in re.findall(r"\d[\d.]*", datum.text):
                assert len(number.replace(".", "").strip("0")) <= 4, f"{datum} is not round"
    assert len(drawn) > 0.85 * DRAWS, "too many students share their numbers"


@each_template
def test_asks_for_numbers_and_for_words(path):
    assert {type(part) for part in worked(path).parts} == {Numeric, Written}, "use ask and explain"


@each_template
def test_right_answers_earn_every_point_and_wild_ones_do_not(path, tmp_path):
    assert rccourse("assign", path.stem, "--term", "2027-spring", "-o", tmp_path / "term") == 0
    [issued] = (tmp_path / "term/students" / path.stem).iterdir()
    parts = numeric(read_template(path).work("2027-spring", ""))
    right = {part.name: str(part.right) for part in parts}
    wild = {p.name: p.right.unit.show(p.right.value * (2.3 + i)) for i, p in enumerate(parts)}
    factors = cycle((-1, 0, 1e7, 1e-7))
    absurd = {part.name: part.right.unit.show(part.right.value * next(factors)) for part in parts}
    files = {f"{i}.ipynb": filled(issued, each) for i, each in enumerate((right, wild, absurd))}
    best, *others = (total for total, _ in grade(tmp_path, files))
    assert best == sum(part.points for part in parts)
    assert max(others) < best / 2


@pytest.mark.parametrize("name", PINNED)
def test_numbers_are_those_of_earlier_releases(name):
    """Classes in progress rely on these. A template whose numbers must change needs a new name."""
    template = read_template(find_templates([name])[0])
    assert fingerprint(template) == PINNED[name]


def fingerprint(template):
    problems = (template.work("2027-spring", str(student)) for student in range(10))
    return " ".join(digest([datum.code for datum in each.data])[:4] for each in problems)


@each_template
def test_student_notebook_holds_no_solution_or_answer(path):
    problem = worked(path)
    raw = handout.student_notebook(problem, COPY).decode()
    notebook = nbformat.reads(raw, as_version=4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    assert set(notebook.metadata) == {"kernelspec", "rccourse"}

    text = "\n".join(cell.source for cell in notebook.cells)
    cells = [ran.cell for ran in problem.cells if ran.cell["cell_type"] == "code"]
    meant = "\n".join(cell["source"] for cell in cells if has_tag(cell, FOR_STUDENT))
    meant += "\n".join(f"{datum.name} = {datum.code}" for datum in problem.data)
    for line in (line.strip() for cell in cells for line in cell["source"].splitlines()):
        if len(line) > 20 and "import " not in line and line not in meant:
            assert line not in text
    for part in problem.parts:
        if isinstance(part, Written):
            assert part.model[:60] not in text
            continue
        answer = figures(abs(part.right.value) / part.right.unit.factor)
        if len(answer.replace(".", "").strip("0")) >= 4:
            assert not re.search(rf"(?<![\d.]){re.escape(answer)}(?!\d)", raw), part.name


@cache
def run_untouched(path, student="1"):
    """Run All in a hand-out: the notebook, and everything that its cells show."""
    cells = json.loads(handout.student_notebook(worked(path, student), COPY))["cells"]
    notebook, printed = Notebook(), io.StringIO()
    with redirect_stdout(printed):
        shown = [notebook.run(c["source"], c["id"]) for c in cells if c["cell_type"] == "code"]
    return notebook, [*chain.from_iterable(shown), printed.getvalue()]


@each_template
def test_student_notebook_runs_on_what_it_is_given(path):
    notebook, shown = run_untouched(path)
    assert not [problem for problem in notebook.problems if problem.state == "failed"]
    assert " recorded\n" in repr(shown)
    for datum in worked(path).data:
        assert datum.name in notebook.names


def revealed(problem, shown):
    """The values asked for that are shown, closely enough to earn their points."""
    # An explorer is not text, and shows what its calculation does.
    assert not [each for each in shown if "Explorer" in type(each).__name__]
    text = "\n".join(str(getattr(each, "sheet", each)) for each in shown)
    text = re.sub(r"\[[\d.]+\]", "", text)  # clauses
    found = set()
    for number, unit in re.findall(r"(?<![\w.#])(\d[\d,]*\.?\d*)(?: ([a-z/][\w/²⁴-]*))?", text):
        for part in numeric(problem):
            size = abs(part.right.value) / part.right.unit.factor
            is_close = math.isclose(float(number.replace(",", "")), size, rel_tol=part.tolerance)
            if is_close and unit == part.right.unit.label:
                found.add(part.name)
    return found


@each_template
def test_running_an_untouched_student_notebook_reveals_no_answer(path):
    """A number may equal one student's answer by chance, but hardly those of three."""
    given_away = {part.name for part in numeric(worked(path))}
    for student in "123":
        if given_away:
            given_away &= revealed(worked(path, student), run_untouched(path, student)[1])
    assert not given_away


def test_an_answer_in_a_starter_would_be_noticed():
    [path] = find_templates(["04-deflection"])
    starter = "rc.deflection(beam, section, sustained=0.3, damageable=True)"
    shown = handout.with_data(worked(path)).run(starter)
    assert revealed(worked(path), shown) == {part.name for part in numeric(worked(path))}


@each_template
def test_student_notebook_uses_live_worksheets(path):
    cells = json.loads(handout.student_notebook(worked(path), COPY))["cells"]
    code = "\n".join(cell["source"] for cell in cells if cell["cell_type"] == "code")
    assert not re.search(r"(?m)^%%calc *$|pyplot|\bplt\.|=\.\.\.,", code)
