import numpy as np
import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rccourse as rc
from rccourse.units.kinds import dimensioned
from rccourse.units.numbers import figures, whole_above, whole_below


@pytest.mark.parametrize(
    ("typed", "magnitude", "unit"),
    [
        *(
            (text, 220, "inch")
            for text in ("18'-4\"", "18 ft 4 in", "18′ 4″", "18’-4”", "18ft4in", "18'4''")
        ),
        ("18'-4 1/2\"", 220.5, "inch"),
        ("-1'-6\"", -18, "inch"),
        *(
            (text, 2.375, "inch")
            for text in ("2 3/8 in", '2-3/8"', "2⅜ in", "19/8 in.", "2.375 INCHES")
        ),
        *(
            (text, 29000, "ksi")
            for text in ("29,000 ksi", "29 000 KSI", "2.9e4 ksi", "2.9 × 10⁴ ksi")
        ),
        ("29\u202f000\u00a0ksi", 29000, "ksi"),
        ("1,5 m", 1.5, "m"),
        ("0,125 m", 0.125, "m"),
        ("1.234,5 mm", 1234.5, "mm"),
        ("1,234,567 mm^4", 1234567, "mm**4"),
        ("−40 kips", -40, "kip"),
        ("– 40 k", -40, "kip"),
        *(
            (f"289 {unit}", 289, "kip*ft")
            for unit in ("kip-ft", "k-ft", "ft-k", "ft kips", "kip*ft", "k·ft")
        ),
        ("12 in-lb", 1, "lbf*ft"),
        *((f"392 {unit}", 392, "kN*m") for unit in ("kN-m", "kNm", "kN.m", "KN·M", "kn m")),
        *(
            (text, 0.3, "kip/ft")
            for text in ("300 lb/ft", "300 plf", ".3 klf", "0.3 k/ft", "300 lbs per foot")
        ),
        ("50 psf", 50, "lbf/ft**2"),
        *(
            (text, 150, "lbf/ft**3")
            for text in ("150 pcf", "150 lb/ft^3", "150 lb/ft3", "150 lb/cu ft")
        ),
        *((text, 28, "MPa") for text in ("28 N/mm2", "28 N/mm²", "28 mpa", "28000 kPa")),
        *((text, 3, "inch**2") for text in ("3 sq. in.", "3 in2", "3 in**2", "3 square inches")),
        ("2 ft2", 2, "ft**2"),
        ("280 kg/cm2", 27.45862, "MPa"),
        ("2 tf/m", 19.6133, "kN/m"),
        ("5 years", 60, "month"),
        ("30%", 0.3, ""),
    ],
)
def test_text_as_engineers_type_it(typed, magnitude, unit):
    assert rc.quantity(typed).to(unit).magnitude == pytest.approx(magnitude)


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("1,500 mm", "1500 or 1.500"),
        ("3 ton", "2000 lb or 1000 kgf"),
        ("4 kis", "'kis' is not a unit"),
        ("9**9**9", "not a unit"),
        ("1.2.3 in", "not a number"),
        ("1/0 in", "divides by zero"),
        ("5 ft 14 in", "fewer than 12"),
        ("2 + 3 in", "not a unit"),
        ("1e999 in", "finite"),
        ("1e30 in", "too large"),
        ("nan in", "number"),
        ("3 kip/", "missing"),
        ("1" * 500 + " in", "limit is 200"),
        (float("nan"), "finite"),
        (10**5000, "finite"),
        (True, "not one value"),
        (np.arange(3) * rc.ureg.inch, "not one value"),
        (rc.ureg.Quantity(3, "kelvin"), "not one this course uses"),
    ],
    ids=range(18),
)
def test_what_cannot_be_read_says_why(typed, cause):
    with pytest.raises(rc.InputError, match=cause):
        rc.quantity(typed)


def test_other_registries_numpy_scalars_and_pounds_of_mass():
    other = pint.UnitRegistry()
    section = rc.Section(
        np.int64(12) * other.inch, np.float32(2) * other.ft, "4 ksi", 60 * other.ksi,
        wc=150 * other.lb / other.ft**3,
    )  # fmt: skip
    weight = rc.analyze_beam(rc.Beam(20 * other.ft), section).self_weight
    assert weight.to("kip/ft").magnitude == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("value", "written"),
    [
        (0.00206897, "0.002069"),
        (21.5, "21.5"),
        (13824, "13,824"),
        (633.875, "633.9"),
        (0.26875, "0.2688"),
        (8.2123e8, "8.212e8"),
        (9999.7, "10,000"),
        (2.5e-6, "2.5e-6"),
        (-0.0, "0"),
        (100, "100"),
    ],
)
def test_significant_figures(value, written):
    assert figures(value) == written


def test_rounding_forgives_round_off_only():
    assert (whole_below(11.999999999999), whole_below(11.9999)) == (12, 11)
    assert (whole_above(36.000000000001), whole_above(36.0001)) == (36, 37)


fragments = st.sampled_from(
    [
        *"0123456789.,/-+ '\"#@^*()%e",
        "in",
        "ft",
        "kip",
        " at ",
        " from ",
        " to ",
        "mm",
        "x",
        "Ø",
        "²",
        "½",
        "No.",
    ]
)


@settings(max_examples=600)
@given(st.one_of(st.text(max_size=20), st.lists(fragments, max_size=12).map("".join)))
def test_only_input_error_escapes_the_parsers(text):
    for read in (
        rc.quantity,
        lambda load: rc.Beam("20 ft", dead=load),
        lambda layer: rc.Section("12 in", "24 in", "4 ksi", "60 ksi", [layer]),
        lambda ties: rc.Section("16 in", "16 in", "4 ksi", "60 ksi", ties=ties),
        lambda bars: rc.Section("16 in", "16 in", "4 ksi", "60 ksi", bars=f"8 #9 {bars}"),
        lambda tendon: rc.Section(
            "12 in", "24 in", "6 ksi", "60 ksi", tendons=tendon, fse="150 ksi"
        ),
        lambda steel: rc.Section("12 in", "24 in", "4 ksi", "60 ksi", [(steel, "20 in")]),
    ):
        try:
            read(text)
        except rc.InputError as error:
            assert len(str(error)) < 400


@pytest.mark.parametrize(
    ("inches", "system", "text"),
    [
        (274, "US", "22 ft 10 in"),
        (24, "US", "2 ft"),
        (7, "US", "7 in"),
        (0, "US", "0 ft"),
        (28.5, "US", "2.375 ft"),
        (100, "SI", "2540 mm"),
    ],
)
def test_a_length_as_on_a_drawing(inches, system, text):
    assert dimensioned(25.4 * inches, system) == text
