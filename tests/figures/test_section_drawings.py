"""Drawings of a cross-section. Expected values are geometry and hand calculations."""

import numpy as np
import pytest
from figure_checks import assert_legible, drafting_faults, label_texts, text_boxes

from rccourse.figures import to_figure
from rccourse.figures.layout import lay_out
from rccourse.figures.sections import DrawnStirrup, section_picture
from rccourse.figures.shear import StirrupZone
from rccourse.mechanics.statics import Support
from rccourse.model.section import Section
from rccourse.topics.beams.design_beam import whole_beam_picture
from rccourse.topics.flexure.design_flexure import flexure_picture, strength_panel
from rccourse.topics.flexure.nominal_moment import StrainState, strain_picture
from rccourse.topics.service.crack_width import crack_picture, tension_zone_panel, width_panel
from rccourse.topics.service.section_properties import (
    cracked_panel,
    inertia_panel,
    stiffness_picture,
)
from rccourse.units.registry import plain

INCH, FT, KIP = 25.4, 304.8, 4448.2216152605
KSI = KIP / INCH**2
STIRRUP = DrawnStirrup(0.375 * INCH, 2, "#3")


def section(b, h, layers, **more):
    return Section(f"{b} in", f"{h} in", "4 ksi", "60 ksi", layers, **more)


def wall(count):
    return section(12, 240, [f"0.62 in^2 at {240 * (i + 0.5) / count} in" for i in range(count)])


BEAM = section(12, 24, ["3 #9 at 21.5 in"])
TEE = section(10, 20, ["4 #7 at 2.5 in", "3 #6 at 17.5 in"], bf="72 in", hf="4 in")
SECTIONS = {
    "beam": BEAM,
    "wide tee": TEE,
    "tee by area": section(
        14, 20, ["2 in^2 at 2 in", "3 in^2 at 15 in", "3 in^2 at 17 in"], bf="30 in", hf="3 in"
    ),
    "mixed row": section(16, 30, ["2 #9 at 27 in", "2 #7 at 27 in", "2 #8 at 24.5 in"]),
    "slab": section(48, 6, ["6 #4 at 5 in"]),
    "wall": wall(20),
    "full wall": wall(100),
}


def crushing(drawn, c, P=0.0, negative=False):
    depths = np.array([plain(layer.depth) for layer in drawn.layers])
    areas = np.array([plain(layer.area) for layer in drawn.layers])
    h = plain(drawn.h)
    stress = np.clip(87 * (1 - (h - depths if negative else depths) / c), -60, 60) * KSI
    a = min(0.85 * c, h)
    Cc = 3.4 * KSI * a * plain(drawn.b)
    return StrainState(c, a, 0.003, 3.4 * KSI, Cc, areas * stress, P, negative, 60 / 29000)


def area_of(mark):
    return abs(mark.x @ np.roll(mark.y, 1) - mark.y @ np.roll(mark.x, 1)) / 2


def test_a_section_is_drawn_to_scale():
    picture = section_picture(BEAM, "US", stirrup=STIRRUP)
    (bars,), (loop,), (hangers,) = map(picture.find, ("bars", "stirrup", "hangers"))
    assert area_of(picture.find("outline")[0]) == pytest.approx(288)
    assert [*bars.y, bars.radius] == pytest.approx([21.5, 21.5, 21.5, 0.564])
    assert loop.y.max() == pytest.approx(21.5 + 0.564 + 0.375 / 2)
    assert len(hangers.x) == 2 and (hangers.y < 3).all()
    assert picture.rows[0][0].equal and picture.rows[0][0].y_down


def test_a_strip_has_the_area_of_its_layer():
    (strip,) = section_picture(section(12, 24, ["3 in^2 at 21 in"]), "US").find("strips")
    assert np.ptp(strip.x[:4]) * np.ptp(strip.y[:4]) == pytest.approx(3)


