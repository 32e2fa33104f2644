"""One notebook's cells, and the outputs saved with them, as HTML."""

import base64
import hashlib
import posixpath
import re
from collections.abc import Mapping
from html import escape, unescape
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from bs4 import BeautifulSoup, Tag
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from rccourse.classroom.website.mathml import typeset
from rccourse.classroom.website.solutions import work_solution
from rccourse.errors import InputError
from rccourse.figures import Picture, flat_text, to_svg
from rccourse.sheet.html import sheet as sheet_markdown

_MATH = re.compile(r"\$\$([^$<>]+)\$\$|\$([^$<>]+)\$")
_BEFORE_A_STOP = re.compile(r"<math>(?:(?!</math>).)*</math>[,.;:?!)]+")  # kept on one line
_COLOR_CODE = re.compile(r"\x1b\[[\d;]*m")
_UNANSWERED = re.compile(r"\bcheck\(.*=\s*\.\.\.", re.DOTALL)
_TABLE = re.compile(r"<table\b(?:(?!<table\b).)*?</table>", re.DOTALL)
_WORDY = 90  # characters in one cell of a table
_IMAGE_FILES = (".png", ".jpg", ".jpeg", ".svg", ".gif", ".webp", ".avif", ".bmp")
_PICTURES = {"image/png": "png", "image/jpeg": "jpg", "image/svg+xml": "svg"}


class _Renderer(IPythonRenderer):
    def __init__(self, notices: list[str], attachments: Any = None) -> None:
        super().__init__(escape=False, exclude_anchor_links=True, attachments=attachments)
        self._notices = notices

    def _math(self, latex: str, alone: bool) -> str:
        try:
            math = typeset(latex.strip(), large=alone)
        except ValueError:
            self._notices.append(f"this math is left as it was typed: {latex.strip()[:60]}")
            math = f"<code>{escape(latex)}</code>"
        return f'<span class="formula">{math}</span>' if alone else math

    def inline_math(self, body: str) -> str:
        return self._math(body, alone=False)

    def block_math(self, body: str) -> str:
        return self._math(body, alone=True)

    def latex_environment(self, name: str, body: str) -> str:
        return self._math(f"\\begin{{{name}}}{body}\\end{{{name}}}", alone=True)

    def block_html(self, html: str) -> str:
        """For sheets that were saved with their math inside the HTML."""
        return _MATH.sub(lambda m: self._math(unescape(m[1] or m[2]), bool(m[1])), html) + "\n"


