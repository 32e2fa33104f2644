"""Working that several subjects share."""
