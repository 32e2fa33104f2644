"""Copy the lessons and examples to a folder of your own, or bring it up to date.

A file that you have changed is never replaced. To start a lesson again, rename it or delete it.
"""

import argparse
import os
from pathlib import Path

from rccourse.classroom import content

_MOST_NAMED = 4


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_folder(parser)
    parser.add_argument(
        "--fresh", action="store_true", help="put newer versions beside the files you have changed"
    )
    parser.add_argument(
        "--templates",
        action="store_true",
        help="for instructors: also the assignment templates, which hold the solutions",
    )


def add_folder(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", nargs="?", help="yours (default: my-course)")


def run(arguments: argparse.Namespace) -> int:
    folder = bring_up_to_date(arguments.folder, arguments.templates, arguments.fresh)
    if arguments.templates:
        print(f"The templates are in {folder / content.TEMPLATES}. They hold the solutions.")
    return 0


def bring_up_to_date(typed: str | None, templates: bool = False, fresh: bool = False) -> Path:
    """Copies the course and says what was done. Gives the folder."""
    # Run from inside a course folder, the default is that folder and not a second one within it.
    default = "." if os.path.isfile(content.RECORD) else "my-course"
    folder = Path(os.path.realpath(os.path.expanduser(typed or default)))
    copied = content.copy_course(folder, templates=templates, fresh=fresh)
    print(f"Your lessons are in {folder}")
    if copied.updated:
        print(f"Updated, as you had not changed them: {_named(copied.updated)}")
    if copied.beside:
        print(f"New versions, beside your own: {_named(copied.beside)}")
    elif fresh:
        print("Nothing you have changed has a newer version. To start a lesson again, rename it.")
    if copied.outdated:
        where = f' "{folder}"' if typed else ""
        command = f"rccourse copy{where} --fresh{' --templates' * templates}"
        print(f"Left as you have them, though there are newer versions: {_named(copied.outdated)}")
        print(f"To put the newer versions beside yours, run: {command}")
    return folder


def _named(paths: list[Path]) -> str:
    more = len(paths) - _MOST_NAMED
    return ", ".join(path.name for path in paths[:_MOST_NAMED]) + f" and {more} more" * (more > 0)
