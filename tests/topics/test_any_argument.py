"""Whatever is put in any argument of any calculation, the only error is an InputError."""

import inspect

import pytest

import rccourse as rc
from rccourse.classroom import content

NONSENSE = [
    None,
    "",
    "junk",
    12,
    -1,
    float("nan"),
    "inf in",
    "3 kip",
    "-3 in",
    "0 in",
    [],
    {},
    [[1]],
    object(),
]


def examples():
    found = {}
    for path in sorted(content.folder("examples").glob("*.toml"), key=lambda p: p.stat().st_size):
        found.setdefault(
            path.read_text(encoding="utf-8").split("calculation = ")[1].split()[0], path
        )
    return sorted(found.values())


def escapes(make, names):
    found = []
    for name in names:
        for value in NONSENSE:
            try:
                make(**{name: value})
            except rc.InputError:
                pass
            except Exception as error:
                found.append(f"{name}={value!r}: {error!r}")
    return found


@pytest.mark.parametrize("path", examples(), ids=lambda path: path.stem)
def test_a_calculation(path):
    call = rc.load(path).call
    assert escapes(call.again, inspect.signature(call.function).parameters) == []


@pytest.mark.parametrize(
    "model",
    [
        rc.Section("12 in", "24 in", "4 ksi", "60 ksi", "3 #9 at 21 in"),
        rc.Beam("20 ft"),
        rc.Slab("10 ft"),
    ],
    ids=lambda model: type(model).__name__,
)
def test_a_model(model):
    assert escapes(model.replace, inspect.signature(type(model)).parameters) == []
