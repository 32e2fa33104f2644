"""Simulated students who work random problems by hand, each with one planted mistake.

The hand formulas are textbook ones in plain floats, and share nothing with the package's sheets
or with the checker's rules. Run this file to print the rates.
"""

import random
import sys
import time
from collections import Counter, defaultdict
from math import sqrt

import rccourse as rc
from rccourse.checking import mark

BARS = {5: (0.625, 0.31), 6: (0.75, 0.44), 7: (0.875, 0.6), 8: (1.0, 0.79), 10: (1.27, 1.27)}
BARS[11] = (1.41, 1.56)
ARITHMETIC = "arithmetic"  # a random error, for which the honest hint names no cause


class Student:
    """Rounds each line to three or four figures, or keeps them all in the calculator."""

    def __init__(self, slip, figures=12, carries=12, blunder=(None, 1)):
        self.slip, self.figures, self.carries, self.blunder = slip, figures, carries, blunder
        self.lines = {}

    def does(self, key, where=""):
        return self.slip == (key, where)

    def rounds(self, value):
        return float(f"{value:.{self.carries}g}")

    def writes(self, name, value, unit=""):
        value *= self.blunder[1] if self.blunder[0] == name else 1
        self.lines[name] = (float(f"{value:.{self.figures}g}"), unit)
        return self.rounds(value)

    def root(self, fc):
        """√f'c in ksi, from f'c in ksi."""
        if self.does("root-in-ksi"):
            return sqrt(fc)
        return self.rounds(sqrt(1000 * fc)) / 1000

    def beta1(self, fc):
        if self.does("missing-beta1"):
            return 1
        return 0.85 if self.does("wrong-beta1") else min(0.85, max(0.65, 1.05 - 0.05 * fc))

    def phi(self, eps_t):
        if self.does("missing-phi") or self.does("wrong-phi"):
            return 1 if self.does("missing-phi") else 0.9
        low, high = (
            (0.002, 0.005) if self.does("other-edition") else (60 / 29000, 0.003 + 60 / 29000)
        )
        return self.rounds(min(0.9, max(0.65, 0.65 + 0.25 * (eps_t - low) / (high - low))))


def rectangle(draw, ratio):
    """b, h, d, f'c, and the count and size of bars that give about this steel ratio."""
    b, h = draw.randrange(12, 25, 2), draw.randrange(18, 37, 2)
    d, fc = h - draw.choice([2.5, 3]), draw.choice([3, 4, 4, 5, 6])
    area = ratio * fc / 4 * b * d
    size = min(draw.sample(list(BARS), 3), key=lambda size: abs(area / BARS[size][1] - 4))
    count = max(2, round(area / BARS[size][1]))
    fits = count * BARS[size][0] < b - 3
    return (b, h, d, fc, count, size) if fits else rectangle(draw, ratio)


def section(b, h, fc, *layers):
    return rc.Section(f"{b} in", f"{h} in", f"{fc} ksi", "60 ksi", list(layers))


def beam_strength(draw, ratio=(0.006, 0.016)):
    b, h, d, fc, count, size = rectangle(draw, draw.uniform(*ratio))

    def by_hand(s):
        As = count * BARS[size][0 if s.does("diameter-for-area") else 1]
        stress = (
            fc * (1 if s.does("missing-0.85") else 0.85) * (1000 if s.does("psi-for-ksi") else 1)
        )
        a = s.writes("a", As * 60 / (stress * b), "in")
        c = s.writes("c", a / s.beta1(fc), "in")
        depth, axis = h if s.does("h-for-d") else d, a if s.does("a-for-c", "strain") else c
        eps_t = s.writes("eps_t", 0.003 * (depth - axis) / axis)
        arm = s.rounds(depth - (c if s.does("a-for-c", "arm") else a) / 2)
        Mn = s.writes("Mn", As * 60 * arm / (1 if s.does("feet-for-inches") else 12), "kip-ft")
        s.writes("phiMn", s.phi(eps_t) * Mn, "kip-ft")

    return rc.nominal_moment(section(b, h, fc, f"{count} #{size} at {d} in")), by_hand


