"""Grade handed-in notebooks: a gradebook, feedback, and the written answers to mark.

Answers are read as data: no student's code is run. Grading again into the same folder renews it,
and keeps the marks that were last given.
"""

import argparse
import os
from datetime import datetime
from pathlib import Path

from rccourse.cli import _roster
from rccourse.errors import InputError, quoted

_MOST_LISTED = 20


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "handins",
        nargs="+",
        type=Path,
        metavar="HANDINS",
        help="a folder, or the zip from your learning system; then any that came later",
    )
    parser.add_argument(
        "--key", required=True, type=Path, help="from assign, such as spring/key/02-flexure"
    )
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FOLDER")
    parser.add_argument(
        "--marks",
        type=Path,
        action="append",
        default=[],
        help="your marks, as saved from written.html; give it once for each marker",
    )
    parser.add_argument(
        "--column", default="", help="the assignment's name in your gradebook (default: its title)"
    )
    parser.add_argument(
        "--hints-only", action="store_true", help="keep the correct values out of the feedback"
    )
    parser.add_argument(
        "--late-penalty", default="0", metavar="SHARE", help="of the points possible, such as 10%%"
    )
    parser.add_argument(
        "--due", metavar="TIME", help='for Blackboard or Brightspace, such as "2027-02-01 23:59"'
    )
    parser.add_argument(
        "--excuse", action="append", default=[], metavar="STUDENT", help="an ID or a name"
    )
    _roster.add_arguments(parser, "today's gradebook export, for who is enrolled or excused")


def run(arguments: argparse.Namespace) -> int:
    from rccourse.classroom.homework.collecting import handed_in
    from rccourse.classroom.homework.grading import Policy, grade
    from rccourse.classroom.homework.key import TEMPLATE_FILE, find_key, read_key
    from rccourse.classroom.homework.marks import read_marks
    from rccourse.classroom.homework.reports import MARKS_FILE, write_reports
    from rccourse.units.reading import read_number

    folder, key_file = arguments.output, find_key(arguments.key)
    key = read_key(key_file)
    if folder.resolve() in map(Path.resolve, arguments.handins):
        raise InputError(f"{folder} holds the hand-ins. Choose another folder for the results.")
    penalty = read_number(arguments.late_penalty, "--late-penalty", 0, 1)
    due = _read_due(arguments.due) if arguments.due else None
    policy = Policy(arguments.column, _roster.read(arguments), penalty, due, arguments.excuse)
    marks_files = arguments.marks or list(filter(os.path.isfile, [folder / MARKS_FILE]))
    marks = read_marks(marks_files, key)
    with handed_in(arguments.handins, leave_out=[folder, key_file.parent]) as files:
        graded = grade(files, key, key_file.with_name(TEMPLATE_FILE), marks, policy)
        write_reports(graded, folder, not arguments.hints_only, marks_files)

    papers, notices = graded.papers, graded.all_notices
    count = sum(paper.entry.handin is not None for paper in papers)
    print(f"{key.assignment}: graded {count} of {len(papers)} students.")
    if marks_files and not arguments.marks:
        print(f"  The marks that you last gave were kept, from {marks_files[0]}.")
    for paper, notice in notices[:_MOST_LISTED]:
        name = paper.entry.issued.student.name if paper else ""
        line = "  " + ": ".join(filter(None, (notice.kind, name, notice.cause)))
        print("".join(c if c.isprintable() else "?" for c in line))  # students name the files
    if len(notices) > _MOST_LISTED:
        print(f"  and {len(notices) - _MOST_LISTED} more, in the summary.")
    print(f"Read {folder / 'summary.html'}. Feedback is in {folder / 'feedback'}.")
    if unmarked := sum(len(paper.unmarked) for paper in papers):
        print(f"Written answers still to mark, which count as zero so far: {unmarked}.")
    if graded.to_review:
        print(f"Notices to review before you import the gradebook: {graded.to_review}.")
    if unmarked or graded.to_review:
        print(f"Do that in {folder / 'written.html'}, then grade again with --marks.")
    else:
        print(f"{folder / 'gradebook.csv'} is ready to import.")
    return 0


def _read_due(text: str) -> datetime:
    """The end of the day or minute that is named, on the learning system's own clock."""
    try:
        due = datetime.fromisoformat(text).replace(tzinfo=None)
    except ValueError:
        raise InputError(f'--due {quoted(text)} must be like "2027-02-01 23:59".') from None
    return due.replace(second=59) if ":" in text else due.replace(hour=23, minute=59, second=59)
