"""Key press to new picture in JupyterLab, against `interact`; and the time to run each lesson.

    uv run python benchmarks/key_press.py [02 07 ...]

Both are measured on the lesson's own page, after Run All Cells. `interact` does the same
calculation and draws the same picture as a new matplotlib figure. For a worksheet with no plot it
shows the same lines as a notebook typesets them. Every press counts, the first too.
"""

import sys
import tempfile
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from rccourse.classroom import content
from rccourse.classroom.lecture.script import find_notebook

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from browser.driving import NO_BROWSER, Lab, find_chromium, served

PRESSES = 12
PAUSE = 120  # ms between a picture and the next press

# print_figure is what a notebook's inline backend calls to show a pyplot figure.
PLAIN_INTERACT = """
import ipywidgets
from IPython.core.pylabtools import print_figure
from IPython.display import Image, display
from rccourse.figures import to_figure
from rccourse.sheet.sheet import Sheet
from rccourse.widgets.sliders.controls import Slider
from rccourse.widgets.sliders.explorer import Explorer

_view, _slider = next(
    (each._view, control)
    for each in Explorer._open
    for control in each._view.study.controls.values()
    if isinstance(control, Slider)
)
_start = dict(_view.positions)

def _draw(x):
    positions = _start | {_slider.name: x}
    outcome = _view.study.run(positions)
    picture = outcome.picture or (_view.trend and _view.trend.picture(positions, outcome))
    if picture:
        display(Image(print_figure(to_figure(picture))))
    if outcome.lines:
        lines = Sheet()
        lines.entries = _view.envelope.following(outcome)
        display(lines)

_x = ipywidgets.FloatSlider(
    _slider.nearest(_slider.start), min=_slider.low, max=_slider.high, step=_slider.step
)
ipywidgets.interact(_draw, x=_x);
"""

# From the key's own time stamp to the end of the first frame painted with the new picture.
STOPWATCH = """place => {
    window.lap = new Promise(resolve => {
        addEventListener('keydown', ({timeStamp}) => {
            const observer = new MutationObserver(async changes => {
                const added = changes.flatMap(change => [...change.addedNodes]);
                const kinds = 'img, svg, .rc-lines, mjx-container';
                const inside = n => n.matches?.(kinds) ? n : n.querySelector?.(kinds);
                const picture = added.map(inside).find(Boolean);
                if (!picture) return;
                observer.disconnect();
                await picture.decode?.();
                const stop = () => resolve(performance.now() - timeStamp);
                requestAnimationFrame(() => setTimeout(stop));
            });
            observer.observe(place, {childList: true, subtree: true});
            setTimeout(() => resolve(null), 10000);  // this step did not change the picture
        }, {once: true, capture: true});
    });
}"""


def press_times(page, handle, place):
    """Walks the slider toward its farther end, and turns round there."""
    handle.evaluate("handle => handle.scrollIntoView({block: 'start'})")
    handle.focus()
    page.wait_for_timeout(1000)
    times, key = [], None
    for _ in range(PRESSES):
        low, at, high = (
            float(handle.get_attribute(f"aria-value{x}")) for x in ("min", "now", "max")
        )
        if key is None or at in (low, high):
            key = "ArrowRight" if high - at > at - low else "ArrowLeft"
        place.evaluate(STOPWATCH)
        page.keyboard.press(key)
        times.append(page.evaluate("window.lap"))
        page.wait_for_timeout(PAUSE)
    return [time for time in times if time is not None]


def measure(lab, lesson):
    seconds = lab.open(lesson.name).run_all()
    explorer = next(each for each in lab.explorers() if each.handles.count())
    ours = press_times(lab.page, explorer.handles.first, explorer.frame)
    lab.append_and_run(PLAIN_INTERACT)
    plain = lab.page.locator(".widget-interact")
    plain.locator("img, mjx-container").first.wait_for()
    theirs = press_times(lab.page, plain.locator(".noUi-handle"), plain.locator(".widget-output"))
    return median(ours), ours[0], max(ours), median(theirs), seconds


def main(numbers):
    lessons = [find_notebook(number) for number in numbers] or content.lessons()
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        chromium = find_chromium(playwright) or sys.exit(NO_BROWSER)
        with served(Path(scratch), "lab") as server:
            lab = Lab(playwright.chromium.launch(executable_path=chromium), server)
            print("| Lesson | `explore`, ms | First | Slowest | `interact` | Ratio | Run all, s |")
            print("|---|--:|--:|--:|--:|--:|--:|")
            for lesson in lessons:
                ours, first, slowest, theirs, seconds = measure(lab, lesson)
                print(
                    f"| {lesson.stem} | {ours:.0f} | {first:.0f} | {slowest:.0f} | {theirs:.0f} "
                    f"| {theirs / ours:.1f} | {seconds:.1f} |",
                    flush=True,
                )
            lab.close()


if __name__ == "__main__":
    main(sys.argv[1:])
