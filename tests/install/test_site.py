"""`rccourse site`, on small notebooks. The real lessons are in tests/browser/test_site.py."""

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from rccourse.classroom.website.mathml import typeset
from rccourse.cli import main
from rccourse.sheet.html import escape


@pytest.fixture
def notebooks(tmp_path):
    (tmp_path / "mis lecciones").mkdir()
    return tmp_path / "mis lecciones"


def write(path, *cells):
    cells = [new_markdown_cell(cell) if isinstance(cell, str) else cell for cell in cells]
    nbformat.write(new_notebook(cells=cells), path)


def build(notebooks):
    return main(["site", str(notebooks), "-o", str(notebooks.parent / "site")])


def page(notebooks, name):
    return BeautifulSoup((notebooks.parent / "site" / name).read_bytes(), "html.parser")


def math(latex, **options):
    return BeautifulSoup(typeset(latex, **options), "html.parser")


def test_units_are_upright_and_symbols_are_not():
    formula = math(r"L = 6\;\mathrm{m}")
    assert [each.text for each in formula("mi")] == ["L"] and formula.mtext.text == "m"


def test_a_long_formula_may_wrap_but_not_inside_brackets():
    pieces = math(r"\displaystyle x = -a + (b - c) \times \frac{d + e}{2}")("math")
    assert [piece.text for piece in pieces] == ["x", "=−a", "+(b−c)", "×d+e2"]


def test_words_in_math_stay_words():
    formula = math(r"\text{<b>bold</b>} < 3")
    assert formula.b is None and formula.text == "<b>bold</b><3"


def test_links_lead_to_pages_and_a_dead_one_is_reported(notebooks, capsys):
    write(notebooks / "1 flexión.ipynb", "# One <&>", "[two](2.ipynb#A-part) [gone](3.ipynb)")
    write(notebooks / "2.ipynb", "# Two", "## A part", "[one](1%20flexi%C3%B3n.ipynb)")
    assert build(notebooks) == 0
    assert "1 flexión.ipynb: 3.ipynb is not on the site" in capsys.readouterr().out
    first, second = page(notebooks, "1 flexión.html"), page(notebooks, "2.html")
    assert [link["href"] for link in first.main("a")] == ["2.html#A-part"]
    assert second.find(id="A-part") and second.main.a["href"] == "1%20flexi%C3%B3n.html"
    assert [link.text for link in page(notebooks, "index.html")("a")] == ["One <&>", "Two"]


def test_the_contents_are_the_front_page_and_nothing_is_left_unlisted(notebooks):
    write(notebooks / "contents.ipynb", "# All of it", "[first](1.ipynb)")
    write(notebooks / "1.ipynb", "# One")
    write(notebooks / "index.ipynb", "# Index")
    assert build(notebooks) == 0
    front = page(notebooks, "index.html")
    assert (front.h1.text, [link.text for link in front("a")]) == ("All of it", ["first", "Index"])


def test_text_stays_text(notebooks, capsys):
    label = r"costs $5 or $6 <i>\alpha"
    outputs = [
        new_output("display_data", {"text/markdown": f"<div>{escape(label)} $x$</div>"}),
        new_output("stream", text="<b>$y$</b>"),
        new_output("error", ename="InputError", evalue="<b>no</b>", traceback=[]),
    ]
    prose = r"`$a$` and $\nonsense{b}$"
    write(notebooks / "1.ipynb", prose, new_code_cell("print('$z$')", outputs=outputs))
    assert build(notebooks) == 0
    shown = page(notebooks, "1.html").main
    assert [each.text for each in shown("math")] == ["x"] and not shown(["b", "i"])
    assert all(text in shown.text for text in (label, "$a$", "$z$", "<b>$y$</b>", "<b>no</b>"))
    assert r"left as it was typed: \nonsense{b}" in capsys.readouterr().out


