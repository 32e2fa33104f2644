"""In a real kernel: whatever is done, no old number is shown as if it were current."""

import random
from contextlib import contextmanager

import pytest
from jupyter_client.manager import start_new_kernel

from rccourse.sheet.sheet import Sheet
from rccourse.worksheet.notebook import Notebook


class FrontEnd:
    """Keeps each cell's outputs, and updates them, as JupyterLab does."""

    def __init__(self, client):
        self.client, self.outputs, self.deleted = client, {}, []

    def run(self, cell, source, has_id=True):
        about = {"cellId": cell, "deletedCells": self.deleted} if has_id else {}
        content = {"code": source, "silent": False, "stop_on_error": False}
        request = self.client.session.msg("execute_request", content, metadata=about)
        self.client.shell_channel.send(request)
        self.outputs[cell], self.deleted = [], []
        while True:
            message = self.client.get_iopub_msg(timeout=120)
            kind, content = message["msg_type"], message["content"]
            if message["parent_header"].get("msg_id") != request["header"]["msg_id"]:
                continue
            if content.get("execution_state") == "idle":
                return self.text(cell)
            text = content.get("data", {}).get("text/plain", content.get("evalue", ""))
            display = content.get("transient", {}).get("display_id")
            if kind == "update_display_data":
                for output in (each for own in self.outputs.values() for each in own):
                    output[1] = text if output[0] == display else output[1]
            elif kind in ("display_data", "execute_result", "error"):
                self.outputs[cell].append([display, text])

    def delete(self, cell):
        del self.outputs[cell]
        self.deleted.append(cell)

    def text(self, cell):
        return "\n".join(text for _, text in self.outputs[cell] if text)


@pytest.fixture(scope="module")
def page():
    manager, client = start_new_kernel()
    front = FrontEnd(client)
    front.run("import", "import rccourse as rc")
    yield front
    client.stop_channels()
    manager.shutdown_kernel(now=True)


@contextmanager
def cleared(page):
    yield
    for cell in [cell for cell in page.outputs if cell != "import"]:
        page.delete(cell)


def random_cell(rng, cells):
    """It mostly reads names that are set somewhere, and now and then sets one twice."""
    own = rng.choice("pq")
    known = [
        line[0] if source[7] == own else f"{source[7]}.{line[0]}"
        for _, source in cells
        for line in source.splitlines()
        if line[1:3] == " ="
    ]

    def line():
        first, second = (
            rng.choice([*known[-3:], "1", "k"]),
            rng.choice(["k", "2", "3", "4", *known[:1]]),
        )
        right = rng.choice([f"{first} + {second}"] * 16 + ["k/0", "(", "...", "1*ft + 1"])
        fresh = [name for name in "abcdefghijnrstuvwxyz" if name not in known]
        name = rng.choice(fresh if rng.random() < 0.85 else "abc")
        return f"{name} = {right}" if rng.random() < 0.9 else f"{first} < 3"

    return f"%%calc {own}\n" + "\n".join(line() for _ in range(rng.randint(1, 2)))


def run_all(cells):
    """What each cell shows after a restart, when they are run in the page's order."""
    notebook = Notebook()
    for cell, source in cells:
        notebook.run(source, cell)
    shown = {cell: state.worked.outputs() for cell, state in notebook.states.items()}
    assert all(isinstance(each, Sheet) for own in shown.values() for each in own)
    return {cell: "\n".join(map(repr, own)) for cell, own in shown.items()}


@pytest.mark.parametrize("seed", range(4))
def test_after_any_changes_the_page_is_what_run_all_gives(page, seed):
    rng, cells, worked = random.Random(seed), [], 0
    constant = ("constant", "k = 1")
    with cleared(page):
        page.run(*constant)
        for step in range(40):
            action = rng.choice(["insert", "insert", "edit", "edit", "rerun", "delete", "python"])
            at = rng.randrange(len(cells)) if cells else 0
            if action == "python":
                constant = ("constant", f"k = {rng.randint(1, 5)}")
                page.run(*constant)
            elif len(cells) < 4 or (action == "insert" and len(cells) < 6):
                cells.insert(at, (f"{seed}-{step}", random_cell(rng, cells)))
                page.run(*cells[at])
            elif action == "delete":
                page.delete(cells.pop(at)[0])
                page.run(*constant)  # a kernel hears of a deletion with the next cell that is run
            else:
                cells[at] = (
                    cells[at] if action == "rerun" else (cells[at][0], random_cell(rng, cells))
                )
                page.run(*cells[at])
            expected = run_all([constant, *cells])
            assert {cell: page.text(cell) for cell, _ in cells} == expected, cells
            worked += sum(text.count(" + ") > text.count("Line") for text in expected.values())
    assert worked > 20


def test_a_cell_that_is_not_rerun_says_that_it_is_out_of_date(page):
    with cleared(page):
        page.run("1", "# the span\n%%calc\nL = 20 ft")
        page.run("2", "%%calc\nhalf = L/2")
        page.run("3", "twice = 2*half")
        page.run("4", "%%calc linked\nx = twice + 1*ft")
        page.run("5", "linked.x")
        page.run("6", "%%calc\nL = 5 ft")  # a later use of the name changes nothing above it
        assert not any("Out of date" in page.text(cell) for cell in "123456")
        page.run("1", "%%calc\nL = 30 ft")
        assert [cell for cell in "123456" if "Out of date" in page.text(cell)] == list("2345")
        page.run("2", "%%calc\nhalf = L/2")
        page.run("3", "twice = 2*half")
        assert page.text("4").endswith("= 31 ft") and "Out of date" not in page.text("4")
        assert page.text("5").startswith("Out of date: linked.x changed")
        assert "divides by zero" in page.run("2", "%%calc\nhalf = L/0")
        assert page.run("7", "half").endswith("Ellipsis")


def test_with_no_cell_ids_a_cell_that_sets_a_name_again_replaces_the_old_one(page):
    page.run("1", "%%calc bare\nb = 12 in", has_id=False)
    page.run("2", "%%calc bare\nA = b^2", has_id=False)
    page.run("1", "%%calc bare\nb = 10 in", has_id=False)
    assert page.text("2").endswith("= 100 in²")
    page.run("3", "%%calc bare\nb = 2 in", has_id=False)
    assert page.text("2").endswith("= 4 in²") and page.text("1").startswith("Out of date")
