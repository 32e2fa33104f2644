"""nbval checks a lesson's outputs. These check its words: solutions, numbers, links and form."""

import ast
import json
import re
from functools import cache
from urllib.parse import unquote

import pytest
from lesson_cells import cells, code_cells, exercises, is_live, play, prose, run, worksheet_of

from rccourse.classroom import content

each_lesson = pytest.mark.parametrize("path", content.lessons(), ids=lambda path: path.stem)
PLAIN = [path for path in content.lessons() if not is_live(path)]
each_plain_lesson = pytest.mark.parametrize("path", PLAIN, ids=lambda path: path.stem)
NUMBER = r"(?<![\w.#-])\d[\d,]*(?:\.\d+)?"
UNIT = r"(?:in|ft|kips?|lb|[kp]s[if]|pcf|mm|m|kN|MPa|kPa)\b"


@cache
def worked(path):
    """Runs the lesson with its solutions filled in: the hand checks, the exercises, the sheets."""
    names, by_hand, exercises, sheets, blank = {"display": print}, [], [], [], None
    for cell in cells(path):
        source = cell["source"]
        if cell["cell_type"] == "markdown":
            if source.startswith("<details><summary>Worked solution") and blank:
                own = {name: value for name, value in names.items() if name != "_notebook"}
                for block in re.findall(r"(?s)```python\n(.*?)```", source):
                    sheets.append(repr(run(block, own)))
                call = ast.unparse(ast.parse(blank).body[-1])
                exercises.append(run(re.sub(r"(\w+)=\.\.\.", r"\1=\1", call), own))
                blank = None
        elif "raises-exception" not in cell["metadata"].get("tags", ()):
            shown = run(source, names)
            if "rc.check(" in source and "=..." in source:
                assert blank is None, "an exercise has no worked solution"
                blank = source
            elif "rc.check(" in source and re.search(
                r"=[A-Za-z]\w*[,)]", source.split("rc.check(")[-1]
            ):
                by_hand.append(shown)
    assert blank is None, "an exercise has no worked solution"
    return by_hand, exercises, sheets


@each_plain_lesson
def test_hand_calculations_agree_with_the_library(path):
    by_hand, _, _ = worked(path)
    assert by_hand
    assert [repr(marking) for marking in by_hand if not marking.ok] == []


@each_plain_lesson
def test_worked_solutions_pass_their_own_checks(path):
    _, exercises, _ = worked(path)
    assert exercises
    assert [repr(marking) for marking in exercises if not marking.ok] == []


def solutions(path):
    if not is_live(path):
        return worked(path)[2]
    opening = {i: source for i, source in code_cells(path).items() if source.startswith("import ")}
    notebook = play(opening | {each.place: each.solved for each in exercises(path)})
    return [repr(worksheet.sheet) for worksheet in notebook.worksheets.values()]


@each_lesson
def test_computed_numbers_in_the_prose_stand_in_the_working(path):
    code = [cell for cell in cells(path) if cell["cell_type"] == "code"]
    outputs = (output for cell in code for output in cell["outputs"])
    shown = [
        "".join(out.get("data", {}).get("text/plain") or out.get("text", "")) for out in outputs
    ]
    working = " ".join([*(cell["source"] for cell in code), *shown, *solutions(path)])
    known = {float(number.replace(",", "")) for number in re.findall(NUMBER, working)}
    strays = []
    for number in re.findall(rf"({NUMBER}) {UNIT}", prose(path)):
        digits = number.replace(",", "")
        places = len(digits.partition(".")[2])
        if len(digits.replace(".", "").strip("0")) >= 3 and not any(
            abs(value - float(digits)) <= 0.51 * 10**-places for value in known
        ):
            strays.append(number)
    assert strays == []


@each_lesson
def test_the_lesson_has_the_house_form(path):
    opening, sources = cells(path)[0]["source"], [cell["source"] for cell in cells(path)]
    assert opening.startswith(f"# {path.name.partition('-')[0]} · ")
    assert all(f"**{part}**" in opening for part in ("You will learn", "You need", "Time"))
    assert "## Summary" in sources[-1], "end with a summary"
    explorers = [
        i
        for i, c in enumerate(cells(path))
        if c["cell_type"] == "code" and "rc.explore(" in sources[i]
        if not worksheet_of(sources[i]).startswith(("ex", "my_"))
    ]
    assert explorers
    for i in explorers:
        assert "**Predict.**" in sources[i - 1]
        assert sources[i + 1].startswith("<details><summary>What happens")
    code = [cell for cell in cells(path) if cell["cell_type"] == "code"]
    assert max(cell["source"].count("\n") for cell in code) <= 20, "split a long cell"
    assert all(cell["execution_count"] for cell in code), "refresh the saved outputs"
    assert "application/vnd.jupyter.widget" not in path.read_text(encoding="utf-8")


@each_lesson
def test_links_and_images_lead_somewhere(path):
    targets = re.findall(r"\]\(([^)#:]+)[)#]|src=\"([^\"]+)\"", prose(path))
    assert [
        t for pair in targets for t in pair if t and not (path.parent / unquote(t)).exists()
    ] == []
    assert all(" alt=" in tag for tag in re.findall("<img[^>]*>", prose(path)))


@each_lesson
def test_every_saved_picture_has_alternative_text(path):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    outputs = (output for cell in cells for output in cell.get("outputs", ()))
    for output in (each for each in outputs if "image/png" in each.get("data", {})):
        assert output["metadata"]["image/png"]["alt"]
