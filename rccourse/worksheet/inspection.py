"""What the checker needs to see of a worksheet, beyond its sheet."""

from rccourse.sheet.expression import unchecked
from rccourse.sheet.sheet import Sheet
from rccourse.worksheet.links import Links
from rccourse.worksheet.worksheet import Worksheet, work_all


def line_names(worksheet: Worksheet) -> list[str]:
    """In order, whether or not each has a value."""
    return list(worksheet._values)


def regardless_of_units(worksheet: Worksheet) -> Sheet:
    """The sheet with every formula kept, even one whose units do not agree."""
    with unchecked():
        states = work_all(Links(state.cell for state in worksheet._states), {}, changes={})
        return Worksheet.of(worksheet._name, list(states.values())).sheet
