"""Notebook 7, Firefox and the JupyterHub recipe: `uv run --group classroom pytest -m install`."""

import secrets
import shutil
import sys
from contextlib import closing
from functools import partial

import pytest
import requests
from remote import as_user, free_ports, local_hub, running

from browser.driving import Lab, Server, sampled_lessons, served
from browser.live import work_through
from rccourse.classroom import content

pytestmark = pytest.mark.install

LESSONS = sampled_lessons("02")


def await_kernel(tab):
    tab.page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus === 'idle'"
    )


@pytest.fixture(scope="module")
def notebook_7(tmp_path_factory):
    home, (port,), token = tmp_path_factory.mktemp("home"), free_ports(1), secrets.token_hex(16)
    content.copy_course(home / "my-course")
    line = [sys.executable, "-m", "notebook", "my-course", "--no-browser", "--allow-root"]
    line += ["--ip=127.0.0.1", f"--port={port}", "--JupyterNotebookApp.expose_app_in_browser=True"]
    with running(line, port, home, as_user(home, JUPYTER_TOKEN=token)):
        yield Server(f"http://127.0.0.1:{port}", token, home / "my-course")


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_runs_in_notebook_7(chromium, notebook_7, lesson):
    with closing(Lab(chromium, notebook_7)) as tab:
        tab.page.goto(f"{notebook_7.url}/notebooks/{lesson.name}?token={notebook_7.token}")
        await_kernel(tab)
        assert tab.page.evaluate("jupyterapp.name") == "Jupyter Notebook"
        work_through(tab)


@pytest.mark.xfail(reason="Playwright needs a command that Firefox ESR 153 lacks", run=False)
def test_lessons_run_in_firefox(playwright, tmp_path):
    """The system's own Firefox, which Playwright drives through WebDriver BiDi."""
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    assert program, "install Firefox"
    firefox = playwright.firefox.launch(channel="moz-firefox", executable_path=program)
    # Playwright would emulate these, with a command that Firefox ESR lacks.
    features = dict.fromkeys(
        ("color_scheme", "reduced_motion", "forced_colors", "contrast"), "null"
    )
    firefox.new_context = partial(firefox.new_context, **features)
    with closing(firefox), served(tmp_path, "lab") as server, closing(Lab(firefox, server)) as tab:
        for lesson in LESSONS:
            work_through(tab.open(lesson.name))


def test_a_student_signs_in_to_the_hub_and_nobody_else_gets_in(chromium, tmp_path):
    assert shutil.which("configurable-http-proxy"), "npm install -g configurable-http-proxy"
    settings = tmp_path / "student01/.jupyter/jupyter_server_config.json"
    settings.parent.mkdir(parents=True)
    settings.write_text('{"LabApp": {"expose_app_in_browser": true}}')
    with local_hub(tmp_path, ["student01", "student02"]) as hub:
        with closing(Lab(chromium, Server(hub.url, "", tmp_path))) as tab:
            tab.page.goto(hub.url)
            tab.page.get_by_label("Username").fill("student01")
            tab.page.get_by_label("Password").fill(hub.password)
            tab.page.get_by_label("Password").press("Enter")
            tab.page.wait_for_url("**/user/student01/lab/tree/00-start-here.ipynb*")
            await_kernel(tab)
            work_through(tab)

        lesson = f"{hub.url}/user/student01/api/contents/01-loads.ipynb"
        assert requests.get(lesson).status_code == 403
        assert hub.sign_in("student01", "not the password")[1].status_code == 403
        assert hub.sign_in("visitor")[1].status_code == 403
