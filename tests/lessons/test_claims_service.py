"""What lessons 04, 05, 06 and 08 say of their sliders, their examples and their exercises."""

from functools import cache
from itertools import pairwise

import pytest
from lesson_cells import code_cells, exercises, play, shown_by, worksheet_of

import rccourse as rc
from rccourse.classroom import content
from rccourse.result import Result

A = rc.Beam("30 ft", dead="1.5 kip/ft", live=["20 kip at 10 ft", "20 kip at 20 ft"])
SECTION_A = rc.Section("22 in", "36 in", "4 ksi", "60 ksi", ["5 #9 at 33 in"], side_cover="2.5 in")
LONG_TERM = {"long-term deflection"}


def failures(result):
    return {check.label for check in result.checks if not check.ok}


def lesson(number):
    (path,) = (path for path in content.lessons() if path.name.startswith(f"{number}-"))
    return path


@cache
def worksheets(number, *names):
    cells = code_cells(lesson(number)).items()
    wanted = {i: s for i, s in cells if worksheet_of(s) in names and "rc.explore(" not in s}
    return play(wanted, {"rc": rc}).worksheets


def worksheet(number, *names):
    """The last of these, which may read from the others."""
    return worksheets(number, *names)[names[-1]]


def failures_of_choice(number, name, working=None):
    """Of an exercise with this working, or else with its worked solution."""
    (exercise,) = (each for each in exercises(lesson(number)) if each.name == name)
    cells = {i: s for i, s in code_cells(lesson(number)).items() if worksheet_of(s) == name}
    data = exercise.solved.partition("# Your working")[0]
    cells[exercise.place] = data + working if working else exercise.solved
    notebook = play(cells, {"rc": rc})
    assert not notebook.problems
    results = [notebook.worksheets[name], *(each for _, each in shown_by(notebook, Result))]
    return set().union(*map(failures, results))


def test_the_stresses_jump_when_beam_a_cracks():
    before, after, service = (
        worksheet("04", "stiffness").call.again(Ma=f"{Ma} kip-ft") for Ma in (187.7, 187.9, 460)
    )
    assert 5 < after.f_steel / before.f_steel < 5.5
    assert 1.5 < after.f_concrete / before.f_concrete < 1.7
    assert service.f_steel.m_as("ksi") / 60 == pytest.approx(0.6, abs=0.02)
    assert service.f_concrete.m_as("ksi") / 4 == pytest.approx(0.45, abs=0.005)


def test_top_bars_cut_creep_and_hardly_the_live_deflection():
    few, many = (
        rc.deflection(
            A, SECTION_A.replace(layers=["5 #9 at 33 in", f"{As} in^2 at 3 in"]), 0.3, "48 months"
        )
        for As in (0.5, 6)
    )
    assert many.live / few.live > 0.92 and many.long_term / few.long_term < 0.8


def test_doubling_the_span_cracks_the_joist():
    short = worksheet("04", "joist")
    long = short.call.again(L="24 ft")
    assert short.share == pytest.approx(1) and long.share < 0.5
    assert (long.delta_T / short.delta_T).m == pytest.approx(36, abs=0.5)


def test_bottom_or_top_bars_cure_the_floor_beam():
    assert failures_of_choice("04", "ex3", 'bottom = "3 #8"\ntop = "2 #4"') == LONG_TERM
    assert not failures_of_choice("04", "ex3", 'bottom = "3 #8"\ntop = "2 #8"')
    assert not failures_of_choice("04", "ex3")


def test_more_and_smaller_bars_give_finer_cracks():
    again = worksheet("05", "cracks").call.again
    choices = [again(n_bars=n, bar=bar) for n, bar in ((3, "#11"), (5, "#9"), (8, "#7"))]
    assert [each.ok for each in choices] == [False, True, True]
    assert (again(n_bars=10).w / choices[1].w).m == pytest.approx(0.5 ** (1 / 3))


def test_the_garage_needs_one_more_bar_than_fits():
    garage = worksheet("05", "cracks", "garage")
    assert [garage.call.again(n_bars=n).ok for n in (8, 9)] == [False, True]
    assert garage.call.again(dc="4 in").w > garage.w
    crowded = (rc.nominal_moment(SECTION_A.replace(layers=[f"{n} #9 at 33 in"])) for n in (8, 9))
    assert list(map(failures, crowded)) == [set(), {"the bars fit"}]


def test_stronger_steel_fails_both_crack_checks():
    offer = SECTION_A.replace(fy="80 ksi", layers=["3 #10 at 33 in"])
    assert failures(rc.crack_width(offer)) == {"crack width", "bar spacing"}
    assert rc.nominal_moment(offer).Mn >= rc.nominal_moment(SECTION_A).Mn
    many = offer.replace(layers=["9 #6 at 33 in"])
    assert "bar spacing" not in failures(rc.crack_width(many))
    assert rc.deflection(A, many).total > rc.deflection(A, SECTION_A).total