def transition_beam(draw):
    return beam_strength(draw, (0.019, 0.024))


def metric_beam(draw):
    b, d, fc = draw.randrange(250, 501, 50), draw.randrange(400, 801, 20), draw.choice([25, 28, 35])
    As = round(draw.uniform(0.006, 0.014) * b * d, -1)
    made = rc.Section(f"{b} mm", f"{d + 60} mm", f"{fc} MPa", "420 MPa", [f"{As} mm^2 at {d} mm"])

    def by_hand(s):
        a = s.writes("a", As * 420 / ((1 if s.does("missing-0.85") else 0.85) * fc * b), "mm")
        newton_mm = As * 420 * (d + 60 * s.does("h-for-d") - a / 2)
        s.writes("Mn", newton_mm / (1e3 if s.does("metric-prefix") else 1e6), "kN-m")

    return rc.nominal_moment(made, code="ACI 318M-19"), by_hand


def over_reinforced(draw):
    b, h, d, fc, _, _ = rectangle(draw, 0.01)
    As = round(draw.uniform(0.032, 0.045) * fc / 4 * b * d, 1)

    def by_hand(s):
        k = (1 if s.does("missing-0.85") else 0.85) * fc * b * s.beta1(fc)
        elastic = (sqrt((87 * As) ** 2 + 4 * k * 87 * As * d) - 87 * As) / (2 * k)
        yielded = As * 60 / k
        c = s.writes("c", yielded if s.does("assumed-yield") else min(elastic, yielded), "in")
        a = s.writes("a", s.beta1(fc) * c, "in")
        s.writes("Mn", k * c * (d - a / 2) / 12, "kip-ft")

    return rc.nominal_moment(section(b, h, fc, f"{As} in^2 at {d} in")), by_hand


def doubly_reinforced(draw):
    b, h, d, fc, _, _ = rectangle(draw, 0.01)
    As = round(draw.uniform(0.014, 0.02) * fc / 4 * b * d, 1)
    top = round(draw.uniform(0.25, 0.5) * As, 1)

    def by_hand(s):
        block, beta1 = (1 if s.does("missing-0.85") else 0.85) * fc, s.beta1(fc)

        def top_force(c):
            stress = 60 if s.does("assumed-yield") else min(60, 87 * (c - 2.5) / c)
            return top * (stress - (0 if s.does("other-assumption") or beta1 * c < 2.5 else block))

        low, high = 0.1, d
        for _ in range(40):
            c = (low + high) / 2
            low, high = (c, high) if block * b * beta1 * c + top_force(c) < 60 * As else (low, c)
        c = s.writes("c", c, "in")
        Cc, Cs = s.rounds(block * b * beta1 * c), s.rounds(top_force(c))
        s.writes("Mn", (Cc * (d - beta1 * c / 2) + Cs * (d - 2.5)) / 12, "kip-ft")

    layers = f"{top} in^2 at 2.5 in", f"{As} in^2 at {d} in"
    return rc.nominal_moment(section(b, h, fc, *layers)), by_hand


def steel_required(draw):
    b, h, d, fc, _, _ = rectangle(draw, 0.01)
    Mu = round(draw.uniform(0.08, 0.17) * fc * b * d * d / 12, -1)

    def by_hand(s):
        depth, block = h if s.does("h-for-d") else d, (1 if s.does("missing-0.85") else 0.85) * fc
        moment = Mu * (1 if s.does("feet-for-inches") else 12)
        phi = 1 if s.does("missing-phi") else 0.9
        Rn = s.writes("Rn", 1000 * moment / (phi * b * depth**2), "psi") / 1000
        rho = s.writes("rho", block / 60 * (1 - sqrt(1 - 2 * Rn / block)))
        s.writes("As_required", rho * b * depth, "in^2")

    sizes = f"{b} in", f"{d} in", f"{fc} ksi", "60 ksi", f"{h} in"
    return rc.design_flexure(f"{Mu} kip-ft", *sizes), by_hand


