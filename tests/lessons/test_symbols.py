"""The page of symbols and terms must agree with the sheets and with the lessons."""

import re

from lesson_cells import cells, prose

from rccourse.classroom import content
from rccourse.sheet.notation import GREEK, notation

PAGE = content.folder("notebooks") / "symbols.ipynb"
ROWS = re.findall(r"(?m)^\| (\$.*?) \| (`.*?) \| .* \| (\[\d\d\w?\].*) \|$", prose(PAGE))
TERMS = re.findall(r"(?m)^\| \*\*(.*?)\*\* \| .* \| \[\d\d\w?\]\((.*?)\) \|$", prose(PAGE))


def letters(latex):
    for letter, command in GREEK.values():
        latex = latex.replace(command, letter)
    return re.sub(r"\\mathrm|[{}_ ]", "", latex)


def test_each_name_is_set_as_the_symbol_beside_it():
    assert len(ROWS) > 100
    for symbols, names, _ in ROWS:
        parts = [notation(name) for name in re.findall(r"`(\w+)`", names)]
        expected = [each.prefix + each.base + "'" * each.prime + each.subscript for each in parts]
        assert [letters(latex) for latex in re.findall(r"\$(.*?)\$", symbols)] == expected


def test_each_symbol_appears_in_the_lesson_named():
    missing = []
    for symbols, names, links in ROWS:
        lessons = [PAGE.parent / target for target in re.findall(r"\((.*?)\)", links)]
        text = " ".join(part for path in lessons for part in shown(path))
        maths = letters(" ".join(map(prose, lessons)))
        pairs = zip(re.findall(r"`(\w+)`", names), re.findall(r"\$(.*?)\$", symbols), strict=True)
        for name, latex in pairs:
            if not re.search(rf"\b{name}\b", text) and f"${letters(latex)}$" not in maths:
                missing.append((name, links))
    assert missing == []


def words(text):
    return re.sub(r"[-\s*]+", " ", text.lower())


def test_the_glossary_is_in_order_and_each_term_is_used_in_the_lesson_named():
    terms = [words(term) for term, _ in TERMS]
    assert terms == sorted(set(terms))
    lessons = {path.name: words(prose(path)) for path in content.lessons()}
    assert [term for term, lesson in TERMS if words(term) not in lessons[lesson]] == []


def test_every_lesson_is_covered():
    assert [path.name for path in content.lessons() if f"({path.name})" not in prose(PAGE)] == []


def shown(path):
    for cell in cells(path):
        if cell["cell_type"] == "code":
            yield cell["source"]
            yield from (
                "".join(out.get("data", {}).get("text/plain", "")) for out in cell["outputs"]
            )
