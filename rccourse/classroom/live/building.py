"""JupyterLite, set up for the course and filled with its files."""

import hashlib
import json
import subprocess
import sys
from collections.abc import Mapping
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from rccourse.classroom.live.downloads import locked
from rccourse.classroom.live.runtime import PYTHON, find_compiler, runtime
from rccourse.classroom.serving import drop_widgets
from rccourse.errors import InputError

_EPOCH = 1767225600  # the date of every file, so that two builds give the same bytes
_PLUGIN = "rccourse"  # plugin.js registers itself by this name
_KERNEL = {"name": "python", "display_name": "Python (Pyodide)", "language": "python"}
_UNUSED = [
    "@jupyterlab/apputils-extension:announcements",
    "@jupyterlab/help-extension:resources",  # these and the forum open other sites
    "@jupyterlab/help-extension:jupyter-forum",
]
_LOADING = "Loading JupyterLite..."
_WAIT = "Opening the lesson. You can read it while Python starts."


def build_live(published: Mapping[str, bytes], cache: Path, notices: list[str]) -> dict[str, bytes]:
    """The files of the site. `published` has what the student sees in the file browser."""
    if not find_spec("jupyterlite_core"):
        raise InputError(
            "The live site needs JupyterLite. In the course's repository, run "
            'uv run --extra live rccourse site --live, or first pip install ".[live]".'
        )
    if not (compiler := find_compiler()):
        notices.append(
            f"The site will take about twice as long to start, because Python {PYTHON} was not "
            f"found to compile it. Build with uv run --python {PYTHON} --extra live."
        )
    python, packages = runtime(cache, compiler)
    plugin = files(__package__).joinpath("plugin.js").read_bytes()
    script = f"plugin.{_digest(plugin)}.js"
    notebooks = {
        name: _prepare(data) for name, data in published.items() if name.endswith(".ipynb")
    }
    versions = {
        name: notebook["metadata"]["rccourse_version"] for name, notebook in notebooks.items()
    }
    shown = {**published, **{name: json.dumps(each).encode() for name, each in notebooks.items()}}
    build = {
        "apps": ["lab"],
        "federated_extensions": [str(path.resolve()) for path in locked("extensions", cache)],
        "ignore_sys_prefix": True,
        "ignore_contents": [],
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "source_date_epoch": _EPOCH,
    }
    made = _run_jupyterlite(
        {f"files/{name}": data for name, data in shown.items()}
        | {"jupyter_lite_config.json": json.dumps({"LiteBuildConfig": build}).encode()}
    )
    config = json.loads(made["jupyter-lite.json"])
    options = config["jupyter-config-data"]
    options |= _options(packages) | {"rccourseVersions": versions}
    options["federated_extensions"].append({"name": _PLUGIN, "load": script, "extension": "."})
    made["jupyter-lite.json"] = json.dumps(config, indent=1).encode()
    made["lab/index.html"] = made["lab/index.html"].replace(_LOADING.encode(), _WAIT.encode())
    made[f"extensions/{_PLUGIN}/{script}"] = plugin
    return made | {f"pyodide/{name}": data for name, data in python.items()}


def _prepare(data: bytes) -> dict[str, Any]:
    """The version lets the browser tell a student that their copy is of an older lesson."""
    notebook: dict[str, Any] = json.loads(data)
    drop_widgets(notebook)
    text = json.dumps(["".join(cell["source"]) for cell in notebook.get("cells", ())])
    metadata = notebook.setdefault("metadata", {})
    metadata |= {"rccourse_version": _digest(text.encode()), "kernelspec": _KERNEL}
    return notebook


def _options(packages: list[str]) -> dict[str, Any]:
    """JupyterLite names the browser's storage after the site's address, so courses stay apart."""
    buttons = [
        {"name": command, "command": f"rccourse:{command}", "rank": rank}
        for rank, command in enumerate(("download", "original"), 41)
    ]
    kernel = {
        "pyodideUrl": "./pyodide/pyodide.mjs",
        "disablePyPIFallback": True,
        "loadPyodideOptions": {"packages": packages},
    }
    return {
        "appName": "Reinforced concrete design",
        "exposeAppInBrowser": True,
        "disabledExtensions": _UNUSED,
        # Reopening every earlier notebook would start a Python for each.
        "enableMemoryStorage": True,
        "workspacesStorageDrivers": ["memoryStorageDriver"],
        "contentsStorageDrivers": ["asyncStorage"],
        "litePluginSettings": {"@jupyterlite/pyodide-kernel-extension:kernel": kernel},
        "settingsOverrides": {
            "@jupyterlab/notebook-extension:panel": {"toolbar": buttons},
            "@jupyterlab/notebook-extension:tracker": {"autoStartDefaultKernel": True},
        },
    }


def _run_jupyterlite(project: Mapping[str, bytes]) -> dict[str, bytes]:
    with TemporaryDirectory() as scratch:
        for name, data in project.items():
            path = Path(scratch, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
        output = Path(scratch, "_output")
        line = [sys.executable, "-m", "jupyterlite_core", "build", f"--lite-dir={scratch}"]
        done = subprocess.run([*line, f"--output-dir={output}"], cwd=scratch, capture_output=True)
        if done.returncode:
            said = done.stderr.decode(errors="replace").strip()[-2000:]
            raise InputError(f"JupyterLite could not build the site. It said:\n{said}")
        paths = sorted(path for path in output.rglob("*") if path.is_file())
        return {path.relative_to(output).as_posix(): path.read_bytes() for path in paths}


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]
