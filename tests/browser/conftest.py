"""One Chromium and one `rccourse lab` for all the browser tests."""

import pytest

from browser.driving import NO_BROWSER, Lab, find_chromium, served


@pytest.fixture(scope="package")
def playwright():
    sync_api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    with sync_api.sync_playwright() as playwright:
        yield playwright


@pytest.fixture(scope="package")
def chromium(playwright):
    path = find_chromium(playwright)
    if path is None:
        pytest.skip(NO_BROWSER)
    browser = playwright.chromium.launch(executable_path=path)
    yield browser
    browser.close()


@pytest.fixture(scope="package")
def lab(chromium, tmp_path_factory):
    """JupyterLab on a fresh copy of the course, which is in `lab.server.folder`."""
    with served(tmp_path_factory.mktemp("student"), "lab") as server:
        page = Lab(chromium, server)
        yield page
        page.close()
