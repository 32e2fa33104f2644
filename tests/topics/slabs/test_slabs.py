"""One-way slabs, and the load they hand to their beams."""

import pytest
from figure_checks import assert_legible
from hypothesis import given, settings
from hypothesis import strategies as st
from read_back import assert_reads_back

import rccourse as rc
from rccourse.aci.editions import EDITIONS
from rccourse.units import ft, inch, kPa, m, psf

FLOOR = rc.Slab(["12 ft"] * 3, dead="20 psf", live="100 psf", h="6 in")


def design(slab, fy="60 ksi", **given):
    return rc.design_slab(slab, "4 ksi", fy, **given)


@pytest.mark.parametrize(
    ("slab", "fy", "h_min", "h"),
    [
        (rc.Slab("10 ft"), "60 ksi", 6, 6),
        (rc.Slab("10 ft"), "40 ksi", 4.8, 5),
        (rc.Slab("6 ft", "cantilever"), "60 ksi", 7.2, 7.5),
        (rc.Slab(["12 ft"] * 3), "60 ksi", 6, 6),
        (rc.Slab(["10 ft", "14 ft", "10 ft"]), "60 ksi", 6, 6),
        (rc.Slab("14 ft", left="fixed", right="fixed"), "60 ksi", 6, 6),
        (rc.Slab(["10 ft", "2 ft"], right="free"), "60 ksi", 6, 6),
        (rc.Slab("4 ft"), "60 ksi", 2.4, 4),
    ],
)
def test_least_thickness(slab, fy, h_min, h):
    result = design(slab, fy)
    assert (result.h_min.m, result.h.m) == pytest.approx((h_min, h))
    assert result.ok and result.slab.h == result.h


@pytest.mark.parametrize(
    ("code", "fy", "ratio"),
    [
        ("318-19", "40 ksi", 0.0018),
        ("318-14", "40 ksi", 0.0020),
        ("318-14", "60 ksi", 0.0018),
        ("318-14", "75 ksi", 0.00144),
        ("318-11", "80 ksi", 0.0014),
    ],
)
def test_least_and_shrinkage_steel(code, fy, ratio):
    result = design(FLOOR, fy, code=code)
    assert (result.As_shrinkage.m, result.bottom[1].As_min.m) == pytest.approx([ratio * 72] * 2)


def test_spacing_limits():
    result = design(rc.Slab("4 ft", h="3 in"))
    assert (result.bottom[1].s.m, result.s_shrinkage.m) == pytest.approx((9, 15))
    assert design(rc.Slab("8 ft", h="5 in")).bottom[1].s.m == pytest.approx(12)  # crack control


def test_shear_of_a_thin_strip_has_no_size_effect():
    result = design(rc.Slab("10 ft", live="150 psf", h="6.0625 in"), bar="#5")
    assert (result.d.m, result.bottom[1].As.m) == pytest.approx((5, 0.31))
    assert result.Vc.m == pytest.approx(5.25, abs=0.005)
    wu = 1.2 * 0.150 * 6.0625 / 12 + 1.6 * 0.150
    assert result.Vu.m == pytest.approx(wu * (5 - 5 / 12))


def test_a_thick_slab_loses_to_the_size_effect_under_318_19_alone():
    roof = rc.Slab("24 ft", dead="1200 psf", live="200 psf", h="24 in")
    new, old = (design(roof, code=code) for code in ("318-19", "318-14"))
    d, rho = new.d.m, new.bottom[1].As.m / (12 * new.d.m)
    assert new.Vc.m == pytest.approx(
        8 * (2 / (1 + d / 10)) ** 0.5 * rho ** (1 / 3) * 4000**0.5 * 12 * d / 1000
    )
    assert old.Vc.m == pytest.approx(2 * 4000**0.5 * 12 * d / 1000)
    assert old.ok and [c.label for c in new.checks if not c.ok] == [
        "shear strength without stirrups"
    ]


