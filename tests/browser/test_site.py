"""The static pages, on a phone with no network."""

from urllib.parse import unquote, urlsplit

import pytest

from browser.driving import maths_faults
from rccourse.classroom import content
from rccourse.classroom.website.building import build

WIDTH = 360
STATE = """async () => {
    document.querySelectorAll('details').forEach(each => each.open = true);
    const width = document.documentElement.scrollWidth;
    await document.fonts.ready;
    return {
        width,
        pictures: [...document.images].map(each => each.naturalWidth > 0 && each.alt != ''),
        links: [...document.links].map(each => each.href),
        sliding: [...document.querySelectorAll('.output')]
            .filter(each => each.scrollWidth > each.clientWidth + 1)
            .map(each => each.textContent.slice(0, 60)),
        math: document.querySelectorAll('math').length,
        font: [...document.fonts][0].status,
    };
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert build(content.folder("notebooks"), folder).notices == []
    return folder


@pytest.fixture
def phone(chromium):
    screen = {"width": WIDTH, "height": 740}
    with chromium.new_context(viewport=screen, is_mobile=True, offline=True) as context:
        yield context.new_page()


def test_every_page_is_linked_typeset_and_fits_the_screen(site, phone):
    failed = []
    phone.on("requestfailed", lambda request: failed.append(request.url))
    lessons = {f"{lesson.stem}.html" for lesson in content.lessons()}
    waiting, seen = {"index.html"}, set()
    while waiting:
        seen.add(name := waiting.pop())
        phone.goto((site / name).as_uri())
        state = phone.evaluate(STATE)
        assert (state["width"], maths_faults(phone.locator("main"))) == (WIDTH, []), name
        assert all(state["pictures"]), name
        assert state["sliding"] == [], name  # a wide table or formula slides, but not its sheet
        if name in lessons:
            assert state["pictures"] and state["math"] and state["font"] == "loaded", name
        own = (urlsplit(link).path for link in state["links"] if link.startswith("file:"))
        waiting |= {unquote(path).rpartition("/")[2] for path in own} - seen
    assert seen == {path.name for path in site.glob("*.html")} and seen > lessons
    assert failed == []


def test_a_tap_enlarges_a_figure(site, phone):
    phone.goto((site / "02-flexure.html").as_uri())
    picture = phone.locator(".figure img").first
    assert picture.bounding_box()["width"] < WIDTH
    picture.click()
    assert picture.bounding_box()["width"] == int(picture.get_attribute("width")) > WIDTH
