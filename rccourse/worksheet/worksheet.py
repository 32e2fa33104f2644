"""A worksheet as a result."""

from __future__ import annotations

import inspect
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from numbers import Real
from types import MappingProxyType
from typing import Any, NamedTuple

import pint

from rccourse.errors import InputError, nearest, quoted
from rccourse.figures import Picture
from rccourse.result import Call, Result
from rccourse.sheet import html
from rccourse.sheet.entries import Heading, Part, Step
from rccourse.sheet.expression import Leaf, Symbol
from rccourse.sheet.sheet import Sheet
from rccourse.units.kinds import WORD, Wording, kind_of, system_of
from rccourse.units.reading import read
from rccourse.worksheet import values
from rccourse.worksheet.cell import Options, Other, Worked, work
from rccourse.worksheet.links import Cell, Links, Read
from rccourse.worksheet.plots import Plot
from rccourse.worksheet.source import parse, python_name
from rccourse.worksheet.values import Missing, Term, Vector

MOST_KEY_NUMBERS = 6


class State(NamedTuple):
    """A cell as it was worked, and everything that went into that."""

    cell: Cell
    given: dict[str, Any]
    worked: Worked
    changes: Mapping[str, Term]


def work_all(
    links: Links,
    before: Mapping[int, State],
    changes: Mapping[int, Mapping[str, Term]] | None = None,
) -> dict[int, State]:
    """Works each cell unless all that it reads is as before. With `changes`, no line acts."""
    states: dict[int, State] = {}
    for cell in links.order:
        given = {
            key: states[source.cell.first].worked.values[source.name]
            if isinstance(source, Read)
            else source
            for key, source in links.reads[cell].items()
        }
        wholes = {name: links.needed_by(seen) for name, seen in links.wholes[cell].items()}
        for name, cells in wholes.items():
            given[f"*{name}"] = [states[each.first].worked for each in cells]
        own, old = (changes or {}).get(cell.first, {}), before.get(cell.first)
        is_kept = old and old.cell.source is cell.source and old.cell.worksheet == cell.worksheet
        if old and is_kept and values.same(old.given, given) and values.same(old.changes, own):
            states[cell.first] = old._replace(cell=cell)
            continue
        options = Options(own, acts=changes is None)
        states[cell.first] = _work(State(cell, given, Worked(), own), links, states, options)
    return states


def _work(state: State, links: Links, states: Mapping[int, State], options: Options) -> State:
    cell, names = state.cell, dict(state.given)
    for key, source in links.reads[cell].items():
        if isinstance(source, Read) and "." in key:
            names[key] = values.linked(names[key], source.cell.worksheet, source.name)
    for name, seen in links.wholes[cell].items():
        names[name] = Worksheet.of(name, [states[each.first] for each in links.needed_by(seen)])
    if cell.worksheet in links.wholes[cell]:
        above = links.needed_by([*links.wholes[cell][cell.worksheet], *links.needs[cell]])

        def itself(number: int, so_far: Worked) -> dict[str, Any]:
            part = replace(cell, source=cell.source.above(number))
            kept = Worked(*(each.copy() for each in vars(so_far).values()))
            found = [
                *(states[each.first] for each in above),
                state._replace(cell=part, worked=kept),
            ]
            return {cell.worksheet: Worksheet.of(cell.worksheet, found)}

        options = options._replace(itself=itself)
    return state._replace(worked=work(cell.source, names, options))


