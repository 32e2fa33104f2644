"""The few ways in which drawings write a quantity."""

from rccourse.figures.marks import DimensionMark
from rccourse.figures.scene import Panel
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


def said(panel: Panel) -> str:
    """A panel's labels and dimensions in a row, for alternative text."""
    dimensions = [mark for mark in panel.marks if isinstance(mark, DimensionMark)]
    texts = [each.text for each in dimensions if not each.optional]
    texts += [label.text for label in panel.labels]
    return ", ".join(" ".join(text.split()) for text in texts if text)
