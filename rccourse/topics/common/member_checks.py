"""The one set of checks that a section must pass, whether it was given, guessed at or designed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np

from rccourse.aci import columns, detailing, flanges, flexure, masonry, materials, service, slabs
from rccourse.aci.editions import CodeSheet
from rccourse.errors import InputError
from rccourse.model.bars import Bar
from rccourse.model.placing import BarsAround
from rccourse.model.section import Section
from rccourse.sheet.expression import Comparison, Constant, Expr, Symbol, ceil, minimum, total
from rccourse.topics.common import column_checks, section_steps
from rccourse.topics.common.column_checks import PhiRule
from rccourse.topics.common.folds import summary
from rccourse.topics.common.section_steps import SteelLayer
from rccourse.topics.common.strain_compatibility import BlockForce, LayerWorking, SectionInputs
from rccourse.units.kinds import LENGTH
from rccourse.units.reading import read_choice
from rccourse.units.registry import plain

Member: TypeAlias = Literal["beam", "slab", "column", "wall"]

# What a section alone cannot show. A calculation that checks one names it to `sheet.settled`.
FLANGE_WIDTH = "the flange width against the span and beam spacing"
COMPRESSION_TIES = "ties around the compression bars"
TIES_IN_SHEAR = "the ties as shear reinforcement"
SKIN_REINFORCEMENT = "skin reinforcement"

_CONGESTED = 0.08  # of the gross area: more steel than the code allows even in a column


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
    tension_steel: tuple[Symbol, Symbol] | None = None  # As and d, if they are on the sheet
    reinforcement_passes: bool = False  # every check that other bars could change
    crack_spacing: Comparison | None = None  # the outer bars' spacing against 24.3.2

    @property
    def is_tension_controlled(self) -> bool:
        return self.rule is not None and bool(self.eps_t >= self.rule.eps_tc)


def check_member(
    sheet: CodeSheet, section: Section, state: Strength, Mu: Symbol | None, member: Member | None
) -> Strength:
    """Every check that the inputs allow; the rest are named. Gives `state` with the findings."""
    given, first = state.given, len(sheet.checks)
    member = member or _kind_of_member(sheet, section, state)
    if Mu is not None:
        flexure.check_strength(sheet, state.phiMn, Mu, state.is_tension_controlled)
    if given.P is not None:
        _check_axial_load(sheet, section, state, given.P, Mu)
    if state.rule is None:
        sheet.warn("The masonry code's limits on reinforcement are not checked here.")
        sheet.unchecked("cover and bar spacing", "masonry has rules of its own")
        return state
    if _is_flexural(state):
        flexure.check_ductility(sheet, state.eps_t, state.rule.eps_tc, slab=member == "slab")
    elif member in ("beam", "slab"):
        assert given.P is not None
        flexure.check_axial_load_is_small(sheet, state.phi * given.P, given.fc, given.outline.area)

    spacing = None
    if member == "column":
        column_checks.check_detailing(sheet, section, given.outline, given.fc)
    else:
        _check_minimum_reinforcement(sheet, state, member)
        spacing = _check_bars(sheet, section, given, member)
        _check_ties(sheet, section, state, member)
    passes = all(check.ok for check in sheet.checks[first:])

    materials.check_within_code(sheet, given.fc, given.fy, given.Es)
    flexure.flag_crushing_strain(sheet, given.eps_cu)
    flange = given.outline.flanges(given.bending)[0]
    if flange and (member != "column" or section.shape == "tee"):
        flanges.check_overhangs(sheet, flange.width, flange.thickness, given.outline.b)
        sheet.unchecked(FLANGE_WIDTH, "see flange_width")
    if member == "beam" and detailing.needs_skin_steel(sheet.code, given.outline.h):
        sheet.unchecked(SKIN_REINFORCEMENT, "a beam this deep needs it")
    return state._replace(reinforcement_passes=passes, crack_spacing=spacing)


# Which member it is.


def read_member(value: object, section: Section) -> Member | None:
    if value is None:
        return None
    member: Member = read_choice(value, "member", get_args(Member))
    if member != "column" and (section.spiral or section.diameter is not None):
        problem = "a round section, or one with a spiral, is checked as a column"
    elif member == "slab" and (section.shape != "rectangle" or section.bars):
        problem = "a strip of slab is a rectangle with layers of bars"
    elif member in ("beam", "column") and section.is_strip:
        problem = 'bars given by their spacing belong to a "slab" or a "wall"'
    else:
        return member
    raise InputError(f"member = {member!r} does not suit this section: {problem}.", "member")


def _is_flexural(state: Strength) -> bool:
    given = state.given
    return given.P is None or flexure.acts_as_beam(
        state.phi * given.P, given.fc, given.outline.area
    )


def _kind_of_member(sheet: CodeSheet, section: Section, state: Strength) -> Member:
    """Judged by its shape, its bars and its axial load. A note says so where that is a guess."""
    given, outline = state.given, state.given.outline
    if outline.is_round or given.spiral:
        return "column"
    mirrored = len(given.layers) > 1 and section_steps.is_symmetric(section)
    narrow, wide = sorted((outline.b.value, outline.h.value))
    thin, spread = wide > flexure.WALL_PROPORTION * narrow, _layers_through_the_depth(given)
    member: Member = "beam"
    if section.is_strip:
        member = "slab" if _is_flexural(state) else "wall"
    elif any(isinstance(bars, BarsAround) for bars in section.bars):
        member = "column"
    elif not _is_flexural(state):
        member = "wall" if thin else "column"
    elif thin:  # a deep beam with skin bars has most of its steel at one face
        long = wide > 2 * flexure.WALL_PROPORTION * narrow
        member = "wall" if spread >= 5 and (long or _is_centered(given)) else "beam"
    elif (spread >= 3 and _is_centered(given)) or (mirrored and (given.P or section.ties)):
        member = "column"
    if state.rule and (member != "beam" or mirrored):
        other = {"beam": "column", "slab": "wall", "wall": "slab" if section.is_strip else "beam"}
        sheet.note(
            f"The section is checked as a {member}. If it is not one, say what it is, as in "
            f'member="{other.get(member, "beam")}".'
        )
    return member


def _layers_through_the_depth(given: SectionInputs) -> int:
    """How many layers there are, or 0 if none lies just above mid-depth, as in most beams."""
    h = given.outline.h
    return len(given.layers) * any(h / 3 <= steel.d <= h / 2 for steel in given.layers)


def _is_centered(given: SectionInputs) -> bool:
    """Whether the steel's centroid is near mid-depth."""
    layers, h = given.layers, given.outline.h
    centroid = total(steel.As * steel.d for steel in layers) / total(each.As for each in layers)
    return bool(abs(centroid - h / 2) <= h / 20)


