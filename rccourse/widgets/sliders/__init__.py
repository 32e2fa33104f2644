"""What-if views of any calculation: `explore` with widgets, and `sweep` without.

A `Study` is a function and the inputs that may vary. Both views are built on one.
"""
