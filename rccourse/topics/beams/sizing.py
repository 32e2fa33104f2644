"""The search for a beam's size."""

import math
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress

from rccourse.aci import detailing
from rccourse.aci.editions import Edition
from rccourse.sheet.expression import Constant
from rccourse.topics import (
    LENGTH,
    SPAN,
    Expr,
    InputError,
    Quantity,
    Symbol,
    article,
    ceil,
    maximum,
)
from rccourse.topics.beams.trial import DesignInputs, Trial, trial_at, write_slab_beyond_flange
from rccourse.topics.loads import load_steps
from rccourse.topics.loads.analyze_beam import analyze_beam
from rccourse.topics.loads.places import Place
from rccourse.units.numbers import at_most, whole_above, whole_below
from rccourse.units.registry import plain

_SPAN_TO_DEPTH = {"simple": 10, "continuous": 12, "cantilever": 7.5}
_WIDTH_TO_DEPTH = 0.6
_GROWTH = 1.04  # from one trial size to the next
_MOST_TRIALS = 60
_ECONOMICAL_DEPTH_TO_WIDTH = (1.5, 2)
_MOST_NEAR_MISSES = 10  # sizes that are strong and stiff enough, and still fail


def choose_size(given: DesignInputs) -> Trial:
    """Starts from the usual proportions, and enlarges whatever is free until the beam is strong."""
    L, ratio = _write_spans(given)
    b0, h0 = _write_first_size(given, L, ratio)
    trial = first = trial_at(given, b0.value, h0.value)
    for _ in range(_MOST_TRIALS):
        larger = _enlarged(trial, L.value)
        if larger is None:
            break
        trial = trial_at(given, *larger)
    if not trial.is_strong:
        trial = first  # nothing works, so say why at a sensible size
    _write_size(trial, b0, h0)
    return trial


def choose_economical_size(given: DesignInputs, passes: Callable[[Trial], bool]) -> Trial:
    """The lightest size that passes every check; failing that, the usual trial size."""
    sheet = given.sheet
    if given.b is not None and given.h is not None:
        return choose_size(given)
    # One more bar can stiffen a beam by a third, so only what is clearly hopeless is skipped.
    trial = _first_that_passes(given, _sizes(given), passes, lambda excess: excess / 1.35)
    if trial is None:
        sheet.warn("No size of the usual proportions passes every check, so this is a trial size.")
        return choose_size(given)
    _write_spans(given)
    label = f"for the lightest beam that passes, in steps of {_size_step(sheet.code)}"
    b, h = (
        sheet.given(name, side, noun) if side else sheet.found(name, plain(found), label, LENGTH)
        for name, noun, side, found in (
            ("b", "width", given.b, trial.outline.b),
            ("h", "overall depth", given.h, trial.outline.h),
        )
    )
    if given.slab:
        sheet.given("hf", given.slab.hf, "slab thickness")
    _write_size(trial, b, h)
    return trial


def larger_size_that_passes(failed: Trial, passes: Callable[[Trial], bool]) -> Trial | None:
    """One that is deeper than one that failed, or wider if the depth is fixed, in a few trials."""
    given, b0, h0 = failed.given, plain(failed.outline.b), plain(failed.outline.h)
    if not failed.is_strong:  # then it was already enlarged as far as it can be
        return None
    larger = (
        (b, h) for b, h in _sizes(given) if not (at_most(b, b0) if given.h else at_most(h, h0))
    )

    def growth(excess: float) -> float:
        """A larger beam is given less steel, so it gains less stiffness than b·h³ suggests."""
        return math.pow(excess, 1.3)

    least = b0 * h0**3 * growth(failed.excess_deflection)
    return _first_that_passes(given, larger, passes, growth, least, most_trials=8)


def _size_step(code: Edition) -> Constant:
    return code.value("2 in", "50 mm")


def _widest(given: DesignInputs, span: float) -> float:
    slab, step = given.slab, given.sheet.code.step.value
    if slab and slab.bf is not None:
        return min(span / 2, plain(slab.bf))
    return min(span / 2, plain(slab.spacing) - step) if slab and slab.spacing else span / 2


