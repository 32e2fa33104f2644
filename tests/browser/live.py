"""Serves the live site as a static host does, and works it as a student does."""

import gzip
import threading
from contextlib import contextmanager
from functools import cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import quote

from browser.driving import Lab, Server, maths_faults

_PATIENCE = 150  # seconds; Python starts slowly in a browser on a busy machine
_PANEL = "jupyterapp.shell.currentWidget"


@cache
def _compressed(path, changed):
    return gzip.compress(path.read_bytes(), 6)


class _Handler(SimpleHTTPRequestHandler):
    """Compresses what it sends, and notes the size in the server's `sent`."""

    def do_GET(self):
        path = Path(self.translate_path(self.path))
        if not path.is_file():
            return super().do_GET()
        body = _compressed(path, path.stat().st_mtime_ns)
        self.server.sent.append((self.path, len(body)))
        self.send_response(200)
        self.send_header("Content-Type", self.guess_type(path))
        self.send_header("Content-Encoding", "gzip")
        self.send_header("Content-Length", str(len(body)))
        # A browser may keep for good a file that has its version in its name.
        self.send_header("Cache-Control", "max-age=600" if _is_fixed(path) else "no-cache")
        self.end_headers()
        self.wfile.write(body)

    def end_headers(self):
        # The browser itself refuses other hosts, even to the workers, which Playwright may miss.
        allowed = "'self' 'unsafe-inline' 'unsafe-eval' data: blob:"
        self.send_header("Content-Security-Policy", f"default-src {allowed}")
        super().end_headers()

    def log_message(self, *_):
        pass


def _is_fixed(path):
    return "build" in path.parts or "extensions" in path.parts or path.suffix in (".whl", ".wasm")


@contextmanager
def hosted(folder):
    """The server, with `sent`: a path and a number of bytes for each file."""
    handler = partial(_Handler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as host:
        host.sent, host.url = [], f"http://127.0.0.1:{host.server_port}"
        threading.Thread(target=host.serve_forever, daemon=True).start()
        try:
            yield host
        finally:
            host.shutdown()


class Live(Lab):
    """The live site in one browser profile. A course is a folder on the host."""

    def __init__(self, browser, host, **size):
        super().__init__(browser, Server(host.url, "", None), **size)
        self.context.set_default_timeout(_PATIENCE * 1000)
        self.context.on("console", self._note_refusal)

    def _note_refusal(self, message):
        if "Content Security Policy" in message.text:
            self.outside_requests.append(message.text)

    def visit(self, course, name):
        self.page.goto(f"{self.server.url}/{course}/live/lab/index.html?path={quote(name)}")
        return self.await_notebook(name)

    def await_notebook(self, name):
        self.page.wait_for_function(
            f"""name => {{
                const context = window.jupyterapp && {_PANEL}?.context;
                return context?.path === name && context.isReady;
            }}""",
            arg=name,
        )
        return self

    def await_python(self):
        self.page.wait_for_function(f"{_PANEL}.sessionContext.session?.kernel")
        self.page.evaluate(
            f"{_PANEL}.sessionContext.session.kernel.requestExecute({{code: '', silent: true}})"
            ".done.then(() => {})"
        )
        return self

    def await_saved(self):
        self.page.wait_for_function(f"!{_PANEL}.context.model.dirty")

    def sources(self):
        return self.page.evaluate(f"{_PANEL}.model.toJSON().cells.map(cell => cell.source)")

    def set_source(self, index, source):
        self.page.evaluate(
            f"([i, text]) => {_PANEL}.model.cells.get(i).sharedModel.setSource(text)",
            [index, source],
        )

    def completions(self, code):
        return self.page.evaluate(
            f"""async code => (await {_PANEL}.sessionContext.session.kernel
                .requestComplete({{code, cursor_pos: code.length}})).content.matches""",
            code,
        )

    def press(self, label):
        self.page.locator(".jp-NotebookPanel-toolbar:visible").get_by_text(label).click()

    def close(self):
        self.context.close()


def work_through(tab):
    """Runs the open notebook in any front end, and moves its first slider if it has one."""
    tab.run_all()
    assert tab.errors() == []
    sliding = [each for each in tab.explorers() if each.handles.count()]
    assert sliding or not any("rc.explore(" in cell["source"] for cell in tab.cells())
    for explorer in sliding[:1]:
        explorer.drag(0.0)
        low = explorer.drawing(), explorer.numbers()
        explorer.press("End")
        assert (explorer.drawing(), explorer.numbers()) != low
    notebook = tab.page.locator(".jp-Notebook")
    assert notebook.locator("mjx-container").count() > 0 and maths_faults(notebook) == []
    assert notebook.locator(".rc-problem, .jupyter-widgets-error-widget").count() == 0
    assert (tab.errors(), tab.outside_requests) == ([], [])
