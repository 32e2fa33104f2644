"""The code's coefficients, its conditions on them, and the exact values beside them."""

import numpy as np
import pytest
from figure_checks import assert_legible
from read_back import assert_reads_back

import rccourse as rc


def beam(*spans, **changes):
    given = {"dead": "1 kip/ft", "live": "0.5 kip/ft"} | changes  # wu = 2 kip/ft
    return rc.Beam([f"{L} ft" for L in spans], **given)


def divisors(moments, L):
    return [round(2 * L**2 / M.m, 6) if M.m else None for M in moments]


@pytest.mark.parametrize(
    ("spans", "given", "hogging", "sagging"),
    [
        ([20] * 2, {}, [None, 9, None], [11, 11]),
        ([20] * 3, {"ends": "spandrel"}, [24, 10, 10, 24], [14, 16, 14]),
        ([20] * 4, {"ends": "column"}, [16, 10, 11, 10, 16], [14, 16, 16, 14]),
        ([10] * 3, {"slab": True}, [None, 12, 12, None], [11, 16, 11]),
        ([11] * 3, {"slab": True}, [None, 10, 10, None], [11, 16, 11]),
    ],
)
def test_the_table(spans, given, hogging, sagging):
    result = rc.moment_coefficients(beam(*spans), **given)
    assert result.ok
    assert divisors(result.hogging, spans[0]) == hogging
    assert divisors(result.sagging, spans[0]) == sagging
    assert result.Vu.m == pytest.approx(1.15 * spans[0])


def test_a_fixed_end_is_taken_to_be_at_a_column():
    result = rc.moment_coefficients(beam(20, 20, right="fixed"))
    assert divisors(result.hogging, 20) == [None, 9, 16]
    assert divisors(result.sagging, 20) == [11, 14]


def test_clear_spans_are_averaged_at_a_support_and_the_exact_value_is_at_its_face():
    result = rc.moment_coefficients(beam(21, 21), support_width="12 in")
    assert result.hogging[1].m == pytest.approx(2 * 20**2 / 9)
    at_face = 2 * (20.5**2 / 2 - 3 / 8 * 21 * 20.5)
    assert f"{at_face:.4g} kip-ft" in str(result)
    unequal = rc.moment_coefficients(beam(21, 25), support_width="12 in")
    assert unequal.hogging[1].m == pytest.approx(2 * 22**2 / 9)
    assert assert_reads_back(unequal.sheet) > 10


def test_dead_load_alone_can_govern():
    assert rc.moment_coefficients(beam(20, 20, live=())).wu.m == pytest.approx(1.4)


@pytest.mark.parametrize(
    ("given", "failed", "has_values"),
    [
        (beam(20, 24, live="3 kip/ft"), None, True),
        (beam(20, 24.1), "within 20%", True),
        (beam(20, 20, live="3.1 kip/ft"), "three times", True),
        (beam(20, 20, dead=()), "three times", True),
        (beam(20), "two or more", False),
        (beam(20, 20, 6, right="free"), "overhangs", False),
        (beam(20, 20, live="5 kip at 10 ft"), "point load", False),
        (beam(20, 20, live="1 kip/ft from 0 ft to 20 ft"), "partial load", False),
    ],
)
def test_each_condition_is_checked(given, failed, has_values):
    result = rc.moment_coefficients(given)
    failures = [check.label for check in result.checks if not check.ok]
    assert [failed in label for label in failures] == [True] * bool(failed)
    assert bool(result.hogging) == has_values
    assert result.picture().alt


def test_the_picture_marks_each_estimate_on_its_own_side():
    result = rc.moment_coefficients(beam(20, 20, 20))
    picture = result.picture()
    y = np.concatenate([mark.y for mark in picture.find("estimate")])
    assert y == pytest.approx(800 / np.array([-10, -10, 11, 16, 11]))
    assert_legible(picture)
