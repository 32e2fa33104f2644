"""Whenever a column calculation says ok, a separate plain check of the provisions agrees."""

import math
import random
from itertools import combinations, pairwise

import numpy as np
import pytest

import rccourse as rc
from rccourse.aci.editions import EDITIONS

INCH, KSI, SLACK = 25.4, 6.894757293168361, 1e-6


class Column:
    """In N and mm, straight from the code's text. Bars are (x, y, diameter, area)."""

    def __init__(self, section, code):
        self.metric, self.new = "M" in code, code.endswith("19")
        section = section.in_edition(self.metric)
        self.b, self.h, self.round = section.b.m_as("mm"), section.h.m_as("mm"), section.diameter
        self.fc, self.fy = section.fc.m_as("MPa"), section.fy.m_as("MPa")
        self.hoops, self.spiral = section.hoops, section.spiral is not None
        self.Ag = math.pi * self.h**2 / 4 if self.round else self.b * self.h
        self.bars = [
            (x, row.depth - self.h / 2, db, row.layers[0].bars.bar.area.m_as("mm^2"))
            for row in section.bar_rows
            for x, db in zip(row.x, row.diameters, strict=True)
        ]
        self.Ast = sum(bar[3] for bar in self.bars)

    def length(self, inches, mm):
        return mm if self.metric else inches * INCH

    def faults(self, cover_allowance=0.0):
        b, h, bars, db = self.b, self.h, self.bars, self.bars[0][2]
        dt, s = self.hoops.bar.diameter.m_as("mm"), self.hoops.spacing.m_as("mm")
        clear = min(math.dist(p[:2], q[:2]) for p, q in combinations(bars, 2)) - db
        to_face = min(
            h / 2 - math.hypot(x, y) if self.round else min(b / 2 - abs(x), h / 2 - abs(y))
            for x, y, *_ in bars
        )
        margins = {
            "ratio": min(self.Ast / self.Ag - 0.01, 0.08 - self.Ast / self.Ag),
            "count": len(bars) - (6 if self.spiral else 4),
            "spacing": clear - max(self.length(1.5, 40), 1.5 * db),
            "cover": to_face - db / 2 - dt - self.length(1.5, 40) + cover_allowance,
        }
        if self.spiral:
            Dc = 2 * max(math.hypot(x, y) for x, y, *_ in bars) + db + 2 * dt
            least = 0.45 * (self.Ag / (math.pi * Dc**2 / 4) - 1) * self.fc / self.fy
            margins["spiral"] = 4 * self.hoops.bar.area.m_as("mm^2") / (Dc * s) - least
            margins["pitch"] = min(s - dt - self.length(1, 25), self.length(3, 75) - (s - dt))
        else:
            margins["ties"] = min(16 * db, 48 * dt, b, h) - s
            margins["tie size"] = dt - (12.7 if db > 32.4 else 9.5)
            margins["cross-ties"] = 0 if self.round or self.bars_can_be_held() else -1
        return [name for name, margin in margins.items() if margin < -SLACK]

    def bars_can_be_held(self):
        """Tries every placing of the cross-ties."""
        db = self.bars[0][2]
        for along, across in ((0, 1), (1, 0)):
            edge = min(bar[across] for bar in self.bars)
            face = sorted(bar[along] for bar in self.bars if bar[across] < edge + 1)
            inner = range(1, len(face) - 1)

            def held_well(i, j, face=face):
                gaps = np.diff(face[i : j + 1]) - db
                return j - i == 1 or (j - i == 2 and gaps.max() <= self.length(6, 150) + SLACK)

            if not any(
                all(held_well(*pair) for pair in pairwise([0, *held, len(face) - 1]))
                for held in combinations(inner, min(self.hoops.legs - 2, len(inner)))
            ):
                return False
        return True

    def carries(self, Pu, Mu, turned=False):
        b, h = (self.h, self.b) if turned else (self.b, self.h)
        d = np.array([bar[0 if turned else 1] + h / 2 for bar in self.bars])
        As, fc, fy = self.bars[0][3], self.fc, self.fy
        Es, low = (200_000 if self.metric else 29_000 * KSI), (0.75 if self.spiral else 0.65)
        P0 = 0.85 * fc * (self.Ag - self.Ast) + min(fy, 550 if self.metric else 80 * KSI) * self.Ast
        if Pu > low * (0.85 if self.spiral else 0.80) * P0 * (1 + SLACK):
            return False
        steps = (fc - 28) / 7 if self.metric else fc / KSI - 4
        c = h * np.geomspace(1e-4, 30, 4000)
        a = np.minimum(np.clip(0.85 - 0.05 * steps, 0.65, 0.85) * c, h)
        if self.round:
            angle = np.arccos(1 - 2 * a / h)
            area = h**2 / 4 * (angle - np.sin(angle) * np.cos(angle))
            first_moment = h**3 / 12 * np.sin(angle) ** 3
        else:
            area, first_moment = b * a, b * a * (h - a) / 2
        stress = np.clip(Es * 0.003 * (1 - d / c[:, None]), -fy, fy) - 0.85 * fc * (d < a[:, None])
        P = 0.85 * fc * area + As * stress.sum(axis=1)
        M = 0.85 * fc * first_moment + As * stress @ (h / 2 - d)
        ty = 0.002 if not self.new and 410 < fy < 421 else fy / Es
        limits = [ty, ty + 0.003 if self.new else 0.005]
        phi = np.interp(0.003 * (d.max() / c - 1), limits, [low, 0.9])
        crossings = np.flatnonzero(np.diff(np.sign(phi * P - Pu)))
        strengths = (phi * M)[np.concatenate([crossings, crossings + 1])]
        return len(crossings) > 0 and strengths.max() >= 0.998 * Mu

    def design_moment(self, Pu, M1, M2, lu, turned=False):
        """M1 is positive in single curvature. None if the column is too slender."""
        b, h = (self.h, self.b) if turned else (self.b, self.h)
        ratio = M1 / M2 if M2 else 1.0
        if lu / ((0.25 if self.round else 0.3) * h) <= min(34 - 12 * ratio, 40) + SLACK:
            return M2
        Ec = 4700 * self.fc**0.5 if self.metric else 57 * (1000 * self.fc / KSI) ** 0.5 * KSI
        Ig = math.pi * h**4 / 64 if self.round else b * h**3 / 12
        left = 1 - Pu / (0.75 * math.pi**2 * 0.4 * Ec * Ig / 1.6 / lu**2)
        least = Pu * (self.length(0.6, 15) + 0.03 * h)
        delta = max((1 if M2 < least else 0.6 + 0.4 * ratio) / left, 1)
        return delta * max(M2, least) if left > 0 and delta <= 1.4 + SLACK else None


