"""Beams tested in laboratories, to lay over a prediction.

None of these numbers was taken from the paper itself, so each credit says where it was seen.
"""

from collections.abc import Sequence
from typing import NamedTuple


class Specimen(NamedTuple):
    """In N and mm. `As` is the tension reinforcement, and `readings` are (load, deflection)."""

    credit: str
    source: str
    b: float
    h: float
    As: float
    fc: float
    span: float
    loading: str
    readings: Sequence[tuple[float, float]]


_JANNEY_SPAN = 2743.2
# Midspan moment in kN·m, and deflection in mm. Third-point loads make a moment of PL/6.
_JANNEY = [
    (0, 0), (6, 1), (11, 2.5), (19, 5), (27, 7.5), (34, 10), (37, 11.5), (37.8, 15), (38.8, 20),
    (40.3, 30), (41.5, 42),
]  # fmt: skip
# Load in kN, and deflection in mm.
_OA1 = [
    (0, 0), (49, 0.5), (93, 1), (118, 2), (152, 3), (195, 4), (226, 5), (259, 6), (275, 7),
    (307, 8), (330, 9), (332, 9.2), (250, 9.4),
]  # fmt: skip
_VECCHIO = "F. J. Vecchio and W. Shim, Journal of Structural Engineering 130(3), 2004"
_PEAK_ONLY = (
    f"{_VECCHIO}. The peak is second-hand, from one student report "
    "(vothanhvang/PhanTichPhiTuyen_BaiTieuLuan4), which gives no stirrups or failure mode."
)

SPECIMENS = {
    "Janney": Specimen(
        credit="Janney et al. (1956)",
        source="J. R. Janney, E. Hognestad and D. McHenry, ACI Journal 52(1), 1956. The readings "
        "are second-hand and approximate: another project read them off a plot in Xu and Lu, "
        "ACI SP-306, 2016. The beam failed in flexure, after its bars yielded.",
        b=152.4, h=304.8, As=600, fc=36.2, span=_JANNEY_SPAN, loading="third points",
        readings=[(6e6 * M / _JANNEY_SPAN, deflection) for M, deflection in _JANNEY],
    ),
    "OA1": Specimen(
        credit="Vecchio and Shim (2004), OA1",
        source=f"{_VECCHIO}. The readings are second-hand and approximate: another project read "
        "them off a plot in Bernardi et al., Frattura ed Integrità Strutturale 35, 2016. The beam "
        "failed suddenly, in diagonal tension.",
        b=305, h=552, As=2400, fc=22.6, span=3660, loading="midspan",
        readings=[(1e3 * P, deflection) for P, deflection in _OA1],
    ),
    "A3": Specimen(
        credit="Vecchio and Shim (2004), A3", source=_PEAK_ONLY,
        b=305, h=552, As=3800, fc=43.5, span=6400, loading="midspan", readings=[(420e3, 51.0)],
    ),
    "C3": Specimen(
        credit="Vecchio and Shim (2004), C3", source=_PEAK_ONLY,
        b=152, h=552, As=2400, fc=43.5, span=6400, loading="midspan", readings=[(265e3, 44.3)],
    ),
}  # fmt: skip
