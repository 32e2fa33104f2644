"""A student who practices: pastes the lines shown, fills them in, and reads the check."""

import json
import re
import subprocess
import sys

import pytest
from simulated_class import CELLS, write_template

import rccourse as rc
from rccourse.classroom.exam import parts
from rccourse.classroom.exam.pdf import Layout, PaperProblem, render
from rccourse.classroom.homework import notebook
from rccourse.classroom.homework.assigning import read_term
from rccourse.classroom.homework.template import bundled, read_template
from rccourse.classroom.practice import _TERM
from rccourse.worksheet.notebook import Notebook

LIVE = [
    *CELLS[:3],
    notebook.markdown("## 1. Load\n\nThe span is {{L}}. Find `wu` and `M_mid`."),
    notebook.code(
        "%%calc solution\nwD = 1 kip/ft\nwL = 0.5 kip/ft\nw_self = 0.25*wD\n"
        "wu = 1.2*(wD + w_self) + 1.6*wL\nMu = wu*L^2/8"
    ),
    notebook.code('hw.ask("wu", solution)\nhw.ask("M_mid", solution, step="Mu")'),
    notebook.markdown("Only for the key.", tags=["solution"]),
    notebook.code('hw.explain("why", "Loads are <uncertain>.")'),
]
RIGHT = "wD = 1 kip/ft\nwL = 0.5 kip/ft\nw_self = 0.25*wD\nwu = 1.2*(wD + w_self) + 1.6*wL"


def pasted(problem, **lines):
    """Runs the cell that the problem says to paste, with these blanks filled."""
    *others, source = re.findall(r"(?s)```python\n(.*?)```", str(problem))
    for name, working in lines.items():
        source = source.replace(f"\n{name} = ...", f"\n{working}")
    page = Notebook({"rc": rc})
    marking = page.run(source, "cell")[-1]
    for i, other in enumerate(() if lines else others):
        if other.startswith("%%calc"):
            page.run(other, f"cell {i}")
    assert [each.text for each in page.problems if each.state == "failed"] == []
    return marking


def statuses(marking):
    return {name: verdict.status for name, verdict in marking.verdicts.items()}


@pytest.fixture
def live(tmp_path):
    return rc.practice(write_template(tmp_path, LIVE), 5)


@pytest.mark.parametrize("path", bundled(), ids=lambda path: path.stem)
def test_every_template_can_be_practiced_and_printed(path):
    """One test, because solving the problem is most of the cost of both."""
    practice = rc.practice(path.stem, 1)
    assert "{{" not in str(practice) and "Homework " not in str(practice)
    assert set(statuses(pasted(practice)).values()) == {"blank"}
    problem = practice._problem
    typed = {part.name: f"{part.name} = {part.right}" for part in problem.numeric}
    assert pasted(practice, **typed).ok

    printed = [part for part in parts.divide(problem) if not part.needs_notebook]
    chosen = [part.number for part in printed if part.asked]
    paper = PaperProblem(path.stem, "", printed, chosen, problem.working, [])
    assert paper.points >= 5
    code = r"rc\.|hw\.|%%|`|\\|\$|\*|\{\{|\bcells?\b|slider|notebook|Python"
    assert not re.findall(code, paper.words)
    layout = Layout("Exam", "2027", has_formulas=True)
    assert render(layout, "", [paper], [[paper]], is_key=False).startswith(b"%PDF")


def test_each_call_is_a_new_problem_and_a_number_brings_one_back(tmp_path):
    path = write_template(tmp_path, LIVE)
    drawn = [rc.practice(path) for _ in range(6)]
    assert len({str(each) for each in drawn}) > 1
    assert len({repr(each) for each in drawn}) == 1
    assert str(rc.practice(path, drawn[0].number)) == str(drawn[0])


def test_no_homework_has_the_seed_of_a_practice_problem():
    assert read_term(_TERM) != _TERM


