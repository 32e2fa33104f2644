"""The name by which existing JupyterHub configurations know the hook that runs on saving."""

from rccourse.classroom.serving import before_saving

__all__ = ["before_saving"]
