"""How much of its stress a pretensioned strand loses, one cause at a time."""

from dataclasses import dataclass

from rccourse.aci import materials, prestress
from rccourse.aci import prestress_losses as method
from rccourse.aci.editions import DEFAULT_CODE
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.figures.prestress_losses import losses_picture
from rccourse.model.beam import Beam
from rccourse.model.materials import read_fy
from rccourse.model.section import Section
from rccourse.result import Output, Result, calculation
from rccourse.sheet.expression import Expr, Symbol, maximum, sqrt, total
from rccourse.topics.common.folds import summary
from rccourse.topics.common.section_steps import PI, write_concrete_modulus
from rccourse.topics.prestress import prestress_steps as steps
from rccourse.topics.prestress.prestress_steps import PrestressedBeam
from rccourse.topics.prestress.tendon_steps import Strand, precompression, write_strand
from rccourse.units.kinds import LENGTH, SMALL_STRESS
from rccourse.units.reading import Given, read, read_number
from rccourse.units.registry import Quantity

_USUAL_PULL = 0.75  # times fpu
_CAUSES = {"ES": "elastic shortening", "CR": "creep", "SH": "shrinkage", "RE": "relaxation"}


@dataclass(frozen=True, eq=False, repr=False)
class PrestressLosses(Result):
    _section: Section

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
        return self._section.replace(fse=self.fse)

    def picture(self) -> Picture:
        losses = {cause: self.sheet[f"Deltaf_{key}"].value for key, cause in _CAUSES.items()}
        return losses_picture(self.sheet["fpi"].value, losses, self.sheet.system)


@calculation
def prestress_losses(
    beam: Beam,
    section: Section,
    fci: Given,
    fpi: Given | None = None,
    humidity: float = 0.70,
    *,
    volume_to_surface: Given | None = None,
    code: str = DEFAULT_CODE,
) -> PrestressLosses:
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
    pull = _write_pull(member, strand, fpi)
    with sheet.folded("Moduli and moments") as fold:
        Ec = write_concrete_modulus(sheet, member.section, member.fc)
        Eci = sheet.let("Eci", Ec * sqrt(member.fci / member.fc), "modulus at transfer")
        Mg, MD, _ = steps.write_moments(member, member.loads.L / 2, live=False)
        fold.conclusion = summary(Ec, Eci, Mg, MD)

    sheet.heading("Elastic shortening: the concrete gives way as the strands are cut")
    Ag, Ig, e = member.Ag, member.Ig, member.e
    Pi = sheet.let("Pi", member.Aps * pull, "force before transfer")
    fcir = method.stress_at_tendon(sheet, precompression(Pi, e, e, Ag, Ig), Mg * e / Ig)
    ES = method.elastic_shortening(sheet, strand.Ep, Eci, fcir)
    fpt = sheet.let("fpt", pull - ES, "strand stress just after transfer")
    prestress.check_strand_after_transfer(sheet, fpt, strand.fpy, strand.fpu)

    sheet.heading("Creep: it goes on shortening under the lasting stress")
    fcds = sheet.let("f_cds", MD * e / Ig, "stress that permanent loads take off", SMALL_STRESS)
    CR = method.creep(sheet, strand.Ep, Ec, fcir, fcds, _is_lightweight(member))

    sheet.heading("Shrinkage: it shortens as it dries")
    thickness = _write_thickness(member, volume_to_surface)
    RH = 100 * read_number(humidity, "humidity", 0, 1)
    air = sheet.given("humidity", RH, "relative humidity, per cent")
    SH = method.shrinkage(sheet, strand.Ep, thickness, air)

    sheet.heading("Relaxation: the steel slackens at constant length")
    RE = method.relaxation(sheet, pull, strand.fpu, ES + CR + SH)
    _write_remainder(member, pull, total([ES, CR, SH, RE]))
    if fcir < 0:
        sheet.warn("The prestress cannot carry the beam's own weight: these losses are unreliable.")
    return PrestressLosses(sheet, _section=member.section)


def _write_pull(member: PrestressedBeam, strand: Strand, given: Given | None) -> Symbol:
    sheet, label = member.sheet, "strand stress before transfer"
    if given is None:
        fpi = sheet.let("fpi", _USUAL_PULL * strand.fpu, label)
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
        sheet.note("The section's own {fse} is set aside: it is worked out here.")
    return fpi


def _is_lightweight(member: PrestressedBeam) -> bool:
    spare = member.sheet.scratch()
    return bool(materials.lightweight_factor(spare, member.section.lam, member.sheet["wc"]) < 1)


def _write_thickness(member: PrestressedBeam, given: Given | None) -> Symbol:
    sheet, label = member.sheet, "volume over surface"
    if given is not None:
        return sheet.given("t", read(given, LENGTH, "volume_to_surface"), label)
    u = sheet.let("u", _perimeter(member), "perimeter that dries")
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


def _write_remainder(member: PrestressedBeam, fpi: Symbol, losses: Expr) -> None:
    sheet = member.sheet
    sheet.heading("What is left")
    loss = sheet.let("Deltaf_p", losses, "all losses")
    if loss >= fpi:
        raise InputError(
            f"The losses, {loss}, would use up all of fpi = {fpi}. Raise fpi, or use fewer "
            "strands or a larger section."
        )
    fse = sheet.let("fse", fpi - loss, "strand stress after losses")
    sheet.let("Pe", member.Aps * fse, "effective prestress")
    sheet.conclusion = f"The strands lose {loss.value / fpi.value:.0%} of their stress."
