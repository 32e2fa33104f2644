"""Runs notebooks and saves their outputs in the form the repository keeps.

    uv run python tools/refresh_notebooks.py notebooks/02-*.ipynb

Widget state and timings are dropped, so an explorer is saved as its first picture. A cell
that plots with pyplot gives its picture's alternative text as "alt" in the cell's metadata.
"""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from rccourse.classroom.serving import drop_widgets
from rccourse.disk import write_whole


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    here = {"metadata": {"path": str(path.parent)}}
    NotebookClient(
        notebook, resources=here, record_timing=False, store_widget_state=False, timeout=300
    ).execute()
    notebook.metadata.pop("widgets", None)
    notebook.metadata["language_info"] = {"name": "python"}
    drop_widgets(notebook)
    for cell in notebook.cells:
        if "outputs" in cell:  # a live cell keeps empty places for what it may show later
            cell.outputs = [output for output in cell.outputs if output.get("data") != {}]
        for output in cell.get("outputs", []):
            if "alt" in cell.metadata and "image/png" in output.get("data", {}):
                output.metadata.setdefault("image/png", {})["alt"] = cell.metadata.alt
    write_whole(path, (nbformat.writes(notebook) + "\n").encode(), overwrite=True)


if __name__ == "__main__":
    for name in sys.argv[1:]:
        refresh(Path(name))
        print(name)
