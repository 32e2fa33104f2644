"""Python for the browser: Pyodide, the pinned wheels and this package, made quick to start."""

import hashlib
import io
import json
import re
import shutil
import subprocess
import sys
import tarfile
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path

import rccourse
from rccourse.classroom import content
from rccourse.classroom.live.downloads import locked
from rccourse.disk import write_whole

PYTHON = "3.14"  # Pyodide's
_INTERPRETER = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm")
_LIBRARY, _INDEX = "python_stdlib.zip", "pyodide-lock.json"
_KERNEL_WHEELS = ("ipykernel-", "piplite-", "pyodide_kernel-")  # inside the kernel's extension
_SERVER_ONLY = ("bundled/", "cli/", "classroom/lecture/", "classroom/live/", "classroom/website/")
_UNUSED = re.compile(
    r"/$|/tests?/|\.(pyi|pxd|h|c|a)$|^numpy/f2py/|^pygments/lexers/(?!__init__|_mapping|python)"
)
# The kernel asks for Jedi by name, but it doubles the wait. Tab completion works without it.
_NO_JEDI = "jedi-0-empty.zip"
_STARTUP = b"""\
get_ipython().Completer.use_jedi = False
__import__("pint"), __import__("ipywidgets")
"""

Members = Iterable[tuple[str, bytes]]


def runtime(cache: Path, compiler: str | None) -> tuple[dict[str, bytes], list[str]]:
    """The files of Pyodide's folder, and the names of the packages to load."""
    wheels = {path.name: path.read_bytes() for path in locked("packages", cache)}
    for extension in locked("extensions", cache):
        for member, data in _unzip(extension.read_bytes()):
            if (name := member.rpartition("/")[2]).startswith(_KERNEL_WHEELS):
                wheels[name] = data
    with tarfile.open(locked("pyodide", cache)[0]) as archive:
        made = {name: _member(archive, name) for name in (*_INTERPRETER, _LIBRARY, _INDEX)}

    packages = {
        name: _compile(_zip(m for m in _unzip(wheel) if not _UNUSED.search(m[0])), compiler, cache)
        for name, wheel in wheels.items()
    }
    packages[f"rccourse-{rccourse.__version__}-py3-none-any.whl"] = _compile(
        course_wheel(), compiler
    )
    packages[_NO_JEDI] = _zip([])
    made[_LIBRARY] = _compile(made[_LIBRARY], compiler, cache)

    # Pyodide's own index points to another host. This one lists only what is on the site.
    index = json.loads(made[_INDEX]) | {"packages": {}}
    for file_name, package in packages.items():
        name, version = file_name.lower().split("-")[:2]
        name, digest = name.replace("_", "-"), hashlib.sha256(package).hexdigest()
        path = f"{digest[:12]}/{file_name}"  # so that no browser uses one from an older build
        made[path] = package
        index["packages"][name] = {
            "name": name, "version": version, "file_name": path,
            "sha256": digest, "install_dir": "site", "package_type": "package",
            "depends": [], "imports": [],
        }  # fmt: skip
    return made | {_INDEX: json.dumps(index).encode()}, list(index["packages"])


def find_compiler() -> str | None:
    """A Python whose bytecode the browser can load."""
    if sys.implementation.cache_tag == f"cpython-{PYTHON.replace('.', '')}":
        return sys.executable
    found = shutil.which(f"python{PYTHON}")
    works = found and not subprocess.run([found, "-V"], capture_output=True).returncode
    return found if works else None  # pyenv leaves commands that do not work


def _compile(archive: bytes, compiler: str | None, cache: Path | None = None) -> bytes:
    if not compiler:
        return archive
    script = Path(__file__).with_name("bytecode.py")
    key = hashlib.sha256(script.read_bytes() + archive).hexdigest()
    kept = cache and cache / "compiled" / f"{key[:32]}.zip"
    if kept and zipfile.is_zipfile(kept):
        return kept.read_bytes()
    compiled = subprocess.check_output([compiler, "-I", "-W", "ignore", script], input=archive)
    if kept:
        write_whole(kept, compiled, overwrite=True)
    return compiled


def course_wheel() -> bytes:
    """This package, less the lessons, which the site serves as files, and the servers' code."""
    release = f"rccourse-{rccourse.__version__}"
    about = f"Metadata-Version: 2.1\nName: rccourse\nVersion: {rccourse.__version__}\n"
    return _zip(
        [
            *((f"rccourse/{name}", source) for name, source in _course_files()),
            (f"{release}.dist-info/METADATA", about.encode()),
            (f"{release}.data/data/etc/ipython/startup/rccourse.py", _STARTUP),
        ]
    )


def _course_files() -> Iterator[tuple[str, bytes]]:
    for name, path in content.visible_files(Path(rccourse.__file__).parent):
        if not name.startswith(_SERVER_ONLY):
            yield name, path.read_bytes()
    for name, path in content.visible_files(content.folder("examples")):
        if name.endswith(".toml"):
            yield f"bundled/examples/{name}", path.read_bytes()
    for path in sorted(content.folder("assignments").glob("[!.]*.ipynb")):  # for rc.practice
        template = json.loads(path.read_bytes())
        for cell in template["cells"]:
            cell.get("outputs", []).clear()
        yield f"bundled/assignments/{path.name}", json.dumps(template).encode()


def _zip(members: Members) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in members:
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _unzip(packed: bytes) -> Members:
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        return [(name, archive.read(name)) for name in archive.namelist()]


def _member(archive: tarfile.TarFile, name: str) -> bytes:
    file = archive.extractfile(f"package/{name}")
    assert file
    return file.read()
