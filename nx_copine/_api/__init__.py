"""The public functions. Each checks its arguments, then joins adapter, search and result."""
