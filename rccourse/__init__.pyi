# The public names. Editors read their types here, and `__init__.py` imports each on first use.
from .checking import check as check
from .classroom.homework.assignment import Assignment as Assignment
from .classroom.homework.student import Homework as Homework
from .classroom.practice import practice as practice
from .errors import InputError as InputError
from .figures.sketch import sketch as sketch
from .model.beam import Beam as Beam
from .model.section import Section as Section
from .model.slab import Slab as Slab
from .problems.loading import load as load
from .topics.beams.check_beam import check_beam as check_beam
from .topics.beams.design_beam import design_beam as design_beam
from .topics.columns.biaxial_bending import biaxial_bending as biaxial_bending
from .topics.columns.design_column import design_column as design_column
from .topics.columns.interaction_diagram import interaction_diagram as interaction_diagram
from .topics.columns.moment_magnifier import moment_magnifier as moment_magnifier
from .topics.curvature.moment_curvature import compare_curves as compare_curves
from .topics.curvature.moment_curvature import moment_curvature as moment_curvature
from .topics.development.bar_cutoffs import bar_cutoffs as bar_cutoffs
from .topics.development.development_length import development_length as development_length
from .topics.flexure.design_flexure import design_flexure as design_flexure
from .topics.flexure.flange_width import flange_width as flange_width
from .topics.flexure.nominal_moment import nominal_moment as nominal_moment
from .topics.floor.floor_bay import floor_bay as floor_bay
from .topics.loads.analyze_beam import analyze_beam as analyze_beam
from .topics.loads.moment_coefficients import moment_coefficients as moment_coefficients
from .topics.prestress.prestress_losses import prestress_losses as prestress_losses
from .topics.prestress.prestress_stresses import prestress_stresses as prestress_stresses
from .topics.prestress.prestressed_moment import prestressed_moment as prestressed_moment
from .topics.prestress.tendon_zone import tendon_zone as tendon_zone
from .topics.service.average_inertia import average_inertia as average_inertia
from .topics.service.crack_width import crack_width as crack_width
from .topics.service.deflection import deflection as deflection
from .topics.service.section_properties import section_properties as section_properties
from .topics.shear.design_stirrups import design_stirrups as design_stirrups
from .topics.shear.stirrup_zones import stirrup_zones as stirrup_zones
from .topics.slabs.design_slab import design_slab as design_slab
from .topics.slabs.tributary_load import tributary_load as tributary_load
from .units import quantity as quantity
from .units import ureg as ureg
from .widgets.form.calculator import calculator as calculator
from .widgets.sliders.explorer import explore as explore
from .widgets.sliders.sweeps import sweep as sweep
from .worksheet.worksheet import Worksheet as Worksheet

__version__: str
__all__: list[str]
