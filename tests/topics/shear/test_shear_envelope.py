"""Live load on part of a span: published envelopes, and layouts that are given to be checked."""

import pytest
from pytest import approx

import rccourse as rc

# McCormac & Brown, Design of Reinforced Concrete, 9th ed., Examples 8.3 and 8.5: a 14 ft clear
# span with 4 kip/ft of dead load, which includes this section's 0.375 kip/ft, and 6 kip/ft live.
SECTION = rc.Section("15 in", "24 in", "4 ksi", "60 ksi", ["4 #9 at 22.5 in"])
ENVELOPE = rc.Beam("14 ft", dead="3.625 klf", live="6 klf")
# Example 8.3 has the same 14.4 kip/ft on the whole span, as dead load alone would be.
FULL_LOAD = rc.Beam("14 ft", dead=f"{14.4 / 1.4 - 0.375} klf")


def zones(beam=ENVELOPE, **more):
    return rc.stirrup_zones(beam, SECTION, code="ACI 318-11", **more)


def ends_at_4_in(x):
    return [
        f"#3 at 4 in from 0 to {x} ft",
        f"#3 at 9 in from {x} to {14 - x} ft",
        f"#3 at 4 in from {14 - x} to 14 ft",
    ]


@pytest.mark.parametrize(
    ("beam", "Vu", "Vs", "s", "x_for_9_in"),
    [(ENVELOPE, 78.3, 61.709, 4.81, 3.67), (FULL_LOAD, 73.8, 55.709, 5.33, 3.058)],
)
def test_the_published_examples(beam, Vu, Vs, s, x_for_9_in):
    layout = zones(beam)
    at_d = layout.critical
    found = (layout.Vu.m, 0.75 * at_d.Vc.m, at_d.Vs_required.m, at_d.s_required.m, at_d.s_max.m)
    assert found == approx((Vu, 32.018, Vs, s, 11.25), rel=2e-3)
    assert zones(beam, stirrups=ends_at_4_in(x_for_9_in + 0.01)).ok
    assert not zones(beam, stirrups=ends_at_4_in(x_for_9_in - 0.01)).ok


def test_the_sheet_shows_the_straight_line():
    sheet = zones().sheet
    assert [sheet[name].quantity.m for name in ("Vu_end", "Vu_mid")] == approx([100.8, 16.8])
    assert sheet.steps["Vu"].origin == "formula"


def test_dead_load_alone_can_govern_the_critical_section():
    light = zones(ENVELOPE.replace(live="0.1 klf"))
    assert light.Vu.m == approx(1.4 * 4 * (7 - 22.5 / 12)) and light.ok


def test_heavy_live_load_needs_stirrups_nearly_to_midspan():
    # The web may take 25.05 kip alone. With live load only to the right of x, the shear is
    # 1.92 (15 − x) + 4.8 (30 − x)²/60, which falls to that at x = 13.38 ft.
    section = rc.Section("16 in", "36 in", "4 ksi", "60 ksi", ["6 #9 at 33 in"])
    layout = rc.stirrup_zones(rc.Beam("30 ft", dead="1 klf", live="3 klf"), section)
    assert layout.ok and all(zone.s or zone.start.m > 13.38 for zone in layout.zones)
    old = ["#3 at 7 in from 0 to 11.67 ft", "#3 at 7 in from 18.33 to 30 ft"]
    checked = layout.call.again(stirrups=old)
    assert checked.sheet.conclusion.endswith("not adequate in shear from 11.67 ft to 18.33 ft.")
    assert checked.working.phiVn.quantity.m == approx(25.05, abs=0.01)


def test_the_live_load_that_a_layout_can_carry():
    # φVn = 32.02 + 0.75 × 0.22 × 60 × 22.5/6 = 69.14 kip. At d, dead load gives 24.6 kip of the
    # 78.3 kip, and live load the other 53.7.
    checked = zones(stirrups="#3 at 6 in")
    factor = checked.working.live_factor
    assert factor == approx((69.14 - 24.6) / 53.7, rel=1e-3) and not checked.ok
    for share, ok in ((0.999, True), (1.001, False)):
        beam = ENVELOPE.replace(live=f"{6 * factor * share} klf")
        assert zones(beam, stirrups="#3 at 6 in").ok == ok
    assert zones(stirrups="none").working.live_factor == 0


def test_zones_may_differ_in_bar_and_legs():
    layout = ["#4 at 8 in from 0 to 4 ft", "#3 at 8 in from 4 to 14 ft, 4 legs"]
    checked = zones(stirrups=layout)
    assert checked.ok and "#4 at 8 in, then 4-leg #3 at 8 in" in checked.picture().alt
    expected = [32.018 + 0.75 * Av * 60 * 22.5 / 8 for Av in (0.40, 0.44)]
    assert [zone.phiVn.m for zone in checked.zones] == approx(expected, rel=1e-4)


def test_the_widest_spacing_wanted_holds_for_a_given_layout():
    light = rc.Beam("14 ft", dead="0.2 klf")
    assert zones(light, stirrups="none").ok and zones(light, stirrups="#3 at 20 in").ok
    assert not any(zones(light, stirrups=s, s_max="12 in").ok for s in ("none", "#3 at 20 in"))


@pytest.mark.parametrize(
    ("stirrups", "message"),
    [
        ("#3", "must give a bar and its spacing"),
        (5, "cannot be read"),
        ("#3 at 6 in from 2 ft", "cannot be read"),
        ("#3 at 6 in from 5 ft to 2 ft", "from left to right"),
        ("#3 at 6 in from 5 ft to 15 ft", "14 ft long"),
        (["#3 at 6 in", "#3 at 9 in from 3 to 5 ft"], "overlap from 3 ft to 5 ft"),
    ],
)
def test_a_layout_that_cannot_be_read_is_refused(stirrups, message):
    with pytest.raises(rc.InputError, match=message) as refused:
        zones(stirrups=stirrups)
    assert refused.value.name == "stirrups"
