import io
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from figure_checks import assert_legible, drafting_faults, label_faults
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from rccourse.figures import Pad, Panel, Picture, literal, to_figure, to_png, to_svg, union_limits
from rccourse.figures.collisions import between, segments_of
from rccourse.figures.frame import round_ticks
from rccourse.figures.layout import lay_out
from rccourse.figures.style import PAPER, STYLES, series
from rccourse.figures.text import text_width


def parabola(peak=100.0, text="{Mu} = 100 kip-ft"):
    panel = Panel(x_title="{x} (ft)", y_title="Moment (kip-ft)")
    x = np.linspace(0, 20, 21)
    panel.line(x, peak * x * (20 - x) / 100, "moment", name="moment")
    panel.point(10, peak, text)
    return Picture([[panel]], alt="A parabola.")


def svg_texts(svg):
    return ["".join(text.itertext()) for text in ElementTree.fromstring(svg).findall(".//{*}text")]


def test_drawing_as_svg_loads_no_matplotlib_and_a_figure_loads_no_pyplot():
    program = """
import importlib, pkgutil, sys
import rccourse.figures as figures
for module in pkgutil.iter_modules(figures.__path__):
    if module.name != "plot":
        importlib.import_module(f"rccourse.figures.{module.name}")
picture = figures.Picture([[figures.Panel()]], "empty")
figures.to_svg(picture)
assert "matplotlib" not in sys.modules
from IPython.core.formatters import DisplayFormatter
shown, _ = DisplayFormatter().format(figures.to_figure(picture))
assert shown["image/png"] and "matplotlib.pyplot" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_a_figure_has_real_lines_in_data_coordinates():
    (axes,) = to_figure(parabola()).axes
    (line,) = (line for line in axes.lines if line.get_label() == "moment")
    assert line.get_xydata()[10].tolist() == [10, 100]
    assert axes.get_ylabel() == "Moment (kip-ft)"


def test_both_renderers_put_a_point_on_the_same_pixel():
    picture = parabola()
    (axes,) = to_figure(picture).axes
    x, y = axes.transData.transform((10, 100))
    assert f"{x:.1f} {picture.size[1] - y:.1f}" in to_svg(picture)


def test_png_is_small_and_on_white():
    png = to_png(parabola())
    image = Image.open(io.BytesIO(png))
    assert image.size == (1170, 450) and len(png) < 25_000
    assert image.convert("RGB").getpixel((0, 0)) == (255, 255, 255)


def test_symbols_get_subscripts():
    picture = parabola(text="{phiMn} = 5")
    assert ">φM</tspan>" in to_svg(picture) and '%">n</tspan>' in to_svg(picture)
    assert to_figure(picture).axes[0].texts[0].get_text() == r"${φM}_{\mathrm{n}}$ = 5"


@pytest.mark.parametrize("words", ['<b>50% & $x_1$ #1 \\ "Peña" {Mu}', "$", "a\\", "{{x}", "\\$5"])
def test_a_users_words_stay_text(words):
    for symbol, shown in (("", ""), ("{Mu}", "Mu")):
        picture = parabola(text=literal(words) + symbol)
        picture.alt = literal(words)
        svg = to_svg(picture)
        assert words + shown in svg_texts(svg)
        root = ElementTree.fromstring(svg)
        assert (root.get("role"), root.get("aria-label")) == ("img", words)
        assert_legible(picture)


def test_united_limits_hold_the_axes_still():
    pictures = [parabola(peak) for peak in (10, 100, -4000)]
    limits = union_limits(picture.limits() for picture in pictures)
    frames = {lay_out(picture, limits=limits).views[0].frame for picture in pictures}
    assert len(frames) == 1
    low, high = frames.pop().y
    assert low < -4000 and high > 100


def test_limits_never_hide_data():
    assert lay_out(parabola(500), limits=parabola(1).limits()).views[0].frame.y[1] > 500


def test_a_ghost_is_drawn_in_view_without_its_labels():
    ghost = parabola(300, "before")
    (view,) = lay_out(parabola(), ghost=ghost).views
    assert view.ghost[0].y.min() == pytest.approx(view.frame.py(300.0))
    assert view.frame.y[1] > 300
    svg = to_svg(parabola(), ghost=ghost)
    assert 'class="ghost"' in svg and "before" not in svg


@pytest.mark.parametrize("width", [2, 200])
def test_a_panel_to_scale_shares_its_depths(width):
    section = Panel(
        "A long title that has to be wrapped " * 2, equal=True, y_down=True, share_y="d"
    )
    section.rectangle((0, width), (0, 20), "concrete")
    beside = Panel(y_down=True, share_y="d")
    beside.line([0, 1e-3], [0, 5])
    left, right = (view.frame for view in lay_out(Picture([[section, beside]], "")).views)
    assert left.px(1.0) - left.px(0.0) == pytest.approx(left.py(1.0) - left.py(0.0))
    assert [left.py(0.0), left.py(20.0)] == pytest.approx([right.py(0.0), right.py(20.0)])


def test_stacked_panels_share_x():
    bare, plot = Panel(share_x="x"), Panel(x_title="x", y_title="y", share_x="x")
    bare.line([0, 30], 0)
    plot.line([5, 10], [0, 1e5])
    top, bottom = (view.frame for view in lay_out(Picture([[bare], [plot]], "")).views)
    assert [top.px(0.0), top.px(30.0)] == pytest.approx([bottom.px(0.0), bottom.px(30.0)])


@pytest.mark.parametrize(
    ("low", "high", "texts"),
    [
        (-0.1, 0.65, ["0", "0.2", "0.4", "0.6"]),
        (-120, 120, ["−100", "−50", "0", "50", "100"]),
        (1, 50_000, ["10,000", "20,000", "30,000", "40,000", "50,000"]),
        (0, 4e9, ["0", "1e9", "2e9", "3e9", "4e9"]),
    ],
)
def test_ticks_are_round(low, high, texts):
    assert list(round_ticks(low, high, 5).values()) == texts


@settings(max_examples=8)
@given(st.lists(st.tuples(st.floats(0, 20), st.floats(0, 100)), min_size=6, max_size=6))
def test_labels_make_way_for_each_other(points):
    picture = parabola()
    for x, y in points:
        picture.rows[0][0].point(x, y, "{As_min} = 2.42 in²")
    assert_legible(picture)


def labelled_square(draw):
    panel = Panel(x_range=(0, 1), y_range=(0, 1), pad=Pad(0, 0, 0, 0))
    draw(panel)
    panel.label(0.5, 0.5, "a label", side="centre")
    return Picture([[panel]], "A label in the middle.")


IN_THE_WAY = {
    "a line": lambda panel: panel.line([0.5, 0.5], [0, 1]),
    "guides": lambda panel: [panel.vline(x) for x in np.linspace(0, 1, 40)],
    "a wavy guide": lambda panel: panel.line(np.linspace(0, 1, 60), np.arange(60) % 2, "guide"),
    "hatching": lambda panel: panel.rectangle((0, 1), (0, 1), "tension"),
    "a load": lambda panel: panel.spread_load((0, 1), 0.7, 0.3, "live"),
}


@pytest.mark.parametrize("name", IN_THE_WAY)
def test_nothing_strikes_a_label(name):
    assert drafting_faults(labelled_square(IN_THE_WAY[name])) == []


def test_a_label_with_no_way_off_the_lines_is_reported():
    picture = labelled_square(lambda panel: [panel.line(x, [0, 1]) for x in np.linspace(0, 1, 60)])
    assert drafting_faults(picture) == ["'a label' is struck by a line"]


def test_a_guide_is_broken_only_under_the_label():
    def guides(panel):
        for y in np.linspace(0.3, 0.7, 21):
            panel.line([0, 1], y, "guide")

    (view,) = lay_out(labelled_square(guides)).views
    (text,), whole = view.texts, view.frame.px(1.0) - view.frame.px(0.0)
    gaps = {round(whole - np.nansum(np.diff(shape.x))) for shape in view.shapes}
    assert gaps == {0, round(text.size * (text_width("a label") + 0.2))}


def test_leaders_neither_cross_nor_strike_a_label():
    panel = Panel(x_range=(0, 1), y_range=(0, 1))
    for i, y in enumerate((0.5, 0.49, 0.51, 0.48)):
        panel.label(0.5, y, f"close layer {i}", side="right", gap=0.7, leader=True)
    picture = Picture([[panel]], "Four labels for one place.")
    leaders = segments_of(lay_out(picture).views[0].shapes)
    assert len(leaders.x) == 4 and not leaders.cross(leaders).any()
    assert drafting_faults(picture) == []
    diagonals = between(*np.array([[0.0, 0], [0, 1], [1, 1], [1, 0]]))
    assert diagonals.cross(diagonals).tolist() == [[False, True], [True, False]]


def test_a_label_with_no_room_is_reported():
    picture = parabola()
    for _ in range(80):
        picture.rows[0][0].label(10, 50, "one too many")
    assert set(label_faults(picture)) == {"'one too many' found no room"}


@pytest.mark.parametrize("y", [[], [0.0], [5.0, 5.0], [np.nan, np.nan], [1.0, np.inf], [1e-20, 0]])
def test_degenerate_data_still_draws(y):
    panel = Panel(x_title="x", y_title="y")
    panel.line(np.arange(len(y)), y)
    panel.between(np.arange(len(y)), y, 0, "tension")
    assert_legible(Picture([[panel]], "Next to nothing."))


def test_every_color_reads_as_text_on_white():
    def luminance(color):
        rgb = np.array(list(bytes.fromhex(color[1:]))) / 255
        return ((rgb + 0.055) / 1.055) ** 2.4 @ [0.2126, 0.7152, 0.0722]

    for role, style in STYLES.items():
        contrast = (luminance(PAPER) + 0.05) / (luminance(style.color) + 0.05)
        assert contrast >= 4.5, role  # WCAG 2 level AA


def test_series_differ_by_more_than_color():
    assert len({STYLES[series(i)].dash for i in range(6)}) == 6