def stirrups(draw):
    b, h, d, fc, _, _ = rectangle(draw, 0.01)
    Vu = round(0.75 * draw.uniform(3.6, 5.5) * sqrt(1000 * fc) * b * d / 1000)

    def by_hand(s):
        depth = h if s.does("h-for-d") else d
        Vc = 2 * s.root(fc) * b * depth * (1000 if s.does("psi-for-ksi") else 1)
        Vc = s.writes("Vc", Vc, "kip")
        phi = 1 if s.does("missing-phi") else 0.9 if s.does("wrong-phi") else 0.75
        if (Vs := s.rounds(Vu / phi) - Vc) > 0:
            Vs = s.writes("Vs_required", Vs, "kip")
            Av = 2 * (0.5 if s.does("diameter-for-area") else 0.2)
            s.writes("s_required", Av * 60 * depth / Vs, "in")

    sizes = f"{b} in", f"{d} in", f"{fc} ksi", "60 ksi"
    return rc.design_stirrups(f"{Vu} kip", *sizes, bar="#4", legs=2, h=f"{h} in"), by_hand


def loaded_beam(draw):
    b, h, d, fc, count, size = rectangle(draw, draw.uniform(0.008, 0.015))
    cantilever = draw.random() < 0.3
    L = round(h * draw.uniform(0.9, 1.3) / (2 if cantilever else 1))
    dead, live = draw.randrange(6, 20) / 10, draw.randrange(6, 25) / 10
    support = "cantilever" if cantilever else "simple"
    beam = rc.Beam(f"{L} ft", support, f"{dead} kip/ft", f"{live} kip/ft")
    made = section(b, h, fc, f"{count} #{size} at {h - d if cantilever else d} in")
    return beam, made, (L, cantilever, dead, live), (b, h, d, fc, count * BARS[size][1])


def loads(draw):
    beam, made, (L, cantilever, dead, live), (b, h, *_) = loaded_beam(draw)

    def by_hand(s):
        own = 0.15 * b * h / (1 if s.does("feet-for-inches") else 144)
        D = dead + (0 if s.does("self-weight") else s.rounds(own))
        factors = (1.4, 1.7) if s.does("load-factors") else (1.2, 1.6)
        factors = (1, 1) if s.does("service-for-factored") else factors
        wu = s.writes("wu", factors[0] * D + factors[1] * live, "kip/ft")
        fixed = cantilever != s.does("other-support")
        s.writes("Vu", wu * L / (1 if fixed else 2), "kip")
        s.writes("Mu", wu * L**2 / (2 if fixed else 8), "kip-ft")

    return rc.analyze_beam(beam, made), by_hand


def stiffness_by_hand(s, Ma, b, h, d, fc, As):
    Ec = s.writes("Ec", 57000 * s.root(fc), "ksi")
    Ig = s.writes("Ig", b * (d if s.does("h-for-d", "gross") else h) ** 3 / 12, "in^4")
    Mcr = s.writes("Mcr", s.rounds(7.5 * s.root(fc)) * Ig / (h / 2) / 12, "kip-ft")
    nAs, depth = s.rounds(29000 / Ec) * As, h if s.does("h-for-d") else d
    kd = s.writes("kd", (sqrt(nAs**2 + 2 * b * nAs * depth) - nAs) / b, "in")
    Icr = s.writes("Icr", b * kd**3 / 3 + nAs * (depth - kd) ** 2, "in^4")
    if s.does("other-edition"):
        Ie = Icr + (Ig - Icr) * min(1, Mcr / Ma) ** 3
    else:
        Ie = Icr / (1 - min(1, 2 / 3 * Mcr / Ma) ** 2 * (1 - Icr / Ig))
    return Ec, Ig, s.writes("Ie", Ie, "in^4")


