"""How much of its stress a pretensioned strand loses, one cause at a time."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from rccourse.aci import prestress
from rccourse.aci import prestress_losses as method
from rccourse.aci.editions import DEFAULT_CODE
from rccourse.errors import InputError
from rccourse.figures.captions import amount, stated, titled
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE
from rccourse.model.beam import Beam
from rccourse.model.materials import read_fy
from rccourse.model.section import Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Expr, Symbol, maximum, sqrt, total
from rccourse.topics import Input
from rccourse.topics.common.folds import summary
from rccourse.topics.common.section_steps import PI, write_concrete_modulus, write_lightweight
from rccourse.topics.prestress import prestress_steps as steps
from rccourse.topics.prestress.prestress_steps import PrestressedBeam
from rccourse.topics.prestress.tendon_steps import Strand, precompression, write_strand
from rccourse.units.kinds import LENGTH, SMALL_STRESS, STRESS, System
from rccourse.units.reading import read, read_number
from rccourse.units.registry import Quantity

_USUAL_INITIAL_STRESS = 0.75  # times fpu


@calculation
def prestress_losses(
    beam: Beam,
    section: Section,
    fci: Input,
    fpi: Input | None = None,
    humidity: float = 0.70,
    *,
    volume_to_surface: Input | None = None,
    code: str = DEFAULT_CODE,
) -> "PrestressLosses":
    """Losses at midspan of a pretensioned simple span, by Zia, Preston, Scott and Workman.

    `fci` is the concrete's strength when the strands are cut, and `fpi` their stress just before
    (0.75 fpu if left out). `humidity` is the air's yearly average, as 0.7 or "70%".
    `volume_to_surface` is taken from the outline if left out. The result has `fpt`, the stress
    just after transfer, and `fse`, the stress after all losses.
    """
    member = steps.write_member("Prestress losses", beam, section, fci, code)
    sheet = member.sheet
    with sheet.folded("The strand") as fold:
        strand = write_strand(sheet, member.section)
        fold.conclusion = summary(strand.fpu, strand.fpy, strand.Ep)
    fpi = _write_initial_stress(member, strand, fpi)
    with sheet.folded("Moduli and moments") as fold:
        Ec = write_concrete_modulus(sheet, member.section, member.fc)
        Eci = sheet.let("Eci", Ec * sqrt(member.fci / member.fc), "modulus at transfer")
        Mg, MD, _ = steps.write_moments(member, member.loads.L / 2, live=False)
        fold.conclusion = summary(Ec, Eci, Mg, MD)

    sheet.heading("Elastic shortening: the concrete shortens when the strands are cut")
    Ag, Ig, e = member.Ag, member.Ig, member.e
    Pi = sheet.let("Pi", member.Aps * fpi, "force before transfer")
    fcir = method.stress_at_tendon(sheet, precompression(Pi, e, e, Ag, Ig), Mg * e / Ig)
    ES = method.elastic_shortening(sheet, strand.Ep, Eci, fcir)
    fpt = sheet.let("fpt", fpi - ES, "strand stress just after transfer")
    prestress.check_strand_after_transfer(sheet, fpt, strand.fpy, strand.fpu)

    sheet.heading("Creep: the concrete keeps shortening under sustained stress")
    fcds = sheet.let("f_cds", MD * e / Ig, "relief from superimposed dead load", SMALL_STRESS)
    CR = method.creep(sheet, strand.Ep, Ec, fcir, fcds, _is_lightweight(member))

    sheet.heading("Shrinkage: the concrete shortens as it dries")
    thickness = _write_thickness(member, volume_to_surface)
    RH = 100 * read_number(humidity, "humidity", 0, 1)
    air = sheet.given("humidity", RH, "relative humidity, percent")
    SH = method.shrinkage(sheet, strand.Ep, thickness, air)

    sheet.heading("Relaxation: the strand loses stress at constant length")
    RE = method.relaxation(sheet, fpi, strand.fpu, ES + CR + SH)

    sheet.heading("Effective prestress")
    loss = sheet.let("Deltaf_p", total([ES, CR, SH, RE]), "total loss")
    if loss >= fpi:
        raise InputError(
            f"The losses, {loss}, would use up all of fpi = {fpi}. Raise fpi, or use fewer "
            "strands or a larger section."
        )
    fse = sheet.let("fse", fpi - loss, "strand stress after losses")
    sheet.let("Pe", member.Aps * fse, "effective prestress")
    sheet.conclusion = f"The strands lose {loss.value / fpi.value:.0%} of their stress."
    if fcir < 0:
        sheet.warn("The prestress cannot carry the beam's own weight: these losses are unreliable.")
    by_cause = {"elastic shortening": ES, "creep": CR, "shrinkage": SH, "relaxation": RE}
    return PrestressLosses(sheet, working=_Working(member.section, fpi, fpt, fse, by_cause))


def _write_initial_stress(member: PrestressedBeam, strand: Strand, given: Input | None) -> Symbol:
    sheet, label = member.sheet, "strand stress before transfer"
    if given is None:
        fpi = sheet.let("fpi", _USUAL_INITIAL_STRESS * strand.fpu, label)
    else:
        fpi = sheet.given("fpi", read_fy(given, "fpi"), label)
    if fpi > strand.fpy:
        raise InputError(
            f"fpi = {fpi} must not be above the yield strength, fpy = {strand.fpy}.", "fpi"
        )
    prestress.check_jacking(sheet, fpi, strand.fpy, strand.fpu)
    if strand.fpy < 0.89 * strand.fpu:
        sheet.warn(
            "This {fpy} suggests stress-relieved strand, which relaxes about four times as much "
            "as the low-relaxation strand assumed here."
        )
    if member.section.fse is not None:
        sheet.note("The section's own {fse} is not used, because it is computed here.")
    return fpi


def _is_lightweight(member: PrestressedBeam) -> bool:
    _, lam = write_lightweight(member.sheet.scratch(), member.section)
    return bool(lam < 1)


def _write_thickness(member: PrestressedBeam, given: Input | None) -> Symbol:
    sheet, label = member.sheet, "volume-to-surface ratio"
    if given is not None:
        return sheet.given("t", read(given, LENGTH, "volume_to_surface"), label)
    u = sheet.let("u", _perimeter(member), "exposed perimeter")
    return sheet.let("t", member.Ag / u, label)


def _perimeter(member: PrestressedBeam) -> Expr:
    """The inside of a box is taken as sealed."""
    outline = member.outline
    if outline.is_round:
        return PI * outline.h
    widths = [flange.width for flange in outline.flanges() if flange]
    if len(widths) == 2 and not member.section.box:
        return 2 * (outline.h + widths[0] + widths[1] - outline.b)
    return 2 * (outline.h + maximum(*widths or [outline.b]))


class _Working(NamedTuple):
    section: Section
    fpi: Symbol
    fpt: Symbol
    fse: Symbol
    by_cause: Mapping[str, Symbol]


@dataclass(frozen=True, eq=False, repr=False)
class PrestressLosses(Result):
    working: _Working

    fpi = Output[Quantity]()
    elastic_shortening = Output[Quantity]("Deltaf_ES")
    fpt = Output[Quantity]()
    creep = Output[Quantity]("Deltaf_CR")
    shrinkage = Output[Quantity]("Deltaf_SH")
    relaxation = Output[Quantity]("Deltaf_RE")
    loss = Output[Quantity]("Deltaf_p")
    fse = Output[Quantity]()
    Pe = Output[Quantity]()

    headline = ("fpi", "fpt", "loss", "fse", "Pe")

    @property
    def section(self) -> Section:
        """The section with this `fse`, ready for the other calculations."""
        return self.working.section.replace(fse=self.fse)

    def picture(self) -> Picture:
        losses = {cause: loss.value for cause, loss in self.working.by_cause.items()}
        return _picture(self.working.fpi.value, losses, self.sheet.system)


_HALF_WIDTH = 0.36


def _picture(fpi: float, losses: Mapping[str, float], system: System) -> Picture:
    """`losses` are in order, in MPa. The first happens at transfer, and the rest over years."""
    (first, at_once), *later = losses.items()
    fpt, fse = fpi - at_once, fpi - sum(losses.values())
    columns = [
        ("before transfer", "fpi", fpi),
        (first.split()[-1], "", at_once),  # one word, to fit in a lecture's large type
        ("after transfer", "fpt", fpt),
    ]
    columns += [*((cause, "", loss) for cause, loss in later), ("after years", "fse", fse)]
    panel = Panel(
        x_title="",
        y_title=titled("Strand stress", STRESS, system),
        x_ticks={i: name for i, (name, _, _) in enumerate(columns)},
        pad=Pad(0.6, 2.1, 0.6, 0),
        height=320,
    )
    level = fpi
    for i, (name, symbol, value) in enumerate(columns):
        ends = (0.0, value) if symbol else (level, level - value)
        y = STRESS.convert(ends[0], system), STRESS.convert(ends[1], system)
        role: Role = "capacity" if symbol else "demand"
        panel.rectangle((i - _HALF_WIDTH, i + _HALF_WIDTH), y, role, name=name)
        text = (
            stated(symbol, value, STRESS, system) if symbol else amount(-value, STRESS, system, 3)
        )
        panel.label(i, max(y), text, role, size=NOTE)
        level = ends[1]
        if i + 1 < len(columns):
            panel.line([i + _HALF_WIDTH, i + 1 - _HALF_WIDTH], y[1], "note")
    listed = ", ".join(
        f"{amount(loss, STRESS, system, 3)} to {cause}" for cause, loss in losses.items()
    )
    start, end = stated("fpi", fpi, STRESS, system), stated("fse", fse, STRESS, system)
    return Picture([[panel]], f"From {start} the strand loses {listed}, which leaves {end}.", 840)
