"""Reading a student's own stress-strain law."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TypeAlias

from rccourse.aci.editions import CodeSheet
from rccourse.errors import InputError, quoted
from rccourse.mechanics.laws import tabulate
from rccourse.model.base import read_list
from rccourse.sheet.expression import Symbol
from rccourse.units.kinds import STRESS
from rccourse.units.numbers import close
from rccourse.units.reading import Given, read, read_number
from rccourse.units.registry import plain

OwnLaw: TypeAlias = Callable[[float], Given] | Sequence[tuple[float, Given]]

_MOST_POINTS = 200


def read_points(
    sheet: CodeSheet, law: object, name: str, end: Symbol
) -> tuple[list[float], list[float]]:
    """Strains and stresses from zero: of a function up to `end`, or of a table of pairs."""
    if callable(law):
        strains, stresses = tabulate(
            lambda x: _stress(law(x), name, x) if x else 0.0, 0.0, end.value
        )
    else:
        strains, stresses = _read_table(law, name)
    if not any(stresses):
        raise InputError(f"{name}: your law gives no stress. Strain and stress count as positive.")
    if not close(last := strains[-1], end.value):
        fate = "held level up to" if last < end.value else "followed only up to"
        sheet.warn(
            f"Your {name} law ends at a strain of {last:g}, but is {fate} {end}, where it fails. "
            f"Give {end.name} to change that."
        )
    return strains, stresses


def _read_table(law: object, name: str) -> tuple[list[float], list[float]]:
    strains, stresses = [0.0], [0.0]
    for pair in read_list(law, name, _MOST_POINTS):
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise InputError(
                f"{name} = {quoted(law)} must be the name of a law, a function of strain, or "
                'a list of points like [(0.002, "4 ksi"), (0.003, "3.4 ksi")].',
                name,
            )
        strain = read_number(pair[0], f"a strain of your {name} law", 0, 1)
        stress = _stress(pair[1], name, strain)
        if strain or stress:  # the origin is there already
            strains.append(strain)
            stresses.append(stress)
    if any(later <= earlier for earlier, later in pairwise(strains)):
        raise InputError(f"{name}: the points must start from no stress, in rising strain.")
    return strains, stresses


def _stress(value: object, name: str, strain: float) -> float:
    what = f"the stress of your {name} law at {strain:.3g}"
    return plain(read(value, STRESS, what, "not negative"))