class Page:
    """`source` is the notebook's path in `folder`, and `pages` gives each such path its page."""

    def __init__(self, folder: Path, source: str, notebook: Any, pages: Mapping[str, str]) -> None:
        self._folder, self._pages = folder, pages
        self.source, self.name = source, pages[source]
        self.picture_files: set[str] = set()
        self.title = ""
        self.images: dict[str, bytes] = {}
        self.links: set[str] = set()
        self.notices: list[str] = []
        self._code: list[str] = []
        body = "\n".join(map(self._cell, notebook.cells))
        self.body = _TABLE.sub(r'<div class="wide">\g<0></div>', body)  # which slides on its own
        self.title = self.title or Path(source).stem

    def _cell(self, cell: Any) -> str:
        if cell.cell_type == "markdown":
            return self._prose(cell)
        if cell.cell_type != "code" or not cell.source.strip():
            return ""
        self._code.append(cell.source)
        code = highlight(cell.source, PythonLexer(), HtmlFormatter())
        if _UNANSWERED.search(cell.source) and "# Your work" not in cell.source:
            return code  # an exercise's check, which says only "not answered yet"
        # A worksheet keeps some empty outputs in reserve.
        outputs = "".join(self._output(each) for each in cell.outputs if each.get("data") != {})
        worked = any("text/markdown" in output.get("data", ()) for output in cell.outputs)
        if cell.source.startswith("%%calc") and worked:  # the working says all that the code does
            code = _as_typed(code)
        return f'{code}<div class="output">{outputs}</div>' if outputs else code

    def _markdown(self, text: str, attachments: Any = None) -> str:
        return MarkdownWithMath(_Renderer(self.notices, attachments)).render(text)

    def _prose(self, cell: Any) -> str:
        soup = BeautifulSoup(self._markdown(cell.source, cell.get("attachments")), "html.parser")
        for heading in soup.select("h1, h2, h3, h4"):
            heading["id"] = heading.get_text().replace(" ", "-")  # as Jupyter names it
            self.title = self.title or heading.get_text()
        for link in soup.select("a[href]"):
            self._relink(link)
        for image in soup.select("img[src]"):
            self._copy_image(image)
        for table in soup.select("table"):
            _mark_if_wordy(table)
        for summary in soup.select("summary"):
            if summary.get_text().startswith("Worked solution") and summary.parent:
                self._typeset_solution(summary.parent)
        return _BEFORE_A_STOP.sub(r'<span class="whole">\g<0></span>', str(soup))

    def _typeset_solution(self, details: Tag) -> None:
        if not (block := details.select_one(".highlight, pre")):
            return
        try:
            parts = work_solution(block.get_text(), self._code)
        except (InputError, NameError, SyntaxError) as error:
            self.notices.append(f"a worked solution is left as it was typed: {error}")
            return
        shown = "".join(
            self._figure(to_svg(part).encode(), "svg", flat_text(part.alt), round(part.width))
            if isinstance(part, Picture)
            else self._markdown(sheet_markdown(part))
            for part in parts
        )
        solution = f'<div class="output">{shown}</div>{_as_typed(str(block))}'
        block.replace_with(BeautifulSoup(solution, "html.parser"))

    def _locate(self, link: str) -> str:
        return posixpath.normpath(posixpath.join(posixpath.dirname(self.source), unquote(link)))

    def _relink(self, link: Tag) -> None:
        address = urlsplit(str(link["href"]))
        if address.scheme or address.netloc or not address.path:
            return
        if page := self._pages.get(self._locate(address.path)):
            self.links.add(page)
            link["href"] = address._replace(path=quote(page)).geturl()
        else:
            self.notices.append(f"{address.path} is not on the site, so its link is plain text")
            link.unwrap()

    def _copy_image(self, image: Tag) -> None:
        address, alt = urlsplit(str(image["src"])), str(image.get("alt", ""))
        if address.scheme or address.netloc:
            return
        name = self._locate(address.path)
        path = (self._folder / name).resolve()
        inside = path.is_relative_to(self._folder.resolve()) and not name.startswith(("/", ".."))
        if inside and path.is_file() and path.suffix.lower() in _IMAGE_FILES:
            self.picture_files.add(name)
            figure = self._figure(path.read_bytes(), path.suffix[1:], alt, image.get("width"))
            image.replace_with(BeautifulSoup(figure, "html.parser"))
        else:
            self.notices.append(f"the picture {address.path} is not in the folder")
            image.replace_with(alt)

    def _figure(self, picture: bytes, kind: str, alt: str, width: object) -> str:
        """On a phone it fits the screen, and a tap shows it at full size."""
        name = f"images/{hashlib.sha256(picture).hexdigest()[:16]}.{kind}"
        self.images[name] = picture
        size = f' width="{escape(str(width))}"' if width else ""
        return (
            '<label class="figure"><input type="checkbox" aria-label="Enlarge the picture">'
            f'<span><img src="{quote(name)}" alt="{escape(alt)}"{size}></span></label>'
        )

    def _output(self, output: Any) -> str:
        if output.output_type == "error":
            message = _COLOR_CODE.sub("", f"{output.ename}: {output.evalue}")
            return f'<pre class="error">{escape(message)}</pre>'
        data = output.get("data", {"text/plain": output.get("text", "")})
        text = data.get("text/plain", "")
        if mime := next((each for each in _PICTURES if each in data), None):
            about, kind = output.metadata.get(mime, {}), _PICTURES[mime]
            picture = data[mime].encode() if kind == "svg" else base64.b64decode(data[mime])
            figure = self._figure(picture, kind, about.get("alt", text), about.get("width"))
            return figure + _still_caption(text)
        if "text/html" in data:
            return _Renderer(self.notices).block_html(data["text/html"])
        if marked_up := data.get("text/markdown") or data.get("text/latex"):
            return self._markdown(marked_up)
        return f"<pre>{escape(_COLOR_CODE.sub('', text))}</pre>"


def _as_typed(code: str) -> str:
    return f'<details class="source"><summary>As typed</summary>{code}</details>'


def _mark_if_wordy(table: Tag) -> None:
    """Sentences in narrow columns are unreadable, so a phone shows each such row as a paragraph."""
    headings = [heading.get_text() for heading in table.select("thead th")]
    if len(headings) > 2 and any(len(cell.get_text()) > _WORDY for cell in table.select("td")):
        table["class"] = "wordy"
        for row in table.select("tbody tr"):
            for cell, heading in zip(row.select("td"), headings, strict=False):
                cell["data-heading"] = heading


def _still_caption(text: str) -> str:
    if not text.startswith("Sliders: "):
        return ""
    settings = escape(text.splitlines()[0].removeprefix("Sliders: "))
    return f'<p class="caption">Shown at {settings}. In the notebook, sliders change these.</p>'
