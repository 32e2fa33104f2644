"""Whenever `bar_cutoffs` says ok, a separate plain check of the provisions must agree.

It works in pounds and inches, and takes a metric edition's constants in those units.
"""

import math
import random

import numpy as np
import pytest

import rccourse as rc

EDITIONS = [f"ACI 318{m}-{year}" for m in ("", "M") for year in ("19", "14", "11", "08")]
BARS = {"#5": (0.625, 0.31), "#7": (0.875, 0.60), "#9": (1.128, 1.00), "#11": (1.41, 1.56)}
MPA = 145.0377  # psi


def root(code, fc):
    """√f'c as the edition takes and limits it, in psi."""
    return min(math.sqrt(fc / MPA), 8.3) * MPA if "M" in code else min(math.sqrt(fc), 100)


def development(code, db, fc, fy, cover, spacing, top):
    grade = {60_000: 1, 80_000: 1.15}[fy] if code.endswith("19") else 1
    psi = (1.3 if top else 1) * (0.8 if db <= 0.75 else 1) * grade
    confinement = min(min(cover + db / 2, spacing / 2) / db, 2.5)
    factor, shortest = (1 / 1.1, 300 / 25.4) if "M" in code else (3 / 40, 12)
    return max(factor * fy / root(code, fc) * psi / confinement * db, shortest)


def factored(L, cantilever, dead, live, x):
    """The moment's size. Each load is (w at the left, w at the right, P, where P stands)."""
    at = (np.arange(4000) + 0.5) * L / 4000

    def moment(w, w_end, P, a):
        forces, places = (
            np.append(np.interp(at, [0, L], [w, w_end]) * L / 4000, P),
            np.append(at, a),
        )
        if cantilever:
            return np.maximum(places - x[:, None], 0) @ forces
        return np.minimum(x[:, None] * (L - places), places * (L - x[:, None])) @ forces / L

    return np.maximum(1.4 * moment(*dead), 1.2 * moment(*dead) + 1.6 * moment(*live))


def check_cutoffs(code, count, seed=""):
    draw, verdicts = random.Random(code + seed), []
    for _ in range(count):
        cantilever, bar, n = draw.random() < 0.3, draw.choice(list(BARS)), draw.randint(3, 6)
        fc, fy = draw.choice([3000, 5000, 12_000]), draw.choice([60_000, 60_000, 80_000])
        (db, Ab), h, cut = BARS[bar], draw.choice([20, 28, 34]), draw.randint(1, n - 2)
        b, d, L = (
            5 + n * draw.choice([3, 4]),
            h - 3,
            h * draw.choice([3, 5] if cantilever else [6, 12]),
        )

        def strength(bars, Ab=Ab, fy=fy, fc=fc, b=b, d=d):
            return 0.9 * bars * Ab * fy * (d - bars * Ab * fy / (1.7 * fc * b))

        w = draw.uniform(0.4, 1) * strength(n) / (1.5 * L**2 / (2 if cantilever else 8))
        dead = draw.choice(
            [(0.4 * w, 0.4 * w, 0, 0), (0, 0.7 * w, 0, 0), (0, 0, 0.2 * w * L, L / 3)]
        )
        live = draw.choice(
            [(0.5 * w, 0.5 * w, 0, 0), (w, 0.1 * w, 0, 0), (0, 0, 0.3 * w * L, 0.7 * L)]
        )
        loads = [[f"{v[0]} to {v[1]} lb/in", f"{v[2]} lb at {v[3]} in"] for v in (dead, live)]
        beam = rc.Beam(f"{L} in", "cantilever" if cantilever else "simple", *loads)
        layer = f"{n} {bar} at {3 if cantilever else d} in"
        section = rc.Section(
            f"{b} in", f"{h} in", f"{fc} psi", f"{fy} psi", [layer], side_cover="2.5 in"
        )
        result = rc.bar_cutoffs(beam, section, cut, code=code)
        verdicts.append(result.ok)
        spacing = (b - 5 - db) / (n - 1)
        ld = development(code, db, fc, fy, min(2.5, 3 - db / 2), spacing, cantilever)
        assert result.ld.m == pytest.approx(ld, rel=1e-5), result.call.inputs()
        if not result.ok:
            continue
        own, x = b * h * 150 / 1728, np.linspace(0, L, 61)
        Mu = factored(L, cantilever, (dead[0] + own, dead[1] + own, *dead[2:]), live, x) / 1.001
        start = -np.inf if result.cut_from is None else result.cut_from.m
        end = np.inf if result.cut_to is None else result.cut_to.m
        embedded, rest = np.minimum(x - start, end - x), strength(n - cut)
        assert (Mu <= rest + (strength(n) - rest) * (embedded / ld).clip(0, 1)).all()
        assert (Mu <= rest)[embedded < max(d, 12 * db)].all(), result.call.inputs()
        assert cantilever or 3 * (n - cut) >= n
        assert (n - cut) * Ab >= 0.98 * max(3 * math.sqrt(fc), 200) * b * d / fy
    return verdicts


@pytest.mark.parametrize("code", EDITIONS)
def test_bars_that_are_cut_still_cover_the_moment(code):
    assert any(check_cutoffs(code, 4))


def test_a_web_without_stirrups_is_checked_with_the_bars_that_continue():
    # Vu = 1.4 × 1.95 × (10 − 2.75) = 19.8 kip. With two #7 the web alone may take only
    # 0.75 × 8 × 0.682 × (1.2/528)^(1/3) × √4000 × 528 = 17.97 kip, and with five 24.4 kip.
    section = rc.Section("16 in", "36 in", "4 ksi", "60 ksi", ["5 #7 at 33 in"])
    result = rc.bar_cutoffs(rc.Beam("20 ft", dead="1.35 klf"), section, cut=3)
    label = "shear without stirrups, beyond the cut bars"
    assert label in [check.label for check in result.checks if not check.ok]
    assert result.sheet["phiVc_r"].quantity.m == pytest.approx(17.97, abs=0.01)
    for remedy in ({"cut": 1}, {"section": section.replace(ties="#3 at 16 in")}):
        assert label not in [check.label for check in result.call.again(**remedy).checks]
