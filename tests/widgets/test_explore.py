"""Expected values are hand calculations for a 12 × 24 beam, d = 21.5 in, f'c 4 ksi, fy 60 ksi."""

import asyncio
import gc
import re

import ipywidgets
import pytest
from explorer_parts import labelled, part, words
from pytest import approx

import rccourse as rc
from rccourse.result import Result
from rccourse.sheet.sheet import Sheet
from rccourse.units import ft, inch, kip, ksi
from rccourse.widgets import base
from rccourse.widgets.sliders import explorer as explorer_module
from rccourse.widgets.sliders import view as view_module
from rccourse.widgets.sliders.parts import inner_parts

B = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", ["3 #9 at 21.5 in"])
LOADED = rc.Beam("20 ft", dead=["1 kip/ft", "5 kip at 10 ft"], live="10 kip at 10 ft")
STEEL = ("1 in^2", "9 in^2")


def by_hand(As, d=21.5, fc=4):
    """Mn in kip-ft while the steel yields."""
    return As * 60 * (d - As * 60 / (0.85 * fc * 12) / 2) / 12


def Mn(explorer):
    return explorer.result.Mn.m_as("kip * ft")


@pytest.fixture
def explorer():
    return rc.explore(rc.nominal_moment, B, As=STEEL, fc=("3 ksi", "8 ksi"))


def test_numbers_verdict_picture_and_sheet_follow_a_slider(explorer):
    assert "289.4 kip-ft" in words(explorer) and "✓" in words(explorer)
    labelled(explorer, "As").value = 9
    assert Mn(explorer) == approx(614.0, abs=0.05)
    assert "614 kip-ft" in words(explorer) and "Not met" in words(explorer)
    assert "13.47 in" in re.sub("<.*?>", "", part(explorer, "frame").value.partition("<svg")[2])
    assert "<mn>614</mn>" in part(explorer, "sheet").value
    assert labelled(explorer, "As, exact value").value == "9 in²"


def test_height_and_axes_hold_still_over_a_whole_drag():
    explorer = rc.explore(rc.analyze_beam, LOADED, wD=("0 kip/ft", "3 kip/ft"))
    slider, seen = labelled(explorer, "wD"), set()
    for value in (0, 0.7, 1.5, 2.2, 3):
        slider.value = value
        frame = part(explorer, "frame").value
        grids = re.findall(r'<path d="([^"]*)" stroke="#e8ebee"', frame)
        assert grids
        seen.add((*re.findall(r'height[=:]"?[\d.]+', frame), *grids))
    assert len(seen) == 1


@pytest.mark.parametrize("typed", ["3.1", "3.1 in^2", " 3.1 in² ", "1999.996 mm2"])
def test_the_box_takes_a_value_between_stops_in_any_unit(explorer, typed):
    labelled(explorer, "As, exact value").value = typed
    assert Mn(explorer) == approx(by_hand(3.1))
    assert labelled(explorer, "As, exact value").value == "3.1 in²"


@pytest.mark.parametrize("typed", ["", "lots", "4 ksi", "nan", "<img src=x>", "30%"])
def test_the_box_explains_what_it_cannot_read_and_keeps_the_result(explorer, typed):
    labelled(explorer, "As, exact value").value = typed
    assert 'role="alert">As = ' in part(explorer, "frame").value
    assert "<img" not in part(explorer, "frame").value
    assert Mn(explorer) == approx(by_hand(3))


def test_an_impossible_combination_says_why_and_recovers():
    explorer = rc.explore(rc.nominal_moment, B, h=("18 in", "30 in"), d=("15 in", "28 in"))
    labelled(explorer, "Python").value = labelled(explorer, "Trend").value = True
    labelled(explorer, "h").value = 18
    assert explorer.result is None and isinstance(explorer.error, rc.InputError)
    assert (
        "outside the section" in words(explorer) and "<b>289.4" not in part(explorer, "frame").value
    )
    labelled(explorer, "d").value = 15
    assert Mn(explorer) == approx(by_hand(3, d=15)) and "outside" not in words(explorer)


def test_pin_leaves_a_ghost_and_gives_each_change(explorer):
    labelled(explorer, "Pin").value = True
    labelled(explorer, "As").value = 4
    assert "+81.8 (+28%)" in words(explorer)  # 371.176 − 289.412
    assert 'class="ghost"' in part(explorer, "frame").value and "As = 3 in²" in words(explorer)
    labelled(explorer, "Reset").click()
    assert "ghost" not in part(explorer, "frame").value and not labelled(explorer, "Pin").value
    assert labelled(explorer, "As").value == 3 and Mn(explorer) == approx(by_hand(3))


