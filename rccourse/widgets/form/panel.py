"""The left side of the form: from what is typed to a result, and from a result back."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, get_args

import ipywidgets as widgets

from rccourse.aci import flexure, masonry
from rccourse.aci.editions import DEFAULT_CODE, EDITIONS, CodeSheet
from rccourse.aci.materials import steel_modulus
from rccourse.checking.answers import to_figures
from rccourse.errors import InputError
from rccourse.model.section import Material, Section
from rccourse.result import Result
from rccourse.topics.flexure.nominal_moment import NominalMoment, nominal_moment
from rccourse.units.kinds import FORCE, LENGTH, MOMENT, NUMBER, STRESS, Kind
from rccourse.units.reading import Sign, read
from rccourse.units.registry import plain
from rccourse.widgets.base import classed, show
from rccourse.widgets.form.fields import Field, Units
from rccourse.widgets.form.layers import LayerRow, LayerTable

_OF_SECTION: dict[str, tuple[str, Kind]] = {
    "b": ("Width b", LENGTH),
    "h": ("Overall depth h", LENGTH),
    "bf": ("Flange width bf", LENGTH),
    "hf": ("Flange thickness hf", LENGTH),
    "fc": ("Strength f′c", STRESS),
    "fy": ("Yield strength fy", STRESS),
    "Es": ("Steel modulus Es", STRESS),
    "eps_cu": ("Crushing strain", NUMBER),
}
_OF_CALCULATION: dict[str, tuple[str, Kind]] = {
    "P": ("Axial load P", FORCE),
    "Mu": ("Factored moment Mu", MOMENT),
    "c": ("Your guess at c", LENGTH),
}
_SIGNS: dict[str, Sign] = {"P": "any", "Mu": "any"}
_OPTIONAL = ("Es", "eps_cu", "P", "Mu")
_BENDING = {"Positive (bottom in tension)": "positive", "Negative (top in tension)": "negative"}
_MEMBERS = {"Automatic": "", "Beam": "beam", "Slab": "slab", "Column": "column", "Wall": "wall"}
_INCH_EDITION = (
    "Its rules and its #10 bar are in inches. For metric ones, choose an edition with M."
)
_METRIC_EDITION = "Its rules and its #10 bar are metric. For inches, choose an edition without M."
_NEGATIVE_MU = "A negative Mu puts the top in tension. Choose Negative in the Moment menu."
_SLIDER_STEPS = 200  # to the depth of the section


class InputPanel:
    """`changed` is called after each edit, once however many widgets the edit touched."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self._changed, self._holding = changed, 0
        self.units = Units()
        self.fields = {name: self._field(name) for name in _OF_SECTION | _OF_CALCULATION}
        self.layers = LayerTable(self.units, self.edited, self.at_once)
        self.system = widgets.Dropdown(description="Units", options=["US", "SI"])
        self.code = widgets.Dropdown(description="Edition", options=list(EDITIONS))
        self.shape = widgets.Dropdown(description="Shape", options=["Rectangle", "Tee"])
        materials = {material.capitalize(): material for material in get_args(Material)}
        self.material = widgets.Dropdown(description="Material", options=materials)
        self.bending = widgets.Dropdown(description="Moment", options=_BENDING)
        self.member = widgets.Dropdown(description="Member", options=_MEMBERS)
        self.deduct = widgets.Checkbox(True, description="Deduct concrete displaced by bars")
        self.guessing = widgets.Checkbox(False, description="Guess mode: find c yourself")
        self.slider = widgets.IntSlider(min=1, max=_SLIDER_STEPS, readout=False, description="c")
        self._edition_note = classed(widgets.HTML(), "rcf-note")
        self._listen()
        self._guess_row = classed(widgets.Box([self.fields["c"].row, self.slider]), "rcf-guess")
        self.guess_widget = classed(widgets.Box([self.guessing, self._guess_row]), "rcf-guessing")
        self.widget = self._lay_out()

    def _field(self, name: str) -> Field:
        label, kind = (_OF_SECTION | _OF_CALCULATION)[name]
        sign, optional = _SIGNS.get(name, "positive"), name in _OPTIONAL
        return Field(name, label, kind, self.units, self.edited, sign=sign, optional=optional)

    def _listen(self) -> None:
        for choice in (self.code, self.material, self.bending, self.member, self.deduct):
            choice.observe(lambda _: self.edited(), "value")
        self.shape.observe(lambda _: self._offer_flange(), "value")
        self.system.observe(lambda _: self._convert(), "value")
        self.guessing.observe(lambda _: self._start_guessing(), "value")
        self.slider.observe(lambda _: self._slid(), "value")
        self.fields["c"].box.observe(lambda _: self._place_slider(), "value")
        self.fields["h"].box.observe(lambda _: self._place_slider(), "value")

    def _lay_out(self) -> Any:
        row = {name: field.row for name, field in self.fields.items()}
        groups = {
            "Units and code": [self.system, self.code, self._edition_note],
            "Section": [self.shape, row["b"], row["h"], row["bf"], row["hf"]],
            "Steel layers": [self.layers.widget],
            "Materials": [self.material, row["fc"], row["fy"], row["Es"], row["eps_cu"]],
            "Loading and method": [self.bending, row["P"], row["Mu"], self.member, self.deduct],
        }
        self.fields["P"].box.placeholder = "+ compression"
        self.fields["Mu"].box.placeholder = "optional"
        column = []
        for title, parts in groups.items():
            column += [classed(widgets.HTML(title), "rcf-heading"), *parts]
        return classed(widgets.VBox(column), "rcf-inputs")

    @contextmanager
    def at_once(self) -> Iterator[None]:
        self._holding += 1
        try:
            yield
        finally:
            self._holding -= 1
        self.edited()

    def edited(self) -> None:
        if not self._holding:
            self._relabel()
            self._changed()

    def _relabel(self) -> None:
        """Shows only what applies, and the value that a blank field stands for."""
        fields, tee, material = self.fields, self.shape.value == "Tee", self.material.value
        for name in ("bf", "hf"):
            show(fields[name].row, tee)
        show(self._guess_row, self.guessing.value)
        self.layers.renumber()
        fields["b"].box.description = "Web width b" if tee else "Width b"
        fields["fc"].box.description = "Strength f′c" if material == "concrete" else "Strength f′m"
        scratch = CodeSheet("", self.units.system, self.code.value)
        show(self._edition_note, scratch.code.metric != (self.units.system == "SI"))
        self._edition_note.value = _METRIC_EDITION if scratch.code.metric else _INCH_EDITION
        strain = (
            masonry.CRUSHING_STRAIN.get(material) or flexure.crushing_strain(scratch, None).value
        )
        fields["eps_cu"].box.placeholder = f"{strain:g}"
        fields["Es"].box.placeholder = f"{steel_modulus(scratch).quantity.magnitude:.0f}"

    def _convert(self) -> None:
        with self.at_once():
            everything = [*self.fields.values(), *self.layers.fields(), self.layers.spacing]
            restorers = [field.held() for field in everything]
            self.units.system = self.system.value
            for restore in restorers:
                restore()

    def _offer_flange(self) -> None:
        """A new tee starts with a flange to change, not with two empty boxes marked wrong."""
        b, h, bf, hf = (self.fields[name] for name in ("b", "h", "bf", "hf"))
        with self.at_once(), suppress(InputError):
            if self.shape.value == "Tee" and bf.is_blank and hf.is_blank:
                for field, size in ((bf, 3 * b.value()), (hf, h.value() / 6)):
                    field.box.value = f"{to_figures(size.magnitude, 2):g}"

    def _start_guessing(self) -> None:
        with self.at_once(), suppress(InputError):
            if self.guessing.value and self.fields["c"].is_blank:
                self.fields["c"].fill(self.fields["h"].value() / 2)

    def _slid(self) -> None:
        if not self._holding:
            with self.at_once(), suppress(InputError):
                depth = self.fields["h"].value().magnitude * self.slider.value / _SLIDER_STEPS
                self.fields["c"].box.value = f"{depth:.4g}"

    def _place_slider(self) -> None:
        self._holding += 1
        with suppress(InputError):
            share = plain(self.fields["c"].value()) / plain(self.fields["h"].value())
            self.slider.max = max(self.slider.max, round(min(share, 10) * _SLIDER_STEPS))
            self.slider.value = round(share * _SLIDER_STEPS)
        self._holding -= 1

    def reach_to(self, share: float) -> None:
        """Under a heavy axial load the forces balance at a c that is beyond the section."""
        self._holding += 1
        self.slider.max = round(share * _SLIDER_STEPS)
        self._place_slider()
        self._holding -= 1

    def solve(self) -> NominalMoment:
        """The result. Otherwise each wrong field is marked, and the first error is raised."""
        tee = self.shape.value == "Tee"
        applies = {"bf": tee, "hf": tee, "c": self.guessing.value}
        named = {name: field for name, field in self.fields.items() if applies.get(name, True)}
        rows = self.layers.filled or self.layers.rows[:1]
        values: dict[Field, Any] = {}
        errors: dict[Field, InputError] = {}
        for field in (*named.values(), *(each for row in rows for each in (row.steel, row.depth))):
            try:
                values[field] = field.value()
            except InputError as error:
                errors[field] = error
        try:
            if errors:
                raise next(iter(errors.values()))
            given = {name: values[field] for name, field in named.items()}
            return self._calculate(given, [(values[row.steel], values[row.depth]) for row in rows])
        except InputError as error:
            errors = errors or dict.fromkeys(self._blamed(error, rows), error)
            raise
        finally:
            for field in (*self.fields.values(), *self.layers.fields()):
                field.mark(str(errors.get(field, "")))

    def _calculate(self, given: dict[str, Any], layers: list[Any]) -> NominalMoment:
        of_section = {name: given.pop(name, None) for name in _OF_SECTION}
        section = Section(layers=layers, material=self.material.value, **of_section)
        choices = {"bending": self.bending.value, "deduct_displaced": self.deduct.value}
        choices |= {"member": self.member.value} if self.member.value else {}
        try:
            return nominal_moment(section, code=self.code.value, **given, **choices)
        except InputError as error:
            if error.name == "Mu" and plain(given["Mu"]) < 0:  # its own advice is in Python
                raise InputError(_NEGATIVE_MU, "Mu") from None
            raise

    def _blamed(self, error: InputError, rows: list[LayerRow]) -> list[Field]:
        if error.name == "layers":
            row = rows[-1 if error.item is None else error.item]
            return [row.depth if error.part == "depth" else row.steel]
        return [self.fields[error.name]] if error.name in self.fields else []

    def fill(self, result: Result) -> None:
        """Takes the inputs of a nominal moment, unless it has some that the form cannot show."""
        if not isinstance(result, NominalMoment):
            raise InputError(
                f"its calculation is {result.call.function.__name__}, not nominal_moment"
            )
        section, arguments = result.section, result.call.arguments
        if extra := section.inputs().keys() - {*_OF_SECTION, "layers", "material"}:
            raise InputError(f"the form has no place for its {', '.join(sorted(extra))}")
        edition = CodeSheet("", "US", arguments.get("code", DEFAULT_CODE)).code.name
        with self.at_once():
            self.member.value = str(arguments.get("member") or "").strip().lower()
            self.system.value, self.code.value = result.sheet.system, edition
            self.shape.value = "Rectangle" if section.bf is None else "Tee"
            self.material.value, self.bending.value = section.material, result.bending
            self.deduct.value = bool(arguments.get("deduct_displaced", True))
            self.guessing.value = arguments.get("c") is not None
            for name in _OF_SECTION:
                self.fields[name].fill(getattr(section, name))
            for name, (_, kind) in _OF_CALCULATION.items():
                given = arguments.get(name)
                self.fields[name].fill(None if given is None else read(given, kind, name, "any"))
            self.layers.fill(section.layers)
