"""Write the lessons as static web pages, for an LMS or for reading on a phone.

The pages show the outputs saved in the notebooks, and need no script, server or network.
"""

import argparse
from pathlib import Path

from rccourse.classroom import content


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "notebooks",
        nargs="?",
        type=Path,
        metavar="NOTEBOOKS",
        help="a folder of your own (default: the course's lessons)",
    )
    parser.add_argument(
        "-o", "--output", type=Path, default="site", metavar="FOLDER", help="default: site"
    )


def run(arguments: argparse.Namespace) -> int:
    from rccourse.classroom.website.building import FRONT, build

    site = build(arguments.notebooks or content.folder("notebooks"), arguments.output)
    for notice in site.notices:
        print(f"  {notice}")
    print(f"Wrote {site.pages} pages. Open {arguments.output / FRONT}, or upload the whole folder.")
    return 0
