"""What users of release f68eedc have on their disks must still run, open and grade.

`f68eedc.zip` holds that release's lessons (code cells only), examples, templates and the code in
its docs, with keys, hand-ins and marks that it wrote and the scores that it gave. Never remake it.
"""

import json
import shutil
import sys
import zipfile
from pathlib import Path

import pytest
from IPython.core.interactiveshell import InteractiveShell
from simulated_class import rccourse, rows
from traitlets.config import Config

import rccourse as rc

STORED = zipfile.ZipFile(Path(__file__).with_name("f68eedc.zip"))


def names_in(folder):
    paths = (name.removeprefix(folder) for name in STORED.namelist() if name.startswith(folder))
    return sorted({path.partition("/")[0] for path in paths})


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    STORED.extractall(folder)
    return folder


@pytest.fixture
def shell(release, monkeypatch):
    """IPython in this process. It typesets and draws nothing, which is most of a lesson's cost."""
    monkeypatch.chdir(release)
    main = sys.modules["__main__"]
    InteractiveShell.clear_instance()
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    shell.display_formatter.format = lambda *_, **__: ({}, {})
    rc.worksheet.register()
    yield shell
    InteractiveShell.clear_instance()
    sys.modules["__main__"] = main


def run_cells(shell, path):
    for cell in json.loads(path.read_bytes())["cells"]:
        if cell["cell_type"] == "code":
            outcome = shell.run_cell(cell["source"], store_history=True)
            if "raises-exception" in cell["metadata"].get("tags", []):
                assert isinstance(outcome.error_in_exec, rc.InputError), cell["source"]
            else:
                outcome.raise_error()


@pytest.mark.parametrize("name", names_in("lessons/"))
def test_lesson_runs(release, shell, name):
    run_cells(shell, release / "lessons" / name)


@pytest.mark.parametrize("name", names_in("docs/"))
def test_code_in_the_docs_runs(release, shell, name):
    shell.run_cell("import rccourse as rc\n" + (release / "docs" / name).read_text()).raise_error()


@pytest.mark.parametrize("name", names_in("examples/"))
def test_example_opens(release, name):
    assert rc.load(release / "examples" / name).sheet.steps


@pytest.mark.parametrize("name", names_in("class/key/"))
def test_hand_ins_get_the_marks_that_they_got(release, tmp_path, capsys, name):
    """Grading runs the stored template, and says so if it no longer gives the key's answers."""
    stored = release / "class"
    options = ["--key", stored / "key" / name, "--marks", stored / f"marks/{name}.csv"]
    assert rccourse("grade", stored / "handins" / name, *options, "-o", tmp_path) == 0
    assert "key:" not in capsys.readouterr().out
    for table in ("scores.csv", "gradebook.csv"):
        assert rows(tmp_path / table) == rows(stored / "graded" / name / table)


def test_its_folders_can_be_assigned_and_graded_into_again(release, tmp_path):
    """The key becomes format 2 and gains a student. Its tickets, tags and answers stay."""
    stored, key = release / "class", tmp_path / "key/02-flexure"
    shutil.copytree(stored / "key/02-flexure", key)
    shutil.copytree(stored / "graded/02-flexure", tmp_path / "out")
    (tmp_path / "late.csv").write_text("ID,Name\n104,Student 04\n")
    options = ["--term", "2027-spring", "--roster", tmp_path / "late.csv", "-o", tmp_path]
    assert rccourse("assign", "02-flexure", *options) == 0
    old, new = (json.loads((k / "key.json").read_bytes()) for k in (stored / "key/02-flexure", key))
    assert (old["format"], new["format"], len(new["issued"]), new["choices"]) == (1, 2, 4, False)
    assert all(n.items() >= o.items() for o, n in zip(old["issued"], new["issued"], strict=False))

    options = ["--key", key, "--marks", stored / "marks/02-flexure.csv", "-o", tmp_path / "out"]
    assert rccourse("grade", stored / "handins/02-flexure", *options) == 0
    assert rows(tmp_path / "out/scores.csv")[:4] == rows(stored / "graded/02-flexure/scores.csv")


def test_a_hand_out_still_runs_and_records(release, shell, monkeypatch):
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda each, **_: shown.append(repr(each)))
    run_cells(shell, next((release / "class/handins/02-flexure").glob("02student_*")))
    recorded = [text.partition("\n")[0] for text in shown if " recorded\n" in text]
    assert recorded == ["2 of 2 recorded", "4 of 4 recorded", "4 of 4 recorded", "2 of 2 recorded"]
