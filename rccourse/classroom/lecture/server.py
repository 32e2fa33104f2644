"""Voilà, on this computer only, with a page that needs no network."""

import tempfile
import threading
import webbrowser
from collections.abc import Sequence
from pathlib import Path

import nbformat
from voila.app import Voila

from rccourse.classroom.serving import kernel_options

_PAGE = Path(__file__).parent / "page"


class Lecture(Voila):  # type: ignore[misc]
    def setup_template_dirs(self) -> None:
        super().setup_template_dirs()
        self.template_paths.insert(0, str(_PAGE))

    @property
    def display_url(self) -> str:
        return f"{self.connection_url}?token={self.identity_provider.token}"

    def launch_browser(self) -> None:
        # Voilà's own would leave out the token, and open at a page that asks for it.
        threading.Thread(target=webbrowser.open, args=[self.display_url], daemon=True).start()


def serve(notebooks: Sequence[Path], port: int, open_browser: bool) -> None:
    """Until it is interrupted. Each load of the page reads the notebooks afresh."""
    paths = [str(notebook) for notebook in notebooks]
    code = f"from rccourse.classroom.lecture.deck import present\npresent(*{paths!r})"
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    starter = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(code)],
        metadata={"kernelspec": kernel, "title": notebooks[0].stem},
    )
    options = [
        "--Voila.ip=127.0.0.1",
        f"--port={port}",
        "--Voila.port_retries=0",
        "--Voila.auto_token=True",
        f"--Voila.open_browser={open_browser}",
        "--VoilaConfiguration.show_tracebacks=True",
        "--VoilaConfiguration.template=lab",
        "--VoilaConfiguration.theme=light",
        *kernel_options("VoilaConfiguration"),
    ]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "lecture.ipynb"
        nbformat.write(starter, path)
        Lecture.launch_instance(argv=[str(path), *options])
