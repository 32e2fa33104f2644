"""What users' programs rely on must keep working: `promised.json` may only grow.

Run this file to add new names to it.
"""

import argparse
import inspect
import json
import pkgutil
from collections import defaultdict
from functools import cache
from importlib import import_module
from pathlib import Path

import pytest
from generated_docs import attributes, results_of

import rccourse as rc
from rccourse import cli, units
from rccourse.checking.names import family
from rccourse.classroom import content
from rccourse.disk import write_whole
from rccourse.result import Result
from rccourse.widgets.sliders.explorer import Explorer
from rccourse.widgets.sliders.sweeps import Sweep

RECORD = Path(__file__).with_name("promised.json")
METHODS = {
    "Result": (Result, ["save", "figure", "to_dict"]),
    "Explorer": (Explorer, ["set", "pin", "trend", "reset"]),
    "Sweep": (Sweep, ["figure"]),
    "Assignment": (rc.Assignment, ["draws", "give", "ask", "explain"]),
    "Homework": (rc.Homework, ["record", "status"]),
}


def describe(thing):
    """Each argument as it stands in the signature, and each attribute of what is returned."""
    ordered, named = [], []
    for each in inspect.signature(thing).parameters.values():
        written = str(each.replace(annotation=each.empty))
        (named if each.kind in (each.KEYWORD_ONLY, each.VAR_KEYWORD) else ordered).append(written)
    gives = {name for result in results_of(thing) for name in attributes(result)}
    return {"ordered": ordered, "named": named, "gives": sorted(gives)}


def flags():
    for command in (each.name for each in pkgutil.iter_modules(cli.__path__)):
        if not command.startswith("_"):
            parser = argparse.ArgumentParser(add_help=False)
            import_module(f"rccourse.cli.{command}").add_arguments(parser)
            options = [flag for action in parser._actions for flag in action.option_strings]
            yield f"rccourse {command}", options


def step_names():
    """Templates and `rc.check` name steps, so the steps of the example files are promised too."""
    names = defaultdict(set)
    for example in sorted(content.folder("examples").glob("*.toml")):
        result = rc.load(example)
        for _, part in family(result):
            names[f"steps of {part.call.function.__name__}"].update(part.sheet.steps)
    return dict(sorted(names.items()))


@cache
def surface():
    things = {name: getattr(rc, name) for name in rc.__all__ if name not in ("InputError", "ureg")}
    for name, (owner, methods) in METHODS.items():
        things |= {f"{name}.{method}": getattr(owner, method) for method in methods}
    described = {name: describe(thing) for name, thing in things.items()}
    names = {"units": units.__all__} | dict(flags()) | step_names()
    return described | {
        name: {"ordered": [], "named": [], "gives": sorted(each)} for name, each in names.items()
    }


def broken(before, now):
    """The promises that are no longer kept."""
    lost = [old for i, old in enumerate(before["ordered"]) if now["ordered"][i : i + 1] != [old]]
    arguments = now["ordered"] + now["named"]
    lost += [old for old in before["named"] if old not in arguments]
    lost += [old for old in before["gives"] if old not in now["gives"]]
    added = set(arguments) - {*before["ordered"], *before["named"]}
    return lost + [new for new in added if "=" not in new and not new.startswith("*")]


PROMISED = json.loads(RECORD.read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", PROMISED)
def test_a_promised_name_keeps_its_arguments_defaults_and_results(name):
    assert broken(PROMISED[name], surface()[name]) == []


def test_every_public_name_is_recorded():
    assert surface() == PROMISED, "If these are meant, run tests/test_public_names.py."


@pytest.mark.parametrize(
    ("later", "lost"),
    [
        (lambda a, b=1, new=0, *, c=2, newer=0: None, []),
        (lambda a, b=1, c=2: None, []),
        (lambda a, b=5, *, c=2: None, ["b=1"]),
        (lambda a, *, b=1, c=2: None, ["b=1"]),
        (lambda a, b=1: None, ["c=2"]),
        (lambda a, b=1, *, c=2, needed: None, ["needed"]),
    ],
)
def test_what_counts_as_a_break(later, lost):
    assert broken(describe(lambda a, b=1, *, c=2: None), describe(later)) == lost


def test_tab_completion_on_a_model_offers_only_its_inputs():
    beam = rc.Beam("20 ft")
    assert set(dir(beam)) == {*inspect.signature(rc.Beam).parameters, "inputs", "replace"}


if __name__ == "__main__":
    now = surface()
    for name, before in PROMISED.items():
        if lost := broken(before, now[name]):
            raise SystemExit(f"{name} would break programs that use: {', '.join(lost)}")
    lines = ",\n".join(f" {json.dumps(name)}: {json.dumps(each)}" for name, each in now.items())
    write_whole(RECORD, f"{{\n{lines}\n}}\n".encode(), overwrite=True)
