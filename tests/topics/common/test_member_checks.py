"""A pass means that it passes. Widths and covers here are worked by hand."""

import random
from collections import Counter

import plain_checks
import pytest

import rccourse as rc
from rccourse.aci.editions import EDITIONS
from rccourse.topics import article
from rccourse.units import ft, inch, kip

US = "4 ksi", "60 ksi"


def section(b, h, layers=(), **more):
    return rc.Section(f"{b} in", f"{h} in", **{"fc": US[0], "fy": US[1], **more}, layers=layers)


def failures(result):
    return {check.label for check in result.checks if not check.ok}


def not_checked(result):
    return {what for what, _ in result.sheet.not_checked}


BEAM = section(12, 24, "3 #9 at 21.5 in")
DOUBLY = ["4 #9 at 21.5 in", "2 #6 at 2.5 in"]


def test_an_ordinary_beam_passes_with_nothing_beside_its_verdict():
    result = rc.nominal_moment(BEAM)
    assert result.ok and not result.sheet.remarks
    assert result.sheet["cc"].quantity.m == pytest.approx(2.5 - 1.128 / 2)
    assert result.sheet["b_min"].quantity.m == pytest.approx(5 * 1.128 + 2 * 1.875)


def test_steel_given_by_area_passes_and_names_what_is_not_checked():
    result = rc.nominal_moment(section(12, 24, "3 in^2 at 21.5 in"))
    assert result.ok and "Not checked: cover and bar spacing" in repr(result)


# Each is a section that fails one check, and the change that its remedy asks for.
@pytest.mark.parametrize(
    ("bad", "label", "remedy", "mended"),
    [
        (section(10, 40, "7 #8 at 37 in"), "the bars fit", "to 17 in", {"b": "17 in"}),
        (
            section(10, 40, "3 #8 + 1 #6 at 37 in"),
            "the bars fit",
            "to 11 in",
            {"b": "11 in"},
        ),
        (
            section(12, 24, "3 #9 at 22 in"),
            "cover",
            "1.5 in of concrete",
            {"layers": "3 #9 at 21.5 in"},
        ),
        (
            section(12, 24, "3 in^2 at 23 in"),
            "cover",
            "inward",
            {"layers": "3 in^2 at 21.5 in"},
        ),
        (
            section(8, 24, ["20 in^2 at 21.5 in", "20 in^2 at 2.5 in"]),
            "there is room for this much steel",
            "Enlarge",
            {"b": "21 in"},
        ),
        (
            section(16, 36, "8 #9 at 30.1 in", bf="48 in", hf="6 in", box=True),
            "the bars fit",
            "to 24 in",
            {"b": "24 in"},
        ),
        (BEAM.replace(side_cover="1 in"), "cover", "inward", {"side_cover": "2 in"}),
        (
            section(14, 24, "3 #9 at 21.5 in", stirrup="#5"),
            "cover to the #5 stirrups",
            "inward",
            {"layers": "3 #9 at 21.25 in"},
        ),
        (
            section(12, 24, ["2 #8 at 21.5 in", "2 #8 at 20 in"]),
            "the layers are apart",
            "1 in clear",
            {"layers": ["2 #8 at 21.5 in", "2 #8 at 19.5 in"]},
        ),
        (
            section(12, 24, "3 #9 at 5 in", fc="12 ksi", bf="70 in", hf="8 in"),
            "steel on the tension side",
            "near the bottom",
            {"layers": "3 #9 at 21.5 in"},
        ),
        (
            BEAM.replace(bf="144 in", hf="4 in"),
            "flange width for its thickness",
            "76 in",
            {"bf": "76 in"},
        ),
        (
            section(12, 24, DOUBLY, ties="#3 at 20 in"),
            "tie spacing",
            "12 in apart",
            {"ties": "#3 at 12 in"},
        ),
        (
            section(12, 24, "2 #8 at 21.5 in", fc="2 ksi"),
            "minimum concrete strength",
            "stronger",
            {"fc": "2.5 ksi"},
        ),
        (
            section(12, 24, "2 #6 at 21.5 in", fy="120 ksi"),
            "maximum yield strength",
            "100 ksi",
            {"fy": "100 ksi"},
        ),
        (
            section(12, 24, bars=[f"#9 at ({x} in, 21.5 in)" for x in (-1.5, 0, 1.5)]),
            "the bars fit",
            "1.128 in clear",
            {"bars": [f"#9 at ({x} in, 21.5 in)" for x in (-2.26, 0, 2.26)]},
        ),
        (
            section(12, 24, bars=[f"#9 at ({x} in, 21.5 in)" for x in (-5, 0, 5)]),
            "cover",
            "inward",
            {"bars": [f"#9 at ({x} in, 21.5 in)" for x in (-3.5, 0, 3.5)]},
        ),
        (
            section(12, 6, "#5 @ 15 in at 4.9 in"),
            "bar spacing for crack control",
            "12 in apart",
            {"layers": "#4 @ 12 in at 5 in"},
        ),
        (
            section(12, 8, "#3 @ 12 in at 7 in"),
            "minimum reinforcement",
            "closer spacing",
            {"layers": "#3 @ 7 in at 7 in"},
        ),
    ],
)
def test_a_bad_section_fails_and_its_remedy_mends_it(bad, label, remedy, mended):
    result = rc.nominal_moment(bad)
    assert failures(result) == {label}
    assert remedy in next(check.remedy for check in result.checks if not check.ok)
    assert rc.nominal_moment(bad.replace(**mended)).ok


