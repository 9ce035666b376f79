"""What gSpan without lists, cmFSM and MoFa share: adding one edge at a time to whole embeddings.

All three count a pattern's extensions in the same way, and keep the frequent ones as *children*,
each with a list of numbers that says where it occurs.

- `workspace`: one thread's arrays.
- `tally`: counts extensions, and makes children of them.
- `worker`: the base of their workers.
"""
