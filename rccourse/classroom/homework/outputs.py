"""Writing a run's files all together or not at all, and never over a file that is not ours."""

import hashlib
import json
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from rccourse.errors import InputError

_JOURNAL = "journal.json"


class Outputs:
    """Files wait in a staging folder until `commit`. Names are relative to `folder`.

    The manifest holds a digest of each file written, which tells ours from the user's next time.
    """

    def __init__(self, folder: Path, staging: Path, manifest: str) -> None:
        self.folder, self._staging, self._manifest = folder, staging, manifest
        self._written = _read_json(folder / manifest)
        self._staged: dict[str, str] = {}  # the digest, or "" for a file to delete
        # For a folder from a release that kept no manifest: which names it would have written.
        self.unlisted_is_ours: Callable[[str], bool] = lambda name: False

    def is_free(self, name: str) -> bool:
        """Whether writing here would lose nothing of the user's."""
        path = self.folder / name
        if not os.path.lexists(path):
            return True
        if not path.is_file():
            return False
        if not self._written:
            return self.unlisted_is_ours(name)
        return self._written.get(name) == _digest(path.read_bytes())

    def add(self, name: str, content: bytes, *, replace: bool = False) -> None:
        if not replace and not self.is_free(name):
            how = "has been edited" if name in self._written else "was not written by rccourse"
            raise InputError(
                f"{self.folder / name} {how}, so it is not replaced and nothing was written. "
                "Move it, or choose another folder."
            )
        (self._staging / f"new-{len(self._staged)}").write_bytes(content)
        self._staged[name] = _digest(content)

    def remove_the_rest(self, *also: str) -> None:
        """Deletes what an earlier run wrote and this one did not, unless it has been edited."""
        for name in {*self._written, *also} - self._staged.keys():
            if _is_inside(name) and self.is_free(name):
                self._staged[name] = ""

    def commit(self) -> None:
        listed = {name: digest for name, digest in (self._written | self._staged).items() if digest}
        self.add(self._manifest, json.dumps(listed, indent=1).encode(), replace=True)
        (self._staging / _JOURNAL).write_text(json.dumps(self._staged), encoding="utf-8")
        for i, (name, digest) in enumerate(self._staged.items()):
            target = self.folder / name
            try:
                target.parent.mkdir(parents=True, exist_ok=True)
                if os.path.lexists(target):
                    target.replace(self._staging / f"old-{i}")
                if digest:
                    (self._staging / f"new-{i}").replace(target)
            except OSError as error:
                raise InputError(
                    f"{target} cannot be written: {error.strerror}. If it is open in a spreadsheet "
                    "or another program, close it and try again. Nothing was changed."
                ) from None
        (self._staging / _JOURNAL).unlink()


@contextmanager
def writing(folder: Path, job: str) -> Iterator[Outputs]:
    """Commits at the end of the block. A run that was killed is rolled back by the next one."""
    staging = folder / f".rccourse-{job}.unfinished"
    created = [each for each in (folder, *folder.parents) if not os.path.lexists(each)]
    try:
        _roll_back(folder, staging)
        try:
            staging.mkdir(parents=True)
            outputs = Outputs(folder, staging, f".rccourse-{job}.json")
            yield outputs
            outputs.commit()
        finally:
            _roll_back(folder, staging)
            with suppress(OSError):  # only an empty folder can be removed
                for each in created:
                    each.rmdir()
    except OSError as error:
        in_the_way = next(filter(os.path.isfile, [folder, *folder.parents]), None)
        cause = f"{in_the_way.name} is a file, not a folder" if in_the_way else error.strerror
        raise InputError(
            f"{folder} cannot be written: {cause}. Choose a folder you can write to."
        ) from None


def _roll_back(folder: Path, staging: Path) -> None:
    if not os.path.lexists(staging):
        return
    for i, (name, digest) in enumerate(_read_json(staging / _JOURNAL).items()):
        target, old = folder / name, staging / f"old-{i}"
        if not _is_inside(name) or (target.is_file() and _digest(target.read_bytes()) != digest):
            continue  # not reached, or edited since
        if os.path.lexists(old):
            old.replace(target)
        elif target.is_file() and not (staging / f"new-{i}").exists():
            target.unlink()
    shutil.rmtree(staging)


def _is_inside(name: str) -> bool:
    return not Path(name).anchor and ".." not in Path(name).parts


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _read_json(path: Path) -> dict[str, str]:
    try:
        return dict(json.loads(path.read_bytes()))
    except (FileNotFoundError, ValueError, TypeError):
        return {}
