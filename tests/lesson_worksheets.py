"""A lesson's own worksheets, for tests of what it says will happen when an input changes."""

from lesson_cells import code_cells, play, worksheet_of

from rccourse.classroom import content


def worksheet(lesson, name, *linked):
    """The hand calculation alone: lines that call the library are left out."""
    sources = {
        i: "\n".join(line for line in source.splitlines() if "rc." not in line)
        for i, source in code_cells(content.folder("notebooks") / f"{lesson}.ipynb").items()
        if worksheet_of(source) in (name, *linked)
    }
    kept = {i: source for i, source in sources.items() if "design." not in source}
    return play(kept).worksheets[name]
