import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from rccourse import worksheet
from rccourse.widgets.sliders.explorer import Explorer


@pytest.fixture(autouse=True)
def close_explorers():
    yield
    for explorer in list(Explorer._open):
        explorer.close()


@pytest.fixture
def shell(tmp_path):
    config = Config({"HistoryManager": {"enabled": False}})
    made = InteractiveShell.instance(config=config, ipython_dir=str(tmp_path))
    worksheet.register()
    yield made
    made.cleanup()
    InteractiveShell.clear_instance()
