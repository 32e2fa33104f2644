"""The right side of the form, as HTML with no LaTeX in it, which a browser shows at once."""

from collections.abc import Iterator
from html import escape

import numpy as np

from rccourse.figures import Picture, to_svg
from rccourse.figures.imbalance import imbalance_picture
from rccourse.mechanics import strength
from rccourse.report.blocks import cell_text
from rccourse.report.project import as_text
from rccourse.sheet import html, text, typeset
from rccourse.sheet.entries import Check, Note
from rccourse.sheet.expression import Symbol
from rccourse.topics.common import strain_compatibility
from rccourse.topics.flexure.nominal_moment import NominalMoment, block_forces, crushing_inputs
from rccourse.units.kinds import AREA, FORCE, LENGTH, MOMENT, NUMBER, STRESS, Unit
from rccourse.units.numbers import figures
from rccourse.units.registry import plain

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
_MEANINGS = {
    "c": "neutral axis",
    "eps_t": "steel strain",
    "phi": "reduction",
    "Mn": "nominal",
    "phiMn": "design",
    "imbalance": "out of balance",
}
_SIGNS = {"<=": "≤", ">=": "≥", "<": "<", ">": ">"}
_PICTURE_SIZE = (760.0, 330.0)


def summary(result: NominalMoment) -> str:
    guessing = is_guess(result)
    drawings = [to_svg(result.picture(), size=_PICTURE_SIZE)]
    if guessing:
        drawings.insert(0, to_svg(imbalance(result), size=(_PICTURE_SIZE[0], 210.0)))
    first = _advice(result) if guessing else _verdict(result)
    return "".join([first, _numbers(result), *drawings, _notes(result), _table(result)])


def is_guess(result: NominalMoment) -> bool:
    return result.call.arguments.get("c") is not None


def _verdict(result: NominalMoment) -> str:
    if not result.checks:
        return '<div class="rcf-verdict"></div>'
    style, sign = ("passes", "✓") if result.ok else ("fails", "✗")
    return f'<div class="rcf-verdict rcf-{style}">{sign} {text.tally(result.checks)}</div>'


def _advice(result: NominalMoment) -> str:
    balance = result.checks[0]
    if balance.ok:
        return '<div class="rcf-verdict rcf-passes">✓ The forces balance: you have found it.</div>'
    arrow = "→" if plain(result.imbalance) < 0 else "←"
    advice = f"{html.prose(balance.remedy)} {arrow}"
    return f'<div class="rcf-verdict rcf-fails">Out of balance. {advice}</div>'


def _numbers(result: NominalMoment) -> str:
    tiles = (
        f'<div data-name="{name}"><span>{html.symbol(symbol.name)}'
        f"<small>{_MEANINGS.get(name, '')}</small></span>"
        f"<b>{cell_text(symbol)}</b>"
        f"<small>{_in_kip_inches(symbol)}</small></div>"
        for name, symbol in result.key_numbers().items()
    )
    return f'<div class="rcf-numbers">{"".join(tiles)}</div>'


def _in_kip_inches(symbol: Symbol) -> str:
    """Hand calculations of a section come out in kip-in."""
    return _KIP_INCH.show(symbol.value, 5) if symbol.unit == MOMENT.us else ""


def _notes(result: NominalMoment) -> str:
    """Warnings come first, as they often say why a check fails."""
    checks = result.checks
    if is_guess(result):  # no other check means anything until the forces balance
        checks = checks[1:] if checks[0].ok else ()
    warnings = (f'<b class="rcf-warns">Warning.</b> {html.prose(w)}' for w in result.sheet.warnings)
    notes = (e.text for e in result.sheet.entries if isinstance(e, Note) and not e.warning)
    lines = (*warnings, *map(_check, checks), *map(html.prose, notes))
    return "".join(f"<p>{line}</p>" for line in lines)


class _InProse(text.PlainText):
    """Maths as text in which `html.prose` will set the symbols."""

    def symbol(self, name: str) -> str:
        return f"{{{name}}}"


def _check(check: Check) -> str:
    left, relation, right = typeset.comparison_sides(_InProse(), check)
    comparison = f"{left} {_SIGNS[relation]} {right}"
    mark = '<b class="rcf-passes">✓</b>' if check.ok else '<b class="rcf-fails">✗</b>'
    remedy = "" if check.ok else check.remedy
    return f"{mark} {html.prose(f'{check.label}: {comparison}. {remedy}')}"


def imbalance(result: NominalMoment) -> Picture:
    """The out-of-balance force for every c from the compression face to the far one, or beyond."""
    given, c = crushing_inputs(result), plain(result.c)
    model, eps_cu = strain_compatibility.block_model(result.section, given), given.eps_cu.value
    P = given.P.value if given.P else 0.0
    balanced = strength.neutral_axis(model, eps_cu, P)
    reach = np.nanmax([model.height, 1.05 * c, min(1.1 * balanced, 4 * model.height)])
    depths = np.linspace(0.002, 1, 240) * reach
    forces = model.axial(eps_cu, eps_cu / depths) - P
    return imbalance_picture(depths, forces, (c, plain(result.imbalance)), result.sheet.system)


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
    for name, force, moment in block_forces(result):
        title = "Stress block" if len(block_forces(result)) == 1 else name.capitalize()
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
    if P := crushing_inputs(result).P:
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
    return (
        '<div class="rcf-stale"><div class="rcf-banner"><b>Out of date:</b> this is the last '
        f"result that could be worked.<br>{escape(message)}</div><div>{shown}</div></div>"
    )


def as_plain_text(result: NominalMoment) -> str:
    """For pasting into a report. Tabs part the table's cells, so a spreadsheet takes it too."""
    given = (step.symbol for step in result.sheet.steps.values() if step.origin == "given")
    in_table = {each for layer in crushing_inputs(result).layers for each in (layer.As, layer.d)}
    inputs = "; ".join(repr(symbol) for symbol in given if symbol not in in_table)
    table = "\n".join("\t".join(row) for row in force_summary(result))
    about = f"{result.section.material.capitalize()}, {result.bending} bending: {inputs}"
    return f"{as_text(result.project)}\n\n{result!r}\n\n{about}\n\n{table}".strip()
