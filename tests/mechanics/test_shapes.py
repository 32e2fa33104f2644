"""I, box and round sections, placed bars, hoops and tendons."""

import math

import pytest
from figure_checks import assert_legible
from read_back import assert_reads_back

import rccourse as rc

GRADE = {"fc": "4 ksi", "fy": "60 ksi"}
FLANGES = {"bf": "30 in", "hf": "4 in", "bf_bottom": "20 in", "hf_bottom": "6 in"}
SECTIONS = {
    "I": rc.Section("8 in", "30 in", **GRADE, **FLANGES, layers="6 #9 at 27 in"),
    "box": rc.Section("8 in", "30 in", **GRADE, **FLANGES, box=True, layers="6 #9 at 27 in"),
    "round": rc.Section(
        diameter="20 in", **GRADE, bars="8 #9 around at 2.5 in", spiral="#3 at 2 in"
    ),
    "tied": rc.Section(
        "14 in", "24 in", **GRADE, bars="10 #8 around at 2.5 in", ties="#3 at 4 in, 3 legs"
    ),
    "placed": rc.Section(
        "400 mm",
        "400 mm",
        "28 MPa",
        "420 MPa",
        bars=["Ø20 at (-140 mm, 60 mm)", ("500 mm^2", "100 mm", "340 mm")],
    ),
    "prestressed": rc.Section(
        "8 in", "30 in", **GRADE, **FLANGES, tendons="6 x 1/2 in strands at 27 in", fse="160 ksi"
    ),
}


@pytest.mark.parametrize("name", SECTIONS)
def test_a_section_reads_back_from_its_inputs_and_draws(name):
    section = SECTIONS[name]
    again = rc.Section(**section.inputs())
    assert again.inputs() == section.replace().inputs()
    assert [row.x for row in again.bar_rows] == [row.x for row in section.bar_rows]
    assert_legible(rc.sketch(section))


@pytest.mark.parametrize("name", ["I", "box", "round", "tied", "placed"])
@pytest.mark.parametrize("bending", ["positive", "negative"])
@pytest.mark.parametrize("share", [0, 0.5, 0.97])
def test_the_sheet_proves_the_solver_for_every_shape(name, bending, share):
    P = share * rc.interaction_diagram(SECTIONS[name]).P0
    result = rc.nominal_moment(SECTIONS[name], P, bending=bending)
    assert result.imbalance.m_as("kip") == pytest.approx(0, abs=1e-6)
    assert_reads_back(result.sheet)


def test_an_i_section_by_hand():
    # The flange can give 408 kip and the bars pull 360, so the block is a rectangle.
    a = 360 / (3.4 * 30)
    for name in ("I", "box"):
        assert rc.nominal_moment(SECTIONS[name]).Mn.m_as("kip*in") == pytest.approx(
            360 * (27 - a / 2)
        )


def test_half_a_circle_by_hand():
    section = rc.Section(diameter="20 in", **GRADE, layers="1 in^2 at 18 in")
    result = rc.nominal_moment(section, c=10 / 0.85 * rc.ureg.inch)
    force = 3.4 * math.pi * 50
    assert result.sheet["Cc"].quantity.m_as("kip") == pytest.approx(force)
    assert result.sheet["Mc"].quantity.m_as("kip*in") == pytest.approx(force * 40 / (3 * math.pi))


def test_bars_around_a_rectangle_are_evenly_shared():
    rows = SECTIONS["tied"].bar_rows
    assert [len(row.x) for row in rows] == [3, 2, 2, 3]
    assert [row.depth / 25.4 for row in rows] == pytest.approx(
        [2.5, 8.8333, 15.1667, 21.5], abs=1e-3
    )


def test_the_core_reaches_the_outside_of_the_hoops():
    assert SECTIONS["tied"].core[:2] == pytest.approx((25.4 * 10.75, 25.4 * 20.75))
    assert SECTIONS["round"].core.width == pytest.approx(25.4 * (15 + 1.128 + 0.75))


def test_a_round_section_can_change_its_diameter():
    assert SECTIONS["round"].replace(diameter="24 in").h == rc.quantity("24 in")


def test_number_ten_follows_the_edition():
    section = rc.Section(
        "400 mm", "400 mm", **GRADE, bars="4 #25 around at 60 mm", ties="#10 at 150 mm"
    )
    assert rc.moment_curvature(section, code="ACI 318M-19").sheet["At"].value == pytest.approx(71)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"diameter": "20 in"}, "leave out b, h"),
        ({"h": None}, "h is missing"),
        ({"bf_bottom": "20 in"}, "hf_bottom is missing"),
        ({"box": True}, "needs flanges"),
        ({**FLANGES, "hf": "10 in"}, "together must be less than h"),
        ({"bars": "7 #8 around at 2.5 in"}, "four corners"),
        ({"bars": "60 #11 around at 2.5 in"}, "overlap"),
        ({"bars": "8 #8 around at 9 in"}, "past the middle"),
        ({"bars": "#8 at (7.8 in, 3 in)"}, "outside the concrete"),
        ({"bars": "#8 at (2, 3)"}, "needs a unit"),
        ({"bars": "8 #8"}, "must be like"),
        ({"bars": "8 #8 around at 0.7 in", "ties": "#4 at 4 in"}, "cannot pass around"),
        ({"ties": "#3"}, "its spacing"),
        ({"ties": "#3 at 4 in", "spiral": "#3 at 2 in"}, "not both"),
        ({"tendons": "1 in^2 at 17 in"}, "tendon 1"),
        ({"tendons": "4 x 0.55 in strands at 12 in"}, "The sizes are"),
        (
            {**FLANGES, "b": "8 in", "box": True, "bars": "#8 at (0 in, 7 in)"},
            "outside the concrete",
        ),
    ],
)
def test_bad_sections_are_refused(changes, message):
    with pytest.raises(rc.InputError, match=message):
        rc.Section(**{"b": "16 in", "h": "16 in", **GRADE, **changes})


@pytest.mark.parametrize(
    ("name", "message"),
    [("I", "rectangle or a tee"), ("tied", "placed bars"), ("prestressed", "tendons")],
)
def test_a_calculation_refuses_what_it_cannot_take_into_account(name, message):
    with pytest.raises(rc.InputError, match=message):
        rc.crack_width(SECTIONS[name])


@pytest.mark.parametrize("As", [1e-9, 1e-7])
def test_a_sliver_of_a_circle_balances_the_steel(As):
    # Either side of the angle below which the segment's area is taken from its series.
    section = rc.Section(diameter="20 in", **GRADE, layers=f"{As} in^2 at 17 in")
    area = rc.nominal_moment(section).sheet["Ac"].quantity.m_as("in^2")
    assert area == pytest.approx(As * 60 / 3.4, rel=1e-3)