def test_a_free_thickness_grows_for_shear_or_says_that_it_cannot():
    roof = rc.Slab("24 ft", dead="1200 psf", live="200 psf")
    old, new = design(roof, code="318-14"), design(roof)
    assert old.ok and old.h > old.h_min + 2 * inch
    assert not design(roof.replace(h=old.h - 0.5 * inch), code="318-14").ok
    assert [c.label for c in new.checks if not c.ok] == ["shear strength without stirrups"]


@st.composite
def slabs(draw):
    spans = [L * ft for L in draw(st.lists(st.integers(6, 20), min_size=1, max_size=4))]
    left, right = (
        draw(st.sampled_from(["pinned", "fixed"])),
        draw(st.sampled_from(["pinned", "free"])),
    )
    spans += [draw(st.integers(2, 7)) * ft] * (right == "free")
    dead, live = (draw(st.sampled_from([0, 20, 100, 400])) * psf for _ in range(2))
    return rc.Slab(spans, dead=dead, live=live, left=left, right=right)


@settings(max_examples=25)
@given(slabs(), st.sampled_from(sorted(EDITIONS)))
def test_every_slab_passes_our_own_analysis(slab, code):
    result = design(slab, code=code)
    assert result.ok
    b, h, d = result.b, result.h, result.d
    strip = rc.Section(b, h, "4 ksi", "60 ksi")
    loads = rc.analyze_beam(slab.strip(slab.dead * b, slab.live * b), strip, code=code)
    for at, steel in [*result.top.items(), *result.bottom.items()]:
        section = strip.replace(layers=[(steel.bar.area * b / steel.s, d)])
        strength = rc.nominal_moment(section, code=code)
        Mu = loads.sheet[f"Mu_{at}"].quantity if slab.is_continuous else loads.Mu
        assert strength.phi == 0.9 and strength.phiMn >= Mu * (1 - 1e-9)
        assert steel.s <= 3 * h * (1 + 1e-9) and steel.As >= 0.0018 * b * h * (1 - 1e-9)
    As = result.sheet["As_v"].quantity if "As_v" in result.sheet else None
    assert rc.design_stirrups(
        result.Vu, b, d, "4 ksi", "60 ksi", legs=0, As=As, code=code
    ).Vc.m == pytest.approx(result.Vc.m)


@settings(max_examples=8)
@given(slabs())
def test_kpa_and_metres_give_the_same_slab_and_read_back(slab):
    metric = slab.replace(
        span=[L.to(m) for L in slab.lengths], dead=slab.dead.to(kPa), live=slab.live.to(kPa)
    )
    us, si = design(slab), design(metric)
    values = [{name: each.value for name, each in r.outputs().items()} for r in (us, si)]
    assert values[1] == pytest.approx(values[0], rel=1e-6, abs=1e-6)
    assert si.sheet.system == "SI" and assert_reads_back(si.sheet) > 20


def test_a_slab_that_is_too_thin_fails_with_a_remedy():
    result = design(rc.Slab("20 ft", live="400 psf", h="4 in"))
    assert result.bottom[1].s is None and result.Vu is None
    assert [c.remedy[:9] for c in result.checks if not c.ok] == ["Use 12 in", "Thicken t"]
    assert_legible(result.picture())


def test_a_slab_that_fails_in_shear_names_a_thickness_that_passes():
    slab = rc.Slab("8 ft", dead="700 psf", live="500 psf", h="8 in")
    assert [c.remedy for c in design(slab).checks if not c.ok] == ["Thicken the slab to 8.5 in."]
    assert design(slab.replace(h="8.5 in")).ok


