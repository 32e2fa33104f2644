"""The one set of checks that a member's section must pass, however it was arrived at."""

from typing import NamedTuple

from rccourse.aci import columns, flexure, masonry
from rccourse.aci.editions import CodeSheet
from rccourse.mechanics.strength import Phi
from rccourse.model.section import Section
from rccourse.sheet.expression import Expr, Symbol, total
from rccourse.topics.common import section_steps as steps
from rccourse.topics.common.column_checks import Reduction as PhiRule
from rccourse.topics.common.column_checks import check_other_face
from rccourse.topics.common.folds import summary
from rccourse.topics.common.strain_compatibility import BlockForce, LayerWorking, SectionInputs


class Strength(NamedTuple):
    """A section at its nominal strength, as it stands on a sheet. Masonry has no `rule` for φ."""

    given: SectionInputs
    rows: tuple[LayerWorking, ...]
    block: tuple[BlockForce, ...]
    c: Symbol
    a: Symbol
    eps_t: Symbol
    rule: PhiRule | None
    phi: Symbol
    Mn: Symbol
    phiMn: Symbol

    @property
    def is_tension_controlled(self) -> bool:
        return self.rule is not None and bool(self.eps_t >= self.rule.eps_tc)


def check_with_axial_load(
    sheet: CodeSheet, section: Section, given: SectionInputs, rule: Phi, phiP: Expr, Mu: Symbol
) -> None:
    """φMn ≥ Mu is one side of the interaction diagram. These are its top and its other side."""
    Pu = sheet.let("Pu", phiP, "factored load that goes with {P}")
    if Pu.value > 0:
        with sheet.folded("Axial load alone") as fold:
            Ast = sheet.let("Ast", total(steel.As for steel in given.layers), "all the steel")
            if section.material == "concrete":
                P0 = columns.squash_load(sheet, given.fc, given.fy, given.outline.area, Ast)
                phiPn_max = columns.greatest_load(sheet, P0, given.spiral)
                fold.conclusion = summary(P0, phiPn_max)
            else:
                phiPn_max = masonry.greatest_load(
                    sheet, given.fc, given.fy, given.outline.area, Ast
                )
                fold.conclusion = summary(phiPn_max)
        columns.check_compression(sheet, Pu, phiPn_max)
    check_other_face(sheet, section, given, rule, Pu, Mu)


def check_limits(
    sheet: CodeSheet, given: SectionInputs, phi: Symbol, eps_t: Symbol, eps_tc: Symbol
) -> None:
    """The most axial load; and the most and the least steel, where the member works as a beam."""
    outline, P, fc, fy = given.outline, given.P, given.fc, given.fy
    if P is not None:
        Ast = total(steel.As for steel in given.layers)
        columns.flag_load_above_cut_off(sheet, P, fc, fy, outline.area, Ast, given.spiral)
    if P is None or flexure.acts_as_beam(phi * P, fc, outline.area):
        flexure.check_ductility(sheet, eps_t, eps_tc)
    if P is not None:
        return
    if _is_wall_or_column(given):
        sheet.note(
            "The steel is laid out as in a wall or column, so a beam's minimum is not checked. "
            "Those members have minimums of their own."
        )
        return
    As, d = steps.write_tension_steel(sheet, steps.tension_side(given.layers, outline.h))
    flange = outline.flange_in_tension(given.bending)
    flexure.check_minimum_steel(
        sheet, As, flexure.minimum_steel(sheet, fc, fy, outline.b, d, flange)
    )


def _is_wall_or_column(given: SectionInputs) -> bool:
    """Steel runs through the depth, in many layers or evenly about the middle."""
    layers, h = given.layers, given.outline.h
    if given.outline.is_round or given.spiral:
        return True
    # A beam's skin bars and inner layers lie on the tension side of mid-depth.
    if len(layers) < 3 or not any(h / 3 <= steel.d <= h / 2 for steel in layers):
        return False
    centroid = total(steel.As * steel.d for steel in layers) / total(each.As for each in layers)
    return len(layers) >= 5 or bool(abs(centroid - h / 2) <= h / 20)
