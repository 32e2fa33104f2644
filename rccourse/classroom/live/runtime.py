"""Python for the browser: Pyodide, the pinned wheels, and this package."""

import hashlib
import io
import json
import tarfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

import rccourse
from rccourse.classroom import content
from rccourse.classroom.live.downloads import locked

_INTERPRETER = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip")
_KERNEL_WHEELS = ("ipykernel-", "piplite-", "pyodide_kernel-")  # inside the kernel's extension
_INDEX = "pyodide-lock.json"
_SERVER_ONLY = ("bundled/", "cli/", "classroom/lecture/", "classroom/live/", "classroom/website/")


def runtime(cache: Path) -> tuple[dict[str, bytes], list[str]]:
    """The files of Pyodide's folder, and the names of the packages to load."""
    packages = {path.name: path.read_bytes() for path in locked("packages", cache)}
    packages |= _kernel_wheels(locked("extensions", cache))
    own = course_archive()
    packages[f"rccourse-{rccourse.__version__}-{_sha256(own)[:12]}.zip"] = own
    with tarfile.open(*locked("pyodide", cache)) as archive:
        made = {name: _member(archive, name) for name in (*_INTERPRETER, _INDEX)}
    # Pyodide's own index points to another host. This one lists only what is on the site.
    index = json.loads(made[_INDEX])
    index["packages"] = dict(_entry(*package) for package in packages.items())
    return made | packages | {_INDEX: json.dumps(index).encode()}, list(index["packages"])


def course_archive() -> bytes:
    """This package, less the lessons, which the site serves as files, and the servers' code."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, source in _course_files():
            archive.writestr(zipfile.ZipInfo(f"rccourse/{name}"), source, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _course_files() -> Iterator[tuple[str, bytes]]:
    package = Path(rccourse.__file__).parent
    for name, path in content.visible_files(package):
        if not name.startswith(_SERVER_ONLY):
            yield name, path.read_bytes()
    for path in sorted(content.folder("examples").glob("*.toml")):
        yield f"bundled/examples/{path.name}", path.read_bytes()
    for path in sorted(content.folder("assignments").glob("[!.]*.ipynb")):  # for rc.practice
        template = json.loads(path.read_bytes())
        for cell in template["cells"]:
            cell.get("outputs", []).clear()
        yield f"bundled/assignments/{path.name}", json.dumps(template).encode()


def _kernel_wheels(extensions: list[Path]) -> dict[str, bytes]:
    wheels = {}
    for extension in extensions:
        with zipfile.ZipFile(extension) as archive:
            for member in archive.namelist():
                name = member.rpartition("/")[2]
                if name.startswith(_KERNEL_WHEELS) and name.endswith(".whl"):
                    wheels[name] = archive.read(member)
    return wheels


def _member(archive: tarfile.TarFile, name: str) -> bytes:
    file = archive.extractfile(f"package/{name}")
    assert file
    return file.read()


def _entry(file_name: str, package: bytes) -> tuple[str, dict[str, object]]:
    name, version = file_name.lower().split("-")[:2]
    name = name.replace("_", "-")
    entry = {"name": name, "version": version, "file_name": file_name, "sha256": _sha256(package)}
    return name, {
        "install_dir": "site",
        "package_type": "package",
        "depends": [],
        "imports": [],
    } | entry


def _sha256(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
