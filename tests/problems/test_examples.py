"""Every file in examples/ opens, saves, reopens and prints."""

import io
import json
import tomllib
from functools import cache

import pytest
from pypdf import PdfReader

import rccourse as rc
from rccourse.classroom import content
from rccourse.problems.loading import calculations, load
from rccourse.report import pdf_sheet, web_sheet
from rccourse.report.outline import compose

FOLDER = content.folder("examples")
NAMES = sorted(path.stem for path in FOLDER.glob("*.toml"))


@cache
def example(name):
    return load(FOLDER / f"{name}.toml")


def test_every_calculation_has_an_example():
    shown = {
        tomllib.loads(path.read_text("utf-8"))["calculation"] for path in FOLDER.glob("*.toml")
    }
    assert shown == set(calculations()), "each needs a file in examples/"


@pytest.mark.parametrize("name", NAMES)
def test_an_example_is_commented_and_round_trips(name, tmp_path):
    assert (FOLDER / f"{name}.toml").read_text("utf-8").startswith("# "), "open with a comment"
    result = example(name)
    result.save(tmp_path / "again.toml")
    again = load(tmp_path / "again.toml")
    assert str(again) == str(result)
    assert again.project == result.project
    json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("summary", [False, True], ids=["in full", "as a summary"])
def test_an_example_prints(name, summary):
    document = compose(example(name), example(name).project, summary=summary)
    pages = PdfReader(io.BytesIO(pdf_sheet.render(document))).pages
    assert f"1 of {len(pages)}" in pages[0].extract_text()
    assert "<svg" in web_sheet.render(document)


@pytest.mark.parametrize(
    ("name", "output", "expected", "ok"),
    [
        ("beam-a", "flexure.As_required", "4.516 in^2", True),
        ("beam-b", "flexure.As_required", "3.782 in^2", False),
        ("beam-a-loads", "Vu", "73.85 kip", True),
        ("beam-a-flexure", "As_required", "4.516 in^2", True),
        ("beam-a-stirrups", "Vc", "91.83 kip", True),
        ("beam-a-deflection", "long_term", "1.249 in", True),
        ("beam-a-cracking", "w", "0.0141 in", True),
        ("case-c", "Mn", "1618.61 kip-in", True),
        ("case-d", "Mn", "5101.40 kip-in", True),
        ("case-e1", "Mn", "1486.27 kip-in", False),
        ("case-e2", "Mn", "1611.76 kip-in", True),
        ("case-e3", "Mn", "2059.89 kip-in", False),
        ("case-e4", "Mn", "2337.06 kip-in", False),
        ("case-f", "Mn", "5885.06 kip-in", True),
        ("case-f-guess", "imbalance", "-71.72 kip", False),
        ("wall", "Mn", "132206 kip-in", True),
        ("column-at-300-kip", "Mn", "259.9 kip-ft", True),
        ("tee-inertia", "Ie", "3272 in^4", True),
        ("tee-span-inertia", "Ie", "10258 in^4", True),
    ],
)
def test_the_worked_examples_give_their_values(name, output, expected, ok):
    found = example(name).outputs()[output].quantity
    assert (found / rc.quantity(expected)).m_as("") == pytest.approx(1, rel=3e-4)
    assert example(name).ok == ok
