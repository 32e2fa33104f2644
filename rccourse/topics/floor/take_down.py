"""A floor bay's loads, followed from its beams to the foot of a column."""

from typing import NamedTuple

from rccourse.aci import materials
from rccourse.aci.editions import CodeSheet
from rccourse.aci.loads import DEAD_ALONE, DEAD_AND_LIVE
from rccourse.sheet.expression import Symbol, maximum
from rccourse.topics.beams.design_continuous import ContinuousDesign
from rccourse.topics.common.folds import summary
from rccourse.units.kinds import AREA_LOAD, FORCE, SPAN


class Bay(NamedTuple):
    """What the designer is given."""

    L: Symbol  # each of a beam's two spans
    S: Symbol  # each of the slab's three
    qD: Symbol
    qL: Symbol
    fc: Symbol
    fy: Symbol
    n_floors: Symbol
    H: Symbol  # story height
    hc: Symbol  # side of the column
    tw: Symbol  # thickness of the walls


class Tee(NamedTuple):
    """The sizes that the slab's and the beam's designs have settled."""

    hf: Symbol
    b: Symbol
    h: Symbol


class ColumnLoads(NamedTuple):
    """In the lowest story. All but `Lt` and `Pu_min` allow for the slab's continuity."""

    Lt: Symbol  # the length of beam that it carries
    PD: Symbol
    PL: Symbol
    Pu: Symbol
    Pu_min: Symbol
    Mu: Symbol


class SlabLoad(NamedTuple):
    """The slab's dead load, and what its continuity adds to a beam's tributary loads."""

    wc: Symbol
    q: Symbol
    wD_extra: Symbol
    wL_extra: Symbol


def write_slab_load(sheet: CodeSheet, bay: Bay, hf: Symbol) -> SlabLoad:
    """An inner support of three equal spans takes 1.1wS, or 1.2wS with the far span unloaded."""
    wc = materials.unit_weight(sheet)
    q = sheet.let("q_floor", bay.qD + wc * hf, "dead load with the slab's weight", AREA_LOAD)
    wD_extra = sheet.let("wD_extra", 0.1 * q * bay.S, "dead load beyond the tributary width's")
    wL_extra = sheet.let("wL_extra", 0.2 * bay.qL * bay.S, "live load, in its worst pattern")
    return SlabLoad(wc, q, wD_extra, wL_extra)


def write_take_down(
    sheet: CodeSheet, bay: Bay, tee: Tee, slab: SlabLoad, beam: ContinuousDesign
) -> ColumnLoads:
    """By tributary widths, as by hand; and then with what the slab's continuity adds."""
    (wc, q, wD_extra, wL_extra), n = slab, bay.n_floors
    web = sheet.let("w_web", wc * tee.b * (tee.h - tee.hf), "self-weight of the web below the slab")
    wD = sheet.let("wD", q * bay.S + web, "tributary dead load on a beam")
    wL = sheet.let("wL", bay.qL * bay.S, "tributary live load on a beam")
    Lt = sheet.let("Lt", 1.25 * bay.L, "length of beam on the column: 5/8 of each span", SPAN)
    own = sheet.let("W_col", wc * bay.hc**2 * bay.H, "self-weight of one story")
    PD = sheet.let("PD", n * (wD * Lt + own), "dead load on the column")
    PL = sheet.let("PL", n * wL * Lt, "live load on the column")
    most = maximum(DEAD_AND_LIVE.of(PD, PL), DEAD_ALONE.of(PD, PL))
    sheet.let("Pu", most, "factored axial load", clause="5.3.1")

    # The walls' share comes from the beam's own analysis, so this also proves Lt.
    with sheet.folded("Nothing is lost on the way: one floor under service loads"):
        R = sheet.given("Ra_beam", beam.loads.service_reactions[0], "a beam's reaction at a wall")
        RA = sheet.let("Ra_A", R - 0.375 * (wD_extra + wL_extra) * bay.L, "its tributary part")
        RB = sheet.let("Ra", (wD + wL) * Lt, "and at its column")
        qa = sheet.let("qa", q + bay.qL, "all the load on the slab", AREA_LOAD)
        whole = sheet.let("W", (3 * bay.S * qa + 2 * web) * 2 * bay.L, "the whole floor")
        sides = sheet.let("W_side", 2 * bay.L * bay.S * qa, "half a span of slab to each side wall")
        lost = whole - (sides + 4 * RA + 2 * RB)
        sheet.let("SigmaF", lost, "proof: walls and columns take it all", FORCE)

    with sheet.folded("The column's moment, when only one span carries live load") as fold:
        Mu = _write_moment(sheet, bay, tee, wL)
        label = "minimum axial load with it, when the floors are empty"
        Pu_min = sheet.let("Pu_min", DEAD_AND_LIVE.dead * PD, label, clause="5.3.1")
        fold.conclusion = summary(Mu, Pu_min)

    dead = sheet.let("PD_design", PD + n * wD_extra * Lt, "dead load with the slab's continuity")
    live = sheet.let("PL_design", PL + n * wL_extra * Lt, "live load with the slab's continuity")
    most = max(DEAD_AND_LIVE.of(dead, live), DEAD_ALONE.of(dead, live), key=lambda P: P.value)
    Pu = sheet.let("Pu_design", most, "axial load with the slab's continuity", clause="5.3.1")
    Mu = sheet.let("Mu_design", 1.2 * Mu, "moment with the slab's continuity")
    return ColumnLoads(Lt=Lt, PD=dead, PL=live, Pu=Pu, Pu_min=Pu_min, Mu=Mu)


def _write_moment(sheet: CodeSheet, bay: Bay, tee: Tee, wL: Symbol) -> Symbol:
    """One step of moment distribution at the joint."""
    locked = DEAD_AND_LIVE.live * wL * bay.L**2 / 8
    M = sheet.let("M_joint", locked, "factored, out of balance if the joint were locked")
    Ib = sheet.let("Ib", tee.b * tee.h**3 / 12, "moment of inertia of the web")
    Ic = sheet.let("Ic", bay.hc**4 / 12, "moment of inertia of the column")
    Kb = sheet.let("Kb", 3 * Ib / bay.L, "stiffness of a span, pinned at the wall")
    Kc = sheet.let("Kc", 4 * Ic / bay.H, "stiffness of a column, fixed at its far end")
    joint = 2 * Kb + (2 * Kc if bay.n_floors > 1 else Kc)
    return sheet.let("Mu", M * Kc / joint, "the column's share, by stiffness")
