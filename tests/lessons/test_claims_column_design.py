"""What lessons 13 and 13b say will happen when an input changes."""

import pytest
from lesson_worksheets import worksheet

import rccourse as rc
from rccourse.classroom.homework.template import find_templates, read_template

LESSON = "13b-column-design"
STEEL = {"fc": "4 ksi", "fy": "60 ksi"}


def test_a_small_eccentricity_crushes_the_concrete_first():
    column = worksheet("13-columns", "column")
    assert column.c_e < column.cb < column.call.again(e="3 in").c_e
    assert column.Pn_e / column.P0 == pytest.approx(0.2, abs=0.01)


@pytest.mark.parametrize(("bars", "ok"), [("8 #8", False), ("8 #9", True), ("12 #8", True)])
def test_the_bars_that_the_exercise_names(bars, ok):
    sizes = {"b": "16 in", "h": "16 in", "inset": "2.5 in"}
    assert rc.design_column("300 kip", "175 kip-ft", **STEEL, **sizes, bars=bars).ok == ok


def test_concrete_shrinks_a_column_more_than_steel_does():
    tied = worksheet(LESSON, "tied")
    steel, concrete = tied.call.again(rho=0.04), tied.call.again(fc="8 ksi")
    assert steel.Ag_required / tied.Ag_required == pytest.approx(0.8, abs=0.005)
    assert 0.55 < concrete.Ag_required / tied.Ag_required < 0.6


def test_smaller_bars_save_steel_but_need_more_ties():
    tied = worksheet(LESSON, "tied")
    small = tied.call.again(bar="#6")
    assert small.n == 12 and small.Ast < tied.Ast and small.s < tied.s
    assert tied.n_cross == 0 < small.n_cross


def test_a_small_moment_costs_nothing():
    none, small, larger, large = (
        rc.design_column("374 kip", f"{Mu} kip-ft", **STEEL) for Mu in (0, 20, 70, 500)
    )
    assert (none.h, none.Ast) == (small.h, small.Ast)
    assert larger.h == none.h < large.h and larger.Ast > none.Ast


def test_the_magnifier_grows_ever_faster_but_not_in_double_curvature():
    slender = worksheet(LESSON, "slender", "tied")
    delta = [slender.call.again(lu=f"{lu} ft").delta for lu in (14, 15, 20)]
    assert delta[0] < 1.4 < delta[1] and delta[2] > 2
    assert slender.call.again(lu="20 ft", curvature="double").delta == 1


def test_another_adequate_column_is_marked_right():
    mine = rc.Worksheet(
        "b = 20 in\nh = 20 in\nAst_required = (900*kip/0.52 - 4.25*ksi*b*h)/(55.75*ksi)\n"
        'bars = "4 #9"\ns = 18 in'
    )
    assert rc.check(rc.design_column("900 kip", fc="5 ksi", fy="60 ksi"), mine).ok


@pytest.mark.parametrize("student", "123")
def test_the_homeworks_columns_are_those_of_the_library(student):
    problem = read_template(find_templates([LESSON])[0]).work("2027-spring", student)
    key, given = {part.name: part.right.for_user for part in problem.numeric}, problem.given
    materials = {"fc": given["fc"], "fy": given["fy"]}
    bars = rc.Worksheet(f'Ab = area("{given["bar"]}")')
    count = round((key["Ast"] / bars.Ab).m_as(""))
    tied = rc.design_column(key["Pu"], **materials, bars=f"{count} {given['bar']}")
    spiral = rc.design_column(key["Pu"], **materials, diameter=given["D"], spiral="#3 at 2 in")
    assert tied.ok
    for design, names in ((tied, "Ag_required h Ast_required s"), (spiral, "rho_s_min s_required")):
        for name in names.split():
            assert float(key[name] / getattr(design, name)) == pytest.approx(1)
