"""Time and memory to assign and to grade a class, through the command line.

    uv run python benchmarks/homework.py [--template 02-flexure] [--students 300 3000]

Each hand-in has a 150 kB figure and its own worked sheets, which grading typesets. A third of the
students have every value right, a third have one wrong, and a third have all wrong: the slowest
kind to grade.
"""

import argparse
import base64
import json
import os
import random
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

from rccourse.classroom.homework.handin import PROMPT, RECORD

WORDS = "The steel yields before the concrete crushes, so the beam gives warning. " * 6


def timed(*arguments: object) -> tuple[float, float, float]:
    """Seconds on the clock, seconds of CPU, and peak megabytes."""
    began = time.perf_counter()
    command = [sys.executable, "-m", "rccourse", *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, used = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(command)} failed")
    per_megabyte = 2**20 if sys.platform == "darwin" else 2**10
    return time.perf_counter() - began, used.ru_utime + used.ru_stime, used.ru_maxrss / per_megabyte


def hand_in(path: Path, worked: Path, issued: dict, wrong: int, chance: random.Random) -> str:
    values = {name: issued["answers"][name] for name in issued["tolerances"]}
    for name in chance.sample(sorted(values), min(wrong, len(values))):
        number, _, unit = values[name].partition(" ")
        values[name] = f"{float(number) * chance.choice((0.85, 1.2, 1.37, 12)):.4g} {unit}"
    notebook = json.loads(path.read_bytes())
    for cell in notebook["cells"]:
        cell["source"] = cell["source"].replace(PROMPT, WORDS)
    figure = base64.b64encode(chance.randbytes(112_000)).decode()
    data = {RECORD: {"format": 1, "values": values}, "image/png": figure}
    sheets = (cell["source"] for cell in json.loads(worked.read_bytes())["cells"])
    shown = [data, *({"text/markdown": sheet} for sheet in sheets if sheet.startswith("<div"))]
    outputs = [{"output_type": "display_data", "data": each} for each in shown]
    notebook["cells"].append({"cell_type": "code", "source": "%%calc", "outputs": outputs})
    return json.dumps(notebook)


def measure(template: str, count: int, folder: Path) -> dict[str, tuple[float, float, float]]:
    roster, term, handins = folder / "roster.csv", folder / "term", folder / "handins.zip"
    lines = (f"Student {n:04},{n},CE 301\n" for n in range(1, count + 1))
    roster.write_text("Student,ID,Section\n" + "".join(lines))
    assigning = timed("assign", template, "--term", "2027-spring", "--roster", roster, "-o", term)

    key = json.loads((term / "key" / template / "key.json").read_bytes())
    chance = random.Random(1)
    with zipfile.ZipFile(handins, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for n, issued in enumerate(key["issued"], 1):
            path = term / "students" / template / issued["file"]
            worked = term / "key" / template / "worked" / f"key-{path.name}"
            content = hand_in(path, worked, issued, (0, 1, 99)[n % 3], chance)
            archive.writestr(f"student_{n}_{n}_{path.name}", content)
    return {
        "assign": assigning,
        "grade": timed("grade", handins, "--key", term, "-o", folder / "out"),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--template", default="02-flexure")
    parser.add_argument("--students", type=int, nargs="+", default=[300, 3000])
    arguments = parser.parse_args()
    print("command  students  clock s    CPU s  peak MB")
    for count in arguments.students:
        with tempfile.TemporaryDirectory() as folder:
            figures = measure(arguments.template, count, Path(folder))
        for command, (clock, cpu, memory) in figures.items():
            print(f"{command:<8} {count:>8} {clock:>8.1f} {cpu:>8.1f} {memory:>8.0f}", flush=True)


if __name__ == "__main__":
    main()