def stiffness(draw):
    b, h, d, fc, count, size = rectangle(draw, draw.uniform(0.006, 0.015))
    Ma = round(draw.uniform(1.2, 2.5) * 7.5 * sqrt(1000 * fc) * b * h * h / 72000)
    result = rc.section_properties(section(b, h, fc, f"{count} #{size} at {d} in"), f"{Ma} kip-ft")
    return result, lambda s: stiffness_by_hand(s, Ma, b, h, d, fc, count * BARS[size][1])


def deflection(draw):
    beam, made, (L, cantilever, dead, live), sizes = loaded_beam(draw)

    def by_hand(s):
        D = dead + (0 if s.does("self-weight") else s.rounds(0.15 * sizes[0] * sizes[1] / 144))
        w = 1.2 * D + 1.6 * live if s.does("factored-for-service") else D + live
        Ma = s.writes("Ma", w * L**2 / (2 if cantilever else 8), "kip-ft")
        Ec, Ig, Ie = stiffness_by_hand(s, Ma, *sizes)
        coefficient = 1 / 8 if cantilever != s.does("other-support") else 5 / 384
        inches = 1 if s.does("feet-for-inches") else 1728
        inertia = Ig if s.does("wrong-symbol") else Ie
        s.writes("total", coefficient * w * L**4 * inches / (Ec * inertia), "in")

    return rc.deflection(beam, made), by_hand


def development(draw):
    size, fc, cover = draw.choice([7, 8, 10, 11]), draw.choice([3, 4, 5]), draw.choice([2.5, 3, 4])
    db, spacing = BARS[size][0], draw.choice([4, 5, 6, 8])

    def by_hand(s):
        confined = min(cover + db / 2, spacing / 2) / db
        confined = s.rounds(confined if s.does("limit") else min(confined, 2.5))
        top = 1 if s.does("missing-factor") else 1.3
        fy = 60 / (1000 if s.does("psi-for-ksi") else 1)
        s.writes("ld", 0.075 * fy / s.root(fc) * top / confined * db, "in")

    sizes = f"#{size}", f"{fc} ksi", "60 ksi", f"{cover} in", f"{spacing} in"
    return rc.development_length(*sizes, top=True), by_hand


def column(draw):
    side, fc = draw.randrange(14, 25, 2), draw.choice([4, 5, 6])
    half = round(draw.uniform(0.008, 0.02) * side**2, 1)

    def by_hand(s):
        net = side**2 - (0 if s.does("missing-term") else 2 * half)
        P0 = s.writes("P0", (1 if s.does("missing-0.85") else 0.85) * fc * net + 120 * half, "kip")
        cap, phi = 1 if s.does("missing-factor") else 0.8, 1 if s.does("missing-phi") else 0.65
        s.writes("phiPn_max", cap * phi * P0, "kip")

    layers = f"{half} in^2 at 2.5 in", f"{half} in^2 at {side - 2.5} in"
    return rc.interaction_diagram(section(side, side, fc, *layers)), by_hand


# Each kind of problem, and the mistakes planted in it. After a colon is where the slip is made.
PLANS = {
    beam_strength: "missing-0.85 missing-beta1 wrong-beta1 missing-phi h-for-d a-for-c:strain "
    "a-for-c:arm feet-for-inches psi-for-ksi diameter-for-area",
    transition_beam: "wrong-phi other-edition a-for-c:strain",
    metric_beam: "metric-prefix missing-0.85 h-for-d",
    over_reinforced: "assumed-yield missing-0.85",
    doubly_reinforced: "assumed-yield missing-0.85 missing-beta1 other-assumption",
    steel_required: "feet-for-inches missing-phi h-for-d missing-0.85",
    stirrups: "root-in-ksi psi-for-ksi h-for-d missing-phi wrong-phi diameter-for-area",
    loads: "self-weight service-for-factored load-factors feet-for-inches other-support",
    stiffness: "root-in-ksi h-for-d h-for-d:gross other-edition",
    deflection: "self-weight factored-for-service feet-for-inches wrong-symbol other-support "
    "other-edition",
    development: "missing-factor limit psi-for-ksi",
    column: "missing-0.85 missing-factor missing-phi missing-term",
}
# Figures written, and figures carried to the next line. Twelve is a calculator, or a %%calc cell.
HABITS_OF_ROUNDING = ((3, 3), (3, 4), (3, 12), (4, 3), (4, 4), (4, 12), (12, 12))


