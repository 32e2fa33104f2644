"""A beam, slab or section as it was given, before anything is worked out."""

from rccourse.errors import InputError
from rccourse.figures.captions import amount, said
from rccourse.figures.loads import load_panel, places_panel
from rccourse.figures.scene import Picture
from rccourse.figures.sections import section_picture
from rccourse.mechanics.statics import Uniform
from rccourse.model.beam import Beam
from rccourse.model.section import Section
from rccourse.model.slab import Slab
from rccourse.units.kinds import AREA_LOAD, SPAN
from rccourse.units.registry import plain


def sketch(subject: Beam | Slab | Section) -> Picture:
    """Draw a `Beam` or `Slab` with its loads, or a `Section` to scale."""
    if isinstance(subject, Section):
        # With no edition to say which bar "#10" is, the section's units decide.
        return section_picture(subject.in_edition(subject.system == "SI"), subject.system)
    if isinstance(subject, Slab):
        return _slab(subject)
    if not isinstance(subject, Beam):
        given = type(subject).__name__
        raise InputError(
            f"sketch draws an rc.Slab, an rc.Beam or an rc.Section, but was given a {given}."
        )
    length, system = subject.length_mm, subject.system
    dead, live = ([load.on(length) for load in case] for case in (subject.dead, subject.live))
    panel = load_panel(length, subject.supports, dead, live, system)
    loads = said(panel, "dead", "live") or "no load"
    rows = [[panel], [places_panel(subject)]] if subject.is_continuous else [[panel]]
    return Picture(rows, f"A beam {amount(length, SPAN, system)} long, carrying {loads}.")


def _slab(slab: Slab) -> Picture:
    length, system = slab.length_mm, slab.system
    dead, live = ([Uniform(plain(q), 0.0, length)] for q in (slab.dead, slab.live))
    panel = load_panel(length, slab.supports, dead, live, system, spread=AREA_LOAD)
    loads = said(panel, "dead", "live") or "no load"
    alt = f"A slab {amount(length, SPAN, system)} across, carrying {loads}."
    return Picture([[panel], [places_panel(slab)]], alt)
