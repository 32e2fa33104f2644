"""Bad input gets one short message that names it."""

import pytest

import rccourse as rc

B = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", ["3 #9 at 21.5 in"])
BEAM = rc.Beam("20 ft", dead="1 kip/ft")
BAD = {
    'b = 12 needs a unit, as in "12 in" or "12 mm"': lambda: B.replace(b=12),
    "b = '12' needs a unit": lambda: B.replace(b="12"),
    "h = '4 ksi' is a stress, but h must be a length": lambda: B.replace(h="4 ksi"),
    "b = '-12 in' must be greater than zero": lambda: B.replace(b="-12 in"),
    'Did you mean "4 ksi"': lambda: B.replace(fc="4 psi"),
    'Did you mean "4000 psi"': lambda: B.replace(fc="4000 ksi"),
    'Did you mean "60 ksi"': lambda: B.replace(fy="60 psi"),
    'Did you mean "200 GPa"': lambda: B.replace(Es="200 MPa"),
    "layer 1 (3 #9 at 25 in) is outside the section": lambda: B.replace(layers=["3 #9 at 25 in"]),
    "layer 1 (3 #9 at 23.9 in) is outside": lambda: B.replace(layers=["3 #9 at 23.9 in"]),
    "cannot stand side by side": lambda: B.replace(layers=["12 #9 at 21 in"]),
    "there is no such bar": lambda: B.replace(layers=["3 #12 at 21 in"]),
    "how many bars": lambda: B.replace(layers=["#9 at 21 in"]),
    "must give steel and its depth": lambda: B.replace(layers=["3 #9"]),
    "more than 100 entries": lambda: B.replace(layers=["0.1 in^2 at 2 in"] * 101),
    "hf is missing": lambda: B.replace(bf="30 in"),
    "bf = 10 in must be at least": lambda: B.replace(bf="10 in", hf="3 in"),
    "no input is named Fy (did you mean fy?)": lambda: B.replace(Fy="60 ksi"),
    "the live load '5 kip at 21 ft' is off the beam": lambda: BEAM.replace(live="5 kip at 21 ft"),
    "needs a position": lambda: BEAM.replace(live="5 kip"),
    "is negative": lambda: BEAM.replace(live="-5 kip at 3 ft"),
    "must end to the right": lambda: BEAM.replace(live="1 klf from 8 ft to 3 ft"),
    "Did you mean 'cantilever'": lambda: BEAM.replace(support="cantilver"),
    'Did you mean "30 ft"': lambda: rc.analyze_beam(
        BEAM.replace(span="30 in"), B.replace(h="36 in")
    ),
    "x = '21 ft' is off the beam": lambda: rc.analyze_beam(BEAM).moment("21 ft"),
    "P = 2000 kip is beyond the section's capacity": lambda: rc.nominal_moment(B, P="2000 kip"),
    "P = -200 kip is beyond": lambda: rc.nominal_moment(B, P="-200 kip"),
    "must be True or False": lambda: rc.nominal_moment(B, deduct_displaced="False"),
    "code = 'ACI 318-25' is not supported": lambda: rc.nominal_moment(B, code="ACI 318-25"),
    "must be a Section": lambda: rc.nominal_moment(BEAM),
    "section has no steel": lambda: rc.nominal_moment(B.replace(layers=[])),
    "sustained = 30 must be from 0 to 1": lambda: rc.deflection(BEAM, B, sustained=30),
    'duration = 48 needs a unit, as in "48 months"': lambda: rc.deflection(BEAM, B, duration=48),
    "is given by area": lambda: rc.crack_width(B.replace(layers=["3 in^2 at 21.5 in"])),
    "fs = 70 ksi must be no more than the yield": lambda: rc.crack_width(B, fs="70 ksi"),
    "d = 25 in must be less than h": lambda: rc.design_flexure(
        "99 k-ft", "12 in", "25 in", B.fc, B.fy, "24 in"
    ),
    "missing a required argument: 'fy'": lambda: rc.design_beam(BEAM, "4 ksi"),
    "give either Av": lambda: rc.design_stirrups("9 k", B.b, "9 in", B.fc, B.fy, "1 in2", "#4"),
}


@pytest.mark.parametrize("message", BAD)
def test_the_message(message):
    with pytest.raises(rc.InputError) as raised:
        BAD[message]()
    assert message in str(raised.value)
    assert raised.value._render_traceback_() == [f"InputError: {raised.value}"]
    assert len(str(raised.value)) < 320


@pytest.mark.parametrize("steel", ["3 #9", "3#9", "3-#9", "(3) No. 9", "3 no.9 bars", "3 x #9"])
@pytest.mark.parametrize("at", [" at ", " @ ", "@", " AT "])
def test_bars_as_typed(steel, at):
    assert B.replace(layers=f"{steel}{at}21 1/2 in") == B


@pytest.mark.parametrize("steel", ["4Ø20", "4 x 20 mm", "4 ø 20 mm", "4φ20", "4 × 20mm"])
def test_bars_by_diameter(steel):
    assert B.replace(layers=[(steel, "500 mm")]).layers[0].area.m == pytest.approx(1256.637)


def test_models_are_frozen_and_print_as_python():
    with pytest.raises(AttributeError):
        B.b = "14 in"
    beam = rc.Beam("20 ft", "cantilever", ("5 kip", "3 ft"), ["2 klf from 2 to 10 ft", "1 klf"])
    for model in (B, beam):
        assert eval(f"rc.{model!r}") == model


def test_input_outside_a_method_is_flagged():
    assert "2500 psi" in rc.nominal_moment(B.replace(fc="2 ksi")).sheet.warnings[0]
    assert "deep beam" in rc.analyze_beam(BEAM.replace(span="7 ft"), B).sheet.warnings[0]
    assert (
        "no steel there" in rc.deflection(BEAM.replace(support="cantilever"), B).sheet.warnings[0]
    )
