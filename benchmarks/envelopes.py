"""How the time for a live-load envelope grows with the spans, beside trying every pattern.

    uv run python benchmarks/envelopes.py

Times are CPU time, the best of five runs. Read the ratios within one run.
"""

import time
from collections.abc import Callable
from functools import partial
from itertools import product

import rccourse as rc
from rccourse.mechanics import patterns, statics
from rccourse.mechanics.patterns import Factors
from rccourse.topics.loads.envelope import Envelope

SPANS = (2, 5, 10, 20)
MOST_BY_BRUTE_FORCE = 10


def beam_of(spans: int) -> rc.Beam:
    lengths = [f"{20 + 2 * (i % 3)} ft" for i in range(spans)]
    return rc.Beam(lengths, dead="1.4 kip/ft", live="1.5 kip/ft")


def envelopes(beam: rc.Beam) -> None:
    solved = Envelope.of(beam, 0.0).solved
    for effect, sign in product((solved.shear, solved.moment), (1, -1)):
        effect.bound(Factors(1.2, 1.6), sign)


def every_pattern(beam: rc.Beam) -> None:
    """Only solves each one, which flatters it: an envelope would still have to be taken."""
    dead, live = ([load.on(beam.length_mm) for load in case] for case in (beam.dead, beam.live))
    shares = patterns.by_span(live, beam.edges)
    for pattern in product((False, True), repeat=len(shares)):
        acting = [load for on, share in zip(pattern, shares, strict=True) if on for load in share]
        statics.solve(beam.length_mm, beam.supports, dead + acting)


def milliseconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(5):
        patterns.solve.cache_clear()
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return 1000 * min(times)


def main() -> None:
    print("spans   patterns  envelopes (ms)  analyze_beam (ms)  every pattern (ms)")
    for spans in SPANS:
        beam = beam_of(spans)
        alone, whole = (milliseconds(partial(work, beam)) for work in (envelopes, rc.analyze_beam))
        tried = spans <= MOST_BY_BRUTE_FORCE
        brute = f"{milliseconds(partial(every_pattern, beam)):.1f}" if tried else "-"
        print(f"{spans:5} {2**spans:10,} {alone:15.1f} {whole:18.1f} {brute:>19}")


if __name__ == "__main__":
    main()
