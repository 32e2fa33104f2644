"""Work a problem file or run a notebook, and print or save its sheet.

Exits with 0 when every check passes, 1 when one fails, and 2 on bad input.
"""

import argparse
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a .toml problem file, or a notebook of your own")
    parser.add_argument("--json", action="store_true", help="print values with units, as JSON")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        action="append",
        default=[],
        metavar="SHEET",
        help="write the sheet to a .pdf or .html file; may be repeated",
    )
    parser.add_argument(
        "--summary", action="store_true", help="give the results and checks without the working"
    )
    parser.add_argument("--paper", help="letter or a4 (default: letter for US units, a4 for SI)")
    parser.add_argument(
        "--overwrite", action="store_true", help="replace a file that rccourse did not write"
    )


def run(arguments: argparse.Namespace) -> int:
    import json

    from rccourse.problems.loading import load
    from rccourse.report import summary_text
    from rccourse.report.notebooks import run_notebook
    from rccourse.report.project import as_text

    result = (run_notebook if arguments.file.suffix.lower() == ".ipynb" else load)(arguments.file)
    for path in arguments.output:
        result.save(
            path, summary=arguments.summary, paper=arguments.paper, overwrite=arguments.overwrite
        )
    if arguments.json:
        print(json.dumps(result.to_dict(), indent=2))
    elif arguments.output:
        print(repr(result), *(f"Wrote {path}" for path in arguments.output), sep="\n")
    else:
        shown = summary_text(result) if arguments.summary else result
        print(f"{as_text(result.project)}\n\n{shown}".lstrip("\n"))
    return 0 if result.ok else 1
