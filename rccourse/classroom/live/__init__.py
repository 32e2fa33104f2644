"""The course as a JupyterLite site, which runs in the browser with no server."""
