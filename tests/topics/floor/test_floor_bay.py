"""The floor bay, against a take-down by hand and against what must hold for any floor."""

import io
import math
import re
from functools import cache

import pytest
from figure_checks import assert_legible, label_texts
from pypdf import PdfReader
from read_back import assert_reads_back

import rccourse as rc
from rccourse import report
from rccourse.aci import bends, tied_columns
from rccourse.aci.editions import CodeSheet
from rccourse.model.bars import read_bar
from rccourse.sheet.expression import constant
from rccourse.units import ft, inch, lb
from rccourse.units.registry import plain

OFFICE = {"span": "26 ft", "spacing": "12 ft", "dead": "25 psf", "live": "80 psf"}
OFFICE |= {"fc": "4 ksi", "fy": "60 ksi", "floors": 4}
METRIC = {"span": "8 m", "spacing": "3.5 m", "dead": "1.2 kPa", "live": "4 kPa", "fc": "30 MPa"}
FLOORS = {
    "office": {},
    "roof": {"floors": 1, "live": "0 psf", "dead": "60 psf", "column": "14 in"},
    "tower": {"floors": 14, "column": "26 in", "code": "ACI 318-14"},
    "wide": {"span": "20 ft", "live": "250 psf", "b": "30 in", "h": "18 in", "column": "20 in"},
    "heavy": {
        "span": "10 ft",
        "spacing": "10 ft",
        "live": "400 psf",
        "fy": "80 ksi",
        "fc": "3 ksi",
        "b": "10 in",
        "floors": 1,
    },
    "metric": METRIC | {"fy": "420 MPa", "code": "ACI 318M-19"},
}
each_floor = pytest.mark.parametrize("name", FLOORS)
# Mass of a foot of bar, from ASTM A615.
POUNDS_A_FOOT = {"#3": 0.376, "#4": 0.668, "#7": 2.044, "#8": 2.670, "#9": 3.400}


def design(**changes):
    return rc.floor_bay(**OFFICE | changes)


@cache
def bay(name="office"):
    return design(**FLOORS[name])


def same(value, expected, rel=1e-9):
    return plain(value) == pytest.approx(plain(rc.quantity(expected)), rel=rel)


def test_the_take_down_by_hand():
    # Dead: (25 + 75) psf × 12 ft + 150 pcf × 16 in × 20 in = 1.5333 kip/ft. Live: 0.96 kip/ft.
    # The middle support of two equal spans takes 1.25 wL; a storey of column weighs 3.2 kip.
    office = bay()
    assert (office.hf, office.b, office.h) == (6 * inch, 16 * inch, 26 * inch)
    assert same(office.PD, "212.13 kip", 1e-4) and same(office.PL, "124.8 kip")
    assert same(office.Pu, "454.24 kip", 1e-5)
    # 1.6 × 0.96 × 26²/8 = 129.79 kip-ft, shared as 151.70 : (2 × 225.33 + 2 × 151.70).
    assert same(office.Mu, "26.11 kip-ft", 2e-4)
    # 4 #8 is the least above 1%: 0.52 × (0.85 × 4 × 252.84 + 60 × 3.16).
    assert same(office.column.phiPn_max, "545.61 kip", 1e-4)
    assert office.ok


def test_the_members_are_designed_for_the_slabs_real_reaction():
    office = bay()
    wu = office.slab.loads.reactions[1] / office.slab.b + 1.2 * rc.quantity("1 kip/ft") / 3
    assert same(office.beam.top["B"].sheet["Mu"].quantity, wu * (26 * ft) ** 2 / 8)
    assert same(office.Pu_design, 4 * (1.25 * wu * 26 * ft + 1.2 * rc.quantity("3.2 kip")))
    assert 1.12 < office.Pu_design / office.Pu < 1.14


def test_the_column_stands_on_a_footing():
    # With the slab's continuity: 212.13 + 15.6 kip dead, and 1.2 × 124.8 live; 377.5/4 = 94.4 ft².
    office = bay()
    assert office.footing.B == 9.75 * ft and same(office.footing.A_required, "94.37 ft^2", 1e-4)
    assert same(office.footing.qu * office.footing.B**2, office.Pu_design)
    assert office.picture().find("footing") and "overlap" not in repr(office)
    soft = design(qa="2 ksf")
    assert soft.footing.B == 13.75 * ft and "overlap" in repr(soft)


