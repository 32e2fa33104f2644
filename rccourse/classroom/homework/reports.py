"""What grading leaves in its folder."""

import io
import zipfile
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from rccourse.classroom.homework import pages
from rccourse.classroom.homework.assigning import file_stem
from rccourse.classroom.homework.draws import digest
from rccourse.classroom.homework.grading import Graded, Paper
from rccourse.classroom.homework.handin import HandIn, read_handin
from rccourse.classroom.homework.key import Key
from rccourse.classroom.homework.outputs import writing
from rccourse.classroom.homework.progress import progress
from rccourse.classroom.homework.roster import same_id
from rccourse.classroom.homework.systems import feedback_name
from rccourse.classroom.homework.tables import write_table
from rccourse.errors import InputError

MARKS_FILE = "marks-in-force.csv"
_CANVAS_COLUMNS = ["Student", "ID", "Section"]  # the least that Canvas imports


def write_reports(graded: Graded, folder: Path, reveal: bool, marks_files: list[Path]) -> None:
    """`reveal` puts the correct values in feedback."""
    key, upload, addresses = graded.key, io.BytesIO(), []
    pictures: set[str] = set()
    with writing(folder, "grade") as outputs:
        is_from_first_release = _has_summary(folder)
        outputs.unlisted_is_ours = lambda name: is_from_first_release and name != MARKS_FILE
        with zipfile.ZipFile(upload, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for paper in progress(graded.papers, "writing"):
                handin, entry = _whole_notebook(paper), paper.entry
                page = pages.feedback(key, paper, handin, reveal)
                outputs.add(name := f"feedback/{_stem(key, paper)}.html", page)
                addresses.append(quote(name))
                words = " ".join(score.answer + score.stray for score in paper.scores)
                for name in handin.pictures.keys() - pictures:
                    if name in words:
                        outputs.add(f"pictures/{name}", handin.pictures[name])
                        pictures.add(name)
                name = (
                    feedback_name(entry.sender, entry.file.name)
                    if entry.sender and entry.file
                    else ""
                )
                if name.endswith(".ipynb"):
                    archive.writestr(name, pages.feedback_notebook(key, paper, handin, reveal))
                elif name:
                    archive.writestr(name, page)
        if archive.filelist:
            outputs.add("feedback.zip", upload.getvalue())
        outputs.add("gradebook.csv", gradebook(graded))
        outputs.add("scores.csv", scores(graded))
        outputs.add("written.html", pages.written(graded, addresses))
        outputs.add("summary.html", pages.summary(graded))
        if graded.marks.given or graded.marks.reviewed:
            names = {same_id(id_): name for id_, name in graded.names.items()}
            was_read = (folder / MARKS_FILE).resolve() in map(Path.resolve, marks_files)
            outputs.add(MARKS_FILE, graded.marks.to_csv(key, names), replace=was_read)
        outputs.remove_the_rest("feedback.zip")


def _has_summary(folder: Path) -> bool:
    """Whether an earlier run wrote this folder."""
    with suppress(OSError), (folder / "summary.html").open("rb") as file:
        return "<title>Class summary · ".encode() in file.read(1000)
    return False


def _whole_notebook(paper: Paper) -> HandIn:
    """Read again, so that only one student's pictures are in memory at a time."""
    with suppress(InputError):
        if paper.entry.handin and paper.entry.file:
            return read_handin(paper.entry.file.read())
    return HandIn()


def _stem(key: Key, paper: Paper) -> str:
    issued = paper.entry.issued
    if issued.file != f"{file_stem(key.assignment)}.ipynb":
        return Path(issued.file).stem
    return file_stem(key.assignment, issued.student.name, digest(same_id(issued.student.id))[:6])


def gradebook(graded: Graded) -> bytes:
    """In the layout that the roster's system imports. Only Canvas has a word for excused."""
    key = graded.key
    columns, system = (key.columns, key.system) if key.columns else (_CANVAS_COLUMNS, "Canvas")
    ending = ["End-of-Line Indicator"] if system == "Brightspace" else []
    rows: list[list[str | float]] = [[*columns, graded.column, *ending]]
    if system == "Canvas":
        rows.append(["Points Possible", *[""] * (len(columns) - 1), key.points])
    for paper in graded.papers:
        if system == "Canvas" or not paper.excused:
            total = "EX" if paper.excused else paper.total
            rows.append([*paper.entry.issued.student.cells, total, *["#"] * len(ending)])
    return write_table(rows)


def scores(graded: Graded) -> bytes:
    """Every mark, for the instructor's own records. An unmarked answer is left empty."""
    names = [question.name for question in graded.key.questions]
    late = ["Late penalty"] if any(paper.penalty for paper in graded.papers) else []
    rows: list[list[str | float]] = [["Student", "ID", *names, *late, "Total", "Notes"]]
    for paper in graded.papers:
        student = paper.entry.issued.student
        points: list[str | float] = ["" if s.points is None else s.points for s in paper.scores]
        points += [paper.penalty] * len(late)
        notes = ", ".join(dict.fromkeys(notice.kind for notice in paper.entry.notices))
        total = "EX" if paper.excused else paper.total
        rows.append([student.name, student.id, *points, total, notes])
    return write_table(rows)
