"""The same sections and laws in four other programs, in newtons and millimetres.

Each function builds its section afresh, as a slider would make it do.
"""

import contextlib
import io
from dataclasses import dataclass

import fiberkit
import numpy as np
import openseespy.opensees as ops
from concreteproperties import stress_strain_profile as profiles
from concreteproperties.concrete_section import ConcreteSection
from concreteproperties.material import Concrete, SteelBar
from concreteproperties.pre import add_bar
from sectionproperties.pre.library import circular_section_by_area, rectangular_section
from structuralcodes.geometry import RectangularGeometry, add_reinforcement
from structuralcodes.materials import constitutive_laws
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.sections import BeamSection

FC, FY, ES = 27.579029, 413.68544, 199947.96  # 4, 60 and 29,000 ksi
EPS_0, EPS_CU, BETA1 = 0.002, 0.003, 0.85


@dataclass(frozen=True)
class Case:
    """A rectangle, or with no width a circle. Bars are (area, x from the center, depth)."""

    b: float | None
    h: float
    bars: list[tuple[float, float, float]]


def opensees_law(strains, stresses):
    """A law through points (compression positive) that unloads along itself, as ours do."""
    return (
        "ElasticMultiLinear",
        *(0.0, "-strain", *(-np.array(strains)[::-1]), "-stress", *(-np.array(stresses)[::-1])),
    )


def opensees_curve(case, last, P=0.0, patches=None, steel=None, prestrain=0.0, fibers=50):
    """Curvatures and moments at 100 steps. `patches` are (material, width, top, bottom)."""
    own_laws = patches is not None
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    steel = steel or ("ElasticPP", ES, FY / ES)
    ops.uniaxialMaterial(steel[0], 99 if prestrain else 1, *steel[1:])
    if prestrain:
        ops.uniaxialMaterial("InitStrainMaterial", 1, 99, prestrain)
    patches = patches or [(("Concrete01", -FC, -EPS_0, -FC, -EPS_CU), case.b, 0, case.h)]
    for tag, (law, *_) in enumerate(patches, 2):
        ops.uniaxialMaterial(law[0], tag, *law[1:])
    ops.section("Fiber", 1, "-noCentroid")
    middle, points = case.h / 2, 100
    for tag, (_, width, top, bottom) in enumerate(patches, 2):
        ops.patch("rect", tag, fibers, 1, middle - bottom, -width / 2, middle - top, width / 2)
    for area, x, depth in case.bars:
        ops.fiber(middle - depth, x, area, 1)
    for node, held in ((1, (1, 1, 1)), (2, (0, 1, 0))):
        ops.node(node, 0.0, 0.0)
        ops.fix(node, *held)
    ops.element("zeroLengthSection", 1, 1, 2, 1)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormUnbalance", 1e-3, 50)
    ops.algorithm("Newton")
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, -P, 0.0, 0.0)
    ops.integrator("LoadControl", 0.1 if P else 1.0)
    ops.analysis("Static")
    ops.analyze(10 if P else 1)
    ops.loadConst("-time", 0.0)
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    ops.load(2, 0.0, 0.0, 1.0)
    ops.integrator("DisplacementControl", 2, 3, (last - ops.nodeDisp(2, 3)) / points)
    if own_laws and P:  # Newton's method cycles where a fiber spalls
        ops.test("NormUnbalance", 1.0, 5000)
        ops.algorithm("KrylovNewton")
    curve = []
    while len(curve) < points and ops.analyze(1) == 0:
        curve.append((ops.nodeDisp(2, 3), ops.getLoadFactor(2)))
    return np.array(curve).T


def fiberkit_curve(case, last, mesh=(9, 18), points=100):
    """The default mesh is the one its own section builder gives this beam."""
    # Its parabola peaks at 0.9 of the strength given, and a distant end strain keeps the top flat.
    concrete = fiberkit.patchfiber.Hognestad(fpc=FC / 0.9, eo=EPS_0, emax=1e3)
    section = fiberkit.section.Section()
    section.add_patch(-case.b / 2, 0, case.b, case.h, *mesh, concrete)
    for area, x, depth in case.bars:
        section.add_bar((x, case.h - depth), area, fiberkit.nodefiber.Bilinear(fy=FY, Es=ES))
    with contextlib.redirect_stdout(io.StringIO()):
        table = section.run_moment_curvature(last, N_step=points)
    return table["Curvature"].to_numpy(), np.abs(table["Moment"].to_numpy())


def _structuralcodes(case, block, integrator):
    edge = -EPS_CU * (1 - BETA1)
    law = constitutive_laws.ParabolaRectangle(FC, -EPS_0, -EPS_CU)
    if block:
        strains, stresses = [-EPS_CU, edge - 1e-9, edge, 0, 1], [-0.85 * FC] * 2 + [0] * 3
        law = constitutive_laws.UserDefined(strains, stresses)
    steel = GenericMaterial(7850, constitutive_laws.ElasticPlastic(ES, FY, eps_su=0.09))
    shape = RectangularGeometry(case.b, case.h, GenericMaterial(2400, law), concrete=True)
    for area, x, depth in case.bars:
        shape = add_reinforcement(shape, (x, case.h / 2 - depth), np.sqrt(4 * area / np.pi), steel)
    return BeamSection(shape, integrator=integrator).section_calculator


def structuralcodes_curve(case, integrator="marin"):
    calculator = _structuralcodes(case, False, integrator)
    curve = calculator.calculate_moment_curvature(num_pre_yield=50, num_post_yield=50)
    return np.abs(curve.chi_y), np.abs(curve.m_y)


def structuralcodes_strength(case, integrator="marin", block=True):
    return abs(_structuralcodes(case, block, integrator).calculate_bending_strength().m_y)


def structuralcodes_diagram(case, integrator="marin", points=50):
    return _structuralcodes(case, False, integrator).calculate_nm_interaction_domain(num=points)


def concreteproperties_section(case):
    rising = np.linspace(0, EPS_0, 21)
    service = profiles.ConcreteServiceProfile(
        [-EPS_0, *rising, EPS_CU],
        [0.0, *(FC * rising / EPS_0 * (2 - rising / EPS_0)), FC],
        ultimate_strain=EPS_CU,
    )
    service.elastic_modulus = 2 * FC / EPS_0
    block = profiles.RectangularStressBlock(FC, 0.85, BETA1, EPS_CU)
    concrete = Concrete("concrete", 2.4e-6, service, "grey", block, 0.0)
    steel = SteelBar("steel", 7.85e-6, profiles.SteelElasticPlastic(FY, ES, 0.3), "black")
    if case.b is None:
        shape = circular_section_by_area(np.pi * case.h**2 / 4, 96, concrete)
    else:
        shape = rectangular_section(case.h, case.b, concrete).align_center()
    for area, x, depth in case.bars:
        shape = add_bar(shape, area, steel, x, case.h / 2 - depth, n=8)
    return ConcreteSection(shape, moment_centroid=(0.0, 0.0))


def concreteproperties_curve(case, last, points=100):
    step = last / points
    curve = concreteproperties_section(case).moment_curvature_analysis(
        kappa_inc=step, kappa_mult=1, kappa_inc_max=step, progress_bar=False
    )
    return np.array(curve.kappa), np.array(curve.m_xy)


def concreteproperties_strength(case, P=0.0, angle=0.0):
    return concreteproperties_section(case).ultimate_bending_capacity(theta=-angle, n=P)


def concreteproperties_diagram(case, points=50):
    section = concreteproperties_section(case)
    return section.moment_interaction_diagram(n_points=points, progress_bar=False)
