"""`rccourse exam`, read back from its PDFs. test_practice.py prints every bundled template."""

import base64
import io
import re
import unicodedata

import pytest
from PIL import Image
from pypdf import PdfReader
from simulated_class import CELLS, edited, rccourse, write_template

from rccourse.classroom.homework.notebook import code, markdown
from rccourse.report.notebook_text import entries

QUIZ = [
    *CELLS[:3],
    markdown("## 1. Load\n\nThe span is {{L}}. Find `wu` and `Mu`."),
    code("%%calc solution\nwu = 1.2*1*kip/ft + 1.6*0.5*kip/ft\nMu = wu*L^2/8  # midspan moment"),
    code('hw.ask("wu", solution)\nhw.ask("Mu", solution, points=2)'),
    markdown("## 2. Shear\n\nFind `Vu` for #9 bars."),
    code("%%calc solution\nVu = wu*L/2  # end shear\nidle = 2*Vu  # not needed"),
    code('hw.ask("Vu", solution, points=4)'),
    markdown("Why?"),
    markdown("Be generous.", tags=["solution"]),
    code('hw.explain("why", "By symmetry.", points=3)'),
]


def text(path):
    words = " ".join(page.extract_text() for page in PdfReader(path).pages)
    return " ".join(unicodedata.normalize("NFKC", words).replace("\u2060", "").split())


def span(path):
    return float(re.search(r"span (?:is|of) ([\d.]+) ft", text(path))[1])


@pytest.fixture
def exam(tmp_path):
    def run(*options, cells=QUIZ, parts=""):
        template = f"{write_template(tmp_path, cells)}{parts}"
        return rccourse("exam", template, "--term", "2027", "-o", tmp_path / "out", *options)

    run.paper, run.key = (
        tmp_path / "out/papers/exam-2027.pdf",
        tmp_path / "out/keys/exam-2027-key.pdf",
    )
    run.files = lambda: {p.name: p.read_bytes() for p in tmp_path.glob("out/*/*.pdf")}
    return run


def test_each_version_has_its_own_numbers_and_a_key_that_works_them(exam):
    assert exam("--versions", 3) == 0
    spans = set()
    for letter in "abc":
        paper = exam.paper.with_stem(f"exam-2027-{letter}")
        L, asked, key = span(paper), text(paper), text(exam.key.with_stem(f"{paper.stem}-key"))
        spans.add(L)
        assert f"Version {letter.upper()}" in asked and "Name" in asked and "/ 10" in asked
        assert "1.128" in asked  # the table of bars
        moment = float(re.findall(r"= ?([\d.]+) ?kip-ft", key)[-1])
        assert moment == pytest.approx(2 * L**2 / 8, rel=1e-3)
        for secret in ("kip-ft", "midspan moment", "By symmetry", "Be generous", "Key"):
            assert secret in key and secret not in asked
    assert len(spans) == 3


def test_the_numbers_repeat_and_fewer_versions_leave_no_old_paper(exam):
    exam("--versions", 3)
    before = exam.files()
    exam("--versions", 2)
    assert exam.files() == {name: pdf for name, pdf in before.items() if "-c" not in name}


def test_another_title_is_another_exam_in_the_same_folder(exam):
    exam("--versions", 2)
    exam("--versions", 2, "--title", "Final")
    first, second = (
        [span(exam.paper.with_stem(f"{title}-2027-{letter}")) for letter in "ab"]
        for title in ("exam", "final")
    )
    assert first != second


def test_versions_that_cannot_differ_are_refused(exam, capsys):
    fixed = [c | {"source": c["source"].replace('"30 ft"', '"10 ft"')} for c in QUIZ]
    assert exam("--versions", 2, cells=fixed) == 2
    assert "no version B that differs" in capsys.readouterr().err
    assert not exam.paper.parents[1].exists()


def test_a_users_file_is_kept_and_nothing_else_is_written(exam, capsys):
    exam.key.parent.mkdir(parents=True)
    exam.key.write_bytes(b"mine")
    assert exam() == 2
    assert "was not written by rccourse" in capsys.readouterr().err
    assert exam.files() == {exam.key.name: b"mine"}


