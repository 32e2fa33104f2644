"""Room for bars, their development and where they stop: each limit from both sides."""

from math import pi

import pytest
from by_hand import SI, US, either_side, q, same, sheet, work
from pytest import approx

import rccourse as rc
from rccourse.aci import bends, columns, cutoffs, detailing, development, slabs, tied_columns
from rccourse.model.bars import US_BARS, read_bar

cases = pytest.mark.parametrize


@cases(
    ("rule", "inches", "mm"),
    [
        (detailing.gap_between_layers, 1, 25),
        (detailing.least_cover, 1.5, 40),
        (detailing.usual_bar_inset, 3, 75),
        (detailing.usual_side_cover, 2.5, 65),
        (detailing.usual_end_cover, 2, 50),
        (development.top_bar_depth, 12, 300),
        (columns.unsupported_bar_limit, 6, 150),
        (slabs.least_cover, 0.75, 20),
        (slabs.strip_width, 12, 1000),
        (slabs.thickness_step, 0.5, 10),
        (slabs.thinnest, 4, 100),
        (slabs.roomy_spacing, 4, 100),
    ],
)
def test_lengths(rule, inches, mm):
    assert same(rule(sheet(US).code), f"{inches} in") and same(rule(sheet(SI).code), f"{mm} mm")


@cases(("code", "db", "gap"), [(US, "0.5 in", "1 in"), (US, "2 in", "2 in"), (SI, "9 mm", "25 mm")])
def test_gap_between_bars(code, db, gap):
    assert same(work(detailing.clear_spacing, db, code=code), gap)


@cases(("bar", "tie", "s"), [(8, "#3", "16 in"), (10, "#3", "18 in"), (11, "#4", "22 in")])
def test_ties_round_compression_bars(bar, tie, s):
    on, held = sheet(), US_BARS[bar]
    found = detailing.compression_ties(on, held, on.given("db", held.diameter, ""), q("30 in"))
    assert found[0].name == tie and same(found[1], s)


def test_a_number_4_tie_at_48_diameters():
    on = sheet()
    assert same(detailing.compression_ties(on, US_BARS[14], q("1.693 in"), q("30 in"))[1], "24 in")


@cases(("code", "h"), [(US, "36 in"), (SI, "900 mm")])
def test_skin_steel(code, h):
    assert either_side(h, lambda h: detailing.needs_skin_steel(sheet(code).code, h)) == (
        False,
        True,
    )


def test_bars_named_by_diameter():
    bars = detailing.main_bars(sheet(SI).code, like=read_bar("20 mm"))
    assert [bar.diameter.m_as("mm") for bar in bars] == [12, 16, 20, 25, 28, 32]


def test_extension_of_a_large_bar():
    assert same(work(cutoffs.extension, "10 in", "1 in"), "12 in")


@cases(
    ("Vu", "Mu", "db", "allowed"),
    [
        (66, 90, 1, True),
        (67, 51, 1, False),
        (67, 50, 1, True),
        (75, 50, 1.41, True),
        (76, 50, 1, False),
        (67, 50, 1.693, False),
    ],
)
def test_stopping_bars_in_tension(Vu, Mu, db, allowed):
    assert work(cutoffs.may_stop_in_tension, Vu, 100, Mu, 100, f"{db} in") == allowed


@cases(
    ("code", "values", "s"),
    [
        (US, ("0.22 in^2", "60 ksi", "20 in", "60 in"), "11 in"),
        (US, ("0.22 in^2", "60 ksi", "10 in", "36 in"), "9 in"),
        (SI, ("205 mm^2", "400 MPa", "500 mm", "2 m"), "400 mm"),
    ],
)
def test_extra_stirrups_where_half_the_bars_stop(code, values, s):
    on = sheet(code)
    cutoffs.extra_stirrups(on, *map(q, (*values, 0.5)))
    assert same(on["s_extra"], s)


def metric(bar="#25", fc=36, fy=420, cover=50, spacing=200, code=SI, **more):
    given = f"{fc} MPa", f"{fy} MPa", f"{cover} mm", f"{spacing} mm"
    return rc.development_length(bar, *given, code=code, **more)


def factor(name, **given):
    return metric(**given).sheet[name].value


def test_metric_least_lengths():
    found = metric("#10", fc=64, fy=280)
    assert (found.ld.m, found.ldh.m, found.lap.m) == approx((300, 150, 300))


def test_metric_limit_on_root_fc():
    assert metric(fc=81).ld.m == approx(420 * 25.4 / (1.1 * 8.3 * 62.7 / 25.4))


