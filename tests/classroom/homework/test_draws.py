import hashlib

import pytest

import rccourse as rc
from rccourse.classroom.homework.draws import Draw


def test_the_recipe_is_fixed_for_ever():
    """Worked here from its description, so that a change to the package cannot go unseen."""
    draw = Draw(("quiz", "2027-spring", "101", "1"), attempt=0)
    for place in (1, 2, 3):
        text = f'["quiz","2027-spring","101","1",0,{place}]'
        expected = int(hashlib.sha256(text.encode()).hexdigest(), 16) % 1000
        assert draw.between(0, 999) == expected


def drawn(*bounds, **step):
    draw = Draw(("seed",), 0)
    return {draw.between(*bounds, **step) for _ in range(100)}


def test_draws_are_the_multiples_of_the_step_with_both_ends():
    assert drawn(2, 4) == {2, 3, 4}
    assert drawn(0.1, 0.3, step=0.1) == {0.1, 0.2, 0.3}
    assert drawn("1%", "2%", step="0.5%") == {0.01, 0.015, 0.02}
    assert {str(b) for b in drawn("11 in", "1.5 ft", step="3 in")} == {
        *("12.0 in", "15.0 in", "18.0 in")
    }
    assert {fc.m_as("psi") for fc in drawn("4 ksi", "5 ksi", step="1000 psi")} == {4000, 5000}


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("12 in", "18 in"), "like units"),
        (("12 in", "18 ksi", "1 in"), "like units"),
        (("18 in", "12 in", "1 in"), "no multiple"),
        (("12 in", "18 in", "0 in"), "greater than zero"),
    ],
)
def test_bad_ranges(arguments, cause):
    with pytest.raises(rc.InputError, match=cause):
        drawn(*arguments)


def test_samples_give_other_numbers():
    first, again, other = (
        next(rc.Assignment(sample=sample).draws()).between(1, 10**9) for sample in (1, 1, 2)
    )
    assert first == again != other
