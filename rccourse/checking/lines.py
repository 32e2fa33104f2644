"""A worksheet as a set of answers: the lines that a result knows, and a verdict on each."""

from collections.abc import Mapping
from dataclasses import replace

from rccourse.checking.answers import is_blank
from rccourse.checking.formulas import Formulas, is_typed_value
from rccourse.checking.graph import Graph
from rccourse.checking.names import Names, Target
from rccourse.checking.verdicts import Verdict
from rccourse.errors import InputError, listed, nearest, quoted
from rccourse.sheet.expression import Shown, Symbol
from rccourse.units.numbers import close
from rccourse.worksheet.inspection import line_names, regardless_of_units
from rccourse.worksheet.worksheet import Worksheet

_STALE = "This worksheet is out of date. Run its cells again."


class Lines:
    """`answers` and `targets` hold the names that were asked for, and every line that is known."""

    def __init__(
        self,
        worksheet: object,
        names: Names,
        targets: Mapping[str, Target],
        answers: Mapping[str, object],
    ) -> None:
        if not isinstance(worksheet, Worksheet):
            raise InputError(
                f"check takes a worksheet after the result, not {quoted(worksheet)}. Write it like "
                'rc.check(result, mine), or name your values: rc.check(result, Mn="250 kip-ft").',
                "worksheet",
            )
        self.worksheet, self.wanted = worksheet, set(answers)
        self.answers, self.targets = dict(answers), dict(targets)
        self.explained: set[str] = set()  # the lines whose verdicts come from their formulas
        self.failed = set() if worksheet.out_of_date else set(worksheet.missing)
        self._symbols = {
            name: step.symbol
            for name, step in ({} if worksheet.out_of_date else worksheet.sheet.steps).items()
            if name.isidentifier() and is_blank(answers.get(name))
        }
        for name in (*self._symbols, *worksheet.missing):
            symbol = self._symbols.get(name)
            target = targets.get(name) or _meaning(names, name, symbol)
            if target and is_blank(answers.get(name)):
                self.answers[name] = symbol.for_user if symbol else ...
                self.targets[name] = target
        if "As" in self.answers and "bars" not in self.answers and (bars := self._bars("As")):
            for target in (each for each in names.meanings("bars") if each.is_choice):
                self.answers["bars"], self.targets["bars"] = bars, target
        if all(map(self._is_input, self.answers)):
            for name in names.headline:  # nothing is worked yet, so say what there is to find
                self.answers.setdefault(name, ...)
                self.targets.setdefault(name, names.find(name))

    def _bars(self, name: str) -> str:
        """The bars of a line such as As = area("3 #8")."""
        step = self.worksheet.sheet.steps.get(name)
        if step and isinstance(step.formula, Shown) and step.formula.form.op == "area":
            return str(next(step.formula.form.leaves()).for_user)
        return ""

    def place(self, name: str) -> int:
        order = line_names(self.worksheet)
        return order.index(name) if name in order else len(order)

    def _is_input(self, name: str) -> bool:
        """A value typed in, which the solution was also given or did not have to work out."""
        ours, theirs = self.targets[name].step, self.worksheet.sheet.steps.get(name)
        if name in self.wanted or name not in self._symbols or ours is None or theirs is None:
            return False
        if self.targets[name].is_choice:
            return False
        headline = ours.symbol in self.targets[name].owner.key_numbers().values()
        return ours.origin == "given" or (is_typed_value(theirs) and not headline)

    def read_formulas(
        self, solution: Graph, verdicts: Mapping[str, Verdict], tolerance: float
    ) -> dict[str, Verdict]:
        """The verdicts, with the line at fault and its cause wherever the formulas show them."""
        verdicts = dict(verdicts)
        # A line whose units do not agree has no value, but its formula can still be read.
        sheet = regardless_of_units(self.worksheet) if self.failed else self.worksheet.sheet
        steps = {
            name: step
            for name in sheet.steps
            if name in (*self._symbols, *self.failed) and name in self.targets
            if (step := self.targets[name].step)
        }
        formulas = Formulas(sheet, solution, steps, tolerance, self.failed)
        for name in steps:
            verdict, target = verdicts[name], self.targets[name]
            if verdict.status == "right":
                continue
            if not (target.is_choice or name in self.wanted) and formulas.means_another_thing(name):
                formulas.forget(name)
                del verdicts[name]
                continue
            if not (faults := formulas.follows_from(name)):
                fault = self._fault(formulas, name, verdict)
                if fault is None:
                    continue
                verdicts[fault.name] = fault
                faults = [] if fault.name == name else [fault.name]
            if faults and name not in self.failed:
                hint = f"Follows from your {listed(f'{{{each}}}' for each in faults)}."
                verdicts[name] = replace(verdict, status="follows", wording=hint, causes=())
            self.explained.add(name)
        return verdicts

    def _fault(self, formulas: Formulas, name: str, verdict: Verdict) -> Verdict | None:
        """The verdict on this line, or on an earlier one that spoils it."""
        repair, ours = formulas.repair(name), self.targets[name].step
        if repair:
            if repair.name != name:
                given = str(self._symbols.get(repair.name, ""))
                verdict = Verdict(repair.name, "wrong", given, is_symbol=True)
            hint, key = repair.edit.hint, repair.edit.key
            hint += "" if repair.exact else " That is the likeliest slip, though not a certain one."
            return replace(verdict, status="wrong", wording=hint, causes=(key,))
        typed = name in self._symbols and is_typed_value(self.worksheet.sheet.steps[name])
        if typed and ours and ours.origin == "given" and verdict.status == "wrong":
            hint = "This is not the value that the problem has. Read or look it up again."
            return replace(verdict, wording=hint, causes=("wrong-input",))
        return None

    def completed(self, verdicts: Mapping[str, Verdict]) -> dict[str, Verdict]:
        """In the worksheet's order, saying why each missing value is missing."""
        unknown = [name for name in self._symbols if name not in self.targets]
        done = {}
        for name in sorted(verdicts, key=self.place):
            verdict = verdicts[name]
            if verdict.status == "blank":
                verdict = replace(verdict, wording=self._why_missing(name, unknown))
            elif name in self.targets and self._is_input(name):
                verdict = replace(verdict, is_input=not verdict.wording)
            done[name] = verdict
        return done

    def _why_missing(self, name: str, unknown: list[str]) -> str:
        if self.worksheet.out_of_date:
            return _STALE
        if name in self.worksheet.missing:
            return "This line has no value yet. See the note on it in the worksheet."
        if near := nearest(name, unknown, cutoff=0.8):
            return f"This value is missing. If it is your `{near}`, name that line `{name}`."
        return ""


def _meaning(names: Names, name: str, symbol: Symbol | None) -> Target | None:
    """Of the steps that share a name, the student means the one that their line agrees with."""
    known = [each for each in names.meanings(name) if each.step or each.is_choice]
    if symbol and isinstance(symbol.for_user, str | bool):
        known = [each for each in known if each.is_choice]
    for each in known:
        if symbol and each.step and close(each.step.symbol.value, symbol.value):
            return each
    return next(iter(known), None)
