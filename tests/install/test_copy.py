"""A user's copy of the course, through an upgrade."""

import os
import shutil
import subprocess
import sys

import pytest

from rccourse.classroom import content
from rccourse.cli import main


@pytest.fixture
def release(tmp_path, monkeypatch):
    """A small course in place of the real one. Writing to it is an upgrade."""
    root = tmp_path / "release"
    for name in (
        "notebooks/01-a.ipynb",
        "notebooks/02-b.ipynb",
        "notebooks/images/a.png",
        "notebooks/.ipynb_checkpoints/01-a-checkpoint.ipynb",
        "examples/beam.toml",
        "assignments/01-a.ipynb",
    ):
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(f"first {name}")
    monkeypatch.setattr(content, "folder", lambda part: root / part)
    monkeypatch.chdir(tmp_path)
    return root


@pytest.fixture
def copy(release, capsys):
    def run(*arguments):
        assert main(["copy", *map(str, arguments)]) == 0
        return capsys.readouterr().out

    return run


def held(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and path.name != content.RECORD)
    return {path.relative_to(folder).as_posix(): path.read_text() for path in paths}


def test_a_student_gets_lessons_and_examples_but_no_solutions(copy, tmp_path):
    copy()
    names = {"01-a.ipynb", "02-b.ipynb", "images/a.png", "examples/beam.toml"}
    assert held(tmp_path / "my-course").keys() == names


def test_an_instructor_asks_for_the_templates(copy, tmp_path):
    assert "hold the solutions" in copy("Béton armé", "--templates")
    assert held(tmp_path / "Béton armé")["templates/01-a.ipynb"] == "first assignments/01-a.ipynb"


def test_changed_work_is_kept_without_comment_and_a_deleted_lesson_returns(copy, tmp_path):
    mine = tmp_path / "my-course"
    copy()
    (mine / "01-a.ipynb").write_text("mine")
    (mine / "02-b.ipynb").unlink()
    expected = held(mine) | {"02-b.ipynb": "first notebooks/02-b.ipynb"}
    assert copy().splitlines() == [f"Your lessons are in {mine}"]
    assert held(mine) == expected


def test_an_upgrade_updates_the_untouched_and_offers_the_rest(copy, release, tmp_path):
    mine = tmp_path / "my-course"
    copy()
    (mine / "01-a.ipynb").write_text("mine")
    for name in ("01-a", "02-b", "03-c"):
        (release / f"notebooks/{name}.ipynb").write_text("second")
    expected = held(mine) | {"02-b.ipynb": "second", "03-c.ipynb": "second"}

    for _ in range(2):  # the notice stays until it is acted on
        assert "newer versions: 01-a.ipynb\nTo put" in (said := copy())
        assert said.endswith("rccourse copy --fresh\n")
        assert held(mine) == expected

    assert "01-a-new.ipynb" in copy("--fresh")
    assert "newer versions" not in copy()
    assert "Nothing you have changed" in copy("--fresh")
    assert held(mine) == expected | {"01-a-new.ipynb": "second"}

    (mine / "01-a-new.ipynb").write_text("mine too")
    (release / "notebooks/01-a.ipynb").write_text("third")
    copy("--fresh")
    assert held(mine) == expected | {"01-a-new.ipynb": "mine too", "01-a-new-2.ipynb": "third"}


@pytest.mark.parametrize("record", ["", "[]", '{"given": 3}', '{"given": {"01-a.ipynb": null}}'])
def test_with_no_record_to_go_by_nothing_is_replaced(copy, release, tmp_path, record):
    copy()
    before = held(tmp_path / "my-course")
    (tmp_path / "my-course" / content.RECORD).write_text(record)
    (release / "notebooks/01-a.ipynb").write_text("second")
    assert "newer versions: 01-a.ipynb\n" in copy()
    assert held(tmp_path / "my-course") == before


def test_a_record_of_format_1_is_still_read(copy, tmp_path):
    digest = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"  # SHA-256 of abc
    (tmp_path / ".rccourse.json").write_text(
        f'{{"format": 1, "given": {{"01-a.ipynb": "{digest}"}}}}'
    )
    (tmp_path / "01-a.ipynb").write_text("abc")
    assert "had not changed them: 01-a.ipynb" in copy(tmp_path)


def test_from_inside_the_folder_no_second_one_is_made(copy, tmp_path, monkeypatch):
    copy()
    monkeypatch.chdir(tmp_path / "my-course")
    assert copy() == f"Your lessons are in {tmp_path / 'my-course'}\n"


def test_nothing_is_added_to_the_originals(copy, release):
    before = held(release)
    copy(release / "notebooks")
    assert held(release) == before and not (release / "notebooks" / content.RECORD).exists()


@pytest.mark.parametrize("folder", ["notes.txt", "notes.txt/course"])
def test_a_file_in_the_way_is_named(release, tmp_path, capsys, folder):
    (tmp_path / "notes.txt").write_text("mine")
    assert main(["lab", folder]) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert "notes.txt is a file, not a folder" in message
    assert (tmp_path / "notes.txt").read_text() == "mine"


@pytest.mark.skipif(os.name == "nt", reason="a folder's mode means nothing on Windows")
def test_a_read_only_folder_is_refused_even_when_it_has_the_lessons(tmp_path):
    content.copy_course(tmp_path)
    line = [sys.executable, "-m", "rccourse", "lab", "--no-browser", tmp_path]
    if os.geteuid() == 0:  # root writes anywhere, until it gives up the right
        if not shutil.which("setpriv"):
            pytest.skip("as root, this needs setpriv")
        line = ["setpriv", "--bounding-set=-dac_override", *line]
    tmp_path.chmod(0o555)
    done = subprocess.run(line, capture_output=True, text=True, timeout=60)
    tmp_path.chmod(0o755)
    assert (done.returncode, done.stderr) == (
        2,
        f"rccourse: {tmp_path} cannot be written: Permission denied. "
        "Choose a folder you can write to.\n",
    )
