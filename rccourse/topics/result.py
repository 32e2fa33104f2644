"""An earlier home of `rccourse.result`, kept for calculations that import from here."""

from rccourse.result import Output, Result, calculation

__all__ = ["Output", "Result", "calculation"]