def test_a_roof_has_no_column_above_to_share_the_moment():
    assert same(design(floors=1).Mu, f"{129.79 * 151.70 / (2 * 225.33 + 151.70)} kip-ft", 2e-4)


def test_dead_load_alone_can_govern():
    assert same(bay("roof").Pu, 1.4 * bay("roof").PD)


@each_floor
def test_load_is_conserved_from_slab_to_column(name):
    floor = bay(name)
    L, S, qD, qL, wc, H, hc = (
        floor.sheet[n].quantity for n in ["L", "S", "qD", "qL", "wc", "H", "hc"]
    )
    on_a_beam = 2 * L * (S * (qD + qL + wc * floor.hf) + wc * floor.b * (floor.h - floor.hf))
    extra = 2 * L * S * (0.1 * (qD + wc * floor.hf) + 0.2 * qL)
    left, middle, right = floor.beam.loads.service_reactions
    assert same(left + middle + right, on_a_beam + extra)
    assert same(middle, 5 / 8 * (on_a_beam + extra))
    stories = floor.sheet["n_floors"].value
    assert same(floor.PD + floor.PL, stories * (5 / 8 * on_a_beam + wc * hc**2 * H))
    assert floor.sheet["SigmaF"].value == 0


@each_floor
def test_each_member_passes_a_fresh_analysis(name):
    floor = bay(name)
    code, fc, fy = floor.sheet.basis, floor.column.section.fc, floor.column.section.fy
    for at, steel in (floor.slab.top | floor.slab.bottom).items():
        area = steel.bar.area * floor.slab.b / steel.s
        strip = rc.Section(floor.slab.b, floor.hf, fc, fy, [(area, floor.slab.d)])
        assert (
            rc.nominal_moment(strip, code=code).phiMn >= floor.slab.loads.sheet[f"Mu_{at}"].quantity
        )
    sections, loads = floor.beam.sections, floor.beam.loads
    assert rc.nominal_moment(sections[1], code=code).phiMn >= loads.Mu_positive
    assert (
        rc.nominal_moment(sections["B"], bending="negative", code=code).phiMn >= loads.Mu_negative
    )
    assert rc.interaction_diagram(
        floor.column.section, floor.Pu_design, floor.Mu_design, code=code
    ).ok
    assert_reads_back(floor.sheet)


def test_the_same_floor_typed_in_si_is_the_same_floor():
    units = {"span": "m", "spacing": "m", "dead": "kPa", "live": "kPa", "fc": "MPa", "fy": "MPa"}
    metric = design(**{name: rc.quantity(OFFICE[name]).to(unit) for name, unit in units.items()})
    assert metric.sheet.system == "SI" and str(metric.schedule.sheet["W_steel"]).endswith("kg")
    for name, symbol in bay().outputs().items():
        assert metric.outputs()[name].value == pytest.approx(symbol.value, rel=1e-9), name
    for ours, theirs in zip(
        bay().schedule.rows.values(), metric.schedule.rows.values(), strict=True
    ):
        assert ours[:2] == theirs[:2] and same(ours.length, theirs.length)


def test_the_schedule_by_hand():
    # Bars run 4 in past a wall's centre, so slab bars cover 632 in one way and 440 in the other.
    stirrups = sum(zone.number for zone in bay().beam.stirrups[1].zones)
    expected = {
        "S1": ("#4", 2 * 54, 4 + 144 + 6),
        "S2": ("#4", 54, 144 + 12),
        "S4": ("#4", 2 * 26, 326),  # 4 + 312 + half of a lap of 1.3 × 14.23
        "B1": ("#8", 12, 336),  # 4 + 312 + half of a lap of 1.3 × 29.96
        "B4": ("#3", 4 * stirrups, 78),  # 2 × (13 + 23) − 9 + 8.84 + 6
        "C1": ("#8", 8, 183),  # 144 + a lap of 1.3 × 29.96
        "C2": ("#3", 2 * 9, 58),
    }
    rows = bay().schedule.rows
    found = {
        mark: (str(rows[mark].bar), rows[mark].number, rows[mark].length.m_as(inch))
        for mark in expected
    }
    assert found == expected
    pounds = {
        m: row.number * row.length.m_as(ft) * POUNDS_A_FOOT[str(row.bar)] for m, row in rows.items()
    }
    assert {m: row.weight.m_as(lb) for m, row in rows.items()} == pytest.approx(pounds, rel=2e-3)
    assert bay().schedule.weight.m_as(lb) == pytest.approx(sum(pounds.values()), rel=2e-3)


