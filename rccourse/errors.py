"""The one error a user is meant to see, and help in wording it."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The message names the input, what was given and what would work.

    `name` is the faulty input's, where one is to blame: a form marks that field, and a problem
    file's error points to that line. In a list, `item` is the faulty one's index, and `part` is
    what is wrong with it, such as a layer's "depth" or "steel".
    """

    def __init__(
        self, message: str = "", name: str = "", item: int | None = None, part: str = ""
    ) -> None:
        super().__init__(message)
        self.name, self.item, self.part = name, item, part

    def _render_traceback_(self) -> list[str]:
        # IPython's hook: a student needs the message, not our call stack.
        return [f"InputError: {self}"]


def quoted(given: object, longest: int = 60) -> str:
    """What the user gave, short enough for a one-line message."""
    try:
        text = given if isinstance(given, str) else str(given)
    except ValueError:  # Python refuses to print an integer of thousands of digits
        return "a huge number"
    text = text if len(text) <= longest else text[: longest - 1] + "…"
    return repr(text) if isinstance(given, str) else text


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str:
    """The known name that a misspelt one most resembles, in any case. Empty if none does."""
    lowered = {name.lower(): name for name in known}
    near = get_close_matches(word[:100].lower(), lowered, n=1, cutoff=cutoff)
    return lowered[near[0]] if near else ""


def listed(items: Iterable[str]) -> str:
    """'A, B and C'."""
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last