def test_stirrups_a_little_short_of_cover_are_a_warning():
    result = rc.nominal_moment(BEAM.replace(stirrup="#4"))  # 2.5 − 0.564 − 0.5 = 1.436 in
    assert result.ok and "1.436 in of cover to #4 stirrups" in result.sheet.warnings[0]


def test_a_trace_of_axial_load_does_not_excuse_a_beam_from_its_minimum():
    light = section(12, 24, "0.4 in^2 at 21.5 in")
    assert failures(rc.nominal_moment(light, P="0.01 kip")) == {"minimum reinforcement"}


def test_a_balanced_guess_gets_the_checks_of_the_exact_answer():
    heavy = section(12, 24, "6 in^2 at 21.5 in")
    exact = rc.nominal_moment(heavy, P="20 kip")
    assert failures(exact) == {"ductile enough for a beam"}
    assert failures(exact.call.again(c=exact.c)) == failures(exact)
    with pytest.raises(rc.InputError, match="beyond the section's capacity"):
        exact.call.again(P="5000 kip", c="7 in")


def test_a_guess_that_is_close_enough_cannot_flatter_a_section():
    exact = rc.nominal_moment(BEAM)
    guessed = exact.call.again(c=exact.c * 1.004, Mu=exact.phiMn * 1.0005)
    assert guessed.phiMn > exact.phiMn * 1.0005 and failures(guessed) == {"flexural strength"}


def test_a_large_crushing_strain_cannot_make_a_section_ductile():
    heavy = section(12, 24, "6 in^2 at 21.5 in", eps_cu=0.006)
    assert failures(rc.nominal_moment(heavy)) == {"ductile enough for a beam"}
    assert rc.nominal_moment(BEAM.replace(eps_cu=0.004)).ok


@pytest.mark.parametrize(
    ("column", "P", "word"),
    [
        (section(16, 16, ["4 in^2 at 2.5 in", "4 in^2 at 13.5 in"], ties="#3 at 30 in"), 0, "tie"),
        (section(12, 12, bars="24 #6 around at 2.5 in"), 0, "spacing"),
        (section(16, 16, bars="8 #9 around at 2.5 in"), 1100, "axial"),  # Pn,max is 1058.6 kip
        (section(20, 20, bars="4 #8 around at 2.5 in"), 0, "minimum column"),  # 0.79%
        (section(20, 20, ["2 #8 at 2.5 in", "2 #8 at 17.5 in"]), 50, "minimum column"),
    ],
)
def test_a_column_is_held_to_a_column_s_rules(column, P, word):
    assert any(word in label for label in failures(rc.nominal_moment(column, P=P * kip or None)))


