"""Footings, against hand calculations and against a plain check that shares no code with them."""

import math
import random
import re

import numpy as np
import pytest
from figure_checks import assert_legible
from read_back import assert_reads_back

import rccourse as rc
from rccourse.aci.editions import EDITIONS
from rccourse.units import ft, inch, kip
from rccourse.units.registry import plain

STEEL = {"fc": "4 ksi", "fy": "60 ksi"}
SQUARE = STEEL | {"dead": "160 kip", "live": "180 kip", "column": "15 in", "qa": "3.3 ksf"}
LONG = STEEL | {"dead": "185 kip", "live": "150 kip", "column": "18 in", "B": "7 ft", "L": "14 ft"}
WALL = {"dead": "20 kip/ft", "live": "15 kip/ft", "column": "12 in", "wall": True}
WALL |= {"fc": "3 ksi", "fy": "60 ksi", "qa": "3.517 ksf"}


def design(problem=SQUARE, **changes):
    return rc.design_footing(**problem | changes)


def failed(footing):
    return {check.label: check.remedy for check in footing.checks if not check.ok}


def plain_failures(footing):
    """The rules that the finished footing breaks, in lb and inches, or in N and mm."""
    given, edition = footing.call.arguments, EDITIONS[footing.sheet.basis]
    si, wall, new = edition.metric, given.get("wall"), edition.year >= 2019
    force, length = ("N", "mm") if si else ("lb", "inch")

    def number(value, forces, lengths):
        unit = rc.quantity(f"1 {force}") ** forces * rc.quantity(f"1 {length}") ** lengths
        return plain(rc.quantity(value)) / plain(unit)

    B, h = number(footing.B, 0, 1), number(footing.h, 0, 1)
    L = (1000 if si else 12) if wall else number(footing.L, 0, 1)
    D, Lv = (
        number(given[n], 1, -1) * L if wall else number(given[n], 1, 0) for n in ("dead", "live")
    )
    fc, fy, qa = (number(given[n], 1, -2) for n in ("fc", "fy", "qa"))
    sides = given["column"] if isinstance(given["column"], tuple) else [given["column"]] * 2
    cB, cL = (number(side, 0, 1) for side in sides)
    cover, root = 75 if si else 3, min(math.sqrt(fc), 8.3 if si else 100)
    Pu = max(1.4 * D, 1.2 * D + 1.6 * Lv)
    qu, ratios = Pu / (B * L), {"soil": (D + Lv) / (B * L) / qa}
    ways = [(B, L, cB), (L, B, cL)]
    if not wall and L * (B - cB) ** 2 < B * (L - cL) ** 2 * (1 - 1e-9):
        ways.reverse()
    below, depths = cover, []
    for (long, wide, c), steel in zip(
        ways, [footing.bars, footing.cross_bars][: 2 - bool(wall)], strict=False
    ):
        db, Ab = number(steel.bar.diameter, 0, 1), number(steel.bar.area, 0, 2)
        d, below, arm = h - below - db / 2, below + db, (long - c) / 2
        n = wide / number(steel.spacing, 0, 1) if wall else steel.count
        s = wide / n if wall else (wide - 2 * cover - db) / (n - 1)
        As, name = n * Ab, f" {len(depths)}"
        depths.append(d)
        a = As * fy / (0.85 * fc * wide)
        vc = (0.66 if si else 8) * (As / wide / d) ** (1 / 3) if new else (0.17 if si else 2)
        grade = 420 if si else 60_000
        least = 0.0018 if new else 0.002 if fy < grade else max(0.0018 * grade / fy, 0.0014)
        hook = db**1.5 / (23 if si else 55) * 0.75 if new else (0.24 if si else 0.02) * 0.7 * db
        small = 0.8 if db <= (19.2 if si else 0.76) else 1
        straight = (1 / 1.1 if si else 0.075) * small * db / min(2.5, s / 2 / db)
        anchor = min(hook, straight) if "hooked" in footing.sheet.conclusion else straight
        ratios |= {
            "flexure" + name: qu * wide * arm**2 / 2 / (0.9 * As * fy * (d - a / 2)),
            "ductility" + name: a / 0.85 / d / 0.375,
            "shear" + name: qu * (arm - d) / (0.75 * vc * root * d),
            "minimum" + name: least * wide * h / As,
            "spacing" + name: (min(s, wide / n) if wide > long else s)
            / min((3 if wall else 2) * h, 450 if si else 18),
            "anchorage" + name: anchor * fy / root / (arm - cover),
        }
    d = np.mean(depths)
    if not wall and cB + d < B and cL + d < L:
        bo, beta = 2 * (cB + cL) + 4 * d, max(cB / cL, cL / cB)
        us = min(4, 2 + 4 / beta, 2 + 40 * d / bo)
        vc = min(0.33, 0.17 + 0.34 / beta, 0.166 + 3.32 * d / bo) if si else us
        ratios["punching"] = (Pu - qu * (cB + d) * (cL + d)) / (0.75 * vc * root * bo * d)
    if wall:
        ratios["bearing"] = Pu / (0.65 * 0.85 * fc * cB * L)
    else:
        Asd, db = number(footing.dowels.area, 0, 2), number(footing.dowels.bar.diameter, 0, 1)
        ratios["bearing"] = Pu / (0.65 * (0.85 * fc * cB * cL + Asd * fy))
        ratios["dowels"] = 0.005 * cB * cL / Asd
        ldc = max((0.24 if si else 0.02) / root, 0.043 if si else 0.0003) * fy * db
        ratios["embedment"] = ldc / (h - below)
    return {name: ratio for name, ratio in ratios.items() if ratio > 1 + 1e-6}


