"""Bars named on a worksheet's lines."""

from lesson_cells import play

import rccourse as rc


def worksheet(lines):
    return play({0: "import rccourse as rc", 1: f"%%calc mine\n{lines}"}).worksheets["mine"]


def test_a_bar_named_by_its_diameter_can_be_passed_to_a_calculation():
    call = 'bond = rc.development_length(bar, "30 MPa", "420 MPa", "50 mm", "90 mm");'
    assert worksheet(f'bar = "25 mm"\n{call}').bond.bar.diameter.m_as("mm") == 25


def test_the_check_waits_for_a_line_with_a_mistyped_bar():
    result = rc.nominal_moment(rc.Section("12 in", "24 in", "4 ksi", "60 ksi", "3 #9 at 21 in"))
    mine = worksheet('fy = 60 ksi\nT = area("3 #99")*fy\nMn = T*19*inch')
    assert rc.check(result, mine, Mn=...)["Mn"].status == "blank"
