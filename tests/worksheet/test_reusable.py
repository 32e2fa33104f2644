"""The two worksheets to reuse, against worked examples that were recomputed independently."""

import re

import pytest
from lesson_cells import code_cells, play

from rccourse.classroom import content

FOLDER = content.folder("notebooks") / "worksheets"
B = {"cantilever": "True", "L": "14 ft", "wD": "0.5 kip/ft", "a": "[7, 14] ft"}
B |= {"PL": "[8, 5] kip", "t": "60 months"}
# The Mathcad e-book's examples A and B, with its slips corrected.
VALUES = {
    "loads.b": ("inch", 22, 14), "loads.h": ("inch", 36, 23), "loads.Vu": ("kip", 73.85, 34.835),
    "loads.Mu": ("kip*ft", 633.875, 299.845), "loads.Ma": ("kip*ft", 461.56, 207.87),
    "flexure.As_req": ("inch**2", 4.516, 3.782), "flexure.As": ("inch**2", 5, 4),
    "flexure.Mn": ("kip*inch", 9298.4, 4195.0), "stirrups.Vc": ("kip", 91.83, 35.42),
    "stirrups.s": ("inch", 12, 10), "deflection.kd": ("inch", 9.308, 7.562),
    "deflection.Icr": ("inch**4", 28491, 6996), "deflection.Ie_a": ("inch**4", 29962, 7084),
}  # fmt: skip
DEFLECTIONS = {
    ("318-14", False): ((0.3635, 0.2841, 0.6476, 1.169), (0.2713, 0.4638, 0.7351, 1.285)),
    ("318-14", True): ((0.2369, 0.4107, 0.6476, 1.120), (0.2257, 0.5094, 0.7351, 1.287)),
    ("318-19", True): ((0.3495, 0.3494, 0.6989, 1.249), (0.2529, 0.4828, 0.7356, 1.283)),
}


def worked(name, **inputs):
    """Runs all the cells, then retypes some inputs and runs that cell alone."""
    sources = code_cells(FOLDER / name)
    notebook, (place, source) = play(sources), list(sources.items())[1]
    for key, value in inputs.items():
        source, found = re.subn(rf"(?m)^{key} = [^#\n]*", f"{key} = {value} ", source)
        assert found == 1
    notebook.run(source, f"cell {place}")
    assert notebook.problems == []
    assert not any(each.sheet.warnings for each in notebook.worksheets.values())
    return notebook.worksheets


@pytest.mark.parametrize(("which", "inputs"), [(0, {}), (1, B)], ids="AB")
def test_changing_only_the_inputs_gives_each_example(which, inputs):
    sheets = worked("beam-design.ipynb", **inputs)
    for path, (unit, *expected) in VALUES.items():
        sheet, name = path.split(".")
        assert sheets[sheet][name].m_as(unit) == pytest.approx(expected[which], rel=3e-4), path
    assert sheets["cracks"].w.m_as("inch") == pytest.approx((0.0141, 0.0131)[which], abs=5e-5)
    assert [name for name, each in sheets.items() if not each.ok] == ["deflection"] * which
    for (edition, staged), expected in DEFLECTIONS.items():
        again = sheets["deflection"].call.again(edition=edition, staged=staged)
        found = [again[f"delta_{each}"].m_as("inch") for each in ("D", "L", "total", "LT")]
        assert found == pytest.approx(expected[which], rel=6e-4)
    (moment,) = sheets["loads"].picture().find("M")
    assert max(moment.y, key=abs) == pytest.approx((633.875, -299.845)[which], rel=1e-4)


def test_the_three_sections_of_a_tee():
    tee = worked("section-properties.ipynb")["tee"]
    assert tee.kd.m_as("inch") == pytest.approx([4.022, 2.134, 6.085], rel=3e-4)
    assert tee.Icr.m_as("inch**4") == pytest.approx([1382.1, 2714.4, 3116.5], rel=1e-4)
    assert tee.Mcr.m_as("kip*ft") == pytest.approx([99.92, 38.58, 99.92], rel=2e-4)
    assert tee.Ie_14.m_as("inch**4") == pytest.approx([14083, 6432, 14083], rel=2e-4)
    assert tee.Ie_19.m_as("inch**4") == pytest.approx([14083, 3272, 7213], rel=2e-4)
    assert tee.Ie_span_14.m_as("inch**4") == pytest.approx(10258, rel=1e-4)


def test_a_neutral_axis_in_the_flange_under_negative_moment():
    inputs = {"bf": "48 in", "hf": "6 in", "h": "8 in", "As_top": "[3, 3, 3] in^2"}
    inputs |= {"y_top": "[1.5, 1.5, 1.5] in", "As_bot": "[0, 1, 0] in^2", "y_bot": "[7, 7, 7] in"}
    tee = worked("section-properties.ipynb", wc="143.96 pcf", **inputs)["tee"]  # Ec = 3605 ksi
    assert tee.kd[0].m_as("inch") == pytest.approx(3.211, rel=3e-4)
    assert tee.Icr[0].m_as("inch**4") == pytest.approx(393.9, rel=3e-4)
