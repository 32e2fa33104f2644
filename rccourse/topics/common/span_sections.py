"""One span of a beam taken alone, and the sections over its supports."""

from rccourse.aci.editions import CodeSheet
from rccourse.errors import InputError
from rccourse.mechanics.statics import Support, Uniform
from rccourse.model.base import read_list
from rccourse.model.beam import LETTERS, Beam, Span
from rccourse.model.section import Bending, Section
from rccourse.topics.common import section_steps
from rccourse.units.numbers import close
from rccourse.units.registry import plain


def bending_in(span: Span) -> Bending:
    return "negative" if span.overhangs else "positive"


def own_supports(beam: Beam, span: Span) -> tuple[Support, ...]:
    """Placed from the span's left end."""
    return tuple(beam.supports[j]._replace(x=beam.supports[j].x - span.start) for j in span.ends)


def continuous_ends(beam: Beam, span: Span) -> list[int]:
    """The supports that need a section of their own. An overhang's one section is its support's."""
    return [] if span.overhangs else [j for j in span.ends if beam.restrains(j)]


def is_symmetric(beam: Beam) -> bool:
    """Whether the beam is its own mirror image. Only uniform loads on all of it are recognized."""
    lengths = [span.length for span in beam.spans]
    loads = (load.on(beam.length_mm) for load in (*beam.dead, *beam.live))
    return (
        beam.left == beam.right
        and all(map(close, lengths, reversed(lengths)))
        and all(isinstance(w, Uniform) and w.positions == (0, beam.length_mm) for w in loads)
    )


def read_ends(
    sheet: CodeSheet, beam: Beam, span: Span, section: Section, ends: object
) -> dict[int, Section]:
    """The section at each of `continuous_ends`: as given, or else the span's own."""
    held, given = continuous_ends(beam, span), read_list(ends, "ends", 2)
    if given and len(given) != len(held):
        at = " and ".join(LETTERS[j] for j in held)
        wanted = f"one section for each continuous end: {at}" if held else "none"
        raise InputError(f"ends has {len(given)}, but span {span.number} takes {wanted}.", "ends")
    sections = {}
    for j, each in zip(held, given or [section] * len(held), strict=True):
        _, end = section_steps.open_sheet(sheet.title, each, sheet.code.name)
        shared = (section.b, end.b), (section.h, end.h), (section.fc, end.fc)
        if not all(close(plain(ours), plain(theirs)) for ours, theirs in shared):
            raise InputError(
                f"ends: the section at {LETTERS[j]} must have the same b, h and fc as the span's.",
                "ends",
            )
        if (end.wc, end.lam, end.Ec) != (section.wc, section.lam, section.Ec):
            sheet.warn(
                f"The section at {LETTERS[j]} differs from the span's in wc, lam or Ec. The span's "
                "weight, modulus and shear strength are used throughout."
            )
        if all(plain(layer.depth) >= plain(end.h) / 2 for layer in end.layers):
            raise InputError(
                f"The beam is continuous at {LETTERS[j]}, but the section there has no top bars. "
                'Add a layer like "3 #8 at 2.5 in", or give the supports\' sections as ends=[...].',
                "ends",
            )
        sections[j] = end
    return sections
