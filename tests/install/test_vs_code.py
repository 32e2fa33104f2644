"""Sheets and lessons through the Markdown and math libraries that VS Code uses."""

import json
import re
import shutil
import subprocess

import pytest

import rccourse as rc
from rccourse.classroom import content
from rccourse.sheet import html

pytestmark = [pytest.mark.install, pytest.mark.xdist_group("vs-code")]

LIBRARIES = ["markdown-it@15.0.3", "@vscode/markdown-it-katex@1.1.2"]
RENDER = """
const katex = require("@vscode/markdown-it-katex").default;
const markdown = require("markdown-it")({html: true, linkify: true});
markdown.use(katex, {output: "html", strict: false});
const texts = JSON.parse(require("fs").readFileSync(0, "utf8"));
console.log(JSON.stringify(texts.map(text => markdown.render(text))));
"""
# A formula that failed, one left as it was typed, or a sheet's own tags shown as text.
FAULT = re.compile(r"katex-error|color:#cc0000|\$[^$<]+\$|\\[a-z]{2,}|&lt;/?(div|span|details)")


@pytest.fixture(scope="module")
def render(tmp_path_factory):
    folder = tmp_path_factory.mktemp("vs-code")
    subprocess.run([shutil.which("npm"), "install", "--prefix", folder, *LIBRARIES], check=True)

    def render(texts):
        given = json.dumps(texts).encode()
        return json.loads(subprocess.check_output(["node", "-e", RENDER], input=given, cwd=folder))

    return render


def faults(page):
    prose = re.sub(r"(?s)<code.*?</code>", "", page)
    return [prose[found.start() :][:80] for found in FAULT.finditer(prose)][:1]


def test_every_formula_of_a_new_sheet_is_typeset(render):
    design = rc.design_flexure("900 kip-ft", "14 in", "22 in", "4 ksi", "60 ksi")  # it fails
    beam = rc.design_beam(rc.Beam("20 ft", dead="1 kip/ft"), "4 ksi", "60 ksi")
    texts = [html.verdict(design.sheet, []), html.sheet(design.sheet), html.sheet(beam.sheet)]
    for text, page in zip(texts, render(texts), strict=True):
        assert page.count('class="katex"') == text.count("$") / 2 > 0 and faults(page) == []


def test_every_saved_notebook_is_typeset(render):
    found = {}
    for path in sorted(content.folder("notebooks").glob("**/[!.]*.ipynb")):
        cells = json.loads(path.read_bytes())["cells"]
        texts = [cell["source"] for cell in cells if cell["cell_type"] == "markdown"]
        outputs = (output.get("data", {}) for cell in cells for output in cell.get("outputs", ()))
        texts += [data["text/markdown"] for data in outputs if "text/markdown" in data]
        found[path.name] = [f for page in render([*map("".join, texts)]) for f in faults(page)]
    assert found and {name: each[0] for name, each in found.items() if each} == {}
