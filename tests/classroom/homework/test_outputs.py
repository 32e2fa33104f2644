"""A run's files appear together or not at all, and replace only what an earlier run wrote."""

from pathlib import Path

import pytest
from simulated_class import assign, filled, grade, rccourse, write_template

from rccourse.classroom.homework import outputs


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def graded(tmp_path):
    """A class that has been graded once, and a way to try again."""
    first = assign(tmp_path)[0]
    grade(tmp_path, {f"01student_101_1_{first.name}": filled(first, {"a": "3.75 in"})})
    command = ["grade", tmp_path / "handins.zip", "--key", tmp_path / "term", "--hints-only", "-o"]
    return lambda folder="out": rccourse(*command, tmp_path / folder)


def test_an_instructors_own_gradebook_is_not_replaced(tmp_path, capsys, graded):
    for folder, cause in (("mine", "was not written by rccourse"), ("out", "has been edited")):
        (tmp_path / folder).mkdir(exist_ok=True)
        (tmp_path / folder / "gradebook.csv").write_text("a term's grades")
        before = contents(tmp_path / folder)
        assert graded(folder) == 2
        assert f"gradebook.csv {cause}" in capsys.readouterr().err
        assert contents(tmp_path / folder) == before


def test_nothing_is_left_from_the_run_before(tmp_path, graded):
    first = next((tmp_path / "term/students/quiz").glob("*-01-*"))
    grade(tmp_path, {first.name: filled(first)}, "--hints-only")
    assert not (tmp_path / "out/feedback.zip").exists()


def locked(monkeypatch, name, error):
    """As Windows treats a file that a spreadsheet has open."""
    replace = Path.replace

    def refuse(path, target):
        if path.name == name:
            raise error
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", refuse)


def test_a_file_held_open_changes_nothing(tmp_path, capsys, monkeypatch, graded):
    before = contents(tmp_path / "out")
    locked(monkeypatch, "scores.csv", PermissionError(13, "Permission denied"))
    assert graded() == 2
    assert "open in a spreadsheet" in capsys.readouterr().err
    assert contents(tmp_path / "out") == before


def test_a_killed_run_is_rolled_back_by_the_next(tmp_path, monkeypatch, graded):
    before = contents(tmp_path / "out")
    with monkeypatch.context() as killed:
        locked(killed, "scores.csv", KeyboardInterrupt())
        killed.setattr(outputs, "_roll_back", lambda *_: None)
        assert graded() == 130
    assert contents(tmp_path / "out") != before
    with outputs.writing(tmp_path / "out", "grade"):
        pass
    assert contents(tmp_path / "out") == before


def test_a_folder_that_cannot_be_read_gets_one_line(tmp_path, capsys, monkeypatch):
    def refuse(*_, **__):
        raise PermissionError(13, "Permission denied")

    template = write_template(tmp_path)
    with monkeypatch.context() as unreadable:
        unreadable.setattr(Path, "mkdir", refuse)
        assert rccourse("assign", template, "--term", "2027", "-o", tmp_path / "term") == 2
    assert "term cannot be written: Permission denied" in capsys.readouterr().err
