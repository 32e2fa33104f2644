"""The kinds of mistake. Keys are stored in gradebooks, so one is never renamed."""

from typing import NamedTuple


class Slip(NamedTuple):
    """One way of making a mistake.

    `words` finish "You would get this number ...", or else are a whole sentence.
    """

    key: str
    words: str
    variant: str = ""  # tells apart slips that read alike
    general: bool = False  # it fits most formulas, so further back it would often fit by chance
    rescales: bool = False  # a whole step is out by a conversion factor


# The key, a title for a class summary, and advice that holds no answer.
_KINDS = (
    ("feet-for-inches", "Feet and inches mixed", "Put every length in one unit first."),
    ("psi-for-ksi", "psi and ksi (or lb and kip) mixed", "Carry the units through the line."),
    ("metric-prefix", "m and mm, or kN and N, mixed", "Work in N and mm, and convert at the end."),
    ("unit-label", "The wrong unit on the number", "Convert the number, or change the unit."),
    ("root-in-ksi", "√f′c taken in ksi", "The root takes psi and gives psi."),
    ("h-for-d", "h and d confused", "The whole depth is {h}; the steel is at {d}."),
    ("a-for-c", "a and c confused", "The block's depth is {a}; the neutral axis is at {c}."),
    ("wrong-symbol", "One quantity used for another", "Look again at which one belongs here."),
    ("missing-0.85", "0.85 left out", "The block's stress is less than {fc}."),
    ("missing-beta1", "β1 left out or inverted", "The block stops short of the neutral axis."),
    ("wrong-beta1", "β1 not reduced", "It falls as the concrete gets stronger."),
    ("missing-phi", "φ left out or misplaced", "Design strength is {phi} times nominal strength."),
    ("wrong-phi", "The wrong φ", "It depends on how the member fails."),
    ("missing-factor", "A factor left out", "Compare your line with the formula, piece by piece."),
    ("missing-term", "A term left out", "Compare your line with the formula, piece by piece."),
    ("wrong-power", "A power left out", "The units of your line will show it."),
    ("service-for-factored", "Loads not factored", "Strength is checked under factored loads."),
    ("factored-for-service", "Service loads factored", "In service, loads have no factors."),
    ("load-factors", "The wrong load factors", "Look up the load combinations again."),
    ("load-pattern", "Live load not patterned", "Load only the spans that add to this effect."),
    ("self-weight", "Self-weight forgotten", "The member carries itself too."),
    ("assumed-yield", "Steel assumed to yield", "Check its strain against the yield strain."),
    ("beyond-yield", "Steel stressed past yield", "Steel carries no more than {fy}."),
    ("diameter-for-area", "Bar diameter used for area", "Look up the area of the bar."),
    ("limit", "The wrong limit governs", "Work out each one, then see which governs."),
    ("other-edition", "Another edition's rule", "The editions differ here."),
    ("other-support", "Formulas for another kind of support", "Look at how it is held up."),
    ("other-assumption", "Another assumption", "Read what the problem assumes."),
    ("rounding-direction", "Rounded the wrong way, or not at all", "Round to the safe side."),
    ("rounding", "Rounded too early or too far", ""),
    ("wrong-input", "An input miscopied", ""),
    ("wrong-number", "A wrong number in a formula", ""),
    ("wrong-operator", "The wrong operation", ""),
    ("wrong-function", "The wrong function", ""),
    ("extra-term", "A factor or term too many", ""),
    ("bracket", "Brackets missing or misplaced", ""),
    ("inadequate", "A choice that fails a check", ""),
    ("ambiguous-name", "A name that means something else here", ""),
    ("sign", "The wrong sign", ""),
    ("copying", "A digit miscopied", ""),
    ("branch", "The wrong case for their own values", ""),
    ("not-needed", "A value that this problem does not have", ""),
    ("no-unit", "No unit", ""),
    ("wrong-dimension", "A unit of the wrong kind", ""),
    ("unreadable", "Not a number and unit", ""),
    ("several", "More than one cause fits", ""),
    ("unexplained", "No known cause fits", ""),
)

# Where a slip further back often ends up, so a hint that names one of these is not the last word.
MANY_CAUSES = {"wrong-phi", "wrong-symbol", "limit"}

MISTAKES = {key: title for key, title, _ in _KINDS}
ADVICE = {key: advice for key, _, advice in _KINDS}
