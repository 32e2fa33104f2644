import sys
from importlib import import_module
from pathlib import Path

import pytest
from figure_checks import assert_legible, drafting_faults, label_texts

import rccourse as rc
from rccourse.figures.sketch import sketch

sys.path.append(str(Path(__file__).parents[2] / "tools"))
sketches = import_module("sketches")


def test_a_beam_is_sketched_with_its_loads():
    picture = sketch(rc.Beam("6 m", dead="20 kN/m", live="50 kN at 2 m"))
    assert picture.find("live")[0].x == pytest.approx(2)
    assert {"dead 20 kN/m", "live 50 kN", "2 m", "4 m"} <= set(label_texts(picture))
    assert_legible(picture)


def test_a_section_is_sketched_with_its_stirrup():
    section = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", "3 #9 at 21.5 in", stirrup="#4")
    assert "#4 stirrups\n2 legs" in label_texts(sketch(section))


def test_a_number_10_bar_in_a_metric_sketch_is_the_metric_one():
    section = rc.Section("300 mm", "150 mm", "28 MPa", "420 MPa", "3 #10 at 120 mm")
    assert sketch(section).find("bars")[0].radius == pytest.approx(9.5 / 2)


def test_nothing_else_is_sketched():
    with pytest.raises(rc.InputError, match=r"rc\.Beam or an rc\.Section"):
        sketch("30 ft")


@pytest.mark.parametrize("name", sketches.SKETCHES)
def test_each_lesson_sketch_is_legible_and_saved(name):
    picture = sketches.SKETCHES[name]()
    assert_legible(picture)
    assert drafting_faults(picture) == []
    assert (sketches.IMAGES / f"{name}.png").is_file()