@pytest.mark.parametrize("legs", [1, 2, 3, 4, 6])
def test_every_leg_is_drawn(legs):
    wide = section(30, 24, ["6 #8 at 21.5 in"])
    picture = section_picture(wide, "US", stirrup=STIRRUP._replace(legs=legs))
    ties = {round(mark.x.min(), 6) for mark in picture.find("leg")}
    assert 2 * len(picture.find("stirrup")) + len(ties) == legs


def test_strains_and_forces_under_sagging():
    # a = 3 × 60 / (0.85 × 4 × 12) = 4.412 in, c = 5.190 in, εt = 0.00943
    picture = strain_picture(BEAM, crushing(BEAM, 5.1903 * INCH), "US")
    assert area_of(picture.find("compression zone")[0]) == pytest.approx(12 * 4.412, rel=1e-3)
    assert picture.find("steel strain")[0].x == pytest.approx(-0.00943, rel=1e-3)
    (Cc,), (T,) = picture.find("Cc"), picture.find("T")
    assert (Cc.y[0, 0], T.y[0, 0]) == pytest.approx((2.206, 21.5), rel=1e-3)
    assert np.diff(Cc.x) == pytest.approx(-np.diff(T.x), rel=1e-3) and np.diff(T.x) > 0
    assert {"{T} = 180 kip", "{eps_t} = 0.00943\nyielded"} <= set(label_texts(picture))


def test_hogging_compresses_the_bottom_of_the_web():
    picture = strain_picture(TEE, crushing(TEE, 4 * INCH, negative=True), "US")
    (zone,), (strain,) = picture.find("compression zone"), picture.find("strain")
    assert (zone.y.min(), zone.y.max(), area_of(zone)) == pytest.approx((16.6, 20, 34))
    assert [*strain.y, *strain.x] == pytest.approx([20, 0, 0.003, -0.012])


def test_a_block_that_enters_the_web_acts_at_its_centroid():
    picture = strain_picture(TEE, crushing(TEE, 10 * INCH / 0.85), "US")
    assert area_of(picture.find("compression zone")[0]) == pytest.approx(288 + 60)
    assert picture.find("Cc")[0].y[0, 0] == pytest.approx((288 * 2 + 60 * 7) / 348)


def test_c_beyond_h_leaves_no_tension():
    picture = strain_picture(BEAM, crushing(BEAM, 48 * INCH, P=1000 * KIP), "US")
    assert picture.find("strain")[0].x == pytest.approx([0.003, 0.0015])
    assert not picture.find("neutral axis") and picture.find("P")[0].y[0, 0] == pytest.approx(12)


@pytest.mark.parametrize("name", SECTIONS)
def test_sections_are_legible(name):
    drawn = SECTIONS[name]
    h = plain(drawn.h)
    assert_legible(section_picture(drawn, "US", stirrup=STIRRUP))
    assert_legible(strain_picture(drawn, crushing(drawn, 0.15 * h), "SI"))
    assert_legible(strain_picture(drawn, crushing(drawn, 0.02 * h, -9 * KIP, True), "US"))
    assert_legible(strain_picture(drawn, crushing(drawn, 1.5 * h, 900 * KIP), "US"))


@pytest.mark.parametrize(("negative", "system"), [(False, "US"), (True, "SI")])
def test_the_transformed_section(negative, system):
    cracked = cracked_panel(TEE, 5 * INCH, 8, system, negative=negative)
    Ig, Icr, Mcr = 14000 * INCH**4, 3000 * INCH**4, 40 * KIP * FT
    curve = inertia_panel(
        [0, Mcr, 4 * Mcr], {"Ie": [Ig, Ig, Icr]}, Ig, Icr, Mcr, system, now=(Mcr, Ig)
    )
    picture = stiffness_picture(cracked, curve)
    square = 1 if system == "US" else INCH**2
    areas = [area_of(mark) / square for mark in picture.find("transformed steel")]
    assert areas == pytest.approx([8 * 2.4, 7 * 1.32] if negative else [7 * 2.4, 8 * 1.32])
    assert area_of(picture.find("compression zone")[0]) / square == pytest.approx(
        50 if negative else 298
    )
    assert picture.find("now")[0].y == pytest.approx(14000 if system == "US" else 5827.24)
    assert_legible(picture)


