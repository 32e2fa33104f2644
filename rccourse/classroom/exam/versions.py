"""Choosing an exam's parts, drawing versions that differ, and writing them with their keys."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from string import ascii_uppercase

from rccourse.classroom.exam.parts import Part, add_unstated_data, divide
from rccourse.classroom.exam.pdf import Layout, PaperProblem, render
from rccourse.classroom.homework.assigning import file_stem, read_term, slug
from rccourse.classroom.homework.assignment import Numeric
from rccourse.classroom.homework.outputs import writing
from rccourse.classroom.homework.template import (
    FOR_NOTEBOOK,
    Template,
    find_templates,
    read_template,
)
from rccourse.errors import InputError, listed, quoted
from rccourse.units.reading import read_count

_PICKED = re.compile(r"(.{2,}):([^\\/]*)")  # but not the C: of a path
_MOST_TRIES = 40
_LONGEST_TITLE = 80
_TAG_IT = f"If it can be worked by hand, tag what only a notebook needs with `{FOR_NOTEBOOK}`."


@dataclass(frozen=True)
class Selection:
    template: Template
    parts: Collection[int] = ()  # none means all that can be worked by hand


@dataclass(frozen=True)
class Exam:
    papers: list[Path]
    keys: list[Path]
    problems: list[PaperProblem]  # of the first version


def read_selections(arguments: Sequence[str]) -> list[Selection]:
    """Each is a template, with the parts to ask after a colon, as in 02-flexure:1,3."""
    chosen = []
    for argument in arguments:
        picked = None if Path(argument).is_file() else _PICKED.fullmatch(argument)
        if picked and not re.fullmatch(r"\d{1,3}(,\d{1,3})*", picked[2]):
            raise InputError(
                f"{quoted(argument)} must have part numbers after its colon, as in 02-flexure:1,3."
            )
        parts = set(map(int, picked[2].split(","))) if picked else set()
        paths = find_templates([picked[1] if picked else argument])
        chosen += [Selection(read_template(path), parts) for path in paths]
    names = [each.template.name for each in chosen]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"{twice[0]} is named twice. List its parts once, as in {twice[0]}:1,3.")
    return chosen


def write_exam(selections: Sequence[Selection], layout: Layout, count: int, folder: Path) -> Exam:
    """The same title, term and templates always give the same numbers for a version's letter."""
    letters = ascii_uppercase[: read_count(count, "--versions", 1, len(ascii_uppercase))]
    if not slug(layout.title) or len(layout.title) > _LONGEST_TITLE:
        raise InputError(f'The title {quoted(layout.title)} must be a short name, such as "Final".')
    term = read_term(layout.term)
    # A homework's term has no punctuation, so it never draws these numbers.
    seed, stem = f"exam:{term}:{slug(layout.title)}", file_stem(layout.title, term)
    versions = list(zip(*(_draw(each, seed, letters) for each in selections), strict=True))
    papers, keys = [], []
    with writing(folder, f"exam-{stem}") as outputs:
        for letter, problems in zip(letters if count > 1 else [""], versions, strict=True):
            name = "-".join(filter(None, (stem, letter.lower())))
            papers.append(f"papers/{name}.pdf")
            keys.append(f"keys/{name}-key.pdf")
            outputs.add(papers[-1], render(layout, letter, problems, versions, is_key=False))
            outputs.add(keys[-1], render(layout, letter, problems, versions, is_key=True))
        outputs.remove_the_rest()
    return Exam([folder / n for n in papers], [folder / n for n in keys], list(versions[0]))


def _draw(selection: Selection, seed: str, letters: str) -> list[PaperProblem]:
    drawn: list[PaperProblem] = []
    for letter in letters:
        tries = (_problem(selection, seed, f"{letter}{i}") for i in range(_MOST_TRIES))
        new = next((each for each in tries if all(_differ(each, old) for old in drawn)), None)
        if new is None:
            raise InputError(
                f"{selection.template.name} gave no version {letter} that differs from the others "
                "in half of its answers, so nothing was written. Ask for fewer versions or more "
                "parts, or widen the template's draws."
            )
        drawn.append(new)
    return drawn


def _differ(first: PaperProblem, second: PaperProblem) -> bool:
    """Whether a neighbor's answers would be wrong in at least half of the values."""
    theirs = {each.name: each.right.value for each in second.asked if isinstance(each, Numeric)}
    ours = [each for each in first.asked if isinstance(each, Numeric)]
    if not ours:
        return first.words != second.words
    alike = sum(
        abs(each.right.value - theirs[each.name]) <= 2 * each.tolerance * abs(each.right.value)
        for each in ours
        if each.name in theirs
    )
    return 2 * alike <= len(ours)


def _problem(selection: Selection, seed: str, version: str) -> PaperProblem:
    template = selection.template
    problem = template.work(seed, version)
    try:
        parts = divide(problem)
        chosen = _chosen(parts, selection.parts)
    except InputError as error:
        raise InputError(f"{template.name}: {error}") from None
    # An earlier part is printed even if it is not asked, for it has data that later ones use.
    printed = [p for p in parts if p.number <= max(chosen) and not (p.needs_notebook and p.asked)]
    add_unstated_data(printed, problem)
    notes = [
        f"{_named(part)} is left out, because it needs a notebook."
        for part in parts
        if part.needs_notebook and part.asked and not selection.parts
    ]
    notes += [f"Left out of {_named(p).lower()}: {each}" for p in printed for each in p.left_out]
    return PaperProblem(template.name, template.subject, printed, chosen, problem.working, notes)


def _chosen(parts: list[Part], picked: Collection[int]) -> set[int]:
    asking = {part.number: part for part in parts if part.asked}
    by_hand = {number for number, part in asking.items() if not part.needs_notebook}
    for number in sorted(set(picked) - by_hand):
        if number in asking:
            raise InputError(f"{_named(asking[number])} needs a notebook. {_TAG_IT}")
        numbers = listed(map(str, asking))
        raise InputError(f"It has no part {number} with a question. Its parts are {numbers}.")
    if not by_hand:
        raise InputError(f"Every question needs a notebook. {_TAG_IT}")
    return set(picked) or by_hand


def _named(part: Part) -> str:
    return f"Part {part.number}" if part.number else "The opening"