def test_bottom_bars_must_be_developed_between_a_simple_support_and_the_peak():
    # A #7 under 0.75 in of cover needs 60000 × 0.875²/(13.33 √4000 × 1.1875) = 45.9 in. A #4, 14.2.
    slab = rc.Slab("4 ft", live="500 psf")
    assert "must run 22 in past" in design(slab, bar="#7").sheet.warnings[0]
    narrow = design(slab, bar="#7", support_width="6 in")
    assert [c.label for c in narrow.checks if not c.ok] == ["anchorage of the bottom bars at A"]
    smaller = narrow.call.again(bar="#4")
    assert smaller.ok and not smaller.sheet.warnings


@pytest.mark.parametrize(("fc", "fy"), [("2 ksi", "60 ksi"), ("4 ksi", "110 ksi")])
def test_a_slab_is_held_to_the_checks_of_a_given_strip(fc, fy):
    result = rc.design_slab(rc.Slab("10 ft", live="100 psf"), fc, fy)
    steel = result.bottom[1]
    strip = rc.Section(result.b, result.h, fc, fy, [f"{steel.bars} at {result.d.m} in"])
    ours, given = (
        {c.label for c in each.checks if not c.ok} for each in (result, rc.nominal_moment(strip))
    )
    assert given and given <= ours


def test_a_cantilever_says_that_its_bars_need_anchoring_behind_the_support():
    result = design(rc.Slab("6 ft", "cantilever", live="100 psf"))
    assert list(dict(result.sheet.not_checked)) == ["anchorage of the top bars at A"]


def test_coefficients_outside_their_conditions_fail_the_design():
    assert not design(FLOOR.replace(live="400 psf"), method="coefficients").ok


def test_tributary_width():
    slab = rc.Slab(["10 ft", "12 ft", "3 ft"], dead="25 psf", live="50 psf", h="6 in", right="free")
    loads = [rc.tributary_load(slab, at) for at in "ABC"]
    assert [each.width.m for each in loads] == pytest.approx([5, 11, 9])
    assert (loads[1].dead.m, loads[1].live.m) == pytest.approx((1.1, 0.55))
    assert sum(each.exact_width.m for each in loads) == pytest.approx(25)
    assert rc.tributary_load(slab, self_weight=False).dead.m == pytest.approx(0.275)
    assert assert_reads_back(loads[1].sheet) >= 4


def test_two_spans_send_a_quarter_more_to_the_middle_beam():
    load = rc.tributary_load(FLOOR.replace(span=["12 ft"] * 2))
    assert load.exact_width.m == pytest.approx(15) and "25% more" in load.sheet.warnings[0]


def test_pictures():
    assert "dead 20 psf, live 100 psf" in rc.sketch(FLOOR).alt
    result, load = design(FLOOR), rc.tributary_load(FLOOR)
    assert result.picture().find("moment lower")[0].y.min() == pytest.approx(-result.top["B"].Mu.m)
    assert set(load.picture().find("tributary")[0].x.round(6)) == {6, 18}
    for each in (result, load, result.top["B"], design(rc.Slab("5 ft", "cantilever"))):
        assert_legible(each.picture())


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: rc.Slab("10 ft", live=80), '"80 psf" or "80 kPa"'),
        (lambda: rc.Slab("10 ft", live="80 psi"), "limit for a slab"),
        (lambda: rc.Slab("10 ft", live="1 kip/ft"), "must be a load per area"),
        (lambda: rc.Slab("10 in", h="6 ft"), "Check their units"),
        (lambda: design(rc.Beam("10 ft")), "rc.Slab"),
        (lambda: design(FLOOR, cover="3 in"), "leaves no room"),
        (lambda: design(rc.Slab("10 ft"), method="coefficients"), "two or more spans"),
        (lambda: rc.tributary_load(rc.Slab("10 ft")), "no thickness"),
        (lambda: rc.tributary_load(FLOOR, "E"), "one of 'A', 'B', 'C', 'D'"),
        (lambda: rc.analyze_beam(FLOOR), "rc.Beam"),
    ],
)
def test_bad_input_is_named(call, said):
    with pytest.raises(rc.InputError, match=said):
        call()


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_short_span_that_is_levered_up_carries_high_shear_on_its_bottom_bars(mirrored):
    # Three moments, per unit load: 2 MA + MB = -4 and 4 MA + 38 MB = -(4³ + 15³)/4.
    MB = -(859.75 - 8) / 36
    MA, wu = -2 - MB / 2, 1.4 * (0.0875 + 0.160)
    VA = 2 + (MB - MA) / 4
    spans, end = (["15 ft", "4 ft"], "right") if mirrored else (["4 ft", "15 ft"], "left")
    result = design(rc.Slab(spans, dead="160 psf", h="7 in", **{end: "fixed"}), "40 ksi")
    assert result.bottom[1 + mirrored].bars == "#4 at 12 in"
    assert result.Vu.m == pytest.approx(wu * (VA**2 + 2 * MA) ** 0.5)  # where M = 0
    assert result.phiVc.m == pytest.approx(0.75 * 8 * (0.2 / 72) ** (1 / 3) * 4000**0.5 * 0.072)
    assert f"where the moment is positive, {end} of B" in str(result)


