"""Make a notebook for each student from a template, and a key for yourself.

Hand out FOLDER/students and keep FOLDER/key. The same template, term and student always give the
same numbers. Running it again adds new students, or corrects the key from an edited template.
Notebooks already in the folder are never replaced.
"""

import argparse
from pathlib import Path

from rccourse.cli import _roster


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "templates",
        nargs="+",
        metavar="TEMPLATE",
        help="a notebook of yours, one of the course's such as 02-flexure, or: all",
    )
    parser.add_argument("--term", required=True, help="such as 2027-spring; it sets the numbers")
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FOLDER")
    parser.add_argument(
        "--revert", action="store_true", help="use TEMPLATE even if the key has another version"
    )
    _roster.add_arguments(parser, "a gradebook export, CSV or .xlsx (default: one for everyone)")


def run(arguments: argparse.Namespace) -> int:
    from rccourse.classroom.homework.assigning import assign, read_term
    from rccourse.classroom.homework.template import find_templates, read_template

    term, folder = read_term(arguments.term), arguments.output
    templates = [read_template(path) for path in find_templates(arguments.templates)]
    roster = _roster.read(arguments)
    for template in templates:
        made = assign(template, term, roster, folder, arguments.revert)
        count = len(made.key.issued)
        notebooks = (
            f"{count} notebook{'s' * (count > 1)}" if roster else "one notebook for everyone"
        )
        print(f"{template.name}: {notebooks}, {made.key.points:g} points.")
        if made.kept:
            print(f"  {made.kept} already there, and left as found.")
        if made.sharing:
            print(f"  {made.sharing} students have the same numbers as someone else.")
        for note in made.notes:
            print(f"  {note}")
    print(f"Hand out {folder / 'students'}. Keep {folder / 'key'} to yourself: grade needs it.")
    return 0
