"""The lessons as static pages, which need no script, server or network."""