@each_floor
def test_the_schedule_holds_the_steel_that_was_designed(name):
    floor = bay(name)
    rows, beam, slab, column = floor.schedule.rows, floor.beam, floor.slab, floor.column
    L, H = floor.sheet["L"].quantity, floor.sheet["H"].quantity

    def area(mark, members):
        return rows[mark].number / members * rows[mark].bar.area

    assert same(area("B1", 4), beam.bottom[2].As) and same(area("B2", 2), beam.top["B"].As)
    assert same(area("C1", 2), column.sheet["Ast"].quantity)
    for mark, members, As in (("S1", 2, slab.bottom[3].As), ("S2", 1, slab.bottom[2].As)):
        assert 1 <= plain(area(mark, members)) / plain(As * 2 * L / slab.b) < 1.15
    top = slab.top_runs["C"]
    assert rows["S3"].length >= 0.999 * (top[1] - top[0])
    assert rows["B4"].number == 2 * sum(z.number for s in beam.stirrups.values() for z in s.zones)
    assert rows["B1"].length >= L + beam.anchorage["C"].development.lap / 2
    assert rows["C2"].number / 2 * column.section.ties.spacing >= 0.999 * H
    legs = beam.stirrups[1].critical.stirrup.legs
    assert rows["B3"].number == 4 * legs and ("B5" in rows) == (legs > 2) == (name == "wide")


def test_bars_that_the_design_hooks_are_cut_longer():
    floor = bay("heavy")
    beam = floor.beam.call.again(bar="#9", b="16 in", h="24 in")
    schedule = floor.schedule.call.again(beam=beam)
    straight = 4 * inch + 10 * ft + beam.anchorage["A"].development.lap / 2
    assert beam.anchorage["A"].ending == "hooked" and "hook" in schedule.rows["B1"].shape
    assert schedule.rows["B1"].length.m_as(inch) == math.ceil(straight.m_as(inch) + 15.869)
    assert len(schedule.picture().find("B1 hook")) == 2
    # Under a roof, a #7 column bar stops 2 in short of the top, and its hook adds 11.81 in.
    assert bay("roof").schedule.rows["C1"][:3] == (read_bar("#7"), 8, 154 * inch)


def test_bars_far_from_a_corner_get_crossties():
    rows, section = bay("tower").schedule.rows, bay("tower").column.section
    between_corners = rows["C1"].number // 2 - 4
    assert rows["C3"].number == rows["C2"].number * between_corners // 2 > 0
    assert section.ties.legs == len(section.bar_rows[0].x)


def test_bent_lengths_by_geometry():
    sheet = CodeSheet("", "US", "ACI 318-19")

    def inches(length):
        return pytest.approx(length.value / 25.4)

    # A #8 hook stands 16 in out from the bar: 12 of tail, and 4 of a bend of centre radius 3.5.
    assert inches(bends.hook_allowance(sheet, constant("1 in"), "a")) == 12 + 3.5 * math.pi / 2 - 4
    assert inches(bends.hook_allowance(sheet, constant("1.128 in"), "a")) == 1.128 * (
        12 + 4.5 * math.pi / 2 - 5
    )
    # A #4 round a 2 in pin: each corner takes 1.5 in from both of its sides.
    side, db, arc = constant("20 in"), constant("0.5 in"), 1.25 * math.pi / 180
    assert (
        inches(bends.hoop_length(sheet, side, side, db, "a"))
        == 4 * 17 + (3 * 90 + 2 * 135) * arc + 6
    )
    assert inches(bends.link_length(sheet, side, db, "a")) == 17 + 2 * 135 * arc + 6
    for fc, fy, diameters in ((4, 60, 30), (4, 80, 48), (2.5, 60, 40)):
        given = constant("1 in"), constant(f"{fc} ksi"), constant(f"{fy} ksi")
        assert inches(tied_columns.compression_lap(sheet, *given)) == diameters