def random_problem(draw):
    code = draw.choice(list(EDITIONS))
    wall, P = draw.random() < 0.3, 30 * 30 ** draw.random()
    share, unit = draw.uniform(0.4, 1), "kip/ft" if wall else "kip"
    load = P / 25 if wall else P
    side = max(10, math.sqrt(P) * draw.uniform(0.8, 1.2))
    problem = {"dead": f"{load * share} {unit}", "live": f"{load * (1 - share)} {unit}"}
    problem |= {"column": f"{12 if wall else side} in", "qa": f"{draw.uniform(1.5, 10)} ksf"}
    grades = ("280 MPa", "420 MPa", "520 MPa") if "M" in code else ("40 ksi", "60 ksi", "75 ksi")
    problem |= {"fc": f"{draw.uniform(3, 8)} ksi", "fy": draw.choice(grades), "code": code}
    if wall:
        return problem | {"wall": True}
    if draw.random() < 0.4:
        problem["column"] = f"{side} in", f"{side * draw.uniform(0.8, 3)} in"
    if draw.random() < 0.4:
        width = math.sqrt(P / float(problem["qa"].split()[0])) * draw.uniform(0.6, 1)
        problem |= {"B": f"{max(width, side / 12 + 2.5)} ft", "square": False}
    return problem


def test_whenever_it_says_ok_a_plain_check_agrees():
    draw, verdicts = random.Random(17), []
    for _ in range(40):
        problem = random_problem(draw)
        chosen = rc.design_footing(**problem)
        assert chosen.ok and plain_failures(chosen) == {}, (problem, failed(chosen))
        own = {"B": chosen.B * draw.uniform(0.98, 1.1), "h": chosen.h * draw.uniform(0.85, 1.1)}
        own |= {"L": chosen.L, "bars": str(chosen.bars), "cross_bars": str(chosen.cross_bars)}
        given = rc.design_footing(**problem | own)
        assert not given.ok or plain_failures(given) == {}, (problem, own)
        verdicts.append(given.ok)
    assert 5 < sum(verdicts) < 35


