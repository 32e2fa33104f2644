"""A student fills in a notebook in JupyterLab, and the instructor marks it in a browser."""

from playwright.sync_api import expect
from simulated_class import assign, filled, grade

from browser.driving import maths_faults
from rccourse.classroom.homework.handin import PROMPT

_TYPE = """([old, text]) => {
    const cells = jupyterapp.shell.currentWidget.content.widgets.map(c => c.model.sharedModel);
    const index = cells.findIndex(each => each.getSource().includes(old));
    cells[index].setSource(cells[index].getSource().replace(old, text));
    return index;
}"""


def test_from_the_students_keyboard_to_the_gradebook(lab, tmp_path):
    def save():
        lab.page.evaluate("jupyterapp.shell.currentWidget.context.save()")

    def status():
        lab.run_cell(-1)
        return lab.cells()[-1]["outputs"][-1]["data"]["text/plain"]

    def type_in(old, text):
        return lab.page.evaluate(_TYPE, [old, text])

    issued = assign(tmp_path)[0]
    own = lab.server.folder / issued.name
    own.write_bytes(issued.read_bytes())
    lab.open(own.name)
    lab.run_all()
    assert "0 of 5 answers" in status()
    assert lab.errors() == []

    lab.run_cell(type_in("wu = ...\nMu = ...", "wu = 1.5 kip/ft\nMu = wu*L^2/8"))
    lab.run_cell(type_in("a = ...\nMn = ...", "a = 4.41 in\nMn = 180*kip*(21.5*inch - a/2)"))
    type_in(PROMPT, "Materials vary.")
    assert "Mn: Not saved" in status()
    assert maths_faults(lab.page.locator(".jp-Notebook")) == []

    # A correction that is saved but not run is named. Once it is run, the record follows it.
    working = type_in("wu = 1.5 kip/ft", "wu = 2 kip/ft")
    save()
    assert "'wu = 2 kip/ft' has not been run" in status()
    lab.run_cell(working)
    assert "wu: Not saved" in status()
    save()
    assert "Ready to hand in" in status()
    type_in("Materials vary.", "Materials vary, and so does workmanship.")
    assert "Ready to hand in" not in status()
    save()
    lab.close_notebook()

    assert grade(tmp_path, {own.name: own.read_bytes()})[0] == (7, "")
    feedback = (tmp_path / f"out/feedback/{own.stem}.html").read_text(encoding="utf-8")
    assert "<mfrac>" in feedback

    (lab.server.folder / "written.html").write_bytes((tmp_path / "out/written.html").read_bytes())
    lab.page.evaluate("void jupyterapp.commands.execute('docmanager:open', {path: 'written.html'})")
    expect(lab.page.frame_locator(".jp-HTMLViewer iframe").locator("#help")).to_be_visible(
        timeout=30_000
    )
    lab.close_notebook()


def test_the_marking_page_shows_the_marks_in_force(chromium, tmp_path):
    first, second, *_ = assign(tmp_path)
    files = {
        first.name: filled(first, words="Materials vary."),
        second.name: filled(second, {"a": "4 in"}),
    }
    grade(tmp_path, files)
    with chromium.new_context(viewport={"width": 375, "height": 700}) as context:
        page = context.new_page()
        page.goto((tmp_path / "out/written.html").as_uri())
        points = page.locator(".answer input")

        def save_and_grade():
            with page.expect_download() as download:
                page.get_by_role("button", name="Save marks").click()
            download.value.save_as(tmp_path / "marks.csv")
            totals = grade(tmp_path, files, "--marks", tmp_path / "marks.csv")
            page.reload()
            return totals

        page.locator(".answer textarea").fill('=So do "loads", too.')
        for mark in ("2.5", "3", "2.5"):
            points.fill(mark)
            page.reload()
            expect(page.locator("#tally")).to_have_text("1 of 1 marked; 1 not saved")
            assert save_and_grade()[0] == (7 + float(mark), "")
            expect(points).to_have_value(mark)

        for student in page.locator(".student summary").all()[1:3]:
            student.click()
        page.locator('[data-id="102"][data-name="a"] input').fill("0.5")
        page.locator('[data-id="103"][data-name="(excused)"] input').check()
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
        assert save_and_grade()[1:3] == [(0.5, ""), ("EX", "missing, excused")]

        files[first.name] = filled(first, words="Loads vary.")
        assert save_and_grade()[0] == (9.5, "rewritten")
        expect(page.locator(".answer")).to_contain_text("changed after it was marked")
        points.press("Enter")
        assert save_and_grade()[0] == (9.5, "")
        page.locator(".answer summary").click()
        expect(page.frame_locator(".answer iframe").locator("body")).to_contain_text("span of")
    feedback = (tmp_path / f"out/feedback/{first.stem}.html").read_text(encoding="utf-8")
    assert "</b> =So do &#34;loads&#34;, too." in feedback
