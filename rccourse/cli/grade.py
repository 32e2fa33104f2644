"""Grade handed-in notebooks: a gradebook, feedback, and the written answers to mark.

Answers are read as data: no student's code is run. Grading again into the same folder renews it.
"""

import argparse
from pathlib import Path

_MOST_LISTED = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "handins", type=Path, metavar="HANDINS", help="a folder, or the zip from Canvas or Moodle"
    )
    parser.add_argument(
        "--key", required=True, type=Path, help="from assign, such as spring/key/02-flexure"
    )
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FOLDER")
    parser.add_argument("--marks", type=Path, help="your marks, as saved from written.html")
    parser.add_argument(
        "--column", help="the assignment's name in your gradebook (default: its title)"
    )
    parser.add_argument(
        "--hints-only", action="store_true", help="keep the right values out of the feedback"
    )


def run(arguments: argparse.Namespace) -> int:
    from rccourse.classroom.homework.grading import grade
    from rccourse.classroom.homework.key import find_key
    from rccourse.classroom.homework.reports import write_reports

    folder = arguments.output
    graded = grade(arguments.handins, find_key(arguments.key), folder, arguments.marks)
    key, papers, notices = graded.key, graded.papers, graded.all_notices
    write_reports(graded, folder, arguments.column or key.title, not arguments.hints_only)

    count = sum(paper.entry.handin is not None for paper in papers)
    print(f"{key.assignment}: graded {count} of {len(papers)} students.")
    for name, notice in notices[:_MOST_LISTED]:
        line = "  " + ": ".join(filter(None, (notice.kind, name, notice.cause)))
        print("".join(c if c.isprintable() else "?" for c in line))  # students name the files
    if len(notices) > _MOST_LISTED:
        print(f"  and {len(notices) - _MOST_LISTED} more, in the summary.")
    print(f"Read {folder / 'summary.html'}. Feedback is in {folder / 'feedback'}.")
    if unmarked := sum(len(paper.unmarked) for paper in papers):
        print(
            f"Written answers still to mark, which count as zero so far: {unmarked}. Mark them in "
            f"{folder / 'written.html'}, then grade again with --marks."
        )
    else:
        print(f"{folder / 'gradebook.csv'} is ready to import.")
    return 0
