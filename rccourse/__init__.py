"""Reinforced concrete design (ACI 318), worked like an engineer's notepad.

    import rccourse as rc

    beam = rc.Beam(span="30 ft", dead="1.5 kip/ft", live="20 kip at 15 ft")
    rc.design_beam(beam, fc="4 ksi", fy="60 ksi")

In a notebook, importing this package also adds the `%%calc` cell.
"""

from importlib import import_module
from typing import Any

from rccourse import calc
from rccourse.errors import InputError
from rccourse.units import quantity, ureg

__version__ = "0.1.0"

# Each name is imported when it is first used, which keeps `import rccourse` quick.
_HOMES = {
    "Assignment": "homework.assignment",
    "Beam": "model.beam",
    "Homework": "homework.student",
    "Section": "model.section",
    "Slab": "model.slab",
    "analyze_beam": "topics.loads.analyze_beam",
    "average_inertia": "topics.service.average_inertia",
    "bar_cutoffs": "topics.development.bar_cutoffs",
    "biaxial_bending": "topics.columns.biaxial_bending",
    "calculator": "form.calculator",
    "check": "checking",
    "compare_curves": "topics.curvature.curve_result",
    "crack_width": "topics.service.crack_width",
    "deflection": "topics.service.deflection",
    "design_beam": "topics.beams.design_beam",
    "design_flexure": "topics.flexure.design_flexure",
    "design_slab": "topics.slabs.design_slab",
    "design_stirrups": "topics.shear.design_stirrups",
    "development_length": "topics.development.development_length",
    "explore": "sliders.explorer",
    "flange_width": "topics.flexure.flange_width",
    "floor_bay": "topics.floor.floor_bay",
    "interaction_diagram": "topics.columns.interaction_diagram",
    "load": "problems.loading",
    "moment_coefficients": "topics.loads.moment_coefficients",
    "moment_curvature": "topics.curvature.moment_curvature",
    "nominal_moment": "topics.flexure.nominal_moment",
    "prestress_losses": "topics.prestress.prestress_losses",
    "prestress_stresses": "topics.prestress.prestress_stresses",
    "prestressed_moment": "topics.prestress.prestressed_moment",
    "section_properties": "topics.service.section_properties",
    "sketch": "figures.sketch",
    "stirrup_zones": "topics.shear.stirrup_zones",
    "sweep": "sliders.sweeps",
    "tendon_zone": "topics.prestress.tendon_zone",
    "tributary_load": "topics.slabs.tributary_load",
}
__all__ = ["InputError", "quantity", "ureg", *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'rccourse' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"rccourse.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return __all__


calc.register()
