"""The form as a whole: inputs on the left, the result on the right, files along the top."""

import os
from html import escape
from pathlib import Path
from typing import Any, ClassVar, Self

import ipywidgets as widgets

import rccourse
from rccourse import report
from rccourse.errors import InputError
from rccourse.figures import Picture
from rccourse.model.section import Section
from rccourse.problems.loading import read_path
from rccourse.report.blocks import DISCLAIMER
from rccourse.report.project import DETAILS, read_project
from rccourse.result import Result, with_project
from rccourse.topics.flexure.nominal_moment import NominalMoment, nominal_moment
from rccourse.widgets.base import CellWidget, bundled, classed, set_class
from rccourse.widgets.form import results
from rccourse.widgets.form.files import FileBar
from rccourse.widgets.form.panel import InputPanel


class Calculator(CellWidget):
    """The widget that `calculator` returns."""

    _open: ClassVar[list["Calculator"]] = []

    def __init__(self, folder: Path, problem: Path | None = None) -> None:
        self._result: NominalMoment | None = None
        self._last_result: NominalMoment | None = None
        self._last_good = ""
        self._inputs = InputPanel(self._update)
        self._files = FileBar(folder, self._current, self._take)
        self._details = {
            name: (widgets.Textarea if name == "description" else widgets.Text)(description=label)
            for name, label in DETAILS.items()
        }
        self._summary = classed(widgets.HTML(), "rcf-summary")
        self._sheet = classed(widgets.HTML(), "rcf-sheet")
        self._working = widgets.Accordion([self._sheet], titles=["Worked sheet"])
        self._working.observe(lambda _: self._typeset(), "selected_index")
        for box in self._details.values():
            box.observe(lambda _: self._inputs.edited(), "value")
        self._files.name.observe(lambda _: self._offer_files(), "value")
        self._take(nominal_moment(Section("12 in", "24 in", "4 ksi", "60 ksi", "3 #9 at 21.5 in")))
        self._files.unsaved = False
        self._offer_files()
        if problem is not None:
            self._files.open(problem)
        super().__init__(self._lay_out(), "form/form")
        self.add_class("rcf-form")

    def _replace(self, earlier: Self) -> None:
        if earlier._files.unsaved and (typed := earlier._last_result):
            self._last_result, self._files.unsaved = typed, True  # through further reruns too
            question = "Before this cell was run again, the form had changes that were not saved."
            self._files.ask(question, "Bring them back", lambda: self._take(typed))
        earlier.close()

    def _lay_out(self) -> list[Any]:
        details = classed(widgets.Box(list(self._details.values())), "rcf-details")
        right = classed(widgets.VBox([self._inputs.guess_widget, self._summary]), "rcf-results")
        version = f"rccourse {rccourse.__version__}. {DISCLAIMER}"
        return [
            self._files.widget,
            classed(widgets.Box([self._inputs.widget, right]), "rcf-columns"),
            self._working,
            widgets.Accordion([details], titles=["Project details"]),
            widgets.Accordion([widgets.HTML(bundled("form/help.html"))], titles=["Help"]),
            widgets.HTML(f"<small>{escape(version)}</small>"),
        ]

    @property
    def result(self) -> NominalMoment | None:
        """The result for what the form now holds; None while a field is wrong."""
        return self._result

    def _current(self) -> Result:
        if self._result is None:
            raise InputError("Correct the marked field first: the result shown is out of date.")
        return self._result

    def _take(self, result: Result) -> None:
        with self._inputs.at_once():
            self._inputs.fill(result)
            for name, box in self._details.items():
                box.value = result.project.get(name, "")

    def _update(self) -> None:
        self._result, self._files.unsaved = None, True
        shown, faulty = results.stale(self._last_good, ""), ""
        try:
            solved = self._inputs.solve()
            project = read_project({name: box.value for name, box in self._details.items()})
            shown = self._last_good = results.summary(solved)
            self._result = self._last_result = with_project(solved, project)
            if results.is_guess(solved):
                self._inputs.reach_to(results.guess_reach(solved))
        except InputError as error:
            shown, faulty = results.stale(self._last_good, str(error)), error.name
        finally:  # whatever went wrong, an old result must not be left looking true
            self._summary.value = shown
            for name, box in self._details.items():
                set_class(box, "rcf-wrong", name == faulty)
            self._offer_files()
            self._typeset()

    def _offer_files(self) -> None:
        result = self._result
        self._files.follow(results.as_plain_text(result) if result else None)

    def _typeset(self) -> None:
        """The sheet as it will print. It is long, so it is made only while it is open."""
        if self._working.selected_index is None or self._result is None:
            self._sheet.value = ""
            return
        page = report.web_page(self._result, self._result.project).decode()
        self._sheet.value = f'<iframe title="Worked sheet" srcdoc="{escape(page)}"></iframe>'

    def __repr__(self) -> str:
        return f"Calculator\n{self._result!r}" if self._result else "Calculator: a field is wrong"

    def _still(self) -> Picture | None:
        return self._result.picture() if self._result else None


def calculator(path: str | os.PathLike[str] | None = None) -> Calculator:
    """A form that finds the nominal moment of a rectangle or tee as you type.

    Give the `path` of a problem file to start from it. `.result` is the present result.
    """
    return Calculator(Path.cwd(), None if path is None else read_path(path).absolute())
