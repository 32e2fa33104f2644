"""Continuous beams and slabs, each against a few lines of hand calculation."""

import pytest

import rccourse as rc
from rccourse.topics.common.span_sections import is_symmetric


def beam(*spans, **changes):
    given = {"dead": "1 kip/ft", "live": "1 kip/ft"} | changes
    return rc.Beam([f"{L} ft" for L in spans], **given)


def values(result, *names):
    return [result.sheet[name].quantity.m for name in names]


def failures(result):
    return [check.label for check in result.checks if not check.ok]


def slab(span, *support, code="ACI 318-19", bar=None, cover=None, **given):
    return rc.design_slab(
        rc.Slab(span, *support, **given), "4 ksi", "60 ksi", bar, cover, code=code
    )


def test_three_equal_spans_agree_with_the_beam_tables():
    result, L = rc.analyze_beam(beam(20, 20, 20)), 20
    R_A = (1.2 * 0.4 + 1.6 * 0.45) * L
    expected = {
        "Mu": (1.2 / 10 + 1.6 * 7 / 60) * L**2,
        "Ma": (1 / 10 + 7 / 60) * L**2,
        "Mu_pos": R_A**2 / (2 * 2.8),
        "Mu_2": (1.2 * 0.025 + 1.6 * 0.075) * L**2,
        "xu_3": 3 * L - R_A / 2.8,
        "Vu": (1.2 * 0.6 + 1.6 * 37 / 60) * L,
        "wu_off": 1.2,
        "Vu_B_left": (1.2 * 0.6 + 1.6 * 37 / 60) * L,
        "Vu_B_right": (1.2 * 0.5 + 1.6 * 35 / 60) * L,
        "Ru_B": (1.2 * 1.1 + 1.6 * 1.2) * L,
        "Ru_D": R_A,
        "kink_B_c1": 0,
    }
    assert values(result, *expected) == pytest.approx(list(expected.values()))
    assert "negative moment at B, under 1.2D + 1.6L, live load on spans 1 and 2." in repr(result)
    assert result.governing["Mu_1"].brief == "1, 3" and "all 8 patterns" in str(result)


def test_a_point_load_near_one_end():
    # Two equal spans: M_B = P a (L² − a²) / (4 L²).
    result = rc.analyze_beam(beam(20, 20, dead="10 kip at 5 ft", live=()))
    assert values(result, "Mu_B", "kink_B_c1") == pytest.approx([14 * 5 * 375 / 1600, 0])


def test_the_largest_moment_may_be_a_sagging_one():
    result = rc.analyze_beam(beam(20, 4, right="free"))  # the overhang, unloaded, gives 9.6 kip-ft
    assert result.Mu.m == pytest.approx((28 - 9.6 / 20) ** 2 / (2 * 2.8))
    assert "The largest is the positive moment in span 1" in repr(result)


def test_a_span_that_never_sags_has_no_sagging_moment():
    assert rc.analyze_beam(beam(24, 4, 24, live=())).sagging[1].m == 0


def test_the_coefficients_are_compared_with_the_exact_values_at_the_faces():
    # wu = 2 and wu_off = 1.2. With one span loaded, M_B = 3.2 × 21²/16 and R_A = 16.8.
    text = str(rc.moment_coefficients(beam(21, 21, live="0.5 klf"), support_width="12 in"))
    assert text.count(f" {16.8 - 1:g} kip ") == text.count(f" {5 / 8 * 2 * 21 - 1:g} kip ") == 2
    assert "They give 91% to 103%" in text  # 88.89/97.38, and 72.73/70.56


@pytest.mark.parametrize("spans", [(20, 24), (24, 20)])
def test_the_worse_face_is_that_of_the_short_span(spans):
    # M_B = 2.8 × 62 = 173.6, and the short span's shear is 36.68: 173.6 − 18.34 + 0.35.
    text = str(rc.moment_coefficients(beam(*spans), support_width="12 in"))
    assert "155.6 kip-ft" in text and "clear span 1: ln_1 = L_1" in text


def test_an_overhang_is_not_a_span_and_a_fixed_end_is_not_unrestrained():
    assert "there are two or more spans" in failures(
        rc.moment_coefficients(beam(20, 6, right="free"))
    )
    with pytest.raises(rc.InputError, match="an end is fixed"):
        rc.moment_coefficients(beam(20, 20, left="fixed"), ends="unrestrained")


@pytest.mark.parametrize(
    ("given", "h"), [(beam(16, 26), 26), (beam(20, 15, right="free", live="0.2 klf"), 24)]
)
def test_the_trial_depth_follows_the_span_that_needs_most(given, h):
    assert values(rc.design_beam(given, "4 ksi", "60 ksi"), "h0") == pytest.approx([h])


