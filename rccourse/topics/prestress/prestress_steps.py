"""The opening lines that every calculation on a prestressed simple span shares."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rccourse.aci import materials
from rccourse.aci.editions import CodeSheet
from rccourse.errors import InputError
from rccourse.mechanics.statics import Support
from rccourse.model.base import read_model
from rccourse.model.beam import Beam
from rccourse.model.materials import read_fc
from rccourse.model.section import Section
from rccourse.sheet.expression import Expr, Symbol, total
from rccourse.topics import Input
from rccourse.topics.common import section_steps
from rccourse.topics.common.folds import summary
from rccourse.topics.common.section_steps import Outline
from rccourse.topics.loads import load_steps
from rccourse.topics.loads.analyze_beam import check_proportions
from rccourse.topics.loads.load_steps import Loads, WrittenLoad
from rccourse.topics.prestress import tendon_steps
from rccourse.topics.prestress.tendon_steps import TendonRow
from rccourse.units.kinds import MOMENT
from rccourse.units.numbers import close


@dataclass(frozen=True)
class PrestressedBeam:
    """A span and its midspan section, as they stand on the sheet. `e` is positive downward."""

    sheet: CodeSheet
    beam: Beam
    section: Section
    outline: Outline
    loads: Loads  # without the self-weight
    weight: WrittenLoad
    fc: Symbol
    fci: Symbol
    rows: Sequence[TendonRow]
    Aps: Symbol
    Ag: Symbol
    yt: Symbol
    yb: Symbol
    Ig: Symbol
    e: Symbol


class Moments(NamedTuple):
    """At one section: from self-weight, from other dead load and from live load."""

    Mg: Symbol
    MD: Symbol
    ML: Symbol


def open_prestressed(title: str, section: Section, code: str) -> tuple[CodeSheet, Section]:
    if not read_model(section, Section, "section").tendons:
        raise InputError(
            'section has no tendons. Give it some, like tendons=["6 x 0.5 in strands at 20 in"].'
        )
    return section_steps.open_sheet(title, section, code, any_shape=True, tendons=True)


def write_member(
    title: str, beam: Beam, section: Section, fci: Input, code: str
) -> PrestressedBeam:
    beam = read_model(beam, Beam, "beam")
    if tuple(beam.supports) != (Support(0.0), Support(beam.length_mm)):
        raise InputError("beam must be one simple span, with no overhang, when it is prestressed.")
    sheet, section = open_prestressed(title, section, code)
    loads = load_steps.write_loads(sheet, beam)
    outline = section_steps.write_outline(sheet, section)
    check_proportions(sheet, beam, section)
    fc = materials.concrete_strength(sheet, section.fc)
    early = sheet.given("fci", read_fc(fci, "fci"), "concrete strength at transfer")
    if early > fc:
        raise InputError(f"fci = {early} must be no more than the full strength, fc = {fc}.", "fci")
    section_steps.write_unit_weight(sheet, section)
    rows = tendon_steps.write_tendons(sheet, section, "positive")
    tendon_steps.check_cover(sheet, rows, outline.h)

    with sheet.folded("Gross section") as fold:
        Ag, yt, yb, Ig = section_steps.write_gross(sheet, outline, show_area=True)
        w_self = section_steps.write_self_weight(sheet, section, outline)
        Aps, dp = tendon_steps.write_tendon_centroid(sheet, rows)
        e = sheet.let("e", dp - yt, "tendon below the centroid, at midspan")
        fold.conclusion = summary(Ag, Ig, w_self, e)
    return PrestressedBeam(
        sheet=sheet,
        beam=beam,
        section=section,
        outline=outline,
        loads=loads,
        weight=WrittenLoad(w_self, (), ""),
        fc=fc,
        fci=early,
        rows=rows,
        Aps=Aps,
        Ag=Ag,
        yt=yt,
        yb=yb,
        Ig=Ig,
        e=e,
    )


def write_moments(member: PrestressedBeam, x: Expr, tag: str = "", live: bool = True) -> Moments:
    sheet, loads = member.sheet, member.loads

    def write(name: str, acting: Sequence[WrittenLoad], label: str) -> Symbol:
        return sheet.let(name + tag, _moment(acting, loads.L, x), f"moment from {label}", MOMENT)

    Mg = write("Mg", [member.weight], "self-weight")
    MD = write("MD", loads.dead, "superimposed dead load")
    with sheet.unshown(not live):
        return Moments(Mg, MD, write("ML", loads.live, "live load"))


def _moment(loads: Sequence[WrittenLoad], L: Symbol, x: Expr) -> Expr:
    loads = load_steps.merged(loads)
    if not loads:
        return total([])
    if len(loads) == 1 and not loads[0].places:
        w = loads[0].size
        return w * L**2 / 8 if close(x.value, L.value / 2) else w * x * (L - x) / 2
    return load_steps.moment_at(loads, load_steps.simple_reaction(loads, L, left=True), x)
