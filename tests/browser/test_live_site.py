"""The live site, built and used with every other host blocked: `pytest -m live`.

The first build downloads what the lock file pins. Set EVERY_LESSON=1 to run every notebook.
"""

import json
import os
import re
import shutil
from contextlib import closing

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from simulated_class import assign, right_answers, rows

from browser.driving import maths_faults
from browser.live import Live, hosted, work_through
from rccourse.classroom import content
from rccourse.cli import main

pytestmark = [pytest.mark.install, pytest.mark.live, pytest.mark.xdist_group("live")]

COURSE = content.folder("notebooks")
NOTEBOOKS = [*content.lessons(), *sorted(COURSE.glob("worksheets/*.ipynb"))]
if not os.environ.get("EVERY_LESSON"):
    NOTEBOOKS = [COURSE / "02-flexure.ipynb", NOTEBOOKS[-1]]
NAMES = [path.relative_to(COURSE).as_posix() for path in NOTEBOOKS]
MINE = "my beam ñ.ipynb"
CELLS = [
    "import rccourse as rc",
    "%%calc loads\nL = 30 ft\nwu = 2 kip/ft",
    "%%calc moment\nMu = loads.wu*loads.L^2/8",
    'design = rc.design_flexure(moment.Mu, "14 in", "22 in", "4 ksi", "60 ksi")\ndesign',
    'rc.explore(design, d=("20 in", "30 in"))',
    'design.save("sheet.pdf")',
    'rc.practice("02-flexure")',
    "names = [getattr(rc, name) for name in rc.__all__]",
]


def write_mine(folder, *more):
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    cells = [new_code_cell(source) for source in (*CELLS, *more)]
    nbformat.write(new_notebook(cells=cells, metadata=kernel), folder / MINE)


def build(home, course):
    line = ["site", home / "lessons", "--live", "--handouts", home / "term"]
    assert main([*map(str, line), "-o", str(home / "host" / course)]) == 0


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """An instructor's folders, with the site in host/a."""
    home = tmp_path_factory.mktemp("instructor")
    content.copy_course(home / "lessons", templates=True)
    for path in list((home / "lessons").rglob("*.ipynb")):
        name = path.relative_to(home / "lessons").as_posix()
        if name not in (*NAMES, "calculator.ipynb") and path.parent.name != content.TEMPLATES:
            path.unlink()
    write_mine(home / "lessons")
    assign(home)
    build(home, "a")
    return home


@pytest.fixture
def host(home):
    with hosted(home / "host") as host:
        yield host


@pytest.fixture
def tab(chromium, host):
    with closing(Live(chromium, host)) as tab:
        yield tab
        assert (tab.script_errors, tab.outside_requests) == ([], [])


def test_only_lessons_examples_and_blank_handouts_are_published(home):
    files = home / "host/a/live/files"
    published = {name for name, _ in content.visible_files(files)}
    handouts = {f"homework/quiz/{path.name}" for path in home.glob("term/students/quiz/*")}
    others = {name for name in published if not name.startswith(("examples/", "images/"))}
    assert others == {*NAMES, MINE, "calculator.ipynb", *handouts}


@pytest.mark.parametrize("name", NAMES)
def test_a_page_leads_to_its_notebook_which_runs(tab, host, name):
    page = name.replace("/", "-") if "/" in name else name.removesuffix(".ipynb")
    tab.page.goto(f"{host.url}/a/{page}.html")
    tab.page.get_by_role("link", name="Run this page").click()
    tab.await_notebook(name).await_python()
    work_through(tab)
    assert sum(size for _, size in host.sent) < 25_000_000


def test_a_worksheet_follows_an_edit_and_a_sheet_prints(tab):
    tab.visit("a", MINE).await_python()
    tab.run_all()
    assert tab.errors() == []
    assert tab.page.locator(".jp-RenderedSVG img").first.evaluate("img => img.naturalWidth") > 300
    tab.page.get_by_role("button", name="Print or save as PDF").click()
    assert "225 kip-ft" in tab.page.frame_locator("#rc-print").locator("body").inner_text()

    tab.set_source(1, CELLS[1].replace("30 ft", "20 ft"))
    tab.run_cell(1)  # 2 × 20²/8 = 100
    tab.page.locator(".jp-CodeCell").nth(2).locator("mjx-container", has_text="100").wait_for()
    assert maths_faults(tab.page.locator(".jp-Notebook")) == []
    assert "design_flexure" in " ".join(tab.completions("rc.design_fl"))


def test_the_calculator_works(tab):
    tab.visit("a", "calculator.ipynb").await_python().run_all()
    tab.page.locator(".jupyter-widgets svg[role=img]").first.wait_for()
    assert tab.errors() == []


def test_homework_done_here_and_downloaded_is_graded(tab, host, home):
    handout = min(home.glob("term/students/quiz/*"))
    tab.page.goto(f"{host.url}/a/index.html")
    tab.page.get_by_text("quiz", exact=True).click()
    tab.page.get_by_role("link", name=handout.stem).click()
    tab.await_notebook(f"homework/quiz/{handout.name}").await_python()
    for index, source in enumerate(tab.sources()):
        for name, value in right_answers(handout).items():
            source = re.sub(rf"(?m)^( +{name}=)[^,]+", rf'\1"{value}"', source)
        tab.set_source(index, source)
    tab.run_all()
    tab.await_saved()
    tab.run_cell(-1)
    assert "4 of 5 answers are saved" in str(tab.cells()[-1]["outputs"])
    with tab.page.expect_download() as download:
        tab.press("Download")
    download.value.save_as(home / "handed in" / download.value.suggested_filename)
    line = ["grade", home / "handed in", "--key", home / "term", "-o", home / "graded"]
    assert main([*map(str, line)]) == 0
    header, *students = rows(home / "graded/scores.csv")
    assert max(float(row[-2]) for row in students) == 1 + 2 + 1 + 3, header


def test_work_survives_a_reload_and_a_new_build_and_stays_in_its_course(tab, home):
    shutil.copytree(home / "host/a", home / "host/b")
    told = tab.page.get_by_text("saved only in this browser")
    tab.visit("b", MINE)
    told.wait_for()
    tab.page.get_by_role("button", name="Got it").click()
    tab.set_source(0, "# my work")
    tab.await_saved()
    assert tab.visit("a", MINE).sources() == CELLS

    write_mine(home / "lessons", "# new")
    (home / "lessons/calculator.ipynb").unlink()
    build(home, "b")
    assert not list(home.glob("host/b/**/calculator.*"))
    tab.visit("b", MINE).page.get_by_text("There is a newer version").wait_for()
    tab.page.reload()
    assert tab.await_notebook(MINE).sources() == ["# my work", *CELLS[1:]]
    tab.page.get_by_text("There is a newer version").wait_for()
    assert not told.count()

    tab.press("Original")
    tab.page.get_by_role("button", name="Go back").click()
    tab.page.locator(".jp-Notebook").get_by_text("# new").wait_for()
    assert tab.sources() == [*CELLS, "# new"]
    kept = tab.page.evaluate(
        "path => jupyterapp.serviceManager.contents.get(path, {content: true})",
        MINE.replace(".ipynb", "-mine.ipynb"),
    )
    assert kept["content"]["cells"][0]["source"] == "# my work"

    def record(course):
        files = json.loads((home / "host" / course / ".rccourse-site.json").read_bytes())["files"]
        runtime = [name for name in files if name.startswith(("live/pyodide/", "live/build/"))]
        return {name: (home / "host" / course / name).read_bytes() for name in runtime}

    assert record("a") == record("b")  # a second build gives the same bytes
