"""`rc.check(result, worksheet)` reads the student's own formulas."""

import pytest

import rccourse as rc
from rccourse.worksheet.notebook import Notebook

DATA = "Mu = 250 kip-ft\nb = 14 in\nh = 24 in\nd = 21.5 in\nfc = 4 ksi\nfy = 60 ksi\n"
WORKING = """\
Rn = Mu/(0.9*b*d^2)
k = 0.85*fc/fy
rho = k*(1 - sqrt(1 - 2*Rn/(0.85*fc)))
As_req = rho*b*d
As_min = max(3*sqrt_psi(fc), 200*psi)*b*d/fy
"""
DESIGN = rc.design_flexure("250 kip-ft", "14 in", "21.5 in", "4 ksi", "60 ksi", h="24 in")
STIRRUPS = rc.design_stirrups("60 kip", "14 in", "24 in", "3 ksi", "60 ksi", bar="#3")  # 7.33 in


def worksheet(text):
    page = Notebook({"rc": rc})
    page.run(f"%%calc mine\n{text}")
    return page.names["mine"]


def checked(old="", new="", **wanted):
    assert old in DATA + WORKING
    return rc.check(DESIGN, worksheet((DATA + WORKING).replace(old, new, 1)), **wanted)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause", "words"),
    [
        ("k = 0.85*fc", "k = fc", "k", "missing-0.85", "0.85"),
        ("Rn/(0.85*fc)", "Rn/fc", "rho", "missing-0.85", "0.85"),
        ("rho*b*d", "rho*b*h", "As_req", "h-for-d", "h where d belongs"),
        ("(1 - sqrt", "(1 + sqrt", "rho", "sign", "sign"),
        ("d^2", "d^3", "Rn", "wrong-power", "power of d"),
        ("d^2", "d", "Rn", "wrong-power", "power of d"),
        ("Mu/(0.9*b*d^2)", "Mu/0.9*b*d^2", "Rn", "bracket", "brackets"),
        ("max(", "min(", "As_min", "limit", "min"),
        ("200*psi", "20*ksi", "As_min", "wrong-number", "20 ksi"),
        ("b = 14 in", "b = 41 in", "b", "wrong-input", "problem"),
        ("2*Rn/(0.85*fc)", "2*Rn/(0.85*b)", "rho", "wrong-symbol", "b where fc belongs"),
    ],
)
def test_the_first_wrong_line_is_found_and_the_rest_follow(old, new, line, cause, words):
    marking = checked(old, new)
    assert [each.name for each in marking.verdicts.values() if each.status == "wrong"] == [line]
    assert marking[line].mistake == cause
    assert words in marking[line].hint
    assert not marking.ok
    for name in ("Rn", "rho", "As_req", "As_min"):
        assert str(DESIGN.sheet[name]) not in marking[line].hint


def test_two_slips_are_each_named():
    text = (DATA + WORKING).replace("0.9*b", "0.7*b").replace("rho*b*d", "rho*b*h")
    marking = rc.check(DESIGN, worksheet(text))
    assert [marking[name].status for name in ("Rn", "rho", "As_req")] == [
        "wrong",
        "follows",
        "wrong",
    ]
    assert marking["As_req"].mistake == "h-for-d"


@pytest.mark.parametrize(
    "working",
    [
        "As_req = 0.85*fc*b/fy*(d - sqrt(d^2 - 2*Mu/(0.9*0.85*fc*b)))",
        "f(A) = 0.9*A*fy*(d - A*fy/(1.7*fc*b)) - Mu\nAs_req = root(f, 0*inch^2, 8*inch^2)",
        # Its own a and c, which are not those of the bars that the design chose.
        "a = d - sqrt(d^2 - 2*Mu/(0.765*fc*b))\nc = 0.85*fc*b*a\nAs_req = c/fy",
        WORKING + "extra = b*h*150*pcf",
    ],
)
def test_any_route_is_right(working):
    marking = rc.check(DESIGN, worksheet(DATA + working), As_req=...)
    assert marking.ok, marking


def test_a_slip_inside_a_function_is_found_through_its_root():
    working = "f(A) = 0.9*A*fy*(h - A*fy/(1.7*fc*b)) - Mu\nAs_req = root(f, 0*inch^2, 8*inch^2)"
    marking = rc.check(DESIGN, worksheet(DATA + working))
    assert (marking.first_wrong.name, marking.first_wrong.mistake) == ("f", "h-for-d")


def test_the_data_alone_earn_no_praise():
    marking = rc.check(DESIGN, worksheet(DATA))
    assert not marking.ok
    assert repr(marking).startswith("Not answered yet")


def test_a_failed_or_misspelled_line_is_missing():
    assert "no value" in checked("rho*b*d", "rho*b*dd")["As_req"].hint
    marking = checked("As_req", "Asreq", As_req=...)
    assert not marking.ok
    assert "Asreq" in marking["As_req"].hint


def test_a_value_worked_on_paper_is_diagnosed_from_its_number():
    marking = rc.check(DESIGN, worksheet(DATA + "Rn = 463.6 psi"), Rn=...)  # Mu/(b d²)
    assert marking["Rn"].mistake == "missing-phi"


def test_one_of_two_factors_dropped_on_paper_is_named():
    Rn = 250 * 12 / (0.9 * 14 * 21.5**2)
    marking = rc.check(DESIGN, Rn=f"{Rn} ksi", rho=4 / 60 * (1 - (1 - 2 * Rn / 3.4) ** 0.5))
    assert "missing-0.85" in marking["rho"].causes


def test_only_a_worksheet_follows_the_result():
    with pytest.raises(rc.InputError, match="takes a worksheet"):
        rc.check(DESIGN, "As_req")


@pytest.mark.parametrize(
    ("answers", "status", "words"),
    [
        ({"s": "6.5 in"}, "right", "Adequate"),
        ({"s": "3 in"}, "right", "wasteful"),
        ({"s": "9 in"}, "wrong", "shear strength"),
    ],
)
def test_a_spacing_is_checked_and_not_compared(answers, status, words):
    verdict = rc.check(STIRRUPS, **answers)["s"]
    assert verdict.status == status
    assert words in verdict.hint


def test_an_adequate_choice_is_carried_forward():
    phiVn = 0.75 * (2 * 3000**0.5 * 14 * 24 / 1000 + 0.22 * 60 * 24 / 6)
    assert rc.check(STIRRUPS, s="6 in", phiVn=f"{phiVn} kip").ok


@pytest.mark.parametrize(
    "choice",
    [
        'bars = "4 #8"\nAs = area(bars)',
        'As = area("4 #8")',
        "Ab = 0.79 in^2\nn_bars = 4\nAs = n_bars*Ab",
    ],
)
def test_a_students_own_bars_are_right_if_adequate(choice):
    strength = "\na = As*fy/(0.85*fc*b)\nphiMn = 0.9*As*fy*(d - a/2)"
    marking = rc.check(DESIGN, worksheet(DATA + WORKING + choice + strength))
    assert marking.ok, marking
    too_few = rc.check(DESIGN, worksheet(DATA + WORKING + choice.replace("4", "3") + strength))
    assert "strength" in too_few.first_wrong.hint


def test_an_inputs_name_given_to_an_output_is_asked_about():
    section = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", ["3 #9 at 21.5 in"])
    result = rc.section_properties(section, Ma="120 kip-ft")
    verdict = rc.check(result, fc=result.f_concrete)["fc"]
    assert verdict.status == "unreadable"
    assert "Did you mean f_concrete?" in verdict.hint
