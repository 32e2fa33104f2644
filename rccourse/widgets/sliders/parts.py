"""The parts of an argument that can be varied, each known by the symbol its sheet shows.

A part is an item of a list (`span_2`), a field of a model (`fc`), a layer's
steel (`As`, `d_2`, `n_bars`, `bar`), a tendon's (`Aps`, `dp`, `n_strands`), or a load's size or
position (`wD`, `PL_1`, `x_1`).
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import fields, replace
from typing import Any, NamedTuple

from rccourse.aci.editions import DEFAULT_CODE, CodeSheet
from rccourse.errors import InputError
from rccourse.model.bars import MOST_BARS, Bars, Layer, read_bar
from rccourse.model.base import Model
from rccourse.model.beam import Beam
from rccourse.model.tendons import Tendon
from rccourse.topics.loads.load_steps import write_loads
from rccourse.units.kinds import AREA, LENGTH
from rccourse.units.reading import read, read_count
from rccourse.units.registry import plain

STEEL_PARTS = {
    "As": "steel area",
    "d": "depth",
    "n_bars": "number of bars",
    "bar": "bar size",
    "Aps": "tendon area",
    "dp": "tendon depth",
    "n_strands": "number of strands",
}


class Place(NamedTuple):
    """Where a part lives. `field` is "" in an argument that is not a model."""

    argument: str
    field: str = ""
    item: int | None = None
    piece: str | int | None = None  # a layer's part, or an index into a load's `numbers`


class InnerPart(NamedTuple):
    places: tuple[Place, ...]  # several where loads share a position, or models share a field
    value: Any


def inner_parts(arguments: Mapping[str, Any], first: int = 1) -> dict[str, InnerPart]:
    """The parts inside these arguments, by name. The items of a list count from `first`."""
    inner: dict[str, InnerPart] = {}
    for argument, value in arguments.items():
        if isinstance(value, list | tuple):
            for i, item in enumerate(value):
                inner[f"{argument}_{i + first}"] = InnerPart((Place(argument, "", i),), item)
        elif isinstance(value, Model):
            for name, place, present in _inside(argument, value):
                known = inner.get(name, InnerPart((), present))
                inner[name] = InnerPart((*known.places, place), known.value)
    return inner


def _inside(argument: str, model: Model) -> Iterator[tuple[str, Place, Any]]:
    for field in (each.name for each in fields(model)):  # type: ignore[arg-type]
        value = getattr(model, field)
        names = (field, "L") if field == "span" else (field,)
        yield from ((name, Place(argument, field), value) for name in names)
        for i, item in enumerate(value if isinstance(value, tuple) else ()):
            if not isinstance(item, Layer | Tendon):
                yield from ((f"{name}_{i + 1}", Place(argument, field, i), item) for name in names)
                continue
            for tag in (f"_{i + 1}", "")[: 1 + (len(value) == 1)]:
                for piece, present in _steel_parts(item).items():
                    yield piece + tag, Place(argument, field, i, piece), present
    if isinstance(model, Beam):
        yield from _loads(argument, model)


def _steel_parts(steel: Layer | Tendon) -> dict[str, Any]:
    if isinstance(steel, Tendon):
        strands = {"n_strands": steel.count} if steel.count else {}
        return {"Aps": steel.area, "dp": steel.depth, **strands}
    bars = {"n_bars": steel.bars and steel.bars.count, "bar": steel.bar}
    return {"As": steel.area, "d": steel.depth} | {key: each for key, each in bars.items() if each}


def _loads(argument: str, beam: Beam) -> Iterator[tuple[str, Place, Any]]:
    # Writing them on a scratch sheet gives exactly the names that the real sheet will show.
    written = write_loads(CodeSheet("", beam.system, DEFAULT_CODE), beam)
    for case in ("dead", "live"):
        for i, symbols in enumerate(written.given[case]):
            for piece, symbol in enumerate(symbols):
                yield symbol.name, Place(argument, case, i, piece), symbol.quantity


def with_changes(
    arguments: Mapping[str, Any], changes: Mapping[Place, Any], from_bottom: bool = False
) -> dict[str, Any]:
    """New arguments. A model takes all its changes at once, and so is checked only as a whole.

    With `from_bottom`, a layer's `d` is measured upward, as a sheet does in negative bending.
    """
    changed = dict(arguments)
    grouped: dict[str, dict[Place, Any]] = defaultdict(dict)
    for place, value in changes.items():
        if place.field:
            grouped[place.argument][place] = value
        elif place.item is not None:
            changed[place.argument] = items = list(changed[place.argument])
            items[place.item] = value
    for argument, inside in grouped.items():
        changed[argument] = _changed_model(changed[argument], inside, from_bottom)
    return changed


def _changed_model(model: Model, changes: Mapping[Place, Any], from_bottom: bool) -> Model:
    new = {place.field: value for place, value in changes.items() if place.item is None}
    by_item: dict[tuple[str, int], dict[Any, Any]] = defaultdict(dict)
    for place, value in changes.items():
        if place.item is not None:
            by_item[place.field, place.item][place.piece] = value
    for (field, i), pieces in by_item.items():
        new[field] = items = list(new.get(field, getattr(model, field)))
        if None in pieces:
            items[i] = pieces[None]
        elif isinstance(items[i], Layer):
            if from_bottom and "d" in pieces:
                h = read(new.get("h", getattr(model, "h", None)), LENGTH, "h")
                pieces["d"] = h - read(pieces["d"], LENGTH, "d")
            items[i] = _changed_layer(items[i], pieces)
        elif isinstance(items[i], Tendon):
            items[i] = _changed_tendon(items[i], pieces)
        else:
            old = enumerate(items[i].numbers)
            items[i] = tuple(pieces.get(piece, value) for piece, value in old)
    return model.replace(**new)


def _changed_layer(layer: Layer, pieces: Mapping[str, Any]) -> Layer:
    depth = read(pieces.get("d", layer.depth), LENGTH, "d")
    if "As" in pieces:
        if pieces.keys() & {"n_bars", "bar"}:
            raise InputError("A layer's As follows from its bars. Vary As, or n_bars and bar.")
        return Layer(read(pieces["As"], AREA, "As"), depth)
    if layer.spaced and "bar" in pieces:
        return replace(
            layer, depth=depth, spaced=layer.spaced._replace(bar=read_bar(pieces["bar"]))
        )
    if layer.bars is None:
        return replace(layer, depth=depth)
    count = read_count(pieces.get("n_bars", layer.bars.count), "n_bars", 1, MOST_BARS)
    return Layer.of(Bars(count, read_bar(pieces.get("bar", layer.bars.bar))), depth)


def _changed_tendon(tendon: Tendon, pieces: Mapping[str, Any]) -> tuple[Any, Any]:
    if pieces.keys() >= {"Aps", "n_strands"}:
        raise InputError("A tendon's Aps follows from its strands. Vary Aps, or n_strands.")
    steel = pieces.get("Aps", tendon.steel)
    if "n_strands" in pieces:
        steel = f"{pieces['n_strands']} x {tendon.strand} strands"
    return steel, pieces.get("dp", tendon.depth)


def depth_from_bottom(arguments: Mapping[str, Any], part: InnerPart) -> Any:
    """A layer's depth, measured from the other face."""
    h = getattr(arguments[part.places[0].argument], "h", None)
    return None if h is None or plain(h) <= plain(part.value) else h - part.value
