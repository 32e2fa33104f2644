import pytest

from rccourse.widgets.sliders.explorer import Explorer


@pytest.fixture(autouse=True)
def close_explorers():
    yield
    for explorer in list(Explorer._open):
        explorer.close()
