"""The calculator form, worked through its widgets."""

import base64
import re
import shutil

import numpy as np
import pytest
from figure_checks import assert_legible

import rccourse as rc
from rccourse.classroom import content
from rccourse.widgets import base
from rccourse.widgets.form import results

EXAMPLES = content.folder("examples")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def opened(name):
    return rc.calculator(EXAMPLES / f"{name}.toml")


def type_in(form, **texts):
    for name, text in texts.items():
        form._inputs.fields[name].box.value = text


def marked(form):
    fields = [*form._inputs.fields.values(), *form._inputs.layers.fields()]
    return [field.box.description for field in fields if "rcf-wrong" in field.row._dom_classes]


def Mn(form):
    return pytest.approx(form.result.Mn.m_as("kip*in"), rel=1e-5)


def test_the_force_summary_keeps_flange_and_web_apart_and_adds_up():
    names, _, *rows = results.force_summary(opened("case-d").result)
    table = {row[0]: dict(zip(names, row, strict=True)) for row in rows}
    assert table["Flange overhangs"]["Net force"] == "122.4"
    assert (table["Layer 1"]["Gross force"], table["Layer 1"]["Net force"]) == ("100", "94.9")
    assert (table["Sum"]["Net force"], table["Sum"]["Net moment"]) == ("0", "425.1")


@pytest.mark.parametrize("name", ["case-d", "case-e1", "case-f-guess", "wall"])
def test_the_rows_of_the_summary_give_its_last_line(name):
    names, _, *rows, last = results.force_summary(opened(name).result)
    for column in map(names.index, ("Net force", "Net moment")):
        terms = [float(row[column].replace(",", "")) for row in rows]
        allowed = 5e-4 * sum(map(abs, terms))
        assert sum(terms) == pytest.approx(float(last[column].replace(",", "")), abs=allowed)


@pytest.mark.parametrize(
    ("texts", "wrong"),
    [
        ({"h": "2 f"}, ["Overall depth h"]),
        ({"b": "", "fy": "-"}, ["Web width b", "Yield strength fy"]),
        ({"fc": "3000"}, ["Strength f′c"]),
        ({"hf": "25"}, ["Flange thickness hf"]),
        ({"h": "16"}, ["Depth of layer 3"]),
        ({"P": "-9000"}, ["Axial load P"]),
        ({"eps_cu": "3"}, ["Crushing strain"]),
    ],
)
def test_a_wrong_field_is_marked_and_the_last_result_stays_stale(texts, wrong, folder):
    form = opened("case-d")
    before = {name: form._inputs.fields[name].box.value for name in texts}
    type_in(form, **texts)
    assert marked(form) == wrong
    assert form.result is None
    assert re.search("rcf-stale.*5101.4 kip-in", form._summary.value)
    assert "href" not in form._files.links.value
    form._files.save_button.click()
    assert "Correct the marked field" in form._files.status.value
    assert not list(folder.iterdir())
    type_in(form, **before)
    assert (marked(form), Mn(form)) == ([], 5101.40)
    assert "rcf-stale" not in form._summary.value


def test_changing_units_converts_the_boxes_and_changes_no_result():
    form = opened("case-d")
    type_in(form, fc="3000 psi", h="1'-8\"")
    exact = form.result.Mn
    form._inputs.system.value = "SI"
    assert form._inputs.fields["h"].box.value == "508"
    assert "<b>576.4</b> kN·m" in form._summary.value
    assert (form.result.Mn / exact).m_as("") == pytest.approx(1, rel=1e-12)
    form._inputs.system.value = "US"
    assert form._inputs.fields["fc"].box.value == "3"


def test_a_new_tee_starts_with_a_flange_and_keeps_the_one_typed():
    form = rc.calculator()
    form._inputs.shape.value = "Tee"
    assert marked(form) == []
    assert Mn(form) == 180 * (21.5 - 180 / (0.85 * 4 * 36) / 2)  # the flange is 3 × 12 in wide
    type_in(form, bf="50")
    form._inputs.shape.value = "Rectangle"
    form._inputs.shape.value = "Tee"
    assert form.result.section.bf.m == pytest.approx(50)


def test_an_edition_in_the_other_units_is_pointed_out():
    panel = rc.calculator()._inputs
    note = panel._edition_note
    assert "rc-hidden" in note._dom_classes
    panel.system.value = "SI"
    assert "rc-hidden" not in note._dom_classes and "edition with M" in note.value
    panel.code.value = "ACI 318M-19"
    assert "rc-hidden" in note._dom_classes


def test_the_unit_beside_a_box_gives_way_to_one_that_is_typed():
    form = rc.calculator()
    for typed, beside in (("4000 psi", ""), ("4", "ksi")):
        type_in(form, fc=typed)
        assert form._inputs.fields["fc"]._unit.value == beside


