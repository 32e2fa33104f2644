"""What lesson 17 says will happen, and the retaining wall against a published example."""

import re

import pytest
from lesson_cells import code_cells, play

import rccourse as rc
from rccourse.classroom import content
from rccourse.classroom.homework.scoring import mark_problem
from rccourse.classroom.homework.template import find_templates, read_template

NOTEBOOKS = content.folder("notebooks")


def worksheets(path, *names, **inputs):
    """Runs these worksheets, with some inputs of the first cell retyped."""
    cells = code_cells(NOTEBOOKS / path).items()
    starts = ("import ", *(f"%%calc {name}\n" for name in names))
    sources = {i: text for i, text in cells if text.startswith(starts)}
    first = list(sources)[1]
    for name, value in inputs.items():
        line = rf"(?m)^{name} = [^#\n]*"
        sources[first], found = re.subn(line, f"{name} = {value} ", sources[first])
        assert found == 1
    notebook = play(sources)
    assert notebook.problems == []
    return notebook.worksheets


def failed(result):
    return [check.label for check in result.checks if not check.ok]


def test_a_thinner_footing_fails_one_way_shear_first():
    square = worksheets("17-footings.ipynb", "square")["square"]
    assert square.ok and square.As_min > square.As_req
    thinner = {h: square.call.again(h=f"{h} in") for h in (28, 25, 24)}
    assert set(failed(thinner[28])) == set(failed(thinner[25])) == {"one-way shear"}
    assert "two-way shear" in failed(thinner[24]) and thinner[24].As_req > square.As_req


def test_soil_half_as_strong():
    firm = rc.design_footing(
        "250 kip", "200 kip", "18 in", "4 ksi", "60 ksi", qa="5 ksf", depth="4 ft"
    )
    soft = firm.call.again(qa="2.5 ksf")
    assert 1.45 < soft.B / firm.B < 1.55 and 0.9 < soft.h / firm.h < 1.1
    assert soft.Mu > firm.Mu and soft.As > firm.As


def test_the_homework_accepts_any_adequate_thickness():
    problem = read_template(find_templates(["17-footings"])[0]).work("term", "student")
    thick, thin = (mark_problem(problem, {"h": h})["h"] for h in ("40 in", problem.given["h0"]))
    assert "Adequate" in thick.hint and "one-way shear" in thin.hint


def wall(**inputs):
    return worksheets("worksheets/retaining-wall.ipynb", "wall", "stability", "members", **inputs)


def test_the_retaining_wall_passes_as_it_stands_and_slides_first():
    sheets = wall()
    assert all(each.ok and not each.sheet.warnings for each in sheets.values())
    narrow = sheets["stability"].call.again(B="9 ft")
    assert failed(narrow) == ["sliding"]
    assert sheets["stability"].call.again(B="9 ft", toe="3 ft").FS_slide < narrow.FS_slide


def test_the_retaining_wall_of_mccormac_and_brown():
    """Design of Reinforced Concrete, 9th ed., Example 13.3. The book's wall slides."""
    book = {"H": "21 ft", "B": "11.5 ft", "toe": "3.75 ft", "h_base": "18 in", "t_top": "12 in"}
    book |= {"t_stem": "18 in", "ws": "100 pcf", "ka": 0.32, "qs": "300 psf", "mu": 0.5}
    book |= {"qa": "4 ksf", "count_surcharge": True, "f'c": "3 ksi", "edition": '"318-14"'}
    sheets = wall(**book)
    stability, members = sheets["stability"], sheets["members"]
    printed = [
        (stability.Pa, "9.072 kip/ft"), (stability.M_over, "70.56 kip"),
        (stability.Rv, "20.306 kip/ft"), (stability.M_right, "149.456 kip"),
        (stability.q_toe, "3.48 ksf"), (members.Mu[0], "92.472 kip*ft"),
        (members.As_req[0], "1.46 in^2"), (members.Vu[0], "12.729 kip"),
        (members.phiVc[0], "15.281 kip"),
    ]  # fmt: skip
    for ours, theirs in printed:
        assert (ours / rc.quantity(theirs)).m_as("") == pytest.approx(1, abs=0.003), theirs
    assert (stability.FS_over, stability.FS_slide) == pytest.approx((2.12, 1.12), abs=0.005)
    assert failed(stability) == ["sliding"]
    # By hand: 1.6 × 3.48 ksf × 3.75²/2, and (1.2 × 2.175 + 1.6 × 0.3) ksf × 6.25²/2.
    assert members.Mu[1:].m_as("kip*ft") == pytest.approx([39.15, 60.35], rel=0.003)
    # Under 318-19, with the book's #8 at 6 in: 6 × 0.8856 × (1.58/186)^(1/3) × √3000 × 186.
    today = members.call.again(edition="318-19", s=[6 * 0.6 / 0.79, 6, 6] * rc.quantity("1 in"))
    assert today.phiVc[0].m_as("kip") == pytest.approx(11.05, rel=0.002)
