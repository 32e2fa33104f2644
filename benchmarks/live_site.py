"""The live site from a cold start, and its sliders against the installed course's.

    uv run --python 3.14 --extra live python benchmarks/live_site.py

Each start uses a new browser, and a host on this machine that compresses what it sends. So add the
time that your network takes to carry the megabytes.
"""

import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path
from statistics import median

import psutil
from key_press import press_times
from playwright.sync_api import sync_playwright

from rccourse.classroom import content
from rccourse.classroom.live.downloads import default_cache
from rccourse.classroom.website.building import build

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from browser.driving import NO_BROWSER, Lab, find_chromium, served
from browser.live import Live, hosted

LESSON = "02-flexure.ipynb"
STARTS = 3
FIRST = """import rccourse as rc
rc.design_flexure("200 kip-ft", "14 in", "22 in", "4 ksi", "60 ksi")"""


def processor_seconds():
    return sum(sum(each.cpu_times()[:2]) for each in psutil.Process().children(recursive=True))


def cold_start(tab, host):
    host.sent.clear()
    began, used = time.perf_counter(), processor_seconds()
    tab.visit("course", LESSON).page.get_by_role("heading", level=1).first.wait_for()
    readable = time.perf_counter() - began
    tab.await_python().append_and_run(FIRST)
    tab.page.locator(".jp-RenderedSVG img").wait_for(state="attached")
    megabytes = sum(size for _, size in host.sent) / 1e6
    return megabytes, readable, time.perf_counter() - began, processor_seconds() - used


def slider_step(tab):
    tab.run_all()
    explorer = next(each for each in tab.explorers() if each.handles.count())
    return median(press_times(tab.page, explorer.handles.first, explorer.frame))


def measure(launch, scratch, host):
    starts = []
    for turn in range(STARTS):
        with closing(launch()) as browser:
            starts.append(cold_start(tab := Live(browser, host), host))
            if turn == STARTS - 1:
                live = slider_step(tab)
    with closing(launch()) as browser, served(scratch, "lab") as server:
        installed = slider_step(Lab(browser, server).open(LESSON))
    sent, readable, result, used = map(median, zip(*starts, strict=True))
    print("| Measure | Aim | Found |\n|---|--:|--:|")
    print(f"| Sent before the first result, MB | 25 | {sent:.1f} |")
    print(f"| Lesson readable, s | | {readable:.1f} |")
    print(f"| First result, s | 15 | {result:.1f} |")
    print(f"| Processor time until then, s | | {used:.1f} |")
    print(f"| Slider step, ms | | {live:.0f} |")
    print(f"| The same over the installed course's | 2 | {live / installed:.1f} |")


def main():
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        scratch, chromium = Path(folder), find_chromium(playwright) or sys.exit(NO_BROWSER)
        site = build(content.folder("notebooks"), scratch / "course", live_cache=default_cache())
        print(*site.notices, sep="\n")
        with hosted(scratch) as host:
            measure(lambda: playwright.chromium.launch(executable_path=chromium), scratch, host)


if __name__ == "__main__":
    main()
