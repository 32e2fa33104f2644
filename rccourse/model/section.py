"""A reinforced cross-section."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias, get_args

from rccourse.errors import InputError
from rccourse.model import materials, placing
from rccourse.model.bars import Bar, Layer, read_bar, read_layers
from rccourse.model.base import Model, checks_arguments, read_list
from rccourse.model.hoops import Core, Hoops, core_within, read_hoops
from rccourse.model.outline import Band, Geometry, Shape
from rccourse.model.placing import BarRow, BarsAround, PlacedBar
from rccourse.model.tendons import Tendon, read_tendon
from rccourse.units.kinds import AREA, LENGTH, STRESS, System, system_of, typed
from rccourse.units.numbers import at_most
from rccourse.units.reading import Given, Read, optional, read, read_choice, read_flag, read_number
from rccourse.units.registry import Quantity, plain

MOST_LAYERS = 100

Bending: TypeAlias = Literal["positive", "negative"]
Material: TypeAlias = Literal["concrete", "clay masonry", "concrete masonry"]
GivenLayer: TypeAlias = str | Layer | tuple[Given, Given]
GivenBar: TypeAlias = str | PlacedBar | BarsAround | tuple[Given, Given, Given]
GivenTendon: TypeAlias = str | Tendon | tuple[Given, Given]


def read_bending(value: object) -> Bending:
    bending: Bending = read_choice(value, "bending", get_args(Bending))
    return bending


def _read_each(
    values: object, noun: str, most: int, reader: Callable[[object, str], Read]
) -> tuple[Read, ...]:
    listed = enumerate(read_list(values, f"{noun}s", most), start=1)
    return tuple(reader(value, f"{noun} {i}") for i, value in listed)


def _read_layers(values: object, b: Quantity) -> tuple[Layer, ...]:
    listed = _read_each(values, "layer", MOST_LAYERS, read_layers)
    layers = read_list((layer for sizes in listed for layer in sizes), "layers", MOST_LAYERS)
    return tuple(layer.across(b) for layer in layers)


@dataclass(frozen=True, init=False, repr=False)
class Section(Model):
    """A rectangle `b` by `h`, or a tee whose web is `b` and whose top flange is `bf` by `hf`.

    Each layer is "3 #9 at 21.5 in", "2 in^2 at 2 in" or (area, depth), with its depth from the
    top face. A layer may mix bars, "2 #9 + 1 #8 at 21.5 in". A strip of slab takes a spacing and
    then a depth, "#4 @ 12 in at 5 in".

    `Es`, `Ec`, the unit weight `wc`, the lightweight factor `lam` and the crushing
    strain `eps_cu` take the code's values when left out. `side_cover` is the clear cover from a
    side face to the main bars; left out, it matches their cover at the top or bottom.

    Other shapes: `bf_bottom` and `hf_bottom` add a bottom flange. `box=True` splits the web `b`
    into two at the edges of the flanges. `diameter` replaces `b` and `h` for a round column.

    Columns: `bars` is "8 #9 around at 2.5 in" (from the faces to the centers), or a list like
    "#9 at (-5.5 in, 2.5 in)" (x from the centerline, then depth). `ties` or `spiral` is like
    "#3 at 4 in" or "#4 at 4 in, 3 legs", of strength `fyt` (`fy` if left out).

    Prestress: each bonded tendon is "6 x 0.5 in strands at 20 in" or "1.4 in^2 at 20 in", with a
    stress `fse` after losses. `fpu`, `fpy`, `Ep` and `eps_pu` are those of Grade 270
    low-relaxation strand when left out.
    """

    b: Quantity
    h: Quantity
    fc: Quantity
    fy: Quantity
    layers: tuple[Layer, ...]
    bf: Quantity | None
    hf: Quantity | None
    Es: Quantity | None
    Ec: Quantity | None
    wc: Quantity | None
    lam: float | None
    eps_cu: float | None
    material: Material
    side_cover: Quantity | None
    stirrup: Bar | None
    bf_bottom: Quantity | None
    hf_bottom: Quantity | None
    box: bool
    diameter: Quantity | None
    bars: tuple[PlacedBar | BarsAround, ...]
    ties: Hoops | None
    spiral: Hoops | None
    fyt: Quantity | None
    tendons: tuple[Tendon, ...]
    fse: Quantity | None
    fpu: Quantity | None
    fpy: Quantity | None
    Ep: Quantity | None
    eps_pu: float | None

    @checks_arguments
    def __init__(
        self,
        b: Given | None = None,
        h: Given | None = None,
        fc: Given | None = None,
        fy: Given | None = None,
        layers: Sequence[GivenLayer] | GivenLayer = (),
        *,
        bf: Given | None = None,
        hf: Given | None = None,
        Es: Given | None = None,
        Ec: Given | None = None,
        wc: Given | None = None,
        lam: float | None = None,
        eps_cu: float | None = None,
        material: Material = "concrete",
        side_cover: Given | None = None,
        stirrup: str | Bar | None = None,
        bf_bottom: Given | None = None,
        hf_bottom: Given | None = None,
        box: bool = False,
        diameter: Given | None = None,
        bars: Sequence[GivenBar] | GivenBar = (),
        ties: str | Hoops | tuple[Given, Given] | None = None,
        spiral: str | Hoops | tuple[Given, Given] | None = None,
        fyt: Given | None = None,
        tendons: Sequence[GivenTendon] | GivenTendon = (),
        fse: Given | None = None,
        fpu: Given | None = None,
        fpy: Given | None = None,
        Ep: Given | None = None,
        eps_pu: float | None = None,
    ) -> None:
        if diameter is not None:
            if any(size is not None for size in (b, h, bf, hf, bf_bottom, hf_bottom)) or box:
                raise InputError(
                    "diameter makes a round section: leave out b, h and any flange.", "diameter"
                )
            b = h = diameter = read(diameter, LENGTH, "diameter")
        for name, value in {"b": b, "h": h, "fc": fc, "fy": fy}.items():
            if value is None:
                raise InputError(
                    f"Section: {name} is missing. It needs b and h (or a diameter), fc and fy.",
                    name,
                )
        self._set(
            b=(width := read(b, LENGTH, "b")),
            h=read(h, LENGTH, "h"),
            fc=materials.read_fc(fc),
            fy=materials.read_fy(fy),
            layers=_read_layers(layers, width),
            bf=optional(bf, lambda value: read(value, LENGTH, "bf")),
            hf=optional(hf, lambda value: read(value, LENGTH, "hf")),
            Es=optional(Es, materials.read_Es),
            Ec=optional(Ec, materials.read_Ec),
            wc=optional(wc, materials.read_wc),
            lam=optional(lam, materials.read_lam),
            eps_cu=optional(eps_cu, lambda value: read_number(value, "eps_cu", 0.001, 0.02)),
            material=read_choice(material, "material", get_args(Material)),
            side_cover=optional(side_cover, lambda value: read(value, LENGTH, "side_cover")),
            stirrup=optional(stirrup, lambda value: read_bar(value, "stirrup")),
            bf_bottom=optional(bf_bottom, lambda value: read(value, LENGTH, "bf_bottom")),
            hf_bottom=optional(hf_bottom, lambda value: read(value, LENGTH, "hf_bottom")),
            box=read_flag(box, "box"),
            diameter=diameter,
            bars=_read_each(bars, "bar", placing.MOST_PLACED, placing.read_placed),
            ties=optional(ties, lambda value: read_hoops(value, "ties")),
            spiral=optional(spiral, lambda value: read_hoops(value, "spiral")),
            fyt=optional(fyt, lambda value: materials.read_fy(value, "fyt")),
            tendons=_read_each(tendons, "tendon", MOST_LAYERS, read_tendon),
            fse=optional(fse, lambda value: read(value, STRESS, "fse", "not negative")),
            fpu=optional(fpu, lambda value: materials.read_fy(value, "fpu")),
            fpy=optional(fpy, lambda value: materials.read_fy(value, "fpy")),
            Ep=optional(Ep, lambda value: materials.read_Es(value, "Ep")),
            eps_pu=optional(eps_pu, lambda value: read_number(value, "eps_pu", 0.015, 0.1)),
        )
        self._check_flanges()
        self._check_steel()
        self._check_hoops()

    def _values(self) -> dict[str, Any]:
        values = super()._values()
        return values if self.diameter is None else values | {"b": None, "h": None}

    def _check_flanges(self) -> None:
        flanges = {"": (self.bf, self.hf), "_bottom": (self.bf_bottom, self.hf_bottom)}
        for end, (bf, hf) in flanges.items():
            if (bf is None) != (hf is None):
                raise InputError(
                    f"{'bf' if bf is None else 'hf'}{end} is missing: a flange needs a width "
                    f"bf{end} and a thickness hf{end}.",
                    f"{'bf' if bf is None else 'hf'}{end}",
                )
            if bf is not None and not at_most(plain(self.b), plain(bf)):
                raise InputError(
                    f"bf{end} = {typed(bf)} must be at least the web, b = {typed(self.b)}.",
                    f"bf{end}",
                )
            if hf is not None and at_most(plain(self.h), plain(hf)):
                raise InputError(
                    f"hf{end} = {typed(hf)} must be less than h = {typed(self.h)}.", f"hf{end}"
                )
        if self.box and self.bf is None:
            raise InputError(
                "A box needs flanges: give bf and hf. b is its two webs together.", "box"
            )
        if any(at_most(bottom, top) for _, top, bottom in self.geometry.bands):
            raise InputError(
                f"hf and hf_bottom together must be less than h = {typed(self.h)}.", "hf"
            )

    def _check_steel(self) -> None:
        for i, layer in enumerate(self.layers, start=1):
            radius = plain(layer.bar.diameter) / 2 if layer.bar else 0.0
            if at_most(plain(self.h), plain(layer.depth) + radius) or plain(layer.depth) < radius:
                raise InputError(
                    f"layer {i} ({layer}) is outside the section. Its depth from the top must "
                    f"leave the steel inside h = {typed(self.h)}.",
                    "layers",
                    i - 1,
                    "depth",
                )
        for i, tendon in enumerate(self.tendons, start=1):
            if at_most(plain(self.h), plain(tendon.depth)):
                raise InputError(
                    f"tendon {i} ({tendon}) is outside the section. Its depth from the top must "
                    f"be less than h = {typed(self.h)}.",
                    "tendons",
                    i - 1,
                    "depth",
                )
        if self.is_strip and (self.shape != "rectangle" or self.bars or self.hoops):
            raise InputError(
                "layers: bars at a spacing are for a rectangular strip of slab or wall, with no "
                'ties or placed bars. Give their number instead, like "3 #9 at 21.5 in".',
                "layers",
            )
        for row in self._layer_rows:
            if (
                row.x[-1] - row.x[0] < sum(row.diameters[1:]) * 0.99
                or sum(row.diameters) > row.width
            ):
                raise InputError(
                    f"layers: {' and '.join(map(str, row.layers))} cannot stand side by side in "
                    f"{LENGTH.show(row.width, self.system)}. Use two layers or a wider b.",
                    "layers",
                    max(i for i, each in enumerate(self.layers) if each is row.layers[-1]),
                    "steel",
                )
        if self.bars:
            placing.check_apart(self._placed_rows, self.system)
        steel = sum(plain(layer.area) for layer in self.all_layers)
        steel += sum(plain(tendon.area) for tendon in self.tendons)
        gross = self.geometry.area
        if steel > gross / 2:
            areas = [plain(layer.area) for layer in self.layers]
            raise InputError(
                f"layers hold {AREA.show(steel, self.system)} of steel, over half of the "
                f"section's {AREA.show(gross, self.system)}. Check the areas and their unit.",
                "layers",
                areas.index(max(areas)) if areas else None,
                "steel",
            )

    def _check_hoops(self) -> None:
        if self.ties and self.spiral:
            raise InputError("Give ties or a spiral, not both.", "spiral")
        if self.spiral and self.spiral.legs > 2:
            raise InputError(
                f"spiral = '{self.spiral}' cannot have legs. Give its bar and pitch.", "spiral"
            )
        if self.spiral and self.shape not in ("round", "rectangle"):
            raise InputError(
                "spiral needs a round or rectangular section. Give ties instead.", "spiral"
            )
        _ = self.core  # finding it checks that the hoops fit

    @cached_property
    def system(self) -> System:
        return system_of(self.b, self.h, self.fc, self.fy)

    @property
    def is_strip(self) -> bool:
        """Whether it is cut from a slab or wall, with bars given by their spacing."""
        return any(layer.spaced for layer in self.layers)

    @property
    def hoops(self) -> Hoops | None:
        return self.ties or self.spiral

    @cached_property
    def core(self) -> Core | None:
        """What the ties or spiral confine. The thin walls of a box count as unconfined."""
        if self.hoops is None or self.box or not self.all_layers:
            return None
        is_round = self.spiral is not None or self.diameter is not None
        return core_within(
            self.hoops, is_round, self.geometry, plain(self.b), self.all_layers, self.bar_rows
        )

    @property
    def bottom_flange(self) -> tuple[Quantity, Quantity] | None:
        """Its width and thickness. A box given only a top flange has the same below."""
        if self.bf_bottom is not None and self.hf_bottom is not None:
            return self.bf_bottom, self.hf_bottom
        return (self.bf, self.hf) if self.box and self.bf and self.hf else None

    @property
    def shape(self) -> Shape:
        if self.diameter is not None:
            return "round"
        if self.bottom_flange:
            return "box" if self.box else "I"
        return "rectangle" if self.bf is None else "tee"

    @cached_property
    def geometry(self) -> Geometry:
        """The concrete's outline in plain floats."""
        b, h = plain(self.b), plain(self.h)
        top = [(plain(self.bf), 0.0, plain(self.hf))] if self.bf and self.hf else []
        below = self.bottom_flange
        bottom = [(plain(below[0]), h - plain(below[1]), h)] if below else []
        web = (b, top[0][2] if top else 0.0, bottom[0][1] if bottom else h)
        void = min(top[0][0], bottom[0][0]) - b if self.box else 0.0
        return Geometry(self.shape, (*top, web, *bottom), void)

    def bands(self, bending: Bending = "positive") -> list[Band]:
        """The outline as (width, from, to) in mm, measured from the compression face."""
        bands, h = self.geometry.bands, self.geometry.h
        if bending == "positive":
            return list(bands)
        return [(width, h - bottom, h - top) for width, top, bottom in reversed(bands)]

    def in_edition(self, metric: bool) -> "Section":
        """With each bar named #10 as this edition means it."""
        changes: dict[str, Any] = {}
        for name in ("layers", "bars"):
            given = getattr(self, name)
            meant = tuple(each.in_edition(metric) for each in given)
            if any(a is not b for a, b in zip(meant, given, strict=True)):
                changes[name] = meant
        for name in ("stirrup", "ties", "spiral"):
            if (given := getattr(self, name)) and (meant := given.in_edition(metric)) is not given:
                changes[name] = meant
        return self.replace(**changes) if changes else self

    @cached_property
    def all_layers(self) -> tuple[Layer, ...]:
        """`layers`, and then `bars` gathered into a layer for each depth."""
        return (*self.layers, *(row.layers[0] for row in self._placed_rows))

    @cached_property
    def bar_rows(self) -> tuple[BarRow, ...]:
        """Where every bar of known size stands, top row first."""
        return tuple(sorted(self._layer_rows + self._placed_rows, key=lambda row: row.depth))

    @cached_property
    def _layer_rows(self) -> list[BarRow]:
        cover = None if self.side_cover is None else plain(self.side_cover)
        return placing.layer_rows(self.layers, self.geometry, plain(self.b), cover)

    @cached_property
    def _placed_rows(self) -> list[BarRow]:
        return placing.placed_rows(self.bars, self.geometry, bool(self.spiral), self.system)
