"""The `%%calc` cell: a student's own assignments, shown as a worked sheet."""

import sys
from typing import Any

from rccourse.sheet.sheet import Sheet
from rccourse.worksheet.cell import run_cell


def register() -> None:
    """Makes `%%calc` available, if a notebook or IPython is running."""
    shell: Any = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell is None:
        return

    def calc(line: str, cell: str) -> Sheet:
        """Shows each assignment as formula, numbers put in and result. A comment labels a line."""
        return run_cell(cell, shell.user_ns, first_line=line)

    # Without this mark IPython would expand $name and {name} on the first line.
    calc._ipython_magic_no_var_expand = True  # type: ignore[attr-defined]
    shell.register_magic_function(calc, "cell")
