"""Make an exam or a homework on paper: a PDF and a worked key for each version.

Print FOLDER/papers and keep FOLDER/keys. The same templates, title and term always give the same
numbers, which are drawn apart from those of any homework.
"""

import argparse
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "templates",
        nargs="+",
        metavar="TEMPLATE",
        help="a notebook of yours, or one of the course's such as 02-flexure; "
        "02-flexure:1,3 asks only those parts",
    )
    parser.add_argument("--term", required=True, help="such as 2027-spring; it sets the numbers")
    parser.add_argument("-o", "--output", required=True, type=Path, metavar="FOLDER")
    parser.add_argument("--versions", type=int, default=1, metavar="N", help="1 (default) to 26")
    parser.add_argument("--title", default="Exam", help="such as Midterm; it sets the numbers too")
    parser.add_argument("--formulas", action="store_true", help="add a sheet of the keys' formulas")
    parser.add_argument("--no-room", action="store_true", help="leave no room to work on the paper")
    parser.add_argument("--paper", type=str.lower, choices=("letter", "a4"), default="letter")


def run(arguments: argparse.Namespace) -> int:
    from rccourse.classroom.exam.pdf import Layout
    from rccourse.classroom.exam.versions import read_selections, write_exam
    from rccourse.classroom.homework.assignment import points_in_words

    layout = Layout(
        title=" ".join(arguments.title.split()),
        term=" ".join(arguments.term.split()),
        paper=arguments.paper,
        has_room=not arguments.no_room,
        has_formulas=arguments.formulas,
    )
    selections = read_selections(arguments.templates)
    exam = write_exam(selections, layout, arguments.versions, arguments.output)
    for problem in exam.problems:
        print(f"{problem.name}: {points_in_words(problem.points)}.")
        for note in problem.notes:
            print(f"  {note}")
    print(f"Print {', '.join(map(str, exam.papers))}.")
    print(f"Keep {exam.keys[0].parent} to yourself.")
    return 0
