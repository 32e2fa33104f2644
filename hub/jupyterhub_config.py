"""JupyterHub for a class, on one Linux server. The steps are in docs/classroom.md."""

import sys
from pathlib import Path

c = get_config()  # noqa: F821  (JupyterHub supplies it)
programs = Path(sys.executable).parent

# Only this machine can reach the hub. Your HTTPS web server passes requests on to it.
c.JupyterHub.bind_url = "http://127.0.0.1:8000"

# People sign in with their account on this machine, and must be in this group.
c.JupyterHub.authenticator_class = "pam"
c.Authenticator.allowed_groups = {"rccourse"}

# Each start brings the student's own copy up to date. Their work is never replaced.
start = 'rccourse copy "$HOME/my-course"; exec jupyterhub-singleuser "$@"'
c.Spawner.cmd = ["sh", "-c", start, "start"]
c.Spawner.notebook_dir = "~/my-course"
c.Spawner.default_url = "/lab/tree/00-start-here.ipynb"
c.Spawner.http_timeout = 300  # a whole class may sign in at once
c.Spawner.environment = {
    "PATH": f"{programs}:/usr/local/bin:/usr/bin:/bin",
    "OPENBLAS_NUM_THREADS": "1",  # the arrays are small, and the cores are shared
}

# Every open lesson holds memory, so idle ones are stopped. Saved work is not affected.
c.Spawner.args = [
    "--MappingKernelManager.cull_idle_timeout=3600",
    "--MappingKernelManager.cull_connected=True",
    "--ServerApp.shutdown_no_activity_timeout=1800",
    "--MappingKernelManager.transport_encryption=auto",  # students share this machine's ports
    # A saved notebook keeps a picture in place of sliders that would be dead when it is reopened.
    "--FileContentsManager.pre_save_hook=rccourse.classroom.serving.before_saving",
]
