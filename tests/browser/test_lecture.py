"""Lecture mode, with every request to another host refused."""

from contextlib import closing, contextmanager

import nbformat
import psutil
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from browser.driving import PATIENCE, Explorer, Hall, maths_faults, sampled_lessons, served
from rccourse.classroom.lecture.script import read_script

SCREENS = [(1280, 720), (1920, 1080)]
SMALLEST_WORDS = 22 / 720  # of the screen's height

FILLS_SCREEN = "document.querySelector('.rc-deck').getBoundingClientRect().height == innerHeight"
MISFITS = """(screen, smallest) => {
    const faults = [], page = document.documentElement;
    if (page.scrollHeight > innerHeight || page.scrollWidth > innerWidth) faults.push('scrolls');
    const deck = screen.parentElement, stage = deck.getBoundingClientRect();
    for (let x = stage.left + 5; x < stage.right; x += stage.width / 8)
        for (let y = stage.top + 5; y < stage.bottom; y += stage.height / 6)
            if (!deck.contains(document.elementFromPoint(x, y))) faults.push('the deck is covered');
    const parts = '.rc-title, .rc-words, .rc-control, .rc-tools, .rc-verdict, .rc-number, '
        + 'svg[role], .rc-lines';
    const shown = [...screen.querySelectorAll(parts), document.querySelector('nav')]
        .filter(part => part.checkVisibility()).map(part => [part, part.getBoundingClientRect()]);
    const name = part => part.classList[part.classList.length - 1] || part.tagName;
    shown.forEach(([part, a], i) => {
        if (a.left < 0 || a.top < 0 || a.right > innerWidth || a.bottom > innerHeight)
            faults.push(`${name(part)} is off the screen`);
        for (const [other, b] of shown.slice(i + 1))
            if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 2
                && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2)
                faults.push(`${name(part)} overlaps ${name(other)}`);
        if (part.matches('.rc-words')) {
            const size = parseFloat(getComputedStyle(part).fontSize) * a.width / part.offsetWidth;
            if (size < smallest * innerHeight - 0.1) faults.push(`words of ${size} px`);
            if (part.scrollHeight > part.clientHeight) faults.push('words are cut off');
        }
    });
    for (const value of screen.querySelectorAll('.rc-value, .rc-control input[type=text]'))
        if (value.scrollWidth > value.clientWidth + 1)
            faults.push(`${value.value || value.textContent} is cut off`);
    return faults;
}"""


@contextmanager
def lecture(chromium, folder, *notebooks):
    with served(folder, "lecture", *notebooks) as server, closing(Hall(chromium, server)) as hall:
        yield hall
        assert (hall.script_errors, hall.outside_requests) == ([], [])


def write(path, cells):
    nbformat.write(new_notebook(cells=cells), path)


def test_a_lesson_asks_then_shows_then_answers(chromium, tmp_path):
    with lecture(chromium, tmp_path, "07") as hall:
        steps, screen = hall.open().steps(), hall.screen
        explorer = Explorer(screen.locator(".rc-explorer"))
        assert next(steps) == "question" and screen.locator(".rc-question").is_visible()
        assert not explorer.handles.first.is_visible()

        assert next(steps) == "sliders" and not screen.locator(".rc-answer").is_visible()
        states = [(explorer.numbers(), explorer.drawing())]
        explorer.press("ArrowRight")
        states.append((explorer.numbers(), explorer.drawing()))
        explorer.drag(0.9)
        states.append((explorer.numbers(), explorer.drawing()))
        assert all(len({str(state[i]) for state in states}) == 3 for i in (0, 1))
        assert "rc." not in hall.page.inner_text("body")

        assert next(steps) == "answer" and screen.locator(".rc-answer").is_visible()
        hall.page.keyboard.press("PageUp")
        assert explorer.numbers() == states[-1][0] and explorer.handles.first.is_visible()


def test_every_screen_fits_both_projectors(chromium, tmp_path):
    # All in one deck, to start one kernel and not one for each.
    lessons = sampled_lessons("02", "13")
    explorers = sum(cue.explores for path in lessons for cue in read_script(path).cues)
    with lecture(chromium, tmp_path, *(path.stem for path in lessons)) as hall:
        hall.context.set_default_timeout(3 * PATIENCE * 1000)
        hall.open()
        faults = []
        for width, height in SCREENS:
            hall.page.set_viewport_size({"width": width, "height": height})
            hall.page.keyboard.press("Home")
            hall.page.wait_for_function(FILLS_SCREEN)
            steps = []
            for step in hall.steps():
                steps.append(step)
                found = hall.screen.evaluate(MISFITS, SMALLEST_WORDS)
                faults += [f"{hall.screen.locator('h1').inner_text()}, {step}: {x}" for x in found]
            assert steps == ["question", "sliders", "answer"] * explorers
        assert faults == []
        deck = hall.page.locator(".rc-deck")
        assert deck.locator("mjx-container").count() > 0 and maths_faults(deck) == []
        assert deck.locator(".rc-problem, .rc-failure").count() == 0


def test_an_instructors_own_notebook_with_a_broken_cell(chromium, tmp_path):
    (tmp_path / "my_loads.py").write_text("w = 2")
    cells = [
        new_code_cell("import rccourse as rc, my_loads\nprint('noise')"),
        new_code_cell("import matplotlib.pyplot as plt\nplt.plot([1, 2])"),
        new_code_cell("rc.explore(lambda L: {'M': my_loads.w * L**2 / 8}, L=(10, 30))"),
        new_code_cell("%%calc beam\nL = 20 ft\nw = 2 kip/ft"),
        new_code_cell("%%calc beam\nMu = w*L^2/8  # at midspan"),
        new_code_cell("rc.explore(beam, L=('10 ft', '40 ft'))"),
        new_markdown_cell("Will it work?"),
        new_code_cell("rc.explore(missing, x=(1, 2))"),
    ]
    write(tmp_path / "week 3.ipynb", cells)
    with lecture(chromium, tmp_path, "week 3.ipynb") as hall:
        steps = hall.open().steps()
        assert next(steps) == "sliders" and Explorer(hall.screen).numbers() == {"M": "100"}
        assert next(steps) == "sliders" and hall.screen.evaluate(MISFITS, SMALLEST_WORDS) == []
        Explorer(hall.screen).press("End")
        assert "400" in hall.screen.locator(".rc-lines").inner_text()
        assert list(steps) == ["sliders"] and "'missing' is not defined" in hall.screen.inner_text()
        assert "noise" not in hall.page.inner_text("body")
        assert hall.page.locator("img").count() == 0
        assert hall.screen.evaluate(MISFITS, SMALLEST_WORDS) == []

        kernels = psutil.Process(hall.server.pid).children
        (first,) = kernels()
        hall.page.reload()
        hall.screen.wait_for()
        assert psutil.wait_procs([first], timeout=PATIENCE)[1] == [] and len(kernels()) == 1