def test_the_plain_check_can_fail():
    thin = design(h="18 in", B="9 ft", bars="5 #6", dowels="4 #9")
    assert {"soil", "punching", "shear 0", "flexure 1", "embedment"} <= set(plain_failures(thin))


@pytest.mark.parametrize(
    ("problem", "sizes", "strength"),
    [
        # 0.75 × 8 × (0.72/198)^(1/3) × √3000 × 198 and 0.75 × 8 × (7.9/1638)^(1/3) × √4000 × 1638
        (WALL, {"B": "10 ft", "h": "20 in", "bars": "#7 at 10 in"}, 10.01),
        (LONG, {"h": "24 in", "bars": "10 #8"}, 105.0),
    ],
)
def test_older_textbook_footings_fail_only_one_way_shear_under_318_19(problem, sizes, strength):
    assert design(problem, **sizes, code="ACI 318-11").ok
    footing = design(problem, **sizes)
    assert list(failed(footing)) == ["one-way shear"]
    assert footing.phiVc_one_way.m_as(kip) == pytest.approx(strength, rel=2e-3)


@pytest.mark.parametrize(
    ("column", "h", "factor"),
    [
        ("18 in", "24.5 in", 4),
        (("10 in", "40 in"), "24.5 in", 3),
        ("60 in", "14.5 in", 2 + 400 / 280),
    ],
)
def test_each_limit_on_the_punching_stress(column, h, factor):
    footing = design(column=column, h=h)
    assert footing.sheet["vc"].quantity.m_as("psi") == pytest.approx(factor * math.sqrt(4000))


def test_the_short_bars_crowd_into_a_band():
    footing = design(LONG, h="24 in", cross_bars="18 #7", code="ACI 318-11")
    assert "18 #7 (12 in the central band)" in footing.sheet.conclusion  # as McCormac has them
    x = footing.picture().find("cross bars")[1].x / 25.4
    assert (len(x), sum(abs(x) < 42)) == (18, 12)
    assert x.max() == pytest.approx(84 - 3 - 0.875 / 2)


def test_a_quarter_turn_changes_nothing():
    one = design(column=("12 in", "24 in"), B="8 ft", square=False)
    other = design(column=("24 in", "12 in"), L="8 ft")
    assert (one.L, one.h, one.Mu, one.bars) == (other.B, other.h, other.Mu, other.bars)
    assert one.Mu > one.Mu_cross


def test_the_units_typed_do_not_matter():
    metric = {name: rc.quantity(value).to_base_units() for name, value in SQUARE.items()}
    ours, theirs = design().outputs(), design(metric).outputs()
    assert [each.value for each in theirs.values()] == pytest.approx(
        [e.value for e in ours.values()]
    )


@pytest.mark.parametrize(
    ("problem", "fault", "label", "remedy", "mended"),
    [
        (SQUARE, {"B": "10 ft"}, "soil pressure", "larger in plan", {"B": "10.25 ft"}),
        (SQUARE, {"h": "22 in"}, "two-way shear", "Thicken", {"h": "26 in"}),
        (WALL, {"h": "20 in"}, "one-way shear", "Thicken", {"h": "28 in"}),
        (SQUARE, {"h": "9 in"}, "thick enough to bend", "Thicken", {"h": "26 in"}),
        (WALL, {"h": "9 in"}, "minimum effective depth", "Thicken", {"h": "28 in"}),
        (SQUARE, {"bars": "8 #6"}, "flexural strength", "more or larger", {"bars": "14 #6"}),
        (WALL, {"bars": "#6 at 10 in"}, "minimum reinforcement", "closer", {"bars": "#6 at 8 in"}),
        (SQUARE, {"bars": "6 #10"}, "maximum spacing", "smaller bars", {"bars": "8 #8"}),
        (SQUARE, {"bars": "90 #4"}, "the bars fit", "fewer, larger", {"bars": "8 #8"}),
        (SQUARE, {"dowels": "4 #4"}, "dowel area", "larger dowels", {"dowels": "4 #5"}),
        (SQUARE, {"dowels": "24 #5"}, "the dowels fit", "fewer", {"dowels": "12 #5"}),
        (SQUARE, {"h": "26 in", "dowels": "4 #11"}, "development of the dowels",
         "thicken", {"h": "32 in"}),
        (SQUARE, {"h": "26 in", "d": "24 in"}, "cover", "smaller d", {"d": "22 in"}),
        (WALL, {"cross_bars": "#4 at 12 in"}, "shrinkage reinforcement", "closer",
         {"cross_bars": "#4 at 3 in"}),
        (WALL, {"dead": "2 kip/ft", "live": "1 kip/ft", "B": "2 ft"}, "development of the bars",
         "larger in plan", {"B": "3 ft"}),
    ],
)  # fmt: skip
def test_a_remedy_works(problem, fault, label, remedy, mended):
    faulty = design(problem, **fault)
    assert remedy in failed(faulty)[label] and "not adequate" in faulty.sheet.conclusion
    assert design(problem, **fault | mended).ok