# Axial load, and the amount of steel.


def _check_axial_load(
    sheet: CodeSheet, section: Section, state: Strength, P: Symbol, Mu: Symbol | None
) -> None:
    """φMn ≥ Mu is one side of the interaction diagram. These are its top and its other side."""
    given = state.given
    Pu = sheet.let("Pu", state.phi * P, "factored axial load that goes with {P}")
    if P.value > 0:
        with sheet.folded("Axial load alone") as fold:
            Ag, areas = given.outline.area, total(steel.As for steel in given.layers)
            Ast = sheet.let("Ast", areas, "total longitudinal reinforcement")
            if state.rule:
                P0 = columns.squash_load(sheet, given.fc, given.fy, Ag, Ast)
                _, phiPn_max = columns.maximum_axial_strength(sheet, P0, given.spiral)
                fold.conclusion = summary(P0, phiPn_max)
            else:
                phiPn_max = masonry.maximum_axial_strength(sheet, given.fc, given.fy, Ag, Ast)
                fold.conclusion = summary(phiPn_max)
        columns.check_compression(sheet, Pu, phiPn_max)
    if Mu is not None:
        rule = state.rule or (lambda eps_t: np.full_like(eps_t, masonry.PHI))
        column_checks.check_other_face(sheet, section, given, rule, Pu, Mu)
    elif state.Mn < 0:
        remedy = "This axial load alone fails the section. Place the steel more symmetrically."
        sheet.check(state.Mn >= 0, "the section carries {P} at its centroid", remedy)


