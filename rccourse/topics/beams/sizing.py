"""The search for a beam's size."""

from rccourse.aci import detailing
from rccourse.topics import (
    LENGTH,
    SPAN,
    Expr,
    Symbol,
    ceil,
    maximum,
)
from rccourse.topics.beams.trial import DesignInputs, Trial, trial_at, write_slab_beyond_flange
from rccourse.topics.loads import load_steps
from rccourse.units.numbers import at_most, whole_above
from rccourse.units.registry import plain

_SPAN_TO_DEPTH = {"simple": 10, "continuous": 12, "cantilever": 7.5}
_WIDTH_TO_DEPTH = 0.6
_GROWTH = 1.04  # from one trial size to the next
_MOST_TRIALS = 60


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


def describe_size(trial: Trial) -> str:
    slab, system = trial.given.slab, trial.given.sheet.system
    shape = "" if slab is None else "L-" if slab.edge else "T-"
    b, h = (LENGTH.show(plain(side), system) for side in (trial.outline.b, trial.outline.h))
    return f"A {b} × {h} {shape}beam."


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
    step, slab = given.sheet.code.step.value, given.slab
    widest = b if given.b is not None else span / 2
    if slab and slab.bf is not None:
        widest = min(widest, plain(slab.bf))
    elif slab and slab.spacing is not None:
        widest = min(widest, plain(slab.spacing) - step)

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
    for name, first, final in (("b", b0, trial.outline.b), ("h", h0, trial.outline.h)):
        if name not in sheet and not at_most(plain(final), first.value):
            label = "enlarged until the bars fit and the beam is strong"
            sheet.found(name, plain(final), label, LENGTH)
        elif name not in sheet:
            sheet.let(name, first, "the trial size will do")
    with sheet.unshown(cover is None):
        db = sheet.given("db", trial.bar.diameter, "main bar")
        ds = sheet.given("ds", trial.stirrup.diameter, "stirrup")
    sheet.let("d", sheet["h"] - trial.insets(db, ds)[0], "depth to the outer bars")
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
