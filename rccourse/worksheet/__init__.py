"""Worksheets: a student's own lines of maths, in `%%calc` cells or from text."""

import sys

from rccourse.worksheet.cell import run_cell as run_cell


def register() -> None:
    """Makes `%%calc` available, if a notebook or IPython is running."""
    if "IPython" in sys.modules and (shell := sys.modules["IPython"].get_ipython()):
        from rccourse.worksheet.magic import install

        install(shell)
