"""The stress block of reinforced masonry, which is TMS 402's and not ACI 318's."""

from rccourse.aci.editions import CodeSheet
from rccourse.sheet.expression import Expr, Symbol
from rccourse.units.kinds import System

SOURCE = "TMS 402"
BLOCK_STRESS = 0.80  # times f'm
BLOCK_DEPTH = 0.80  # times c
CRUSHING_STRAIN = {"clay masonry": 0.0035, "concrete masonry": 0.0025}
PHI = 0.90  # flexure with or without axial load, through the 2016 edition


class MasonrySheet(CodeSheet):
    """It cites no clause of ACI 318. The edition only says which bar #10 is, and sets Es."""

    def __init__(self, title: str, system: System, code: str) -> None:
        super().__init__(title, system, code)
        self.basis = SOURCE

    def cite(self, clause: str) -> str:
        return SOURCE if clause in (SOURCE, "22.2.2.4.1") else ""


def maximum_axial_strength(sheet: CodeSheet, fm: Expr, fy: Expr, Ag: Expr, Ast: Expr) -> Symbol:
    """The design axial strength of a solid member, before any reduction for slenderness."""
    P0 = BLOCK_STRESS * fm * (Ag - Ast) + fy * Ast
    Pn_max = sheet.let("Pn_max", 0.80 * P0, "maximum axial strength, if it is short", clause=SOURCE)
    return sheet.let("phiPn_max", PHI * Pn_max, "design axial strength", clause=SOURCE)
