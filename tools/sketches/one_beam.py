"""Lessons 00 to 07: one beam, from its loads to its cracks."""

from itertools import pairwise

import numpy as np

from rccourse.figures import Pad, Panel, Picture
from rccourse.figures.parts import add_crack, add_signed, jagged

from .parts import Oblique, simple_supports


def load_path():
    floor = Panel("One strip of floor rests on each beam", height=330, equal=True, width=1.45)
    floor.pad = Pad(1.5, 1.5, 1.5, 0.5)
    seen = Oblique(floor, 0.75, 0.42)
    for y in (16, 8, 0):
        for x in (0, 23):
            seen.block((x, x + 1), (y - 0.6, y + 0.6), (-12, -2))
        seen.block((0, 24), (y - 0.6, y + 0.6), (-2, -0.4))
    seen.block((0, 24), (-0.6, 16.6), (-0.4, 0))
    seen.top((0, 24), (4, 12), 0, "live")
    floor.line(*seen([0, 24], 8, 0), "guide")
    x, y = (grid.ravel() for grid in np.meshgrid(np.linspace(2, 22, 6), [5.7, 10.3]))
    floor.arrow(seen(x, y, 2.2), seen(x, y, 0), "live")
    for edge in (4, 12):
        floor.arrow(seen(-1.6, 8, 0), seen(-1.6, edge, 0), "live")
    floor.label(*seen(-1.6, 9, 0), "tributary\nwidth", "live", "above left", gap=0.8)
    floor.label(*seen(17, -0.6, -2), "beam", side="below")
    floor.label(*seen(1.4, 0, -10.6), "column", side="right")
    floor.label(*seen(12, 16.6, 0), "slab", side="above")

    beam = Panel("That beam, on its own", height=330, pad=Pad(1.4, 5.5, 1.4, 9.5))
    beam.rectangle((0, 24), (-0.9, 0), "concrete")
    beam.spread_load((0, 24), 1.7, 0, "dead")
    beam.spread_load((0, 24), 3.4, 1.7, "live")
    simple_supports(beam, (0, 24), -0.9)
    beam.markers([0, 24], -0.9, "reaction", "push up")
    beam.label(12, 2.55, "live: people, furniture", "live", "centre")
    beam.label(12, 0.85, "dead: slab, finishes, beam", "dead", "centre")
    beam.label(12, -0.9, "reactions go down the columns", "reaction", "below", gap=1.3)
    text = "load per length =\nload per area × tributary width"
    beam.label(12, -0.9, text, side="below", gap=4.2)
    return Picture([[floor, beam]], "Load passes from slab to beam to column.", width=820)


def cracked_beam():
    whole = Panel(height=170, equal=True, y_down=True, pad=Pad(1, 1.8, 1, 2.2))
    whole.rectangle((0, 40), (0, 4), "concrete")
    whole.spread_load((0, 40), -1.5, 0, "dead")
    for x in np.arange(8, 33, 3.0):
        rise = 2.8 * (1 - ((x - 20) / 15) ** 2)
        add_crack(whole, (x, 4), (x - 0.04 * (x - 20), 4 - rise))
    whole.line([0.4, 39.6], 3.4, "steel")
    simple_supports(whole, (0.8, 39.2), 4)
    whole.line(20, [-2.1, 4.8], "axis")
    whole.label(20, -2.1, "cut here", "note", gap=0.1)
    whole.label(11, 4, "the stretched concrete cracks", "demand", "below")
    whole.label(29.5, 4, "the bars hold the cracks shut", side="below")

    half = Panel(height=215, equal=True, y_down=True, pad=Pad(2.6, 1, 13, 3))
    half.rectangle((0, 26), (0, 8), "concrete")
    half.rectangle((25, 26), (0, 2), "compression")
    half.spread_load((0, 26), -1.7, 0, "dead")
    for x, rise in ((11, 2.4), (15, 4), (19, 5), (23, 5.5)):
        add_crack(half, (x, 8), (x + 0.4, 8 - rise))
    half.line([0.5, 26], 6.9, "steel")
    half.markers(1, 8, "support", "pin")
    half.markers(1, 8, "reaction", "push up")
    half.arrow((31, 1), (26, 1), "compression", weight=2)
    half.arrow((26, 6.9), (31, 6.9), "tension", weight=2)
    half.dimension((31, 1), (31, 6.9), "", "right", 1)
    half.label(26.3, 0.6, "{C}: the concrete pushes", "compression", "above right")
    half.label(26.3, 7.3, "{T}: the steel pulls", "tension", "below right")
    half.label(31, 3.95, "lever arm {d} − {a}/2\n{M} = {T} × lever arm", side="right", gap=1.6)
    half.dimension((25, 0), (25, 2), "{a}", "left", 0.6)
    half.dimension((0, 0), (0, 6.9), "{d}", "left", 0.8)
    return Picture([[whole], [half]], "A cracked beam carries moment as a couple.")


