"""Sliders on a student's own lines. Expected values are worked by hand from those lines."""

import re

import pytest
from explorer_parts import labelled, part, words
from IPython.utils.capture import capture_output
from pytest import approx

import rccourse as rc
from rccourse.widgets.sliders.explorer import Explorer

LOADS = """
L = 20 ft            # span
w = 2 kip/ft
Mu = w*L^2/8         # factored moment
"""
BEAM = """
n = 3
d = 20 in            # effective depth
fy = 60 ksi
As = n*1*inch^2
T = As*fy
phiMn = 0.9*T*(d - 2*inch)
phiMn >= loads.Mu
"""
DEPTH = ("6 in", "30 in")


@pytest.fixture
def beam():
    return rc.Worksheet(BEAM, {"loads": rc.Worksheet(LOADS)})


def lines(explorer):
    math = part(explorer, "frame").value.partition('class="rc-lines')[2].partition("rc-notes")[0]
    return re.sub("<.*?>", "", math)


def test_the_lines_that_depend_on_a_slider_follow_it(beam):
    explorer = rc.explore(beam, d=DEPTH)
    assert "243" in lines(explorer) and "✓" in words(explorer)
    assert list(explorer._view.envelope.headline) == ["phiMn"]
    assert part(explorer, "frame").value.count('class="row') == 2  # not As or T
    labelled(explorer, "Pin").value = True
    labelled(explorer, "d").value = 8
    assert "81" in lines(explorer) and "243" not in lines(explorer)
    assert "−162 (−67%)" in words(explorer) and "Not met" in words(explorer)
    assert explorer.python == "d = 8 in" and beam.d.m_as("inch") == 20
    assert "rc-trend" in part(explorer.trend(), "frame").value and "81" in lines(explorer)
    assert explorer._repr_mimebundle_()[0]["image/png"]


def test_a_count_a_menu_and_a_word():
    sheet = rc.Worksheet(
        'n = 3\nfy = 60 ksi\ntop = "no"\nT = n*fy*inch^2*(2 if top == "yes" else 1)'
    )
    explorer = rc.explore(sheet, n=(2, 6), fy=["40 ksi", "60 ksi"], top=["no", "yes"])
    assert labelled(explorer, "n").step == 1 and explorer.result.T.m_as("kip") == approx(180)
    assert explorer.set(n=5, fy="40 ksi", top="yes").result.T.m_as("kip") == approx(400)
    assert explorer.python == 'n = 5\nfy = 40 ksi\ntop = "yes"'


def test_one_item_of_a_vector_is_numbered_as_in_the_worksheet():
    explorer = rc.explore(rc.Worksheet("P = [10, 20]*kip\nR = sum(P)"), P_0=(0, "30 kip"))
    assert explorer.set(P_0="25 kip").result.R.m_as("kip") == approx(45)
    assert rc.Worksheet(f"{explorer.python}\nR = sum(P)").R.m_as("kip") == approx(45)


def test_a_plot_or_a_library_picture_follows_too():
    plotted = rc.Worksheet(f"{LOADS}\nM(x) = w*x*(L - x)/2\nplot(M, 0*ft, L)")
    explorer = rc.explore(plotted, L=("10 ft", "30 ft")).set(L="30 ft")
    marks = [mark for panel in explorer._view.picture.panels.values() for mark in panel.marks]
    assert max(mark.y.max() for mark in marks if mark.y.size) == approx(225, rel=1e-3)
    assert "225" in lines(explorer) and "<svg" in part(explorer, "frame").value

    call = 'section = rc.Section("12 in", "24 in", fc, "60 ksi", "3 #9 at 21.5 in")'
    sheet = rc.Worksheet(f"fc = 4 ksi\n{call}\nstrength = rc.nominal_moment(section)")
    explorer = rc.explore(sheet, fc=("3 ksi", "6 ksi")).set(fc="5 ksi")
    assert "3.529 in" in explorer._view.picture.alt and "296 kip-ft" in words(explorer)


def test_a_line_that_fails_under_a_slider_says_why():
    explorer = rc.explore(rc.Worksheet("x = 4.5\ny = sqrt(x)"), x=(-1, 9)).set(x=-1)
    assert explorer.result is None and "negative number" in words(explorer)
    assert "rc-dimmed" in part(explorer, "frame").value
    assert explorer.set(x=9).result.y == approx(3)


def test_only_an_input_can_vary(beam):
    with pytest.raises(rc.InputError, match=r"T: a formula works it out\. .* vary: n, d, fy"):
        rc.explore(beam, T=("1 kip", "9 kip"))


def test_a_sweep(beam):
    depth = rc.sweep(beam, d=("6 in", "12 in", "2 in"))
    assert depth.phiMn.m_as("kip*ft") == approx([54, 81, 108, 135])
    assert list(depth.ok) == [False, False, True, True]


@pytest.fixture
def run(shell):
    def run(cell, source):
        with capture_output():
            shell.run_cell(source, cell_id=cell).raise_error()

    run("import", "import rccourse as rc")
    run("loads", f"%%calc loads{LOADS}")
    run("beam", f"%%calc beam{BEAM}")
    return run


def test_sliders_follow_an_edit_and_keep_what_was_moved(run):
    run("sliders", f'rc.explore(beam, d={DEPTH}, L=("10 ft", "40 ft"))')
    explorer = Explorer._open[-1].pin().set(d="12 in", L="24 ft").trend("phiMn")
    assert "144" in lines(explorer)  # the line of the other worksheet, too
    run("beam", f"%%calc beam{BEAM.replace('n = 3', 'n = 4')}")
    assert "180 kip-ft" in words(explorer) and "−144 (−44%)" in words(explorer)
    assert "rc-trend" in part(explorer, "frame").value
    run("loads", f"%%calc loads{LOADS.replace('20 ft', '30 ft')}")
    assert labelled(explorer, "L").value == 30 and labelled(explorer, "d").value == 12

    view = explorer._view
    run("below", "%%calc beam\nT >= 1000*kip")
    assert explorer._view is view


@pytest.mark.parametrize(
    ("old", "new"), [("d = 20 in", "d = 2*10*ft/loads.L*inch"), ("T = As*fy", "T = As + fy")]
)
def test_no_old_number_outlives_a_slip(run, old, new):
    run("sliders", f"rc.explore(beam, d={DEPTH})")
    explorer = Explorer._open[-1]
    run("beam", f"%%calc beam{BEAM.replace(old, new)}")
    shown = "".join(getattr(child, "value", "") for child in explorer.children[1:])
    assert "243" not in shown + repr(explorer) and "✓" not in shown
    assert "These sliders wait" in shown or "every line needs a value" in shown
    run("beam", f"%%calc beam{BEAM}")
    assert "243" in lines(explorer)


def test_sliders_in_a_worksheets_own_cell_are_made_again(run):
    run("sliders", f"%%calc beam\nrc.explore(beam, d={DEPTH})")
    run("beam", f"%%calc beam{BEAM.replace('n = 3', 'n = 4')}")
    (explorer,) = Explorer._open
    assert "324" in lines(explorer)
