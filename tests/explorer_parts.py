"""An explorer's widgets, found as a user finds them: by what they say."""

import re

import ipywidgets


def all_widgets(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from all_widgets(child)


def labelled(explorer, description):
    (found,) = (w for w in all_widgets(explorer) if getattr(w, "description", "") == description)
    return found


def part(explorer, name):
    return next(w for w in all_widgets(explorer) if f"rc-{name}" in w._dom_classes)


def words(explorer, name="frame"):
    return " ".join(re.sub(r"</?(div|p)\b.*?>|(<.*?>)", _gap, part(explorer, name).value).split())


def _gap(tag):
    return " " if tag[1] else ""


def settings(explorer):
    """Each control's widget, with the values that take it to its ends."""
    for widget in all_widgets(part(explorer, "controls")):
        if isinstance(widget, ipywidgets.FloatSlider):
            yield widget, (widget.min, widget.max)
        elif isinstance(widget, ipywidgets.Dropdown):
            yield widget, [value for _, value in widget.options]
        elif isinstance(widget, ipywidgets.Checkbox | ipywidgets.ToggleButton):
            yield widget, (False, True)
