"""Expected values are worked by hand. The beam is 12 × 24 with 3 in² at 21.5 in, 4 and 60 ksi:
a = 180 / 40.8 = 4.412, c = 5.190, εt = 0.009427, Mn = 180 (21.5 − 2.206) / 12 = 289.4 kip-ft."""

import pytest

import rccourse as rc
from rccourse.checking import MISTAKES, find_step, mark
from rccourse.sheet.sheet import REWORK, Sheet
from rccourse.units import ft, inch, kip


def section(*layers, h="24 in", b="12 in"):
    return rc.Section(b, h, "4 ksi", "60 ksi", list(layers))


BEAM = rc.nominal_moment(section("3 #9 at 21.5 in"))
CASE_F = section("2 in^2 at 3 in", "3 in^2 at 18 in", "3 in^2 at 21 in")
A = rc.Beam("30 ft", dead="1.5 kip/ft", live=["20 kip at 10 ft", "20 kip at 20 ft"])
B = rc.Beam("14 ft", "cantilever", "0.5 kip/ft", ["8 kip at 7 ft", "5 kip at 14 ft"])
DESIGN_A = rc.design_beam(A, "4 ksi", "60 ksi", code="ACI 318-14")
DESIGN_B = rc.design_beam(B, "4 ksi", "60 ksi", code="ACI 318-14")


def statuses(result, **values):
    return {name: each.status for name, each in rc.check(result, **values).verdicts.items()}


@pytest.mark.parametrize(
    ("given", "status", "mistake"),
    [
        ("289.4 kip-ft", "right", ""),
        ("289 k-ft", "right", ""),
        ("392.4 kN·m", "right", ""),
        (3473 * kip * inch, "right", ""),
        ("-289 kip-ft", "right", ""),
        ("292.2 kip-ft", "right", ""),
        ("292.5 kip-ft", "wrong", "unexplained"),
        ("289.4 kN·m", "wrong", "unit-label"),
        (289.4 * kip * inch, "wrong", "feet-for-inches"),
        (3473 * kip * ft, "wrong", "feet-for-inches"),
        ("326.9 kip-ft", "wrong", "h-for-d"),
        ("260.5 kip-ft", "wrong", "missing-phi"),
        ("298.4 kip-ft", "wrong", "copying"),
        (0, "wrong", "unexplained"),
        (289.4, "unreadable", "no-unit"),
        ("289.4 kip", "unreadable", "wrong-dimension"),
        ("about 289", "unreadable", "unreadable"),
        (float("nan"), "unreadable", "unreadable"),
        ([289.4], "unreadable", "unreadable"),
        ("9" * 10_000, "unreadable", "unreadable"),
        (..., "blank", ""),
        (None, "blank", ""),
        (" ", "blank", ""),
    ],
    ids=lambda value: str(value)[:16],
)
def test_one_answer(given, status, mistake):
    marking = rc.check(BEAM, Mn=given)
    assert (marking["Mn"].status, marking["Mn"].mistake) == (status, mistake)
    assert marking.ok == (status == "right")
    assert not mistake or mistake in MISTAKES


def test_tolerance_can_be_set_for_all_or_for_one():
    assert rc.check(BEAM, Mn="280 kip-ft", tolerance="5%").ok
    marking = mark(BEAM, {"a": "4.3 in", "Mn": "280 kip-ft"}, {"a": 0.05})
    assert (marking["a"].status, marking["Mn"].status) == ("right", "wrong")


def test_the_right_value_shows_only_on_request():
    values = {"a": "3.75 in", "c": ..., "Mn": "250 kip-ft"}
    hidden, shown = rc.check(BEAM, **values), rc.check(BEAM, **values, reveal=True)
    for right in ("4.41", "5.19", "289"):
        assert right not in repr(hidden) + hidden._repr_html_() + repr(hidden.verdicts)
        assert right in repr(shown) and right in shown._repr_html_()


def test_the_plain_text():
    assert str(rc.check(BEAM, Mn="294.4 kip-ft", phi=0.9, a="3.75 in", phiMn=...)) == (
        "1 of 4 right. Start with a.\n"
        "  a = 3.75 in: not yet. You would get this number without the 0.85. "
        "The block's stress is less than fc.\n"
        "  Mn = 294.4 kip-ft: carried forward. Follows correctly from your a.\n"
        "  phi = 0.9: right.\n"
        "  phiMn: not answered yet."
    )