def materials(draw):
    fc, fy = draw.choice([3, 4, 6, 9]), draw.choice([40, 60, 60, 80])
    return {"fc": f"{fc} ksi", "fy": f"{fy} ksi"}, draw.choice(list(EDITIONS))


def any_section(draw, grade):
    """Near enough to the limits that each is broken by some."""
    b, h = (f"{draw.randrange(12, 27)} in" for _ in "bh")
    size = {"diameter": h} if draw.random() < 0.3 else {"b": b, "h": h}
    bars = f"{draw.choice([4, 6, 8, 8, 12, 20])} #{draw.choice([6, 8, 9, 11])}"
    tie = draw.choice(["#3", "#4", "#4"])
    if "diameter" in size and draw.random() < 0.7:
        hoops = {"spiral": f"{tie} at {draw.choice([1.25, 2, 2.5, 3, 4])} in"}
    else:
        legs = draw.choice([2, 3, 5])
        hoops = {"ties": f"{tie} at {draw.choice([8, 10, 12, 17])} in, {legs} legs"}
    inset = draw.choice([2, 2.5, 2.75, 3, 3])
    return rc.Section(**size, **grade, bars=f"{bars} around at {inset} in", **hoops)


def check_analyses(seed, count):
    draw, verdicts = random.Random(seed), []
    for _ in range(count):
        grade, code = materials(draw)
        try:
            section = any_section(draw, grade)
        except rc.InputError:
            continue
        column = Column(section, code)
        Pu = draw.uniform(0.12, 0.75) * column.fc * column.Ag
        M2 = draw.uniform(0, 0.13) * column.fc * column.Ag * column.h
        M1, lu = draw.uniform(-1, 1) * M2, draw.uniform(5, 16) * column.h
        P, M = f"{Pu} N", f"{M2} N*mm"
        bent = {"curvature": "single" if M1 > 0 else "double", "code": code}
        slender = rc.moment_magnifier(section, P, f"{abs(M1)} N*mm", M, f"{lu} mm", **bent)
        results = {
            rc.interaction_diagram(section, P, M, points=10, code=code): M2,
            slender: column.design_moment(Pu, M1, M2, lu),
        }
        if not column.faults(INCH / 4):  # the slowest, so only where strength decides
            both = {"Pu": P, "Mux": M, "Muy": "0 N*mm", "code": code}
            results[rc.biaxial_bending(section, **both)] = M2
        for result, Mc in results.items():
            warned = any("cover" in warning for warning in result.sheet.warnings)
            faults = column.faults(cover_allowance=warned * INCH / 4)
            sound = not faults and Mc is not None and column.carries(Pu, Mc)
            assert sound or not result.ok, result.call.inputs()
            if sound and column.carries(Pu, 1.02 * Mc):  # nor does a sound column fail
                assert result.ok, result.call.inputs()
            verdicts.append(result.ok)
    return verdicts


