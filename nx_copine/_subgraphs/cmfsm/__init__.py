"""cmFSM (Yang et al., 2018): gSpan's one-edge growth, applied to a whole level at a time.

A level is all patterns with the same number of edges. Each is its last edge, a link to its parent
and its graphs, so that it shares all other edges with its ancestors.

- `levels`: the level in hand, which all threads share, and how the next is made.
- `growth`: the search of one level.
- `search`: goes from level to level.
"""
