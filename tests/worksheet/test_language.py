"""What a worksheet's lines can hold, and a worksheet as a result."""

import json
import math
import re

import pytest
from lesson_cells import play
from read_back import assert_reads_back

import rccourse as rc
from rccourse.cli import main
from rccourse.worksheet.notebook import Notebook

GIVEN = "L = 20 ft\ns = 6 in\nf'c = 5 ksi\na = [5, 10, 15] ft\nM(x) = 2*klf*x*(L - x)/2\n"


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        ("x = round(L/s)", "40"),
        ("x = int(L/s)", "40"),
        ("x = round(2.5)", "3"),
        ("x = round(L/7, 1*inch)", "34 in"),
        ("x = round(2/3, 2)", "0.67"),
        ("x = 18'-6\"", "18.5 ft"),
        ("x = 18’-6”  # pasted", "18.5 ft"),
        ("x = 250 kip-ft", "250 kip-ft"),
        ('x = "4 ft.lb"', "4 lb-ft"),
        ("x = 2*kNm + 1000*kgf*m", "11.81 kN·m"),
        ("x = [s + s]^2 ÷ 4", "36 in²"),
        ("x = √(s² + (8*inch)²)", "10 in"),
        ("x = π*s^2/4", "28.27 in²"),
        ("x = 30%*L", "6 ft"),
        ("x = (1 - sin(30*deg))/(1 + sin(30°))", "0.3333"),
        ("x = atan(s/s)", "45 deg"),
        ("x = acos(0.5) - asin(0.5)", "30 deg"),
        ("β₁ = 0.85\nd' = 2 in\nx = beta1*d_prime", "1.7 in"),
        ("x = M(L/2)", "100 kip-ft"),
        ("x = sum(M(a))", "250 kip-ft"),
        ("x = max(a) - min(a) + a[-1]", "25 ft"),
        ("i = 1\nx = a[i]", "10 ft"),
        ("x = sum(2*kip*(a > 7*ft))", "4 kip"),
        ("x = interp(48*months, [12, 60]*months, [1.4, 2])", "1.85"),
        ("x = interp(f'c, [1, 4]*ksi, [0.9, 0.85])", "0.85"),
        ('x = area("3 #9")', "3 in²"),
        ('x = area("2 #9 + 1 #8")', "2.79 in²"),
        ('bar = "20 mm"\nx = area(bar)/diameter(bar)', "15.71 mm"),
        ("x = sqrt(-1)*s if L < s else s", "6 in"),
        ('kind = “dry”\nx = 1 if kind == "Dry" and not (s > L or fc != 5000*psi) else 2', "1"),
        ("f(c) = c^2 - 2*s^2\nx = root(f, 0, L)", "0.7071 ft"),
        ("Mx = 90*psf*L^2/2\nx = Mx", "18 kip-ft/ft"),
        ("x = (18*kip).to(kip*ft/ft)", "18 kip-ft/ft"),
        ("q = 100*kip/(60*inch)^2\nx = q", "4 ksf"),
    ],
)
def test_a_line_gives_its_value_and_reads_back(line, shown):
    sheet = rc.Worksheet(GIVEN + line).sheet
    assert str(sheet["x"]) == shown and not sheet.warnings
    assert_reads_back(sheet)


@pytest.mark.parametrize(
    ("line", "mend"),
    [
        ("As = 3 #9", 'area("3 #9")'),
        ("x = round(s)", "round(x, 1*inch)"),
        ("x = 3*kis", "Did you mean ksi?"),
        ("x = Sqrt(2)", "Did you mean sqrt?"),
        ("x = 0.9 Mn", "a * is missing"),
        ("x = 3 ft - 2 in", "12*inch"),
        ("s = 8 in", "set twice"),
        ("x = y\ny = 1", "before the line that sets it"),
        ("x = a[3]", "from 0 to 2"),
        ("x = a + [1, 2]*ft", "2 items"),
        ('x = 2*"dry"', "is a word"),
        ("x = s if s < L else fc", "a length and a stress"),
        ("f(n) = n*f(n - 1)", "cannot call itself"),
        ("x = root(M, 1*ft, 2*ft)", "must change sign"),
        ("plot(M)", "plot(f, low, high)"),
        ("x = " + "1/(" * 190 + "1" + ")" * 190, "20 deep"),
        ("x = " + "+".join("1" * 500), "100 terms"),
        ("x = [" + "1, " * 201 + "]", "200 items"),
        ("f(x) = x*x*x*x\ny = " + "f(" * 15 + "1" + ")" * 15, "20,000 operations"),
    ],
    ids=lambda text: text[:20],
)
def test_a_slip_is_refused_with_its_mend(line, mend):
    with pytest.raises(rc.InputError, match=r"(?s)^Line \d+: .*" + re.escape(mend)):
        rc.Worksheet(GIVEN + line)


