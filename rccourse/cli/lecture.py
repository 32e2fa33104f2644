"""Show a lesson's sliders on a projector, one to a screen, with no code in sight.

Space or Page Down goes on, Page Up goes back, and F fills the screen.
"""

import argparse

from rccourse.classroom.lecture.script import find_notebook, read_script


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "lesson", nargs="+", help="lessons by number, such as 07, or notebooks of your own"
    )
    parser.add_argument("--port", type=int, help="default: the first free one from 8866")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def run(arguments: argparse.Namespace) -> int:
    notebooks = [find_notebook(lesson) for lesson in arguments.lesson]
    title = "\n".join(read_script(notebook).title for notebook in notebooks)

    from rccourse.classroom.lecture.server import serve
    from rccourse.classroom.serving import choose_port

    port = choose_port(arguments.port, 8866)
    print(f"{title}\nSpace goes on, Page Up goes back, F fills the screen. Ctrl+C here stops it.")
    serve(notebooks, port, open_browser=not arguments.no_browser)
    return 0
