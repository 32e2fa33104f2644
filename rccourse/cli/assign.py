"""Make a notebook for each student from a template, and a key for yourself.

Hand out FOLDER/students and keep FOLDER/key. The same template, term and student always give the
same numbers. Notebooks already in the folder are never replaced.
"""

import argparse
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "templates",
        nargs="+",
        metavar="TEMPLATE",
        help="a notebook of yours, one of the course's such as 02-flexure, or: all",
    )
    parser.add_argument("--term", required=True, help="such as 2027-spring; it sets the numbers")
    parser.add_argument(
        "--roster", type=Path, help="a CSV from Canvas, Moodle or Excel (default: one for everyone)"
    )
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FOLDER")


def run(arguments: argparse.Namespace) -> int:
    from rccourse.classroom.homework.assigning import assign, read_term
    from rccourse.classroom.homework.roster import read_roster
    from rccourse.classroom.homework.template import find_templates, read_template

    term, folder = read_term(arguments.term), arguments.output
    templates = [read_template(path) for path in find_templates(arguments.templates)]
    roster = read_roster(arguments.roster) if arguments.roster else None
    for template in templates:
        made = assign(template, term, roster, folder)
        count = len(made.key.issued)
        notebooks = (
            f"{count} notebook{'s' * (count > 1)}" if roster else "one notebook for everyone"
        )
        print(f"{template.name}: {notebooks}, {made.key.points:g} points.")
        if made.kept:
            print(f"  {made.kept} already there, and left as found.")
        if made.sharing:
            print(f"  {made.sharing} students have the same numbers as someone else.")
    print(f"Hand out {folder / 'students'}. Keep {folder / 'key'} to yourself: grade needs it.")
    return 0
