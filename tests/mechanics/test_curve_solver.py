"""The moment-curvature solver where it is hardest, on made-up laws that have closed forms."""

from math import inf, sqrt

import numpy as np
import pytest
from pytest import approx

from rccourse.mechanics.balance import LoadedSection
from rccourse.mechanics.curve import trace
from rccourse.mechanics.events import COLLAPSE, StrainLimit
from rccourse.mechanics.laws import ElasticPlastic, Polyline, WithTension
from rccourse.mechanics.section import Concrete, CrossSection, Reinforcement
from rccourse.mechanics.shapes import Bands


def failures(crushes, depth, snaps=-0.1):
    return [
        StrainLimit("crushing", 0, crushes, compression=True, fails=True),
        StrainLimit("fracture", depth, snaps, compression=False, fails=True),
    ]


def block(law, P, height=2.0):
    """Plain concrete of unit area, so that the load is the mean stress."""
    concrete = Concrete(Bands([(1 / height, 0, height)]), law)
    return LoadedSection(CrossSection([concrete], [], height / 2), P)


# The stress rises straight to 1 at 0.002, and falls straight to 0 at 0.004. With the top strain u
# past the peak and the bottom strain Δ less, the mean stress is 1 − (u² + (Δ − u)²)/(0.004Δ).
# That is greatest at u = Δ/2, so a load P can be held only up to Δ = 0.008(1 − P).
TENT = Polyline([0, 0.002, 0.004], [0, 1, 0])
# The same, and then a second rise, on which the stress is 100 times the strain past 0.004.
TENT_AND_RAMP = Polyline([0, 0.002, 0.004, 0.054], [0, 1, 0, 5])


@pytest.mark.parametrize("P", [0.6, 0.83, 0.97])
def test_the_narrow_balance_just_before_collapse_is_found(P):
    spread = 0.008 * (1 - P) * np.array([0.6, 0.9, 0.98, 0.995, 0.99999])
    u = spread / 2 - np.sqrt(0.002 * spread * (1 - P) - spread**2 / 4)
    loaded = block(TENT, P)
    assert loaded.top_strain(spread / 2) == approx(0.002 + u, rel=1e-7)
    assert loaded.states(np.array([0.008 * (1 - P) * 1.001 / 2])) == []


@pytest.mark.parametrize("P", [0.6, 0.83, 0.97])
def test_a_curve_ends_where_its_load_can_no_longer_be_held(P):
    limits = [*failures(0.01, 2), StrainLimit("peak strain", 0, 0.002, compression=True)]
    curve = trace(block(TENT, P), limits, 10)
    assert curve.failure == COLLAPSE and len(curve.moment) == 10
    assert 2 * curve.curvature[-1] == approx(0.008 * (1 - P), rel=1e-5)
    assert 2 * curve.events["peak strain"].curvature == approx(0.004 * (1 - P), rel=1e-8)


def test_a_limit_met_just_before_collapse_is_still_an_event():
    # With P = 0.9 and u = 0.00037: Δ² − 0.00114Δ + 2u² = 0, which is 0.5% short of collapse.
    limits = [*failures(0.01, 2), StrainLimit("late", 0, 0.00237, compression=True)]
    spread = 0.00057 + sqrt(0.00057**2 - 2 * 0.00037**2)
    assert 2 * trace(block(TENT, 0.9), limits, 10).events["late"].curvature == approx(spread)


@pytest.mark.parametrize("P", [0.9, 0.99])
def test_a_section_that_cannot_hold_on_finds_a_far_balance(P):
    top = block(TENT_AND_RAMP, P).top_strain(np.array([0.001 / 2]))
    assert top == approx([0.004 + P / 100 + 0.001 / 2])


@pytest.mark.parametrize(("shift", "ramp"), [(0, 0.0002), (0.01, 0.05)])
def test_a_narrow_first_balance_is_preferred_to_a_plain_second_one(shift, ramp):
    """The tent starts at a strain of `shift`, and is followed by a rise that is easy to find."""
    law = Polyline(shift + np.array([0, 0.002, 0.004, 0.004 + ramp]), [0, 1, 0, 50])
    for P in np.linspace(0.55, 0.95, 9):
        spread = 0.008 * (1 - P) * np.array([0.99, 0.999, 0.9999])
        u = spread / 2 - np.sqrt(0.002 * spread * (1 - P) - spread**2 / 4)
        assert block(law, P).top_strain(spread / 2) == approx(shift + 0.002 + u, rel=1e-7)


@pytest.mark.parametrize("strain", [0.00243, 0.00245, 0.008])
def test_a_limit_that_is_jumped_past_stands_at_the_jump(strain):
    """The first two could be balanced earlier, but only in a state that is unstable."""
    limits = [*failures(0.02, 2), StrainLimit("jumped", 0, strain, compression=True)]
    jump = trace(block(TENT_AND_RAMP, 0.9), limits, 10).events["jumped"]
    assert 2 * jump.curvature == approx(0.0008, rel=1e-5)
    assert jump.top == approx(0.0024, rel=0.01)