def test_the_trend_follows_the_other_sliders_and_marks_the_present_point(explorer):
    explorer.trend("Mn", against="As")
    labelled(explorer, "fc").value = 6
    picture = explorer._view.still()
    (curve,), (point,) = picture.find("Mn"), picture.find("present")
    assert (curve.x[0], curve.x[-1]) == (1, 9)
    assert curve.y[:10] == approx(by_hand(curve.x[:10], fc=6))
    assert (*point.x, *point.y) == approx((3, by_hand(3, fc=6)))
    assert "rc-stale" not in part(explorer, "frame").value


def test_the_sheet_waits_until_the_slider_rests(explorer, monkeypatch):
    monkeypatch.setattr(explorer_module, "REST", 0.0)
    sheets = []
    part(explorer, "sheet").observe(lambda change: sheets.append(change.new), "value")

    async def drag():
        for value in (4, 5, 7, 9):
            labelled(explorer, "As").value = value
        assert not sheets and "614 kip-ft" in words(explorer)
        await asyncio.sleep(0.01)

    asyncio.run(drag())
    assert len(sheets) == 1 and "<mn>614</mn>" in sheets[0]


def test_the_chosen_part_of_a_long_sheet_stays_open():
    explorer = rc.explore(rc.design_beam(LOADED, "4 ksi", "60 ksi"), wD=(0, "3 kip/ft"))
    labelled(explorer, "Working").value = "Crack control"
    labelled(explorer, "wD").value = 2
    assert words(explorer, "sheet").startswith("Crack control")


def arm(As, d, fy="60 ksi"):
    a = As * rc.quantity(fy) / (0.85 * 4 * ksi * 12 * inch)
    return {"a": a, "Mn": As * rc.quantity(fy) * (d - a / 2), "shallow": a < d / 3, "steel": "mild"}


@pytest.mark.parametrize(
    "make",
    [
        lambda: rc.explore(rc.nominal_moment, B, As=STEEL, code=["318-14", "318-19"]),
        lambda: rc.explore(rc.analyze_beam(LOADED, B), x_1=("1 m", "5 m"), b=("10 in", "2 ft")),
        lambda: rc.explore(rc.average_inertia("9 in^4", "4 in^4"), mid=("5 in^4", "8 in^4")),
        lambda: rc.explore(arm, As=STEEL, d="21.5 in"),
    ],
)
def test_the_copied_python_gives_the_same_result(make):
    explorer = make()
    again = eval(explorer.python, {"rc": rc, "arm": arm})
    assert str(again) == str(explorer.result)


def test_a_saved_notebook_gets_a_picture_and_steady_text(explorer):
    data, metadata = explorer._repr_mimebundle_()
    assert data["image/png"].startswith("iVBOR") and metadata["image/png"]["alt"]
    by_area = rc.nominal_moment(B.replace(layers=["3 in^2 at 21.5 in"]))  # as the slider gives it
    assert data["text/plain"] == f"Sliders: As = 3 in²; fc = 4 ksi\n{by_area!r}"
    assert "application/vnd.jupyter.widget-view+json" in data


def test_a_function_of_your_own_gets_numbers_checks_and_a_trend():
    explorer = rc.explore(arm, As=STEEL, d="21.5 in").set(As="3 in^2")
    assert "4.412 in" in words(explorer) and "289.4 kip-ft" in words(explorer)
    assert "steel: mild" in words(explorer) and "rc-trend" in part(explorer, "frame").value
    assert "Not met: shallow" in words(explorer.set(As="5 in^2"))


def test_a_mistake_in_your_function_is_shown_in_place():
    explorer = rc.explore(lambda x: 1 / x, x=(0, 4))
    labelled(explorer, "x").value = 0
    assert "ZeroDivisionError" in words(explorer)
    labelled(explorer, "x").value = 4
    assert explorer.result == 0.25


def test_rebinding_a_name_later_does_not_reach_an_earlier_slider():
    notebook = {"d": 21.5 * inch}
    exec("def arm(a): return d - a / 2\ndef M(T, a): return T * arm(a)", notebook)
    explorer = rc.explore(notebook["M"], T=("100 kip", "200 kip"), a="3 in")
    exec("d = 2 * d\ndef arm(a): return a", notebook)
    assert explorer.set(T="120 kip").result == 2400 * kip * inch


def test_running_a_cell_again_closes_its_earlier_sliders(monkeypatch):
    counts, calls = [], []
    for run in range(5):
        monkeypatch.setattr(base, "running_cell", lambda run=run: ("a cell", run))
        explorer = rc.explore(lambda As: calls.append(As) or rc.nominal_moment(B), As=STEEL)
        counts.append(len(ipywidgets.widgets.widget._instances))
    calls.clear()
    labelled(explorer, "As").value += 0.25
    assert len(set(counts)) == 1 and len(calls) == 1


