"""A few rules are written twice: in symbols for a sheet, and in arrays for a solver. They agree."""

import numpy as np
import pytest
from pytest import approx

import rccourse as rc
from rccourse.aci.editions import CodeSheet
from rccourse.mechanics.laws import ElasticPlastic
from rccourse.mechanics.section import Concrete, CrossSection
from rccourse.mechanics.shapes import Bands, Disc
from rccourse.topics.columns.column_steps import write_column
from rccourse.topics.common import section_steps, strain_compatibility
from rccourse.topics.curvature.material_laws import write_steel

STEEL = {"fc": "4 ksi", "fy": "60 ksi", "layers": "2 #9 at 17 in"}
TOP, BOTTOM = {"bf": "30 in", "hf": "4 in"}, {"bf_bottom": "20 in", "hf_bottom": "6 in"}
SHAPES = {
    "rectangle": rc.Section("12 in", "30 in", **STEEL),
    "tee": rc.Section("12 in", "30 in", **STEEL, **TOP),
    "inverted tee": rc.Section("12 in", "30 in", **STEEL, **BOTTOM),
    "I": rc.Section("12 in", "30 in", **STEEL, **TOP, **BOTTOM),
    "box": rc.Section("12 in", "30 in", **STEEL, **TOP, box=True),
    "round": rc.Section(diameter="20 in", **STEEL),
}


def blank(code="ACI 318-19"):
    return CodeSheet("", "US", code)


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("bending", ["positive", "negative"])
def test_area_centroid_and_inertia(name, bending):
    section, sheet = SHAPES[name], blank()
    outline, geometry = section_steps.write_outline(sheet, section), section.geometry
    yg = strain_compatibility.write_centroid(sheet, outline, bending)
    Ig = section_steps.write_gross_inertia(sheet, outline, bending, yg)
    from_top = yg.value if bending == "positive" else geometry.h - yg.value
    assert (outline.area.value, from_top) == approx((geometry.area, geometry.centroid), rel=1e-12)

    # With E = 1, a uniform strain gives the area, and bending about the centroid gives the inertia.
    r = geometry.h / 2
    shape = Disc(r, r) if name == "round" else Bands(section.bands(bending))
    solver = CrossSection([Concrete(shape, ElasticPlastic(np.inf, 1.0))], [], yg.value)
    assert solver.axial(1.0, 0.0) == approx(outline.area.value, rel=1e-10)
    assert solver.moment(1.0, 0.0) == approx(0, abs=1e-3)
    assert solver.moment(yg.value, 1.0) == approx(Ig.value, rel=1e-9)


@pytest.mark.parametrize("law", ["hardening", "elastic-plastic"])
@pytest.mark.parametrize("strain", [0, 0.001, 0.005, 0.008, 0.0081, 0.04, 0.09, 0.12])
def test_the_stress_in_a_bar(law, strain):
    sheet = blank()
    steel = write_steel(sheet, SHAPES["tee"], law, None, None, 0.09)
    for signed in (strain, -strain):
        written = steel.write_stress(sheet, "fs", sheet.given("eps", signed, "strain"))
        assert written.value == approx(steel.law.stress(np.array(signed)), rel=1e-12)


@pytest.mark.parametrize("stress", ["20 ksi", "60 ksi", "61 ksi", "89 ksi"])
def test_the_strain_at_a_stress(stress):
    sheet = blank()
    steel = write_steel(sheet, SHAPES["tee"], "hardening", None, None, 0.09)
    f = sheet.given("f", rc.quantity(stress), "stress")
    assert steel.law.stress(np.array(steel.strain_at(f).value)) == approx(f.value, rel=1e-12)


@pytest.mark.parametrize("code", ["ACI 318-19", "ACI 318-14", "ACI 318-11", "ACI 318M-19"])
@pytest.mark.parametrize("fy", ["40 ksi", "60 ksi", "100 ksi"])
@pytest.mark.parametrize("hoops", ["ties", "spiral"])
def test_phi(code, fy, hoops):
    bars = {"bars": "8 #9 around at 2.5 in", hoops: "#3 at 2 in"}
    section, sheet = rc.Section(diameter="20 in", fc="4 ksi", fy=fy, **bars), blank(code)
    reduction = write_column(sheet, section, "positive", True).phi
    strains = np.linspace(-0.001, 0.008, 19)
    written = [reduction.write(sheet, sheet.given("eps_t", eps, "strain")).value for eps in strains]
    assert reduction(strains) == approx(written, rel=1e-12)
