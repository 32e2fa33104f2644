"""The pictures that real results draw, on a page and on a projector."""

import pytest
from figure_checks import assert_legible, drafting_faults, label_texts

import rccourse as rc

DESIGNS = {
    "simple": lambda: rc.design_beam(
        rc.Beam("30 ft", dead="1.5 kip/ft", live=["20 kip at 10 ft", "20 kip at 20 ft"]),
        "4 ksi",
        "60 ksi",
    ),
    "metric cantilever": lambda: rc.design_beam(
        rc.Beam("4.2 m", "cantilever", dead="7 kN/m", live=["35 kN at 2 m", "22 kN at 4.2 m"]),
        "28 MPa",
        "420 MPa",
        code="ACI 318M-19",
    ),
}


@pytest.mark.parametrize("name", DESIGNS)
def test_every_part_of_a_design_is_legible(name):
    design = DESIGNS[name]()
    for result in (design, *design.parts().values()):
        assert_legible(result.picture())
        assert_legible(result.picture(), size=(900, 520), font_scale=1.5)


def test_a_design_plots_the_moment_that_statics_gives():
    # 1.2 × (1.5 + 0.825) × 30²/8 + 1.6 × 20 × 10
    picture = DESIGNS["simple"]().loads.picture()
    assert picture.find("moment peak")[0].y == pytest.approx(633.875)


@pytest.mark.parametrize(("b", "layers"), [("16 in", 2), ("22 in", 1)])
def test_a_dot_below_the_strength_curve_is_explained(b, layers):
    # Seven #9 need a width of about 20 in.
    design = rc.design_flexure("633.9 kip-ft", b, "26 in", "4 ksi", "60 ksi", bar="#9")
    picture = design.picture()
    assert len(design.section.layers) == layers
    key = " ".join(text for panel in picture.panels.values() for text in panel.legend)
    assert ("in one layer in two layers, less deep" in key) == (layers == 2)
    assert drafting_faults(picture) == []


def test_bars_on_a_support_of_unknown_size_are_told_how_far_to_go():
    texts = label_texts(DESIGNS["simple"]().anchorage.picture())
    assert any("at least 6 in onto it" in text for text in texts)