def test_a_skipped_part_gives_its_data_and_answers_to_a_later_one(exam):
    exam(parts=":2")
    paper = text(exam.paper)
    assert "/ 7" in paper and "worked for you" in paper and span(exam.paper)
    assert re.search(r"= ?2 ?kip/ft", paper)
    exam(parts=":1")
    assert "/ 3" in text(exam.paper) and "Shear" not in text(exam.paper)


def test_the_formula_sheet_has_what_leads_to_the_answers_and_no_value(exam):
    exam("--formulas")
    sheet = text(exam.paper).partition("Formula sheet")[2]
    assert "midspan moment" in sheet and "end shear" in sheet
    assert "not needed" not in sheet and "kip" not in sheet and " ft" not in sheet


def test_what_needs_a_notebook_is_left_out_and_reported(exam, capsys):
    slider = code("rc.explore(rc.Beam(L))", tags=["student"])
    advice = markdown("It is simply\nsupported. Type `x = 1` in the\ncell below. Draw it.")
    cells = [*QUIZ[:4], advice, *QUIZ[4:7], slider, *QUIZ[7:]]
    assert exam(cells=cells) == 0
    paper, said = text(exam.paper), capsys.readouterr().out
    assert "It is simply supported. Draw it." in paper and "Shear" not in paper
    assert "Part 2 is left out" in said and "Type `x = 1` in the cell below." in said
    assert exam(cells=cells, parts=":2") == 2
    slider["metadata"]["tags"].append("notebook")
    assert exam(cells=cells, parts=":2") == 0 and "Shear" in text(exam.paper)


def test_a_number_that_only_the_notebook_states_is_printed(exam):
    exam(cells=edited("on a span of {{L}}", "for the beam"))
    assert re.search(r"Take L ?= [\d.]+ ft", text(exam.paper))
    assert "289.4" in text(exam.key)  # this template has plain cells and a library result


def test_text_stays_text_and_an_attached_picture_is_printed(exam, capsys):
    odd, picture = '#panic("no") @x <y> \\ ] "', io.BytesIO()
    Image.new("RGB", (40, 20), "red").save(picture, "png")
    attached = {"a.png": {"image/png": base64.b64encode(picture.getvalue()).decode()}}
    cell = markdown('Cost #panic("x") [a] // b ![A plan](attachment:a.png)')
    cells = [*QUIZ[:4], cell | {"attachments": attached}, *QUIZ[4:]]
    assert exam("--title", odd, "--paper", "A4", "--no-room", cells=cells) == 0
    (paper,) = exam.paper.parent.iterdir()
    assert odd in text(paper) and 'Cost #panic("x") [a] // b' in text(paper)
    (page,) = PdfReader(paper).pages
    assert len(page.images) == 1 and round(page.mediabox.width) == 595
    attached["a.png"]["image/png"] = "AAAA"
    assert exam(cells=cells) == 2 and "cannot be typeset" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "parts", "advice"),
    [
        (("--versions", 0), "", "--versions"),
        (("--versions", 27), "", "26"),
        (("--title", "?"), "", "short name"),
        ((), ":7", "Its parts are 1 and 2"),
        ((), ":one", "02-flexure:1,3"),
    ],
)
def test_bad_input_says_what_would_work(exam, capsys, options, parts, advice):
    assert exam(*options, parts=parts) == 2
    assert advice in capsys.readouterr().err


@pytest.mark.parametrize(
    ("latex", "printed"),
    [
        (r"\frac23 f_y", "(2/3){f_y}"),
        (r"\tfrac78 d", "(7/8){d}"),
        (r"{\dfrac{7}{8}} d", "(7/8){d}"),
        (r"\frac{a}{bc} + 1", "{a}/({b}{c}) + 1"),
        (r"\frac{a}{b}^2", "({a}/{b})²"),
        (r"\sqrt[3]{A}", "∛({A})"),
    ],
)
def test_math_on_one_line_keeps_its_meaning(latex, printed):
    assert [each.text for each in entries(f"${latex}$")] == [printed]
