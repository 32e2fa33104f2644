"""The form as a whole: inputs on the left, the result on the right, files along the top."""

import os
from html import escape
from importlib.resources import files
from pathlib import Path
from typing import Any

import ipywidgets as widgets

import rccourse
from rccourse import report
from rccourse.errors import InputError
from rccourse.model.section import Section
from rccourse.problems.loading import read_path
from rccourse.report.blocks import DISCLAIMER
from rccourse.report.project import DETAILS, read_project
from rccourse.result import Result, with_project
from rccourse.topics.flexure.nominal_moment import NominalMoment, nominal_moment
from rccourse.widgets.form import readout
from rccourse.widgets.form.desk import Desk
from rccourse.widgets.form.fields import classed
from rccourse.widgets.form.panel import InputPanel


def _bundled(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


class Calculator(widgets.VBox):  # type: ignore[misc]
    """The widget that `calculator` returns."""

    def __init__(self, folder: Path, problem: Path | None = None) -> None:
        self._result: NominalMoment | None = None
        self._last_good = ""
        self._inputs = InputPanel(self._update)
        self._desk = Desk(folder, self._current, self._take)
        self._details = {
            name: (widgets.Textarea if name == "description" else widgets.Text)(description=label)
            for name, label in DETAILS.items()
        }
        self._summary = classed(widgets.HTML(), "summary")
        self._sheet = classed(widgets.HTML(), "sheet")
        self._working = widgets.Accordion([self._sheet], titles=["Worked sheet"])
        self._working.observe(lambda _: self._typeset(), "selected_index")
        for box in self._details.values():
            box.observe(lambda _: self._inputs.edited(), "value")
        self._desk.name.observe(lambda _: self._offer_files(), "value")
        super().__init__(self._lay_out())
        classed(self, "form")
        self._take(nominal_moment(Section("12 in", "24 in", "4 ksi", "60 ksi", "3 #9 at 21.5 in")))
        self._desk.unsaved = False
        if problem is not None:
            self._desk.open(problem)

    def _lay_out(self) -> list[Any]:
        details = classed(widgets.Box(list(self._details.values())), "details")
        results = classed(widgets.VBox([self._inputs.guess_widget, self._summary]), "results")
        version = f"rccourse {rccourse.__version__}. {DISCLAIMER}"
        return [
            classed(widgets.HTML(f"<style>{_bundled('form.css')}</style>"), "hidden"),
            self._desk.widget,
            classed(widgets.Box([self._inputs.widget, results]), "columns"),
            self._working,
            widgets.Accordion([details], titles=["Project details"]),
            widgets.Accordion([widgets.HTML(_bundled("help.html"))], titles=["Help"]),
            widgets.HTML(f"<small>{escape(version)}</small>"),
        ]

    @property
    def result(self) -> NominalMoment | None:
        """The result for what the form now holds; None while a field is wrong."""
        return self._result

    def _current(self) -> Result:
        if self._result is None:
            raise InputError("Mend the marked field first: the result shown is out of date.")
        return self._result

    def _take(self, result: Result) -> None:
        with self._inputs.at_once():
            self._inputs.fill(result)
            for name, box in self._details.items():
                box.value = result.project.get(name, "")

    def _update(self) -> None:
        self._result, self._desk.unsaved = None, True
        shown = readout.stale(self._last_good, "")
        try:
            solved = self._inputs.solve()
            project = read_project({name: box.value for name, box in self._details.items()})
            shown = self._last_good = readout.summary(solved)
            self._result = with_project(solved, project)
        except InputError as error:
            shown = readout.stale(self._last_good, str(error))
        finally:  # whatever went wrong, an old result must not be left looking true
            self._summary.value = shown
            self._offer_files()
            self._typeset()

    def _offer_files(self) -> None:
        result = self._result
        self._desk.follow(readout.as_plain_text(result) if result else None)

    def _typeset(self) -> None:
        """The sheet as it will print. It is long, so it is made only while it is open."""
        if self._working.selected_index is None or self._result is None:
            self._sheet.value = ""
            return
        page = report.web_page(self._result, self._result.project).decode()
        self._sheet.value = f'<iframe title="Worked sheet" srcdoc="{escape(page)}"></iframe>'

    def __repr__(self) -> str:
        return f"Calculator\n{self._result!r}" if self._result else "Calculator: a field is wrong"

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live form, with a picture and text for a reader who has no kernel."""
        data, metadata = self._result.picture()._repr_mimebundle_() if self._result else ({}, {})
        return data | super()._repr_mimebundle_(**options) | {"text/plain": repr(self)}, metadata


def calculator(path: str | os.PathLike[str] | None = None) -> Calculator:
    """A form that finds the nominal moment of a rectangle or tee as you type.

    Give the `path` of a problem file to start from it. `.result` is the present result.
    """
    return Calculator(Path.cwd(), None if path is None else read_path(path).absolute())
