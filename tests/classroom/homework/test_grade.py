import json
import re
import zipfile

import pytest
from simulated_class import (
    CELLS,
    assign,
    filled,
    grade,
    rccourse,
    right_answers,
    rows,
    span,
    zipped,
)

from rccourse.classroom.homework import collecting
from rccourse.classroom.homework.handin import PROMPT
from rccourse.classroom.homework.markup import outputs, prose
from rccourse.classroom.homework.notebook import code, markdown

FULL = 7  # of the ten points, those for values


@pytest.fixture
def issued(tmp_path):
    return assign(tmp_path)


def canvas(number, path, extra=""):
    return f"0{number}student_{extra}10{number}_555{number}_{path.name}"


def page(tmp_path, name):
    return (tmp_path / "out" / name).read_text(encoding="utf-8")


def test_blank_right_other_units_and_wrong_units(tmp_path, issued):
    answers = [{}, {"Mn": "289.4 kip-ft"}, {"Mn": "392.4 kN·m"}, {"Mn": "289.4 kN·m"}]
    answers += [{"Mn": "289.4"}, {"Mn": "9**9**9 kip-ft"}]
    files = {path.name: filled(path, each) for path, each in zip(issued, answers, strict=True)}
    assert [total for total, _ in grade(tmp_path, files)] == [0, 3, 3, 0, 0, 0]


@pytest.mark.parametrize(("option", "share"), [("", 1), ("carried=0.5", 0.5)])
def test_errors_carry_through_calc_cells_and_results(tmp_path, option, share):
    cells = [*CELLS]
    cells[1] = code(f"import rccourse as rc\nhw = rc.Assignment({option})")
    first, second, third, *_ = assign(tmp_path, cells=cells)
    # 180 kip × (21.5 in − 3.75 in / 2) = 294.4 kip-ft
    slipped = {"wu": "1.5 kip/ft", "Mu": f"{1.5 * span(first) ** 2 / 8} kip-ft"}
    slipped |= {"a": "3.75 in", "Mn": "294.4 kip-ft"}
    files = {
        first.name: filled(first, slipped),
        second.name: filled(second, {"Mn": "294.4 kip-ft"}),  # with no working to follow from
        third.name: filled(third, {"wu": "0 kip/ft", "Mu": "0 kip-ft"}),
    }
    assert [total for total, _ in grade(tmp_path, files)[:3]] == [5 * share, 0, 0]


@pytest.mark.parametrize(
    "working",
    [
        [
            "%%calc one\nwu = 2 kip/ft\nV = wu*L/2\nMu = V*L/4",
            'hw.ask("wu", one)\nhw.ask("Mu", one)',
        ],
        [
            *("%%calc one\nwu = 2 kip/ft\nV = wu*L/2", 'hw.ask("wu", one)'),
            *("%%calc two\nMu = one.V*L/4 if L > 0*ft else 0*kip*ft", 'hw.ask("Mu", two)'),
        ],
        [
            'one = rc.Worksheet("wu = 2 kip/ft\\nMu = wu*L^2/8", {"L": L})',
            'hw.ask("wu", one)\nhw.ask("Mu", one)',
        ],
    ],
    ids=["one worksheet", "linked worksheets", "from text"],
)
def test_errors_carry_through_a_templates_worksheets(tmp_path, working):
    first, second, *_ = assign(tmp_path, cells=[*CELLS[:4], *map(code, working)])
    files = {
        path.name: filled(path, {"wu": "1.5 kip/ft", "Mu": f"{w * span(path) ** 2 / 8} kip-ft"})
        for path, w in ((first, 1.5), (second, 1.7))
    }
    assert [total for total, _ in grade(tmp_path, files)[:2]] == [1, 0]


@pytest.mark.parametrize(("option", "earned"), [("", 1), (", exact=True", 0)])
def test_an_adequate_spacing_of_the_students_own_is_right(tmp_path, option, earned):
    # Vs = 50/0.75 - 32.6 = 34.0 kip, so s may be up to 0.22 × 60 × 21.5/34.0 = 8.3 in.
    design = 'rc.design_stirrups("50 kip", "12 in", "21.5 in", "4 ksi", "60 ksi", bar="#3")'
    first, second, *_ = assign(tmp_path, cells=[*CELLS[:2], code(f'hw.ask("s", {design}{option})')])
    files = {first.name: filled(first, {"s": "7 in"}), second.name: filled(second, {"s": "9 in"})}
    assert [total for total, _ in grade(tmp_path, files)[:2]] == [earned, 0]