@pytest.mark.parametrize("typed", ["2 x 16", "3-9", "4T20"])
def test_bars_with_no_kind_are_told_how_to_write_it(typed):
    form = rc.calculator()
    form._inputs.layers.rows[0].steel.box.value = typed
    assert form.result is None and "4 x 20 mm" in form._summary.value


def test_a_guess_passes_no_check_until_it_balances():
    form = rc.calculator()
    type_in(form, Mu="200")
    form._inputs.guessing.value = True
    assert "✓" not in form._summary.value
    type_in(form, c="5.19")
    assert form._summary.value.count("✓") == len(form.result.checks) > 1
    assert re.search("✓ [^<]*strength", form._summary.value)


def test_steel_on_the_wrong_side_is_said_before_the_checks_that_it_fails():
    form = rc.calculator()
    form._inputs.bending.value = "negative"
    assert re.search("top of this beam is in tension.*✗", form._summary.value)


def test_copied_results_hold_the_inputs_and_the_forces():
    copied = results.as_plain_text(opened("case-d").result)
    assert "b = 14 in; h = 20 in; bf = 30 in; hf = 3 in; fc = 3 ksi" in copied
    assert "Layer 3\t17\t3\t" in copied and "As_3" not in copied


def test_masonry_and_negative_moment():
    form = rc.calculator()
    type_in(form, fc="2")
    form._inputs.layers.rows[0].steel.box.value = "2 #5"
    form._inputs.layers.rows[0].depth.box.value = "2.5"
    form._inputs.bending.value, form._inputs.material.value = "negative", "concrete masonry"
    T = 0.62 * 60
    assert Mn(form) == T * (21.5 - T / (0.8 * 2 * 12) / 2)
    assert form._inputs.fields["eps_cu"].box.placeholder == "0.0025"


def test_a_wall_is_made_by_repeating_a_layer_up_to_the_limit():
    form = rc.calculator()
    layers = form._inputs.layers
    type_in(form, h="20 ft", P="500")
    layers.rows[0].steel.box.value, layers.rows[0].depth.box.value = "2 #5", "6"
    layers.copies.box.value, layers.spacing.box.value = "19", "12"
    layers.repeat_button.click()
    assert Mn(form) == 132_206
    layers.copies.box.value, layers.spacing.box.value = "81", "-1"
    layers.repeat_button.click()
    assert "from 1 to 80" in layers.copies._message.value
    layers.rows[0].remove.click()
    assert form.result.section.layers[0].depth.m == pytest.approx(18)


def test_a_hundred_layers_is_the_most():
    steel = [f"0.2 in^2 at {depth} in" for depth in range(1, 101)]
    rc.nominal_moment(rc.Section("12 in", "101 in", "4 ksi", "60 ksi", steel)).save("many.toml")
    form = rc.calculator("many.toml")
    assert len(form.result.layers) == 100
    assert form._inputs.layers.add_button.disabled


def test_an_empty_row_is_not_yet_a_layer():
    form = opened("case-d")
    form._inputs.layers.add_button.click()
    assert Mn(form) == 5101.40
    form._inputs.layers.rows[-1].steel.box.value = "2 #"
    assert marked(form) == ["Steel of layer 4", "Depth of layer 4"]


def test_guess_mode_says_which_way_to_move():
    form = opened("case-f")
    form._inputs.guessing.value = True
    assert "smaller" in form._summary.value
    form._inputs.slider.value = 50  # a quarter of 24 in
    assert re.search("larger.*−71.72 kip", form._summary.value)
    picture = results.imbalance(form.result)
    curve = picture.find("imbalance")[0]
    assert np.interp([6, 7.552], curve.x, curve.y) == pytest.approx([-71.72, 0], abs=0.1)
    assert_legible(picture)
    type_in(form, c="7.55")
    assert "The forces balance" in form._summary.value
    form._inputs.guessing.value = False
    assert Mn(form) == 5885.06


def test_the_plot_of_imbalance_takes_in_the_axial_load():
    form = opened("wall")
    form._inputs.guessing.value = True
    curve = results.imbalance(form.result).find("imbalance")[0]
    assert np.interp(0, curve.y, curve.x) == pytest.approx(30.546, abs=0.1)


def test_saving_asks_before_it_replaces_another_file(folder):
    shutil.copy(EXAMPLES / "wall.toml", folder)
    form = rc.calculator("wall.toml")
    files = form._files
    files.save_button.click()
    assert "lose its comments" in files.status.value
    files = rc.calculator()._files
    files.name.value = "wall"
    files.save_button.click()
    assert (folder / "wall.toml").read_bytes() == (EXAMPLES / "wall.toml").read_bytes()
    files.yes_button.click()
    assert rc.load("wall.toml").Mn.m == pytest.approx(289.4, abs=0.05)


