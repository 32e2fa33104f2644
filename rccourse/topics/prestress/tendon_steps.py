"""A section's tendons as they stand on a sheet, and as the solver sees them."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from rccourse.aci import prestress
from rccourse.aci.editions import CodeSheet
from rccourse.errors import InputError
from rccourse.mechanics.laws import Law, MenegottoPinto, bilinear_strand
from rccourse.model.section import Bending, Section
from rccourse.sheet.expression import Expr, Symbol, minimum, total
from rccourse.topics.common.section_steps import FEW_LAYERS, from_compression_face
from rccourse.units.kinds import STRESS

StrandLaw: TypeAlias = Literal["Menegotto-Pinto", "bilinear"]


@dataclass(frozen=True)
class Strand:
    fpu: Symbol
    fpy: Symbol
    Ep: Symbol
    eps_pu: Symbol

    def law(self, name: StrandLaw) -> Law:
        points = (self.Ep.value, self.fpy.value, self.fpu.value, self.eps_pu.value)
        return bilinear_strand(*points) if name == "bilinear" else MenegottoPinto.through(*points)


@dataclass(frozen=True)
class TendonRow:
    """`dp` runs from the compression face; `tag` ends its symbols' names."""

    Aps: Symbol
    dp: Symbol
    tag: str


def write_strand(sheet: CodeSheet, section: Section) -> Strand:
    """What the section leaves out is that of low-relaxation strand of the usual grade."""
    fpu = sheet.given(
        "fpu", section.fpu or sheet.code.value("270 ksi", "1860 MPa"), "strand tensile strength"
    )
    label = "strand yield strength"
    fpy = (
        sheet.given("fpy", section.fpy, label)
        if section.fpy
        else sheet.let("fpy", 0.9 * fpu, label)
    )
    Ep = sheet.given(
        "Ep", section.Ep or sheet.code.value("28500 ksi", "196500 MPa"), "strand modulus"
    )
    eps_pu = sheet.given("eps_pu", section.eps_pu or 0.035, "strand's strain at rupture")
    if fpy >= fpu:
        raise InputError(f"fpy = {fpy} must be less than fpu = {fpu}.", "fpy")
    if fpu >= 0.8 * Ep * eps_pu:
        raise InputError(
            f"eps_pu = {eps_pu} leaves the strand no room to yield. With Ep = {Ep} it must be "
            f"above {fpu.value / Ep.value / 0.8:.3g}.",
            "eps_pu",
        )
    return Strand(fpu=fpu, fpy=fpy, Ep=Ep, eps_pu=eps_pu)


def write_curve(sheet: CodeSheet, strand: Strand, law: Law) -> Callable[[Expr], Expr]:
    """The solver's law as a formula, tension positive. The sum of forces shows that they agree."""
    Ep, fpy, fpu = strand.Ep, strand.fpy, strand.fpu
    if isinstance(law, MenegottoPinto):
        sheet.note("The Menegotto-Pinto curve, fitted through the yield point.")
        knee = sheet.found("fk", law.knee, "stress at the knee", STRESS)
        Q = sheet.found("Q", law.Q, "final slope over the first")
        N = sheet.found("N", law.N, "sharpness of the knee")

        def curve(eps: Expr) -> Expr:
            size = eps if eps >= 0 else abs(eps)
            return Ep * eps * (Q + (1 - Q) / (1 + (Ep * size / knee) ** N) ** (1 / N))
    else:
        eps_py = sheet.let("eps_py", fpy / Ep, "strain at which the strand yields")

        def curve(eps: Expr) -> Expr:
            if eps <= eps_py:
                return Ep * eps
            return fpy + (fpu - fpy) * (eps - eps_py) / (strand.eps_pu - eps_py)

    def capped(eps: Expr) -> Expr:
        stress = curve(eps)
        return minimum(stress, fpu) if stress > fpu else stress

    return capped


def write_tendons(sheet: CodeSheet, section: Section, bending: Bending) -> list[TendonRow]:
    face, rows = "top" if bending == "positive" else "bottom", []
    many = len(section.tendons) > FEW_LAYERS
    with sheet.folded(f"The {len(section.tendons)} tendons") if many else nullcontext():
        for i, tendon in enumerate(section.tendons, start=1):
            tag = f"_{i}" if len(section.tendons) > 1 else ""
            Aps = sheet.given(
                f"Aps{tag}", tendon.area, tendon.steel if tendon.count else "tendon area"
            )
            depth = from_compression_face(section, tendon.depth, bending)
            rows.append(TendonRow(Aps, sheet.given(f"dp{tag}", depth, f"from the {face}"), tag))
    return rows


def check_cover(sheet: CodeSheet, rows: Sequence[TendonRow], h: Symbol) -> None:
    """To the tendons' centers, since their diameter may not be known."""
    distances = [distance for row in rows for distance in (row.dp, h - row.dp)]
    prestress.check_tendon_cover(sheet, min(distances, key=lambda distance: distance.value))


def write_tendon_centroid(sheet: CodeSheet, rows: Sequence[TendonRow]) -> tuple[Symbol, Symbol]:
    if len(rows) == 1:
        return rows[0].Aps, rows[0].dp
    Aps = sheet.let("Aps", total(row.Aps for row in rows), "total tendon area")
    dp = total(row.Aps * row.dp for row in rows) / Aps
    return Aps, sheet.let("dp", dp, "depth to their centroid")


def write_effective_stress(sheet: CodeSheet, section: Section, strand: Strand) -> Symbol:
    if section.fse is None:
        usual = STRESS.show(0.6 * strand.fpu.value, sheet.system, 3)
        raise InputError(
            f'fse is missing: give the tendons\' stress after losses, like fse="{usual}".'
        )
    fse = sheet.given("fse", section.fse, "effective stress, after losses")
    if fse > strand.fpy:
        raise InputError(
            f"fse = {fse} must not be above the yield strength, fpy = {strand.fpy}.", "fse"
        )
    return fse


def precompression(P: Expr, e: Expr, z: Expr, Ag: Expr, Ig: Expr) -> Expr:
    """The concrete's stress at z below the centroid, from a force P at e below it."""
    return P / Ag + (P * e**2 if z is e else P * e * z) / Ig


class UnderPrestress(NamedTuple):
    """The tendons together, before any load. `strains` has one for each row."""

    Aps: Symbol
    dp: Symbol
    fse: Expr
    Pe: Symbol
    e: Symbol
    strains: list[Symbol]


def write_prestrains(
    sheet: CodeSheet,
    rows: list[TendonRow],
    fse: Expr,
    Ep: Expr,
    Ec: Expr,
    Ag: Expr,
    Ig: Expr,
    y: Expr,
) -> UnderPrestress:
    """Each tendon's strain once the concrete beside it is back to zero strain."""
    Aps, dp = write_tendon_centroid(sheet, rows)
    Pe = sheet.let("Pe", fse * Aps, "prestressing force")
    e = sheet.let("e", dp - y, "its eccentricity")
    eps_pe = sheet.let("eps_pe", fse / Ep, "strain from the prestress")
    strains = []
    for row in rows:
        shortening = precompression(Pe, e, row.dp - y if row.tag else e, Ag, Ig) / Ec
        eps_ce = sheet.let(f"eps_ce{row.tag}", shortening, "shortening of the concrete beside it")
        strains.append(sheet.let(f"eps_p0{row.tag}", eps_pe + eps_ce, "tendon's initial strain"))
    return UnderPrestress(Aps=Aps, dp=dp, fse=fse, Pe=Pe, e=e, strains=strains)
