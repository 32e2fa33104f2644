"""The right side of the form, as HTML with no LaTeX in it, which a browser shows at once."""

from collections.abc import Iterator

import numpy as np

from rccourse.figures import Pad, Panel, Picture, to_svg
from rccourse.figures.captions import stated, titled
from rccourse.figures.marks import Floats, Side
from rccourse.figures.text import SMALL
from rccourse.mechanics import strength
from rccourse.report.project import as_text
from rccourse.sheet import html
from rccourse.sheet.entries import Note
from rccourse.sheet.expression import Symbol
from rccourse.topics.common import strain_compatibility
from rccourse.topics.flexure.nominal_moment import NominalMoment
from rccourse.units.kinds import AREA, FORCE, LENGTH, MOMENT, NUMBER, STRESS, Unit
from rccourse.units.numbers import figures
from rccourse.units.registry import plain
from rccourse.widgets import readout
from rccourse.widgets.outcome import Outcome, outcome_of

_KIP_INCH = Unit("kip-in", "kip*inch")
_COLUMNS = {
    "Depth": LENGTH,
    "Area": AREA,
    "Strain": NUMBER,
    "Stress": STRESS,
    "Gross force": FORCE,
    "Net force": FORCE,
    "Arm": LENGTH,
    "Gross moment": MOMENT,
    "Net moment": MOMENT,
}
_CAPTIONS = {
    "c": "neutral axis",
    "eps_t": "net tensile strain",
    "phi": "reduction factor",
    "Mn": "nominal strength",
    "phiMn": "design strength",
    "imbalance": "out of balance",
}
_PICTURE_SIZE = (760.0, 330.0)


def summary(result: NominalMoment) -> str:
    guessing = is_guess(result)
    drawings = [to_svg(result.picture(), size=_PICTURE_SIZE)]
    if guessing:
        drawings.insert(0, to_svg(imbalance(result), size=(_PICTURE_SIZE[0], 210.0)))
    outcome, shown = outcome_of(result, ""), result.key_numbers()
    first = _advice(result) if guessing else readout.verdict(outcome)
    in_kip_inches = {name: _in_kip_inches(symbol) for name, symbol in shown.items()}
    numbers = readout.key_numbers(shown, outcome, in_kip_inches, _CAPTIONS)
    return "".join([first, numbers, *drawings, _notes(result, outcome), _table(result)])


def is_guess(result: NominalMoment) -> bool:
    return result.call.arguments.get("c") is not None


def _advice(result: NominalMoment) -> str:
    balance = result.checks[0]
    if balance.ok:
        return readout.banner("✓ The forces balance: you have found it.", True)
    arrow = "→" if plain(result.imbalance) < 0 else "←"
    return readout.banner(f"Out of balance. {html.prose(balance.remedy)} {arrow}", False)


def _in_kip_inches(symbol: Symbol) -> str:
    """Hand calculations of a section come out in kip-in."""
    return _KIP_INCH.show(symbol.value, 5) if symbol.unit == MOMENT.us else ""


def _notes(result: NominalMoment, outcome: Outcome) -> str:
    checks = result.checks
    if is_guess(result):  # no other check means anything until the forces balance
        checks = checks[1:] if checks[0].ok else ()
    notes = (e.text for e in result.sheet.entries if isinstance(e, Note) and not e.warning)
    lines = dict.fromkeys([*readout.note_lines(outcome, checks), *map(html.prose, notes)])
    return "".join(f"<p>{line}</p>" for line in lines)


def _out_of_balance(result: NominalMoment) -> tuple[Floats, Floats]:
    """Depths of the neutral axis, and the net force at each. They run on past the balance."""
    given = result.working.given
    model, eps_cu = strain_compatibility.block_model(result.section, given), given.eps_cu.value
    P = given.P.value if given.P else 0.0
    balanced = strength.neutral_axis(model, eps_cu, P)
    reach = np.nanmax([model.height, min(1.1 * balanced, 10 * model.height)])
    depths = np.linspace(0.002, 1, 240) * max(reach, plain(result.c))
    return depths, model.axial(eps_cu, eps_cu / depths) - P


def guess_reach(result: NominalMoment) -> float:
    """How far a guess at c may have to go, as a multiple of the section's depth."""
    return float(_out_of_balance(result)[0][-1] / plain(result.section.h))


