"""How a Python name is written as a symbol: `Mn`, `As_min`, `phiVc`, `eps_t`, `fc`."""

import re
from functools import lru_cache
from typing import NamedTuple

GREEK = {
    "alpha": ("α", r"\alpha"),
    "beta": ("β", r"\beta"),
    "gamma": ("γ", r"\gamma"),
    "delta": ("δ", r"\delta"),
    "Delta": ("Δ", r"\Delta"),
    "epsilon": ("ε", r"\varepsilon"),
    "eps": ("ε", r"\varepsilon"),
    "eta": ("η", r"\eta"),
    "theta": ("θ", r"\theta"),
    "kappa": ("κ", r"\kappa"),
    "lambda": ("λ", r"\lambda"),
    "lam": ("λ", r"\lambda"),
    "mu": ("μ", r"\mu"),
    "xi": ("ξ", r"\xi"),
    "pi": ("π", r"\pi"),
    "rho": ("ρ", r"\rho"),
    "sigma": ("σ", r"\sigma"),
    "Sigma": ("Σ", r"\Sigma"),
    "tau": ("τ", r"\tau"),
    "phi": ("φ", r"\phi"),
    "psi": ("ψ", r"\psi"),
    "omega": ("ω", r"\omega"),
    "inf": ("∞", r"\infty"),
}
PRIMED = {"fc", "fci", "fcc", "fm"}
_UNSPLIT = {
    "kd",
    "jd",
    "EI",
    "arm",
    "top",
    "gap",
    "sum",
    "net",
    "bar",
    "age",
    "fit",
    "leg",
    "cut",
    "lap",
}
_LETTER = "|".join(GREEK)


class Notation(NamedTuple):
    prefix: str
    base: str
    subscript: str
    prime: bool


@lru_cache(maxsize=2048)
def notation(name: str) -> Notation:
    """The parts of a symbol, in Unicode.

    A short name is a letter and its subscript (`Icr`), an underscore adds to the subscript
    (`As_min`), `_prime` adds a prime, and a longer name stays a word (`span`). An item's number
    joins the subscript (`Ma[0]`), and the worksheet that it comes from is left off (`loads.Mu`).
    """
    name = name.rpartition(".")[2].replace("[", "_").removesuffix("]")
    head, *tails = [part for part in name.split("_") if part] or [name]
    prime = "prime" in tails or (head in PRIMED)
    prefix = ""
    if product := re.fullmatch(r"(phi|Delta|Sigma)([A-Z]\w*|f[a-z]*)", head):
        prefix, head = GREEK[product[1]][0], product[2]
    if greek := re.fullmatch(rf"({_LETTER})(\d*)", head):
        base, first = GREEK[greek[1]][0], greek[2]
    elif head not in _UNSPLIT and re.fullmatch(r"[^\W\d]([a-zA-Z]{0,2}|min|max)\d*", head):
        base, first = head[0], head[1:]
    else:
        base, first = head, ""
    parts = [first, *(GREEK.get(part, (part,))[0] for part in tails if part != "prime")]
    return Notation(prefix, base, ",".join(filter(None, parts)), prime)
