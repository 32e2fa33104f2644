"""A class from roster to gradebook, with the students' notebooks run in real kernels."""

import re
import zipfile

import nbformat
from nbclient import NotebookClient
from simulated_class import grade, rccourse, rows, zipped

from rccourse.classroom.homework.handin import PROMPT

ROSTER = """\
Student,ID,SIS User ID,SIS Login ID,Section
    Points Possible,,,,
"01, Student",101,0001,s01,CE 301
"02, Student",102,0002,s02,CE 301
"03, Student",103,0003,s03,CE 301
"04, Student",104,0004,s04,CE 301
"""

# Homework 02 as a student would work it: from the textbook's formulas, not from the library.
RIGHT = [
    """
wu = 1.2*(wD + 150*pcf*b*h) + 1.6*wL
Mu = wu*L**2/8
""",
    """
Rn = Mu/(0.9*b*d**2)
As_req = 0.85*fc/fy*(1 - sqrt(1 - 2*Rn/(0.85*fc)))*b*d
As_min = max(3*sqrt_psi(fc), 200*psi)*b*d/fy
Ab = area(bar)
As = ceil(As_req/Ab)*Ab
""",
    """
beta1 = 0.85 - 0.05*(fc - 4*ksi)/(1*ksi)
a = As*fy/(0.85*fc*b)
c = a/beta1
eps_t = 0.003*(d - c)/c
phiMn = (0.9*As*fy*(d - a/2)).to(kN*m)
""",
    """
a_max = beta1*d*0.003/(0.006 + fy/(29000*ksi))
As_max = 0.85*fc*b*a_max/fy
phiMn_max = 0.9*As_max*fy*(d - a_max/2)
""",
]
# Service for factored load, no 0.85 under a, and the last question left out.
HALF_RIGHT = [
    RIGHT[0].replace("1.2*", "").replace("1.6*", ""),
    RIGHT[1],
    RIGHT[2].replace("(0.85*fc*b)", "(fc*b)"),
]


def hand_in(path, workings, words):
    notebook, workings = nbformat.read(path, 4), list(workings)
    for cell in notebook.cells:
        if "# Your working" in cell.source and workings:
            cell.source = "%%calc work" + workings.pop(0)
        elif PROMPT in cell.source and words:
            cell.source = cell.source.replace(PROMPT, words)
    NotebookClient(notebook, timeout=120).execute()
    return nbformat.writes(notebook)


def test_right_half_right_blank_and_missing_students(tmp_path):
    (tmp_path / "roster.csv").write_text(ROSTER)
    options = ["--term", "2027-spring", "--roster", tmp_path / "roster.csv"]
    assert rccourse("assign", "02-flexure", *options, "-o", tmp_path / "term") == 0
    issued = sorted((tmp_path / "term/students/02-flexure").iterdir())
    students = [(RIGHT, "Both follow from the strain."), (HALF_RIGHT, "No idea."), ([], "")]
    files = {
        f"0{n}student_10{n}_900{n}_{path.name}": hand_in(path, *student)
        for n, (path, student) in enumerate(zip(issued, students, strict=False), 1)
    }
    handins, out = zipped(tmp_path / "submissions.zip", files), tmp_path / "out"

    assert grade(tmp_path, handins) == [(15, ""), (10, ""), (0, ""), (0, "missing")]
    header, right, half, blank, _ = rows(out / "scores.csv")
    assert dict(zip(header[2:-2], half[2:-2], strict=True)) == {
        **{"wu": "0", "Mu": "1", "Rn": "1", "As_req": "2", "As_min": "1", "As": "1"},
        **{"a": "0", "c": "1", "eps_t": "1", "phiMn": "2", "assumptions": ""},
        **{"As_max": "0", "phiMn_max": "0", "more_bars": ""},
    }
    assert right[2:-2] == ["1", "1", "1", "2", "1", "1", "1", "1", "1", "2", "", "2", "1", ""]
    assert set(blank[2:-1]) == {"0"}
    feedback = next((out / "feedback").glob("*-02-student-*")).read_text(encoding="utf-8")
    assert "0.85" in feedback
    assert "Follows correctly" in feedback
    assert "<mfrac>" in feedback.partition("as handed in")[2]
    summary = (out / "summary.html").read_text(encoding="utf-8")
    assert re.search(r"not factored.*<code>wu</code>", summary)
    assert re.search(r"0\.85.*<code>a</code>", summary)
    assert "Both follow from the strain." in (out / "written.html").read_text(encoding="utf-8")
    assert len(zipfile.ZipFile(out / "feedback.zip").namelist()) == 3

    marks = tmp_path / "marks.csv"
    marks.write_text("ID,Answer,Points\n101,assumptions,3\n101,more_bars,3.5\n102,more_bars,1\n")
    grade(tmp_path, handins, "--marks", marks, "--column", "Homework 2")
    assert rows(out / "gradebook.csv") == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Homework 2"],
        ["Points Possible", "", "", "", "", "22"],
        ["01, Student", "101", "0001", "s01", "CE 301", "21.5"],
        ["02, Student", "102", "0002", "s02", "CE 301", "11"],
        ["03, Student", "103", "0003", "s03", "CE 301", "0"],
        ["04, Student", "104", "0004", "s04", "CE 301", "0"],
    ]