def worked(by_hand, student):
    by_hand(student)
    return student.lines


def shown(draw, lines):
    """A third show every line, a third some, and a third only their last."""
    *steps, last = lines
    share = draw.choice([0, 0.5, 1])
    names = [*(name for name in steps if draw.random() < share), last]
    return {name: "{} {}".format(*lines[name]) for name in names}


def trial(draw, problem, slip):
    """The marking, or None if the mistake moved no shown answer by more than 2%."""
    result, by_hand = problem(draw)
    right = worked(by_hand, Student(None))
    size = draw.choice([draw.uniform(0.6, 0.97), draw.uniform(1.03, 1.5)])
    blunder = (draw.choice(list(right)), size) if slip == ARITHMETIC else (None, 1)
    key, _, where = slip.partition(":")
    try:
        lines = worked(by_hand, Student((key, where), *draw.choice(HABITS_OF_ROUNDING), blunder))
    except ValueError:  # the root of a negative number, which the student would notice
        return None
    answers = shown(draw, lines)
    if slip and all(abs(lines[name][0] / right[name][0] - 1) < 0.02 for name in answers):
        return None
    start = time.process_time()
    marking = mark(result, answers, choices=False)  # a slip may give an adequate spacing
    return marking, time.process_time() - start


def measure(repeats, seed=0, log=lambda *_: None):
    """Counts for each kind of mistake. "" is the students who make none."""
    counts = defaultdict(Counter)
    for problem, planned in PLANS.items():
        for slip in (*planned.split(), ARITHMETIC, ""):
            draw, key = random.Random(f"{seed} {problem.__name__} {slip}"), slip.partition(":")[0]
            for _ in range(repeats):
                if outcome := trial(draw, problem, slip):
                    seen = tally(key, outcome[0])
                    counts[key].update(seen, seconds=outcome[1])
                    log(problem.__name__, key, seen, outcome[0])
    return counts


def tally(key, marking):
    first, *later = [each for each in marking.verdicts.values() if each.status != "right"] or [None]
    causes = set(first.causes) if first else set()
    # The same slip made again in a later line is rightly marked wrong again.
    carried = [each.status == "follows" or key in each.causes for each in later]
    return {
        "trials": 1,
        "passed": first is None,
        "named": key in causes,
        "alone": causes == {key},
        "wrong cause": bool(causes) and key not in causes,
        "later": len(carried),
        "carried": sum(carried),
    }


def planted(counts):
    return sum((count for key, count in counts.items() if key not in (ARITHMETIC, "")), Counter())


def report(counts):
    rows = {**dict(sorted(counts.items())), "all planted": planted(counts)}
    shares = ("passed", "named", "alone", "wrong cause")
    lines = [f"{'':22}{'trials':>7}" + "".join(f"{s:>13}" for s in (*shares, "carried", "ms"))]
    for key, count in rows.items():
        cells = [f"{count[share] / count['trials']:.1%}" for share in shares]
        cells.append(f"{count['carried'] / count['later']:.1%}" if count["later"] else "")
        cells.append(f"{1000 * count['seconds'] / count['trials']:.2f}")
        lines.append(f"{key or 'none':22}{count['trials']:7}" + "".join(f"{c:>13}" for c in cells))
    return "\n".join(lines)


if __name__ == "__main__":
    print(report(measure(*map(int, sys.argv[1:] or [100]))))
