"""The strand's stress, stepping down through each loss."""

from collections.abc import Mapping

from rccourse.figures.captions import amount, stated, titled
from rccourse.figures.scene import Pad, Panel, Picture
from rccourse.figures.style import Role
from rccourse.figures.text import NOTE
from rccourse.units.kinds import STRESS, System

_HALF_WIDTH = 0.36


def losses_picture(fpi: float, losses: Mapping[str, float], system: System) -> Picture:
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
