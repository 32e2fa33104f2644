"""The pages that grading writes. They load nothing from outside their folder."""

import base64
import re
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from functools import cache
from statistics import mean, median
from typing import Any, NamedTuple

import jinja2
from markupsafe import Markup

from rccourse.checking import MISTAKES, Verdict
from rccourse.classroom.homework import marks, markup, notebook
from rccourse.classroom.homework.draws import digest
from rccourse.classroom.homework.grading import Graded, Paper, Score
from rccourse.classroom.homework.handin import (
    LONGEST_WORDS,
    PROMPT,
    HandIn,
    box_of,
    is_issued,
    shown,
)
from rccourse.classroom.homework.handout import fill
from rccourse.classroom.homework.key import Key
from rccourse.sheet import html

_TOLD_TO_STUDENTS = ("missing", "corrupt", "extra", "unrun", "edited", "stale", "late", "excused")
_OUTCOMES = {
    **{"right": "✓ Correct.", "follows": "→", "wrong": "✗", "unreadable": "✗"},
    "blank": "No answer recorded.",
}


class MistakeCount(NamedTuple):
    title: str
    students: int
    where: list[str]


def _number(points: float) -> str:
    return f"{round(points, 2):g}"


def _hint(verdict: Verdict) -> Markup:
    if verdict.status == "unreadable":  # it quotes what was typed
        return Markup(html.escape(verdict.hint))
    wording = html.prose(verdict.wording) if verdict.status != "right" else ""
    wording = wording.partition("To narrow it down")[0]  # it is too late to show more steps
    return Markup(re.sub(r"`(\w+)`", r"<code>\1</code>", wording))


