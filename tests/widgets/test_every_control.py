"""nbval never moves a slider, so this takes every control of every lesson to its ends."""

import pytest
from explorer_parts import labelled, part, settings

import rccourse as rc
from rccourse.classroom import content
from rccourse.classroom.lecture.deck import run_cells
from rccourse.classroom.lecture.script import read_script


def faults_at_the_ends(explorer):
    for widget, ends in settings(explorer):
        for end in ends:
            widget.value = end
            if explorer.error:
                yield f"{widget.description} = {end}: {explorer.error!r}"
        explorer.reset()


@pytest.mark.parametrize("lesson", content.lessons(), ids=lambda path: path.stem)
def test_every_control_works_at_both_ends(lesson, shell, monkeypatch):
    monkeypatch.chdir(lesson.parent)
    played = list(run_cells(read_script(lesson), shell))
    assert [each.error for each in played if each.error and not each.cue.may_raise] == []
    explorers = [(each.cue, explorer) for each in played for explorer in each.explorers]
    assert explorers
    for cue, explorer in explorers:
        assert cue.question and cue.answer, f"no Predict or What happens around {cue.code}"
        assert list(faults_at_the_ends(explorer)) == []
        labelled(explorer, "Python").value = True
        assert "<pre>" in part(explorer.pin().trend(), "source").value and "=" in explorer.python
        assert "rc-trend" in part(explorer, "frame").value


def test_an_error_at_an_end_is_noticed():
    section = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", "3 #9 at 21.5 in")
    (fault,) = faults_at_the_ends(rc.explore(rc.nominal_moment, section, d=("15 in", "30 in")))
    assert fault.startswith("d = 30")