def test_a_short_span_that_only_hogs_is_not_judged_by_its_bottom_bars():
    # 3.68 kip beside B is more than the 3.56 kip that they would allow, but they are not pulled.
    assert design(rc.Slab(["3 ft", "14 ft"], dead="250 psf", h="7 in"), "40 ksi").ok


def test_a_slab_is_not_thickened_past_a_quarter_of_its_span():
    # Shear at d allows wu = 4.9, 5.9 and 7.1 kip/ft at h = 5.5, 6 and 6.5 in.
    def under(live):
        slab = rc.Slab("2 ft", dead="2500 psf", live=live)
        return rc.design_slab(slab, "2500 psi", "60 ksi", cover="1.5 in", code="318-14")

    enough, too_much = under("1500 psf"), under("2000 psf")  # wu = 5.5 and 6.3 kip/ft
    assert enough.ok and enough.h.m == pytest.approx(6)
    assert not too_much.ok and too_much.h.m < 6


@pytest.mark.parametrize(("bar", "h"), [(None, 2 * (2.5 + 0.5)), ("#6", 2 * (2.5 + 0.75))])
def test_a_free_thickness_has_room_for_two_bars_and_their_cover(bar, h):
    assert design(rc.Slab("4 ft"), bar=bar, cover="2.5 in").h.m == pytest.approx(h)


def test_the_bars_must_stand_in_their_own_half_of_the_slab():
    slab = rc.Slab("4 ft", h="4 in")
    assert design(slab, cover="1.7 in").d.m == pytest.approx(4 - 1.7 - 0.25)
    with pytest.raises(rc.InputError, match="leaves no room"):
        design(slab, cover="1.75 in")


@pytest.mark.parametrize(("cover", "bars"), [("1.35 in", "#5 at 5 in"), ("1.4 in", "#4 at 3 in")])
def test_crowded_bars_give_way_to_larger_ones_only_if_those_have_room(cover, bars):
    # Mu = 4.23 kip-ft needs about 0.7 in². A #5 and its cover must stay within h/2 = 2 in.
    slab = rc.Slab("6 ft", live="550 psf", h="4 in")
    assert design(slab, "40 ksi", cover=cover).bottom[1].bars == bars


@pytest.mark.parametrize(
    ("main", "h", "bar", "s"),
    [("#3", 6, "#3", 10), ("#3", 15, "#3", 4), ("#3", 16, "#4", 6), ("#6", 6, "#4", 18)],
)
def test_shrinkage_bars_are_as_small_as_the_main_bars_until_they_crowd(main, h, bar, s):
    # s = Ab/(0.0018 h): for a #3 that is 10.2, 4.07 and 3.82 in.
    result = design(rc.Slab("8 ft", h=h * inch), bar=main)
    assert (str(result.shrinkage_bar), result.s_shrinkage.m) == (bar, pytest.approx(s))