def test_every_hook_into_nbconverts_markdown_is_called(notebooks):
    """The renderer's methods are not a public interface."""
    prose = (
        "$a$\n\n$$b$$\n\n\\begin{matrix}c\\end{matrix}\n\n<div>$d$</div>\n\n![e](attachment:e.png)"
    )
    attached = {"e.png": {"image/png": "AAAA"}}
    write(notebooks / "1.ipynb", new_markdown_cell(prose, attachments=attached))
    assert build(notebooks) == 0
    shown = page(notebooks, "1.html").main
    assert [each.text for each in shown("math")] == ["a", "b", "c", "d"]
    assert shown.img["src"] == "data:image/png;base64,AAAA"


@pytest.mark.parametrize("first_line", ["", "%%calc ex1\n", "%%calc answer\n"])
def test_a_worked_solution_is_worked_and_typeset(notebooks, capsys, first_line):
    read = "ex1." * ("answer" in first_line)
    lines = f"{first_line}Mu = loads.wu*{read}L^2/8"
    solution = "<details><summary>Worked solution</summary>\n\n```python\n{}\n```\n\n</details>"
    cells = [
        "1/0",
        "%%calc loads\nwu = 2 kip/ft",
        "%%calc ex1\nL = 20 ft\n# Your working\nMu = ...",
    ]
    code = map(new_code_cell, cells)
    write(notebooks / "1.ipynb", *code, solution.format(lines), solution.format("x = nothing"))
    assert build(notebooks) == 0
    right, wrong = page(notebooks, "1.html").select("main > details")
    assert "=100kip-ft" in "".join(each.text for each in right("math"))  # 2 × 20²/8
    assert lines in right.select_one(".source").text
    assert not wrong("math") and "x = nothing" in wrong.text
    assert capsys.readouterr().out.count("a worked solution is left as it was typed") == 1


def test_worksheets_have_pages_and_their_links_and_pictures_hold(notebooks):
    (notebooks / "worksheets").mkdir()
    (notebooks / "own.png").write_bytes(b"own")
    write(notebooks / "1.ipynb", "[w](worksheets/1.ipynb)")
    write(notebooks / "worksheets/1.ipynb", "[back](../1.ipynb) ![a](../own.png)")
    assert build(notebooks) == 0
    worksheet = page(notebooks, page(notebooks, "1.html").main.a["href"]).main
    assert worksheet.a["href"] == "1.html" and worksheet.img["alt"] == "a"


def test_only_pictures_within_the_folder_are_published(notebooks, capsys):
    (notebooks / "own.png").write_bytes(b"own")
    (notebooks.parent / "private.png").write_bytes(b"private")
    write(notebooks / "1.ipynb", "![a](own.png) ![b](../private.png)")
    assert build(notebooks) == 0
    (image,) = page(notebooks, "1.html")("img")
    assert [*notebooks.parent.glob("site/images/*")] == [notebooks.parent / "site" / image["src"]]
    assert (notebooks.parent / "site" / image["src"]).read_bytes() == b"own"
    assert "../private.png is not in the folder" in capsys.readouterr().out


def test_building_again_withdraws_old_pages_and_spares_other_files(notebooks, capsys):
    site = notebooks.parent / "site"
    write(notebooks / "1.ipynb", "# One")
    assert build(notebooks) == 0
    (site / "syllabus.html").write_text("mine")
    (notebooks / "1.ipynb").rename(notebooks / "2.ipynb")
    assert build(notebooks) == 0
    assert {path.stem for path in site.glob("*.html")} == {"index", "2", "syllabus"}

    write(notebooks / "syllabus.ipynb", "# Syllabus")
    assert build(notebooks) == 2
    assert "syllabus.html is in the way" in capsys.readouterr().err
    assert (site / "syllabus.html").read_text() == "mine"


@pytest.mark.parametrize(
    ("text", "cause"), [(None, "holds no notebooks"), ("{", "damaged"), ("[]", "damaged")]
)
def test_bad_input_gets_one_line(notebooks, capsys, text, cause):
    if text:
        (notebooks / "1.ipynb").write_text(text)
    assert build(notebooks) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert cause in message and not (notebooks.parent / "site").exists()
