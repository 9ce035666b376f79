"""Finds many patterns at once in other graphs, by walking the tree of their codes.

Patterns that begin alike share the work of matching their beginning, and a branch is left as soon
as all its patterns have been found in the graph in hand.

- `hosts`: the graphs that are looked in.
- `tree`: the patterns.
- `walk`: goes from one embedding to the next.
- `find`: which graphs have which patterns.
"""
