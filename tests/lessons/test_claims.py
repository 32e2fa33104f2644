"""What lesson 00 says will happen when a slider moves."""

import rccourse as rc


def test_a_deeper_beam_raises_its_own_moment():
    beam = rc.Beam("20 ft", dead="1 kip/ft")
    shallow, deep = (
        rc.analyze_beam(beam, rc.Section("12 in", f"{h} in", "4 ksi", "60 ksi")) for h in (12, 36)
    )
    assert deep.Ma > shallow.Ma
