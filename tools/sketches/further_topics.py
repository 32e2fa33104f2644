"""Lessons 08 to 15: tees, bond, continuity, slabs and prestress."""

import numpy as np

from rccourse.figures import Pad, Panel, Picture
from rccourse.figures.parts import add_crack, add_signed

from .parts import Oblique, simple_supports


def tee_span():
    span = Panel(height=150, equal=True, y_down=True, pad=Pad(1, 0.6, 1, 3.2))
    span.rectangle((-5, 45), (0, 3), "concrete")
    span.spread_load((-5, 45), -1.4, 0, "dead")
    for x in (14, 17, 20, 23, 26):
        add_crack(span, (x, 3), (x, 0.6 + abs(x - 20) / 6))
    for x in (-1.5, 0, 1.5, 38.5, 40, 41.5):
        add_crack(span, (x, 0), (x, 1.5 if x % 40 else 2))
    for x, depth in (([-5, 9], 0.4), ([31, 45], 0.4), ([-5, 45], 2.6)):
        span.line(x, depth, "steel")
    simple_supports(span, (0, 40), 3)
    for x, name in ((0, "left end"), (20, "midspan"), (40, "right end")):
        span.label(x, 3, name, side="below", gap=1.4)
    cuts = [_cut("Hogging: the web pushes", True), _cut("Sagging: the flange pushes", False)]
    alt = "A continuous tee cracks at the top over its supports, and at the bottom at midspan."
    return Picture([[span], [*cuts, _cut("Hogging: the web pushes", True)]], alt, width=820)


def _cut(title, hogging):
    panel = Panel(title, height=130, equal=True, y_down=True, pad=Pad(1, 0.4, 1, 0.6))
    panel.area([-22, 22, 22, 5, 5, -5, -5, -22], [0, 0, 4, 4, 20, 20, 4, 4], "cracked")
    panel.rectangle(*(((-5, 5), (14.5, 20)) if hogging else ((-22, 22), (0, 2.2))), "compression")
    panel.circles([-2.5, 2.5], 2.5 if hogging else 17.5, 0.7)
    return panel


def effective_width():
    panel = Panel(height=270, y_down=True, pad=Pad(1, 2.4, 1, 0.6))
    x = np.linspace(-60, 60, 121)
    stress = 15 * np.cosh((60 - np.maximum(abs(x), 6)) / 27) / np.cosh(2)
    half = stress.mean() * 60 / 15  # so that the two areas are equal
    panel.area([-60, 60, 60, 6, 6, -6, -6, -60], [0, 0, 4, 4, 18, 18, 4, 4], "concrete")
    panel.circles([-3.4, 0, 3.4], 15.5, 0.7)
    panel.between(x, -1.5 - stress, -1.5, "compression")
    panel.line(x, -1.5 - stress, "capacity")
    panel.line([-half, -half, half, half], [-1.5, -16.5, -16.5, -1.5], "series2")
    panel.dimension((-half, -16.5), (half, -16.5), "effective width {bf}", "above", 0.8)
    panel.dimension((6, 4), (half, 4), "overhang {bo}", "below", 1)
    panel.label(0, -7, "the real stress fades\naway from the web", "compression", "centre")
    panel.label(half, -13, "the same force,\nat the full stress", "series2", "right")
    panel.label(-58, 4, "slab", side="below right")
    panel.label(-6, 12, "web", side="left")
    return Picture([[panel]], "A uniform stress over the effective width replaces the real one.")


def two_couples():
    def section(title):
        panel = Panel(title, height=250, equal=True, y_down=True, pad=Pad(0.6, 0.6, 4.6, 0.6))
        panel.include(x=(0, 21), y=(0, 22))
        return panel

    def couple(panel, top, push, pull):
        panel.arrow((20, top), (14.6, top), "compression", weight=1.8)
        panel.arrow((14.6, 19), (20, 19), "tension", weight=1.8)
        panel.label(20, top, push, "compression", "right")
        panel.label(20, 19, pull, "tension", "right")

    whole = section("The section")
    first, second = section("= concrete couple {Mn_1}"), section("+ steel couple {Mn_2}")
    for panel in (whole, first):
        panel.rectangle((0, 14), (0, 22), "concrete")
        panel.rectangle((0, 14), (0, 6), "compression")
    second.rectangle((0, 14), (0, 22), "cracked")
    bottom = np.linspace(2.4, 11.6, 5)
    for panel, bars in ((whole, bottom), (first, bottom[[0, 1, 3, 4]]), (second, bottom[2])):
        panel.circles(bars, 19, 0.65)
    for panel in (whole, second):
        panel.circles(bottom[[0, -1]], 3, 0.55)
    whole.label(14, 3, "{As_prime}", side="right")
    whole.label(14, 19, "{As}", side="right")
    couple(first, 3, "{Cc}", "{As_max} {fy}")
    couple(second, 3, "{Cs}", "{As_2} {fy}")
    first.label(17.5, 11, "arm\n{d} − {a}/2", "note", "right", gap=0)
    second.label(17.5, 11, "arm\n{d} − {d_prime}", "note", "right", gap=0)
    for panel in (first, second):
        panel.line(16.6, [3, 19], "guide")
    return Picture([[whole, first, second]], "A doubly reinforced section is two couples.")


