"""Lecture mode leans on parts of Voilà and nbconvert that they do not promise to keep."""

import inspect
import re
from pathlib import Path

import pytest
from voila.app import Voila
from voila.paths import collect_template_paths

from rccourse.classroom.lecture import deck, server

TEMPLATE = (Path(server.__file__).parent / "page" / "index.html.j2").read_text("utf-8")


@pytest.mark.parametrize("name", ["setup_template_dirs", "display_url", "launch_browser"])
def test_voila_still_uses_what_is_overridden(name):
    assert name in vars(server.Lecture) and name in vars(Voila)
    assert f"self.{name}" in inspect.getsource(Voila)


def test_voila_still_has_the_address_that_stops_a_kernel():
    assert "/voila/api/shutdown/" in inspect.getsource(Voila)


def test_voilas_page_still_has_the_blocks_and_elements_that_ours_needs():
    folders = collect_template_paths(["voila", "nbconvert"], "lab", prune=True)
    theirs = "".join(p.read_text("utf-8") for each in folders for p in Path(each).glob("*.j2"))
    blocks = re.findall(r"\{%- block (\w+)", TEMPLATE)
    assert blocks and all(re.search(rf"block {block}\b", theirs) for block in blocks)
    assert 'id="jupyter-config-data"' in theirs and "kernelId=" in theirs
    assert 'id="rendered_cells"' in theirs


def test_nbconvert_renders_markdown_and_leaves_the_math_alone():
    page = deck._html("**Predict** $a_1 * b_1 * c$, then")
    assert "<strong>Predict</strong>" in page and "$a_1 * b_1 * c$," in page
