"""A live worksheet: from running its inputs to its last line redrawn, and the cost of length.

    uv run python benchmarks/worksheet.py

`key_press.py` times a slider on a worksheet, and Run All for each lesson.
"""

import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from rccourse.sheet import html
from rccourse.worksheet.notebook import Notebook

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from browser.driving import NO_BROWSER, Lab, find_chromium, served

INPUTS, SPANS = 3, (26, 28, 32, 34, 30)  # the cell's place, and feet

# Gives the seconds until the last cell's lines, and then its picture, have changed.
TIMED_EDIT = """async ([index, span]) => {
    const notebook = jupyterapp.shell.currentWidget.content, cell = notebook.widgets[index];
    const last = notebook.widgets.findLast(each => each.model.type === 'code').model.outputs;
    const shown = kind => last.toJSON().map(output => output.data[kind]).join();
    const changed = async (kind, before = shown(kind)) => {
        while (shown(kind) === before) await new Promise(requestAnimationFrame);
        await new Promise(requestAnimationFrame);
        return (performance.now() - began) / 1000;
    };
    const text = cell.model.sharedModel;
    text.setSource(text.getSource().replace(/^L = \\d+/m, `L = ${span}`));
    notebook.activeCellIndex = index;
    const began = performance.now(), both = [changed('text/markdown'), changed('image/png')];
    await jupyterapp.commands.execute('notebook:run-cell');
    return Promise.all(both);
}"""


def edit_of_a_chain(cells: int) -> float:
    """CPU seconds to rework and typeset cells of ten lines, each of which needs the one above."""
    notebook = Notebook()
    notebook.run("%%calc chain\nx0 = 1 in", "first")
    for cell in range(cells):
        lines = (f"x{i + 1} = 1.001*x{i} + 1*inch" for i in range(10 * cell, 10 * cell + 10))
        notebook.run("%%calc chain\n" + "\n".join(lines), f"cell {cell}")
    times = []
    for value in range(2, 9):
        began = time.process_time()
        notebook.run(f"%%calc chain\nx0 = {value} in", "first")
        html.working(notebook.worksheets["chain"].sheet)
        times.append(time.process_time() - began)
    return min(times)


def main() -> None:
    short, long = edit_of_a_chain(5), edit_of_a_chain(50)
    print(f"50 lines: {short * 1000:.0f} ms. 500 lines: {long / short:.1f} times as long.")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as scratch:
        if (path := find_chromium(playwright)) is None:
            sys.exit(NO_BROWSER)
        browser = playwright.chromium.launch(executable_path=path)
        with served(Path(scratch), "lab") as server:
            lab = Lab(browser, server).open("worksheets/beam-design.ipynb")
            print(f"Run All on the beam design worksheet: {lab.run_all():.1f} s")
            lines, pictures = zip(
                *(lab.page.evaluate(TIMED_EDIT, [INPUTS, s]) for s in SPANS), strict=True
            )
            print(
                f"New span: last line {median(lines):.2f} s, last picture {median(pictures):.2f} s"
            )
            lab.close()
        browser.close()


if __name__ == "__main__":
    main()
