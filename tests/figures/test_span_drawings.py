"""Drawings along a beam. Expected values are closed forms."""

from itertools import pairwise

import numpy as np
import pytest
from figure_checks import assert_legible, label_texts

from rccourse.figures import Picture
from rccourse.figures.layout import lay_out
from rccourse.figures.shear import StirrupZone, demand_panel, elevation_panel, span_shear_picture
from rccourse.figures.text import text_width
from rccourse.mechanics.statics import Point, Support, Uniform, solve
from rccourse.topics.loads.diagrams import beam_picture
from rccourse.topics.service.deflection import deflection_picture, shape_panel, time_panel
from rccourse.topics.shear.design_stirrups import OUTCOMES, stirrup_picture

INCH, FT, KIP = 25.4, 304.8, 4448.2216152605
L = 20 * FT
SIMPLE, FIXED = [Support(0), Support(L)], [Support(0, fixed=True)]
UNIFORM = Uniform(2 * KIP / FT, 0, L)


def drawn(supports, dead, live=(), system="US", length=L):
    cases = {"D + L": solve(length, supports, [*dead, *live])}
    if live:
        cases["D"] = solve(length, supports, dead)
    return beam_picture(length, supports, dead, live, cases, system)


def diagram(picture, name):
    """One case's x and y, from its two sides, without the strokes that close its ends."""
    (upper,), (lower,) = picture.find(f"{name} upper"), picture.find(f"{name} lower")
    x, y = np.fmax(upper.x, lower.x)[1:-1], (upper.y + lower.y)[1:-1]
    return x[np.isfinite(x)], y[np.isfinite(x)]


def test_positive_moment_is_plotted_upward_and_left_shear_is_positive():
    picture = drawn(SIMPLE, [UNIFORM])
    (x, M), (at, V) = diagram(picture, "moment"), diagram(picture, "shear")
    assert M == pytest.approx(x * (20 - x), abs=1e-9)
    assert V == pytest.approx(20 - 2 * at, abs=1e-9)
    frame = lay_out(picture).views[2].frame
    assert frame.py(100.0) < frame.py(0.0)
    texts = label_texts(picture)
    assert {"{Mu} = 100 kip-ft at 10 ft", "{RA} = 20 kip", "{RB} = 20 kip"} <= set(texts)


def test_a_cantilever_has_negative_moment():
    picture = drawn(FIXED, [Point(5 * KIP, L)])
    assert diagram(picture, "moment")[1].min() == pytest.approx(-100)
    assert "{Mu} = 100 kip-ft at 0 ft, negative moment" in label_texts(picture)


def test_an_unsymmetric_peak_is_exact():
    # w over the left half: 9wL²/128 at 3L/8
    (peak,) = drawn(SIMPLE, [Uniform(UNIFORM.w, 0, L / 2)]).find("moment peak")
    assert (peak.x[0], peak.y[0]) == pytest.approx((7.5, 56.25))


def test_two_spans_show_each_peak():
    picture = drawn([Support(0), Support(L / 2), Support(L)], [UNIFORM])
    peaks = sorted(mark.y[0] for mark in picture.find("moment peak"))
    assert peaks == pytest.approx([-25, 14.0625, 14.0625])


def test_a_support_that_hogs_less_than_its_neighbours_shows_its_peak():
    # Four equal spans: 3wl²/28 at B and D, and wl²/14 at C
    picture = drawn([Support(i * L / 4) for i in range(5)], [UNIFORM])
    hogging = sorted(mark.y[0] for mark in picture.find("moment peak") if mark.y[0] < 0)
    assert hogging == pytest.approx([-150 / 28, -150 / 28, -50 / 14])


def test_a_support_that_holds_the_beam_down_says_so():
    picture = drawn([Support(0), Support(L / 2)], [Point(5 * KIP, L)])
    assert {"{RA} = 5 kip down", "{RB} = 10 kip"} <= set(label_texts(picture))


def test_both_sides_of_a_point_load_are_labelled():
    picture = drawn(SIMPLE, [UNIFORM], [Point(10 * KIP, L / 2)])
    assert {"5 kip", "−5 kip"} <= set(label_texts(picture))
    assert "D + L (governs)" in picture.rows[1][0].legend


def test_the_envelope_takes_each_side_from_its_own_case():
    picture = drawn(SIMPLE, [UNIFORM], [Uniform(-3 * UNIFORM.w, 0, L)])
    assert np.nanmax(picture.find("moment upper")[0].y) == pytest.approx(100)
    assert np.nanmin(picture.find("moment lower")[0].y) == pytest.approx(-200)
    (down,), (up,) = picture.find("dead"), picture.find("live")
    assert (np.diff(down.y) < 0).all() and (np.diff(up.y) > 0).all()


def test_si_units():
    x, M = diagram(drawn(SIMPLE, [UNIFORM], system="SI"), "moment")
    assert (x.max(), M.max()) == pytest.approx((6.096, 135.5818))


BEAMS = {
    "no load": (SIMPLE, []),
    "loads on the supports": (SIMPLE, [Point(KIP, 0)], [Point(KIP, L)]),
    "loads in one place": (FIXED, [UNIFORM, Point(KIP, L)], [UNIFORM, Point(900 * KIP, L)]),
    "many loads": (SIMPLE, [UNIFORM], [Point(i * KIP, i * FT / 2) for i in range(1, 40)]),
    "short loads": (SIMPLE, [Uniform(9, 0, FT)], [Uniform(5, 0, 2 * FT), Point(KIP, FT)]),
    "overhangs": ([Support(4 * FT), Support(15 * FT)], [UNIFORM], [Point(9 * KIP, L)]),
    "fixed ends": ([Support(0, True), Support(L, True)], [UNIFORM]),
    "twenty spans": ([Support(i * FT) for i in range(21)], [UNIFORM]),
}