def stress_block():
    h, d, c, a = 24, 21, 9, 7.4

    def beside(title, pad):
        return Panel(title, height=320, y_down=True, share_y="depth", pad=pad)

    section = beside("Section", Pad(2.6, 2, 1, 2.6))
    section.equal = True
    section.rectangle((-6, 6), (0, h), "concrete")
    section.rectangle((-6, 6), (0, c), "compression")
    section.circles([-3.5, 0, 3.5], d, 0.65)
    section.dimension((-6, 0), (-6, d), "{d}", "left", 1)
    section.dimension((-6, h), (6, h), "{b}", "below", 0.9)
    section.label(0, d - 0.7, "{As}")
    section.label(0, c, "neutral axis", "note", "below", size=0.9)

    strain = beside("Strain", Pad(0.8, 2, 3, 0))
    add_signed(strain, [c, c - d], [0, d])
    strain.line(0, [0, h])
    strain.dimension((c, 0), (c, c), "{c}", "right", 0.7)
    strain.label(c / 2, 0, "{eps_cu} = 0.003", "compression")
    strain.label((c - d) / 2, d, "{eps_t}", "tension", "below")

    real, block = (
        beside("Real stress", Pad(1, 2, 1.8, 0)),
        beside("Stress block", Pad(2, 2, 1.8, 0)),
    )
    y = np.linspace(0, c, 40)
    ratio = 1.5 * (1 - y / c)  # strain over the strain at peak stress
    real.area([0, *(2 * ratio - ratio**2)], [0, *y], "compression")
    real.label(0.4, 0, "peaks near {fc}", "compression")
    block.rectangle((0, 0.85), (0, a), "compression")
    block.label(0.42, 0, "0.85 {fc}", "compression")
    block.dimension((0, 0), (0, a), "{a}", "left", 0.7)
    block.label(0, 14, "{a} = {beta1}{c}: the same {C},\nat the same depth", side="right", size=0.9)
    for panel in (real, block):
        panel.line(0, [0, h])
        panel.arrow((1.6, a / 2), (0, a / 2), "compression", weight=1.8)
        panel.arrow((0, d), (1.6, d), "tension", weight=1.8)
        panel.label(1.6, a / 2, "{C}", "compression", "right")
        panel.label(1.6, d, "{T}", "tension", "right")
    block.width = 1.15
    panels = [section, strain, real, block]
    for panel in panels:
        panel.hline(c, "axis")
    return Picture([panels], "A rectangle stands in for the real stress.", width=820)


def diagonal_crack():
    panel = Panel(height=340, equal=True, y_down=True, pad=Pad(3, 2.6, 1, 3.6))
    x, y = jagged((12, 22), (30, 4), kinks=13)
    panel.area([*x, 30, 50, 50], [*y, 0, 0, 22], "cracked")
    panel.area([0, *x, 30, 0], [22, *y, 0, 0], "concrete")
    panel.line(x, y, "demand")
    for at in (3, 9, 15, 21, 27):
        cut = np.interp(at, x, y, left=20.2)
        panel.line(at, [1.8, cut], "stirrup", weight=1.8)
        if at > x[0]:
            panel.arrow((at, cut), (at, min(cut + 6.5, 24.5)), "stirrup", weight=2.2)
    panel.line([1, 30], 1.8, "hanger")
    panel.line([1, np.interp(-19.6, -y, x)], 19.6, "steel")
    panel.arrow((31.2, 0.6), (31.2, 7), "compression", weight=2.2)
    panel.markers(3, 22, "support", "pin")
    panel.markers(3, 22, "reaction", "push up")
    panel.dimension((15, 0), (21, 0), "{s}", "above", 0.9)
    panel.dimension((0, 0), (0, 19.6), "{d}", "left", 1)
    panel.dimension((12, 22), (31.6, 22), "about {d}, so {d}/{s} stirrups cross", "below", 2.9)
    panel.label(3, 22, "reaction", "reaction", "below", gap=2.9)
    panel.label(31.6, 3, "{Vc} from the concrete", "compression", "right")
    panel.label(
        27.4, 12, "{Av} {fyt} in each stirrup\n{Vs} = {Av} {fyt} {d}/{s}", "stirrup", "right"
    )
    return Picture([[panel]], "Stirrups stitch a diagonal crack together.")


