"""Parallel MoFa (Borgelt and Berthold, 2002; Meinl, Wörlein, Fischer and Philippsen).

A fragment's *history* is the edges in the order that they were added, each as two words: its key,
``source << 31 | kind``, and its target, which is the higher vertex. An edge may be added only if it
comes after the last one, so only at the vertex last extended or at a later one. A child's list is
all its embeddings, each a node for every vertex.

Several histories can still make the same fragment. One is given up only if an earlier one, in
lexicographic order, is known. The least history of a fragment obeys the rule and begins with least
histories, so it is never given up, whichever thread comes first.

- `fragments`: the sets that tell duplicates.
- `step`: the loop.
- `search`: the side that the scheduler sees, and the lazy merging.
"""