def _sizes(given: DesignInputs) -> list[tuple[float, float]]:
    """Each (b, h) in mm that is worth trying, the lightest first."""
    code, beam, slab = given.sheet.code, given.beam, given.slab
    step, smallest = _size_step(code).value, code.value("8 in", "200 mm").value
    span = max(span.length for span in beam.spans)

    def steps(least: float, most: float) -> list[float]:
        first, last = whole_above(max(least, smallest) / step), whole_below(most / step)
        return [step * count for count in range(first, min(last, first + _MOST_TRIALS) + 1)]

    widest, (low, high) = _widest(given, span), _ECONOMICAL_DEPTH_TO_WIDTH
    sizes = []
    for h in [plain(given.h)] if given.h else steps(2 * plain(slab.hf) if slab else 0, span / 2):
        if given.b:
            widths = [plain(given.b)]
        elif given.h:
            widths = steps(0, min(4 * h, widest))
        else:
            widths = steps(h / high, min(max(h / low, smallest), widest))
        sizes += [(b, h) for b in widths]
    if not given.compression_steel:
        moments = analyze_beam(beam, code=given.code).working.moments
        sizes = [size for size in sizes if _might_be_strong(given, moments, *size)]
    return sorted(sizes, key=lambda size: (round(size[0] * size[1]), size[1]))


def _might_be_strong(
    given: DesignInputs, moments: Mapping[Place, Symbol], b: float, h: float
) -> bool:
    """No tension-controlled section without compression steel reaches φMn = 0.23f'c·b·d²."""
    slab = given.slab
    flange = plain(slab.bf or slab.spacing or slab.hf) if slab else b
    d = h - (given.cover or detailing.usual_bar_inset(given.sheet.code)).value
    return all(
        Mu.value <= 0.23 * plain(given.fc) * (flange if isinstance(at, int) else b) * d**2
        for at, Mu in moments.items()
    )


def _first_that_passes(
    given: DesignInputs,
    sizes: Iterable[tuple[float, float]],
    passes: Callable[[Trial], bool],
    growth: Callable[[float], float],
    least: float = 0.0,
    most_trials: int = _MOST_TRIALS,
) -> Trial | None:
    """Sizes whose b·h³ is under the `least` are skipped.

    A size that deflects too much sets that to its own b·h³ times the `growth` of its excess.
    """
    tried = near_misses = 0
    for b, h in sizes:
        if tried == most_trials or near_misses == _MOST_NEAR_MISSES:
            break
        if b * h**3 < least:
            continue
        with suppress(InputError):  # a size that has no room for its bars
            trial = trial_at(given, b, h)
            tried += 1
            if trial.sections and (excess := trial.excess_deflection):
                least = max(least, b * h**3 * growth(excess))
            elif trial.is_strong and passes(trial):
                return trial
            else:
                near_misses += trial.is_strong
    return None


def describe_size(trial: Trial) -> str:
    slab, system = trial.given.slab, trial.given.sheet.system
    shape = "" if slab is None else "L-" if slab.edge else "T-"
    b, h = (LENGTH.show(plain(side), system) for side in (trial.outline.b, trial.outline.h))
    return article(f"{b} × {h} {shape}beam.", capital=True)


def _write_spans(given: DesignInputs) -> tuple[Symbol, float]:
    """The span that asks for the deepest beam, and the ratio of that span to the depth."""
    sheet, beam = given.sheet, given.beam
    if not beam.is_continuous:
        L = sheet.given("L", beam.lengths[0], f"{beam.support} span", SPAN)
        return L, _SPAN_TO_DEPTH[beam.support]
    ratios = (_SPAN_TO_DEPTH["cantilever" if s.overhangs else "continuous"] for s in beam.spans)
    rules = zip(load_steps.write_spans(sheet, beam), ratios, strict=True)
    return max(rules, key=lambda rule: rule[0].value / rule[1])


