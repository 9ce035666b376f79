"""A search cut into shifts, which run on a Dask cluster or between checkpoints."""
