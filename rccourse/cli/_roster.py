"""The options with which `assign` and `grade` read a roster."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rccourse.classroom.homework.roster import Roster


def add_arguments(parser: argparse.ArgumentParser, about: str) -> None:
    group = parser.add_argument_group("the roster")
    group.add_argument("--roster", type=Path, help=about)
    group.add_argument("--id-column", default="", metavar="HEADING", help="if it is not found")
    group.add_argument(
        "--name-column",
        action="append",
        default=[],
        metavar="HEADING",
        help="likewise; give it twice for first and last names",
    )
    group.add_argument("--encoding", default="", help="of a CSV file, such as windows-1250")


def read(arguments: argparse.Namespace) -> Roster | None:
    from rccourse.classroom.homework.roster import read_roster

    if not arguments.roster:
        return None
    roster = read_roster(
        arguments.roster, arguments.id_column, arguments.name_column, arguments.encoding
    )
    for note in roster.notes:
        print(note)
    return roster