def test_the_far_end_is_anchored_for_its_own_span_and_the_folds_give_the_worst():
    design = rc.design_beam(beam(20, 24), "4 ksi", "60 ksi", b="12 in", h="24 in")
    wu, off = 1.2 * 1.3 + 1.6, 1.2 * 1.3
    R_C = wu * 12 - (off * 20**3 + wu * 24**3) / (8 * 44) / 24
    assert design.anchorage["C"].sheet["lx"].quantity.m_as("ft") == pytest.approx(R_C / wu)
    longer = design.stirrups[2].sheet["Vu"], design.deflection[2].sheet["delta_LT"]
    assert all(f"up to {worst}" in str(design) for worst in longer)


@pytest.mark.parametrize(("overhang", "hooked"), [(2, True), (8, False)])
def test_top_bars_are_hooked_where_the_beam_ends_too_soon(overhang, hooked):
    design = rc.design_beam(beam(20, overhang, right="free"), "4 ksi", "60 ksi", bar="#8")
    assert ("room toward the tip" in str(design)) == hooked


@pytest.mark.parametrize(
    ("given", "symmetric"),
    [
        (beam(20, 24, 20), True),
        (beam(20, 24), False),
        (beam(20, 20, left="fixed"), False),
        (beam(20, 20, live="5 kip at 8 ft"), False),
        (beam(20, 20, live="1 klf from 0 ft to 20 ft"), False),
    ],
)
def test_only_a_mirror_image_counts_as_symmetric(given, symmetric):
    assert is_symmetric(given) == symmetric


def test_a_symmetric_beam_shows_its_left_half_and_keeps_its_cracks_fine():
    design = rc.design_beam(beam(22, 22, 22, dead="1.4 klf", live="1.5 klf"), "4 ksi", "60 ksi")
    assert [f"Deflection of span {i}" in str(design) for i in (1, 2, 3)] == [True, True, False]
    assert design.deflection[3].long_term.m == pytest.approx(design.deflection[1].long_term.m)
    assert design.ok  # two #8 bars are strong enough in span 2, but too few for the crack width


def test_two_equal_spans_sag_by_the_closed_form():
    # Under dead load each is a propped cantilever, which sags by w L⁴ / (184.6 EI).
    section = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", ["3 #8 at 2.5 in", "3 #7 at 21.5 in"])
    result = rc.deflection(beam(20, 20), section, Ie="single", self_weight=False, span=2)
    EI = (result.sheet["Ec"].quantity * result.Ie).m_as("kip*ft**2")
    assert result.dead.m == pytest.approx(12 * 20**4 / (184.6 * EI), rel=1e-3)
    assert values(result, "M_B_dead", "M_B_live", "Ma_left") == pytest.approx([-50, -25, 100])
    assert "Support moments under live load on span 2" in str(result)


def test_a_slabs_shear_is_taken_at_d_from_the_face():
    floor = rc.Slab("10 ft", live="100 psf", h="6 in")  # wu = 0.25 kip/ft and d = 5 in
    exact = rc.design_slab(floor, "4 ksi", "60 ksi", support_width="12 in")
    assert exact.Vu.m == pytest.approx(0.25 * (5 - 11 / 12))
    three = floor.replace(span=["12 ft"] * 3)
    quick = rc.design_slab(three, "4 ksi", "60 ksi", method="coefficients", support_width="12 in")
    assert quick.Vu.m == pytest.approx(0.25 * (1.15 * 5.5 - 5 / 12))


@pytest.mark.parametrize("spans", [["10 ft", "12 ft"], ["12 ft", "10 ft"]])
def test_the_longer_span_of_a_slab_has_the_larger_shear(spans):
    result = slab(spans, live="100 psf", h="6 in")  # M_B = 15.5 wu
    assert result.Vu.m == pytest.approx(0.25 * (6 + 15.5 / 12 - 5 / 12))
    assert result.sheet.steps["Vu"].origin == "formula"


@pytest.mark.parametrize(("h", "psi_t"), [("13.2 in", 1), ("13.3 in", 1.3)])
def test_bars_with_over_12_in_of_slab_below_them_are_top_bars(h, psi_t):
    # cb = 1 in, so ld = 3/40 × 60000/√4000 × 0.8/2 × 0.5 in.
    result = slab("8 ft", "cantilever", h=h, bar="#4")
    assert values(result, "ld_A") == pytest.approx([14.23 * psi_t], abs=0.01)


def test_top_bars_at_a_spandrel_cover_a_quarter_of_the_span_and_need_anchoring():
    floor = rc.Slab(["12 ft"] * 3, live="100 psf")
    result = rc.design_slab(floor, "4 ksi", "60 ksi", method="coefficients", ends="spandrel")
    assert "top at A and D" in str(result) and "bottom in span 2" in str(result)
    assert [x.m for x in result.top_runs["D"]] == pytest.approx([33, 36])
    assert list(dict(result.sheet.not_checked)) == [
        f"anchorage of the top bars at {j}" for j in "AD"
    ]


def test_the_most_that_a_strip_can_carry():
    a = 0.85 * 0.003 / (0.006 + 60 / 29000) * 5
    most = values(slab("10 ft").bottom[1], "phiMn_max")
    assert most == pytest.approx([0.9 * 0.85 * 4 * 12 * a * (5 - a / 2) / 12])


