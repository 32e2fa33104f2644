"""Where a continuous beam's bars end: in its outer supports, and each side of those that hog."""

from collections.abc import Mapping
from typing import NamedTuple

from rccourse.aci import cutoffs
from rccourse.aci.editions import CodeSheet
from rccourse.model.beam import LETTERS, Span
from rccourse.model.section import Section
from rccourse.sheet.expression import Constant
from rccourse.topics.common.span_sections import is_symmetric
from rccourse.topics.development import anchorage as anchoring
from rccourse.topics.development import top_bars
from rccourse.topics.development.anchorage import Anchorage, anchorage
from rccourse.topics.development.development_length import bar_development
from rccourse.topics.flexure.design_flexure import FlexuralDesign
from rccourse.topics.loads.analyze_beam import ContinuousAnalysis, every_pattern
from rccourse.topics.loads.continuous_steps import beside_name, side_of
from rccourse.topics.loads.places import Place
from rccourse.units.kinds import MOMENT, SPAN
from rccourse.units.registry import Quantity, plain


class TopRun(NamedTuple):
    """Measured from the left end of the beam. `at_tip` says so if the bars need hooks there."""

    start: Quantity
    end: Quantity
    at_tip: str
    working: CodeSheet


def designed_section(design: FlexuralDesign) -> Section:
    """Of a design for which bars were found."""
    assert design.section is not None
    return design.section


def anchor_ends(
    loads: ContinuousAnalysis,
    top: Mapping[str, FlexuralDesign],
    sections: Mapping[Place, Section],
    support_width: Quantity | None,
) -> dict[str, Anchorage]:
    """Bottom bars at a pinned end, and top bars at a fixed one. An overhang has neither."""
    beam, code = loads.beam, loads.sheet.basis

    def anchor(span: Span, j: int) -> Anchorage:
        Vu = abs(loads.sheet[f"Vu_{beside_name(span, j)}"].quantity)
        if beam.supports[j].fixed:
            section = designed_section(top[LETTERS[j]])
            return anchorage(section, "fixed", Vu, support_width=support_width, code=code)
        peak = loads.sheet[f"xu_{span.number}"].value
        reach = SPAN.quantity(abs(peak - beam.supports[j].x), beam.system)
        return anchorage(sections[span.number], "simple", Vu, reach, support_width, code=code)

    first, last, ends = beam.spans[0], beam.spans[-1], {}
    if first.left is not None:
        ends["A"] = anchor(first, first.left)
    if last.right is not None:
        ends[LETTERS[last.right]] = ends["A"] if is_symmetric(beam) else anchor(last, last.right)
    return ends


def anchor_sagging_ends(
    loads: ContinuousAnalysis, sections: Mapping[Place, Section], support_width: Quantity | None
) -> dict[str, CodeSheet]:
    """Load further along can make a fixed end sag. Its bottom bars are then pulled at the face."""
    beam, code, envelope = loads.beam, loads.sheet.basis, every_pattern(loads)
    sheets = {}
    fixed = [(span, j) for span in beam.spans for j in span.ends if beam.supports[j].fixed]
    for span, j in fixed:
        sag = envelope.worst_at(envelope.solved.moment, beam.supports[j].x, side_of(span, j), 1)
        if sag.size <= 1e-9 * plain(loads.Mu):
            continue
        at = LETTERS[j]
        sheet = sheets[at] = CodeSheet(f"Anchorage of the bottom bars at {at}", beam.system, code)
        sheet.found("Mu", sag.size, f"sagging at {at}, under {sag.arrangement}", MOMENT)
        bond = bar_development(sections[span.number], "positive", code)
        needs = anchoring.write_lengths(sheet, bond)
        width = anchoring.write_support_width(sheet, support_width)
        sheet.conclusion = anchoring.write_fixed_end(sheet, needs, width).advice
    return sheets


def run_top_bars(
    loads: ContinuousAnalysis, at: str, design: FlexuralDesign, support_width: Quantity | None
) -> TopRun:
    beam, j, code = loads.beam, LETTERS.index(at), loads.sheet.basis
    sheet = CodeSheet(f"Length of the top bars at {at}", beam.system, code)
    needs = anchoring.write_lengths(
        sheet, bar_development(designed_section(design), "negative", code)
    )
    d = sheet.given("d", design.sheet["d"], "effective depth")
    db = sheet.given("db", design.sheet["db"], "bar diameter")
    width = anchoring.write_support_width(sheet, support_width)
    l_ext = cutoffs.extension(sheet, d, db)
    start, end = top_bars.write_run(sheet, every_pattern(loads), j, needs.ld, l_ext, width)
    x, at_tip = beam.supports[j].x, ""
    room = min({x, beam.length_mm - x} - {0.0})
    if room - needs.c_end.value < needs.ld.value:  # the beam ends too soon
        reach = Constant.of(SPAN.quantity(room, beam.system))
        at_tip = anchoring.write_free_end(sheet, needs, reach).advice
    run = f"From {SPAN.show(start, beam.system)} to {SPAN.show(end, beam.system)}."
    sheet.conclusion = f"{run} {at_tip}".strip()
    return TopRun(SPAN.quantity(start, beam.system), SPAN.quantity(end, beam.system), at_tip, sheet)