def test_concrete_stays_uncracked_while_it_can():
    # E = 1000, and it cracks at 0.0001. Uncracked, the middle keeps the strain P/E.
    law = WithTension(Polyline([0, 1], [0, 1000]), 1000, 0.0001)
    concrete = Concrete(Bands([(0.5, 0, 2)]), law)
    bars = Reinforcement([1], [1], ElasticPlastic(inf, 100))
    tie = LoadedSection(CrossSection([concrete], [bars], 1), -0.055)
    assert tie.unbent == approx(-0.00005)
    curvature = np.array([-0.000049, 0.000049])
    assert tie.top_strain(curvature) == approx(-0.00005 + curvature)
    # Any more, and the bars must take it all.
    assert tie.top_strain(np.array([0.00006])) == approx([-0.00055 + 0.00006])


# Elastic concrete, E = 1000 and 10 wide, over steel that has yielded at a force of 10. From
# 10 = E κ c² b/2, the strain at a depth y is √(0.002κ) − κy. It rises to 0.0005/y, and then falls.
YIELDED = LoadedSection(
    CrossSection(
        [Concrete(Bands([(10, 0, 22)]), Polyline([0, 1], [0, 1000]))],
        [Reinforcement([1], [20], ElasticPlastic(10, 1e6))],
    ),
    0,
)


@pytest.mark.parametrize("y", [0.8, 0.85, 0.9, 0.95])
@pytest.mark.parametrize("fails", [True, False])
def test_a_limit_that_is_passed_only_for_a_while_is_found(y, fails):
    brief = StrainLimit("brief", y, 0.999 * 0.0005 / y, compression=True, fails=fails)
    curve = trace(YIELDED, [*failures(0.003, 20), brief], 100)
    assert curve.events["brief"].curvature == approx(0.0005 / y**2 * (1 - sqrt(0.001)) ** 2)
    assert curve.failure == ("brief" if fails else "crushing")


def test_of_limits_with_one_name_the_first_counts_and_none_after_failure():
    def reached_at(name, curvature, y):
        return StrainLimit(name, y, sqrt(0.002 * curvature) - curvature * y, compression=False)

    limits = [
        *failures(0.003, 20),  # at a curvature of 0.0045
        reached_at("yield", 0.0011, 15),
        reached_at("yield", 0.0010, 20),
        reached_at("too late", 0.00451, 20),
        StrainLimit("from the start", 20, 0.001, compression=False),
    ]
    curve = trace(YIELDED, limits, 10)
    assert {name: state.curvature for name, state in curve.events.items()} == approx(
        {"yield": 0.0010, "crushing": 0.0045, "peak": 0.0045}
    )


def test_the_points_crowd_toward_the_start_and_an_event_replaces_the_nearest():
    event = StrainLimit("event", 0, sqrt(0.002 * 0.0045 * 0.27), compression=True)
    curve = trace(YIELDED, [*failures(0.003, 20), event], 11)
    shares = [0, 0.01, 0.04, 0.09, 0.16, 0.27, 0.36, 0.49, 0.64, 0.81, 1]
    assert curve.curvature / 0.0045 == approx(shares)


def test_a_bar_that_snaps_as_the_concrete_crushes_is_within_the_survey():
    snaps = StrainLimit("fracture", 20, 0.003 - 0.0045 * 20 + 1e-6, compression=False, fails=True)
    curve = trace(YIELDED, [failures(0.003, 20)[0], snaps], 10)
    assert (curve.failure, curve.curvature[-1]) == ("fracture", approx(0.0045, rel=1e-4))


# TENT over steel that is 20 deep under a width of 10, and yields at a force of 10. With
# u = 2 − top/0.002, the block's area is A = 1 − u²/2, and its moment about the top is
# A(2 − u) − (1 − u² + u³/3), in strains of 0.002.
def softening_moment(top):
    u = 2 - top / 0.002
    A = 1 - u**2 / 2
    return 10 * (20 - (A * (2 - u) - (1 - u**2 + u**3 / 3)) / A**2)


@pytest.mark.parametrize("crushes", [0.0022, 0.0024, 0.0025, 0.00255, 0.0026, 0.0027, 0.0035])
def test_the_peak_of_a_softening_curve(crushes):
    """It is at the end, or just short of it, or well before it."""
    steel = Reinforcement([1], [20], ElasticPlastic(10, 5000))
    section = CrossSection([Concrete(Bands([(10, 0, 22)]), TENT)], [steel])
    limits = [*failures(crushes, 20), StrainLimit("yield", 20, -0.002, compression=False)]
    found = trace(LoadedSection(section, 0), limits, 12)
    tops = np.linspace(0.002, crushes, 20001)
    moments = softening_moment(tops)
    assert found.events["peak"].moment == approx(moments.max(), rel=2e-9)
    assert found.events["peak"].top == approx(tops[moments.argmax()], rel=1e-4)
    assert found.moment[-1] == approx(softening_moment(crushes), rel=1e-9)
    assert found.failure == "crushing" and (np.diff(found.curvature) > 0).all()
    first = found.events["yield"]
    assert first.top - 20 * first.curvature == approx(-0.002, rel=1e-9)