def test_a_slab_has_room_for_its_cover_and_bars():
    assert slab("4 ft", cover="2 in").h.m == pytest.approx(2 * (2 + 0.5))
    assert failures(slab("4 ft", cover="0.5 in")) == ["cover"]


@pytest.mark.parametrize(("code", "remedy"), [("318-14", "Thicken"), ("318-19", "Use stronger")])
def test_small_bars_do_not_fit_a_thick_slab_and_the_remedy_for_shear_follows_the_code(code, remedy):
    roof = {"dead": "1200 psf", "live": "200 psf", "code": code}
    crowded = slab("24 ft", h="24 in", bar="#4", **roof)  # 1.57 in² a foot: #4 at 1 in
    assert failures(crowded) == ["the bars fit"]
    assert slab("24 ft", h="18 in", **roof).checks[-1].remedy.startswith(remedy)


@pytest.mark.parametrize(("overhang", "warning"), [(5, None), (7, "takes 20% more")])
def test_a_tributary_width_over_15_per_cent_short_is_flagged(overhang, warning):
    # By moments about A the beam takes (10 + a)²/20, against 5 + a.
    floor = rc.Slab(["10 ft", f"{overhang} ft"], h="6 in", right="free")
    load = rc.tributary_load(floor, "B")
    assert load.exact_width.m == pytest.approx((10 + overhang) ** 2 / 20)
    assert [warning in each for each in load.sheet.warnings] == [True] * bool(warning)


@pytest.mark.parametrize(("loaded", "stirrups"), [(0, ["#4", "#3"]), (12, ["#3", "#4"])])
def test_the_depth_allows_for_the_largest_stirrup_of_any_span(loaded, stirrups):
    # At d from B the loaded span has Vu = 165.2 − 24.42 × 1.786 = 121.5 kip, so Vs = 162 − 38.
    # A #3 would stand at 0.22 × 60 × 21.44 / 124 = 2.3 in, too close. The other span has 20 kip.
    given = beam(12, 12, dead=(), live=f"15 klf from {loaded} ft to {loaded + 12} ft")
    design = rc.design_beam(given, "4 ksi", "60 ksi", b="14 in", h="24 in", cover="1.5 in")
    assert [str(each.critical.stirrup) for each in design.stirrups.values()] == stirrups
    assert values(design, "d") == pytest.approx([24 - 1.5 - 0.5 - 1.128 / 2])


def top_bars(result):
    return [x.m for run in result.top_runs.values() for x in run]


def test_a_slabs_top_bars_cover_a_quarter_of_the_longer_span():
    # M_B = (8³ + 16³) w / (4 × 64) = 18 w. The long span hogs for 8 − √28 = 2.71 ft, and L/16 more
    # is still short of 16/4. The short one hogs for 2 × 18/8 = 4.5 ft, and the bars go 6 in more.
    result = slab(["8 ft", "16 ft", "8 ft"], h="6 in", bar="#4")
    assert top_bars(result) == pytest.approx([8 - 5, 8 + 4, 24 - 4, 24 + 5])


def test_they_cover_it_too_where_the_whole_of_a_short_span_hogs():
    # M_B = (20³ + 6³) w / (4 × 58) = 35.4 w, against 4.5 w of sag. The bars would lap at midspan,
    # 3 ft + ld = 4.2 ft from B, which is short of 20/4.
    result = slab(["20 ft", "6 ft", "20 ft"], h="10 in", bar="#4")
    assert top_bars(result) == pytest.approx([20 - 5, 20 + 5, 26 - 5, 26 + 5])


@pytest.mark.parametrize(("span", "carried"), [(11, 5.5 - 5), (10, 5), (9, 4.5)])
def test_a_slab_no_longer_than_2d_has_its_shear_taken_at_the_support(span, carried):
    # wu = 0.25 kip/ft and d = 5 in. `carried` is the inches from that section to midspan.
    result = slab(f"{span} in", live="100 psf", h="6 in")
    assert result.Vu.m == pytest.approx(0.25 * carried / 12)


def test_where_a_support_holds_a_span_down_the_worst_shear_is_the_strongest_pull():
    # With live load on the long span, M_B = (wu 20³ + wu_off 4³) / (8 × 24), and C pulls with
    # M_B/4 − 2 wu_off. With it on the short span C pulls far less.
    def pull(wu, off):
        return (wu * 20**3 + off * 4**3) / (8 * 24) / 4 - 2 * off

    loads = rc.analyze_beam(beam(20, 4))
    assert values(loads, "Vu_C_left") == pytest.approx([-pull(2.8, 1.2)])
    assert loads.governing["Vu_C_left"].brief == "1"
    text = str(slab(["20 ft", "4 ft"], live="100 psf", h="10 in"))
    assert f"left of C  {pull(0.31, 0.15):.4g} kip" in text
