"""Problem files as people really write and save them, and `rccourse run`."""

import contextlib
import json
import re
import tomllib

import pytest
import tomli_w
from hypothesis import given
from hypothesis import strategies as st

import rccourse as rc
from rccourse.classroom import content
from rccourse.cli import main
from rccourse.problems.loading import load, loads
from rccourse.units import ft, inch, kip, ureg

EXAMPLES = content.folder("examples")
BEAM = """format = 1
calculation = "nominal_moment"

[project]
title = "Peña's beam"

[section]
b = "12 in"  # the "web"
h = "24 in"
fc = "4 ksi"
fy = "60 ksi"
layers = ["3 #9 at 21.5 in"]
"""


def opened(text):
    return loads(text if isinstance(text, bytes) else text.encode(), "beam.toml")


def with_line(line):
    return BEAM.replace("\n\n", f"\n{line}\n", 1)


@pytest.mark.parametrize(
    "saved",
    [
        *(
            BEAM.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        BEAM.replace("\n", "\r\n").encode("cp1252"),
        BEAM.replace("\n", "\r"),
        re.sub('"(.*?)"', r"“\1”", BEAM),
        re.sub('"(.*?)"', r"“\1”", BEAM).encode("cp1252"),
        re.sub('"(.*?)"', r"„\1“", BEAM),
        BEAM.replace('"24 in"', "‘24 in’"),
        BEAM.replace('"24 in"', "“24””"),
        BEAM.replace('"24 in"', '"24 in”'),
        BEAM.replace(" = ", "\u00a0=\u00a0"),
        BEAM.replace("format = 1\n", ""),
        BEAM + "\x1a",
        f"```toml\n{BEAM}```\n",
    ],
    ids=range(17),
)
def test_a_file_opens_however_it_was_saved(saved):
    result = opened(saved)
    assert result.Mn.m_as("kip*ft") == pytest.approx(289.4, abs=0.05)
    assert result.project == {"title": "Peña's beam"}


def test_curly_quotes_inside_a_title_are_left_alone():
    text = BEAM.replace("Peña's", "The “big”").replace('"24 in"', "“24 in”")
    assert opened(text).project["title"] == "The “big” beam"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (BEAM.replace("layers", "layres"), "'layres'. Did you mean layers?"),
        (BEAM.replace("fc", "Fc"), "Did you mean fc?"),
        (BEAM.replace("[section]", "[sectoin]"), "line 7: nominal_moment has no key 'sectoin'"),
        (BEAM.replace("title", "titel"), "Did you mean title?"),
        (BEAM.replace("calculation", "calculaton"), "Did you mean calculation?"),
        (BEAM.replace("nominal_moment", "nominal moment"), "Did you mean nominal_moment?"),
        (BEAM.replace("nominal_moment", "quantity"), "is not one of"),
        (BEAM + 'Mu = "200 kip-ft"', "line 13: [section] has no key 'Mu'. Move it above the first"),
        (with_line('bf = "30 in"'), "Move it under [section]"),
        (with_line('job = "7"'), "Move it under [project]"),
        (BEAM.replace('fy = "60 ksi"\n', ""), "fy is missing"),
        ('calculation = "analyze_beam"\n[beam]', "span is missing from [beam]"),
        (BEAM.partition("[section]")[0], "the table [section] is missing"),
        (BEAM.replace('"24 in"', "24 in"), "line 9, 'h = 24 in', cannot be read. Text and values"),
        (BEAM.replace('"24 in"', "24"), "line 9: h = 24 needs a unit"),
        (BEAM.replace('"24 in"', '"24""'), "Write the inch as in"),
        (BEAM.replace('"24 in"', '"24 in'), "line 9"),
        (BEAM.replace('in"]', 'in"'), "line 12"),
        (BEAM.replace("fc =", "f'c ="), "write fc for f'c"),
        (BEAM + 'h = "30 in"', "given twice"),
        (with_line("deduct_displaced = False"), "in lower case"),
        (BEAM.replace("Peña's", "C:\\jobs"), "single quotes"),
        (BEAM.replace('title = "Peña\'s beam"', "job = 12.10"), "put it in quotes"),
        (BEAM.replace("format = 1", "format = 2") + "new = 1", "Upgrade rccourse"),
        (BEAM.replace("format = 1", 'format = "one"'), "must be format = 1"),
        ("", "names no calculation"),
        (b"PK\x03\x04...", "Word"),
        (b"{\\rtf1 format = 1}", "rich text"),
        (b"\x89PNG\0\0\x81", "plain text"),
        (BEAM + "#" * 200_000, "the limit"),
        ("a = " + "[" * 5000, "too many brackets"),
    ],
    ids=lambda value: value[-30:] if isinstance(value, str) else "bytes",
)  # fmt: skip
def test_a_mistake_is_named(text, message):
    with pytest.raises(rc.InputError, match=f"^beam.toml.*{re.escape(message)}"):
        opened(text)


