"""A folder of notebooks as a folder of linked pages."""

import json
import os
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

import nbformat
from jinja2 import Environment, PackageLoader
from nbconvert.filters.markdown_mistune import InvalidNotebook

from rccourse.classroom.lecture.script import LARGEST_NOTEBOOK
from rccourse.classroom.website.cells import Page
from rccourse.disk import require_writable, write_whole
from rccourse.errors import InputError

FRONT = "index.html"
_CONTENTS = "contents.ipynb"
_RECORD = ".rccourse-site.json"  # the files of the last build, which alone may be replaced
_LOOK = ("site.css", "maths.woff2", "maths-licence.txt")


@dataclass(frozen=True)
class Site:
    pages: int
    notices: list[str]


def build(source: Path, destination: Path) -> Site:
    """From the outputs saved in the notebooks: no cell is run."""
    paths = [path for path in sorted(source.glob("*.ipynb")) if not path.name.startswith(".")]
    if not paths:
        raise InputError(f"{source} holds no notebooks. Give a folder of .ipynb files, or none.")
    names = {path.name: _page_name(path) for path in paths}
    pages = [_read(path, names) for path in paths]
    made = _lay_out(pages)
    for page in pages:
        made |= page.images
    for name in _LOOK:
        made[name] = files(__package__).joinpath("look", name).read_bytes()
    _write(made, destination)
    notices = (
        f"{path.name}: {notice}"
        for path, page in zip(paths, pages, strict=True)
        for notice in dict.fromkeys(page.notices)
    )
    return Site(sum(name.endswith(".html") for name in made), list(notices))


def _page_name(path: Path) -> str:
    if path.name == _CONTENTS:
        return FRONT
    return "index.ipynb.html" if path.stem.lower() == "index" else f"{path.stem}.html"


def _read(path: Path, names: dict[str, str]) -> Page:
    try:
        if path.stat().st_size > LARGEST_NOTEBOOK:
            raise InputError(f"{path.name} is over 100 MB. Clear its outputs and save it again.")
        return Page(path, nbformat.reads(path.read_text("utf-8-sig"), as_version=4), names)
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{error.filename} cannot be opened: {error.strerror}.") from None
    except (ValueError, AttributeError, TypeError, InvalidNotebook, nbformat.ValidationError):
        raise InputError(f"{path.name} is damaged, or is not a Jupyter notebook.") from None


def _lay_out(pages: list[Page]) -> dict[str, bytes]:
    """The front page is the course's contents, followed by any page that they leave out."""
    layouts = Environment(loader=PackageLoader(__package__, "look"), autoescape=True)
    layout = layouts.get_template("page.html")
    front = next((page for page in pages if page.name == FRONT), None)
    others = [page for page in pages if page is not front]
    unlisted = [page for page in others if not (front and page.name in front.links)]
    made = {FRONT: layout.render(page=front, is_front=True, listed=unlisted)}
    for before, page, after in zip([None, *others], others, [*others[1:], None], strict=False):
        made[page.name] = layout.render(page=page, before=before, after=after)
    return {name: html.encode(errors="replace") for name, html in made.items()}


def _write(made: dict[str, bytes], destination: Path) -> None:
    require_writable(destination)
    try:
        earlier = set(json.loads((destination / _RECORD).read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        earlier = set()
    for name in made:
        if name not in earlier and os.path.lexists(destination / name):
            raise InputError(
                f"{destination / name} is in the way, and is not from an earlier site. "
                "Choose an empty folder."
            )
    withdrawn = earlier - made.keys()
    for path in [*destination.glob("*.html"), *destination.glob("images/*")]:
        if path.relative_to(destination).as_posix() in withdrawn:
            path.unlink()
    record = json.dumps({"format": 1, "files": sorted(made)}, indent=1).encode()
    for name, content in ({_RECORD: record} | made).items():
        write_whole(destination / name, content, overwrite=True)