def test_typed_text_stays_text():
    shown = rc.check(BEAM, Mn="<script>$x$ {a}</script>")._repr_html_()
    assert "<script" not in shown and "$" not in shown and "{a}" in shown


def test_names():
    assert rc.check(
        DESIGN_A, Mu="634 kip-ft", Vu="73.9 kip", Rn="353 psi", beta1=0.85, stirrups_s="12 in",
        As_required="4.52 in^2", **{"flexure.As_min": "2.42 in^2"},
    ).ok  # fmt: skip
    assert find_step(DESIGN_A, "As_required").symbol.name == "As_req"


@pytest.mark.parametrize(
    ("call", "says"),
    [
        (lambda: rc.check(DESIGN_A, s="12 in"), "stirrups_s .* or cracking_s"),
        (lambda: rc.check(BEAM, mn=...), "did you mean Mn"),
        (lambda: rc.check(BEAM), "from 1 to 100 values"),
        (lambda: rc.check(CASE_F, Mn=...), "result of a calculation"),
        (lambda: rc.check(BEAM, Mn=..., tolerance=5), "tolerance"),
    ],
)
def test_a_bad_call_says_what_would_work(call, says):
    with pytest.raises(rc.InputError, match=says):
        call()


def test_counts_and_rounded_spacings_are_exact():
    assert statuses(DESIGN_A, n_bars=5.02, stirrups_s="12.1 in") == dict.fromkeys(
        ("n_bars", "stirrups_s"), "wrong"
    )
    assert rc.check(DESIGN_A, n_bars=5, stirrups_s="305 mm").ok
    assert rc.check(DESIGN_A, n_bars=4)["n_bars"].mistake == "rounding-direction"
    assert rc.check(DESIGN_A, stirrups_s="16 in")["stirrups_s"].mistake == "limit"


def test_zeros_and_signs():
    assert rc.check(BEAM, imbalance=0, fs="60 ksi").ok
    assert rc.check(BEAM, imbalance="0.2 kip").ok  # beside forces of 180 kip
    assert not rc.check(BEAM, imbalance="5 kip").ok
    guess = rc.nominal_moment(CASE_F, c="6 in")
    assert rc.check(guess, imbalance="-71.7 kip").ok
    assert rc.check(guess, imbalance="71.7 kip")["imbalance"].mistake == "sign"
    assert set(statuses(BEAM, a=0, c=0, Mn=0, phiMn=0).values()) == {"wrong"}


def test_a_value_that_the_problem_does_not_have():
    unneeded = rc.design_stirrups("5 kip", "12 in", "20 in", "4 ksi", "60 ksi")
    assert rc.check(unneeded, s="none").ok
    assert rc.check(unneeded, s="10 in")["s"].mistake == "not-needed"


def test_an_error_carries_through_steps_that_were_not_shown():
    # a = 6.5 in gives this c and Mn, though Mn is worked from a and not from c.
    assert statuses(BEAM, Mn="273.8 kip-ft", c="7.65 in") == {"c": "wrong", "Mn": "follows"}
    assert statuses(BEAM, Mn="250 kip-ft", c="7.65 in") == {"c": "wrong", "Mn": "wrong"}


def test_an_error_carries_into_another_branch():
    # c = 9 in: εt = 0.00417, in transition, so φ = 0.65 + 0.25 (0.00417 − 0.00207) / 0.003.
    found = statuses(BEAM, c="9 in", eps_t=0.00417, phi=0.825, phiMn="218.7 kip-ft")
    assert list(found.values()) == ["wrong", "follows", "follows", "follows"]
    assert REWORK.get() is None


def test_the_old_branch_does_not_follow_from_a_value_that_leaves_it():
    # With Mcr = 200 the beam is uncracked at 100 kip-ft, yet Bischoff's rule gives 134,700.
    result = rc.section_properties(section("3 #9 at 21.5 in"), "100 kip-ft")
    assert statuses(result, Mcr="200 kip-ft", Ie="13824 in^4")["Ie"] == "follows"
    marking = rc.check(result, Mcr="200 kip-ft", Ie="134700 in^4")
    assert marking["Ie"].mistake == "branch"


