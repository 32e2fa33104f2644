"""One slip costs one value's points, in every template in assignments/.

The student here is a worksheet that knows only the numbers handed out, so nothing of the grader's
own carrying is used. Its lines are the template's solution or, where a template takes its answers
from the library, a solution by the textbook's formulas in by_hand/.
"""

import re
from functools import cache
from pathlib import Path

import pytest

import rccourse as rc
from rccourse.classroom.homework.handout import with_data
from rccourse.classroom.homework.scoring import mark_problem
from rccourse.classroom.homework.template import (
    FOR_STUDENT,
    bundled,
    find_templates,
    has_tag,
    read_template,
)
from rccourse.worksheet.notebook import split

BY_HAND = Path(__file__).with_name("by_hand")


class Student:
    def __init__(self, path, number="1"):
        template = read_template(path)
        self.problem = template.work("2027-spring", number)
        self.names = with_data(self.problem).names
        if (own := BY_HAND / f"{path.stem}.txt").exists():
            self.text = own.read_text(encoding="utf-8")
        else:
            calcs = (split(c["source"]) for c in template.cells if not has_tag(c, FOR_STUDENT))
            self.text = "\n".join(lines for _, lines in filter(None, calcs))
        # Where any adequate size will do, there is no formula: the student names the design's.
        self.choices = {
            part.name: part.right
            for part in self.problem.numeric
            if part.result is not None and part.step in part.result.chosen
            if not self.line(part.name)
        }
        self.text += "".join(f"\n{name} = {value}" for name, value in self.choices.items())
        self.lines = {
            part.name: part.name if self.line(part.name) else part.step
            for part in self.problem.numeric
        }

    def line(self, name):
        return re.search(rf"(?m)^{name} = (.+?)( +# .*)?$", self.text)

    def slipped(self, name):
        """The solution with this line's value wrong. A rounded value must move by a whole step."""
        found = self.line(name)
        assert found, f"{name} needs a line in the template's solution, or a file in by_hand/"
        if name in self.choices:
            size = self.choices[name]
            return self.text.replace(found[0], f"{name} = {size.unit.show(0.7 * size.value)}")
        factor = 1.3 if re.search("floor|ceil", found[1]) else 1.06
        return self.text.replace(found[0], f"correct = {found[1]}\n{name} = {factor}*correct")

    def lost(self, text):
        """The points lost on each value by a student who works these lines."""
        work = rc.Worksheet(text, self.names)
        verdicts = mark_problem(self.problem, {name: work[at] for name, at in self.lines.items()})
        return {
            part.name: part.points
            for part in self.problem.numeric
            if verdicts[part.name].status not in ("right", "follows")
        }


student = cache(Student)


@pytest.mark.parametrize("path", bundled(), ids=lambda path: path.stem)
def test_one_slip_loses_only_its_own_points(path):
    one = student(path)
    assert one.lost(one.text) == {}
    lost = {name: list(one.lost(one.slipped(line))) for name, line in one.lines.items()}
    assert lost == {name: [name] for name in lost}


@pytest.mark.parametrize("name", ["06-whole-beam", "10-development", "12-slabs"])
def test_self_weight_forgotten_throughout_is_one_slip(name):
    """It is not asked for, so the grader has to infer it from the first value that it changes."""
    one = student(*find_templates([name]))
    assert len(one.lost(one.text.replace("w_self = 150*pcf", "w_self = 0*pcf"))) == 1


def test_slab_with_self_weight_left_out_of_wu_earns_13_points():
    one = student(*find_templates(["12-slabs"]))
    assert sum(part.points for part in one.problem.numeric) == 14
    assert one.lost(one.text.replace("1.2*(qD*b + w_self)", "1.2*qD*b")) == {"wu": 1}
