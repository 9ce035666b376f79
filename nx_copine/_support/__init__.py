"""Small helpers that know nothing of graphs: errors, argument checks, optional imports."""