@cases(
    ("code", "fy", "psi_g", "grade"),
    [
        (US, 414, 1, 60),
        (US, 425, 1.15, 80),
        (US, 555, 1.3, 100),
        (SI, 420, 1, 420),
        (SI, 550, 1.15, 550),
        (SI, 690, 1.3, 690),
    ],
)
def test_grade_factor(code, fy, psi_g, grade):
    step = metric("25 mm", fy=fy, code=code).sheet.steps["psi_g"]
    assert step.symbol.value == psi_g and step.label.endswith(f"Grade {grade}")


@cases(
    ("cover", "spacing", "capped", "splits"),
    [(49, 200, False, "cover"), (90, 128, True, "bar to bar")],
)
def test_the_sheet_gives_the_right_reasons(cover, spacing, capped, splits):
    steps = metric("25 mm", cover=cover, spacing=spacing).sheet.steps  # cb/db is 2.46 or 2.56
    assert splits in steps["cb"].label and ("capped" in steps["k_conf"].label) == capped


def test_metric_high_strength_bars_need_ties_when_close():
    assert [bool(metric(fy=550, spacing=s).sheet.warnings) for s in (149, 150)] == [True, False]


def test_metric_hook_factors():
    assert [factor("psi_o", cover=c, in_column=True) for c in (64, 65)] == [1.25, 1]
    assert [factor("psi_c", fc=fc) for fc in (39.9, 40)] == approx([0.98, 1])
    assert factor("psi_c", bar="25 mm", fc=42.5, code=US) == 1  # just over 6000 psi
    assert [factor("psi_r", bar=bar, spacing=300) for bar in ("36 mm", "37 mm")] == [1, 1.6]


@cases(
    ("bar", "side", "cover", "psi_c"),
    [("#25", 65, 50, 0.7), ("#25", 64, 50, 1), ("#25", 65, 49, 1), ("#43", 65, 50, 1)],
)
def test_hook_cover_before_2019(bar, side, cover, psi_c):
    assert factor("psi_c", bar=bar, cover=cover, side_cover=f"{side} mm", code="318M-14") == psi_c


@cases(("db", "bend"), [(25.4, 6), (28.7, 8), (35.8, 8), (43.0, 10)])
def test_shape_of_a_hook(db, bend):
    assert development.hook_shape(db) == approx((bend * db, 12 * db))


@cases(
    ("code", "db", "fc", "fy", "lap"),
    [
        (US, "1 in", "3000 psi", "60 ksi", "30 in"),
        (US, "1 in", "2990 psi", "60 ksi", "40 in"),
        (US, "1 in", "4 ksi", "62 ksi", "31.8 in"),
        (US, "0.375 in", "4 ksi", "60 ksi", "12 in"),
        (SI, "20 mm", "21 MPa", "420 MPa", "596.4 mm"),
        (SI, "20 mm", "28 MPa", "430 MPa", "638 mm"),
        (SI, "10 mm", "28 MPa", "280 MPa", "300 mm"),
    ],
)
def test_laps_in_compression(code, db, fc, fy, lap):
    assert same(work(tied_columns.compression_lap, db, fc, fy, code=code), lap)


def test_the_length_of_bent_bars():
    # A #8 bends to a radius of 3.5 in at its centre, and has a 12 in tail.
    assert same(bends.hook_allowance(sheet(), q("1 in"), ""), f"{3.5 * pi / 2 + 12 - 4} in")
    # A #5 bends to 1.5625 in, which starts 1.875 in from the outside, and has 3.75 in tails.
    db, quarter = q("0.625 in"), 1.5625 * pi / 2
    hoop = 2 * (6.25 + 16.25) + 6 * quarter + 7.5
    assert same(bends.hoop_length(sheet(), q("10 in"), q("20 in"), db, ""), f"{hoop} in")
    assert same(bends.link_length(sheet(), q("20 in"), db, ""), f"{16.25 + 3 * quarter + 7.5} in")


@cases(("code", "tail"), [(US, "3 in"), (SI, "75 mm")])
def test_the_least_tail_of_a_stirrup(code, tail):
    on = sheet(code)
    bends.link_length(on, q("20 in"), q("0.375 in"), "a")
    assert same(on["lt_a"], tail)


@cases(("allowed", "s"), [("7.9 in", "7 in"), ("0.4 in", "1 in")])
def test_spacings_are_rounded_down_but_not_to_nothing(allowed, s):
    assert same(work(detailing.rounded_spacing, allowed), s)
