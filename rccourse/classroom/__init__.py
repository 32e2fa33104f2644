"""Teaching a class: homework, lectures, the sites, the bundled content and the local server."""
