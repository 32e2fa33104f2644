"""A class on one JupyterHub: memory for each student, and the wait for a slider.

    uv run --group classroom python benchmarks/classroom.py [STUDENTS [LESSON]]

Starts the hub of hub/jupyterhub_config.py on this machine's loopback address, which needs
configurable-http-proxy on PATH. Each student signs in, runs the lesson, and moves its first slider.
They speak the browser's protocol but draw nothing, so the times leave out the browser's share.
"""

import random
import shutil
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import psutil

from rccourse.classroom.lecture.script import find_notebook

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from remote import Kernel, local_hub

MOST_STUDENTS = 60
SECONDS = 30  # of moving sliders, at each pace
PACES = {"a move every 5 s": 5.0, "a move every second": 1.0, "dragging without a stop": 0.0}
MB = 1e6


class Student:
    def __init__(self, hub, name, lesson):
        self.hub, self.name, self.lesson = hub, name, lesson
        self.dice = random.Random(name)

    def sign_in(self):
        self.session, self.url = self.hub.arrive(self.name)

    def run_lesson(self):
        self.kernel = Kernel(self.session, self.url, self.lesson.name)
        messages = self.kernel.run_lesson(self.lesson)
        self.slider = next(
            each["content"]
            for each in messages
            if each["msg_type"] == "comm_open"
            and each["content"]["data"]["state"]["_model_name"] == "FloatSliderModel"
        )
        self.value = self.slider["data"]["state"]["value"]
        self.process = psutil.Process(int(self.kernel.printed("import os; print(os.getpid())")))

    def move(self):
        """To another stop. Gives the seconds until the new picture has come."""
        low, high, step = (self.slider["data"]["state"][name] for name in ("min", "max", "step"))
        stops = np.arange(low, high + step / 2, step).tolist()
        self.value = self.dice.choice([x for x in stops if abs(x - self.value) > step / 2])
        update = {"method": "update", "state": {"value": self.value}, "buffer_paths": []}
        began = time.perf_counter()
        replies = self.kernel.ask("comm_msg", {"comm_id": self.slider["comm_id"], "data": update})
        taken = time.perf_counter() - began
        states = (each["content"].get("data", {}).get("state", {}) for each in replies)
        assert any("<svg" in str(state.get("value")) for state in states), "no picture came"
        return taken

    def play(self, pause, seconds=SECONDS):
        """Moves the slider about every `pause` seconds, or as soon as the last move is answered."""
        end, waits = time.monotonic() + seconds, []
        due = time.monotonic() + self.dice.uniform(0, pause)
        while max(due, time.monotonic()) < end:
            time.sleep(max(0, due - time.monotonic()))
            due = time.monotonic() + pause * self.dice.uniform(0.5, 1.5)
            waits.append(self.move())
        return waits


def family(hub):
    return [hub.process, *hub.process.children(recursive=True)]


def phase(label, hub, students, act):
    """All at once. Prints a row: the waits that `act` gives, or else the time that it takes."""

    def timed(student):
        began = time.perf_counter()
        waits = act(student)
        return [time.perf_counter() - began] if waits is None else waits

    def used():  # a process's times include those of its children that have ended
        return sum(sum(process.cpu_times()[:4]) for process in family(hub))

    before = used()
    with ThreadPoolExecutor(len(students)) as pool:
        waits = np.concatenate(list(pool.map(timed, students))) * 1000
    each = (used() - before) * 1000 / len(waits)
    median, slow = np.percentile(waits, [50, 95])
    print(f"| {label} | {len(waits):,} | {median:,.0f} | {slow:,.0f} | {each:,.0f} |", flush=True)


def print_memory(hub, students):
    kernels = [student.process for student in students]
    servers = [kernel.parent() for kernel in kernels]
    print("\n| Memory, MB | Resident, mean | Resident, most | Unshared, mean |\n|---|--:|--:|--:|")
    for label, processes in (("A kernel", kernels), ("A student's server", servers)):
        resident = [process.memory_info().rss / MB for process in processes]
        unshared = np.mean([process.memory_full_info().uss / MB for process in processes])
        print(f"| {label} | {np.mean(resident):.0f} | {max(resident):.0f} | {unshared:.0f} |")
    rest = sum(each.memory_info().rss for each in family(hub) if each not in kernels + servers)
    print(f"| The hub and its proxy | {rest / MB:.0f} | | |")


def main(count="30", lesson="02"):
    if not (find_spec("jupyterhub") and shutil.which("configurable-http-proxy")):
        print("Skipped: this needs `uv run --group classroom`, and configurable-http-proxy.")
        return 0
    if not (count.isdigit() and 0 < int(count) <= MOST_STUDENTS):
        return f"Give from 1 to {MOST_STUDENTS} students."
    names, notebook = [f"student{n + 1:02}" for n in range(int(count))], find_notebook(lesson)
    print(f"{count} students, {notebook.stem}. Load beforehand: {psutil.getloadavg()[0]:.1f}.\n")
    with tempfile.TemporaryDirectory() as folder, local_hub(Path(folder), names) as hub:
        students = [Student(hub, name, notebook) for name in names]
        print("| What | Count | Median, ms | 95th percentile, ms | CPU each, ms |")
        print("|---|--:|--:|--:|--:|")
        phase("All sign in at once", hub, students, Student.sign_in)
        phase("All start a kernel and run the lesson", hub, students, Student.run_lesson)
        phase("One student, a move every second", hub, students[:1], lambda one: one.play(1, 15))
        for label, pause in PACES.items():
            phase(f"All, {label}", hub, students, lambda one, pause=pause: one.play(pause))
        print_memory(hub, students)
        for student in students:
            student.kernel.close()
    return 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:3]))
