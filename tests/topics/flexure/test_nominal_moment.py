"""Which of a beam's limits apply, and one gross inertia for every calculation."""

import pytest

import rccourse as rc

WALL = [f"0.31 in^2 at {depth} in" for depth in range(6, 240, 12)]
BOUNDARY = ["6 in^2 at 4 in", *WALL[1:]]
COLUMN = ["0.33 in^2 at 2.5 in", "0.22 in^2 at 12 in", "0.33 in^2 at 21.5 in"]


def checked(h, layers, **more):
    result = rc.nominal_moment(rc.Section("12 in", h, "4 ksi", "60 ksi", layers), **more)
    return {check.label: check.ok for check in result.checks}, str(result)


@pytest.mark.parametrize("bending", ["positive", "negative"])
@pytest.mark.parametrize("P", [None, "0 kip"])
@pytest.mark.parametrize(
    ("h", "layers"), [("240 in", WALL), ("240 in", BOUNDARY), ("24 in", COLUMN)]
)
def test_a_wall_or_column_is_not_held_to_a_beam_s_minimum(h, layers, P, bending):
    checks, sheet = checked(h, layers, P=P, bending=bending)
    assert "minimum reinforcement" not in checks
    assert f"checked as a {'wall' if h == '240 in' else 'column'}" in sheet


@pytest.mark.parametrize(
    "layers",
    [
        ["0.4 in^2 at 12 in"],
        ["0.4 in^2 at 2.5 in", "0.4 in^2 at 21.5 in"],
        ["0.1 in^2 at 2.5 in", "0.1 in^2 at 12 in", "0.6 in^2 at 21.5 in"],  # side bars
        [f"0.1 in^2 at {depth} in" for depth in (2.5, 13, 16, 19, 21.5)],  # skin bars
    ],
)
def test_a_beam_is_held_to_it_whatever_other_bars_it_has(layers):
    assert checked("24 in", layers)[0]["minimum reinforcement"] is False


@pytest.mark.parametrize("bending", ["positive", "negative"])
def test_a_tee_has_one_gross_inertia(bending):
    # A 10 × 20 web and 62 × 4 overhangs, about the top and then moved to the centroid.
    area, first = 200 + 248, 200 * 10 + 248 * 2
    Ig = 10 * 20**3 / 3 + 62 * 4**3 / 3 - first**2 / area
    tee = rc.Section("10 in", "20 in", "6 ksi", "60 ksi", "1 in^2 at 17 in", bf="72 in", hf="4 in")
    strands = tee.replace(tendons="2 x 0.5 in strands at 10 in", fse="160 ksi")
    for result in (
        rc.section_properties(tee, bending=bending),
        rc.prestressed_moment(strands, bending=bending),
        rc.prestress_losses(rc.Beam("20 ft"), strands, "4 ksi"),
    ):
        assert result.sheet["Ig"].quantity.m == pytest.approx(Ig)
        assert "Ig = Iw + If" in str(result)


def test_bars_left_at_the_bottom_of_a_beam_in_negative_bending_are_pointed_out():
    assert "it has no steel there" in checked("24 in", "3 #9 at 21.5 in", bending="negative")[1]
    assert "it has no steel there" not in checked("24 in", "3 #9 at 21.5 in")[1]


def test_the_block_s_moment_is_about_mid_depth():
    result = rc.nominal_moment(rc.Section("12 in", "24 in", "4 ksi", "60 ksi", "3 in^2 at 21 in"))
    (block,) = result.working.block
    assert block.moment / block.force / 25.4 == pytest.approx(12 - 180 / (3.4 * 12) / 2)


@pytest.mark.parametrize(
    ("areas", "as_column"),
    [
        # One layer must lie from h/3 to h/2 of the 24 in. Each centroid is within 0.3 in of 12.
        ({3: 1, 7.9: 0.1, 21: 1}, False),
        ({3: 1, 8: 0.1, 21: 1}, True),
        ({3: 1, 12: 0.1, 21: 1}, True),
        ({3: 1, 12.1: 0.1, 21: 1}, False),
        ({10: 1, 14: 1}, False),  # two layers are never enough
        # The centroid, 12 + 10 × (bottom − top)/2, must be within h/20 = 1.2 in of the middle.
        ({2: 0.5, 12: 0.762, 22: 0.738}, True),  # 13.19 in
        ({2: 0.5, 12: 0.758, 22: 0.742}, False),  # 13.21 in
        ({2: 0.738, 12: 0.762, 22: 0.5}, True),  # 10.81 in
        ({2: 0.742, 12: 0.758, 22: 0.5}, False),  # 10.79 in
        # With the centroid near 19 in, the inner layers are a beam's skin bars.
        ({2: 0.1, 10: 0.1, 16: 0.1, 22: 1}, False),
        ({2: 0.1, 6: 0.1, 10: 0.1, 16: 0.1, 22: 1}, False),
    ],
)
def test_where_a_beam_s_layout_ends_and_a_wall_s_or_column_s_begins(areas, as_column):
    checks, _ = checked("24 in", [f"{area} in^2 at {depth} in" for depth, area in areas.items()])
    assert ("minimum reinforcement" not in checks) == as_column
