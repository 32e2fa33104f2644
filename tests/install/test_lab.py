"""`rccourse lab`, for a student whose computer has an unhelpful Jupyter set-up already."""

import json
import os
import re
import socket
import sys
from contextlib import closing
from types import SimpleNamespace

import psutil
import pytest
import requests
from jupyter_server.auth import IdentityProvider, PasswordIdentityProvider
from jupyter_server.serverapp import ServerApp
from jupyter_server.services.contents.filemanager import FileContentsManager
from jupyter_server.services.kernels.kernelmanager import MappingKernelManager
from jupyterlab.labapp import LabApp
from remote import PATIENCE, RECIPE, Kernel, as_user, free_ports, printed_address, running, wait_for

from rccourse.classroom import content
from rccourse.classroom.serving import choose_port
from rccourse.cli import main
from rccourse.cli.lab import command_line

OLD_SETTINGS = """
c.ServerApp.ip = "127.0.0.2"
c.ServerApp.token = c.IdentityProvider.token = c.PasswordIdentityProvider.token = ""
c.ServerApp.root_dir = c.FileContentsManager.root_dir = "/"
c.ServerApp.open_browser = False
"""
OLD_KERNEL = {"argv": ["no-such-python"], "display_name": "Old", "language": "python"}


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    home = tmp_path_factory.mktemp("lab") / "José Núñez"
    folder, (port,) = home / "béton armé", free_ports(1)
    for path, text in {
        home / ".jupyter/jupyter_server_config.py": OLD_SETTINGS,
        home / "old/kernels/python3/kernel.json": json.dumps(OLD_KERNEL),
        home / "browser": '#!/bin/sh\necho "$1" > opening; mv opening opened\n',
        folder / "01-loads.ipynb": "my work",
    }.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
    (home / "browser").chmod(0o755)
    env = as_user(home, LANG="C", LC_ALL="C", JUPYTER_PATH=str(home / "old"), BROWSER="./browser")
    line = [sys.executable, "-m", "rccourse", "lab", folder.name, "--port", str(port)]
    with running(line, port, home, env) as process, requests.Session() as student:
        address, token = printed_address(home)
        student.headers["Authorization"] = f"token {token}"
        url = f"http://127.0.0.1:{port}"
        yield SimpleNamespace(
            home=home, folder=folder, process=process, address=address, url=url, student=student
        )


def test_it_listens_on_this_computer_only(lab):
    sockets = lab.process.net_connections()
    assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


def test_it_needs_the_token(lab):
    assert requests.get(f"{lab.url}/api/contents").status_code == 403
    assert lab.student.get(f"{lab.url}/api/contents").status_code == 200


def test_it_shows_the_course_and_keeps_earlier_work(lab):
    shown = {each["name"] for each in lab.student.get(f"{lab.url}/api/contents").json()["content"]}
    assert shown > {"examples", *(lesson.name for lesson in content.lessons())}
    assert (lab.folder / "01-loads.ipynb").read_text() == "my work"


@pytest.mark.skipif(os.name == "nt", reason="the stand-in browser is a shell script")
def test_it_opens_a_browser_at_the_first_lesson(lab):
    wait_for((lab.home / "opened").exists, "the browser")
    (redirect,) = lab.home.rglob("jpserver-*-open.html")  # Jupyter keeps the token out of `ps`
    assert redirect.name in (lab.home / "opened").read_text()
    assert lab.address.startswith(f"{lab.url}/lab/tree/00-start-here.ipynb?")
    assert lab.address in redirect.read_text()


def test_the_kernel_is_this_python_and_the_terminal_stays_quiet(lab):
    with closing(Kernel(lab.student, lab.url, "02-flexure.ipynb")) as kernel:
        assert kernel.printed("import sys; print(sys.prefix)") == sys.prefix
        assert kernel.printed("import os; print(os.getcwd())") == str(lab.folder)
    said = (lab.home / "server.log").read_text("utf-8").splitlines()
    assert said[0] == f"Your lessons are in {lab.folder}"
    assert [line.split()[0] for line in said[1:]] == ["Left", "To", "If", "Leave"], said


def test_the_shut_down_command_stops_it(lab):
    """The last use of the server."""
    assert lab.student.post(f"{lab.url}/api/shutdown").ok
    assert lab.process.wait(PATIENCE) == 0


def test_jupyter_knows_every_option_that_we_give_it(tmp_path):
    """It ignores one that it does not know, so a renamed option would go unnoticed."""
    classes = (ServerApp, LabApp, FileContentsManager, MappingKernelManager)
    classes += (IdentityProvider, PasswordIdentityProvider)
    known = {f"{c.__name__}.{name}" for c in classes for name in c.class_trait_names(config=True)}
    line = " ".join(command_line(tmp_path, 8888, "/lab", "token", open_browser=False))
    given = set(re.findall(r"--(\w+\.\w+)=", line + RECIPE.read_text("utf-8")))
    assert len(given) > 15 and given - known == set()


def test_a_busy_port_is_named_or_passed_over(tmp_path, capsys):
    with socket.create_server(("127.0.0.1", 0)) as other:
        busy = other.getsockname()[1]
        assert main(["lab", str(tmp_path), "--port", str(busy)]) == 2
        assert choose_port(None, first=busy) > busy
    assert capsys.readouterr().err == (
        f"rccourse: Port {busy} is in use by another program. "
        "Leave out --port to take a free one.\n"
    )


@pytest.mark.parametrize("port", ["0", "-1", "65536"])
def test_an_impossible_port_is_refused(tmp_path, capsys, port):
    assert main(["lab", str(tmp_path), "--port", port]) == 2
    assert "must be from 1 to 65535" in capsys.readouterr().err