def test_moves_leave_no_results_behind(explorer):
    def results():
        gc.collect()
        return sum(issubclass(type(each), Result) for each in gc.get_objects())

    before = results()
    for i in range(30):
        labelled(explorer, "As").value = 1 + i / 4
    assert results() <= before


@pytest.mark.parametrize(
    ("given", "step", "start"),
    [
        (("3 ksi", "8 ksi"), 0.2, 5.4),
        (("50 kip-ft", "600 kip-ft"), 10, 330),
        (("300 mm", "0.9 m"), 20, 600),
        (("-100 kip", "100 kip", "25 kip"), 25, 0),
        ((0, "3 kip/ft"), 0.1, 1.5),
        ((0, 1), 0.025, 0.5),
        ((2, 6), 1, 4),
    ],
)
def test_steps_are_round(given, step, start):
    slider = labelled(rc.explore(lambda x: x, x=given), "x")
    assert (slider.step, slider.value) == (step, start)


def test_controls_start_where_the_result_stands():
    design = rc.design_flexure("200 kip-ft", "12 in", "21.3 in", "4000 psi", "60 ksi", bar="#8")
    explorer = rc.explore(design, d=("15 in", "30 in"), fc=["3 ksi", "4 ksi"], bar=["#7", "#8"])
    assert repr(explorer.result) == repr(design)


def test_menus_and_switches():
    sections = {"light": B, "heavy": B.replace(layers="4 #9 at 21.5 in")}
    explorer = rc.explore(
        rc.nominal_moment, section=sections, fc=("3 ksi", "8 ksi"), deduct_displaced=[False, True]
    )
    labelled(explorer, "section").label = "heavy"
    labelled(explorer, "deduct_displaced").value = False
    assert Mn(explorer) == approx(by_hand(4))
    assert explorer.result.call.arguments["deduct_displaced"] is False


def test_a_layer_by_its_symbols():
    explorer = rc.explore(rc.nominal_moment, B, n_bars=(2, 4), bar=["#8", "#9"], d="20 in")
    assert Mn(explorer.set(n_bars=4, bar="#8")) == approx(by_hand(3.16, d=20))
    two = B.replace(layers=["2 #4 at 2.5 in", "3 #9 at 21.5 in"])
    layers = rc.explore(rc.nominal_moment, two, As_2=STEEL).set(As_2="5 in^2").result.section.layers
    assert list(map(str, layers)) == ["2 #4 at 2.5 in", "5 in² at 21.5 in"]


def test_spaced_bars_keep_their_spacing():
    strip = B.replace(layers="#4 @ 6 in at 21.5 in")
    explorer = rc.explore(rc.nominal_moment, strip, d=("15 in", "22 in"), bar=["#4", "#5"])
    assert Mn(explorer.set(d="18 in", bar="#5")) == approx(by_hand(0.62, d=18))


def test_what_is_not_checked_is_said():
    def strength(x):
        sheet = Sheet("", "US")
        sheet.let("y", 2 * sheet.given("x", x, ""), "")
        sheet.unchecked("slenderness", "the length is not given")
        return sheet

    assert re.search("Not checked.*slenderness", words(rc.explore(strength, x=(1, 4))))


def test_in_negative_bending_d_is_the_d_on_the_sheet():
    negative = rc.nominal_moment(B.replace(layers="3 #9 at 2.5 in"), bending="negative")
    explorer = rc.explore(negative, d=("15 in", "22 in"))
    assert Mn(explorer) == approx(by_hand(3))
    assert Mn(explorer.set(d="18 in")) == approx(by_hand(3, d=18))


def test_a_tendon_by_its_symbols():
    section = B.replace(layers=[], tendons="4 x 0.5 in strands at 20 in", fse="150 ksi")
    explorer = rc.explore(lambda section: section.tendons[0].area, section, n_strands=(2, 8))
    assert explorer.set(n_strands=6).result.m_as("inch**2") == approx(0.918)


def test_loads_that_share_a_position_move_together():
    explorer = rc.explore(rc.analyze_beam, LOADED, x_1=(0, "20 ft"), PL_1=(0, "30 kip"), wD="0 klf")
    explorer.set(x_1="5 ft", PL_1="20 kip")
    assert explorer.result.Mu.m_as(kip * ft) == approx((1.2 * 5 + 1.6 * 20) * 5 * 15 / 20)


def test_a_triangular_load_stays_triangular():
    beam = rc.Beam("18 ft", live="0 to 2 kip/ft", dead="0 kip at 9 ft")
    (name,) = [n for n, part in inner_parts({"beam": beam}).items() if str(part.value)[:1] == "2"]
    explorer = rc.explore(rc.analyze_beam, beam, **{name: ("1 kip/ft", "4 kip/ft")})
    Mu = explorer.set(**{name: "3 kip/ft"}).result.Mu
    assert Mu.m_as(kip * ft) == approx(1.6 * 3 * 18**2 / (9 * 3**0.5), rel=1e-4)


