"""Starts the course as a student does, and works its pages with Playwright."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

import nbformat
import psutil

from rccourse.classroom import content

PATIENCE = int(os.environ.get("RCCOURSE_TEST_PATIENCE", 240))  # seconds; only a failure waits
NO_BROWSER = "no Chromium: put chromium or Chrome on PATH, or run `playwright install chromium`"


def sampled_lessons(*numbers):
    """These lessons, or all of them with EVERY_LESSON=1, which takes too long for every run."""
    every = os.environ.get("EVERY_LESSON")
    return [path for path in content.lessons() if every or path.name.split("-")[0] in numbers]


class Server(NamedTuple):
    url: str
    token: str
    folder: Path
    pid: int | None = None


def find_chromium(playwright):
    names = ("chromium", "chromium-browser", "google-chrome", playwright.chromium.executable_path)
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def served(scratch, *command):
    """Runs `rccourse COMMAND` in `scratch`, apart from the user's own Jupyter settings."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    home, token = scratch / ".jupyter-for-tests", secrets.token_hex(16)
    home.mkdir(parents=True, exist_ok=True)
    config = {"LabApp": {"expose_app_in_browser": True}}
    (home / "jupyter_lab_config.json").write_text(json.dumps(config))
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    env = os.environ | dict.fromkeys(folders, str(home)) | {"JUPYTER_TOKEN": token}
    env.pop("PYTHONDONTWRITEBYTECODE", None)  # or every kernel compiles every library afresh
    line = [sys.executable, "-m", "rccourse", *command, "--no-browser", "--port", str(port)]
    log = home / "server.log"
    with log.open("w") as output:
        process = subprocess.Popen(
            line, cwd=scratch, env=env, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        )
    try:
        _await_port(port, process, log)
        yield Server(f"http://127.0.0.1:{port}", token, scratch / "my-course", process.pid)
    finally:
        _stop(process)


def _await_port(port, process, log):
    deadline = time.monotonic() + PATIENCE
    while process.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    raise RuntimeError(f"The server did not start:\n{log.read_text()}")


def _stop(process):
    if process.poll() is None:
        family = [psutil.Process(process.pid), *psutil.Process(process.pid).children(True)]
        process.terminate()
        for survivor in psutil.wait_procs(family, timeout=10)[1]:
            survivor.kill()
    process.wait()


class Page:
    """A browser tab that notes script errors, and refuses any request to another host."""

    def __init__(self, browser, server, width=1366, height=768):
        self.server = server
        self.context = browser.new_context(viewport={"width": width, "height": height})
        self.context.set_default_timeout(PATIENCE * 1000)
        self.page = self.context.new_page()
        self.script_errors, self.outside_requests = [], []
        self.page.on("pageerror", lambda error: self.script_errors.append(str(error)))
        self.context.route(lambda url: not url.startswith(server.url), self._refuse)

    def _refuse(self, route):
        self.outside_requests.append(route.request.url)
        route.abort()

    def close(self):
        self.context.close()


