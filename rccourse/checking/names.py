"""Which step of a result a student's name stands for."""

from collections.abc import Iterator
from enum import IntEnum, auto
from typing import NamedTuple

from rccourse.errors import InputError, nearest, quoted
from rccourse.result import Output, Result, declared_outputs
from rccourse.sheet.entries import Step
from rccourse.sheet.sheet import Sheet
from rccourse.units.numbers import close


class Target(NamedTuple):
    """`step` is None for an output that this problem's branch never reached."""

    path: str
    owner: Result
    step: Step | None

    @property
    def is_choice(self) -> bool:
        name, owner = self.path.rpartition(".")[2], type(self.owner)
        is_not_needed = self.step is None and isinstance(getattr(owner, name, None), Output)
        return name in open_choices(self.owner) and not is_not_needed


def open_choices(design: Result) -> list[str]:
    """What this design chose for itself, and a student may choose otherwise."""
    return [name for name in design.chosen if design.call.arguments.get(name) is None]


def as_result(source: object) -> Result:
    """A bare sheet will do, though it cannot be run again."""
    if isinstance(source, Sheet):
        return Result(source)
    if not isinstance(source, Result):
        raise InputError(
            f"check needs the result of a calculation first, not {quoted(source)}. "
            'Write it like rc.check(rc.nominal_moment(section), Mn="250 kip-ft").'
        )
    return source


def find_step(source: Result | Sheet, name: str) -> Step | None:
    """The step that a name stands for. None for an output that this problem does not have."""
    return Names(as_result(source)).find(name).step


def family(result: Result, prefix: str = "") -> Iterator[tuple[str, Result]]:
    """The result and all its parts, each with the prefix of its names."""
    yield prefix, result
    for name, part in result.parts().items():
        yield from family(part, f"{prefix}{name}.")


def _outputs(result: Result) -> dict[str, str]:
    owner: type = type(result)
    declared = {name: output.step for name, output in declared_outputs(owner).items()}
    return {name: name for name in open_choices(result)} | declared


class _Rank(IntEnum):
    """What a name is taken to mean, likeliest first. All but the first are found in a part."""

    IN_FULL = auto()  # the result's own name, or a part's with its prefix
    OUTPUT = auto()
    STEP = auto()
    INPUT = auto()
    NOT_REACHED = auto()


class Names:
    """Finds a name in a result or in any of its parts."""

    def __init__(self, result: Result) -> None:
        self._headline = {name.rpartition(".")[2]: name for name in reversed(result.headline)}
        self._family = [(prefix, part, _outputs(part)) for prefix, part in family(result)]

    @property
    def headline(self) -> list[str]:
        """The values that the result shows first."""
        shown = self._family[0][1].key_numbers()
        return [name for name, path in reversed(self._headline.items()) if path in shown]

    def find(self, name: str) -> Target:
        matches = list(self._matches(name))
        if not matches:
            raise InputError(self._unknown(name))
        best = min(rank for rank, _ in matches)
        first, *others = (target for rank, target in matches if rank == best)
        # What the result shows under this name is what a student means by it.
        for target in (first, *others):
            if target.path == self._headline.get(name):
                return target
        distinct = [first, *(other for other in others if not _same(first, other))]
        if len(distinct) > 1:
            choices = " or ".join(map(_described, distinct))
            raise InputError(f"{name} could mean more than one thing here. Write {choices}.")
        return first

    def meanings(self, name: str) -> list[Target]:
        """Each step that a worksheet's name could stand for, likeliest first."""
        try:
            return [self.find(name)]
        except InputError:
            return [target for _, target in sorted(self._matches(name), key=lambda each: each[0])]

    def _matches(self, name: str) -> Iterator[tuple[_Rank, Target]]:
        for prefix, part, outputs in self._family:
            # A keyword cannot hold a dot, so flexure_As_min stands for flexure.As_min.
            if name.replace(".", "_").startswith(prefix.replace(".", "_")):
                own = name[len(prefix) :]
                step = part.sheet.steps.get(outputs.get(own, own))
                if step or own in outputs:
                    yield _Rank.IN_FULL, Target(prefix + own, part, step)
            step = part.sheet.steps.get(outputs.get(name, name))
            if name in outputs:
                yield _Rank.OUTPUT if step else _Rank.NOT_REACHED, Target(prefix + name, part, step)
            elif step:
                rank = _Rank.INPUT if step.origin == "given" else _Rank.STEP
                yield rank, Target(prefix + name, part, step)

    def _unknown(self, name: str) -> str:
        outputs = dict.fromkeys(each for _, _, names in self._family for each in names)
        steps = [each for _, part, _ in self._family for each in part.sheet.steps]
        near = nearest(name[-40:].rpartition(".")[2], [*steps, *outputs])
        guess = f" (did you mean {near}?)" if near else ""
        return (
            f"This calculation has no value named {quoted(name)}{guess}. You can check "
            f"{', '.join(outputs)}, or any step by the name that print(result) shows."
        )


def _same(first: Target, second: Target) -> bool:
    if first.step is None or second.step is None:
        return first.step is second.step
    a, b = first.step.symbol, second.step.symbol
    return a.dimension == b.dimension and close(a.value, b.value)


def _described(target: Target) -> str:
    label = f" ({target.step.label})" if target.step else ""
    return target.path.replace(".", "_") + label.replace("{", "").replace("}", "")