def test_spans_move_one_at_a_time_or_together_and_each_has_a_switch():
    beam = rc.Beam(["20 ft", "20 ft"], live="1 kip/ft")
    explorer = rc.explore(rc.analyze_beam, beam, span=("10 ft", "30 ft"), live_on=[True, True])
    assert explorer.set(span="10 ft").result.Mu.m_as(kip * ft) == approx(1.6 * 10**2 / 8)
    labelled(explorer, "2").value = False
    assert explorer.result.Mu.m_as(kip * ft) == approx(1.6 * 49 / 512 * 10**2, rel=1e-4)
    one = rc.explore(rc.analyze_beam, beam, span_2=("10 ft", "30 ft")).set(span_2="25 ft")
    assert 'span=["20 ft", "25 ft"]' in one.python


@pytest.mark.parametrize(
    ("inputs", "message"),
    [
        ({}, "Nothing varies"),
        ({"Fc": ("3 ksi", "8 ksi")}, "did you mean fc"),
        ({"As_2": STEEL}, "no input named As_2"),
        ({"fc": (3, 8)}, "needs a unit"),
        ({"fc": ("3 ksi", 8)}, "needs a unit"),
        ({"fc": ("3 ksi", "8 in")}, "must be a stress"),
        ({"fc": ("8 ksi", "3 ksi")}, "low value to a higher"),
        ({"fc": ("3 ksi",)}, "not a range"),
        ({"fc": ("3 ksi", "8 ksi", "0 ksi")}, "greater than zero"),
        ({"fc": ("3 ksi", "8 ksi", "1e-9 ksi")}, "2,000 steps"),
        ({"bar": ("#7", "#9")}, "makes a menu"),
        ({"bar": []}, "1 to 100 choices"),
        ({"bar": range(10**12)}, "1 to 100 choices"),
        ({"As": STEEL, "n_bars": (2, 4)}, "follows from its bars"),
    ],
)
def test_a_bad_range_is_refused_with_its_cause(inputs, message):
    with pytest.raises(rc.InputError, match=message):
        rc.explore(rc.nominal_moment, B, **inputs)


@pytest.mark.parametrize(
    ("subject", "message"),
    [(B, "cannot be explored"), (rc.design_flexure, "needs Mu"), (lambda fc: None, "returns")],
)
def test_a_bad_subject_is_refused_with_its_cause(subject, message):
    with pytest.raises(rc.InputError, match=message):
        rc.explore(subject, fc=("3 ksi", "8 ksi"))


def test_a_users_words_stay_words():
    tag = '"><script>{x}'
    explorer = rc.explore(lambda x, y: {tag: x, "note": tag, tag * 2: False}, x=(1, 5), y=[tag, 2])
    explorer.pin().set(y=2).trend(against="y")
    labelled(explorer, "Python").value = True
    assert "<script" not in part(explorer, "frame").value + part(explorer, "source").value


def test_a_length_goes_to_the_beam_where_the_function_has_a_span_number_too():
    explorer = rc.explore(rc.deflection, LOADED, B, span=("15 ft", "30 ft")).set(span="25 ft")
    assert 'span="25 ft"' in explorer.python and explorer.error is None


def test_the_next_key_press_is_worked_ahead_and_a_change_of_mind_is_not_misread(monkeypatch):
    monkeypatch.setattr(explorer_module, "LULL", 0)
    explorer = rc.explore(rc.nominal_moment, B, As=("1 in^2", "5 in^2", "0.5 in^2"))
    study, worked = explorer._view.study, []
    draw = study.draw
    monkeypatch.setattr(study, "draw", lambda at: worked.append(at["As"]) or draw(at))

    async def press():
        for As in (3.5, 4, 3.5, 1):
            labelled(explorer, "As").value = As
            assert Mn(explorer) == approx(by_hand(As))
            await asyncio.sleep(0.001)

    asyncio.run(press())
    assert worked == [3.5, 4, 4.5, 3.5, 3, 1]  # 4 was ready; a jump foretells nothing


def test_both_neighbors_are_ready_before_the_first_key_press(monkeypatch):
    monkeypatch.setattr(explorer_module, "LULL", 0)
    explorer = rc.explore(rc.nominal_moment, B, As=("1 in^2", "5 in^2", "0.5 in^2"))

    async def press():
        part(explorer, "approached").click()
        await asyncio.sleep(0.001)
        monkeypatch.setattr(explorer._view.study, "draw", None)
        monkeypatch.setattr(view_module, "to_svg", None)
        labelled(explorer, "As").value = 2.5
        assert Mn(explorer) == approx(by_hand(2.5)) and "150 kip" in part(explorer, "frame").value
        explorer._moves += 1  # nothing more is worked ahead

    asyncio.run(press())