@pytest.mark.parametrize("u", [0.00002, 0.00005, 0.00006, 0.00007, 0.0001, 0.0003])
def test_the_peak_under_an_axial_load(u):
    # With P = 0.9 the top is u past the peak strain where Δ² − (2u + 0.0004)Δ + 2u² = 0. The fibres
    # above the peak, a share s = u/Δ of the depth, take 2s²(3 − 2s) from the elastic moment's 1.
    past = np.linspace(0, u, 20001)
    spread = past + 0.0002 + np.sqrt((past + 0.0002) ** 2 - 2 * past**2)
    s = past / spread
    moments = 500 * spread * 2 / 12 * (1 - 2 * s**2 * (3 - 2 * s))
    curve = trace(block(TENT, 0.9), failures(0.002 + u, 2), 10)
    assert curve.events["peak"].moment == approx(moments.max(), rel=1e-8)


def prestressed(concrete, depth, prestrain, snaps=-0.1):
    """12 by 20, and a tendon with EA = 10,000."""
    tendon = Reinforcement([1], [depth], ElasticPlastic(inf, 10_000), prestrain=prestrain)
    section = CrossSection([Concrete(Bands([(12, 0, 20)]), concrete)], [tendon], 10)
    return trace(LoadedSection(section, 0), failures(0.02, depth, snaps), 10, cambered=True)


@pytest.mark.parametrize(("e", "prestrain"), [(0.01, 0.001), (2, 0.001), (8, 0.005), (9, 0.019)])
def test_an_elastic_beam_starts_at_its_camber(e, prestrain):
    EA, EI = 1000 * 240, 1000 * 8000
    force = prestrain / (1 / 10_000 + 1 / EA + e**2 / EI)
    curve = prestressed(ElasticPlastic(inf, 1000), 10 + e, prestrain)
    assert curve.curvature[0] == approx(-force * e / EI, rel=1e-4)
    assert curve.moment[0] == approx(0, abs=1e-4)
    start, end = curve.curvature[[0, -1]]
    assert curve.curvature[3] == approx(start + (end - start) / 9)


def test_a_cambered_curve_is_surveyed_right_to_its_end():
    # The tendon is made to snap as the top crushes, which is the latest that any curve can end.
    elastic = ElasticPlastic(inf, 1000)
    end = prestressed(elastic, 19, 0.019).events["crushing"]
    again = prestressed(elastic, 19, 0.019, snaps=end.top - 19 * end.curvature)
    assert again.failure != COLLAPSE and again.curvature[-1] == approx(end.curvature)


def test_the_curvature_under_a_given_moment():
    beam, trials = block(ElasticPlastic(inf, 1000), 0), np.linspace(0, 0.01, 5)  # EI = 1000/3
    assert beam.curvature_at(1, trials) == approx(0.003)
    assert beam.curvature_at(-1, -trials) == approx(-0.003)
    assert np.isnan([beam.curvature_at(M, trials) for M in (-1, 0, 4)]).all()


def test_an_event_at_the_very_start_is_found():
    early = StrainLimit("early", 2, -1e-7, compression=False)
    curve = trace(block(ElasticPlastic(inf, 1000), 0), [*failures(0.003, 2), early], 10)
    assert curve.events["early"].curvature == approx(1e-7, rel=1e-4)


def test_a_peak_at_cracking_is_exactly_that_event():
    concrete = Concrete(Bands([(6, 0, 2)]), WithTension(Polyline([0, 1], [0, 1000]), 1000, 0.0001))
    wire = Reinforcement([0.001], [1], ElasticPlastic(1, 1000))
    limits = [*failures(0.003, 1), StrainLimit("cracking", 2, -0.0001, compression=False)]
    curve = trace(LoadedSection(CrossSection([concrete], [wire], 1), 0), limits, 10)
    assert curve.events["peak"] == curve.events["cracking"]
    assert curve.events["peak"].moment == approx(0.1 * 6 * 2**2 / 6)


def test_there_is_no_camber_from_a_high_tendon_or_one_that_cannot_be_resisted():
    assert prestressed(ElasticPlastic(inf, 1000), 8, 0.005).curvature[0] == 0
    # With no tension, the push cannot act as low as a tendon at the very edge.
    edge = prestressed(Polyline([0, 1], [0, 1000]), 19.99, 0.02)
    assert edge.curvature[0] == 0 and edge.moment[0] > 0
