"""For a view that stays on the page while its worksheet is edited, such as an explorer."""

from collections.abc import Mapping
from typing import Any, cast

from rccourse.errors import InputError
from rccourse.result import Result
from rccourse.worksheet.links import Links
from rccourse.worksheet.worksheet import Worksheet


class Follower:
    """Follows the cells that a worksheet has now. Those run later stand below the view."""

    def __init__(self, worksheet: Worksheet, names: Mapping[str, Any]) -> None:
        self._names, self._name = names, worksheet._name
        self._last = max(state.cell.first for state in worksheet._states)
        self._whole = self._part = worksheet

    @classmethod
    def of(cls, subject: object, names: Mapping[str, Any]) -> "Follower | None":
        """None unless the subject is one of this notebook's own worksheets."""
        if isinstance(subject, Worksheet) and names.get(subject._name) is subject:
            return cls(cast(Worksheet, subject), names)
        return None

    def present(self) -> Worksheet:
        """The same object as last time, unless one of its cells has been worked again."""
        whole = self._names.get(self._name)
        if not isinstance(whole, Worksheet) or whole._name != self._name:
            raise InputError(f"The worksheet {self._name} is gone. Run its cells again.")
        if whole.out_of_date:
            raise InputError(f"{self._name} is out of date. Run the marked cells above.")
        if whole is not self._whole:
            self._whole, states = whole, {state.cell.first: state for state in whole._states}
            links = Links(state.cell for state in whole._states)
            own = [cell for cell in links.cells if cell.worksheet == self._name]
            above = [cell for cell in own if cell.first <= self._last] or own
            needed = [states[cell.first] for cell in links.needed_by(above)]
            if {state.worked for state in needed} != {state.worked for state in self._part._states}:
                self._part = Worksheet.of(self._name, needed)
        return self._part


def library_results(worksheet: Worksheet) -> dict[str, Result]:
    """The results that its lines name, as in `design = rc.design_flexure(...)`."""
    results = ((name, each) for name, each in worksheet._values.items() if isinstance(each, Result))
    return {name: each for name, each in results if not isinstance(each, Worksheet)}
