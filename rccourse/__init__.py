"""Reinforced concrete design (ACI 318), worked like an engineer's notepad.

    import rccourse as rc

    beam = rc.Beam(span="30 ft", dead="1.5 kip/ft", live="20 kip at 15 ft")
    rc.design_beam(beam, fc="4 ksi", fy="60 ksi")

In a notebook, importing this package also adds the `%%calc` cell.
"""

import lazy_loader

from rccourse import worksheet

__version__ = "0.1.0"

# Each name in __init__.pyi is imported when it is first used, which keeps this import quick.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)

worksheet.register()