def test_member_overrules_the_guess_but_not_the_axial_load():
    square = section(20, 20, ["2 #8 at 2.5 in", "2 #8 at 17.5 in"])
    assert rc.nominal_moment(square).ok and not rc.nominal_moment(square, member="column").ok
    assert rc.nominal_moment(square, P="50 kip", member="beam").ok
    assert failures(rc.nominal_moment(square, P="400 kip", member="beam")) == {
        "axial load small enough for a beam or slab"
    }
    with pytest.raises(rc.InputError, match="spacing"):
        rc.nominal_moment(section(12, 6, "#4 @ 12 in at 5 in"), member="beam")


def test_a_strip_of_slab():
    # As = 0.2 in², a = 12/40.8 in, and the minimum is 0.0018 × 12 × 6.
    strip = section(12, 6, "#4 @ 12 in at 5 in")
    result = rc.nominal_moment(strip)
    assert result.ok and result.Mn.m == pytest.approx(5 - 6 / 40.8)
    assert result.sheet["As_min"].quantity.m == pytest.approx(0.1296)
    assert rc.nominal_moment(strip.replace(b="30 in")).Mn.m == pytest.approx(2.5 * result.Mn.m)
    assert repr(strip.replace(layers="#4 at 12 in o.c. at 5 in")) == repr(strip)
    assert repr(rc.Section(**strip.inputs())) == repr(strip)
    with pytest.raises(rc.InputError, match="#4 @ 12 in at 5 in"):
        section(12, 6, "#4 @ 12 in")


def test_a_layer_of_mixed_bars_is_worked_as_one():
    result = rc.nominal_moment(section(12, 24, "2 #9 + 1 #8 at 21.5 in"))
    assert result.ok and "a = As fy / (0.85 fc b)" in str(result)
    assert result.Mn.m == pytest.approx(167.4 * (21.5 - 167.4 / 81.6) / 12)


@pytest.mark.parametrize(
    ("b", "more", "code", "taken"),
    [
        ("12 in", {}, "318-19", ""),
        ("12 in", {}, "318M-19", "metric bar, 0.374 in"),
        ("300 mm", {}, "318M-19", "metric bar, 9.5 mm"),
        ("300 mm", {}, "318-19", "inch-pound bar, 32.3 mm"),
        ("300 mm", {"layers": "3 #25 at 540 mm", "stirrup": "#10"}, "318M-19", ""),
        ("12 in", {"layers": "3 #8 at 20 in", "stirrup": "#10"}, "318-19", "inch-pound bar"),
    ],
)
def test_a_number_10_that_could_be_the_other_bar_is_pointed_out(b, more, code, taken):
    rest = ("24 in", *US) if "in" in b else ("600 mm", "28 MPa", "420 MPa")
    beam = rc.Section(b, *rest, **{"layers": "3 #10 at 540 mm", **more})
    said = [text for text in rc.nominal_moment(beam, code=code).sheet.warnings if "#10 is" in text]
    assert len(said) == bool(taken) and all(taken in text for text in said)


def test_a_masonry_sheet_cites_its_own_basis():
    wall = section(8, 24, "1 #6 at 20 in", fc="2 ksi", material="concrete masonry")
    sheet = str(rc.nominal_moment(wall, P="10 kip"))
    assert "(TMS 402)" in sheet and "ACI" not in sheet and "[22." not in sheet


@pytest.mark.parametrize("code", ["ACI 318-25", "318M-25", "aci 318-2025"])
def test_318_25_is_refused_plainly(code):
    with pytest.raises(rc.InputError, match=r"not supported.*one-way shear, hooked bars and prest"):
        rc.nominal_moment(BEAM, code=code)