def check_designs(seed, count):
    draw, verdicts = random.Random(seed), []
    for _ in range(count):
        grade, code = materials(draw)
        Pu = 10 ** draw.uniform(5, 7)
        M2 = draw.choice([0, 1, 1]) * Pu * 10 ** draw.uniform(1, 2.8)
        inputs = {**grade, "code": code, "rho": draw.choice([0.01, 0.02, 0.04, 0.08])}
        inputs |= draw.choice([{}, {}, {"spiral": True}, {"faces": 2}])
        M1, lu = draw.uniform(-1, 1) * M2, draw.choice([0, draw.uniform(2500, 8000)])
        if lu:
            bent = "single" if M1 > 0 else "double"
            inputs |= {"lu": f"{lu} mm", "M1": f"{abs(M1)} N*mm", "curvature": bent}
        sizes = [{"b": "14 in"}, {"h": "500 mm"}, {"b": "12 in", "h": "24 in"}]
        own = draw.choice([{}, {}, *sizes, {"bars": "8 #8"}, {"inset": "2.5 in"}])
        result = rc.design_column(f"{Pu} N", f"{M2} N*mm", **inputs, **own)
        assert result.ok or own, result.call.inputs()
        verdicts.append(result.ok)
        if result.ok:
            column = Column(result.section, code)
            assert not column.faults(), result.call.inputs()
            for turned, ends in ((False, (M1, M2)), (True, (0, 0))):
                Mc = column.design_moment(Pu, *ends, lu, turned)
                assert Mc is not None and column.carries(Pu, Mc, turned), result.call.inputs()
    return verdicts


def test_an_analysis_agrees_with_the_provisions():
    verdicts = check_analyses(seed=1, count=50)
    assert 10 < sum(verdicts) < len(verdicts) - 10


def test_a_design_that_passes_meets_the_provisions_and_a_free_design_always_passes():
    verdicts = check_designs(seed=1, count=24)
    assert 12 < sum(verdicts) < len(verdicts)


@pytest.mark.parametrize("code", EDITIONS)
def test_every_edition_designs_a_slender_column_in_si(code):
    inputs = {"fc": "30 MPa", "fy": "420 MPa", "lu": "5 m", "code": code}
    result = rc.design_column("2000 kN", "150 kN-m", **inputs)
    column = Column(result.section, code)
    expected = column.design_moment(2e6, 150e6, 150e6, 5000)
    assert result.ok and not column.faults() and not result.sheet.not_checked
    assert result.Mc.m_as("N*mm") == pytest.approx(expected) and expected > 150e6
