"""Writes the live site's lock file from the versions below, by asking uv and npm.

uv run python tools/lock_live_site.py

Pyodide, its kernel, NumPy's platform and jupyterlite-core in pyproject.toml must move together.
"""

import base64
import json
import subprocess
import tomllib
from pathlib import Path

from rccourse.classroom.live.runtime import PYTHON

LOCK = Path(__file__).parents[1] / "rccourse/classroom/live/lock.json"
PYODIDE = "314.0.8"
PLATFORMS = ("py3-none-any.whl", "cp314-pyemscripten_2026_0_wasm32.whl")
EXTENSIONS = ["jupyterlite-pyodide-kernel==0.8.8", "jupyterlab-widgets"]
# Every package is named, because some declared dependencies have no use in a browser.
PACKAGES = [
    "numpy>=2.6.0rc1",  # the first release with a wheel for the browser
    *("pint", "flexcache", "flexparser", "platformdirs", "typing-extensions"),
    *("lazy-loader", "tomli-w", "ipywidgets", "comm", "traitlets", "micropip==0.11.1"),
    *("ipython==9.12.0", "asttokens", "decorator", "executing", "prompt-toolkit", "pure-eval"),
    *("pygments", "stack-data", "wcwidth"),
]


def wheels(requirements):
    line = ["uv", "pip", "compile", "-", "--quiet", "--no-deps", "--universal"]
    line += [f"--python-version={PYTHON}", "--format=pylock.toml"]
    lock = subprocess.check_output(line, input="\n".join(requirements), text=True)
    pins = []
    for package in tomllib.loads(lock)["packages"]:
        (wheel,) = (each for each in package["wheels"] if each["url"].endswith(PLATFORMS))
        pins.append({"url": wheel["url"], "hash": f"sha256:{wheel['hashes']['sha256']}"})
    return pins


def pyodide():
    line = ["npm", "view", f"pyodide@{PYODIDE}", "dist", "--json"]
    dist = json.loads(subprocess.check_output(line))
    algorithm, digest = dist["integrity"].split("-", 1)
    return {"url": dist["tarball"], "hash": f"{algorithm}:{base64.b64decode(digest).hex()}"}


if __name__ == "__main__":
    lock = {"pyodide": [pyodide()], "extensions": wheels(EXTENSIONS), "packages": wheels(PACKAGES)}
    LOCK.write_text(json.dumps(lock, indent=1) + "\n", "utf-8")