def _check_minimum_reinforcement(sheet: CodeSheet, state: Strength, member: Member) -> None:
    given, outline = state.given, state.given.outline
    if member == "wall":
        Ast = total(steel.As for steel in given.layers)
        sizes = [steel.layer.bar for steel in given.layers if steel.layer.bar]
        flexure.check_wall_steel(sheet, Ast, outline.area, given.fy, sizes)
        if Ast > 0.01 * outline.area:
            sheet.unchecked(COMPRESSION_TIES, "a wall with over 1% of steel may need them")
        sheet.unchecked(
            "horizontal reinforcement and slenderness", "the section is taken as a wall"
        )
        return
    in_tension = section_steps.tension_side(given.layers, outline.h)
    As, d = state.tension_steel or section_steps.write_tension_steel(sheet, in_tension)
    if d < outline.h / 2:
        face = "bottom" if given.bending == "positive" else "top"
        remedy = f"Put steel near the {face}. Depths are measured from the top face."
        sheet.check(d >= outline.h / 2, "steel on the tension side", remedy)
    if member == "slab":
        As_min = slabs.minimum_steel(sheet, outline.b, outline.h, given.fy)
    else:
        flange = outline.flange_in_tension(given.bending)
        As_min = flexure.minimum_steel(sheet, given.fc, given.fy, outline.b, d, flange)
    flexure.check_minimum_steel(sheet, As, As_min, member == "slab", _slab_hint(given, member))


def _slab_hint(given: SectionInputs, member: Member) -> str:
    """For a remedy, where a strip of slab may have been taken for a beam."""
    shallow = member == "beam" and given.outline.h.value < given.outline.b.value
    return ' If this is a slab, check it with nominal_moment(..., member="slab").' * shallow


# Cover, fit and spacing.


@dataclass
class _Row:
    """Bars side by side, with the depth and diameter of the largest. Lengths are in mm."""

    d: Symbol
    tag: str
    db: float
    depth: float  # from the top
    groups: list[tuple[float, float]]  # how many bars, and their diameter

    @property
    def count(self) -> float:
        return sum(count for count, _ in self.groups)


def _rows(layers: Sequence[SteelLayer]) -> list[_Row]:
    """From the compression face. Layers less than half a bar apart are one row."""
    rows: list[_Row] = []
    sized = [(plain(steel.layer.bar.diameter), steel) for steel in layers if steel.layer.bar]
    for db, steel in sorted(sized, key=lambda pair: -pair[0]):
        row = next((row for row in rows if abs(row.d.value - steel.d.value) < row.db / 2), None)
        if row is None:
            rows.append(row := _Row(steel.d, steel.tag, db, plain(steel.layer.depth), []))
        row.groups.append((steel.layer.count, db))
    return sorted(rows, key=lambda row: row.d.value)


def _length(sheet: CodeSheet, value: float) -> Constant:
    return Constant(value, LENGTH.dimension, LENGTH.unit(sheet.system))


def _diameter(sheet: CodeSheet, row: _Row) -> Symbol:
    name = f"db{row.tag}"
    if name in sheet:
        return sheet[name]
    return sheet.given(name, _length(sheet, row.db), "bar diameter")


def _stirrup(section: Section) -> Bar | None:
    return section.ties.bar if section.ties else section.stirrup


def _check_bars(
    sheet: CodeSheet, section: Section, given: SectionInputs, member: Member
) -> Comparison | None:
    """Gives the spacing of the outer tension bars against the limit for crack control."""
    rows, h = _rows(given.layers), given.outline.h
    if areas := [steel.d for steel in given.layers if not steel.layer.bar]:
        sheet.unchecked("cover and bar spacing", "steel is given by its area")
        # A strip of slab is often given this way, so only a deep section is held to a beam's cover.
        is_beam = member == "beam" and h > given.outline.b
        least = (detailing if is_beam else slabs).least_cover(sheet.code)
        inset = min((*areas, *(h - d for d in areas)), key=lambda distance: distance.value)
        if inset <= least:
            remedy = f"Move the steel inward: the bars need {least} of clear cover."
            sheet.check(inset > least, "cover", remedy, "20.5.1.3")
        if (rho := total(steel.As for steel in given.layers) / given.outline.area) > _CONGESTED:
            remedy = "Enlarge the section, or give the bars so that their spacing can be checked."
            sheet.check(rho <= _CONGESTED, "there is room for this much steel", remedy)
    if not rows:
        return None
    with sheet.folded("Cover and bar spacing") as fold:
        if section.bars:
            cc = _check_placed_bars(sheet, section, member)
        else:
            cc = _write_cover(sheet, section, rows, h)
            if member == "slab" or section.is_strip:
                _check_strip_spacing(sheet, rows, given, member)
            else:
                _check_fit(sheet, section, rows, member)
            _check_layers_apart(sheet, rows)
        largest = _length(sheet, max(row.db for row in rows))
        hint = _slab_hint(given, member)
        detailing.check_cover(sheet, cc, largest, _stirrup(section), member == "beam", hint)
        fold.conclusion = f"The clear cover to the bars is {cc}."
    if member != "beam" or rows[-1].d < h / 2:
        return None
    return _flag_crack_spacing(sheet, section, rows[-1], given)