@pytest.mark.parametrize(
    ("lines", "warning"),
    [
        ("x = (1 - sin(30))/(1 + sin(30))", "30*deg"),
        ("wc = 145 pcf\nEc = 33*wc^1.5*sqrt_psi(fc)\ny = 2*Ec", "{Ec} comes out in"),
        ("Rn = 299.8/(0.9*s*s^2)", "{Rn} comes out in"),
    ],
)
def test_a_likely_slip_is_warned_of_once_on_its_own_line(lines, warning):
    (found,) = rc.Worksheet(GIVEN + lines).sheet.warnings
    assert warning in found


def test_python_says_that_it_hides_a_formula():
    worksheet = rc.Worksheet(GIVEN + "x = math.hypot(L/s, 9)", {"math": math})
    assert worksheet.x == 41 and "formula is not shown" in str(worksheet)


def test_a_formula_can_be_evaluated_on_other_values():
    step = rc.Worksheet(GIVEN + "x = M(a[0]) if L > 10*ft else 1*kip*ft").sheet.steps["x"]
    for feet, expected in ((30, 125), (8, 1)):
        span = {"L": feet * 304.8}
        found = step.formula.evaluate(lambda x, s=span: s.get(getattr(x, "name", ""), x.value))
        assert found / step.symbol.unit.factor == pytest.approx(expected)


def test_the_library_takes_a_worksheets_values():
    lines = (
        'n = 6/2\nd = 21.5 in\nsection = rc.Section(2*s, 4*s, 0.8*fc, "60 ksi", f"{n} #9 at {d}")'
    )
    worksheet = rc.Worksheet(f"{GIVEN}{lines}\nr = rc.nominal_moment(section);\nx = 0.9*r.Mn")
    assert worksheet.x.m_as("kip*inch") == pytest.approx(0.9 * 180 * (21.5 - 180 / 81.6))
    assert not worksheet.checks and "eps_t" not in str(worksheet)


LINKED = {
    1: "%%calc loads\nL = 20 ft\nw = 2 kip/ft\nM(x) = w*x*(L - x)/2\nplot(M, 0*ft, L)",
    2: "%%calc beam\nw = 1 ft\nMu = loads.M(loads.L/2)\nMu <= 150*kip*ft  # strength",
}


def test_a_worksheet_is_reworked_with_any_input_of_its_own_or_of_those_it_reads():
    names = play(LINKED).names
    beam = names["beam"]
    longer = beam.call.again(L="30 ft", loads_w="4 kip/ft")
    assert (beam.Mu.m, beam.ok, longer.Mu.m, longer.ok) == (100, True, 450, False)
    assert longer.call.again(L="10 ft").Mu.m == 50
    assert names["loads"].call.again(L="30 ft").picture().find("M")[0].y.max() == pytest.approx(225)
    assert "L" not in names and "Mu" not in names
    for changes, message in (({"L": 30}, "needs a unit"), ({"Mu": "1 kip-ft"}, "worked out")):
        with pytest.raises(rc.InputError, match=message):
            beam.call.again(**changes)


def test_a_failed_line_takes_its_value_away_and_a_cycle_is_named():
    notebook = play(LINKED)
    old = notebook.names["beam"]
    notebook.run(LINKED[1].replace("20 ft", "20 ft +"), "cell 1")
    beam = notebook.names["beam"]
    assert old.out_of_date and not beam.out_of_date and not beam.ok
    assert "waits for loads" in beam.missing["Mu"]
    notebook.run(LINKED[1].replace("20 ft", "beam.w"), "cell 1")
    assert "circular reference" in notebook.names["loads"].missing["L"]
    notebook.run(LINKED[1], "cell 1")
    notebook.run("%%calc loads\nL = 3 ft", "cell 3")
    assert "set in two cells" in notebook.names["loads"].missing["L"]
    notebook.delete(["cell 3"])
    assert notebook.names["beam"].Mu.m == 100


def test_a_worksheet_cannot_take_a_name_that_is_in_use():
    with pytest.raises(rc.InputError, match="in use"):
        Notebook({"hw": object()}).run("%%calc hw\nx = 1")


def test_a_whole_notebook_prints_its_text_and_worksheets_but_no_code(tmp_path):
    text = "# Roof beam\n\nThe moment is $M_u = w L^2/8$ <script>x</script>."
    sources = [
        "import rccourse as rc\nsecret = 1",
        *LINKED.values(),
        f"%%calc own\n{GIVEN}y = M(a)",
    ]
    sources.append('%%calc own\nk = "a (b" if s > L or s == s else "c #9"\nk == "a (b"')
    cells = [("markdown", text), *(("code", source) for source in sources)]
    cells = [{"cell_type": kind, "source": source, "metadata": {}} for kind, source in cells]
    (path := tmp_path / "my.ipynb").write_text(json.dumps({"cells": cells}))
    assert main(["run", str(path), "-o", f"{path}.html", "-o", f"{path}.pdf"]) == 0
    page = (tmp_path / "my.ipynb.html").read_text(encoding="utf-8")
    assert "<h1>Roof beam</h1>" in page and "<svg" in page and "<mtable" in page
    assert "<i>M</i><sub>u</sub> = <i>w</i><i>L</i>²/8" in page
    assert "secret" not in page and "<script" not in page
    assert (tmp_path / "my.ipynb.pdf").read_bytes().startswith(b"%PDF")