def imbalance(result: NominalMoment) -> Picture:
    """The out-of-balance force against c, with the guess marked. Compression is positive."""
    system, (depths, forces) = result.sheet.system, _out_of_balance(result)
    panel = Panel(
        x_title=titled("Depth of the neutral axis {c}", LENGTH, system),
        y_title=titled("Out of balance {SigmaF}", FORCE, system),
        height=240,
        pad=Pad(0, 1.0, 0.8, 1.0),
    )
    panel.include(x=0, y=0)
    panel.hline(0, "axis")
    x, y = LENGTH.convert(depths, system), FORCE.convert(forces, system)
    panel.line(x, y, "series1", name="imbalance")
    c, force = LENGTH.convert(plain(result.c), system), plain(result.imbalance)
    said = stated("SigmaF", force, FORCE, system)
    side: Side = "below right" if c < x[-1] / 2 else "above left"
    panel.point(c, FORCE.convert(force, system), said, side=side, name="guess")
    panel.label(np.inf, 0, "too much compression", "note", "above left", size=SMALL, optional=True)
    panel.label(np.inf, 0, "too much tension", "note", "below left", size=SMALL, optional=True)
    alt = f"The out-of-balance force rises with {{c}}. At your guess, {said}."
    return Picture([[panel]], alt, width=840)


def force_summary(result: NominalMoment) -> list[list[str]]:
    """Headings, units, then a row for each part of the concrete, each layer, and their sums."""
    units = {column: kind.unit(result.sheet.system) for column, kind in _COLUMNS.items()}
    body = (
        [
            name,
            *(figures(row[key] / unit.factor) if key in row else "" for key, unit in units.items()),
        ]
        for name, row in _forces(result)
    )
    return [["", *units], ["", *(unit.label for unit in units.values())], *body]


def _forces(result: NominalMoment) -> Iterator[tuple[str, dict[str, float]]]:
    """Each row's name, and its values in N and mm."""
    for name, force, moment in result.working.block:
        title = "Stress block" if len(result.working.block) == 1 else name.capitalize()
        yield title, {"Net force": force, "Arm": moment / force, "Net moment": moment}
    for i, layer in enumerate(result.layers, start=1):
        row = {
            "Depth": plain(layer.depth),
            "Area": plain(layer.area),
            "Strain": layer.strain,
            "Stress": plain(layer.stress),
            "Gross force": plain(layer.gross_force),
            "Net force": plain(layer.force),
            "Arm": plain(layer.arm),
            "Gross moment": plain(layer.gross_force) * plain(layer.arm),
            "Net moment": plain(layer.moment),
        }
        yield f"Layer {i}", row
    if P := result.working.given.P:
        yield "Less the load P", {"Net force": -P.value, "Arm": 0.0, "Net moment": 0.0}
    yield "Sum", {"Net force": plain(result.imbalance), "Net moment": plain(result.Mn)}


def _table(result: NominalMoment) -> str:
    names, units, *rows = force_summary(result)
    head = "".join(f"<th>{n}<small>{u}</small></th>" for n, u in zip(names, units, strict=True))
    body = "".join(
        f"<tr><th>{name}</th>{''.join(f'<td>{cell}</td>' for cell in cells).replace('-', '−')}</tr>"
        for name, *cells in rows
    )
    return (
        f'<div class="rcf-forces"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody>'
        "</table></div><small>Compression is positive. Arms are from the gross centroid. A net "
        "value is less the concrete that the bars displace.</small>"
    )


def stale(shown: str, message: str) -> str:
    warning = readout.problem(
        f"Out of date: this is the last result that could be worked. {message}"
    )
    return f'<div class="rcf-stale">{warning}<div>{shown}</div></div>'


def as_plain_text(result: NominalMoment) -> str:
    """For pasting into a report. Tabs part the table's cells, so a spreadsheet takes it too."""
    given = (step.symbol for step in result.sheet.steps.values() if step.origin == "given")
    in_table = {each for layer in result.working.given.layers for each in (layer.As, layer.d)}
    inputs = "; ".join(repr(symbol) for symbol in given if symbol not in in_table)
    table = "\n".join("\t".join(row) for row in force_summary(result))
    about = f"{result.section.material.capitalize()}, {result.bending} bending: {inputs}"
    return f"{as_text(result.project)}\n\n{result!r}\n\n{about}\n\n{table}".strip()
