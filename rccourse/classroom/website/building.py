"""A folder of notebooks as a folder of linked pages, and as the live site beside them."""

import json
import os
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files
from itertools import groupby
from pathlib import Path, PurePosixPath
from urllib.parse import quote

from jinja2 import Environment, PackageLoader
from nbconvert.filters.markdown_mistune import InvalidNotebook

from rccourse.classroom import content
from rccourse.classroom.live.building import build_live
from rccourse.classroom.website.cells import Page
from rccourse.classroom.website.sources import Source, damaged, handouts_in, lessons_in
from rccourse.disk import require_writable, write_whole
from rccourse.errors import InputError

FRONT = "index.html"
_CONTENTS = "contents.ipynb"
_RECORD = ".rccourse-site.json"  # the files of the last build, which alone may be replaced
_ASSETS = ("site.css", "math.woff2", "math-license.txt")


@dataclass(frozen=True)
class Site:
    pages: int
    notices: list[str]
    handouts: int = 0


def build(
    folder: Path, destination: Path, *, live_cache: Path | None = None, terms: Sequence[Path] = ()
) -> Site:
    """With `live_cache`, a folder for downloads, the notebooks also run in the browser."""
    notices: list[str] = []
    lessons, handouts = lessons_in(folder, notices), handouts_in(terms, notices)
    names = {lesson.name: _page_name(lesson.name) for lesson in lessons}
    pages = [_page(folder, lesson, names) for lesson in lessons]
    notices += (f"{page.source}: {said}" for page in pages for said in dict.fromkeys(page.notices))
    made = _lay_out(pages, handouts, live=bool(live_cache))
    count = len(made)
    for page in pages:
        made |= page.images
    for name in _ASSETS:
        made[name] = files(__package__).joinpath("assets", name).read_bytes()
    if live_cache:
        published = {name: json.dumps(each).encode() for name, each in [*lessons, *handouts]}
        examples = [f"examples/{path.name}" for path in folder.glob("examples/[!.]*.toml")]
        others = {*examples, *(name for page in pages for name in page.picture_files)}
        published |= {name: (folder / name).read_bytes() for name in sorted(others)}
        if folder.resolve() == content.folder("notebooks").resolve():
            bundled = sorted(content.folder("examples").glob("[!.]*.toml"))
            published |= {f"examples/{path.name}": path.read_bytes() for path in bundled}
        live = build_live(published, live_cache, notices)
        made |= {f"live/{name}": data for name, data in live.items()}
        made[".nojekyll"] = b""  # or GitHub Pages hides files whose names start with _
    _write(made, destination)
    return Site(count, notices, len(handouts))


def _page_name(name: str) -> str:
    """Every page is at the top of the site. The suffix keeps two names from becoming one."""
    if name == _CONTENTS:
        return FRONT
    if "/" in name or name.lower() == "index.ipynb":
        return f"{name.replace('/', '-')}.html"
    return f"{name.removesuffix('.ipynb')}.html"


def _page(folder: Path, lesson: Source, names: dict[str, str]) -> Page:
    try:
        return Page(folder, lesson.name, lesson.notebook, names)
    except OSError as error:
        raise InputError(f"{error.filename} cannot be opened: {error.strerror}.") from None
    except (ValueError, AttributeError, TypeError, InvalidNotebook):
        raise damaged(lesson.name) from None


def _live_address(name: str) -> str:
    return f"live/lab/index.html?path={quote(name.replace('%', '%25'))}"  # it is decoded twice


def _lay_out(pages: list[Page], handouts: list[Source], live: bool) -> dict[str, bytes]:
    """The front page is the course's contents, followed by any page that they leave out."""
    layouts = Environment(loader=PackageLoader(__package__, "assets"), autoescape=True)
    layout = layouts.get_template("page.html", globals={"live": live and _live_address})
    front = next((page for page in pages if page.name == FRONT), None)
    others = [page for page in pages if page is not front]
    unlisted = [page for page in others if not (front and page.name in front.links)]
    paths = (PurePosixPath(handout.name) for handout in handouts)
    homework = [(name, list(group)) for name, group in groupby(paths, lambda p: p.parent.name)]
    made = {FRONT: layout.render(page=front, is_front=True, listed=unlisted, homework=homework)}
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
    for pattern in ("*.html", ".nojekyll", "images/*", "live/**/*", "math*"):
        for path in list(destination.glob(pattern)):
            if path.relative_to(destination).as_posix() in withdrawn:
                path.unlink()
    record = json.dumps({"format": 1, "files": sorted(made)}, indent=1).encode()
    for name, data in ({_RECORD: record} | made).items():
        path = destination / name
        if not (path.is_file() and path.read_bytes() == data):
            write_whole(path, data, overwrite=True)