def test_smaller_bars_or_more_steel_cure_the_loading_dock():
    assert failures_of_choice("05", "ex3", 'bars = "3 #9"') == {"crack width"}
    assert not failures_of_choice("05", "ex3", 'bars = "4 #9"')
    assert not failures_of_choice("05", "ex3")


def test_four_metric_bars_are_close_enough():
    wide = rc.Section(
        "750 mm", "400 mm", "28 MPa", "420 MPa", "4 #25 at 335 mm", side_cover="50 mm"
    )
    assert "bar spacing" not in failures(rc.crack_width(wide, code="ACI 318M-19"))


def test_only_depth_corrects_beam_b():
    again = worksheet("06", "beam_b", "remedy").call.again
    deeper = [again(h=f"{h} in") for h in range(23, 34)]
    assert failures(deeper[1]) == LONG_TERM
    assert [each.ok for each in deeper].index(True) == 10
    assert not again(b="24 in").ok and not again(fc="8 ksi").ok
    by_hand = [
        worksheet("06", "beam_b", "remedy", "beam_b").call.again(h=f"{h} in") for h in range(23, 29)
    ]
    assert any(b.n_bars < a.n_bars and b.delta_LT > a.delta_LT for a, b in pairwise(by_hand))
    beam, section = by_hand[0].beam, rc.Section("14 in", "33 in", "4 ksi", "60 ksi", "3 #9 at 3 in")
    assert rc.check_beam(beam, section, "#3 at 15 in").ok
    near_miss = rc.design_beam(beam, "4 ksi", "60 ksi", b="14 in", h="32 in")
    assert "It is only just over." in repr(near_miss)


def test_the_lightest_beam_a_trades_concrete_for_a_bar():
    design = rc.design_beam(A, "4 ksi", "60 ksi", duration="48 months", sizing="economical")
    assert 1 - design.b.m * design.h.m / (22 * 36) == pytest.approx(0.25, abs=0.03)
    assert design.flexure.bars.count == 6 and 0.97 < design.deflection.long_term.m / 1.5 <= 1


def test_a_shallower_beam_a_fails_in_deflection_first():
    found = {
        h: failures(rc.design_beam(A, "4 ksi", "60 ksi", "22 in", f"{h} in", duration="48 months"))
        for h in (*range(36, 23, -1), 20)
    }
    assert list(found.values())[:13] == [set()] * 3 + [LONG_TERM, set()] + [LONG_TERM] * 8
    assert found[20] == {"the section is big enough"}


def test_wider_stirrups_break_the_spacing_limit():
    existing = worksheet("06", "existing").result
    assert existing.governs == "flexural strength"
    (failed,) = failures(existing.call.again(stirrups="#3 at 16 in"))
    assert "maximum stirrup spacing" in failed


def test_moist_air_gives_your_own_beam_more_and_smaller_bars():
    dry = worksheet("06", "my_beam").design
    moist = dry.call.again(exposure="moist")
    assert moist.ok and moist.flexure.bars.count >= 2 * dry.flexure.bars.count


def test_the_shallow_beam_needs_a_fifth_bar_for_stiffness():
    four = 'b = 16 in\nh = 24 in\nbars = "4 #9"\nstirrups = "#3 at 10 in"'
    assert failures_of_choice("06", "ex3", four) == LONG_TERM
    assert not failures_of_choice("06", "ex3")


def test_the_two_rules_differ_most_at_cracking_and_with_little_steel():
    again = worksheet("08", "tee", "rules").call.again
    below, at, above, far = (again(Ma=f"{Ma} kip-ft").ratio for Ma in (36, 38.58, 42, 100))
    assert at > max(below, above) and above > far
    assert again(As_2="5 in^2").ratio < again().ratio


def test_stronger_concrete_lowers_icr_and_raises_the_stiffness():
    heavy = worksheet("08", "heavy")
    assert heavy.call.again(As="9.5 in^2").Icr < heavy.Ig < heavy.call.again(As="10.5 in^2").Icr
    strong = heavy.call.again(fc="8 ksi")
    assert strong.Icr < heavy.Icr and 1 < strong.EI / heavy.EI < 1.15


def test_depth_saves_steel_in_the_tee():
    def failed(h, bars):
        return failures_of_choice("08", "ex3", f'h = {h} in\nbars = "{bars}"')

    assert failed(24, "2 #9") == failed(22, "3 #8") == {"stiff enough"}
    assert not failed(22, "3 #9") and not failures_of_choice("08", "ex3")
