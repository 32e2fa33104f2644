"""In a browser's Python there is no matplotlib, no Typst and no thread."""

import subprocess
import sys

SCRIPT = """
import sys, threading
sys.modules.update(dict.fromkeys(["matplotlib", "PIL", "typst", "nbformat", "nbconvert", "zmq"]))
threading.Thread.start = None
import rccourse as rc

section = rc.Section("12 in", "24 in", "4 ksi", "60 ksi", "3 #9 at 21.5 in")
steel = ("1 in^2", "5 in^2", "1 in^2")
form = rc.calculator()
explorer = rc.explore(rc.nominal_moment, section, As=steel).pin().set(As="4 in^2").trend()
for shown in (form, explorer, rc.sweep(rc.nominal_moment, section, As=steel)):
    assert shown._repr_mimebundle_()[0]["image/svg+xml"].startswith("<svg")
form._files.print_button.click()
print(form._files.status.value)
"""


def test_sliders_sweeps_and_the_calculator_still_work(tmp_path):
    said = subprocess.check_output([sys.executable, "-X", "utf8", "-c", SCRIPT], cwd=tmp_path)
    assert b"Send to the printer" in said and b"Download as a PDF" not in said
