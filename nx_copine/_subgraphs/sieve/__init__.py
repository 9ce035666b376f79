"""Conditions on patterns beyond their support, which hold whatever the method.

- `core`: the pattern contains a given one.
- `rings`: each of its ring edges is on a small ring.
- `ring_extensions`: it is closed or maximal among such patterns.
- `search`: applies these to the results of any search, and counts them in other graphs.
"""
