"""What the course's servers share: this computer only, and this environment's Python."""

import errno
import os
import socket
from typing import Any

import zmq
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_server.services.kernels.kernelmanager import MappingKernelManager

from rccourse.errors import InputError

LOOPBACK = "127.0.0.1"
_PORTS_TRIED = 50
_WIDGET = "application/vnd.jupyter.widget-view+json"


class OwnKernel(KernelSpecManager):
    """Offers only the Python that is running, which is the one that has the course.

    An earlier install, such as Anaconda, often leaves a kernel of its own named "python3".
    """

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.kernel_dirs = []  # so Jupyter falls back on this environment's ipykernel


def kernel_options(app: str) -> list[str]:
    """For the command line of the Jupyter application of this name."""
    options = [f"--{app}.kernel_spec_manager_class={__name__}.OwnKernel"]
    # Without this, newer kernels warn in the terminal each time one starts.
    if hasattr(MappingKernelManager, "transport_encryption") and zmq.has("curve"):
        options.append("--MappingKernelManager.transport_encryption=auto")
    return options


def drop_widgets(notebook: dict[str, Any]) -> None:
    """Leaves the picture in each explorer's place. A widget is dead once its kernel has gone."""
    for cell in notebook.get("cells", ()):
        for output in cell.get("outputs", ()):
            output.get("data", {}).pop(_WIDGET, None)


def before_saving(model: dict[str, Any], **_: object) -> None:
    """Jupyter's hook. Without it, a lesson that is reopened says "Error displaying widget"."""
    notebook = model.get("content") if model.get("type") == "notebook" else None
    if notebook and "widgets" not in notebook.get("metadata", {}):  # unless their state is saved
        drop_widgets(notebook)


def choose_port(wanted: int | None, first: int) -> int:
    """The one asked for, or else the first that is free."""
    if wanted is not None and not 0 < wanted < 2**16:
        raise InputError(f"--port {wanted} must be from 1 to 65535.")
    for port in range(first, first + _PORTS_TRIED) if wanted is None else [wanted]:
        if not (problem := _port_problem(port)):
            return port
    if wanted is None:
        raise InputError(f"No port from {first} to {port} is free. Choose another with --port.")
    raise InputError(f"Port {wanted} {problem}. Leave out --port to take a free one.")


def _port_problem(port: int) -> str:
    with socket.socket() as probe:
        if os.name != "nt":  # as the server does, so that a port just given up counts as free
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((LOOPBACK, port))
        except OSError as error:
            busy = error.errno == errno.EADDRINUSE
            return "is in use by another program" if busy else f"is not allowed ({error.strerror})"
    return ""
