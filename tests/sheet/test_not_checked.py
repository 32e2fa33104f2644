"""What could not be checked is named beside the verdict."""

from rccourse.sheet import html, text
from rccourse.sheet.sheet import Sheet


def test_one_line_names_what_was_not_checked_in_a_sheet_and_its_parts():
    whole, part = Sheet("Beam"), Sheet("Flexure")
    part.unchecked("bar spacing", "no bar size was given")
    part.unchecked("cover", "no bar size was given")
    whole.unchecked("torsion", "it is outside the course")
    whole.include(part, "Midspan")
    whole.include(part, "Support")
    line = (
        "Not checked: torsion (it is outside the course); "
        "bar spacing and cover (no bar size was given)."
    )
    assert line in text.verdict(whole, []) and line in html.verdict(whole, [])
    assert whole.ok and not whole.warnings
    whole.settled("cover", "bar spacing")
    assert whole.not_checked == (("torsion", "it is outside the course"),)
