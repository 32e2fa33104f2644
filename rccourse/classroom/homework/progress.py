"""A progress bar, on a terminal only."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from tqdm import tqdm

Item = TypeVar("Item")


def progress(items: Sequence[Item], label: str) -> Iterable[Item]:
    return tqdm(items, label, leave=False, disable=None, unit="")