class Lab(Page):
    """JupyterLab, with one notebook open at a time."""

    def write(self, name, *sources):
        """A notebook of these code cells, in the course folder. Gives its name."""
        kernel = {"name": "python3", "display_name": "Python 3"}
        cells = [nbformat.v4.new_code_cell(source) for source in sources]
        notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})
        nbformat.write(notebook, self.server.folder / name)
        return name

    def restart_kernel(self):
        self.page.evaluate(f"{_PANEL}.sessionContext.restartKernel()")

    def open(self, name):
        """`name` is a path within the course folder."""
        if self.page.url.startswith(self.server.url):
            self.close_notebook()
        else:
            self.page.goto(
                f"{self.server.url}/lab/tree/{quote(name)}?reset&token={self.server.token}"
            )
            self.page.wait_for_function("window.jupyterapp")
            self.page.evaluate("jupyterapp.restored")
        self.page.evaluate(_OPEN, name)
        self.page.wait_for_function(f"{_PANEL}.sessionContext.kernelDisplayStatus === 'idle'")
        return self

    def run_all(self):
        """From the Run menu. Gives the seconds taken."""
        self.page.evaluate(
            f"void {_PANEL}.content.widgets.forEach(c => c.model.clearExecution?.())"
        )
        self.page.get_by_role("menuitem", name="Run", exact=True).click()
        began = time.perf_counter()
        self.page.locator(".lm-Menu [data-command='runmenu:run-all']").click()
        self.page.wait_for_function(_HAS_RUN, polling=100)
        return time.perf_counter() - began

    def run_cell(self, index):
        self.page.evaluate(_RUN_CELL, index)

    def edit_and_run(self, index, source):
        cell = f"{_PANEL}.content.widgets.at(index).model.sharedModel"
        self.page.evaluate(f"([index, source]) => {cell}.setSource(source)", [index, source])
        self.run_cell(index)

    def append_and_run(self, source):
        cell = {"cell_type": "code", "source": source, "metadata": {"trusted": True}}
        self.page.evaluate(f"cell => void {_PANEL}.model.sharedModel.addCell(cell)", cell)
        self.run_cell(-1)

    def evaluate(self, expression):
        """Its repr, from the notebook's kernel."""
        return self.page.evaluate(_EVALUATE, expression)

    def cells(self):
        """Each code cell's source, tags, count and outputs, as they would be saved."""
        cells = self.page.evaluate(f"{_PANEL}.model.toJSON().cells")
        return [cell for cell in cells if cell["cell_type"] == "code"]

    def errors(self):
        """Cells that raised, warned or never ran, but for those that are meant to raise."""
        found = []
        for cell in self.cells():
            meant = "raises-exception" in cell["metadata"].get("tags", ())
            if cell["source"].strip() and cell["execution_count"] is None:
                found.append(f"never ran: {cell['source'][:60]}")
            for output in cell["outputs"]:
                if output["output_type"] == "error" and not meant:
                    found.append(f"{output['ename']}: {output['evalue']}")
                elif output.get("name") == "stderr":
                    found.append(output["text"])
        return found

    def explorers(self):
        """One for each widget that the cells gave, once it is on the page."""
        outputs = [output.get("data", {}) for cell in self.cells() for output in cell["outputs"]]
        count = sum("".join(data.get("text/plain", "")).startswith("Sliders: ") for data in outputs)
        found = self.page.locator(".rc-explorer")
        self.page.wait_for_function(_EXPLORERS_SHOWN, arg=count)
        return [Explorer(found.nth(i)) for i in range(count)]

    def close_notebook(self):
        self.page.evaluate(_CLOSE)

    def close(self):
        if self.page.url.startswith(self.server.url):
            self.close_notebook()
        super().close()


_PANEL = "jupyterapp.shell.currentWidget"
_OPEN = """async path => {
    const panel = await jupyterapp.commands.execute('docmanager:open', {path});
    await panel.context.ready;
    await panel.sessionContext.ready;
    jupyterapp.shell.collapseLeft();
    jupyterapp.shell.activateById(panel.id);
    while (jupyterapp.shell.currentWidget !== panel) await new Promise(requestAnimationFrame);
}"""
_CLOSE = """async () => {
    for (const panel of [...jupyterapp.shell.widgets('main')].filter(each => each.context)) {
        await panel.sessionContext?.shutdown();
        panel.dispose();
    }
}"""
_EVALUATE = f"""async value => {{
    const request = {{code: '', silent: true, user_expressions: {{value}}}};
    const reply = await {_PANEL}.sessionContext.session.kernel.requestExecute(request).done;
    return reply.content.user_expressions.value.data['text/plain'];
}}"""
_RUN_CELL = f"""async index => {{
    const notebook = {_PANEL}.content;
    notebook.deselectAll();
    notebook.activeCellIndex = (index + notebook.widgets.length) % notebook.widgets.length;
    await jupyterapp.commands.execute('notebook:run-cell');
    await notebook.scrollToItem(notebook.activeCellIndex);
}}"""
# A queued cell can read as idle, and so can the kernel between two cells. So wait for the counts.
_HAS_RUN = f"""() => {{
    const cells = {_PANEL}.content.widgets.map(c => c.model).filter(c => c.type === 'code');
    const done = c => c.executionCount || !c.sharedModel.source.trim();
    const stopped = c => !c.getMetadata('tags')?.includes('raises-exception')
        && c.outputs.toJSON().some(output => output.output_type === 'error');
    return {_PANEL}.sessionContext.kernelDisplayStatus === 'idle'
        && (cells.every(done) || cells.some(stopped));
}}"""


# A widget's parts arrive one by one, each in the place of an empty stand-in.
_EXPLORERS_SHOWN = """count => {
    const all = selector => [...document.querySelectorAll(`.rc-explorer ${selector}`)];
    return all('.rc-verdict').length >= count && !all('.lm-Widget:not(.jupyter-widgets)').length
        && all('.widget-slider').every(slider => slider.querySelector('.noUi-handle'));
}"""


