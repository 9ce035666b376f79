"""Groups in the formats of other tools: GMT and GraphML."""
