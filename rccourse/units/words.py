"""English that depends on a number."""

import re

# Eight, eighty and eight hundred; eleven and eighteen, alone or as thousands; and vowels.
_VOWEL_SOUND = re.compile(r"8|1[18](\d{3})*(?!\d)|[aeiouAEIO]|[LI]-")


def article(phrase: object, capital: bool = False) -> str:
    """The phrase after "a" or "an": "a 12 in beam", "an 18 in beam", "an L-beam"."""
    word = "an" if _VOWEL_SOUND.match(str(phrase)) else "a"
    return f"{word.capitalize() if capital else word} {phrase}"
