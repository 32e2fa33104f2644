"""What is on the PDF and the web page."""

import html
import io
import re
import sys
import unicodedata
from dataclasses import dataclass
from functools import cache
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader

import rccourse as rc
from rccourse import report
from rccourse.classroom import content
from rccourse.cli import main
from rccourse.figures import Panel, Picture
from rccourse.problems.loading import load
from rccourse.report import outline
from rccourse.report.blocks import Inset, Stated
from rccourse.report.full_working import Printer
from rccourse.report.mathml import MATHML
from rccourse.result import Result, calculation
from rccourse.sheet import typeset
from rccourse.sheet.entries import Check, Heading, Step
from rccourse.sheet.sheet import Sheet
from rccourse.worksheet.cell import run_cell

AWKWARD = '<b>50% & $x_1$ #1 \\ "Peña" {Mn} *a* -- @b // c'


@cache
def example(name):
    return load(content.folder("examples") / f"{name}.toml")


def pages(result, paper=None, **project):
    return PdfReader(io.BytesIO(report.pdf(result, project, paper))).pages


def page(result, **project):
    return report.web_page(result, project).decode()


def squeezed(text):
    return "".join(unicodedata.normalize("NFKC", text).split())


def test_every_page_has_the_title_block_and_its_number():
    sheets = pages(example("beam-a"), title="Beam B2", job="2027-014", designed_by="Student 01")
    for number, sheet in enumerate(sheets, start=1):
        text = sheet.extract_text()
        for wanted in ("Beam B2", "2027-014", "Student 01", "ACI 318-19", "For teaching only"):
            assert wanted in text
        assert f"{number} of {len(sheets)}" in text


@pytest.mark.parametrize(
    ("name", "paper", "width"),
    [("case-d", None, 612), ("case-d", "A4", 595), ("beam-metric", None, 595)],
)
def test_paper_follows_the_units_unless_named(name, paper, width):
    assert round(pages(example(name), paper)[0].mediabox.width) == width


def test_an_awkward_title_prints_as_typed(tmp_path, capsys):
    result = example("case-c")
    details = {"title": AWKWARD, "description": AWKWARD}
    assert pages(result, **details)[0].extract_text().count(AWKWARD) == 2
    heading = re.search("<h1>([^<]*)</h1>", page(result, **details))[1]
    assert html.unescape(heading) == AWKWARD
    assert "<b>50" not in page(result, **details, job=AWKWARD)
    result.save(tmp_path / "c.toml", **details)
    main(["run", str(tmp_path / "c.toml")])
    assert f"Title: {AWKWARD}\n" in capsys.readouterr().out


def test_the_web_page_needs_nothing_else():
    text = page(example("beam-a"))
    assert not re.search(r"<script|<link|<img|<details|src=|href=|url\(|@import", text)
    for maths in re.findall("<math.*?</math>", text):
        ElementTree.fromstring(maths)


def test_folded_working_prints_open_with_its_numbers_and_clauses():
    printed = squeezed("".join(sheet.extract_text() for sheet in pages(example("case-d"))))
    on_the_web = squeezed(re.sub("<[^>]*>", "", page(example("case-d"))))
    for text in (printed, on_the_web):
        for wanted in ("Working for layer 3", "= 122.4 kip", "= 425.1 kip-ft", "22.2.2.4.1"):
            assert squeezed(wanted) in text


def test_a_failed_check_and_its_remedy_are_on_the_first_page():
    result = example("beam-b")
    first = pages(result)[0].extract_text()
    assert "Fails" in first
    assert "checks fail" in first
    assert next(check.remedy for check in result.checks if not check.ok)[:12] in first


def printed_blocks(blocks):
    for block in blocks:
        if isinstance(block, Inset):
            yield from printed_blocks(block.blocks)
        else:
            yield from block.steps if isinstance(block, Stated) else [block]


def test_a_whole_beam_says_everything_and_says_it_once():
    result = example("beam-a")
    chapters = outline.compose(result, {}).chapters
    blocks = [block for chapter in chapters for block in printed_blocks(chapter.blocks)]
    names = [block.symbol.name for block in blocks if isinstance(block, Step)]
    assert [names.count(name) for name in ("fc", "b", "w_self", "As_min")] == [1, 1, 1, 1]

    def values(entries):
        return {(e.symbol.name, f"{e.symbol.value:.6g}") for e in entries if isinstance(e, Step)}

    assert values(blocks) == values(result.sheet.walk())
    assert [block for block in blocks if isinstance(block, Check)] == list(result.checks)


def test_only_a_long_design_has_contents():
    def titles(name):
        return [chapter.title for chapter in outline.compose(example(name), {}).chapters]

    assert titles("continuous-beam")[:3] == ["Inputs", "Contents", "Checks"]
    assert "Contents" not in titles("beam-a")


