"""From networkx and igraph to compact arrays, and back to views. Nothing here searches."""
