"""The files that lock.json pins, downloaded once and checked against their hashes."""

import hashlib
import json
from http.client import HTTPException
from importlib.resources import files
from pathlib import Path
from urllib.request import urlopen

from platformdirs import user_cache_path

from rccourse.disk import write_whole
from rccourse.errors import InputError

_TIMEOUT = 120  # seconds


def default_cache() -> Path:
    return user_cache_path("rccourse")


def locked(group: str, cache: Path) -> list[Path]:
    """The files of one group: "pyodide", "extensions" or "packages"."""
    lock = json.loads(files(__package__).joinpath("lock.json").read_bytes())
    return [fetch(pin["url"], pin["hash"], cache) for pin in lock[group]]


def fetch(url: str, pinned: str, cache: Path) -> Path:
    """`pinned` is "algorithm:digest". A cached file that matches it needs no network."""
    path = cache / url.rpartition("/")[2]
    if path.is_file() and _matches(path.read_bytes(), pinned):
        return path
    try:
        with urlopen(url, timeout=_TIMEOUT) as response:
            content = response.read()
    except (OSError, HTTPException) as error:
        raise InputError(
            f"{url} could not be downloaded ({getattr(error, 'reason', error)}). "
            "Check the network, or give --cache the folder from an earlier build."
        ) from None
    if not _matches(content, pinned):
        raise InputError(f"{url} does not match its pinned hash, so it was not used. Try again.")
    write_whole(path, content, overwrite=True)
    return path


def _matches(content: bytes, pinned: str) -> bool:
    algorithm, digest = pinned.split(":")
    return hashlib.new(algorithm, content).hexdigest() == digest