@pytest.mark.parametrize("negative", [False, True])
def test_the_effective_area_lies_on_the_tension_face(negative):
    drawn = section(12, 24, [f"3 #9 at {2.5 if negative else 21.5} in"])
    zone = tension_zone_panel(
        drawn, 2.5 * INCH, 5 * INCH, 20 * INCH**2, 3.5 * INCH, "US", negative=negative
    )
    widths = width_panel(
        [0, 60 * KSI], [0, 0.02 * INCH], (36 * KSI, 0.012 * INCH), 0.016 * INCH, "US"
    )
    picture = crack_picture(zone, widths)
    (area,), (now,) = picture.find("effective area"), picture.find("now")
    assert (area_of(area), area.y.mean()) == pytest.approx((60, 2.5 if negative else 21.5))
    assert (now.x[0], now.y[0], picture.find("allowed")[0].y[0]) == pytest.approx(
        (36, 0.012, 0.016)
    )
    assert_legible(picture)


@pytest.mark.parametrize(("Mu", "chosen"), [(1, BEAM), (250, BEAM), (2000, None)])
def test_strength_against_steel(Mu, chosen):
    As = np.linspace(0, 6, 13)
    phiMn = 0.9 * As * 60 * (21.5 - As * 60 / 81.6) * KIP * INCH
    provided = (3 * INCH**2, phiMn[6]) if chosen else None
    limits = 0.86 * INCH**2, 4.6 * INCH**2
    panel = strength_panel(As * INCH**2, phiMn, Mu * KIP * FT, *limits, "US", provided=provided)
    picture = flexure_picture(panel, chosen, "US")
    assert picture.find("phiMn")[0].y[6] == pytest.approx(260.5, rel=1e-3)
    assert picture.find("Mu")[0].y == pytest.approx(Mu)
    assert picture.find("too much")[0].x[0] == pytest.approx(4.6)
    assert_legible(picture)


def test_a_cantilever_shows_its_bars_on_top():
    drawn, zones = section(14, 23, ["4 #9 at 3 in"]), [StirrupZone(0, 14 * FT, 10 * INCH, 0)]
    picture = whole_beam_picture(14 * FT, [Support(0, True)], drawn, zones, "US", stirrup=STIRRUP)
    along, across = picture.find("bars")
    assert along.y == pytest.approx(3 / 23) and across.y == pytest.approx(3)
    assert_legible(picture)


def test_close_bars_and_tendons_are_listed_in_order_beside_the_concrete():
    strands = ["4 x 0.5 in strands at 24 in", "4 x 0.5 in strands at 23 in"]
    picture = section_picture(
        section(12, 28, ["2 #6 at 25.5 in", "2 #4 at 22 in"], tendons=strands), "US"
    )
    assert "2 #4 at 22 in\n1.224 in² of tendons at 23.5 in\n2 #6 at 25.5 in" in label_texts(picture)
    assert drafting_faults(picture) == []


def test_a_tee_takes_no_more_height_than_its_drawing_needs():
    tee = SECTIONS["tee by area"]
    picture = strain_picture(tee, crushing(tee, 3 * INCH), "US")
    frame = lay_out(picture).views[0].frame
    assert frame.py(20.0) - frame.py(0.0) > 0.55 * picture.size[1]


def test_close_layers_are_labelled_clear_of_the_concrete():
    layers = ["6 #29 at 500 mm", "2 #29 at 446.3 mm"]
    crowded = Section("450 mm", "575 mm", "28 MPa", "420 MPa", layers)
    figure = to_figure(section_picture(crowded, "SI"), size=(330, 340))
    face = figure.axes[0].transData.transform((225, 0))[0]
    lefts = [box.x0 for text, box in text_boxes(figure) if "#29" in text]
    assert len(lefts) == 2 and min(lefts) > face