def test_the_checker_accepts_any_adequate_design():
    footing = design()
    assert rc.check(footing, B="10.5 ft", h="28 in", bars="11 #7").ok
    assert "soil pressure" in repr(rc.check(footing, B="10 ft", h="28 in"))
    assert "two-way shear" in repr(rc.check(footing, B="10.5 ft", h="20 in"))
    assert rc.check(design(WALL), h="30 in", bars="#7 at 10 in").ok


def test_what_is_not_checked_is_named():
    assert "the soil pressure" in dict(design(LONG).sheet.not_checked)
    assert "the soil pressure" not in dict(design().sheet.not_checked)


def test_a_short_footing_has_no_punching_and_hooks_its_bars():
    footing = design(dead="60 kip", live="0 kip", B="3.25 ft", h="30 in", qa="8 ksf")
    assert footing.ok and footing.Vu_two_way is None and footing.Vu_one_way == 0 * kip
    assert "hooked" in footing.sheet.conclusion and "Hook" in footing.sheet.warnings[0]
    assert footing.qu * (3.25 * ft) ** 2 / kip == pytest.approx(1.4 * 60)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"qa": None}, "qa is missing"),
        ({"qa": "4 ksi"}, "qa = 4 ksi must be at most 100 ksf"),
        ({"qa": "4 psf"}, "qa = 4 psf must be at least"),
        ({"qa": "0.5 ksf", "depth": "6 ft"}, "more than the weight of concrete"),
        ({"dead": "20000 kip"}, "which is a mat"),
        ({"wall": True}, "dead must be a load per length"),
        ({"B": "10 in"}, "B = 10 in must be more than the column"),
        ({"h": "20 in", "d": "21 in"}, "d = 21 in must be less than the thickness"),
        ({"h": "30 in", "depth": "2 ft"}, "depth = 2 ft must be at least the footing's thickness"),
        ({"column": ["12 in"] * 3}, "one side, or two"),
        ({"bars": "#6 at 10 in"}, "how many bars"),
        (WALL | {"bars": "8 #6"}, "a bar and its spacing"),
        (WALL | {"L": "9 ft"}, "give only the width"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(rc.InputError, match=re.escape(message)):
        design(**changes)


@pytest.mark.parametrize("problem", [SQUARE, LONG, WALL, SQUARE | {"h": "9 in"}])
def test_the_sheet_reads_back_and_the_drawing_is_legible(problem):
    footing = design(problem)
    assert_reads_back(footing.sheet)
    assert_legible(footing.picture())
    c, d = rc.quantity(problem["column"]).m_as(inch), footing.d.m_as(inch)
    assert footing.picture().find("moment")[0].x[0] == pytest.approx(-25.4 * c / 2)
    section = [m for m in footing.picture().rows[0][0].marks if m.name.startswith("one-way")]
    assert section[0].x[0] == pytest.approx(25.4 * (c / 2 + d))
