"""A worksheet's plots stand one above another."""

import rccourse as rc


def test_only_plots_against_the_same_variable_share_a_scale():
    worksheet = rc.Worksheet("""
L = 20 ft
V(x) = 1*kip*(1 - 2*x/L)
M(x) = 1*kip*x*(1 - x/L)
f(eps) = 29000*ksi*eps
plot(V, 0*ft, L)
plot(M, 0*ft, L)
plot(f, 0, 0.002)
""")
    shear, moment, stress = (panel.share_x for [panel] in worksheet.picture().rows)
    assert shear == moment != stress
