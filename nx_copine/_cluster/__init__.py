"""A search cut into shifts, which run on a Dask cluster or between checkpoints.

- `shift`: one process's turn at some tasks. `basket` holds its results.
- `backlog`, `divisions`: who does which tasks.
- `campaign`: all shifts of one search.
- `crew`, `checks`: the workers of a Dask cluster.
- `unbroken`: in place of shifts, for a search that cannot be suspended.
"""