def test_opening_asks_before_it_drops_unsaved_work(folder):
    shutil.copy(EXAMPLES / "case-d.toml", folder)
    form = rc.calculator()
    type_in(form, b="13")
    form._files.open_button.click()
    assert form.result.section.b.m == pytest.approx(13)
    form._files.yes_button.click()
    assert Mn(form) == 5101.40


@pytest.mark.parametrize("name", ["", "../out", "a/b", "c:d", "con"])
def test_a_file_name_stays_in_the_folder(name):
    files = rc.calculator()._files
    files.name.value = name
    files.save_button.click()
    assert "will not do" in files.status.value


def test_a_file_that_the_form_cannot_show_is_refused_whole():
    with pytest.raises(rc.InputError, match="its calculation is design_beam"):
        opened("beam-a")
    section = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", "3 #9 at 21 in", wc="110 pcf")
    rc.nominal_moment(section).save("light.toml")
    with pytest.raises(rc.InputError, match="no place for its wc"):
        rc.calculator("light.toml")


def test_the_download_holds_what_is_on_the_form_and_text_stays_text(folder):
    form = opened("case-d")
    form._details["title"].value = title = '</textarea><b>50% & "Peña"'
    links = form._files.links.value
    assert "<b>" not in links
    (folder / "got.toml").write_bytes(base64.b64decode(re.search('base64,(.*?)"', links)[1]))
    assert rc.load("got.toml").project == {"title": title}


def type_layers(form, *layers):
    table = form._inputs.layers
    while len(table.rows) < len(layers):
        table.add_button.click()
    for row, (steel, depth) in zip(table.rows, layers, strict=True):
        row.steel.box.value, row.depth.box.value = steel, depth


@pytest.mark.parametrize(("steel", "depth"), [("300", "15"), ("20 #9", "15"), ("3", "30")])
def test_the_faulty_layer_is_marked_and_a_blank_row_is_not_counted(steel, depth):
    form = rc.calculator()
    type_layers(form, ("2", "2"), ("", ""), (steel, depth), ("3", "17"))
    assert marked(form) == [f"{'Depth' if depth == '30' else 'Steel'} of layer 2"]
    rows = form._inputs.layers.rows
    assert [row._number.value for row in rows] == ["1", "", "2", "3"]


def test_a_project_detail_that_is_too_long_is_marked():
    form = rc.calculator()
    box = form._details["checked_by"]
    box.value = "x" * 81
    assert form.result is None and "rcf-wrong" in box._dom_classes
    box.value = "x" * 80
    assert form.result is not None and "rcf-wrong" not in box._dom_classes


def test_advice_on_a_negative_moment_is_in_the_forms_own_terms():
    form = rc.calculator()
    type_in(form, Mu="-100")
    assert marked(form) == ["Factored moment Mu"]
    assert "Moment menu" in form._summary.value and "bending=" not in form._summary.value


def test_the_guess_slider_reaches_a_balance_beyond_the_section():
    form = rc.calculator()
    type_in(form, P="1000")
    assert form.result.c > form.result.section.h
    form._inputs.guessing.value = True
    slider = form._inputs.slider
    slider.value = slider.max
    assert form.result.imbalance.m > 0
    reach = slider.max
    slider.value = reach - 1
    slider.value = reach
    assert slider.max == pytest.approx(reach, abs=1)


def test_saving_asks_if_the_file_has_changed_since_it_was_opened():
    rc.calculator().result.save("beam.toml")
    form = rc.calculator("beam.toml")
    form._files.save_button.click()
    assert "Saved" in form._files.status.value
    opened("case-d").result.save("beam.toml")
    form._files.save_button.click()
    assert "has changed" in form._files.status.value and rc.load("beam.toml").section.bf
    form._files.yes_button.click()
    assert rc.load("beam.toml").section.bf is None


def test_unsaved_changes_are_pointed_out_and_outlive_a_rerun_of_the_cell(monkeypatch):
    def run_cell(run):
        monkeypatch.setattr(base, "running_cell", lambda: ("the form's cell", run))
        return rc.calculator()

    form = run_cell(1)
    assert "Not saved" not in form._files.status.value
    type_in(form, b="13")
    assert "Not saved" in form._files.status.value
    run_cell(2)
    form = run_cell(3)
    form._files.yes_button.click()
    assert form.result.section.b.m == pytest.approx(13)


def test_a_slab_strip_keeps_its_spacing_and_its_kind_of_member():
    strip = rc.Section("24 in", "6 in", "4 ksi", "60 ksi", "#4 @ 8 in at 5 in")
    rc.nominal_moment(strip, member="slab").save("strip.toml")
    form = rc.calculator("strip.toml")
    assert form._inputs.layers.rows[0].steel.box.value == "#4 @ 8 in"
    assert Mn(form) == 36 * (5 - 36 / (0.85 * 4 * 24) / 2)
    assert form.result.call.arguments["member"] == "slab"