def test_a_failed_check_beside_the_verdict_names_its_part():
    concerns = outline.compose(example("beam-b"), {}).concerns
    failed = [each.label for each in concerns if isinstance(each, Check)]
    assert [label.partition(": ")[0] for label in failed] == ["Deflection"] * 2


def test_a_line_is_printed_once_and_a_heading_over_nothing_new_is_dropped():
    sheet = Sheet()
    for title, depth in (("First", 2), ("Second", 3), ("First again", 2)):
        sheet.heading(title)
        sheet.let("A", 5 * sheet.given("h", depth, "depth"), "area")
    *new, recalled = Printer().blocks(sheet.entries)
    assert [block.text for block in new if isinstance(block, Heading)] == ["First", "Second"]
    assert [repr(step.symbol) for step in recalled.steps] == ["h = 2", "A = 10"]


@pytest.mark.parametrize(
    ("name", "most_pages", "shown"),
    [
        ("case-d", 1, "3 in² at 15 in"),
        ("beam-b", 2, "8 kip at 7 ft"),
        ("continuous-beam", 5, "2 kip at 53 ft"),
        ("floor-bay", 6, "Cut length"),
    ],
)
def test_a_summary_is_short_and_keeps_every_check(name, most_pages, shown, tmp_path):
    result = example(name)
    for suffix in ("pdf", "html"):
        result.save(tmp_path / f"short.{suffix}", summary=True)
    sheets = [sheet.extract_text() for sheet in PdfReader(tmp_path / "short.pdf").pages]
    web = (tmp_path / "short.html").read_text("utf-8")
    assert len(sheets) <= most_pages
    assert all("(summary)" in sheet for sheet in sheets)
    for text in map(squeezed, ("".join(sheets), re.sub("<[^>]*>", "", web))):
        assert squeezed("the working is left out") in text and squeezed(shown) in text
        assert text.count("✓OK") == sum(check.ok for check in result.checks)
        listed = text.rpartition("Checks")[2]
        for check in result.to_dict()["checks"]:
            for number in re.findall(r"= ([\d.,]+)", check["comparison"]):
                assert number in listed
    assert 'class="side answer"' not in web and 'class="side answer"' in page(result)


def test_a_summary_from_the_command_line(tmp_path, capsys):
    problem = str(content.folder("examples") / "beam-a.toml")
    assert main(["run", problem, "--summary"]) == 0
    printed = capsys.readouterr().out
    assert printed.count("  OK") == len(example("beam-a").checks)
    assert "phiMn = 697.4 kip-ft >= Mu = 633.9 kip-ft" in printed
    assert "the working is left out" in printed and "Rn =" not in printed
    main(["run", problem, "--summary", "-o", str(tmp_path / "a.html")])
    assert "the working is left out" in (tmp_path / "a.html").read_text("utf-8")
    assert "left out. The full" not in page(example("beam-a"))


def test_summary_must_be_true_or_false(tmp_path):
    with pytest.raises(rc.InputError, match="summary"):
        example("case-d").save(tmp_path / "d.pdf", summary="short")


@dataclass(frozen=True, eq=False, repr=False)
class Notepad(Result):
    def picture(self):
        panel = Panel()
        panel.line([0, 1], [0, 1])
        return Picture([[panel]], "A line.")


@calculation
def notepad(cell):
    return Notepad(run_cell(cell, {}))


def test_every_operation_can_be_set_in_both_formats():
    result = notepad(
        "fc = 4*ksi\nx = 2e-7\nk = 1/(3*inch)\nw = (2*inch)**1.5*kip\nspan_to_depth = 12\n"
        "a = abs(-x) + cbrt(8) - log(2) + log10(2)*exp(1)/sin(1) + floor(2.5) + ceil(2.5)\n"
        "b = fc**2 + (-fc)**2\nc = max(sqrt_psi(fc), ceil(fc, 1*ksi))\nx < a\nx > a"
    )
    assert "(4ksi)2+(−4ksi)2" in squeezed(pages(result)[0].extract_text())
    assert "ln" in pages(result)[0].extract_text()
    assert "<mroot>" in page(result)


def test_brackets_survive():
    step = notepad("As = 3\nd = 20\na = 4\nM = As*(d - a/2)").sheet.steps["M"]
    numbers = typeset.step_sides(MATHML, step)[2]
    assert re.sub("<[^>]*>", "", numbers) == "3×(20−42)"
    assert "<mfrac><mrow><mn>4</mn></mrow><mrow><mn>2</mn></mrow></mfrac>" in numbers


def test_without_typst_the_message_says_what_to_do(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "typst", None)
    with pytest.raises(rc.InputError, match="pip install typst"):
        example("case-c").save(tmp_path / "c.pdf")