def _question(source: str, given: dict[str, str]) -> str:
    """With the student's own numbers. Its sketch is in their notebook."""
    return re.sub(r"!\[[^\]]*\]\([^)]*\)", "", fill(source, given))


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("rccourse.classroom.homework", "layouts"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters |= {"number": _number, "hint": _hint, "question": _question}
    environment.filters |= {"prose": markup.prose, "shown": shown}
    environment.globals |= {"outcomes": _OUTCOMES, "marks": marks}
    return environment


def _page(name: str, key: Key, **values: Any) -> bytes:
    page = _environment().get_template(f"{name}.html").render(key=key, **values)
    return page.encode(errors="replace")


def _remarks(paper: Paper) -> Iterator[str]:
    """The notices that a student may see. The rest name other students, or are the marker's."""
    for notice in paper.entry.notices:
        if notice.kind == "swapped":
            yield "This notebook was not issued to you. It was graded on your own numbers."
        elif notice.kind in _TOLD_TO_STUDENTS:
            yield notice.cause


def _worked_cells(handin: HandIn) -> list[Markup]:
    """The notebook as it was saved, with an anchor at each written answer's heading."""
    address, heading = markup.embedded(handin.pictures), 0
    cells: list[Markup] = []
    for cell in handin.cells:
        source = cell["source"][:LONGEST_WORDS]
        if is_issued(cell) and re.search(
            "Run the cells from the top|^## Before you hand in", source
        ):
            continue  # the instructions, with the name of whoever it was issued to
        if cell.get("cell_type") != "code" or box_of(cell):
            if source.startswith("## ") and is_issued(cell):
                heading = len(cells)
            own = " own" if box_of(cell) or not is_issued(cell) else ""
            text = markup.prose(source.replace(PROMPT, ""), address)
            cells.append(Markup('<div class="text{}">{}</div>').format(own, text))
            if name := box_of(cell):
                cells[heading] = Markup('<a id="work-{}"></a>').format(name) + cells[heading]
        elif cell["metadata"].get("editable") is not False and source != "hw.status()":
            outputs = markup.outputs(cell)
            typed = Markup("<pre>{}</pre>").format(source)
            if outputs and source.lstrip().startswith(("%%calc", "hw.record(")):
                typed = Markup("<details><summary>As typed</summary>{}</details>").format(typed)
            cells.append(typed + outputs)
    return cells


def feedback(key: Key, paper: Paper, handin: HandIn, reveal: bool) -> bytes:
    """`handin` is the whole notebook, which the paper does not keep."""
    values = {"paper": paper, "reveal": reveal, "remarks": _remarks(paper)}
    address = markup.embedded(handin.pictures)
    return _page("feedback", key, cells=_worked_cells(handin), address=address, **values)


def feedback_notebook(key: Key, paper: Paper, handin: HandIn, reveal: bool) -> bytes:
    """The same marks as text cells, for a system that returns feedback under the hand-in's name."""
    top = _page("marks", key, paper=paper, reveal=reveal, remarks=_remarks(paper)).decode()
    title = f"# Feedback for {html.escape(paper.entry.issued.student.name)}\n\n{key.title}"
    cells = [notebook.markdown(title), notebook.markdown(top)]
    for score in (score for score in paper.scores if score.question.in_words):
        question = _question(score.question.prompt, paper.given)
        words = "\n\n".join(filter(None, (score.stray, score.answer))) or "No answer."
        pictures = {
            name: {f"image/{name.partition('.')[2]}": base64.b64encode(content).decode()}
            for name, content in handin.pictures.items()
            if name in words
        }
        cells.append(
            notebook.markdown(f"## `{score.question.name}`: {_out_of(score)}\n\n{question}")
        )
        cells.append(notebook.markdown(f"**Your answer.**\n\n{words}") | {"attachments": pictures})
        if score.mark.comment:
            cells.append(
                notebook.markdown(f"<p><b>Comment.</b> {html.escape(score.mark.comment)}</p>")
            )
    return notebook.write_notebook(cells)


def _out_of(score: Score) -> str:
    if score.points is None:
        return "not marked yet"
    return f"{_number(score.points)} / {_number(score.question.points)}"


def written(graded: Graded, pages: list[str]) -> bytes:
    """The marking page. `pages` has the address of each paper's feedback."""
    key, questions = graded.key, []
    papers = list(zip(graded.papers, pages, strict=True))
    for i, question in enumerate(key.questions):
        if question.in_words:
            answers = [(paper, page, paper.scores[i]) for paper, page in papers]
            answers = [a for a in answers if a[2].automatic is None or a[2].mark != marks.Mark()]
            prompts = {_question(question.prompt, paper.given) for paper, *_ in answers}
            models = {each.answers[question.name] for each in key.issued}
            questions.append((question, answers, len(prompts) > 1, len(models) > 1))
    store = digest(key.assignment, key.term, key.issued[0].ticket)[:16]
    values = {"graded": graded, "papers": papers, "questions": questions}
    address = {id(paper): page for paper, page in papers}
    return _page(
        "written", key, store=store, made=time.time(), page_of=lambda p: address[id(p)], **values
    )


def commonest_mistakes(graded: Graded) -> list[MistakeCount]:
    """Counted by student, and only where the checker found a single cause."""
    students: dict[str, set[int]] = defaultdict(set)
    places: dict[str, Counter[str]] = defaultdict(Counter)
    for i, paper in enumerate(graded.papers):
        for score in paper.scores:
            if score.verdict and len(score.verdict.causes) == 1:
                students[score.verdict.mistake].add(i)
                places[score.verdict.mistake][score.question.name] += 1
    counts = (
        MistakeCount(
            MISTAKES.get(key, key), len(made), [name for name, _ in places[key].most_common()]
        )
        for key, made in students.items()
    )
    return sorted(counts, key=lambda each: -each.students)


def summary(graded: Graded) -> bytes:
    papers = [paper for paper in graded.papers if paper.entry.handin and not paper.excused]
    totals = [paper.total for paper in papers]
    verdicts = [score.verdict for paper in papers for score in paper.scores if score.verdict]
    outcomes = [
        (question, Counter(v.status for p in papers if (v := p.scores[i].verdict)))
        for i, question in enumerate(graded.key.questions)
        if not question.in_words
    ]
    return _page(
        "summary",
        graded.key,
        graded=graded,
        count=len(papers),
        mean=mean(totals or [0]),
        median=median(totals or [0]),
        unmarked=sum(len(paper.unmarked) for paper in papers),
        results=outcomes,
        mistakes=commonest_mistakes(graded),
        unexplained=sum(verdict.mistake in ("unexplained", "several") for verdict in verdicts),
    )
