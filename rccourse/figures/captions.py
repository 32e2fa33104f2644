"""The few ways in which drawings write a quantity."""

from rccourse.figures.marks import DimensionMark, Label
from rccourse.figures.scene import Panel
from rccourse.figures.style import Role
from rccourse.units.kinds import Kind, System


def amount(value: float, kind: Kind, system: System, count: int = 4) -> str:
    """'−289.4 kip-ft', from a plain float."""
    return ("−" if value < 0 else "") + kind.show(abs(value), system, count)


def stated(symbol: str, value: float, kind: Kind, system: System, count: int = 4) -> str:
    """'{Mn} = 289.4 kip-ft'."""
    return f"{{{symbol}}} = {amount(value, kind, system, count)}"


def titled(title: str, kind: Kind, system: System) -> str:
    """An axis title with its unit."""
    return f"{title} ({kind.unit(system).label})"


def said(panel: Panel, *roles: Role) -> str:
    """For alternative text: the labels in these roles, or else all that are sure to be shown."""
    dimensions = [mark for mark in panel.marks if isinstance(mark, DimensionMark)]
    every: list[DimensionMark | Label] = [*dimensions, *panel.labels]
    texts = (each.text for each in every if (each.role in roles if roles else not each.optional))
    return ", ".join(" ".join(text.split()) for text in texts if text)
