"""The pages that grading writes. Each is one file that loads nothing from elsewhere."""

import re
from collections import Counter, defaultdict
from functools import cache
from statistics import mean, median
from typing import Any, NamedTuple

import jinja2
from markupsafe import Markup

from rccourse.checking import MISTAKES, Verdict
from rccourse.classroom.homework.draws import digest
from rccourse.classroom.homework.grading import Graded, Paper
from rccourse.classroom.homework.handin import shown
from rccourse.classroom.homework.key import Key
from rccourse.classroom.homework.marks import COLUMNS
from rccourse.sheet import html
from rccourse.sheet.notation import GREEK

_SIGNS = {name: letter for name, (letter, _) in GREEK.items()} | {
    **{"varepsilon": "ε", "ell": "ℓ", "sqrt": "√", "times": "×", "cdot": "·"},
    **{"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "approx": "≈", "infty": "∞"},
    **dict.fromkeys(("text", "mathrm", "left", "right"), ""),
}
_FRACTION = re.compile(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}")


class Tally(NamedTuple):
    title: str
    students: int
    where: list[str]


def _maths(latex: str) -> str:
    """Inline maths, which is mostly single symbols, without a typesetter."""
    text = re.sub(r"\\([a-zA-Z]+|.)", lambda m: _SIGNS.get(m[1], m[1].strip(",;") or " "), latex)
    for mark, tag in (("_", "sub"), (r"\^", "sup")):
        text = re.sub(rf"{mark}(\{{[^{{}}]*\}}|\w)", rf"<{tag}>\1</{tag}>", text)
    text = re.sub(r"√\{([^{}]*[-+/ ][^{}]*)\}", r"√(\1)", text)
    return "<i>" + re.sub("[{}]", "", text).replace("'", "′") + "</i>"


def with_maths(text: str) -> Markup:
    """Text, escaped. What is between dollar signs is set as maths, if it is simple enough."""

    def simple(found: re.Match[str]) -> str:
        latex = _FRACTION.sub(r"(\1)/(\2)", found[1])
        known = all(name in _SIGNS for name in re.findall(r"\\([a-zA-Z]+)", latex))
        return _maths(latex) if known else found[0]

    text = re.sub(r"[&<>]", lambda found: html.escape(found[0]), text)
    return Markup(re.sub(r"\$\$?([^$\s](?:[^$]{0,300}[^$\s])?)\$\$?(?!\d)", simple, text))


def prompt(source: str) -> Markup:
    text = re.sub(r"\{\{ *(\w+) *\}\}", r"`\1`", source)  # the numbers differ by student
    text = re.sub(r"!\[[^\]]*\]\([^)]*\)", "", text)
    text = str(with_maths(text))
    text = re.sub(r"`([^`]+)`", r"<code>\1</code>", text)
    text = re.sub(r"\*\*([^*]+)\*\*|(?m:^#+ +(.+))", r"<b>\1\2</b>", text)
    return Markup("".join(f"<p>{paragraph}</p>" for paragraph in text.split("\n\n")))


def _hint(verdict: Verdict) -> str:
    return verdict.hint if verdict.status == "unreadable" else Markup(html.prose(verdict.wording))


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
    environment.filters |= {
        "number": lambda points: f"{round(points, 2):g}",
        "hint": _hint,
        "prompt": prompt,
        "with_maths": with_maths,
        "shown": shown,
    }
    return environment


def _page(name: str, key: Key, **values: Any) -> bytes:
    page = _environment().get_template(f"{name}.html").render(key=key, **values)
    return page.encode(errors="replace")


def feedback(key: Key, paper: Paper, reveal: bool) -> bytes:
    # These two name other students, or files that may be theirs.
    notices = [n for n in paper.entry.notices if n.kind not in ("swapped", "duplicate")]
    swapped = any(notice.kind == "swapped" for notice in paper.entry.notices)
    return _page("feedback", key, paper=paper, reveal=reveal, notices=notices, swapped=swapped)


def written(graded: Graded) -> bytes:
    key, questions = graded.key, []
    for i, question in enumerate(key.questions):
        if question.in_words:
            answers = [(paper.entry, paper.scores[i]) for paper in graded.papers]
            answers = [(entry, score) for entry, score in answers if score.words or score.points]
            models = {each.answers[question.name] for each in key.issued}
            questions.append((question, answers, len(models) > 1))
    store = digest(key.assignment, key.term, key.issued[0].ticket)[:16]
    return _page(
        "written", key, questions=questions, count=len(graded.papers), store=store, columns=COLUMNS
    )


def commonest_mistakes(graded: Graded) -> list[Tally]:
    """Counted by student, and only where the checker found a single cause."""
    students: dict[str, set[int]] = defaultdict(set)
    places: dict[str, Counter[str]] = defaultdict(Counter)
    for i, paper in enumerate(graded.papers):
        for score in paper.scores:
            if score.verdict and len(score.verdict.causes) == 1:
                students[score.verdict.mistake].add(i)
                places[score.verdict.mistake][score.question.name] += 1
    tallies = (
        Tally(MISTAKES.get(key, key), len(made), [name for name, _ in places[key].most_common()])
        for key, made in students.items()
    )
    return sorted(tallies, key=lambda tally: -tally.students)


def summary(graded: Graded) -> bytes:
    papers = [paper for paper in graded.papers if paper.entry.handin]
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
        mean=mean(totals),
        median=median(totals),
        unmarked=sum(len(paper.unmarked) for paper in papers),
        outcomes=outcomes,
        mistakes=commonest_mistakes(graded),
        unexplained=sum(verdict.mistake in ("unexplained", "several") for verdict in verdicts),
    )
