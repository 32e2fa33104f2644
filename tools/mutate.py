"""Changes each number, comparison, sign and limit in turn, and lists what no test notices.

    nice -n 19 uv run python tools/mutate.py rccourse/aci --log aci.jsonl
    nice -n 19 uv run python tools/mutate.py rccourse/aci --again aci.jsonl --tests tests/aci

The tests run once, to learn which reach each place. Then one forked process for each change runs
only those tests. It needs fork, so Linux or macOS. See docs/testing.md.
"""

import argparse
import gc
import json
import os
import random
import shutil
import signal
import sys
import tempfile
import time
from collections import Counter, defaultdict
from contextlib import ExitStack, chdir
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol
from hypothesis import Phase, settings
from mutants import Module, Mutant

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ["rccourse/aci", "rccourse/mechanics", "rccourse/topics"]
# The tests of numbers. The others draw, print, grade, or start a notebook or a browser.
TESTS = ["aci", "mechanics", "model", "test_published.py", "topics", "units"]
OUTCOMES = {0: "survived", 1: "failed", 2: "out of time", -signal.SIGPROF: "hung"}
NOTICED = ("failed", "hung", "crashed")  # the last: the module could not even be loaded
LONGEST_TEST = 2.0  # seconds of CPU; slower tests are not used


def python_files(sources: list[str]) -> list[Path]:
    """Each file named, and those at any depth in each folder named."""
    found = ([s] if s.is_file() else s.rglob("[!_]*.py") for s in map(Path, sources))
    return sorted({path for paths in found for path in paths})


class Trials:
    """A pytest plugin that takes over the running of the tests."""

    def __init__(self, options: argparse.Namespace, log) -> None:
        self.options, self.log = options, log
        self.tests: list[pytest.Item] = []
        self.seconds: dict[int, float] = {}
        self.reaching: dict[str, set[int]] = defaultdict(set)
        self.kills: dict[tuple[Path, str], Counter[int]] = defaultdict(Counter)
        self.trusted: set[int] = set()
        self.outcomes: list[dict] = []
        self.forked = False

    def pytest_sessionstart(self) -> None:
        settings.register_profile(
            "no-shrinking", settings(), phases=[Phase.explicit, Phase.generate]
        )
        settings.load_profile("no-shrinking")

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call: pytest.CallInfo) -> None:
        if self.forked and call.excinfo:
            os._exit(1)

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        self.tests = session.items
        paths = python_files(self.options.sources)
        modules = [Module(path) for path in paths]
        mutants = self._chosen([mutant for module in modules for mutant in module.mutants()])
        # A constant may be used only by the calculations, so those are watched too.
        users = [Module(path) for path in python_files(["rccourse/topics"]) if path not in paths]
        self._survey(modules + users)
        print(f"{len(mutants)} changes, {len(self.seconds)} of {len(self.tests)} tests", flush=True)
        gc.freeze()  # or each child would copy the whole heap when it collects
        for mutant in mutants:
            outcome = {"outcome": self._try(mutant), "line": mutant.line, "key": mutant.key}
            self.outcomes.append(outcome)
            print(json.dumps(outcome), file=self.log, flush=True)
        return True

    def _chosen(self, mutants: list[Mutant]) -> list[Mutant]:
        if self.options.again:
            past = map(json.loads, self.options.again.read_text().splitlines())
            done = {each["key"] for each in past if each["outcome"] in NOTICED}
            mutants = [mutant for mutant in mutants if mutant.key not in done]
        kept = set(random.Random(0).sample(mutants, min(self.options.sample, len(mutants))))
        return [mutant for mutant in mutants if mutant in kept]

    def _survey(self, modules: list[Module]) -> None:
        """Runs each test unchanged, to learn its time and the places it reaches."""
        reached: set[str] = set()
        for module in modules:
            module.watch(reached)
        caches = [f for m in modules for f in m.names.values() if hasattr(f, "cache_clear")]
        signal.signal(signal.SIGPROF, lambda *_: pytest.skip("too slow"))
        for number, test in enumerate(self.tests):
            start = time.process_time()
            signal.setitimer(signal.ITIMER_PROF, LONGEST_TEST)
            reports = runtestprotocol(test, log=False)
            signal.setitimer(signal.ITIMER_PROF, 0)
            if all(report.passed for report in reports):
                self.seconds[number] = time.process_time() - start
                for mark in reached:
                    self.reaching[mark].add(number)
            else:
                print("not used, as it is slow or fails:", test.nodeid)
            reached.clear()
            for cache in caches:
                cache.cache_clear()
        signal.signal(signal.SIGPROF, signal.SIG_DFL)
        for module in modules:
            module.restore()

    def _try(self, mutant: Mutant) -> str:
        module = mutant.module
        if mutant.function:
            tests = self.reaching[f"{module.path}:{mutant.site}"]
        else:
            users = (self.reaching[name] for name in module.constants_at(mutant.line))
            tests = set().union(*users) or set(self.seconds)
        if not (tests := tests & self.seconds.keys()):
            return "not reached"
        kills = self.kills[module.path, mutant.function]
        order = self._order(tests, kills)
        outcome, last = self._fork(mutant, order)
        if outcome in NOTICED:
            if last not in self.trusted and self._fork(None, [last])[0] != "survived":
                del self.seconds[last]  # it fails with nothing changed, so it proves nothing
                return self._try(mutant)
            self.trusted.add(last)
            kills[last] += 1
        return outcome

    def _order(self, tests: set[int], kills: Counter[int]) -> list[int]:
        """Those that caught a change nearby; then the quickest, one case of each test at a time."""
        turns, seen = {}, Counter()
        for number in sorted(tests, key=self.seconds.get):
            function = self.tests[number].nodeid.partition("[")[0]
            turns[number] = seen[function]
            seen[function] += 1
        return sorted(turns, key=lambda number: (-kills[number], turns[number]))

    def _fork(self, mutant: Mutant | None, order: list[int]) -> tuple[str, int]:
        """The outcome, and the last test to be started."""
        reader, writer = os.pipe()
        if not (child := os.fork()):
            try:
                os._exit(self._run(mutant, order, writer))
            finally:
                os._exit(3)
        os.close(writer)
        with open(reader, "rb") as pipe:
            started = len(pipe.read())
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        return OUTCOMES.get(status, "crashed"), order[started - 1]

    def _run(self, mutant: Mutant | None, order: list[int], progress: int) -> int:
        self.forked, start = True, time.process_time()
        if mutant:
            mutant.module.apply(mutant)
        for number in order:
            if time.process_time() - start > self.options.seconds:
                return 2
            os.write(progress, b".")
            signal.setitimer(signal.ITIMER_PROF, 1 + 4 * self.seconds[number])
            runtestprotocol(self.tests[number], log=False)
        return 0