def test_an_error_carries_through_a_searched_value():
    # At c = 6.6: Cc = 228.9, Cs = 2 (47.45 − 3.4) = 88.1, and both lower layers yield.
    result = rc.nominal_moment(CASE_F)
    about_mid_depth = 228.9 * (12 - 2.805) + 88.1 * 9 + 180 * 6 + 180 * 9
    about_the_block = 180 * (18 - 2.805) + 180 * (21 - 2.805) - 88.1 * (3 - 2.805)
    for Mn in (about_mid_depth, about_the_block):
        assert statuses(result, c="6.6 in", Mn=Mn * kip * inch) == {"c": "wrong", "Mn": "follows"}


def test_an_error_carries_from_one_part_to_the_next():
    # Without self-weight Mu = 1.8 × 30² / 8 + 320, which needs 3.68 in², or four bars.
    marking = rc.check(
        DESIGN_A, Mn="628 kip-ft", n_bars=4, As_required="3.68 in^2", Mu="522.5 kip-ft"
    )
    assert [each.status for each in marking.verdicts.values()] == ["wrong", *["follows"] * 3]
    assert (marking.first_wrong.name, marking.first_wrong.mistake) == ("Mu", "self-weight")


def test_parts_with_equal_values_keep_their_own_working():
    beam = rc.Beam(["24 ft", "24 ft"], dead="1 kip/ft", live="1 kip/ft")
    design = rc.design_beam(beam, "4 ksi", "60 ksi")
    for part in ("top_B", "bottom_1", "bottom_2"):
        bar = find_step(design, f"{part}.Ab").symbol.quantity
        values = {f"{part}_As_required": 11.5 * bar, f"{part}_n_bars": 12}
        assert list(statuses(design, **values).values()) == ["wrong", "follows"]


def test_a_span_with_a_fixed_end_is_not_tried_as_a_cantilever():
    propped = rc.analyze_beam(rc.Beam("20 ft", dead="1 kip/ft", left="fixed"))
    assert rc.check(propped, Mu="70 kip-ft").ok  # 1.4 × 20² / 8
    assert rc.check(propped, Mu="91 kip-ft")["Mu"].status == "wrong"


def test_a_second_mistake_is_found_from_the_first():
    marking = rc.check(BEAM, a="3.75 in", Mn="331.9 kip-ft")  # 180 (24 − 3.75 / 2) / 12
    assert (marking["a"].mistake, marking["Mn"].mistake) == ("missing-0.85", "h-for-d")


def test_equal_causes_are_both_named_until_a_later_answer_decides():
    # β1 is 0.85 here too, so leaving out either gives c = 4.412 in.
    alone = rc.check(BEAM, c="4.412 in")["c"]
    assert (alone.mistake, set(alone.causes)) == ("several", {"missing-0.85", "missing-beta1"})
    assert rc.check(BEAM, c="4.412 in", Mn="294.4 kip-ft")["c"].mistake == "missing-0.85"
    assert rc.check(BEAM, c="4.412 in", Mn="289.4 kip-ft")["c"].mistake == "missing-beta1"


def test_a_term_that_is_missing_is_not_blamed_on_units():
    beam = rc.Beam("20 ft", dead="1 kip/ft")  # (1 + 0.3) × 20² / 8 = 65, and 50 without the 0.3
    marking = rc.check(rc.analyze_beam(beam, section()), Ma="50 kip-ft")
    assert marking["Ma"].mistake == "self-weight"


def test_a_slip_is_followed_into_another_branch():
    # √4 ksi makes Mcr 31.6 times too large, so the beam seems uncracked: Ie = 12 × 24³ / 12.
    result = rc.section_properties(section("3 #9 at 21.5 in"), "100 kip-ft")
    alone = rc.check(result, Ie="13824 in^4")["Ie"]
    assert {"wrong-symbol", "root-in-ksi"} <= set(alone.causes)
    assert "you would also get it" in alone.hint
    # With Mcr = 474.3 psi × 1152 in³ and Icr both right, no slip behind them is left.
    shown = rc.check(result, Mcr="45.54 kip-ft", Icr="6418 in^4", Ie="13824 in^4")["Ie"]
    assert shown.causes == ("wrong-symbol",)


def test_a_dropped_term_is_found_behind_a_plain_multiple():
    # 0.8 × 0.65 × (3.4 × 256 + 60 × 8), with the bars not taken from the concrete's area.
    column = section("4 in^2 at 2.5 in", "4 in^2 at 13.5 in", h="16 in", b="16 in")
    marking = rc.check(rc.interaction_diagram(column), phiPn_max="702.2 kip")
    assert marking["phiPn_max"].mistake == "missing-term"