def _write_cover(sheet: CodeSheet, section: Section, rows: Sequence[_Row], h: Symbol) -> Symbol:
    faces = [(row, inset) for row in rows for inset in (h - row.d, row.d)]
    row, inset = min(faces, key=lambda face: face[1].value - face[0].db / 2)
    cover = inset - _diameter(sheet, row) / 2
    if section.side_cover is not None and plain(section.side_cover) < cover.value:
        cover = minimum(cover, Constant.of(section.side_cover))
    return sheet.let("cc", cover, "clear cover to the bars")


def _check_fit(sheet: CodeSheet, section: Section, rows: Sequence[_Row], member: Member) -> None:
    """The row that is tightest. Each web of a box holds half of a row."""
    code, geometry = sheet.code, section.geometry
    if section.side_cover is not None:
        cs = sheet.given("cs", section.side_cover, "side cover to the bars")
    elif member == "beam":
        stirrup = _stirrup(section) or detailing.stirrup_bars(code)[0]
        cover = detailing.least_cover(code) + Constant.of(stirrup.diameter)
        cs = sheet.let("cs", cover, f"side cover to the bars, inside {stirrup} stirrups")
    else:
        cs = sheet.given("cs", slabs.least_cover(code), "side cover to the bars")

    def edges(row: _Row) -> tuple[float, float]:
        """The depths between which concrete must cover a row."""
        reach = row.db / 2 + 0.999 * slabs.least_cover(code).value
        return row.depth - reach, row.depth + reach

    def needed(row: _Row, db: Expr, gap: Expr) -> Expr:
        webs = 2 if any(map(geometry.is_hollow_at, edges(row))) else 1
        if len(row.groups) == webs == 1:
            return detailing.row_width(row.count, db, gap, cs)
        bars = total(count * _length(sheet, size) for count, size in row.groups)
        return bars + (row.count - webs) * gap + 2 * webs * cs

    def available(row: _Row) -> float:
        """Bars may spread into a flange only if it covers them, and within its effective width."""
        if any(map(geometry.is_hollow_at, edges(row))):
            return plain(section.b)
        width = min(map(geometry.width_at, edges(row)))
        thickest = max((plain(hf) for hf in (section.hf, section.hf_bottom) if hf), default=0.0)
        return min(width, plain(section.b) + 16 * thickest)

    def shortfall(row: _Row) -> float:
        db = _length(sheet, row.db)
        return needed(row, db, detailing.least_clear_spacing(code, db)).value - available(row)

    row = max(rows, key=shortfall) if len(rows) > 1 else rows[0]
    db = _diameter(sheet, row)
    b_min = sheet.let("b_min", needed(row, db, detailing.clear_spacing(sheet, db)), "width needed")
    in_web = math.isclose(available(row), plain(section.b))
    width = sheet["b"] if in_web else _length(sheet, available(row))
    wider = _length(sheet, ceil(b_min, code.step).value)
    remedy = f"Widen the {member} to {wider}, use fewer and larger bars, or use more layers."
    sheet.check(b_min <= width, "the bars fit", remedy, "25.2.1")


def _check_layers_apart(sheet: CodeSheet, rows: Sequence[_Row]) -> None:
    def clear(pair: tuple[_Row, _Row]) -> Expr:
        return pair[1].d - pair[0].d - _length(sheet, (pair[0].db + pair[1].db) / 2)

    if len(rows) > 1:
        closest = min(map(clear, pairwise(rows)), key=lambda gap: gap.value)
        gap = sheet.let("s_layers", closest, "clear distance between layers")
        least = detailing.gap_between_layers(sheet.code)
        remedy = f"Leave {least} clear between the layers, or give them the same depth."
        sheet.check(gap >= least, "the layers are apart", remedy, "25.2.2")