def test_more_floors_never_take_less_column_steel():
    steel = [design(floors=n).column.sheet["Ast"].value for n in (4, 5, 6)]
    assert steel == sorted(steel) and steel[0] < steel[-1]


@pytest.mark.parametrize(
    ("changes", "failing", "scheduled"),
    [
        ({"floors": 9}, "axial strength, load 1", False),
        ({"height": "20 ft"}, "the column is short", False),
        ({"span": "11 ft"}, "the slab spans one way", True),
        ({"b": "8 in", "h": "10 in"}, "the section is big enough", False),
        ({"hf": "2.5 in", "live": "200 psf"}, "the slab is thick enough to bend", False),
    ],
)
def test_a_failure_is_a_result(changes, failing, scheduled):
    floor = design(**changes)
    assert failing in [check.label for check in floor.checks if not check.ok and check.remedy]
    assert (floor.schedule is not None) == scheduled
    assert_legible(floor.picture())


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"span": "26 in"}, "span = '26 in' must be from 10 ft to 50 ft"),
        ({"spacing": "12 m"}, "spacing = '12 m' must be from 1.2 m to 7.7 m"),
        ({"qa": "4 ksi"}, "qa = 576 ksf must be at most"),
        ({"column": 16}, "column = 16 needs a unit"),
        ({"floors": 2.5}, "floors = 2.5 must be a whole number"),
        ({"live": "1 kip/ft"}, "live must be a load per area"),
        ({"hf": "6 ft"}, "hf = '6 ft' must be less than"),
        ({"h": "6 in"}, "h = '6 in' takes in the slab"),
        ({"hf": "1 in"}, "hf = '1 in' must be at least"),
        ({"b": "12 ft"}, "b = '12 ft' must be less than the spacing"),
    ],
)
def test_bad_input_is_named(changes, message):
    with pytest.raises(rc.InputError, match=re.escape(message)):
        design(**changes)


@each_floor
def test_the_drawing_has_the_schedules_marks(name):
    schedule = bay(name).schedule
    picture = schedule.picture()
    tagged = {text[:2] for text in label_texts(picture) if re.match(r"[SBC]\d:", text)}
    assert tagged == set(schedule.rows)
    strokes = sum(math.isfinite(x) for x in picture.find("B4")[0].x) // 2
    assert 2 * strokes == schedule.rows["B4"].number
    assert_legible(picture)
    assert_legible(bay(name).picture())


def test_the_package_is_in_the_order_of_the_load_and_ends_with_the_schedule():
    pages = PdfReader(io.BytesIO(report.pdf(bay(), {}))).pages
    contents = pages[1].extract_text()
    last = "".join(page.extract_text() for page in pages[-2:])  # its totals may turn the page
    titles = ["One-way slab", "From slab to beam", "Continuity of the slab", "T-beam"]
    titles += ["From beam to column", "Column", "Footing"]
    starts = [int(re.search(rf"\d\s*{title}[ .]+(\d+)\n", contents)[1]) for title in titles]
    assert starts == sorted(starts)
    for number, (title, start) in enumerate(zip(titles, starts, strict=True), start=2):
        assert re.search(rf"{number}\s+{title}", pages[start - 1].extract_text())
    assert all(mark in last for mark in ("Cut length", *bay().schedule.rows))
    web = report.web_page(bay(), {}).decode()
    assert re.findall('href="#(part-.+?)"', web) == re.findall('id="(part-.+?)"', web) != []


def test_what_the_lesson_says_will_happen():
    office, wider, busier = bay(), design(spacing="18 ft"), design(live="120 psf")
    assert 0.55 < office.schedule.slab_weight / office.schedule.weight < 2 / 3
    assert 1.6 < wider.Pu / office.Pu < 1.7 and 1.15 < busier.Pu / office.Pu < 1.25
    assert (busier.hf, busier.b, busier.h) == (office.hf, office.b, office.h)
    assert design(floors=5).ok and not design(floors=6).ok  # 128 kip each, against 688
    assert design(floors=7, column="18 in").ok and design(floors=7, fc="6 ksi").ok
    thin = design(floors=1, column="12 in")
    assert [check.label for check in thin.checks if not check.ok] == ["the column is short"]
