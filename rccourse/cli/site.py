"""Write the lessons as a website, to read on a phone or to run in a browser.

The pages show the outputs saved in the notebooks, and need no script, server or network. With
--live, each page also links to a notebook that runs in the browser, from any static web host.
"""

import argparse
from pathlib import Path

from rccourse.classroom import content
from rccourse.errors import InputError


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
    parser.add_argument("--live", action="store_true", help="also run the notebooks in the browser")
    parser.add_argument(
        "--handouts",
        type=Path,
        action="append",
        default=[],
        metavar="TERM",
        help="with --live: publish the students' notebooks from this folder, made by assign",
    )
    parser.add_argument(
        "--cache", type=Path, metavar="FOLDER", help="with --live: where downloads are kept"
    )


def run(arguments: argparse.Namespace) -> int:
    from rccourse.classroom.live.downloads import default_cache
    from rccourse.classroom.website.building import FRONT, build

    if not arguments.live and (arguments.handouts or arguments.cache):
        raise InputError("--handouts and --cache are for the live site. Add --live.")
    cache = (arguments.cache or default_cache()) if arguments.live else None
    folder, output = arguments.notebooks or content.folder("notebooks"), arguments.output
    site = build(folder, output, live_cache=cache, terms=arguments.handouts)
    for notice in site.notices:
        print(f"  {notice}")
    if not arguments.live:
        print(f"Wrote {site.pages} pages. Open {output / FRONT}, or upload the whole folder.")
        return 0
    print(f"Wrote {site.pages} pages and the live site. Upload the whole of {output}.")
    if site.handouts:
        print(f"Anyone who can reach it can read the hand-outs ({site.handouts}), names included.")
    print("It includes the course's bundled templates and their solutions, for rc.practice.")
    print(f'To try it, run python -m http.server --bind 127.0.0.1 --directory "{output}"')
    print("and open http://127.0.0.1:8000")
    return 0
