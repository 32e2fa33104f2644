"""The docs' code runs, their links lead somewhere, and the generated pages are current."""

import re
import shutil

import pytest
from generated_docs import PAGES, ROOT

import rccourse as rc
from rccourse.worksheet.notebook import Notebook

DOCUMENTS = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page):
    return re.findall(r"(?ms)^```python\n(.*?)^```", page.read_text(encoding="utf-8"))


@pytest.mark.parametrize("page", list(filter(blocks, DOCUMENTS)), ids=lambda page: page.name)
def test_the_code_runs(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    notebook = Notebook({"rc": rc})
    for block in blocks(page):
        notebook.run(block)
    assert [each.text for each in notebook.problems if each.state == "failed"] == []


@pytest.mark.parametrize("page", DOCUMENTS, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_quotes_the_validation_page():
    readme, page = (
        path.read_text(encoding="utf-8") for path in (DOCUMENTS[0], ROOT / "docs/validation.md")
    )
    values, close = re.search(r"give (\d+) values, of which (\d+)", page).groups()
    assert f"{close} of {values} values" in readme, "bring the count in README.md up to date"


def test_the_readme_lists_every_page():
    readme = DOCUMENTS[0].read_text(encoding="utf-8")
    assert [page.name for page in DOCUMENTS[1:] if f"(docs/{page.name})" not in readme] == []


@pytest.mark.parametrize("page", PAGES)
def test_generated_pages_are_current(page):
    written = (ROOT / page).read_text(encoding="utf-8")
    assert written == PAGES[page](), "run: uv run python tests/generated_docs.py"
