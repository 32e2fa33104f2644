"""A one-way slab with its supports and service loads."""

from collections.abc import Sequence
from dataclasses import dataclass

from rccourse.errors import InputError, quoted
from rccourse.model.base import checks_arguments
from rccourse.model.beam import Beam, End, Spanning, Support
from rccourse.model.loads import GivenLoad
from rccourse.units.kinds import AREA_LOAD, LENGTH, system_of, typed
from rccourse.units.numbers import at_most
from rccourse.units.reading import Given, quantity, read
from rccourse.units.registry import Quantity, plain

_HEAVIEST = "2500 psf"  # ten times a heavy warehouse floor; more is a slip of the unit


@dataclass(frozen=True, init=False, repr=False)
class Slab(Spanning):
    """A solid slab that spans one way, under unfactored area loads such as "80 psf" or "4 kPa".

    `span`, `support`, `left` and `right` are as for a `Beam`. Leave self-weight out of `dead`: it
    is added from the thickness `h`, which `design_slab` chooses if it is not given.
    """

    dead: Quantity
    live: Quantity
    h: Quantity | None

    @checks_arguments
    def __init__(
        self,
        span: Given | Sequence[Given],
        support: Support = "simple",
        dead: Given = "0 psf",
        live: Given = "0 psf",
        h: Given | None = None,
        *,
        left: End = "pinned",
        right: End = "pinned",
    ) -> None:
        self._set_spans(span, support, left, right)
        self._set(
            dead=_read_area_load(dead, "dead"),
            live=_read_area_load(live, "live"),
            h=None if h is None else read(h, LENGTH, "h"),
        )
        longest = max(self.lengths, key=plain)
        if self.h is not None and at_most(plain(longest), plain(self.h)):
            raise InputError(
                f"h = {typed(self.h)} must be less than the span, {typed(longest)}. "
                "Check their units.",
                "h",
            )

    def strip(self, dead: GivenLoad, live: GivenLoad) -> Beam:
        """A strip of it as a beam, under these line loads."""
        return Beam(self.span, self.support, dead, live, left=self.left, right=self.right)


def _read_area_load(value: object, name: str) -> Quantity:
    load, most = read(value, AREA_LOAD, name, "not negative"), plain(quantity(_HEAVIEST))
    if not at_most(plain(load), most):
        system = system_of(load)
        raise InputError(
            f"{name} = {quoted(value)} is more than {AREA_LOAD.show(most, system, 3)}, the limit "
            f"for a slab. Area loads are written like {AREA_LOAD.example}.",
            name,
        )
    return load
