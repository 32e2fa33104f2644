# /// script
# requires-python = ">=3.11,<3.12"
# dependencies = [
#     "concreteproperties==0.7.0",
#     "fiberkit==2.0.0",
#     "openseespy==3.7.1.2",
#     "rccourse",
#     "structuralcodes==0.7.2",
# ]
#
# [tool.uv.sources]
# rccourse = { path = "..", editable = true }
# ///
"""Section strength and moment-curvature beside four other programs: agreement, speed, scaling.

    uv run benchmarks/sections.py [agreement] [speed] [scaling]

On Linux, OpenSeesPy needs the system's BLAS and LAPACK (libblas3, liblapack3).
"""

import os
import sys
import time
import tracemalloc

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # idle threads would count as the peers' CPU time

import numpy as np
import section_peers as peers

import rccourse as rc
from rccourse.units.registry import plain

KIP, INCH = 4448.2216152605, 25.4
GRADE = {"fc": "4 ksi", "fy": "60 ksi"}
PLAIN = {"concrete": "parabola", "steel": "elastic-plastic", "tension": False}
COLUMN = rc.Section("16 in", "16 in", **GRADE, bars="8 #8 around at 2.5 in", ties="#3 at 4 in")
ROUND = rc.Section(diameter="20 in", **GRADE, bars="8 #9 around at 2.5 in")


def beam():
    return rc.Section("12 in", "24 in", **GRADE, layers=["1 in^2 at 2.5 in", "3 in^2 at 21.5 in"])


def case_of(section):
    bars = [
        (plain(row.layers[0].bars.bar.area), x, row.depth)
        for row in section.bar_rows
        for x in row.x
    ]
    lumped = (*section.layers, *section.tendons)
    bars += [(plain(steel.area), 0.0, plain(steel.depth)) for steel in lumped]
    return peers.Case(None if section.diameter else plain(section.b), plain(section.h), bars)