def stiffness():
    def sag(x):
        return 1.3 * np.sin(np.pi * np.asarray(x) / 40)

    x, cracks = np.linspace(0, 40, 161), np.arange(8, 33, 4.0)
    beam = Panel(height=235, y_down=True, share_x="span", pad=Pad(1.2, 0.5, 1.2, 1.6))
    wall = np.linspace(9, 31, 30)
    beam.area([*wall, 31, 9], [*sag(wall), -6.5, -6.5], "dead")
    for foot, tip in ((14, 17), (26, 23)):
        add_crack(beam, (foot, sag(foot)), (tip, -3.4))
    beam.area([*x, *x[::-1]], [*sag(x), *(sag(x) + 4)], "concrete")
    for at in cracks:
        ends = (at, sag(at) + 4), (at, sag(at) + 4 - 2.1 * sag(at))
        add_crack(beam, *ends)
    beam.line(x[2:-2], sag(x[2:-2]) + 3.4, "steel")
    simple_supports(beam, (0, 40), 4)
    beam.label(20, -5.1, "a partition cracks if the beam sags too far", side="centre")

    plot = Panel(y_title="Stiffness", height=190, share_x="span", pad=Pad(1.2, 1.8, 1.2, 0))
    plot.y_ticks = {0.35: "{Icr}", 0.5: "{Ie}", 1: "{Ig}"}
    dips = np.exp(-(((x[:, None] - cracks) / 0.9) ** 2)).max(axis=1)
    between = np.interp(abs(x - 20), [9, 16], [0.68, 1])
    inertia = between - (between - 0.35) * dips
    plot.between(x, inertia, 0, "capacity")
    plot.line(x, inertia, "capacity")
    plot.line([0, 40], 0.5, "series2")
    plot.label(0, 1, "uncracked: {Ig}", "capacity", "above right")
    plot.label(20, 0.35, "at each crack: {Icr}", "capacity", "below")
    plot.label(20, 0.72, "between cracks the concrete still helps", "capacity")
    plot.label(40, 0.5, "one {Ie} for\nthe span", "series2", "below left", size=0.92)
    return Picture([[beam], [plot]], "Stiffness drops at each crack.")


def crack_bars():
    sides, ends = [], []
    for title, count, cracks, weight in (
        ("Two big bars: few wide cracks", 2, 4, 1.9),
        ("Six small bars: many fine cracks", 6, 11, 0.45),
    ):
        side = Panel(title, height=135, equal=True, y_down=True, pad=Pad(1, 0.4, 1, 0.4))
        side.rectangle((0, 36), (0, 9), "concrete")
        for i, x in enumerate(36 * (np.arange(cracks) + 0.5) / cracks):
            add_crack(side, (x, 9), (x, 2.8 + 1.2 * (i % 2)), weight)
        side.line([0, 36], 7.4, "steel", weight=2 / np.sqrt(count))
        sides.append(side)

        end = Panel(height=175, equal=True, y_down=True, pad=Pad(3, 0.4, 3, 2))
        width = 18 / count
        end.rectangle((0, 18), (0, 9), "concrete")
        end.rectangle((0, 18), (4.4, 9), "paper")
        end.rectangle((0, width), (4.4, 9), "tension")
        for x in width * np.arange(2, count):
            end.line(x, [4.4, 9], "guide")
        end.circles(width * (np.arange(count) + 0.5), 6.7, 1.2 / np.sqrt(count))
        end.dimension((18, 6.7), (18, 9), "{dc}", "right", 0.7)
        end.label(0, 4.4, "{A}: concrete around one bar", "tension", "above right", gap=0.6)
        end.label(9, 9, "the same area of steel", "note", "below")
        ends.append(end)
    return Picture([sides, ends], "More, smaller bars give finer cracks.")


def design_steps():
    steps = [
        ("Size", "{b}, {h}"),
        ("Loads", "{Vu}, {Mu}"),
        ("Bars", "{phiMn} ≥ {Mu}"),
        ("Stirrups", "{phiVn} ≥ {Vu}"),
        ("Deflection", "{delta} ≤ limit"),
        ("Cracks", "{w} ≤ limit"),
    ]
    panel = Panel(height=200, y_down=True, pad=Pad(0.4, 2.8, 0.4, 2))
    for i, (name, check) in enumerate(steps):
        panel.rectangle((i - 0.4, i + 0.4), (0, 1), "concrete" if i < 2 else "compression")
        panel.label(i, 0.3, name, side="centre", bold=True)
        panel.label(i, 0.7, check, side="centre")
    for left, right in pairwise(range(len(steps))):
        panel.arrow((left + 0.4, 0.5), (right - 0.4, 0.5), weight=1.3)
    for i in range(2, 6):
        panel.line(i, [1, 1.65], "limit")
    panel.line([0, 5], 1.65, "limit")
    panel.arrow((0, 1.65), (0, 1), "limit")
    panel.dimension((1.6, 0), (3.4, 0), "strength: factored loads", "above", 0.8)
    panel.dimension((3.6, 0), (5.4, 0), "in service: unfactored loads", "above", 0.8)
    panel.label(2.5, 1.65, "a check fails: change the design and go round again", "limit", "below")
    return Picture([[panel]], "The steps of a design, with the loop back.")
