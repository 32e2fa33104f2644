"""What is imported is declared, and the lock needs no compiler on a student's computer."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.markers import Marker
from packaging.requirements import Requirement
from packaging.tags import compatible_tags, cpython_tags
from packaging.utils import canonicalize_name, parse_wheel_filename

ROOT = Path(__file__).parents[2]
LOCK = tomllib.loads((ROOT / "uv.lock").read_text("utf-8"))["package"]
SYSTEMS = {  # sys.platform, the machine, and a pattern for a wheel's platform
    "Windows": ("win32", "AMD64", "win_amd64"),
    "Windows on ARM": ("win32", "ARM64", "win_arm64"),
    "Intel Mac": ("darwin", "x86_64", "macosx_.*_(x86_64|universal2)"),
    "Apple silicon": ("darwin", "arm64", "macosx_.*_(arm64|universal2)"),
    "Linux": ("linux", "x86_64", "manylinux.*_x86_64"),
    "Linux on ARM": ("linux", "aarch64", "manylinux.*_aarch64"),
}


def installed(environment):
    """The lock's entries that the course, its extras and its tests bring to this system."""
    (project,) = (each for each in LOCK if each["name"] == "rccourse")
    waiting = [{"name": "rccourse", "extra": list(project["optional-dependencies"])}]
    waiting += project["dev-dependencies"]["dev"]
    found, seen = {}, set()
    while waiting:
        need = waiting.pop()
        key = (need["name"], *need.get("extra", ()))
        if key in seen or ("marker" in need and not Marker(need["marker"]).evaluate(environment)):
            continue
        seen.add(key)
        versions = (each for each in LOCK if each["name"] == need["name"])
        (package,) = (p for p in versions if p["version"] == need.get("version", p["version"]))
        found[need["name"]] = package
        waiting += package.get("dependencies", ())
        for extra in need.get("extra", ()):
            waiting += package["optional-dependencies"][extra]
    del found["rccourse"]
    return found


@pytest.mark.parametrize("system", SYSTEMS)
def test_every_package_in_the_lock_has_a_wheel(system):
    platform, machine, pattern = SYSTEMS[system]
    oldest = 12 if system == "Windows on ARM" else 11  # as docs/install.md says
    for minor in range(oldest, 16):
        environment = {
            "sys_platform": platform, "platform_machine": machine,
            "os_name": "nt" if platform == "win32" else "posix",
            "python_version": f"3.{minor}", "python_full_version": f"3.{minor}.9",
        }  # fmt: skip
        python = [*cpython_tags((3, minor), [f"cp3{minor}"], ["any"])]
        python += compatible_tags((3, minor), platforms=["any"])
        usable = {(tag.interpreter, tag.abi) for tag in python}
        packages = installed(environment)
        assert packages.keys() > {"jupyterlab", "pyzmq", "argon2-cffi-bindings", "pytest"}
        without = [
            name
            for name, package in packages.items()
            if not any(
                (tag.interpreter, tag.abi) in usable
                and re.fullmatch(f"any|{pattern}", tag.platform)
                for wheel in package.get("wheels", ())
                for tag in parse_wheel_filename(wheel["url"].rpartition("/")[2])[3]
            )
        ]
        assert without == [], f"Python 3.{minor}"


def test_every_import_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lists = [project["dependencies"], *project["optional-dependencies"].values()]
    declared = {canonicalize_name(Requirement(line).name) for lines in lists for line in lines}
    modules = set()
    for path in ROOT.glob("rccourse/**/*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                modules |= {alias.name.partition(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                modules.add(node.module.partition(".")[0])
    owners = packages_distributions()
    assert [
        module
        for module in sorted(modules - sys.stdlib_module_names - {"rccourse"})
        if not declared & {canonicalize_name(name) for name in owners.get(module, [module])}
    ] == []