def report(outcomes: list[dict]) -> None:
    for each in outcomes:
        if each["outcome"] not in NOTICED:
            path, *source, change, _ = each["key"].split("|")
            print(f"{path}:{each['line']}: {change}, {each['outcome']}: {'|'.join(source)}")
    print(dict(Counter(each["outcome"] for each in outcomes)))
    print(f"{sum(os.times()[:4]):.0f} s of CPU")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("sources", nargs="*", default=SOURCES, help="files or folders to change")
    parser.add_argument("--tests", nargs="+", default=[f"tests/{name}" for name in TESTS])
    parser.add_argument("--seconds", type=float, default=1.0, help="of CPU for each change")
    parser.add_argument("--sample", type=int, default=sys.maxsize, help="try only this many")
    parser.add_argument("--log", type=Path, default=os.devnull, help="where to write each outcome")
    parser.add_argument("--again", type=Path, help="skip the changes noticed in this earlier log")
    options = parser.parse_args()
    for source in options.sources:
        if not source.startswith("rccourse") or not python_files([ROOT / source]):
            parser.error(f"{source} is no file or folder of the package, such as rccourse/aci")
    options.again = options.again and options.again.resolve()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # threads do not survive a fork
    with ExitStack() as stack:
        trials = Trials(options, stack.enter_context(options.log.open("a")))
        copy = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        for folder in ("rccourse", "tests"):
            shutil.copytree(ROOT / folder, copy / folder)
        stack.enter_context(chdir(copy))
        sys.path[:0] = [str(copy), str(copy / "tests")]
        os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
        flags = ["-qs", "--import-mode=importlib", "--assert=plain", "-k", "not lesson_claims"]
        if pytest.main([*options.tests, *flags], plugins=[trials]):
            sys.exit("The tests could not be collected.")
    report(trials.outcomes)


if __name__ == "__main__":
    main()