ANY_VALUE = st.recursive(
    st.one_of(st.booleans(), st.integers(), st.floats(), st.text(max_size=8), st.dates()),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["b", "calculation", "x"]), inner, max_size=2)
    ),
    max_leaves=4,
)


@pytest.mark.parametrize("name", ["wall", "beam-a-deflection", "tee-span-inertia"])
@given(data=st.data(), value=ANY_VALUE)
def test_any_value_under_any_key_gives_a_result_or_a_message(name, data, value):
    tables = tomllib.loads((EXAMPLES / f"{name}.toml").read_text("utf-8"))
    table = data.draw(st.sampled_from([tables, *(t for t in tables.values() if type(t) is dict)]))
    table[data.draw(st.sampled_from(sorted(table)))] = value
    with contextlib.suppress(rc.InputError):
        assert opened(tomli_w.dumps(tables)).outputs()


def test_a_missing_file_suggests_the_one_notepad_renamed(tmp_path):
    (tmp_path / "beam.toml.txt").write_text(BEAM, "utf-8")
    with pytest.raises(rc.InputError, match=r"Did you mean beam\.toml\.txt"):
        load(tmp_path / "beam.toml")


def test_quantities_and_pairs_are_saved_as_text_and_the_edition_is_pinned(tmp_path):
    beam = rc.Beam(20 * ft, live=[(10 * kip, 120 * inch)])
    rc.analyze_beam(beam, None).save(tmp_path / "b.toml", job="7")
    assert tomllib.loads((tmp_path / "b.toml").read_text("utf-8")) == {
        "format": 1,
        "calculation": "analyze_beam",
        "code": "ACI 318-19",
        "project": {"job": "7"},
        "beam": {"span": "20 ft", "live": ["10 kip at 120 in"]},
    }
    assert load(tmp_path / "b.toml").Mu.m_as("kip*ft") == pytest.approx(1.6 * 10 * 20 / 4)


def test_inputs_that_would_not_read_back_are_not_saved(tmp_path):
    result = rc.analyze_beam(rc.Beam(2 * ureg.fathom, dead="1 kip/ft"))
    with pytest.raises(rc.InputError, match="cannot be saved"):
        result.save(tmp_path / "b.toml")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["b.toml", "b.html", "b.pdf"])
def test_saving_replaces_our_own_file_but_not_one_that_was_edited(name, tmp_path):
    result, path = opened(BEAM), tmp_path / name
    result.save(path, title="First")
    first = path.read_bytes()
    result.save(path, title="Second")
    assert path.read_bytes() != first
    path.write_bytes(edited := path.read_bytes() + b"\n# my notes\n")
    with pytest.raises(rc.InputError, match="overwrite=True"):
        result.save(path)
    assert path.read_bytes() == edited
    result.save(path, overwrite=True)
    assert b"my notes" not in path.read_bytes()


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("b.docx", {}, "must end in .pdf, .html or .toml"),
        ("b.pdf", {"paper": "legal"}, "must be one of 'letter', 'a4'"),
        ("b.pdf", {"tilte": "B2"}, "Did you mean 'title'"),
        ("b.pdf", {"title": "x" * 201}, "the limit"),
    ],
)
def test_a_mistake_in_saving_is_named(name, options, message, tmp_path):
    with pytest.raises(rc.InputError, match=message):
        opened(BEAM).save(tmp_path / name, **options)


def run(name, *options):
    return main(["run", str(EXAMPLES / f"{name}.toml"), *map(str, options)])


def test_run_prints_the_sheet_and_its_exit_code_is_the_verdict(capsys):
    assert run("case-d") == 0
    assert re.search(r"Title: Case D(.|\n)*Mn = .* = 425.1 kip-ft", capsys.readouterr().out)
    assert run("case-e3") == 1
    assert "FAILS" in capsys.readouterr().out
    assert run("nothing") == 2
    assert "There is no file" in capsys.readouterr().err


def test_run_gives_json_and_sheets(capsys, tmp_path):
    assert run("case-d", "--json", "-o", tmp_path / "d.pdf", "-o", tmp_path / "d.html") == 0
    Mn = json.loads(capsys.readouterr().out)["values"]["Mn"]
    assert Mn == {"value": pytest.approx(5101.40 / 12, rel=1e-5), "unit": "kip-ft"}
    assert (tmp_path / "d.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "d.html").read_bytes().startswith(b"<!doctype html>")
