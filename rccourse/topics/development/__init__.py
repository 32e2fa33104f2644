"""Development, anchorage and cutoffs of bars."""