def test_each_faulty_hand_in_is_listed_and_the_rest_are_graded(tmp_path, issued):
    a, b, c, d, e, _ = issued
    typed_in = d.read_text(encoding="utf-8").replace("Mn=Mn", r"Mn=\"289.4 kip-ft\"")
    files = {
        a.name: filled(a)[:500],
        "my homework.txt": filled(b),
        f"old/{c.name}": filled(c, {"a": "4.41 in"}),
        c.name: filled(c),
        d.name: typed_in,
        e.name: filled(e),
        "notes.pdf": b"%PDF-1.7",
        f"__MACOSX/._{e.name}": b"\0",
        f".ipynb_checkpoints/{e.name}": filled(e, {}),
    }
    assert grade(tmp_path, files) == [
        *((0, "corrupt"), (FULL, "renamed"), (FULL, "duplicate")),
        *((0, "unrun"), (FULL, ""), (0, "missing")),
    ]
    assert "damaged or cut short" in page(tmp_path, "summary.html")
    assert "notes.pdf is not graded: it is a PDF" in page(tmp_path, "summary.html")


def test_several_files_are_not_several_guesses(tmp_path, issued):
    first = issued[0]
    files = {f"{n}/{first.name}": filled(first, {"a": f"{n} in"}) for n in (3, 4.41, 5)}
    assert grade(tmp_path, files)[0] == (0, "duplicate")


def test_canvas_says_who_sent_a_file_whatever_the_file_says(tmp_path, issued):
    first, second, third, *_ = issued
    files = {
        canvas(1, first, "LATE_"): filled(first),
        canvas(2, first): filled(first),
        "03student_103_1_homework.ipynb": b"",
    }
    assert span(first) != span(second)
    assert grade(tmp_path, files)[:3] == [(FULL, "late"), (5, "swapped"), (0, "corrupt")]
    assert "issued to 01, Student" in page(tmp_path, "summary.html")
    assert "01, Student" not in page(tmp_path, f"feedback/{second.stem}.html")
    assert "it is empty" in page(tmp_path, f"feedback/{third.stem}.html")
    returned = zipfile.ZipFile(tmp_path / "out/feedback.zip").namelist()
    assert returned[:2] == ["student_101_5551_feedback.ipynb", "student_102_5552_feedback.ipynb"]


@pytest.mark.parametrize("joint", ["/", "_/", "_"])
def test_moodle_download_and_gradebook(tmp_path, joint):
    roster = "First name,Surname,Email address\nÉlève,01,a@example.edu\nÉlève,02,b@example.edu\n"
    first, _ = assign(tmp_path, roster)
    files = {
        f"Élève 01_881_assignsubmission_file{joint}{first.name}": filled(first),
        f"Eleve 02_882_assignsubmission_file{joint}scan.pdf": b"%PDF",
    }
    assert grade(tmp_path, files) == [(FULL, ""), (0, "corrupt")]
    assert rows(tmp_path / "out/gradebook.csv") == [
        ["First name", "Surname", "Email address", "Quiz 1"],
        ["Élève", "01", "a@example.edu", "7"],
        ["Élève", "02", "b@example.edu", "0"],
    ]
    returned = zipfile.ZipFile(tmp_path / "out/feedback.zip").namelist()
    assert returned[0] == "student_881_assignsubmission_file_feedback.html"


def test_with_no_roster_whoever_hands_in_is_graded(tmp_path):
    [common] = assign(tmp_path, roster=None)
    files = {canvas(1, common): filled(common), canvas(2, common): filled(common, {})}
    assert grade(tmp_path, files) == [(FULL, ""), (0, "")]
    assert rows(tmp_path / "out/gradebook.csv")[::2] == [
        ["Student", "ID", "Section", "Quiz 1"],
        ["01student", "101", "", "7"],
    ]


def test_a_folder_for_each_student_and_a_link_that_is_not_followed(tmp_path, issued):
    for name in ("101", "102"):
        (tmp_path / "in" / name).mkdir(parents=True)
    (tmp_path / "in/101" / issued[0].name).write_bytes(filled(issued[0]))
    (tmp_path / "elsewhere").write_bytes(filled(issued[1]))
    (tmp_path / "in/102/work.ipynb").symlink_to(tmp_path / "elsewhere")
    assert grade(tmp_path, tmp_path / "in")[:2] == [(FULL, ""), (0, "corrupt")]


