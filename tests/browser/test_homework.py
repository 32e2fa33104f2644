"""A student fills in a notebook in JupyterLab, and the instructor marks it in a browser."""

from playwright.sync_api import expect
from simulated_class import assign, grade, right_answers

from browser.driving import maths_faults
from rccourse.classroom.homework.handin import PROMPT

_TYPE = """([old, text]) => {
    const cells = jupyterapp.shell.currentWidget.content.widgets.map(c => c.model.sharedModel);
    const cell = cells.find(each => each.getSource().includes(old));
    cell.setSource(cell.getSource().replace(old, text));
}"""


def save(lab):
    lab.page.evaluate("jupyterapp.shell.currentWidget.context.save()")


def status(lab):
    lab.run_all()
    return lab.cells()[-1]["outputs"][0]["data"]["text/plain"]


def test_from_the_students_keyboard_to_the_gradebook(lab, chromium, tmp_path):
    issued = assign(tmp_path)[0]
    own = lab.server.folder / issued.name
    own.write_bytes(issued.read_bytes())
    lab.open(own.name)
    assert "0 of 5 answers" in status(lab)
    assert lab.errors() == []
    assert maths_faults(lab.page.locator(".jp-Notebook")) == []

    for name, value in right_answers(issued).items():
        lab.page.evaluate(_TYPE, [f" {name}=...", f' {name}="{value}"'])
    lab.page.evaluate(_TYPE, [PROMPT, "Materials vary."])
    assert "Mn: Not saved" in status(lab)
    save(lab)
    assert "Ready to hand in" in status(lab)
    save(lab)
    lab.close_notebook()

    files = {own.name: own.read_bytes()}
    assert grade(tmp_path, files)[0] == (7, "")
    with chromium.new_context() as context:
        page = context.new_page()
        page.goto((tmp_path / "out/written.html").as_uri())
        expect(page.locator(".answer")).to_contain_text("Materials vary.")
        page.locator("input").fill("2.5")
        page.locator("textarea").fill('=So do "loads", too.')
        page.reload()
        expect(page.locator("#tally")).to_have_text("1 of 1 marked")
        with page.expect_download() as download:
            page.get_by_role("button", name="Save marks").click()
        download.value.save_as(tmp_path / "marks.csv")
    assert grade(tmp_path, files, "--marks", tmp_path / "marks.csv")[0] == (9.5, "")
    feedback = (tmp_path / f"out/feedback/{own.stem}.html").read_text(encoding="utf-8")
    assert "</b> =So do &#34;loads&#34;, too." in feedback
