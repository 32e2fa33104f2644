"""A worksheet with a failed line shows neither a pass nor a number that rests on that line."""

from rccourse.worksheet.notebook import Notebook


def worksheet(text):
    page = Notebook()
    page.run(f"%%calc mine\n{text}")
    return page.names["mine"]


def test_a_failed_line_withholds_the_pass():
    mine = worksheet("b = 12 in\nb >= 10*inch\nMn = b*nothing\nMn >= 100*kip*ft")
    assert not mine.ok
    assert "pass" not in repr(mine)


def test_a_refused_name_is_not_then_read_as_a_unit():
    mine = worksheet("m = 17.6\nrho = 0.2/m")
    assert "m is a unit" in repr(mine)
    assert "waits for m" in mine.missing["rho"]
