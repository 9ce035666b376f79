"""Parallel COPINE (Okuno, Hiraishi, Nakashima, Yasugi and Sese, 2014).

A search node is a path of nodes that spans a connected set, and a child adds one neighbour. The
paper's three prunings skip a child that

1. an earlier iteration of an open loop has taken, so that no set is reached twice (`path`);
2. leaves fewer than θ common items (`itemsets`);
3. an earlier path has reached with all of these items (`table`).

Tasks cannot see all earlier paths, so each set is checked to be closed before it goes out (`step`).
"""
