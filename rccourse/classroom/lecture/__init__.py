"""Lecture mode: a notebook's explorers, one to a screen, with no code in sight.

`script` reads what to say from the notebook, `deck` runs its code and makes the screens,
and `server` is the Voilà application that shows them in `page`.
"""