class Explorer:
    """One `rc.explore` on a page."""

    def __init__(self, root):
        self.root, self.page = root, root.page
        self.frame = root.locator(".rc-frame")
        self.sheet = root.locator(".rc-sheet")
        self.handles = root.locator(".noUi-handle")
        self.boxes = root.locator(".rc-control input[type=text]")

    def numbers(self):
        return self.frame.evaluate(
            """frame => Object.fromEntries([...frame.querySelectorAll('.rc-number')].map(
                n => [n.dataset.name, n.querySelector('.rc-value').textContent.trim()]))"""
        )

    def drawing(self):
        return self.frame.evaluate("f => f.querySelector('.rc-drawings').innerHTML")

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def press(self, key, slider=0):
        """Presses a key on a slider, and waits until the kernel has drawn its new value."""
        before = self.boxes.nth(slider).input_value()
        self.handles.nth(slider).press(key)
        self.page.wait_for_function(
            "([box, before]) => box.value !== before",
            arg=[self.boxes.nth(slider).element_handle(), before],
        )
        self.await_slider(slider)

    def drag(self, share, slider=0, steps=8):
        """Drags a handle with the mouse to this share of its track, and waits for the kernel."""
        handle, mouse = self.handles.nth(slider), self.page.mouse
        deadline = time.monotonic() + PATIENCE
        while True:  # math that is typeset late can move the handle from under the pointer
            handle.hover()
            mouse.down()
            if "noUi-active" in handle.get_attribute("class"):
                break
            mouse.up()
            assert time.monotonic() < deadline, "the handle never held still"
        track = self.root.locator(".noUi-base").nth(slider).bounding_box()
        y = track["y"] + track["height"] / 2
        mouse.move(track["x"] + share * track["width"], y, steps=steps)
        mouse.up()
        self.await_slider(slider, share)

    def await_slider(self, slider=0, share=None):
        """Until the box agrees with the handle: the kernel writes it just after the picture."""
        self.page.wait_for_function(
            """([handle, box, share]) => {
                const slider = handle.closest('.noUi-target').noUiSlider, at = slider.get(true);
                const {range: {min, max}, step} = slider.options;
                const there = share === null
                    || Math.abs(min + share * (max - min) - at) <= step / 2 + 0.02 * (max - min);
                return there && Math.abs(parseFloat(box.value) - at) <= 1e-5 * Math.abs(at) + 1e-9;
            }""",
            arg=[
                self.handles.nth(slider).element_handle(),
                self.boxes.nth(slider).element_handle(),
                share,
            ],
        )

    def height_needed(self):
        """From the top of the sliders to the bottom of the drawings, in pixels."""
        return self.root.evaluate(
            """root => root.querySelector('.rc-drawings').getBoundingClientRect().bottom
                - root.querySelector('.rc-controls').getBoundingClientRect().top"""
        )


def said_before(root):
    """The words that a style sheet puts at the head of this element, once there are some."""
    said = "root => getComputedStyle(root, '::before').content"
    root.page.wait_for_function(f"root => ({said})(root) !== 'none'", arg=root.element_handle())
    return root.evaluate(said)


def maths_faults(root):
    """LaTeX that failed to typeset, or that stands on the page as source."""
    return root.evaluate(r"""root => {
        const faults = [...root.querySelectorAll('mjx-merror, mjx-mtext[style*="red"]')]
            .map(node => node.title || node.closest('mjx-container').textContent);
        const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
        for (let node; (node = texts.nextNode()); ) {
            if (node.parentElement.closest('.cm-editor, pre, code, style, mjx-container')) continue;
            if (/\$[^$]+\$|\\[a-zA-Z]{2,}|@@\d+@@/.test(node.data)) faults.push(node.data);
        }
        return faults;
    }""")


class Hall(Page):
    """Lecture mode."""

    def open(self):
        self.page.goto(f"{self.server.url}/?token={self.server.token}")
        self.screen = self.page.locator(".rc-screen[data-step]")
        self.screen.wait_for()
        return self

    def steps(self):
        """Goes through the whole lecture with a presenter's key, naming each step."""
        while True:
            yield self.screen.get_attribute("data-step")
            if self.page.locator("nav button").last.is_disabled():
                return
            self.page.keyboard.press("PageDown")