class Worksheet(Result):
    """Your own calculation, written as in a `%%calc` cell: `Worksheet("b = 12 in\\nA = b^2")`.

    Each name is an attribute. Like any result it can be explored, checked and saved. `names` holds
    Python values and other worksheets for its lines to read; `rc` is always known.
    """

    _name: str
    _states: Sequence[State]  # its own cells and those that they need, in order
    _is_replaced = False

    def __init__(self, text: str, names: Mapping[str, Any] | None = None) -> None:
        import rccourse

        if not isinstance(text, str):
            raise InputError(f'text = {quoted(text)} must be lines such as "b = 12 in".', "text")
        outer = {"rc": rccourse, **(names or {})}
        cell = Cell("worksheet", parse(text, 1), outer)
        vars(self).update(_name=cell.worksheet, _states=list(work_all(Links([cell]), {}).values()))
        _raise_failure(self._states)

    @classmethod
    def of(cls, name: str, states: Sequence[State]) -> Worksheet:
        made = object.__new__(cls)
        vars(made).update(_name=name, _states=states)
        return made

    @cached_property
    def _own(self) -> list[Worked]:
        return [state.worked for state in self._states if state.cell.worksheet == self._name]

    @cached_property
    def _values(self) -> dict[str, Any]:
        return {name: value for worked in self._own for name, value in worked.values.items()}

    def __getitem__(self, name: str) -> Any:
        name = python_name(name)
        if name not in self._values:
            near = nearest(name, self._values)
            guess = f" Did you mean {near}?" if near else ""
            raise _NoSuchName(f"{self._name} has no value named {name}.{guess}", name)
        if isinstance(value := self._values[name], Missing):
            why = value.fault or self.missing.get(name, "")
            raise InputError(f"{self._name}.{name} has no value. {why}", name)
        return values.for_user(value)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or hasattr(type(self), name):
            raise AttributeError(name)
        return self._name if name == "name" and name not in self._values else self[name]

    def __contains__(self, name: str) -> bool:
        return not isinstance(self._values.get(name, Missing()), Missing)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._values]

    @property
    def missing(self) -> dict[str, str]:
        """The names whose lines are blank, failed or wait, each with the reason."""
        return {name: why for worked in self._own for name, why in worked.missing.items()}

    @property
    def linked(self) -> dict[str, Worksheet]:
        """The other worksheets, as far as this one reads them."""
        names = dict.fromkeys(state.cell.worksheet for state in self._states)
        return {name: Worksheet.of(name, self._states) for name in names if name != self._name}

    @property
    def out_of_date(self) -> bool:
        """Whether its notebook has changed since, or it reads a cell that must be run again."""
        return self._is_replaced

    @cached_property
    def sheet(self) -> Sheet:
        steps = {name: step for worked in self._own for name, step in worked.steps.items()}
        sized = [s.symbol.quantity for s in list(steps.values())[:9] if s.symbol.unit.label]
        title = self._name.replace("_", " ")
        sheet = Sheet(title[:1].upper() + title[1:], system_of(*sized))
        sheet.steps = steps
        for each in self._in_order(pictures=False):
            if not isinstance(each, Picture):
                sheet.entries.append(Part(each.sheet) if isinstance(each, Result) else each)
        sheet.finish()
        return sheet

    def _in_order(self, pictures: bool = True) -> Iterator[Any]:
        """Its entries, with the results and pictures that stand among them."""
        for owner, borrowed in self._borrowed().items():
            yield from (Heading(f"From {owner}"), *borrowed)
        for each in (each for worked in self._own for each in worked.shown):
            if not isinstance(each, Other):
                yield each
            elif isinstance(each.value, Plot):
                yield from [each.value.picture] if pictures else []
            elif isinstance(each.value, Result | Picture) and type(each.value) is not Worksheet:
                yield each.value

    def _borrowed(self) -> dict[str, list[Step]]:
        """A printed sheet states the values that it takes from other worksheets."""
        found: dict[str, list[Step]] = {}
        own = (state for state in self._states if state.cell.worksheet == self._name)
        keys = dict.fromkeys(key for state in own for key in state.given if "." in key)
        known = {
            f"{s.cell.worksheet}.{n}": v for s in self._states for n, v in s.worked.steps.items()
        }
        for key in filter(known.__contains__, keys):
            step = replace(known[key], formula=None, origin="given")
            found.setdefault(key.partition(".")[0], []).append(step)
        return found

    @cached_property
    def call(self) -> Call:
        rework = _Rework(self)
        return Call(rework, MappingProxyType(rework.arguments))

    def _shown(self, kind: type) -> Iterator[Any]:
        others = (each for worked in self._own for each in worked.shown if isinstance(each, Other))
        return (each.value for each in others if isinstance(each.value, kind))

    def picture(self) -> Picture | None:  # type: ignore[override]
        """Its plots, one above another, or else the last picture that a line shows."""
        if pictures := [plot.picture for plot in self._shown(Plot)]:
            rows = [row for picture in pictures for row in picture.rows]
            return Picture(rows, " ".join(each.alt for each in pictures))
        for shown in reversed(list(self._shown(Picture | Result))):  # type: ignore[arg-type]
            return shown if isinstance(shown, Picture) else shown.picture()
        return None

    def outputs(self) -> dict[str, Symbol]:
        """Each number that a line works out."""
        inputs = {name for worked in self._own for name in worked.inputs}
        return {
            name: step.symbol
            for name, step in self.sheet.steps.items()
            if name.partition("[")[0] not in inputs and not isinstance(step.symbol.unit, Wording)
        }

    def key_numbers(self) -> dict[str, Symbol]:
        """What is checked, what no later line uses, and then the last few others."""
        outputs, steps = self.outputs(), self.sheet.steps.values()
        used = {leaf for step in steps if step.formula for leaf in step.formula.leaves()}
        checked = {check.comparison.left for check in self.checks}
        ranked = sorted(
            reversed(outputs), key=lambda n: outputs[n] in used and outputs[n] not in checked
        )
        return {name: outputs[name] for name in outputs if name in ranked[:MOST_KEY_NUMBERS]}

    def _ipython_display_(self) -> None:
        from IPython.display import display

        verdict = html.verdict(self.sheet, self.key_numbers().values())
        display(
            {"text/markdown": verdict + html.working(self.sheet), "text/plain": str(self)}, raw=True
        )
        if picture := self.picture():
            display(picture)


