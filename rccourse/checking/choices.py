"""A design has many right answers, so a student's own bars, spacing or size is checked."""

from collections.abc import Mapping
from typing import NamedTuple

from rccourse.checking.answers import is_blank
from rccourse.checking.names import Target, open_choices
from rccourse.errors import InputError, listed
from rccourse.model.bars import METRIC_BARS, US_BARS, Bar
from rccourse.result import Result
from rccourse.sheet import text
from rccourse.units.kinds import AREA
from rccourse.units.reading import read, read_count
from rccourse.units.registry import plain

_WASTEFUL = 1.3  # times the steel or concrete of the design shown
_MATERIAL = {"bars": "steel", "s": "stirrup steel"}


class Choice(NamedTuple):
    """The answers that make up a student's own design, and that design checked."""

    names: list[str]
    checked: Result | None
    hint: str

    @property
    def is_adequate(self) -> bool:
        return self.checked is not None and self.checked.ok


def own_choice(
    design: Result, answers: Mapping[str, object], targets: Mapping[str, Target]
) -> Choice | None:
    """None unless the answers hold something that `design` was left to choose."""
    own = {
        target.path.rpartition(".")[2]: name
        for name, target in targets.items()
        if target.owner is design
        and (target.step or target.is_choice)
        and not is_blank(answers[name])
    }
    names = {argument: own[argument] for argument in open_choices(design) if argument in own}
    arguments = {argument: answers[name] for argument, name in names.items()}
    try:
        if "bars" in open_choices(design) and "bars" not in own and "n_bars" in own:
            count = read_count(answers[own["n_bars"]], "n_bars", 1, 200)
            area = answers[own["Ab"]] if "Ab" in own else design.sheet["Ab"]
            arguments["bars"] = f"{count} x {_bar_of(area, design)}"
            names |= {name: own[name] for name in ("n_bars", "Ab") if name in own}
        if not arguments:
            return None
        checked = design.call.again(**arguments)
    except InputError as error:
        return Choice(list(names.values()), None, str(error))
    if checked.ok:
        return Choice(list(names.values()), checked, _remark(design, checked, list(arguments)))
    failed = dict.fromkeys(f"“{text.prose(each.label)}”" for each in checked.checks if not each.ok)
    noun = "check" if len(failed) == 1 else "checks"
    return Choice(list(names.values()), checked, f"This fails the {noun} {listed(failed)}.")


def _bar_of(area: object, design: Result) -> Bar:
    wanted = plain(read(area, AREA, "Ab"))
    series = METRIC_BARS if design.sheet.system == "SI" else US_BARS
    bar = min(series.values(), key=lambda each: abs(plain(each.area) - wanted))
    if abs(plain(bar.area) / wanted - 1) > 0.02:
        raise InputError('No standard bar has this area. Name your bars, as in bars = "3 #8".')
    return bar


def _remark(design: Result, checked: Result, arguments: list[str]) -> str:
    """Says by how much a wasteful choice exceeds the design, and not what that chose."""
    ratio = 1.0
    for argument in arguments:
        step = "As" if argument == "bars" else argument
        if step in design.sheet and step in checked.sheet:
            share = checked.sheet[step].value / design.sheet[step].value
            ratio *= 1 / share if argument == "s" else share
    if ratio < _WASTEFUL:
        return "Adequate: your choice passes every check."
    material = _MATERIAL.get(arguments[0], "concrete") if len(arguments) == 1 else "material"
    return f"Adequate, but wasteful: a design with much less {material} also passes every check."
