"""What lessons 00 and 04 to 07 say will happen when a slider moves."""

from itertools import pairwise

import pytest

import rccourse as rc

A = rc.Beam("30 ft", dead="1.5 kip/ft", live=["20 kip at 10 ft", "20 kip at 20 ft"])
B = rc.Beam("14 ft", "cantilever", dead="0.5 kip/ft", live=["8 kip at 7 ft", "5 kip at 14 ft"])
SECTION_A = rc.Section("22 in", "36 in", "4 ksi", "60 ksi", ["5 #9 at 33 in"], side_cover="2.5 in")


def failures(result):
    return {check.label for check in result.checks if not check.ok}


def test_a_deeper_beam_raises_its_own_moment():
    beam = rc.Beam("20 ft", dead="1 kip/ft")
    shallow, deep = (
        rc.analyze_beam(beam, rc.Section("12 in", f"{h} in", "4 ksi", "60 ksi")) for h in (12, 36)
    )
    assert deep.Ma > shallow.Ma


def test_top_bars_cut_creep_and_hardly_the_live_deflection():
    few, many = (
        rc.deflection(A, SECTION_A.replace(layers=["5 #9 at 33 in", f"{As} in^2 at 3 in"]))
        for As in (0.5, 6)
    )
    assert many.live / few.live > 0.92 and many.long_term / few.long_term < 0.8


def test_doubling_the_span_cracks_the_joist():
    slim = rc.Section("12 in", "20 in", "4 ksi", "60 ksi", ["3 #8 at 17.5 in"])
    sag = {
        L: rc.deflection(rc.Beam(f"{L} ft", dead="0.4 klf", live="0.4 klf"), slim)
        for L in range(12, 31)
    }
    assert sag[12].Ie.m == pytest.approx(8000) and sag[24].Ie.m < 4000
    assert (sag[24].total / sag[12].total).m == pytest.approx(36, abs=0.5)
    assert sag[24].ok and failures(sag[25]) == {"long-term deflection"}


def test_more_bars_and_less_cover_give_finer_cracks():
    def cracks(layer):
        return rc.crack_width(SECTION_A.replace(layers=[layer]))

    assert [cracks(f"{bars} at 33 in").ok for bars in ("3 #11", "5 #9", "8 #7")] == [
        False,
        True,
        True,
    ]
    assert "bar spacing" in failures(cracks("5 #9 at 30 in"))


def test_stronger_steel_fails_both_crack_checks():
    offer = SECTION_A.replace(fy="80 ksi", layers=["3 #10 at 33 in"])
    assert failures(rc.crack_width(offer)) == {"crack width", "bar spacing"}
    assert rc.nominal_moment(offer).Mn >= rc.nominal_moment(SECTION_A).Mn
    many = offer.replace(layers=["9 #6 at 33 in"])
    assert "bar spacing" not in failures(rc.crack_width(many))
    assert rc.deflection(A, many).total > rc.deflection(A, SECTION_A).total


def test_only_depth_mends_beam_b():
    def design(h=23, b=14, fc=4):
        return rc.design_beam(B, f"{fc} ksi", "60 ksi", b=f"{b} in", h=f"{h} in")

    assert failures(design(h=24)) == {"long-term deflection"}
    deeper = [design(h=h) for h in range(23, 39)]
    assert [each.ok for each in deeper].index(True) == 10
    assert "It is only just over." in repr(deeper[9])
    assert any(b.deflection.long_term > a.deflection.long_term for a, b in pairwise(deeper))
    assert not any(design(b=b, fc=fc).ok for b, fc in ((24, 4), (14, 8)))


def test_moist_air_gives_your_own_beam_more_and_smaller_bars():
    beam = rc.Beam("24 ft", dead="1.2 kip/ft", live=["0.8 kip/ft", "10 kip at 8 ft"])
    dry, moist = (rc.design_beam(beam, "4 ksi", "60 ksi", exposure=e) for e in ("dry", "moist"))
    assert moist.ok and moist.flexure.bars.count >= 2 * dry.flexure.bars.count


def test_a_shallower_beam_a_fails_in_deflection_first():
    found = [
        failures(rc.design_beam(A, "4 ksi", "60 ksi", b="22 in", h=f"{h} in"))
        for h in range(36, 19, -1)
    ]
    sags = {"long-term deflection"}
    assert found[:13] == [set()] * 3 + [sags, set()] + [sags] * 8
    assert found[-1] == {"the section is big enough"}