def _write_first_size(given: DesignInputs, L: Symbol, ratio: float) -> tuple[Symbol, Symbol]:
    sheet, step, slab = given.sheet, given.sheet.code.step, given.slab
    smallest = sheet.code.value("8 in", "200 mm")

    def at_least(least: Expr, size: Expr) -> Expr:
        return size if size >= least else maximum(size, least)

    if given.h is None:
        rule = at_least(smallest, ceil(L / ratio, step))
        if slab:
            rule = at_least(ceil(2 * sheet.given("hf", slab.hf, "slab thickness"), step), rule)
        h0 = sheet.let("h0", rule, "trial depth")
    else:
        h0 = sheet.given("h", given.h, "overall depth")
    if given.b is not None:
        return sheet.given("b", given.b, "web width" if slab else "width"), h0
    rule = at_least(smallest, ceil(_WIDTH_TO_DEPTH * h0, step))
    if slab and slab.bf is not None and rule.value > plain(slab.bf):
        rule = sheet.given("bf", slab.bf, "flange width")
    return sheet.let("b0", rule, "trial width"), h0


def _enlarged(trial: Trial, span: float) -> tuple[float, float] | None:
    """The next size to try, or None when this one is the answer or nothing more can be done."""
    given, b, h = trial.given, plain(trial.outline.b), plain(trial.outline.h)
    step, widest = given.sheet.code.step.value, b if given.b else _widest(given, span)

    def rounded(size: float) -> float:
        return whole_above(size / step) * step

    # Widening to keep the bars in one layer comes first, but only while the beam stays upright.
    # A wider beam has a longer lever arm, and may do with one bar fewer.
    hoped, wanted = (
        rounded(max(each.working.one_layer_width(fewer) for each in trial.flexure.values()))
        for fewer in (1, 0)
    )
    if b + step / 2 < wanted and at_most(wanted, min(h, widest)):
        return hoped if b + step / 2 < hoped else wanted, h
    if trial.is_strong:
        return None
    if given.h is None and (deeper := rounded(_GROWTH * h)) <= span / 2:
        return max(b, min(rounded(_WIDTH_TO_DEPTH * deeper), widest)), deeper
    wider = rounded(_GROWTH * b)
    return (wider, h) if at_most(wider, min(4 * h, widest)) else None


def _write_size(trial: Trial, b0: Symbol, h0: Symbol) -> None:
    sheet, cover = trial.given.sheet, trial.given.cover

    def write(name: str, first: Symbol, final: Quantity) -> Symbol:
        if first.name == name:  # it was given, or is final
            return first
        if at_most(plain(final), first.value):
            return sheet.let(name, first, "the trial size is adequate")
        label = "enlarged until the bars fit and the beam is strong"
        return sheet.found(name, plain(final), label, LENGTH)

    write("b", b0, trial.outline.b)
    h = write("h", h0, trial.outline.h)
    with sheet.unshown(cover is None):
        db = sheet.given("db", trial.bar.diameter, "main bar")
        ds = sheet.given("ds", trial.stirrup.diameter, "stirrup")
    sheet.let("d", h - trial.insets(db, ds)[0], "depth to the outer bars")
    if cover is not None:
        least = detailing.least_cover(sheet.code)
        sheet.check(cover >= least, "cover", f"Use at least {least}.", "20.5.1.3")
    if trial.flange and trial.given.slab:
        sheet.include(trial.flange.sheet)
        sheet.let("bf", trial.flange.outputs()["bf"], "flange width")
        write_slab_beyond_flange(sheet, trial.given.slab, plain(trial.outline.b), trial.flange)
        sheet.note("The slab's own weight is included, so leave it out of the dead load.")
    elif trial.outline.bf is not None:
        if "bf" not in sheet:
            sheet.given("bf", trial.outline.bf, "flange width")
        sheet.note("Self-weight includes the flange, but no slab beyond it.")
    if sheet.system == "SI" and not sheet.code.metric:
        metric = sheet.code.name.replace("318", "318M")
        sheet.note(f'Sizes are in whole inches. For metric sizes and bars, use code="{metric}".')
