"""Results on disk: Parquet parts beside a manifest. docs/format.md is the specification."""
