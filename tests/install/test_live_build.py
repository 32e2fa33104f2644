"""The parts of `rccourse site --live` that need no browser. See tests/browser/test_live_site.py."""

import hashlib
import io
import json
import os
import re
import subprocess
import sys
import zipfile
from importlib.resources import files

import nbformat
import pytest
from simulated_class import assign

from rccourse.classroom import content
from rccourse.classroom.live.bytecode import compile_archive
from rccourse.classroom.live.downloads import fetch
from rccourse.classroom.live.runtime import course_wheel
from rccourse.classroom.website.sources import handouts_in, lessons_in
from rccourse.cli import main
from rccourse.errors import InputError

LOCK = json.loads(files("rccourse.classroom.live").joinpath("lock.json").read_bytes())
WHEELS = {pin["url"].rpartition("/")[2].split("-")[0] for pin in LOCK["packages"]}
MODULES = {*sys.stdlib_module_names, *WHEELS, "IPython", "rccourse"}

# Uses the browser's wheel, while refusing the course any module that the browser lacks.
AS_IN_THE_BROWSER = """
import builtins, sys
sys.modules["matplotlib"] = sys.modules["typst"] = None
usual = builtins.__import__
def limited(name, globals=None, locals=None, fromlist=(), level=0):
    ours = (globals or {}).get("__name__", "").startswith("rccourse")
    if ours and not level and name.partition(".")[0] not in sys.argv:
        raise ModuleNotFoundError(name)
    return usual(name, globals, locals, fromlist, level)
builtins.__import__ = limited

import rccourse as rc
assert "browser" in rc.__file__
for name in rc.__all__:
    getattr(rc, name)
design = rc.design_flexure("200 kip-ft", "14 in", "22 in", "4 ksi", "60 ksi")
assert "image/svg+xml" in design.picture()._repr_mimebundle_()[0]
rc.explore(design, d=("20 in", "30 in"))._repr_mimebundle_()
rc.calculator()
design.save("sheet.html"), design.save("problem.toml")
assert str(rc.practice("02-flexure"))
"""


def test_the_course_needs_only_what_the_browser_has(tmp_path):
    zipfile.ZipFile(io.BytesIO(course_wheel())).extractall(tmp_path / "browser")
    assert not (tmp_path / "browser/rccourse/bundled/notebooks").exists()
    line = [sys.executable, "-c", AS_IN_THE_BROWSER, *MODULES]
    env = os.environ | {"PYTHONPATH": str(tmp_path / "browser")}
    done = subprocess.run(line, cwd=tmp_path, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_the_lessons_import_only_what_the_browser_has():
    missing = {
        (path.name, module)
        for path in content.folder("notebooks").glob("**/[!.]*.ipynb")
        for cell in json.loads(path.read_bytes())["cells"]
        if cell["cell_type"] == "code"
        for module in re.findall(r"(?m)^\s*(?:import|from) (\w+)", "".join(cell["source"]))
        if module not in MODULES
    }
    assert missing == set()


def test_every_download_is_pinned_at_a_public_registry():
    for pin in (pin for group in LOCK.values() for pin in group):
        assert re.match(r"https://(files\.pythonhosted|registry\.npmjs)\.org/", pin["url"])
        assert re.fullmatch(r"sha256:[\da-f]{64}|sha512:[\da-f]{128}", pin["hash"])


def test_a_download_is_checked_and_then_comes_from_the_cache(tmp_path):
    origin, cache = tmp_path / "a.whl", tmp_path / "cache"
    pinned = f"sha256:{hashlib.sha256(b'right').hexdigest()}"
    origin.write_bytes(b"wrong")
    with pytest.raises(InputError, match="does not match its pinned hash"):
        fetch(origin.as_uri(), pinned, cache)
    origin.write_bytes(b"right")
    fetch(origin.as_uri(), pinned, cache)
    origin.unlink()
    assert fetch(origin.as_uri(), pinned, cache).read_bytes() == b"right"
    (cache / "a.whl").write_bytes(b"damaged")
    with pytest.raises(InputError, match="could not be downloaded"):
        fetch(origin.as_uri(), pinned, cache)


def test_compiled_modules_load_without_their_source(tmp_path):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("span.py", "print(6 * 5)")
    zipfile.ZipFile(io.BytesIO(compile_archive(packed.getvalue()))).extractall(tmp_path)
    assert os.listdir(tmp_path) == ["span.pyc"]
    assert subprocess.check_output([sys.executable, "-m", "span"], cwd=tmp_path).strip() == b"30"


def test_keys_templates_and_worked_handouts_are_left_out(tmp_path):
    first, second, *blank = assign(tmp_path)  # which leaves the template, quiz.ipynb, here too
    key = min(tmp_path.glob("term/key/quiz/worked/*"))
    for folder in (tmp_path, first.parent):
        (folder / "renamed.ipynb").write_bytes(key.read_bytes())
    (tmp_path / "handed in.ipynb").write_bytes(first.read_bytes())
    (tmp_path / "lesson.ipynb").write_bytes(content.lessons()[0].read_bytes())
    worked = nbformat.read(second, 4)
    next(cell for cell in worked.cells if cell.cell_type == "code").execution_count = 1
    nbformat.write(worked, second)

    notices = []
    assert [each.name for each in lessons_in(tmp_path, notices)] == ["lesson.ipynb"]
    published = [each.name for each in handouts_in([tmp_path / "term"], notices)]
    assert published == [f"homework/quiz/{path.name}" for path in (first, *blank)]
    assert [notice.partition("because ")[2] for notice in notices] == [
        "it is a student's homework",
        "it is a template, with the solutions",
        "it is a key",
        "someone has worked in it",
        "it is a key",
    ]


def test_no_bundled_template_passes_for_a_lesson():
    with pytest.raises(InputError, match="it is a template"):
        lessons_in(content.folder("assignments"), [])


@pytest.mark.parametrize(
    ("options", "said"),
    [(["--handouts", "."], "Add --live"), (["--live", "--handouts", "key"], "has no hand-outs")],
)
def test_a_wrong_option_is_explained(tmp_path, monkeypatch, capsys, options, said):
    monkeypatch.chdir(tmp_path)
    nbformat.write(nbformat.v4.new_notebook(), "lesson.ipynb")
    assert main(["site", ".", *options]) == 2
    assert said in capsys.readouterr().err and not (tmp_path / "site").exists()