SHEAR = rc.design_stirrups("60 kip", "14 in", "24 in", "3 ksi", "60 ksi", bar="#3")
CRACKED = rc.section_properties(section("3 #9 at 21.5 in"), "100 kip-ft")


@pytest.mark.parametrize(
    ("result", "name", "given", "mistake"),
    [
        # Vc = 2 √3000 × 14 × 24 = 36.81 kip.
        (SHEAR, "Vs_req", "32.39 kip", "missing-phi"),  # 60 − 0.75 Vc
        (SHEAR, "Vc", "27.61 kip", "missing-phi"),
        (SHEAR, "Vs_req", "29.9 kip", "wrong-phi"),  # 66.7 − 36.8, each jotted down
        # n As = 24.13 in², kd = 7.503 in, Icr = 1690 + 4728 in⁴ and Mcr = 45.54 kip-ft.
        (CRACKED, "kd", "3.038 in", "missing-factor"),  # As for n As
        (CRACKED, "Icr", "5150 in^4", "missing-term"),  # b kd³ / 12
        (CRACKED, "Icr", "13824 in^4", "wrong-symbol"),
        (CRACKED, "Ie", "7219 in^4", "missing-factor"),  # without the 2/3
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_textbook_slips(result, name, given, mistake):
    assert mistake in rc.check(result, **{name: given})[name].causes


def test_too_large_or_small_is_said_only_if_true_of_the_right_value_as_well():
    # a = 3.75 in leads to 294.4 kip-ft, and the right value is 289.4.
    def hint(Mn):
        return rc.check(BEAM, a="3.75 in", Mn=f"{Mn} kip-ft", tolerance=0.001)["Mn"].hint

    assert "Too large" in hint(377.7) and "Too small" in hint(211.1)
    assert "small" not in hint(292.1) and "large" not in hint(292.1)


def test_live_load_that_is_not_patterned():
    # With all three spans loaded, the middle one sags by wu L² / 40 = 4.08 × 22² / 40.
    beam = rc.Beam(["22 ft"] * 3, dead="1.4 kip/ft", live="1.5 kip/ft")
    assert rc.check(rc.analyze_beam(beam), Mu_2="49.37 kip-ft")["Mu_2"].mistake == "load-pattern"


def test_labels_play_no_part_in_a_diagnosis():
    sheet = Sheet()
    dead, live = sheet.given("PD", 10 * kip, "x"), sheet.given("PL", 7 * kip, "y")
    sheet.let("Pa", dead + live, "z")
    assert mark(sheet, {"Pa": "23.2 kip"})["Pa"].mistake == "factored-for-service"


def test_a_bare_sheet():
    sheet = Sheet()
    dead, live = sheet.given("D", 10 * kip, ""), sheet.given("L", 7 * kip, "")
    sheet.let("R", sheet.let("U", 1.2 * dead + 1.6 * live, "") / 2, "")
    marking = mark(sheet, {"U": "17 kip", "R": "8.5 kip"})
    assert (marking["U"].mistake, marking["R"].status) == ("service-for-factored", "follows")


def test_the_slips_printed_for_beam_a():
    assert rc.check(DESIGN_A, Vu="76.85 kip")["Vu"].mistake == "copying"
    sag = rc.deflection(A, DESIGN_A.section, duration="48 months", Ie="single", code="ACI 318-14")
    marking = rc.check(
        sag, dead="0.342 in", live="0.271 in", total="0.613 in", long_term="1.106 in"
    )
    assert [marking[name].mistake for name in ("dead", "total")] == ["unexplained"] * 2
    assert [marking[name].status for name in ("live", "long_term")] == ["follows"] * 2


def test_the_slips_printed_for_beam_b():
    assert "Adequate" in rc.check(DESIGN_B.stirrups, s="9 in")["s"].hint
    only_ours = mark(DESIGN_B.stirrups, {"s": "9 in"}, choices=False)
    assert only_ours["s"].mistake == "rounding"  # d / 2 is just 10 in
    sag = rc.deflection(B, DESIGN_B.section, Ie="single", code="ACI 318-14")
    marking = rc.check(
        sag, dead="0.028 in", live="0.152 in", total="0.179 in", long_term="0.298 in"
    )
    assert (marking["dead"].mistake, marking["total"].mistake) == ("other-support", "unexplained")
    assert [marking[name].status for name in ("live", "long_term")] == ["follows"] * 2
