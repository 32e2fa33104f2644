"""Cracking and prestress: each coefficient, and each limit from both sides."""

import pytest
from by_hand import FROM, SI, UP_TO, US, either_side, passes, q, same, sheet, work

import rccourse as rc
from rccourse.aci import prestress, prestress_losses, service
from rccourse.aci.service import average_inertia

cases = pytest.mark.parametrize
BEAM = rc.Section("300 mm", "600 mm", "35 MPa", "420 MPa", ["3 x 25 mm at 540 mm"])


@cases(
    ("exposure", "inches", "mm"),
    [
        ("dry", 0.016, 0.41),
        ("moist", 0.012, 0.30),
        ("deicing", 0.007, 0.18),
        ("seawater", 0.006, 0.15),
        ("water-retaining", 0.004, 0.10),
    ],
)
def test_reasonable_crack_widths(exposure, inches, mm):
    for code, width in ((US, f"{inches} in"), (SI, f"{mm} mm")):
        assert same(rc.crack_width(BEAM, exposure, code=code).sheet["w_allowed"], width)


@cases(("months", "xi"), [(1.5, 0.5), (4.5, 1.1), (9, 1.3), (36, 1.7), (120, 2)])
def test_the_time_factor_between_the_rows_of_its_table(months, xi):
    assert same(work(service.time_factor, f"{months} months"), xi)


@cases(("ends", "average"), [([], 900), ([500], 700), ([500, 100], 600)])
def test_a_span_averages_its_middle_with_the_mean_of_its_ends(ends, average):
    found = work(average_inertia, "900 in^4", [q(f"{each} in^4") for each in ends])
    assert same(found, f"{average} in^4")


def test_metric_bar_spacing_under_thin_cover():
    assert same(work(service.bar_spacing_limit, "280 MPa", "20 mm", code=SI), "300 mm")


@cases(("fpy", "at_jack", "after"), [(200, 188, 164), (250, 216, 199.8)])
def test_strand_stress(fpy, at_jack, after):
    def allowed(rule):
        return lambda stress: passes(rule, stress, f"{fpy} ksi", "270 ksi", code="318-08")

    assert either_side(f"{at_jack} ksi", allowed(prestress.check_jacking)) == UP_TO
    assert either_side(f"{after} ksi", allowed(prestress.check_strand_after_transfer)) == UP_TO


def class_c(rise, code=US, with_bars=False):
    on = sheet(code)
    prestress.control_cracks(on, q(rise), q("2 in"), with_bars)
    return on


@cases(("code", "free", "most"), [(US, "20 ksi", "36 ksi"), (SI, "140 MPa", "250 MPa")])
def test_rise_in_strand_stress(code, free, most):
    assert either_side(free, lambda rise: "sp_max" in class_c(rise, code)) == FROM
    assert either_side(most, lambda rise: class_c(rise, code).ok) == UP_TO


@cases(("with_bars", "s"), [(False, "10 in"), (True, "12.5 in")])
def test_spacing_of_strands(with_bars, s):
    on = class_c("30 ksi", with_bars=with_bars)  # bars alone could be 15 in apart
    assert same(on["sp_max"], s) and s in on.not_checked[0][1]


def test_reserve_after_cracking():
    assert either_side(120, lambda phiMn: passes(prestress.check_reserve, phiMn, 100)) == FROM


def test_metric_shrinkage_and_relaxation():
    loss = work(prestress_losses.shrinkage, "200000 MPa", "127 mm", 50, code=SI)
    assert same(loss, "57.4 MPa")  # 8.2e-6 × 200,000 × 0.7 × 50
    loss = work(prestress_losses.relaxation, "1162.5 MPa", "1860 MPa", "100 MPa", code=SI)
    assert same(loss, "13.115 MPa")  # 0.625 fpu, so (34.5 − 4) × 0.43