def _check_placed_bars(sheet: CodeSheet, section: Section, member: Member) -> Symbol:
    """Bars whose places are known are checked pair by pair. Gives their least clear cover."""
    bars = [
        (x, row.depth, db)
        for row in section.bar_rows
        for x, db in zip(row.x, row.diameters, strict=True)
    ]
    floor = detailing.gap_between_layers(sheet.code).value
    gaps = [
        (
            math.hypot(x1 - x2, y1 - y2) - (d1 + d2) / 2,
            max(floor, d1, d2) if abs(y1 - y2) < (d1 + d2) / 2 else floor,
        )
        for (x1, y1, d1), (x2, y2, d2) in combinations(bars, 2)
    ]
    if gaps:
        gap, least = (_length(sheet, x) for x in min(gaps, key=lambda pair: pair[0] - pair[1]))
        clear = sheet.given("s_bars_clear", gap, "clear distance between the closest bars")
        remedy = f"Move the bars apart to leave {least} clear, or widen the {member}."
        sheet.check(clear >= least, "the bars fit", remedy, "25.2.1")
    cover = min(section.geometry.distance_to_face(x, y) - db / 2 for x, y, db in bars)
    return sheet.given("cc", _length(sheet, cover), "clear cover to the bars")


def _check_strip_spacing(
    sheet: CodeSheet, rows: Sequence[_Row], given: SectionInputs, member: Member
) -> None:
    """Every row must leave room for concrete, and the tension bars must not be too far apart."""
    b, h, outer = given.outline.b, given.outline.h, rows[-1]
    s = sheet.given("s", _length(sheet, b.value / outer.count), "spacing of the tension bars")
    tight = min(rows, key=lambda row: b.value / row.count - 2 * row.db)
    db = _diameter(sheet, tight)
    gap = (s if tight is outer else _length(sheet, b.value / tight.count)) - db
    remedy = "Use larger bars at a wider spacing."
    sheet.check(gap >= detailing.clear_spacing(sheet, db), "the bars fit", remedy, "25.2.1")
    if any(steel.d.value > outer.d.value + outer.db for steel in given.layers):
        return  # the tension steel is given by its area
    most = slabs.main_spacing_limit(sheet, h)
    remedy = f"Use smaller bars, no more than {most} apart."
    sheet.check(s <= most, "maximum bar spacing", remedy, "7.7.2.3" * (member == "slab"))
    if member == "slab":
        fs = service.service_steel_stress(sheet, given.fy)
        s_max = service.bar_spacing_limit(sheet, fs, h - outer.d - _diameter(sheet, outer) / 2)
        closer = f"Use smaller bars, no more than {s_max} apart."
        remedy = closer if s_max > 2 * db else "Move the bars nearer the tension face."
        sheet.check(s <= s_max, "bar spacing for crack control", remedy, "24.3.2")


def _flag_crack_spacing(
    sheet: CodeSheet, section: Section, outer: _Row, given: SectionInputs
) -> Comparison:
    """A serviceability limit, so here it is a warning. `crack_width` makes it a check."""
    level = [row for row in section.bar_rows if abs(row.depth - outer.depth) < outer.db / 2]
    x = sorted(x for row in level for x in row.x)
    if not section.bars and len(x) > 1:  # layers are spread evenly
        x = [x[0], x[0] + (x[-1] - x[0]) / (len(x) - 1)]
    s = _length(sheet, max((b - a for a, b in pairwise(x)), default=level[0].width))
    scratch, cc = sheet.scratch(), given.outline.h - outer.d - _length(sheet, outer.db / 2)
    s_max = service.bar_spacing_limit(scratch, service.service_steel_stress(scratch, given.fy), cc)
    if s > s_max and not section.box:
        clause = f" ({sheet.cite('24.3.2')})"
        sheet.warn(
            f"The tension bars are {s} apart, and crack control allows {s_max}{clause}. "
            "Use more, smaller bars."
            if s_max > 0
            else f"The tension bars have too much cover to control cracking{clause}."
        )
    return s <= s_max


def _check_ties(sheet: CodeSheet, section: Section, state: Strength, member: Member) -> None:
    """Bars that are counted on in compression must be held against buckling."""
    outline = state.given.outline
    held = [row.steel for row in state.rows if row.fs > 0 and row.steel.d < outline.h / 2]
    if section.ties:
        sheet.unchecked(TIES_IN_SHEAR, "see stirrup_zones")
    if not held or (member != "beam" and not section.ties):
        return
    if not section.ties:
        sheet.unchecked(COMPRESSION_TIES, "no ties were given")
        return
    bars = sorted(filter(None, (each.layer.bar for each in held)), key=lambda b: plain(b.diameter))
    with sheet.folded("Ties around the compression bars") as fold:
        s = sheet.given("s_ties", section.ties.spacing, "tie spacing")
        dt = sheet.given("dt", section.ties.bar.diameter, f"diameter of a {section.ties.bar} tie")
        detailing.check_compression_ties(sheet, s, dt, bars, minimum(outline.b, outline.h))
        fold.conclusion = f"{section.ties.bar} at {s}"