def test_the_article_follows_the_sound_of_a_number():
    words = ["8 in", "11 in", "18 in", "18.5 in", "800 mm", "12 in", "110 mm", "180 mm", "#8"]
    assert [article(each).split()[0] for each in words] == ["an"] * 5 + ["a"] * 4
    assert article("18 in beam", capital=True) == "An 18 in beam"


def test_a_design_without_cover_fails_and_the_remedy_mends_it():
    design = rc.design_flexure("250 kip-ft", "14 in", "23.3 in", *US, h="24 in")
    assert failures(design) == {"cover"} and design.bars is None
    assert design.call.again(d="21.5 in").ok


def test_a_search_that_finds_nothing_never_passes():
    design = rc.design_flexure("10 kip-ft", "8 in", "5 in", *US, compression_steel="2 #8")
    assert design.bars is None and not design.ok


def test_a_design_warns_of_its_spacing_and_accepts_other_adequate_bars():
    design = rc.design_flexure("160 kip-ft", "16 in", "21 in", "3 ksi", "60 ksi")
    assert str(design.bars) == "2 #9" and "crack control allows 8.91 in" in repr(design)
    for bars in ("3 #8", "2 #8 + 1 #6"):
        own = design.call.again(bars=bars)
        assert own.ok and str(own.bars) == bars and not own.sheet.remarks
    assert own.As.m == pytest.approx(2.02)
    assert "more than is needed: 2 #9 would do" in repr(design.call.again(bars="4 #9"))
    assert len(design.call.again(bars="10 #5").section.layers) == 2
    for bars, more, label in [
        ("2 #8", {}, "flexural strength"),
        ("4 #11", {}, "ductile enough for a beam"),
        ("20 #4", {}, "the bars fit"),
        ("1 #14", {}, "a bar for each corner of the stirrups"),
        ("2 #9", {"crack_control": True}, "bar spacing"),
        ("3 #8", {"exposure": "moist"}, "crack width"),
    ]:
        assert failures(design.call.again(bars=bars, **more)) == {label}
    for bars in ("#8", "3", 3, "2 in^2", "3 #8 +", "3 #8 at 21 in"):
        with pytest.raises(rc.InputError, match="bars"):
            design.call.again(bars=bars)


@pytest.mark.parametrize("flange", [{}, {"bf": "40 in", "hf": "3 in"}])
def test_the_depth_that_a_remedy_names_is_the_least_that_is_big_enough(flange):
    small = rc.design_flexure("1500 kip-ft", "12 in", "20 in", *US, **flange)
    d = int(small.checks[0].remedy.split("must be ")[1].split()[0])
    for depth in (d, d - 1):
        short = "the section is big enough" in failures(small.call.again(d=depth * inch))
        assert short == (depth < d)


def awkward(draw):
    """Sizes and materials, mostly ordinary."""
    b, h = draw.choice([8, 10, 12, 14, 18, 30]), draw.choice([10, 16, 24, 24, 32, 44])
    given = {
        "fc": f"{draw.choice([2, 3, 4, 4, 5, 5, 8, 12])} ksi",
        "fy": draw.choice(["40 ksi", "60 ksi", "60 ksi", "420 MPa", "80 ksi", "100 ksi"]),
    }
    if draw.random() < 0.3:
        given |= {
            "bf": f"{b + draw.choice([4, 24, 48, 90])} in",
            "hf": draw.choice(["3 in", "5 in"]),
        }
    if draw.random() < 0.2:
        given["side_cover"] = draw.choice(["1 in", "1.9 in", "3 in"])
    return b, h, h - draw.choice([0.9, 1.9, 2.2, 2.5, 2.5, 3, 3, 4]), given


def some_bars(draw):
    return f"{draw.choice([1, 2, 2, 3, 3, 4, 6])} #{draw.choice([4, 5, 6, 7, 8, 9, 10, 11])}"


