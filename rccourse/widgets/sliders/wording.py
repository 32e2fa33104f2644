"""How the name of an input or output is written: as a symbol, or as words."""

from rccourse.figures import literal
from rccourse.sheet import html
from rccourse.sheet.notation import notation


def _is_symbol(name: str) -> bool:
    return name.isidentifier() and len(notation(name).base) <= 2 and name not in ("top", "end")


def titled(name: str, unit: str = "") -> str:
    """For a picture."""
    title = f"{{{name}}}" if _is_symbol(name) else literal(name.replace("_", " "))
    return f"{title} ({unit})" if unit else title


def marked_up(name: str) -> str:
    """For a page."""
    return html.symbol(name) if _is_symbol(name) else html.escape(name.replace("_", " "))
