"""Open the course in JupyterLab.

The lessons are copied to a folder of your own first. A file you have changed is never replaced.
"""

import argparse
import os
import secrets
from pathlib import Path
from urllib.parse import quote

from rccourse.classroom import content
from rccourse.cli.copy import add_folder, bring_up_to_date
from rccourse.errors import InputError

_FIRST_PORT = 8888
_TO_STOP = "To stop, choose File > Shut Down in JupyterLab."  # Ctrl+C differs on Windows
# Two that come with our dependencies are slow to start, and of no use in a lesson.
_SERVER_EXTENSIONS = {"jupyterlab": True, "jupyter_lsp": False, "voila.server_extension": False}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_folder(parser)
    parser.add_argument("--port", type=int, help=f"default: the first free one from {_FIRST_PORT}")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")


def run(arguments: argparse.Namespace) -> int:
    from rccourse.classroom.serving import LOOPBACK, choose_port

    port = choose_port(arguments.port, _FIRST_PORT)
    folder = bring_up_to_date(arguments.folder)
    page = f"/lab/tree/{quote(content.lessons()[0].name)}"
    token = os.environ.get("JUPYTER_TOKEN") or secrets.token_hex(24)
    line = command_line(folder, port, page, token, open_browser=not arguments.no_browser)

    from jupyterlab.labapp import LabApp

    try:
        server = LabApp.initialize_server(line)  # type: ignore[no-untyped-call]
        opening = "Open" if arguments.no_browser else "If no browser opens, go to"
        print(f"{opening} http://{LOOPBACK}:{port}{page}?token={quote(token)}")
        print(f"Leave this window open while you work. {_TO_STOP}", flush=True)
        server.start()
    except OSError as error:
        if error.filename is None:
            raise
        raise InputError(
            f"Jupyter cannot write its own files to {error.filename}: {error.strerror}. "
            "Set JUPYTER_DATA_DIR to a folder you can write to."
        ) from None
    return 0


def command_line(folder: Path, port: int, page: str, token: str, open_browser: bool) -> list[str]:
    """Options given this way override the user's own Jupyter settings."""
    from rccourse.classroom.serving import LOOPBACK, kernel_options

    options = {
        "ServerApp.ip": LOOPBACK,
        "ServerApp.port": port,
        "ServerApp.port_retries": 0,
        "ServerApp.base_url": "/",
        "ServerApp.root_dir": folder,
        "ServerApp.allow_root": True,  # as in a container
        "ServerApp.jpserver_extensions": _SERVER_EXTENSIONS,
        "ServerApp.log_level": "ERROR",
        "ServerApp.open_browser": open_browser,
        "FileContentsManager.root_dir": folder,
        "FileContentsManager.pre_save_hook": "rccourse.classroom.serving.before_saving",
        "IdentityProvider.token": token,
        "PasswordIdentityProvider.token": token,
        "LabApp.default_url": page,
        "LabApp.app_settings_dir": Path(__file__).with_name("_lab_settings"),
        "LabApp.extension_manager": "readonly",  # the usual one asks PyPI what there is
        "LabApp.log_level": "ERROR",
    }
    return [f"--{name}={value}" for name, value in options.items()] + kernel_options("ServerApp")