def table(title, columns, rows):
    print(f"\n### {title}\n\n| {' | '.join(columns)} |\n|{':--|' * len(columns)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def curve_gap(section, theirs, **inputs):
    """The largest difference in moment at the peer's curvatures, as a share of the peak."""
    ours = rc.moment_curvature(section, points=2000, **inputs)
    curvature, moment = ours.curvature.m_as("1/mm"), ours.moment.m_as("N*mm")
    x, y = theirs(curvature[-1], ours.sheet)
    assert x[-1] > 0.98 * curvature[-1], "the peer stopped early"
    return np.abs(np.interp(x, curvature, moment) - y).max() / moment.max()


def kent_park(peak, eps_0, Z, spalls=1.0):
    rising = np.linspace(0, 1, 60)
    end = min(eps_0 + 0.8 / Z, spalls)
    last = peak * (1 - Z * (end - eps_0))
    left = last if spalls == 1 else 0.0
    rising[0] = -1e-6  # so that Newton's method finds a slope at zero strain
    strains = [-1.0, *(eps_0 * rising), end, end + 1e-6, 1.0]
    return peers.opensees_law(strains, [0.0, *(peak * rising * (2 - rising)), last, left, left])


def confined_column(last, sheet, remembers=False):
    Z, K, Zc, core = (sheet[name].value for name in ("Z", "K", "Zc", "bc"))
    cover, confined = kent_park(peers.FC, 0.002, Z, 0.004), kent_park(K * peers.FC, 0.002 * K, Zc)
    h = 16 * INCH
    top, bottom = (h - core) / 2, (h + core) / 2
    patches = [(cover, h, 0, top), (cover, h - core, top, bottom), (cover, h, bottom, h)]
    share = np.linspace(0, 1, 60)
    strains = [peers.FY / peers.ES, *(0.008 + 0.082 * share)]
    stresses = [peers.FY, *(peers.FY * (1 + 0.5 * share * (2 - share)))]
    steel = peers.opensees_law(*([*(-np.array(half[::-1])), *half] for half in (strains, stresses)))
    if remembers:
        peak = -K * peers.FC
        confined = ("Concrete01", peak, -0.002 * K, 0.2 * peak, -0.002 * K - 0.8 / Zc)
    patches.append((confined, core, top, bottom))
    return peers.opensees_curve(case_of(COLUMN), last, 300 * KIP, patches, steel, fibers=400)


def prestressed_beam(section, last, sheet):
    Ep, fpy, fpu = (sheet[name].value for name in ("Ep", "fpy", "fpu"))
    strand = peers.opensees_law([-0.035, -fpy / Ep, fpy / Ep, 0.035], [-fpu, -fpy, fpy, fpu])
    patch = (kent_park(peers.FC, 0.002, 1e-9, 0.5), 12 * INCH, 0, 24 * INCH)
    case, prestrain = case_of(section), sheet["eps_p0"].value
    return peers.opensees_curve(case, last, 0.0, [patch], strand, prestrain, fibers=400)


def curve_agreement():
    section, case = beam(), case_of(beam())
    overlapping = PLAIN | {"deduct_displaced": False}  # fiber programs leave no holes for bars
    for name, theirs in {
        "OpenSeesPy": lambda last, _: peers.opensees_curve(case, last),
        "fiberkit": lambda last, _: peers.fiberkit_curve(case, last, (1, 50)),
        "structuralcodes": lambda *_: peers.structuralcodes_curve(case),
    }.items():
        yield "Beam, whole curve", name, curve_gap(section, theirs, **overlapping)
    gap = curve_gap(
        section, lambda last, _: peers.concreteproperties_curve(case, last, 25), **PLAIN
    )
    yield "Beam, whole curve", "concreteproperties", gap
    loaded = {"P": "300 kip", "tension": False, "buckling": False, "deduct_displaced": False}
    what = "Confined column at 300 kip, to core crushing"
    yield what, "OpenSeesPy", curve_gap(COLUMN, confined_column, **loaded)
    gap = curve_gap(COLUMN, lambda *known: confined_column(*known, remembers=True), **loaded)
    yield what, "OpenSeesPy, core as `Concrete01`", gap
    stressed = section.replace(layers=(), tendons="1 in^2 at 15 in", fse="160 ksi")
    gap = curve_gap(
        stressed, lambda *known: prestressed_beam(stressed, *known), strand="bilinear", **PLAIN
    )
    yield "Prestressed beam, whole curve", "OpenSeesPy", gap


def strength_agreement():
    ours = plain(rc.nominal_moment(beam()).Mn)
    theirs = peers.concreteproperties_strength(case_of(beam())).m_xy
    yield "Beam, Mn", "concreteproperties", abs(theirs / ours - 1)
    ours = plain(rc.nominal_moment(beam(), deduct_displaced=False).Mn)
    yield (
        "Beam, Mn",
        "structuralcodes",
        abs(peers.structuralcodes_strength(case_of(beam())) / ours - 1),
    )
    for name, section in {"Square": COLUMN, "Round": ROUND}.items():
        diagram = rc.interaction_diagram(section)
        P, M = diagram.Pn.m_as("N")[1:-1], diagram.Mn.m_as("N*mm")[1:-1]
        model = peers.concreteproperties_section(case_of(section))
        theirs = [model.ultimate_bending_capacity(n=load).m_xy for load in P]
        yield (
            f"{name} column, interaction diagram",
            "concreteproperties",
            np.abs(theirs - M).max() / M.max(),
        )
    gaps = []
    for angle in (15, 30, 45, 70):
        tilted = rc.biaxial_bending(COLUMN, "400 kip", angle=angle)
        theirs = peers.concreteproperties_strength(case_of(COLUMN), 400 * KIP, tilted.theta)
        apart = np.hypot(theirs.m_x - plain(tilted.Mnx), theirs.m_y - plain(tilted.Mny))
        gaps.append(apart / plain(tilted.Mn))
    yield "Square column at 400 kip, four tilts", "concreteproperties", max(gaps)


def agreement():
    found = (*curve_agreement(), *strength_agreement())
    rows = ((what, peer, f"{gap:.3%}") for what, peer, gap in found)
    table("Agreement", ("Case", "Peer", "Largest difference"), rows)


def seconds(job):
    """The least CPU time of up to 50 runs, or of as many as fit in two seconds."""
    times = []
    while len(times) < 50 and sum(times) < 2:
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return min(times)


def speed():
    case = case_of(beam())
    last = plain(rc.moment_curvature(beam(), **PLAIN).kappa_ult)
    jobs = {
        "Moment-curvature, 100 points": {
            "rccourse": lambda: rc.moment_curvature(beam(), **PLAIN, deduct_displaced=False),
            "rccourse, default laws": lambda: rc.moment_curvature(beam()),
            "OpenSeesPy (C++), 50 fibers": lambda: peers.opensees_curve(case, last),
            "fiberkit, default mesh": lambda: peers.fiberkit_curve(case, last),
            "fiberkit, 50 fibers": lambda: peers.fiberkit_curve(case, last, (1, 50)),
            "structuralcodes": lambda: peers.structuralcodes_curve(case),
            "structuralcodes, fibers": lambda: peers.structuralcodes_curve(case, "fiber"),
            "concreteproperties": lambda: peers.concreteproperties_curve(case, last),
        },
        "Interaction diagram, 50 points": {
            "rccourse": lambda: rc.interaction_diagram(beam()),
            "structuralcodes": lambda: peers.structuralcodes_diagram(case),
            "structuralcodes, its default 35 points": lambda: peers.structuralcodes_diagram(
                case, points=None
            ),
            "structuralcodes, fibers": lambda: peers.structuralcodes_diagram(case, "fiber"),
            "concreteproperties": lambda: peers.concreteproperties_diagram(case),
        },
        "Mn": {
            "rccourse": lambda: rc.nominal_moment(beam()),
            "structuralcodes": lambda: peers.structuralcodes_strength(case, block=False),
            "structuralcodes, fibers": lambda: peers.structuralcodes_strength(case, "fiber", False),
            "concreteproperties": lambda: peers.concreteproperties_strength(case),
        },
    }
    rows = []
    for job, programs in jobs.items():
        times = {name: seconds(run) for name, run in programs.items()}
        for name, taken in times.items():
            rows.append((job, name, f"{1e3 * taken:,.1f}", f"{taken / times['rccourse']:,.1f}"))
            job = ""
    table("Speed", ("Job", "Program", "ms", "Times ours"), rows)


def peak_bytes(job):
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def scaling():
    def wall(count):
        layers = [f"{12 / count} in^2 at {depth} in" for depth in np.linspace(3, 237, count)]
        return rc.Section("12 in", "240 in", **GRADE, layers=layers)

    curve, diagram = rc.moment_curvature, rc.interaction_diagram
    jobs = {
        "Mn, 10 to 100 layers": lambda n: rc.nominal_moment(wall(10 * n), "500 kip"),
        "Diagram, 10 to 100 layers": lambda n: diagram(wall(10 * n)),
        "Diagram, 200 to 2000 points": lambda n: diagram(beam(), points=200 * n),
        "Curve, 10 to 100 layers": lambda n: curve(wall(10 * n), "500 kip"),
        "Curve, 200 to 2000 points": lambda n: curve(beam(), points=200 * n),
    }
    rows = []
    for name, job in jobs.items():
        small, large = (lambda job=job: job(1)), (lambda job=job: job(10))
        ratios = (measure(large) / measure(small) for measure in (seconds, peak_bytes))
        rows.append((name, *(f"{ratio:.1f}" for ratio in ratios)))
    table("Scaling", ("Ten times the size", "Time", "Memory"), rows)


if __name__ == "__main__":
    parts = {"agreement": agreement, "speed": speed, "scaling": scaling}
    for part in sys.argv[1:] or parts:
        parts[part]()