def any_analysis(draw):
    b, h, d, given = awkward(draw)
    member, P = draw.choice(["beam", "beam", "slab", "column"]), None
    bending = draw.choice(["positive", "positive", "negative"])
    layers = [(draw.choice([some_bars(draw), f"{b * h * draw.uniform(0.001, 0.03)} in^2"]), d)]
    if member == "slab":
        b, h, given = 12, draw.choice([4, 6, 9]), {"fc": given["fc"], "fy": given["fy"]}
        bars = f"#{draw.randint(3, 7)} @ {draw.choice([1.5, 4, 6, 8, 12, 16])} in"
        layers = [(bars, h - draw.choice([0.8, 1.1, 1.25, 1.5, 2.5]))]
    elif member == "column":
        h = draw.choice([b, 2 * b])
        layers, P = [(layers[0][0], y) for y in (2.5, h - 2.5)], draw.uniform(0, 4) * b * h * kip
        given = {"fc": given["fc"], "fy": given["fy"]}
    elif draw.random() < 0.5:
        layers.append((some_bars(draw), draw.choice([d, d - 1.5, d - 2.5, 1.5, 2.5, 2.5])))
    if member != "slab" and draw.random() < 0.3:
        given["ties"] = f"#3 at {draw.choice([6, 12, 24])} in"
    layers = [(steel, (y if bending == "positive" else h - y) * inch) for steel, y in layers]
    Mu = draw.uniform(0, 0.7) * b * h**2 / 12 * kip * ft * (0.3 if member != "beam" else 1)
    return section(b, h, layers, **given), member, {"Mu": Mu, "bending": bending, "P": P}


@pytest.mark.parametrize("code", EDITIONS)
def test_whenever_an_analysis_passes_the_plain_rules_agree(code, trials=70):
    draw, verdicts = random.Random(code), Counter()
    for _ in range(trials):
        try:
            given, member, loads = any_analysis(draw)
            result = rc.nominal_moment(given, **loads, member=member, code=code)
        except rc.InputError:  # such as bars that overlap
            continue
        if draw.random() < 0.3:
            result = result.call.again(c=result.c * draw.uniform(0.996, 1.004))
        verdicts[result.ok] += 1
        assert all(check.remedy for check in result.checks if not check.ok)
        if result.ok:
            assert not plain_checks.failures(given, **loads, member=member, code=code), result.call
    assert min(verdicts[True], verdicts[False]) >= 3


@pytest.mark.parametrize("code", EDITIONS)
def test_whenever_a_design_passes_it_has_bars_and_the_plain_rules_agree(code, trials=20):
    draw, verdicts = random.Random(code), Counter()
    for _ in range(trials):
        b, h, d, given = awkward(draw)
        Mu = draw.choice([1, 1, -1]) * draw.uniform(0.01, 0.9) * b * d**2 / 12 * kip * ft
        given["compression_steel"] = draw.choice([False, False, True, "2 #8"])
        given["bars"] = draw.choice([None, None, some_bars(draw), f"2 #7 + {some_bars(draw)}"])
        design = rc.design_flexure(
            Mu, b * inch, d * inch, h=h * inch, **given, choices=2, code=code
        )
        verdicts[design.ok] += 1
        assert all(check.remedy for check in design.checks if not check.ok)
        if design.ok:
            bending = "positive" if Mu.m > 0 else "negative"
            assert design.bars and design.section in [each.section for each in design.choices]
            for each in design.choices:
                broken = plain_checks.failures(each.section, Mu, bending=bending, code=code)
                assert not broken, design.call
    assert min(verdicts[True], verdicts[False]) >= 2


def test_the_plain_rules_can_fail():
    def broken(given, Mu=None):
        return plain_checks.failures(given, Mu)

    assert broken(BEAM, 260 * kip * ft) == set()  # φMn = 0.9 × 180 × (21.5 − 2.206)/12 = 260.5
    assert broken(BEAM, 261 * kip * ft) == {"strength"}
    assert broken(section(10, 24, "7 #8 at 23 in")) == {"ductility", "cover", "fit"}
    assert broken(section(12, 24, "2 #4 at 21.5 in")) == {"minimum reinforcement"}