def bond():
    side = Panel("Along the bar", height=260, y_down=True, width=1.7, pad=Pad(1, 2.4, 3.5, 2.6))
    side.rectangle((-2, 30), (0, 8), "concrete")
    side.line([0, 34], 4, "steel", weight=2)
    side.arrow((34, 4), (39, 4), "tension", weight=2)
    grips = np.arange(1, 22, 4.0)
    for level in (2.7, 5.3):
        side.arrow((grips + 2.8, level), (grips, level), "compression")
    side.area([0, 24, 34, 34], [-1, -8, -8, -1], "tension")
    side.label(0, -4, "force in the bar", "tension", "above right")
    side.label(34, -8, "{Ab} {fy}", "tension", "right")
    side.label(36.5, 4, "pull", "tension", "above", gap=0.6)
    side.dimension((0, 8), (24, 8), "development length {ld}", "below", 1)

    end = Panel("End on", height=260, equal=True, y_down=True, pad=Pad(1, 2, 1, 2.6))
    end.rectangle((0, 16), (0, 11), "concrete")
    turn = np.exp(1j * np.pi * (np.arange(4) / 2 + 0.25))
    for x in (4.5, 11.5):
        end.circles(x, 6.5, 0.9)
        inner, outer = complex(x, 6.5) + 1.1 * turn, complex(x, 6.5) + 3 * turn
        end.arrow((inner.real, inner.imag), (outer.real, outer.imag), "compression")
    add_crack(end, (5.4, 6.5), (10.6, 6.5))
    add_crack(end, (4.5, 7.4), (4.5, 11))
    end.label(8, 2, "the ribs push outward", "compression", "centre")
    end.label(8, 11, "it splits to the next bar,\nor through the cover", "demand", "below")
    return Picture([[side, end]], "A bar's force builds over its development length.")


def kink():
    def spans(title, hogging):
        panel = Panel(title, height=160, y_down=True, pad=Pad(1.2, 0.6, 1.2, 2.8))
        panel.include(y=(-2.6, 2.4))
        panel.line([0, 44], 0, "guide")
        panel.spread_load((0, 44), -2.5, -1.3, "dead")
        t = np.linspace(0, 1, 40)  # from the outer support toward B
        for outer, length in ((0, 20), (44, -24)):
            load = length**4 * (t - 2 * t**3 + t**4) / 24
            lift = hogging * length**2 * (t - t**3) / 6
            panel.line(outer + length * t, (load - lift) / 1900, "capacity", weight=1.4)
        simple_supports(panel, (0, 20, 44), 0)
        for x, letter in ((0, "A"), (20, "B"), (44, "C")):
            panel.label(x, 0, letter, side="below", gap=1.5)
        return panel

    sawn = spans("Sawn through at B: a kink opens", 0)
    whole = spans("A hogging moment {M_B} closes it", (20**3 + 24**3) / (8 * 44))
    sawn.point(20, 0, "kink", "demand", "above right")
    turn = np.linspace(-1.1, 1.1, 15)
    for way in (-1, 1):  # each turns its span's end so as to stretch the top
        x, y = 20 + way * (0.8 + 1.4 * np.cos(turn)), 1.1 * np.sin(turn)
        whole.line(x[1:], y[1:], "demand", weight=0.8)
        whole.arrow((x[4], y[4]), (x[0], y[0]), "demand", weight=0.8)
    whole.label(22.6, 0.9, "{M_B}", "demand", "below right")
    return Picture([[sawn], [whole]], "The moment over a support closes the kink.")


def one_way():
    panel = Panel(height=260, equal=True, pad=Pad(1, 1, 7, 1.8))
    seen = Oblique(panel, 0.55, 0.36)
    for x in (0, 12, 24, 36):
        seen.block((x, x + 1), (0, 26), (-2.4, -0.6))
    seen.block((0, 37), (0, 26), (-0.6, 0))
    for x in (12.5, 24.5):
        panel.line(*seen(x, [0, 26], 0), "guide")
    seen.top((0, 37), (17, 19), 0, "compression")
    for y in (3, 5, 7, 9, 11):
        panel.line(*seen([0.5, 36.5], y, 0), "steel", weight=0.5)
    for x in np.arange(27, 36, 2.0):
        panel.line(*seen(x, [1.5, 12.5], 0), "hanger", weight=1.4)
    panel.label(*seen(18.5, 19, 0), "design one strip, 12 in wide", "compression")
    panel.label(*seen(0.5, 9, 0), "main bars", side="above left", gap=1.3, leader=True)
    panel.label(*seen(36, 4, -2.4), "shrinkage bars\ncross them", "note", "right", gap=1.6)
    for x, letter in zip((0.5, 12.5, 24.5, 36.5), "ABCD", strict=True):
        panel.label(x, -2.4, f"beam {letter}", side="below")
    return Picture([[panel]], "A one-way slab spans from beam to beam.")


def prestress_sum():
    def stresses(title, top, bottom, formula):
        panel = Panel(title, height=240, y_down=True, share_x="stress", pad=Pad(0.4, 0.6, 0.4, 2))
        panel.include(x=(-2.5, 2.5))
        add_signed(panel, [top, bottom], [0, 1])
        panel.label(0, 1, formula, side="below")
        return panel

    squeeze, upward, downward = 0.64, 1.23, 2.37  # ksi, in the lesson's beam
    bending = downward - upward
    panels = [
        stresses("Squeeze", squeeze, squeeze, "{P}/{Ag}"),
        stresses("+ tendon's moment", -upward, upward, "{P} · {e}/{S}"),
        stresses("+ load's moment", downward, -downward, "{M}/{S}"),
        stresses("= in service", squeeze + bending, squeeze - bending, "a little tension"),
    ]
    panels[2].label(0, 0.12, "compression", "compression", "left")
    panels[2].label(0, 0.88, "tension", "tension", "right")
    return Picture([panels], "Prestress cancels most of the load's tension.", width=820)
