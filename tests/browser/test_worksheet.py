"""A live worksheet in JupyterLab."""

INPUTS = "%%calc loads\nL = {} ft  # span\nwu = 2 kip/ft\nM(x) = wu*x*(L - x)/2\nMu = M(L/2)"
FLEXURE = """%%calc flexure
d = 20 in
T = loads.Mu/d
k = 1 if T < 90*kip else 2
plot(loads.M, 0*ft, loads.L)"""


def test_an_edit_redraws_what_follows_and_marks_what_cannot_be_redrawn(lab):
    cells = INPUTS.format(20), FLEXURE, "flexure.T"
    lab.open(lab.write("live.ipynb", "import rccourse as rc", *cells)).run_all()
    _, _, flexure, python = (lab.page.locator(".jp-CodeCell").nth(i) for i in range(4))
    flexure.locator("img").wait_for()
    lab.edit_and_run(1, INPUTS.format("30 +"))
    flexure.get_by_text("waits for loads.Mu").wait_for()
    flexure.locator("img").wait_for(state="detached")
    lab.edit_and_run(1, INPUTS.format(30))
    flexure.locator("img").wait_for()
    assert "225 kip-ft" in "".join(lab.cells()[2]["outputs"][1]["data"]["text/plain"])
    python.get_by_text("Out of date: flexure.T changed").wait_for()
    assert "= 135 kip" in "".join(lab.cells()[2]["outputs"][0]["data"]["text/plain"])
    flexure.locator("mjx-container").first.wait_for()
    assert not flexure.locator("mjx-merror").count()
    lab.page.evaluate("void (jupyterapp.shell.currentWidget.content.activeCellIndex = 1)")
    lab.page.evaluate("jupyterapp.commands.execute('notebook:delete-cell')")
    lab.run_cell(0)
    lab.page.get_by_text("loads is not defined").first.wait_for()
    assert lab.errors() == []
