"""Statics and section equilibrium on plain floats, in any consistent units.

To follow a section's analysis, read in this order:

    laws, shapes    what stress a strain gives, and the area that it acts on
    section         the force and moment under one strain profile
    strength        the neutral axis at crushing (lessons 07 and 13); biaxial, if it tilts
    balance         one point of a moment-curvature curve (lesson 14)
    curve           the whole curve and its peak; events, where it cracks, yields and fails

For a beam: statics, then patterns. The rest are tools that these share.
"""
