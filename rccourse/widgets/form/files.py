"""The form's files: open, save, upload, download, print and copy."""

from base64 import b64encode
from collections.abc import Callable
from contextlib import suppress
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from rccourse.disk import is_reserved
from rccourse.errors import InputError, quoted
from rccourse.problems.loading import loads, read_file
from rccourse.problems.saving import WouldOverwrite, file_content, save
from rccourse.result import Result
from rccourse.widgets.base import classed, show

_TYPES = {".toml": "application/toml", ".pdf": "application/pdf", ".html": "text/html"}
_NOT_IN_A_NAME = set('<>:"/\\|?*')

_UNSAVED = (
    '<span class="rc-warns">Not saved.</span> Saving the notebook does not keep what is typed '
    "here: press Save or Download."
)

# These two run in the browser. What they act on stands beside them, escaped, and never in them.
_COPY = (
    "const t=this.nextSibling;t.hidden=false;t.select();"
    "this.textContent=document.execCommand('copy')?'Copied':'Not copied';t.hidden=true"
)
_PRINT = "this.nextSibling.contentWindow.print()"


class FileBar:
    """Files live in `folder`. `current` gives what the form holds, and `take` puts a result in."""

    def __init__(
        self,
        folder: Path,
        current: Callable[[], Result],
        take: Callable[[Result], None],
    ) -> None:
        self.folder, self._current, self._take = folder, current, take
        self.unsaved = False
        self._own: tuple[Path, bytes] | None = None  # the file as it was last opened or saved
        self._agreed: Callable[[], None] = lambda: None
        self.name = widgets.Text("section.toml", description="File name")
        self.open_menu = classed(widgets.Dropdown(description="File to open"), "rcf-open")
        self.open_button = self._button("Open", self._open_chosen)
        self.upload = widgets.FileUpload(accept=".toml,.txt", description="Upload")
        self.save_button = self._button("Save", self.save)
        self.print_button = self._button("Print", self.print)
        self.yes_button = self._button("", lambda: self._agreed())
        self.links = classed(widgets.HTML(), "rcf-links")
        self.status = classed(widgets.HTML(), "rcf-status")
        self._list_files()
        self.upload.observe(lambda change: self._uploaded(change.new), "value")
        tools = [self.name, self.save_button, self.open_menu, self.open_button, self.upload]
        self.widget = widgets.VBox(
            [
                classed(widgets.Box([*tools, self.links, self.print_button]), "rcf-tools"),
                classed(widgets.Box([self.status, self.yes_button]), "rcf-status-line"),
            ]
        )
        self._say("")

    def _button(self, label: str, action: Callable[[], None]) -> Any:
        button = widgets.Button(description=label)
        button.on_click(lambda _: self._attempt(action))
        return button

    def _attempt(self, action: Callable[[], None]) -> None:
        try:
            action()
        except InputError as error:
            self._say(f'<span class="rc-fails">{escape(str(error))}</span>')

    def _say(self, markup: str) -> None:
        state = ' class="rcf-unsaved"' if self.unsaved else ""
        self.status.value = f'<div role="status"{state}>{markup or _UNSAVED * self.unsaved}</div>'
        show(self.yes_button, False)

    def ask(self, question: str, answer: str, action: Callable[[], None]) -> None:
        self._say(f'<span class="rc-warns">{escape(question)}</span>')
        self._agreed, self.yes_button.description = action, answer
        show(self.yes_button, True)

    def follow(self, as_text: str | None) -> None:
        """After each edit. With no text the result is stale, and nothing is handed out."""
        self._say("")
        try:
            link = "" if as_text is None else self._link(".toml", "Download")
        except InputError:  # the file name is wrong, which Save will explain
            link = ""
        copy = (
            f'<button class="jupyter-button" onclick="{_COPY}">Copy results</button>'
            f"<textarea hidden readonly>{escape(as_text or '')}</textarea>"
        )
        off = '<button class="jupyter-button" disabled>{}</button>'.format
        self.links.value = (link or off("Download")) + (copy if as_text else off("Copy results"))

    def _path(self, suffix: str) -> Path:
        name: str = self.name.value.strip()
        stem = name[:-5] if name.lower().endswith(".toml") else name
        fits = 0 < len(stem.encode(errors="replace")) <= 200 and stem.isprintable()
        if not fits or stem.startswith(".") or _NOT_IN_A_NAME & set(stem) or is_reserved(stem):
            raise InputError(f'The file name {quoted(name)} will not do. Use one like "beam-B2".')
        return self.folder / (stem + suffix)

    def _content(self, name: str) -> bytes:
        result = self._current()
        return file_content(result, name, result.project)

    def _link(self, suffix: str, label: str) -> str:
        name = self._path(suffix).name
        content = b64encode(self._content(name)).decode()
        return (
            f'<a class="jupyter-button" download="{escape(name)}" '
            f'href="data:{_TYPES[suffix]};base64,{content}">{label}</a>'
        )

    def save(self, replace: bool = False) -> None:
        path, result = self._path(".toml"), self._current()
        if path.exists() and self._own != (path, read_file(path)) and not replace:
            ours = self._own is not None and self._own[0] == path
            trouble = "has changed since it was opened or saved here" if ours else "is already here"
            question = f"{path.name} {trouble}. Replace it, or choose another name."
            return self.ask(question, "Replace it", lambda: self.save(replace=True))
        try:
            save(result, path, {}, overwrite=replace)
        except WouldOverwrite:
            question = f"{path.name} has been edited by hand, and saving would lose its comments."
            return self.ask(question, "Replace it", lambda: self.save(replace=True))
        self._own, self.unsaved = (path, read_file(path)), False
        self._list_files()
        self._say(f"Saved {escape(path.name)} beside this notebook.")

    def _list_files(self) -> None:
        names = sorted(path.name for path in self.folder.glob("*.toml"))
        self.open_menu.options = names or ["no files yet"]
        self.open_menu.index = 0
        self.open_menu.disabled = self.open_button.disabled = not names

    def _open_chosen(self) -> None:
        name = self.open_menu.value
        self._if_nothing_is_lost(name, lambda: self.open(self.folder / name))

    def _uploaded(self, files: tuple[Any, ...]) -> None:
        if files:
            name, content = files[0]["name"], bytes(files[0]["content"])
            self.upload.value = ()
            self._if_nothing_is_lost(name, lambda: self._open(name, content, None))

    def _if_nothing_is_lost(self, name: str, action: Callable[[], None]) -> None:
        if self.unsaved:
            self.ask("The form has changes that are not saved.", f"Open {name} anyway", action)
        else:
            self._attempt(action)

    def open(self, path: Path) -> None:
        self._open(path.name, read_file(path), path)

    def _open(self, name: str, content: bytes, path: Path | None) -> None:
        result = loads(content, name)
        try:
            self._take(result)
        except InputError as cause:
            raise InputError(f"{name} cannot be opened here: {cause}. Use rccourse run.") from None
        self.name.value = name.removesuffix(".txt")
        self._own, self.unsaved = (path, content) if path else None, False
        self._say(f"Opened {escape(name)}.")

    def print(self) -> None:
        page = self._content("sheet.html").decode()
        parts = [
            f'<button class="jupyter-button" onclick="{_PRINT}">Send to the printer</button>'
            f'<iframe title="The sheet to print" tabindex="-1" srcdoc="{escape(page)}"></iframe>',
            self._link(".html", "Download as a web page"),
        ]
        with suppress(InputError):  # without typst, the browser's own printing can make a PDF
            parts.insert(1, self._link(".pdf", "Download as a PDF"))
        self._say(f"Your sheet is ready. {''.join(parts)}")
