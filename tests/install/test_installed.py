"""The course as a user installs it, away from the checkout: `pytest -m install`.

.ci/run finds the two Pythons. Without it, both are the one that is running.
"""

import json
import os
import shutil
import socket
import subprocess
import sys
import zipfile
from contextlib import closing, contextmanager
from pathlib import Path

import pytest
import requests
from remote import Kernel, as_user, free_ports, printed_address, running
from simulated_class import filled, rows

pytestmark = pytest.mark.install

CHECKOUT = Path(__file__).parents[2]
OLDEST = os.environ.get("OLDEST_PYTHON", sys.executable)
NEWEST = os.environ.get("NEWEST_PYTHON", sys.executable)
STRAYS = [
    "notebooks/.ipynb_checkpoints/01-loads-checkpoint.ipynb",
    "assignments/.ipynb_checkpoints/01-loads-checkpoint.ipynb",
    "examples/.DS_Store",
    "rccourse/__pycache__/disk.cpython-311.pyc",
]
ONLY_FOR_US = {"jupyterhub", "notebook", "playwright", "pytest", "scipy", "typst"}
OLD_KERNEL = {"argv": ["no-such-python"], "display_name": "Old", "language": "python"}


def call(*line, **options):
    done = subprocess.run([*map(str, line)], capture_output=True, timeout=600, **options)
    assert done.returncode == 0, (done.stdout + done.stderr).decode(errors="replace")
    return done.stdout.decode()


def source_files():
    listed = call(
        "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=CHECKOUT
    )
    return [name for name in listed.split("\0") if (CHECKOUT / name).is_file()]


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The checkout as it stands, with the litter of daily use, in a repository of its own."""
    folder = tmp_path_factory.mktemp("repository")
    for name in [*source_files(), *STRAYS]:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(b"" if name in STRAYS else (CHECKOUT / name).read_bytes())
    author = ("-c", "user.name=test", "-c", "user.email=test@example.org")
    for step in (("init",), ("add", "."), (*author, "commit", "--no-gpg-sign", "-m", "Release")):
        call("git", *step, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def wheel(repository):
    call("uv", "build", "--wheel", cwd=repository)
    return next(repository.glob("dist/*.whl"))


def test_the_wheel_holds_the_whole_course_and_nothing_else(wheel):
    course = ("assignments/", "examples/", "notebooks/")
    expected = {name for name in source_files() if name.startswith("rccourse/")}
    expected |= {f"rccourse/bundled/{name}" for name in source_files() if name.startswith(course)}
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == expected


class User:
    """Has the course installed, an old kernel from something else, and no UTF-8 locale."""

    def __init__(self, home, programs, python):
        # From 3.15 the default is UTF-8 everywhere. Before it, ASCII shows up a missing encoding=.
        self.default_text = {"PYTHONUTF8": "0"} if python == OLDEST else {}
        self.home, self.program = home, shutil.which("rccourse", path=programs)
        self.env = as_user(home, LANG="C", LC_ALL="C", JUPYTER_PATH=str(home / "old"))
        (home / "old/kernels/python3").mkdir(parents=True)
        (home / "old/kernels/python3/kernel.json").write_text(json.dumps(OLD_KERNEL))

    def run(self, *arguments):
        return call(self.program, *arguments, cwd=self.home, env=self.env | self.default_text)

    @contextmanager
    def serving(self, *arguments):
        (port,) = free_ports(1)
        line = [self.program, *arguments, "--no-browser", "--port", str(port)]
        with running(line, port, self.home, self.env), requests.Session() as session:
            address, token = printed_address(self.home)
            session.headers["Authorization"] = f"token {token}"
            yield session, f"http://127.0.0.1:{port}", session.get(address, timeout=120)


def install(installer, python, source, folder):
    """Gives the folder that the `rccourse` command lands in."""
    programs = folder / ("Scripts" if os.name == "nt" else "bin")
    if installer == "uv":
        places = {"UV_TOOL_DIR": str(folder / "tools"), "UV_TOOL_BIN_DIR": str(programs)}
        call("uv", "tool", "install", "--python", python, source, env=os.environ | places)
    else:
        call(python, "-m", "venv", folder)
        call(programs / "python", "-m", "pip", "install", "--no-compile", source)
    return programs


@pytest.mark.parametrize(
    ("installer", "python", "origin"),
    [
        pytest.param("pip", OLDEST, "git", id="pip-oldest-git"),
        pytest.param("uv", OLDEST, "wheel", id="uv-oldest-wheel"),
        pytest.param("pip", NEWEST, "wheel", id="pip-newest-wheel"),
        pytest.param("uv", NEWEST, "git", id="uv-newest-git"),
    ],
)
def test_every_command_works(installer, python, origin, repository, wheel, tmp_path):
    home = tmp_path / "José Núñez"
    source = wheel if origin == "wheel" else f"git+{repository.as_uri()}"
    user = User(home, install(installer, python, source, home / "programs"), python)
    installed = {path.name.split("-")[0] for path in home.glob("programs/**/*.dist-info")}
    assert "jupyterlab" in installed and not installed & ONLY_FOR_US

    study(user)
    lecture(user)
    calculate(user)
    set_and_grade(user)
    shutil.rmtree(home / "programs")  # pytest keeps its folders, and this one is large


def study(user):
    with user.serving("lab") as (session, url, page):
        assert page.ok and "@jupyter-widgets/jupyterlab-manager" in page.text
        with closing(Kernel(session, url, "02-flexure.ipynb")) as kernel:
            kernel.run_lesson(user.home / "my-course/02-flexure.ipynb")
            assert kernel.printed("print(rc.__file__)").startswith(str(user.home))


def lecture(user):
    with user.serving("lecture", "00") as (_, _, page):
        assert page.ok and ".rc-deck" in page.text and "Traceback" not in page.text
        assert '"model_id"' in page.text
    refused = pytest.raises(AssertionError, match="is in use by another program")
    with socket.create_server(("127.0.0.1", 0)) as other, refused:
        user.run("lecture", "00", "--port", other.getsockname()[1])


def calculate(user):
    # a = 3 × 60/(0.85 × 4 × 12) = 4.412 in, and Mn = 180 × (21.5 − 2.206)/12 = 289.4 kip-ft.
    problem = user.home / "viga ñ.toml"
    problem.write_text(
        'format = 1\ncalculation = "nominal_moment"\n[project]\ntitle = "Viga nº 2"\n[section]\n'
        'b = "12 in"\nh = "24 in"\nfc = "4 ksi"\nfy = "60 ksi"\nlayers = ["3 #9 at 21.5 in"]\n',
        "utf-8",
    )
    assert "289.4 kip-ft" in user.run("run", problem.name, "-o", "hoja.html")
    assert "Viga nº 2" in (user.home / "hoja.html").read_text("utf-8")


def set_and_grade(user):
    (user.home / "roster.csv").write_text("ID,Name\n1,Élève 01\n2,Élève 02\n", "utf-8")
    user.run("assign", "00-start-here", "--term", "2027", "--roster", "roster.csv", "-o", "term")
    first = min((user.home / "term/students/00-start-here").iterdir())
    header, answers, _ = rows(user.home / "term/key/00-start-here/answers.csv")
    values = dict(zip(header, answers, strict=True))
    (user.home / "handed in").mkdir()
    (user.home / "handed in" / first.name).write_bytes(filled(first, values))
    assert "graded 1 of 2" in user.run("grade", "handed in", "--key", "term", "-o", "graded")
    right, missing = (float(row[-2]) for row in rows(user.home / "graded/scores.csv")[1:])
    assert right > 0 and missing == 0