def test_nothing_handed_in_is_run_or_believed(tmp_path, issued):
    saved = json.loads(filled(issued[0], {"Mu": "25 kip-ft", "bonus": "100"}))
    for cell in saved["cells"]:
        cell["source"] = cell["source"].replace(f"{span(issued[0]):g} ft", "10 ft")
    saved["cells"].append(code(f"open({str(tmp_path / 'ran')!r}, 'w')"))
    assert grade(tmp_path, {issued[0].name: json.dumps(saved)})[0] == (0, "stray")
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    "content",
    [
        b"[" * 100_000,
        b'{"cells": 3}',
        b'{"cells": [{"source": 5, "metadata": [], "cell_type": "code", "outputs": [[], {}]}]}',
        b'{"cells": [{"source": "**Your answer: `why`** \\ud800"}], "metadata": {"rccourse": 1}}',
        b"\xff\xfe\x00",
        b" " * (21 << 20),
    ],
    ids=range(6),
)
def test_no_file_stops_the_class_being_graded(tmp_path, issued, content):
    files = {issued[0].name: content, issued[1].name: filled(issued[1])}
    first, second, *_ = grade(tmp_path, files)
    assert (first[0], second) == (0, (FULL, ""))
    assert first[1]


def test_archive_paths_go_nowhere(tmp_path, issued):
    first, second, *_ = issued
    files = {f"../{first.name}": filled(first), f"{tmp_path}/{second.name}": filled(second)}
    files["../../x_1_assignsubmission_file/../y"] = filled(issued[2])
    before = set(tmp_path.iterdir())
    assert [total for total, _ in grade(tmp_path, files)[:3]] == [FULL] * 3
    assert {path.name for path in set(tmp_path.iterdir()) - before} == {"handins.zip", "out"}


def test_text_stays_text_in_spreadsheets_and_pages(tmp_path):
    [path] = assign(tmp_path, roster="ID,Name\n@1,=1+1\n")
    markup = "<script>alert(1)</script>"
    grade(tmp_path, {"<img src=x>.ipynb": filled(path, {"a": markup}, words=markup)})
    assert rows(tmp_path / "out/gradebook.csv")[1] == ["'@1", "'=1+1", "0"]
    assert rows(tmp_path / "out/scores.csv")[1][0] == "'=1+1"
    assert rows(tmp_path / "term/key/quiz/answers.csv")[1][0] == "'=1+1"
    for each in (tmp_path / "out").rglob("*.html"):
        text = each.read_text(encoding="utf-8")
        assert markup not in text
        assert "<img" not in text
    assert "&lt;script&gt;alert(1)" in page(tmp_path, "written.html")


def test_hints_only_keeps_the_right_values_back(tmp_path, issued):
    files, feedback = {issued[0].name: filled(issued[0], {"a": "3.75 in"})}, issued[0].stem
    grade(tmp_path, files)
    assert "4.412 in" in page(tmp_path, f"feedback/{feedback}.html")
    grade(tmp_path, files, "--hints-only")
    assert "4.41" not in page(tmp_path, f"feedback/{feedback}.html")
    assert "0.85" in page(tmp_path, f"feedback/{feedback}.html")


def refusal(tmp_path, capsys, handins, *options):
    options = ("--key", tmp_path / "term", "-o", tmp_path / "out", *options)
    assert rccourse("grade", handins, *options) == 2
    assert not (tmp_path / "out").exists()
    return capsys.readouterr().err


def test_marks_as_a_spreadsheet_saves_them(tmp_path, issued):
    (tmp_path / "marks.csv").write_text(
        "id;answer;points;comment\n0101;why;2,5;Say why.\n102;why;;\n"
    )
    files = {path.name: filled(path, words="Because.") for path in issued[:2]}
    totals = grade(tmp_path, files, "--marks", tmp_path / "marks.csv")
    assert totals[:2] == [(FULL + 2.5, ""), (FULL, "")]
    assert "Say why." in page(tmp_path, f"feedback/{issued[0].stem}.html")
    assert "not marked yet" in page(tmp_path, f"feedback/{issued[1].stem}.html")


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("quiz,101,why,4", "from 0 to 3"),
        ("quiz,101,why,nan", "from 0 to 3"),
        ("quiz,101,Mn,4", "from 0 to 3"),
        ("quiz,101,phi,1", "is not one of wu"),
        ("other,101,why,1", "not quiz"),
        ("quiz,101,why,1\nquiz,101,why,2", "a second time"),
    ],
)
def test_bad_marks_are_refused(tmp_path, capsys, issued, row, cause):
    (tmp_path / "marks.csv").write_text(f"Assignment,ID,Answer,Points\n{row}\n")
    handins = zipped(tmp_path / "in.zip", {issued[0].name: filled(issued[0])})
    assert cause in refusal(tmp_path, capsys, handins, "--marks", tmp_path / "marks.csv")


