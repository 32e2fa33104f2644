"""What grading leaves in its folder."""

import io
import zipfile
from pathlib import Path

from rccourse.classroom.homework import pages
from rccourse.classroom.homework.assigning import file_stem
from rccourse.classroom.homework.collecting import Sender
from rccourse.classroom.homework.grading import Graded
from rccourse.classroom.homework.matching import CANVAS_COLUMNS
from rccourse.classroom.homework.progress import progress
from rccourse.classroom.homework.roster import Roster
from rccourse.classroom.homework.tables import write_table
from rccourse.disk import write_whole


def write_reports(graded: Graded, folder: Path, column: str, reveal: bool) -> None:
    """`column` heads the marks in the gradebook. `reveal` puts the right values in feedback."""
    returned = io.BytesIO()
    with zipfile.ZipFile(returned, "w", zipfile.ZIP_DEFLATED) as archive:
        for paper in progress(graded.papers, "writing"):
            page = pages.feedback(graded.key, paper, reveal)
            name = file_stem(graded.key.assignment, paper.entry.issued.student)
            write_whole(folder / "feedback" / f"{name}.html", page, overwrite=True)
            if sender := paper.entry.sender:
                archive.writestr(_upload_name(sender), page)
    files = {
        "gradebook.csv": gradebook(graded, column),
        "scores.csv": scores(graded),
        "written.html": pages.written(graded),
        "summary.html": pages.summary(graded),
    }
    if archive.filelist:
        files["feedback.zip"] = returned.getvalue()
    for name, content in files.items():
        write_whole(folder / name, content, overwrite=True)


def _upload_name(sender: Sender) -> str:
    """Both systems return an uploaded file to the student whose numbers are in its name."""
    if sender.system == "Moodle":
        return f"student_{sender.id}_assignsubmission_file_feedback.html"
    return f"student_{sender.id}_{sender.file_id}_feedback.html"


def gradebook(graded: Graded, column: str) -> bytes:
    roster = graded.key.roster or Roster(CANVAS_COLUMNS, [])
    rows: list[list[str | float]] = [[*roster.columns, column]]
    if roster.is_canvas:
        rows.append(["Points Possible", *[""] * (len(roster.columns) - 1), graded.key.points])
    rows += [[*paper.entry.issued.student.cells, paper.total] for paper in graded.papers]
    return write_table(rows)


def scores(graded: Graded) -> bytes:
    """Every mark, for the instructor's own records. An unmarked answer is left empty."""
    names = [question.name for question in graded.key.questions]
    rows: list[list[str | float]] = [["Student", "ID", *names, "Total", "Notes"]]
    for paper in graded.papers:
        student = paper.entry.issued.student
        points: list[str | float] = ["" if s.points is None else s.points for s in paper.scores]
        notes = ", ".join(dict.fromkeys(notice.kind for notice in paper.entry.notices))
        rows.append([student.name, student.id, *points, paper.total, notes])
    return write_table(rows)
