"""The `%%calc` cell, and the sheet under it."""

import html
import re

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from read_back import assert_reads_back

import rccourse as rc
from rccourse.sheet.latex import LATEX
from rccourse.worksheet import run_cell

INPUTS = "As = 3*inch**2\nfy = 60*ksi\nfc = 4000*psi\nb = 12*inch\nd = 21.5*inch\nL = 20*ft\n"


def calc(source):
    names = {}
    run_cell(INPUTS, names)
    return run_cell(source, names), names


def test_a_line_shows_label_formula_numbers_result_and_clause():
    sheet, names = calc("a = As*fy/(0.85*fc*b)\nMn = As*fy*(d - a/2)  # nominal moment [22.3]")
    assert repr(sheet).splitlines()[1].strip() == (
        "nominal moment: Mn = As fy (d - a / 2) = 3 in² × 60 ksi × (21.5 in - 4.412 in / 2) "
        "= 289.4 kip-ft  [22.3]"
    )
    assert names["Mn"].to("kip*inch").m == pytest.approx(180 * (21.5 - 180 / 81.6))


@pytest.mark.parametrize(
    ("formula", "shown"),
    [
        ("2*sqrt_psi(fc)*b*d", "32.63 kip"),
        ("7.5*sqrt_psi(fc)", "474.3 psi"),
        ("0.17*sqrt_MPa(25*MPa)*300*mm*500*mm", "127.5 kN"),
        ("fy/(29000*ksi)", "0.002069"),
        ("L/d", "11.16"),
        ("L/2", "10 ft"),
        ("150*lb/ft**3*b*24*inch", "0.3 kip/ft"),
        ("150*pcf*6*inch", "75 psf"),
        ("33*(145*pcf/(1*pcf))**1.5*sqrt_psi(fc)", "3644 ksi"),
        ("L*10*ft", "200 ft²"),
        ("(As*fy*d).to(kip*inch)", "3870 kip-in"),
        ('(As*fy*d).to("kN-m")', "437.3 kN·m"),
        ("floor(0.22*inch**2*fy/(50*psi*22*inch), 1*inch)", "12 in"),
        ("3/8*inch", "0.375 in"),
        ('"18 ft 6 in"', "18.5 ft"),
        ("pi*b**2/4", "113.1 in²"),
        ("max(b - d, 0)", "0 in"),
        ("2 × b − d", "2.5 in"),
    ],
)
def test_results_come_in_the_unit_an_engineer_would_write(formula, shown):
    sheet, _ = calc(f"x = {formula}")
    assert str(sheet["x"]) == shown
    assert_reads_back(sheet)


def test_a_two_letter_symbol_is_bracketed_under_a_power():
    assert "b (kd)^3 / 3" in repr(calc("kd = 9*inch\nI = b*kd**3/3")[0])


def test_checks_and_branches():
    sheet, names = calc("fc <= 4*ksi\nb >= d  # squat\nif fc > 4*ksi:\n    k = 1\nelse:\n    k = 2")
    assert [check.ok for check in sheet.checks] == [True, False]
    assert "squat: b = 12 in < d = 21.5 in  FAILS" in repr(sheet)
    assert names["k"] == 2
    assert "condition met? No: fc = 4000 psi <= 4000 psi" in repr(sheet)


def test_a_branch_answers_the_question_in_its_comment():
    sheet, _ = calc("if b < d:  # is it deep?\n    k = 1\nif b > d:  # squat\n    k = 2")
    assert "is it deep? Yes: b = 12 in < d" in repr(sheet)
    assert "squat? No: b = 12 in <= d" in repr(sheet)


def test_near_equal_numbers_get_more_figures():
    sheet, _ = calc("p = b*1.00001\nq = p - b\np <= b")
    assert "12.00012 in - 12 in = 0.00012 in" in repr(sheet)
    assert "p = 12.0001 in > b = 12 in" in repr(sheet)


