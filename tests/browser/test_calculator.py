"""The calculator form, filled in with a keyboard and mouse."""

from pathlib import Path

import pytest
from pypdf import PdfReader

import rccourse as rc
from browser.driving import PATIENCE, said_before

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=PATIENCE * 1000)
TITLE = '<b>50% & $x_1$ #1 \\ "Peña"'


class Form:
    def __init__(self, lab):
        lab.open("calculator.ipynb").run_all()
        self.page, self.root = lab.page, lab.page.locator(".rcf-form")

    def box(self, label):
        return self.root.get_by_label(label, exact=True)

    def click(self, name):
        self.root.get_by_text(name, exact=True).first.click()

    def shows(self, text, where=".rcf-summary"):
        expect(self.root.locator(where)).to_contain_text(text)

    def download(self, name):
        with self.page.expect_download() as download:
            self.click(name)
        return Path(download.value.path())


def fill_in_case_d(form):
    form.box("Shape").select_option("Tee")
    sizes = {"Web width b": 14, "Overall depth h": 20, "Flange width bf": 30}
    for label, value in (sizes | {"Flange thickness hf": 3, "Strength f′c": 3}).items():
        form.box(label).fill(str(value))
    for i, (area, depth) in enumerate([(2, 2), (3, 15), (3, 17)], start=1):
        if i > 1:
            form.click("Add a layer")
        form.box(f"Steel of layer {i}").fill(str(area))
        form.box(f"Depth of layer {i}").fill(str(depth))


def test_case_d_is_typed_saved_and_reopened(lab):
    form = Form(lab)
    fill_in_case_d(form)
    form.shows("5101.4 kip-in")
    form.click("Project details")
    form.box("Title").press_sequentially(TITLE)
    form.box("File name").fill("case-d")
    form.click("Save")
    form.shows("Saved case-d.toml", ".rcf-status")

    form = Form(lab)  # a new kernel, which remembers nothing
    form.shows("289.4 kip-ft")
    form.box("File to open").select_option("case-d.toml")
    form.click("Open")
    form.shows("5101.4 kip-in")
    expect(form.box("Title")).to_have_value(TITLE)

    form.box("Overall depth h").fill("20 i")
    form.shows("Out of date")
    form.shows("5101.4 kip-in")
    form.shows("'i' is not a unit", ".rcf-wrong")
    form.shows("Not saved", ".rcf-status")
    assert not form.page.evaluate("dispatchEvent(new Event('beforeunload', {cancelable: true}))")

    form.box("Overall depth h").fill("20")
    form.box("Material").press("m")  # to Jupyter, this would make the cell Markdown
    form.box("Units").press("ArrowDown")
    form.shows("576.4 kN·m")

    lab.restart_kernel()
    assert "Run the cells above" in said_before(form.root)
    expect(form.root.locator(".rcf-summary")).to_be_hidden()
    assert not lab.errors() + lab.script_errors + lab.outside_requests


def test_upload_download_print_and_copy(lab):
    form = Form(lab)
    with form.page.expect_file_chooser() as chooser:
        form.root.get_by_role("button", name="Upload").click()
    chooser.value.set_files(Path(rc.__file__).parents[1] / "examples" / "wall.toml")
    form.shows("132,206 kip-in")
    form.shows("Opened wall.toml", ".rcf-status")
    assert rc.load(form.download("Download")).Mn.m_as("kip*in") == pytest.approx(132_206, abs=1)

    lab.context.grant_permissions(["clipboard-read", "clipboard-write"])
    form.click("Copy results")
    assert "Mn = 11,017 kip-ft" in form.page.evaluate("navigator.clipboard.readText()")

    form.click("Print")
    assert "Shear wall" in PdfReader(form.download("Download as a PDF")).pages[0].extract_text()
    frame = form.root.locator("iframe").element_handle().content_frame()
    expect(frame.locator("h1")).to_have_text("Shear wall")
    frame.evaluate("void (window.print = () => { window.printed = true })")
    form.click("Send to the printer")
    assert frame.evaluate("window.printed")
    assert not lab.errors() + lab.script_errors + lab.outside_requests