@pytest.mark.parametrize("name", BEAMS)
def test_beams_are_legible(name):
    assert_legible(drawn(*BEAMS[name], system="SI" if len(name) % 2 else "US"))


def test_a_beam_is_legible_on_a_projector():
    picture = drawn(SIMPLE, [UNIFORM], [Point(20 * KIP, 7 * FT)])
    assert_legible(picture, size=(1240, 600), font_scale=1.5)


def test_demand_is_held_within_d_of_the_supports():
    zones = [
        StirrupZone(0, 5 * FT, 6 * INCH, 30 * KIP, "#3"),
        StirrupZone(5 * FT, 15 * FT, None, 12 * KIP),
        StirrupZone(15 * FT, L, 12 * INCH, 21 * KIP),
    ]
    shears = [solve(L, SIMPLE, [UNIFORM]).shear]
    plot = demand_panel(shears, SIMPLE, zones, 12 * KIP, "US", critical=[2 * FT, 18 * FT])
    picture = span_shear_picture(plot, SIMPLE, zones, "US")
    (demand,), (capacity,) = picture.find("demand"), picture.find("capacity")
    assert demand.y == pytest.approx(np.minimum(abs(20 - 2 * demand.x), 16), abs=1e-9)
    assert capacity.y == pytest.approx([30, 30, 12, 12, 21, 21])
    left, right = (mark.x[::3] for mark in picture.find("stirrups"))
    assert np.diff(left) == pytest.approx([0.5] * 9) and np.diff(right) == pytest.approx([1] * 4)
    assert {"#3 at 6 in", "none", "{Vu} = 16 kip"} <= set(label_texts(picture))
    assert picture.find("phiVc")[0].x == pytest.approx([0, 5, np.nan, 15, 20, np.nan], nan_ok=True)
    assert not picture.find("not covered")
    assert_legible(picture)


@pytest.mark.parametrize("ends", [(4, 6), (0.5, 1.5), (2, 2.5), (7, 9.5)])
def test_each_zone_has_its_label_over_it_or_a_leader_to_it(ends):
    edges = pairwise(FT * x for x in (0, *ends, 20 - ends[1], 20 - ends[0], 20))
    zones = [
        StirrupZone(a, b, s * INCH, KIP, "#3")
        for (a, b), s in zip(edges, range(6, 11), strict=True)
    ]
    panel = elevation_panel(L, SIMPLE, zones, "US")
    (view,) = lay_out(Picture([[panel]], "An elevation", width=480)).views
    leaders = {label.text: label.x * FT for label in panel.labels if label.leader}
    centers = {
        text.text: text.x + (0.5 - text.align) * text.size * text_width(text.text)
        for text in view.texts
    }
    for zone, s in zip(zones, range(6, 11), strict=True):
        text, (left, right) = f"#3 at {s} in", view.frame.px(np.array(zone[:2]) / FT)
        assert text in centers
        assert left < centers[text] < right or zone.start < leaders[text] < zone.end


def test_demand_beyond_the_capacity_is_hatched():
    shears, zones = [solve(L, SIMPLE, [UNIFORM]).shear], [StirrupZone(0, L, 6 * INCH, 15 * KIP)]
    (short,) = demand_panel(shears, SIMPLE, zones, 9 * KIP, "US").find("not covered")
    # Two triangles, 5 kip high and 2.5 ft long
    area = abs(short.x @ np.roll(short.y, 1) - short.y @ np.roll(short.x, 1)) / 2
    assert area == pytest.approx(12.5, rel=0.01)


@pytest.mark.parametrize(("Vu", "outcome"), [(0, 0), (20, 1), (21, 2), (99, 3), (900, 4)])
def test_the_outcome_is_the_band_that_holds_Vu(Vu, outcome):
    s = 5 * INCH if 0 < outcome < 4 else None
    thresholds = KIP * np.array([10, 20, 60, 100])
    picture = stirrup_picture(Vu * KIP, 20 * KIP, 15 * KIP, thresholds, 20 * INCH, s, "US")
    assert [label.text for label in picture.rows[0][0].labels if label.bold] == [OUTCOMES[outcome]]
    assert picture.find("Vu")[0].y == pytest.approx(Vu)
    assert sorted(set(picture.find("phiVs")[0].y)) == pytest.approx([20, 35])
    assert_legible(picture)


def test_deflection_is_drawn_downward():
    EI = 5 * UNIFORM.w * L**4 / (384 * INCH)  # sags by one inch
    sag = solve(L, SIMPLE, [UNIFORM]).EI_deflection.scaled(1 / EI)
    shape = shape_panel({"dead": sag, "total": sag.scaled(1.01)}, SIMPLE, "US")
    history = time_panel(
        [0, 60], {"growth": [INCH, 3 * INCH]}, "US", now=(60, 3 * INCH), limits={"L/240": INCH}
    )
    picture = deflection_picture(shape, history)
    assert picture.find("dead")[0].y.max() == pytest.approx(1)
    assert picture.find("growth")[0].y == pytest.approx([1, 3])
    assert picture.find("limit")[0].y == pytest.approx(1)
    assert all(view.frame.py(1.0) > view.frame.py(0.0) for view in lay_out(picture).views)
    assert_legible(picture)
