import os

MOST_WORKERS = 4  # each may hold a browser and a JupyterLab


def pytest_xdist_auto_num_workers(config):
    """The whole suite is shared out file by file. Tests chosen by name run in this process."""
    chosen = config.getoption("file_or_dir") or config.getoption("keyword")
    return 0 if chosen else min(os.cpu_count() or 1, MOST_WORKERS)


def pytest_collection_modifyitems(items):
    """A practice problem is new at every run, so nbval asks only that its cell runs."""
    for item in items:
        if "rc.practice(" in getattr(item, "cell", {}).get("source", ""):
            item.options["check"] = False
