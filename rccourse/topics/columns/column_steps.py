"""The lines that every calculation on a column shares."""

from dataclasses import dataclass

from rccourse.aci import columns, flexure
from rccourse.aci.editions import CodeSheet
from rccourse.model.section import Bending, Section
from rccourse.sheet.expression import Symbol, total
from rccourse.topics.common import strain_compatibility
from rccourse.topics.common.column_checks import Reduction as Reduction  # MOVED
from rccourse.topics.common.column_checks import check_other_face as check_other_face
from rccourse.topics.common.column_checks import check_spiral as check_spiral
from rccourse.topics.common.column_checks import check_ties
from rccourse.topics.common.column_checks import write_confinement as write_confinement
from rccourse.topics.common.folds import summary
from rccourse.topics.common.strain_compatibility import CrushingInputs


@dataclass(frozen=True)
class WrittenColumn:
    """A column's inputs, the two ends of its diagram and its rule for φ, as they are on a sheet."""

    section: Section
    given: CrushingInputs
    Ag: Symbol
    yg: Symbol
    P0: Symbol
    Pn_max: Symbol
    phiPn_max: Symbol
    phiPnt: Symbol
    reduction: Reduction

    def check_axial_load(self, sheet: CodeSheet, Pu: Symbol, label: str = "") -> bool:
        return columns.check_axial_load(sheet, Pu, self.phiPn_max, self.phiPnt, label)


def write_column(
    sheet: CodeSheet, section: Section, bending: Bending, deduct: bool, fold_ends: bool = False
) -> WrittenColumn:
    given = strain_compatibility.write_inputs(sheet, section, bending, None, deduct)
    with sheet.folded("Areas") as fold:
        yg = strain_compatibility.write_centroid(sheet, given.outline, bending, show_area=True)
        Ag = sheet["Ag"]
        Ast = sheet.let("Ast", total(steel.As for steel in given.layers), "all the steel")
        rho_g = columns.check_steel_ratio(sheet, Ast, Ag)
        fold.conclusion = summary(Ag, Ast, rho_g)
    check_spiral(sheet, section, Ag, given.fc)
    check_ties(sheet, section, given.outline)
    with sheet.folded("Axial load alone", when=fold_ends) as fold:
        P0 = columns.squash_load(sheet, given.fc, given.fy, Ag, Ast)
        phiPn_max = columns.greatest_load(sheet, P0, given.spiral)
        phiPnt = columns.tensile_strength(sheet, given.fy, Ast)
        fold.conclusion = summary(P0, phiPn_max)
    sheet.heading("Axial load with moment")
    sheet.note("Moments are about the gross centroid. The column is short: no slenderness.")
    with sheet.folded("Strains that set φ") as fold:
        eps_ty = flexure.yield_strain(sheet, given.fy, given.Es)
        eps_tc = flexure.tension_controlled_strain(sheet, eps_ty)
        fold.conclusion = summary(eps_ty, eps_tc)
    return WrittenColumn(
        section=section,
        given=given,
        Ag=Ag,
        yg=yg,
        P0=P0,
        Pn_max=sheet["Pn_max"],
        phiPn_max=phiPn_max,
        phiPnt=phiPnt,
        reduction=Reduction(eps_ty, eps_tc, given.spiral),
    )
