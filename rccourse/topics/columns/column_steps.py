"""The opening lines that every analysis of a column shares."""

from dataclasses import dataclass

from rccourse.aci import columns, flexure, materials
from rccourse.model.section import Bending
from rccourse.topics import CodeSheet, Section, Symbol, total
from rccourse.topics.common import column_checks, strain_compatibility
from rccourse.topics.common.column_checks import PhiRule
from rccourse.topics.common.folds import summary
from rccourse.topics.common.strain_compatibility import SectionInputs

SLENDERNESS = "slenderness"


@dataclass(frozen=True)
class WrittenColumn:
    """A column's inputs, the two ends of its diagram and its rule for φ, as they are on a sheet."""

    section: Section
    given: SectionInputs
    Ag: Symbol
    yg: Symbol
    P0: Symbol
    Pn_max: Symbol
    phiPn_max: Symbol
    phiPnt: Symbol
    phi: PhiRule

    def check_axial_load(self, sheet: CodeSheet, Pu: Symbol, label: str = "") -> bool:
        if Pu.value > 0:
            sheet.unchecked(SLENDERNESS, "the column is taken as short")
        return columns.check_axial_load(sheet, Pu, self.phiPn_max, self.phiPnt, label)


def write_column(
    sheet: CodeSheet, section: Section, bending: Bending, deduct: bool, fold_ends: bool = False
) -> WrittenColumn:
    given = strain_compatibility.write_inputs(sheet, section, bending, None, deduct)
    materials.check_within_code(sheet, given.fc, given.fy, given.Es)
    flexure.flag_crushing_strain(sheet, given.eps_cu)
    with sheet.folded("Areas") as fold:
        yg = strain_compatibility.write_centroid(sheet, given.outline, bending, show_area=True)
        Ag = sheet["Ag"]
        areas = total(steel.As for steel in given.layers)
        Ast = sheet.let("Ast", areas, "total longitudinal reinforcement")
        rho_g = columns.check_steel_ratio(sheet, Ast, Ag)
        fold.conclusion = summary(Ag, Ast, rho_g)
    column_checks.check_bars_and_ties(sheet, section, given.outline, given.fc, Ag)
    with sheet.folded("Axial load alone", when=fold_ends) as fold:
        P0 = columns.squash_load(sheet, given.fc, given.fy, Ag, Ast)
        Pn_max, phiPn_max = columns.maximum_axial_strength(sheet, P0, given.spiral)
        phiPnt = columns.tensile_strength(sheet, given.fy, Ast)
        fold.conclusion = summary(P0, phiPn_max)
    sheet.heading("Axial load with moment")
    sheet.note("Moments are about the gross centroid.")
    with sheet.folded("Strains that set φ") as fold:
        eps_ty = flexure.yield_strain(sheet, given.fy, given.Es)
        eps_tc = flexure.tension_controlled_strain(sheet, eps_ty)
        fold.conclusion = summary(eps_ty, eps_tc)
    phi = PhiRule(eps_ty, eps_tc, given.spiral)
    return WrittenColumn(section, given, Ag, yg, P0, Pn_max, phiPn_max, phiPnt, phi)
