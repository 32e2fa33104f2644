"""The editions as data, and a sheet that knows which one it is using."""

import re
from dataclasses import dataclass
from typing import Literal, TypeVar

from rccourse.aci.clauses import EARLIER_CLAUSES
from rccourse.errors import InputError, quoted
from rccourse.model.bars import Bar, read_bar
from rccourse.sheet.expression import Constant, Expr, constant, sqrt_MPa, sqrt_psi
from rccourse.sheet.sheet import Sheet
from rccourse.units.kinds import LENGTH, System
from rccourse.units.reading import read_choice
from rccourse.units.registry import plain

Either = TypeVar("Either")


@dataclass(frozen=True)
class Edition:
    year: int
    metric: bool

    @property
    def name(self) -> str:
        return f"ACI 318{'M' if self.metric else ''}-{self.year % 100:02}"

    def pick(self, inch_pound: Either, metric: Either) -> Either:
        return metric if self.metric else inch_pound

    def value(self, inch_pound: str, metric: str) -> Constant:
        """A constant with a unit, such as `value("24 in", "600 mm")`."""
        return constant(self.pick(inch_pound, metric))

    def root(self, fc: Expr) -> Expr:
        """√f'c, taken in the unit that this edition's coefficients expect."""
        return self.pick(sqrt_psi, sqrt_MPa)(fc)

    @property
    def step(self) -> Constant:
        """What sizes and spacings are rounded to."""
        return self.value("1 in", "25 mm")

    def clause(self, number: str) -> str:
        """This edition's number for a clause of 318-19, or nothing where we do not have it."""
        if not number[:1].isdigit():
            return number
        if self.year == 2019:
            return number.partition(",")[0]  # after a comma comes a case that it does not number
        in_2014, in_2011 = EARLIER_CLAUSES.get(number, ("", ""))
        return in_2014 if self.year == 2014 else in_2011


EDITIONS = {
    edition.name: edition
    for metric in (False, True)
    for edition in (Edition(year, metric) for year in (2019, 2014, 2011, 2008))
}
DEFAULT_CODE = "ACI 318-19"


def read_edition(code: object) -> Edition:
    if isinstance(code, str) and code.lstrip().startswith("318"):
        code = f"ACI {code.strip()}"
    exact = EDITIONS.get(code) if isinstance(code, str) else None
    if not exact and isinstance(code, str) and re.search(r"318M?[- ](20)?25$", code.upper()[:40]):
        raise InputError(
            f"code = {quoted(code)} is not supported. That edition is known to differ from 318-19 "
            "in one-way shear, hooked bars and prestressed members, so no result here may be "
            'cited to it. The latest that is supported is "ACI 318-19", or "ACI 318M-19".',
            "code",
        )
    return exact or EDITIONS[read_choice(code, "code", EDITIONS)]


class CodeSheet(Sheet):
    """A sheet worked to one edition."""

    def __init__(self, title: str, system: System, code: str) -> None:
        self.code = read_edition(code)
        super().__init__(title, system, self.code.name)

    def cite(self, clause: str) -> str:
        return self.code.clause(clause)

    def read_bar(
        self, value: object, name: str = "bar", use: Literal["main", "stirrup", "slab"] = "main"
    ) -> Bar:
        """The bar as this edition means it, with a warning if #10 may have meant the other one."""
        metric = self.code.metric
        bar = read_bar(value, name).in_edition(metric)
        in_si = self.system == "SI"
        in_doubt = {"main": metric or in_si, "stirrup": not metric, "slab": metric != in_si}
        if bar.name == "#10" and in_doubt[use]:
            size = LENGTH.show(plain(bar.diameter), self.system, 3)
            other = 'inch-pound #10, write "#32"' if metric else 'metric #10, write "#3"'
            self.warn(
                f"#10 is taken as the {'metric' if metric else 'inch-pound'} bar, {size} in "
                f"diameter, because the edition is {self.code.name}. For the {other}."
            )
        return bar

    def scratch(self) -> "CodeSheet":
        """A sheet that is not shown, for trials and for the points of a curve."""
        return CodeSheet("", self.system, self.code.name)