def test_the_wrong_download_is_refused(tmp_path, capsys, monkeypatch, issued):
    (tmp_path / "fall").mkdir()
    other = assign(tmp_path / "fall", term="2026-fall")[0]
    handins = zipped(tmp_path / "in.zip", {canvas(1, other): filled(other), "b": b"", "c": b""})
    assert "Is it the right one?" in refusal(tmp_path, capsys, handins)
    monkeypatch.setattr(collecting, "MOST_FILES", 2)
    assert "over the limit" in refusal(tmp_path, capsys, handins)
    handins.write_bytes(handins.read_bytes()[:-30])
    assert "cut short" in refusal(tmp_path, capsys, handins)


@pytest.mark.parametrize(("old", "new"), [("rc.nominal_moment", "rc.gone"), ("3 #9", "4 #9")])
def test_the_key_stands_when_the_template_no_longer_agrees(tmp_path, issued, old, new):
    template = tmp_path / "term/key/quiz/template.ipynb"
    template.write_text(template.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    answers = right_answers(issued[0]) | {"a": "5 in"}
    assert grade(tmp_path, {issued[0].name: filled(issued[0], answers)})[0] == (FULL - 1, "")
    assert "answers stood" in page(tmp_path, "summary.html")


@pytest.mark.parametrize(("content", "cause"), [('{"format": 3}', "Upgrade"), ("{", "damaged")])
def test_a_key_that_cannot_be_read(tmp_path, capsys, issued, content, cause):
    (tmp_path / "term/key/quiz/key.json").write_text(content)
    assert cause in refusal(tmp_path, capsys, issued[0])


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        (r"$\frac{12.5}{3} \le x$", "<mfrac><mrow><mn>12.5</mn></mrow><mrow><mn>3</mn>"),
        (r"$L^2/8$ and **so on**", "<mn>8</mn></mrow></math> and <strong>so on</strong>"),
        ("from $5 to $7, or $5-$7", "from $5 to $7, or $5-$7"),
        (r"$\nosuch{x}$", r"<code>\nosuch{x}</code>"),
        (r"$\href{page}{x}$", r"<code>\href{page}{x}</code>"),
        ("![sketch](sketch.png)", "sketch.png is not in the notebook"),
    ],
)
def test_markdown_and_math_are_set_and_the_rest_left_as_typed(typed, shown):
    assert shown in prose(typed)


def test_a_saved_output_keeps_only_the_tags_and_styles_of_a_sheet():
    saved = '</div><div onclick="x" style="position:fixed;color:red"><script>x</script>$a<b$<b>'
    page = outputs({"outputs": [{"data": {"text/html": saved}}]})
    assert page.startswith('<div class="sheet"><div style="color:red">x')
    assert set(re.findall(r"<(\w+)", page)) <= {"div", "b", "math", "mrow", "mi", "mo"}
    assert page.count("<div") == page.count("</div>")


PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUl"
PIXEL += "EQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg=="


def test_work_in_the_wrong_place_reaches_the_marker(tmp_path, capsys, issued):
    above, pasted, as_text = (json.loads(filled(path)) for path in issued[:3])
    box = next(i for i, cell in enumerate(above["cells"]) if PROMPT in cell["source"])
    above["cells"].insert(box, markdown("Because **strength** varies."))
    pasted["cells"][box]["source"] += "![image.png](attachment:image.png)"
    pasted["cells"][box]["attachments"] = {"image.png": {"image/png": PIXEL}}
    record = next(cell for cell in as_text["cells"] if " Mn=" in cell["source"])
    record |= {"cell_type": "markdown", "outputs": []}
    files = {p.name: json.dumps(s) for p, s in zip(issued, (above, pasted, as_text), strict=False)}
    assert grade(tmp_path, files)[:3] == [(FULL, "stray"), (FULL, ""), (3, "unrun")]
    assert "still to mark, which count as zero so far: 2" in capsys.readouterr().out
    marking = page(tmp_path, "written.html")
    assert "Because <strong>strength</strong> varies." in marking
    assert f"L&nbsp;=&nbsp;{span(issued[0]):g} ft" in marking
    [picture] = re.findall(r'src="(pictures/[^"]+)"', marking)
    assert (tmp_path / "out" / picture).read_bytes().startswith(b"\x89PNG")
    assert PIXEL in page(tmp_path, f"feedback/{issued[1].stem}.html")
