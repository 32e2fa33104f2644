"""What only a browser can show: dropped steps, a steady page, the keyboard, and reruns."""

import re

import pytest
from playwright.sync_api import expect

from browser.driving import PATIENCE, said_before

SETUP = """
import time, ipywidgets, rccourse as rc
B = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", ["3 #9 at 21.5 in"])
calls, delay = [], [0]

def strength(As, d, code):
    calls.append(As)
    time.sleep(delay[0])
    return rc.nominal_moment(B.replace(layers=[(As, d)]), code=code)
"""
SLIDERS = """
rc.explore(
    strength, As=("1 in^2", "9 in^2"), d=("20 in", "23 in"), code=["318-19", "318-14"]
).set(As="3 in^2")
"""
WORKSHEET = "%%calc beam\nL = 20 ft\nw = 2 kip/ft\nMu = w*L^2/8"
WATCH = """root => {
    window.seen = [];
    new MutationObserver(() => seen.push({
        height: root.offsetHeight,
        pictures: root.querySelectorAll('svg[role]').length,
        c: parseFloat(root.querySelector('[data-name=c] b').textContent),
    })).observe(root.querySelector('.rc-frame'), {childList: true, subtree: true});
}"""
expect.set_options(timeout=PATIENCE * 1000)


@pytest.fixture(scope="module")
def opened(lab):
    lab.open(lab.write("sliders.ipynb", SETUP, SLIDERS)).run_all()


@pytest.fixture
def explorer(lab, opened):
    lab.run_cell(1)
    lab.evaluate("calls.clear() or delay.__setitem__(0, 0)")
    return lab.explorers()[0]


def test_a_quick_drag_drops_stale_steps_and_ends_on_the_last(lab, explorer):
    explorer.press("Home")
    lab.evaluate("calls.clear() or delay.__setitem__(0, 1.0)")
    explorer.root.evaluate(WATCH)
    explorer.drag(1.0, steps=32)
    assert explorer.numbers()["Mn"] == "614 kip-ft"
    expect(explorer.sheet.locator("math mn", has_text="614").first).to_be_attached()
    seen = lab.page.evaluate("seen")
    assert len({(frame["height"], frame["pictures"]) for frame in seen}) == 1
    assert [frame["c"] for frame in seen] == sorted({frame["c"] for frame in seen})
    assert int(lab.evaluate("len(calls)")) == len(seen) < 16


def test_five_runs_of_a_cell_leave_one_explorer_and_one_redraw(lab, explorer):
    count = "len(ipywidgets.widgets.widget._instances)"
    before = lab.evaluate(count)
    for _ in range(5):
        lab.run_cell(1)
    lab.evaluate("calls.clear()")
    lab.explorers()[0].press("ArrowRight")
    assert (lab.evaluate("len(calls)"), lab.evaluate(count)) == ("1", before)
    assert lab.errors() == lab.script_errors == []


def test_everything_works_by_keyboard_alone(lab, explorer):
    keys, root = lab.page.keyboard, explorer.root
    Mn = root.locator("[data-name=Mn] .rc-value")

    def tab_to(target, key="Tab"):
        for _ in range(12):
            keys.press(key)
            if target.evaluate("node => node === document.activeElement"):
                return
        pytest.fail("Tab never reached it")

    for key, As in [
        ("ArrowUp", "3.25"),
        ("ArrowRight", "3.5"),
        ("ArrowDown", "3.25"),
        ("ArrowLeft", "3"),
    ]:
        explorer.press(key)
        expect(explorer.boxes.first).to_have_value(f"{As} in²")
        expect(explorer.handles.first).to_be_focused()
        expect(explorer.handles.first).to_have_accessible_name(re.compile("^As"))
    tab_to(explorer.boxes.first)
    keys.type("4.1\n")
    expect(Mn).to_have_text("378.9 kip-ft")  # 246 × (21.5 − 3.015) / 12

    tab_to(explorer.boxes.nth(1))
    keys.type("30\n")
    expect(root.get_by_role("alert")).to_contain_text("outside the section")
    keys.press("ControlOrMeta+a")
    keys.type("21.5\n")
    expect(Mn).to_have_text("378.9 kip-ft")

    tab_to(root.locator(".rc-control select"))
    keys.press("ArrowDown")
    expect(explorer.sheet).to_contain_text("ACI 318-14")
    for name, key, shows in [
        ("Pin", "Space", ".rc-aside"),
        ("Python", "Enter", ".rc-source pre"),
        ("Trend", "Space", ".rc-trend"),
    ]:
        tab_to(explorer.button(name))
        keys.press(key)
        expect(root.locator(shows).first).to_be_visible()
    tab_to(root.locator(".rc-axis select").first)
    keys.press("End")
    expect(root.locator(".rc-trend svg[role]")).not_to_have_attribute("aria-label", "c against As.")

    lab.context.grant_permissions(["clipboard-read", "clipboard-write"])
    tab_to(explorer.button("Copy"))
    keys.press("Enter")
    expect(explorer.button("Copied")).to_be_visible()
    assert "4.1 in^2" in lab.page.evaluate("navigator.clipboard.readText()")
    tab_to(explorer.button("Reset"), "Shift+Tab")
    keys.press("Enter")
    expect(explorer.boxes.first).to_have_value("5 in²")


def test_a_click_on_a_fold_opens_its_working(lab, opened):
    lab.append_and_run('rc.explore(rc.interaction_diagram, B, fc=("3 ksi", "6 ksi"))')
    explorer = lab.explorers()[-1]
    explorer.sheet.get_by_role("button", name="Working: balanced").click()
    expect(explorer.sheet.locator("h2")).to_contain_text("Working: balanced")
    explorer.root.locator(".rc-page select").select_option(index=0)
    expect(explorer.sheet.locator("h2")).to_contain_text("Interaction diagram")


def test_a_worksheets_lines_follow_a_slider_and_an_edit(lab, opened):
    lab.append_and_run(WORKSHEET)
    lab.append_and_run('rc.explore(beam, L=("10 ft", "40 ft"))')
    explorer = lab.explorers()[-1]
    lines = explorer.root.locator(".rc-lines")
    explorer.press("End")
    expect(lines).to_contain_text("400")  # 2 × 40² / 8
    lab.edit_and_run(-2, WORKSHEET.replace("2 kip/ft", "3 kip/ft"))
    expect(lines).to_contain_text("600")
    assert "Out of date" not in str(lab.cells()[-1]["outputs"])
    assert "Mu = 600 kip-ft" in str(lab.cells()[-1]["outputs"])  # what would be saved
    explorer.press("Home")
    expect(lines).to_contain_text("37.5")
    assert lab.errors() == lab.script_errors == []


def test_a_restart_leaves_words_and_no_old_result(lab, opened):
    explorer = lab.explorers()[0]
    lab.restart_kernel()
    assert "Run the cells above" in said_before(explorer.root)
    assert explorer.root.inner_text().strip() == ""
