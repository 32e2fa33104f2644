"""The details in a sheet's title block."""

import datetime
import re
from collections.abc import Mapping
from types import MappingProxyType
from typing import TypeAlias

from rccourse.errors import InputError, quoted
from rccourse.units.reading import read_choice

Project: TypeAlias = Mapping[str, str]

DETAILS = {
    "title": "Title",
    "job": "Job number",
    "description": "Description",
    "designed_by": "Designed by",
    "checked_by": "Checked by",
    "date": "Date",
}
_LONGEST = {"title": 200, "description": 2000}  # characters; the rest may have 80
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def read_project(details: Mapping[str, object]) -> Project:
    """The details that are filled in, as text, in their usual order."""
    named = {read_choice(key, "a project detail", DETAILS): value for key, value in details.items()}
    texts = {name: _text(named.get(name), name) for name in DETAILS}
    return MappingProxyType({name: text for name, text in texts.items() if text})


def _text(value: object, name: str) -> str:
    if value is None:
        return ""
    # As a float, job 12.10 would print as 12.1.
    if isinstance(value, bool) or not isinstance(value, str | int | datetime.date):
        raise InputError(f"{name} = {quoted(value)} must be text: put it in quotes.", name)
    text, most = str(value).replace("\r\n", "\n"), _LONGEST.get(name, 80)
    if len(text) > most:
        raise InputError(
            f"{name} = {quoted(text)} is longer than {most:,} characters, the limit.", name
        )
    text = _UNPRINTABLE.sub(" ", text).strip()
    return text if name == "description" else text.replace("\n", " ")


def as_text(project: Project) -> str:
    return "\n".join(f"{DETAILS[name]}: {text}" for name, text in project.items())