@pytest.mark.parametrize(
    ("line", "mend"),
    [
        ("x = b + fy", "cannot add a length and a stress"),
        ("x = d - 3", "cannot subtract a length and a plain number"),
        ("x = Fy*As", "Did you mean fy?"),
        ("x = 3*kips", "write kip"),
        ("Mu = 300*kip-ft", "kip*ft"),
        ("ft = 400*psi", "ft is a unit here"),
        ("x = b - 12 in", "12*inch"),
        ("x = L + 12 ft", "a * is missing"),
        ("x = 2(b + d)", "a * is missing"),
        ("x = b(d + L)", "a * is missing between b"),
        ("lambda = 1", "Write lam"),
        ("Es = 29,000*ksi", "without commas"),
        ("x = sqrt(fc)", "sqrt_psi(fc)"),
        ("x = fc**0.5", "sqrt_psi(fc)"),
        ("x = ceil(L/10)", "ceil(x, 1*inch)"),
        ("x = b/(d - d)", "divides by zero"),
        ("x = sqrt(1 - 2)", "negative number"),
        ("x = 9**9**9", "too large"),
        ("x = (b).to(kip)", "cannot be in kip"),
        ("x = (b + d", "never closed"),
        ("x == d", "one ="),
        ("import os", "ordinary cell"),
    ],
)
def test_a_slip_points_at_its_line_and_shows_the_mend(line, mend):
    with pytest.raises(rc.InputError) as raised:
        calc(f"y = b\n{line}")
    message = str(raised.value)
    assert message.startswith("Line 3: ") and message.endswith(line) and mend in message


def test_a_unit_overwritten_in_another_cell_is_never_misread():
    with pytest.raises(rc.InputError, match="del m"):
        run_cell("x = 3*m", {"m": 5})


def test_a_comment_stays_text():
    comment = r"#9 <b>50% & $x_1$ \(y\) </div>"
    page = calc(f"x = 2*b  # {comment}")[0]._repr_markdown_()
    assert "<b>50" not in page and "$x_1$" not in page and r"\(" not in page
    assert comment in html.unescape(re.sub("</?span>", "", page))


@pytest.mark.parametrize(
    ("name", "latex"),
    [("Mn", "M_{n}"), ("fc", "f'_{c}"), ("phiMn", r"\phi M_{n}"), ("eps_t", r"\varepsilon _{t}"),
     ("As_min", r"A_{s,\mathrm{min}}"), ("beta1", r"\beta _{1}"), ("span", r"\mathrm{span}"),
     ("rho_prime", r"\rho '"), ("kd", "kd"), ("fpi", "f_{pi}")],
)  # fmt: skip
def test_names_become_symbols(name, latex):
    assert LATEX.symbol(name) == latex


formulas = st.recursive(
    st.sampled_from(["p", "q", "r", "2", "0.85", "(b/d)", "(L/(3*inch))"]),
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*/"), inner),
        st.builds(str.format, st.sampled_from(["(-{})", "({})**2", "({})**-1", "abs({})"]), inner),
        st.builds("max({}, {})".format, inner, inner),
    ),
    max_leaves=8,
)


@settings(max_examples=150)
@given(formulas)
def test_brackets_survive_in_any_formula(formula):
    p, q, r = 1.23456789, -7.654321, 3.21e-7
    try:
        expected = eval(formula, {"p": p, "q": q, "r": r, "b": 12, "d": 21.5, "L": 240, "inch": 1})
    except ZeroDivisionError:
        assume(False)
    assume(abs(expected) > 1e-5)
    sheet, names = calc(f"p = {p}\nq = {q}\nr = {r}\nx = {formula}")
    assert names["x"] == pytest.approx(expected)
    assert_reads_back(sheet)


def test_a_page_shows_true_minus_signs_and_keeps_hyphens():
    sheet, _ = calc("k = -2/b  # from -6 to 1e-5 kip-ft, by 318-19")
    assert "from −6 to 1e−5 kip-ft, by 318-19" in sheet._repr_markdown_()
    assert str(sheet["k"]) == "-0.1667 /in"


def test_what_is_rounded_is_put_in_with_the_unit_of_its_step():
    sheet, _ = calc("x = 47*ft/6\ny = floor(x, 1*inch)")
    assert "y = floor(x, 1 in) = floor(94 in, 1 in) = 94 in" in repr(sheet)