class _NoSuchName(InputError, AttributeError):  # type: ignore[misc]
    """Reads as a plain message, and still lets `hasattr` work."""


def _raise_failure(states: Sequence[State], known: Sequence[State] = ()) -> None:
    old = {problem for state in known for problem in state.worked.problems}
    for state in states:
        for problem in state.worked.problems:
            if problem.state == "failed" and problem not in old:
                raise InputError(f"{problem.text}\n    {problem.code}".rstrip())


class _Rework:
    """The worksheet as a calculation. Its keywords are its inputs, and those of what it reads.

    An input whose name is in use nearer to hand is known by its worksheet too, as `loads_L`.
    """

    is_calculation = True

    def __init__(self, worksheet: Worksheet) -> None:
        self.__name__ = self.__qualname__ = worksheet._name
        self._worksheet = worksheet
        self._places: dict[str, tuple[State, str]] = {}
        self.arguments: dict[str, Any] = {}
        states = sorted(
            worksheet._states, key=lambda state: state.cell.worksheet != worksheet._name
        )
        names = [name for state in states for name in state.worked.inputs]
        for state in states:
            for name, term in state.worked.inputs.items():
                full = f"{state.cell.worksheet}_{name}"
                is_own = state.cell.worksheet == worksheet._name
                key = name if is_own or names.count(name) == 1 else full
                self._places |= dict.fromkeys(
                    (full, f"{state.cell.worksheet}.{name}", key), (state, name)
                )
                self.arguments[key] = values.for_user(term, counts=False)
            for name, value in state.cell.outer.items():
                if (
                    name in state.given
                    and isinstance(value, pint.Quantity | Real)
                    and name not in names
                ):
                    self._places[name], self.arguments[name] = (state, name), value
        self.__signature__ = inspect.Signature(
            [
                inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=value)
                for name, value in self.arguments.items()
            ]
        )

    @cached_property
    def _links(self) -> Links:
        return Links(state.cell for state in self._worksheet._states)

    def __call__(self, /, **given: Any) -> Worksheet:
        before = {state.cell.first: state for state in self._worksheet._states}
        changes = {key: dict(state.changes) for key, state in before.items()}
        outer = {}
        for key, value in given.items():
            if key in self.arguments and value is self.arguments[key]:
                continue
            state, name = self._place(key)
            if name in state.worked.inputs:
                changes[state.cell.first][name] = _like(state.worked.inputs[name], value, key)
            else:
                old = values.as_term(state.cell.outer[name], "")
                outer[name] = values.for_user(_like(old, value, key))
        links = self._links
        if outer:
            links = Links(replace(cell, outer={**cell.outer, **outer}) for cell in links.cells)
        states = list(work_all(links, before, changes).values())
        _raise_failure(states, self._worksheet._states)
        return Worksheet.of(self.__name__, states)

    def _place(self, key: str) -> tuple[State, str]:
        if key in self._places:
            return self._places[key]
        near = nearest(key, self.arguments)
        why = "is worked out by a line" if key in self._worksheet._values else "is not an input"
        guess = f" Did you mean {near}?" if near else ""
        inputs = ", ".join(self.arguments) or "none"
        raise InputError(f"{key} {why} of {self.__name__}.{guess} Its inputs are: {inputs}.", key)


def _like(old: Term, value: Any, name: str) -> Term:
    """A new value for an input, which must be of the same kind."""
    dimension = max((one.dimension for one in values.items_of(old)), key=any)
    if isinstance(value, Leaf):
        value = value.for_user
    new = values.as_term(list(value) if isinstance(value, tuple) else value, "", name)
    for one in values.items_of(new):
        if one.dimension != dimension and (
            one.value or any(one.dimension) or isinstance(new, Leaf)
        ):
            if WORD.dimension in (dimension, one.dimension) or isinstance(new, Vector):
                raise InputError(
                    f"{name} = {quoted(value)} must be {kind_of(dimension).noun}.", name
                )
            read(value, kind_of(dimension), name, "any")
    return new
