"""Interactive views of a result: sliders, and the calculator's form."""