def test_the_solution_comes_only_on_request(live):
    for secret in ("2.3", "Only for the key", "Loads are &lt;uncertain&gt;"):
        assert secret in str(live.solution())  # 1.2 × 1.25 + 1.6 × 0.5 = 2.3 kip/ft
        assert secret not in str(live).partition("How to answer")[0]


def test_a_right_worksheet_is_right(live):
    assert pasted(live, wu=RIGHT, M_mid="M_mid = wu*L^2/8").ok


def test_a_slip_is_found_on_its_own_line_and_carried(live):
    marking = pasted(live, wu=RIGHT.replace("0.25*wD", "0.25*wL"), M_mid="M_mid = wu*L^2/8")
    assert statuses(marking) == {"w_self": "wrong", "wu": "follows", "M_mid": "follows"}
    assert "wL" in marking["w_self"].hint and "wD" in marking["w_self"].hint


def test_typed_values_may_be_any_step_and_reveal_only_what_was_tried(live):
    assert statuses(live.check(wu="2.3 kip/ft")) == {"wu": "right", "M_mid": "blank"}
    assert live.check(w_self="250 lb/ft")["w_self"].status == "right"
    revealed = live.check(wu="2 kip/ft", reveal=True)
    assert "2.3 kip/ft" in repr(revealed) and list(revealed.verdicts) == ["wu"]


def test_a_template_of_plain_cells_and_results_is_checked_too(tmp_path):
    old = rc.practice(write_template(tmp_path), 1)
    marking = pasted(old, wu="wu = 2 kip/ft", a="a = 3*inch^2*60*ksi/(4*ksi*12*inch)")
    assert statuses(marking) == {"wu": "right", "Mu": "blank", "a": "wrong", "Mn": "blank"}
    assert "0.85" in marking["a"].hint


@pytest.mark.parametrize(
    ("mistake", "advice"),
    [
        (lambda live: rc.practice("flexure"), "02-flexure"),
        (lambda live: rc.practice("all"), "one lesson"),
        (lambda live: rc.practice(2), "one lesson"),
        (lambda live: rc.practice("02-flexure", 0), "number"),
        (lambda live: live.check("mine"), "takes a worksheet"),
        (lambda live: live.check(Vu="3 kip"), "wu and M_mid"),
    ],
)
def test_a_mistake_says_what_would_work(live, mistake, advice):
    with pytest.raises(rc.InputError, match=advice):
        mistake(live)


def test_an_edited_template_is_read_again(tmp_path):
    path = write_template(tmp_path, LIVE)
    assert "The span" in str(rc.practice(path, 1))
    path.write_text(path.read_text(encoding="utf-8").replace("The span", "Its length"), "utf-8")
    assert "Its length" in str(rc.practice(path, 1))
    assert read_template(path).subject == "Quiz 1"


def test_it_shows_its_sketch_with_only_what_a_browser_has(tmp_path):
    sketch = notebook.code('rc.sketch(rc.Beam(L, dead="1 kip/ft"))', tags=["student"])
    path = write_template(tmp_path, [*LIVE[:4], sketch, *LIVE[4:]])
    script = f"""
import json, sys, types
absent = "matplotlib nbformat nbconvert typst mistune jinja2 PIL zmq".split()
sys.modules.update(dict.fromkeys(absent))
shown = []
import rccourse as rc
problem = rc.practice({str(path)!r})
display = lambda data, **_: shown.append(sorted(data))
sys.modules["IPython.display"] = types.SimpleNamespace(display=display)
problem._ipython_display_()
assert problem.check(wu="2 kip/ft").first_wrong and str(problem.solution())
print(json.dumps(shown))
"""
    words, picture = ["text/markdown", "text/plain"], ["image/svg+xml", "text/plain"]
    shown = json.loads(subprocess.check_output([sys.executable, "-c", script]))
    assert shown == [words, picture, words]
