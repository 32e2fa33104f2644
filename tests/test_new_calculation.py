"""The first slips of someone writing a calculation get a message that says what to do."""

import pytest

import rccourse as rc
from rccourse.result import Result, calculation
from rccourse.sheet.sheet import Sheet


class Square(Result):
    pass


@calculation
def square(b):
    sheet = Sheet("Square")
    sheet.let("A", sheet.given("b", rc.quantity(b), "side") ** 2, "area")
    return Square(sheet)


@pytest.mark.parametrize("length", ["2 in", rc.quantity("2 in")], ids=["text", "quantity"])
def test_a_length_in_a_formula_must_be_a_symbol_or_a_constant(length):
    with pytest.raises(TypeError, match=r"sheet\.read.*constant"):
        square("3 in").sheet["b"] + length


def test_a_result_with_no_picture_says_so(tmp_path):
    with pytest.raises(NotImplementedError, match=r"Square needs a picture\(\)"):
        square("3 in").save(tmp_path / "square.html")


def test_only_a_public_calculation_has_a_problem_file(tmp_path):
    with pytest.raises(rc.InputError, match=r"there is no rc\.square"):
        square("3 in").save(tmp_path / "square.toml")
    assert not list(tmp_path.iterdir())
